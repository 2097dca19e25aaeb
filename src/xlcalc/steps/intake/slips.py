"""Slips that only one form of reading can have: odd deliveries and stocks, and a dial that is typed as use."""

import operator
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from statistics import median

from xlcalc.model.expressions.what_if import Edit
from xlcalc.model.groups import grouped
from xlcalc.model.periods import Span, add_months
from xlcalc.model.records import Record
from xlcalc.schema.findings.evidence import FIGURE_OUTLIER
from xlcalc.schema.findings.metering import DELIVERY_LATE, DIAL_AS_USE, PACK_SIZE_MISSING, READING_OUTLIER
from xlcalc.schema.sheets.readings import DELIVERY, USE
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.doubts import Doubt
from xlcalc.steps.inputs.out_of_line import beyond_quartiles, odd_one_out
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.forms.packs import size_of
from xlcalc.steps.intake.readings import LEAKAGE, STOCK_FALL, Reading
from xlcalc.steps.intake.series import Series

_FEWEST_OTHERS = 3
_SHARE_OF_YEAR = 0.02
_FEWEST_OF_A_DIAL, _RISING_OF_A_DIAL = 12, 0.95
_MONTHS_LATE = 6
# A size of pack that has a row in this share of the period's readings is expected in all of them.
_NEARLY_ALWAYS = 0.8
_CHECK = "Check the number and the unit."


def question_slips(context: Context, readings: Readings) -> None:
    """Asks for an explanation of each delivery, stock or run of readings that looks like a slip."""
    tanks = []
    for series in readings.series():
        if series.item is LEAKAGE:
            continue
        _question_dial(context, series)
        if series.item.fuels:
            _question_missing_sizes(context, series)
        if series.item.fuels and any(reading.form == DELIVERY for reading in series):
            _question_tank(context, series)
            tanks.append(series)
    if tanks:
        _question_late_deliveries(context, readings, tanks)


def _scaled_cell(record: Record, key: str, factor: float) -> Edit:
    return {record.sheet.column(key): {record.index: record[key] * factor}}


def _question_delivery(context: Context, load: Reading, size: str, usual: float) -> None:
    """It is priced as if it were of the `usual` amount."""
    found = f"This delivery to {load.owner} is {size}."
    edit = partial(_scaled_cell, load.record, "quantity", usual / load.amount)
    context.doubts.add(
        Doubt(READING_OUTLIER, load.record.place("quantity"), found, _CHECK, load.about, edit=edit)
    )


def _question_tank(context: Context, series: Series) -> None:
    """Questions deliveries and stocks that are far from the tank's others. A row of 0 says that none came."""
    period = context.calculation.period
    loads = [reading for reading in series if reading.form == DELIVERY and reading.quantity]
    for load, ratio in beyond_quartiles(loads, lambda load: load.amount):
        if ratio > 1:
            _question_delivery(context, load, f"{ratio:,.0f} times its others", load.amount / ratio)
    if period is None:
        return
    # The rest is questioned only where it would raise the claim.
    for kind, alike in grouped(series, lambda reading: reading.kind).items():
        own = [load for load in loads if load.kind == kind]
        # Deliveries may shrink with the project, so only those of the period are compared.
        in_period = [load for load in own if load.dated.days == 1 and load.dated.overlap(period)]
        odd = odd_one_out(in_period, lambda load: load.amount, _FEWEST_OTHERS)
        if odd and not odd[1]:
            usual = median(load.amount for load in in_period)
            _question_delivery(context, odd[0], "under a fifth of each other one", usual)
        _question_stocks(context, [reading for reading in alike if reading.form == STOCK_FALL], own, period)


