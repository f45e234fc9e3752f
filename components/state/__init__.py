"""From a URL to settings, a series and results."""
