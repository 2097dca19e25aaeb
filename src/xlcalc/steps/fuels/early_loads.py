"""Fuel that was delivered in the baseline period, and was still in stock when it ended."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from xlcalc.model import units
from xlcalc.model.calculation import FixedValue
from xlcalc.model.expressions.what_if import Edit
from xlcalc.model.names import fold
from xlcalc.model.periods import DAY, Span, days_of
from xlcalc.model.unit_names import UnitError
from xlcalc.schema.findings.fuels import BASELINE_STOCK_MISSING
from xlcalc.schema.sheets.earlier_periods import EARLIER_PERIODS, STOCK_AFTER_BASELINE
from xlcalc.steps.fuels.fuel_use import FuelUse
from xlcalc.steps.inputs.doubts import Doubt
from xlcalc.steps.inputs.fuels.book import FUEL_KINDS
from xlcalc.steps.inputs.fuels.rough_energy import rough_energy
from xlcalc.steps.intake.forms.deliveries import stock_rows
from xlcalc.steps.intake.readings import Item, Reading
from xlcalc.steps.metering.tally import Metering
from xlcalc.steps.metering.timeframes import Side


class _FirstStock(NamedTuple):
    """An ID's stock of a fuel on the day after the baseline period."""

    owner: str
    item: Item
    amount: float
    unit: str


def _carried_stocks(metering: Metering) -> Iterator[_FirstStock]:
    context = metering.context
    readings = metering.readings
    for row in context.inputs.sheets.get(EARLIER_PERIODS.name, ()):
        if row["entry"] == STOCK_AFTER_BASELINE and all(row[key] for key in ("id", "item", "value", "unit")):
            owner = readings.owners.get(fold(row["id"]))
            fuel = context.fuels.find(row["item"])
            if owner and fuel:
                yield _FirstStock(owner, readings.item_of(fuel), row["value"], row["unit"])


def _counted_stocks(metering: Metering, window: Span) -> Iterator[_FirstStock]:
    context = metering.context
    for (owner, item), rows in stock_rows(context, metering.readings).items():
        for row in rows:
            # A row's opening stock is that of its first day in the monitoring period.
            year = days_of(row["year"])
            if (year.overlap(context.period) or year).first == window.last + DAY and row["opening"]:
                yield _FirstStock(owner, item, row["opening"], row["unit"])


def _loads_without_stock(metering: Metering, stock: _FirstStock, window: Span) -> list[Reading]:
    """The baseline's readings, if it ends on deliveries and has no closing stock."""
    readings = [
        one for one in metering.readings.of(stock.owner).get(stock.item, ()) if one.span.overlap(window)
    ]
    last_day = [one for one in readings if one.span.last >= window.last]
    has_closing_stock = any(not one.covers_days for one in last_day)
    is_metered = any(one.is_metered_use and one.quantity for one in last_day)
    has_loads = any(not one.is_metered_use for one in readings)
    return readings if has_loads and not has_closing_stock and not is_metered else []


def _first_stocks(metering: Metering) -> list[_FirstStock]:
    """Those that an earlier period handed on, and those on Fuel stock that follow a baseline without stocks."""
    window = metering.context.calculation.window
    if window is None:
        return []
    counted = (
        one for one in _counted_stocks(metering, window) if _loads_without_stock(metering, one, window)
    )
    return list({(one.owner, one.item): one for one in (*counted, *_carried_stocks(metering))}.values())


def stocks_after_baseline(metering: Metering) -> list[FixedValue]:
    """The stocks that every later period must know of, as rows for Earlier periods."""
    return [
        FixedValue(STOCK_AFTER_BASELINE, one.owner, one.item.name, value=one.amount, unit=one.unit)
        for one in _first_stocks(metering)
    ]


def _share_in_stock(stock: _FirstStock, readings: list[Reading], window: Span) -> float:
    """How much of the baseline's fuel was not burnt. All of it is in doubt if the units cannot be compared."""
    try:
        kind = units.kind_of(stock.unit, FUEL_KINDS)
    except UnitError:
        return 1
    if kind is None:
        return 1
    fuel = stock.item.fuels[0]
    delivered = []
    for reading in readings:
        ratio = (
            1 if reading.kind == kind else (rough_energy(fuel, reading.kind) / rough_energy(fuel, kind)).value
        )
        delivered.append(reading.amount_on(window) * (ratio or 0))
    total = math.fsum(delivered)
    return min(1, stock.amount * (units.factor(stock.unit, kind) or 1) / total) if total > 0 else 1


def _less_the_stock(use: FuelUse, rows: list[int], share: float) -> Edit:
    amounts = use.tally.before_moving
    return {amounts: {row: amounts.values[row] * (1 - share) for row in rows}} if rows else {}


def doubt_early_loads(metering: Metering, use: FuelUse) -> None:
    """Raises a doubt for each baseline of deliveries that has no stock figures, yet left a stock behind."""
    context = metering.context
    stocks = [] if context.findings.has_errors else _first_stocks(metering)
    rows: dict[tuple[str, Item], list[int]] = {(stock.owner, stock.item): [] for stock in stocks}
    if not rows:
        return
    for row, portion in enumerate(use.table.rows):
        key = portion.reading.owner, portion.reading.item
        timeframe = portion.timeframe
        if key in rows and timeframe.side in (Side.BASELINE, Side.BENCHMARK) and timeframe.scenario is None:
            rows[key].append(row)
    window = context.window
    for stock in stocks:
        readings = _loads_without_stock(metering, stock, window)
        loads = [one for one in readings if one.quantity and not one.is_implied]
        if not loads:
            continue
        found = (
            f"{stock.owner} had {stock.amount:,.10g} {stock.unit} of {stock.item.name} in stock on "
            f"{window.last + DAY}. Its baseline has no stock figures, so this fuel counts as burnt in the baseline too."
        )
        advice = "Enter the opening and closing stock of each baseline year on Fuel stock."
        edit = partial(
            _less_the_stock, use, rows[stock.owner, stock.item], _share_in_stock(stock, readings, window)
        )
        place = loads[-1].record.place("quantity")
        context.doubts.add(
            Doubt(BASELINE_STOCK_MISSING, place, found, advice, (stock.owner, None), edit=edit)
        )
