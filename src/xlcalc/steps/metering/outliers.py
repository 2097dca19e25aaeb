"""Runs of readings that are far from what their series usually takes, as after a slipped digit or a lost day."""

import math
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import groupby
from statistics import median
from typing import NamedTuple

from xlcalc.model.groups import grouped
from xlcalc.model.periods import DAY, TWO_MONTHS, Span
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.out_of_line import FAR_BELOW_SEASONAL, beyond_quartiles
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.forms.deliveries import counted_spans
from xlcalc.steps.intake.forms.each_year import days_spoken_for
from xlcalc.steps.intake.readings import ELECTRICITY, EXPORTED, LEAKAGE, SOLAR, Item, Reading
from xlcalc.steps.intake.series import Series
from xlcalc.steps.metering.lasting import lasting_change
from xlcalc.steps.metering.seasons import TIMES_OFF, DailyUse, Seasons, Usual, usual_by_season, yearly_amount
from xlcalc.steps.metering.zeros import lost_as_zero, silent_at_one_end

_WEEK = 7
# Where use is low anyway, three times more or less is ordinary scatter, up to this share of a year's total.
_SCATTER = 0.02
# All readings of one ID.
_Items = Mapping[Item, list[Reading]]
SEASON, SERIES, ZERO = "the same season in its other years", "its other readings", "zero"


class OddUse(NamedTuple):
    """A day or a bill that is far from the `usual` daily rate."""

    use: DailyUse
    usual: float
    # What it was compared with: SEASON or SERIES. ZERO is a 0 that only the rule for such days finds.
    beside: str

    @property
    def is_high(self) -> bool:
        return self.use.rate > self.usual

    @property
    def excess(self) -> float:
        return (self.use.rate - self.usual) * self.use.span.days


class OddRun(NamedTuple):
    """Odd days or bills of one series that follow one another, and are all too high or all too low."""

    series: Series
    odd: Sequence[OddUse]
    # Whether its rates include the solar power that the building used.
    with_solar: bool

    @property
    def days(self) -> Span:
        return Span(self.odd[0].use.span.first, self.odd[-1].use.span.last)

    @property
    def ratio(self) -> float:
        """Its amount as a multiple of the usual one."""
        usual = sum(one.usual * one.use.span.days for one in self.odd)
        return 1 + sum(one.excess for one in self.odd) / usual if usual > 0 else math.inf


def find_odd_runs(context: Context, readings: Readings) -> Iterator[OddRun]:
    """The odd runs of every series."""
    counted = counted_spans(context)
    if not counted:
        return
    for series in readings.series():
        items = readings.of(series.owner, series.scenario)
        if series.item is LEAKAGE or len(series.readings) < 2 or (SOLAR not in items and _is_even(series)):
            continue
        unit = readings.listed.get(series.owner)
        starts = (context.project["start"], unit["start"] if unit else None)
        start = max(filter(None, starts), default=counted[0].first)
        # A plausible row that is set aside is still compared with, or setting it aside could hide a doubt.
        read = [
            reading
            for reading in series
            if reading.has_rate and reading.quantity is not None
            if not reading.set_aside or reading in readings.plausible
        ]
        for alike in grouped(read, _measure).values():
            yield from _SeriesTest(series, items, counted, start).runs(alike)


def _measure(reading: Reading) -> tuple[str, bool]:
    """The same for readings that can be compared. Bills of the whole may follow those of one register."""
    return reading.kind, bool(reading.channel.register)


def _is_even(series: Series) -> bool:
    """A quick look, for large portfolios: no 0, and no two daily rates far enough apart to be odd."""
    if len({reading.record.values["unit"] for reading in series}) > 1:
        return False
    if any(not row.quantity for reading in series if len(reading.rows) > 1 for row in reading.rows):
        return False
    rates = [(reading.quantity or 0) / reading.whole.days for reading in series]
    return 0 < max(rates) <= TIMES_OFF * min(rates)


def _finest_uses(reading: Reading) -> list[DailyUse]:
    """The reading as one use or, if it sums hours, as one for each day."""
    by_days = grouped(reading.rows, lambda row: row.span)
    if len(by_days) == 1:
        return [DailyUse(reading.amount / reading.span.days, reading.span, reading)]
    return [
        DailyUse(sum(row.amount for row in rows) / days.days, days, reading) for days, rows in by_days.items()
    ]


