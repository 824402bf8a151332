"""Step 4: what the figures, and the other tables, show that the words alone do not."""
