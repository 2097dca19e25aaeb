"""The daily rate at which some days of a series are filled: the one that claims least."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from xlcalc.model import units
from xlcalc.model.expressions.cases import Nothing
from xlcalc.model.expressions.expr import Default, Expr
from xlcalc.model.periods import DAY, TWO_MONTHS, Span, add_months, days_of, merged
from xlcalc.model.records import Record
from xlcalc.model.texts import rule
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import GENERATOR_LOG
from xlcalc.steps.inputs.fuels.rough_energy import rough_energy
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.forms.deliveries import stock_rows
from xlcalc.steps.intake.readings import EXPORTED, SOLAR, Item, Reading
from xlcalc.steps.intake.seasons import same_days
from xlcalc.steps.intake.series import Series
from xlcalc.steps.intake.shares import DaysOfReading

MARGIN = Default("k_fill", "Margin on the rate that fills a gap", 0.1, "", rule("gaps"))
_WEEK = 7


class FillWay(Enum):
    """How a fill gets its rate."""

    # From the baseline and the readings on either side.
    COMPARED = auto()
    # The series' highest rate, with the margin.
    HIGHEST = auto()
    ZERO = auto()
    # The series' highest rate, in a year that earns no credits.
    NO_CREDIT = auto()
    # What brings days that were read up to their baseline.
    CANCELLING = auto()


def energy_ratio(reading: Reading, kind: str) -> Expr:
    """What turns a reading of fuel into another kind of unit, such as m3 into t. It has no value if nothing can."""
    if not reading.item.fuels:
        return Nothing()
    fuel = reading.item.fuels[0]
    return rough_energy(fuel, reading.kind) / rough_energy(fuel, kind)


@dataclass(eq=False, frozen=True)
class DailyRate:
    """The mean use per day of some readings, in the `kind` of unit of the days that it fills."""

    words: str
    parts: Sequence[DaysOfReading]
    kind: str

    @cached_property
    def days(self) -> int:
        return sum(span.days for span in merged(part.days for part in self.parts))

    @cached_property
    def value(self) -> float:
        total = 0.0
        for reading, days in self.parts:
            ratio = 1 if reading.kind == self.kind else energy_ratio(reading, self.kind).value
            total += reading.amount_on(days) * ratio
        return total / self.days


class StockShortfall(NamedTuple):
    """A row of Fuel stock with the year's invoiced purchases, the readings of that year, and the days that they lack."""

    record: Record
    read: DailyRate
    days_lacking: int

    @property
    def rate(self) -> float:
        """What the purchases and stocks leave for each day without a reading."""
        used = self.record["opening"] + self.record["purchased"] - self.record["closing"]
        used *= units.factor(self.record["unit"], self.read.kind) or 1
        return float(used - self.read.value * self.read.days) / self.days_lacking


@dataclass(eq=False, frozen=True)
class Fill:
    """Some days of a series, and the rates from which their own is chosen."""

    series: Series
    days: Span
    kind: str
    is_high: bool
    way: FillWay
    baseline: DailyRate | None = None
    # The bill or week on either side.
    beside: Sequence[DailyRate] = ()
    # Every reading of the series, where the highest of them fills the days.
    every: Sequence[DailyRate] = ()
    # What was read on these days, where the fill only tops that up to the baseline.
    used: DailyRate | None = None
    shortfall: StockShortfall | None = None

    @property
    def has_rate(self) -> bool:
        """Whether anything shows what a day may have used. A low fill needs nothing, since it can be 0."""
        return not self.is_high or bool(self.baseline or self.beside or self.every)

    @cached_property
    def rate(self) -> float:
        """Per day, in the unit of the equations. `fill_tables` writes the same steps as formulas."""
        if self.baseline and self.used:
            return max(0, self.baseline.value - self.used.value)
        rates = [self.baseline.value] if self.baseline else []
        rates += [self._moved(rate.value) for rate in self.beside]
        if self.every:
            highest = max(rate.value for rate in self.every)
            rates.append(highest if self.way is FillWay.NO_CREDIT else self._moved(highest))
        if self.shortfall:
            rates.append(self.shortfall.rate)
        return max(rates, default=0) if self.is_high else min(rates, default=0)

    @property
    def how(self) -> str:
        """The rate that it takes, as it completes the sentence "The days are filled ..."."""
        if any(reading.refused for reading in self.series.during(self.days)):
            return (
                f"{self._rate_taken}, or at what was measured or invoiced for them if that gives a lower "
                "claim"
            )
        return self._rate_taken

    @property
    def _rate_taken(self) -> str:
        if self.baseline and self.baseline.value == self.rate:
            return "at the baseline's daily rate"
        if self.shortfall and self.shortfall.rate == self.rate:
            return "at the daily rate that the purchases and stocks leave for them"
        if self.beside:
            return f"at the daily rate of a neighbouring reading, {'plus' if self.is_high else 'less'} 10%"
        if self.every:
            return "at the series' highest daily rate" + (
                "" if self.way is FillWay.NO_CREDIT else ", plus 10%"
            )
        return "with 0"

    def _moved(self, rate: float) -> float:
        step = abs(rate) * MARGIN.value
        return rate + step if self.is_high else rate - step


