"""Opens a file or a sheet that Imports names, within the limits of size that hold for all of them together."""

import hashlib
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from xlcalc.model.names import did_you_mean, first_few, skeleton
from xlcalc.reading import limits
from xlcalc.reading.book import Book, is_workbook, read_file, refusing
from xlcalc.reading.cells import EPOCH_1900, Cell, Sheet, has_entries, is_blank
from xlcalc.reading.imports.problems import SourceError
from xlcalc.reading.imports.text_files import read_text
from xlcalc.reading.limits import MEGABYTE, RefusedError, UnreadableFileError
from xlcalc.schema.findings.imports import IMPORT_FILE_MISSING, IMPORT_UNCLEAR, IMPORT_UNREADABLE


@dataclass(frozen=True)
class SourceName:
    """A text file has no `sheet`, and a sheet of the workbook itself has no `file`."""

    file: str
    sheet: str = ""
    sha256: str = ""

    def __str__(self) -> str:
        if not self.sheet:
            return f'"{self.file}"'
        return f'the sheet "{self.sheet}"' + (f' of "{self.file}"' if self.file else "")

    def line(self, number: int) -> str:
        """For a message: line 5 of "bills.csv"."""
        return f"{'row' if self.sheet else 'line'} {number} of {self}"

    @property
    def evidence(self) -> str:
        """What stands before the number of the line in a row's Evidence."""
        if not self.sheet:
            return f"{self.file}, line "
        return f"{self.file}, sheet {self.sheet}, row " if self.file else f"Sheet {self.sheet}, row "


@dataclass
class SourceCells:
    """All that a source holds: rows of any length, and the line or row number of each."""

    name: SourceName
    rows: list[list[Cell]]
    lines: list[int]
    epoch: date = EPOCH_1900
    is_finished: bool = True


class Allowance:
    """Counts what all imports have used. Each method raises SourceError once a limit is passed."""

    def __init__(self) -> None:
        self._bytes = 0
        self._rows = 0
        self._cells = 0
        self.is_spent = False

    def take_bytes(self, count: int) -> None:
        self._bytes += count
        if self._bytes > limits.MAX_FILE_BYTES:
            self._refuse(f"{limits.MAX_FILE_BYTES // MEGABYTE} MB")

    def take_rows(self, count: int, width: int) -> None:
        self._rows += count
        self._cells += count * width
        if self._rows > limits.MAX_ROWS or self._cells > limits.MAX_CELLS:
            self._refuse(f"{limits.MAX_ROWS:,} rows or {limits.MAX_CELLS:,} cells")

    def _refuse(self, limit: str) -> None:
        self.is_spent = True
        message = (
            f"The imports together are over the limit of {limit}. Export fewer days or longer intervals, "
            "or split the project."
        )
        raise SourceError(IMPORT_UNREADABLE, "file", message)


def open_file(path: Path, name: str, sheet: str | None, expected: Collection[str]) -> SourceCells:
    """Reads a text file, or one sheet of a workbook. `expected` are headers that it should have.

    Raises SourceError if that cannot be done.
    """
    try:
        with refusing(path):
            if path.exists() and not (path.is_file() or path.is_dir()):
                raise RefusedError("is not an ordinary file")
            data = read_file(path)
            book = Book(path, data) if is_workbook(data) else None
            table = None if book else read_text(data, expected)
    except UnreadableFileError as error:
        raise SourceError(IMPORT_UNREADABLE, "file", str(error)) from error
    if book:
        return open_sheet(book, name, sheet)
    assert table
    source = SourceName(name, sha256=hashlib.sha256(data).hexdigest())
    return SourceCells(source, table.rows, table.lines, is_finished=table.is_finished)


def open_sheet(book: Book, name: str, title: str | None) -> SourceCells:
    """Reads the sheet of that title, or else the only one that is filled. `name` is blank for the workbook itself."""
    try:
        sheet = book.sheet(_find_title(book, name, title)) if title else _only_sheet(book, name)
    except UnreadableFileError as error:
        raise SourceError(IMPORT_UNREADABLE, "file" if name else "sheet", str(error)) from error
    _undo_merges(sheet)
    source = SourceName(name, sheet.name, book.sha256 if name else "")
    return SourceCells(source, sheet.rows, list(range(1, len(sheet.rows) + 1)), sheet.epoch)


def _find_title(book: Book, name: str, title: str) -> str:
    if title in book.sheet_names:
        return title
    alike = [other for other in book.sheet_names if skeleton(other) == skeleton(title)]
    if len(alike) == 1:
        return alike[0]
    owner = f'"{name}"' if name else "This workbook"
    advice = did_you_mean(title, book.sheet_names) or f" Its sheets are: {first_few(book.sheet_names, 12)}."
    raise SourceError(IMPORT_FILE_MISSING, "sheet", f'{owner} has no sheet "{title}".{advice}')


def _only_sheet(book: Book, name: str) -> Sheet:
    filled = (sheet for sheet in map(book.sheet, book.sheet_names) if any(map(has_entries, sheet.rows)))
    first = next(filled, None)
    if first is None:
        raise SourceError(IMPORT_UNREADABLE, "file", f'"{name}" is empty. Export it again.')
    if next(filled, None):
        message = f'"{name}" has several sheets: {first_few(book.sheet_names, 12)}. Name one under Sheet.'
        raise SourceError(IMPORT_UNCLEAR, "sheet", message)
    return first


def _undo_merges(sheet: Sheet) -> None:
    """A name or date that is merged down several rows holds for each. A number might be their sum, so it does not."""
    for (top, left), (bottom, right) in sheet.merges:
        if top >= len(sheet.rows) or left >= len(sheet.rows[top]):
            continue
        cell = sheet.rows[top][left]
        is_number = isinstance(cell, int | float)
        for row in sheet.rows[top : bottom + 1]:
            row[left : right + 1] = [""] * len(row[left : right + 1])
            if has_entries(row) and not (is_number or is_blank(cell)):
                row[left] = cell
        sheet.rows[top][left] = cell
