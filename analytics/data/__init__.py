"""Getting a series: files, services, examples, transforms and the store."""
