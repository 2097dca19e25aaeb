"""How the result is worked out: the equations in symbols, and one year with its numbers put in."""

import ast
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from xlcalc.commands.report.algebra.maths import LESS_KNOWN, equation_xml
from xlcalc.commands.report.algebra.selection import PrintedEquation
from xlcalc.commands.report.algebra.steps import Cells, step_at
from xlcalc.commands.report.algebra.symbols import cite_equations
from xlcalc.commands.report.algebra.worked_numbers import LongRange, with_numbers
from xlcalc.commands.report.draft import ReportDraft
from xlcalc.commands.report.rows import (
    MOST_ROWS,
    ValuesByRow,
    add_rows,
    name_of_row,
    rows_of_year,
    telling_labels,
)
from xlcalc.commands.report.tables import content_at
from xlcalc.commands.report.word import Content, Number, Strong, Symbol
from xlcalc.model.calculation import Section
from xlcalc.model.expressions.expr import Column
from xlcalc.model.expressions.notation import readable_value
from xlcalc.model.table import Subject, Table
from xlcalc.writing.result.looks import with_unit
from xlcalc.writing.result.outline import lines_of

_MOST_NAMED = 3


def _by_table(
    draft: ReportDraft, equations: Sequence[PrintedEquation]
) -> Iterator[tuple[Table[Any], list[PrintedEquation]]]:
    """Each run of equations, after a heading with the name of its table."""
    for table, run in groupby(equations, lambda equation: equation.table):
        draft.document.heading("The whole project" if table.name == "Years" else table.name, 3)
        yield table, list(run)


def _where_it_applies(draft: ReportDraft, equation: PrintedEquation) -> str:
    if not equation.only_rows:
        return ""
    if len(equation.only_rows) > _MOST_NAMED:
        return " It applies to some of the rows only."
    labels = telling_labels(equation.table, range(len(equation.table)))
    return f" It applies to {'; '.join(name_of_row(draft, labels, row) for row in equation.only_rows)}."


def add_equations(draft: ReportDraft, equations: Sequence[PrintedEquation]) -> None:
    """Add each equation under its number, followed by the meaning and unit of its symbols."""
    document = draft.document
    symbols = draft.symbols
    for _, run in _by_table(draft, equations):
        for equation in run:
            step = equation.step
            ref = f" ({step.ref})" if step.ref else ""
            words = draft.words(f"{step.column.description}{ref}.") + _where_it_applies(draft, equation)
            document.equation_title(equation.number, words)
            document.embed(
                equation_xml(symbols.of_column(step.column), step.tree, symbols.of_leaves(step)), True
            )
            terms = list(symbols.terms(step))
            for term in terms:
                document.term(
                    term.symbol, draft.words(with_unit(term.meaning, term.unit)), term is not terms[-1]
                )
            calls = (node for node in ast.walk(step.tree) if isinstance(node, ast.Call))
            for function in sorted(LESS_KNOWN.keys() & {ast.unparse(call.func) for call in calls}):
                document.term("", LESS_KNOWN[function])


def _range_note(found: LongRange, symbols: dict[str, str]) -> Iterator[Content]:
    """Words such as "120.5 is the sum of 12 values of EC: 10.2; 9.8; ..."."""
    yield f"{readable_value(found.value)} is the {found.function} of {len(found.rows):,} values of "
    yield Symbol(symbols[found.names[0]])
    for name in found.names[1:]:
        yield from (" × ", Symbol(symbols[name]))
    if all(0 in row for row in found.rows):
        yield ", each of which is 0."
    elif len(found.rows) > MOST_ROWS:
        yield ", which are in the workbook."
    else:
        yield f": {'; '.join(' × '.join(map(readable_value, row)) for row in found.rows)}."


