"""The first step from every meter: readings screened, then cut to the timeframes that they count towards."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

from xlcalc.model.cases import Nothing, Stack, first_of, plus
from xlcalc.model.expr import Column, Expr, Literal
from xlcalc.model.functions import absolute, days_between, maximum
from xlcalc.model.groups import numbers_by
from xlcalc.model.links import Group
from xlcalc.model.table import Row, Subject, Table
from xlcalc.model.texts import rule
from xlcalc.schema.sheets.readings import BY_EARLIER_YEARS
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.as_read import UseCells, derive_use
from xlcalc.steps.intake.overlaps import refuse_overlaps
from xlcalc.steps.intake.readings import EXPORTED, Item, Reading, Readings
from xlcalc.steps.intake.rows import sort_rows
from xlcalc.steps.intake.settling import settle
from xlcalc.steps.intake.shares import DaysOfReading, amount_on_days
from xlcalc.steps.intake.slips import question_slips
from xlcalc.steps.metering.counted_cells import CountedCells
from xlcalc.steps.metering.estimates import channels_beside, earlier_spans, screen_estimates, source_of_rule
from xlcalc.steps.metering.exports import check_exports
from xlcalc.steps.metering.late_calibration import REF, Calibrations, read_calibrations
from xlcalc.steps.metering.reading_doubts import doubt_readings
from xlcalc.steps.metering.timeframes import Portion, Side, Timeframe, cut

# The energy in one t, m3 or GJ of a fuel, where its readings come in several kinds of unit.
Equivalent = Callable[[Item, str], Expr]


@dataclass(frozen=True)
class Metering:
    """The screened readings, and the tables in which the calculation has counted them so far."""

    context: Context
    readings: Readings
    cells: UseCells
    calibrations: Calibrations
    tallies: list["Tally"]
    counted_cells: CountedCells


def read_meters(
    context: Context,
    register: str | None,
    items: tuple[Item, ...],
    *,
    scenarios: tuple[str, ...] = (),
    joined_fuels: bool = False,
) -> Metering:
    """`register` is the sheet that lists the IDs; `items` are what may be read besides fuels."""
    readings = settle(context, sort_rows(context, register, items, scenarios, joined_fuels))
    refuse_overlaps(context, readings)
    check_exports(context, readings, items)
    question_slips(context, readings)
    readings = readings.changing(partial(screen_estimates, context))
    tallies: list[Tally] = []
    counted = CountedCells(tallies)
    readings = doubt_readings(context, readings, counted)
    return Metering(
        context, readings, derive_use(context, readings), read_calibrations(context), tallies, counted
    )


@dataclass(frozen=True)
class Tally:
    """The portions of some items that share a unit, each with the `amount` that it counts for."""

    metering: Metering
    table: Table[Portion]
    first: Column
    last: Column
    amount: Column
    # The signed step for a late calibration, which `amount` includes.
    moved: Column
    before_moving: Column
    _rows: dict[Any, list[int]]

    def portions(self, timeframe: Timeframe | None) -> list[Portion]:
        return [self.table.rows[number] for number in self._rows.get(timeframe, ())]

    def rows_of(
        self, timeframes: Iterable[Timeframe], wanted: Callable[[Portion], bool] | None = None
    ) -> list[int]:
        rows = self.table.rows
        own = (number for timeframe in timeframes for number in self._rows.get(timeframe, ()))
        return sorted(number for number in own if wanted is None or wanted(rows[number]))

    def group(self, table: Table[Row], timeframe: Callable[[Row], Timeframe | None]) -> Group:
        """For each row of `table`, the portions of its timeframe."""
        return Group(table, self.table, [self._rows.get(timeframe(row), ()) for row in table.rows])

    def total(self, table: Table[Row], timeframe: Callable[[Row], Timeframe | None]) -> Expr:
        return self.group(table, timeframe).sum(self.amount)


def count_readings(
    metering: Metering,
    name: str,
    timeframes: Iterable[Timeframe],
    wanted: Callable[[Item], bool],
    *,
    symbol: str,
    unit: str,
    order: Callable[[Portion], Any] | None = None,
    equivalent: Equivalent | None = None,
    is_output: bool = False,
    kind: str | None = None,
) -> Tally:
    """`is_output` marks what earns more when it is higher. `kind` keeps only readings in that kind of unit."""
    every = (portion for timeframe in timeframes for portion in cut(metering.readings, timeframe, wanted))
    portions = [portion for portion in every if kind in (None, portion.reading.kind)]
    if order:
        portions.sort(key=order)
    title = "Each reading in the unit of the equations, cut by days to the time that it counts towards."
    table = metering.context.table(name, title, portions, Subject.ENERGY)
    table.label("ID", lambda portion: portion.timeframe.owner)
    table.label("Item", _item_label)
    table.label("Source", lambda portion: portion.reading.record["source"])
    table.label("Counts towards", lambda portion: portion.timeframe.label)
    first, last = table.dates(lambda portion: portion.span)
    if unit == "fuel_unit":
        table.label("In", lambda portion: portion.reading.kind)

    # The last step that applies bears the symbol of the amount.
    share, is_split = metering.calibrations.error_share(table), any(p.is_gap or p.is_cut for p in portions)
    own, what = "Q" if is_split or share.applies else symbol, name.removesuffix(" readings")
    read = _as_read(metering, table, unit)
    amount = table.add(own, f"{what}, as read", unit=unit, ref=rule("units"), expr=read)
    if is_split:
        inside = _for_the_days(metering, table, amount, days_between(first, last), equivalent)
        own, words = "Q_in" if share.applies else symbol, f"{what}, for the days counted"
        amount = table.add(own, words, unit=unit, ref=rule("split by days"), expr=inside)
    step = _against_the_claim(table, amount, share, is_output) if share.applies else Nothing(unit)
    moved = table.add("dQ_cal", "Adjustment for the meter's error", unit=unit, ref=REF, expr=step)
    counted = table.add(symbol, f"{what}, as counted", unit=unit, ref=REF, expr=plus(amount, moved))

    rows = numbers_by(table.rows, lambda portion: portion.timeframe)
    metering.tallies.append(Tally(metering, table, first, last, counted, moved, amount, rows))
    return metering.tallies[-1]


def _item_label(portion: Portion) -> str:
    return f"{portion.reading.item.name} (gap)" if portion.is_gap else portion.reading.label


def _as_read(metering: Metering, table: Table[Portion], unit: str) -> Expr:
    typed = metering.cells.in_unit(table, lambda p: None if p.is_gap else p.reading, lambda p: p.span, unit)
    highest = _highest_of_earlier_years(metering, table, unit)
    return first_of(maximum(typed, highest), highest, typed) if highest.applies else typed


def _for_the_days(
    metering: Metering, table: Table[Portion], read: Column, days: Expr, equivalent: Equivalent | None
) -> Expr:
    """The reading's share for the portion's days, or for a gap the highest rate over those days."""
    unit = read.unit_name
    own = amount_on_days(
        metering.cells, table, lambda p: None if p.is_gap else DaysOfReading(p.reading, p.span), read, days
    )
    rate = _highest_rates(metering, table, unit, equivalent)
    rate = table.add(
        "r_max", "Highest daily rate, for a gap", unit=f"{unit}/day", ref=rule("gaps"), expr=rate
    )
    no_export = table.only(lambda p: p.is_gap and p.reading.item is EXPORTED, Literal(0, unit))
    return first_of(no_export, rate * days, own)


def _highest_rates(
    metering: Metering, portions: Table[Portion], unit: str, equivalent: Equivalent | None
) -> Expr:
    """For each portion that is a gap, the highest daily rate of its series, which fills it under `no credit`."""

    def series_of(portion: Portion) -> tuple[str, Item, str, str | None] | None:
        reading = portion.reading
        is_filled = portion.is_gap and reading.item is not EXPORTED
        return (reading.owner, reading.item, reading.kind, portion.timeframe.scenario) if is_filled else None

    keys = filter(None, dict.fromkeys(map(series_of, portions.rows)))
    rows = [(key, r) for key in keys for r in metering.readings.of(key[0], key[3])[key[1]] if r.has_rate]
    title = "Every reading of a series that has a gap, per day. The highest rate fills the gap."
    table = metering.context.table(f"{portions.name.split()[0]} daily rates", title, rows, Subject.ENERGY)
    table.label("ID", lambda row: row[1].owner)
    table.label("Item", lambda row: row[1].item.name)
    days = days_between(*table.dates(lambda row: row[1].whole))
    quantity = metering.cells.in_unit(table, lambda row: row[1], lambda row: row[1].span, unit)
    if equivalent:
        table.label("In", lambda row: row[0][2])
        ratios = [
            Nothing() if reading.kind == kind else equivalent(item, reading.kind) / equivalent(item, kind)
            for (_, item, kind, _), reading in rows
        ]
        same_kind = table.only(lambda row: row[0][2] == row[1].kind, quantity)
        quantity = first_of(same_kind, quantity * Stack(table, ratios, "ratio of energy contents"))
    rate = table.add("r", "Daily rate", unit=f"{unit}/day", ref=rule("gaps"), expr=quantity / days)
    return portions.gather(table, by=lambda row: row[0], key=series_of).max(rate)


def _against_the_claim(table: Table[Portion], amount: Expr, share: Expr, is_output: bool) -> Expr:
    def is_raised(portion: Portion) -> bool:
        """Exports are taken off what they belong to, so they move the other way."""
        return (portion.timeframe.side is Side.PROJECT) != (is_output != (portion.reading.item is EXPORTED))

    size = first_of(table.only(lambda portion: (portion.reading.quantity or 0) < 0, absolute(amount)), amount)
    return first_of(table.only(is_raised, size * share), 0 - size * share)


def _highest_of_earlier_years(metering: Metering, portions: Table[Portion], unit: str) -> Expr:
    def estimate(portion: Portion) -> Reading | None:
        by_earlier = not portion.is_gap and portion.reading.record["estimated_by"] == BY_EARLIER_YEARS
        return portion.reading if by_earlier else None

    scenarios = {r: portion.timeframe.scenario for portion in portions.rows if (r := estimate(portion))}
    estimates: dict[Timeframe, Reading] = {}
    for r, scenario in scenarios.items():
        series, label = metering.readings.of(r.owner, scenario)[r.item], f"Estimate for {r.span}"
        wants, beside = {r.item}.__contains__, channels_beside(r, series)
        for span in earlier_spans(r, series):
            estimates[
                Timeframe(r.owner, label, [span], Side.COMPARISON, scenario, wants=wants, but=beside)
            ] = r
    if not estimates:
        return Nothing(unit)
    earlier = count_readings(
        metering, "Earlier readings", estimates, lambda item: True, symbol="Q_old", unit=unit
    )
    title = "The same days as an estimate, in each earlier year."
    table = metering.context.table("Earlier years", title, estimates, Subject.ENERGY)
    table.label("ID", lambda timeframe: timeframe.owner)
    table.label("Item", lambda timeframe: estimates[timeframe].item.name)
    table.label("Days", lambda timeframe: str(timeframe.spans[0]))
    ref = source_of_rule(next(iter(estimates.values())))
    total = earlier.total(table, lambda timeframe: timeframe)
    measured = table.add("Q_same", "Measured on those days", unit=unit, ref=ref, expr=total)
    return portions.gather(table, by=estimates.__getitem__, key=estimate).max(measured)
