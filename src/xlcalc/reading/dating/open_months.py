"""Months that a spreadsheet turned into their first days, as it does when 2021-03 is pasted."""

from xlcalc.model.findings import Findings
from xlcalc.model.groups import grouped
from xlcalc.model.periods import Span
from xlcalc.model.records import InputSheet, Record
from xlcalc.schema.findings.reading import DAYS_READ_AS_MONTHS
from xlcalc.schema.sheets.readings import DELIVERY, DIAL, series_keys, series_name
from xlcalc.schema.spec import SheetSpec

_DECEMBER = 12
DAYS = "days"


def widen_first_days(spec: SheetSpec, table: InputSheet, findings: Findings) -> None:
    """Where a series runs month by month, takes a first day that has no last day for its whole month."""
    if not spec.times:
        return
    key = spec.times[0]
    if not any(_is_day(span) for span in {record.values.get(key) for record in table}):
        return
    may_end = len(spec.times) > 1
    widened = [
        record for series in _open_series(spec, table, key) for record in _monthly(series, key, may_end)
    ]
    for record in widened:
        day = record[key].first
        record.widen(key, Span.of_month(day.year, day.month))
    if widened:
        first = min(widened, key=lambda record: record.row)
        findings.report(
            DAYS_READ_AS_MONTHS,
            first.place(key),
            f"{table.headers[key]} is the first of a month, with no last day, in rows that run month by month. "
            f"Each was read as its whole month: {len(widened):,}, starting at row {first.row}.",
        )


def _is_day(value: object) -> bool:
    return isinstance(value, Span) and value.days == 1


def _open_series(spec: SheetSpec, table: InputSheet, key: str) -> list[list[Record]]:
    """The rows with a single day and no end, grouped by series."""
    keys = series_keys(spec)
    ends = [*spec.times[1:], DAYS]

    def is_open(record: Record) -> bool:
        has_end = any(record[end] or end in record.unreadable for end in ends)
        return not has_end and _is_day(record[key]) and record["recorded_as"] not in (DIAL, DELIVERY)

    series = grouped(filter(is_open, table), lambda record: series_name(record.values, keys))
    return list(series.values())


def _monthly(series: list[Record], key: str, may_end: bool) -> list[Record]:
    """Quarters and years are left alone. So is a row before a gap, if it could be given an end that covers it."""
    days = [record[key].first for record in series]
    if any(day.day != 1 for day in days):
        return []
    numbers = [12 * day.year + day.month for day in days]
    known = set(numbers)
    last = max(numbers)
    if not may_end and 2 * sum(number + 1 in known for number in known) >= len(known):
        return series
    return [
        record
        for record, day, number in zip(series, days, numbers, strict=True)
        if number + 1 in known or (number - 1 in known and (number == last or day.month == _DECEMBER))
    ]
