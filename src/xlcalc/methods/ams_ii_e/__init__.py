"""AMS-II.E, versions 12.0 and 10: energy efficiency and fuel switching in buildings."""
