"""A benchmark worked out from a sample: the mean of its best 20%, ranked by live formulas."""

from collections.abc import Callable, Mapping
from statistics import median_low
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import V12, benchmark, best_units, specific_emissions
from xlcalc.methods.ams_ii_e.cohorts import Cohort, Cohorts
from xlcalc.methods.ams_ii_e.parameters import SE_OCC
from xlcalc.model.calculation import Chart
from xlcalc.model.expressions.cases import Nothing, plus
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import at_most, below, positive, when
from xlcalc.model.groups import numbers_by
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import based_on, rule
from xlcalc.schema.findings.evidence import FIGURE_OUTLIER
from xlcalc.schema.findings.methods.buildings import BENCHMARK_EMPTY
from xlcalc.steps.claim.size_limit import SIZE, as_electricity
from xlcalc.steps.electricity.supply import Demand, Joined, price_electricity
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.sites.consumption import FUEL, OTHER, POWER, Consumption
from xlcalc.steps.sites.plausibility import check_intensity
from xlcalc.steps.sites.sites import Site
from xlcalc.steps.sites.unit_years import UnitYears

_RANKING, _P40, _P41 = rule("benchmark"), V12.paragraph(40), V12.paragraph(41)
# Ranking every unit of a long sample for the chart would take time in the square of its length.
_MOST_BARS, _MOST_CHARTS = 100, 8
# Real homes reach eight times their region's median (RECS 2015), so only a wrong unit can be told.
_FAR_ABOVE_MEDIAN = 50


class Performance(NamedTuple):
    """In a year, per square metre or per occupant."""

    emissions: Expr
    energy: Expr
    fuel: Expr
    other: Expr


def _cited(cohorts: Cohorts, ref: str) -> str:
    """The text prints the benchmark per occupant. For one per square metre it only refers to TOOL31."""
    return ref if cohorts.standard.spec is SE_OCC else based_on(_RANKING, ref)


def _measure(
    context: Context, consumption: Consumption, units: Table[Site], cohorts: Cohorts, size: Expr
) -> list[Column]:
    """The performance of each unit of the samples."""
    standard = cohorts.standard
    timeframes = cohorts.timeframes
    tally = consumption.electricity
    demands = {site: Demand(timeframe, site.scope, None) for site, timeframe in timeframes.items()}
    supply = price_electricity(
        context, tally, demands.values(), losses=False, joined=Joined.LOWEST, name="Benchmark grid"
    )
    totals = consumption.amounts(units, timeframes.get)
    years = context.window_years
    step = units.steps(_cited(cohorts, _P41))
    per = standard.size.unit
    power = step("EC_BL", "Electricity in a year", "MWh", totals[POWER] / years)
    from_power = step(
        "BE_electricity",
        "CO2 of its electricity in a year",
        "tCO2",
        power * supply.factor(units, demands.get),
    )
    fuel = step("ECF_BL", "Fuel energy in a year", "GJ", totals[FUEL] / years)
    burnt = consumption.fuel.tally.group(units, timeframes.get).sum(consumption.fuel.emissions)
    from_fuel = step("BE_fuel", "CO2 of its fuel in a year", "tCO2", burnt / years)
    other = step("BE_water", "Other emissions in a year", "tCO2", totals[OTHER] / years)
    size = step(f"{standard.symbol}_BL", standard.description, per, size)
    context.checks.add(
        BENCHMARK_EMPTY,
        units,
        "The benchmark building has a floor area, or occupants",
        passes=positive(size),
        ref=_P41,
        place=lambda site: site.place,
        message=lambda site: (
            f"{site.name} has no occupants in the baseline period. Take it out of the benchmark."
        ),
    )
    check_intensity(context, units, lambda site: (site, None), power, fuel)
    # The text prints its benchmark per occupant. Option 2's has the same form per square metre.
    emissions = specific_emissions.function(from_power, from_fuel, other, size)
    energy = plus(power, as_electricity(fuel)) / size

    def rate(symbol: str, description: str, unit: str, ref: str, value: Expr) -> Column:
        return units.add(symbol, description, unit=f"{unit}/{per}", ref=ref, expr=value)

    return [
        rate("SE_j", "Specific emissions", "tCO2", _cited(cohorts, specific_emissions.ref), emissions),
        rate("SEC_j", "Specific energy, as the size limit counts it", "MWh", SIZE, energy),
        rate("SEC_fuel", "Specific fuel energy", "GJ", _RANKING, fuel / size),
        rate("SE_water", "Specific other emissions", "tCO2", rule("other emissions"), other / size),
    ]


def _question_highest(context: Context, units: Table[Site], cohorts: Cohorts, specific: Column) -> None:
    """Asks about each benchmark building that emits over fifty times its sample's median.

    Such a building drops out of the best fifth, which raises the benchmark.
    """
    if context.findings.has_errors:
        return
    for sample in cohorts.samples.values():
        values = {site: value for site in sample if (value := units.value(specific, site))}
        usual = median_low(values.values()) if values else 0
        far_above = [site for site, value in values.items() if value > _FAR_ABOVE_MEDIAN * usual > 0]
        for site in far_above:
            message = (
                f"For its size, {site.name} emits {values[site] / usual:,.0f} times as much as the median "
                "building of its benchmark sample. Check its readings and their units."
            )
            context.checks.needs_explaining(FIGURE_OUTLIER, site.place, message, (site.name, None))


