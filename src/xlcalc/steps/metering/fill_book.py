"""All fills of one calculation: of gaps, of rows that are set aside, and of the savings that either cancels."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from xlcalc.model.periods import DAY, TWO_MONTHS, Span, merged
from xlcalc.steps.intake.readings import EXPORTED, LEAKAGE, Item, Reading
from xlcalc.steps.intake.series import Series
from xlcalc.steps.metering.coverage import Gap
from xlcalc.steps.metering.fills import Fill, FillRules, FillWay
from xlcalc.steps.metering.timeframes import Portion, Side, Timeframe

_Owner = tuple[str, str | None]


class FilledDays(NamedTuple):
    """How one portion is filled. It never counts for better than the row that it `shows`, if it has one."""

    fill: Fill
    shows: Reading | None = None


@dataclass(frozen=True)
class FillBook:
    """Gaps are entered once their methodology has said which days need readings. The rest follows from the rows."""

    rules: FillRules
    # A stand-in is a reading without a row, which holds the place of the days that are filled.
    _stand_ins: dict[_Owner, list[Reading]] = field(default_factory=dict)
    _filled: dict[Reading, FilledDays] = field(default_factory=dict)
    _cancelling: dict[str, list[Reading]] = field(default_factory=dict)
    _set_aside: dict[object, Fill] = field(default_factory=dict)
    _runs: dict[Series, list[Span]] = field(default_factory=dict)

    def series_lacking(self, gap: Gap) -> list[Series]:
        """The series that has the gap. If an item has no readings since its baseline, all its meters have it."""
        if gap.neighbour is None:
            return []
        readings = self.rules.readings
        own = readings.series_with(gap.neighbour)
        every = readings.series_of(gap.owner, gap.item, own.scenario)
        if gap.channel or any(series.readings[-1].span.last >= gap.span.first for series in every):
            return [own]
        recent = gap.neighbour.span.last - TWO_MONTHS * DAY
        return [series for series in every if series.readings[-1].span.last >= recent]

    def enter(self, fill: Fill, beside: Reading) -> None:
        """Adds the fill of a gap. `beside` is the reading next to it, whose row its findings point to."""
        own = self._stand_ins.setdefault((fill.series.owner, fill.series.scenario), [])
        # A row that does not count, such as a day with hours missing, still shows what was used at the least.
        rows = [reading for reading in fill.series.during(fill.days) if reading.kind == fill.kind]
        for row in rows:
            own.append(self._stand_in(fill, row, row.span.overlap(fill.days) or row.span, row))
        own += [self._stand_in(fill, beside, days) for days in fill.days.without(row.span for row in rows)]

    def _stand_in(self, fill: Fill, beside: Reading, days: Span, shows: Reading | None = None) -> Reading:
        stand_in = beside.standing_in(days, fill.rate * days.days)
        self._filled[stand_in] = FilledDays(fill, shows)
        return stand_in

    def stand_ins(self, timeframe: Timeframe) -> Sequence[Reading]:
        """The filled days of a timeframe's ID, beside the readings that it has."""
        if timeframe.side is Side.COMPARISON:
            return ()
        own = self._stand_ins.get((timeframe.owner, timeframe.scenario), [])
        if timeframe.side is not Side.PROJECT or timeframe.scenario:
            return own
        if not own and not self.rules.readings.doubted:
            return ()
        if timeframe.owner not in self._cancelling:
            self._cancelling[timeframe.owner] = list(self._cancel_savings(timeframe.owner))
        return [*own, *self._cancelling[timeframe.owner]]

    def of(self, portion: Portion, is_high: bool) -> FilledDays | None:
        """How a portion is filled, if it is. `is_high` says which way is conservative for it."""
        reading = portion.reading
        if portion.is_gap:
            return self._filled[reading]
        if not reading.set_aside or portion.timeframe.side is Side.COMPARISON:
            return None
        series = self.rules.readings.series_with(reading)
        run = next(days for days in self._days_set_aside(series) if days.overlap(portion.span))
        key = series, run, is_high, reading.kind
        if key not in self._set_aside:
            self._set_aside[key] = self.rules.held_to_stocks(self.rules.fill(*key))
        return FilledDays(self._set_aside[key], reading)

    def _days_set_aside(self, series: Series) -> list[Span]:
        """Rows in a row are filled as one, but for those that lie on either side of the period's first day."""
        if series not in self._runs:
            runs = merged(reading.span for reading in series if reading.set_aside)
            self._runs[series] = [
                days for run in runs for days in run.cut_at([self.rules.context.period.first])
            ]
        return self._runs[series]

    def _cancel_savings(self, owner: str) -> Iterable[Reading]:
        """A new or risen series may have taken over from the others, so they save nothing on its filled days."""
        rules = self.rules
        readings = self.rules.readings
        items: list[Item] = [item for item in readings.of(owner) if item not in (EXPORTED, LEAKAGE)]
        every = [series for item in items for series in readings.series_of(owner, item)]
        fills = dict.fromkeys(self._filled[each].fill for each in self._stand_ins.get((owner, None), ()))
        gaps = {series: [fill for fill in fills if fill.series is series] for series in every}
        risen: dict[Series, list[Span]] = {}
        for series in filter(rules.has_baseline, every):
            kind = series.readings[-1].kind
            lost = [fill.days for fill in gaps[series] if fill.way is not FillWay.NO_CREDIT]
            in_period = filter(
                None, map(rules.context.period.overlap, [*lost, *self._days_set_aside(series)])
            )
            risen[series] = [days for days in in_period if rules.is_new_or_risen(series, days, kind)]
        for series in every:
            # Its own filled days are at its baseline or above already.
            own = [*(fill.days for fill in gaps[series]), *self._days_set_aside(series)]
            others = merged(chain(*(spans for other, spans in risen.items() if other is not series)))
            to_cancel = [rest for span in others for rest in span.without(own)]
            for days in to_cancel:
                if fill := rules.cancelling(series, days):
                    beside = next(reading for reading in series.during(days) if reading.kind == fill.kind)
                    yield self._stand_in(fill, beside, days)