def _by_month(finest: Sequence[DailyUse]) -> dict[DailyUse, list[DailyUse]]:
    """Single days and weeks scatter widely, so they are judged by the month. Gives the parts of each use."""

    def month_or_itself(use: DailyUse) -> object:
        return (use.span.first.year, use.span.first.month) if use.span.days <= _WEEK else use

    uses = {}
    for parts in grouped(finest, month_or_itself).values():
        rate = sum(part.rate * part.span.days for part in parts) / sum(part.span.days for part in parts)
        uses[DailyUse(rate, Span(parts[0].span.first, parts[-1].span.last), parts[0].reading)] = parts
    return uses


def _against(use: DailyUse, usual: Usual) -> OddUse | None:
    if use.rate > TIMES_OFF * usual.high:
        return OddUse(use, usual.high, SEASON)
    return OddUse(use, usual.low, SEASON) if use.rate * TIMES_OFF < usual.low else None


def _is_between_levels(odd: OddUse, changed: date) -> bool:
    """Whether a low bill runs across the day of a lasting change, and fits its days before that."""
    days = odd.use.span
    if odd.is_high or not days.first < changed <= days.last:
        return False
    return odd.use.rate * days.days * TIMES_OFF >= odd.usual * (changed - days.first).days


def _was_0(odd: OddUse, changed: date, earlier: Seasons) -> bool:
    """Whether a 0 after a lasting change falls in a season that was near 0 in every year before it too."""
    if odd.use.rate or odd.use.span.first < changed:
        return False
    years = earlier.other_years(odd.use.span)
    return bool(years) and all(year.rate * TIMES_OFF < odd.usual for year in years)


def _is_seasonal(odd: OddUse, uses: Sequence[DailyUse], off_series: Mapping[DailyUse, OddUse]) -> bool:
    """Whether a reading that is far from its series is likely to be a summer or a winter, and no slip.

    It is if the series rises or fades towards it from both directions, or if it is a short, low bill for fuel
    among long ones.
    """
    alike = {use for use, other in off_series.items() if other.is_high == odd.is_high}
    others = [use for use in uses if use.rate > 0 and use not in alike]
    if not others:
        return False
    earlier = [use for use in others if use.span < odd.use.span]
    later = [use for use in others if use.span > odd.use.span]
    neighbours = [*earlier[-1:], *later[:1]]
    if odd.is_high:
        return all(use.rate * TIMES_OFF > odd.use.rate for use in neighbours)
    lengths = [use.span.days for use in others]
    if odd.use.reading.item.fuels and median(lengths) > max(TWO_MONTHS, 2 * odd.use.span.days):
        return odd.use.rate * FAR_BELOW_SEASONAL >= odd.usual or _has_faded(neighbours, others)
    return _has_faded(neighbours, others)


def _has_faded(neighbours: Sequence[DailyUse], others: Sequence[DailyUse]) -> bool:
    # Where most of the readings are of summer, their median is low itself.
    rates = [use.rate for use in others]
    faded = max(median(rates) / 2, max(rates) / 4)
    return all(use.rate < faded for use in neighbours)


