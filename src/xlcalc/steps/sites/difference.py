"""Each form of energy times its factor, baseline minus project: AMS-II.E 10 and AMS-II.F."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_10 import emissions
from xlcalc.model.expressions.cases import first_of, less, plus
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import positive, when
from xlcalc.model.texts import REDUCTIONS, based_on, rule
from xlcalc.reference.fuels import Limit
from xlcalc.schema.conditions import GENERAL
from xlcalc.schema.spec import Condition
from xlcalc.steps.claim.attestations import attest
from xlcalc.steps.claim.cross_checks import cross_check
from xlcalc.steps.electricity.supply import Demand, Joined, price_electricity
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.readings import ELECTRICITY, SIMULATED_BASELINE, SOLAR, Item
from xlcalc.steps.leakage.transfers import check_scrapping, count_transfers, programme_conditions
from xlcalc.steps.metering.coverage import items_in
from xlcalc.steps.metering.tally import Metering, read_meters
from xlcalc.steps.metering.timeframes import Side, Timeframe
from xlcalc.steps.sites.baselines import annual_total, average_baselines, report_annual
from xlcalc.steps.sites.closing import Outcome, check_aim, credit_years, list_energy, open_totals
from xlcalc.steps.sites.consumption import (
    FUEL,
    FUEL_FACTOR,
    OTHER,
    POWER,
    Quantities,
    Quantity,
    read_consumption,
)
from xlcalc.steps.sites.fixed_fuel import report_fixed_fuel
from xlcalc.steps.sites.fuel_switch import switch_leakage
from xlcalc.steps.sites.measured import Measured, measure_project
from xlcalc.steps.sites.plausibility import check_plausible
from xlcalc.steps.sites.seasons import FixedBaseline, check_seasons, check_simulated_seasons, fix_baseline
from xlcalc.steps.sites.sites import ITEMS, Site, SiteYear, by_year, is_left_out, read_sites, site_years
from xlcalc.steps.sites.unit_years import UnitYears, demand, list_unit_years, withhold


class Citations(NamedTuple):
    """Where the methodology says each thing."""

    baseline: str
    emissions: str
    metering: str
    leakage: str
    limit: str
    scrapping: str
    # Where it asks that efficiency come first, if it does.
    aim: str = ""


class Portfolio(NamedTuple):
    """The units with their readings. A retrofit has a `fixed` baseline, and a new unit a design for each year."""

    refs: Citations
    sites: list[Site]
    units: UnitYears
    fixed: Mapping[Site, FixedBaseline]
    designed: Mapping[SiteYear, Timeframe]

    def baseline_timeframe(self, row: SiteYear) -> Timeframe:
        return self.designed.get(row) or self.fixed[row.site].timeframe


def _years_of(metering: Metering, site: Site, always: Sequence[Item]) -> list[SiteYear]:
    assert site.period
    is_new = site.type == "new"
    scenario, window = (SIMULATED_BASELINE, site.period) if is_new else (None, metering.context.window)
    if is_left_out(metering, site, window, always, scenario):
        return []
    required = [*always, *items_in(metering.readings, site.name, window, scenario)]
    if site.record["pv"] is not None or SOLAR in metering.readings.of(site.name):
        # Solar electricity is priced like the rest, so the unit must have a supply, if only at 0.
        required.append(ELECTRICITY)
    return site_years(metering, site, required, before=None if is_new else window)


def read_portfolio(context: Context, register: str, always: Sequence[Item], refs: Citations) -> Portfolio:
    """Reads the buildings or farms on the sheet `register`, with their readings and their baselines.

    `always` are the items that each of them must have.
    """
    metering = read_meters(context, register, ITEMS, scenarios=(SIMULATED_BASELINE,))
    sites = read_sites(metering, register)
    rows = []
    fixed = {}
    designed = {}
    if any(site.type != "new" for site in sites):
        context.use_window()
    for site in sites:
        own = _years_of(metering, site, always) if site.period else []
        rows += own
        if not own:
            continue
        if site.type != "new":
            fixed[site] = fix_baseline(metering, site.name, context.window, {row.span: 1 for row in own})
            check_seasons(metering, [site], [fixed[site]])
            continue
        for row in own:
            label = f"Baseline for {row.year}"
            designed[row] = Timeframe(site.name, label, [row.span], Side.BASELINE, SIMULATED_BASELINE)
            check_simulated_seasons(metering, site, row.span)
    rows = by_year(context, register, rows)
    timeframes = [timeframe for own in fixed.values() for timeframe in own.timeframes]
    timeframes += [*designed.values(), *(row.measured for row in rows)]
    consumption = read_consumption(metering, timeframes, Limit.CENTRAL, rule("units"))
    units = list_unit_years(metering, consumption, f"{register} by year", rows)
    return Portfolio(refs, sites, units, fixed, designed)


def _take_baseline(portfolio: Portfolio) -> Quantities:
    """Of each unit-year."""
    units = portfolio.units
    fixed = list(portfolio.fixed.values())
    ref = portfolio.refs.baseline
    baselines = average_baselines(units.context, units.consumption, fixed, ref)
    report_annual(units.context, annual_total(baselines.whole, baselines.yearly, dict.fromkeys(fixed)))
    report_fixed_fuel(units.context, units.consumption.fuel, dict.fromkeys(fixed))
    own = baselines.of(units.table, lambda row: portfolio.fixed.get(row.site), lambda row: row.part)
    designed = units.consumption.quantities(units.table, portfolio.designed.get, "the design", ref)
    return {each: first_of(own[each], designed[each]) for each in own}


def _electricity_factors(portfolio: Portfolio) -> tuple[Column, Column]:
    """Of the project and of the baseline, which keeps the sources that it names, in the year credited."""
    units = portfolio.units
    ref = portfolio.refs.emissions
    table = units.table
    tally = units.consumption.electricity
    own = {}
    for row in table.rows:
        timeframe = portfolio.baseline_timeframe(row)
        if any(p.reading.source and p.reading.item is ELECTRICITY for p in tally.portions(timeframe)):
            own[row] = Demand(timeframe, row.site.scope, row.span)
    demands = [*map(demand, table.rows), *own.values()]
    step = table.steps(ref)
    supply = price_electricity(units.context, tally, demands, losses=False, joined=Joined.REFUSE)
    factor = step("EF_EL,y", "Electricity factor", "tCO2/MWh", supply.factor(table, demand))
    before = first_of(supply.factor(table, own.get), factor)
    text = (
        "Baseline and project electricity both take the grid's factor of the year that is credited. "
        "Grid losses are not counted."
    )
    units.context.interpret("Electricity", text, ref)
    return factor, step("EF_EL,BL", "Factor of the baseline's sources", "tCO2/MWh", before)


class Priced(NamedTuple):
    """The baseline and the measured use of each row, and the CO2 of both: of electricity, of fuel and other."""

    baseline: Mapping[Quantity, Column]
    used: Measured
    factor: Column
    baseline_factor: Column
    before: tuple[Column, Column, Column]
    after: tuple[Column, Column, Column]


def price_energy(portfolio: Portfolio) -> Priced:
    """Works out each row's baseline and measured use, and multiplies each form of energy by its factor."""
    units = portfolio.units
    refs = portfolio.refs
    amounts = _take_baseline(portfolio)
    baseline = {each: each.add_to(units.table, value, refs.baseline) for each, value in amounts.items()}
    used = measure_project(units, refs.metering, refs.metering)
    factor, baseline_factor = _electricity_factors(portfolio)
    tonnes = units.tonnes
    ref = refs.emissions
    before = (
        tonnes("BE_EC", "CO2 of baseline electricity", ref, emissions(baseline[POWER], baseline_factor)),
        tonnes("BE_FC", "CO2 of baseline fuel", ref, emissions(baseline[FUEL], baseline[FUEL_FACTOR])),
        baseline[OTHER],
    )
    # The texts give the factors for the baseline, and say nothing of the project's emissions.
    by_analogy = based_on(rule("energy times factor"), ref)
    after = (
        tonnes("PE_EC", "CO2 of project electricity", by_analogy, emissions(used.power, factor)),
        tonnes("PE_FC", "CO2 of project fuel", by_analogy, units.fuel_co2()),
        used.other,
    )
    return Priced(baseline, used, factor, baseline_factor, before, after)


