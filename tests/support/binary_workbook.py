"""Writes a minimal .xlsb file from the record layouts of [MS-XLSB], as no library here can."""

import struct
import zipfile
from datetime import date

from support.input_files import Formula, Shown

_ERRORS = {"#DIV/0!": 0x07, "#REF!": 0x17, "#N/A": 0x2A}
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"


def _seven_bits(number):
    return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80]) + _seven_bits(number >> 7)


def _record(kind, body=b""):
    return _seven_bits(kind) + _seven_bits(len(body)) + body


def _string(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _links(*links):
    items = (f'<Relationship Id="{id}" Type="{_OFFICE}/{kind}" Target="{to}"/>' for id, kind, to in links)
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{"".join(items)}</Relationships>'


def _cell(column, cell, formats):
    if isinstance(cell, date):
        cell = Shown(cell, "yyyy-mm-dd")
    style = 0
    if isinstance(cell, Shown):
        style, cell = formats.setdefault(cell.number_format, len(formats)), cell.value
    start = struct.pack("<II", column, style)
    if isinstance(cell, Formula):
        tokens = struct.pack("<HI3sI", 0, 3, b"\x1e\x01\x00", 0)
        if cell.stored in _ERRORS:
            return _record(11, start + bytes([_ERRORS[cell.stored]]) + tokens)
        if isinstance(cell.stored, str):
            return _record(8, start + _string(cell.stored) + tokens)
        return _record(9, start + struct.pack("<d", cell.stored) + tokens)
    if isinstance(cell, str):
        return _record(6, start + _string(cell))
    number = (cell - date(1899, 12, 30)).days if isinstance(cell, date) else cell
    return _record(5, start + struct.pack("<d", number))


def _sheet(rows, formats, hidden, merges):
    data = _record(129) + _record(148, struct.pack("<4I", 0, len(rows) - 1, 0, 9)) + _record(145)
    for index, row in enumerate(rows):
        data += _record(0, struct.pack("<IIHBBBI", index, 0, 300, 0, 0x10 * (index in hidden), 0, 0))
        data += b"".join(_cell(at, cell, formats) for at, cell in enumerate(row) if cell is not None)
    ranges = b"".join(_record(176, struct.pack("<4I", *merge)) for merge in merges)
    merged = _record(177, struct.pack("<I", len(merges))) + ranges + _record(178)
    return data + _record(146) + merged + _record(130)


def _styles(formats):
    codes = b"".join(_record(44, struct.pack("<H", 164 + at) + _string(code)) for code, at in formats.items())
    cells = b"".join(_record(47, struct.pack("<HH12x", 0, 164 + at)) for at in formats.values())
    count = struct.pack("<I", len(formats))
    named = _record(626, struct.pack("<I", 1)) + _record(47, struct.pack("<HH12x", 0xFFFF, 0)) + _record(627)
    body = _record(615, count) + codes + _record(616) + named + _record(617, count) + cells + _record(618)
    return _record(278) + body + _record(279)


def write_binary_book(path, sheets, hidden, merges):
    """`hidden` rows and `merges` (first row, last row, first column, last column) are on Readings."""
    formats = {"General": 0}
    names = b"".join(
        _record(156, struct.pack("<II", 0, at + 1) + _string(f"rId{at}") + _string(name))
        for at, name in enumerate(sheets)
    )
    workbook = _record(131) + _record(153, bytes(12)) + _record(143) + names + _record(144)
    links = [(f"rId{at}", "worksheet", f"worksheets/sheet{at}.bin") for at in range(len(sheets))]
    with zipfile.ZipFile(path, "w") as book:
        main = "application/vnd.ms-excel.sheet.binary.macroEnabled.main"
        types = (
            f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="bin" ContentType="{main}"/></Types>'
        )
        book.writestr("[Content_Types].xml", types)
        book.writestr("_rels/.rels", _links(("rId1", "officeDocument", "xl/workbook.bin")))
        book.writestr("xl/workbook.bin", workbook + _record(157, bytes(26)) + _record(132))
        book.writestr("xl/_rels/workbook.bin.rels", _links(*links, ("rId99", "styles", "styles.bin")))
        for at, (name, rows) in enumerate(sheets.items()):
            marks = (hidden, merges) if name == "Readings" else ((), ())
            book.writestr(f"xl/worksheets/sheet{at}.bin", _sheet(rows, formats, *marks))
        book.writestr("xl/styles.bin", _styles(formats))
    return path
