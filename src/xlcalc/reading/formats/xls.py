"""Workbooks of Excel 97 to 2003. Record layouts are those of Microsoft's [MS-XLS], section 2.4."""

import io
import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import xlrd
from xlrd.formula import FMLA_TYPE_CELL, FMLA_TYPE_SHARED, FormulaError, decompile_formula

from xlcalc.reading.cells import (
    EPOCH_1900,
    EPOCH_1904,
    UNCALCULATED,
    Broken,
    Cell,
    Position,
    Sheet,
    apply_styles,
    style_of,
)
from xlcalc.reading.formats.archive import PROTECTED
from xlcalc.reading.limits import RefusedError, check_extent

_FORMULA, _SHARED_FORMULA, _END_OF_SHEET = 0x0006, 0x04BC, 0x000A
_EMPTY_RESULT = re.compile(rb"\x03.{5}\xff\xff", re.DOTALL)
_EMPTY_TEXT_TOKEN, _SHARED_TOKEN = b"\x17\x00", b"\x01"
_EXCEL_97 = 80


class _BookWithAnyNames(xlrd.Book):  # type: ignore[misc]
    """xlrd gives up on a workbook if it cannot work out a defined name, though no value depends on that."""

    def names_epilogue(self) -> None:
        with suppress(Exception):
            super().names_epilogue()


def _open(data: bytes) -> Any:
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True, "logfile": io.StringIO()}
    try:
        return xlrd.open_workbook(file_contents=data, **options)
    except (FormulaError, AssertionError, IndexError):
        book = _BookWithAnyNames()
        book.biff2_8_load(file_contents=data, **options)
        book.biff_version = book.getbof(xlrd.biffh.XL_WORKBOOK_GLOBALS)
        book.parse_globals()
        book.nsheets = len(book.sheet_names())
        book._sheet_list = [None] * book.nsheets
        return book


class XlsFile:
    def __init__(self, data: bytes) -> None:
        try:
            self._book = _open(data)
        except xlrd.XLRDError as error:
            if "encrypted" in str(error):
                raise RefusedError(PROTECTED) from error
            raise
        self.sheet_names: list[str] = self._book.sheet_names()
        self._epoch = EPOCH_1904 if self._book.datemode else EPOCH_1900
        codes = {key: found.format_str for key, found in self._book.format_map.items()}
        self._styles = [style_of(xf.format_key, codes.get(xf.format_key)) for xf in self._book.xf_list]

    def load(self, name: str) -> Sheet:
        source = self._book.sheet_by_name(name)
        hidden = [range(at, at + 1) for at, info in source.rowinfo_map.items() if info.hidden]
        merges = [((top, left), (end - 1, stop - 1)) for top, end, left, stop in source.merged_cells]
        sheet = Sheet(name, hidden_rows=hidden, merges=merges, epoch=self._epoch)
        for at, link in source.hyperlink_map.items():
            if target := link.url_or_path:
                text = target.decode("cp1252", "replace") if isinstance(target, bytes) else target
                sheet.links[at] = f"{text}#{link.textmark}" if link.textmark else text
        height = width = 0
        styles = []
        for index in range(source.nrows):
            cells = source.row(index)
            row = list(map(self._value, cells))
            numbers = (at for at, value in enumerate(row) if not isinstance(value, str))
            styles += [(index, at, style) for at in numbers if (style := self._styles[cells[at].xf_index])]
            while row and row[-1] == "":
                row.pop()
            sheet.rows.append(row)
            if row:
                height = index + 1
                width = max(width, len(row))
        del sheet.rows[height:]
        apply_styles(sheet, styles)
        uncalculated = []
        for position, tokens, kind, is_empty in self._formulas(source.number):
            if text := self._formula_text(position, tokens, kind):
                sheet.formulas[position] = text
            # Libraries that cannot calculate store empty text, which a formula without "" seldom gives.
            if is_empty and _EMPTY_TEXT_TOKEN not in tokens:
                height = max(height, position[0] + 1)
                width = max(width, position[1] + 1)
                uncalculated.append(position)
        check_extent(name, height, width)
        sheet.pad(height, width)
        for at, column in uncalculated:
            sheet.rows[at][column] = UNCALCULATED
        self._book.unload_sheet(name)
        return sheet

    def _value(self, cell: Any) -> Cell:
        value: Cell = cell.value
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Broken(xlrd.error_text_from_code.get(value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(value)
        if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 2_900_000:
            moment = xlrd.xldate_as_datetime(value, self._book.datemode)
            value = moment.date() if cell.value.is_integer() else moment
        return value

    def _formulas(self, index: int) -> Iterator[tuple[Position, bytes, int, bool]]:
        """Each formula's place, tokens and their kind, and whether its value is empty. xlrd skips these."""
        if self._book.biff_version < _EXCEL_97:
            return
        data = self._book.mem
        at = self._book._sh_abs_posn[index]
        kind = 0
        cells: list[tuple[Position, bytes, bool]] = []
        shared: dict[bytes, bytes] = {}
        while kind != _END_OF_SHEET:
            kind, length = struct.unpack_from("<HH", data, at)
            body = bytes(data[at + 4 : at + 4 + length])
            at = at + 4 + length
            if kind == _FORMULA:
                row, column, size = struct.unpack_from("<HH16xH", body)
                cells.append(((row, column), body[22 : 22 + size], bool(_EMPTY_RESULT.match(body, 6))))
            elif kind == _SHARED_FORMULA and cells:
                shared[cells[-1][1]] = body[10 : 10 + int.from_bytes(body[8:10], "little")]
        for position, tokens, is_empty in cells:
            if tokens.startswith(_SHARED_TOKEN):
                yield position, shared.get(tokens, b""), FMLA_TYPE_SHARED, is_empty
            else:
                yield position, tokens, FMLA_TYPE_CELL, is_empty

    def _formula_text(self, position: Position, tokens: bytes, kind: int) -> str | None:
        try:
            text = decompile_formula(self._book, tokens, len(tokens), kind, *position)
        except Exception:  # xlrd decodes the common tokens only, and the stored value does not depend on it
            return None
        return "=" + re.sub(r"(?<=\d)\.0\b", "", text) if text and "?" not in text else None
