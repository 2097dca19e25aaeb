"""Opens a workbook of any format, whatever its extension says, and loads sheets on demand."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

from xlcalc.model.digits import without_noise
from xlcalc.model.records import Percent
from xlcalc.reading import limits
from xlcalc.reading.cells import Cell, Percentage, Period, Sheet, plain, text_of
from xlcalc.reading.formats.archive import PROTECTED, Archive
from xlcalc.reading.formats.xlsx import XlsxFile
from xlcalc.reading.limits import MEGABYTE, RefusedError, UnreadableFileError
from xlcalc.system.held_files import patiently

_ZIP, _COMPOUND_FILE = b"PK", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_NOT_A_SPREADSHEET = "is not a spreadsheet workbook: save it from your spreadsheet program as .xlsx"
_DAMAGED = "is damaged or cut off: copy it again, or open it and save it afresh as .xlsx"


class _File(Protocol):
    sheet_names: list[str]

    def load(self, name: str) -> Sheet: ...


class Book:
    """A workbook in memory. The file itself is closed, and may change without effect."""

    def __init__(self, path: Path, data: bytes) -> None:
        self.path = path
        self.sha256 = hashlib.sha256(data).hexdigest()
        self._file = _open(data)
        self.sheet_names = self._file.sheet_names

    def sheet(self, name: str) -> Sheet:
        """A fresh copy of one sheet. Raises UnreadableFileError if it is damaged or over a limit."""
        if name not in self.sheet_names:
            raise KeyError(name)
        with refusing(self.path):
            return self._file.load(name)

    def grid(self, sheet_name: str) -> list[list[object]]:
        """Returns a sheet's values from A1 on, in a form that keeps its meaning in another workbook."""
        return [[_portable(cell) for cell in row] for row in self.sheet(sheet_name).rows]


def _portable(cell: Cell) -> object:
    """Without its format, 10% would turn into 0.1 and a month into its first day."""
    if isinstance(cell, Percentage):
        return Percent(without_noise(cell.points / 100))
    return text_of(cell) if isinstance(cell, Period) else plain(cell)


def is_workbook(data: bytes) -> bool:
    """Whether a file starts as a workbook of any format does, and so is no text file."""
    return data.startswith((_ZIP + b"\x03\x04", _COMPOUND_FILE))


def open_book(path: Path) -> Book:
    """Reads a workbook of any format into memory. Raises UnreadableFileError."""
    with refusing(path):
        return Book(path, read_file(path))


@contextmanager
def refusing(path: Path) -> Iterator[None]:
    """Turns whatever goes wrong in reading this file into an UnreadableFileError."""
    name = "".join(c if c.isprintable() else "?" for c in path.name or str(path))
    try:
        yield
    except RefusedError as error:
        raise UnreadableFileError(f"{name} {error}.") from error
    except MemoryError as error:
        raise UnreadableFileError(f"{name} needs more memory than is free: close other programs.") from error
    except (KeyboardInterrupt, SystemExit, ImportError):
        raise
    except BaseException as error:  # parsers fail in many ways, and a panic in calamine is no Exception
        raise UnreadableFileError(f"{name} {_DAMAGED}.") from error


def read_file(path: Path) -> bytes:
    """The file's bytes. Raises RefusedError if it is missing, locked, empty or too large."""
    try:
        if path.is_dir():
            raise RefusedError("is a folder, not a workbook")
        size = path.stat().st_size
        if size > limits.MAX_FILE_BYTES:
            raise RefusedError(
                f"is {size // MEGABYTE:,} MB, over the limit of {limits.MAX_FILE_BYTES // MEGABYTE} MB: "
                "remove pictures and sheets that are not needed, or split the project"
            )
        if not size:
            raise RefusedError("is empty: copy or save it again")
        return patiently(path.read_bytes)
    except (FileNotFoundError, NotADirectoryError) as error:
        raise RefusedError("was not found: check the name and the folder") from error
    except PermissionError as error:
        raise RefusedError(
            "is locked, or you may not read it: close it in other programs and try again"
        ) from error
    except OSError as error:
        raise RefusedError(f"cannot be read ({error.strerror}): copy it to a local folder") from error


def _open(data: bytes) -> _File:
    # The rarer formats are imported only when met, to keep start-up short.
    if data.startswith(_COMPOUND_FILE):
        return _open_compound(data)
    if not data.startswith(_ZIP):
        raise RefusedError(_NOT_A_SPREADSHEET)
    archive = Archive(data)
    if "xl/workbook.xml" in archive:
        return XlsxFile(data, archive)
    if "xl/workbook.bin" in archive:
        from xlcalc.reading.formats.xlsb import XlsbFile

        return XlsbFile(data, archive)
    if "mimetype" in archive and b"opendocument.spreadsheet" in archive.index("mimetype"):
        from xlcalc.reading.formats.ods import OdsFile

        return OdsFile(archive)
    raise RefusedError(_NOT_A_SPREADSHEET)


def _open_compound(data: bytes) -> _File:
    """An .xls file, an encrypted .xlsx and an old Word file share one container; their streams differ."""

    def has_stream(name: str) -> bool:
        return f"{name}\0".encode("utf-16-le") in data

    if has_stream("EncryptedPackage"):
        raise RefusedError(PROTECTED)
    if not has_stream("Workbook") and (has_stream("WordDocument") or has_stream("PowerPoint Document")):
        raise RefusedError(_NOT_A_SPREADSHEET)
    from xlcalc.reading.formats.xls import XlsFile

    return XlsFile(data)
