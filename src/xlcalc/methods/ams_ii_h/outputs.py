"""What is metered, fuel aside: power, heat and cooling as energy, and how much of each came before a Service end."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from xlcalc.equations.ams_ii_h import V01
from xlcalc.methods.ams_ii_h import water
from xlcalc.methods.ams_ii_h.equipment import COOLING, HEAT, POWER, RECHARGE, Equipment
from xlcalc.methods.ams_ii_h.metering import PlantSite
from xlcalc.methods.ams_ii_h.template import EXISTING, RETAINED
from xlcalc.model import units
from xlcalc.model.expressions.cases import plus
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import at_most, days_between, maximum, minimum
from xlcalc.model.expressions.links import Group, cell
from xlcalc.model.table import Row, Table
from xlcalc.model.texts import rule
from xlcalc.schema.findings.methods.cogeneration import EXPORTS_EXCEED_OUTPUT
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.readings import ELECTRICITY, EXPORTED, OTHER_EMISSIONS, SOLAR, Item
from xlcalc.steps.metering.tally import Tally, count_readings
from xlcalc.steps.metering.timeframes import Side, Timeframe

SERVICE_REF = V01.paragraph("7(d)")
# The outputs of the units whose end of service bears on each item. A chiller's electricity would have come
# from the captive plants, so their ends count for cooling too.
_ENDS_WITH = {POWER: (POWER,), EXPORTED: (POWER,), HEAT: (HEAT,), COOLING: (COOLING, POWER)}
_Timeframes = Callable[[Row], Iterable[Timeframe]]


class Energy(NamedTuple):
    """One output in one kind of unit. `in_service` has, for each unit that ends, each reading's share up to then."""

    tally: Tally
    amount: Column
    in_service: dict[Equipment, Column]


class Outputs(NamedTuple):
    """`energies` are in MWh for power, exports and cooling, and in GJ for heat."""

    energies: dict[Item, list[Energy]]
    electricity: Tally
    other: Tally
    recharges: Tally

    def total(self, output: Item, table: Table[Row], timeframes: _Timeframes[Row]) -> Expr:
        """Return each row's total of one output, in whatever kinds of unit it was read."""
        return plus(*(portions_in(table, e.tally, timeframes).sum(e.amount) for e in self.energies[output]))


def portions_in(table: Table[Row], tally: Tally, timeframes: _Timeframes[Row]) -> Group:
    """Return, for each row of `table`, the readings of `tally` that count in that row's timeframes."""
    rows = [tally.rows_of(timeframes(row)) for row in table.rows]
    return Group(table, tally.table, rows)


def days_in_service(first: Expr, last: Expr, end: Expr) -> Expr:
    """Return the number of days from `first` to `last` that are not after `end`."""
    return maximum(0, days_between(first, minimum(last, end)))


def _energy(site: PlantSite, item: Item, tally: Tally, amount: Column) -> Energy:
    table = tally.table
    ends = site.context.inputs["Equipment"].column("service_end", "day")
    ending = [unit for unit in site.units if unit.has_service_end and unit.outputs[0] in _ENDS_WITH[item]]
    in_service = {}
    for number, unit in enumerate(ending, 1):
        days = days_in_service(tally.first, tally.last, cell(ends, unit.record.index))
        share = days / days_between(tally.first, tally.last)
        share = table.only(lambda portion: portion.timeframe.side is Side.PROJECT, share)
        description = f"Share up to the Service end of {unit.name}"
        in_service[unit] = table.add(f"f_end,{number}", description, ref=SERVICE_REF, expr=share)
    return Energy(tally, amount, in_service)


def measure_outputs(site: PlantSite) -> Outputs:
    """Count all readings but those of fuel, and return them with steam and water turned into energy."""
    context = site.context
    metering = site.metering

    def output(name: str, item: Item, kind: str, symbol: str) -> Tally:
        timeframes = site.timeframes(EXISTING, RETAINED)
        wanted = {item}.__contains__
        return count_readings(
            metering,
            f"{name} readings",
            timeframes,
            wanted,
            symbol=symbol,
            unit=kind,
            is_output=True,
            kind=kind,
        )

    def consumed(name: str, symbol: str, *items: Item) -> Tally:
        name = f"{name} readings"
        timeframes = site.timeframes(EXISTING)
        unit = items[0].kinds[0]
        return count_readings(metering, name, timeframes, items.__contains__, symbol=symbol, unit=unit)

    power = output("Power", POWER, "MWh", "EG")
    exports = output("Export", EXPORTED, "MWh", "EX")
    heat = output("Heat", HEAT, "GJ", "S")
    steam = output("Steam", HEAT, "t", "m")
    cooling = output("Cooling", COOLING, "MWh", "C")
    chilled = output("Chilled water", COOLING, "t", "m")
    hot_m3 = output("Hot water volume", HEAT, "m3", "V")
    chilled_m3 = output("Water volume", COOLING, "m3", "V")
    water.question_densities(context, hot_m3.table, chilled_m3.table)
    amounts = {
        POWER: [(power, power.amount)],
        EXPORTED: [(exports, exports.amount)],
        HEAT: [(heat, heat.amount), *((read, water.heat_in(read)) for read in (steam, hot_m3))],
        COOLING: [
            (cooling, cooling.amount),
            *((read, water.cooling_in(read)) for read in (chilled, chilled_m3)),
        ],
    }
    energies = {item: [_energy(site, item, *each) for each in own] for item, own in amounts.items()}
    water.refuse_skipped_states(context, (steam, chilled, hot_m3, chilled_m3))
    water.warn_of_unused_cells(context, metering.readings)
    if any(units.factor(portion.reading.record["unit"], "TRh") == 1 for portion in cooling.table.rows):
        text = "One ton of refrigeration (TR) is 3.513 kW, as the methodology prints it."
        context.interpret("Tons of refrigeration", text, V01.paragraph("11(c)"))
    if exports.table.rows:
        text = "Exported electricity leaves the project boundary, so it is taken off the output and earns nothing."
        context.interpret("Exports", text, V01.part("paragraphs 5 and 16(b)"))
    electricity = consumed("Electricity", "EC", ELECTRICITY, SOLAR)
    other = consumed("Other", "E", OTHER_EMISSIONS)
    recharges = consumed("Refrigerant", "M", RECHARGE)
    return Outputs(energies, electricity, other, recharges)


def check_exports(
    context: Context, table: Table[Row], exported: Expr, generated: Expr, unit: Callable[[Row], Equipment]
) -> None:
    """Report each row of `table` whose equipment exports more MWh than it generates."""
    context.checks.add(
        EXPORTS_EXCEED_OUTPUT,
        table,
        "No more is exported than generated",
        passes=at_most(exported, generated),
        ref=rule("exported power"),
        place=lambda row: unit(row).place,
        message=lambda row: (
            f"{unit(row).name} exports {table.value(exported, row):,.0f} MWh, but generates only "
            f"{table.value(generated, row):,.0f}. Give its Electricity output before exports, and check the "
            "units."
        ),
    )
