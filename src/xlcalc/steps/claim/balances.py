"""Metered quantities against invoices, and against purchases and stocks."""

from collections.abc import Collection
from functools import partial
from itertools import product

from xlcalc.equations.tool03 import TOOL03
from xlcalc.model import units
from xlcalc.model.expressions.cases import InUnit, Nothing, first_of, plus
from xlcalc.model.expressions.expr import Cited, Default, Expr, Literal
from xlcalc.model.expressions.functions import maximum, minimum, within
from xlcalc.model.expressions.links import Group, cell
from xlcalc.model.expressions.what_if import Edit
from xlcalc.model.names import did_you_mean, first_few, fold
from xlcalc.model.periods import EACH_YEAR, Span, days_of
from xlcalc.model.records import Record
from xlcalc.model.table import Subject
from xlcalc.model.texts import based_on, rule
from xlcalc.schema.findings.evidence import INVOICE_MISMATCH, STOCK_BALANCE, STOCK_UNUSED
from xlcalc.schema.findings.metering import INVOICE_UNCHECKED
from xlcalc.schema.findings.project import ID_UNKNOWN, UNIT_WRONG_KIND
from xlcalc.schema.findings.reading import VALUE_MISSING
from xlcalc.steps.fuels.fuel_use import FuelUse
from xlcalc.steps.inputs.derived import GENERATOR_LOG
from xlcalc.steps.inputs.doubts import Doubt
from xlcalc.steps.inputs.fuels.book import FUEL_KINDS, Fuel
from xlcalc.steps.inputs.fuels.rough_energy import rough_energy
from xlcalc.steps.intake.readings import Reading, first_on_sheet
from xlcalc.steps.intake.typed_rows import invoiced_rows, stock_rows_used
from xlcalc.steps.metering.tally import Metering, Tally, count_readings
from xlcalc.steps.metering.timeframes import Side, Timeframe

_REF = based_on(rule("cross-checks"), TOOL03.part("data/parameter table 1"))
_TOLERANCE = Default(
    "tol_check", "Allowed difference between a meter and its cross-check", 0.02, "", rule("cross-checks")
)


def _report_unchecked(metering: Metering, rows: list[Reading]) -> None:
    """No invoice is for an hour, and its row does not say for which days it is."""
    if rows:
        message = (
            "Invoiced is not cross-checked on rows of less than a day, such as this one. Compare each invoice "
            "with the sum of its rows yourself."
        )
        metering.context.findings.report(INVOICE_UNCHECKED, first_on_sheet(rows).place("invoiced"), message)


def check_invoices(metering: Metering, used: Collection[Reading]) -> None:
    """Tests each of the `used` readings that has a figure under Invoiced against it."""
    readings, too_short = invoiced_rows(used)
    _report_unchecked(metering, too_short)
    context = metering.context
    sheet = metering.readings.sheet
    title = "Metered against invoiced quantities, in the unit as read."
    table = context.table("Invoice checks", title, readings, Subject.TESTS)
    table.label("ID", lambda reading: reading.owner)
    table.label("Item", lambda reading: reading.item.name)
    table.label("Days", lambda reading: str(reading.span))
    table.label("Unit", lambda reading: reading.record["unit"])
    metered = table.add("Q_meter", "Metered", ref=_REF, expr=metering.cells.as_typed(table, lambda r: r))
    typed = table.take(sheet, "invoiced", lambda reading: reading.record)
    invoiced = table.add("Q_invoice", "Invoiced", ref=_REF, expr=typed)

    def doubt(reading: Reading) -> Doubt:
        record = reading.record
        found = (
            f"{reading.owner} metered {reading.quantity or 0:,.10g} {record['unit']} of {reading.item.name} "
            f"for {reading.span}, which differs by over 2% from the {record['invoiced']:,.10g} invoiced."
        )
        rate = record["invoiced"] * (units.factor(record["unit"], reading.kind) or 1) / reading.span.days
        edit = partial(metering.counted_cells.at_rates, [(reading, reading.span, rate)])
        return Doubt(
            INVOICE_MISMATCH, record.place("invoiced"), found, "Check both.", reading.about, edit=edit
        )

    words = "The metered quantity is within 2% of the invoice"
    context.doubts.add_check(
        INVOICE_MISMATCH, table, words, within(metered, invoiced, Cited(_TOLERANCE)), _REF, doubt
    )


