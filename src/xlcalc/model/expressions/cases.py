"""Expressions whose form differs between rows because of the workbook's structure.

The choice is made once, when the workbook is written. One that depends on a number belongs
in `functions.when`, where the spreadsheet makes it again.
"""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from xlcalc.model import units
from xlcalc.model.expressions.expr import (
    ATOM,
    LOOSEST,
    PRODUCT,
    SUM,
    Column,
    Default,
    Edited,
    Expr,
    Notation,
    Operand,
    Rows,
    Trial,
    as_expr,
    bracket,
    shared_table,
    shared_unit,
    spelt,
)


class Nothing(Expr):
    """A step that does not apply to any row."""

    def __init__(self, unit: str = "") -> None:
        self.table = None
        self.unit = units.unit(unit)
        self.values = [None]

    def describe(self, binding: int = LOOSEST) -> str:
        return ""


class Wrapper(Expr):
    """Spelt as `inner` is, but with these values."""

    def __init__(self, inner: Expr, table: Rows | None, values: list[Any]) -> None:
        self.table = table
        self.unit = inner.unit
        self.values = values
        self.parts = (inner,)
        self.is_zero = inner.is_zero
        self.is_plain = inner.is_plain

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        return self.parts[0].render(notation, rows, binding)

    def describe(self, binding: int = LOOSEST) -> str:
        return self.parts[0].describe(binding)

    def form(self) -> Hashable:
        return self.parts[0].form()

    def _from_parts(self, values: Sequence[Any]) -> Any:
        return values[0]


def only(table: Rows, wanted: Sequence[object], value: Expr) -> Expr:
    """Return `value` in the rows where `wanted` is true, and no value in the others."""
    if value.table is table and all(wanted):
        return value
    kept = Wrapper(
        value, table, [x if keep else None for x, keep in zip(value.over(table), wanted, strict=True)]
    )
    shared_table([kept, value])
    return kept


def where(present: Expr, value: Expr) -> Expr:
    """Return `value` in the rows where `present` has a value, and no value in the others."""
    assert present.table is not None
    return only(present.table, [found is not None for found in present.values], value)


class _FirstOf(Expr):
    def __init__(self, table: Rows, options: Sequence[Expr], chosen: list[int | None]) -> None:
        self.table = table
        self.unit = shared_unit(options)
        self._chosen = chosen
        self._used = sorted(number for number in set(chosen) if number is not None)
        self.parts = tuple(options[number] for number in self._used)
        self.is_plain = all(part.is_plain for part in self.parts)
        columns = [option.over(table) for option in options]
        self.values = [None if number is None else columns[number][row] for row, number in enumerate(chosen)]

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        if len(self.parts) == 1:
            return self.parts[0].render(notation, rows, binding)
        chosen = self._chosen
        texts: dict[int | None, Iterator[str]] = {
            number: iter(option.render(notation, [row for row in rows if chosen[row] == number], binding))
            for number, option in zip(self._used, self.parts, strict=True)
        }
        return [next(texts[chosen[row]]) for row in rows]

    def _from_parts(self, values: Sequence[Any]) -> Any:
        return next(value for value in values if value is not None)

    def describe(self, binding: int = LOOSEST) -> str:
        forms = list(dict.fromkeys(part.describe() for part in self.parts))
        if len(forms) <= 1:
            return self.parts[0].describe(binding) if self.parts else ""
        return bracket([" or ".join(forms)], LOOSEST, binding)[0]


def first_of(*operands: Operand) -> Expr:
    """Return, in each row, the first of the operands that has a value there."""
    options = [as_expr(operand) for operand in operands]
    shared_unit(options)
    table = shared_table(options)
    if table is None:
        return next((option for option in options if option.applies), options[0])
    chosen: list[int | None] = [None] * len(table)
    for number, option in enumerate(options):
        if None in chosen:
            pairs = zip(chosen, option.over(table), strict=True)
            chosen = [
                number if earlier is None and value is not None else earlier for earlier, value in pairs
            ]
    used = [number for number in set(chosen) if number is not None]
    sole = options[used[0] if used else 0]
    if len(used) <= 1 and sole.table is table:
        return sole
    return _FirstOf(table, options, chosen)


def _add_present(first: Any, second: Any) -> Any:
    if first is None:
        return second
    return first if second is None else first + second


