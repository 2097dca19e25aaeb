"""Alterations that leave every value as it is: number formats that mislead, and hidden rows or columns."""

import re
from collections.abc import Iterable
from datetime import date
from xml.etree.ElementTree import Element, TreeBuilder, tostring

from defusedxml.ElementTree import DefusedXMLParser

from xlcalc.commands.verify.number_formats import GENERAL, built_in, is_date_format, shows_value
from xlcalc.commands.verify.outcome import VerificationLog
from xlcalc.commands.verify.package import ResultPackage, Twin
from xlcalc.commands.verify.received import SUMMARY, Received
from xlcalc.commands.verify.spelling import shown, stored
from xlcalc.reading.cells import UNCALCULATED, Position, Sheet, address, column_of, is_blank, plain
from xlcalc.reading.formats.archive import local
from xlcalc.schema import project
from xlcalc.schema.findings.verify import CELLS_HIDDEN, FORMAT_MISLEADS, ROWS_HIDDEN
from xlcalc.schema.spec import Template

_TRUE = ("1", "true")
# Nothing can be read in a lower row (in points) or a narrower column (in digits).
_LEAST_HEIGHT, _LEAST_WIDTH = 4, 1
_LAST_ROW, _COLUMNS = 1_048_576, 16_384
# Stand-ins for a value that is not known: a conditional format serves many cells, and a file may store none.
_ANY_VALUES = (1234, "text")


class _Formats:
    """A workbook's number formats: those of its cell styles and of its conditional styles, by index."""

    def __init__(self, styles: Element) -> None:
        declared = styles.iterfind("{*}numFmts/{*}numFmt")
        self._codes = {one.get("numFmtId"): one.get("formatCode", GENERAL) for one in declared}
        self.of_cells = [self._code(style) for style in styles.iterfind("{*}cellXfs/*")]
        self.conditional = [self._code(one.find("{*}numFmt")) for one in styles.iterfind("{*}dxfs/{*}dxf")]

    def _code(self, element: Element | None) -> str:
        if element is None:
            return GENERAL
        # Some programs give a style twice, in their own way and in Excel's.
        element = next(element.iterfind("{*}Fallback/{*}xf"), element)
        number = element.get("numFmtId", "0")
        return element.get("formatCode") or self._codes.get(number) or built_in(_whole(number))


def _whole(text: str) -> int:
    return int(text) if text.isdecimal() else 0


def _is_below(text: str | None, least: float) -> bool:
    try:
        return text is not None and float(text) < least
    except ValueError:
        return False


def _entry(formats: list[str], index: str) -> str:
    return formats[_whole(index)] if _whole(index) < len(formats) else GENERAL


def _rows_of(reference: str) -> range:
    """The rows below the header of a filtered range such as A1:F20 or A:F."""
    numbers = [int(number) for number in re.findall(r"\d+", reference)] or [1, _LAST_ROW]
    return range(numbers[0], numbers[-1])


class _SheetLook(TreeBuilder):
    """How one sheet is shown. It takes the XML's tags one by one, and keeps no tree."""

    def __init__(self, package: ResultPackage, name: str, formats: _Formats) -> None:
        super().__init__()
        self._formats = formats
        self._row = self._column = -1
        self._hides_other_rows = False
        self._hides_other_columns = False
        self._shown_rows: set[int] = set()
        self._is_column_hidden: dict[int, bool] = {}
        self._ruled_cells = ""
        self._is_filtering = False
        self.cell_formats: dict[Position, str] = {}
        # The format of each conditional rule, with the first cell that it applies to.
        self.rules: list[tuple[str, str]] = []
        filters = (table.find("{*}autoFilter") for table in package.tables(name))
        self._filters = [_rows_of(one.get("ref", "")) for one in filters if one is not None]
        parser = DefusedXMLParser(target=self, forbid_dtd=True)
        for chunk in package.chunks(name):
            parser.feed(chunk)

    def start(self, tag: str, attrs: dict[str, str]) -> None:  # type: ignore[override]  # no element is built
        match local(tag):
            case "c":
                letters = attrs.get("r", "").upper().rstrip("0123456789")
                self._column = column_of(letters) if letters else self._column + 1
                code = _entry(self._formats.of_cells, attrs.get("s", "0"))
                if code != GENERAL:
                    self.cell_formats[self._row, self._column] = code
            case "row":
                self._row = _whole(attrs["r"]) - 1 if "r" in attrs else self._row + 1
                self._column = -1
                is_low = _is_below(attrs["ht"], _LEAST_HEIGHT) if "ht" in attrs else self._hides_other_rows
                if attrs.get("hidden") not in _TRUE and not is_low:
                    self._shown_rows.add(self._row)
            case "col":
                columns = range(
                    _whole(attrs.get("min", "1")) - 1, min(_whole(attrs.get("max", "")), _COLUMNS)
                )
                is_hidden = attrs.get("hidden") in _TRUE or _is_below(attrs.get("width"), _LEAST_WIDTH)
                self._is_column_hidden |= dict.fromkeys(columns, is_hidden)
            case "sheetFormatPr":
                self._hides_other_rows = _is_below(attrs.get("defaultRowHeight"), _LEAST_HEIGHT)
                self._hides_other_columns = _is_below(attrs.get("defaultColWidth"), _LEAST_WIDTH)
            case "sheetPr":
                self._is_filtering = attrs.get("filterMode") in _TRUE
            case "autoFilter":
                self._filters.append(_rows_of(attrs.get("ref", "")))
            case "conditionalFormatting":
                self._ruled_cells = re.split("[ :]", attrs.get("sqref", ""))[0]
            case "cfRule" if "dxfId" in attrs:
                self.rules.append((self._ruled_cells, _entry(self._formats.conditional, attrs["dxfId"])))
            case "numFmt":
                # A rule that refers to another sheet carries its own format.
                self.rules.append(("", attrs.get("formatCode", GENERAL)))

    def end(self, tag: str) -> None:  # type: ignore[override]  # no element is built
        pass

    def data(self, data: str) -> None:
        pass

    def hides_row(self, row: int) -> bool:
        return row not in self._shown_rows

    def hides_column(self, column: int) -> bool:
        return self._is_column_hidden.get(column, self._hides_other_columns)

    def filters_row(self, row: int) -> bool:
        # An advanced filter leaves no range in the sheet.
        return any(row in rows for rows in self._filters) if self._filters else self._is_filtering


