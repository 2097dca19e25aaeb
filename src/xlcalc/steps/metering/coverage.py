"""Whether each metered item covers every day exactly once."""

from collections.abc import Callable, Iterable
from datetime import date
from itertools import chain, pairwise
from typing import NamedTuple

from xlcalc.model.findings import Place
from xlcalc.model.groups import grouped
from xlcalc.model.periods import DAY, Span, merged
from xlcalc.schema.findings.metering import READING_GAP
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.readings import LEAKAGE, SIMULATED_BASELINE, Item, Reading
from xlcalc.steps.intake.series import any_overlap, in_order


class Gap(NamedTuple):
    owner: str
    item: Item
    span: Span
    # The reading beside the gap, which gives its source and its place on the sheet.
    neighbour: Reading | None
    # The source or meter that has the gap, where several run side by side.
    channel: str = ""

    def __str__(self) -> str:
        days = f"{self.span.days:,} day{'s' if self.span.days > 1 else ''}"
        return f"{self.owner} has no {self.item.name} reading{self.channel} for {self.span} ({days})"

    @property
    def cause(self) -> str:
        """Why a row that is there does not count for these days, as a sentence with a leading space."""
        cause = self.neighbour.why_not_on(self.span) if self.neighbour else ""
        return f" {cause}" if cause else ""

    def place(self, otherwise: Place) -> Place:
        return self.neighbour.place if self.neighbour else otherwise


def _side_by_side(some: list[Reading], others: list[Reading]) -> bool:
    spans = sorted([*merged(r.span for r in some), *merged(r.span for r in others)])
    return any(earlier.last >= later.first for earlier, later in pairwise(spans))


def _split(readings: list[Reading], name: Callable[[Reading], str]) -> list[list[Reading]]:
    """Readings that run side by side, parted by name. One that takes over from another continues it."""
    if not any_overlap(readings):
        return [readings]
    parts: list[list[Reading]] = []
    for named in grouped(readings, name).values():
        if free := [part for part in parts if not _side_by_side(part, named)]:
            part = max(free, key=lambda part: part[-1].span.last)
            part[:] = in_order([*part, *named])
        else:
            parts.append(named)
    return parts


def _supplies(readings: list[Reading], window: Span) -> list[list[Reading]]:
    """The series that must each cover the window: one, or one for each parallel source and meter."""
    first, last = window
    inside = [r for r in readings if r.span.first <= last and r.span.last >= first and r.covers_days]
    if not any_overlap(inside):
        return [inside] if inside else []
    by_source = _split(inside, lambda reading: reading.source)
    return [part for supply in by_source for part in _split(supply, lambda reading: reading.meter)]


def _registers(supply: list[Reading], earlier: Iterable[Reading]) -> list[tuple[Reading, list[Reading]]]:
    """A reading of each register, and those that cover it: its own, and those of the tariffs before and after."""
    named = grouped([*supply, *earlier], lambda reading: reading.channel.register)
    if len(named) == 1:
        return [(supply[0], supply)]
    registers = []
    for own in named.values():
        covering = (other for other in named.values() if other is own or not _side_by_side(own, other))
        registers.append((own[0], in_order(chain(*covering))))
    return registers


def _meter(reading: Reading) -> tuple[str, str]:
    return reading.channel[:2]


def _channel_name(reading: Reading) -> str:
    words = {"source": "from", "meter": "on meter", "register": "in register"}
    name = "".join(f" {word} {reading.record[key]}" for key, word in words.items() if reading.record[key])
    if reading.channel.register and not reading.record["register"]:
        name += f" in {reading.record['unit']}"
    return name


def _nearest(readings: list[Reading], span: Span) -> Reading | None:
    after = next((reading for reading in readings if reading.span.last >= span.first), None)
    before = next((reading for reading in reversed(readings) if reading.span.last < span.first), None)
    return after if after and (not before or after.span.first <= span.last + DAY) else before


def _is_unbroken(readings: list[Reading], window: Span) -> bool:
    """A quick look, for large portfolios: whether all are of one meter and register, and leave no day out."""
    needed = window.first
    for reading in readings:
        if reading.channel != readings[0].channel:
            return False
        first, last = reading.span
        if first <= needed <= last < date.max and reading.covers_days and not reading.refused:
            needed = last + DAY
    return needed > window.last >= window.first


