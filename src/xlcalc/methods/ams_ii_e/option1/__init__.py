"""AMS-II.E 12.0, option 1: each unit against a baseline of its own."""
