"""The design document's estimate for the days of each year of a monitoring period."""

from xlcalc.model.cases import Nothing, first_of, plus, scaled
from xlcalc.model.expr import Column, Expr, Literal
from xlcalc.model.periods import Span, days_of
from xlcalc.model.records import Record
from xlcalc.model.table import Table
from xlcalc.model.texts import rule
from xlcalc.schema.parameters import ER_PDD
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.crediting_period import crediting_period
from xlcalc.steps.inputs.schedule import is_dated

COMPARISON = rule("comparison with the PDD")
_RULE = (
    "An estimate that names a year is for that year's days within the crediting period. A monitoring period "
    "takes its share of those days."
)


def _share_of_credited_days(context: Context, days: Span, crediting: Span) -> Expr | None:
    """The estimate for some days of one calendar year, if rows that name their year give it."""
    covered: dict[Record, int] = {}
    for piece in context.calendar.pieces(days):
        record = context.parameters.find(ER_PDD, (), piece)
        if record is None or not is_dated(record["year"]):
            return None
        covered[record] = covered.get(record, 0) + piece.days
    shares = []
    for record, count in covered.items():
        meant = days_of(record["year"]).overlap(crediting)
        if meant is None:
            return None
        tonnes = context.parameters.value(record, ER_PDD)
        shares.append(tonnes if count == meant.days else tonnes * Literal(count) / Literal(meant.days))
    context.interpret("Comparison with the PDD", _RULE, COMPARISON)
    return plus(*shares)


def _estimates(context: Context, years: Table[int], fraction: Column) -> Expr:
    book = context.parameters
    days = {span.first.year: span for span in context.period.by_year()}
    crediting = crediting_period(context.project)
    credited = {}
    if crediting:
        shares = {year: _share_of_credited_days(context, span, crediting) for year, span in days.items()}
        credited = {year: share for year, share in shares.items() if share is not None}
    yearly = book.means(
        years, ER_PDD, lambda year: None if year in credited else book.over(ER_PDD, (), days[year])
    )
    if not credited:
        return scaled(yearly, fraction)
    by_credited_days = years.stack(
        "ER_PDD × days / its days in the crediting period", credited.get, ER_PDD.unit
    )
    return first_of(by_credited_days, scaled(yearly, fraction))


def add_estimate(context: Context, years: Table[int], fraction: Column) -> Column:
    """Adds each year's estimate to `years`, and returns the column. `fraction` is a part year's share of a year."""
    given = Nothing("tCO2") if context.ex_ante else _estimates(context, years, fraction)
    return years.add("ER_PDD,y", "The PDD's estimate for these days", unit="tCO2", ref=COMPARISON, expr=given)
