"""Expressions over whole columns. One definition gives the numbers, formulas, readable form and unit.

An expression has one value for each row of its table, or a single value when it has no table.
None means that it does not apply to that row; whatever is built on it is then None too, so that
a blank never turns into a zero unasked. NaN is a division by zero, which a condition may discard.
"""

from __future__ import annotations

import copy
import math
import operator
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any, NamedTuple, Protocol

from xlcalc.model import units
from xlcalc.model.units import Unit

# How tightly each kind of expression binds; one that binds less than its place needs gets brackets.
LOOSEST, SUM, PRODUCT, ATOM = range(4)
_SIGNS = {"*": " × ", "/": " / ", "+": " + ", "-": " − ", "<=": " ≤ ", ",": ", "}


class UnitMismatchError(TypeError):
    """An equation mixes units. This is a fault in xlcalc, never in a user's workbook."""


class Rows(Protocol):
    """A table of workings or an input sheet."""

    name: str

    def __len__(self) -> int: ...


class Notation(Protocol):
    """How the leaves of an expression are spelt: as cell addresses, or as the numbers they hold."""

    def cells(self, column: Column, rows: Sequence[int], fixed: bool = False) -> list[str]:
        """One name for each of `rows` (counted from 0). A `fixed` one is shared by a whole column."""

    def ranges(self, column: Column, rows: Sequence[int]) -> list[str]:
        """Return the ascending `rows` as few function arguments as possible."""

    def default(self, default: Default) -> str: ...

    # A worked instance is for a person: it has readable signs, and only the branch that is taken.
    is_worked: bool


# The values that differ after an edit, by the row's number. A single value counts as row 0.
Edited = dict[int, Any]


class Trial(NamedTuple):
    """An edit that `what_if` is following through the calculation."""

    cells: dict[Column, Edited]
    # What expressions keep from one trial to the next to find their rows quickly, by an object's id.
    indexes: dict[int, Any]


def readable_sign(sign: str) -> str:
    return _SIGNS.get(sign, f" {sign} ")


def spelt(sign: str, notation: Notation) -> str:
    """Return an operator's sign as this notation writes it."""
    return readable_sign(sign) if notation.is_worked else sign


