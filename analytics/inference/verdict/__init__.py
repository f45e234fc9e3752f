"""The calibrated test of d with and without breaks, and its words."""
