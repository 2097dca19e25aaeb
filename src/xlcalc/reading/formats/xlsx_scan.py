"""Finds errors, formulas, formats, hidden rows and merges in a sheet's XML.

Patterns over the bytes are several times faster than an XML parser, but hold only for the spelling that
spreadsheet programs write. Any other valid spelling is first parsed and rewritten into that one.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from html import escape, unescape
from xml.etree.ElementTree import Element, TreeBuilder

from defusedxml.ElementTree import DefusedXMLParser

from xlcalc.reading.cells import (
    UNCALCULATED,
    Broken,
    FormatMeaning,
    Position,
    Sheet,
    address,
    column_of,
    letters,
)
from xlcalc.reading.formats.archive import Archive, local
from xlcalc.reading.formats.ooxml import Scan

_USUAL_START = re.compile(rb"(?:\xef\xbb\xbf)?(?:<\?xml[^>]*>)?\s*<worksheet[ >]")
_UNUSUAL = re.compile(rb'<(?:c(?! r="[A-Z])[\s>/]|row(?! r=")[\s>/]|!)')
_LONGEST_ROW = 1 << 24
_TAIL = 1 << 16
_CELL = rb'<c r="([A-Z]+)(\d+)"'
_VALUE = rb"\s*(?:<v(?: [^>/]*)?>([^<]*)|(<is))?"
_FILLED = re.compile(_CELL + rb"[^>/]*>(?!\s*</c>)")
_FORMULA = re.compile(_CELL + rb"([^>/]*)>\s*<f\b([^>/]*)(?:/>|>([^<]*)</f>)" + _VALUE)
_ERROR = re.compile(_CELL + rb'[^>/]* t="e"[^>/]*>\s*(?:<f\b[^>/]*(?:/>|>[^<]*</f>))?' + _VALUE)
_HIDDEN = re.compile(rb'<row r="(\d+)"[^>]* hidden="(?:1|true)"')
_MERGE = re.compile(rb'<mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"')
_LINK = re.compile(rb"<hyperlink\s([^>]*)>")
_ATTRIBUTE = re.compile(r'(\w+)="([^"]*)"')
_SHARED = re.compile(rb' si="(\d+)"')
_REFERENCE = re.compile(r""""[^"]*"|'[^']*'|(?<![\w.])(\$?)([A-Z]{1,3})(\$?)(\d+)(?![\w(!])""")


class _UnusualSpellingError(Exception):
    pass


def scan_sheet(
    archive: Archive, part: str, sheet: Sheet, styles: dict[bytes, FormatMeaning], awaits_calculation: bool
) -> Scan:
    try:
        scanner = _Scanner(replace(sheet, formulas={}, hidden_rows=[], merges=[]), styles)
        return scanner.run(_whole_rows(archive.chunks(part)), awaits_calculation)
    except _UnusualSpellingError:
        return _Scanner(sheet, styles).run(_respelt(archive.chunks(part)), awaits_calculation)


def _position(column: bytes, row: bytes) -> Position:
    return int(row) - 1, column_of(column.decode())


def _filled_beyond(height: int, width: int) -> re.Pattern[bytes]:
    """Filled cells outside a rectangle. The last rows of a piece nearly always give its size, so these are few."""
    last = str(height)
    lower = [
        f"{last[:at]}[0-{int(digit) - 1}]\\d{{{len(last) - at - 1}}}"
        for at, digit in enumerate(last)
        if digit != "0"
    ]
    rows = "|".join([f"\\d{{0,{len(last) - 1}}}", *lower, last])
    inside = f'<c r="(?![A-{letters(min(max(width, 1), 26) - 1)}](?:{rows})")'
    return re.compile(inside.encode() + _FILLED.pattern.removeprefix(b'<c r="'))


