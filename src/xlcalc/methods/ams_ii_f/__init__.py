"""AMS-II.F 09: energy efficiency and fuel switching in agriculture."""
