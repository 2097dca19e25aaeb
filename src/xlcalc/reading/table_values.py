"""Reads a table's columns together, since dates settle one another."""

from itertools import chain

from xlcalc.reading.cells import UNCALCULATED, quoted
from xlcalc.reading.columns import ReadColumn, odd_decimals, read_column, warn_of_swapped_dates
from xlcalc.reading.dating.dates import date_readings
from xlcalc.reading.dating.series import settle_order, settle_times
from xlcalc.reading.dating.times import plain_moment
from xlcalc.reading.draft import Draft
from xlcalc.reading.values import conventions, holds_dates
from xlcalc.schema.findings import reading as codes
from xlcalc.schema.spec import Kind


def read_columns(draft: Draft) -> dict[str, ReadColumn]:
    """Reads every column of the draft, and returns their values and faults by key."""
    sheet = draft.sheet
    spec = draft.spec
    layout = draft.layout
    cells = {key: draft.cells(index) for key, index in draft.indexes.items()}
    dated = [key for key in cells if holds_dates(spec.column(key))]
    dates = {cell for key in dated for cell in set(cells[key]) if not plain_moment(cell)}
    if dated:
        warn_of_swapped_dates(dates, sheet.place(layout.row, draft.indexes[dated[0]]), draft.findings)
    orders = conventions(dates, date_readings)
    read = {key: read_column(spec.column(key), cells[key], orders, sheet.epoch, draft.years) for key in cells}
    settle_order(draft, read)
    settle_times(draft, read)
    for key, index in draft.indexes.items():
        column = read[key]
        if column.spec.kind is Kind.NUMBER:
            _question_odd_decimals(draft, key, column)
        unit, factor = layout.conversions.get(index, ("", 1))
        if factor != 1:
            column.convert(unit, factor)
            typed = quoted(layout.headers[index])
            message = f"{typed} was multiplied by {factor:.15g} to give {column.spec.header}."
            draft.report(codes.COLUMN_CONVERTED, (layout.row, index), message)
        if column.spec.required and not column.spec.blank_checked_later:
            column.refuse_blanks()
    if sheet.formulas or draft.faults:
        _add_by_position(draft, read)
    return read


def _question_odd_decimals(draft: Draft, key: str, column: ReadColumn) -> None:
    for line in odd_decimals(column):
        value = column.values[line]
        draft.report(
            codes.NUMBER_MAYBE_THOUSANDS,
            draft.position(line, key),
            f"{column.spec.header} is {quoted(column.cells[line])}, stored as text. It was read as {value:g}, "
            f"but the rest of the column suggests {value * 1000:.0f}. Type it again as a number.",
        )


def _add_by_position(draft: Draft, read: dict[str, ReadColumn]) -> None:
    """Formulas and merges, which belong to a place and not to what it holds."""
    marked = {row for row, _ in chain(draft.sheet.formulas, draft.faults)}
    for line, origin in enumerate(draft.origins):
        if origin not in marked:
            continue
        for key, column in read.items():
            if column.spec.kind is Kind.TIME and key in draft.moved.get(line, ()):
                continue
            position = draft.position(line, key)
            if position in draft.faults:
                column.refuse(line, draft.faults[position])
            formula = draft.sheet.formulas.get(position)
            if formula and (column.values[line] is not None or column.cells[line] == UNCALCULATED):
                column.typed[line] = formula
