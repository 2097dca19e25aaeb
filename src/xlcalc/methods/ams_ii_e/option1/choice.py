"""Which readings give each unit its baseline: its own, its group's similar units', or a simulation's."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import cache, partial
from typing import NamedTuple

from xlcalc.methods.ams_ii_e import conditions
from xlcalc.methods.ams_ii_e.buildings import Buildings
from xlcalc.methods.ams_ii_e.sampling import Samples
from xlcalc.methods.ams_ii_e.sheets import NEW, RETROFIT, SIMILAR
from xlcalc.model.expressions.expr import Expr, Literal
from xlcalc.model.periods import DAY, Span, add_years
from xlcalc.schema.findings.methods.buildings import BASELINE_MISSING, BASELINE_TWO_WAYS, COMPARISON_UNUSED
from xlcalc.schema.spec import Condition
from xlcalc.steps.intake.readings import ELECTRICITY, SIMULATED_BASELINE, Item
from xlcalc.steps.metering.coverage import gaps_in, items_in, refuse_gaps
from xlcalc.steps.metering.tally import Metering
from xlcalc.steps.metering.timeframes import Side, Timeframe
from xlcalc.steps.sites.seasons import FixedBaseline, check_seasons, check_simulated_seasons, fix_baseline
from xlcalc.steps.sites.sites import (
    Site,
    SiteYear,
    by_group,
    by_year,
    is_left_out,
    require_whole_window,
    site_years,
    unmetered_in,
)

_ONE = Literal(1)
# A unit's years, each with the baseline that was simulated for just those days, if any.
_Years = dict[SiteYear, Timeframe | None]
# From N/n, the units that share a baseline and the days that it serves: its weight in the balance of fuels.
_Weigh = Callable[[Expr | None, int, int], Expr | None]


class Choice(NamedTuple):
    rows: list[SiteYear]
    # Of the units that have their own, the similar ones included.
    fixed: Mapping[Site, FixedBaseline]
    # Those of them that are the first twelve months of a simulation.
    models: Mapping[Site, Timeframe]
    simulated: Mapping[SiteYear, Timeframe]
    # The similar units of each group that is used, and the group of each new unit that takes them.
    similar: Mapping[str, list[Site]]
    takers: Mapping[Site, str]

    def has_fixed_baseline(self, row: SiteYear) -> bool:
        return row.site in self.fixed or row.site in self.takers

    def baseline_timeframes(self, row: SiteYear) -> list[Timeframe]:
        if not self.has_fixed_baseline(row):
            return [self.simulated[row]] if row in self.simulated else []
        sites = self.similar[row.site.group] if row.site in self.takers else [row.site]
        return [self.fixed[site].timeframe for site in sites]

    def is_first_year(self, row: SiteYear) -> bool:
        """Whether it lies in the twelve months that are its fixed baseline, so that its two baselines are one."""
        return (
            row.site in self.models and self.models[row.site].spans[0].overlap(row.year_days) == row.year_days
        )

    @property
    def later(self) -> dict[SiteYear, Timeframe]:
        """The simulations that are for one year alone, each with all the days on which it is calibrated."""
        return {
            row: replace(own, spans=[row.year_days])
            for row, own in self.simulated.items()
            if not self.is_first_year(row)
        }

    @property
    def simulations(self) -> list[Timeframe]:
        return [*self.models.values(), *self.later.values()]

    @property
    def timeframes(self) -> list[Timeframe]:
        return [
            *(own.timeframe for own in self.fixed.values()),
            *(timeframe for own in self.fixed.values() for timeframe in own.timeframes[1:]),
            *self.simulated.values(),
            *(row.measured for row in self.rows),
        ]

    @property
    def conditions(self) -> list[Condition]:
        return [
            *([conditions.SAMPLING, conditions.PEERS] if self.takers else []),
            *([conditions.SOFTWARE, conditions.SIMULATION_FILED] if self.simulations else []),
            *([conditions.BUILDING_CODE] if any(row.site.type == NEW for row in self.rows) else []),
        ]


def _weight(period: Span, sampled: Expr | None, units: int, days: int) -> Expr | None:
    if days == period.days * units:
        return sampled
    share = Literal(days) / Literal(period.days * units)
    return share if sampled is None else share * sampled


def _served(years: _Years) -> dict[Span, int]:
    """How many unit-years a fixed baseline serves, by their days. A simulated year counts with its own."""
    served: dict[Span, int] = {}
    for row, simulated in years.items():
        served[row.span] = served.get(row.span, 0) + (simulated is None)
    return served


def _simulation_for(metering: Metering, row: SiteYear, first_year: Span | None) -> Timeframe | None:
    """A simulation must cover the unit's days in that year, unless it only ends its first twelve months."""
    context = metering.context
    readings = metering.readings
    name = row.site.name
    if not (gaps := gaps_in(readings, name, row.year_days, [ELECTRICITY], scenario=SIMULATED_BASELINE)):
        check_simulated_seasons(metering, row.site, row.span)
        label = f"Simulated {row.year}"
        return replace(row.measured, label=label, side=Side.BASELINE, scenario=SIMULATED_BASELINE, gaps=())
    beyond = row.year_days.without([first_year] if first_year else [])
    if any(items_in(readings, name, days, SIMULATED_BASELINE) for days in beyond):
        refuse_gaps(context, readings, gaps, row.site.place, "They are part of its simulated baseline.")
    return None


def _anniversaries(metering: Metering) -> list[date]:
    """The reductions from fuel are settled for twelve months at a time, so no row may run across these days."""
    period = metering.context.period
    if not metering.context.fuels.sheet.records:
        return []
    return [add_years(period.first, number) for number in range(1, len(period.years))]


