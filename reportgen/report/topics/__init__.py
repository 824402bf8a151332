"""One module for each section. Its `write` yields the section's parts, from the facts alone."""
