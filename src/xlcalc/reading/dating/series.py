"""What only a whole series shows of its dates."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import Any

from xlcalc.model.groups import numbers_by
from xlcalc.model.periods import DAY, Moment, Span
from xlcalc.reading.cells import CellError, quoted, text_of
from xlcalc.reading.columns import ReadColumn, read_column
from xlcalc.reading.dating.dates import DAY_FIRST, MONTH_FIRST
from xlcalc.reading.dating.day_order import Dated, unbroken_order
from xlcalc.reading.dating.open_months import DAYS
from xlcalc.reading.draft import Draft
from xlcalc.schema.findings.reading import DATE_AMBIGUOUS, DATE_ORDER_INFERRED
from xlcalc.schema.sheets.readings import series_keys, series_name

# The day on which clocks go forward has no more.
_SHORTEST_DAY = timedelta(hours=23) - timedelta(minutes=1)


def _series(draft: Draft, read: Mapping[str, ReadColumn]) -> list[list[int]]:
    """The lines of each series."""
    keys = [key for key in series_keys(draft.spec) if key in read]
    if not keys:
        return [list(range(len(draft.rows)))]
    name_of = cache(lambda cells: series_name(dict(zip(keys, cells, strict=True)), keys))
    return list(numbers_by(zip(*(read[key].values for key in keys), strict=True), name_of).values())


def settle_order(draft: Draft, read: Mapping[str, ReadColumn]) -> None:
    """Reads each date such as 03/04/2021 in the order that leaves its series unbroken, and notes that order."""
    spec = draft.spec
    epoch = draft.sheet.epoch
    years = draft.years
    keys = [key for key in spec.times if key in read]
    doubtful = {
        line: key for key in keys for line, fault in read[key].faults.items() if fault.code == DATE_AMBIGUOUS
    }
    if not doubtful:
        return
    under = {
        order: {key: read_column(read[key].spec, read[key].cells, {order}, epoch, years) for key in keys}
        for order in (DAY_FIRST, MONTH_FIRST)
    }

    def dated(order: str, line: int) -> Dated:
        first, last, *_ = (
            _days(under[order][key].values[line]) if key in read else None for key in (*spec.times, "")
        )
        return Dated(first, last, read[DAYS].values[line] if DAYS in read else None)

    series = [lines for lines in _series(draft, read) if not doubtful.keys().isdisjoint(lines)]
    orders = [
        unbroken_order({order: [dated(order, line) for line in lines] for order in under}) for lines in series
    ]
    # A series that shows nothing, such as one of deliveries, goes with the others if they all agree.
    shown = set(filter(None, orders))
    usual = shown.pop() if len(shown) == 1 else None
    taken: dict[str, tuple[str, int]] = {}
    for lines, own in zip(series, orders, strict=True):
        for line in filter(doubtful.__contains__, lines):
            if order := own or usual:
                for key in keys:
                    read[key].take(line, under[order][key])
                if read[doubtful[line]].values[line]:
                    taken.setdefault(order, (doubtful[line], line))
    for order, (key, line) in taken.items():
        draft.report(
            DATE_ORDER_INFERRED,
            draft.position(line, key),
            f"Dates such as {quoted(read[key].cells[line])} were read {order}, as {read[key].values[line].first}: "
            "in the other order, the rows would not follow one another.",
        )


def _days(value: Any) -> Span | Moment | None:
    return Span.of_year(value) if isinstance(value, int) else value


def settle_times(draft: Draft, read: Mapping[str, ReadColumn]) -> None:
    """Keeps the times of day in each series that has rows of less than a day, and drops them elsewhere.

    It also decides whether a cell such as 2011-12 is a month or a financial year.
    """
    columns = [read[key] for key in draft.spec.times if key in read]
    if any(Moment in set(map(type, column.values)) for column in columns):
        for lines in _series(draft, read):
            if len(draft.spec.times) > 1 and _is_finer_than_days(columns, lines):
                _keep_times(columns, lines)
            else:
                _drop_times(columns, lines)
    if draft.years.first_month:
        _settle_months_or_years(draft, read, columns)


def _is_finer_than_days(columns: Sequence[ReadColumn], lines: list[int]) -> bool:
    """Whether a column has two times on one day, or a row lasts less than a day."""
    for column in columns:
        seen: dict[date, Any] = {}
        for line in lines:
            value = column.values[line]
            if (
                isinstance(value, Span | Moment)
                and value.first == value.last
                and seen.setdefault(value.first, value) != value
            ):
                return True
    rows = ([clock for column in columns if (clock := _clock(column.values[line]))] for line in lines)
    return any(row and timedelta() < row[-1] - row[0] < _SHORTEST_DAY for row in rows)


def _clock(value: Any) -> datetime | None:
    if isinstance(value, Moment):
        return value.without_offset
    return _midnight(value).clock if value and value.days == 1 else None


def _midnight(day: Span) -> Moment:
    return Moment(datetime.combine(day.first, time.min))


def _drop_times(columns: Sequence[ReadColumn], lines: list[int]) -> None:
    """The time at which a bill was read does not cut its day."""
    for column in columns:
        for line in lines:
            if isinstance(value := column.values[line], Moment):
                column.values[line] = value.day
                column.typed[line] = text_of(column.cells[line])


def _keep_times(columns: Sequence[ReadColumn], lines: list[int]) -> None:
    """Times go to the whole second, and a bare day among them is its midnight."""
    for column in columns:
        values = column.values
        others = [other.values for other in columns if other is not column]
        moments = [line for line in lines if type(values[line]) is Moment]
        for line in [line for line in moments if values[line].clock.microsecond]:
            values[line] = Moment((values[line].clock + timedelta(seconds=0.5)).replace(microsecond=0))
        days = [line for line in lines if type(values[line]) is Span and values[line].days == 1]
        timed = {values[line].clock.date() for line in moments} if days else set()
        is_end = column is not columns[0]
        for line in days:
            day = values[line].first
            partners = [other[line] for other in others if other[line]]
            if partners:
                is_midnight = isinstance(partners[0], Moment) and (
                    not is_end or partners[0].first + DAY == day
                )
            else:
                is_midnight = day in timed or day - DAY in timed
            if is_midnight:
                values[line] = _midnight(values[line])


def _settle_months_or_years(
    draft: Draft, read: Mapping[str, ReadColumn], columns: Sequence[ReadColumn]
) -> None:
    """2011-12 is what its row shows, or else its series, or else the sheet."""
    doubtful = {
        cell
        for column in columns
        for cell, value in dict(zip(column.cells, column.values, strict=True)).items()
        if draft.years.may_be_financial(value, text_of(cell))
    }
    if not doubtful:
        return
    before = [list(column.values) for column in columns]
    sheet = set().union(*before)
    for lines in _series(draft, read):
        series = {values[line] for values in before for line in lines}
        for column in columns:
            for line in lines:
                if column.cells[line] not in doubtful:
                    continue
                row = [values[line] for values in before]
                found = draft.years.month_or_year(column.values[line], row, series, sheet)
                if isinstance(found, CellError):
                    column.refuse(line, found)
                else:
                    column.values[line] = found
