"""One schedule for whatever is given by year. It says which row is in force on any days."""

import operator
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import Generic, TypeVar

from xlcalc.model.expressions.expr import Expr, Literal
from xlcalc.model.findings import Findings
from xlcalc.model.periods import EACH_YEAR, FinancialYear, Span, Year, days_of
from xlcalc.model.records import Record
from xlcalc.model.years import Calendar
from xlcalc.schema.findings.project import YEARS_OVERLAP

Entry = TypeVar("Entry")
Key = TypeVar("Key", bound=Hashable)


def is_dated(year: Year | None) -> bool:
    """Whether a Year cell names one year. A blank and `each year` do not."""
    return year is not None and year is not EACH_YEAR


@dataclass(frozen=True, slots=True)
class Stretch(Generic[Entry]):
    """Some days, and the entry that is in force on them. `year` is that entry's Year cell."""

    days: Span
    year: Year | None
    entry: Entry


@dataclass(frozen=True)
class Weighted(Generic[Key]):
    """What is in force over some days: each thing, and its number of days. A thing that is alone has 1."""

    parts: tuple[tuple[Key, int], ...]

    @staticmethod
    def of(parts: Iterable[tuple[Key, int]]) -> "Weighted[Key]":
        days: dict[Key, int] = {}
        for key, count in parts:
            days[key] = days.get(key, 0) + count
        if len(days) == 1:
            days = dict.fromkeys(days, 1)
        return Weighted(tuple(days.items()))

    @property
    def keys(self) -> list[Key]:
        return [key for key, _ in self.parts]

    @property
    def longest(self) -> Key:
        """The one with most days, which a message points to."""
        return max(self.parts, key=lambda part: part[1])[0]

    def mean(self, value: Callable[[Key], Expr]) -> Expr:
        """The mean of a rate, weighted by days. A test or a cap never takes this: it takes each year by itself."""
        if len(self.parts) == 1:
            return value(self.longest)
        terms = (value(key) * Literal(days, "day") for key, days in self.parts)
        return reduce(operator.add, terms) / Literal(sum(days for _, days in self.parts), "day")


class Schedule(Generic[Entry]):
    """One subject's entries by their Year cell, such as a fuel's rows or a building's occupants.

    A day takes the entry of its own year, calendar or financial. Without one, a day of the monitoring `period`
    takes the entry for `each year`. Any day that is left takes the entry with a blank Year.
    """

    def __init__(self, entries: Mapping[Year | None, Entry], period: Span | None) -> None:
        self.entries = entries
        self._period = period
        dated = [year for year in entries if year is not None and is_dated(year)]
        self._dated = [(days_of(year), year) for year in sorted(dated, key=days_of)]

    def dated(self) -> list[Stretch[Entry]]:
        """The entries that name their year, each with all of its days, in order."""
        return [Stretch(days, year, self.entries[year]) for days, year in self._dated]

    def undated(self) -> Entry | None:
        """The entry that names no year, for a figure that is asked for without any days."""
        return self.entries.get(None) or self.entries.get(EACH_YEAR)

    def _fallback(self, days: Span) -> Stretch[Entry] | None:
        if EACH_YEAR in self.entries and self._period and self._period.overlap(days):
            return Stretch(days, EACH_YEAR, self.entries[EACH_YEAR])
        if None in self.entries:
            return Stretch(days, None, self.entries[None])
        return None

    def years_in(self, span: Span) -> list[Stretch[Entry]]:
        """Each entry that is in force during `span`, with its days there. Empty if some day has no entry."""
        stretches = [
            Stretch(inside, year, self.entries[year])
            for days, year in self._dated
            if (inside := span.overlap(days))
        ]
        for days in span.without(stretch.days for stretch in stretches):
            undated = self._fallback(days)
            if undated is None:
                return []
            stretches.append(undated)
        return sorted(stretches, key=lambda stretch: stretch.days)

    def on(self, piece: Span) -> Entry | None:
        """The entry for days that lie in one calendar year and one financial year, if they have one."""
        for days, year in self._dated:
            if days.first <= piece.first <= days.last:
                assert piece.last <= days.last, f"{piece} runs past {year}: ask for years_in"
                return self.entries[year]
        undated = self._fallback(piece)
        return undated.entry if undated else None

    def over(self, span: Span) -> Weighted[Year | None] | None:
        """The Year cells that are in force during `span`, weighted by their days. None if some day has no entry."""
        stretches = self.years_in(span)
        return Weighted.of((each.year, each.days.days) for each in stretches) if stretches else None


def each_year_spans(calendar: Calendar, period: Span, dated: Iterable[Span]) -> list[tuple[Span, Span]]:
    """Where an amount for `each year` applies: in the years of the period that have no `dated` amounts.

    Returns each such year, and its days in the period.
    """
    inside = filter(None, map(period.overlap, dated))
    own: list[Year | None] = [year for days in inside for year in calendar.years(days)]
    stretches = Schedule(dict.fromkeys([*own, EACH_YEAR]), period).years_in(period)
    typical = (stretch.days for stretch in stretches if stretch.year is EACH_YEAR)
    return [(calendar.year_of(days.first), days) for span in typical for days in calendar.by_year(span)]


def refuse_overlapping(rows: Mapping[Year | None, Record], findings: Findings) -> None:
    """Reports an error where one subject has a calendar year and a financial year that share a day."""
    if not any(isinstance(year, FinancialYear) for year in rows):
        return
    for earlier, later in pairwise(Schedule(rows, None).dated()):
        if earlier.days.overlap(later.days):
            message = (
                f"{later.year} shares days with {earlier.year} in row {earlier.entry.row}. "
                "Write both as calendar years or both as financial years."
            )
            findings.report(YEARS_OVERLAP, later.entry.place("year"), message)
