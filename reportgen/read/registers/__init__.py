"""Birth registers, with one row a birth. `layout` recognises one, and `reading` counts them."""
