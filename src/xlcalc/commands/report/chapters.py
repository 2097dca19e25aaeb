"""The outline of each kind of report."""

from xlcalc.commands.report import method, monitoring, tables
from xlcalc.commands.report.chart import add_chart
from xlcalc.commands.report.method import Part
from xlcalc.commands.report.word import Blank, Content, Document, Number, Strong, blank
from xlcalc.model.calculation import Calculation, Interpretation
from xlcalc.model.expr import Expr
from xlcalc.model.findings import READY, Effect
from xlcalc.schema import project
from xlcalc.schema.spec import Template
from xlcalc.schema.standards import STANDARD, VCS, Standard, standard_named
from xlcalc.steps.weather.evidence import WEATHER_ADJUSTED, WEATHER_FITS
from xlcalc.version import __version__
from xlcalc.writing.result.parameter_tables import parameter_tables
from xlcalc.writing.result.report_sheet import FIXED, MONITORED
from xlcalc.writing.toolkit.measure import number_format
from xlcalc.writing.toolkit.values import unit_text

_VCS_PARTS = {
    Part.BASELINE: "4.1 Baseline emissions",
    Part.PROJECT: "4.2 Project emissions",
    Part.LEAKAGE: "4.3 Leakage emissions",
    Part.REDUCTIONS: "4.4 Estimated reductions by vintage period",
}


def _figure(figure: Expr, *alike: Expr) -> Content:
    if isinstance(figure.value, str):
        return figure.value
    return Number(figure.value, number_format([one.value for one in (figure, *alike)]))


def _is_estimate(calculation: Calculation) -> bool:
    """A grid's factor has no period to monitor: it goes into the design document."""
    return calculation.is_estimate or calculation.period is None


def _first_page(document: Document, template: Template, calculation: Calculation, standard: Standard) -> None:
    is_estimate = _is_estimate(calculation)
    title = calculation.inputs.project[project.TITLE.key]
    document.text(title or blank("The project's title"), style="Title")
    kind = f"{standard.document}, numbered as in {standard.form}" if is_estimate else "monitoring report"
    document.text(f"The calculation chapters of the {standard.name} {kind}.")
    if calculation.findings.status != READY:
        warning = "Not ready: do not submit this report."
        advice = " Settle these findings in the workbook, and write it again."
        document.text(Blank("", warning, warning), advice)
        holding = (finding for finding in calculation.findings if finding.effect is Effect.NOT_READY)
        for finding, more in monitoring.few_of_each_kind(holding, 1):
            document.text(f"{finding.message}{more} [{finding.code}]", style="List Bullet")
    option = f", option {template.option}" if template.option else ""
    facts = {
        "Method": f"{template.follows}{option}: {template.title}",
        "Crediting period" if is_estimate else "Monitoring period": calculation.period,
        "Baseline window": calculation.window,
        "Status of the workbook": calculation.findings.status,
    }
    document.table((), [(Strong(label), str(fact)) for label, fact in facts.items() if fact], (1, 3))
    rows = [(c.header, _figure(c.total), c.unit) for c in calculation.by_year]
    figures = (f for f in calculation.figures if f.expr.applies and f.key != WEATHER_ADJUSTED)
    rows += [(figure.label, _figure(figure.expr), unit_text(figure.unit)) for figure in figures]
    header = "Result for the period" if calculation.period else "Result"
    document.table([header, "Value", "Unit"], rows, (4, 1, 1))
    document.note(
        "Each figure is that of the workbook whose fingerprint is in the footer. Figures are rounded for print, "
        "so a sum may differ in its last digit."
    )


def _choices(document: Document, template: Template, calculation: Calculation, number: str = "") -> None:
    document.heading(f"{number}Methodological choices")
    option = f", under its option {template.option}" if template.option else ""
    summed = ", and a year's figure is the sum over its rows" if calculation.by_year else ""
    document.text(
        f"The calculation follows {template.follows}{option}. Where the text leaves a choice, or is silent, it is "
        'applied as follows. "xlcalc rule" marks a step that the text does not print. The equations are applied '
        f"row by row{summed}."
    )
    method.add_points(document, calculation.interpretations)
    # A monitoring report has a chapter for them.
    if _is_estimate(calculation):
        method.add_points(
            document,
            [Interpretation(one.kind.name, one.reason, one.kind.ref) for one in calculation.deviations],
        )


def _worked(document: Document, calculation: Calculation, applied: method.Method, heading: str) -> None:
    document.heading(heading)
    year = f", for {applied.year} if it applies then" if applied.year else ""
    document.text(f"Each equation is worked out on one row{year}. The workbook has every row.", keep=True)
    method.add_worked_year(document, applied, calculation)


