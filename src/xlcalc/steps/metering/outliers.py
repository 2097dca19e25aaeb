"""Readings that are out of line with their own series, as a slipped digit, a wrong unit or a dial would be."""

import math
import operator
from collections.abc import Iterator, Mapping
from dataclasses import replace

from xlcalc.model.groups import grouped
from xlcalc.model.periods import Span
from xlcalc.schema.findings.evidence import FIGURE_OUTLIER
from xlcalc.schema.findings.metering import DIAL_AS_USE, READING_OUTLIER
from xlcalc.schema.sheets.readings import DELIVERY, USE
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.out_of_line import odd_one_out
from xlcalc.steps.intake.deliveries import counted_spans
from xlcalc.steps.intake.readings import (
    ELECTRICITY,
    EXPORTED,
    LEAKAGE,
    SOLAR,
    STOCK_FALL,
    Item,
    Reading,
    Readings,
)
from xlcalc.steps.intake.series import any_overlap, by_channel
from xlcalc.steps.metering.seasons import SHARE_OF_YEAR, TIMES_OFF, Use, off_season

_FAR = 5
# Heating fuel falls to almost nothing in summer, so in a seasonal series a low reading needs more.
_FAR_BELOW_SEASONAL = 50
_SEASONAL_SPREAD = 2
_FEWEST, _FEWEST_OTHERS = 3, 3
_WEEK = 7
_FEWEST_OF_A_DIAL, _RISING_OF_A_DIAL = 12, 0.95
# All series of one owner.
_Items = Mapping[Item, list[Reading]]


def flag_outliers(context: Context, readings: Readings) -> None:
    counted = counted_spans(context)
    for own in readings.by_owner.values():
        for item, series in own.items():
            if item is LEAKAGE or len(series) < 2:
                continue
            side_by_side = any_overlap(series)
            for part in by_channel(series) if side_by_side else [series]:
                _flag_dial(context, part)
                if item in (SOLAR, EXPORTED) and SOLAR in own and ELECTRICITY in own:
                    continue
                if SOLAR in own or not _is_even(part):
                    _flag_uses(context, part, own, counted, has_zeros=item is not ELECTRICITY or side_by_side)
                    _flag_tank(context, part, counted)


def _flag_uses(
    context: Context, series: list[Reading], own: _Items, counted: list[Span], has_zeros: bool
) -> None:
    """`has_zeros` is for what may stop for a season. A unit in use seldom takes no electricity at all."""
    owner, item = series[0].owner, series[0].item
    read = [reading for reading in series if reading.has_rate and reading.quantity is not None]
    for alike in grouped(read, lambda reading: reading.kind).values():
        uses, what = _by_month(alike), f"this {item.name} reading"
        if item is ELECTRICITY and SOLAR in own:
            uses, what = _with_solar(uses, own), "this reading, with the solar power used,"
        found: dict[Reading, str] = {}
        zeros = [] if has_zeros else [use for use in uses if not use.rate]
        for _, span, reading in zeros if 2 * len(zeros) < len(uses) else ():
            found[reading] = f"{owner} takes no electricity for {span}. A missing bill is a gap, not a 0."
        for use, ratio in _out_of_line(uses):
            found[use.reading] = f"Per day, {what} of {owner} is {_size(ratio)} its other readings."
        for use, ratio in off_season(uses, context.project["start"], counted):
            message = (
                f"For {use.span}, {what} of {owner} is {_size(ratio)} the same season in its other years."
            )
            found.setdefault(use.reading, message)
        for reading, message in found.items():
            _flag(context, reading, message)


def _flag_tank(context: Context, series: list[Reading], counted: list[Span]) -> None:
    """Deliveries and stocks that are out of line with the tank's others."""
    owner, every = series[0].owner, [Use(r.amount, r.span, r) for r in series if r.form == DELIVERY]
    for use, ratio in _out_of_line(every):
        if ratio > 1:
            _flag(context, use.reading, f"This delivery to {owner} is {_size(ratio)} its others.")
    if not every or not counted:
        return
    # The rest is questioned only where it would raise the claim.
    period = counted[0]
    for alike in grouped(series, lambda reading: reading.kind).values():
        loads = [reading for reading in alike if reading.form == DELIVERY and not reading.refused]
        # Loads may shrink with the project, so only those of the period are compared.
        own = [load for load in loads if load.span.days == 1 and load.span.overlap(period)]
        odd = odd_one_out(own, lambda load: load.amount, _FEWEST_OTHERS)
        if odd and not odd[1]:
            _flag(context, odd[0], f"This delivery to {owner} is under a fifth of each other one.")
        _flag_stocks(context, [reading for reading in alike if reading.form == STOCK_FALL], loads, period)


