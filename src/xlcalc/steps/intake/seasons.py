"""What a baseline shows of the seasons: its use on the same calendar days as any span."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from xlcalc.model.periods import DAY, Span, add_years
from xlcalc.steps.inputs.timeline import is_whole_years, whole_years
from xlcalc.steps.intake.series import Series

if TYPE_CHECKING:
    from xlcalc.steps.intake.readings import Reading

COMMON_YEAR = 2001


def same_days(days: Span, year: int) -> Span | None:
    """The days of one calendar year, in another. 29 February goes with the 28th, so alone it has none."""

    def moved(day: date) -> date:
        month, number = (3, 1) if (day.month, day.day) == (2, 29) else (day.month, day.day)
        return date(year + day.year - days.first.year, month, number)

    first = moved(days.first)
    last = moved(days.last + DAY) - DAY
    return Span(first, last) if first <= last else None


def recurrences(days: Span, baseline: Span) -> list[tuple[list[Span], int | None]]:
    """Where some days of one calendar year recur in a baseline period, and how often; None is once a year.

    A baseline of eighteen months holds some days twice, and the others once.
    """

    def within(stretches: Iterable[Span | None]) -> list[Span]:
        moved = (same_days(stretch, year) for stretch in stretches if stretch for year in baseline.years)
        return sorted(inside for span in moved if span and (inside := span.overlap(baseline)))

    if is_whole_years(baseline):
        return [(within([days]), None)]
    common = same_days(days, COMMON_YEAR)
    if common is None:
        return []
    years = whole_years(baseline)
    rest = Span(add_years(baseline.first, years), baseline.last).by_year()
    oftener = [span for part in rest if (span := same_days(part, COMMON_YEAR))]
    return [(within(map(common.overlap, oftener)), years + 1), (within(common.without(oftener)), years)]


class SeasonPart(NamedTuple):
    """Some days of a baseline's reading, and how often the baseline period holds those calendar days."""

    reading: Reading
    days: Span
    times: int


@dataclass(eq=False, frozen=True)
class BaselineUse:
    """One item's readings in a baseline period, on all of an ID's meters."""

    readings: Series
    days: Span
    _parts: dict[Span, tuple[SeasonPart, ...]] = field(default_factory=dict)

    @property
    def shows_season(self) -> bool:
        """Whether every reading is short enough to show the seasons, and all can be added up."""
        kinds = {reading.kind for reading in self.readings}
        is_whole = not self.days.without(self.readings.covered())
        return is_whole and len(kinds) == 1 and all(reading.shows_season for reading in self.readings)

    def parts_like(self, days: Span) -> tuple[SeasonPart, ...]:
        """What was read on the same calendar days as `days`."""
        if days not in self._parts:
            self._parts[days] = tuple(
                SeasonPart(reading, inside, times or whole_years(self.days))
                for part in days.by_year()
                for spans, times in recurrences(part, self.days)
                for span in spans
                for reading in self.readings.during(span)
                if (inside := reading.span.overlap(span))
            )
        return self._parts[days]

    def mean_on(self, days: Span) -> float:
        """The mean use on the same calendar days as `days`, in the unit of the equations."""
        return sum(part.reading.amount_on(part.days) / part.times for part in self.parts_like(days))


def baseline_use(readings: Sequence[Reading], days: Span | None) -> BaselineUse | None:
    """Those of one item's readings that lie in the baseline period `days`; None if there are none."""
    inside = [reading for reading in readings if days and reading.span.overlap(days) and not reading.refused]
    if days is None or not inside:
        return None
    return BaselineUse(Series(inside[0].owner, inside[0].item, None, inside), days)
