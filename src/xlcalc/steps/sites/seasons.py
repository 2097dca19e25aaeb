"""Which readings of a baseline window stand for a part year: those of the same calendar days."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from xlcalc.model.expressions.expr import Expr
from xlcalc.model.periods import Span, merged
from xlcalc.schema.findings.sites import PART_YEAR_COARSE, SEASON_UNKNOWN
from xlcalc.steps.inputs.timeline import is_whole_years
from xlcalc.steps.intake.readings import SIMULATED_BASELINE, Item, Reading
from xlcalc.steps.intake.seasons import COMMON_YEAR, recurrences
from xlcalc.steps.metering.tally import Metering
from xlcalc.steps.metering.timeframes import Side, Timeframe
from xlcalc.steps.sites.consumption import FUEL, Quantity, quantity_of
from xlcalc.steps.sites.sites import Site


def is_coarse(reading: Reading) -> bool:
    """Whether a reading of use is too long to show the seasons."""
    return reading.is_metered_use and not reading.shows_season


class SeasonDays(NamedTuple):
    """The window's readings for some calendar days, and how often it holds them if not once in each year."""

    timeframe: Timeframe
    times: int | None


@dataclass(eq=False, frozen=True)
class FixedBaseline:
    """The readings that fix one unit's baseline: those of the window, or a simulation's first year."""

    timeframe: Timeframe
    # For each part year. Under None, for a whole year, where the window is not a whole number of them.
    seasons: Mapping[Span | None, list[SeasonDays]]
    # For each of those, the forms of energy that go by days altogether.
    by_days: Mapping[Span | None, Collection[Quantity | None]]
    # For each of those, the items that go by days while others of their form keep their season.
    mixed: Mapping[Span | None, Timeframe]

    @property
    def window(self) -> Span:
        return self.timeframe.spans[0]

    @property
    def timeframes(self) -> list[Timeframe]:
        seasons = (season.timeframe for own in self.seasons.values() for season in own)
        return [self.timeframe, *seasons, *self.mixed.values()]


def fix_baseline(
    metering: Metering,
    owner: str,
    window: Span,
    served: Mapping[Span, int],
    scenario: str | None = None,
    years: Expr | None = None,
    weight: Callable[[int], Expr | None] = lambda days: None,
    takers: Sequence[str] = (),
) -> FixedBaseline:
    """`served` counts the unit-years that take this baseline, by their days.

    `years`, and `weight` for the days that some readings serve, place them in the balance of fuels.
    `takers` are the buildings that take this baseline, if the owner is only one that they are compared with.
    """
    label = f"Simulated from {window.first}" if scenario else "Baseline"
    parts: list[Span | None] = [days for days in served if not days.is_year]
    parts += [] if is_whole_years(window) else [None]
    own = _in_window(metering, owner, scenario, window) if parts else {}
    coarse = {item for item, readings in own.items() if any(map(is_coarse, readings))}
    # Deliveries show no season. Over whole years that cannot matter, so there they go by days as well.
    if parts and all(map(is_whole_years, merged(served))):
        coarse |= {item for item, readings in own.items() if not all(r.is_metered_use for r in readings)}

    seasons: dict[Span | None, list[SeasonDays]] = {}
    by_days: dict[Span | None, set[Quantity | None]] = {}
    mixed: dict[Span | None, Timeframe] = {}
    for part in parts:
        estimated = _estimated_by_days(metering, takers or [owner], part) if part else set()
        even = own.keys() & (coarse | (set(own) if takers and estimated else estimated))
        fine = own.keys() - even
        by_days[part] = set(map(quantity_of, even)) - set(map(quantity_of, fine))
        name = f"{label}, as {part or 'a year'}"
        times_served = served[part] if part else 0
        # Its total over the window's years is the baseline of the part, which so weighs as a whole year.
        share = weight(times_served * Span.of_year(part.first.year).days if part else 0)
        like = Timeframe(owner, name, [window], Side.BASELINE, scenario, years=years, weight=share)
        seasons[part] = [
            SeasonDays(replace(like, spans=spans, wants=fine.__contains__), times)
            for spans, times in recurrences(part or Span.of_year(COMMON_YEAR), window)
        ]
        if beside := {item for item in even if quantity_of(item) not in by_days[part]}:
            share = weight(times_served * part.days if part else 0)
            mixed[part] = replace(like, label=f"{name}, by days", weight=share, wants=beside.__contains__)
    days = sum(span.days * count for span, count in served.items() if span.is_year or FUEL in by_days[span])
    whole = Timeframe(owner, label, [window], Side.BASELINE, scenario, years=years, weight=weight(days))
    return FixedBaseline(whole, seasons, by_days, mixed)


