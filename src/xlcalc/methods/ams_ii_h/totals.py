"""Paragraph 15: each year's energy and tonnes, in the order of the text, and who gave them."""

from collections.abc import Callable, Hashable
from functools import partial

from xlcalc.equations.ams_ii_h import V01, boiler_fuel
from xlcalc.equations.annex_1 import baseline_fuels, project_gas
from xlcalc.methods.ams_ii_h.baseline import Avoided, Baseline
from xlcalc.methods.ams_ii_h.displaced import Displacement
from xlcalc.methods.ams_ii_h.equipment import COOLING, HEAT, POWER, EquipmentUse
from xlcalc.methods.ams_ii_h.metering import PlantSite
from xlcalc.methods.ams_ii_h.plant import EMISSIONS_REF, Fuels, ProjectPlant
from xlcalc.methods.ams_ii_h.template import CAPTIVE, GRID, RETAINED
from xlcalc.model.expressions.cases import Nothing, first_of, less, plus
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import convert, share
from xlcalc.model.table import Row, Subject, Table
from xlcalc.steps.claim.crediting import Years, open_years
from xlcalc.steps.claim.financial_years import PieceTotals
from xlcalc.steps.claim.reports import add_contributors
from xlcalc.steps.claim.size_limit import SIZE, as_electricity
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.year_rows import YearRows
from xlcalc.steps.leakage.transfers import TransferLeakage

_REDUCTIONS = V01.paragraph(15)
_NO_EARNINGS = V01.part("paragraphs 7(c) and 7(d)")
_Wanted = Callable[[EquipmentUse], object]


def _gathered(table: Table[Row], column: Column, by: Callable[[EquipmentUse], Hashable]) -> Expr:
    """Sums a column of the plants or of the displaced units, whose rows are all uses."""
    assert isinstance(column.home, Table)
    return table.gather(column.home, by).sum(column)


def list_contributors(site: PlantSite, baseline: Baseline, plant: ProjectPlant) -> None:
    """Add the table of what each piece of equipment adds to the reductions, or takes off them."""
    units = [unit for unit in site.units if unit.status != RETAINED]
    title = "What each item of equipment adds to the reductions over the period, before leakage."
    table = site.context.table("By equipment", title, units, Subject.EMISSIONS)
    table.label("ID", lambda unit: unit.name)
    own = partial(_gathered, table, by=lambda row: row.chiller or row.unit)
    avoided = (baseline.grid, baseline.power.emissions, baseline.heat.emissions, baseline.refrigerant)
    net = first_of(plus(*map(own, avoided)), 0 - own(plant.emissions))
    net = table.add("ER_j", "Baseline (+) or project emissions (-)", unit="tCO2", ref=_REDUCTIONS, expr=net)
    names = (unit.name for unit in units)
    add_contributors(
        site.context, "Baseline of the displaced equipment, and the plant's emissions", names, net
    )


def _sum(years: Years, column: Column, wanted: _Wanted = bool) -> Expr:
    return _sum_by(years.cuts.calendar, column, wanted)


def _sum_by(rows: YearRows, column: Column, wanted: _Wanted = bool) -> Expr:
    assert isinstance(column.home, Table)
    return rows.gather(column.home, lambda row: row.days if wanted(row) else None).sum(column)


def _line(years: Years, symbol: str, description: str, column: Column, wanted: _Wanted = bool) -> Column:
    """Each year's sum of a column, under its own unit and reference."""
    total = _sum(years, column, wanted)
    return years.table.add(symbol, description, unit=column.unit_name, ref=column.ref, expr=total)


def _idle(years: Years, letter: str, delivered: Column, earning: Expr) -> Column:
    description = "Not credited: after an end of service, or the share of equipment that stays in use"
    idle = less(delivered, earning)
    unit = delivered.unit_name
    return years.table.add(f"{letter}_idle,y", description, unit=unit, ref=_NO_EARNINGS, expr=idle)


