"""The Summary sheet, on which a result opens."""

from collections.abc import Sequence
from datetime import date
from itertools import islice
from typing import Any

from xlcalc.model.calculation import Calculation, Figure, ReportTable, YearColumn
from xlcalc.model.expressions.links import cell
from xlcalc.model.expressions.notation import MONTH_NAMES
from xlcalc.model.findings import READY, RunFinding
from xlcalc.model.periods import Span
from xlcalc.schema import project
from xlcalc.schema.spec import Template
from xlcalc.writing.result import attention, outline
from xlcalc.writing.result.audit.check_sums import RUN_AGAIN, STALE
from xlcalc.writing.result.audit.checks import STATUS_COLOURS, severity_cell
from xlcalc.writing.result.audit.sheet import AuditCells
from xlcalc.writing.result.report_sheet import column_needs, write_table
from xlcalc.writing.result.workings import drawing_of
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.addresses import Layout, Spot
from xlcalc.writing.toolkit.charts import ChartSeries, Drawing, chart_on_page
from xlcalc.writing.toolkit.measure import number_format
from xlcalc.writing.toolkit.page import Page, Styled, unit_cell
from xlcalc.writing.toolkit.sheet import OutputSheet, to_sheet
from xlcalc.writing.toolkit.values import Formula

_FIRST_WIDTH, _OTHERS_WIDTH, _LEAST_COLUMNS = 24, 84, 6
_MOST_FINDINGS = 10
_FACT = styles.TEXT.but(font_color=styles.GREY)
_CLEAR, _BARRED = ("No check or finding is open."), "Something is open: see Audit."
_WHAT_IS_LIVE = (
    "Every calculated figure is a formula. Change a quantity or a factor on an input sheet, and the totals, "
    "checks and status follow. A change of rows, IDs, dates, units or options, or a figure in a cell that "
    "was blank, needs a fresh run of xlcalc, and the status then says so. Do not sort the input sheets; filter them. "
    "The findings, the order of lists, and anything that Audit marks as a look-up change only in a fresh run. "
    "This workbook is itself a valid input for that run."
)


def _write_facts(page: Page, template: Template, calculation: Calculation, audit: AuditCells) -> None:
    fields = calculation.inputs.project
    rest = page.columns - 1
    page.title(fields[project.TITLE.key] or template.title, f"{template.full_name}: {template.title}")
    page.gap()
    for label, fact in (
        ("Crediting period" if calculation.is_estimate else "Monitoring period", calculation.period),
        ("Purpose", "An ex-ante estimate, not a claim" if calculation.is_estimate else None),
        ("Baseline period", calculation.window),
        ("Text followed", template.follows),
    ):
        if fact:
            page.line([Styled(label, _FACT), str(fact)], (1, rest), styles.TEXT)
    page.gap(4)
    sheet = page.sheet
    status = Spot.at(page.sheet.name, page.row, 1).cells()
    meaning = Formula(
        f'IF({status}="{READY}","{_CLEAR}",IF({status}="{RUN_AGAIN}","{STALE}","{_BARRED}"))',
        _CLEAR if audit.status.value == READY else _BARRED,
    )
    badge = styles.CELL.but(bold=True, font_size=12, align="center", valign="vcenter")
    beside = _FACT.but(valign="vcenter")
    values = ["Status (live)", Styled(audit.status, badge), Styled(meaning, beside.but(indent=1))]
    row = page.line(values, (1, 1, rest - 1), beside, 22)
    sheet.colour_words((row, 1, row, 1), STATUS_COLOURS)
    sheet.book.name("xlcalc_status", sheet.address(row, 1))
    page.gap(4)
    steps = to_sheet(outline.SHEET, "The calculation, step by step")
    guide = audit.guide._replace(text="How to trace a tonne")
    page.line([Styled("For the verifier", _FACT), steps, guide], (1, 2, rest - 2), styles.TEXT)


def _year_label(days: Span) -> int | str:
    return days.first.year if days.is_year else f"{days.first.year}: {_day(days.first)} to {_day(days.last)}"


def _day(day: date) -> str:
    return f"{day.day} {MONTH_NAMES[day.month - 1]}"


def _write_years(page: Page, layout: Layout, period: Span, columns: Sequence[YearColumn]) -> None:
    sheet = page.sheet
    years = list(map(_year_label, period.by_year()))
    page.heading("Result by year")
    rows: list[list[Any]] = [[year, *(cell(c.column, n) for c in columns)] for n, year in enumerate(years)]
    rows += [["Total", *(c.total for c in columns)], ["Annual average", *(c.average for c in columns)]]
    headers = ["Year", *(f"{column.header}\n({column.unit})" for column in columns)]
    first = write_table(page, layout, ReportTable("", headers, rows, totals=2))
    for number, column in enumerate(columns, 1):
        if column.name:
            sheet.book.name(column.name, sheet.address(first + len(years), number))

    def series(number: int, name: str, values: Sequence[Any]) -> ChartSeries:
        return ChartSeries(name, Spot.at(sheet.name, first, number).target(0, len(years) - 1), values)

    bars = [series(number, c.header, c.column.values) for number, c in enumerate(columns, 1)]
    bars = [one for one in bars if any(one.values)]
    if len(bars) * len(years) < 2:
        return
    unit = columns[0].unit
    title = bars[0].name if len(bars) == 1 else ""
    chart_on_page(page, Drawing(title, unit, series(0, "Year", years), bars))


