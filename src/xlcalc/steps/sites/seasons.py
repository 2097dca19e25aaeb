"""Which readings of a baseline window stand for a part year: those of the same calendar days."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from xlcalc.model.expr import Expr
from xlcalc.model.periods import DAY, TWO_MONTHS, Span, add_years
from xlcalc.schema.findings.sites import PART_YEAR_COARSE, SEASON_UNKNOWN
from xlcalc.steps.inputs.timeline import is_whole_years, whole_years
from xlcalc.steps.intake.readings import SIMULATED_BASELINE, Item, Reading
from xlcalc.steps.metering.tally import Metering
from xlcalc.steps.metering.timeframes import Side, Timeframe
from xlcalc.steps.sites.consumption import FUEL, Quantity, quantity_of
from xlcalc.steps.sites.sites import Site

_COMMON_YEAR = 2001


def is_coarse(reading: Reading) -> bool:
    """Too long to show the seasons. A reading of 0 shows them well enough, and a delivery counts on its day."""
    return reading.span.days > TWO_MONTHS and reading.quantity != 0 and reading.is_metered_use


def same_days(days: Span, year: int) -> Span | None:
    """The days of one calendar year, in another. 29 February goes with the 28th, so alone it has none."""

    def moved(day: date) -> date:
        month, number = (3, 1) if (day.month, day.day) == (2, 29) else (day.month, day.day)
        return date(year + day.year - days.first.year, month, number)

    first, last = moved(days.first), moved(days.last + DAY) - DAY
    return Span(first, last) if first <= last else None


class Season(NamedTuple):
    """The window's readings for some calendar days, and how often it holds them if not once in each year."""

    timeframe: Timeframe
    times: int | None


def _recurrences(days: Span, window: Span) -> list[tuple[list[Span], int | None]]:
    """Where `days` recur in the window. One of eighteen months holds some days twice, and the others once."""

    def within(stretches: Iterable[Span | None]) -> list[Span]:
        moved = (same_days(stretch, year) for stretch in stretches if stretch for year in window.years)
        return sorted(inside for span in moved if span and (inside := span.overlap(window)))

    if is_whole_years(window):
        return [(within([days]), None)]
    years, common = whole_years(window), same_days(days, _COMMON_YEAR)
    rest = Span(add_years(window.first, years), window.last).by_year()
    oftener = [span for part in rest if (span := same_days(part, _COMMON_YEAR))]
    if common is None:
        return []
    return [(within(map(common.overlap, oftener)), years + 1), (within(common.without(oftener)), years)]


@dataclass(eq=False, frozen=True)
class FixedBaseline:
    """The readings that fix one unit's baseline: those of the window, or a simulation's first year."""

    timeframe: Timeframe
    # For each part year. Under None, for a whole year, where the window is not a whole number of them.
    seasons: Mapping[Span | None, list[Season]]
    # What has a reading too long to show the seasons, and so goes by days; with that reading.
    coarse: Mapping[Quantity | None, Reading]

    @property
    def window(self) -> Span:
        return self.timeframe.spans[0]

    @property
    def timeframes(self) -> list[Timeframe]:
        return [self.timeframe, *(season.timeframe for own in self.seasons.values() for season in own)]


def fix_baseline(
    metering: Metering,
    owner: str,
    window: Span,
    served: Mapping[Span, int],
    scenario: str | None = None,
    years: Expr | None = None,
    weight: Callable[[int], Expr | None] = lambda days: None,
) -> FixedBaseline:
    """`served` counts the unit-years that take this baseline, by their days.

    `years`, and `weight` for the days that some readings serve, place them in the balance of fuels.
    """
    label = f"Simulated from {window.first}" if scenario else "Baseline"
    parts: list[Span | None] = [days for days in served if not days.is_year]
    parts += [] if is_whole_years(window) else [None]
    coarse = {
        quantity_of(reading.item): reading
        for series in (metering.readings.of(owner, scenario).values() if parts else ())
        for reading in reversed(series)
        if quantity_of(reading.item) and is_coarse(reading) and reading.span.overlap(window)
    }

    def is_fine(item: Item) -> bool:
        return quantity_of(item) not in coarse

    seasons: dict[Span | None, list[Season]] = {}
    for part in parts:
        # Its total over the window's years is the baseline of the part, which so weighs as a whole year.
        share = weight(served[part] * Span.of_year(part.first.year).days if part else 0)
        name = f"{label}, as {part or 'a year'}"
        seasons[part] = [
            Season(Timeframe(owner, name, spans, Side.BASELINE, scenario, (), years, share, is_fine), times)
            for spans, times in _recurrences(part or Span.of_year(_COMMON_YEAR), window)
        ]
    by_days = sum(days.days * count for days, count in served.items() if days.is_year or FUEL in coarse)
    whole = Timeframe(owner, label, [window], Side.BASELINE, scenario, years=years, weight=weight(by_days))
    return FixedBaseline(whole, seasons, coarse)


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


def _hold_back(metering: Metering, readings: Iterable[Reading]) -> None:
    for reading in readings:
        metering.context.findings.report(
            PART_YEAR_COARSE,
            reading.place,
            f"The {reading.item.name} baseline of {reading.owner} is scaled by days to a part year, where a mild "
            "season could pass for savings. Enter it in readings of two months or less, or claim whole years.",
        )


def check_simulated_seasons(metering: Metering, site: Site, days: Span) -> None:
    """A baseline that is given for the very days of a part year must not be cut from a long reading."""
    if site.period and not days.is_year and not is_whole_years(site.period):
        cut = _cut_by(metering, site.name, SIMULATED_BASELINE, site.period)
        _hold_back(metering, (reading for reading in cut if reading.span.overlap(days)))


def check_seasons(metering: Metering, sites: Sequence[Site], baselines: Sequence[FixedBaseline]) -> None:
    """Over whole years the seasons even out. Otherwise the units and their baselines must both show them."""
    periods = {site.name: site.period for site in sites if site.period and not is_whole_years(site.period)}
    explain = metering.context.checks.needs_explaining
    for own in baselines if periods else ():
        _hold_back(metering, own.coarse.values())
        for series in metering.readings.of(own.timeframe.owner, own.timeframe.scenario).values():
            if load := next((r for r in series if not r.is_metered_use and r.span.overlap(own.window)), None):
                message = (
                    f"The {load.item.name} baseline of {load.owner} is what was delivered on the days credited, "
                    "which may have been burnt in another season. Claim whole years."
                )
                explain(SEASON_UNKNOWN, load.place, message, (load.owner, None))
    by_days = {each for own in baselines for each in own.coarse}
    for name, period in () if metering.context.ex_ante else periods.items():
        for cut in (r for r in _cut_by(metering, name, None, period) if quantity_of(r.item) not in by_days):
            message = (
                f"This {cut.item.name} reading of {name} is split by days, but set against the baseline of "
                "the season, so a hard season could pass for savings. Enter readings for just the days credited."
            )
            explain(SEASON_UNKNOWN, cut.place, message, (name, max(cut.span.first, period.first).year))