def _power_lines(years: Years, baseline: Baseline, plant: ProjectPlant) -> list[Column]:
    """Lists the electricity, and returns its two lines of baseline emissions."""

    def line(symbol: str, words: str, kind: str, column: Column) -> Column:
        return _line(years, symbol, words, column, lambda row: row.unit.kind == kind and not row.chiller)

    table = years.table
    taken = baseline.power.output
    delivered = _line(years, "E_y", "Power delivered to the site", plant.delivered[POWER])
    grid = line("E_grid,y", "Of that, in place of the grid", GRID, taken)
    captive = line("E_cp,y", "In place of captive plants", CAPTIVE, taken)
    emissions = [
        line("BE_grid,site,y", "Baseline: grid electricity", GRID, baseline.grid),
        line("BE_cp,site,y", "Baseline: captive electricity", CAPTIVE, baseline.power.emissions),
    ]
    factors = [
        table.add(symbol, description, unit="tCO2/MWh", ref=V01.paragraph(part), expr=share(emitted, power))
        for symbol, description, part, emitted, power in (
            ("EF_G,y", "Emission factor of the grid", "9(a)", emissions[0], grid),
            ("EF_cp", "Emission factor of the captive plants", "9(d)", emissions[1], captive),
            (
                "EF_electricity",
                "Weighted emission factor of both",
                "9(c)",
                emissions[0] + emissions[1],
                grid + captive,
            ),
        )
    ]
    idle = _idle(years, "E", delivered, plus(grid, captive))
    years.list_lines("Power", delivered, grid, captive, idle, *factors)
    return emissions


def _heat_lines(years: Years, heat: Avoided, plant: ProjectPlant) -> Column:
    delivered = _line(years, "S_y", "Heat delivered", plant.delivered[HEAT])
    taken = _line(years, "S_p,y", "Of that, in place of boilers", heat.output)
    table = years.table
    fuel = convert(_sum(years, heat.fuel), "GJ", "TJ")
    fuel = table.add(
        boiler_fuel.symbol, "Fuel that the boilers would burn", unit="TJ", ref=boiler_fuel.ref, expr=fuel
    )
    emissions = _line(years, "BE_S,y", "Baseline: heat", heat.emissions)
    factor = share(emissions, fuel)
    factor = table.add(
        "EF_fuel", "Emission factor of that fuel", unit="tCO2/TJ", ref=emissions.ref, expr=factor
    )
    years.list_lines("Heat", delivered, taken, _idle(years, "S", delivered, taken), fuel, factor)
    return emissions


def _cooling_lines(years: Years, displaced: Displacement, baseline: Baseline, plant: ProjectPlant) -> Column:
    delivered = _line(years, "C_y", "Cooling delivered", plant.delivered[COOLING])
    taken = _line(years, "C_p,y", "Of that, in place of chillers", displaced.cooled)
    used = _line(years, "E_BC,y", "Electricity that the chillers would use", displaced.electricity)
    # A chiller's electricity is priced in rows of its own, which the site's lines of electricity leave out.
    grid = _sum(years, baseline.grid, lambda row: row.chiller)
    captive = _sum(years, baseline.power.emissions, lambda row: row.chiller)
    by_supplier = []
    if grid.applies and captive.applies:
        step = years.table.steps(V01.paragraph("11(d)"))
        by_supplier.append(
            step("BE_grid,C,y", "CO2 of the chillers' electricity from the grid", "tCO2", grid)
        )
        by_supplier.append(
            step("BE_cp,C,y", "CO2 of the chillers' electricity from captive plants", "tCO2", captive)
        )
    years.list_lines("Cooling", delivered, taken, _idle(years, "C", delivered, taken), used, *by_supplier)
    emitted = plus(*by_supplier) if by_supplier else plus(grid, captive)
    return years.table.add(
        "BE_C,y", "Baseline: cooling", unit="tCO2", ref=V01.paragraph("11(d)"), expr=emitted
    )


def _energy_saved(years: YearRows, baseline: Baseline, plant: ProjectPlant) -> Expr:
    """MWh, as the size limit counts them."""
    step = years.table.steps(SIZE)
    grid = first_of(_sum_by(years, baseline.power.output, lambda row: row.unit.kind == GRID), 0)
    grid = step("ES_grid", "Grid electricity saved", "MWh", less(grid, _sum_by(years, plant.electricity)))
    before = first_of(plus(_sum_by(years, baseline.power.fuel), _sum_by(years, baseline.heat.fuel)), 0)
    return grid + as_electricity(step("ES_fuel", "Fuel saved", "GJ", before - _sum_by(years, plant.fuel)))


