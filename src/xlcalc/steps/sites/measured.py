"""What each unit consumed in a year. Panels that have no meter of their own count by their capacity."""

from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import PV_AVAILABILITY, solar_output
from xlcalc.model.expressions.cases import first_of, plus, scaled, where
from xlcalc.model.expressions.expr import Cited, Column, Literal
from xlcalc.model.expressions.functions import at_least, at_most, convert
from xlcalc.model.expressions.links import Group
from xlcalc.model.texts import rule
from xlcalc.schema.findings.sites import EXPORTS_OVER_CAPACITY
from xlcalc.steps.inputs.timeline import HOURS_IN_YEAR
from xlcalc.steps.intake.readings import SOLAR
from xlcalc.steps.metering.coverage import items_in
from xlcalc.steps.metering.timeframes import Side
from xlcalc.steps.sites.consumption import FUEL, OTHER, POWER, Quantities
from xlcalc.steps.sites.sites import SiteYear
from xlcalc.steps.sites.unit_years import UnitYears

_REF = PV_AVAILABILITY.source


class Measured(NamedTuple):
    """The project's electricity, fuel energy and other emissions."""

    power: Column
    fuel: Column
    other: Column


def _unmetered_solar(units: UnitYears) -> Column:
    table = units.table
    readings = units.metering.readings
    records = {
        row: row.site.record
        for row in table.rows
        if row.site.record["pv"] is not None and SOLAR not in items_in(readings, row.site.name, row.year_days)
    }
    capacity = table.take(table.rows[0].site.record.sheet, "pv", records.get, "kW")
    made = scaled(convert(solar_output(capacity, Cited(HOURS_IN_YEAR)), "kWh", "MWh"), units.fraction)
    if records or any(portion.reading.item is SOLAR for portion in units.consumption.electricity.table.rows):
        text = (
            "A building's electricity consumption is what it buys, plus the output of its own solar "
            "panels, less what it exports. So solar power is not credited as a saving."
        )
        units.context.interpret("Solar electricity", text, _REF)
    return table.add("EC_PV", "Solar electricity, by capacity", unit="MWh", ref=_REF, expr=made)


def _refuse_baseline_exports(units: UnitYears) -> None:
    findings = units.context.findings
    readings = units.metering.readings
    for timeframe, span, reading, _ in units.consumption.exports.table.rows:
        if timeframe.side is Side.PROJECT or not reading.quantity or findings.has_errors:
            continue
        if SOLAR not in items_in(readings, timeframe.owner, span, timeframe.scenario):
            message = (
                f"{timeframe.owner} exports in its baseline, where PV capacity does not count. Enter the panels' output "
                "for those days on Readings, as Solar electricity."
            )
            findings.report(EXPORTS_OVER_CAPACITY, reading.record.place("quantity"), message)


def _check_exports(units: UnitYears, made_in_row: Column, power: Column) -> None:
    table = units.table
    bought = units.consumption.electricity
    exports = units.consumption.exports
    made = units.over_year(made_in_row)

    def has_negative_bill(row: SiteYear) -> bool:
        return any(
            (portion.reading.quantity or 0) < 0
            for each in row.year_measured
            for portion in bought.portions(each)
        )

    exported = [exports.rows_of(row.year_measured) for row in table.rows]
    sent = Group(table, exports.table, exported).sum(exports.amount)
    uses_some = table.only(has_negative_bill, at_least(units.over_year(power), 0))
    units.context.checks.add(
        EXPORTS_OVER_CAPACITY,
        table,
        "The panels' output by capacity covers what is exported",
        passes=where(made, first_of(at_most(sent, made), uses_some)),
        ref=rule("solar"),
        place=lambda row: row.site.record.place("pv"),
        message=lambda row: (
            f"In {row.year_name}, {row.site.name} sends out more than the {table.value(made, row):,.6g} MWh that "
            "this capacity is taken to make. Enter the panels' output on Readings, as Solar electricity."
        ),
    )


def measure_project(
    units: UnitYears, power_ref: str, fuel_ref: str, baseline: Quantities | None = None
) -> Measured:
    """Adds each row's measured electricity, fuel energy and other emissions, and returns those columns.

    What only `baseline` has counts as 0, since a new building need not burn what similar ones do.
    """
    table = units.table
    made = _unmetered_solar(units)
    read = units.consumption.amounts(table, lambda row: row.measured)
    power = table.add("EC_y", "Electricity consumed", unit="MWh", ref=power_ref, expr=plus(read[POWER], made))
    _refuse_baseline_exports(units)
    if made.applies:
        _check_exports(units, made, power)
    if baseline:
        read |= {each: first_of(read[each], where(baseline[each], Literal(0))) for each in (FUEL, OTHER)}
    return Measured(
        power,
        table.add("ECF_y", "Fuel energy", unit="GJ", ref=fuel_ref, expr=units.zero_if_sampled(read[FUEL])),
        units.tonnes("OE_y", "Other emissions", rule("other emissions"), units.zero_if_sampled(read[OTHER])),
    )
