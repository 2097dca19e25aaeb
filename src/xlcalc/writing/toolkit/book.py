"""A workbook that is written whole or not at all, and that turns XlsxWriter's warnings into errors."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import IO

import xlsxwriter
from xlsxwriter.utility import xl_cell_to_rowcol, xl_rowcol_to_cell

from xlcalc.writing.toolkit.long_table import LongTable, StyleIndex, rows_xml
from xlcalc.writing.toolkit.output import OutputError, replacing
from xlcalc.writing.toolkit.seal import CORE, write_seal
from xlcalc.writing.toolkit.sheet import OutputSheet, Shared
from xlcalc.writing.toolkit.styles import DATE_FORMAT, PERCENT_FORMAT, Style, linked

Progress = Callable[[float], None]

# Long tables use XlsxWriter's private numbering of styles and go into its XML, so another version could write
# a damaged file. tests/test_install.py tries each of these, and pyproject.toml allows no other.
TESTED_XLSXWRITER = ("3.3.0", "3.3.1", "3.3.2", "3.3.3", "3.3.4", "3.3.5", "3.3.6")

_SHEET_PART = re.compile(r"xl/worksheets/sheet(\d+)\.xml")
_ROW_OR_END = re.compile(rb'<row r="(\d+)"|</sheetData>')


class OutputBook(Shared):
    def __init__(self, title: str, created: datetime | None = None) -> None:
        self._package = io.BytesIO()
        super().__init__(xlsxwriter.Workbook(self._package, {"in_memory": True}), title)
        properties = {"title": self.title[:250], "comments": "Written by xlcalc"}
        self.raw.set_properties({**properties, "created": created} if created else properties)
        self._sheets: list[OutputSheet] = []
        # A template has a fixed date, and is the user's own file from the start.
        self._is_output = created is None

    def sheet(self, name: str, tab_colour: str | None = None) -> OutputSheet:
        """Add an empty sheet after the others, and return it."""
        sheet = OutputSheet(self, name)
        if tab_colour:
            sheet.raw.set_tab_color(tab_colour)
        self._sheets.append(sheet)
        return sheet

    @property
    def sheet_names(self) -> list[str]:
        return [sheet.name for sheet in self._sheets]

    def _style_indexes(self) -> dict[Style, int]:
        """Enters every style that a long table may use, which XlsxWriter would not otherwise see."""
        columns = [c for sheet in self._sheets for table in sheet.long_tables for c in table.columns]
        styles = dict.fromkeys(column.style for column in columns)
        for style in dict.fromkeys(column.style for column in columns if not column.formulas):
            patterns = (PERCENT_FORMAT, DATE_FORMAT, f"{DATE_FORMAT} hh:mm")
            variants = [
                style.but(quote_prefix=True),
                linked(style),
                linked(style).but(quote_prefix=True),
                *(style.but(num_format=p) for p in patterns),
            ]
            styles |= dict.fromkeys(variants)
        return {style: self.format(style)._get_xf_index() for style in styles}

    def save(self, file: IO[bytes], progress: Progress | None) -> None:
        """Write the workbook to an open file. `progress` is told the share that is done, from 0 to 1."""
        indexes = self._style_indexes()
        self.raw.close()
        total = sum(table.size for sheet in self._sheets for table in sheet.long_tables)
        done = 0
        with zipfile.ZipFile(self._package) as parts, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as out:
            for name in parts.namelist():
                if name == CORE and self._is_output:
                    continue
                found = _SHEET_PART.fullmatch(name)
                tables = self._sheets[int(found[1]) - 1].long_tables if found else []
                # zlib lets go of the interpreter, so one piece is packed while the next is made.
                with out.open(name, "w") as part, ThreadPoolExecutor(1) as packer:
                    packing = packer.submit(part.write, b"")
                    for piece, cells in _pieces(parts.read(name), tables, indexes.__getitem__):
                        packing.result()
                        packing = packer.submit(part.write, piece)
                        done = done + cells
                        if progress and cells:
                            progress(done / total)
                    packing.result()
            if self._is_output:
                write_seal(out, parts.read(CORE))


def _pieces(xml: bytes, tables: Sequence[LongTable], index: StyleIndex) -> Iterator[tuple[bytes, int]]:
    """A part of the file, with the rows of each long table put in among XlsxWriter's."""
    if tables:
        rows = max([tables[-1].first_row + tables[-1].length, *map(int, re.findall(rb'<row r="(\d+)"', xml))])
        known = re.search(rb'<dimension ref="(?:\w+:)?([A-Z]+)\d+"', xml)
        assert known
        right = max(xl_cell_to_rowcol(f"{known[1].decode()}1")[1], *(len(t.columns) - 1 for t in tables))
        xml = xml.replace(known[0], f'<dimension ref="A1:{xl_rowcol_to_cell(rows - 1, right)}"'.encode(), 1)
        xml = xml.replace(b"<sheetData/>", b"<sheetData></sheetData>")
    done = 0
    keys = count()
    for table in tables:
        later = (at for at in _ROW_OR_END.finditer(xml, done) if not at[1] or int(at[1]) > table.first_row)
        start = next(later).start()
        yield xml[done:start], 0
        yield from rows_xml(table, index, keys)
        done = start
    yield xml[done:], 0


def _refuse_untested_library(path: Path) -> None:
    if xlsxwriter.__version__ not in TESTED_XLSXWRITER:
        oldest = TESTED_XLSXWRITER[0]
        newest = TESTED_XLSXWRITER[-1]
        raise OutputError(
            f"{path.name} was not written: the library XlsxWriter is at version {xlsxwriter.__version__}, and "
            f"xlcalc is tested only with {oldest} to {newest}. Install xlcalc again, or run: "
            f"pip install XlsxWriter=={newest}"
        )


@contextmanager
def new_workbook(
    path: Path, title: str, progress: Progress | None = None, created: datetime | None = None
) -> Iterator[OutputBook]:
    """Give a workbook to fill, which replaces `path` if the block ends well. Raises OutputError."""
    _refuse_untested_library(Path(path))
    with replacing(Path(path)) as file, warnings.catch_warnings():
        warnings.filterwarnings("error", category=UserWarning, module="xlsxwriter")
        try:
            book = OutputBook(title, created)
            yield book
            book.save(file, progress)
        except UserWarning as warning:
            raise OutputError(f"{Path(path).name} cannot be written: {warning}") from warning
