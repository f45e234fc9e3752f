"""Bytes to cells: containers, encodings and separators."""
