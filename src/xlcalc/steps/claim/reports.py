"""The tables that go into the PDD and the monitoring report, linked to the workings."""

from collections.abc import Container, Iterable, Sequence

from xlcalc.model.blanks import Blank, on_explanations
from xlcalc.model.calculation import ReportTable, YearColumn
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Column, Expr, Literal
from xlcalc.model.expressions.functions import convert, share
from xlcalc.model.expressions.links import Group, all_rows, cell
from xlcalc.model.groups import numbers_by
from xlcalc.model.table import Table
from xlcalc.schema.findings.claim import ABOVE_ESTIMATE, BELOW_ESTIMATE
from xlcalc.schema.findings.project import GWP_SET_OF_CDM
from xlcalc.schema.parameters import ER_PDD
from xlcalc.schema.standards import CDM, STANDARD, VCS, VCS_5, CreditingStandard, standard_named
from xlcalc.steps.inputs.context import Context

Cells = list[str | int | Expr | None]
_VINTAGES = (
    ("Before 2013", range(2013)),
    ("2013 to 2020", range(2013, 2021)),
    ("From 2021", range(2021, 10000)),
)
_MOST_CONTRIBUTORS, _MOST_GROUPS = 10, 40
_CLAIM = "claimable"
_VINTAGE_PERIOD = ["Vintage period start", "Vintage period end"]
# A difference from the estimate, in tonnes, that would be printed as 0.00.
_NO_DIFFERENCE = 0.005
# The start of the title of the table that compares the result with the estimate.
AGAINST_ESTIMATE = "Achieved against the estimate"


def _standard(context: Context) -> CreditingStandard:
    return standard_named(context.project[STANDARD.key])


def _vintage_periods(context: Context) -> list[list[str]]:
    """The first and the last day of the period in each calendar year."""
    standard = _standard(context)
    return [[standard.day(span.first), standard.day(span.last)] for span in context.period.by_year()]


def _years(context: Context) -> list[str | int]:
    """A part year with its dates. A vintage of the VCS is always given by them."""
    if _standard(context).is_verra:
        return [" to ".join(days) for days in _vintage_periods(context)]
    spans = context.period.by_year()
    return [s.first.year if s.is_year else f"{s.first.year} ({s.first} to {s.last})" for s in spans]


def _by_vintage_period(context: Context) -> ReportTable:
    """The table of Verra's version 5.0. Saving energy removes nothing from the air, so removals are 0."""
    columns = [column for column in context.calculation.by_year if column.key != _CLAIM]
    headers = [column.header for column in columns]
    figures = [[cell(column.column, row) for column in columns] for row in range(len(context.period.years))]
    figures.append([column.total for column in columns])
    if columns[-1].key == "reductions":
        headers[-2:] = ["Leakage emissions", "Net reductions", "Net removals", "Net reductions and removals"]
        figures = [[*row, Literal(0), row[-1]] for row in figures]
    labels = [*_vintage_periods(context), ["Total", ""]]
    rows: list[Cells] = [[*label, *row] for label, row in zip(labels, figures, strict=True)]
    title = "Estimate by vintage period" if context.ex_ante else "Result by vintage period"
    return ReportTable(f"{title} ({columns[0].unit})", [*_VINTAGE_PERIOD, *headers], rows, totals=1)


def by_year_report(context: Context) -> ReportTable:
    """Return the form's table of tonnes by year, with their total. Call it once the Summary has its columns."""
    if _standard(context) is VCS_5:
        return _by_vintage_period(context)
    is_vcs = _standard(context) is VCS
    # Whole tonnes stand with the vintages, which in a VCS estimate are this very table.
    columns = [c for c in context.calculation.by_year if c.key != _CLAIM or (is_vcs and context.ex_ante)]
    rows: list[Cells] = [
        [year, *(cell(column.column, number) for column in columns)]
        for number, year in enumerate(_years(context))
    ]
    rows.append(["Total", *(column.total for column in columns)])
    rows.append(["Number of years", context.period_years])
    rows.append(["Annual average", *(column.average for column in columns)])
    title = "Ex-ante estimate by year" if context.ex_ante else "Emissions by year"
    headers = [f"Estimated {VCS.credits}" if column.key == _CLAIM else column.header for column in columns]
    title += f" ({columns[0].unit})"
    return ReportTable(title, ["Vintage period" if is_vcs else "Year", *headers], rows, totals=3)


def _reason(context: Context, year: int, achieved: float, estimated: float) -> str | None:
    """The participant's reason for a year's difference. Only Verra's version 5.0 asks for a shortfall's."""
    if abs(achieved - estimated) < _NO_DIFFERENCE and achieved <= estimated:
        return None
    code = ABOVE_ESTIMATE if achieved > estimated else BELOW_ESTIMATE
    if reason := context.checks.explanation_of(code, (None, year)):
        return reason
    if code is BELOW_ESTIMATE and _standard(context) is not VCS_5:
        return None
    where = on_explanations(code, year=year)
    if code is BELOW_ESTIMATE:
        message = (
            f"The reductions of {year}, {achieved:,.0f} t, are below the estimate of {estimated:,.0f} t. This "
            f"costs no credits, but Verra's form asks for the reason. Give it on {where}."
        )
        context.findings.report(code, context.parameters.place_for(ER_PDD), message)
    return Blank(f"The reason for the difference from the estimate in {year}", where)


def _compared(context: Context, achieved: Expr, estimated: Expr) -> Cells:
    """The three figures of one row, in the order of the standard's form."""
    if _standard(context) is not VCS_5:
        return (
            [achieved, estimated, achieved - estimated]
            if estimated.applies
            else [achieved, "not given", None]
        )
    if not estimated.applies:
        return ["not given", achieved, None]
    if not estimated.value:
        return [estimated, achieved, None]
    return [estimated, achieved, convert(share(achieved - estimated, estimated), "", "%")]


