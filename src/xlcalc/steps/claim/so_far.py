"""The claims of all periods so far, against what the design document estimated."""

from xlcalc.model.calculation import Figure, ReportTable
from xlcalc.model.expressions.cases import plus
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.links import all_rows, cell
from xlcalc.model.table import Subject
from xlcalc.schema.sheets.earlier_periods import EARLIER_PERIODS
from xlcalc.steps.chain.earlier import read_earlier
from xlcalc.steps.chain.periods import REF
from xlcalc.steps.inputs.context import Context

CLAIMS_SO_FAR = "Claims so far against the estimate (tCO2e)"
_NOT_GIVEN = "not given"


def _total_if_complete(column: Column) -> Expr | None:
    """Returns the sum of a column, or None if some row has no value."""
    return None if None in column.values else all_rows(column.home).sum(column)


def _row(label: str, claim: Expr | None, estimate: Expr | None) -> list[str | int | Expr | None]:
    if claim is not None and estimate is not None:
        return [label, claim, estimate, claim - estimate]
    return [label, *(_NOT_GIVEN if value is None else value for value in (claim, estimate)), None]


def add_claims_so_far(context: Context, claim: Expr, estimate: Column) -> None:
    """Adds a table to the report and totals to Summary. `claim` is this period's, and `estimate` is by year."""
    expected = _total_if_complete(estimate)
    context.calculation.expect(expected)
    periods = read_earlier(context.inputs, context.findings).periods
    if context.ex_ante or not periods:
        return
    title = "The claim and the estimate of each earlier period, as the participant gives them."
    table = context.table("Earlier claims", title, periods, Subject.EVIDENCE)
    table.label("Period", lambda period: str(period.days))

    def typed(key: str, symbol: str, description: str) -> Column:
        value = table.take(context.inputs[EARLIER_PERIODS.name], key, lambda period: period.record, "tCO2")
        return table.add(symbol, description, unit="tCO2", ref=REF, expr=value)

    def given(column: Column, row: int) -> Expr | None:
        return None if column.values[row] is None else cell(column, row)

    def so_far(column: Column, this_period: Expr | None) -> Expr | None:
        earlier = _total_if_complete(column)
        return None if earlier is None or this_period is None else plus(earlier, this_period)

    claims = typed("claim", "CER_p", "Claimed for that period")
    estimates = typed("estimate", "ER_PDD,p", "The PDD's estimate for that period")
    all_claims = so_far(claims, claim)
    all_estimates = so_far(estimates, expected)
    rows = [
        _row(str(each.days), given(claims, row), given(estimates, row)) for row, each in enumerate(periods)
    ]
    rows.append(_row(f"{context.period} (this period)", claim, expected))
    rows.append(_row("Total so far", all_claims, all_estimates))
    headers = ["Monitoring period", "Claimed", "Estimated", "Difference"]
    remark = "The earlier periods are as the participant lists them."
    context.calculation.reports.append(ReportTable(CLAIMS_SO_FAR, headers, rows, totals=1, remark=remark))
    if all_claims is not None:
        words = f"Claimed so far, in all {len(periods) + 1} periods"
        context.calculation.figures.append(Figure(words, all_claims, "tCO2e", "ER_claimed_so_far"))
    if all_estimates is not None:
        words = "The PDD's estimate for those periods"
        context.calculation.figures.append(Figure(words, all_estimates, "tCO2e", "ER_estimated_so_far"))
