"""Cells to numbers: their spellings, decimal marks and codes for missing values."""
