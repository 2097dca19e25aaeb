"""Paragraphs 9 to 11: the emissions of the power, heat and cooling that the project displaces."""

from itertools import starmap
from typing import NamedTuple

from xlcalc.equations.ams_ii_h import V01, boiler_fuel, captive_baseline, captive_factor, grid_baseline
from xlcalc.equations.annex_1 import ANNEX_1, upstream_methane
from xlcalc.methods.ams_ii_h.displaced import Displaced
from xlcalc.methods.ams_ii_h.equipment import POWER, Equipment
from xlcalc.methods.ams_ii_h.outputs import Outputs
from xlcalc.methods.ams_ii_h.parameters import ETA, SFC
from xlcalc.methods.ams_ii_h.plant import Fuels, GridTariffs
from xlcalc.methods.ams_ii_h.shares import Shares, add_input, add_performance, check_performance
from xlcalc.methods.ams_ii_h.template import BOILER, CAPTIVE, EXISTING, GRID
from xlcalc.methods.ams_ii_h.unbuilt import Unbuilt, best_boiler, best_captive
from xlcalc.model.expressions.cases import Nothing, first_of, less, scaled
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import absolute, convert, exceeds, positive, share, when
from xlcalc.model.expressions.links import all_rows
from xlcalc.model.groups import numbers_by
from xlcalc.model.periods import Span
from xlcalc.model.table import Subject
from xlcalc.model.texts import rule
from xlcalc.steps.claim.size_limit import SIZE
from xlcalc.steps.fuels.fuel_use import FuelUse
from xlcalc.steps.leakage.upstream import at_the_factors_of
from xlcalc.steps.metering import late_calibration
from xlcalc.steps.metering.tally import Tally
from xlcalc.steps.metering.timeframes import Portion


class Avoided(NamedTuple):
    """Columns of a table of displaced units: the output taken over, and the GJ, tCO2 and tCH4 behind it."""

    output: Column
    fuel: Column
    emissions: Column
    methane: Column


class Baseline(NamedTuple):
    """`power` has the emissions of the captive plants, and `grid` those of the grid, in the same table."""

    grid: Column
    power: Avoided
    heat: Avoided
    refrigerant: Column


class _CaptiveFuel(NamedTuple):
    unit: Equipment
    fuel: str
    # t, m3 or GJ.
    kind: str


def _fuel_burnt(shares: Shares, fuel: FuelUse) -> Column:
    return add_input(shares, "ECF_BL", "fuel", "GJ", shares.history(fuel.tally).sum(fuel.energy))


def _methane(displaced: Displaced, fuels: Fuels, unbuilt: Unbuilt, burnt: Column, avoided: Column) -> Column:
    """The upstream methane of each unit's coal and oil. `burnt` is its fuel before, and `avoided` that now."""
    shares = displaced.shares
    table = displaced.table
    factor: Expr = Nothing("tCH4/GJ")

    def measured(symbol: str, description: str, subtracted: Column) -> Expr:
        mean = share(shares.history(fuels.use.tally).sum(subtracted), burnt)
        return displaced.own(
            shares.table.steps(ANNEX_1.part("table 2"))(symbol, description, "tCH4/GJ", mean)
        )

    def in_year(days: Span, subtracted: Column) -> Expr:
        own = measured(*at_the_factors_of(shares.site.context, "EF_CH4,BL", days), subtracted)
        return table.only(lambda row: row.days == days, own)

    if upstream := fuels.upstream:
        usual = measured("EF_CH4,BL", "Upstream methane of its fuel", upstream.subtracted)
        planned = upstream.subtracted_per_gj(table, unbuilt.fuel_of, lambda row: row.days)
        factor = first_of(*starmap(in_year, upstream.earlier.items()), usual, planned)
    methane = upstream_methane(avoided, factor)
    return table.add("CH4_BL", "Upstream methane avoided", unit="tCH4", ref=ANNEX_1.name, expr=methane)


def _existing_captive_factors(power: Displaced, fuel: FuelUse) -> Expr:
    """Footnote 4: the factor of an existing plant is the sum of what each of its fuels adds."""
    shares = power.shares
    context = power.shares.site.context
    plants = {
        unit.name: unit for unit in shares.table.rows if (unit.kind, unit.status) == (CAPTIVE, EXISTING)
    }

    def burn(portion: Portion) -> _CaptiveFuel | None:
        plant = plants.get(portion.timeframe.owner)
        return _CaptiveFuel(plant, portion.reading.item.name, portion.reading.kind) if plant else None

    rows = sorted(numbers_by(fuel.table.rows, burn), key=lambda row: row.unit.name)
    title = "What each fuel adds to the emission factor of an existing captive plant."
    table = context.table("Captive fuels", title, rows, Subject.BASELINE)
    table.label("ID", lambda row: row.unit.name)
    table.label("Fuel", lambda row: row.fuel)
    table.label("In", lambda row: row.kind)
    step = table.steps(SFC.ref)
    own = table.gather(fuel.table, by=burn)
    burnt = step("FC_BL", "Burnt in the three years", "fuel_unit", own.sum(fuel.tally.amount))
    emitted = step("E_CO2,BL", "CO2 from that fuel", "tCO2", own.sum(fuel.emissions))
    # A rise in stock is a negative amount, and stands alone where its unit is not that of the deliveries.
    coefficient = when(positive(absolute(burnt)), emitted / burnt, 0)
    coefficient = step("COEF_i", "Emission coefficient", "tCO2/fuel_unit", coefficient)
    generated = table.link(shares.table, lambda row: row.unit)(shares.generated)
    specific = step("SFC_cp", "Specific fuel consumption", "fuel_unit/MWh", share(burnt, generated))
    for row, value in table.cells(specific).items():
        context.applied(SFC, f"{row.unit.name}, {row.fuel}, from its readings", value, f"{row.kind}/MWh")
    by_fuel = table.apply("Emission factor", captive_factor, coefficient, specific)
    return power.table.gather(table, by=lambda row: row.unit, key=lambda row: row.unit).sum(by_fuel)


