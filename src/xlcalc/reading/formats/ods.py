"""OpenDocument spreadsheets. Calamine would unpack every sheet at once, and hide errors and formats."""

import re
from collections.abc import Iterator
from datetime import datetime
from typing import Literal
from xml.etree.ElementTree import Element, XMLPullParser

from xlcalc.reading.cells import UNCALCULATED, Broken, Cell, FormatMeaning, Sheet, styled
from xlcalc.reading.formats.archive import PROTECTED, Archive, local
from xlcalc.reading.limits import RefusedError, check_extent

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_HREF = "{http://www.w3.org/1999/xlink}href"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_ROOT = re.compile(rb"<([\w.-]+:document-content)\s[^>]*>")
_TABLE_START = re.compile(rb"<([\w.-]+:table)\s[^>]*>")
_AUTOMATIC_STYLES = re.compile(rb"<([\w.-]+:automatic-styles)>.*?</\1>", re.DOTALL)
_REFERENCE = re.compile(r'"[^"]*"|\[([^\]]*)\]')
_PIECE, _MAX_COLUMNS = 1 << 18, 16384


class OdsFile:
    def __init__(self, archive: Archive) -> None:
        if "META-INF/manifest.xml" in archive and b"encryption-data" in archive.index(
            "META-INF/manifest.xml"
        ):
            raise RefusedError(PROTECTED)
        self._xml = bytearray()
        for chunk in archive.chunks("content.xml"):
            self._xml += chunk
        root = _ROOT.search(self._xml)
        if root is None:
            raise ValueError("no document content")
        self._opening = bytes(root[0])
        self._tables: dict[str, tuple[int, int]] = {}
        at = root.end()
        while start := _TABLE_START.search(self._xml, at):
            at = start.end()
            if not start[0].endswith(b"/>"):
                at = self._xml.index(b"</%b>" % start[1], at)
            table = list(self._parse(start.start(), start.end(), "start"))[-1]
            self._tables[table.attrib[f"{_TABLE}name"]] = start.start(), at
        self.sheet_names = list(self._tables)
        elements = list(archive.tree("styles.xml").iter()) if "styles.xml" in archive else []
        if automatic := _AUTOMATIC_STYLES.search(self._xml):
            elements += self._parse(*automatic.span(), "end")
        self._styles = _styles(elements)

    def _parse(self, start: int, end: int, event: Literal["start", "end"]) -> Iterator[Element]:
        """The elements of one stretch. Nothing before the root is parsed, so no entity can be defined."""
        parser: XMLPullParser[Element] = XMLPullParser([event])
        parser.feed(self._opening)
        for at in range(start, end, _PIECE):
            parser.feed(bytes(self._xml[at : min(end, at + _PIECE)]))
            yield from (found[-1] for found in parser.read_events() if isinstance(found[-1], Element))

    def load(self, name: str) -> Sheet:
        sheet = Sheet(name)
        top = 0
        width = 0
        column_styles: list[str | None] = []
        for element in self._parse(*self._tables[name], "end"):
            if element.tag == f"{_TABLE}table-column" and len(column_styles) < _MAX_COLUMNS:
                count = min(_MAX_COLUMNS, _count(element, "columns-repeated"))
                column_styles += [element.get(f"{_TABLE}default-cell-style-name")] * count
            elif element.tag == f"{_TABLE}table-row":
                count = _count(element, "rows-repeated")
                if row := self._row(sheet, element, top, column_styles):
                    width = max(width, len(row))
                    check_extent(name, top + count, width)
                    sheet.rows.extend([] for _ in range(top - len(sheet.rows)))
                    sheet.rows.extend(row.copy() for _ in range(count))
                if element.get(f"{_TABLE}visibility", "visible") != "visible":
                    sheet.hidden_rows.append(range(top, top + count))
                top += count
                element.clear()
        sheet.pad()
        return sheet

    def _row(self, sheet: Sheet, element: Element, top: int, column_styles: list[str | None]) -> list[Cell]:
        row: list[Cell] = []
        left = 0
        for cell in element:
            count = _count(cell, "columns-repeated")
            value = _value(cell)
            if value != "":
                check_extent(sheet.name, top + 1, left + count)
                row += [""] * (left - len(row))
                own = cell.get(f"{_TABLE}style-name") or element.get(f"{_TABLE}default-cell-style-name")
                for column in range(left, left + count):
                    name = own or (column_styles[column] if column < len(column_styles) else None)
                    style = self._styles.get(name)
                    if style is None and cell.get(f"{_OFFICE}value-type") == "percentage":
                        style = FormatMeaning.PERCENT
                    row.append(styled(value, style) if style else value)
                if formula := cell.get(f"{_TABLE}formula"):
                    sheet.formulas[top, left] = _as_typed(formula)
                if (link := cell.find(f"{_TEXT}p/{_TEXT}a")) is not None:
                    # A path is given from inside the file, as if that were a folder.
                    sheet.links[top, left] = link.get(_HREF, "").removeprefix("../")
            height = _count(cell, "rows-spanned")
            width = _count(cell, "columns-spanned")
            if height > 1 or width > 1:
                sheet.merges.append(((top, left), (top + height - 1, left + width - 1)))
            left += count
        return row


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _value(cell: Element) -> Cell:
    kind = cell.get(f"{_OFFICE}value-type")
    if cell.get(_CALC_TYPE) == "error":
        return Broken(_paragraphs(cell))
    if kind in ("float", "percentage", "currency"):
        return float(cell.attrib[f"{_OFFICE}value"])
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if kind == "date":
        text = cell.attrib[f"{_OFFICE}date-value"]
        try:
            moment = datetime.fromisoformat(text).replace(tzinfo=None)
        except ValueError:
            return text
        return moment if "T" in text else moment.date()
    text = cell.get(f"{_OFFICE}string-value") or _paragraphs(cell)
    # A formula that gives empty text has an empty paragraph.
    if kind is None and f"{_TABLE}formula" in cell.attrib and cell.find(f"{_TEXT}p") is None:
        return UNCALCULATED
    return text


