"""The joint test of memory and trend."""
