"""Cells to dates: their spellings, and the columns that hold them."""
