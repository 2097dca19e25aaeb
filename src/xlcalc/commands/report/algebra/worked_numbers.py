"""An equation with its numbers put in. A function of a long range is replaced by its value."""

import ast
import copy
import math
import statistics
from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

from xlcalc.commands.report.algebra.steps import Cells, WorkedStep
from xlcalc.model.expressions.expr import Default
from xlcalc.model.expressions.notation import readable_value

# A range of up to so many values is written out inside the equation.
_SHORT_RANGE = 4
# Each function of a range: its name in a sentence, and its value.
_OF_RANGES: dict[str, tuple[str, Callable[[Sequence[float]], float]]] = {
    "SUM": ("sum", math.fsum),
    "SUMPRODUCT": ("sum", math.fsum),
    "SUMSQ": ("sum of the squares", lambda values: math.fsum(value * value for value in values)),
    "AVERAGE": ("mean", statistics.fmean),
    "STDEV": ("standard deviation", statistics.stdev),
    "COUNT": ("count", len),
    "MIN": ("lowest", min),
    "MAX": ("highest", max),
}


class LongRange(NamedTuple):
    """A function of a range that stands in the worked equation as one number."""

    function: str
    value: float
    # The names of the ranges: one, or two that are multiplied row by row.
    names: list[str]
    # The values of each row.
    rows: list[tuple[float, ...]]


def _number(value: float) -> ast.expr:
    return ast.Constant(readable_value(value))


def _joined(sign: ast.operator, terms: Sequence[ast.expr]) -> ast.expr:
    return reduce(lambda left, right: ast.BinOp(left, sign, right), terms)


class _NumbersIn(ast.NodeTransformer):
    def __init__(self, step: WorkedStep) -> None:
        self._leaves = step.leaves
        self.long_ranges: list[LongRange] = []

    def visit_Name(self, node: ast.Name) -> ast.expr:
        leaf = self._leaves[node.id]
        return _number(leaf.value if isinstance(leaf, Default) else leaf.values[0])

    def visit_Call(self, node: ast.Call) -> ast.expr:
        leaves = {name.id: self._leaves[name.id] for name in node.args if isinstance(name, ast.Name)}
        ranges = {name: leaf for name, leaf in leaves.items() if isinstance(leaf, Cells) and leaf.is_range}
        if not ranges:
            return ast.Call(node.func, [self.visit(argument) for argument in node.args], [])
        names = [ast.unparse(argument) for argument in node.args]
        by_range = ([ranges[name].column.values[row] for row in ranges[name].rows] for name in names)
        rows = [row for row in zip(*by_range, strict=True) if None not in row]
        return self._of_range(ast.unparse(node.func), names, rows)

    def _of_range(self, function: str, names: list[str], rows: list[tuple[float, ...]]) -> ast.expr:
        if len(rows) * len(names) <= _SHORT_RANGE:
            terms = [_joined(ast.Mult(), [_number(value) for value in row]) for row in rows]
            if function in ("SUM", "SUMPRODUCT"):
                return _joined(ast.Add(), terms)
            if function in ("MIN", "MAX", "AVERAGE"):
                return ast.Call(ast.Name(function), terms, []) if len(terms) > 1 else terms[0]
        words, value_of = _OF_RANGES[function]
        found = LongRange(words, value_of([math.prod(row) for row in rows]), names, rows)
        if found not in self.long_ranges:
            self.long_ranges.append(found)
        return _number(found.value)


def with_numbers(step: WorkedStep) -> tuple[ast.expr, list[LongRange]]:
    """Return the equation's tree with a number for each leaf, and the long ranges that became one number."""
    numbers = _NumbersIn(step)
    return numbers.visit(copy.deepcopy(step.tree)), numbers.long_ranges
