"""The tests whose outcome decides tonnes, such as whether a building keeps its baseline, row by row."""

from collections import Counter
from typing import Any

from xlcalc.commands.report.algebra.selection import columns_behind, results_of
from xlcalc.commands.report.algebra.steps import Cells, StandIns
from xlcalc.commands.report.draft import ReportDraft
from xlcalc.commands.report.rows import MOST_ROWS, ValuesByRow, add_rows
from xlcalc.model.calculation import PASS
from xlcalc.model.expressions.expr import Column
from xlcalc.model.records import InputSheet
from xlcalc.model.table import Table
from xlcalc.writing.result.flow import Flow
from xlcalc.writing.result.looks import holds_words, unit_of, with_unit

# Several years of the most buildings that are listed one by one.
_MOST_TESTED = 3 * MOST_ROWS


def _is_worked_out(column: Column) -> bool:
    """Not a label, a copy, or an answer that the participant typed."""
    if column.expr is None or column.expr.is_plain:
        return False
    return not all(isinstance(read.home, InputSheet) and holds_words(read) for read in column.expr.reads())


def deciding_tests(draft: ReportDraft) -> list[Column]:
    """Return the calculated columns of words, such as PASS or FAIL, that the result's formulas read."""
    behind = columns_behind(results_of(draft.calculation))
    columns = (column for table in Flow(draft.calculation).tables for column in table.columns)
    worded = (column for column in columns if column in behind and holds_words(column))
    tests = list(filter(_is_worked_out, worded))
    # A choice that follows from the checks comes after them.
    return sorted(tests, key=lambda column: not column.symbol.startswith("check "))


def _tested_values(verdict: Column, rows: list[int]) -> list[ValuesByRow]:
    """The numbers that a test compares."""
    assert verdict.expr is not None
    values: dict[Column, dict[int, Any]] = {}
    for row in rows:
        notation = StandIns(is_worked=False)
        verdict.expr.render(notation, [row])
        for leaf in notation.names:
            is_number = isinstance(leaf, Cells) and not leaf.column.is_date and not holds_words(leaf.column)
            if isinstance(leaf, Cells) and is_number and not leaf.is_range:
                values.setdefault(leaf.column, {})[row] = leaf.values[0]
    return [
        ValuesByRow(with_unit(column.description, unit_of(column)), by_row)
        for column, by_row in values.items()
    ]


def add_test(draft: ReportDraft, verdict: Column) -> None:
    """Add one test with its values in each row. Of a long table, only the unusual outcomes are listed."""
    assert isinstance(verdict.home, Table)
    rows = [row for row, value in enumerate(verdict.values) if value is not None]
    words = draft.words(
        f"{verdict.description} ({verdict.ref})." if verdict.ref else f"{verdict.description}."
    )
    outcomes = {verdict.values[row] for row in rows}
    if len(outcomes) == 1 and not _tested_values(verdict, rows[:1]):
        draft.document.text(f'{words} The result is "{outcomes.pop()}" in every case.')
        return
    if len(rows) > _MOST_TESTED or len({verdict.home.columns[0].values[row] for row in rows}) > MOST_ROWS:
        counts = Counter(verdict.values[row] for row in rows)
        usual = PASS if PASS in counts else counts.most_common(1)[0][0]
        counted = ", ".join(f'"{word}" in {count:,}' for word, count in counts.most_common())
        words += f" Of {len(rows):,} cases, the result is {counted}."
        rows = [row for row in rows if verdict.values[row] != usual]
        if len(rows) > MOST_ROWS:
            words += f' These are the first {MOST_ROWS} that are not "{usual}".'
            rows = rows[:MOST_ROWS]
    draft.document.text(words, keep=bool(rows))
    if rows:
        result = ValuesByRow("Result", {row: verdict.values[row] for row in rows})
        add_rows(draft, verdict.home, rows, [*_tested_values(verdict, rows), result])