def _refuse_unapplied(metering: Metering, record: Record, fuel: Fuel) -> None:
    """For a stock that has no purchases, and was added to no deliveries."""
    readings = metering.readings
    findings = metering.context.findings
    users = [series for series in readings.by_item() if series[0].item is readings.item_of(fuel)]
    owners = list(dict.fromkeys(series[0].owner for series in users))
    if not record["id"] and len(owners) > 1 and any(not r.is_metered_use for series in users for r in series):
        message = (
            f"ID is blank, but several IDs use {fuel.name} ({first_few(owners)}), so it is not clear whose "
            "stock this is. Enter a row for each ID that has deliveries, with its share of the opening and "
            "closing stock."
        )
        findings.report(VALUE_MISSING, record.place("id"), message)
    else:
        message = (
            "Purchased is blank. Enter it, or 0. It may be blank only where the ID of this row has nothing but "
            "deliveries of this fuel on Readings for these days."
        )
        findings.report(VALUE_MISSING, record.place("purchased"), message)


def _stock_fuel(metering: Metering, record: Record, is_applied: bool) -> Fuel | None:
    """The fuel of a row that can be checked. One that `is_applied` adds to deliveries on Readings."""
    context = metering.context
    owners = metering.readings.owners
    fuel = None if record.unreadable else context.fuels.require(record["fuel"], record.place("fuel"))
    if fuel is None:
        return None
    if record["id"] and fold(record["id"]) not in owners:
        advice = did_you_mean(record["id"], owners.values()) or " Correct it, or leave it blank for all IDs."
        message = f'"{record["id"]}" is not a known ID.{advice}'
        context.findings.report(ID_UNKNOWN, record.place("id"), message)
    elif units.kind_of(record["unit"], FUEL_KINDS) is None:
        message = f"{record['unit']} is not a unit of fuel. Give a mass, a volume or an energy."
        context.findings.report(UNIT_WRONG_KIND, record.place("unit"), message)
    elif record["year"] is EACH_YEAR or not days_of(record["year"]).overlap(context.period):
        if not is_applied:
            message = "This row is for a year outside the monitoring period, so it is not checked."
            context.findings.report(STOCK_UNUSED, record.place("year"), message)
    elif record["purchased"] is None:
        if not is_applied:
            _refuse_unapplied(metering, record, fuel)
    else:
        return fuel
    return None


def _within(tally: Tally, rows: list[int], year: Span) -> Expr:
    """The sum of some rows over a year. A financial year may end inside one, which then counts by days."""
    amount = tally.before_moving
    spans = {row: tally.table.rows[row].span for row in rows}
    inside = {row: days for row, span in spans.items() if (days := span.overlap(year))}
    whole = [row for row, days in inside.items() if days == spans[row]]
    parts = (
        cell(amount, row) * Literal(days.days, "day") / Literal(spans[row].days, "day")
        for row, days in inside.items()
        if days != spans[row]
    )
    return plus(Group(None, tally.table, [whole]).sum(amount), *parts)


def _count_logs(metering: Metering) -> Tally:
    """A generator's fuel is not its building's own use, but comes out of the same stock."""
    owners = [owner for owner, scenario in metering.readings.by_owner if scenario == GENERATOR_LOG]
    spans = [metering.context.period]
    logs = [Timeframe(owner, "Stock check", spans, Side.COMPARISON, GENERATOR_LOG) for owner in owners]
    return count_readings(metering, "Logged fuel", logs, lambda item: True, symbol="FC", unit="fuel_unit")


