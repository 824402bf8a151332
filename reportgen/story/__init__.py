"""`Results` in, facts out: levels, changes, turns and ranks. It has no words."""