def _results(document: Document, calculation: Calculation) -> None:
    for number, table in enumerate(table for table in calculation.reports if table.title != WEATHER_FITS):
        tables.add_report_table(document, table)
        if calculation.by_year and not number:
            shown = [c for c in calculation.by_year if c.key != "claimable"]
            bars = [(c.header, c.column.values) for c in shown if any(c.column.values) or c is shown[0]]
            title = bars[0][0] if len(bars) == 1 else "Tonnes by year"
            add_chart(document, title, shown[0].unit, [("Year", calculation.years), *bars])
    if not calculation.by_year:
        margins = [figure for figure in calculation.figures if figure.key]
        bars = [("Margin", [f.label for f in margins]), ("Factor", [f.expr.value for f in margins])]
        add_chart(document, "The grid's margins", margins[0].unit, bars)


def _weather(document: Document, calculation: Calculation) -> None:
    figure = next((figure for figure in calculation.figures if figure.key == WEATHER_ADJUSTED), None)
    if figure is None or figure.uncertainty is None:
        return
    document.heading("Savings adjusted for the weather")
    document.text(
        "Each baseline's use per day is fitted to heating and cooling degree days, and carried to the weather of "
        "the period. Against that, the reductions are ",
        _figure(figure.expr, figure.uncertainty),
        " ± ",
        _figure(figure.uncertainty, figure.expr),
        f" {figure.unit}. They do not change the claim.",
    )
    for table in (table for table in calculation.reports if table.title == WEATHER_FITS):
        tables.add_report_table(document, table)
    for chart in (chart for chart in calculation.charts if chart.headline):
        tables.add_workbook_chart(document, chart)


def _sampling(document: Document, calculation: Calculation, heading: str) -> None:
    samples = [t for t in calculation.workings() if t.name.startswith(("Samples", "Sampling"))]
    if samples:
        document.heading(heading)
        document.text(blank("How the sample is drawn: the frame, the method and any strata"))
    for table in samples:
        tables.add_upright(document, table)


def _cdm_estimate(document: Document, template: Template, calculation: Calculation) -> None:
    applied, (fixed, monitored) = method.describe_method(calculation), parameter_tables(template, calculation)
    _choices(document, template, calculation, "B.6.1 ")
    document.heading("Equations", 2)
    method.add_equations(document, applied)
    tables.add_parameter_tables(document, f"B.6.2 {FIXED}", fixed)
    _worked(document, calculation, applied, "B.6.3 Ex-ante calculation")
    document.heading("B.6.4 Summary of the ex-ante estimates")
    _results(document, calculation)
    tables.add_parameter_tables(document, "B.7.1 Data and parameters to be monitored", monitored)
    _sampling(document, calculation, "B.7.2 Sampling plan")


def _vcs_estimate(document: Document, template: Template, calculation: Calculation) -> None:
    parts = method.in_parts(method.describe_method(calculation), calculation)
    fixed, monitored = parameter_tables(template, calculation)
    _choices(document, template, calculation)
    for part, heading in _VCS_PARTS.items():
        document.heading(heading)
        applied = parts[part]
        method.add_equations(document, applied)
        if applied.steps or applied.sections:
            document.heading(f"Worked for {applied.year}" if applied.year else "Worked out", 2)
            method.add_worked_year(document, applied, calculation)
        elif part is not Part.REDUCTIONS:
            document.text("This calculation counts none.")
    _results(document, calculation)
    tables.add_parameter_tables(document, "5.1 Data and parameters available at validation", fixed)
    tables.add_parameter_tables(document, f"5.2 {MONITORED}", monitored)
    _sampling(document, calculation, "Sampling plan")


def _monitoring_report(document: Document, template: Template, calculation: Calculation) -> None:
    applied, (fixed, monitored) = method.describe_method(calculation), parameter_tables(template, calculation)
    _choices(document, template, calculation)
    document.heading("Equations", 2)
    method.add_equations(document, applied)
    tables.add_parameter_tables(document, FIXED, fixed)
    tables.add_parameter_tables(document, MONITORED, monitored)
    monitoring.add_meters(document, calculation)
    monitoring.add_months(document, calculation)
    _sampling(document, calculation, "Sampling")
    monitoring.add_gaps(document, calculation)
    _worked(document, calculation, applied, "Calculation")
    document.heading("Results")
    _results(document, calculation)
    _weather(document, calculation)


def compose(template: Template, calculation: Calculation, fingerprint: str) -> Document:
    fields = calculation.inputs.project
    standard = standard_named(fields[STANDARD.key])
    footer = f"Fingerprint of the inputs: {fingerprint}. Written by xlcalc {__version__}."
    document = Document(fields[project.TITLE.key] or template.title, footer)
    _first_page(document, template, calculation, standard)
    estimate = _vcs_estimate if standard is VCS else _cdm_estimate
    chapters = estimate if _is_estimate(calculation) else _monitoring_report
    chapters(document, template, calculation)
    return document
