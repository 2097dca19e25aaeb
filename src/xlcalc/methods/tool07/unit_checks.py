"""What would raise a build margin unseen: old units at their own efficiency, and clean units left off the list."""

from itertools import pairwise

from xlcalc.equations import tool07
from xlcalc.methods.tool07.emissions import GridEmissions
from xlcalc.methods.tool07.grid_data import GridData, generated, is_cdm, is_imports, is_must_run, year_of
from xlcalc.methods.tool07.parameters import ETA_M
from xlcalc.methods.tool07.plants import Plants
from xlcalc.methods.tool07.sample import PowerUnits
from xlcalc.methods.tool07.template import UNITS
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Column, Default
from xlcalc.model.expressions.functions import all_of, any_of, at_least, negation, positive
from xlcalc.model.expressions.links import cell
from xlcalc.model.records import Record
from xlcalc.model.texts import PLAUSIBLE
from xlcalc.schema.findings.methods import grid as found
from xlcalc.steps.fuels.plant_fuel import require_source
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.fuels.needs import Need

_SOLID = Default("eta_solid", "Lowest usual default efficiency of a unit on solid fuel", 0.35, "", PLAUSIBLE)
_FLUID = Default("eta_fluid", "Lowest usual default efficiency of a unit on oil or gas", 0.3, "", PLAUSIBLE)
# Growth of generation without CO2 that is enough to matter, as a share of the grid's.
_MATERIAL = 0.01
# What a wet year may add to it.
_WET_YEAR = 0.1


def _is_solid(need: Need) -> bool:
    return need.fuel.ipcc is not None and need.fuel.ipcc.state == "solid"


def count_old_units(
    context: Context, grid: GridData, emissions: GridEmissions, units: PowerUnits, sample: Column
) -> Column:
    """Return each power unit's CO2 as the margin counts it: for one over ten years old, from its efficiency."""
    table = units.table
    sheet = context.inputs[UNITS.name]
    counted = first_of(table.only(grid.is_old, units.generation * units.by_efficiency), units.emitted)
    description = "CO2 counted, from the efficiency for a unit over ten years old"
    counted = table.add("E_m,BM", description, unit="tCO2", ref=ETA_M.ref, expr=counted)
    context.checks.add(
        found.OLD_UNIT_EFFICIENCY,
        table,
        "An old fossil unit in the sample has an efficiency",
        passes=table.only(
            lambda unit: grid.is_old(unit) and unit["efficiency"] is None,
            negation(all_of(positive(sample), positive(units.emitted))),
        ),
        ref=ETA_M.ref,
        place=lambda unit: unit.place("efficiency"),
        message=lambda unit: (
            f"{unit['id']} is in the sample and over ten years old, so its factor must come from TOOL09's "
            "default efficiency. Enter Efficiency and Fuel; until then its own emissions are used."
        ),
    )
    floors = {
        unit: _SOLID if all(map(_is_solid, needs)) else _FLUID
        for unit in filter(grid.is_old, table.rows)
        if (needs := emissions.fuels.get(unit))
    }
    typed = table.take(sheet, "efficiency", lambda unit: unit)
    floor = table.cite("eta_low", "", floors.get)
    context.checks.add(
        found.OLD_EFFICIENCY_LOW,
        table,
        "An old unit in the sample has an efficiency that is usual for its fuel",
        passes=any_of(negation(positive(sample)), at_least(typed, floor)),
        ref=PLAUSIBLE,
        place=lambda unit: unit.place("efficiency"),
        message=lambda unit: (
            f"{unit['id']} is over ten years old, so it takes TOOL09's default efficiency, not its own. "
            f"{unit['efficiency']:.1%} is low for its fuel, where {floors[unit].value:.0%} or more is usual."
        ),
        about=lambda unit: (unit["id"], None),
    )
    if in_sample := [unit for unit in floors if table.value(sample, unit)]:
        require_source(context, ETA_M)
        for unit in in_sample:
            context.applied(ETA_M, unit["id"], cell(sheet.column("efficiency"), unit.index))
    return counted


def check_list(context: Context, grid: GridData, plants: Plants, units: PowerUnits, sample: Column) -> None:
    """Question a list of power units that is too short, or that seems to leave out new clean ones."""
    if context.findings.has_errors:
        return
    sheet = context.inputs[UNITS.name]
    outside_cdm = [unit for unit in grid.units if not is_cdm(unit)]
    # Once the list reaches an old unit, every recent one is on it.
    is_short = len(outside_cdm) < tool07.SAMPLE_UNITS.value and not any(map(grid.is_old, outside_cdm))
    if is_short and round(plants.total.values[-1] - generated(sheet), 6) > 0:
        message = (
            "The sample is chosen from at least the five newest units outside the CDM, but this list has "
            f"only {len(outside_cdm)}. Add the next newest."
        )
        context.checks.needs_explaining(found.UNITS_TOO_FEW, sheet.end(), message, (UNITS.name, None))
    chosen = [unit for unit in grid.units if units.table.value(sample, unit)]
    clean = [unit for unit in grid.units if unit["generation"] and not units.table.value(units.emitted, unit)]
    if chosen:
        _question_clean_growth(context, grid, plants, chosen, clean)


def _question_clean_growth(
    context: Context, grid: GridData, plants: Plants, chosen: list[Record], clean: list[Record]
) -> None:
    """Since the sample's oldest unit started, the listed `clean` units should account for the growth."""
    before = [year for year in grid.years if grid.days(year).last < chosen[-1]["commissioned"]]
    by_year = dict.fromkeys((year for year in grid.years if year >= max(before, default=0)), 0.0)
    co2 = dict(zip(grid.plants, plants.co2.values, strict=True))
    # Earlier years may have no emissions at all.
    known = {plant["id"] for plant in grid.plants if co2[plant] == 0}
    for plant in grid.plants:
        if year_of(plant) not in by_year or is_imports(plant):
            continue
        if not co2[plant] and (is_must_run(plant) or plant["id"] in known):
            by_year[year_of(plant)] += plant["generation"]
    first, then = next(iter(by_year.items()))
    now = by_year[grid.latest]
    new = (unit for unit in clean if unit["commissioned"] >= grid.days(first).first)
    unlisted = now - then - generated(new)
    rises = [a <= b for a, b in pairwise(by_year.values())]
    beyond_weather = unlisted > _WET_YEAR * then
    if set(clean).isdisjoint(chosen):
        has_grown = beyond_weather or (len(rises) > 1 and all(rises))
    else:
        # A few dams in the sample do not stand for wind and solar, and one dry year does not break a trend.
        has_grown = beyond_weather and rises[-2:] == [True, True]
    if has_grown and unlisted > _MATERIAL * plants.total.values[-1]:
        message = (
            f"Generation without CO2 grew from {then:,.0f} MWh in {grid.label(first)} to {now:,.0f} in "
            f"{grid.label(grid.latest)}, and no power unit on this sheet accounts for {unlisted:,.0f} of "
            "that. Published lists often leave out wind and solar, which raises the margin. Add them, with "
            "Emissions of 0."
        )
        place = context.inputs[UNITS.name].end()
        context.checks.needs_explaining(found.CLEAN_UNITS_MISSING, place, message, (UNITS.name, None))
