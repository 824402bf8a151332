"""What the formulas are given. Each function chooses its table and prepares the counts in it."""