def find_gaps(
    owner: str, item: Item, readings: list[Reading], window: Span, before: Span | None = None
) -> list[Gap]:
    """The days of `window` that lack a reading. Supplies that ran side by side `before` must go on."""
    if _is_unbroken(readings, window):
        return []
    parts = _supplies(readings, window)
    earlier = _supplies(readings, before) if before else []
    if len(earlier) > len(parts) > 0:
        named = grouped(chain(*parts), _meter)
        if named.keys() <= set(map(_meter, chain(*earlier))):
            parts = list(named.values())
    if not parts:
        return [Gap(owner, item, window, _nearest(readings, window))]
    gaps = []
    is_sole = len(earlier) == 1 == len(parts)
    for part in parts:
        continued = (old for old in earlier if is_sole or _meter(old[-1]) == _meter(part[0]))
        registers = _registers(part, chain(*continued))
        for sample, own in registers:
            for hole in window.without(reading.span for reading in own if not reading.refused):
                beside = _nearest(own, hole)
                name = ""
                if len(registers) > 1:
                    name = _channel_name(sample)
                elif len(parts) > 1 and beside:
                    name = _channel_name(beside)
                gaps.append(Gap(owner, item, hole, beside, name))
    if len(earlier) > len(parts):
        going_on = set(map(_meter, chain(*parts)))
        stopped = [part[-1] for part in earlier if _meter(part[-1]) not in going_on]
        for last in stopped[: len(earlier) - len(parts)]:
            gaps.append(Gap(owner, item, window, last, _channel_name(last)))
    return gaps


def items_in(readings: Readings, owner: str, window: Span, scenario: str | None = None) -> list[Item]:
    """The items that have any reading in the window, other than leakage."""
    return [
        item
        for item, series in readings.of(owner, scenario).items()
        if item is not LEAKAGE
        and any(r.span.first <= window.last and r.span.last >= window.first for r in series)
    ]


def gaps_in(
    readings: Readings,
    owner: str,
    window: Span,
    required: Iterable[Item] = (),
    *,
    scenario: str | None = None,
    before: Span | None = None,
) -> list[Gap]:
    """The gaps of every metered item that has readings in the window, or is `required` to."""
    series = readings.of(owner, scenario)
    metered = (item for item in items_in(readings, owner, window, scenario) if item.metered)
    items = dict.fromkeys([*required, *metered])
    return [gap for item in items for gap in find_gaps(owner, item, series.get(item, []), window, before)]


def if_closed(context: Context, readings: Readings, gap: Gap) -> str:
    """Advice for a unit whose readings all stop before the period does, with a leading space."""
    register = readings.register
    if register is None or "end" not in register.headers or gap.span.last < context.period.last:
        return ""
    if (unit := readings.listed.get(gap.owner)) and unit["end"] and unit["end"] < gap.span.first:
        return ""
    own = (r for series in readings.of(gap.owner).values() for r in series if not r.is_implied)
    if any(reading.item.metered and reading.span.last >= gap.span.last for reading in own):
        return ""
    return f" If it closed, enter its last day under Crediting end on {register.name}."


def refuse_gaps(context: Context, readings: Readings, gaps: list[Gap], otherwise: Place, advice: str) -> None:
    """Reports each gap as an error, ending with `advice`. `otherwise` is its cell if no reading is near."""
    for gap in gaps:
        if readings.may_be_unplaced(gap.owner, gap.item, gap.span):
            continue
        closed = if_closed(context, readings, gap)
        simulated = readings.of(gap.owner, SIMULATED_BASELINE).get(gap.item, ())
        marked = next((reading for reading in simulated if reading.span.overlap(gap.span)), None)
        if marked and gap.span.last < context.period.first:
            message = f"{gap}. If this row was measured, clear its Scenario, which is for simulations only."
            context.findings.report(READING_GAP, marked.record.place("scenario"), message)
        else:
            other_way = f".{closed}" if closed else ", or a row of 0 if none was used."
            message = f"{gap}.{gap.cause} Add the missing reading{other_way} {advice}"
            context.findings.report(READING_GAP, gap.place(otherwise), message)