def _paragraphs(cell: Element) -> str:
    """The cell's own text, without that of its comment."""
    return "\n".join(_text(child) for child in cell if child.tag == f"{_TEXT}p")


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(100, int(element.get(f"{_TEXT}c", 1)))
    if element.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
        return "\t" if local(element.tag) == "tab" else "\n"
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)


def _as_typed(formula: str) -> str:
    """`of:=SUM([.A1:.A3])` as `=SUM(A1:A3)`."""

    def unwrap(match: re.Match[str]) -> str:
        return match[0] if match[1] is None else match[1].replace(":.", ":").removeprefix(".")

    return "=" + _REFERENCE.sub(unwrap, formula.partition("=")[2])


def _styles(elements: list[Element]) -> dict[str | None, FormatMeaning | None]:
    """What each cell style shows, through its number format or that of its parent."""
    formats: dict[str | None, FormatMeaning | None] = {}
    cell_styles: dict[str | None, Element] = {}
    for element in elements:
        name = element.get(f"{_STYLE}name")
        if element.tag.startswith(_NUMBER) and name:
            formats[name] = _format_style(element)
        elif element.get(f"{_STYLE}family") == "table-cell" and name:
            cell_styles[name] = element

    def shown(element: Element | None, depth: int = 0) -> FormatMeaning | None:
        if element is None or depth > 20:
            return None
        if own := element.get(f"{_STYLE}data-style-name"):
            return formats.get(own)
        return shown(cell_styles.get(element.get(f"{_STYLE}parent-style-name")), depth + 1)

    return {name: shown(element) for name, element in cell_styles.items()}


def _format_style(element: Element) -> FormatMeaning | None:
    parts = {local(child.tag) for child in element}
    if local(element.tag) == "percentage-style":
        return FormatMeaning.PERCENT
    if local(element.tag) == "date-style" and not parts & {"day", "day-of-week", "hours"}:
        if "month" in parts:
            return FormatMeaning.MONTH
        return FormatMeaning.YEAR if "year" in parts else None
    return FormatMeaning.PERCENT_SIGN if "%" in "".join(element.itertext()) else None
