"""Step 1: any file as grids of the cells that a person would see."""
