"""The Report sheet: the tables of the forms, as `xlcalc report` sets them in Word."""

from collections.abc import Sequence
from typing import Any

from xlcalc.model.blanks import MARK, Blank
from xlcalc.model.calculation import Calculation, ReportTable
from xlcalc.model.expressions.expr import Expr
from xlcalc.schema.spec import Template
from xlcalc.writing.result.parameter_tables import EQUATIONS, ParameterField, ParameterTable, parameter_tables
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.addresses import Layout
from xlcalc.writing.toolkit.measure import column_format, fitting, text_width, width_for_lines
from xlcalc.writing.toolkit.page import Page, Styled, unit_cell
from xlcalc.writing.toolkit.paper import narrowed
from xlcalc.writing.toolkit.sheet import OutputSheet

_FIELD = styles.LABEL.but(bold=True)
_LEAST_SHEET_WIDTH = 116
_OPEN = styles.CELL.but(bg_color=styles.YELLOW)
_NARROWEST, _WIDEST, _FIRST_WIDTH, _LEAST_COLUMNS = 15, 40, 30, 5
FIXED, MONITORED = "Data and parameters fixed ex ante", "Data and parameters monitored"


def value_of(cell: object) -> Any:
    """What a cell of a report's table shows: the value of an expression, or else the cell itself."""
    return cell.value if isinstance(cell, Expr) else cell


def columns_of(table: ReportTable) -> list[list[object]]:
    """A short row ends in blanks."""
    return [[row[n] if n < len(row) else None for row in table.rows] for n in range(len(table.headers))]


def figure_format(cells: Sequence[object], totals: int) -> str | None:
    """The format of a column's figures, if it has any. A plain number is a label, like a year."""
    return column_format([cell.value if isinstance(cell, Expr) else None for cell in cells], totals)


def column_needs(table: ReportTable) -> list[float]:
    """The width that each column would like."""
    needs = []
    for header, cells in zip(table.headers, columns_of(table), strict=True):
        texts = (text for text in map(value_of, cells) if isinstance(text, str))
        widths = (min(_WIDEST, text_width(text, styles.TOTAL) + 0.5) for text in texts)
        needs.append(max(_NARROWEST, width_for_lines(header, 3, styles.RIGHT_HEADER), *widths))
    return needs


def _styled(layout: Layout, cell: object, base: styles.Style, pattern: str | None) -> Styled:
    if isinstance(cell, Blank):
        return Styled(str(cell), _OPEN)
    look = base.figure(fitting(pattern, value_of(cell))) if pattern else base.but(align="left")
    return Styled(layout.formula(cell) if isinstance(cell, Expr) else cell, look)


def write_table(page: Page, layout: Layout, table: ReportTable, spans: Sequence[int] = ()) -> int:
    """Returns its first row after the header."""
    columns = columns_of(table)
    body = len(table.rows) - table.totals
    patterns = [figure_format(cells, table.totals) for cells in columns]
    looks = (styles.RIGHT_HEADER if pattern else styles.HEADER for pattern in patterns)
    page.header(list(map(Styled, table.headers, looks)), spans)
    first = page.row
    for number, row in enumerate(zip(*columns, strict=True)):
        base = styles.CELL if number < body else styles.TOTAL
        page.line([_styled(layout, cell, base, p) for cell, p in zip(row, patterns, strict=True)], spans)
    page.keep_together(first if len(table.rows) <= 25 else first + body - 1, page.row - 1)
    return first


def _write_field(page: Page, layout: Layout, field: ParameterField) -> None:
    if not field.values:
        text = Styled(str(field.text), _OPEN if isinstance(field.text, Blank) else styles.CELL)
        page.line([Styled(field.label, _FIELD), text], (1, page.columns - 1))
    label = Styled(field.label, _FIELD.but(border=None, left=1, top=1))
    for figure, pattern, unit in field.values:
        value = Styled(layout.formula(figure.expr), styles.CELL.figure(pattern))
        page.line([label, figure.label, value, unit_cell(unit)], (1, page.columns - 3, 1, 1))
        label = Styled(None, _FIELD.but(border=None, left=1))


def _write_parameter(page: Page, layout: Layout, table: ParameterTable) -> None:
    name, *fields = (field for field in table.fields if field.key != EQUATIONS)
    first = page.line([name.label, name.text], (1, page.columns - 1), styles.HEADER)
    for field in fields:
        _write_field(page, layout, field)
    page.keep_together(first, page.row - 1)
    page.gap(12)


def write_report(sheet: OutputSheet, layout: Layout, template: Template, calculation: Calculation) -> None:
    least: list[float] = [_FIRST_WIDTH, *[_NARROWEST] * (_LEAST_COLUMNS - 1)]
    needs = [least, *map(column_needs, calculation.reports)]
    widths = [max(row[n] for row in needs if n < len(row)) for n in range(max(map(len, needs)))]
    stretch = max(1, _LEAST_SHEET_WIDTH / sum(widths))
    page = Page(
        sheet, narrowed([width * stretch for width in widths], [min(width, _NARROWEST) for width in widths])
    )
    page.title(
        "Report",
        "The tables of the forms, linked to the workings. xlcalc report sets them in Word. "
        f"{MARK} marks what the participant has not yet stated.",
    )
    for report in calculation.reports:
        page.heading(report.title)
        write_table(page, layout, report)
        if report.remark:
            page.keep_together(page.row - 1)
            page.text(report.remark, styles.NOTE)
    for heading, tables in zip((FIXED, MONITORED), parameter_tables(template, calculation), strict=True):
        if tables:
            page.heading(heading)
        for table in tables:
            _write_parameter(page, layout, table)
    page.finish()
