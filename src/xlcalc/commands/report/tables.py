"""The workbook's tables, set in Word with the same figures and the same rounding."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from xlcalc.commands.report.chart import add_chart
from xlcalc.commands.report.draft import ReportDraft
from xlcalc.commands.report.word import Content, Document, Number, Symbol
from xlcalc.model.blanks import Blank
from xlcalc.model.calculation import Chart, ReportTable
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.table import Table
from xlcalc.writing.result.looks import label_text, style_of, unit_of, with_unit
from xlcalc.writing.result.report_sheet import columns_of, figure_format, value_of
from xlcalc.writing.toolkit.measure import fitting

_MOST_ACROSS, _MOST_FLAT, _MOST_ROWS = 4, 6, 12


def content_at(column: Column, row: int) -> Content:
    """Return one cell of the workings, rounded as the workbook shows it."""
    value = column.values[row]
    if column.expr is None or column.is_date or not isinstance(value, int | float):
        return label_text(column, row)
    return Number(value, (style_of(column).num_format or "General").replace("_)", ""))


def _contents(draft: ReportDraft, cells: Sequence[object], totals: int) -> Iterator[Content]:
    pattern = figure_format(cells, totals)
    for cell, value in zip(cells, map(value_of, cells), strict=True):
        if pattern and isinstance(cell, Expr) and isinstance(value, int | float):
            yield Number(value, fitting(pattern, value))
        elif value is None or isinstance(value, Blank):
            yield value
        else:
            yield draft.words(str(value))


def _width(header: str, contents: Sequence[Content]) -> int:
    """A column's share of the page: room for its longest word, and more for long texts."""
    longest_word = max(map(len, header.split()), default=0)
    longest_text = max((len(str(content or "")) for content in contents), default=0)
    return max(9, longest_word + 3, min(34, longest_text + 3))


def add_report_table(draft: ReportDraft, table: ReportTable, level: int = 2) -> None:
    """Add a table of the Report sheet under its title."""
    columns = [list(_contents(draft, cells, table.totals)) for cells in columns_of(table)]
    totals = range(len(table.rows) - table.totals, len(table.rows))
    shares = [_width(header, column) for header, column in zip(table.headers, columns, strict=True)]
    draft.document.heading(table.title, level)
    draft.document.table(table.headers, list(zip(*columns, strict=True)), shares, totals)
    if table.remark:
        draft.document.note(draft.words(table.remark))


def add_upright(draft: ReportDraft, table: Table[Any]) -> None:
    """Add a table of workings with few rows and many steps, which go down the side."""
    document = draft.document
    document.heading(table.name, 3)
    shown = min(len(table), _MOST_ROWS)
    document.text(table.title, keep=True)
    if shown < len(table):
        document.text(
            f"These are the first {shown} of its {len(table):,} rows. The workbook has all.", keep=True
        )
    for start in range(0, shown, _MOST_ACROSS):
        numbers = range(start, min(shown, start + _MOST_ACROSS))
        header, *rows = [
            [
                with_unit(column.description, unit_of(column)),
                None if column.symbol.startswith("check ") else Symbol(column.symbol),
                *(content_at(column, number) for number in numbers),
            ]
            for column in table.columns
        ]
        document.table(header, rows, [36, 12, *[16] * len(numbers)])


def add_flat(draft: ReportDraft, table: Table[Any]) -> None:
    """Add a table of workings with one label, as it lies in the workbook."""
    label, *columns = table.columns
    draft.document.heading(table.name, 2)
    draft.document.text(table.title, keep=True)
    # In even parts, so that no column is left in a table by itself.
    across = math.ceil(len(columns) / math.ceil(len(columns) / _MOST_FLAT))
    for start in range(0, len(columns), across):
        shown = [label, *columns[start : start + across]]
        headers = [with_unit(column.description, unit_of(column)) for column in shown]
        rows = [[content_at(column, row) for column in shown] for row in range(len(table))]
        draft.document.table(headers, rows, [1] * len(shown))


def add_workbook_chart(document: Document, chart: Chart) -> None:
    """Add a chart that the result workbook has too."""
    categories = chart.categories.description, [label_text(chart.categories, row) for row in chart.rows]
    series = [(column.description, [column.values[row] for row in chart.rows]) for column in chart.series]
    unit = unit_of(chart.series[0])
    add_chart(document, chart.title, unit, [categories, *series], chart.lines, chart.baselines)
