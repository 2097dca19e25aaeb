"""The rows of Fuels that a calculation needs: net, in the units of the equations, with no blanks."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from xlcalc.equations.tool03 import TOOL03, coefficient_by_mass
from xlcalc.model.expressions.cases import first_of, scaled
from xlcalc.model.expressions.expr import Column, Default, Expr
from xlcalc.model.expressions.functions import convert, says, when
from xlcalc.model.records import InputSheet, Record
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import based_on, rule
from xlcalc.reference.fuels import Limit, Triple
from xlcalc.schema.findings.fuels import MOISTURE_WRONG
from xlcalc.schema.sheets.fuels import MOISTURE_IN_SAMPLE, MOISTURE_WEIGHED
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.fuels import moisture as fuel_moisture
from xlcalc.steps.inputs.fuels.book import (
    CO2_PER_ENERGY,
    CO2_PER_MASS,
    CO2_PER_VOLUME,
    ENERGY,
    MASS,
    PER_MASS,
    PER_VOLUME,
    VOLUME,
    Fuel,
    has_coefficient,
    is_blank,
    is_gross,
    unit_kind,
)
from xlcalc.steps.inputs.fuels.moisture import Moisture, has_moisture
from xlcalc.steps.inputs.fuels.needs import Need

LOWER, UPPER = "lower", "upper"


class Delivery(NamedTuple):
    """A row of Fuels. `of` is its fuel, year and limits, in no particular kind of unit."""

    of: Need
    record: Record

    @property
    def given_in(self) -> str | None:
        """The kind of unit of its size, where it is one of several to be averaged."""
        return unit_kind(self.record, "delivered") if len(self.of.records) > 1 else None


class Weights(NamedTuple):
    """The size of each delivery. `billed` is its energy before the net/gross ratio."""

    mass: Column
    volume: Column
    energy: Column
    billed: Column


class Properties(NamedTuple):
    """Columns of `table`. The two coefficients are those typed under EF_CO2 per mass or volume."""

    table: Table[Delivery]
    carbon: Column
    density: Column
    ratio: Column
    ncv_mass: Column
    ncv_volume: Column
    coef_mass: Column
    coef_volume: Column
    ef: Column
    weights: Weights
    # The limit that each blank was left to.
    limits: list[Limit | None]


def _typed(table: Table[Delivery], sheet: InputSheet, key: str, unit: str) -> Expr:
    def find(row: Delivery) -> Record | None:
        is_overruled = key == "ef" and row.record["carbon"] is not None
        return row.record if unit_kind(row.record, key) == unit and not is_overruled else None

    return table.take_converted(sheet, key, find, lambda record: record[f"{key}_unit"], unit)


def ipcc_range(fuel: Fuel, record: Record, key: str) -> Triple | None:
    """The IPCC's figures, if it has any for an NCV or emission factor that this row leaves to it."""
    return getattr(fuel.ipcc, key, None) if is_blank(record, key) else None


def _ipcc_figure(
    table: Table[Delivery], key: str, choices: Mapping[Fuel, Expr], wanted: Callable[[Delivery], bool]
) -> Expr:
    """What fills a blank NCV or emission factor."""
    symbol, unit = ("NCV", "GJ/t") if key == "ncv" else ("EF_CO2", "tCO2/GJ")

    def at(name: str, end: Limit | None) -> Expr:
        """An `end` of the range serves the rows that follow the balance; None serves the others."""

        def find(row: Delivery) -> Default | None:
            figures = ipcc_range(row.of.fuel, row.record, key) if wanted(row) else None
            limits = [limit for limit in (end, row.of.limit_of(key)) if limit is not None]
            return figures[limits[0]] if figures and len(limits) == 1 else None

        return table.cite(f"{symbol},{name}", unit, find)

    choice = table.stack("limit", lambda row: choices.get(row.of.fuel))
    by_balance = when(says(choice, LOWER), at(LOWER, Limit.LOWER), at(UPPER, Limit.UPPER))
    return first_of(at("IPCC", None), by_balance)


def _weights(
    table: Table[Delivery], sheet: InputSheet, density: Expr, ratio: Expr, by_mass: Expr, by_volume: Expr
) -> Weights:
    tonnes, cubic, billed = (
        table.only(lambda row: row.given_in, _typed(table, sheet, "delivered", kind))
        for kind in (MASS, VOLUME, ENERGY)
    )
    step = table.steps(rule("deliveries"))
    net = scaled(billed, ratio)
    mass = step("m", "Mass delivered", "t", first_of(tonnes, cubic * density, net / by_mass))
    volume = step("V", "Volume delivered", "m3", first_of(cubic, mass / density, net / by_volume))
    energy = step("E", "Net energy delivered", "GJ", first_of(net, mass * by_mass, volume * by_volume))
    billed = step("E_billed", "Energy as billed", "GJ", first_of(energy / ratio, energy))
    return Weights(mass, volume, energy, billed)


