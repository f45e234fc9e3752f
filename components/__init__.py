"""The dashboard. It holds no statistics."""