def _question_stocks(context: Context, falls: list[Reading], loads: list[Reading], period: Span) -> None:
    stocks = [
        (replace(fall, quantity=fall.other[key]), fall.other, key)
        for fall in falls
        if fall.other
        for key in ("opening", "closing")
    ]
    odd = odd_one_out(stocks, lambda stock: stock[0].amount, _FEWEST_OTHERS)
    if odd is None:
        return
    (stock, record, key), is_high = odd
    adds_use = is_high == (key == "opening")
    off_by = min(abs(other.amount - stock.amount) for other, _, _ in stocks if other is not stock)
    bought = sum(load.amount for load in loads if load.span.overlap(stock.span))
    if adds_use != bool(stock.span.overlap(period)) and off_by > _SHARE_OF_YEAR * bought:
        found = (
            f"This {key} stock of {stock.item.name} is far {'above' if is_high else 'below'} the other stocks of "
            f"{stock.owner}."
        )
        usual = median(other.amount for other, _, _ in stocks) / replace(stock, quantity=1).amount
        edit: Edit = {record.sheet.column(key): {record.index: usual}}
        about = stock.owner, record["year"]
        context.doubts.add(Doubt(FIGURE_OUTLIER, record.place(key), found, _CHECK, about, edit=lambda: edit))


def _question_late_deliveries(context: Context, readings: Readings, tanks: Sequence[Series]) -> None:
    """A bill with a mistyped year leaves a gap. A delivery leaves none, and simply drops out of the period."""
    period = context.calculation.period
    if period is None:
        return
    metered = (r.span.last for own in readings.by_item() for r in own if r.is_metered_use)
    reached = max(period.last, max(metered, default=period.last))
    loads = (reading for series in tanks for reading in series if reading.form == DELIVERY)
    for load in sorted(loads, key=lambda load: load.dated):
        if load.dated.first <= add_months(reached, _MONTHS_LATE):
            reached = max(reached, load.dated.last)
        elif load.quantity:
            message = (
                f"This delivery to {load.owner} is dated {load.dated}, but the other readings end by {reached}. "
                "It is not counted. Check its year."
            )
            context.checks.needs_explaining(DELIVERY_LATE, load.place, message, load.about)


def _question_missing_sizes(context: Context, series: Series) -> None:
    """Where packs of several sizes add up, a lost row leaves no gap, since the other sizes cover its days."""
    period = context.calculation.period
    if period is None or not any(reading.summed and not reading.is_hourly for reading in series):
        return
    readings = [reading for reading in series.during(period) if reading.form == USE]
    units = {
        reading: {size_of(row.record["unit"]): row.record["unit"] for row in reading.rows}
        for reading in readings
    }
    every = {size: unit for own in units.values() for size, unit in own.items() if size}
    for size, unit in every.items():
        lacking = [reading for reading in readings if size not in units[reading]]
        if lacking and len(readings) - len(lacking) >= _NEARLY_ALWAYS * len(readings):
            first = lacking[0]
            message = (
                f"{series.owner} nearly always has a row of {series.item.name} in {unit}, but none for "
                f"{first.span}. A missing row would be credited as a saving. Add it, or a row of 0."
            )
            context.checks.needs_explaining(PACK_SIZE_MISSING, first.place, message, first.about)


def _question_dial(context: Context, series: Series) -> None:
    """The baseline and the period may have been typed in different ways, so each is tried apart too."""
    rows = [row for reading in series if reading.form == USE for row in reading.rows]
    if len(rows) < _FEWEST_OF_A_DIAL or not series.item.metered:
        return
    start = context.project["start"] or rows[0].span.first
    for part in (rows, *grouped(rows, lambda row: row.span.first < start).values()):
        quantities = [row.quantity or 0 for row in part]
        rises = sum(map(operator.lt, quantities, quantities[1:]))
        if len(part) >= _FEWEST_OF_A_DIAL and rises >= _RISING_OF_A_DIAL * (len(part) - 1):
            message = (
                f"These {len(part):,} {series.item.name} readings of {series.owner} keep rising, as a dial does, "
                "but are counted as use. If the meter showed them, write dial in a column Recorded as."
            )
            place = part[0].record.place("quantity")
            context.checks.needs_explaining(DIAL_AS_USE, place, message, (series.owner, None))
            return
