"""A lasting change that the project made to a series, which is no slip in any of its readings."""

from collections.abc import Mapping, Sequence
from datetime import date

from xlcalc.model.periods import DAY, Span
from xlcalc.steps.intake.readings import EXPORTED, Item, Reading, in_gigajoules
from xlcalc.steps.intake.seasons import baseline_use
from xlcalc.steps.metering.seasons import DailyUse

# Every reading after a change lies at least this many times below, or above, the mean before it.
_TIMES = 2
# A heat pump gives at most five units of heat for one of electricity.
_LEAST_RISE = 1 / 5


def lasting_change(
    uses: Sequence[DailyUse], start: date, items: Mapping[Item, list[Reading]], counted: Sequence[Span]
) -> date | None:
    """The day from which a series stays at a new level, if the project explains it.

    It does if the level changes with the `start` of the building, or if its other `items` take up the energy.
    `counted` are the monitoring period and the baseline period.
    """
    before = [use for use in uses if use.span.first < start]
    after = [use for use in uses if use.span.first >= start and use.span.overlap(counted[0])]
    if not before or not after:
        return None
    mean = sum(use.rate * use.span.days for use in before) / sum(use.span.days for use in before)
    low = 0
    while low < len(after) and after[-1 - low].rate * _TIMES < mean:
        low += 1
    is_higher = all(use.rate > _TIMES * mean for use in after)
    if len(after) > 1 and (is_higher or low == len(after)):
        return start
    if not low or len(counted) < 2:
        return None
    # Some of the last low readings may only be summer, so each is tried as the first of the new level.
    item = after[0].reading.item
    last = min(after[-1].span.last, counted[0].last)
    for use in after[-low:]:
        if _is_taken_up(item, items, after[0].span.first, Span(use.span.first, last), counted[1]):
            return use.span.first
    return None


def _is_taken_up(
    item: Item, items: Mapping[Item, list[Reading]], first: date, days: Span, baseline: Span
) -> bool:
    """Whether the other items rise on `days` by a fifth of the energy that `item` loses."""
    rises = {each: _rise(readings, first, days, baseline) for each, readings in items.items() if each.metered}
    fall = -rises.pop(item, 0)
    rise = sum(-energy if each is EXPORTED else energy for each, energy in rises.items())
    # A summer is low in every year, so the item must also be far below its own usual season.
    left = sum(in_gigajoules(reading, days) or 0 for reading in items[item] if reading.span.overlap(days))
    return left * _TIMES < left + fall and rise >= _LEAST_RISE * fall


def _rise(readings: Sequence[Reading], first: date, days: Span, baseline: Span) -> float:
    """The GJ by which `days` exceed the baseline's same days, beyond what the days since `first` already did."""
    earlier = baseline_use(readings, baseline)

    def used(span: Span) -> float:
        return sum(in_gigajoules(reading, span) or 0 for reading in readings if reading.span.overlap(span))

    def usual(span: Span) -> float:
        parts = earlier.parts_like(span) if earlier else ()
        return sum((in_gigajoules(part.reading, part.days) or 0) / part.times for part in parts)

    if first >= days.first:
        return used(days) - usual(days)
    lead = Span(first, days.first - DAY)
    if usual(lead) > 0:
        return used(days) - usual(days) * used(lead) / usual(lead)
    return used(days) - usual(days) - used(lead) * days.days / lead.days
