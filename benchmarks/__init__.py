"""Speed beside the peers, and evidence too slow for the test suite."""
