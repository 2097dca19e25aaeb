"""One reader for each file format. All give the same Sheet."""
