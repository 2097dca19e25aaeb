"""Reads the files and sheets that Imports names, as ordinary rows of Readings and Weather."""
