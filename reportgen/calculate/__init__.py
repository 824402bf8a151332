"""`Counts` in, `Results` out. `measures/` has the formulas, and `inputs/` what they are given."""
