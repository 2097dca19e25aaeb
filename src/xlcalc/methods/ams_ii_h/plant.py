"""The factors of the grid and the fuels, and paragraph 12: what the project plant delivers, uses and emits."""

from functools import cache
from typing import NamedTuple

from xlcalc.equations.ams_ii_h import V01
from xlcalc.equations.tool03 import combustion_emissions
from xlcalc.methods.ams_ii_h.displaced import Displacement, displaced_parts
from xlcalc.methods.ams_ii_h.equipment import COOLING, HEAT, POWER, WORDS, EquipmentUse, days_named
from xlcalc.methods.ams_ii_h.metering import PlantSite, days_of
from xlcalc.methods.ams_ii_h.outputs import Outputs, check_exports
from xlcalc.methods.ams_ii_h.parameters import COOLING_DELIVERED, HEAT_DELIVERED, POWER_DELIVERED
from xlcalc.methods.ams_ii_h.template import EXISTING, GRID
from xlcalc.methods.ams_ii_h.unbuilt import Unbuilt
from xlcalc.model.expressions.cases import less, plus
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import convert, days_between, negation, positive
from xlcalc.model.expressions.links import Group
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import rule
from xlcalc.schema.findings.leakage import UPSTREAM_MISSING
from xlcalc.schema.findings.methods.cogeneration import GRID_FACTOR_NEEDED
from xlcalc.schema.parameters import EC, EF_EL
from xlcalc.steps.electricity.source_factors import SourceFactors, Tariff, source_factors, tariff
from xlcalc.steps.fuels.fuel_use import FuelUse, count_fuel
from xlcalc.steps.intake.readings import ELECTRICITY, EXPORTED, Item
from xlcalc.steps.leakage.upstream import UpstreamEmissions, upstream_emissions
from xlcalc.steps.leakage.upstream_factors import lacking_class
from xlcalc.steps.metering.tally import Tally

EMISSIONS_REF = V01.paragraph(12)
_DELIVERED = {POWER: POWER_DELIVERED, HEAT: HEAT_DELIVERED, COOLING: COOLING_DELIVERED}


class GridTariffs(NamedTuple):
    """EF_EL for each displaced grid, and for each plant that draws on one."""

    tariffs: dict[EquipmentUse, Tariff]
    factors: SourceFactors

    def column(self, table: Table[EquipmentUse]) -> Column:
        factor = table.link(self.factors.table, lambda row: self.tariffs.get(row.own))(self.factors.factor)
        description = "Emission factor of the grid"
        return table.add("EF_G,y", description, unit="tCO2/MWh", ref=V01.paragraph("9(a)"), expr=factor)


class Fuels(NamedTuple):
    use: FuelUse
    # Only in a programme.
    upstream: UpstreamEmissions | None


class ProjectPlant(NamedTuple):
    """A row for each project plant and year. The power `delivered` is that generated less exports."""

    table: Table[EquipmentUse]
    days: Expr
    delivered: dict[Item, Column]
    fuel: Column
    electricity: Column
    from_fuel: Column
    from_electricity: Column
    other: Column
    emissions: Column


def grid_factors(site: PlantSite) -> GridTariffs:
    """Return the grid's emission factor for each displaced grid and each project plant.

    On a site with no grid, a factor is used if it is given, and is not asked for.
    """
    context = site.context
    grids = [unit for unit in site.units if unit.kind == GRID]
    only_grid = grids[0].name if len(grids) == 1 else None
    tariffs = {
        EquipmentUse(unit, days): tariff(context, [unit.name, only_grid], days)
        for unit in site.units
        if unit.is_project or (unit.kind == GRID and unit.is_displaced)
        for days in context.pieces
        if grids or context.parameters.find(EF_EL, [unit.name], days)
    }
    return GridTariffs(tariffs, source_factors(context, "Grid factors", tariffs.values()))


def burn_fuels(site: PlantSite, unbuilt: Unbuilt, displaced: Displacement) -> Fuels:
    """Count the fuel of the old equipment and of the project plant; in a programme, also its upstream emissions."""
    context = site.context
    # Worked out only when asked for, since few workbooks leave a fuel of both sides to the IPCC.
    parts = cache(lambda: displaced_parts(displaced.power) | displaced_parts(displaced.heat))
    timeframes = site.timeframes(EXISTING)
    ref = rule("units")
    use = count_fuel(site.metering, timeframes, None, ref, unbuilt.needs, lambda old: parts().get(old.owner))
    if not context.programme:
        return Fuels(use, None)
    burnt = {need.fuel for need in use.factors.table.rows}
    for fuel in context.fuels:
        if fuel in burnt and not fuel.flawed and (problem := lacking_class(fuel)):
            context.findings.report(UPSTREAM_MISSING, *problem)
    return Fuels(use, upstream_emissions(context, use, unbuilt.needs))


