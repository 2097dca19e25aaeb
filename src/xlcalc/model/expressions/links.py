"""Reaching the rows of another table, by direct cell references and plain ranges.

No row looks anything up: SUMIFS is slow on long tables, ignores letter case and reads `*` in an ID
as a pattern.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any

from xlcalc.model import units
from xlcalc.model.expressions.expr import (
    LOOSEST,
    SUM,
    Column,
    Edited,
    Expr,
    Notation,
    Rows,
    Trial,
    bracket,
    spelt,
)
from xlcalc.model.groups import RowsByTarget
from xlcalc.model.units import Unit

# Excel allows a function 255 arguments.
_MOST_ARGUMENTS = 250
# Of a single cell, these are that cell.
_SAME_FOR_ONE = ("SUM", "AVERAGE", "MIN", "MAX")


def _check_home(column: Column, target: Rows) -> None:
    if column.home is not target:
        raise TypeError(f"{column.describe()} is in {column.home.name}, not in {target.name}")


def runs(rows: Sequence[int]) -> list[tuple[int, int]]:
    """Return the first and last number of each unbroken stretch among ascending row numbers."""
    if rows[-1] - rows[0] == len(rows) - 1:
        return [(rows[0], rows[-1])]
    found = [(rows[0], rows[0])]
    for row in rows[1:]:
        if row == found[-1][1] + 1:
            found[-1] = (found[-1][0], row)
        else:
            found.append((row, row))
    return found


class _Reference(Expr):
    is_plain = True

    def __init__(self, table: Rows | None, column: Column, targets: Sequence[int | None]) -> None:
        self.table = table
        self.unit = column.unit
        self._column = column
        self._targets: Sequence[Any] = targets
        values = column.values
        self.values = [None if target is None else values[target] for target in targets]

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        return notation.cells(self._column, [self._targets[row] for row in rows], fixed=self.table is None)

    def describe(self, binding: int = LOOSEST) -> str:
        return self._column.describe()

    def reads(self) -> Iterator[Column]:
        yield self._column

    def cells_read(self) -> Iterator[tuple[Column, int]]:
        return ((self._column, target) for target in self._targets if target is not None)

    def after(self, trial: Trial) -> Edited:
        cells = trial.cells.get(self._column)
        if not cells:
            return {}
        if id(self._targets) not in trial.indexes:
            trial.indexes[id(self._targets)] = RowsByTarget(
                len(self._column.values), enumerate(self._targets)
            )
        readers: RowsByTarget = trial.indexes[id(self._targets)]
        return {row: value for target, value in cells.items() for row in readers[target]}

    def form(self) -> Hashable:
        return id(self._column), self._targets[0] if self.table is None else id(self._targets)


class RowLink:
    """Each row of `table` points at one row of `target`, or at none."""

    def __init__(self, table: Rows, target: Rows, targets: Sequence[int | None]) -> None:
        self.table = table
        self.target = target
        self.targets = targets

    def __call__(self, column: Column) -> Expr:
        _check_home(column, self.target)
        return _Reference(self.table, column, self.targets)


def cell(column: Column, row: int | None = 0) -> Expr:
    """Return one cell of a column as a single value, which any table may use. With no `row` it has no value."""
    return _Reference(None, column, [row])


class _Membership:
    """Finds the rows of a group by their members. Rows may share one list, which is known by its first row."""

    def __init__(self, members: Sequence[Sequence[int]], size: int) -> None:
        """`size` is the length of the table that the members are rows of."""
        first_rows: dict[int, int] = {}
        keys = [first_rows.setdefault(id(own), row) for row, own in enumerate(members)]
        self.owners = RowsByTarget(len(members), enumerate(keys))
        pairs = ((key, member) for key in first_rows.values() for member in members[key])
        self._lists_of = RowsByTarget(size, pairs)

    def lists_with(self, members: Iterable[int]) -> dict[int, list[int]]:
        """Each list that holds some of `members`, and which of them it holds."""
        found: dict[int, list[int]] = {}
        for member in sorted(members):
            for key in self._lists_of[member]:
                found.setdefault(key, []).append(member)
        return found


class _Aggregate(Expr):
    def __init__(
        self,
        group: "Group",
        name: str,
        columns: Sequence[Column],
        unit: Unit,
        values: list[Any],
        argument: Expr | str | None = None,
    ) -> None:
        self.table = group.table
        self.unit = unit
        self.values = values
        self._members = group.members
        self._name = name
        self._columns = columns
        self._argument = argument
        self.parts = (argument,) if isinstance(argument, Expr) else ()

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        members = [self._members[row] for row in rows]
        if self._name in _SAME_FOR_ONE and set(map(len, members)) == {1}:
            return notation.cells(self._columns[0], [one for (one,) in members])
        if isinstance(self._argument, Expr):
            extras = [[text] for text in self._argument.render(notation, rows)]
        else:
            extras = [[f'"{self._argument}"'] if self._argument else []] * len(rows)
        pairs = zip(rows, extras, strict=True)
        return [self._call(notation, self._members[row], extra, binding) for row, extra in pairs]

    def _call(self, notation: Notation, members: Sequence[int], extra: list[str], binding: int) -> str:
        name = self._name
        comma = spelt(",", notation)
        if len(members) == 1 and name in _SAME_FOR_ONE:
            return notation.cells(self._columns[0], members)[0]
        ranges = [notation.ranges(column, members) for column in self._columns]
        if name in ("SUMPRODUCT", "COUNTIF"):
            calls = [f"{name}({comma.join([*stretch, *extra])})" for stretch in zip(*ranges, strict=True)]
            total = spelt("+", notation).join(calls)
            return total if len(calls) == 1 else bracket([total], SUM, binding)[0]
        (arguments,) = ranges
        if extra and len(arguments) > 1:
            raise ValueError(f"{name} needs rows that follow one another; sort {self._columns[0].home.name}")
        if len(arguments) > _MOST_ARGUMENTS and name in ("SUM", "MIN", "MAX"):
            starts = range(0, len(arguments), _MOST_ARGUMENTS)
            arguments = [f"{name}({comma.join(arguments[at : at + _MOST_ARGUMENTS])})" for at in starts]
        return f"{name}({comma.join([*arguments, *extra])})"

    def describe(self, binding: int = LOOSEST) -> str:
        arguments = [column.describe() for column in self._columns]
        if self._argument is not None:
            extra = self._argument
            arguments.append(extra.describe() if isinstance(extra, Expr) else f'"{extra}"')
        return f"{self._name}({', '.join(arguments)})"

    def reads(self) -> Iterator[Column]:
        yield from self._columns
        yield from super().reads()

    def cells_read(self) -> Iterator[tuple[Column, int]]:
        yield from ((column, number) for column in self._columns for number in self._members[0])
        yield from super().cells_read()

    def after(self, trial: Trial) -> Edited:
        edits = [trial.cells.get(column, {}) for column in self._columns]
        ranks = self._argument.after(trial) if isinstance(self._argument, Expr) else {}
        if not any(edits) and not ranks:
            return {}
        if id(self._members) not in trial.indexes:
            trial.indexes[id(self._members)] = _Membership(self._members, len(self._columns[0].values))
        membership: _Membership = trial.indexes[id(self._members)]
        touched = membership.lists_with({number for cells in edits for number in cells})
        if ranks:
            touched = {key: [] for key in range(len(self._members))}
        changed: Edited = {}
        for key, edited in touched.items():
            rows = [row for row in membership.owners[key] if self.values[row] is not None]
            if rows:
                changed |= self._worked_again(rows, edited, edits, ranks)
        return {row: value for row, value in changed.items() if value != self.values[row]}

    def _worked_again(
        self, rows: Sequence[int], edited: Sequence[int], edits: Sequence[Edited], ranks: Edited
    ) -> Edited:
        """The values of `rows`, which share one list of members, of which those `edited` have changed."""
        pairs = list(zip(self._columns, edits, strict=True))
        if self._name in ("SUM", "SUMPRODUCT"):
            # Only the difference is added, as a year's sum may run over every building.
            rise = 0.0
            for number in edited:
                old = [column.values[number] for column in self._columns]
                if None not in old:
                    new = [cells.get(number, column.values[number]) for column, cells in pairs]
                    rise += math.prod(new) - math.prod(old)
            return {row: self.values[row] + rise for row in rows}
        ((column, cells),) = pairs
        values = (cells.get(number, column.values[number]) for number in self._members[rows[0]])
        found = [value for value in values if value is not None]
        if isinstance(self._argument, Expr):
            found.sort()
            numbers = {row: 0 if self._argument.table is None else row for row in rows}
            wanted = {row: ranks.get(at, self._argument.values[at]) for row, at in numbers.items()}
            return {row: found[min(int(rank), len(found)) - 1] for row, rank in wanted.items()}
        value = found.count(self._argument) if self._name == "COUNTIF" else _FUNCTIONS[self._name](found)
        return dict.fromkeys(rows, value)

    def form(self) -> Hashable:
        return self._name, id(self._members), *map(id, self._columns), id(self._argument)


def _deviation(values: list[float]) -> float:
    if len(values) < 2:
        return math.nan
    mean = math.fsum(values) / len(values)
    return math.sqrt(math.fsum((value - mean) ** 2 for value in values) / (len(values) - 1))


_FUNCTIONS: dict[str, Callable[[list[Any]], Any]] = {
    "SUM": math.fsum,
    "AVERAGE": lambda found: math.fsum(found) / len(found),
    "MIN": min,
    "MAX": max,
    "COUNT": len,
    "STDEV": _deviation,
    "SUMSQ": lambda found: math.fsum(x * x for x in found),
}


class Group:
    """Each row of `table` owns some rows of `target`, listed in ascending order.

    Blank cells are passed over, as a spreadsheet does. A row with no filled cell gets no value.
    """

    def __init__(self, table: Rows | None, target: Rows, members: Sequence[Sequence[int]]) -> None:
        self.table = table
        self.target = target
        self.members = members

    def _filled(self, column: Column) -> list[list[Any]]:
        _check_home(column, self.target)
        values = column.values
        return [
            [value for row in rows if (value := values[row]) is not None] if rows else []
            for rows in self.members
        ]

    def _reduce(self, name: str, column: Column, unit: Unit) -> Expr:
        function = _FUNCTIONS[name]
        values = [function(found) if found else None for found in self._filled(column)]
        return _Aggregate(self, name, [column], unit, values)

    def sum(self, column: Column) -> Expr:
        """Return, for each row, the sum of `column` over the rows that it owns."""
        return self._reduce("SUM", column, column.unit)

    def mean(self, column: Column) -> Expr:
        """Return, for each row, the mean of `column` over the rows that it owns."""
        return self._reduce("AVERAGE", column, column.unit)

    def min(self, column: Column) -> Expr:
        """Return, for each row, the lowest value of `column` among the rows that it owns."""
        return self._reduce("MIN", column, column.unit)

    def max(self, column: Column) -> Expr:
        """Return, for each row, the highest value of `column` among the rows that it owns."""
        return self._reduce("MAX", column, column.unit)

    def count(self, column: Column) -> Expr:
        """Return, for each row, how many of the rows that it owns have a number in `column`."""
        return self._reduce("COUNT", column, units.unit(""))

    def deviation(self, column: Column) -> Expr:
        """Return, for each row, the sample standard deviation of `column` over the rows that it owns."""
        return self._reduce("STDEV", column, column.unit)

    def sum_of_squares(self, column: Column) -> Expr:
        """Return, for each row, the sum of the squares of `column` over the rows that it owns."""
        return self._reduce("SUMSQ", column, column.unit * column.unit)

    def count_of(self, column: Column, word: str) -> Expr:
        """Return how many cells hold one of our own fixed words, such as FAIL."""
        values = [found.count(word) if found else None for found in self._filled(column)]
        return _Aggregate(self, "COUNTIF", [column], units.unit(""), values, word)

    def smallest(self, column: Column, rank: Expr) -> Expr:
        """Return the value at `rank`, counting from the lowest."""
        # A ranking asks for many ranks of the same rows, which are sorted once.
        distinct = {id(rows): rows for rows in self.members}
        filled = Group(None, self.target, list(distinct.values()))._filled(column)
        ordered = dict(zip(distinct, map(sorted, filled), strict=True))
        pairs = zip((ordered[id(rows)] for rows in self.members), rank.over(self.table), strict=True)
        values = [found[int(at) - 1] if at and at <= len(found) else None for found, at in pairs]
        return _Aggregate(self, "SMALL", [column], column.unit, values, rank)

    def sum_of_products(self, first: Column, second: Column) -> Expr:
        """Return, for each row, the sum of `first` times `second` over the rows that it owns."""
        _check_home(first, self.target)
        _check_home(second, self.target)
        a = first.values
        b = second.values
        products = [
            [a[i] * b[i] for i in rows if a[i] is not None and b[i] is not None] for rows in self.members
        ]
        values = [math.fsum(found) if found else None for found in products]
        return _Aggregate(self, "SUMPRODUCT", [first, second], first.unit * second.unit, values)


def all_rows(target: Rows) -> Group:
    """Return a whole table as one group, whose sums and means are single values."""
    return Group(None, target, [range(len(target))])


class _SumByKey(Expr):
    def __init__(self, column: Column, keys: Column, key: str, rows: range, total: float) -> None:
        self.table = None
        self.unit = column.unit
        self.values = [total]
        self._columns = (keys, column)
        self._key = key
        self._rows = rows

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        keys, amounts = (notation.ranges(column, self._rows)[0] for column in self._columns)
        return [f'SUMIF({keys},"{self._key}",{amounts})']

    def describe(self, binding: int = LOOSEST) -> str:
        return f"SUM({self._columns[1].describe()})"

    def reads(self) -> Iterator[Column]:
        return iter(self._columns)

    def cells_read(self) -> Iterator[tuple[Column, int]]:
        return ((self._columns[1], number) for number in self._rows)

    def after(self, trial: Trial) -> Edited:
        keys, amounts = self._columns
        cells = trial.cells.get(amounts, {})
        rise = sum(new - amounts.values[row] for row, new in cells.items() if keys.values[row] == self._key)
        return {0: self.value + rise} if rise else {}


def sums_by_key(column: Column, keys: Column) -> dict[str, Expr]:
    """Return the sum of `column` for each word in `keys`, by SUMIF.

    Use it only for a few totals of scattered rows, whose keys are our own words and differ in more than their case.
    """
    _check_home(keys, column.home)
    members: dict[str, list[int]] = {}
    for row, key in enumerate(keys.values):
        members.setdefault(key, []).append(row)
    return {
        key: _SumByKey(
            column, keys, key, range(rows[0], rows[-1] + 1), math.fsum(column.values[r] or 0 for r in rows)
        )
        for key, rows in members.items()
        if key
    }
