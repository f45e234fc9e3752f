"""Least-squares break dates, fitted trends, and the choice of how many breaks."""
