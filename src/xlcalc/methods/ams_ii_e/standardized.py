"""Options 2 and 3: against a benchmark per square metre or per occupant."""

from collections.abc import Callable
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import V12, benchmark_reductions, project_emissions
from xlcalc.methods.ams_ii_e import conditions, version_12
from xlcalc.methods.ams_ii_e.benchmark import Performance, best_fifth
from xlcalc.methods.ams_ii_e.buildings import Buildings, read_buildings
from xlcalc.methods.ams_ii_e.cohorts import PER_AREA, PER_OCCUPANT, Cohorts, Standard, match_cohorts
from xlcalc.methods.ams_ii_e.occupancy import read_occupancy
from xlcalc.methods.ams_ii_e.parameters import ENERGY_SAVED
from xlcalc.methods.ams_ii_e.proportion import check_proportions
from xlcalc.methods.ams_ii_e.sampling import Samples, draw_samples
from xlcalc.methods.ams_ii_e.sampling_bound import lower_bound
from xlcalc.model.expressions.cases import Nothing, first_of, plus, scaled
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import convert, maximum
from xlcalc.model.table import Table
from xlcalc.reference.fuels import Limit
from xlcalc.schema.findings.methods.buildings import NOT_RESIDENTIAL, SIZE_UNCHECKED
from xlcalc.schema.parameters import EC
from xlcalc.steps.claim.size_limit import SIZE, as_electricity
from xlcalc.steps.electricity.supply import Joined
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.metering.tally import read_meters
from xlcalc.steps.sites.closing import ByEquation, Emissions, Totals, credit_years, open_totals
from xlcalc.steps.sites.consumption import FUEL, GAS_SHARE, METHANE, read_consumption
from xlcalc.steps.sites.fuel_switch import switch_leakage
from xlcalc.steps.sites.measured import Measured, measure_project
from xlcalc.steps.sites.sites import ITEMS, Site, SiteYear
from xlcalc.steps.sites.unit_years import UnitYears, list_unit_years, withhold

_P37 = V12.paragraph(37)
# A benchmark names no baseline fuel, so no upstream methane is avoided.
_NO_FUEL = {quantity: Nothing(quantity.unit) for quantity in (FUEL, GAS_SHARE, METHANE)}
# The size of the benchmark units in the window, and of the project's in each year.
_Sizes = tuple[Callable[[Table[Site]], Expr], Callable[[Table[SiteYear]], Expr]]


def _floor_areas(buildings: Buildings) -> _Sizes:
    why = "as the benchmark is per square metre"
    return (
        lambda table: buildings.floor_area(table, lambda site: site, why),
        lambda table: buildings.floor_area(table, lambda row: row.site, why),
    )


def _occupants(buildings: Buildings) -> _Sizes:
    occupancy = read_occupancy(buildings.context, may_carry=False)
    workplaces = [site for site in buildings.sites if buildings.is_residential(site) is False]
    for site in workplaces:
        message = f"{site.name} is not residential, and option 3 is for homes only (paragraph 39). Use option 1 or 2."
        buildings.context.findings.report(NOT_RESIDENTIAL, site.record.place("category"), message)
    return (
        lambda table: occupancy.mean_occupants(table, lambda site: site),
        lambda table: occupancy.occupants(table, lambda row: (row.site, row.span)),
    )


class _Terms(NamedTuple):
    """What the equations take, for each unit-year."""

    size: Column
    benchmark: Column
    used: Measured
    burnt: Column
    # The electricity factor and the losses.
    rates: tuple[Column, Column]


def _measure(units: UnitYears, cohorts: Cohorts, best: Performance, size: Expr) -> _Terms:
    table = units.table
    standard = cohorts.standard
    step = table.steps(standard.ref)
    spec = standard.spec
    figure = first_of(units.context.parameters.values(table, spec, cohorts.given.get), best.emissions)
    return _Terms(
        step(f"{standard.symbol}_y", standard.description, standard.size.unit, size),
        step(spec.symbol, "Benchmark", spec.unit, figure),
        measure_project(units, _P37, _P37),
        units.tonnes("PE_FC", "CO2 of project fuel", _P37, units.fuel_co2()),
        version_12.electricity_rates(units, Joined.HIGHEST, _P37),
    )