class Expr:
    table: Rows | None
    unit: Unit
    values: list[Any]
    parts: tuple[Expr, ...] = ()
    # Whether it is a cell or a constant, with nothing done to it.
    is_plain = False
    # A literal 0 fits any unit.
    is_zero = False

    def render(self, notation: Notation, rows: Sequence[int], binding: int = LOOSEST) -> list[str]:
        """Return this expression's text in each of `rows`, all of which must have a value."""
        if self.table is None and len(rows) != 1:
            return self._render(notation, [0], binding) * len(rows) if rows else []
        return self._render(notation, [0] if self.table is None else rows, binding)

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        raise NotImplementedError

    def describe(self, binding: int = LOOSEST) -> str:
        """Return the equation in symbols."""
        raise NotImplementedError

    def defaults(self) -> Iterator[Default]:
        """Return the cited figures that this expression itself refers to."""
        for part in self.parts:
            yield from part.defaults()

    def reads(self) -> Iterator[Column]:
        """Return the columns that this expression itself refers to."""
        for part in self.parts:
            yield from part.reads()

    def form(self) -> Hashable:
        """Return a key that is equal for two expressions that give the same formula."""
        return id(self)

    def given(self, condition: Hashable, holds: bool) -> Expr:
        """Return the same values, spelt without testing the condition of this form again."""
        parts = tuple(part.given(condition, holds) for part in self.parts)
        if all(map(operator.is_, parts, self.parts)):
            return self
        simpler = copy.copy(self)
        simpler.parts = parts
        return simpler

    def after(self, trial: Trial) -> Edited:
        """Return the values of this expression that the trial changes."""
        edits = [part.after(trial) for part in self.parts]
        if not any(edits):
            return {}
        rows: set[int] = set()
        for part, edited in zip(self.parts, edits, strict=True):
            rows.update(range(len(self.values)) if edited and part.table is None else edited)
        changed = {}
        for row in rows:
            if self.values[row] is None:
                continue
            numbers = (0 if part.table is None else row for part in self.parts)
            operands = zip(self.parts, edits, numbers, strict=True)
            value = self._from_parts([edited.get(at, part.values[at]) for part, edited, at in operands])
            if value != self.values[row]:
                changed[row] = value
        return changed

    def _from_parts(self, values: Sequence[Any]) -> Any:
        """The value of one row, given the value of each part there."""
        raise NotImplementedError

    def cells_read(self) -> Iterator[tuple[Column, int]]:
        """Return the cells that a single value refers to, each as its column and the row's number."""
        for part in self.parts:
            yield from part.cells_read()

    @property
    def value(self) -> Any:
        """The value of an expression that has just one."""
        (only,) = self.values
        return only

    @property
    def applies(self) -> bool:
        return any(map(operator.is_not, self.values, repeat(None)))

    def over(self, table: Rows | None) -> list[Any]:
        """Return the values, repeated if need be to give one for each row of `table`."""
        return self.values * len(table) if self.table is None and table is not None else self.values

    def __add__(self, other: Operand) -> Expr:
        return _Arithmetic("+", self, other)

    def __radd__(self, other: int) -> Expr:
        return _Arithmetic("+", other, self)

    def __sub__(self, other: Operand) -> Expr:
        return _Arithmetic("-", self, other)

    def __rsub__(self, other: int) -> Expr:
        return _Arithmetic("-", other, self)

    def __mul__(self, other: Operand) -> Expr:
        return _Arithmetic("*", self, other)

    def __truediv__(self, other: Operand) -> Expr:
        return _Arithmetic("/", self, other)

    def __rtruediv__(self, other: int) -> Expr:
        return _Arithmetic("/", other, self)

    def __bool__(self) -> bool:
        raise TypeError("an expression has no truth value; use when() or .applies")


Operand = Expr | int


def as_expr(operand: Operand) -> Expr:
    """Return an expression as it is, and the number 0 or 1 as an expression. Any other number is refused."""
    if isinstance(operand, Expr):
        return operand
    if operand not in (0, 1):
        raise TypeError(f"{operand} would hide in a formula; declare it as a Default with its source")
    return Literal(operand)


def shared_table(parts: Sequence[Expr]) -> Rows | None:
    """Return the one table that these expressions have their rows from, or None if all are single values."""
    tables = {id(part.table): part.table for part in parts if part.table is not None}
    if len(tables) > 1:
        raise TypeError(f"{' and '.join(t.name for t in tables.values())} have different rows; use a link")
    return next(iter(tables.values()), None)


def shared_unit(parts: Sequence[Expr]) -> Unit:
    """Return the one unit of expressions that are added or compared. Raises UnitMismatchError if they differ."""
    measured = [part for part in parts if not part.is_zero] or parts
    for part in measured[1:]:
        if not units.same(part.unit, measured[0].unit):
            raise UnitMismatchError(
                f"{measured[0].describe()} is in {measured[0].unit}, {part.describe()} is in {part.unit}"
            )
    return measured[0].unit


def bracket(texts: list[str], own: int, needed: int) -> list[str]:
    """Return the texts, in brackets if their `own` binding is looser than their place has `needed`."""
    return texts if own >= needed else [f"({text})" for text in texts]


class Literal(Expr):
    """Text, or a number that belongs to the form of an equation."""

    is_plain = True

    def __init__(self, value: int | str, unit: str = "") -> None:
        self.table = None
        self.unit = units.unit(unit)
        self.values = [value]
        self.is_zero = value == 0

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        return [self.describe()]

    def form(self) -> Hashable:
        return (self.value,)

    def describe(self, binding: int = LOOSEST) -> str:
        return '"' + self.value.replace('"', '""') + '"' if isinstance(self.value, str) else str(self.value)


