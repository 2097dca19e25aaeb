"""Sheets whose rows are dated by year: what stays, and blank rows for the years to come."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from xlcalc.commands.next.handover import Handover
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import EACH_YEAR, FinancialYear, Span, Year, add_years, days_of
from xlcalc.model.records import InputSheet, Record
from xlcalc.schema.sheets.fuels import LOT_DATE
from xlcalc.schema.spec import NUMBER_KINDS, SheetSpec

Row = dict[str, Any]

# Figures that are conventions, and not measurements: a base temperature, and how gas is billed.
_CONVENTIONS = ("base", "base_f", "cooling_base", "cooling_base_f", "net_gross")


def years_like(year: Year, days: Span) -> Sequence[Year]:
    """Returns the calendar years, financial years or months that cover `days`, whichever `year` is.

    For a single day it returns nothing.
    """
    if isinstance(year, FinancialYear):
        years = (FinancialYear.starting(n, year.first.month) for n in (days.first.year - 1, *days.years))
        return [other for other in years if other.overlap(days)]
    if isinstance(year, int):
        return days.years
    return days.months() if year.is_month else ()


def without_figures(spec: SheetSpec, record: Record) -> Row:
    """Returns the row's names, units and texts. Its source goes with its figures."""
    gone = {c.key for c in spec.columns if c.kind in NUMBER_KINDS and c.key not in _CONVENTIONS}
    gone |= {"source", LOT_DATE.key}
    return {key: value for key, value in record.values.items() if key not in gone}


def has_figures(spec: SheetSpec, record: Record) -> bool:
    """Whether a row is filled in, and is not just waiting for its figures."""
    return record.values != without_figures(spec, record)


def rows_by_subject(spec: SheetSpec, records: Iterable[Record]) -> Iterable[list[Record]]:
    """Returns the rows that differ only in their year, such as those of one building or one parameter."""
    keys = [key for key in spec.unique if key != "year"] or spec.names
    return grouped(records, lambda record: tuple(fold(str(record[key] or "")) for key in keys)).values()


def kept_rows(spec: SheetSpec, records: Iterable[Record], handover: Handover) -> list[Record]:
    """Returns the yearly rows that stay. The last twelve months of weather do, since a part year is tested on them."""
    last_twelve_months = Span(add_years(handover.new.first, -1), handover.old.last)
    is_weather = spec.column("year").finer
    return [
        record
        for record in records
        if handover.keeps(record["year"])
        or (is_weather and last_twelve_months.overlap(days_of(record["year"])))
    ]


def blank_years(spec: SheetSpec, records: Iterable[Record], handover: Handover) -> Iterator[Row]:
    """Returns blank rows for the new years or months of each subject that had a row in the old period."""
    for series in rows_by_subject(spec, records):
        dated = {record: days_of(record["year"]) for record in series if record["year"] is not None}
        in_period = [record for record, days in dated.items() if days.overlap(handover.old)]
        due = handover.due(series[0]["id"])
        # A row of blanks would displace the row that applies to every year.
        has_standing_row = any(r["year"] is None and has_figures(spec, r) for r in series)
        if due and in_period and not has_standing_row and EACH_YEAR not in dated.values():
            latest = max(in_period, key=dated.__getitem__)
            row = without_figures(spec, latest)
            # A word such as TOOL07 is a choice of method, and not a measurement.
            if isinstance(latest["value"], str):
                row |= {"value": latest["value"], "source": latest["source"]}
            for year in years_like(latest["year"], due):
                if not any(map(days_of(year).overlap, dated.values())):
                    yield row | {"year": year}


def lasting_stocks(sheet: Iterable[Record], handover: Handover) -> list[Record]:
    """Returns the rows of Fuel stock that stay. A row covers only its year's days within the period."""
    return [
        record
        for record in sheet
        if record["year"] is EACH_YEAR or not days_of(record["year"]).overlap(handover.old)
    ]


def opening_stocks(spec: SheetSpec, sheet: InputSheet, handover: Handover) -> Iterator[Row]:
    """Returns blank rows of Fuel stock for the new period. The first opens with the old closing stock."""
    for series in rows_by_subject(spec, sheet):
        known = {record["year"] for record in lasting_stocks(series, handover)}
        due = handover.due(series[0]["id"])
        last_day = Span(handover.old.last, handover.old.last)
        last = next((record for record in series if days_of(record["year"]).overlap(last_day)), None)
        if last and due and EACH_YEAR not in known:
            for number, year in enumerate(years_like(last["year"], due)):
                if year not in known:
                    opening = None if number else last["closing"]
                    yield without_figures(spec, last) | {"year": year, "opening": opening}


def last_occupants(spec: SheetSpec, sheet: InputSheet, handover: Handover) -> Iterator[Row]:
    """Where occupants need not be counted every year, the last count also applies to the year after it."""
    year = Span.of_year(handover.new.first.year - 1)
    if any(column.key == "occupants" and not column.required for column in spec.columns):
        for record in sheet:
            is_last = not handover.keeps(record["year"]) and year.overlap(days_of(record["year"]))
            if is_last and record["occupants"] is not None:
                yield without_figures(spec, record) | {"occupants": record["occupants"]}
