"""Simulated processes, and studies of power and accuracy."""
