"""One row of a column of workings as an equation: its symbols, their numbers and its form.

The expression spells itself as it does for its formula, with a stand-in for each leaf. That text is parsed.
"""

import ast
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xlcalc.model.expressions.expr import Column, Default
from xlcalc.model.periods import from_serial
from xlcalc.model.records import InputSheet
from xlcalc.model.texts import EquationsMet

_AS_PYTHON = str.maketrans({"×": "*", "−": "-"})
_UNIT_IN_HEADER = re.compile(r" \([^()]*\)$")
# The functions that the report can print, and a reader can work out.
_PRINTABLE = {
    *("SUM", "SUMPRODUCT", "SUMSQ", "AVERAGE", "STDEV", "COUNT", "MIN", "MAX"),
    *("ABS", "INT", "ROUNDUP", "SQRT", "POWER", "TINV"),
}


class Cells(NamedTuple):
    """A leaf of an equation: one cell, or a range of cells that a function takes."""

    column: Column
    rows: tuple[int, ...]
    is_range: bool = False

    @property
    def symbol(self) -> str:
        column = self.column
        if not isinstance(column.home, InputSheet):
            return column.symbol or column.description
        header = _UNIT_IN_HEADER.sub("", column.description.partition(": ")[2])
        return str(column.home.records[self.rows[0]]["symbol"] or header)

    @property
    def values(self) -> list[float]:
        return [value for row in self.rows if (value := self.column.values[row]) is not None]


Leaf = Cells | Default


class StandIns(EquationsMet):
    """A notation that gives each leaf a name such as x0, and keeps what it stands for."""

    def __init__(self, is_worked: bool = True) -> None:
        super().__init__()
        self.is_worked = is_worked
        self.names: dict[Leaf, str] = {}

    def _name(self, leaf: Leaf) -> str:
        return self.names.setdefault(leaf, f"x{len(self.names)}")

    def cells(self, column: Column, rows: Sequence[int], fixed: bool = False) -> list[str]:
        return [self._name(Cells(column, (row,))) for row in rows]

    def ranges(self, column: Column, rows: Sequence[int]) -> list[str]:
        return [self._name(Cells(column, tuple(rows), is_range=True))]

    def default(self, default: Default) -> str:
        return self._name(default)


def _is_number(node: ast.expr, number: int) -> bool:
    return isinstance(node, ast.Constant) and node.value == number


def _added(node: ast.expr) -> Iterator[ast.expr]:
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
        yield from _added(node.left)
        yield from _added(node.right)
    else:
        yield node


class _Tidier(ast.NodeTransformer):
    """Drops "+ 0" and "× 1", and writes several rows of one column that are added up as its sum."""

    def __init__(self, leaves: dict[str, Leaf]) -> None:
        self._leaves = leaves

    def _as_sum(self, node: ast.BinOp) -> ast.expr | None:
        terms = [self._leaves[term.id] if isinstance(term, ast.Name) else None for term in _added(node)]
        cells = [term for term in terms if isinstance(term, Cells)]
        if len(cells) < max(2, len(terms)) or len({(cell.column, cell.symbol) for cell in cells}) > 1:
            return None
        name = f"x{len(self._leaves)}"
        self._leaves[name] = Cells(cells[0].column, tuple(cell.rows[0] for cell in cells), is_range=True)
        return ast.Call(ast.Name("SUM"), [ast.Name(name)], [])

    def _as_days(self, node: ast.BinOp) -> ast.expr | None:
        """The workbook counts days as "last - first + 1". The report gives their number."""
        found = re.fullmatch(r"(x\d+) - (x\d+) \+ 1", ast.unparse(node))
        ends = [self._leaves[name] for name in found.groups()] if found else []
        serials = [int(end.values[0]) for end in ends if isinstance(end, Cells) and end.column.is_date]
        if len(serials) < 2:
            return None
        last, first = serials
        name = f"x{len(self._leaves)}"
        words = f"Number of days; in the example, from {from_serial(first)} to {from_serial(last)}"
        self._leaves[name] = Default("d", words, last - first + 1, "", source="")
        return ast.Name(name)

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        if simpler := self._as_sum(node) or self._as_days(node):
            return simpler
        self.generic_visit(node)
        neutral = 0 if isinstance(node.op, ast.Add | ast.Sub) else 1
        if _is_number(node.right, neutral):
            return node.left
        if _is_number(node.left, neutral) and isinstance(node.op, ast.Add | ast.Mult):
            return node.right
        return node


