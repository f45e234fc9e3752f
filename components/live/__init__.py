"""The one endpoint that keeps every page up to date, a short step at a time."""
