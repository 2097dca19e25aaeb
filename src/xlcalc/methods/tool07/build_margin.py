"""The build margin: the factor of each unit, the size that the sample must reach, and its CO2."""

from xlcalc.equations import tool07
from xlcalc.methods.tool07.emissions import GridEmissions, add_by_efficiency, add_co2, check_factors
from xlcalc.methods.tool07.grid_data import GridData, is_cdm, is_imports, subject_of_steps, year_of
from xlcalc.methods.tool07.parameters import EG_M
from xlcalc.methods.tool07.plants import Plants
from xlcalc.methods.tool07.sample import REF, PowerUnits, select_as_marked, select_by_date
from xlcalc.methods.tool07.template import UNITS
from xlcalc.methods.tool07.unit_checks import check_list, count_old_units
from xlcalc.model.expressions.cases import first_of, plus
from xlcalc.model.expressions.expr import Cited, Expr
from xlcalc.model.expressions.functions import absolute, at_least, at_most, positive
from xlcalc.model.expressions.links import Group, all_rows, cell
from xlcalc.model.findings import Effect
from xlcalc.model.table import Subject
from xlcalc.model.texts import rule
from xlcalc.schema.findings.methods import grid as found
from xlcalc.steps.inputs.context import Context


def build_margin(context: Context, grid: GridData, emissions: GridEmissions, plants: Plants) -> Expr:
    """Select the sample of newest power units, and return its emission factor in tCO2/MWh."""
    units = _add_units(context, grid, emissions, plants)
    target = _add_target(context, grid, plants, units)
    sample = select_by_date(grid, units, target)
    is_marked = any(unit["in_sample"] for unit in context.inputs[UNITS.name])
    if is_marked:
        sample = select_as_marked(context, units, sample)
    counted = count_old_units(context, grid, emissions, units, sample)
    generated = units.generated_by(sample, "EG_BM", "Generation of the sample")
    co2 = units.total(
        "E_BM", "CO2 of the sample", all_rows(units.table).sum_of_products(counted, sample), "tCO2"
    )
    _check_size(context, units, generated, target, is_marked)
    check_list(context, grid, plants, units, sample)
    _interpret(context, grid, is_marked)
    return tool07.build_margin(co2, generated)


def _add_units(context: Context, grid: GridData, emissions: GridEmissions, plants: Plants) -> PowerUnits:
    sheet = context.inputs[UNITS.name]
    title = "The units from newest to oldest, and the steps that select the sample: 1 is in, 0 is out."
    table = context.table("Grid units", title, grid.units, Subject.GRID)
    table.label("ID", lambda unit: unit["id"])
    table.date("Commissioned", lambda unit: unit["commissioned"])
    table.label("Kind", lambda unit: "CDM" if is_cdm(unit) else "old" if grid.is_old(unit) else "recent")
    typed = table.take(sheet, "generation", lambda unit: unit, "MWh")
    generation = table.add("EG_m", "Net generation", unit="MWh", ref=EG_M.ref, expr=typed)
    parent = table.link(plants.table, emissions.parents.get)
    by_efficiency = add_by_efficiency(table, sheet, emissions)
    known = first_of(parent(plants.factor), by_efficiency)
    emitted, factor = add_co2(context, table, sheet, emissions, generation, known)

    own = table.only(lambda unit: unit not in emissions.parents, factor)
    check_factors(context, grid, emissions, table, own)
    # An old unit's efficiency counts even where its emissions are known.
    beside = table.only(emissions.measured.__contains__, by_efficiency)
    check_factors(context, grid, emissions, table, beside, "efficiency")
    context.checks.add(
        found.UNIT_DIFFERS_FROM_PLANT,
        table,
        "The unit generates the same as the plant whose factor it takes",
        passes=at_most(absolute(generation - parent(plants.generation)), 0),
        ref=rule("grid data"),
        place=lambda unit: unit.place("generation"),
        message=lambda unit: (
            f"{unit['id']} takes its factor from the plant with the same ID, but Plants gives a different "
            f"generation for {grid.label(grid.latest)}. Check both figures."
        ),
        about=lambda unit: (unit["id"], None),
    )
    title = "The totals that decide each step of the selection, and the sample's generation and CO2."
    totals = context.table("Grid sample", title, [grid.latest], subject_of_steps(context))
    totals.label("Year", grid.label)
    return PowerUnits(table, generation, emitted, by_efficiency, totals)