def _power_shares(power: Displaced, generation: Tally, factor: Expr) -> Expr:
    """Return each supplier's share of the power.

    Imports on a meter that was calibrated late were raised, like every baseline output. Where the grid is dirtier
    than the mix of suppliers, that would raise the claim, so there they are lowered instead.
    """
    shares = power.shares
    table = power.table
    ref = late_calibration.REF
    moved = shares.history(generation).sum(generation.moved)
    moved = shares.table.only(lambda unit: (unit.kind, unit.status) == (GRID, EXISTING), moved)
    if not moved.applies:
        return power.own(shares.share)
    moved = shares.table.add("dO_cal", "Of that, for late calibration", unit="MWh", ref=ref, expr=moved)
    mix = table.gather(table, by=lambda row: (row.days, row.chiller), key=lambda row: (row.days, row.chiller))
    supplied = power.own(shares.supplied)
    everyone = all_rows(shares.table).sum(shares.supplied)
    part = share(supplied, everyone) * factor * power.demand
    part = table.add("BE_part", "Its emissions at the shares as read", unit="tCO2", ref=ref, expr=part)
    back = when(exceeds(factor * power.demand, mix.sum(part)), power.own(moved) + power.own(moved), 0)
    back = table.add("dO_back", "Imports moved down instead of up", unit="MWh", ref=ref, expr=back)
    adjusted = scaled(share(less(supplied, back), everyone - mix.sum(back)), shares.left)
    return table.add("s_y", "Share after that", ref=ref, expr=first_of(adjusted, power.own(shares.share)))


def price_power(
    power: Displaced, outputs: Outputs, fuels: Fuels, unbuilt: Unbuilt, grid: GridTariffs
) -> tuple[Column, Avoided]:
    """Return the CO2 that the project's power avoids on the grid, and what it avoids in captive plants.

    This is paragraph 9. It applies to the site's own electricity and to that of displaced chillers alike.
    """
    shares = power.shares
    table = power.table
    context = power.shares.site.context
    burnt = _fuel_burnt(shares, fuels.use)
    rate = share(burnt, shares.generated)
    rate = shares.table.add("HR_BL", "Fuel energy for each MWh", unit="GJ/MWh", ref=SIZE, expr=rate)
    check_performance(context, shares.table, CAPTIVE, rate, lambda unit: (unit.name, unit.place))
    planned_factor, planned_rate = best_captive(context, unbuilt, table, fuels.use.factors)
    of_grid = grid.column(table)
    captive = first_of(_existing_captive_factors(power, fuels.use), planned_factor)
    captive = table.add(
        "EF_cp", "Emission factor of the captive plant", unit="tCO2/MWh", ref=SFC.ref, expr=captive
    )
    part = _power_shares(power, outputs.energies[POWER][0].tally, first_of(of_grid, captive))
    taken = power.taken_over("E_P,y", part)
    from_grid = table.apply("Baseline: grid electricity", grid_baseline, taken, of_grid)
    emissions = table.apply("Baseline: captive electricity", captive_baseline, taken, captive)
    fuel = taken * first_of(power.own(rate), planned_rate)
    fuel = table.add("ECF", "Fuel that the equipment would burn", unit="GJ", ref=SIZE, expr=fuel)
    return from_grid, Avoided(taken, fuel, emissions, _methane(power, fuels, unbuilt, burnt, fuel))


def price_heat(heat: Displaced, fuels: Fuels, unbuilt: Unbuilt) -> Avoided:
    """Return the fuel, CO2 and upstream methane that the project's heat avoids in boilers (paragraph 10)."""
    shares = heat.shares
    table = heat.table
    use = fuels.use
    ref = V01.paragraph("10(d)")
    burnt = _fuel_burnt(shares, use)
    measured = add_performance(shares, BOILER, ETA, "Efficiency", burnt)
    step = shares.table.steps(ref)
    emitted = step("E_CO2,BL", "CO2 from that fuel", "tCO2", shares.history(use.tally).sum(use.emissions))
    mean = step("EF_BL", "Mean factor of its fuels", "tCO2/GJ", share(emitted, burnt))
    taken = heat.taken_over("S_p,y", heat.own(shares.share))
    efficiency = first_of(heat.own(measured), best_boiler(shares.site.context, unbuilt, table, use.factors))
    efficiency = table.add("eta_cs", "Efficiency of the boiler", ref=ETA.ref, expr=efficiency)
    in_tj = table.apply("Fuel that the equipment would burn", boiler_fuel, taken, efficiency)
    fuel = table.add(
        "ECF",
        "Fuel that the equipment would burn",
        unit="GJ",
        ref=rule("units"),
        expr=convert(in_tj, "TJ", "GJ"),
    )
    factor = first_of(heat.own(mean), table.link(use.factors.table, unbuilt.fuel_of)(use.factors.ef))
    factor = table.add("EF_fuel", "Emission factor of its fuel", unit="tCO2/GJ", ref=ref, expr=factor)
    emissions = table.add("BE_S,y", "Baseline: heat", unit="tCO2", ref=ref, expr=fuel * factor)
    return Avoided(taken, fuel, emissions, _methane(heat, fuels, unbuilt, burnt, fuel))