def _filled(sheet: Sheet) -> list[Position]:
    return [
        (row, column)
        for row, cells in enumerate(sheet.rows)
        for column, cell in enumerate(cells)
        if cell != "" and not is_blank(cell)
    ]


def _report_hidden(log: VerificationLog, sheet: Sheet, look: _SheetLook, is_input: bool) -> None:
    filled = _filled(sheet)
    rows = sorted(filter(look.hides_row, {row for row, _ in filled}))
    columns = sorted(filter(look.hides_column, {column for _, column in filled}))
    filtered = [row for row in rows if look.filters_row(row)]
    by_hand = [row for row in rows if not look.filters_row(row)]
    code = ROWS_HIDDEN if is_input else CELLS_HIDDEN
    advice = "They still count. Unhide them to read the sheet."
    if filtered:
        message = f"A filter hides rows from here on: {len(filtered):,} in all. {advice}"
        log.report(ROWS_HIDDEN, sheet.name, address(filtered[0], 0), message)
    if by_hand:
        message = f"Rows are hidden from here on: {len(by_hand):,} in all. {advice}"
        log.report(code, sheet.name, address(by_hand[0], 0), message)
    if columns:
        message = f"Columns are hidden from here on: {len(columns):,} in all. {advice}"
        log.report(code, sheet.name, address(0, columns[0]), message)


def _misleading_cells(sheet: Sheet, look: _SheetLook, own: _SheetLook | None) -> Iterable[Position]:
    """`own` is the sheet as xlcalc writes it, if that is known."""
    for row, column in _filled(sheet):
        code = look.cell_formats.get((row, column))
        own_code = own.cell_formats.get((row, column), GENERAL) if own else None
        if code is None or code == own_code:
            continue
        cell = sheet.rows[row][column]
        values = _ANY_VALUES if cell == UNCALCULATED else (stored(cell),)
        if not all(shows_value(code, value) for value in values):
            yield row, column
        elif is_date_format(code) and not isinstance(cell, str):
            # Summary has never held a date as a number.
            is_figure = sheet.name == SUMMARY if own_code is None else own_code[:1] in ("#", "0")
            if is_figure:
                yield row, column


def _report_formats(log: VerificationLog, sheet: Sheet, look: _SheetLook, own: _SheetLook | None) -> None:
    for row, column in _misleading_cells(sheet, look, own):
        cell = sheet.rows[row][column]
        value = stored(cell) if isinstance(plain(cell), date) else cell
        holds = "its value" if cell == UNCALCULATED else f"its value, {shown(value)}"
        message = (
            f"This cell has the number format {look.cell_formats[row, column]}, which does not show {holds}."
        )
        log.report(FORMAT_MISLEADS, sheet.name, address(row, column), message)
    for first_cell, code in look.rules:
        if is_date_format(code) or not all(shows_value(code, value) for value in _ANY_VALUES):
            message = (
                f"A conditional format here has the number format {code}, which does not show the value."
            )
            log.report(FORMAT_MISLEADS, sheet.name, first_cell, message)


def check_appearance(log: VerificationLog, received: Received, twin: Twin | None, template: Template) -> None:
    """Report what keeps a reader from seeing the result's true values. A filter is only noted."""
    styles = received.package.styles()
    formats = _Formats(styles)
    has_own_styles = twin is not None and tostring(twin.styles()) == tostring(styles)
    input_sheets = {project.SHEET, *(spec.name for spec in template.sheets)}
    for name in received.package.parts:
        if twin and (name not in twin.parts or (has_own_styles and name in twin.identical)):
            continue
        sheet = received.sheet(name)
        look = _SheetLook(received.package, name, formats)
        _report_hidden(log, sheet, look, name in input_sheets)
        own = _SheetLook(twin, name, _Formats(twin.styles())) if twin else None
        _report_formats(log, sheet, look, own)
