"""The generation and CO2 of the grid's plants, one by one and by year."""

from typing import NamedTuple

from xlcalc.equations.tool07 import IMPORTS, TOOL07
from xlcalc.methods.tool07.emissions import GridEmissions, add_by_efficiency, add_co2, check_factors
from xlcalc.methods.tool07.grid_data import GridData, is_imports, is_must_run, subject_of_steps, year_of
from xlcalc.methods.tool07.parameters import EF_IMPORT, EG_M
from xlcalc.methods.tool07.template import ANNEX_I, AVERAGE, PLANTS, SIMPLE
from xlcalc.model.expressions.cases import InUnit, first_of
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr
from xlcalc.model.expressions.functions import negation, positive, within
from xlcalc.model.expressions.links import Group, cell
from xlcalc.model.periods import days_of
from xlcalc.model.records import Record
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import PLAUSIBLE, based_on, rule
from xlcalc.schema.findings.methods.grid import (
    GRID_YEAR_EMPTY,
    GRID_YEAR_JUMP,
    IMPORTS_ANNEX_I,
    MUST_RUN_FOSSIL,
)
from xlcalc.steps.inputs.context import Context

_STEP = Default("k_step", "Most that a grid's generation usually changes in a year", 0.25, "", PLAUSIBLE)


class Plants(NamedTuple):
    """`table` has a row for each plant and year. `total` is the generation of each of the `years`."""

    table: Table[Record]
    generation: Column
    co2: Column
    factor: Column
    years: Table[int]
    total: Column

    def last_years(self, count: int) -> Group:
        return self.years.those(lambda year: year > self.years.rows[-1] - count)


def add_plants(context: Context, grid: GridData, emissions: GridEmissions) -> Plants:
    """Add the tables of the grid's plants and of its years, and return their generation and CO2."""
    sheet = context.inputs[PLANTS.name]
    title = "The generation and CO2 of each plant, by year, with the low-cost/must-run plants last."
    table = context.table("Grid plants", title, grid.plants, Subject.GRID)
    table.label("ID", lambda plant: plant["id"])
    table.label("Year", lambda plant: grid.label(year_of(plant)))
    table.label("Low-cost/ must-run", lambda plant: "imports" if is_imports(plant) else plant["must_run"])
    typed = table.take(sheet, "generation", lambda plant: plant, "MWh")
    generation = table.add("EG_m", "Net generation", unit="MWh", ref=EG_M.ref, expr=typed)
    known = first_of(_factor_of_imports(context, grid, table), add_by_efficiency(table, sheet, emissions))
    co2, factor = add_co2(context, table, sheet, emissions, generation, known)
    counted = table.only(lambda plant: year_of(plant) in (*grid.margin_years, grid.latest), factor)
    check_factors(context, grid, emissions, table, counted)
    if grid.method != AVERAGE:
        own = (plant for plant in grid.plants if is_must_run(plant) and not is_imports(plant))
        tested = {plant for plant in own if year_of(plant) in grid.margin_years}
        context.checks.add(
            MUST_RUN_FOSSIL,
            table,
            "A low-cost/must-run plant burns no fossil fuel",
            passes=table.only(tested.__contains__, negation(positive(co2))),
            ref=based_on(rule("grid data"), TOOL07.paragraph("10(j)")),
            place=lambda plant: plant.place("must_run"),
            message=lambda plant: (
                f"{plant['id']} emits CO2, so it is low-cost/must-run only if it is shown to run at any load."
            ),
            about=lambda plant: (plant["id"], plant["year"]),
        )
    margin = f", and its {grid.method} operating margin" if grid.margin_years else ""
    title = f"The grid's generation in each year{margin}."
    years = context.table("Grid years", title, grid.years, subject_of_steps(context))
    years.label("Year", grid.label)
    total = years.gather(table, by=year_of).sum(generation)
    total = years.add("EG_y", "Generation of all plants", unit="MWh", ref=EG_M.ref, expr=total)
    for number, year in enumerate(grid.years):
        context.applied(EG_M, f"{grid.label(year)}, all plants", cell(total, number))
    _check_totals(context, grid, years, total)
    return Plants(table, generation, co2, factor, years, total)


def _factor_of_imports(context: Context, grid: GridData, table: Table[Record]) -> Expr:
    book = context.parameters
    imports = list(filter(is_imports, grid.plants))
    book.allow(plant["id"] for plant in imports)
    given = {
        plant: book.over(EF_IMPORT, (plant["id"],), days_of(plant["year"]))
        for plant in imports
        if plant["emissions"] is None and plant["imports"] != ANNEX_I and year_of(plant) in grid.margin_years
    }
    for plant in imports:
        if plant["imports"] == ANNEX_I and plant["emissions"]:
            message = "Imports from an Annex I country count at 0 tCO2/MWh, so these emissions are not used."
            context.findings.report(IMPORTS_ANNEX_I, plant.place("emissions"), message)
    if imports:
        names = ", ".join(dict.fromkeys(plant["id"] for plant in imports))
        text = f"{names}: these imports count as low-cost/must-run, and not towards the size of the build margin's sample."
        if grid.method != SIMPLE:
            text += " They count at 0, or as given at the exporting grid's operating margin."
        context.interpret("Imports", text, TOOL07.part("paragraphs 10(j) and 24 to 26"))
    return first_of(book.means(table, EF_IMPORT, given.get), table.only(is_imports, Cited(IMPORTS)))


def _check_totals(context: Context, grid: GridData, years: Table[int], total: Column) -> None:
    """Plants left out of some years, or a year in another unit, would shift the shares and weights."""
    firsts = {year_of(plant): plant for plant in reversed(grid.plants)}
    context.checks.add(
        GRID_YEAR_EMPTY,
        years,
        "The grid generates something",
        passes=positive(total),
        ref=total.ref,
        place=lambda year: firsts[year].place("generation"),
        message=lambda year: (
            f"No plant generates anything in {grid.label(year)}. Enter the figures, or delete that year."
        ),
        of_inputs=True,
    )
    before = years.link(years, lambda year: year - 1)(total)
    context.checks.add(
        GRID_YEAR_JUMP,
        years,
        "The grid's generation is within 25% of the year before's",
        passes=within(total, InUnit(before, "MWh", "[previous EG_y]"), Cited(_STEP)),
        ref=_STEP.source,
        place=lambda year: firsts[year].place("generation"),
        message=lambda year: (
            f"The plants generate {years.value(total, year):,.0f} MWh in {grid.label(year)}, but "
            f"{years.value(before, year):,.0f} the year before. Check that both years list every plant, in MWh."
        ),
        about=lambda year: (PLANTS.name, grid.cell(year)),
    )
