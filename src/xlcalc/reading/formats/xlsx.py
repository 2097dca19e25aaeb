"""Workbooks of XML parts: .xlsx and .xlsm, Strict ones included."""

import re
from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element, tostring

from xlcalc.reading.cells import EPOCH_1900, EPOCH_1904, FormatMeaning, Position, Sheet, column_of, style_of
from xlcalc.reading.formats.archive import Archive, local
from xlcalc.reading.formats.ooxml import Scan, Values, sheet_parts
from xlcalc.reading.formats.xlsx_scan import scan_sheet

_RANGE = re.compile(r"([A-Z]{1,3})(\d{1,7})(?::([A-Z]{1,3})(\d{1,7}))?")
_TRUE = ("1", "true")


class XlsxFile:
    def __init__(self, data: bytes, archive: Archive) -> None:
        self._archive = archive
        workbook = archive.tree("xl/workbook.xml")
        parts = sheet_parts(archive, "workbook.xml")
        self._parts = {
            sheet.attrib["name"]: parts.get(link, "")
            for sheet in workbook.iterfind("{*}sheets/{*}sheet")
            for name, link in sheet.items()
            if local(name) == "id"
        }
        self.sheet_names = list(self._parts)
        settings = {name: value for element in workbook for name, value in element.items()}
        self._epoch = EPOCH_1904 if settings.get("date1904") in _TRUE else EPOCH_1900
        self._awaits_calculation = settings.get("fullCalcOnLoad") in _TRUE
        styles = archive.tree("xl/styles.xml") if "xl/styles.xml" in archive else Element("styleSheet")
        self._values = Values(data, archive, "xml", tostring(styles) if _take_fallbacks(styles) else None)
        self._styles = _styles(styles)

    def load(self, name: str) -> Sheet:
        sheet = Sheet(name, epoch=self._epoch)
        scan = scan_sheet(self._archive, self._parts[name], sheet, self._styles, self._awaits_calculation)
        sheet = self._values.fill(scan)
        if scan.links:
            sheet.links = dict(self._links(self._parts[name], scan))
        return sheet

    def _links(self, part: str, scan: Scan) -> Iterator[tuple[Position, str]]:
        """A link may cover a range of cells. Its address is among the sheet's relationships."""
        folder, _, file = part.rpartition("/")
        relationships = f"{folder}/_rels/{file}.rels"
        if relationships not in self._archive:
            return
        targets = {one.get("Id"): one.get("Target") for one in self._archive.tree(relationships)}
        for link in scan.links:
            cells = _RANGE.fullmatch(link.get("ref", ""))
            target = targets.get(link.get("id"))
            if cells and target:
                anchor = f"#{link['location']}" if link.get("location") else ""
                left = cells[1]
                top = cells[2]
                right = cells[3] or cells[1]
                bottom = cells[4] or cells[2]
                rows = range(int(top) - 1, min(int(bottom), scan.height))
                columns = range(column_of(left), min(column_of(right) + 1, scan.width))
                yield from ((at, target + anchor) for at in product(rows, columns))


def _take_fallbacks(styles: Element) -> bool:
    """Some programs give a cell format twice, in their own way and in Excel's. It counts once."""
    formats = styles.find("{*}cellXfs")
    if formats is None or formats.find("{*}AlternateContent") is None:
        return False
    formats[:] = [next(entry.iterfind("{*}Fallback/{*}xf"), entry) for entry in formats]
    return True


def _styles(root: Element) -> dict[bytes, FormatMeaning]:
    """The cell formats that matter, by their index as a cell spells it."""
    codes = {int(f.attrib["numFmtId"]): f.get("formatCode") for f in root.iterfind("{*}numFmts/{*}numFmt")}
    ids = [int(xf.get("numFmtId", 0)) for xf in root.iterfind("{*}cellXfs/{*}xf")]
    styles = (style_of(format_id, codes.get(format_id)) for format_id in ids)
    return {b"%d" % index: style for index, style in enumerate(styles) if style}
