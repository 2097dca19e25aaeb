"""A reading against the same season in its other years."""

from collections.abc import Iterator
from datetime import date
from math import inf
from statistics import median, median_high, median_low
from typing import NamedTuple

from xlcalc.model.periods import TWO_MONTHS, Span
from xlcalc.steps.intake.readings import Reading

TIMES_OFF, SHARE_OF_YEAR = 3, 0.02
_YEAR = 365.25


class Use(NamedTuple):
    """The amount per day over some days, and the reading to point to."""

    rate: float
    span: Span
    reading: Reading


class _Season(NamedTuple):
    """A use, and the rates on its days in other years: on its own side of the project's start, and across it."""

    use: Use
    is_after: bool
    own_side: list[float]
    across: list[float]


def off_season(uses: list[Use], start: date | None, counted: list[Span]) -> Iterator[tuple[Use, float]]:
    """Each use that is three times off, by over 2% of a year's total, and its ratio to the other years.

    `counted` are the period and then the window. Other days only serve to compare with.
    """
    if not counted or _is_steady(uses):
        return
    period = counted[0]
    start = start or period.first
    # While the works go on, any use is possible, and none of it counts.
    uses = [use for use in uses if use.span.first < start or use.span.overlap(period)]
    if not any(use.rate for use in uses if use.span.first >= start):
        uses = [use for use in uses if use.span.first < start]
    seasons = [_season(use, uses, start) for use in uses]
    pairs = ((season.use.rate, median(season.across or [0])) for season in seasons if season.is_after)
    ratios = [after / before for after, before in pairs if after > 0 and before > 0]
    # What the project did to every season is no slip in one of them.
    # A deeper fall that lasts is a level of its own, so here it is a meter that died part of the way.
    change = max(median(ratios or [1]), 1 / TIMES_OFF)
    found = [_ratio(season, change if season.is_after else 1 / change, uses) for season in seasons]
    for at, (season, ratio) in enumerate(zip(seasons, found, strict=True)):
        if ratio is not None and any(map(season.use.span.overlap, counted)):
            # A season of more use after the start, as from a heat pump, lowers the claim and is no slip.
            is_harmless = (ratio > 1) == season.is_after
            in_a_row = sum(other is not None for other in found[max(at - 1, 0) : at + 2])
            if not is_harmless or in_a_row == 1:
                yield season.use, ratio


def _is_steady(uses: list[Use]) -> bool:
    """A quick look that spares nearly every series the rest: each month's rates lie close together."""
    months: dict[tuple[int, int], list[float]] = {}
    for rate, (first, last), _ in uses:
        months.setdefault((first.month, last.month), []).append(rate)
    return all(len(rates) > 1 and max(rates) <= 2 * min(rates) for rates in months.values())


def _season(use: Use, uses: list[Use], start: date) -> _Season:
    first, days = use.span.first.toordinal(), use.span.days
    shared: dict[int, list[tuple[float, int, bool]]] = {}
    # A reading much longer than this one cannot show its season.
    for rate, span, _ in (other for other in uses if other.span.days <= max(2 * days, TWO_MONTHS)):
        offset = span.first.toordinal() - first
        for years in range(int((offset - days) // _YEAR) + 1, int((offset + span.days) // _YEAR) + 1):
            begins = offset - round(years * _YEAR)
            if years and (both := min(begins + span.days, days) - max(begins, 0)) > 0:
                shared.setdefault(years, []).append((rate, both, span.first >= start))
    season = _Season(use, use.span.first >= start, [], [])
    for parts in shared.values():
        if (covered := sum(both for _, both, _ in parts)) >= 0.75 * days:
            rates = season.own_side if parts[0][2] == season.is_after else season.across
            rates.append(sum(rate * both for rate, both, _ in parts) / covered)
    return season


def _ratio(season: _Season, change: float, uses: list[Use]) -> float | None:
    use, as_read = season.use, [*season.own_side, *season.across]
    if not as_read:
        return None
    levelled = [*season.own_side, *(rate * change for rate in season.across)]
    high = max(median_high(as_read), median_high(levelled))
    low = min(median_low(as_read), median_low(levelled))
    usual = high if use.rate > TIMES_OFF * high else low if use.rate * TIMES_OFF < low else None
    if usual is None:
        return None
    first = use.span.first
    year = sorted(uses, key=lambda each: (each.span.first.year != first.year, abs(each.span.first - first)))
    total = days = 0.0
    for other in year:
        if days < _YEAR - 7:
            total, days = total + other.rate * other.span.days, days + other.span.days
    is_material = abs(use.rate - usual) * use.span.days > SHARE_OF_YEAR * total * _YEAR / days
    return (use.rate / usual if usual > 0 else inf) if is_material else None
