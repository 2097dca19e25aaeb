"""Turns a filled workbook into typed records, with a finding for each cell that cannot be used."""

from xlcalc.reading.book import Book, open_book
from xlcalc.reading.imports.listing import imported_files
from xlcalc.reading.inputs import read_fields, read_inputs
from xlcalc.reading.limits import UnreadableFileError

__all__ = ["Book", "UnreadableFileError", "imported_files", "open_book", "read_fields", "read_inputs"]
