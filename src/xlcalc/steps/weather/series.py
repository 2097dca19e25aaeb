"""Which use can be fitted to the weather, and the intervals into which its baseline is cut."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.groups import grouped
from xlcalc.model.periods import DAY, TWO_MONTHS, Span, merged
from xlcalc.model.table import Table
from xlcalc.steps.intake.readings import Item
from xlcalc.steps.metering.timeframes import Portion, Side
from xlcalc.steps.sites.sites import Site, SiteYear
from xlcalc.steps.weather.degree_days import DegreeDays
from xlcalc.steps.weather.rows import Cover, Region

MOST_APART = 10
# In days.
_YEAR = 365
_SHORTEST_BILL = 25
_SHORTEST_INTERVAL = 15
# An item under this share of its form of energy, such as a standby fuel, may be read at any intervals.
_MINOR = 0.05
_TOO_FEW_READINGS = (
    "its baseline has less than a year of meter readings that are each at most two months long"
)
_NO_WEATHER = "Weather lacks months or days, for a year of its baseline or for the monitoring period"


@dataclass(frozen=True, eq=False)
class Meters:
    """A table of readings, and the energy of each."""

    name: str
    table: Table[Portion]
    amount: Column
    are_exports: bool = False


class Read(NamedTuple):
    """A row of some readings."""

    meters: Meters
    row: int
    portion: Portion

    @property
    def amount(self) -> float:
        return self.meters.amount.values[self.row] or 0.0


@dataclass(frozen=True, eq=False)
class FormOfEnergy:
    """Electricity or fuel: its readings, then three figures of each building in each year."""

    name: str
    meters: Sequence[Meters]
    baseline: Column
    measured: Column
    # The tonnes that a unit of its baseline stands for.
    factor: Expr


@dataclass(frozen=True, eq=False)
class FittedSeries:
    """One form of energy of one building, or of a region's buildings that are credited for the same days."""

    name: str
    energy: FormOfEnergy
    region: Region
    # The buildings' years, and their readings in the baseline period and in the monitoring period.
    years: Sequence[SiteYear]
    before: Sequence[Read]
    after: Sequence[Read]
    # The weather of each interval, which reaches beyond its days for a bill that is only partly inside the window.
    intervals: Mapping[Span, Cover]
    is_summed: bool

    @property
    def period(self) -> Span:
        assert self.years[0].site.period
        return self.years[0].site.period


class _Building(NamedTuple):
    site: Site
    years: list[SiteYear]
    before: list[Read]
    after: list[Read]


def _is_fine(portion: Portion) -> bool:
    return portion.reading.span.days <= TWO_MONTHS and portion.reading.is_metered_use


def _finely_read(unit: _Building, window: Span) -> tuple[Span, ...]:
    """The days of the window on which the readings can show the weather. A long reading of 0 can."""
    coarse = [read for read in unit.before if not _is_fine(read.portion)]
    if not coarse:
        return (window,)
    totals = defaultdict[Item, float](float)
    for read in unit.before:
        totals[read.portion.reading.item] += read.amount
    least = _MINOR * sum(totals.values())
    blind = (read.portion for read in coarse if read.amount or not read.portion.reading.is_metered_use)
    return tuple(window.without(portion.span for portion in blind if totals[portion.reading.item] >= least))


def _bills(portions: Iterable[Portion], window: Span) -> list[Span]:
    """The stretches between the days on which all meters are read; none, if those are not bills."""
    spans = sorted({portion.reading.span for portion in portions if _is_fine(portion)})
    stretches = merged(spans, adjoining=False)
    is_too_long = any(stretch.days > TWO_MONTHS for stretch in stretches)
    if not spans or is_too_long or median(span.days for span in spans) < _SHORTEST_BILL:
        return []
    return sorted([*stretches, *(month for hole in window.without(stretches) for month in hole.by_month())])


def _intervals(
    spans: Iterable[Span], readable: Sequence[Span], window: Span, region: Region
) -> dict[Span, Cover]:
    """The spans that have both use and weather. A stub of a few days joins the one before it."""
    joined: list[Span] = []
    for span in spans:
        inside = span.overlap(window)
        if inside and not inside.without(readable):
            touches = bool(joined) and joined[-1].last + DAY == span.first
            may_join = touches and window.first <= joined[-1].first and inside == span
            if may_join and min(span.days, joined[-1].days) < _SHORTEST_INTERVAL:
                span = Span(joined.pop().first, span.last)
            joined.append(span)
    found = {}
    for span in joined:
        inside = span.overlap(window) or span
        covers = map(region.by_month_or_day, (span, inside))
        if cover := next((cover for cover in covers if not cover.gaps), None):
            found[inside] = cover
    return found


def _units(energy: FormOfEnergy, rows: Sequence[SiteYear], window: Span) -> list[_Building]:
    """The retrofits that have this form of energy in their baseline."""
    units: dict[str, _Building] = {}
    for row in rows:
        if row.site.type == "retrofit":
            units.setdefault(row.site.name, _Building(row.site, [], [], [])).years.append(row)
    for meters in energy.meters:
        for number, portion in enumerate(meters.table.rows):
            timeframe = portion.timeframe
            if (unit := units.get(timeframe.owner)) and timeframe.scenario is None:
                if timeframe.side is Side.PROJECT:
                    unit.after.append(Read(meters, number, portion))
                elif timeframe.side is Side.BASELINE and timeframe.spans[0] == window:
                    unit.before.append(Read(meters, number, portion))
    return [unit for unit in units.values() if any(read.amount for read in unit.before)]


def find_series(
    energies: Sequence[FormOfEnergy], rows: Sequence[SiteYear], window: Span, weather: DegreeDays
) -> tuple[list[FittedSeries], dict[str, list[FittedSeries]]]:
    """Return the series that can be fitted, and the others by the reason why they cannot."""
    summed = len({row.site for row in rows if row.site.type == "retrofit"}) > MOST_APART

    def alike(unit: _Building) -> tuple[tuple[Span, ...], str, Hashable]:
        site = unit.site
        credited = site.period, site.group if site.stands_for_others else None
        return _finely_read(unit, window), weather.region_of(site), credited if summed else site

    found = []
    left = dict[str, list[FittedSeries]]()
    for energy in energies:
        for (readable, place, _), units in grouped(_units(energy, rows, window), alike).items():
            site = units[0].site
            region = weather.of(place)
            several = len(units) > 1
            bills = [] if several else _bills((read.portion for read in units[0].before), window)
            intervals = _intervals(bills or window.by_month(), readable, window, region)
            name = f"{site.record['region'] or 'All'}, {len(units):,} buildings" if several else site.name
            years = [row for unit in units for row in unit.years]
            before = [read for unit in units for read in unit.before]
            after = [read for unit in units for read in unit.after]
            series = FittedSeries(name, energy, region, years, before, after, intervals, several)
            if sum(span.days for span in readable) < _YEAR:
                left.setdefault(_TOO_FEW_READINGS, []).append(series)
            elif sum(days.days for days in intervals) < _YEAR or region.by_month_or_day(series.period).gaps:
                left.setdefault(_NO_WEATHER, []).append(series)
            else:
                found.append(series)
    return found, left
