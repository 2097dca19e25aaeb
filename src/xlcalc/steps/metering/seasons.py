"""What a series usually takes in a day: in the same season of its other years, or in its other readings."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import date
from itertools import accumulate
from statistics import median, median_high, median_low
from typing import NamedTuple

from xlcalc.model.periods import TWO_MONTHS, Span
from xlcalc.steps.intake.readings import Reading

TIMES_OFF = 3
YEAR = 365.25
# Another year shows a season if its readings hold this share of the same days.
_LEAST_COVERED = 0.75


class DailyUse(NamedTuple):
    """The amount per day over some days: one bill, one day, or the days of a month together."""

    rate: float
    span: Span
    # The first reading that holds those days.
    reading: Reading


class OtherYear(NamedTuple):
    """The rate on the same calendar days in another year, and the first of those days."""

    rate: float
    first: date


class Usual(NamedTuple):
    """The lowest and the highest daily rate that are usual."""

    low: float
    high: float


def _shows_season(length: int, shared: int, days: int) -> bool:
    """Whether a reading of `length` days can stand for the `shared` days that it has of a run of `days`.

    A long one cannot if much of it lies in another season, unless whole years are compared.
    """
    if length <= TWO_MONTHS:
        return True
    if days >= _LEAST_COVERED * YEAR:
        return length <= 2 * days
    return shared >= _LEAST_COVERED * length


class Seasons:
    """Finds the same calendar days in the other years of some uses, which are in order of time."""

    def __init__(self, uses: Sequence[DailyUse]) -> None:
        self._uses = uses
        self._begins = [use.span.first.toordinal() for use in uses]
        self._lengths = [use.span.days for use in uses]
        self._lasts = list(accumulate((use.span.last.toordinal() for use in uses), max))

    def other_years(self, days: Span) -> list[OtherYear]:
        """One rate for each other year that shows this season."""
        if not self._uses:
            return []
        first = days.first.toordinal()
        length = days.days
        years = []
        earliest = int((self._begins[0] - first - length) // YEAR)
        for shift in range(earliest, int((self._lasts[-1] - first) // YEAR) + 2):
            if shift and (year := self._rate_from(first + round(shift * YEAR), length)):
                years.append(year)
        return years

    def _rate_from(self, first: int, days: int) -> OtherYear | None:
        covered = 0
        amounts = []
        first_day = None
        for number in range(bisect_left(self._lasts, first), len(self._uses)):
            begins = self._begins[number]
            if begins >= first + days:
                break
            length = self._lengths[number]
            both = min(begins + length, first + days) - max(begins, first)
            if both > 0 and _shows_season(length, both, days):
                use = self._uses[number]
                covered += both
                amounts.append(use.rate * both)
                first_day = first_day or use.span.first
        if first_day is None or covered < _LEAST_COVERED * days:
            return None
        return OtherYear(sum(amounts) / covered, first_day)


def usual_by_season(
    uses: Sequence[DailyUse], witnesses: Sequence[DailyUse], start: date
) -> list[Usual | None]:
    """For each of `uses`, what the `witnesses` of other years show, if any do.

    The project changed every season from `start`. So the other years are taken both as they were read and
    scaled by that change, and whatever lies between is usual.
    """
    seasons = Seasons(witnesses)
    others = [seasons.other_years(use.span) for use in uses]
    ratios = []
    for use, years in zip(uses, others, strict=True):
        before = median([year.rate for year in years if year.first < start] or [0])
        if use.span.first >= start and use.rate > 0 and before > 0:
            ratios.append(use.rate / before)
    # A deeper fall that lasts is a level of its own, so here it is a meter that died part of the way.
    change = max(median(ratios or [1]), 1 / TIMES_OFF)

    def level(day: date) -> float:
        return change if day >= start else 1

    def usual(use: DailyUse, years: Sequence[OtherYear]) -> Usual:
        as_read = [year.rate for year in years]
        scaled = [year.rate * level(use.span.first) / level(year.first) for year in years]
        return Usual(
            min(median_low(as_read), median_low(scaled)), max(median_high(as_read), median_high(scaled))
        )

    return [usual(use, years) if years else None for use, years in zip(uses, others, strict=True)]


def yearly_amount(uses: Sequence[DailyUse], around: date) -> float:
    """About what the series takes in the year of a day."""
    total = days = 0.0
    for use in sorted(
        uses, key=lambda use: (use.span.first.year != around.year, abs(use.span.first - around))
    ):
        if days >= YEAR - 7:
            break
        total += use.rate * use.span.days
        days += use.span.days
    return total * YEAR / days
