"""Tables with a column for each month: each filled cell becomes a line of its own."""

import re
from dataclasses import replace
from typing import NamedTuple

from xlcalc.model.names import fold
from xlcalc.model.periods import EACH_YEAR, Moment, Span, TypicalMonth, Year, days_of, written
from xlcalc.model.years import Calendar
from xlcalc.reading.cells import Cell, CellError, CellValue, is_blank, quoted, text_of
from xlcalc.reading.dating.dates import date_readings, month_number
from xlcalc.reading.dating.years import YearRules
from xlcalc.reading.draft import Draft
from xlcalc.reading.values import CellReader, conventions
from xlcalc.schema.findings import reading as codes
from xlcalc.schema.spec import DATE_KINDS, NUMBER_KINDS, ColumnSpec, Kind

_HEADER = ColumnSpec("header", "This header", Kind.TIME, "")
_YEAR = ColumnSpec("year", "The year of these months", Kind.YEAR, "", required=True)
_TOTAL = re.compile(r"^(?:(?:annual|yearly|grand) )?(?:total|sum)\W*(?:\w?wh|units|m3|therms)?\W*$")
_NAME_THE_YEARS = "Put the month and the year in each header, like 2021-03."


class Across(NamedTuple):
    """The columns of a table whose months run across it."""

    time_key: str
    quantity_key: str
    # By column: the month or year that it holds, or the number of a month whose year the row gives.
    periods: dict[int, Span | int]
    year_index: int | None
    is_readable: bool


def find_across(draft: Draft) -> Across | None:
    """Returns the table's columns of months, or None if it has none. They are taken out of `layout.others`."""
    if draft.spec.across is None:
        return None
    layout = draft.layout
    time_key, quantity_key = draft.spec.across
    periods, faults = _dated_headers(draft)
    # Beside a column of quantities, one dated header is a column of the user's own.
    if len(periods) + len(faults) < (2 if quantity_key in layout.found else 1):
        return None
    year_index = next((index for index in layout.others if layout.name(index) == "year"), None)
    has_year = year_index is not None or time_key in layout.found
    faults = faults or _days_to_months(periods) or _undated(periods, has_year)
    for index, message in faults.items():
        draft.refuse(codes.MONTH_COLUMNS_UNCLEAR, (layout.row, index), message)
    for index, text in list(layout.others.items()):
        # A row's total would be repeated beside each of its months.
        if index in (*periods, *faults, year_index) or _TOTAL.search(fold(text)):
            del layout.others[index]
        # A column among the months is most likely a month too.
        elif text and periods and min(periods) < index < max(periods):
            draft.report(
                codes.COLUMN_LEFT_OUT,
                (layout.row, index),
                f"The column {quoted(text)} is among the months, but is not read as a month. "
                "If it is a month, write its header like the others; if not, move it to the right of them.",
            )
    return Across(time_key, quantity_key, periods, year_index, not faults)


def _dated_headers(draft: Draft) -> tuple[dict[int, Span | int], dict[int, str]]:
    """The period that each of the other headers names, and what is wrong with those that nearly name one."""
    layout = draft.layout
    years = draft.years
    headers = {index: layout.headers[index] for index, text in layout.others.items() if text}
    reader = CellReader(_HEADER, draft.sheet.epoch, years, conventions(headers.values(), date_readings))
    periods: dict[int, Span | int] = {}
    faults: dict[int, str] = {}
    for index, cell in headers.items():
        found = reader.read(cell)
        if month := month_number(text_of(cell)):
            periods[index] = month
        elif isinstance(found, CellError):
            if found.code in (codes.DATE_AMBIGUOUS, codes.DATE_IMPOSSIBLE, codes.FINANCIAL_YEAR_UNKNOWN):
                faults[index] = found.message
        elif when := found.value:
            periods[index] = when.day if isinstance(when, Moment) else when
    dated = dict(periods)
    for index, when in dated.items():
        if isinstance(when, Span) and years.may_be_financial(when, text_of(headers[index])):
            if isinstance(meant := years.month_or_year(when, dated.values()), CellError):
                faults[index] = meant.message
            else:
                periods[index] = meant
    return periods, faults


def _days_to_months(periods: dict[int, Span | int]) -> dict[int, str]:
    """Headers that are all first days, or all last days, stand for their months."""
    days = {index: span.first for index, span in periods.items() if isinstance(span, Span) and span.days == 1}
    months = {index: Span.of_month(day.year, day.month) for index, day in days.items()}
    not_firsts = [index for index, day in days.items() if day != months[index].first]
    not_lasts = [index for index, day in days.items() if day != months[index].last]
    is_yearly = len(days) > 1 and len({day.month for day in days.values()}) == 1
    if (not_firsts and not_lasts) or is_yearly:
        index = (min(not_firsts, not_lasts, key=len) or list(days))[0]
        return {
            index: f"The header {days[index]} does not say which days its column covers. Use headers "
            "with a month like 2021-03 or a year like 2021, or give each bill a row with From and To."
        }
    periods.update(months)
    return {}


