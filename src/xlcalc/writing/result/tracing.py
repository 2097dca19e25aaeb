"""Follows a figure back through the workings, to the user's rows and the defaults that it rests on."""

from collections.abc import Sequence

from xlcalc.model.expressions.expr import Column, Default, Expr
from xlcalc.model.records import InputColumn, InputSheet, Record

# Of a longer column only so many rows are followed, spread evenly, which keeps a large project quick.
_MOST_ROWS = 400


class Trace:
    """A notation that spells nothing, and notes each leaf."""

    is_worked = True

    def __init__(self) -> None:
        # The user's rows, each with the keys of the cells that are read.
        self.records: dict[Record, set[str]] = {}
        self.defaults: dict[Default, None] = {}
        # The steps on the way, the nearest first.
        self.steps: dict[Column, set[int]] = {}
        self.is_whole = True

    def cells(self, column: Column, rows: Sequence[int], fixed: bool = False) -> list[str]:
        step = len(rows) // _MOST_ROWS + 1
        self.is_whole &= step == 1
        filled = [row for row in rows[::step] if column.values[row] is not None]
        if isinstance(column, InputColumn) and isinstance(column.home, InputSheet):
            for row in filled:
                self.records.setdefault(column.home.records[row], set()).add(column.key)
        elif column.expr is not None:
            seen = self.steps.setdefault(column, set())
            if fresh := sorted(set(filled) - seen):
                self.is_whole &= len(seen) < _MOST_ROWS
                if len(seen) < _MOST_ROWS:
                    seen.update(fresh)
                    column.expr.render(self, fresh)
        return [""] * len(rows)

    def ranges(self, column: Column, rows: Sequence[int]) -> list[str]:
        return self.cells(column, rows)[:1]

    def default(self, default: Default) -> str:
        if not default.converts:
            self.defaults[default] = None
        return ""


def trace(*figures: Expr) -> Trace:
    """Return the rows, defaults and steps behind `figures`, each of which is a single value."""
    found = Trace()
    for figure in figures:
        figure.render(found, [0])
    return found
