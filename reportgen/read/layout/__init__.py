"""Step 2: where the tables of a grid lie, and which cells are titles, labels and figures."""
