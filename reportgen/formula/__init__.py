"""A tiny expression language. One expression gives a value, a cell formula and a heading."""
