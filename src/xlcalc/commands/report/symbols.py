"""What each symbol of a printed equation is called, what it means, and which equation gives its value."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from xlcalc.commands.report.selection import PrintedEquation, WorkedMethod
from xlcalc.commands.report.steps import Cells, Leaf, WorkedStep, step_at
from xlcalc.model.calculation import Calculation
from xlcalc.model.expr import Column, Default
from xlcalc.model.groups import grouped
from xlcalc.model.notation import readable_value
from xlcalc.model.records import InputSheet
from xlcalc.writing.result.looks import unit_of
from xlcalc.writing.toolkit.values import unit_text

_PRIME = "\N{PRIME}"


class Origin(NamedTuple):
    """The way back from a cell, through copies and sums, to where its value is worked out or given."""

    leaves: list[Leaf]
    equation: PrintedEquation | None = None

    @property
    def is_sum(self) -> bool:
        return any(isinstance(leaf, Cells) and leaf.is_range for leaf in self.leaves[1:])


class Term(NamedTuple):
    """A symbol under an equation."""

    symbol: str
    meaning: str
    unit: str


def cite_equations(numbers: Iterable[int]) -> str:
    """Return "Equation 3", or "Equations 3, 5 and 8"."""
    *first, last = sorted(set(numbers))
    return f"Equations {', '.join(map(str, first))} and {last}" if first else f"Equation {last}"


def _indexed(symbol: str, index: object) -> str:
    return f"{symbol},{index}" if "_" in symbol else f"{symbol}_{index}"


def _primed(symbol: str) -> str:
    base, mark, below = symbol.partition("_")
    return f"{base}{_PRIME}{mark}{below}"


class Symbols:
    """The workbook may use one symbol in two tables. Where both meet in an equation, one gets a mark."""

    def __init__(self, calculation: Calculation, method: WorkedMethod) -> None:
        self._calculation = calculation
        self._method = method
        self._renamed: dict[Column, str] = {}
        for equation in method.equations:
            self._tell_apart(equation.step)

    def _tell_apart(self, step: WorkedStep) -> None:
        taken = {self.of_column(step.column): step.column}
        for cell in step.cells:
            if not cell.is_range and not isinstance(cell.column.home, InputSheet):
                while taken.setdefault(self.of_column(cell.column), cell.column) is not cell.column:
                    self._renamed[cell.column] = _primed(self.of_column(cell.column))

    def of_column(self, column: Column) -> str:
        return self._renamed.get(column) or column.symbol or column.description

    def of_leaves(self, step: WorkedStep) -> dict[str, str]:
        """Return a symbol for each leaf, by its name, such that no two values of the equation share one."""
        symbols = {name: self._own_symbol(leaf) for name, leaf in step.leaves.items()}
        result = self.of_column(step.column)
        for symbol, names in grouped(symbols, symbols.__getitem__).items():
            if len(names) == 1 and symbol != result:
                continue
            ranges = [
                name for name in names if isinstance(leaf := step.leaves[name], Cells) and leaf.is_range
            ]
            cells = [name for name in names if name not in ranges]
            symbols.update(
                (name, _indexed(symbol, index)) for name, index in zip(ranges, "jkmnpq", strict=False)
            )
            if symbol == result and len(cells) == 1:
                symbols[cells[0]] = _primed(symbol)
            elif len(cells) > 1:
                symbols.update((name, _indexed(symbol, index)) for index, name in enumerate(cells, 1))
        return {name: self._as_printed(step.leaves[name], symbol) for name, symbol in symbols.items()}

    def _own_symbol(self, leaf: Leaf) -> str:
        if isinstance(leaf, Cells) and leaf.column in self._renamed:
            return self._renamed[leaf.column]
        return leaf.symbol

    @staticmethod
    def _as_printed(leaf: Leaf, symbol: str) -> str:
        """A conversion between units stands as its number."""
        return readable_value(leaf.value) if isinstance(leaf, Default) and leaf.converts else symbol

    def unit(self, column: Column, rows: Iterable[int]) -> str:
        """The tonnes of the outline are in the headline's unit, as on the Calculation sheet."""
        if column.unit_name != "tCO2":
            return unit_of(column, rows)
        return next((one.unit for one in self._calculation.by_year if one.column.home is column.home), "tCO2")

    def origin(self, leaf: Leaf) -> Origin:
        leaves = [leaf]
        while isinstance(leaf, Cells) and leaf.column.expr is not None:
            filled = [row for row in leaf.rows if leaf.column.values[row] is not None]
            step = step_at(leaf.column, filled[0])
            if (passed_on := step.passed_on) is None:
                printed = self._method.by_column.get(leaf.column, [])
                same = (equation for equation in printed if equation.step.form == step.form)
                fuller = (equation for equation in printed if step.symbols < equation.step.symbols)
                return Origin(leaves, next(same, None) or next(fuller, None))
            leaf = passed_on
            leaves.append(leaf)
        return Origin(leaves)

    def _meaning(self, leaf: Leaf) -> str:
        if isinstance(leaf, Default):
            return f"{leaf.description}, from {leaf.source}"
        if isinstance(leaf.column.home, InputSheet):
            return f"As given in the project's data on {leaf.column.home.name.lower()}"
        origin = self.origin(leaf)
        words = leaf.column.description
        if origin.equation is not None:
            how = "added up from" if origin.is_sum else "from"
            return f"{words}, {how} {cite_equations([origin.equation.number])}"
        if isinstance(default := origin.leaves[-1], Default):
            return f"{words}, from {default.source}"
        return words

    def terms(self, step: WorkedStep) -> Iterator[Term]:
        """Yield the result and then each symbol of an equation, with its meaning and unit."""
        column = step.column
        yield Term(self.of_column(column), column.description, self.unit(column, [step.row]))
        for name, symbol in self.of_leaves(step).items():
            leaf = step.leaves[name]
            if isinstance(leaf, Cells):
                yield Term(symbol, self._meaning(leaf), self.unit(leaf.column, leaf.rows))
            elif not leaf.converts:
                yield Term(symbol, self._meaning(leaf), unit_text(leaf.unit))
