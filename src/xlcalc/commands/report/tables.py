"""The workbook's tables, set in Word with the same figures and the same rounding."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from xlcalc.commands.report.chart import add_chart
from xlcalc.commands.report.word import Blank, Content, Document, Number, Symbol
from xlcalc.model import blanks
from xlcalc.model.calculation import Chart, ReportTable
from xlcalc.model.expr import Column, Expr
from xlcalc.model.table import Table
from xlcalc.writing.result.looks import label_text, style_of, unit_of, with_unit
from xlcalc.writing.result.parameter_tables import EQUATIONS, ParameterField, ParameterTable
from xlcalc.writing.result.report_sheet import columns_of, figure_format, value_of
from xlcalc.writing.toolkit.measure import fitting

_MOST_ACROSS, _MOST_FLAT, _MOST_ROWS = 4, 6, 12


def content_at(column: Column, row: int) -> Content:
    value = column.values[row]
    if column.expr is None or column.is_date or not isinstance(value, int | float):
        return label_text(column, row)
    return Number(value, (style_of(column).num_format or "General").replace("_)", ""))


def _contents(cells: Sequence[object], totals: int) -> Iterator[Content]:
    pattern = figure_format(cells, totals)
    for cell, value in zip(cells, map(value_of, cells), strict=True):
        if pattern and isinstance(cell, Expr) and isinstance(value, int | float):
            yield Number(value, fitting(pattern, value))
        else:
            yield None if value is None else str(value)


def add_report_table(document: Document, table: ReportTable) -> None:
    columns = [list(_contents(cells, table.totals)) for cells in columns_of(table)]
    totals = range(len(table.rows) - table.totals, len(table.rows))
    shares = [max(13, *(min(34, len(str(content or ""))) for content in column)) for column in columns]
    document.heading(table.title, 2)
    document.table(table.headers, list(zip(*columns, strict=True)), shares, totals)
    if table.remark:
        document.note(table.remark)


def _parameter_rows(symbol: str, fields: Sequence[ParameterField]) -> Iterator[Sequence[Content]]:
    for _, label, text, values in fields:
        if not values:
            yield (
                label,
                Blank(f"{symbol}: {label}", text, blanks.MARK) if isinstance(text, blanks.Blank) else text,
            )
        for number, (figure, pattern, unit) in enumerate(values):
            yield None if number else label, figure.label, Number(figure.expr.value, pattern), unit


def add_parameter_tables(document: Document, heading: str, tables: Sequence[ParameterTable]) -> None:
    document.heading(heading)
    for table in tables:
        name, *fields = (field for field in table.fields if field.key != EQUATIONS)
        document.table([name.label, name.text], list(_parameter_rows(name.text, fields)), (30, 38, 16, 16))
    if not tables:
        document.text("None.")


def add_upright(document: Document, table: Table[Any]) -> None:
    """A table of workings with few rows and many steps, which go down the side."""
    document.heading(table.name, 2)
    shown = min(len(table), _MOST_ROWS)
    more = f" These are the first {shown} of its {len(table):,} rows; the workbook has all."
    document.text(table.title + more * (shown < len(table)), keep=True)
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


def add_flat(document: Document, table: Table[Any]) -> None:
    """A table of workings with one label, as it lies in the workbook."""
    label, *columns = table.columns
    document.heading(table.name, 2)
    document.text(table.title, keep=True)
    # In even parts, so that no column is left in a table by itself.
    across = math.ceil(len(columns) / math.ceil(len(columns) / _MOST_FLAT))
    for start in range(0, len(columns), across):
        shown = [label, *columns[start : start + across]]
        headers = [with_unit(column.description, unit_of(column)) for column in shown]
        rows = [[content_at(column, row) for column in shown] for row in range(len(table))]
        document.table(headers, rows, [1] * len(shown))


def add_workbook_chart(document: Document, chart: Chart) -> None:
    categories = chart.categories.description, [label_text(chart.categories, row) for row in chart.rows]
    series = [(column.description, [column.values[row] for row in chart.rows]) for column in chart.series]
    unit = unit_of(chart.series[0])
    add_chart(document, chart.title, unit, [categories, *series], chart.lines, chart.baselines)
