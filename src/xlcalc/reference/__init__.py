"""Published figures, each with its citation."""
