"""`explain` on every series of a table."""
