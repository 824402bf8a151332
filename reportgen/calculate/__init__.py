"""`Counts` in, `Results` out. The measures themselves are declared in `measures/`."""
