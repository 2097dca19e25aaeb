"""The small-scale limit on the energy saved in a year, and the tonnes that it takes off."""

from xlcalc.model.calculation import Figure, Section
from xlcalc.model.expressions.cases import Nothing, first_of, scaled
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr
from xlcalc.model.expressions.functions import at_most, convert, exceeds, maximum, minimum, when
from xlcalc.model.expressions.links import all_rows
from xlcalc.model.findings import Effect
from xlcalc.model.periods import Year
from xlcalc.model.table import Table
from xlcalc.model.texts import rule
from xlcalc.schema.findings.claim import ESTIMATE_NEEDED, SIZE_LIMIT
from xlcalc.schema.parameters import ER_PDD
from xlcalc.steps.inputs.context import Context

SIZE = rule("size limit")
_HEAT_PER_POWER = Default(
    "k_th", "GWh of fuel that count as one GWh of electricity", 3, "", "AMS-II.H 01, paragraph 3(a)"
)
_MICROSCALE = Default(
    "ES_micro", "Most energy that a microscale project saves in a year", 20, "GWh", "TOOL19; TOOL21"
)


def as_electricity(fuel_energy: Expr) -> Expr:
    """Fuel energy in GJ as the MWh that it counts for under the size limit."""
    return convert(fuel_energy, "GJ", "MWh") / Cited(_HEAT_PER_POWER)


def check_size(context: Context, years: Table[Year], fraction: Column, saved: Expr, ref: str) -> Section:
    """Tests each year's energy `saved`, in MWh, and returns lines of the outline that end with it and its limit."""
    listed = {line for section in context.calculation.sections for line in section.lines}
    parts = [part for part in dict.fromkeys(saved.reads()) if part.home is years and part not in listed]
    saved = years.add("ES_y", "Energy saved", unit="GWh", ref=SIZE, expr=convert(saved, "MWh", "GWh"))
    most = Default("ES_max", "Most energy that a small-scale project saves in a year", 60, "GWh", ref)
    allowed = scaled(Cited(most), fraction)
    limit = years.add("ES_max,y", "Size limit for these days", unit="GWh", ref=ref, expr=allowed)
    outcome = "Use a large-scale methodology." if context.ex_ante else "Its claim is capped."
    context.checks.add(
        SIZE_LIMIT.but(Effect.NOT_ELIGIBLE) if context.ex_ante else SIZE_LIMIT,
        years,
        "The energy saved is within the small-scale limit",
        passes=at_most(saved, limit),
        ref=ref,
        place=lambda year: context.project.place("methodology"),
        message=lambda year: f"{_excess(years, saved, limit, year)} {outcome}",
    )
    if saved.applies:
        capping = (
            "If a year is above the limit, it is credited with the lower of two figures: the estimate in "
            "the PDD, and its reductions cut in proportion to the limit."
        )
        text = "The energy saved is the electricity saved plus a third of the fuel energy saved."
        context.interpret("Size limit", text if context.ex_ante else f"{text} {capping}", ref)
        _show_scale(context, years, first_of(saved / fraction, saved))
    return Section("Size of the project", [*parts, saved, limit])


def _excess(years: Table[Year], saved: Column, limit: Column, year: Year) -> str:
    return f"{year} saves {years.value(saved, year):,.2f} GWh, over the limit of {years.value(limit, year):,.2f}."


def _show_scale(context: Context, years: Table[Year], rate: Expr) -> None:
    rate = years.add("ES_rate", "Energy saved, as if for a whole year", unit="GWh", ref=SIZE, expr=rate)
    most = all_rows(years).max(rate)
    is_micro = when(at_most(most, Cited(_MICROSCALE)), "yes", "no")
    context.calculation.figures += [
        Figure("Most energy saved in a year (the limit is 60)", most, "GWh"),
        Figure("Microscale (at most 20 GWh a year)", is_micro, ""),
    ]


def over_the_limit(
    context: Context, years: Table[Year], size: Section, reductions: Column, estimate: Column
) -> Expr:
    """The tonnes that a monitored year loses to the limit."""
    *_, saved, limit = size.lines
    if context.ex_ante or not saved.applies:
        return Nothing("tCO2")
    context.checks.add(
        ESTIMATE_NEEDED,
        years,
        "A year above the limit has the PDD's estimate to cap it",
        passes=years.only(lambda year: years.value(estimate, year) is None, at_most(saved, limit)),
        ref=SIZE,
        place=lambda year: context.parameters.place_for(ER_PDD),
        message=lambda year: (
            f"{_excess(years, saved, limit, year)} Such a year may claim no more than the PDD's estimate. "
            f"Enter that as ER_PDD for {year} on Parameters."
        ),
    )
    allowed = first_of(minimum(reductions * limit / saved, estimate), 0)
    return when(exceeds(saved, limit), maximum(0, reductions - allowed), 0)
