"""One `Report` in, files out. Nothing here calculates."""
