"""One module for each section of the draft: its text, tables and figures."""
