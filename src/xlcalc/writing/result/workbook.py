"""The result workbook: which sheets it has, and in what order."""

from pathlib import Path

from xlcalc.model.calculation import Calculation
from xlcalc.model.names import fold
from xlcalc.model.records import InputSheet
from xlcalc.model.table import Subject
from xlcalc.schema import project
from xlcalc.schema.spec import Template
from xlcalc.writing.result import outline
from xlcalc.writing.result.arrangement import MONTHS, WorkSheet, arrange
from xlcalc.writing.result.audit.contents import OWN_SHEETS
from xlcalc.writing.result.audit.sheet import Facts, Origin, write_audit
from xlcalc.writing.result.defaults import write_defaults
from xlcalc.writing.result.digests import write_digests
from xlcalc.writing.result.flow import Flow
from xlcalc.writing.result.report_sheet import write_report
from xlcalc.writing.result.summary import write_summary
from xlcalc.writing.result.workings import write_workings
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.addresses import Layout
from xlcalc.writing.toolkit.book import OutputBook, Progress, new_workbook
from xlcalc.writing.toolkit.input_sheets import WrittenColumn, write_input_sheet, write_project_sheet
from xlcalc.writing.toolkit.sheet import OutputSheet

# The sheets besides the inputs: as a rule, and for a plant with several outputs or a project with its own factors.
_MOST_SHEETS, _MOST_IF_INVOLVED = 10, 14


def _plans(template: Template, calculation: Calculation, flow: Flow) -> list[WorkSheet]:
    tables = calculation.workings()
    methodology = template.methodology
    has_own_factors = any(table.about in (Subject.GRID, Subject.SOURCES) for table in tables)
    is_involved = methodology == "AMS-II.H" or (methodology.startswith("AMS") and has_own_factors)
    most = (_MOST_IF_INVOLVED if is_involved else _MOST_SHEETS) - len(OWN_SHEETS)
    return arrange(tables, flow, most, [*OWN_SHEETS, project.SHEET, *(spec.name for spec in template.sheets)])


def _write_inputs(
    book: OutputBook, layout: Layout, template: Template, calculation: Calculation
) -> dict[OutputSheet, list[WrittenColumn]]:
    """Writes each input sheet that has rows, and returns its columns."""
    cited = {(fold(finding.sheet), finding.place.key or "") for finding in calculation.findings}

    def keys(sheet: InputSheet) -> set[str]:
        return {key for name, key in cited if name in (fold(sheet.title), fold(sheet.name))}

    inputs = calculation.inputs
    out = book.sheet(project.SHEET, styles.GOLD)
    written = {out: write_project_sheet(out, layout, template, inputs.project, keys(inputs.project.sheet))}
    for spec in template.sheets:
        sheet = inputs.sheets.get(spec.name)
        if sheet is not None and (sheet.records or keys(sheet)):
            out = book.sheet(spec.name, styles.GOLD)
            written[out] = write_input_sheet(out, layout, spec, sheet, keys(sheet))
    return written


def _layout(calculation: Calculation) -> Layout:
    layout = Layout([one.name for one in calculation.by_year] + [one.name for one in calculation.figures])
    # Long tables are spelt after Defaults is written, so what they use is named now.
    for default in calculation.defaults():
        layout.name(default)
    return layout


def write_result(
    path: Path, template: Template, calculation: Calculation, origin: Origin, progress: Progress | None = None
) -> None:
    """Writes the workbook for the verifier. `progress` is told the share that is done, from 0 to 1."""
    title = calculation.inputs.project[project.TITLE.key] or template.title
    layout = _layout(calculation)
    flow = Flow(calculation)
    plans = _plans(template, calculation, flow)
    with new_workbook(path, title, progress) as book:
        # The sheets that are read first are filled last, once the cells that they refer to are known.
        summary = book.sheet("Summary", styles.NAVY)
        steps = book.sheet(outline.SHEET, styles.NAVY) if flow.results else None
        sheets = {plan.name: book.sheet(plan.name, styles.NAVY) for plan in plans if plan.name == MONTHS}
        audit = book.sheet("Audit", styles.NAVY)
        report = book.sheet("Report", styles.TEAL) if calculation.reports else None
        inputs = _write_inputs(book, layout, template, calculation)
        fingerprint = write_digests(book, calculation.inputs)
        sheets |= {plan.name: book.sheet(plan.name, styles.BLUE) for plan in plans if plan.name != MONTHS}
        defaults = book.sheet("Defaults", styles.GOLD)

        charts = [
            chart
            for chart in calculation.charts
            if len(chart.rows) * len(chart.series) > 1 and not chart.headline
        ]
        workings = {plan.name: write_workings(sheets[plan.name], layout, plan, charts) for plan in plans}
        if steps:
            outline.write_outline(steps, layout, calculation, flow, template.follows)
        if report:
            write_report(report, layout, template, calculation)
        watched = [sheet for sheet in (steps, report, *sheets.values()) if sheet]
        facts = Facts(origin, fingerprint, book.sheet_names, workings, flow, list(inputs.values()), watched)
        cells = write_audit(audit, layout, template, calculation, facts)
        write_summary(summary, layout, template, calculation, cells)
        write_defaults(defaults, layout.defaults)
