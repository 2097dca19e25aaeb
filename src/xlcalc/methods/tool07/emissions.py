"""The CO2 of each plant and unit: as given, from its fuel, or from its efficiency."""

from collections.abc import Collection
from typing import NamedTuple

from xlcalc.equations import tool07
from xlcalc.methods.tool07.grid_data import GridData, is_imports, is_must_run, year_of
from xlcalc.methods.tool07.template import ANNEX_I, PLANT_FUEL, SIMPLE, UNITS
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr
from xlcalc.model.expressions.functions import any_of, at_most, between, negation, positive
from xlcalc.model.expressions.links import Group
from xlcalc.model.findings import Effect
from xlcalc.model.names import did_you_mean, fold
from xlcalc.model.periods import EACH_YEAR
from xlcalc.model.records import InputSheet, Record
from xlcalc.model.table import Table
from xlcalc.model.texts import PLAUSIBLE
from xlcalc.reference.fuels import Limit
from xlcalc.schema.findings.electricity import PLANT_EFFICIENCY, PLANT_FACTOR_IMPLAUSIBLE
from xlcalc.schema.findings.methods.grid import IMPORTS_FACTOR, PLANT_EMISSIONS_MISSING, PLANT_EMISSIONS_TWICE
from xlcalc.schema.findings.project import ID_UNKNOWN
from xlcalc.steps.fuels.plant_fuel import (
    HIGHEST_FACTOR,
    PER_MWH,
    Burn,
    PlantFuel,
    burn_plant_fuel,
    require_generation,
)
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.fuels.book import ENERGY, Fuel
from xlcalc.steps.inputs.fuels.needs import Need, find_need

_BY_FUEL = tool07.factor_from_fuel.ref
_LOWEST = Default("EF_low", "Lowest usual factor of a plant that burns fossil fuel", 0.2, PER_MWH, PLAUSIBLE)
_NOT_FOR_IMPORTS = (
    "Imports take 0 or the exporting grid's margin (EF_IMPORT). Clear their fuel and efficiency."
)


class GridEmissions(NamedTuple):
    """Where the CO2 of each row of Plants and Build margin comes from."""

    fuel: PlantFuel
    # The rows whose CO2 does not rest on an efficiency.
    measured: Collection[Record]
    # The plant whose factor a unit of the same ID takes.
    parents: dict[Record, Record]
    # The fuels of each row whose efficiency counts.
    fuels: dict[Record, list[Need]]
    # The rows that list a biofuel on Plant fuel, and those that name one beside their efficiency.
    burn_biofuel: set[Record]
    name_biofuel: set[Record]


def _key(grid: GridData, row: Record) -> tuple[str, int]:
    return fold(row["id"]), year_of(row) if row["year"] else grid.latest


def _errors(context: Context) -> int:
    return sum(finding.effect is Effect.ERROR for finding in context.findings)


def find_emissions(context: Context, grid: GridData) -> GridEmissions | None:
    """Decide for each plant and power unit where its CO2 comes from.

    Returns None if a row that counts has an error, or has no emissions, fuel or efficiency.
    """
    errors_before = _errors(context)
    plants = {_key(grid, plant): plant for plant in grid.plants}
    burns, burn_biofuel = _burns(context, grid, plants)
    rows = (*grid.plants, *grid.units)
    measured = {row for row in rows if row["emissions"] is not None} | set(filter(is_imports, grid.plants))
    measured |= burn_biofuel | {burn.plant for burn in burns if isinstance(burn.plant, Record)}
    known = measured | {row for row in rows if row["efficiency"] is not None}
    parents = {
        unit: plant
        for unit in grid.units
        if unit["emissions"] is None and (plant := plants.get(_key(grid, unit))) and plant in known
    }
    measured |= parents.keys()
    estimated = [*(row for row in rows if row not in measured), *filter(grid.is_old, grid.units)]
    named = {row: _named_fuels(context, row) for row in estimated if row["efficiency"] is not None}
    name_biofuel = {
        row for row, found in named.items() if any(fuel.is_biofuel for fuel in filter(None, found))
    }
    fuels = {
        row: _needs(context, grid, row, found) for row, found in named.items() if row not in name_biofuel
    }
    needs = (need for found in fuels.values() for need in found)
    fuel = burn_plant_fuel(context, "Grid fuel", context.inputs[PLANT_FUEL.name], burns, _BY_FUEL, needs)
    _require_data(context, grid, known | parents.keys())
    is_complete = fuel.is_complete and None not in fuel.factors.ef.values and all(fuels.values())
    if not is_complete or _errors(context) > errors_before:
        return None
    return GridEmissions(fuel, measured, parents, fuels, burn_biofuel, name_biofuel)


