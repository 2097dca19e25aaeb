"""Whether a unit's energy is in proportion to its benchmark and its occupants, which a wrong unit would upset."""

from xlcalc.methods.ams_ii_e.benchmark import Performance
from xlcalc.methods.ams_ii_e.cohorts import PER_OCCUPANT, Standard
from xlcalc.model.expressions.cases import first_of, plus, scaled
from xlcalc.model.expressions.expr import Cited, Default, Expr
from xlcalc.model.expressions.functions import any_of, at_least, at_most, negation, positive
from xlcalc.model.texts import PLAUSIBLE, rule
from xlcalc.schema.findings.methods.buildings import BENCHMARK_BURNS_FUEL
from xlcalc.schema.findings.sites import INTENSITY_UNUSUAL
from xlcalc.steps.claim.size_limit import as_electricity
from xlcalc.steps.sites.closing import Emissions
from xlcalc.steps.sites.measured import Measured
from xlcalc.steps.sites.plausibility import check_intensity, check_other_emissions, check_savings
from xlcalc.steps.sites.sites import SiteYear
from xlcalc.steps.sites.unit_years import UnitYears

_TRACE = Default(
    "k_trace", "Share of its benchmark's fuel below which a building burns almost none", 0.01, "", PLAUSIBLE
)
_MOST_PER_HEAD = Default(
    "E_head_max", "Most energy that an occupant is expected to use in a year", 100, "MWh/person", PLAUSIBLE
)


def _check_burns_fuel(units: UnitYears, fuel: Expr, specific: Expr, size: Expr) -> None:
    """`specific` is the benchmark's fuel for each square metre or occupant. A typed 0 is the user's word."""
    table = units.table
    burnt = units.consumption.fuel.tally

    def has_fuel(row: SiteYear) -> bool:
        return bool(burnt.rows_of(row.year_measured))

    def message(row: SiteYear) -> str:
        if has_fuel(row):
            return (
                f"For its size, {row.site.name} burns under 1% of the fuel of the best buildings of its "
                f"benchmark in {row.year_name}. Check the Unit of its fuel readings."
            )
        return (
            f"{row.site.name} has no fuel readings in {row.year_name}, though the best buildings of its "
            "benchmark burn fuel. Fuel that is left out would be credited as a saving. Add its fuel "
            "readings, and any heat that it buys."
        )

    enough = at_least(fuel, scaled(specific * size, units.over_year(units.fraction)) * Cited(_TRACE))
    enough_or_none = any_of(enough, negation(positive(fuel)))
    units.question(
        BENCHMARK_BURNS_FUEL,
        "A building that enters no fuel, or almost none, has a benchmark that burns none",
        passes=first_of(table.only(has_fuel, enough_or_none), negation(positive(specific))),
        ref=rule("benchmark"),
        message=message,
    )


def _check_use_per_head(units: UnitYears, used: Measured, occupants: Expr) -> None:
    """For homes without a floor area, whose use cannot be tested by the square metre."""
    table = units.table
    energy = plus(units.over_year(used.power), as_electricity(units.over_year(used.fuel)))
    usual = at_most(energy, scaled(occupants * Cited(_MOST_PER_HEAD), units.over_year(units.fraction)))
    is_empty = negation(positive(occupants))
    units.question(
        INTENSITY_UNUSUAL,
        "The home uses at most 100 MWh a year for each occupant, with fuel at a third",
        passes=table.only(lambda row: not row.site.record["gfa"], any_of(usual, is_empty)),
        message=lambda row: (
            f"In {row.year_name}, {row.site.name} uses over 100 MWh a year for each occupant. Check the Unit of its "
            "readings, and its Occupants."
        ),
    )


def check_proportions(
    units: UnitYears, standard: Standard, emissions: Emissions, used: Measured, best: Performance, size: Expr
) -> None:
    """Questions each building whose year is far from what its benchmark and its size would suggest."""
    fraction = units.over_year(units.fraction)
    power, fuel, other = map(units.over_year, used)
    emitted = plus(*map(units.over_year, emissions.project))
    check_savings(units, "emissions", emitted, units.over_year(emissions.baseline[0]))
    check_intensity(units.context, units.table, lambda row: (row.site, row.year_name), power, fuel, fraction)
    check_other_emissions(units, scaled(best.other * size, fraction), other)
    _check_burns_fuel(units, fuel, best.fuel, size)
    if standard is PER_OCCUPANT:
        _check_use_per_head(units, used, size)
