"""The design document's estimate for the days of each year of a monitoring period."""

from typing import Any

from xlcalc.model.expressions.cases import Nothing, first_of
from xlcalc.model.expressions.expr import Column, Expr, Literal
from xlcalc.model.periods import Span, days_of
from xlcalc.model.table import Table
from xlcalc.model.texts import rule
from xlcalc.schema.parameters import ER_PDD
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.crediting_period import crediting_period
from xlcalc.steps.inputs.schedule import is_dated
from xlcalc.steps.inputs.year_rows import PeriodCuts, YearRows

COMPARISON = rule("comparison with the PDD")
_RULE = (
    "An estimate that names a year is for that year's days within the crediting period. A monitoring period "
    "takes its share of those days."
)


def _share_of_credited_days(context: Context, piece: Span, crediting: Span) -> Expr | None:
    """The estimate for a piece of the monitoring period, if a row that names its year gives it."""
    record = context.parameters.find(ER_PDD, (), piece)
    if record is None or not is_dated(record["year"]):
        return None
    meant = days_of(record["year"]).overlap(crediting)
    if meant is None:
        return None
    context.interpret("Comparison with the PDD", _RULE, COMPARISON)
    tonnes = context.parameters.value(record, ER_PDD)
    return tonnes if piece.days == meant.days else tonnes * Literal(piece.days) / Literal(meant.days)


def _of_pieces(cuts: PeriodCuts) -> Expr:
    context = cuts.context
    if context.ex_ante:
        return Nothing("tCO2")
    by_days = cuts.yearly_amount(ER_PDD)
    crediting = crediting_period(context.project)
    if crediting is None:
        return by_days
    shares = {
        row: _share_of_credited_days(context, days, crediting) for row, days in cuts.pieces.days.items()
    }
    symbol = "ER_PDD × days / its days in the crediting period"
    return first_of(cuts.pieces.table.stack(symbol, shares.get, ER_PDD.unit), by_days)


def add_estimates(cuts: PeriodCuts) -> dict[Table[Any], Column]:
    """Adds the estimate to the calendar years and to any financial years, and returns each table's column.

    A year has no estimate unless all its days have one.
    """
    words = "The PDD's estimate for these days"
    pieces = cuts.pieces
    in_pieces = pieces.table.add("ER_PDD,y", words, unit="tCO2", ref=COMPARISON, expr=_of_pieces(cuts))
    if cuts.financial is None:
        return {pieces.table: in_pieces}
    lacking = [days for row, days in pieces.days.items() if pieces.table.value(in_pieces, row) is None]

    def add_up(years: YearRows) -> Column:
        incomplete = set(map(years.row_of, lacking))
        total = years.table.only(lambda row: row not in incomplete, years.total(pieces, in_pieces))
        return years.table.add("ER_PDD,y", words, unit="tCO2", ref=COMPARISON, expr=total)

    return {years.table: add_up(years) for years in (cuts.calendar, cuts.financial)}
