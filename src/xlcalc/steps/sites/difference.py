"""Each form of energy times its factor, baseline minus project: AMS-II.E 10 and AMS-II.F."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_10 import emissions
from xlcalc.model.cases import Nothing, first_of, plus
from xlcalc.model.expr import Column, Expr
from xlcalc.model.functions import positive, when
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
    read_consumption,
)
from xlcalc.steps.sites.fixed_fuel import report_fixed_fuel
from xlcalc.steps.sites.fuel_switch import switch_leakage
from xlcalc.steps.sites.measured import measure_project
from xlcalc.steps.sites.plausibility import check_plausible
from xlcalc.steps.sites.seasons import FixedBaseline, check_seasons, check_simulated_seasons, fix_baseline
from xlcalc.steps.sites.sites import ITEMS, Site, SiteYear, by_year, is_left_out, read_sites, site_years
from xlcalc.steps.sites.unit_years import UnitYears, demand, list_unit_years, withhold

_NOTHING = Nothing()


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
    """`always` are the items that every unit must have."""
    metering = read_meters(context, register, ITEMS, scenarios=(SIMULATED_BASELINE,))
    sites, rows, fixed, designed = read_sites(metering, register), [], {}, {}
    if any(site.type != "new" for site in sites):
        context.use_window()
    for site in (site for site in sites if site.period):
        rows += (own := _years_of(metering, site, always))
        if own and site.type != "new":
            fixed[site] = fix_baseline(metering, site.name, context.window, {row.span: 1 for row in own})
            check_seasons(metering, [site], [fixed[site]])
        for row in own if site.type == "new" else ():
            label = f"Baseline for {row.year}"
            designed[row] = Timeframe(site.name, label, [row.span], Side.BASELINE, SIMULATED_BASELINE)
            check_simulated_seasons(metering, site, row.span)
    rows = by_year(context, register, rows)
    timeframes = [timeframe for own in fixed.values() for timeframe in own.timeframes]
    timeframes += [*designed.values(), *(row.measured for row in rows)]
    consumption = read_consumption(metering, timeframes, Limit.CENTRAL, rule("units"))
    units = list_unit_years(metering, consumption, f"{register} by year", rows)
    return Portfolio(refs, sites, units, fixed, designed)


def take_baseline(portfolio: Portfolio) -> Quantities:
    """Of each unit-year."""
    units, fixed, ref = portfolio.units, list(portfolio.fixed.values()), portfolio.refs.baseline
    baselines = average_baselines(units.context, units.consumption, fixed, ref)
    report_annual(units.context, annual_total(baselines.whole, baselines.yearly, dict.fromkeys(fixed)))
    report_fixed_fuel(units.context, units.consumption.fuel, dict.fromkeys(fixed))
    own = baselines.of(units.table, lambda row: portfolio.fixed.get(row.site), lambda row: row.part)
    designed = units.consumption.quantities(units.table, portfolio.designed.get, "the design", ref)
    return {each: first_of(own[each], designed[each]) for each in own}


def _electricity_factors(portfolio: Portfolio) -> tuple[Column, Column]:
    """Of the project and of the baseline, which keeps the sources that it names, in the year credited."""
    units, ref = portfolio.units, portfolio.refs.emissions
    table, tally, own = units.table, units.consumption.electricity, {}
    for row in table.rows:
        timeframe = portfolio.baseline_timeframe(row)
        if any(p.reading.source and p.reading.item is ELECTRICITY for p in tally.portions(timeframe)):
            own[row] = Demand(timeframe, row.site.scope, row.span)
    demands, step = [*map(demand, table.rows), *own.values()], table.steps(ref)
    supply = price_electricity(units.context, tally, demands, losses=False, joined=Joined.REFUSE)
    factor = step("EF_EL,y", "Electricity factor", "tCO2/MWh", supply.factor(table, demand))
    before = first_of(supply.factor(table, own.get), factor)
    text = (
        "Baseline and project electricity both take the grid's factor of the year that is credited. "
        "Grid losses are not counted."
    )
    units.context.interpret("Electricity", text, ref)
    return factor, step("EF_EL,BL", "Factor of the baseline's sources", "tCO2/MWh", before)


def take_difference(
    portfolio: Portfolio, amounts: Quantities, is_idle: Expr = _NOTHING
) -> tuple[Outcome, list[Column]]:
    """Also the upstream leakage. `amounts` are the baseline that counts, and a year that `is_idle` earns nothing."""
    units, refs = portfolio.units, portfolio.refs
    baseline = {each: each.add_to(units.table, value, refs.baseline) for each, value in amounts.items()}
    power, fuel, other = measure_project(units, refs.metering, refs.metering)
    factor, baseline_factor = _electricity_factors(portfolio)
    tonnes, ref = units.tonnes, refs.emissions
    before = (
        tonnes("BE_EC", "CO2 of baseline electricity", ref, emissions(baseline[POWER], baseline_factor)),
        tonnes("BE_FC", "CO2 of baseline fuel", ref, emissions(baseline[FUEL], baseline[FUEL_FACTOR])),
        baseline[OTHER],
    )
    # The texts give the factors for the baseline, and say nothing of the project's emissions.
    by_analogy = based_on(rule("energy times factor"), ref)
    after = (
        tonnes("PE_EC", "CO2 of project electricity", by_analogy, emissions(power, factor)),
        tonnes("PE_FC", "CO2 of project fuel", by_analogy, units.fuel_co2()),
        other,
    )
    reductions = tonnes("ER_j,y", "Reductions", REDUCTIONS, plus(*before) - plus(*after))
    withheld = withhold(units, reductions, is_idle, "that give no service")
    outcome = Outcome(
        baseline=before,
        deductions=(withheld.invalid, withheld.gaps),
        project=after,
        reductions=reductions,
        counted=withheld.left,
        baseline_power=baseline[POWER],
        baseline_fuel=baseline[FUEL],
        power=power,
        fuel=fuel,
        power_factor=baseline_factor,
        fuel_factor=baseline[FUEL_FACTOR],
        rates=list(dict.fromkeys([factor, baseline_factor])),
        invalid=withheld.invalid,
    )
    return outcome, switch_leakage(units, baseline, lambda row: [portfolio.baseline_timeframe(row)])


def check_and_credit(
    portfolio: Portfolio, outcome: Outcome, switched: Sequence[Column], conditions: Sequence[Condition]
) -> None:
    """`conditions` are the methodology's own attestations."""
    units, refs, context = portfolio.units, portfolio.refs, portfolio.units.context
    attest(context, [*conditions, *units.conditions, *GENERAL, *programme_conditions(context)])
    transfers = count_transfers(units.metering, (site.name for site in portfolio.sites), refs.leakage)
    cross_check(units.metering, units.consumption.fuel)
    check_scrapping(context, refs.scrapping)
    check_plausible(units, outcome)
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