class _SeriesTest(NamedTuple):
    series: Series
    items: _Items
    # The monitoring period, and then any baseline period.
    counted: Sequence[Span]
    # The day on which the project began at this building.
    start: date

    @property
    def _has_solar(self) -> bool:
        return SOLAR in self.items and ELECTRICITY in self.items

    def runs(self, readings: Sequence[Reading]) -> Iterator[OddRun]:
        """`readings` are those of the series that share a kind of unit."""
        item = self.series.item
        if item is EXPORTED and self._has_solar:
            return
        finest = [use for reading in readings for use in _finest_uses(reading)]
        if self.series.scenario is None:
            # While the works go on, any use is possible, and none of it counts.
            finest = [
                use for use in finest if use.span.first < self.start or use.span.overlap(self.counted[0])
            ]
        finest = [self._from_start(use) for use in finest]
        with_solar = item is ELECTRICITY and self._has_solar
        if with_solar:
            finest = self._with_solar(finest)
        changed = lasting_change(list(_by_month(finest)), self.start, self.items, self.counted) or date.max
        levels = grouped(finest, lambda use: use.span.first >= changed).values()
        odd = [one for level in levels for one in self._odd_uses(level)]
        if self.start < changed < date.max and not any(use.span.overlap(self.counted[-1]) for use in finest):
            # With no baseline, a summer can look like a change. So a reading must be odd in the whole series too.
            in_whole = {one.use for one in self._odd_uses(finest)}
            odd = [one for one in odd if one.use in in_whole]
        if changed < date.max:
            earlier = Seasons([use for use in finest if use.span.first < changed])
            odd = [
                one
                for one in odd
                if not _is_between_levels(one, changed) and not _was_0(one, changed, earlier)
            ]
        odd = [one for one in odd if not one.use.reading.set_aside]
        for run in self._in_runs(sorted(odd, key=lambda one: one.use.span)):
            yield OddRun(self.series, run, with_solar)

    def _from_start(self, use: DailyUse) -> DailyUse:
        days = days_spoken_for(use.reading, use.span, self.start)
        return use if days == use.span else use._replace(span=days)

    def _in_runs(self, odd: Sequence[OddUse]) -> Iterator[list[OddUse]]:
        for _, alike in groupby(odd, lambda one: (one.is_high, one.use.span.first >= self.start)):
            run: list[OddUse] = []
            for one in alike:
                if run and one.use.span.first > run[-1].use.span.last + DAY:
                    yield run
                    run = []
                run.append(one)
            yield run

    def _with_solar(self, uses: Sequence[DailyUse]) -> list[DailyUse]:
        made, sent = (
            Series(self.series.owner, item, None, self.items.get(item, [])) for item in (SOLAR, EXPORTED)
        )

        def per_day(series: Series, days: Span) -> float:
            return sum(reading.amount_on(days) for reading in series.during(days)) / days.days

        return [
            use._replace(rate=use.rate + per_day(made, use.span) - per_day(sent, use.span)) for use in uses
        ]

    def _stands_still(self, days: Span) -> bool:
        """Whether a plant burns nothing and gives nothing on these days, as in an overhaul."""
        burnt = [item for item in self.items if item.fuels]
        given = [
            item for item in self.items if item.metered and item not in (*burnt, ELECTRICITY, SOLAR, EXPORTED)
        ]
        readings = (reading for item in (*burnt, *given) for reading in self.items[item])
        return bool(burnt and given) and not any(one.has_rate and one.amount_on(days) for one in readings)

    def _odd_uses(self, finest: Sequence[DailyUse]) -> Iterator[OddUse]:
        """`finest` are the days or bills on one side of any lasting change."""
        item = self.series.item
        running = [use for use in finest if use.rate or not self._stands_still(use.span)]
        zeros = set(lost_as_zero(running) if item.metered and item is not EXPORTED else ())
        if item is ELECTRICITY and all(use.span.first >= self.start for use in running):
            zeros.update(silent_at_one_end(running))
        found: dict[DailyUse, OddUse] = {}
        # Solar output follows the sun. It is judged together with the electricity that it replaces.
        if not (item is SOLAR and self._has_solar):
            found = self._out_of_line(
                [use for use in running if use not in zeros or use.span.days > _WEEK], zeros
            )
        typical = median([use.rate for use in finest if use.rate > 0] or [0])
        for use in zeros:
            found.setdefault(use, OddUse(use, typical, ZERO))
        return iter(found.values())

    def _out_of_line(self, finest: Sequence[DailyUse], zeros: set[DailyUse]) -> dict[DailyUse, OddUse]:
        parts = _by_month(finest)
        uses = list(parts)
        off_series = {
            use: OddUse(use, use.rate / ratio, SERIES)
            for use, ratio in beyond_quartiles(uses, lambda use: use.rate)
        }
        witnesses = [use for use in uses if parts[use][0] not in zeros]
        odd = self._judged(uses, witnesses, off_series)
        # A reading that is far from both its season and its series must not make the other years look odd.
        if blatant := {use for use in odd if use in off_series}:
            rest = self._judged(uses, [use for use in witnesses if use not in blatant], off_series)
            odd = rest | {use: odd[use] for use in blatant}
        found = {}
        for use, one in odd.items():
            # Of an odd month, only the days that are odd themselves are in doubt.
            for part in parts[use]:
                if _against(part, Usual(one.usual, one.usual)) and (part.rate > one.usual) == one.is_high:
                    found[part] = one._replace(use=part)
        return found

    def _judged(
        self, uses: Sequence[DailyUse], witnesses: Sequence[DailyUse], off_series: Mapping[DailyUse, OddUse]
    ) -> dict[DailyUse, OddUse]:
        """The season decides where other years show it. Elsewhere the series' other readings do."""
        odd = {}
        for use, usual in zip(uses, usual_by_season(uses, witnesses, self.start), strict=True):
            one = off_series.get(use) if usual is None else _against(use, usual)
            if one is None:
                continue
            is_blatant = use in off_series and not _is_seasonal(off_series[use], uses, off_series)
            is_large = usual is not None and abs(one.excess) > _SCATTER * yearly_amount(uses, use.span.first)
            if is_blatant or is_large:
                odd[use] = one
        return odd
