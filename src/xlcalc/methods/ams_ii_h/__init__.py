"""AMS-II.H 01: one cogeneration or trigeneration plant in place of separate utilities."""