def _years(
    metering: Metering, site: Site, weight: Expr | None, required: Sequence[Item], window: Span | None = None
) -> _Years:
    """Whatever a baseline consumes, a simulated one included, needs readings in the period."""
    readings = metering.readings
    period = site.period
    assert period
    required = [ELECTRICITY, *required, *items_in(readings, site.name, period, SIMULATED_BASELINE)]
    fuels = [item for item in readings.of(site.name) if item.fuels]
    if len(fuels) > 1 and any(len(item.fuels) > 1 for item in fuels):
        # Fuels may be metered together on one side and apart on the other.
        read = {fuel for item in items_in(readings, site.name, period) for fuel in item.fuels}
        required = [item for item in required if not (item.fuels and read.issuperset(item.fuels))]
    before, first_year = (window, None) if site.type == RETROFIT else (None, window)
    is_simulated = bool(readings.of(site.name, SIMULATED_BASELINE))
    rows = site_years(metering, site, required, weight, before, _anniversaries(metering))
    return {row: _simulation_for(metering, row, first_year) if is_simulated else None for row in rows}


def _simulated_days(metering: Metering, site: Site) -> Span | None:
    series = metering.readings.of(site.name, SIMULATED_BASELINE)
    spans = [reading.span for item, readings in series.items() if item.metered for reading in readings]
    return Span(min(span.first for span in spans), max(span.last for span in spans)) if spans else None


def _own_baseline(
    metering: Metering, site: Site, weight: Expr | None, weigh: _Weigh
) -> tuple[_Years, FixedBaseline | None]:
    """A retrofit's is the window, and a new unit's the first twelve months of its simulation."""
    context = metering.context
    period = site.period
    assert period
    if site.type == RETROFIT:
        window = context.window
        scenario = None
        length = context.window_years
    elif simulated := _simulated_days(metering, site):
        window = Span(simulated.first, add_years(simulated.first, 1) - DAY)
        scenario = SIMULATED_BASELINE
        length = _ONE
        if simulated.first > period.first or simulated.last < window.last:
            # With no first twelve months to fix, the simulation must cover the unit's period.
            is_out = is_left_out(metering, site, period, [ELECTRICITY], scenario)
            return {} if is_out else _years(metering, site, weight, []), None
    else:
        context.findings.report(
            BASELINE_MISSING,
            site.record.place("type"),
            f"{site.name} is new and has no baseline. Add Readings with the Scenario baseline, or add "
            "buildings of the Type similar in the same Group.",
        )
        return {}, None
    if is_left_out(metering, site, window, [ELECTRICITY], scenario):
        return {}, None
    years = _years(metering, site, weight, items_in(metering.readings, site.name, window, scenario), window)
    by_days = partial(weigh, weight, 1)
    fixed = fix_baseline(metering, site.name, window, _served(years), scenario, length, by_days)
    check_seasons(metering, [site], [fixed])
    return years, fixed


def _takes_similar(metering: Metering, site: Site) -> bool:
    """A simulation that starts after the unit's first day is for a year that failed, and for that year alone."""
    simulated = _simulated_days(metering, site)
    if not (simulated and site.period and simulated.first <= site.period.first):
        return True
    name = site.name
    place = site.record.place("group")
    message = f"{name} has similar buildings and a simulation. The simulation is taken as its fixed baseline."
    metering.context.checks.needs_explaining(BASELINE_TWO_WAYS, place, message, (name, None))
    return False


def _from_similar(
    metering: Metering, peers: list[Site], takers: list[Site], samples: Samples, weigh: _Weigh
) -> tuple[_Years, dict[Site, FixedBaseline]]:
    context = metering.context
    required = unmetered_in(metering, peers)
    years = _Years()
    for site in takers:
        years |= _years(metering, site, samples.weight(site), required)
    require_whole_window(metering, peers)
    served = _served(years)
    names = [site.name for site in takers]
    weight = partial(weigh, samples.weight(min(years, key=lambda row: row.year).site), len(peers))
    fixed = {
        peer: fix_baseline(
            metering, peer.name, context.window, served, None, context.window_years, weight, takers=names
        )
        for peer in peers
    }
    check_seasons(metering, takers, list(fixed.values()))
    return years, fixed


def choose_baselines(metering: Metering, buildings: Buildings, samples: Samples) -> Choice:
    """Returns the rows of each credited building, and the readings that give it its baseline."""
    context = metering.context
    takers = dict[str, list[Site]]()
    years = _Years()
    fixed = dict[Site, FixedBaseline]()
    weigh = cache(partial(_weight, context.period))
    similar = by_group(site for site in buildings.sites if site.type == SIMILAR)
    for site in buildings.in_project:
        if site.period is None:
            continue
        if site.type == NEW and site.group and site.group in similar and _takes_similar(metering, site):
            takers.setdefault(site.group, []).append(site)
        else:
            own_years, own = _own_baseline(metering, site, samples.weight(site), weigh)
            years |= own_years
            fixed |= {site: own} if own else {}
    for group, peers in similar.items():
        if group in takers:
            own_years, of_peers = _from_similar(metering, peers, takers[group], samples, weigh)
            years |= own_years
            fixed |= of_peers
            continue
        for site in peers:
            message = (
                f"No new building takes its baseline from {site.name}, so it is not used. Give it the same "
                "Group as the new building."
            )
            context.findings.report(COMPARISON_UNUSED, site.record.place("group"), message)
    return Choice(
        by_year(context, "Buildings", list(years)),
        fixed,
        {site: own.timeframe for site, own in fixed.items() if own.timeframe.scenario},
        {row: timeframe for row, timeframe in years.items() if timeframe},
        {group: similar[group] for group in takers},
        {site: group for group, sites in takers.items() for site in sites},
    )
