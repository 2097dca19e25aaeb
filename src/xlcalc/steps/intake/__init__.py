"""From the rows of Readings, in whatever form they were typed, to series of amounts over spans of days."""