def _write_figures(page: Page, layout: Layout, figures: Sequence[Figure]) -> None:
    sheet = page.sheet
    spans = (page.columns - 2, 1, 1)
    first = page.heading("Key figures")
    # An estimate with a range is there to be compared with the table above.
    for figure in sorted(figures, key=lambda figure: figure.uncertainty is None):
        look = styles.CELL.but(bold=True, align="right", indent=1)
        if not isinstance(figure.expr.value, str):
            look = look.but(indent=0).figure(number_format([figure.expr.value]))
        value = Styled(layout.formula(figure.expr), look)
        unit = unit_cell(figure.unit)
        row = page.line([figure.label, value, unit], spans)
        if figure.name:
            sheet.book.name(figure.name, sheet.address(row, spans[0]))
        if figure.uncertainty is not None and figure.uncertainty.applies:
            ends = {"from": figure.expr - figure.uncertainty, "to": figure.expr + figure.uncertainty}
            for words, end in ends.items():
                label = Styled(f"Its range: {words}", styles.CELL.but(align="left", indent=2))
                page.line([label, Styled(layout.formula(end), look.but(bold=False)), unit], spans)
        if figure.remark:
            page.text(figure.remark, styles.NOTE)
    page.keep_together(first, page.row - 1)


def _write_points(page: Page, title: str, remark: str, points: Sequence[attention.Point]) -> None:
    if not points:
        return
    first = page.heading(title, remark)
    for words, where, figure in points:
        figures = [Styled(figure.value, figure.style.but(bold=True))] if figure else []
        page.line([words, *figures, where], (page.columns - 2 - len(figures), *[1] * len(figures), 2))
    page.keep_together(first, page.row - 1)


def _write_contributors(page: Page, layout: Layout, table: ReportTable) -> None:
    needs = column_needs(table)
    spans = [1] * len(table.headers)
    while sum(spans) < page.columns:
        spans[max(range(len(spans)), key=lambda n: (needs[n] + (n == 0)) / spans[n])] += 1
    page.heading(table.title, table.remark)
    write_table(page, layout, table, spans)


def _write_kinds(page: Page, layout: Layout, findings: Sequence[RunFinding]) -> int:
    """Returns how many lines were written."""
    top = page.row
    for first, point in islice(attention.by_kind(findings, layout), _MOST_FINDINGS):
        severity = severity_cell(first, first.effect.value)
        page.line([severity, point.words, point.where], (1, page.columns - 2, 1))
    page.keep_together(top, page.row - 1)
    return page.row - top


def _write_findings(page: Page, layout: Layout, calculation: Calculation, audit: AuditCells) -> None:
    page.heading("Open findings")
    shown = _write_kinds(page, layout, attention.open_findings(calculation))
    if not shown:
        page.text("None.")
    if notes := attention.explained_findings(calculation):
        page.heading("Explained findings")
        shown += _write_kinds(page, layout, notes)
    if (count := len(calculation.findings)) > shown:
        page.keep_together(page.row - 1)
        page.text(audit.findings._replace(text=f"Audit lists every finding and note: {count:,} in all."))


def write_summary(
    sheet: OutputSheet, layout: Layout, template: Template, calculation: Calculation, audit: AuditCells
) -> None:
    """Fills the sheet Summary. Audit and the workings must be written first, since it refers to their cells."""
    contributors = calculation.contributors
    widest = max(len(calculation.by_year) + 1, len(contributors.headers) if contributors else 0)
    others = max(_LEAST_COLUMNS, widest) - 1
    page = Page(sheet, [_FIRST_WIDTH, *[max(12, _OTHERS_WIDTH / others)] * others])
    _write_facts(page, template, calculation, audit)
    if calculation.by_year and calculation.period:
        _write_years(page, layout, calculation.period, calculation.by_year)
    if table := calculation.by_financial_year:
        page.heading(table.title, table.remark)
        write_table(page, layout, table)
    if calculation.by_group:
        _write_contributors(page, layout, calculation.by_group)
    if figures := [figure for figure in calculation.figures if figure.expr.applies]:
        _write_figures(page, layout, figures)
    for chart in calculation.charts:
        if chart.headline and chart.rows:
            chart_on_page(page, drawing_of(layout, chart))
    _write_points(page, "Deviations from the text (tCO2e)", "Audit lists each one.", audit.deviations)
    deducted = list(attention.deductions(calculation, layout))
    _write_points(page, "Deducted (tCO2e)", "These are already taken off the figures above.", deducted)
    adjusted = list(attention.adjusted_readings(calculation, layout))
    remark = "The result includes these. Their rows are amber in the workings."
    _write_points(page, "Adjusted readings", remark, adjusted)
    _write_findings(page, layout, calculation, audit)
    if contributors and contributors.rows:
        _write_contributors(page, layout, contributors)
    page.heading("What is live")
    page.text(_WHAT_IS_LIVE, styles.NOTE)
    page.finish()