def check_stocks(metering: Metering, fuel_use: FuelUse) -> None:
    """Tests the metered fuel against each row of Fuel stock that has purchases, and reports rows that are of no use."""
    context = metering.context
    sheet = context.inputs["Fuel stock"]
    applied = stock_rows_used(metering.readings) if len(sheet) else set()
    fuels = {record: fuel for record in sheet if (fuel := _stock_fuel(metering, record, record in applied))}
    if not fuels:
        return
    portions: dict[tuple[object, ...], list[int]] = {}
    tallies = {Side.PROJECT: fuel_use.tally, Side.COMPARISON: _count_logs(metering)}
    for side, tally in tallies.items():
        for number, (timeframe, _, reading, _) in enumerate(tally.table.rows):
            if timeframe.side is not side:
                continue
            # A row of Fuel stock with a blank ID is for all IDs together.
            for owner in ("", fold(timeframe.owner)):
                portions.setdefault((side, owner, reading.item.fuels, reading.kind), []).append(number)
    kinds = {record: units.kind_of(record["unit"], FUEL_KINDS) or "" for record in fuels}

    def metered_in_stock_unit(record: Record, only_fills: bool = False) -> Expr:
        fuel = fuels[record]
        terms = []
        for side, kind in product(tallies, FUEL_KINDS):
            rows = portions.get((side, fold(record["id"] or ""), (fuel,), kind), [])
            if only_fills:
                every = tallies[side].table.rows
                rows = [row for row in rows if every[row].is_gap or every[row].reading.set_aside]
            total = _within(tallies[side], rows, days_of(record["year"]))
            if not total.applies:
                continue
            if kind != kinds[record]:
                total = total * rough_energy(fuel, kind) / rough_energy(fuel, kinds[record])
            if not total.applies:
                message = (
                    f"{fuel.name} has no density to compare this stock with its readings. Use their unit."
                )
                context.findings.report(UNIT_WRONG_KIND, record.place("unit"), message)
            terms.append(total)
        if terms:
            return plus(*terms)
        return Nothing("fuel_unit") if only_fills else InUnit(Literal(0), "fuel_unit")

    title = "Metered fuel against purchases and the change in stock."
    table = context.table("Stock checks", title, fuels, Subject.TESTS)
    table.label("ID", lambda record: record["id"] or "all")
    table.label("Fuel", lambda record: fuels[record].name)
    table.label("Year", lambda record: str(record["year"]))
    table.label("In", kinds.__getitem__)
    opening, purchased, closing = (
        table.take_converted(sheet, key, lambda r: r, lambda r: r["unit"], "fuel_unit", kinds.__getitem__)
        for key in ("opening", "purchased", "closing")
    )
    step = table.steps(_REF)
    used = step("FC_stock", "Used, by the stocks", "fuel_unit", opening + purchased - closing)
    sums = table.stack("SUM(FC)", metered_in_stock_unit)
    metered = step("FC_meter", "Used, by the readings", "fuel_unit", sums)
    fills = table.stack("SUM(FC)", partial(metered_in_stock_unit, only_fills=True))
    filled = step("FC_fill", "Of that, on days that are filled", "fuel_unit", fills)
    # A fill is high on purpose. What it adds beyond the stocks says nothing against the meter.
    compared = first_of(maximum(metered - filled, minimum(metered, used)), metered)

    def as_by_the_stocks(record: Record) -> Edit:
        """The year's readings in the period, all scaled to what the stocks give."""
        amount = fuel_use.tally.before_moving
        year = days_of(record["year"])
        if not (read := table.value(metered, record)):
            return {}
        rise = table.value(used, record) / read - 1
        cells = {}
        for kind in FUEL_KINDS:
            for row in portions.get((Side.PROJECT, fold(record["id"] or ""), (fuels[record],), kind), ()):
                span = fuel_use.tally.table.rows[row].span
                if inside := span.overlap(year):
                    cells[row] = amount.values[row] * (1 + rise * inside.days / span.days)
        return {amount: cells}

    def doubt(record: Record) -> Doubt:
        name = fuels[record].name
        found = (
            f"The readings of {name} in {record['year']} add up to {table.value(metered, record):,.6g} "
            f"{kinds[record]}, which differs by over 2% from the {table.value(used, record):,.6g} that "
            "purchases and stocks give."
        )
        about = (record["id"] or name, record["year"])
        edit = partial(as_by_the_stocks, record)
        return Doubt(STOCK_BALANCE, record.place("purchased"), found, "Check both.", about, edit=edit)

    words = "Metered fuel is within 2% of purchases and the change in stock"
    context.doubts.add_check(
        STOCK_BALANCE, table, words, within(compared, used, Cited(_TOLERANCE)), _REF, doubt
    )