def _add_example(draft: ReportDraft, equation: PrintedEquation, labels: Sequence[Column]) -> None:
    document = draft.document
    step = equation.step
    tree, long_ranges = with_numbers(step)
    result = f"{readable_value(step.column.values[step.row])} {draft.symbols.unit(step.column, [step.row])}"
    name = name_of_row(draft, labels, step.row)
    title = f"Equation {equation.number}. {draft.words(step.column.description)}"
    document.note(f"{title} ({name}):" if name else f"{title}:", keep=True)
    document.embed(
        equation_xml(draft.symbols.of_column(step.column), tree, {}, result.strip()), bool(long_ranges)
    )
    for found in long_ranges:
        document.note(*_range_note(found, draft.symbols.of_leaves(step)))


def _values_by_row(draft: ReportDraft, columns: Sequence[Column], rows: Sequence[int]) -> list[ValuesByRow]:
    """The single values that the equations of these columns take and give, in each of the rows."""
    values: dict[tuple[str, str], dict[int, Any]] = {}
    for column in columns:
        filled = [row for row in rows if column.values[row] is not None]
        for row in filled:
            step = step_at(column, row)
            if not step.says_something:
                continue
            for name, symbol in draft.symbols.of_leaves(step).items():
                leaf = step.leaves[name]
                if isinstance(leaf, Cells) and not leaf.is_range:
                    key = symbol, draft.symbols.unit(leaf.column, leaf.rows)
                    values.setdefault(key, {})[step.row] = leaf.values[0]
        for row in filled:
            key = draft.symbols.of_column(column), draft.symbols.unit(column, [row])
            values.setdefault(key, {})[row] = column.values[row]
    return [
        ValuesByRow((Symbol(symbol), f"\n{unit}" if unit else ""), by_row)
        for (symbol, unit), by_row in values.items()
    ]


def _add_other_rows(draft: ReportDraft, table: Table[Any], equations: Sequence[PrintedEquation]) -> None:
    """With these, a reader can work out every row of the year, and add them up."""
    if table.about in (Subject.ENERGY, Subject.RESULT):
        return
    columns = list(dict.fromkeys(equation.step.column for equation in equations))
    rows = rows_of_year(table, draft.method.year)
    rows = [row for row in rows if any(column.values[row] is not None for column in columns)]
    if 1 < len(rows) <= MOST_ROWS:
        cited = cite_equations(equation.number for equation in equations)
        if len(equations) > 2:
            cited = f"Equations {equations[0].number} to {equations[-1].number}"
        draft.document.text(f"The values of {cited} in each row:", keep=True)
        add_rows(draft, table, rows, _values_by_row(draft, columns, rows))


def add_examples(draft: ReportDraft, equations: Sequence[PrintedEquation]) -> None:
    """Add each equation with the numbers of one row, and after each table's equations its other rows."""
    for table, run in _by_table(draft, equations):
        labels = telling_labels(table, range(len(table)))
        for equation in run:
            _add_example(draft, equation, labels)
        _add_other_rows(draft, table, run)


def _line(draft: ReportDraft, column: Column, row: int, words: str) -> list[Content]:
    unit = draft.symbols.unit(column, [row])
    figure = Number(column.values[row], "#,##0.00") if unit in ("tCO2", "tCO2e") else content_at(column, row)
    return [
        draft.words(words),
        Symbol(draft.symbols.of_column(column)),
        figure,
        unit,
        draft.words(column.ref),
    ]


def add_lines(draft: ReportDraft, sections: Sequence[Section]) -> None:
    """Add the worked year's column of the Calculation sheet, as far as it is in these sections."""
    year = draft.method.year
    row = 0 if year is None else draft.calculation.years.index(year)
    rows: list[list[Content]] = []
    totals = []
    for section in sections:
        lines = [line for line in lines_of(section) if line.column.values[row] is not None]
        if section.title and not all(line.is_total for line in lines):
            rows.append([Strong(draft.words(section.title))])
        for line in lines:
            if line.is_total:
                totals.append(len(rows))
            rows.append(_line(draft, line.column, row, line.words))
    if rows:
        whole = f"The whole project in {year}" if year else "The result"
        draft.document.text(f"{whole}, line by line:", keep=True)
        draft.document.table(
            ["Step", "Symbol", "Value", "Unit", "Reference"], rows, (30, 15, 16, 13, 26), totals
        )
