"""Estimators of the memory parameter d."""