def _in_window(
    metering: Metering, owner: str, scenario: str | None, window: Span
) -> dict[Item, list[Reading]]:
    """The readings that make up a baseline, by item."""
    found = {
        item: [reading for reading in readings if reading.span.overlap(window)]
        for item, readings in metering.readings.of(owner, scenario).items()
    }
    return {item: readings for item, readings in found.items() if readings and quantity_of(item)}


def _estimated_by_days(metering: Metering, owners: Iterable[str], days: Span) -> set[Item]:
    """The items whose estimate is spread evenly over these days."""
    if not metering.context.ex_ante:
        return set()
    return {
        item
        for owner in owners
        for item, readings in metering.readings.of(owner).items()
        if any(reading.is_spread_evenly and reading.span.overlap(days) for reading in readings)
    }


def _is_yearly_estimate(metering: Metering, periods: Mapping[str, Span], item: Item) -> bool:
    """Whether an estimate gives an item only by whole years, so that it goes by days just as its baseline does."""
    readings = (
        reading
        for name, period in periods.items()
        for reading in metering.readings.of(name).get(item, ())
        if reading.span.overlap(period) and reading.quantity
    )
    return metering.context.ex_ante and all(r.is_metered_use and is_whole_years(r.whole) for r in readings)


def _cut_by(metering: Metering, owner: str, scenario: str | None, period: Span) -> list[Reading]:
    """The coarse readings of which only some days lie in the period."""
    return [
        reading
        for item, series in metering.readings.of(owner, scenario).items()
        for reading in series
        if quantity_of(item)
        and is_coarse(reading)
        and reading.span.overlap(period) not in (None, reading.span)
    ]


def _hold_back(metering: Metering, reading: Reading) -> None:
    metering.context.findings.report(
        PART_YEAR_COARSE,
        reading.place,
        f"The {reading.item.name} baseline of {reading.owner} has readings that are too long to show the "
        "seasons, and only part of a year is claimed. So a season of low use could be credited as a saving. "
        "Enter the baseline in readings of two months or less, or claim whole years.",
    )


def check_simulated_seasons(metering: Metering, site: Site, days: Span) -> None:
    """Holds back a part year whose simulated baseline is cut from a long reading."""
    if not site.period or days.is_year or is_whole_years(site.period):
        return
    for reading in _cut_by(metering, site.name, SIMULATED_BASELINE, site.period):
        if reading.span.overlap(days) and not _is_yearly_estimate(
            metering, {site.name: site.period}, reading.item
        ):
            _hold_back(metering, reading)


def check_seasons(metering: Metering, sites: Sequence[Site], baselines: Sequence[FixedBaseline]) -> None:
    """Reports readings that cannot show the seasons, for buildings that are not credited for whole years."""
    periods = {site.name: site.period for site in sites if site.period and not is_whole_years(site.period)}
    if not periods:
        return
    explain = metering.context.checks.needs_explaining
    by_days: set[Item] = set()
    for fixed in baselines:
        own = _in_window(metering, fixed.timeframe.owner, fixed.timeframe.scenario, fixed.window)
        for item, readings in own.items():
            if _is_yearly_estimate(metering, periods, item):
                continue
            if coarse := next(filter(is_coarse, readings), None):
                by_days.add(item)
                _hold_back(metering, coarse)
            if load := next((reading for reading in readings if not reading.is_metered_use), None):
                message = (
                    f"The {item.name} baseline of {load.owner} is what was delivered on the days credited, "
                    "which may have been burnt in another season. Claim whole years."
                )
                explain(SEASON_UNKNOWN, load.place, message, (load.owner, None))
    if metering.context.ex_ante:
        return
    for name, period in periods.items():
        for cut in _cut_by(metering, name, None, period):
            if cut.item not in by_days:
                message = (
                    f"This {cut.item.name} reading of {name} lies only partly in the days credited. It is "
                    "split evenly by days, while its baseline follows the season, so the saving may be too "
                    "high. Enter readings for just the days credited."
                )
                explain(SEASON_UNKNOWN, cut.place, message, (name, max(cut.span.first, period.first).year))