def _as_weighed(context: Context, table: Table[Delivery], ncv: Expr) -> tuple[Expr, Expr]:
    """The carbon fraction and the calorific value per tonne, at the moisture with which the fuel was weighed."""
    sheet = context.fuels.sheet
    carbon = table.take(sheet, "carbon", lambda row: row.record, "tC/t")
    moist = {row: row.record for row in table.rows if has_moisture(row.record)}
    if not moist:
        return carbon, ncv
    context.interpret("Moisture", fuel_moisture.RULE, fuel_moisture.REF)
    step = table.steps(fuel_moisture.REF)
    weighed, sample = (
        step(symbol, words, "", convert(table.take(sheet, column.key, moist.get, "%"), "%", ""))
        for symbol, words, column in (
            ("M_w", "Share of water as weighed", MOISTURE_WEIGHED),
            ("M_s", "Share of water in the sample", MOISTURE_IN_SAMPLE),
        )
    )
    moisture = Moisture(weighed, sample)
    ratio = step("r_dry", "Dry matter as weighed, over that in the sample", "", moisture.ratio)
    gross = table.only(lambda row: is_gross(row.record), scaled(ncv, ratio))
    ncv = first_of(gross, moisture.net_value(ncv, ratio))
    for row, record in moist.items():
        if (value := table.value(ncv, row)) is not None and value <= 0:
            message = f"With this moisture, {row.of.fuel.name} would give no heat. Check both moistures and the NCV."
            context.fuels.refuse_once(
                MOISTURE_WRONG, row.of.fuel, record.place(MOISTURE_WEIGHED.key), message
            )
    return scaled(carbon, ratio), ncv


def fuel_properties(
    context: Context, name: str, needs: Sequence[Need], choices: Mapping[Fuel, Expr], with_energy: bool
) -> Properties:
    """`choices` holds, for each fuel whose limit follows the balance, a cell that says lower or upper."""
    kinds: dict[Delivery, set[str | None]] = {}
    for need in needs:
        for record in need.records:
            row = Delivery(need._replace(kind=""), record)
            kinds.setdefault(row, {row.given_in} - {None}).add(need.kind)
    title = "Each row of Fuels in the units of the equations, with the IPCC's figure where a cell is blank."
    table = context.table(f"{name} properties", title, kinds, Subject.FACTORS)
    sheet = context.fuels.sheet
    table.label("Fuel", lambda row: row.of.fuel.name)
    table.label("Year", lambda row: str(row.record["year"] or "all"))
    step = table.steps(based_on(rule("units"), TOOL03.part("data/parameter tables 2 to 5")))
    typed = partial(_typed, table, sheet)

    def needs_energy(row: Delivery) -> bool:
        """Whether the row cannot go from an amount of fuel to its CO2 without passing through GJ."""
        is_direct = all(map(has_coefficient, row.of.records)) and ENERGY not in kinds[row]
        return with_energy or not is_direct

    def needs_ncv(row: Delivery) -> bool:
        return (needs_energy(row) and kinds[row] != {ENERGY}) or context.programme

    ratio = table.take(sheet, "net_gross", lambda row: None if row.of.fuel.is_purchased else row.record)
    ratio = table.add("r_net", "Net/gross ratio", ref=rule("gross heat"), expr=ratio)
    to_net = table.only(lambda row: is_gross(row.record), ratio)
    density = step("rho", "Density", "t/m3", typed("density", "t/m3"))
    carbon, per_tonne = _as_weighed(context, table, typed("ncv", PER_MASS))
    carbon = step("w_C", "Carbon fraction", "tC/t", carbon)

    per_tonne = scaled(per_tonne, to_net)
    per_m3 = scaled(typed("ncv", PER_VOLUME), to_net)
    usual_ncv = _ipcc_figure(table, "ncv", choices, needs_ncv)
    per_tonne = first_of(per_tonne, per_m3 / density, usual_ncv)
    ncv_mass = step("NCV_t", "Net calorific value by mass", "GJ/t", per_tonne)
    ncv_volume = step(
        "NCV_m3", "Net calorific value by volume", "GJ/m3", first_of(per_m3, ncv_mass * density)
    )

    per_tonne = typed("ef", CO2_PER_MASS)
    per_m3 = typed("ef", CO2_PER_VOLUME)
    per_gj = typed("ef", CO2_PER_ENERGY)
    coef_mass = step("COEF_t", "CO2 from a tonne", "tCO2/t", first_of(per_tonne, per_m3 / density))
    coef_volume = step("COEF_m3", "CO2 from a cubic metre", "tCO2/m3", first_of(per_m3, coef_mass * density))
    implied = first_of(first_of(coefficient_by_mass(carbon), coef_mass) / ncv_mass, coef_volume / ncv_volume)
    usual_ef = _ipcc_figure(table, "ef", choices, lambda row: True)
    ef = first_of(per_gj / to_net, per_gj, table.only(needs_energy, implied), usual_ef)
    ef = step("EF_CO2", "Emission factor, on net heat", "tCO2/GJ", ef)

    limits = [
        row.of.limit_of(key)
        for key, usual in (("ncv", usual_ncv), ("ef", usual_ef))
        for row, value in zip(table.rows, usual.over(table), strict=True)
        if value
    ]
    weights = _weights(table, sheet, density, ratio, ncv_mass, ncv_volume)
    return Properties(
        table, carbon, density, ratio, ncv_mass, ncv_volume, coef_mass, coef_volume, ef, weights, limits
    )
