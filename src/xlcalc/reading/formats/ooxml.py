"""What .xlsx and .xlsb share: calamine reads the values, and a scan adds what it leaves out."""

import io
import posixpath
from contextlib import suppress
from dataclasses import dataclass, field, replace

from python_calamine import CalamineError, CalamineWorkbook

from xlcalc.reading.cells import Broken, Cell, FormatMeaning, Position, Sheet, apply_styles
from xlcalc.reading.formats.archive import Archive
from xlcalc.reading.limits import check_extent


@dataclass
class Scan:
    """A sheet without its values. Calamine reads error values as blanks, and tells nothing of formats."""

    sheet: Sheet
    styles: list[tuple[int, int, FormatMeaning]] = field(default_factory=list)
    broken: dict[Position, Broken] = field(default_factory=dict)
    # The attributes of each hyperlink, by their names without a namespace.
    links: list[dict[str, str]] = field(default_factory=list)
    height: int = 0
    width: int = 0

    def reach(self, row: int, column: int) -> None:
        """Note a filled cell. Calamine allocates the whole rectangle, so its size is checked first."""
        if row >= self.height or column >= self.width:
            self.height = max(self.height, row + 1)
            self.width = max(self.width, column + 1)
            check_extent(self.sheet.name, self.height, self.width)


class Values:
    def __init__(self, data: bytes, archive: Archive, extension: str, styles: bytes | None = None) -> None:
        """`styles` takes the place of the file's own."""
        archive.check(f"xl/sharedStrings.{extension}")
        if styles is None:
            # Calamine is stricter about a zip file's extra fields than spreadsheet programs are.
            with suppress(CalamineError):
                self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
                return
        workbook = f"workbook.{extension}"
        needed = [f"xl/{workbook}", f"xl/_rels/{workbook}.rels", "_rels/.rels"]
        needed += [f"xl/{name}.{extension}" for name in ("sharedStrings", "styles")]
        sheets = [part for part in sheet_parts(archive, workbook).values() if "sheets/" in part.lower()]
        mended = {"xl/styles.xml": styles} if styles else {}
        self._book = CalamineWorkbook.from_filelike(archive.repacked([*needed, *sheets], mended))

    def fill(self, scan: Scan) -> Sheet:
        sheet = replace(scan.sheet, rows=self._rows(scan.sheet.name) if scan.height else [])
        sheet.pad(scan.height, scan.width)
        apply_styles(sheet, scan.styles)
        for (row, column), broken in scan.broken.items():
            sheet.rows[row][column] = broken
        return sheet

    def _rows(self, name: str) -> list[list[Cell]]:
        found = self._book.get_sheet_by_name(name)
        return found.to_python(skip_empty_area=False)  # type: ignore[return-value]  # lists are invariant


def sheet_parts(archive: Archive, workbook: str) -> dict[str, str]:
    """The part that each of the workbook's relationship IDs leads to."""
    return {
        link.attrib["Id"]: posixpath.normpath(posixpath.join("/xl", link.attrib["Target"])).lstrip("/")
        for link in archive.tree(f"xl/_rels/{workbook}.rels")
    }
