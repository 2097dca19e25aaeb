"""The kinds of expression behind `functions`: a call, a choice and a comparison."""

import math
import operator
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from xlcalc.model import units
from xlcalc.model.expressions.cases import Wrapper
from xlcalc.model.expressions.expr import (
    LOOSEST,
    SUM,
    Edited,
    Expr,
    Notation,
    Trial,
    bracket,
    readable_sign,
    shared_table,
    spelt,
)
from xlcalc.model.units import Unit


def by_row(function: Callable[..., Any], parts: Sequence[Expr]) -> list[Any]:
    """Return `function` of the parts' values in each row. Like a spreadsheet, it passes a division by zero on."""
    table = shared_table(parts)
    columns = [part.over(table) for part in parts]
    has_nan = any(any(map(operator.ne, part.values, part.values)) for part in parts)
    if not has_nan and not any(None in part.values for part in parts):
        return list(map(function, *columns))
    rows = zip(*columns, strict=True)
    if has_nan:
        return [None if None in row else _in_one_row(function, row) for row in rows]
    return [None if None in row else function(*row) for row in rows]


def _in_one_row(function: Callable[..., Any], values: Sequence[Any]) -> Any:
    return math.nan if any(map(operator.ne, values, values)) else function(*values)


class Call(Expr):
    """A spreadsheet's function. `function` is the same in Python."""

    def __init__(self, name: str, function: Callable[..., Any], unit: Unit, parts: Sequence[Expr]) -> None:
        self.parts = tuple(parts)
        self.table = shared_table(parts)
        self.unit = unit
        self._name = name
        self._function = function
        self.values = self._in_all_rows()

    def _in_all_rows(self) -> list[Any]:
        return by_row(self._function, self.parts)

    def _from_parts(self, values: Sequence[Any]) -> Any:
        return _in_one_row(self._function, values)

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        arguments = zip(*(part.render(notation, rows) for part in self.parts), strict=True)
        comma = spelt(",", notation)
        return [f"{self._name}({comma.join(texts)})" for texts in arguments]

    def describe(self, binding: int = LOOSEST) -> str:
        return f"{self._name}({', '.join(part.describe() for part in self.parts)})"

    def form(self) -> Hashable:
        return self._name, *(part.form() for part in self.parts)


class Settled(Call):
    """A value that is rounded only to remove binary noise. A worked example shows it without the rounding."""

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        if notation.is_worked:
            return self.parts[0].render(notation, rows, binding)
        return super()._render(notation, rows, binding)

    def describe(self, binding: int = LOOSEST) -> str:
        return self.parts[0].describe(binding)


def _choose(test: Any, then: Any, otherwise: Any) -> Any:
    if test is None or then is None or otherwise is None:
        return None
    if test != test:
        return math.nan
    return then if test else otherwise


class _WholeChoice(Call):
    """A choice with its branches as they were written. A division by zero in the other branch does no harm."""

    def _in_all_rows(self) -> list[Any]:
        return list(map(_choose, *(part.over(self.table) for part in self.parts)))

    def _from_parts(self, values: Sequence[Any]) -> Any:
        return _choose(*values)


class ChoiceExpr(Call):
    """IF, spelt so that neither branch tests the same condition again."""

    def __init__(self, condition: Expr, then: Expr, otherwise: Expr, unit: Unit) -> None:
        self._whole = _WholeChoice("IF", _choose, unit, (condition, then, otherwise))
        form = condition.form()
        super().__init__(
            "IF", _choose, unit, (condition, then.given(form, True), otherwise.given(form, False))
        )

    def _in_all_rows(self) -> list[Any]:
        return self._whole.values

    def after(self, trial: Trial) -> Edited:
        # The values of a shortened branch hold only while the condition stays as it is.
        return self._whole.after(trial)

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        condition, then, otherwise = self.parts
        if notation.is_worked:
            tests = condition.over(self.table)
            return [(then if tests[row] else otherwise).render(notation, [row], binding)[0] for row in rows]
        tests, firsts, seconds = (part.render(notation, rows) for part in self.parts)
        # A choice between two equal branches is none.
        alike = [row for row, a, b in zip(rows, firsts, seconds, strict=True) if a == b]
        plain = iter(then.render(notation, alike, binding) if alike else ())
        return [
            next(plain) if a == b else f"IF({test},{a},{b})"
            for test, a, b in zip(tests, firsts, seconds, strict=True)
        ]

    def given(self, condition: Hashable, holds: bool) -> Expr:
        if self.parts[0].form() != condition:
            return super().given(condition, holds)
        return Wrapper(self.parts[1 if holds else 2], self.table, self.values)


def call(name: str, function: Callable[..., Any], unit: Unit, *parts: Expr) -> Expr:
    """Return a call of the spreadsheet function `name` on `parts`. `function` gives its value in Python."""
    return Call(name, function, unit, parts)


class ComparisonExpr(Expr):
    def __init__(self, left: Expr, sign: str, right: Expr, test: Callable[[Any, Any], bool]) -> None:
        self.parts = (left, right)
        self.unit = units.unit("")
        self._sign = sign
        self.table = shared_table(self.parts)
        self.values = by_row(test, self.parts)
        self._test = test

    def _from_parts(self, values: Sequence[Any]) -> Any:
        return _in_one_row(self._test, values)

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        lefts, rights = (part.render(notation, rows, SUM) for part in self.parts)
        sign = spelt(self._sign, notation)
        return bracket([f"{a}{sign}{b}" for a, b in zip(lefts, rights, strict=True)], LOOSEST, binding)

    def describe(self, binding: int = LOOSEST) -> str:
        return readable_sign(self._sign).join(part.describe(SUM) for part in self.parts)

    def form(self) -> Hashable:
        return self._sign, *(part.form() for part in self.parts)
