"""The formulas that give some days their share of a reading: by days, or by the season of the baseline."""

from collections.abc import Callable
from typing import NamedTuple

from xlcalc.model.expressions.cases import InUnit, Nothing, first_of
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import days_between, share
from xlcalc.model.periods import Span
from xlcalc.model.table import Row, Subject, Table
from xlcalc.model.texts import rule
from xlcalc.steps.intake.as_read import UseCells
from xlcalc.steps.intake.readings import Reading
from xlcalc.steps.intake.seasons import SeasonPart


class DaysOfReading(NamedTuple):
    reading: Reading
    days: Span


def amount_on_days(
    cells: UseCells, table: Table[Row], find: Callable[[Row], DaysOfReading | None], read: Column, days: Expr
) -> Expr:
    """Takes each row's whole reading as `read` and its number of `days`, and returns the amount on those days."""
    shared = {row: own for row in table.rows if (own := find(row)) and own.reading.is_shared(own.days)}
    if not shared:
        return read
    dates = table.dates(
        lambda row: shared[row].reading.whole if row in shared else None, "Reading from", "Reading to"
    )
    whole = days_between(*dates)
    text = (
        "Where only some of a reading's days belong to a year or a period, it gets that share of the amount."
    )
    cells.context.interpret("Split readings", text, rule("split by days"))
    seasonal = {row: own for row, own in shared.items() if own.reading.season}
    by_season = (
        _share_by_season(cells, table, seasonal, read.unit_name, days / whole) if seasonal else Nothing()
    )
    return first_of(read * by_season, read * days / whole, read)


def invoiced_on_days(
    cells: UseCells, table: Table[Row], find: Callable[[Row], DaysOfReading | None], days: Expr, unit: str
) -> Expr:
    """What each row's reading was invoiced for on its number of `days`, where its row says so."""
    found = ((row, own.reading) for row in table.rows if (own := find(row)))
    billed = {row: r for row, r in found if "invoiced" in r.record.values and not r.summed}
    if not billed:
        return Nothing(unit)
    typed = table.take_converted(
        cells.context.inputs["Readings"],
        "invoiced",
        lambda row: billed[row].record if row in billed else None,
        lambda record: record["unit"],
        unit,
        lambda row: billed[row].kind,
    )
    whole = InUnit(
        table.label("Days invoiced", lambda row: billed[row].whole.days if row in billed else None), "day"
    )
    return table.add(
        "Q_inv", "Invoiced for these days", unit=unit, ref=rule("gaps"), expr=typed * days / whole
    )


def list_amounts(
    cells: UseCells, table: Table[Row], find: Callable[[Row], DaysOfReading], unit: str, ref: str
) -> tuple[Column, Expr]:
    """Fills a table whose rows are each some days of a reading. Returns their amounts and their numbers of days."""
    table.label("ID", lambda row: find(row).reading.owner)
    table.label("Item", lambda row: find(row).reading.label)
    days = days_between(*table.dates(lambda row: find(row).days))
    if unit == "fuel_unit":
        table.label("In", lambda row: find(row).reading.kind)
    typed = cells.in_unit(table, lambda row: find(row).reading, lambda row: find(row).days, unit)
    read = table.add("Q", "As read", unit=unit, ref=rule("units"), expr=typed)
    amount = amount_on_days(cells, table, find, read, days)
    return table.add("Q_in", "For these days", unit=unit, ref=ref, expr=amount), days


def _share_by_season(
    cells: UseCells, table: Table[Row], rows: dict[Row, DaysOfReading], unit: str, by_days: Expr
) -> Expr:
    """The baseline's use on each row's calendar days, over its use on those of the whole reading."""
    own_days = {
        row: reading.season.parts_like(days) for row, (reading, days) in rows.items() if reading.season
    }
    all_days = {row: r.season.parts_like(r.whole) for row, (r, _) in rows.items() if r.season}
    # Every year asks for the same calendar days, so each set of them is listed once.
    numbers: dict[tuple[SeasonPart, ...], int] = {}
    for parts in (*all_days.values(), *own_days.values()):
        numbers.setdefault(parts, len(numbers))
    listed = [(number, part) for parts, number in numbers.items() for part in parts]
    title = "The baseline's readings on the same calendar days as an amount that is spread by its season."
    source = cells.context.table(
        f"{table.name.removesuffix(' readings')} seasons", title, listed, Subject.ENERGY
    )
    ref = rule("seasons")
    amount, _ = list_amounts(cells, source, lambda row: DaysOfReading(row[1].reading, row[1].days), unit, ref)
    years = source.label("Years that hold these days", lambda row: row[1].times)
    mean = source.add("Q_mean", "Part of the mean year", unit=unit, ref=ref, expr=amount / years)

    def usual(symbol: str, words: str, parts: dict[Row, tuple[SeasonPart, ...]]) -> Column:
        group = table.gather(source, by=lambda row: row[0], key=lambda row: numbers.get(parts.get(row, ())))
        total = table.only(rows.__contains__, first_of(group.sum(mean), 0))
        return table.add(symbol, words, unit=unit, ref=ref, expr=total)

    part = usual("S", "Baseline's use on these calendar days", own_days)
    whole = usual("S_all", "Baseline's use on all the reading's calendar days", all_days)
    return table.add("s", "Share by season", ref=ref, expr=share(part, whole, by_days))
