"""Rows of less than a day, summed by month. A row belongs to the day on which it starts, by its own clock."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import groupby, pairwise
from math import fsum
from statistics import median_low
from typing import NamedTuple

from xlcalc.model import units
from xlcalc.model.findings import Findings
from xlcalc.model.groups import grouped
from xlcalc.model.periods import DAY, Moment, Span
from xlcalc.schema.findings.metering import READING_DATES, READING_OVERLAP, READING_TWICE
from xlcalc.steps.intake.readings import Reading

# A span that follows from its neighbours may be this many times the usual one. In more, a row could be lost.
LONGEST_INFERRED = 1.5

_SUMMED = (
    "Rows of less than a day are summed by month. Each counts on the day on which it starts, as written."
)
_NO_SHIFT, _HOUR, _SHORTEST_DAY = timedelta(), timedelta(hours=1), timedelta(hours=23)
# An hour may be written as ending at 00:59.
_SLACK = timedelta(minutes=1)


class _Interval(NamedTuple):
    """`start` and `end` are by the row's clock; `shift` is its UTC offset."""

    start: datetime
    end: datetime
    shift: timedelta
    row: Reading


def _clock(cell: Span | Moment) -> tuple[datetime, timedelta]:
    """A spreadsheet cannot tell a day from its midnight."""
    if not isinstance(cell, Moment):
        return datetime.combine(cell.first, time()), _NO_SHIFT
    return cell.without_offset, cell.offset or _NO_SHIFT


def _may_change_clocks(clock: datetime) -> bool:
    return clock.month in (2, 3, 4, 9, 10, 11) and clock.hour in (23, 0, 1, 2, 3)


def join_tariffs(rows: Sequence[Reading]) -> Sequence[Reading]:
    """Where a meter's registers take turns through the day, as tariffs do, their hours are one series."""
    if not any(row.channel.register for row in rows):
        return rows
    joined: list[Reading] = []
    for own in grouped(rows, lambda row: row.channel[:2]).values():
        times = {(row.record["from"] or row.record["to"], row.channel) for row in own}
        starts = {at for at, _ in times}
        if len(starts) == len(times) and any(isinstance(at, Moment) for at in starts):
            own = [replace(row, channel=row.channel._replace(register="")) for row in own]
        joined += own
    return joined


def split_off_hours(rows: list[Reading]) -> tuple[list[_Interval], list[Reading]]:
    """The rows of less than a day, and the others."""
    if not any(map(_has_time, rows)):
        return [], rows
    hours = []
    stamps = []
    others = []
    for row in rows:
        values = row.record.values
        first = values.get("from")
        last = values.get("to")
        if not (first and last) and row.span.first == row.span.last:
            clock, shift = _clock(first or values["to"])
            stamps.append(_Interval(clock, clock, shift, row))
        elif first and last and row.span.days <= 2 and (interval := _between(row, first, last)):
            hours.append(interval)
        else:
            others.append(row)
    if len({stamp.start for stamp in stamps}) == len({stamp.start.date() for stamp in stamps}):
        return hours, [*others, *(stamp.row for stamp in stamps)]
    # Bare days before or after all the times are bills, as from before the meter was logged.
    timed = [stamp.start for stamp in stamps if _has_time(stamp.row)]
    earliest = min(timed) - DAY
    latest = max(timed) + DAY
    others += [stamp.row for stamp in stamps if not earliest < stamp.start < latest]
    return [*hours, *_from_stamps([stamp for stamp in stamps if earliest < stamp.start < latest])], others


def _has_time(row: Reading) -> bool:
    values = row.record.values
    return Moment in (type(values.get("from")), type(values.get("to")))


def _between(row: Reading, first: Span | Moment, last: Span | Moment) -> _Interval | None:
    (start, shift) = _clock(first)
    (end, end_shift) = _clock(last)
    if not isinstance(last, Moment):
        end += DAY * (end <= start)
    elif isinstance(first, Moment) and first.clock.tzinfo and last.clock.tzinfo:
        end += shift - end_shift
    elif start - _HOUR < end <= start and _may_change_clocks(start):
        end += _HOUR
    return _Interval(start, end, shift, row) if end - start < _SHORTEST_DAY else None