class _Scanner:
    def __init__(self, sheet: Sheet, styles: dict[bytes, FormatMeaning]) -> None:
        self._scan = Scan(sheet)
        self._sheet = sheet
        self._styles = styles
        self._styled = re.compile(_CELL + rb'[^>/]*? s="(%b)"[^>/]*>(?!\s*</c>)' % b"|".join(styles))
        self._shared: dict[bytes, tuple[Position, str]] = {}
        self._stored_values: set[bytes] = set()

    def run(self, pieces: Iterable[bytes], awaits_calculation: bool) -> Scan:
        for xml in pieces:
            self._read(xml)
        # Libraries that cannot calculate store 0 for every formula, and ask Excel to calculate on opening.
        if awaits_calculation and self._stored_values == {b"0"}:
            self._scan.broken.update(dict.fromkeys(self._sheet.formulas, UNCALCULATED))
        return self._scan

    def _reach(self, cells: list[tuple[bytes, bytes]]) -> None:
        if cells:
            columns, rows = map(set, zip(*cells, strict=True))
            self._scan.reach(max(map(int, rows)) - 1, max(column_of(column.decode()) for column in columns))

    def _read(self, xml: bytes) -> None:
        scan = self._scan
        sheet = self._sheet
        self._reach(_FILLED.findall(xml[-_TAIL:]))
        self._reach(_filled_beyond(scan.height, scan.width).findall(xml) if len(xml) > _TAIL else [])
        if self._styles:
            scan.styles += [(*_position(c, r), self._styles[s]) for c, r, s in self._styled.findall(xml)]
        if b"<f" in xml:
            for column, row, *rest in _FORMULA.findall(xml):
                self._formula(_position(column, row), *rest)
        if b' t="e"' in xml:
            for column, row, text, _ in _ERROR.findall(xml):
                scan.broken[_position(column, row)] = Broken(text.decode(errors="replace"))
        if b" hidden=" in xml:
            sheet.hidden_rows += [range(int(row) - 1, int(row)) for row in _HIDDEN.findall(xml)]
        for link in _LINK.findall(xml):
            attributes = _ATTRIBUTE.findall(link.decode(errors="replace"))
            scan.links.append({name: unescape(value) for name, value in attributes})
        sheet.merges += [(_position(*ends[:2]), _position(*ends[2:])) for ends in _MERGE.findall(xml)]

    def _formula(
        self, at: Position, cell: bytes, settings: bytes, source: bytes, value: bytes, inline: bytes
    ) -> None:
        text = unescape(source.decode(errors="replace"))
        if shared := _SHARED.search(settings):
            origin, first = self._shared.setdefault(shared[1], (at, text))
            text = text or _moved(first, at[0] - origin[0], at[1] - origin[1])
        self._sheet.formulas[at] = f"={text}"
        if len(self._stored_values) < 2:
            self._stored_values.add(value)
        # Only a formula that gives text can have an empty value.
        if not value.strip() and not inline and b't="str"' not in cell:
            self._scan.broken[at] = UNCALCULATED


def _moved(formula: str, rows: int, columns: int) -> str:
    """A formula as it reads when copied to another cell. A file holds a filled range's formula once."""

    def move(match: re.Match[str]) -> str:
        fixed_column, column, fixed_row, row = match.groups()
        if column is None:
            return match[0]
        column = column if fixed_column else letters(max(0, column_of(column) + columns))
        return f"{fixed_column}{column}{fixed_row}{row if fixed_row else int(row) + rows}"

    return _REFERENCE.sub(move, formula)


def _whole_rows(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The XML in pieces that end between rows."""
    pending = next(chunks, b"")
    if not _USUAL_START.match(pending):
        raise _UnusualSpellingError
    for chunk in chunks:
        cut = max(0, pending.rfind(b"<row "))
        yield _usual(pending[:cut])
        pending = pending[cut:] + chunk
        if len(pending) > _LONGEST_ROW:
            raise _UnusualSpellingError
    if not pending.rstrip().endswith(b"</worksheet>"):
        raise _UnusualSpellingError
    yield _usual(pending)


def _usual(xml: bytes) -> bytes:
    if _UNUSUAL.search(xml) or (b"'" in xml and re.search(rb"<(?:c|row|f|mergeCell) [^>]*'", xml)):
        raise _UnusualSpellingError
    return xml


def _respelt(chunks: Iterator[bytes]) -> Iterator[bytes]:
    speller = _Speller()
    parser = DefusedXMLParser(target=speller, forbid_dtd=True)
    for chunk in chunks:
        parser.feed(chunk)
        yield speller.take()
    parser.close()
    yield speller.take()


class _Speller(TreeBuilder):
    """Writes each row in the usual spelling as soon as it is parsed, and then forgets it."""

    def __init__(self) -> None:
        super().__init__()
        self._written: list[str] = []
        self._row = -1

    def take(self) -> bytes:
        written = self._written
        self._written = []
        return "".join(written).encode()

    def end(self, tag: str) -> Element:
        element = super().end(tag)
        if local(tag) == "mergeCell":
            self._written.append(f"<mergeCell{_attributes(element, 'ref')}/>")
        elif local(tag) == "hyperlink":
            spelt = (f'{local(name)}="{escape(value)}"' for name, value in element.items())
            self._written.append(f"<hyperlink {' '.join(spelt)}/>")
        elif local(tag) == "row":
            self._write_row(element)
            element.clear()
        return element

    def _write_row(self, row: Element) -> None:
        # A row or cell without an address follows the one before it.
        self._row = int(row.get("r", self._row + 2)) - 1
        column = -1
        self._written.append(f'<row r="{self._row + 1}"{_attributes(row, "hidden")}>')
        for cell in row.iterfind("{*}c"):
            name = cell.get("r", "").upper() or address(self._row, column + 1)
            column = column_of(name.rstrip("0123456789"))
            content = "".join(
                f"<{tag}{_attributes(child, 'si')}>{escape(child.text or '')}</{tag}>"
                for child in cell
                if (tag := local(child.tag)) in ("f", "v", "is")
            )
            self._written.append(f'<c r="{escape(name)}"{_attributes(cell, "s", "t")}>{content}</c>')


def _attributes(element: Element, *names: str) -> str:
    return "".join(f' {name}="{escape(element.attrib[name])}"' for name in names if name in element.attrib)