def _add_target(context: Context, grid: GridData, plants: Plants, units: PowerUnits) -> Expr:
    """Return the MWh that the sample must reach: a fifth of the grid's own generation outside the CDM."""
    own = plants.table.those(lambda plant: year_of(plant) == grid.latest and not is_imports(plant))
    whole = units.total("EG_own", "Generation of the grid's own plants", own.sum(plants.generation))
    sheet = context.inputs[UNITS.name]
    generation = sheet.column("generation", "MWh")
    # A CDM retrofit is in no sample, but its generation is still CDM generation.
    retrofits = [unit.index for unit in sheet if is_cdm(unit) and unit["retrofit"] == "yes"]
    registered = units.table.only(is_cdm, units.generation)
    registered = units.table.add("EG_m,CDM", "Of that, under the CDM", unit="MWh", ref=REF, expr=registered)
    cdm = plus(all_rows(units.table).sum(registered), Group(None, sheet, [retrofits]).sum(generation))
    cdm = units.total("EG_CDM", "Generation of CDM units", cdm)
    listed = all_rows(sheet).sum(generation)
    with_imports = cell(plants.total, len(grid.years) - 1)
    context.checks.add(
        found.UNITS_EXCEED_GRID,
        units.totals,
        "The listed units generate no more than the whole grid",
        passes=at_most(listed, with_imports),
        ref=REF,
        place=lambda year: max(sheet, key=lambda unit: unit["generation"]).place("generation"),
        message=lambda year: (
            f"The units on Build margin generate {listed.value:,.0f} MWh, but all of Plants only "
            f"{with_imports.value:,.0f} in the latest year. Correct the figures, and list these units on Plants too."
        ),
    )
    return units.total("EG_target", "20% of the rest", (whole - cdm) * Cited(tool07.SAMPLE_SHARE))


def _check_size(context: Context, units: PowerUnits, generated: Expr, target: Expr, is_marked: bool) -> None:
    sheet = context.inputs[UNITS.name]
    advice = (
        "Mark more units, or clear the column." if is_marked else "Add the next newest units to Build margin."
    )
    short = found.SAMPLE_SHORT.but(Effect.NOT_READY) if is_marked else found.SAMPLE_SHORT
    for code, description, passes in (
        (found.SAMPLE_EMPTY, "The sample generates something", positive(generated)),
        (short, "The sample reaches 20%", at_least(generated, target)),
    ):
        context.checks.add(
            code,
            units.totals,
            description,
            passes=passes,
            ref=REF,
            place=lambda year: sheet.records[0].place("in_sample") if is_marked else sheet.end(),
            message=lambda year: (
                f"The sample generates {generated.value:,.0f} MWh, but 20% of the generation outside the "
                f"CDM is {target.value:,.0f}. {advice}"
            ),
        )


def _interpret(context: Context, grid: GridData, is_marked: bool) -> None:
    left_out = len(context.inputs[UNITS.name]) - len(grid.units)
    text = (
        f"The figures are those of {grid.label(grid.latest)}. Ages are counted on {grid.age_date}, so a unit "
        f"outside the CDM is old if it started before {grid.old_before}. Units of one date are taken in the order "
        "of their IDs. The 20% is of all generation on Plants, less imports and the listed CDM units."
    )
    if left_out:
        text += f" Retrofits left out: {left_out}."
    if is_marked:
        text += " The column In sample replaces the selection by date."
    context.interpret("Build margin", text, REF)