def _against_estimate(
    context: Context, years: Table[int], reductions: Column, estimate: Column
) -> ReportTable:
    labels: list[Cells]
    if _standard(context) is VCS_5:
        headers = [*_VINTAGE_PERIOD, "Estimated", "Achieved", "Difference (%)", "Explanation"]
        labels = [[*days] for days in (*_vintage_periods(context), ["Total", ""])]
    else:
        headers = ["Year", "Achieved", "Estimated", "Difference", "Reason for the difference"]
        labels = [[label] for label in (*_years(context), "Total")]
    rows: list[Cells] = []
    for number, year in enumerate(years.rows):
        achieved = cell(reductions, number)
        estimated = cell(estimate, number)
        reason = _reason(context, year, achieved.value, estimated.value) if estimated.applies else None
        rows.append([*labels[number], *_compared(context, achieved, estimated), reason])
    is_complete = None not in estimate.values
    if is_complete:
        totals = _compared(context, all_rows(years).sum(reductions), all_rows(years).sum(estimate))
        rows.append([*labels[-1], *totals, None])
    title = f"{AGAINST_ESTIMATE} in the {_standard(context).document} (tCO2e)"
    return ReportTable(title, headers, rows, totals=int(is_complete))


def _vintages(context: Context, years: Table[int], reductions: Column, claim: YearColumn) -> ReportTable:
    def within(vintage: Container[int], column: Column) -> Expr:
        return first_of(years.those(vintage.__contains__).sum(column), 0)

    standard = _standard(context)
    by_year = zip(_years(context), ([year] for year in years.rows), strict=True)
    vintages = by_year if standard.is_verra else _VINTAGES
    rows: list[Cells] = [
        [name, within(vintage, reductions), within(vintage, claim.column)] for name, vintage in vintages
    ]
    rows.append(["Total", all_rows(years).sum(reductions), all_rows(years).sum(claim.column)])
    rows.append(
        ["Estimated for the period" if context.ex_ante else "Claimed for the period", None, claim.total]
    )
    return ReportTable(
        "Reductions by vintage (tCO2e)",
        ["Vintage", "Emission reductions", standard.credits],
        rows,
        totals=2,
        remark=f"Each year's {standard.credits} are capped at the size limit and rounded down. The figure for the "
        "period is their total less any deficit brought forward, and is never below 0.",
    )


def add_reports(context: Context, years: Table[int], reductions: Column, estimate: Column) -> None:
    """Add the forms' tables by year, against the estimate, and by vintage. The columns are those of `years`."""
    if _standard(context).is_verra and context.gwp_set == CDM.gwp_set:
        message = f'"{CDM.gwp_set}" is the CDM\'s practice. Clear this cell to take {VCS.gwp_set}, as under the VCS.'
        context.findings.report(GWP_SET_OF_CDM, context.project.place("gwp_set"), message)
    reports = context.calculation.reports
    reports.insert(0, by_year_report(context))
    if estimate.applies:
        reports.append(_against_estimate(context, years, reductions, estimate))
    if _standard(context) is VCS_5 or not context.ex_ante:
        claim = next(column for column in context.calculation.by_year if column.key == _CLAIM)
        reports.append(_vintages(context, years, reductions, claim))


def add_groups(context: Context, groups: Sequence[str], amount: Column, weight: Column | None) -> None:
    """Gives Summary the tonnes of each group, if there are any. `groups` names that of each row of `amount`."""
    rows_by_group = numbers_by(groups, str)
    if not any(rows_by_group):
        return
    sums = {}
    for name, numbers in rows_by_group.items():
        own = Group(None, amount.home, [numbers])
        sums[name or "In no group"] = (
            own.sum(amount) if weight is None else own.sum_of_products(amount, weight)
        )
    largest = sorted(sums, key=lambda name: (-round(abs(sums[name].value or 0), 6), name))[:_MOST_GROUPS]
    rows: list[Cells] = [[name, sums[name]] for name in largest]
    remark = "Before any leakage or cap."
    if len(sums) > len(largest):
        remark += f" These are the largest {len(largest)} of {len(sums):,} groups."
    table = ReportTable("Reductions by group", ["Group", "tCO2e in the period"], rows, remark=remark)
    context.calculation.total_by_group(table)


def add_contributors(
    context: Context,
    title: str,
    units: Iterable[str],
    amount: Column,
    weight: Column | None = None,
    *,
    is_credited: bool = True,
) -> None:
    """Records the tonnes of every ID, and lists the largest. `units` names each row of `amount`.

    A tool's tonnes are emissions, and not credited.
    """
    rows_by_unit = numbers_by(units, str)
    values = (amount if weight is None else amount * weight).values
    totals = {unit: sum(values[row] or 0 for row in rows) for unit, rows in rows_by_unit.items()}
    rows: list[Cells] = []
    for unit in sorted(totals, key=lambda unit: (-round(abs(totals[unit]), 6), unit))[:_MOST_CONTRIBUTORS]:
        group = Group(None, amount.home, [rows_by_unit[unit]])
        rows.append([unit, group.sum(amount) if weight is None else group.sum_of_products(amount, weight)])
    lead = (
        ("Before any leakage or cap. The largest change in emissions comes first.")
        if is_credited
        else "Largest first."
    )
    remark = f"{lead} The amounts are live; the order is that of the last run."
    headers = ["ID", f"{'tCO2e' if is_credited else 'tCO2'} in the period"]
    context.calculation.rank_units(totals, ReportTable(title, headers, rows, remark=remark))