@dataclass(frozen=True)
class Default:
    """A published figure or a conversion. It gets a cell of its own, beside its source."""

    symbol: str
    description: str
    value: float
    unit: str
    source: str
    # A conversion between units, which Audit lists apart from the published figures.
    converts: bool = False


class Cited(Expr):
    """The same default in every row."""

    is_plain = True

    def __init__(self, default: Default, unit: Unit | None = None) -> None:
        self.table = None
        self.values = [default.value]
        self._default = default
        self.unit = units.unit(default.unit) if unit is None else unit

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        return [notation.default(self._default)]

    def describe(self, binding: int = LOOSEST) -> str:
        return f"{self._default.value:.7g}" if self._default.converts else self._default.symbol

    def defaults(self) -> Iterator[Default]:
        yield self._default

    def form(self) -> Hashable:
        return self._default


class Column(Expr):
    """A column of cells: typed by the user, a label of its row, or calculated by `expr`."""

    is_plain = True

    def __init__(
        self,
        table: Rows,
        symbol: str,
        description: str,
        values: list[Any],
        *,
        unit: str = "",
        ref: str = "",
        expr: Expr | None = None,
        is_date: bool = False,
    ) -> None:
        self.table = self.home = table
        self.symbol = symbol
        self.description = description
        self.values = values
        self.unit = units.unit(unit)
        self.unit_name = unit
        self.ref = ref
        self.expr = expr
        self.is_date = is_date

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        return notation.cells(self, rows)

    def describe(self, binding: int = LOOSEST) -> str:
        return self.symbol or f"[{self.description}]"

    def reads(self) -> Iterator[Column]:
        yield self

    def after(self, trial: Trial) -> Edited:
        return trial.cells.get(self, {})


def _divide(top: float, bottom: float) -> float:
    return top / bottom if bottom else math.nan


_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
}


class _Arithmetic(Expr):
    def __init__(self, sign: str, first: Operand, second: Operand) -> None:
        self.parts = left, right = as_expr(first), as_expr(second)
        self.table = shared_table(self.parts)
        self._sign = sign
        self._binding = SUM if sign in "+-" else PRODUCT
        if sign in "+-":
            self.unit = shared_unit(self.parts)
        else:
            self.unit = left.unit * right.unit if sign == "*" else left.unit / right.unit
        apply = _OPERATIONS[sign]
        self.values = [
            None if a is None or b is None else apply(a, b)
            for a, b in zip(left.over(self.table), right.over(self.table), strict=True)
        ]

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        # The right side is always bracketed, so that a spreadsheet works in the same order as Python.
        lefts = self.parts[0].render(notation, rows, self._binding)
        rights = self.parts[1].render(notation, rows, self._binding + 1)
        sign = spelt(self._sign, notation)
        if self._binding == SUM and not notation.is_worked and ("0" in lefts or "0" in rights):
            texts = [_without_zero(a, sign, b) for a, b in zip(lefts, rights, strict=True)]
        else:
            texts = [f"{a}{sign}{b}" for a, b in zip(lefts, rights, strict=True)]
        return bracket(texts, self._binding, binding)

    def describe(self, binding: int = LOOSEST) -> str:
        left = self.parts[0].describe(self._binding)
        right = self.parts[1].describe(self._binding + 1)
        text = f"−{right}" if (left, self._sign) == ("0", "-") else left + readable_sign(self._sign) + right
        return bracket([text], self._binding, binding)[0]

    def _from_parts(self, values: Sequence[Any]) -> Any:
        return _OPERATIONS[self._sign](*values)

    def form(self) -> Hashable:
        return self._sign, *(part.form() for part in self.parts)


def _without_zero(left: str, sign: str, right: str) -> str:
    if right == "0":
        return left
    if left == "0":
        return right if sign == "+" else f"-{right}"
    return f"{left}{sign}{right}"
