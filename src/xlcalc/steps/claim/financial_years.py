"""The totals by financial year, which Summary shows under those by calendar year."""

from collections.abc import Mapping
from typing import NamedTuple

from xlcalc.model.calculation import ReportTable, Section
from xlcalc.model.expressions.cases import first_of, less
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.links import all_rows, cell
from xlcalc.model.periods import Span
from xlcalc.model.texts import rule
from xlcalc.schema.project import MONTHS
from xlcalc.steps.inputs.year_rows import PeriodCuts

_REF = rule("financial years")


class PieceTotals(NamedTuple):
    """The tonnes of each part of a year, as expressions on the table of pieces."""

    baseline: Expr
    project: Expr
    leakage: Expr


def add_to_pieces(cuts: PeriodCuts, symbol: str, description: str, tonnes: Expr) -> Column:
    """Adds a column of tonnes to the pieces. A piece that has none counts as 0."""
    return cuts.pieces.table.add(
        f"{symbol}_part", description, unit="tCO2", ref=_REF, expr=first_of(tonnes, 0)
    )


def _label(year: Span, days: Span) -> str:
    if days == year:
        return str(year)
    first, last = (f"{day.day} {MONTHS[day.month - 1][:3]}" for day in days)
    return f"{year}: {first} to {last}"


def show_financial_years(cuts: PeriodCuts, parts: Mapping[str, Column], unit: str) -> list[Column]:
    """Adds columns of the pieces up by financial year, puts them on Summary under their headers, and returns them."""
    years = cuts.financial
    assert years is not None
    step = years.table.steps(_REF)
    lines = [
        step(part.symbol.replace("_part", "_FY"), header, "tCO2", years.total(cuts.pieces, part))
        for header, part in parts.items()
    ]
    rows: list[list[str | int | Expr | None]] = [
        [_label(year, days), *(cell(line, number) for line in lines)]
        for number, (year, days) in enumerate(years.days.items())
    ]
    rows.append(["Total", *map(all_rows(years.table).sum, lines)])
    calculation = cuts.context.calculation
    calculation.sections.append(Section("Tonnes", lines))
    headers = ["Year", *(f"{header}\n({unit})" for header in parts)]
    remark = "For your own accounts. A claim goes by calendar years, as vintages do."
    calculation.show_by_financial_year(ReportTable("The same by financial year", headers, rows, 1, remark))
    text = (
        "A row for a financial year applies to the days of that year alone, and is tested on that year. Each day is "
        "a share of its financial year. The results are then added up by calendar year."
    )
    calculation.interpret("Financial years", text, _REF)
    return lines


def credit_financial_years(cuts: PeriodCuts, totals: PieceTotals, given_up: Column) -> tuple[Column, Column]:
    """Shows a claim by financial year, and returns its reductions: of the pieces, and of the financial years.

    `given_up` are the doubts given up in each calendar year, which are shared by days.
    """
    net = less(first_of(totals.baseline, 0), cuts.pieces.share_by_days(cuts.calendar, given_up))
    baseline = add_to_pieces(cuts, "BE", "Baseline emissions", net)
    project = add_to_pieces(cuts, "PE", "Project emissions", totals.project)
    leakage = add_to_pieces(cuts, "LE", "Leakage", totals.leakage)
    reductions = add_to_pieces(cuts, "ER", "Emission reductions", baseline - project - leakage)
    parts = {
        "Baseline emissions": baseline,
        "Project emissions": project,
        "Leakage": leakage,
        "Emission reductions": reductions,
    }
    return reductions, show_financial_years(cuts, parts, "tCO2e")[-1]
