"""Turns a filled workbook into typed records, with a finding for each cell that cannot be used."""

from xlcalc.reading.plain import Book, UnreadableFileError, open_book, read_fields, read_inputs

__all__ = ["Book", "UnreadableFileError", "open_book", "read_fields", "read_inputs"]
