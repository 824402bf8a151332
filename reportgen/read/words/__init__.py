"""What words mean, wherever they stand. The steps of reading all draw on this."""
