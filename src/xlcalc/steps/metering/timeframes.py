"""What readings count towards, and the portions into which they are cut to fit."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from xlcalc.model.calculation import Calculation
from xlcalc.model.expressions.expr import Expr
from xlcalc.model.periods import Span, merged
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.readings import EXPORTED, Channel, Item, Reading
from xlcalc.steps.metering.coverage import Gap


class Side(Enum):
    """The side of the comparison that a reading counts on."""

    BASELINE = "baseline"
    BENCHMARK = "benchmark"
    PROJECT = "project"
    # Read only to be compared with something, so never adjusted.
    COMPARISON = "comparison"


@dataclass(eq=False, frozen=True, slots=True)
class Timeframe:
    """One owner's readings over some days, such as its baseline window or one year of the period."""

    owner: str
    label: str | int
    spans: Sequence[Span]
    side: Side
    scenario: str | None = None
    # The gaps for which its year earns no credits.
    gaps: Sequence[Gap] = ()
    # For the balance that picks an IPCC limit: the years over which timeframes like this one run, and
    # the number of units that it stands for. A timeframe with no `years` stays out of the balance.
    years: Expr | None = None
    weight: Expr | None = None
    # Limits the timeframe to some items.
    wants: Callable[[Item], bool] | None = None
    # Limits it to the readings of some sources, by their folded names.
    sources: frozenset[str] | None = None
    # Leaves out the readings of some meters and registers.
    but: frozenset[Channel] = frozenset()


class Portion(NamedTuple):
    """The days of one reading, or of one gap, that fall in one timeframe and one calendar year."""

    timeframe: Timeframe
    span: Span
    # For days that are filled, a stand-in that has the row of a reading beside them.
    reading: Reading
    is_gap: bool = False

    @property
    def is_cut(self) -> bool:
        """Whether it takes a share of its reading."""
        return not self.is_gap and self.reading.is_shared(self.span)


def is_filled_high(side: Side, item: Item, is_output: bool) -> bool:
    """Whether a higher amount is the conservative one. `is_output` marks what earns more when it is higher."""
    # Exports are taken off what they belong to, so they go the other way.
    return (side is Side.PROJECT) != (is_output != (item is EXPORTED))


def cut(
    readings: Readings, timeframe: Timeframe, wanted: Callable[[Item], bool], stand_ins: Sequence[Reading]
) -> Iterator[Portion]:
    """The portions of a timeframe, for the `wanted` items. `stand_ins` hold the days that are filled."""
    for item, every in readings.of(timeframe.owner, timeframe.scenario).items():
        if not wanted(item) or (timeframe.wants and not timeframe.wants(item)):
            continue
        series = [r for r in every if r.source in timeframe.sources] if timeframe.sources else every
        series = [r for r in series if r.channel not in timeframe.but] if timeframe.but else series
        for days in timeframe.spans:
            first, last = days
            for reading in series:
                span = reading.span
                if span.first > last:
                    break
                if span.last >= first and not reading.refused and (inside := span.overlap(days)):
                    for part in inside.by_year():
                        yield Portion(timeframe, part, reading)
            for stand_in in stand_ins:
                if stand_in.item is item and (inside := stand_in.span.overlap(days)):
                    yield from (Portion(timeframe, part, stand_in, True) for part in inside.by_year())


def days_claimed(calculation: Calculation) -> dict[tuple[str, str], list[Span]]:
    """The days in the period that each ("unit", ID) and ("meter", name) has readings for."""
    claimed: dict[tuple[str, str], list[Span]] = {}
    rows = (row for table in calculation.tables for row in table.rows)
    for row in rows:
        if isinstance(row, Portion) and row.timeframe.side is Side.PROJECT and row.reading.item.metered:
            claimed.setdefault(("unit", row.timeframe.owner), []).append(row.span)
            if meter := row.reading.record["meter"]:
                claimed.setdefault(("meter", meter), []).append(row.span)
    return {key: merged(spans) for key, spans in claimed.items()}