def _rank(
    table: Table[Cohort], units: Table[Site], of: Mapping[Site, Cohort], specific: Column
) -> tuple[Column, Column]:
    """J, and each unit's place: those below the cut-off count in full, and those tied at it share the rest."""
    members = table.gather(units, by=of.__getitem__)
    link = units.link(table, of.__getitem__)
    size = table.add("n", "Buildings in the sample", ref=_P40, expr=members.count(specific))
    places = table.add("J", "Buildings in the best 20%", ref=_P40, expr=best_units(size))
    step = table.steps(_RANKING)
    unit_step = units.steps(_RANKING)
    last = members.smallest(specific, places)
    cut_off = link(step("SE_cut", "The last of them: the cut-off", specific.unit_name, last))
    better = unit_step("better", "Below the cut-off (1 is yes)", "", when(below(specific, cut_off), 1, 0))
    tied = unit_step("tied", "At the cut-off (1 is yes)", "", when(below(cut_off, specific), 0, 1) - better)
    left = (places - members.sum(better)) / members.sum(tied)
    each = step("w_tie", "Weight of each building that ties for the last place", "", left)
    return places, unit_step("w_j", "Weight of the building in the best 20%", "", better + tied * link(each))


def _ranks(count: int) -> list[int]:
    if count <= _MOST_BARS:
        return list(range(1, count + 1))
    return [1 + step * (count - 1) // (_MOST_BARS - 1) for step in range(_MOST_BARS)]


def _draw(
    context: Context,
    benchmarks: Table[Cohort],
    units: Table[Site],
    cohorts: Cohorts,
    specific: Column,
    places: Column,
) -> None:
    drawn = benchmarks.rows[:_MOST_CHARTS]
    unit = specific.unit_name
    rows = [(cohort, rank) for cohort in drawn for rank in _ranks(len(cohorts.samples[cohort]))]
    title = f"Each sample from its lowest emissions to its highest; of a long one, {_MOST_BARS} evenly spaced ranks."
    table = context.table("Benchmark ranking", title, rows, Subject.BASELINE)
    table.label("Benchmark", lambda row: str(row[0]))
    rank = table.label("Rank", lambda row: row[1])
    members = table.gather(units, by=cohorts.of.__getitem__, key=lambda row: row[0])
    step = table.steps(_RANKING)
    ranked = step("SE_rank", "Specific emissions", unit, members.smallest(specific, rank))
    is_best = at_most(rank, table.link(benchmarks, lambda row: row[0])(places))
    best = step("SE_best", "In the best 20%", unit, when(is_best, ranked, 0))
    rest = step("SE_rest", "The others", unit, ranked - best)
    for cohort, own in numbers_by(rows, lambda row: row[0]).items():
        chart = Chart(f"{cohort}: {unit} a year, ranked", rank, [best, rest], range(own[0], own[-1] + 1))
        context.calculation.charts.append(chart)


def best_fifth(units: UnitYears, cohorts: Cohorts, size: Callable[[Table[Site]], Expr]) -> Performance:
    """The mean of the best 20%, for each unit-year whose benchmark is not given."""
    context = units.context
    spec = cohorts.standard.spec
    per = cohorts.standard.size.unit
    if not cohorts.samples:
        return Performance(*(Nothing(f"{unit}/{per}") for unit in ("tCO2", "MWh", "GJ", "tCO2")))
    title = "The yearly emissions of each benchmark building, and whether it is among the best 20%."
    peers = context.table("Benchmark buildings", title, cohorts.timeframes, Subject.BASELINE)
    peers.label("ID", lambda site: site.name)
    peers.label("Benchmark", lambda site: str(cohorts.of[site]))
    specific, energy, fuel, other = _measure(context, units.consumption, peers, cohorts, size(peers))
    _question_highest(context, peers, cohorts, specific)
    title = "The mean of the best 20% of each benchmark sample."
    table = context.table("Benchmarks", title, cohorts.samples, Subject.BASELINE)
    table.label("Benchmark", str)
    places, weight = _rank(table, peers, cohorts.of, specific)
    members = table.gather(peers, by=cohorts.of.__getitem__)

    def mean(symbol: str, description: str, column: Column, ref: str = "") -> Column:
        value = benchmark.function(members.sum_of_products(column, weight), places)
        return table.add(symbol, description, unit=column.unit_name, ref=ref or column.ref, expr=value)

    means = [
        mean(spec.symbol, "Mean of the best 20%", specific, _cited(cohorts, benchmark.ref)),
        mean("SEC", "Their mean specific energy", energy),
        mean("SEC_fuel", "Their mean specific fuel energy", fuel),
        mean("SE_water", "Their mean other emissions", other),
    ]
    for cohort, figure in table.cells(means[0]).items():
        context.applied(
            spec, f"{cohort} (computed here; not an approved standardized baseline)", figure, spec.unit
        )
    context.interpret(
        "Benchmark",
        "Each category, region and cohort has its own benchmark. It is the plain mean of the 20% of "
        "its buildings with the lowest specific emissions, and that number of buildings is rounded "
        "up. Their electricity takes the factor of its own year, without grid losses.",
        V12.part("paragraphs 40 to 42"),
    )
    _draw(context, table, peers, cohorts, specific, places)
    link = units.table.link(table, lambda row: None if row in cohorts.given else cohorts.of[row.site])
    return Performance(*map(link, means))
