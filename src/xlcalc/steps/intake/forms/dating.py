"""The days that each bill stands for, where its row gives one date or shares a day with the next."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise
from statistics import median_low

from xlcalc.model.findings import Findings
from xlcalc.model.periods import DAY, Moment, Span
from xlcalc.model.records import Record
from xlcalc.schema.findings.metering import READING_DATES
from xlcalc.steps.intake.forms.hours import LONGEST_INFERRED, join_tariffs, split_off_hours, sum_by_month
from xlcalc.steps.intake.readings import Reading
from xlcalc.steps.intake.series import in_order, in_succession

_SHARED = "Where a row ends on the day on which the next starts, that day is counted in the later row."
_SHARED_THROUGHOUT = (
    "Each row ends on the day on which the next starts. So the day under To is never counted in its own row."
)
_AFTER_PREVIOUS = "A row with only To starts on the day after the one before it ends."
_BY_DAYS = "A row with one date runs for as many days as it has under Days."
_UNTIL_NEXT = "A row with only From runs until the next row's, and the last is as long as the one before."
MARKS_A_DATE = "This row only marks where its series starts or ends, and no quantity in it is counted."
_MOST_DAYS = 10_000


def is_day(cell: Span | Moment | None) -> bool:
    """Whether a From or To cell holds one day, or a time of one day."""
    return cell is not None and cell.first == cell.last


def stated_days(record: Record) -> Span | None:
    """From to To as written, or the only date that the row has."""
    values = record.values
    first = values.get("from")
    last = values.get("to")
    if first is None or last is None or first is last:
        only = first or last or values.get("delivered")
        return only.day if isinstance(only, Moment) else only
    return Span(first.first, last.last)


def has_one_date(record: Record) -> bool:
    """Whether a row gives a single day, so that its other end must follow from its neighbours."""
    return (record["from"] is None or record["to"] is None) and is_day(record["from"] or record["to"])


def date_rows(rows: Sequence[Reading], findings: Findings) -> list[Reading]:
    """Rows of use or advance with their days settled. Those that only mark a date are dated `MARKS_A_DATE`."""
    dated = []
    for series in in_succession(join_tariffs(rows)):
        hours, bills = split_off_hours(series)
        bills = in_order([*bills, *sum_by_month(hours, findings)])
        dated += _give_shared_days(_infer_spans(bills, findings))
    return dated


def _infer_spans(rows: list[Reading], findings: Findings) -> list[Reading]:
    open_rows = {row for row in rows if not row.dated_by and has_one_date(row.record)}
    if not open_rows:
        return rows
    # Firsts of months may be months that a spreadsheet turned into days, so what lies between is unknown.
    are_months = all(row.span.first.day == 1 for row in open_rows if row.record["from"])
    found: list[Reading] = []
    for at, row in enumerate(rows):
        if row not in open_rows:
            found.append(row)
        elif row.record["days"] is not None:
            found += _by_days(row, found[-1].span.last if found else None, findings)
        elif row.record["to"] and (len(rows) == 1 or not row.item.metered):
            message = "From is blank, and no row before this one says when it starts. Enter its first day."
            findings.report(READING_DATES, row.record.place("from"), message)
        elif row.record["to"]:
            found.append(_after_previous(row, found))
        elif are_months or len(rows) == 1 or not row.item.metered:
            message = (
                f"From is a single day, {row.span}, so To is needed. Enter the last day of the reading, "
                f"or type the month as {row.span.first:%Y-%m}."
            )
            findings.report(READING_DATES, row.record.place("to"), message)
        else:
            later = (rows[n].span.first for n in range(at + 1, len(rows)))
            found.append(_until(row, next((day for day in later if day > row.span.first), None), found))
    return list(_refuse_overlong(found))


def _by_days(row: Reading, previous_end: date | None, findings: Findings) -> Iterator[Reading]:
    days = row.record["days"]
    day = row.span.first
    if days != int(days) or not 0 < days <= _MOST_DAYS:
        message = f"Days is {days:g}. Enter the whole number of days that the bill covers."
        findings.report(READING_DATES, row.record.place("days"), message)
    elif row.record["from"]:
        yield replace(row, span=Span(day, day + (days - 1) * DAY), dated_by=_BY_DAYS)
    else:
        first = day - (days - 1) * DAY
        # Some suppliers count the days of both reads.
        first = first + DAY if first == previous_end != day else first
        yield replace(row, span=Span(first, day), dated_by=_BY_DAYS)


def _after_previous(row: Reading, found: list[Reading]) -> Reading:
    last = row.span.last
    if not found:
        return replace(row, dated_by=MARKS_A_DATE)
    # A second row to the same day takes the days of the first, so that it shows as a copy.
    first = found[-1].span.last + DAY if found[-1].span.last < last else found[-1].span.first
    return replace(row, span=Span(first, last), dated_by=_AFTER_PREVIOUS)


def _until(row: Reading, following: date | None, found: list[Reading]) -> Reading:
    first = row.span.first
    if following is None and row.quantity is None and not row.record["estimated_by"]:
        return replace(row, dated_by=MARKS_A_DATE)
    following = following or first + (found[-1].span.days if found else 1) * DAY
    return replace(row, span=Span(first, following - DAY), dated_by=_UNTIL_NEXT)


def _refuse_overlong(rows: list[Reading]) -> Iterator[Reading]:
    lengths = [row.span.days for row in rows if row.dated_by in (_AFTER_PREVIOUS, _UNTIL_NEXT)]
    usual = median_low(lengths) if lengths else 0
    for row in rows:
        if row.dated_by not in (_AFTER_PREVIOUS, _UNTIL_NEXT) or row.span.days <= LONGEST_INFERRED * usual:
            yield row
        elif usual == 1:
            day = row.span.first if row.record["from"] else row.span.last
            yield replace(row, span=Span(day, day))
        else:
            reason = (
                f"Row {row.record.row} has one date, and would run for {row.span.days} days where {usual} are "
                "usual. If no bill is lost, give it both From and To."
            )
            yield replace(row, refused=reason)


def _give_shared_days(rows: list[Reading]) -> list[Reading]:
    def has_to(row: Reading) -> bool:
        return not row.dated_by and row.span.days > 1 and is_day(row.record["to"])

    steps = [(row, (later.span.first - row.span.last).days) for row, later in pairwise(rows)]
    shared = {row for row, step in steps if step == 0 and has_to(row)}
    if not shared:
        return rows
    adjoining = [row for row, step in steps if step == 1]
    # Whole years or months beside the bills say nothing of the supplier's habit, unless one day is all we have.
    throughout = not any(
        len(shared) == 1 or is_day(row.record["to"]) for row in adjoining if not row.is_hourly
    )
    rule = _SHARED_THROUGHOUT if throughout else _SHARED
    # A year or month that is written out, and shares neither of its ends, is no such bill.
    following = {later for row, later in pairwise(rows) if row in shared}
    bills = {row for row in rows if has_to(row) and (row in following or not _is_whole_months(row.span))}
    return [
        replace(row, span=Span(row.span.first, row.span.last - DAY), dated_by=rule)
        if row in shared or (throughout and row in bills)
        else row
        for row in rows
    ]


def _is_whole_months(span: Span) -> bool:
    return span.first.day == 1 == (span.last + DAY).day
