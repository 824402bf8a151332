"""Birth registers, with one row a birth. `files` recognises them and `tally` counts them."""
