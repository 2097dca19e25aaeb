"""TOOL03: the CO2 of each combustion process and each fuel, by year."""

from xlcalc.equations.tool03 import TOOL03, combustion_emissions
from xlcalc.methods.tool03.template import VERSION_02
from xlcalc.model.calculation import ReportTable
from xlcalc.model.expressions.cases import InUnit, plus
from xlcalc.model.expressions.expr import Column
from xlcalc.model.expressions.functions import share
from xlcalc.model.expressions.links import Group, all_rows
from xlcalc.model.groups import numbers_by
from xlcalc.model.names import fold
from xlcalc.model.texts import TOTALS
from xlcalc.reference.fuels import Limit
from xlcalc.schema.findings.sites import NOTHING_IN_PERIOD
from xlcalc.steps.claim.attestations import attest
from xlcalc.steps.claim.crediting import Years, open_years
from xlcalc.steps.claim.cross_checks import cross_check
from xlcalc.steps.claim.financial_years import add_to_pieces, show_financial_years
from xlcalc.steps.claim.reports import Cells, add_contributors, by_year_report
from xlcalc.steps.claim.unit_list import ListedFigure, list_units
from xlcalc.steps.fuels.fuel_use import FuelUse, count_fuel
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.metering.coverage import gaps_in, items_in
from xlcalc.steps.metering.missing_data import fill_or_refuse
from xlcalc.steps.metering.tally import Metering, read_meters
from xlcalc.steps.metering.timeframes import Side, Timeframe

_MOST_TERMS = 200


def _timeframes(metering: Metering) -> list[Timeframe]:
    context = metering.context
    readings = metering.readings
    period = metering.context.period
    processes = [
        name for name in sorted(readings.owners.values(), key=fold) if items_in(readings, name, period)
    ]
    if not processes and not context.findings.has_errors:
        message = (
            f"No reading falls in the monitoring period, {period}. Correct the period or the readings' dates."
        )
        context.findings.report(NOTHING_IN_PERIOD, context.project.place("period_start"), message)
    place = readings.sheet.end()
    gaps = {
        name: fill_or_refuse(metering, gaps_in(readings, name, period), place, credits=False)
        for name in processes
    }
    return [
        Timeframe(name, span.first.year, [span], Side.PROJECT, gaps=gaps[name])
        for span in context.pieces
        for name in processes
    ]


def _by_process(context: Context, timeframes: list[Timeframe], fuel: FuelUse) -> None:
    table = context.table("Processes", "The CO2 of each combustion process in each year.", timeframes)
    table.label("ID", lambda timeframe: timeframe.owner)
    table.label("Year", lambda timeframe: timeframe.label)
    if context.calendar.is_financial:
        table.dates(lambda timeframe: timeframe.spans[0])
    total = fuel.tally.group(table, lambda timeframe: timeframe).sum(fuel.emissions)
    total = table.add(
        "PE_FC,j,y", "CO2 from the process", unit="tCO2", ref=combustion_emissions.ref, expr=total
    )
    owners = [timeframe.owner for timeframe in timeframes]
    add_contributors(context, "The processes that emit most", owners, total, is_credited=False)
    list_units(context, "The processes, over the whole period", owners, [ListedFigure("CO2 (tCO2)", [total])])
    _list_fuel_by_process(context, fuel)


def _list_fuel_by_process(context: Context, fuel: FuelUse) -> None:
    """For the report: the terms of the tool's sum, for each process and year."""
    terms = numbers_by(
        fuel.table.rows,
        lambda portion: (
            portion.timeframe.owner,
            portion.timeframe.label,
            portion.reading.item.name,
            portion.reading.kind,
        ),
    )
    if len(terms) > _MOST_TERMS:
        return
    rows: list[Cells] = []
    for (process, year, name, kind), numbers in sorted(terms.items()):
        portions = Group(None, fuel.table, [numbers])
        burnt = InUnit(portions.sum(fuel.tally.amount), kind)
        emitted = portions.sum(fuel.emissions)
        rows.append([process, year, name, burnt, kind, share(emitted, burnt), emitted])
    rows.append(["Total", *[None] * 5, all_rows(fuel.table).sum(fuel.emissions)])
    headers = ["Process", "Year", "Fuel", "Burnt", "Unit", "Coefficient (tCO2 per unit)", "CO2 (tCO2)"]
    context.calculation.listings.append(ReportTable("Fuel and CO2 by process", headers, rows, totals=1))


def _by_fuel(years: Years, fuel: FuelUse, name: str, kind: str) -> Column:
    """Lists the amount of one fuel and its coefficient, and returns its CO2."""
    table = years.table
    portions = table.gather(
        fuel.table,
        by=lambda portion: (portion.reading.item.name, portion.reading.kind, portion.timeframe.label),
        key=lambda year: (name, kind, year),
    )
    ref = TOOL03.part("data/parameter table 1")
    total = InUnit(portions.sum(fuel.tally.amount), kind)
    burnt = table.add("FC_i,y", f"{name} burnt", unit=kind, ref=ref, expr=total)
    ref = combustion_emissions.ref
    description = f"CO2 from {name}, read in {kind}"
    emitted = table.add("PE_FC,i,y", description, unit="tCO2", ref=ref, expr=portions.sum(fuel.emissions))
    ref = TOTALS
    description = f"Mean emission coefficient of {name}"
    mean = table.add("COEF_i,y", description, unit=f"tCO2/{kind}", ref=ref, expr=share(emitted, burnt))
    years.list_lines(name, burnt, mean)
    return emitted


def _say_which_text_is_cited(context: Context) -> None:
    if context.template.version == VERSION_02.version:
        context.interpret(
            "Version of TOOL03",
            "This project is under version 02 of the tool, but the calculation was written from the text of "
            "version 03.0 alone. Every equation, paragraph and table is cited by its number in 03.0, and may "
            "have another number in 02. The revision history of 03.0 names one change from 02: it allows "
            "estimates for missing data. Those are not accepted here.",
            TOOL03.part("revision history"),
        )


def calculate(context: Context) -> None:
    """Works out the CO2 of each process and year from its fuel readings."""
    _say_which_text_is_cited(context)
    metering = read_meters(context, None, ())
    timeframes = _timeframes(metering)
    fuel = count_fuel(metering, timeframes, Limit.UPPER, energy_ref=None)
    _by_process(context, timeframes, fuel)
    cross_check(metering, fuel)
    attest(context, context.template.conditions)

    years = open_years(context)
    burnt = dict.fromkeys((portion.reading.item.name, portion.reading.kind) for portion in fuel.table.rows)
    parts = [_by_fuel(years, fuel, name, kind) for name, kind in burnt]
    given_up = context.doubts.deduction(years.table)
    parts.append(given_up)
    project = years.add_up("PE_FC,y", "CO2 from all processes", parts, ref=TOTALS)
    years.summarise("project", "Emissions", project, "PE_total")
    if (cuts := years.cuts).financial:
        emitted = cuts.pieces.gather(fuel.table, lambda portion: portion.span).sum(fuel.emissions)
        emitted = plus(emitted, cuts.pieces.share_by_days(cuts.calendar, given_up))
        show_financial_years(cuts, {"Emissions": add_to_pieces(cuts, "PE", "Emissions", emitted)}, "tCO2")
    context.calculation.reports.append(by_year_report(context))
