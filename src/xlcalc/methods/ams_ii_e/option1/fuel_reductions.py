"""The reductions from saving and from switching fuel, and the lower of their sum and the fall in fuel emissions.

Both the mean factors and that choice are for twelve months at a time, counted from the start of the monitoring
period, so that it makes no difference where New Year falls.
"""

from bisect import bisect_right
from typing import NamedTuple

from xlcalc.equations import ams_ii_e_12 as printed
from xlcalc.equations.ams_ii_e_12 import V12
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import exceeds, maximum, positive, says, share, when
from xlcalc.model.expressions.links import Group, RowLink
from xlcalc.model.groups import grouped
from xlcalc.model.periods import Span, add_years
from xlcalc.model.table import Table
from xlcalc.model.texts import rule
from xlcalc.steps.sites.sites import Site, SiteYear
from xlcalc.steps.sites.unit_years import UnitYears

_P23 = V12.paragraph(23)
_LOWER = rule("fuel reductions")
_FALL, _EQUATIONS = "the fall", "the equations"


class FuelSides(NamedTuple):
    """Each unit-year's fuel in GJ and its CO2, in the baseline and in the project."""

    baseline_energy: Column
    baseline_factor: Column
    baseline_co2: Column
    energy: Column
    co2: Column


class FuelReductions(NamedTuple):
    """Columns of the unit-years. Where the equations and the fall differ, one of the last two makes them agree."""

    savings: Column
    switching: Column
    # The mean factor of the project's fuels.
    mean_factor: Column
    # Taken off the equations, where the fall is lower.
    beyond_the_fall: Column
    # Taken off the reported baseline, where the equations are lower.
    beyond_the_equations: Column


class _Stretch(NamedTuple):
    """A building's days in one run of twelve months, or in the remainder."""

    site: Site
    days: Span


class _TwelveMonths(NamedTuple):
    """The stretches that have several unit-years. Any other unit-year is a stretch by itself."""

    table: Table[_Stretch]
    parts: Group
    link: RowLink


def _list_twelve_months(units: UnitYears, sides: FuelSides) -> _TwelveMonths:
    period = units.context.period
    anniversaries = [add_years(period.first, number) for number in range(1, len(period.years))]
    burning = [row for row in units.table.rows if units.table.value(sides.energy, row) is not None]
    runs = grouped(burning, lambda row: (row.site, bisect_right(anniversaries, row.span.first)))
    stretch_of: dict[SiteYear, _Stretch] = {}
    for (site, _), rows in runs.items():
        if len(rows) > 1:
            days = Span(min(row.span.first for row in rows), max(row.span.last for row in rows))
            stretch_of |= dict.fromkeys(rows, _Stretch(site, days))
    title = "Each building's fuel over twelve months that are not a calendar year, or over the remainder."
    table = units.context.table("Fuel by twelve months", title, dict.fromkeys(stretch_of.values()))
    table.label("ID", lambda stretch: stretch.site.name)
    table.dates(lambda stretch: stretch.days)
    parts = table.gather(units.table, by=stretch_of.get)
    return _TwelveMonths(table, parts, units.table.link(table, stretch_of.get))


def _mean_factors(units: UnitYears, sides: FuelSides, months: _TwelveMonths) -> tuple[Expr, Column]:
    """The baseline's and the project's. Where one side burns nothing, it takes the other side's."""
    step = months.table.steps(_LOWER)
    total = months.parts.sum
    before = step("ECF_BL", "Baseline fuel energy", "GJ", total(sides.baseline_energy))
    burnt = step("ECF_y", "Fuel energy", "GJ", total(sides.energy))
    baseline_mean = share(total(sides.baseline_co2), before)
    project_mean = share(total(sides.co2), burnt, first_of(baseline_mean, 0))
    project_mean = step("EF_CO2,AVG", "Mean factor of its fuels", "tCO2/GJ", project_mean)
    baseline_mean = share(total(sides.baseline_co2), before, project_mean)
    baseline_mean = step("EF_CO2,BL", "Mean factor of the baseline's fuels", "tCO2/GJ", baseline_mean)

    alone = share(sides.co2, sides.energy, first_of(sides.baseline_factor, 0))
    ef_avg = first_of(months.link(project_mean), alone)
    ef_avg = units.table.add(
        "EF_CO2,AVG,y", "Mean factor of its fuels", unit="tCO2/GJ", ref=_P23, expr=ef_avg
    )
    baseline_alone = when(positive(sides.baseline_energy), sides.baseline_factor, ef_avg)
    return first_of(months.link(baseline_mean), baseline_alone, ef_avg), ef_avg


def _fall_is_lower(sides: FuelSides, months: _TwelveMonths, savings: Column, switching: Column) -> Expr:
    """For each unit-year that shares its twelve months with another."""
    step = months.table.steps(_LOWER)
    total = months.parts.sum
    fall = step("dE_FC", "Fall in fuel CO2", "tCO2", total(sides.baseline_co2) - total(sides.co2))
    both = step("ER_Fuel", "From saving and switching fuel", "tCO2", total(savings) + total(switching))
    lower = step("lower", "The lower, which counts", "", when(exceeds(both, fall), _FALL, _EQUATIONS))
    return says(months.link(lower), _FALL)


def reduce_fuel(units: UnitYears, sides: FuelSides) -> FuelReductions:
    """Apply both equations to each unit-year's fuel, and return them with what the lower of the two takes off."""
    table = units.table
    months = _list_twelve_months(units, sides)
    ef_bl, ef_avg = _mean_factors(units, sides, months)
    before = first_of(sides.baseline_energy, 0)
    savings = table.apply("From saving fuel", printed.fuel_savings, before, sides.energy, ef_avg)
    switching = table.apply("From switching fuel", printed.fuel_switching, sides.energy, ef_bl, ef_avg)

    both = savings + switching
    fall = sides.baseline_co2 - sides.co2
    takes_the_fall = _fall_is_lower(sides, months, savings, switching)
    too_much = first_of(when(takes_the_fall, both - fall, 0), maximum(0, both - fall))
    too_much = units.tonnes("D_fall", "Savings and switching beyond the fall in fuel CO2", _LOWER, too_much)
    unearned = first_of(when(takes_the_fall, 0, fall - both), maximum(0, fall - both))
    unearned = units.tonnes(
        "D_fuel",
        "Fall in fuel CO2 that the equations do not credit; not taken off the reductions",
        _LOWER,
        unearned,
    )
    if savings.applies:
        units.context.interpret(
            "Fuel reductions",
            "The reductions from saving and from switching fuel need not add up to the fall in fuel emissions, so "
            "the lower of the two counts. It is chosen for each building, once for each twelve months from the start "
            "of the monitoring period and once for a remainder. Mean factors are weighted by the energy of those "
            "months. If the baseline or the project burns no fuel, it takes the other's factor.",
            V12.part("paragraphs 23 and 25"),
        )
    return FuelReductions(savings, switching, ef_avg, too_much, unearned)