def _deliveries(site: PlantSite, outputs: Outputs, table: Table[EquipmentUse]) -> dict[Item, Column]:
    step = table.steps(V01.paragraph("16(b)"))
    delivered = {}
    totals = {item: outputs.total(item, table, lambda row: [site.project[row]]) for item in outputs.energies}
    if totals[EXPORTED].applies:
        generated = step("EG", "Power generated", "MWh", totals[POWER])
        exported = step("EX", "Of that, exported", "MWh", totals[EXPORTED])
        check_exports(site.context, table, exported, generated, lambda row: row.unit)
        totals[POWER] = less(generated, exported)
    for item, spec in _DELIVERED.items():
        total = convert(totals[item], item.kinds[0], spec.unit)
        delivered[item] = step(f"{spec.symbol},all", f"{WORDS[item]} delivered", spec.unit, total)
    return delivered


def _require_factor(site: PlantSite, tally: Tally, table: Table[EquipmentUse], grid: GridTariffs) -> None:
    unpriced = ([] if row in grid.tariffs else [site.project[row]] for row in table.rows)
    rows = [tally.rows_of(own, lambda portion: portion.reading.item is ELECTRICITY) for own in unpriced]
    site.context.checks.add(
        GRID_FACTOR_NEEDED,
        table,
        "With no grid and no EF_EL, the plant takes in no electricity",
        passes=negation(positive(Group(table, tally.table, rows).sum(tally.amount))),
        ref=EMISSIONS_REF,
        place=lambda row: site.context.parameters.place_for(EF_EL),
        message=lambda row: (
            f"{row.unit.name} consumes Electricity in {row.year}, though Equipment has no grid. "
            "Enter its source's factor as EF_EL. If it is the plant's own power, enter 0 on Readings, and its "
            "output net of that use."
        ),
    )


def project_emissions(site: PlantSite, outputs: Outputs, fuels: Fuels, grid: GridTariffs) -> ProjectPlant:
    """Add the table of what each project plant delivers, uses and emits, and return its columns."""
    context = site.context
    title = "What the project plant delivers, uses and emits in each year."
    table = context.table("Project plant", title, site.project, Subject.EMISSIONS)
    table.label("ID", lambda row: row.unit.name)
    table.label("Year", lambda row: row.year)
    days = days_between(*table.dates(lambda row: days_of(site.project[row])))
    delivered = _deliveries(site, outputs, table)

    step = table.steps(EMISSIONS_REF)
    burnt = fuels.use.tally.group(table, site.project.get)
    fuel = step("ECF", "Fuel energy", "GJ", burnt.sum(fuels.use.energy))
    emitted = burnt.sum(fuels.use.emissions)
    ref = combustion_emissions.ref
    from_fuel = table.add("PE_FC,j,y", "CO2 from its fuel", unit="tCO2", ref=ref, expr=emitted)
    used = step("EC", "Electricity consumed", "MWh", outputs.electricity.total(table, site.project.get))
    from_power = step("PE_EC", "CO2 from that electricity", "tCO2", used * grid.column(table))
    other = step("PE_other", "Other emissions", "tCO2", outputs.other.total(table, site.project.get))
    emissions = step("PE", "Project emissions", "tCO2", plus(from_fuel, from_power, other))

    _require_factor(site, outputs.electricity, table, grid)
    reported = [(_DELIVERED[item], column) for item, column in delivered.items()]
    for spec, column in (*reported, (EC, used)):
        for row, value in table.cells(column).items():
            context.applied(spec, f"{row.unit.name}, {days_named(context, row)}", value)
    context.interpret(
        "Project emissions",
        "The project's emissions are counted in full, also after displaced equipment has reached the "
        "end of its service. All electricity that the plant consumes takes the grid's factor. Grid "
        "losses are counted neither in the baseline nor in the project.",
        EMISSIONS_REF,
    )
    return ProjectPlant(table, days, delivered, fuel, used, from_fuel, from_power, other, emissions)
