"""Labelled numbers in, `Counts` out: cross-tabulations, checked against their totals."""
