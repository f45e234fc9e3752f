"""Tests of whether something changed, and when."""