class _Plus(Expr):
    def __init__(self, terms: Sequence[Expr]) -> None:
        self.parts = tuple(terms)
        self.table = shared_table(terms)
        self.unit = shared_unit(terms)
        self.values = terms[0].over(self.table)
        for term in terms[1:]:
            self.values = list(map(_add_present, self.values, term.over(self.table)))

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        found: dict[int, list[str]] = {row: [] for row in rows}
        for term in self.parts:
            present = [row for row in rows if term.values[0 if term.table is None else row] is not None]
            for row, text in zip(present, term.render(notation, present, PRODUCT), strict=True):
                found[row].append(text)
        sign = spelt("+", notation)
        tight = PRODUCT if binding > SUM else ATOM
        return [
            f"({sign.join(texts)})"
            if binding > tight or (binding > SUM and len(texts) > 1)
            else sign.join(texts)
            for texts in (found[row] for row in rows)
        ]

    def _from_parts(self, values: Sequence[Any]) -> Any:
        return sum(value for value in values if value is not None)

    def describe(self, binding: int = LOOSEST) -> str:
        return bracket([" + ".join(part.describe(PRODUCT) for part in self.parts)], SUM, binding)[0]


def plus(*terms: Expr) -> Expr:
    """Return, in each row, the sum of those terms that have a value there."""
    shared_unit(terms)
    present = [term for term in terms if term.applies] or [terms[0]]
    return present[0] if len(present) == 1 else _Plus(present)


def less(value: Expr, deduction: Expr) -> Expr:
    """Return `value` minus `deduction`; in a row with no deduction, just `value`."""
    return first_of(value - deduction, value)


def scaled(value: Expr, factor: Expr) -> Expr:
    """Return `value` times the pure number `factor`; in a row with no factor, just `value`."""
    return first_of(value * factor, value)


class CitedByRow(Expr):
    """A different default in each row, such as each fuel's IPCC figure."""

    is_plain = True

    def __init__(self, table: Rows, symbol: str, unit: str, defaults: Sequence[Default | None]) -> None:
        self.table = table
        self.unit = units.unit(unit)
        self._symbol = symbol
        self._defaults = defaults
        self.values = [None if default is None else default.value for default in defaults]

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        return [notation.default(default) for row in rows if (default := self._defaults[row])]

    def describe(self, binding: int = LOOSEST) -> str:
        return self._symbol

    def defaults(self) -> Iterator[Default]:
        distinct = {id(default): default for default in self._defaults if default}
        return iter(distinct.values())


class InUnit(Wrapper):
    """The same cells under a unit that the caller vouches for, as a row's unit column tells it."""

    def __init__(self, inner: Expr, unit: str, symbol: str = "") -> None:
        super().__init__(inner, inner.table, inner.values)
        self._symbol = symbol
        self.unit = units.unit(unit)
        self.is_zero = False

    def describe(self, binding: int = LOOSEST) -> str:
        return self._symbol or super().describe(binding)


class Stack(Expr):
    """One single-valued expression for each row of a table."""

    def __init__(self, table: Rows, items: Sequence[Expr], symbol: str) -> None:
        self.table = table
        self.parts = tuple(items)
        self._symbol = symbol
        self.unit = shared_unit(items) if items else units.unit("")
        self.values = [item.value for item in items]
        self.is_plain = all(item.is_plain for item in items)

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        return [self.parts[row].render(notation, [0], binding)[0] for row in rows]

    def after(self, trial: Trial) -> Edited:
        if id(self) not in trial.indexes:
            trial.indexes[id(self)] = self._rows_by_cell()
        readers: dict[Column, dict[int, list[int]]] = trial.indexes[id(self)]
        rows = {
            row
            for column, cells in trial.cells.items()
            if column in readers
            for number in cells
            for row in readers[column].get(number, ())
        }
        return {row: edited[0] for row in rows if (edited := self.parts[row].after(trial))}

    def _rows_by_cell(self) -> dict[Column, dict[int, list[int]]]:
        readers: dict[Column, dict[int, list[int]]] = {}
        for row, part in enumerate(self.parts):
            for column, number in part.cells_read():
                readers.setdefault(column, {}).setdefault(number, []).append(row)
        return readers

    def describe(self, binding: int = LOOSEST) -> str:
        return self._symbol
