"""The formulas from the user's cells to a reading's use: a plain cell, a dial, a fall in stock, a sum or a share."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlcalc.model import units
from xlcalc.model.expressions.cases import CitedByRow, InUnit, first_of, scaled
from xlcalc.model.expressions.expr import Column, Expr, Literal
from xlcalc.model.expressions.functions import below, conversion, power_of_ten, when
from xlcalc.model.expressions.links import Group
from xlcalc.model.groups import grouped
from xlcalc.model.periods import Span
from xlcalc.model.table import Row, Subject, Table
from xlcalc.model.texts import rule
from xlcalc.schema.sheets.readings import ADVANCE, DIAL, FUEL_STOCK
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.forms.share_saved import REF as SHARE_RULE
from xlcalc.steps.intake.forms.share_saved import BasePart, ShareBases
from xlcalc.steps.intake.readings import NO_DELIVERY, SHARE_SAVED, STOCK_FALL, Reading

# Rows that lie scattered on the sheet are each an argument of SUM, and a formula holds only so many.
_MOST_RANGES = 100
# A table with a row for each reading of some form, and its column of use.
_Derived = tuple[Table[Reading], Column]


def derive_use(context: Context, readings: Readings) -> "UseCells":
    """Makes the tables of dials, stocks and shares saved, in the unit as read."""
    derived = [r for series in readings.by_item() for r in series if r.form in (DIAL, ADVANCE, STOCK_FALL)]
    dials = [reading for reading in derived if reading.form != STOCK_FALL and not reading.summed]
    stocks = [reading for reading in derived if reading.form == STOCK_FALL]
    tables = [_dials(context, dials)] if dials else []
    if stocks:
        tables.append(_stocks(context, stocks))
    shares = [reading for series in readings.by_item() for reading in series if reading.form == SHARE_SAVED]
    if shares and not context.findings.has_errors:
        tables.append(_shares(UseCells(context, list(tables)), ShareBases(context, readings), shares))
    return UseCells(context, tables)


def _labelled(context: Context, name: str, title: str, readings: list[Reading]) -> Table[Reading]:
    table = context.table(name, title, readings, Subject.ENERGY)
    table.label("ID", lambda reading: reading.owner)
    table.label("Item", lambda reading: reading.item.name)
    table.label("Meter", lambda reading: reading.record["meter"])
    table.label("Register", lambda reading: reading.record["register"])
    table.dates(lambda reading: reading.span)
    table.label("Unit", lambda reading: reading.record["unit"])
    return table


def _dials(context: Context, readings: list[Reading]) -> _Derived:
    title = "The rise of each dial between two reads, times its multiplier, in the unit as read."
    table = _labelled(context, "Dials", title, readings)
    sheet = context.inputs["Readings"]
    step = table.steps(rule("dials"))
    typed, digits, factor = (
        table.take(sheet, key, lambda reading: reading.record) for key in ("quantity", "digits", "multiplier")
    )
    before = step("D_0", "The previous read", "", table.take(sheet, "quantity", lambda r: r.other))
    now = step("D_1", "This read", "", table.only(lambda reading: reading.other, typed))
    rollover = when(below(now, before), power_of_ten(digits), 0)
    rise = step("dD", "The dial's rise", "", first_of(now - before + rollover, now - before, typed))
    return table, step("Q_dial", "Used", "", scaled(rise, step("k_dial", "Multiplier", "", factor)))


def _stocks(context: Context, readings: list[Reading]) -> _Derived:
    title = "Fuel that came out of store, and so adds to the deliveries, in the unit as read."
    table = _labelled(context, "Falls in stock", title, readings)
    sheet = context.inputs[FUEL_STOCK.name]
    opening = table.take(sheet, "opening", lambda reading: reading.other)
    closing = table.take(sheet, "closing", lambda reading: reading.other)
    fall = table.add("Q_stock", "Opening less closing stock", ref=rule("deliveries"), expr=opening - closing)
    return table, fall


def _share_of_part(part: BasePart) -> Expr:
    """What a reading's amount is multiplied by: the share of its days that count, over the years of the baseline."""
    share: Expr = Literal(1)
    if part.reading.is_shared(part.days):
        share = Literal(part.days.days) / Literal(part.reading.whole.days)
    years: Expr = Literal(part.whole_years)
    if part.more_days:
        years = years + Literal(part.more_days) / Literal(part.of_days)
    return share / years


def _shares(cells: "UseCells", bases: ShareBases, shares: list[Reading]) -> _Derived:
    context = cells.context
    sheet = cells.context.inputs["Readings"]
    named = {bases.name_of(share): share for share in shares}
    rows = [(name, part) for name, share in named.items() for part in bases.parts(share)]
    title = "The readings of each baseline that a share is taken of, in the unit of the equations."
    parts = context.table("Baselines of the shares", title, rows, Subject.ENERGY)
    parts.label("ID", lambda row: row[1].reading.owner)
    parts.label("Item", lambda row: row[1].reading.label)
    parts.dates(lambda row: row[1].days)
    parts.label("Unit", lambda row: row[1].reading.kind)
    step = parts.steps(SHARE_RULE)
    read = step(
        "Q_read", "As read", "", cells.in_unit(parts, lambda row: row[1].reading, lambda row: row[1].days, "")
    )
    weights = parts.stack("share of its days / years", lambda row: _share_of_part(row[1]))
    counted = step("Q_year", "Its part of a year's baseline", "", read * weights)

    title = "What is expected: the baseline less the share saved, in the unit of the equations."
    table = _labelled(context, "Shares saved", title, shares)
    step = table.steps(SHARE_RULE)
    baseline = step(
        "Q_BL", "Baseline", "", table.gather(parts, lambda row: row[0], bases.name_of).sum(counted)
    )
    typed = table.take_converted(sheet, "quantity", lambda share: share.record, lambda record: "%", "")
    saved = step("s_saved", "Share saved", "", typed)
    return table, step("Q_expected", "Expected use", "", baseline * (1 - saved))


