"""Which equations a report prints: every step that the result rests on, once for each form that it takes."""

import ast
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

from xlcalc.commands.report.algebra.steps import WorkedStep, step_at
from xlcalc.model.calculation import Calculation, Section
from xlcalc.model.expressions.expr import Column, Default, Expr
from xlcalc.model.groups import grouped
from xlcalc.model.table import Subject, Table
from xlcalc.writing.result.audit.equations import is_numbered
from xlcalc.writing.result.flow import Flow
from xlcalc.writing.result.looks import holds_words, labels_of
from xlcalc.writing.result.tracing import trace

_MOST_FORMS = 4
_MOST_ROWS_TRIED = 400


class FormPart(Enum):
    """The chapters of the VCS forms, in their order. Each value is the key of its column by year."""

    BASELINE = "baseline"
    PROJECT = "project"
    LEAKAGE = "leakage"
    REDUCTIONS = "reductions"


@dataclass(eq=False)
class PrintedEquation:
    # The row that is worked out as its example.
    step: WorkedStep
    # The rows that take this form, where other rows of the column take another.
    only_rows: list[int]
    part: FormPart = FormPart.REDUCTIONS
    number: int = 0

    @property
    def table(self) -> Table[Any]:
        assert isinstance(self.step.column.home, Table)
        return self.step.column.home


@dataclass
class WorkedMethod:
    """The equations and the lines of the outline, and the year for which they are worked out."""

    year: int | None
    equations: list[PrintedEquation] = field(default_factory=list)
    sections: dict[FormPart, list[Section]] = field(default_factory=dict)
    # The equations of each column. Columns of several tables may share one.
    by_column: dict[Column, list[PrintedEquation]] = field(default_factory=dict)
    # The published figures that the result rests on.
    defaults: list[Default] = field(default_factory=list)


def results_of(calculation: Calculation) -> list[Expr]:
    """Return the figures that the report leads to: the totals of the period, or else a grid's margins."""
    return [column.total for column in calculation.by_year] or [figure.expr for figure in calculation.figures]


def columns_behind(figures: Iterable[Expr]) -> set[Column]:
    """Return every column that the figures read, directly or through others."""
    found: set[Column] = set()
    waiting = [column for figure in figures for column in figure.reads()]
    while waiting:
        column = waiting.pop()
        if column not in found:
            found.add(column)
            waiting += set(column.expr.reads()) if column.expr is not None else ()
    return found


def _worked_year(calculation: Calculation) -> int | None:
    """The first whole year, or else the longest part of one."""
    if not (calculation.years and calculation.period):
        return None
    return max(calculation.period.by_year(), key=lambda span: min(span.days, 365)).first.year


def _example(steps: Sequence[WorkedStep], wishes: Sequence[str]) -> WorkedStep:
    """A row that has as many as it can of these labels, is not 0, and has few numbers that are 0 or 1."""
    column = steps[0].column
    labels = labels_of(column)

    def has(step: WorkedStep, wish: str) -> bool:
        return any(str(label.values[step.row]) == wish for label in labels)

    def merit(step: WorkedStep) -> tuple[object, ...]:
        numbers = {cell.column.values[cell.rows[0]] for cell in step.cells} - {0, 1}
        is_zero = abs(column.values[step.row]) < 1e-9
        has_sum = any(cell.is_range for cell in step.cells)
        # The project's own totals are worked out for one year, so that they follow from each other.
        is_other_year = isinstance(column.home, Table) and column.home.about is Subject.RESULT
        is_other_year = is_other_year and not has(step, wishes[0])
        return not is_other_year, not is_zero, has_sum, *(has(step, wish) for wish in wishes), len(numbers)

    return max(steps, key=merit)


def _only_marks_rows(step: WorkedStep) -> bool:
    """Adding and subtracting marks of 1 and 0, which say whether a row is in a set, needs no equation."""
    if step.column.unit_name or not set(step.column.values) <= {0, 1, None}:
        return False
    return not any(isinstance(node, ast.Call | ast.Mult | ast.Div) for node in ast.walk(step.tree))


