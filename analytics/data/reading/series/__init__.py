"""The last stage: series in time order, with names, a default and notes."""
