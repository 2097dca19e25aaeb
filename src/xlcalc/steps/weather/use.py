"""The metered use and the degree days of a series over some days: the two sides of a fit."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from xlcalc.model.expressions.cases import Nothing, Stack, first_of, less, plus, scaled
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import convert, days_between
from xlcalc.model.expressions.links import Group, RowLink
from xlcalc.model.groups import grouped
from xlcalc.model.periods import Span
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import rule
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.weather.degree_days import DEGREE_DAYS, DegreeDays, share_by_days
from xlcalc.steps.weather.rows import Cover
from xlcalc.steps.weather.series import FittedSeries, Meters, Read

FIT = rule("weather fit")


class SeriesDays(NamedTuple):
    """Some days of a series, and the weather that goes with them."""

    series: FittedSeries
    days: Span


def in_mwh(value: Expr, column: Column) -> Expr:
    """`value` is in the unit of `column`."""
    return convert(value, column.unit_name, "MWh")


def stretches_table(
    context: Context, name: str, title: str, rows: Sequence[SeriesDays]
) -> tuple[Table[SeriesDays], Column]:
    """A table that names its rows, and its column of days."""
    table = context.table(name, title, rows, Subject.EVIDENCE)
    table.label("Of", lambda row: row.series.name)
    table.label("Energy", lambda row: row.series.energy.name)
    days = days_between(*table.dates(lambda row: row.days))
    return table, table.add("d", "Days", unit="day", ref=FIT, expr=days)


def add_degree_days(
    table: Table[SeriesDays], weather: DegreeDays, cover: Callable[[SeriesDays], Cover]
) -> list[Column]:
    return [
        table.add(kind.symbol, kind.description, unit=DEGREE_DAYS, ref=FIT, expr=total)
        for kind, total in zip(weather.kinds, weather.sums(table, cover), strict=True)
    ]


class _Share(NamedTuple):
    """The days that a reading has in a stretch."""

    stretch: SeriesDays
    read: Read
    days: int

    @property
    def is_whole(self) -> bool:
        return self.days == self.read.portion.span.days


def _shares(table: Table[SeriesDays], reads: Callable[[FittedSeries], Sequence[Read]]) -> Iterator[_Share]:
    for series, stretches in grouped(table.rows, lambda stretch: stretch.series).items():
        ends = [stretch.days.last for stretch in stretches]
        for read in reads(series):
            for stretch in stretches[bisect_left(ends, read.portion.span.first) :]:
                if not (inside := read.portion.span.overlap(stretch.days)):
                    break
                yield _Share(stretch, read, inside.days)


def _total(
    context: Context, table: Table[SeriesDays], side: str, meters: Meters, shares: Sequence[_Share]
) -> Expr:
    """Whole readings of one unit are summed where they stand. Any others are first listed in order."""
    whole: dict[SeriesDays, list[int]] = {}
    listed = []
    for share in shares:
        if share.is_whole and not share.stretch.series.is_summed:
            whole.setdefault(share.stretch, []).append(share.read.row)
        else:
            listed.append(share)
    listed.sort(key=lambda share: table.index[share.stretch])
    title = "Readings in the order in which they are summed, each with its share by days."
    parts = context.table(f"{side} {meters.name}, in order", title, listed, Subject.EVIDENCE)
    parts.label("ID", lambda share: share.read.portion.timeframe.owner)
    parts.date("Counts from", lambda share: share.stretch.days.first)
    read = RowLink(parts, meters.table, [share.read.row for share in listed])(meters.amount)
    ratios = [share_by_days(share.days, share.read.portion.span.days) for share in listed]
    value = scaled(read, Stack(parts, ratios, "share by days"))
    counted = parts.add("E", "Use", unit=meters.amount.unit_name, ref=rule("split by days"), expr=value)
    direct = Group(table, meters.table, [whole.get(stretch, ()) for stretch in table.rows]).sum(meters.amount)
    return in_mwh(plus(direct, table.gather(parts, by=lambda share: share.stretch).sum(counted)), counted)


def add_use(
    context: Context, table: Table[SeriesDays], side: str, reads: Callable[[FittedSeries], Sequence[Read]]
) -> Column:
    """`reads` are the readings to share out. Each series' stretches must be in order of time."""
    by_meters = grouped(_shares(table, reads), lambda share: share.read.meters)
    totals = {meters: _total(context, table, side, meters, shares) for meters, shares in by_meters.items()}
    use = first_of(*(total for meters, total in totals.items() if not meters.are_exports), 0)
    sent = first_of(*(total for meters, total in totals.items() if meters.are_exports), Nothing("MWh"))
    return table.add("E", "Measured use", unit="MWh", ref=FIT, expr=less(use, sent))