def _require_data(context: Context, grid: GridData, known: set[Record]) -> None:
    counted = (
        plant
        for plant in grid.plants
        if year_of(plant) in grid.margin_years and not (grid.method == SIMPLE and is_must_run(plant))
    )
    for row in (*counted, *grid.units):
        if row in known:
            continue
        message = (
            f"{row['id']} has no emissions for {grid.label(_key(grid, row)[1])}. Enter them (0 if it burns no "
            "fossil fuel), or its fuel on Plant fuel, or its Efficiency and Fuel."
        )
        context.findings.report(PLANT_EMISSIONS_MISSING, row.place("emissions"), message)
    for plant in grid.plants:
        if is_imports(plant) and plant["efficiency"] is not None:
            context.findings.report(IMPORTS_FACTOR, plant.place("efficiency"), _NOT_FOR_IMPORTS)


def _burns(
    context: Context, grid: GridData, plants: dict[tuple[str, int], Record]
) -> tuple[list[Burn], set[Record]]:
    """The fossil fuel on Plant fuel, and the rows that burn biofuel."""
    owners = {_key(grid, unit): unit for unit in context.inputs[UNITS.name]} | plants
    burns = []
    burn_biofuel = set()
    report = context.findings.report
    for record in sorted(context.inputs[PLANT_FUEL.name], key=lambda record: _key(grid, record)):
        name = record["id"]
        year = record["year"]
        owner = owners.get(_key(grid, record))
        if year_of(record) < grid.years[0] and year is not EACH_YEAR:
            continue
        if owner is None or year != grid.cell(year_of(record)):
            advice = (
                "" if owner else did_you_mean(name, sorted({row["id"] for row in owners.values()} - {name}))
            )
            message = f'"{name}" has no row for {year} on Plants or Build margin.'
            report(ID_UNKNOWN, record.place("id"), message + (advice or " Correct the ID or the year."))
        elif owner["emissions"] is not None:
            message = f"{name} also has fuel on Plant fuel for {year}. Clear this cell, or delete those rows."
            report(PLANT_EMISSIONS_TWICE, owner.place("emissions"), message)
        elif is_imports(owner):
            report(IMPORTS_FACTOR, record.place("id"), _NOT_FOR_IMPORTS)
        elif (fuel := context.fuels.find(record["fuel"])) and fuel.is_biofuel:
            context.fuels.use(fuel, [])
            burn_biofuel.add(owner)
        else:
            burns.append(Burn(owner, record, year, Limit.LOWER))
    return burns, burn_biofuel


def _named_fuels(context: Context, row: Record) -> list[Fuel | None]:
    if not row["efficiency"]:
        message = f"The efficiency of {row['id']} cannot be 0. Enter it, or clear the cell."
        context.findings.report(PLANT_EFFICIENCY, row.place("efficiency"), message)
    if row["fuel"] is None:
        message = f"{row['id']} has an efficiency but no fuel. Name one from Fuels."
        context.findings.report(PLANT_EFFICIENCY, row.place("fuel"), message)
        return []
    fuels = context.fuels.require_all(row["fuel"], row.place("fuel"))
    for fuel in filter(None, fuels):
        context.fuels.use(fuel, [])
    return fuels


