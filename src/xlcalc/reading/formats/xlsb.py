"""Binary workbooks. Record numbers and layouts are those of Microsoft's [MS-XLSB], section 2.4."""

import struct
from collections.abc import Iterable, Iterator

from xlcalc.reading.cells import EPOCH_1900, EPOCH_1904, Broken, FormatMeaning, Sheet, style_of
from xlcalc.reading.formats.archive import Archive
from xlcalc.reading.formats.ooxml import Scan, Values, sheet_parts

_ROW, _ERROR, _FORMULA_ERROR, _RICH_TEXT, _MERGE = 0, 3, 11, 62, 176
_FILLED_CELLS = frozenset((*range(2, 12), _RICH_TEXT))
_FORMULA_CELLS = range(8, 12)
_UNREAD_FORMULA = "a formula (save the workbook as .xlsx to show its text)"
_FORMAT, _CELL_FORMAT, _BEGIN_CELL_FORMATS, _END_CELL_FORMATS = 44, 47, 617, 618
_WORKBOOK_SETTINGS, _SHEET = 153, 156
_HIDDEN_ROW = 0x10
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_LONGEST_HEADER = 6


class XlsbFile:
    def __init__(self, data: bytes, archive: Archive) -> None:
        self._archive = archive
        self._epoch = EPOCH_1900
        parts = sheet_parts(archive, "workbook.bin")
        self._parts: dict[str, str] = {}
        for kind, body in _records([archive.index("xl/workbook.bin")]):
            if kind == _WORKBOOK_SETTINGS and body[0] & 1:
                self._epoch = EPOCH_1904
            elif kind == _SHEET:
                link, end = _string(body, 8)
                self._parts[_string(body, end)[0]] = parts.get(link, "")
        self.sheet_names = list(self._parts)
        self._styles = _styles(archive.index("xl/styles.bin")) if "xl/styles.bin" in archive else {}
        self._values = Values(data, archive, "bin")

    def load(self, name: str) -> Sheet:
        scan = Scan(Sheet(name, epoch=self._epoch))
        row = 0
        for kind, body in _records(self._archive.chunks(self._parts[name])):
            if kind in _FILLED_CELLS:
                column, cell_format = struct.unpack_from("<II", body)
                scan.reach(row, column)
                if kind in _FORMULA_CELLS:
                    scan.sheet.formulas[row, column] = _UNREAD_FORMULA
                if kind in (_ERROR, _FORMULA_ERROR):
                    scan.broken[row, column] = Broken(_ERRORS.get(body[8], "#N/A"))
                elif style := self._styles.get(cell_format & 0xFFFFFF):
                    scan.styles.append((row, column, style))
            elif kind == _ROW:
                (row,) = struct.unpack_from("<I", body)
                if body[11] & _HIDDEN_ROW:
                    scan.sheet.hidden_rows.append(range(row, row + 1))
            elif kind == _MERGE:
                top, bottom, left, right = struct.unpack_from("<4I", body)
                scan.sheet.merges.append(((top, left), (bottom, right)))
        return self._values.fill(scan)


def _styles(data: bytes) -> dict[int, FormatMeaning | None]:
    codes: dict[int, str] = {}
    ids: list[int] = []
    in_cell_formats = False
    for kind, body in _records([data]):
        if kind == _FORMAT:
            codes[int.from_bytes(body[:2], "little")] = _string(body, 2)[0]
        elif kind in (_BEGIN_CELL_FORMATS, _END_CELL_FORMATS):
            in_cell_formats = kind == _BEGIN_CELL_FORMATS
        elif kind == _CELL_FORMAT and in_cell_formats:
            ids.append(int.from_bytes(body[2:4], "little"))
    return {index: style_of(format_id, codes.get(format_id)) for index, format_id in enumerate(ids)}


def _records(chunks: Iterable[bytes]) -> Iterator[tuple[int, bytes]]:
    pending = b""
    for chunk in chunks:
        data = pending + chunk
        start = 0
        size = len(data)
        # Padding, so that a header cut by the chunk's end reads as a record that is not complete yet.
        data += bytes(_LONGEST_HEADER)
        while True:
            kind, at = _number(data, start)
            length, at = _number(data, at)
            if at + length > size:
                break
            start = at + length
            yield kind, data[at:start]
        pending = data[start:size]
    if pending:
        raise ValueError("the last record is cut off")


def _number(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte, lowest first; the eighth says that more follow."""
    number = 0
    for shift in (0, 7, 14, 21):
        byte = data[at]
        at = at + 1
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return number, at


def _string(body: bytes, at: int) -> tuple[str, int]:
    (length,) = struct.unpack_from("<i", body, at)
    end = at + 4 + 2 * max(0, length)
    return body[at + 4 : end].decode("utf-16-le"), end
