"""The part of Audit that shows each equation once: in symbols, and worked out on one row."""

import re
from collections.abc import Sequence
from typing import Any

from xlcalc.model.expressions.expr import Column
from xlcalc.model.expressions.notation import Numbers, readable_value
from xlcalc.model.table import Subject, Table
from xlcalc.writing.result.flow import Flow
from xlcalc.writing.result.looks import label_text, labels_of, unit_of, unit_where_read, with_unit
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.addresses import Layout
from xlcalc.writing.toolkit.page import Page, Styled
from xlcalc.writing.toolkit.values import unit_text

_NUMBERED = re.compile(r"\bequations? \(?\d")
_SUM_OR_COPY = re.compile(r"\S+ = (?:(?:SUM\([^()]+\)|\[[^]]+\]|[^\s(]+)(?: or |$))+")
_FIGURE = re.compile(r"\d[\d.]*")
_HEADERS, _SPANS = ("Reference", "Step", "Equation", "Worked instance", "Its cell"), (1, 1, 3, 3, 1)
_ROWS_TRIED, _LONGEST_INSTANCE, _LONGEST_LABEL, _MOST_LABELS = 30, 420, 60, 4


def is_numbered(column: Column) -> bool:
    """Whether a step is one of a text's numbered equations."""
    return bool(_NUMBERED.search(column.ref))


def _shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[:longest].rsplit(' ', 1)[0]} …"


def _telling_rows(column: Column) -> list[int]:
    """A few rows from all over the column, without a result of 0 if that can be."""
    rows = [row for row, value in enumerate(column.values) if value and value == value]
    rows = rows or [row for row, value in enumerate(column.values) if value is not None]
    return rows[:: len(rows) // _ROWS_TRIED + 1]


def _how_telling(text: str) -> int:
    """Figures of 0 and 1 hide what a step does."""
    return min(8, len(set(_FIGURE.findall(text)) - {"0", "1"}))


def row_label(column: Column, row: int) -> str:
    """Enough of a row's labels to find it in the workings."""
    labels = [_shortened(label_text(label, row), _LONGEST_LABEL) for label in labels_of(column)]
    return " · ".join([*filter(None, labels)][:_MOST_LABELS])


def _worked_instance(column: Column) -> tuple[int, str]:
    """A telling row, and the step as it is worked out there."""
    assert column.expr is not None
    rows = _telling_rows(column)
    texts = column.expr.render(Numbers(), rows)
    row, text = max(zip(rows, texts, strict=True), key=lambda pair: _how_telling(pair[1]))
    value = column.values[row]
    result = label_text(column, row) if column.is_date else readable_value(value).strip('"')
    unit = "" if isinstance(value, str) else unit_of(column, [row])
    working = "" if text.strip('()[]"') == result else f"{_shortened(text, _LONGEST_INSTANCE)} = "
    lines = (row_label(column, row), f"{working}{result} {unit}".rstrip())
    return row, ":\n".join(filter(None, lines))


def _equation(column: Column) -> str:
    assert column.expr is not None
    return " = ".join(filter(None, (column.symbol, column.expr.describe())))


def _meanings(column: Column, row: int) -> list[str]:
    """Of the columns and the cited figures in a step's equation."""
    assert column.expr is not None
    reads = {term.symbol: term for term in column.expr.reads() if term.symbol}
    terms = [(symbol, term.description, unit_where_read(term, column, row)) for symbol, term in reads.items()]
    # A figure that differs by row stands in the equation under no one symbol.
    named = set(re.split(r"[\s()]+|, ", column.expr.describe()))
    cited = {one.symbol: one for one in column.expr.defaults() if not one.converts and one.symbol in named}
    terms += [(symbol, one.description, unit_text(one.unit)) for symbol, one in cited.items()]
    return [with_unit(f"{symbol}: {description}", unit) for symbol, description, unit in terms]


def _write_step(page: Page, layout: Layout, column: Column, band: str) -> None:
    """`band` names the table whose steps begin here. A numbered equation has its symbols explained."""
    reference = Styled(column.ref, styles.CELL.but(bold=is_numbered(column)))
    worked, instance = _worked_instance(column)
    step = [reference, column.description, _equation(column), instance, layout.spot(column).link(worked)]
    lines: list[tuple[Sequence[Any], Sequence[int]]] = [(step, _SPANS)]
    if band:
        lines.insert(0, ([Styled(band, styles.BAND)], [page.columns]))
    if is_numbered(column) and (meanings := _meanings(column, worked)):
        where = "where " + "; ".join(meanings)
        lines.append(([Styled(None, styles.NOTE), Styled(where, styles.NOTE)], (1, page.columns - 1)))
    page.make_room(sum(page.height_for(*line) for line in lines))
    rows = [page.line(*line) for line in lines]
    page.keep_together(rows[0], rows[-1])


def _steps(flow: Flow) -> dict[Column, Table[Any]]:
    """Those that lead to the result, and every numbered equation, each with its table."""
    return {
        column: table
        for table in flow.tables
        for column in table.columns
        if column.expr is not None and table.about is not Subject.MONTHS
        if is_numbered(column) or not (flow.is_test(column) or column.expr.is_plain)
    }


def write_equations(page: Page, layout: Layout, flow: Flow) -> None:
    """A step that only copies or adds up other rows is passed over, unless nothing else shows its numbered equation."""
    page.header(_HEADERS, _SPANS)
    steps = _steps(flow)
    equations = {step: _equation(step) for step in steps}
    plain = {step for step, equation in equations.items() if _SUM_OR_COPY.fullmatch(equation)}
    cited = {step.ref for step in steps if step not in plain}
    shown = set[str]()
    last = None
    for step, table in steps.items():
        is_needed = step not in plain or (is_numbered(step) and step.ref not in cited)
        if is_needed and equations[step] not in shown:
            _write_step(page, layout, step, "" if table is last else f"{table.name}: {table.title}")
            shown.add(equations[step])
            cited.add(step.ref)
            last = table