def _needs(context: Context, grid: GridData, row: Record, fuels: list[Fuel | None]) -> list[Need]:
    days = grid.days(_key(grid, row)[1])
    place = row.place("fuel")
    needs = [find_need(context, fuel, days, ENERGY, Limit.LOWER, place) if fuel else None for fuel in fuels]
    return [] if None in needs else [need for need in needs if need]


def add_by_efficiency(table: Table[Record], sheet: InputSheet, emissions: GridEmissions) -> Column:
    """The factor from each row's efficiency and its cleanest fuel."""
    factors = emissions.fuel.factors
    equation = tool07.factor_from_efficiency
    rows = [{factors.table.index[need] for need in emissions.fuels.get(row, ())} for row in table.rows]
    cleanest = Group(table, factors.table, [sorted(own) for own in rows]).min(factors.ef)
    none = table.only(emissions.name_biofuel.__contains__, Cited(tool07.BIOFUEL))
    ef = first_of(none, equation(cleanest, table.take(sheet, "efficiency", lambda row: row)))
    return table.add(
        equation.symbol, "Emission factor, from the efficiency", unit=PER_MWH, ref=equation.ref, expr=ef
    )


def add_co2(
    context: Context,
    table: Table[Record],
    sheet: InputSheet,
    emissions: GridEmissions,
    generation: Column,
    known: Expr,
) -> tuple[Column, Column]:
    """Add each row's CO2 and emission factor to `table`, and return those two columns.

    The `known` factor applies to the rows that have neither emissions nor fuel.
    """
    given = table.take(sheet, "emissions", lambda row: None if row["imports"] == ANNEX_I else row, "tCO2")
    known = first_of(table.only(emissions.burn_biofuel.__contains__, Cited(tool07.BIOFUEL)), known)
    burnt = table.gather(emissions.fuel.table, by=lambda burn: burn.plant).sum(emissions.fuel.emissions)
    emitted = first_of(given, burnt, generation * known)
    emitted = table.add("E_m", "CO2 emitted", unit="tCO2", ref=tool07.TOOL07.paragraph(49), expr=emitted)
    factor = table.apply("Emission factor", tool07.factor_from_fuel, emitted, generation)
    require_generation(context, table, generation, emitted, lambda row: row)
    weighted = first_of(generation * factor, emitted)
    ref = tool07.simple_margin.ref
    return table.add("EG_EF", "Generation times emission factor", unit="tCO2", ref=ref, expr=weighted), factor


def check_factors(
    context: Context,
    grid: GridData,
    emissions: GridEmissions,
    table: Table[Record],
    factor: Expr,
    key: str = "",
) -> None:
    """Question each `factor` that is unusual for a power plant. `key` is the cell to name, if only one is behind
    it.
    """
    high = Cited(HIGHEST_FACTOR)
    mixed = emissions.burn_biofuel
    usual = first_of(
        table.only(
            lambda row: row in mixed or emissions.parents.get(row) in mixed or is_imports(row),
            at_most(factor, high),
        ),
        any_of(negation(positive(factor)), between(factor, Cited(_LOWEST), high)),
    )
    suspects = "efficiency and fuel" if key else "generation, emissions, fuel and their units"
    subject = f"The factor from its {key}" if key else "Emission factor"
    context.checks.add(
        PLANT_FACTOR_IMPLAUSIBLE,
        table,
        f"{subject} is 0, or usual for a fossil plant",
        passes=usual,
        ref=PLAUSIBLE,
        place=lambda row: row.place(key or ("generation" if row["emissions"] is None else "emissions")),
        message=lambda row: (
            f"{row['id']} emits {table.value(factor, row):.3g} tCO2/MWh; {_LOWEST.value:g} to "
            f"{HIGHEST_FACTOR.value:g} is usual. Check its {suspects}."
        ),
        about=lambda row: (row["id"], grid.cell(_key(grid, row)[1])),
    )