def _converted(table: Table[Row], typed: Expr, readings: Sequence[Reading | None], unit: str) -> Expr:
    """`typed`, which is in the unit of each row's reading, in the unit of the equations."""
    pairs = [(reading.record["unit"], reading.kind) if reading else None for reading in readings]
    factors = {pair: units.factor(*pair) for pair in set(pairs) if pair}
    cells = {pair: conversion(*pair, factor) for pair, factor in factors.items() if factor and factor != 1}
    by_row = [cells.get(pair) if pair else None for pair in pairs]
    return InUnit(scaled(typed, CitedByRow(table, "conversion", "", by_row)), unit)


@dataclass(frozen=True)
class UseCells:
    """Where the use of each reading stands in the workbook."""

    context: Context
    derived: list[_Derived]

    def as_typed(self, table: Table[Row], find: Callable[[Row], Reading | None]) -> Expr:
        """In the unit as read. A sum of several rows has no value here."""
        sheet = self.context.inputs["Readings"]
        typed = table.take(
            sheet, "quantity", lambda row: r.record if (r := find(row)) and not r.summed else None
        )
        nothing = table.only(lambda row: (r := find(row)) and r.form == NO_DELIVERY, Literal(0))
        if not self.derived and not nothing.applies:
            return typed
        return first_of(*(table.link(own, find)(use) for own, use in self.derived), nothing, typed)

    def in_unit(
        self, table: Table[Row], find: Callable[[Row], Reading | None], days: Callable[[Row], Span], unit: str
    ) -> Expr:
        """In the unit of the equations: the whole reading, or of a sum of hours those on the row's `days`."""
        found = [find(row) for row in table.rows]
        whole = _converted(table, self.as_typed(table, find), found, unit)
        batches = [
            batch
            for number, reading in enumerate(found)
            if reading and reading.summed
            for batch in _batches(number, reading, days(table.rows[number]))
        ]
        return first_of(whole, _summed_rows(self.context, table, batches, unit)) if batches else whole


class _SummedRows(NamedTuple):
    """Rows that are summed in one formula, for one row of another table."""

    row: int
    first: Reading
    days: Span
    indexes: tuple[int, ...]
    is_hourly: bool


def _is_multiplied(row: Reading) -> bool:
    return row.form == ADVANCE and "multiplier" in row.record.values


def _batches(number: int, reading: Reading, days: Span) -> Iterator[_SummedRows]:
    inside = reading.summed
    if reading.is_hourly:
        inside = [row for row in inside if days.first <= row.span.first <= days.last]
    for rows in grouped(inside, lambda row: (row.record.values["unit"], _is_multiplied(row))).values():
        rows.sort(key=lambda row: row.record.index)
        starts = [
            at for at, row in enumerate(rows) if not at or rows[at - 1].record.index + 1 < row.record.index
        ]
        cuts = starts[::_MOST_RANGES]
        for start, end in zip(cuts, [*cuts[1:], None], strict=True):
            spans = [row.span for row in rows[start:end]]
            indexes = tuple(row.record.index for row in rows[start:end])
            yield _SummedRows(
                number, rows[start], Span(min(spans).first, max(spans).last), indexes, reading.is_hourly
            )


def _summed_rows(context: Context, table: Table[Row], batches: list[_SummedRows], unit: str) -> Expr:
    """For each row of `table` that has batches, the sum of their rows."""
    sheet = context.inputs["Readings"]
    if all(batch.is_hourly for batch in batches):
        name = f"{table.name}, hours"
        ref = rule("hours")
        title = f"Rows of less than a day, summed for the table {table.name}."
    else:
        name = f"{table.name}, sums"
        ref = rule("units")
        title = f"Rows that add up to one reading, summed for the table {table.name}."
    sums = context.table(name, title, batches, Subject.ENERGY)
    sums.label("ID", lambda batch: batch.first.owner)
    sums.label("Item", lambda batch: batch.first.item.name)
    sums.label("Meter", lambda batch: batch.first.record["meter"])
    sums.dates(lambda batch: batch.days)
    rows = Group(sums, sheet, [batch.indexes for batch in batches])
    quantity = sheet.column("quantity")
    advances = Group(sums, sheet, [batch.indexes if _is_multiplied(batch.first) else () for batch in batches])
    total = first_of(advances.sum_of_products(quantity, sheet.column("multiplier")), rows.sum(quantity))
    total = _converted(sums, total, [batch.first for batch in batches], unit)
    total = sums.add("Q_hours", "Sum of the rows", unit=unit, ref=ref, expr=total)
    return table.gather(sums, by=lambda batch: batch.row, key=table.index.__getitem__).sum(total)
