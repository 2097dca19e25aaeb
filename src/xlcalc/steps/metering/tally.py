"""The first step from every meter: readings screened, then cut to the timeframes that they count towards."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from xlcalc.model.expressions.cases import Nothing, first_of, plus
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import absolute, days_between, maximum
from xlcalc.model.expressions.links import Group
from xlcalc.model.groups import numbers_by
from xlcalc.model.table import Row, Subject, Table
from xlcalc.model.texts import rule
from xlcalc.schema.sheets.readings import BY_EARLIER_YEARS
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.as_read import UseCells, derive_use
from xlcalc.steps.intake.overlaps import refuse_overlaps
from xlcalc.steps.intake.readings import Item, Reading
from xlcalc.steps.intake.rows import sort_rows
from xlcalc.steps.intake.settling import settle
from xlcalc.steps.intake.shares import DaysOfReading, amount_on_days, invoiced_on_days
from xlcalc.steps.intake.slips import question_slips
from xlcalc.steps.metering.counted_cells import CountedCells
from xlcalc.steps.metering.estimates import channels_beside, earlier_spans, screen_estimates, source_of_rule
from xlcalc.steps.metering.exports import check_exports
from xlcalc.steps.metering.fill_book import FillBook
from xlcalc.steps.metering.fill_tables import Filled, fill_in, list_deviations
from xlcalc.steps.metering.fills import FillRules, FillWay
from xlcalc.steps.metering.late_calibration import REF, Calibrations, read_calibrations
from xlcalc.steps.metering.reading_doubts import doubt_readings
from xlcalc.steps.metering.timeframes import Portion, Side, Timeframe, cut, is_filled_high


@dataclass(frozen=True)
class Metering:
    """The screened readings, and the tables in which the calculation has counted them so far."""

    context: Context
    readings: Readings
    cells: UseCells
    calibrations: Calibrations
    tallies: list["Tally"]
    counted_cells: CountedCells

    @cached_property
    def fills(self) -> FillBook:
        return FillBook(FillRules(self.context, self.readings))


def read_meters(
    context: Context,
    register: str | None,
    items: tuple[Item, ...],
    *,
    scenarios: tuple[str, ...] = (),
    joined_fuels: bool = False,
) -> Metering:
    """Reads and checks the sheet Readings, and returns its readings ready to be counted.

    `register` is the sheet that lists the IDs, `items` are what may be read besides fuels, and `scenarios` what
    may stand under Scenario. With `joined_fuels`, one reading may be of several fuels.
    """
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
    is_output: bool

    def is_high(self, portion: Portion) -> bool:
        """Whether a higher amount is the conservative one for a portion."""
        return _is_high(portion, self.is_output)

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
    is_output: bool = False,
    kind: str | None = None,
) -> Tally:
    """Adds a table of what the `wanted` items count for in each timeframe, with their fills, and returns it.

    The amounts are called `symbol`, and are in `unit`. `is_output` marks what earns more when it is higher.
    `kind` keeps only readings in that kind of unit.
    """
    readings = metering.readings
    book = metering.fills
    every = (portion for each in timeframes for portion in cut(readings, each, wanted, book.stand_ins(each)))
    portions = [portion for portion in every if kind in (None, portion.reading.kind)]
    if order:
        portions.sort(key=order)
    filled = {
        portion: how
        for portion in portions
        if portion.is_gap or portion.reading.set_aside
        if (how := book.of(portion, _is_high(portion, is_output)))
    }
    title = "Each reading in the unit of the equations, cut by days to the time that it counts towards."
    table = metering.context.table(name, title, portions, Subject.ENERGY)
    table.label("ID", lambda portion: portion.timeframe.owner)
    table.label("Item", lambda portion: _item_label(portion, filled))
    table.label("Source", lambda portion: portion.reading.record["source"])
    table.label("Counts towards", lambda portion: portion.timeframe.label)
    first, last = table.dates(lambda portion: portion.span)
    if unit == "fuel_unit":
        table.label("In", lambda portion: portion.reading.kind)

    # The last step that applies bears the symbol of the amount.
    share = metering.calibrations.error_share(table)
    what = name.removesuffix(" readings")
    is_split = bool(filled) or any(portion.is_cut for portion in portions)
    own = "Q" if is_split or share.applies else symbol
    read = _as_read(metering, table, filled, unit)
    amount = table.add(own, f"{what}, as read", unit=unit, ref=rule("units"), expr=read)
    if is_split:
        own = "Q_in" if share.applies else symbol
        amount = _for_the_days(metering, table, filled, amount, days_between(first, last), (own, what))
    step = _against_the_claim(table, amount, share, is_output) if share.applies else Nothing(unit)
    moved = table.add("dQ_cal", "Adjustment for the meter's error", unit=unit, ref=REF, expr=step)
    counted = table.add(symbol, f"{what}, as counted", unit=unit, ref=REF, expr=plus(amount, moved))

    rows = numbers_by(table.rows, lambda portion: portion.timeframe)
    metering.tallies.append(Tally(metering, table, first, last, counted, moved, amount, rows, is_output))
    return metering.tallies[-1]


def _is_high(portion: Portion, is_output: bool) -> bool:
    return is_filled_high(portion.timeframe.side, portion.reading.item, is_output)


def _item_label(portion: Portion, filled: Filled) -> str:
    if not filled or portion not in filled:
        return portion.reading.label
    if filled[portion].fill.way is FillWay.CANCELLING:
        return f"{portion.reading.item.name} (saving cancelled)"
    return f"{portion.reading.item.name} ({'gap' if portion.is_gap else 'set aside'})"


def _row_of(portion: Portion, filled: Filled) -> Reading | None:
    """The reading whose row is shown for a portion. A gap has none, unless a row that does not count lies in it."""
    return filled[portion].shows if portion.is_gap else portion.reading


def _as_read(metering: Metering, table: Table[Portion], filled: Filled, unit: str) -> Expr:
    def measured(portion: Portion) -> Reading | None:
        """An estimate that is not allowed shows nothing about its days."""
        reading = _row_of(portion, filled)
        return None if portion.is_gap and reading and reading.record["estimated_by"] else reading

    typed = metering.cells.in_unit(table, measured, lambda portion: portion.span, unit)
    highest = _highest_of_earlier_years(metering, table, unit)
    return first_of(maximum(typed, highest), highest, typed) if highest.applies else typed


def _for_the_days(
    metering: Metering,
    table: Table[Portion],
    filled: Filled,
    read: Column,
    days: Expr,
    names: tuple[str, str],
) -> Column:
    """Adds each portion's share of its reading, or its fill. `names` are the symbol and the item's name."""
    (symbol, what) = names
    cells = metering.cells
    unit = read.unit_name

    def find(portion: Portion) -> DaysOfReading | None:
        reading = _row_of(portion, filled)
        return DaysOfReading(reading, portion.span) if reading else None

    own = amount_on_days(cells, table, find, read, days)
    if not filled:
        return table.add(
            symbol, f"{what}, for the days counted", unit=unit, ref=rule("split by days"), expr=own
        )
    own = table.add(
        "Q_days", f"{what}, as read for these days", unit=unit, ref=rule("split by days"), expr=own
    )
    invoiced = invoiced_on_days(
        cells, table, lambda portion: find(portion) if portion in filled else None, days, unit
    )
    counted = fill_in(cells, table, filled, own, invoiced, days, unit)
    amount = table.add(symbol, f"{what}, with the fills", unit=unit, ref=rule("gaps"), expr=counted)
    list_deviations(metering.context, table, filled, own, amount)
    return amount


def _against_the_claim(table: Table[Portion], amount: Expr, share: Expr, is_output: bool) -> Expr:
    size = first_of(table.only(lambda portion: (portion.reading.quantity or 0) < 0, absolute(amount)), amount)
    return first_of(table.only(lambda portion: _is_high(portion, is_output), size * share), 0 - size * share)


def _highest_of_earlier_years(metering: Metering, portions: Table[Portion], unit: str) -> Expr:
    def estimate(portion: Portion) -> Reading | None:
        by_earlier = not portion.is_gap and portion.reading.record["estimated_by"] == BY_EARLIER_YEARS
        return portion.reading if by_earlier else None

    scenarios = {r: portion.timeframe.scenario for portion in portions.rows if (r := estimate(portion))}
    estimates: dict[Timeframe, Reading] = {}
    for r, scenario in scenarios.items():
        series = metering.readings.of(r.owner, scenario)[r.item]
        label = f"Estimate for {r.span}"
        wants = {r.item}.__contains__
        beside = channels_beside(r, series)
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
