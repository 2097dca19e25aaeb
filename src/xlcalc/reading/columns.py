"""Reads whole columns, each distinct cell once, with the conventions that the column shows."""

from datetime import date
from statistics import median_high
from typing import Any, NamedTuple

from xlcalc.model.digits import without_noise
from xlcalc.model.findings import Findings, Place
from xlcalc.reading.cells import Cell, CellError, CellValue, quoted, text_of
from xlcalc.reading.dating.dates import date_readings
from xlcalc.reading.dating.times import plain_moment
from xlcalc.reading.dating.years import CALENDAR_YEARS, YearRules
from xlcalc.reading.numbers import number_readings
from xlcalc.reading.values import SMALLEST, CellReader, conventions, holds_dates
from xlcalc.schema.findings.reading import DATES_MAYBE_SWAPPED, VALUE_MISSING
from xlcalc.schema.spec import NUMBER_KINDS, ColumnSpec, Kind

_FAR_LARGER = 100


class ReadColumn(NamedTuple):
    """One column after reading: its cells, and the value or the fault of each."""

    spec: ColumnSpec
    cells: list[Cell]
    # None where the cell is blank or at fault.
    values: list[Any]
    # Both by line.
    faults: dict[int, CellError]
    typed: dict[int, str]

    def take(self, line: int, other: "ReadColumn") -> None:
        """One cell as another reading of the column has it, at fault or not."""
        self.values[line] = other.values[line]
        self.faults.pop(line, None)
        if line in other.faults:
            self.faults[line] = other.faults[line]
        if line in other.typed:
            self.typed[line] = other.typed[line]

    def refuse(self, line: int, fault: CellError) -> None:
        self.values[line] = None
        self.faults[line] = fault

    def convert(self, unit: str, factor: float) -> None:
        """From the unit in the column's header to the template's."""
        for line, value in enumerate(self.values):
            if value is not None:
                self.typed[line] = f"{self.typed.get(line) or text_of(value)} {unit}"
                self.values[line] = without_noise(value * factor)

    def refuse_blanks(self) -> None:
        fault = missing(self.spec)
        for line, value in enumerate(self.values if None in self.values else ()):
            if value is None:
                self.faults.setdefault(line, fault)


def _are_plain_numbers(numbers: list[Any]) -> bool:
    return all(SMALLEST <= number < 1e15 for number in numbers)


def read_column(
    column: ColumnSpec,
    cells: list[Cell],
    date_orders: set[str],
    epoch: date,
    years: YearRules = CALENDAR_YEARS,
) -> ReadColumn:
    """Reads the cells of one column, and returns their values and faults.

    `date_orders` are the orders of day and month that the whole sheet shows. They apply if the column's own
    dates show none.
    """
    types = set(map(type, cells))
    if column.kind is Kind.NUMBER and types == {float} and _are_plain_numbers(cells):
        return ReadColumn(column, cells, list(cells), {}, {})
    # TRUE is turned to text, since it equals 1 in a set.
    if bool in types:
        cells = [text_of(cell) if isinstance(cell, bool) else cell for cell in cells]
    different = set(cells)
    shown = set()
    values: dict[Cell, Any] = {}
    if column.kind is Kind.TIME:
        values = {cell: moment for cell in different if (moment := plain_moment(cell))}
    if holds_dates(column):
        own = conventions(different - values.keys(), date_readings)
        shown = own if len(own) == 1 else date_orders
    elif column.kind in NUMBER_KINDS:
        shown = conventions(different, number_readings)
    if column.kind is Kind.NUMBER:
        # Most cells of a large sheet are these, and all differ.
        values = {cell: cell for cell in different if type(cell) is float and SMALLEST <= cell < 1e15}
    reader = CellReader(column, epoch, years, shown)
    faults: dict[Cell, CellError] = {}
    typed: dict[Cell, str] = {}
    for cell in different - values.keys():
        found = reader.read(cell)
        if isinstance(found, CellValue):
            values[cell] = found.value
            if found.typed:
                typed[cell] = found.typed
        else:
            faults[cell] = found
    return ReadColumn(
        column,
        cells,
        list(map(values.get, cells)),
        {line: faults[cell] for line, cell in enumerate(cells) if cell in faults} if faults else {},
        {line: typed[cell] for line, cell in enumerate(cells) if cell in typed} if typed else {},
    )


def missing(column: ColumnSpec) -> CellError:
    """Returns the error for a blank cell in a column that must be filled."""
    advice = f"Fill it in. {column.hint}".strip()
    if column.kind is Kind.NUMBER:
        advice = "Enter the number: a blank is never read as 0."
    elif "leave as it is" in column.hint.lower():
        advice = "Copy it from a fresh template."
    return CellError(VALUE_MISSING, f"{column.header} is blank. {advice}")


def odd_decimals(read: ReadColumn) -> list[int]:
    """The lines of texts such as 90.000 that were read as decimals, where thousands would suit the column better.

    That is so if no other figure has three decimals, and their median is a hundred times as large.
    """
    cells = read.cells
    ways = {cell: number_readings(text_of(cell)) for cell in {cells[line] for line in read.typed}}
    twofold = {
        cell: min(map(abs, found.values())) for cell, found in ways.items() if len(set(found.values())) > 1
    }
    small = [line for line in read.typed if abs(read.values[line]) == twofold.get(cells[line])]
    others = [
        abs(value)
        for cell, value in zip(cells, read.values, strict=True)
        if small and value and cell not in twofold
    ]
    if not others or any(round(value, 2) != value for value in others):
        return []
    least = median_high(others) / _FAR_LARGER
    return [line for line in small if abs(read.values[line]) <= least]


def warn_of_swapped_dates(cells: set[Cell], place: Place, findings: Findings) -> None:
    """Warns where only the dates after the 12th are text. Pasting has then often swapped the others' day and month."""
    days = [cell for cell in cells if isinstance(cell, date)]
    if not any(day.day not in (1, day.month) for day in days) or any(day.day > 12 for day in days):
        return
    ways = {cell: date_readings(text_of(cell)) for cell in cells if isinstance(cell, str)}
    texts = sorted(cell for cell, found in ways.items() if len(found) == 1)
    if texts and not any(len(set(found.values())) > 1 for found in ways.values()):
        findings.report(
            DATES_MAYBE_SWAPPED,
            place,
            f"Dates after the 12th of a month, such as {quoted(texts[0])}, are text here, and the others are "
            "real dates. Pasting may have swapped the day and month of those: check them against the source.",
        )