def _apply_equations(units: UnitYears, standard: Standard, samples: Samples, terms: _Terms) -> Emissions:
    table = units.table
    equation = standard.baseline
    (size, benchmark, used, burnt, rates) = terms
    allowed = scaled(equation(benchmark, size), units.fraction)
    baseline = units.tonnes(equation.symbol, "Emissions at the benchmark", equation.ref, allowed)
    project = table.apply("CO2 of project electricity and fuel", project_emissions, used.power, *rates, burnt)
    reductions = table.apply("Reductions", benchmark_reductions, baseline, plus(project, used.other))
    withheld = withhold(units, reductions)
    margin, counted = lower_bound(units, samples, [size, *used], withheld.left)
    parts = [project]
    if burnt.applies:
        power = project_emissions(used.power, *rates, Nothing("tCO2"))
        parts = [units.tonnes("PE_EC", "CO2 of project electricity", _P37, power), burnt]
    deductions = [withheld.gaps, margin]
    return Emissions(
        [baseline], deductions, [*parts, used.other], reductions, counted, ByEquation([reductions])
    )


def _list_terms(totals: Totals, standard: Standard, terms: _Terms) -> None:
    years = totals.years
    (size, benchmark, used, _, rates) = terms
    total = totals.reported(standard.size, totals.line(size))
    years.list_lines("Benchmark", total, *totals.means([benchmark], size), years.fraction)
    power = totals.reported(EC, totals.line(used.power))
    years.list_lines("Electricity", power, *totals.means(rates, used.power))
    years.list_lines("Fuel", totals.line(used.fuel))


def _energy_saved(totals: Totals, allowed: Expr, used: Measured) -> Expr:
    """The higher of the user's figure and that from benchmark units, if these stand behind every unit."""
    units = totals.units
    context = units.context
    book = context.parameters
    cuts = totals.years.cuts
    table = cuts.tested.table
    saved = scaled(allowed, units.fraction) - plus(used.power, as_electricity(used.fuel))
    saved = units.table.add("ES_j,y", "Energy saved against the benchmark", unit="MWh", ref=SIZE, expr=saved)
    unknown = {
        cuts.tested.row_of(row.span) for row in units.table.rows if units.table.value(saved, row) is None
    }
    computed = table.only(lambda year: year not in unknown, totals.sum(saved, cuts.tested))
    given = cuts.yearly_amount(ENERGY_SAVED)
    if cuts.financial:
        given = cuts.pieces.table.add("ES_given", "Energy saved, as stated", unit="GWh", ref=SIZE, expr=given)
    stated = convert(cuts.tested.total(cuts.pieces, given), "GWh", "MWh")
    total = first_of(maximum(computed, stated), computed, stated)
    lacking = [str(year) for year in sorted(unknown) if table.value(total, year) is None]
    if lacking and not context.findings.has_errors:
        context.findings.report(
            SIZE_UNCHECKED,
            book.place_for(ENERGY_SAVED),
            f"A published benchmark gives only CO2, so the energy saved in {', '.join(lacking)} cannot be "
            "checked against the size limit. Enter ENERGY_SAVED on Parameters.",
        )
    return total


def _calculate(context: Context, standard: Standard, sizes: Callable[[Buildings], _Sizes]) -> None:
    # Choose each unit's benchmark.
    metering = read_meters(context, "Buildings", ITEMS)
    buildings = read_buildings(metering)
    (size_of_peers, size_of_units) = sizes(buildings)
    samples = draw_samples(context, buildings)
    cohorts = match_cohorts(metering, buildings, samples, standard)

    # Measure.
    timeframes = [*cohorts.timeframes.values(), *(row.measured for row in cohorts.rows)]
    consumption = read_consumption(metering, timeframes, Limit.UPPER, _P37)
    units = list_unit_years(metering, consumption, "Buildings by year", cohorts.rows, samples.weigh)
    best = best_fifth(units, cohorts, size_of_peers)
    terms = _measure(units, cohorts, best, size_of_units(units.table))

    # Apply the equations, and deduct what may not be counted.
    emissions = _apply_equations(units, standard, samples, terms)
    transfers = version_12.transferred_equipment(units, buildings, samples)
    switched = switch_leakage(units, _NO_FUEL, lambda row: [])

    # Check, and add up each year.
    check_proportions(units, standard, emissions, terms.used, best, terms.size)
    version_12.check_evidence(units, buildings, [conditions.TOOL31, conditions.FLOOR_AREA])
    totals = open_totals(units)
    _list_terms(totals, standard, terms)
    energy_saved = _energy_saved(totals, best.energy * terms.size, terms.used)
    credit_years(totals, emissions, transfers, switched, energy_saved, version_12.SIZE_LIMIT)


def calculate_option_2(context: Context) -> None:
    """Works out the claim of a workbook against a benchmark per square metre."""
    _calculate(context, PER_AREA, _floor_areas)


def calculate_option_3(context: Context) -> None:
    """Works out the claim of a workbook against a benchmark per occupant."""
    _calculate(context, PER_OCCUPANT, _occupants)
