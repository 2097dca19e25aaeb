"""Knows the files that xlcalc writes by their contents, whatever they are called now."""

import re
import zipfile
from enum import Enum
from pathlib import Path

from xlcalc.model.names import fold
from xlcalc.reading import Book, UnreadableFileError, open_book
from xlcalc.writing.toolkit.seal import CORE, is_sealed

_FINDINGS_SHEET = "xlcalc findings"
# Every release has written these words, so they must stay.
_ON_AUDIT = "Fingerprint of the inputs"
# A report's identifier is a digest.
_REPORT_MARK = re.compile(rb"identifier[^>]*>(?:xlcalc:)?[0-9a-f]{64}<")


class OutputKind(Enum):
    """Each value names the kind in a message."""

    RESULT = "a result"
    ERRORS = "a copy with its errors marked"
    COMPARISON = "a comparison"
    SUMMARY = "a programme summary"
    REPORT = "a report"


_TITLES = {"What changed": OutputKind.COMPARISON, "Programme summary": OutputKind.SUMMARY}


def output_kind(path: Path) -> OutputKind | None:
    """Return what xlcalc wrote the file as, or None for a file of the user's own or one that cannot be read.

    A marked copy that the user has changed and given a name of their own is now their workbook.
    """
    if path.suffix.lower() == ".docx":
        return OutputKind.REPORT if _is_report(path) else None
    try:
        kind = _workbook_kind(open_book(path))
    except UnreadableFileError:
        return None
    if kind is OutputKind.ERRORS and ".errors" not in path.name.lower() and not is_sealed(path):
        return None
    return kind


def _workbook_kind(book: Book) -> OutputKind | None:
    names = book.sheet_names
    if _FINDINGS_SHEET in map(fold, names):
        return OutputKind.ERRORS
    if "Summary" not in names:
        return None
    if "Audit" in names and any(_ON_AUDIT in row for row in book.sheet("Audit").rows):
        return OutputKind.RESULT
    rows = book.sheet("Summary").rows
    if len(rows) > 1 and "xlcalc" in str(rows[1][0]):
        return _TITLES.get(str(rows[0][0]))
    return None


def _is_report(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as package, package.open(CORE) as part:
            return bool(_REPORT_MARK.search(part.read(1 << 20)))
    except Exception:  # a damaged or encrypted zip file fails in many ways
        return False
