"""Readings that are out of line with their own series, as a slipped digit or a wrong unit would be."""

import math
from collections.abc import Mapping
from datetime import date

from xlcalc.model.groups import grouped
from xlcalc.model.periods import Span
from xlcalc.schema.findings.metering import READING_OUTLIER
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.out_of_line import beyond_quartiles
from xlcalc.steps.intake.deliveries import counted_spans
from xlcalc.steps.intake.readings import (
    ELECTRICITY,
    EXPORTED,
    LEAKAGE,
    SOLAR,
    Item,
    Reading,
    Readings,
)
from xlcalc.steps.intake.series import Series
from xlcalc.steps.metering.lasting import lasting_change
from xlcalc.steps.metering.seasons import TIMES_OFF, Use, off_season

_WEEK = 7
# All series of one owner.
_Items = Mapping[Item, list[Reading]]


def flag_outliers(context: Context, readings: Readings) -> None:
    """Asks for an explanation of each reading that is far from the others of its series."""
    counted = counted_spans(context)
    for series in readings.series():
        item, own = series.item, readings.of(series.owner, series.scenario)
        if item is LEAKAGE or len(series.readings) < 2:
            continue
        if item in (SOLAR, EXPORTED) and SOLAR in own and ELECTRICITY in own:
            continue
        if SOLAR in own or not _is_even(series):
            unit = readings.listed.get(series.owner)
            starts = (context.project["start"], unit["start"] if unit else None)
            _flag_uses(context, series, own, counted, max(filter(None, starts), default=None))


def _flag_uses(
    context: Context, series: Series, own: _Items, counted: list[Span], start: date | None
) -> None:
    """`start` is the day on which the project began at this building."""
    owner, item = series.owner, series.item
    # Fuel may stop for a season, and so may one of several meters. A building in use always takes electricity.
    has_zeros = item is not ELECTRICITY or len(series.readings) < len(own[item])
    read = [reading for reading in series if reading.has_rate and reading.quantity is not None]
    for alike in grouped(read, lambda reading: reading.kind).values():
        uses, what = _by_month(alike), f"this {item.name} reading"
        if item is ELECTRICITY and SOLAR in own:
            uses, what = _with_solar(uses, own), "this reading, with the solar power used,"
        found: dict[Reading, str] = {}
        zeros = [use for use in uses if not use.rate]
        if not has_zeros and 2 * len(zeros) < len(uses):
            for _, span, reading in zeros:
                found[reading] = f"{owner} takes no electricity for {span}. A missing bill is a gap, not a 0."
        changed = lasting_change(uses, start, own, counted) if start and counted else None
        for level in _levels(uses, changed):
            for use, ratio in beyond_quartiles(level, lambda use: use.rate):
                found[use.reading] = f"Per day, {what} of {owner} is {_size(ratio)} its other readings."
            for use, ratio in off_season(level, start, counted):
                message = (
                    f"For {use.span}, {what} of {owner} is {_size(ratio)} the same season in its other years."
                )
                found.setdefault(use.reading, message)
        for reading, message in found.items():
            _flag(context, reading, message)


def _levels(uses: list[Use], changed: date | None) -> list[list[Use]]:
    """The uses before and after a lasting change, which are not compared with each other."""
    return list(grouped(uses, lambda use: changed is not None and use.span.first >= changed).values())


def _is_even(series: Series) -> bool:
    """A quick look, for large portfolios: no two daily rates are far enough apart for any of the tests."""
    if len({reading.record.values["unit"] for reading in series}) > 1:
        return False
    rates = [(reading.quantity or 0) / reading.whole.days for reading in series]
    return 0 < max(rates) <= TIMES_OFF * min(rates)


def _flag(context: Context, reading: Reading, message: str) -> None:
    message += " Check the number and the unit."
    context.checks.needs_explaining(READING_OUTLIER, reading.record.place("quantity"), message, reading.about)


def _size(ratio: float) -> str:
    if math.isinf(ratio):
        return "far above the 0 of"
    return f"{ratio:,.0f} times" if ratio > 1 else f"1/{1 / ratio:,.0f} of" if ratio > 0 else "0, unlike"


def _by_month(readings: list[Reading]) -> list[Use]:
    """Single days and weeks scatter widely, so they are judged by the month, at their highest row."""
    uses, months = [], dict[tuple[int, int], list[Reading]]()
    for reading in readings:
        first, days = reading.span.first, reading.span.days
        if days > _WEEK and len(reading.rows) < days:
            uses.append(Use(reading.amount / days, reading.span, reading))
        else:
            months.setdefault((first.year, first.month), []).append(reading)
    for rows in months.values():
        rate = sum(row.amount for row in rows) / sum(row.span.days for row in rows)
        highest = max((part for row in rows for part in row.rows), key=lambda part: part.amount)
        uses.append(Use(rate, Span(rows[0].span.first, rows[-1].span.last), highest))
    return sorted(uses, key=lambda use: use.span) if months else uses


def _with_solar(uses: list[Use], own: _Items) -> list[Use]:
    def per_day(item: Item, days: Span) -> float:
        shared = ((reading, reading.span.overlap(days)) for reading in own.get(item, ()))
        amounts = (reading.amount * both.days / reading.span.days for reading, both in shared if both)
        return sum(amounts) / days.days

    return [Use(rate + per_day(SOLAR, span) - per_day(EXPORTED, span), span, row) for rate, span, row in uses]
