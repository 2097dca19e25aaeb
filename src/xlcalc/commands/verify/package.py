"""A result as a file: its sheets, names and properties, and each sheet's formulas and stored values."""

import io
import posixpath
import re
from collections.abc import Iterator
from html import unescape
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

from python_calamine import CalamineWorkbook

from xlcalc.reading import Book, UnreadableFileError, open_book
from xlcalc.reading.cells import Position, Sheet, column_of
from xlcalc.reading.formats.archive import Archive, local
from xlcalc.reading.formats.ooxml import sheet_parts

_WORKBOOK, _STRINGS, _PROPERTIES = "xl/workbook.xml", "xl/sharedStrings.xml", "docProps/custom.xml"
_STYLES = "xl/styles.xml"
_ONE_CELL = re.compile(r"(?:'(.+)'|([^'!]+))!\$?([A-Z]{1,3})\$?(\d+)")
_ROW_OR_CELL = re.compile(r'<row r="(\d+)"|<c\b(?: r="([A-Z]+))?[^>]*>(?:<f>([^<]*))?')


def _is_table(link: Element) -> bool:
    return link.get("Type", "").endswith("/table")


class ResultPackage:
    """The parts of an .xlsx file."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self._archive = Archive(data)
        workbook = self._archive.tree(_WORKBOOK)
        parts = sheet_parts(self._archive, "workbook.xml")
        sheets = {sheet.attrib["name"]: sheet for sheet in workbook.iterfind("{*}sheets/{*}sheet")}
        self.parts = {
            name: parts[link]
            for name, sheet in sheets.items()
            for k, link in sheet.items()
            if local(k) == "id"
        }
        self.hidden = [name for name, sheet in sheets.items() if sheet.get("state", "visible") != "visible"]
        # Excel keeps print areas and filters as names too.
        self.names = {
            name.attrib["name"]: name.text or ""
            for name in workbook.iterfind("{*}definedNames/{*}definedName")
            if not name.attrib["name"].startswith("_xl")
        }
        self.links_to_other_files = workbook.find("{*}externalReferences") is not None

    @classmethod
    def of(cls, book: Book) -> "ResultPackage | None":
        """Return the parts of a workbook's file, or None if it is in another format than .xlsx."""
        try:
            data = book.path.read_bytes()
            return cls(data) if data.startswith(b"PK") and _WORKBOOK in Archive(data) else None
        except (OSError, KeyError) as error:
            raise UnreadableFileError(f"{book.path.name} cannot be read in full: copy it again.") from error

    def named_cell(self, name: str) -> tuple[str, Position] | None:
        """Return the sheet and position of the one cell that has this workbook name, or None."""
        found = _ONE_CELL.fullmatch(self.names.get(name, ""))
        if found is None or (sheet := found[2] or found[1].replace("''", "'")) not in self.parts:
            return None
        return sheet, (int(found[4]) - 1, column_of(found[3]))

    def properties(self) -> dict[str, str]:
        found = self._archive.tree(_PROPERTIES) if _PROPERTIES in self._archive else ()
        return {entry.get("name", ""): "".join(entry.itertext()).strip() for entry in found}

    def styles(self) -> Element:
        """Return the workbook's stylesheet."""
        return self._archive.tree(_STYLES) if _STYLES in self._archive else Element("styleSheet")

    def chunks(self, sheet: str) -> Iterator[bytes]:
        """Yield a sheet's XML in pieces."""
        return self._archive.chunks(self.parts[sheet])

    def xml(self, sheet: str) -> bytes:
        """Return the whole XML of the sheet with this name."""
        return b"".join(self.chunks(sheet))

    def tables(self, sheet: str) -> list[Element]:
        """Return the definitions of the ranges on a sheet that were formatted as tables."""
        folder, name = posixpath.split(self.parts[sheet])
        links = f"{folder}/_rels/{name}.rels"
        if links not in self._archive:
            return []
        targets = [one.get("Target", "") for one in self._archive.tree(links) if _is_table(one)]
        parts = [posixpath.normpath(posixpath.join(f"/{folder}", target)).lstrip("/") for target in targets]
        return [self._archive.tree(part) for part in parts if part in self._archive]

    def strings(self) -> bytes:
        return b"".join(self._archive.chunks(_STRINGS)) if _STRINGS in self._archive else b""


class Twin(ResultPackage):
    """A result that was written again a moment ago. Its spelling is known, so it can be read the quick way."""

    def __init__(self, path: Path, original: ResultPackage) -> None:
        super().__init__(path.read_bytes())
        self._path = path
        self._values = CalamineWorkbook.from_filelike(io.BytesIO(self.data))
        shared = self.parts.keys() & original.parts if self.strings() == original.strings() else ()
        # The sheets that are the same in both, byte for byte.
        self.identical = {name for name in shared if self.xml(name) == original.xml(name)}

    def values(self, name: str) -> list[list[Any]]:
        """Return the values that xlcalc worked out for a sheet, as rows from A1."""
        return self._values.get_sheet_by_name(name).to_python(skip_empty_area=False)

    def sheet(self, name: str) -> Sheet:
        """Return a sheet with its formulas and values."""
        xml = self.xml(name)
        if b'<f t="shared"' in xml:
            return open_book(self._path).sheet(name)
        sheet = Sheet(name, self.values(name))
        row = 0
        column = 0
        for number, letters, formula in _ROW_OR_CELL.findall(xml.decode()):
            if number:
                row = int(number) - 1
                column = -1
                continue
            column = column_of(letters) if letters else column + 1
            if formula:
                sheet.formulas[row, column] = f"={unescape(formula)}"
        sheet.pad(*(max((at[axis] for at in sheet.formulas), default=-1) + 1 for axis in (0, 1)))
        return sheet
