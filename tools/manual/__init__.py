"""Gathers the manual: docs/, and what is not written by hand. mkdocs.yml makes it a site."""