def _forms(column: Column, rows: Iterable[int], wishes: Sequence[str]) -> list[PrintedEquation]:
    """A form that only lacks some terms of another, as for a building without fuel, is not printed."""
    steps = [step_at(column, row) for row in sorted(rows) if column.values[row] == column.values[row]]
    by_form = grouped(steps, lambda step: (step.ref, step.form))
    telling = [alike for alike in by_form.values() if alike[0].says_something]
    telling = [alike for alike in telling if is_numbered(column) or not _only_marks_rows(alike[0])]

    def is_shortened(step: WorkedStep) -> bool:
        is_call = isinstance(step.tree, ast.Call)
        fuller = (other for other, *_ in telling if step.ref == other.ref and step.symbols < other.symbols)
        return any(isinstance(other.tree, ast.Call) is is_call for other in fuller)

    kept = [alike for alike in telling if not is_shortened(alike[0])][:_MOST_FORMS]
    is_partial = len(kept) > 1 or any(step.is_constant for step in steps)
    return [
        PrintedEquation(_example(alike, wishes), [step.row for step in alike] if is_partial else [])
        for alike in kept
    ]


def _filled_rows(column: Column) -> list[int]:
    rows = [row for row, value in enumerate(column.values) if value is not None]
    return rows[:: len(rows) // _MOST_ROWS_TRIED + 1]


class _Parts:
    """Says in which chapter of a VCS form a column belongs."""

    def __init__(self, calculation: Calculation) -> None:
        totals = {column.key: column.column for column in calculation.by_year}
        behind = {key: columns_behind([column]) for key, column in totals.items()}
        # What is taken off the baseline may rest on the project's emissions, which stay in their own chapter.
        baseline = totals.get(FormPart.BASELINE.value)
        added = (line for s in calculation.sections if s.total is baseline for line in s.lines)
        self._in_turn = [(FormPart.BASELINE, columns_behind(added) if baseline is not None else set())]
        for part in (FormPart.PROJECT, FormPart.LEAKAGE):
            self._in_turn.append((part, behind.get(part.value, set())))
        self._in_turn.append((FormPart.BASELINE, behind.get(FormPart.BASELINE.value, set())))

    def of_column(self, column: Column) -> FormPart:
        if column.symbol.startswith("ER"):
            return FormPart.REDUCTIONS
        return next((part for part, columns in self._in_turn if column in columns), FormPart.REDUCTIONS)

    def of_sections(self, sections: Sequence[Section]) -> dict[FormPart, list[Section]]:
        """Lines that are not added up, such as energy and factors, go with the next total."""
        by_part: dict[FormPart, list[Section]] = {part: [] for part in FormPart}
        part = FormPart.REDUCTIONS
        for section in reversed(sections):
            if section.total is not None:
                part = self.of_column(section.total)
            is_reduction = section.total is None and section.lines[0].symbol.startswith("ER")
            by_part[FormPart.REDUCTIONS if is_reduction else part].insert(0, section)
        return by_part


def outline_of(calculation: Calculation, year: int | None) -> list[Section]:
    """Return the sections of the Calculation sheet that can be shown as one column of figures."""
    flow = Flow(calculation)
    # The first table about the result is by year. With no year to pick, only those of one row can be shown.
    tables = flow.results[:1] if year else [table for table in flow.results if len(table) == 1]
    sections = [s for s in calculation.sections if any(line.home in tables for line in s.lines)]
    return sections or [Section(table.name, flow.steps(table)) for table in tables]


def select_equations(calculation: Calculation, *, in_parts: bool) -> WorkedMethod:
    """Choose and number the equations. `in_parts` orders them by the chapters of the VCS forms."""
    flow = Flow(calculation)
    parts = _Parts(calculation)
    found = trace(*results_of(calculation))
    method = WorkedMethod(_worked_year(calculation), defaults=list(found.defaults))
    method.sections = parts.of_sections(outline_of(calculation, method.year))
    # One building in one year runs through the examples: the one that counts most.
    largest = max(calculation.by_unit, key=calculation.by_unit.__getitem__, default="")
    wishes = [str(method.year), largest]
    printed: dict[tuple[str, str, str], PrintedEquation] = {}
    columns = [column for table in flow.tables for column in table.columns]
    for column in columns:
        if column.expr is None or column.is_date or holds_words(column):
            continue
        rows: Iterable[int] = found.steps.get(column, ())
        if not rows and is_numbered(column):
            rows = _filled_rows(column)
        for equation in _forms(column, rows, wishes):
            equation.part = parts.of_column(column)
            key = column.symbol, equation.step.ref, equation.step.form
            method.by_column.setdefault(column, []).append(printed.setdefault(key, equation))
    method.equations = list(printed.values())
    if in_parts:
        method.equations.sort(key=lambda equation: list(FormPart).index(equation.part))
    for number, equation in enumerate(method.equations, 1):
        equation.number = number
    return method
