"""Step 3: what each figure of one table counts."""
