"""Day or month first, where no date of a column is past the 12th: the order that leaves a series unbroken."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from xlcalc.model.periods import Moment, Span
from xlcalc.reading.dating.dates import DAY_FIRST, MONTH_FIRST

# As in the calculation, where a longer step between two dates is a gap.
_LONGEST_STEP = 1.5


class Dated(NamedTuple):
    """A row's dates under one order, and the number of days that it states."""

    first: Span | Moment | None
    last: Span | Moment | None
    days: float | None


def unbroken_order(rows: Mapping[str, Sequence[Dated]]) -> str | None:
    """Takes a series as read in each order, and returns the order that has far fewer breaks, or None.

    Years that were left out on purpose are breaks under both.
    """
    breaks = {order: _breaks(rows[order]) for order in (DAY_FIRST, MONTH_FIRST)}
    best, other = sorted(breaks, key=breaks.__getitem__)
    is_clear = 2 * breaks[best] < breaks[other] and 4 * breaks[best] <= len(rows[best])
    return best if is_clear else None


def _breaks(rows: Sequence[Dated]) -> int:
    stated: set[tuple[float, float]] = set()
    marks: set[int] = set()
    for first, last, days in rows:
        start = first.first.toordinal() if first else 0
        end = last.last.toordinal() if last else 0
        if start and end:
            stated.add((start, end))
        elif days and (start or end):
            stated.add((start, start + days - 1) if start else (end - days + 1, end))
        elif start or end:
            marks.add(start or end)
    count = sum(end < start for start, end in stated)
    count += sum(not 0 <= later[0] - earlier[1] <= 1 for earlier, later in pairwise(sorted(stated)))
    steps = [later - earlier for earlier, later in pairwise(sorted(marks))]
    longest = _LONGEST_STEP * median(steps) if steps else 0
    return count + sum(step > longest for step in steps)
