"""Each form of energy by month and year, baseline beside project: what a verifier holds against the bills."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from xlcalc.model.calculation import Chart
from xlcalc.model.expressions.cases import InUnit, plus
from xlcalc.model.expressions.expr import Expr
from xlcalc.model.expressions.functions import days_between
from xlcalc.model.expressions.links import Group, RowLink, runs, sums_by_key
from xlcalc.model.expressions.notation import MONTH_NAMES
from xlcalc.model.groups import numbers_by
from xlcalc.model.periods import TWO_MONTHS, Span
from xlcalc.model.table import Subject
from xlcalc.model.texts import rule
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.readings import Item
from xlcalc.steps.metering.tally import Tally
from xlcalc.steps.metering.timeframes import Side, Timeframe

_REF = rule("months")
# A month's sum names this many stretches of rows; beyond that it finds them by a key.
_MOST_STRETCHES = 3
# With more readings than this that run across the end of a month, the errors of not splitting them cancel.
_MOST_SPLIT = 10_000


class _Series(NamedTuple):
    """One column of a table: a year of the baseline, or of the project."""

    is_project: bool
    role: str
    year: int

    def __str__(self) -> str:
        return f"{self.role} {self.year}"


class _Cell(NamedTuple):
    """`form` numbers the forms of energy that share a table of readings."""

    form: int
    series: _Series
    month: int


class _Part(NamedTuple):
    """The days that a row of readings has in one month."""

    cell: _Cell
    row: int
    days: Span


def _distinct(timeframes: Iterable[Timeframe]) -> Iterator[Timeframe]:
    """Leaves out those that count the same readings again, as the baseline of a part year does."""
    taken: dict[object, list[Span]] = {}
    for timeframe in sorted(timeframes, key=lambda timeframe: -sum(span.days for span in timeframe.spans)):
        spans = taken.setdefault((timeframe.owner, timeframe.side, timeframe.scenario), [])
        is_again = any(a.overlap(b) for a in spans for b in timeframe.spans)
        if timeframe.side is not Side.COMPARISON and not is_again:
            spans += timeframe.spans
            yield timeframe


def _fine_rows(tally: Tally) -> list[int]:
    """The rows of each ID and item, in the years in which it is read at least every two months."""
    portions = tally.table.rows
    timeframes = set(_distinct(dict.fromkeys(portion.timeframe for portion in portions)))
    # Days without a delivery are one long reading of nothing.
    rows = [
        row
        for row, portion in enumerate(portions)
        if portion.timeframe in timeframes and portion.reading.item.metered
        if portion.reading.quantity or portion.reading.is_metered_use
    ]

    def year_of(row: int) -> object:
        portion = portions[row]
        return portion.timeframe, portion.reading.item, portion.reading.source, portion.span.first.year

    # A long reading of 0, as of panels before they were built, is 0 in each of its months.
    long = (row for row in rows if portions[row].reading.span.days > TWO_MONTHS)
    coarse = {year_of(row) for row in long if portions[row].reading.quantity != 0}
    return [row for row in rows if year_of(row) not in coarse] if coarse else rows


def _series(timeframe: Timeframe, year: int) -> _Series:
    role = timeframe.scenario or timeframe.side.value
    return _Series(timeframe.side is Side.PROJECT, role.capitalize(), year)


def _whole(tally: Tally, rows: dict[_Cell, list[int]]) -> dict[_Cell, Expr]:
    """The sums of readings that lie within one month."""
    table = tally.table
    if all(len(runs(members)) <= _MOST_STRETCHES for members in rows.values()):
        return {cell: Group(None, table, [members]).sum(tally.amount) for cell, members in rows.items()}
    keys = {cell: f"{cell.form + 1}: {cell.series}, {MONTH_NAMES[cell.month - 1]}" for cell in rows}
    of_row = {table.rows[row]: keys[cell] for cell, members in rows.items() for row in members}
    sums = sums_by_key(tally.amount, table.label("Shown on Months under", of_row.get))
    return {cell: sums[key] for cell, key in keys.items()}


def _split(context: Context, tally: Tally, parts: Sequence[_Part]) -> dict[_Cell, Expr]:
    """The sums of the shares of readings that run into another month."""
    title = "Each reading that runs across the end of a month, shared among its months by days."
    name = f"{tally.table.name.removesuffix(' readings')} split by month"
    portions = tally.table.rows
    table = context.table(name, title, sorted(parts), Subject.ENERGY)
    table.label("ID", lambda part: portions[part.row].timeframe.owner)
    table.label("Item", lambda part: portions[part.row].reading.item.name)
    table.label("Counts towards", lambda part: str(part.cell.series))
    days = days_between(*table.dates(lambda p: p.days))
    if tally.amount.unit_name == "fuel_unit":
        table.label("In", lambda part: portions[part.row].reading.kind)
    of = RowLink(table, tally.table, [part.row for part in table.rows])
    share = of(tally.amount) * days / days_between(of(tally.first), of(tally.last))
    amount = table.add("Q_month", "Amount in this month", unit=tally.amount.unit_name, ref=_REF, expr=share)
    cells = numbers_by(table.rows, lambda part: part.cell)
    return {cell: Group(None, table, [rows]).sum(amount) for cell, rows in cells.items()}


def _add_tables(context: Context, tally: Tally, rows: Sequence[int]) -> None:
    portions = tally.table.rows
    crossing = sum(portions[row].span.first.month != portions[row].span.last.month for row in rows)
    forms: dict[tuple[Item, str, str], int] = {}
    sources: dict[str, str] = {}
    within: dict[_Cell, list[int]] = {}
    owners: dict[tuple[int, _Series], set[str]] = {}
    parts: list[_Part] = []
    series_of = cache(_series)
    for row in rows:
        portion = portions[row]
        first, last = portion.span
        reading = portion.reading
        form = forms.setdefault((reading.item, reading.kind, reading.source), len(forms))
        if reading.source:
            sources.setdefault(reading.source, reading.record["source"])
        series = series_of(portion.timeframe, first.year)
        owners.setdefault((form, series), set()).add(portion.timeframe.owner)
        if first.month == last.month or crossing > _MOST_SPLIT:
            within.setdefault(_Cell(form, series, (first + (last - first) / 2).month), []).append(row)
        else:
            parts += [_Part(_Cell(form, series, d.first.month), row, d) for d in portion.span.by_month()]
    sums = _whole(tally, within)
    if parts:
        for cell, shares in _split(context, tally, parts).items():
            sums[cell] = plus(sums[cell], shares) if cell in sums else shares
    title = "The sum of all readings, as they were recorded."
    title += " A reading counts in the month of its middle day." if crossing > _MOST_SPLIT else ""
    for (item, kind, source), form in forms.items():
        counts = {series: len(names) for (number, series), names in sorted(owners.items()) if number == form}
        unit = kind if tally.amount.unit_name == "fuel_unit" else tally.amount.unit_name
        carried = "" if item.fuels or unit not in ("t", "m3") else " They are amounts of steam or water."
        what = f"{item.name} from {sources[source]}" if source else item.name
        table = context.table(f"{what} by month", title + carried, range(1, 13), Subject.MONTHS)
        months = table.label("Month", lambda month: MONTH_NAMES[month - 1])
        columns = []
        for series, count in counts.items():
            by_month = {month: sums.get(_Cell(form, series, month)) for month in table.rows}
            stacked = table.stack("SUM(readings)", by_month.get, tally.amount.unit_name)
            note = f" ({count:,} ID{'s' * (count > 1)})" if len(set(counts.values())) > 1 else ""
            columns.append(table.add("", f"{series}{note}", expr=InUnit(stacked, unit), unit=unit))
        baselines = sum(not series.is_project for series in counts)
        chart = Chart(table.name, months, columns, range(len(table)), lines=True, baselines=baselines)
        context.calculation.charts.append(chart)


def add_months(context: Context, tallies: Sequence[Tally]) -> None:
    """A table and a chart for each item, as far as it is read at least every two months."""
    if context.findings.has_errors:
        return
    for tally in tallies:
        shortest = min(map(operator.sub, tally.last.values, tally.first.values), default=TWO_MONTHS)
        if shortest < TWO_MONTHS and (rows := _fine_rows(tally)):
            _add_tables(context, tally, rows)