def _from_stamps(stamps: list[_Interval]) -> Iterator[_Interval]:
    """Each runs to the next time or from the previous one. Past the usual step, the rest is left as a gap."""
    times = sorted({stamp.start - stamp.shift for stamp in stamps})
    steps = [later - earlier for earlier, later in pairwise(times)] or [_HOUR]
    usual = median_low(steps)
    steps = [step if step <= LONGEST_INFERRED * usual else usual for step in steps]
    after = dict(zip(times, [*steps, steps[-1]], strict=False))
    before = dict(zip(times, [steps[0], *steps], strict=False))
    for clock, _, shift, row in stamps:
        if "from" not in row.record.values:
            yield _Interval(clock - before[clock - shift], clock, shift, row)
        else:
            yield _Interval(clock, clock + after[clock - shift], shift, row)


def _is_midnight(clock: datetime) -> bool:
    return (clock + _SLACK).time() <= time(0, 1)


def _incomplete_days(intervals: Sequence[_Interval], findings: Findings) -> dict[date, str]:
    """The days that the rows cover only in part, and why. Reports rows that cover the same time."""
    incomplete: dict[date, str] = {}
    # Without offsets, the clocks skip an hour once a year and repeat one.
    skipped: set[int] = set()
    repeated: dict[int, timedelta] = {}

    def breaks_at(clock: datetime, word: str) -> None:
        if not _is_midnight(clock):
            incomplete.setdefault(clock.date(), f"Its rows {word} at {clock:%H:%M} on {clock.date()}.")

    for earlier, later in pairwise(intervals):
        hole = later.start - later.shift - earlier.end + earlier.shift
        year = later.start.year
        if hole > _SLACK:
            if hole - _SLACK <= _HOUR <= hole and _may_change_clocks(earlier.end) and year not in skipped:
                skipped.add(year)
            else:
                breaks_at(earlier.end, "stop")
                breaks_at(later.start, "start")
        elif hole.days < 0:
            repeated[year] = repeated.get(year, timedelta()) - hole
            if repeated[year] > _HOUR or not _may_change_clocks(later.start):
                _refuse_overlap(earlier, later, findings)
    breaks_at(intervals[0].start, "start")
    breaks_at(intervals[-1].end, "stop")
    return incomplete


def _refuse_overlap(earlier: _Interval, later: _Interval, findings: Findings) -> None:
    is_copy = earlier[:2] == later[:2] and earlier.row.quantity == later.row.quantity
    message = (
        f"Row {earlier.row.record.row} already covers {later.start:%Y-%m-%d %H:%M}. Delete one of the two, "
        "or if they are different meters, name each under Meter."
    )
    place = later.row.record.place("from" if later.row.record["from"] else "to")
    findings.report(READING_TWICE if is_copy else READING_OVERLAP, place, message)


def sum_by_month(intervals: list[_Interval], findings: Findings) -> Iterator[Reading]:
    """One reading for each run of whole days in a month. A day with hours missing is a refused one."""
    for start, end, _, row in intervals:
        if end <= start:
            message = (
                f"This reading ends at {end:%H:%M}, and starts at {start:%H:%M}. Correct one of the times."
            )
            findings.report(READING_DATES, row.record.place("to"), message)
    if not intervals:
        return
    intervals = sorted(intervals, key=lambda interval: interval.start - interval.shift)
    incomplete = _incomplete_days(intervals, findings)
    by_day = dict[date, list[Reading]]()
    for start, _, _, row in intervals:
        day = start.date()
        on_its_day = row if row.span == (day, day) else replace(row, span=Span(day, day))
        by_day.setdefault(day, []).append(on_its_day)

    # The row that speaks for its day: an estimate, if the day has one.
    leading = {
        day: next((row for row in rows if "estimated_by" in row.record.values), rows[0])
        for day, rows in by_day.items()
    }

    def run_of(numbered: tuple[int, date]) -> object:
        number, day = numbered
        lead = leading[day]
        alike = lead.channel, lead.kind, lead.record["estimated_by"], incomplete.get(day)
        return day - number * DAY, day.month, alike

    for _, run in groupby(enumerate(sorted(by_day)), run_of):
        days = [day for _, day in run]
        lead = leading[days[0]]
        rows = [row for day in days for row in by_day[day]]
        factor = units.factor(lead.record["unit"], lead.kind) or 1
        quantity = fsum(row.amount for row in rows) / factor
        span = Span(days[0], days[-1])
        refused = incomplete.get(days[0], "")
        yield replace(
            lead, span=span, quantity=quantity, summed=rows, is_hourly=True, refused=refused, dated_by=_SUMMED
        )
