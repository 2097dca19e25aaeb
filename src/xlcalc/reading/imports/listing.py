"""Which files a workbook imports, without reading them."""

from contextlib import suppress
from pathlib import Path

from xlcalc.model.names import skeleton
from xlcalc.reading.book import Book
from xlcalc.reading.cells import text_of
from xlcalc.reading.headers import find_layout
from xlcalc.reading.imports.paths import find_files
from xlcalc.reading.imports.problems import SourceError
from xlcalc.reading.limits import UnreadableFileError
from xlcalc.schema.sheets.imports import IMPORTS, SOURCE_COLUMNS


def imported_files(book: Book) -> set[Path]:
    """The resolved paths of the files that the workbook's Imports sheet names. It never raises an error."""
    found: set[Path] = set()
    for title in book.sheet_names:
        if skeleton(title) == skeleton(IMPORTS):
            for typed in _file_cells(book, title):
                with suppress(SourceError):
                    found.update(path.resolve() for path in find_files(book.path, typed).values())
    return found


def _file_cells(book: Book, title: str) -> set[str]:
    try:
        sheet = book.sheet(title)
    except UnreadableFileError:
        return set()
    layout = find_layout(sheet, SOURCE_COLUMNS)
    if layout is None:
        return set()
    rows = sheet.rows[layout.row + 1 :]
    return {text_of(row[index]) for row in rows for index in layout.found.get("file", ())} - {""}