def names_in(node: ast.AST) -> Iterator[str]:
    """Yield the name of each leaf, from left to right."""
    if isinstance(node, ast.Name):
        yield node.id
    # A function's name is no leaf.
    children = node.args if isinstance(node, ast.Call) else ast.iter_child_nodes(node)
    for child in children:
        yield from names_in(child)


class WorkedStep(NamedTuple):
    """A column of the workings, as one of its rows works it out."""

    column: Column
    row: int
    tree: ast.expr
    leaves: dict[str, Leaf]
    # The text or rule behind this row. The column's own reference may list several, for different rows.
    ref: str

    @property
    def cells(self) -> list[Cells]:
        return [leaf for leaf in self.leaves.values() if isinstance(leaf, Cells)]

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset(leaf.symbol for leaf in self.leaves.values())

    @property
    def form(self) -> str:
        """Equal for rows that apply the same equation. A sum of one row is that row, so sums do not count."""
        text = re.sub(r"SUM\((x\d+)\)", r"\1", ast.unparse(self.tree))
        return re.sub(r"x\d+", lambda name: self.leaves[name[0]].symbol, text)

    @property
    def is_constant(self) -> bool:
        return all(isinstance(leaf, Default) and leaf.converts for leaf in self.leaves.values())

    def _without_conversions(self) -> ast.expr:
        node = self.tree
        while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
            factor = self.leaves[node.right.id] if isinstance(node.right, ast.Name) else None
            if not (isinstance(factor, Default) and factor.converts):
                break
            node = node.left
        return node

    @property
    def passed_on(self) -> Leaf | None:
        """The leaf that this step only repeats, adds up or converts to another unit, if that is all it does."""
        match self._without_conversions():
            case ast.Name(name) | ast.Call(ast.Name("SUM"), [ast.Name(name)]):
                return self.leaves[name]
        return None

    @property
    def says_something(self) -> bool:
        """Whether it is worth printing: no constant, copy or plain sum, and no arithmetic on dates."""
        nodes = list(ast.walk(self.tree))
        functions = {ast.unparse(node.func) for node in nodes if isinstance(node, ast.Call)}
        if not functions <= _PRINTABLE or any(isinstance(node, ast.Compare) for node in nodes):
            return False
        if any(cell.column.is_date for cell in self.cells):
            return False
        is_over_itself = re.fullmatch(r"(x\d+) / \1", ast.unparse(self.tree)) is not None
        return not (self.is_constant or self.passed_on or is_over_itself)


def _ref_of_row(column: Column, equations_met: Sequence[str]) -> str:
    listed = column.ref.split("; ")
    numbered = [ref for ref in listed if ", equation " in ref]
    if len(numbered) > 1 or (numbered and len(listed) > 1):
        met = [ref for ref in numbered if ref in equations_met]
        return "; ".join(met or [ref for ref in listed if ref not in numbered] or listed)
    return column.ref


def step_at(column: Column, row: int) -> WorkedStep:
    """Return the equation by which one row of a calculated column gets its value."""
    assert column.expr is not None
    notation = StandIns()
    (text,) = column.expr.render(notation, [row])
    leaves = {name: leaf for leaf, name in notation.names.items()}
    text = text.translate(_AS_PYTHON).replace(" = ", " == ").replace("≤", "<=")
    tree = _Tidier(leaves).visit(ast.parse(text, mode="eval").body)
    used = {name: leaves[name] for name in names_in(tree)}
    return WorkedStep(column, row, tree, used, _ref_of_row(column, notation.refs))
