"""The first page, and the tables and charts of the result."""

from xlcalc.commands.report import tables
from xlcalc.commands.report.chart import add_chart
from xlcalc.commands.report.deviations import few_of_each_kind
from xlcalc.commands.report.draft import ReportDraft
from xlcalc.commands.report.word import Content, Highlighted, Number, Strong, blank
from xlcalc.model.calculation import WEATHER_ADJUSTED, ReportTable
from xlcalc.model.expressions.expr import Expr
from xlcalc.model.findings import READY, Effect
from xlcalc.schema import project
from xlcalc.steps.weather.evidence import WEATHER_FITS
from xlcalc.version import __version__
from xlcalc.writing.toolkit.measure import number_format
from xlcalc.writing.toolkit.values import unit_text


def _figure(figure: Expr, *alike: Expr) -> Content:
    if isinstance(figure.value, str):
        return figure.value
    return Number(figure.value, number_format([one.value for one in (figure, *alike)]))


def _warn_if_not_ready(draft: ReportDraft) -> None:
    """Such a report is a draft, so this is the one place that tells the user what to do."""
    findings = draft.calculation.findings
    if findings.status == READY:
        return
    advice = " Settle these findings in the workbook, and write the report again."
    draft.document.text(Highlighted("Not ready: do not submit this report."), advice)
    holding = (finding for finding in findings if finding.effect is Effect.NOT_READY)
    for finding, more in few_of_each_kind(holding, 1):
        draft.document.text(f"{finding.message}{more} [{finding.code}]", style="List Bullet")


def add_first_page(draft: ReportDraft, kind: str) -> None:
    """Add the title, the facts of the calculation and its result. `kind` names the form."""
    document = draft.document
    calculation = draft.calculation
    template = draft.template
    title = calculation.inputs.project[project.TITLE.key]
    where = f'{project.SHEET}, field "{project.TITLE.header}"'
    document.text(title or blank("The project's title", where), style="Title")
    document.text(f"The calculation chapters of the {kind}.")
    _warn_if_not_ready(draft)
    option = f", option {template.option}" if template.option else ""
    facts = {
        "Method": f"{template.follows}{option}: {template.title}",
        "Crediting period" if draft.is_estimate else "Monitoring period": calculation.period,
        "Baseline period": calculation.window,
        "Software used": f"xlcalc {__version__}",
    }
    document.table(
        (), [(Strong(label), draft.words(str(fact))) for label, fact in facts.items() if fact], (1, 3)
    )
    rows = [(column.header, _figure(column.total), column.unit) for column in calculation.by_year]
    for figure in calculation.figures:
        if figure.expr.applies and figure.key != WEATHER_ADJUSTED:
            rows.append((draft.words(figure.label), _figure(figure.expr), unit_text(figure.unit)))
    header = "Result for the period" if calculation.period else "Result"
    document.table([header, "Value", "Unit"], rows, (4, 1, 1))
    document.note(
        "The figures are those of the workbook whose fingerprint is in the footer. They are rounded for print, "
        "so a sum may differ in its last digit."
    )


def result_tables(draft: ReportDraft) -> list[ReportTable]:
    """Return the tables of the Report sheet, but for the weather's. The first is by year, if any is."""
    return [table for table in draft.calculation.reports if table.title != WEATHER_FITS]


def _add_chart_by_year(draft: ReportDraft) -> None:
    calculation = draft.calculation
    first, *others = [column for column in calculation.by_year if column.key != "claimable"]
    shown = [first, *(column for column in others if any(column.column.values))]
    bars = [(column.header, column.column.values) for column in shown]
    if len(bars) * len(calculation.years) == 1:
        return  # One bar shows nothing that the table does not.
    title = first.header if len(bars) == 1 else "Tonnes by year"
    add_chart(draft.document, title, first.unit, [("Year", calculation.years), *bars])


def _add_chart_of_margins(draft: ReportDraft) -> None:
    margins = [figure for figure in draft.calculation.figures if figure.key]
    labels = [figure.label for figure in margins]
    factors = [figure.expr.value for figure in margins]
    add_chart(
        draft.document, "The grid's margins", margins[0].unit, [("Margin", labels), ("Factor", factors)]
    )


def add_results(draft: ReportDraft, shown: list[ReportTable], level: int = 2) -> None:
    """Add these tables with a chart of the result, and then the list of buildings, farms or processes."""
    for table in shown:
        tables.add_report_table(draft, table, level)
        if draft.calculation.by_year and table is shown[0]:
            _add_chart_by_year(draft)
    if not draft.calculation.by_year:
        _add_chart_of_margins(draft)
    for table in draft.calculation.listings:
        tables.add_report_table(draft, table, level)


def add_weather(draft: ReportDraft, heading: str) -> None:
    """Add the savings adjusted for the weather, if the weather is given by month or day."""
    calculation = draft.calculation
    figure = next((figure for figure in calculation.figures if figure.key == WEATHER_ADJUSTED), None)
    if figure is None or figure.uncertainty is None:
        return
    draft.document.heading(heading)
    draft.document.text(
        "The daily energy use of each baseline is fitted to heating and cooling degree days. The fit gives the use "
        "that the weather of the monitoring period would have caused. Compared with that, the reductions are ",
        _figure(figure.expr, figure.uncertainty),
        " ± ",
        _figure(figure.uncertainty, figure.expr),
        f" {figure.unit}. This is supporting evidence, and does not change the claim.",
    )
    for table in calculation.reports:
        if table.title == WEATHER_FITS:
            tables.add_report_table(draft, table)
    for chart in calculation.charts:
        if chart.headline:
            tables.add_workbook_chart(draft.document, chart)
