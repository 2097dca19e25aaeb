"""The workbook that is to be verified, and what it records of its own making."""

from functools import cache
from pathlib import Path

from xlcalc.commands.verify.package import ResultPackage
from xlcalc.reading import Book, UnreadableFileError, open_book
from xlcalc.reading.cells import address, text_of
from xlcalc.schema import project

FINGERPRINT, VERSION, FILE, SHA256 = "input_fingerprint", "xlcalc_version", "input_file", "input_sha256"
STATUS = "xlcalc_status"
RECORD = FINGERPRINT, VERSION, FILE, SHA256
SUMMARY, AUDIT, DEFAULTS = "Summary", "Audit", "Defaults"


class Received:
    def __init__(self, book: Book, package: ResultPackage) -> None:
        self.book = book
        self.package = package
        self.sheet = cache(book.sheet)

    def text(self, name: str) -> str | None:
        """Return the text in the cell with this workbook name, or None."""
        if found := self.package.named_cell(name):
            rows = self.sheet(found[0]).rows
            (row, column) = found[1]
            if row < len(rows) and column < len(rows[row]):
                return text_of(rows[row][column]) or None
        return None

    def place(self, name: str) -> tuple[str, str]:
        """Return the sheet and address of the cell with this workbook name; without one, just the sheet Audit."""
        found = self.package.named_cell(name)
        return (found[0], address(*found[1])) if found else (AUDIT, "")


def receive(path: Path) -> Received:
    """Open the result at `path`. Raises UnreadableFileError if it is no result, or is not saved as .xlsx."""
    book = open_book(path)
    package = ResultPackage.of(book)
    has_sheets = {SUMMARY, AUDIT, project.SHEET}.issubset(book.sheet_names)
    if package is None and has_sheets:
        raise UnreadableFileError(f"{path.name} is not in the format of a result: save it as .xlsx.")
    if package is None or not (has_sheets or any(name in package.names for name in RECORD)):
        raise UnreadableFileError(
            f"{path.name} is not a result of xlcalc: give the workbook that a run wrote, NAME.result.xlsx."
        )
    return Received(book, package)