@dataclass(frozen=True)
class FillRules:
    """Works out fills from one set of readings. It leaves the doubted readings out of every comparison."""

    context: Context
    readings: Readings
    # What is the same for all fills of a series, and so is worked out once.
    _every: dict[object, list[DailyRate]] = field(default_factory=dict)
    _by_days: dict[object, DailyRate | None] = field(default_factory=dict)
    _is_coarse: dict[object, bool] = field(default_factory=dict)
    _has_risen: dict[object, bool] = field(default_factory=dict)

    def fill(self, series: Series, days: Span, is_high: bool, kind: str) -> Fill:
        """The conservative fill of some `days` of the baseline period or the monitoring period."""
        if self.is_in_baseline(days):
            window = self.context.calculation.window or self.readings.baseline_days
            baseline = self._like(series, days, kind, window)
        elif self.has_baseline(series):
            baseline = self.baseline_rate(series, days, kind)
        elif is_high:
            return Fill(series, days, kind, True, FillWay.HIGHEST, every=self._highest(series, kind))
        else:
            return Fill(series, days, kind, False, FillWay.ZERO)
        beside = list(self._beside(series, days, kind))
        # The baseline alone says nothing of what the project did, so the highest rate since then counts too.
        is_alone = is_high and not beside and not self.is_in_baseline(days)
        if is_alone and (every := self._highest(series, kind)):
            return Fill(series, days, kind, True, FillWay.HIGHEST, baseline, every=every)
        way = FillWay.COMPARED if baseline or beside else FillWay.ZERO
        return Fill(series, days, kind, is_high, way, baseline, beside)

    @cached_property
    def _as_typed(self) -> "FillRules | None":
        """The rules as they would be with no row set aside; None if that changes nothing."""
        readings = self.readings
        if not readings.plausible:
            return None
        doubted = readings.doubted - readings.plausible
        return FillRules(self.context, replace(readings, doubted=doubted, plausible=frozenset()))

    def fill_gap(self, series: Series, days: Span, is_high: bool, kind: str) -> Fill:
        """The fill of days without a reading. It gains nothing from a row that is set aside."""
        fills = [self.fill(series, days, is_high, kind)]
        if self._as_typed:
            fills.append(self._as_typed.fill(series, days, is_high, kind))
        worst = max if is_high else min
        return self.held_to_stocks(worst(fills, key=lambda fill: fill.rate))

    def no_credit(self, series: Series, days: Span, kind: str) -> Fill:
        """The fill of a gap in a year that earns no credits. Missing exports count as 0."""
        if series.item is EXPORTED:
            return Fill(series, days, kind, False, FillWay.ZERO)
        if (series, kind, FillWay.NO_CREDIT) not in self._every:
            rated = (reading for reading in series if reading.has_rate and self._fits(reading, kind))
            self._every[series, kind, FillWay.NO_CREDIT] = _each(rated, kind)
        return Fill(
            series, days, kind, True, FillWay.NO_CREDIT, every=self._every[series, kind, FillWay.NO_CREDIT]
        )

    def held_to_stocks(self, fill: Fill) -> Fill:
        """The fill of some days of a metered fuel, made at least what its year's purchases and stocks show."""
        series = fill.series
        if not fill.is_high or series.scenario or len(self.readings.series_of(series.owner, series.item)) > 1:
            return fill
        if series.item in self.readings.of(series.owner, GENERATOR_LOG):
            return fill
        unit = self.readings.listed.get(series.owner)
        last = (unit["end"] if unit else None) or date.max
        credited = self.context.period.overlap(Span(self._start(series.owner), last))
        for record in self._stocks.get((series.owner, series.item), ()):
            days = days_of(record["year"]).overlap(credited) if credited else None
            if days is None or not days.overlap(fill.days) or record["purchased"] is None:
                continue
            counting = [r for r in series.during(days) if not r.refused and not r.set_aside]
            read = self._rate("Read in the year of the stock", _on(counting, [days]), fill.kind)
            if read and read.days < days.days and units.factor(record["unit"], fill.kind):
                return replace(fill, shortfall=StockShortfall(record, read, days.days - read.days))
        return fill

    @cached_property
    def _stocks(self) -> dict[tuple[str, Item], list[Record]]:
        return stock_rows(self.context, self.readings)

    def cancelling(self, series: Series, days: Span) -> Fill | None:
        """The fill that takes back what a series saved on some days; None if it has no baseline to save on."""
        read = [reading for reading in series.during(days) if not reading.refused]
        if not read:
            return None
        kind = read[0].kind
        baselines = (rules.baseline_rate(series, days, kind) for rules in (self, self._as_typed) if rules)
        baseline = max(filter(None, baselines), key=lambda rate: rate.value, default=None)
        used = self._rate("Read on these days", _on(read, [days]), kind)
        if baseline is None or used is None:
            return None
        return Fill(series, days, kind, True, FillWay.CANCELLING, baseline, used=used)

    def is_in_baseline(self, days: Span) -> bool:
        return days.last < self.context.period.first

    def has_baseline(self, series: Series) -> bool:
        """Whether the series is compared with a baseline of its own ID. That of a new fuel is 0."""
        if self.readings.baseline_days is None or series.scenario:
            return False
        if series.item in (SOLAR, EXPORTED):
            return self.readings.baseline_of(series.owner, series.item) is not None
        return any(self.readings.baseline_of(series.owner, item) for item in self.readings.of(series.owner))

    def _baseline(self, series: Series) -> tuple[Series, Span | None]:
        """The readings and the days of a series' baseline. A simulation has no meters, so it is that of the item."""
        scenario, days = self.readings.baseline_source(series.owner)
        if scenario is None:
            return series, days
        simulated = self.readings.baseline_of(series.owner, series.item)
        if simulated and len(self.readings.series_of(series.owner, series.item)) == 1:
            return simulated.readings, days
        return series, None

    def baseline_rate(self, series: Series, days: Span, kind: str) -> DailyRate | None:
        """The baseline's mean for the same calendar days as some `days` of the monitoring period."""
        readings, window = self._baseline(series)
        return self._like(readings, days, kind, window)

    def has_coarse_baseline(self, series: Series) -> bool:
        """Whether the series has a baseline, and that shows no seasons."""
        readings, window = self._baseline(series)
        window = window or self.context.calculation.window
        return window is not None and self._lacks_seasons(readings, window)

    def _lacks_seasons(self, series: Series, window: Span) -> bool:
        if (series, window) not in self._is_coarse:
            read = (reading for reading in series.during(window) if not reading.refused)
            self._is_coarse[series, window] = not all(reading.shows_season for reading in read)
        return self._is_coarse[series, window]

    def is_new_or_risen(self, series: Series, days: Span, kind: str) -> bool:
        """Whether the series uses more than its baseline in the six months on either side of `days`, or may do so."""
        months = days.months()
        around = Span(add_months(months[0].first, -6), add_months(months[-1].last + DAY, 6) - DAY)
        key = series, around.overlap(self.context.period) or days, kind
        if key not in self._has_risen:
            self._has_risen[key] = self._exceeds_baseline(*key)
        if self._as_typed and self._as_typed.is_new_or_risen(series, days, kind):
            return True
        return self._has_risen[key]

    def _exceeds_baseline(self, series: Series, days: Span, kind: str) -> bool:
        read = self._rate("", _on(self._sound(series.during(days)), [days]), kind)
        yearly = self.baseline_rate(series, self.context.calendar.year_of(days.first), kind)
        if read is None or yearly is None or yearly.value <= 0:
            return True
        usual = 0.0
        for span in merged(part.days for part in read.parts):
            if rate := self.baseline_rate(series, span, kind):
                usual += rate.value * span.days
        return round(read.value * read.days - usual, 9) > 0

    def _like(self, series: Series, days: Span, kind: str, window: Span | None) -> DailyRate | None:
        """The series' rate on the same calendar days within `window`, or on all its days if it shows no seasons."""
        if window is None:
            return None

        def read_on(spans: Iterable[Span]) -> Iterator[DaysOfReading]:
            for span in spans:
                counting = (
                    r for r in series.during(span) if not r.refused and r not in self.readings.doubted
                )
                yield from _on(counting, [span])

        if self._lacks_seasons(series, window):
            if window.overlap(days) and series.during(days) and self.is_in_baseline(days):
                # Days of the baseline that have a row are not compared with themselves.
                return self._rate("The baseline's other days", read_on(window.without([days])), kind)
            if (series, window, kind) not in self._by_days:
                self._by_days[series, window, kind] = self._rate(
                    "The baseline, by days", read_on([window]), kind
                )
            return self._by_days[series, window, kind]
        moved = (
            same_days(part, year) or part.in_year(year) for part in days.by_year() for year in window.years
        )
        inside = filter(None, map(window.overlap, merged(moved)))
        others = (rest for span in inside for rest in span.without([days]))
        return self._rate("The baseline's same calendar days", read_on(others), kind)

    def _start(self, owner: str) -> date:
        """The day on which the project began at a building."""
        unit = self.readings.listed.get(owner)
        return max(self.context.project["start"] or date.min, (unit["start"] if unit else None) or date.min)

    def _beside(self, series: Series, days: Span, kind: str) -> Iterator[DailyRate]:
        """The nearest bill, or week of shorter readings, before and after the days, within two months of them."""
        reach = TWO_MONTHS * DAY
        before = Span(days.first - reach, days.first - DAY)
        after = Span(days.last + DAY, days.last + reach)
        for words, side in (("Just before", before), ("Just after", after)):
            near = [reading for reading in self._sound(series.during(side)) if not reading.span.overlap(days)]
            if self.is_in_baseline(days):
                start = self.context.project["start"] or self.context.period.first
                near = [reading for reading in near if reading.span.last < start]
            else:
                near = [reading for reading in near if reading.span.first >= self._start(series.owner)]
            parts: list[DaysOfReading] = []
            if side is before:
                near.reverse()
            for reading in near:
                wanted = _WEEK - sum(part.days.days for part in parts)
                if wanted > 0:
                    parts.append(DaysOfReading(reading, reading.nearest_days(wanted, at_end=side is before)))
            if rate := self._rate(words, parts, kind):
                yield rate

    def _highest(self, series: Series, kind: str) -> list[DailyRate]:
        if (series, kind) not in self._every:
            start = self._start(series.owner)
            since = (r for r in self._sound(series) if r.span.last >= start and self._fits(r, kind))
            self._every[series, kind] = _each(since, kind)
        return self._every[series, kind]

    def _sound(self, readings: Iterable[Reading]) -> list[Reading]:
        """The readings that show a rate, and that nobody doubts."""
        return [
            r for r in readings if r.has_rate and r.quantity is not None and r not in self.readings.doubted
        ]

    @staticmethod
    def _fits(reading: Reading, kind: str) -> bool:
        return reading.kind == kind or energy_ratio(reading, kind).applies

    def _rate(self, words: str, parts: Iterable[DaysOfReading], kind: str) -> DailyRate | None:
        usable = [
            part for part in parts if part.reading.quantity is not None and self._fits(part.reading, kind)
        ]
        return DailyRate(words, usable, kind) if usable else None


def _on(readings: Iterable[Reading], spans: Sequence[Span]) -> list[DaysOfReading]:
    return [DaysOfReading(r, inside) for r in readings for span in spans if (inside := r.span.overlap(span))]


def _each(readings: Iterable[Reading], kind: str) -> list[DailyRate]:
    return [
        DailyRate(str(reading.span), [DaysOfReading(reading, reading.span)], kind)
        for reading in readings
        if reading.quantity is not None
    ]


def fill_amount(rules: FillRules, reading: Reading, days: Span, is_high: bool) -> float | None:
    """What some `days` of a reading's series would count for if they were filled, in the unit of the equations.

    It is None if nothing shows what they may have used. The reading as typed plays no part.
    """
    fill = rules.fill(rules.readings.series_with(reading), days, is_high, reading.kind)
    return fill.rate * days.days if fill.has_rate else None