def _methane_avoided(pieces: YearRows, avoided: Avoided) -> Expr:
    displaced = avoided.methane.home
    assert isinstance(displaced, Table)
    return baseline_fuels(pieces.gather(displaced, lambda row: row.days), avoided.methane)


def _upstream(pieces: YearRows, baseline: Baseline, fuels: Fuels) -> Expr:
    """The upstream leakage of each piece of the period, in a programme."""
    if not (upstream := fuels.upstream):
        return Nothing("tCO2")
    burnt = pieces.gather(fuels.use.table, lambda portion: portion.span)
    added = project_gas(burnt, upstream.added)
    avoided = plus(_methane_avoided(pieces, baseline.power), _methane_avoided(pieces, baseline.heat))
    return upstream.by_piece(pieces, added, avoided, burnt.sum(upstream.lng))


def add_up_years(
    context: Context,
    displaced: Displacement,
    baseline: Baseline,
    plant: ProjectPlant,
    fuels: Fuels,
    transfers: TransferLeakage,
    undestroyed: Expr,
) -> None:
    """Add each calendar year's energy, baseline, project emissions and leakage to Calculation, and work out the
    claim.

    `undestroyed` is the tCO2e of old refrigerant, which is deducted in the period's first year.
    """
    years = open_years(context)
    parts = [
        *_power_lines(years, baseline, plant),
        _heat_lines(years, baseline.heat, plant),
        _cooling_lines(years, displaced, baseline, plant),
        _line(years, "BE_LR,y", "Baseline: refrigerant", baseline.refrigerant),
    ]
    fuel = _line(years, "ECF_y", "Fuel burnt", plant.fuel)
    used = _line(years, "EC_y", "Electricity consumed", plant.electricity)
    years.list_lines("The plant's inputs", fuel, used)
    avoided = years.add_up("BE_y", "Baseline emissions", parts, ref=V01.part("paragraphs 9 to 11"))
    for part in parts:
        if part.applies:
            years.show(part.description, part)
    emitted = [
        _line(years, "PE_FC,y", "From the plant's fuel", plant.from_fuel),
        _line(years, "PE_EC,y", "From the electricity consumed", plant.from_electricity),
        _line(years, "PE_other,y", "Other emissions", plant.other),
    ]
    project = years.add_up("PE_y", "Project emissions", emitted, ref=EMISSIONS_REF)
    table = years.table
    once = table.only(lambda year: year == context.period.first.year, undestroyed)
    cuts = years.cuts
    upstream = _upstream(cuts.pieces, baseline, fuels)
    upstream_by_year = cuts.calendar.total(cuts.pieces, upstream) if upstream.applies else upstream
    leaks = [
        transfers.by_year(cuts.calendar),
        table.add("LE_ref,y", "Refrigerant not destroyed", unit="tCO2", ref=V01.paragraph(14), expr=once),
        table.add("LE_up,y", "Upstream leakage", unit="tCO2", ref=V01.paragraph(18), expr=upstream_by_year),
    ]

    def by_piece() -> PieceTotals:
        pieces = cuts.pieces
        columns = (baseline.grid, baseline.power.emissions, baseline.heat.emissions, baseline.refrigerant)
        at_the_start = pieces.table.only(lambda days: days.first == context.period.first, undestroyed)
        return PieceTotals(
            plus(*(_sum_by(pieces, column) for column in columns)),
            _sum_by(pieces, plant.emissions),
            plus(transfers.by_year(pieces), at_the_start, upstream),
        )

    years.credit(
        baseline=avoided,
        project=project,
        leakage=years.add_up("LE_y", "Leakage", leaks, ref=V01.part("paragraphs 13, 14 and 18")),
        saved=_energy_saved(cuts.tested, baseline, plant),
        by_piece=by_piece,
        ref=_REDUCTIONS,
        limit_ref=V01.paragraph("3(a)"),
    )
