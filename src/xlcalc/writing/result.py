"""The result workbook: which sheets it has, and in what order."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from xlcalc.model.calculation import Calculation
from xlcalc.model.expr import Default, Expr
from xlcalc.model.names import fold
from xlcalc.model.records import InputSheet
from xlcalc.schema import project
from xlcalc.schema.spec import Template
from xlcalc.writing import styles
from xlcalc.writing.addresses import Layout
from xlcalc.writing.book import Book, Progress, new_workbook
from xlcalc.writing.input_sheets import write_input_sheet, write_project_sheet
from xlcalc.writing.summary import write_summary
from xlcalc.writing.workings import place_table, write_defaults, write_workings

_INPUT_TAB = "#E3B505"


class Origin(NamedTuple):
    """The file that a result was made from."""

    file_name: str
    sha256: str


def _single_values(calculation: Calculation) -> Iterator[Expr]:
    """The expressions that stand outside the workings."""
    for column in calculation.by_year:
        yield from (column.total, column.average)
    for figures in (calculation.figures, *calculation.applied.values()):
        yield from (figure.expr for figure in figures)
    for report in (calculation.contributors, *calculation.reports):
        yield from (cell for row in (report.rows if report else ()) for cell in row if isinstance(cell, Expr))


def _defaults(calculation: Calculation) -> list[Default]:
    elsewhere = (default for expr in _single_values(calculation) for default in expr.defaults())
    return list(dict.fromkeys([*calculation.defaults(), *elsewhere]))


def _write_inputs(book: Book, layout: Layout, template: Template, calculation: Calculation) -> None:
    cited: dict[str, set[str]] = {}
    for finding in calculation.findings:
        cited.setdefault(fold(finding.sheet), set()).add(finding.place.key or "")

    def keys(sheet: InputSheet) -> set[str]:
        return cited.get(fold(sheet.title), set()) | cited.get(fold(sheet.name), set())

    inputs = calculation.inputs
    out = book.sheet(project.SHEET, _INPUT_TAB)
    write_project_sheet(out, layout, template, inputs.project, keys(inputs.project.sheet))
    for spec in template.sheets:
        sheet = inputs.sheets.get(spec.name)
        if sheet is not None and (sheet.records or keys(sheet)):
            write_input_sheet(book.sheet(spec.name, _INPUT_TAB), layout, spec, sheet, keys(sheet))


def write_result(
    path: Path, template: Template, calculation: Calculation, origin: Origin, progress: Progress | None = None
) -> None:
    """Writes the workbook for the verifier. `progress` is told the share that is done, from 0 to 1."""
    title = calculation.inputs.project[project.TITLE.key] or template.title
    with new_workbook(path, title, progress) as book:
        layout = Layout()
        summary = book.sheet("Summary", styles.NAVY)
        _write_inputs(book, layout, template, calculation)
        tables = calculation.workings()
        for table in tables:
            place_table(layout, table)
        for table in tables:
            charts = [chart for chart in calculation.charts if chart.categories.home is table and chart.rows]
            write_workings(book.sheet(table.name, styles.BLUE), layout, table, charts)
        if defaults := _defaults(calculation):
            write_defaults(book.sheet("Defaults", _INPUT_TAB), layout, defaults)
        write_summary(summary, layout, calculation)
