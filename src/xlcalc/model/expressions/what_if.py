"""What a result would be if some cells held other values, as a spreadsheet recalculates after an edit.

Only the cells that depend on the edit are worked out again, so that thousands of edits can be tried.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from xlcalc.model.expressions.expr import Column, Edited, Expr, Trial

# Other values for some cells: by column, then by the row's number. Each cell must already have a value.
Edit = Mapping[Column, Mapping[int, Any]]


class WhatIf:
    """Answers for one single-valued expression, such as the period's reductions. It changes nothing."""

    def __init__(self, result: Expr) -> None:
        self._result = result
        self._reads: dict[Column, frozenset[Column]] = {}
        self._follow(result.reads())
        self._dependents: dict[frozenset[Column], list[Column]] = {}
        self._indexes: dict[int, Any] = {}

    def _follow(self, columns: Iterable[Column]) -> None:
        """Lists the columns behind the result, each after those that it reads."""
        for column in columns:
            if column not in self._reads:
                reads = [] if column.expr is None else list(dict.fromkeys(column.expr.reads()))
                self._follow(read for read in reads if read is not column)
                self._reads[column] = frozenset(reads)

    def _depending_on(self, edited: frozenset[Column]) -> list[Column]:
        if edited not in self._dependents:
            reached = set(edited)
            self._dependents[edited] = []
            for column, reads in self._reads.items():
                if not reads.isdisjoint(reached):
                    reached.add(column)
                    self._dependents[edited].append(column)
        return self._dependents[edited]

    def _work_out(self, column: Column, trial: Trial, typed_over: Mapping[int, Any]) -> None:
        assert column.expr is not None
        # A running sum reads its own cells, so each round carries the edit one row further.
        for _ in range(len(column.values) if column in self._reads[column] else 1):
            cells = {**_in_each_row(column, column.expr.after(trial)), **typed_over}
            if cells == trial.cells.get(column, {}):
                return
            trial.cells[column] = cells

    def change(self, edit: Edit) -> float:
        """Return how much higher the result would be after `edit`. An edited cell no longer follows its formula."""
        trial = Trial({column: dict(cells) for column, cells in edit.items() if cells}, self._indexes)
        for column in self._depending_on(frozenset(trial.cells)):
            if not self._reads[column].isdisjoint(trial.cells):
                self._work_out(column, trial, edit.get(column, {}))
        before = self._result.value
        return float(self._result.after(trial).get(0, before) - before)


def _in_each_row(column: Column, cells: Edited) -> Edited:
    """A column whose formula is a single value shows that value in every row."""
    if cells and column.expr is not None and column.expr.table is None:
        return dict.fromkeys(range(len(column.values)), cells[0])
    return cells