def _flag_stocks(context: Context, falls: list[Reading], loads: list[Reading], period: Span) -> None:
    stocks = [
        (replace(fall, quantity=fall.other[key]), fall.other, key)
        for fall in falls
        if fall.other
        for key in ("opening", "closing")
    ]
    if not (odd := odd_one_out(stocks, lambda stock: stock[0].amount, _FEWEST_OTHERS)):
        return
    (stock, record, key), is_high = odd
    adds_use = is_high == (key == "opening")
    off_by = min(abs(other.amount - stock.amount) for other, _, _ in stocks if other is not stock)
    bought = sum(load.amount for load in loads if load.span.overlap(stock.span))
    if adds_use != bool(stock.span.overlap(period)) and off_by > SHARE_OF_YEAR * bought:
        message = (
            f"This {key} stock of {stock.item.name} is far {'above' if is_high else 'below'} the other stocks of "
            f"{stock.owner}. Check the number and the unit."
        )
        about = stock.owner, record["year"]
        context.checks.needs_explaining(FIGURE_OUTLIER, record.place(key), message, about)


def _is_even(series: list[Reading]) -> bool:
    """A quick look, for large portfolios: no two daily rates are far enough apart for any of the tests."""
    if len({reading.record.values["unit"] for reading in series}) > 1:
        return False
    rates = [(reading.quantity or 0) / reading.whole.days for reading in series]
    return 0 < max(rates) <= TIMES_OFF * min(rates)


def _flag(context: Context, reading: Reading, message: str) -> None:
    message += " Check the number and the unit."
    context.checks.needs_explaining(READING_OUTLIER, reading.record.place("quantity"), message, reading.about)


def _size(ratio: float) -> str:
    if math.isinf(ratio):
        return "far above the 0 of"
    return f"{ratio:,.0f} times" if ratio > 1 else f"1/{1 / ratio:,.0f} of" if ratio > 0 else "0, unlike"


def _by_month(readings: list[Reading]) -> list[Use]:
    """Single days and weeks scatter widely, so they are judged by the month, at their highest row."""
    uses, months = [], dict[tuple[int, int], list[Reading]]()
    for reading in readings:
        first, days = reading.span.first, reading.span.days
        if days > _WEEK and not reading.hours:
            uses.append(Use(reading.amount / days, reading.span, reading))
        else:
            months.setdefault((first.year, first.month), []).append(reading)
    for rows in months.values():
        rate = sum(row.amount for row in rows) / sum(row.span.days for row in rows)
        highest = max((part for row in rows for part in row.hours or (row,)), key=lambda part: part.amount)
        uses.append(Use(rate, Span(rows[0].span.first, rows[-1].span.last), highest))
    return sorted(uses, key=lambda use: use.span) if months else uses


def _with_solar(uses: list[Use], own: _Items) -> list[Use]:
    def per_day(item: Item, days: Span) -> float:
        shared = ((reading, reading.span.overlap(days)) for reading in own.get(item, ()))
        amounts = (reading.amount * both.days / reading.span.days for reading, both in shared if both)
        return sum(amounts) / days.days

    return [Use(rate + per_day(SOLAR, span) - per_day(EXPORTED, span), span, row) for rate, span, row in uses]


def _out_of_line(uses: list[Use]) -> Iterator[tuple[Use, float]]:
    """Each such use, and its rate as a multiple of the quartile of the others that is nearest to it."""
    rated = sorted((use for use in uses if use.rate > 0), key=lambda use: use.rate)
    if len(rated) < _FEWEST or rated[-1].rate <= _FAR * rated[0].rate:
        return
    quarter = (len(rated) - 1) // 4
    lower, upper = quarter, len(rated) - 1 - quarter
    for number, use in enumerate(rated):
        low, high = rated[lower + (number <= lower)].rate, rated[upper - (number >= upper)].rate
        if use.rate > _FAR * high:
            yield use, use.rate / high
        elif use.rate * (_FAR if high < _SEASONAL_SPREAD * low else _FAR_BELOW_SEASONAL) < low:
            yield use, use.rate / low


def _flag_dial(context: Context, series: list[Reading]) -> None:
    """The baseline and the period may have been typed in different ways, so each is tried apart too."""
    rows = [row for reading in series if reading.form == USE for row in reading.hours or (reading,)]
    if len(rows) < _FEWEST_OF_A_DIAL or not rows[0].item.metered:
        return
    start = context.project["start"] or rows[0].span.first
    for part in (rows, *grouped(rows, lambda row: row.span.first < start).values()):
        quantities = [row.quantity or 0 for row in part]
        rises = sum(map(operator.lt, quantities, quantities[1:]))
        if len(part) >= _FEWEST_OF_A_DIAL and rises >= _RISING_OF_A_DIAL * (len(part) - 1):
            message = (
                f"These {len(part):,} {part[0].item.name} readings of {part[0].owner} keep rising, as a dial does, "
                "but are counted as use. If the meter showed them, write dial in a column Recorded as."
            )
            place = part[0].record.place("quantity")
            context.checks.needs_explaining(DIAL_AS_USE, place, message, (part[0].owner, None))
            return
