"""A dial's reads turned into use: the rise since the last read, up to the day before this one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from xlcalc.model import units
from xlcalc.model.findings import Findings
from xlcalc.model.groups import grouped
from xlcalc.model.periods import DAY, Moment, Span
from xlcalc.schema.findings.metering import DIAL_FALLS, DIAL_INVALID, READING_DATES, READING_TWICE
from xlcalc.steps.intake.readings import Reading
from xlcalc.steps.intake.series import by_channel

_RISE = "A dial's use is its rise since the last read, and counts up to the day before this read."
_MOST_DIGITS, _FASTEST_ROLLOVER = 12, 3


def multiplier(reading: Reading) -> float:
    """What one step of a reading's dial stands for; 1 if its row gives none."""
    return float(reading.record.values.get("multiplier", 1))


def dial_use(rows: Sequence[Reading], findings: Findings) -> Iterator[Reading]:
    """Takes the reads of one item's dials, and returns the use between each read and the next."""
    for series in by_channel(rows):
        reads = _one_a_day([row for row in series if _is_sound(row, series[0], findings)], findings)
        steps = list(pairwise(reads))
        rates = [_rise(*step) / (step[1].span.first - step[0].span.first).days for step in steps]
        if len(reads) == 1 == len(series):
            message = (
                "This is the only read of its dial, and it takes two reads to work out the use. Add the "
                "read before or after it."
            )
            findings.report(DIAL_INVALID, reads[0].record.place("quantity"), message)
        for at, (previous, read) in enumerate(steps):
            span = Span(previous.span.first, read.span.first - DAY)
            rise = _rise(previous, read)
            if rise < 0:
                rise = _rollover(previous, read, span, _usual_rate(rates, at), findings)
            yield replace(
                read, span=span, quantity=rise * multiplier(read), other=previous.record, dated_by=_RISE
            )


def _rise(previous: Reading, read: Reading) -> float:
    return float(read.record["quantity"] - previous.record["quantity"])


def _is_sound(row: Reading, first: Reading, findings: Findings) -> bool:
    record = row.record
    digits = row.record["digits"]
    if row.span.days > 1:
        message = "A dial is read on one day. Put that day under From, and clear To."
        findings.report(READING_DATES, record.place("to" if record["to"] else "from"), message)
    elif digits is not None and (digits != int(digits) or not 0 < digits <= _MOST_DIGITS):
        message = f"Dial digits is {digits:g}. Enter how many whole digits the dial has, such as 5."
        findings.report(DIAL_INVALID, record.place("digits"), message)
    elif digits and record["quantity"] >= 10**digits:
        message = (
            f"A dial of {digits:g} digits cannot show {record['quantity']:,.10g}. Correct one of the two."
        )
        findings.report(DIAL_INVALID, record.place("digits"), message)
    elif units.parse(record["unit"]) != units.parse(first.record["unit"]):
        message = (
            f"This dial is in {first.record['unit']} in row {first.record.row}. Use one unit for all its reads, "
            "or if it is another meter, name each under Meter."
        )
        findings.report(DIAL_INVALID, record.place("unit"), message)
    else:
        return True
    return False


def _one_a_day(rows: list[Reading], findings: Findings) -> list[Reading]:
    """Of reads with times of day, the first serves its day."""

    def time_of(row: Reading) -> str:
        cell = row.record["from"] or row.record["to"]
        return f"{cell.clock:%H%M%S}" if isinstance(cell, Moment) else "000000"

    reads = []
    for day, alike in sorted(grouped(rows, lambda row: row.span.first).items()):
        first, *others = sorted(alike, key=time_of)
        if others and time_of(others[-1]) == time_of(first):
            message = (
                f"Row {first.record.row} already has this dial's read of {day}. Delete one of the two, or if "
                "the meter was exchanged, name the old and the new one under Meter."
            )
            findings.report(READING_TWICE, others[0].record.place("from"), message)
        reads.append(first)
    return reads


def _usual_rate(rates: list[float], at: int) -> float:
    """The median daily rise; in a busy season, the lower of those just before and after."""
    beside = [rate for rate in rates[max(at - 1, 0) : at + 2] if rate >= 0]
    rising = [rate for rate in rates if rate >= 0]
    return max(median(rising or [0]), min(beside, default=0))


def _rollover(previous: Reading, read: Reading, span: Span, usual: float, findings: Findings) -> float:
    record = read.record
    rise = _rise(previous, read) + 10 ** (record["digits"] or 0)
    if record["digits"] and rise <= _FASTEST_ROLLOVER * usual * span.days:
        return float(rise)
    advice = (
        f"As a rollover that would be a rise of {rise:,.10g}, over three times the usual rate. Check both reads"
        if record["digits"]
        else "If it rolled over, enter the number of its digits in a column Dial digits"
    )
    message = (
        f"The dial shows {previous.record['quantity']:,.10g} in row {previous.record.row}, but only "
        f"{record['quantity']:,.10g} here. {advice}. If the meter was exchanged, name each under Meter."
    )
    findings.report(DIAL_FALLS, record.place("quantity"), message)
    return 0
