"""Sheets of the user's own that look like Readings, and would otherwise be passed over in silence."""

from collections.abc import Iterator

from xlcalc.model.records import SheetQuestion
from xlcalc.reading.book import Book
from xlcalc.reading.cells import Cell, Period, Sheet, quoted, text_of
from xlcalc.reading.dating.dates import date_readings, month_number
from xlcalc.reading.dating.years import first_year
from xlcalc.reading.headers import HeaderLayout, find_layout
from xlcalc.reading.limits import UnreadableFileError
from xlcalc.reading.numbers import number_readings
from xlcalc.reading.quantity_header import names_the_quantity
from xlcalc.schema.findings.imports import SHEET_NOT_READ
from xlcalc.schema.spec import SheetSpec


def sheets_like(spec: SheetSpec, book: Book, titles: list[str]) -> Iterator[SheetQuestion]:
    """A question for each of these sheets that has amounts under the headers of `spec`, in either layout."""
    for title in titles:
        try:
            sheet = book.sheet(title)
        except UnreadableFileError:  # a sheet of the user's own is held to no limit
            continue
        layout = find_layout(sheet, spec.columns)
        if layout and _has_amounts(sheet, layout.row, _amount_columns(layout, spec)):
            message = (
                f"The sheet {quoted(title)} has the headers of {spec.name}, but its rows are not counted. "
                "If they should count, enter its name under Sheet on Imports."
            )
            place = sheet.place(layout.row, min(map(min, layout.found.values())))
            yield SheetQuestion(SHEET_NOT_READ, place, message, title)


def _amount_columns(layout: HeaderLayout, spec: SheetSpec) -> list[int]:
    """The columns of amounts, if the other headers say whose they are and when. Two alone could be chance."""
    found = layout.found
    quantity = spec.column("quantity")
    with_unit = [index for index, text in layout.others.items() if names_the_quantity(text, quantity)]
    dates = sum(key in found for key in ("from", "to", "delivered"))
    labels = sum(key in found for key in ("id", "item", "meter")) + bool(with_unit or "unit" in found)
    columns = []
    if dates and labels and dates + labels >= 3:
        columns += [*found.get("quantity", ()), *with_unit]
    if labels >= 2:
        columns += [index for index in layout.others if names_a_period(layout.headers[index])]
    return columns


def names_a_period(header: Cell) -> bool:
    """Whether a header is a month, a year or a day, as in a table whose months run across it."""
    text = text_of(header)
    return isinstance(header, Period) or bool(month_number(text) or date_readings(text) or first_year(text))


def _has_amounts(sheet: Sheet, header_row: int, columns: list[int]) -> bool:
    cells = (row[index] for row in sheet.rows[header_row + 1 :] for index in columns)
    return any(number_readings(text_of(cell)) for cell in cells)