def take_difference(
    units: UnitYears,
    priced: Priced,
    cuts: Sequence[Column] = (),
    not_charged: Sequence[Column] = (),
    is_idle: Expr | None = None,
) -> Outcome:
    """Returns each row's baseline less its project emissions.

    `cuts` come off the baseline, and `not_charged` are negative parts of the project emissions. A year that
    `is_idle` earns nothing.
    """
    project = (*priced.after, *not_charged)
    difference = reduce(less, cuts, plus(*priced.before)) - plus(*project)
    reductions = units.tonnes("ER_j,y", "Reductions", REDUCTIONS, difference)
    withheld = withhold(units, reductions, is_idle, "that give no service")
    return Outcome(
        baseline=priced.before,
        deductions=(*cuts, withheld.invalid, withheld.gaps),
        project=project,
        reductions=reductions,
        counted=withheld.left,
        baseline_power=priced.baseline[POWER],
        baseline_fuel=priced.baseline[FUEL],
        power=priced.used.power,
        fuel=priced.used.fuel,
        power_factor=priced.baseline_factor,
        fuel_factor=priced.baseline[FUEL_FACTOR],
        rates=list(dict.fromkeys([priced.factor, priced.baseline_factor])),
        invalid=withheld.invalid,
    )


def check_and_credit(
    portfolio: Portfolio, outcome: Outcome, baseline: Quantities, conditions: Sequence[Condition]
) -> None:
    """Adds leakage, makes the checks and credits each year.

    `baseline` is the one that upstream leakage takes, and `conditions` are the methodology's own attestations.
    """
    units = portfolio.units
    refs = portfolio.refs
    context = units.context
    switched = switch_leakage(units, baseline, lambda row: [portfolio.baseline_timeframe(row)])
    attest(context, [*conditions, *units.conditions, *GENERAL, *programme_conditions(context)])
    transfers = count_transfers(units.metering, (site.name for site in portfolio.sites), refs.leakage)
    cross_check(units.metering, units.consumption.fuel)
    check_scrapping(context, refs.scrapping)
    check_plausible(units, outcome.equivalent or outcome)
    totals = open_totals(units)
    energy_saved = list_energy(totals, outcome, all_fixed=not portfolio.designed)
    if refs.aim:
        cleaner = outcome.fuel * outcome.fuel_factor - outcome.project[1]
        cleaner = when(positive(outcome.baseline_fuel), cleaner, 0)
        if len(outcome.rates) > 1:
            # The baseline had other sources of electricity.
            cleaner = plus(cleaner, outcome.power * outcome.power_factor - outcome.project[0])
        cleaner = units.tonnes("ER_switch", "Reductions from switching fuel", refs.aim, cleaner)
        check_aim(totals, outcome, cleaner, outcome.fuel_factor, refs.aim)
    credit_years(totals, outcome, transfers, switched, energy_saved, refs.limit)
