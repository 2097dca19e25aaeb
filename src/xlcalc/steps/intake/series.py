"""The one definition of a series: an ID's item on one meter and register, as amounts over spans of days."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from operator import attrgetter
from typing import TYPE_CHECKING

from xlcalc.model.groups import grouped
from xlcalc.model.periods import Span, merged

if TYPE_CHECKING:
    from datetime import date

    from xlcalc.steps.intake.readings import Item, Reading


@dataclass(eq=False, frozen=True)
class Series:
    """The readings of one meter and register, and of the meter that took over from it, in order of time."""

    owner: str
    item: Item
    # None if it was measured.
    scenario: str | None
    readings: Sequence[Reading]

    def __iter__(self) -> Iterator[Reading]:
        return iter(self.readings)

    @cached_property
    def _reached(self) -> list[date]:
        """For each reading, the last day that it or an earlier one covers."""
        return list(accumulate((reading.span.last for reading in self.readings), max))

    def during(self, days: Span) -> list[Reading]:
        """The readings that hold any of these days."""
        found = []
        for number in range(bisect_left(self._reached, days.first), len(self.readings)):
            reading = self.readings[number]
            if reading.span.first > days.last:
                break
            if reading.span.last >= days.first:
                found.append(reading)
        return found

    def covered(self) -> list[Span]:
        """The days that have a reading which counts."""
        return merged(reading.span for reading in self.readings if not reading.refused)


def in_order(readings: Iterable[Reading]) -> list[Reading]:
    """The readings in order of time."""
    return sorted(readings, key=attrgetter("span"))


def by_channel(readings: Iterable[Reading]) -> list[list[Reading]]:
    """The readings of each source, meter and register."""
    return list(grouped(readings, attrgetter("channel")).values())


def any_overlap(readings: Sequence[Reading]) -> bool:
    """Whether any two of these readings, which are in order of time, share a day."""
    return any(earlier.span.last >= later.span.first for earlier, later in pairwise(readings))


def in_succession(readings: Iterable[Reading]) -> list[list[Reading]]:
    """The readings of each meter and register, followed by those of the meter that took over from it."""
    joined: list[list[Reading]] = []
    for own in by_channel(in_order(readings)):
        start = own[0].span.first
        register = own[0].channel.register
        ended = [series for series in joined if series[-1].span.last <= start != series[0].span.first]
        if ended:
            max(ended, key=lambda s: (s[-1].channel.register == register, s[-1].span.last)).extend(own)
        else:
            joined.append(own)
    return joined


def split_into_series(readings: Sequence[Reading], scenario: str | None) -> list[Series]:
    """One item's readings as series. Readings that never share a day are one, whatever meters they name."""
    parts: Sequence[Sequence[Reading]] = in_succession(readings) if any_overlap(readings) else [readings]
    return [Series(part[0].owner, part[0].item, scenario, part) for part in parts if part]
