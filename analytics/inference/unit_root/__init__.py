"""Tests of d = 1 under a trend break, and their classical companions."""
