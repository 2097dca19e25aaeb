"""The reductions of each unit and year: from electricity, from fuel and from switching, less the deductions."""

from collections.abc import Mapping
from typing import NamedTuple

from xlcalc.equations import ams_ii_e_12 as printed
from xlcalc.equations.ams_ii_e_12 import V12
from xlcalc.methods.ams_ii_e.option1.fuel_reductions import FuelReductions, FuelSides, reduce_fuel
from xlcalc.methods.ams_ii_e.option1.validity import NONE, Validity, question_invalid_years
from xlcalc.methods.ams_ii_e.sampling import Samples
from xlcalc.methods.ams_ii_e.sampling_bound import lower_bound
from xlcalc.methods.ams_ii_e.version_12 import electricity_rates
from xlcalc.model.expressions.cases import InUnit, first_of, less, plus, where
from xlcalc.model.expressions.expr import Column, Expr, Literal
from xlcalc.model.expressions.functions import maximum, minimum, says, share
from xlcalc.model.texts import REDUCTIONS, based_on, rule
from xlcalc.steps.electricity.balance import Sides
from xlcalc.steps.electricity.supply import Joined
from xlcalc.steps.sites.closing import ByEquation, Outcome, Totals
from xlcalc.steps.sites.consumption import AMOUNTS, FUEL, FUEL_FACTOR, OTHER, POWER, Quantity
from xlcalc.steps.sites.measured import Measured
from xlcalc.steps.sites.unit_years import UnitYears, demand, saved, withhold
from xlcalc.steps.weather.degree_days import MINOR

_P20 = V12.paragraph(20)
_PRICED = rule("energy times factor")
_Baseline = Mapping[Quantity, Column]


class Terms(NamedTuple):
    """The methodology's reductions, the grid's factor and losses, and each side's CO2 by form of energy."""

    electricity: Column
    fuel: FuelReductions
    # Their sum, as printed.
    total: Column
    rates: tuple[Column, Column]
    # The CO2 of one MWh, losses included.
    power_factor: Column
    before: tuple[Column, Column]
    after: tuple[Column, Column]
    # The lower of the two sides' fuel factors, which is what a GJ saved earns.
    lower_factor: Expr


def _one_mwh(units: UnitYears, ef_el: Column, tdl: Column) -> Column:
    """The text prints no baseline or project emissions, so each is priced at what saving one MWh earns."""
    earned = InUnit(printed.electricity_savings(Literal(1, "MWh"), Literal(0), tdl, ef_el), "tCO2/MWh")
    return units.table.add("EF_MWh", "CO2 of one MWh, with losses", unit="tCO2/MWh", ref=_PRICED, expr=earned)


def apply_equations(units: UnitYears, baseline: _Baseline, project: Measured) -> Terms:
    """Apply the printed equations to each unit-year's baseline and measured use, and return their terms."""
    table = units.table
    ec_bl = baseline[POWER]
    ecf_bl = baseline[FUEL]
    numbers = {demand(row): number for number, row in enumerate(table.rows)}
    ef_el, tdl = electricity_rates(
        units, Joined.LOWEST, _P20, Sides(numbers, ec_bl, project.power, units.weight)
    )
    power_factor = _one_mwh(units, ef_el, tdl)
    before = (
        units.tonnes("BE_EC", "CO2 of baseline electricity", _PRICED, ec_bl * power_factor),
        units.tonnes("BE_FC", "CO2 of baseline fuel", _PRICED, ecf_bl * baseline[FUEL_FACTOR]),
    )
    burnt = first_of(units.fuel_co2(), where(project.fuel, Literal(0)))
    after = (
        units.tonnes("PE_EC", "CO2 of project electricity", _PRICED, project.power * power_factor),
        units.tonnes("PE_FC", "CO2 of project fuel", _PRICED, burnt),
    )
    electricity = table.apply(
        "From saving electricity", printed.electricity_savings, ec_bl, project.power, tdl, ef_el
    )
    fuel = reduce_fuel(units, FuelSides(ecf_bl, baseline[FUEL_FACTOR], before[1], project.fuel, after[1]))
    total = table.apply(
        "Reductions before any deduction", printed.reductions, electricity, fuel.savings, fuel.switching
    )
    lower_factor = minimum(baseline[FUEL_FACTOR], fuel.mean_factor)
    return Terms(electricity, fuel, total, (ef_el, tdl), power_factor, before, after, lower_factor)


def _mild_winter(units: UnitYears, cut: Expr, reductions: Column) -> Column:
    """The deduction for the `cut` in the baseline's fuel. It may take a year's gain, but makes no loss."""
    ref = MINOR.source
    whole = units.tonnes("BE_mild", "CO2 of the baseline fuel that a mild winter did not need", ref, cut)
    if whole.applies:
        text = (
            "Where a small fall in heating degree days is accepted with an explanation, the baseline's fuel "
            "is cut in the same proportion. The cut may bring a building's reductions in that year down to "
            "0, but never below 0."
        )
        units.context.interpret("Mild winter", text, ref)
    taken = minimum(1, share(maximum(0, units.over_year(reductions)), units.over_year(whole)))
    return units.tonnes("D_mild", "Baseline fuel cut for a mild winter", ref, whole * taken)


def deduct(
    units: UnitYears,
    samples: Samples,
    validity: Validity,
    baseline: _Baseline,
    project: Measured,
    terms: Terms,
) -> Outcome:
    """Take off the equations' reductions whatever may not be counted."""
    other = saved(baseline[OTHER], project.other)
    other = units.tonnes("ER_other", "Fall in other emissions", rule("other emissions"), other)
    total = plus(less(terms.total, terms.fuel.beyond_the_fall), other)
    reductions = units.tonnes("ER_j,y", "Reductions", based_on(REDUCTIONS, V12.paragraph(19)), total)
    withheld = withhold(
        units, reductions, says(validity.kind, NONE), "without a valid baseline (paragraph 27)"
    )
    question_invalid_years(units, validity, withheld.invalid)
    mild = _mild_winter(units, terms.before[1] * validity.winter_cut, withheld.left)
    left = units.tonnes("ER_winter", "Reductions after that cut", MINOR.source, less(withheld.left, mild))
    sampled = [*(baseline[each] for each in AMOUNTS), *project]
    margin, counted = lower_bound(units, samples, sampled, left)
    return Outcome(
        baseline=(*terms.before, baseline[OTHER]),
        deductions=(withheld.invalid, withheld.gaps, mild, margin),
        project=(*terms.after, project.other),
        reductions=reductions,
        counted=counted,
        by_equation=ByEquation(
            (terms.total, other), (terms.fuel.beyond_the_fall,), (terms.fuel.beyond_the_equations,)
        ),
        baseline_power=baseline[POWER],
        baseline_fuel=baseline[FUEL],
        power=project.power,
        fuel=project.fuel,
        power_factor=terms.power_factor,
        fuel_factor=baseline[FUEL_FACTOR],
        rates=terms.rates,
        invalid=withheld.invalid,
    )


def list_equations(totals: Totals, terms: Terms) -> None:
    """List the three reductions of each year, as printed."""
    lines = [totals.line(term) for term in (terms.electricity, terms.fuel.savings, terms.fuel.switching)]
    totals.years.list_lines("The methodology's reductions", *lines)