def _undated(periods: dict[int, Span | int], has_year: bool) -> dict[int, str]:
    months = {index: month for index, month in periods.items() if isinstance(month, int)}
    if months and not has_year:
        return {
            min(
                months
            ): "These months have no year. Add a column with the header Year, or write them like 2021-03."
        }
    if len(set(months.values())) < len(months):
        again = next(index for at, index in enumerate(months) if months[index] in list(months.values())[:at])
        return {again: f"The months start again here, so their year is unclear. {_NAME_THE_YEARS}"}
    return {}


def _months_of(month: int, year: Year, years: YearRules) -> list[Span]:
    """The days of a month in a row's year. A month of `each year` recurs in every year that the period touches."""
    if year is not EACH_YEAR:
        months = (Span.of_month(number, month) for number in days_of(year).years)
        return [span for span in months if days_of(year).overlap(span)]
    touched = Calendar(years.first_month or 1).years(years.period) if years.period else []
    return [TypicalMonth(*span) for own in touched for span in _months_of(month, own, years)]


def unfold(draft: Draft, across: Across) -> Draft:
    """Returns a draft with one line for each filled month of each row.

    A row with no month filled stays as it is, so that the two layouts can share a sheet.
    """
    keys = (across.time_key, across.quantity_key)
    width = len(draft.layout.headers)
    indexes = {across.time_key: width, across.quantity_key: width + 1} | draft.indexes
    unfolded = replace(draft, origins=[], rows=[], indexes=indexes, moved={})
    if not across.is_readable:
        return unfolded
    time = indexes[across.time_key]
    quantity = indexes[across.quantity_key]
    # A number or last day for the whole row cannot hold for each of its months.
    single = {
        indexes[column.key]: column.header
        for column in draft.spec.columns
        if column.key in draft.indexes and column.kind in (*NUMBER_KINDS, *DATE_KINDS)
        if column.key not in (across.time_key, "multiplier")
    }
    named = [month for month in across.periods.values() if isinstance(month, int)]
    reader = CellReader(_YEAR, draft.sheet.epoch, draft.years)
    for origin, cells in zip(draft.origins, draft.rows, strict=True):
        row: list[Cell] = [*cells, "", ""]
        filled = [index for index in across.periods if not is_blank(row[index])]
        if not filled:
            if across.quantity_key in draft.indexes:
                unfolded.add(origin, row)
            continue
        if clashes := [index for index in single if not is_blank(row[index])]:
            message = (
                f"This row fills both {single[clashes[0]]} and the columns of months. Clear one or the other."
            )
            unfolded.refuse(codes.MONTH_COLUMNS_UNCLEAR, (origin, clashes[0]), message)
            continue
        year_index = across.year_index
        if year_index is None or (is_blank(row[year_index]) and not is_blank(row[time])):
            year_index = time
        periods = [across.periods[index] for index in filled]
        year = _year_of(row[year_index], reader, periods, named != sorted(named))
        if isinstance(year, CellError):
            unfolded.refuse(year.code, (origin, year_index), year.message)
            continue
        for index, period in zip(filled, periods, strict=True):
            spans = _months_of(period, year.value, draft.years) if isinstance(period, int) else [period]
            for days in spans:
                line = row.copy()
                line[time] = written(days)
                line[quantity] = row[index]
                # The month's own cell is where a finding about its days is best understood.
                unfolded.moved[len(unfolded.rows)] = dict.fromkeys(keys, (origin, index))
                unfolded.add(origin, line)
    return unfolded


def _year_of(
    cell: Cell, reader: CellReader, periods: list[Span | int], crosses_new_year: bool
) -> CellValue | CellError:
    """The year of a row that fills these periods."""
    year = reader.read(cell)
    if isinstance(year, CellError):
        return year
    if year.value is None and any(isinstance(period, int) for period in periods):
        return CellError(codes.VALUE_MISSING, "The year of these months is blank. Enter it, like 2021.")
    if crosses_new_year and isinstance(year.value, int):
        return CellError(
            codes.MONTH_COLUMNS_UNCLEAR,
            f"The months run past December, so {quoted(cell)} does not say their year. Write the "
            f"financial year, like {year.value}-{(year.value + 1) % 100:02}, or write each header like 2021-03.",
        )
    dated = [period for period in periods if isinstance(period, Span)]
    if year.value and any(days_of(year.value).overlap(period) != period for period in dated):
        message = f"This row is for {quoted(cell)}, but fills another year's column. Clear this cell."
        return CellError(codes.MONTH_COLUMNS_UNCLEAR, message)
    return year
