"""What each symbol of a printed equation is called, what it means, and which equation gives its value."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from xlcalc.commands.report.algebra.selection import PrintedEquation, WorkedMethod
from xlcalc.commands.report.algebra.steps import Cells, Leaf, WorkedStep, step_at
from xlcalc.model.calculation import Calculation
from xlcalc.model.expressions.expr import Column, Default
from xlcalc.model.expressions.notation import readable_value
from xlcalc.model.groups import grouped
from xlcalc.model.records import InputSheet
from xlcalc.writing.result.looks import unit_of
from xlcalc.writing.toolkit.values import unit_text

_ROWS_FOLLOWED = 12
_PRIME = "\N{PRIME}"


class ValueOrigin(NamedTuple):
    """The way back from a cell, through copies and sums, to where its value is worked out or given."""

    leaves: list[Leaf]
    equation: PrintedEquation | None = None

    @property
    def is_sum(self) -> bool:
        return any(isinstance(leaf, Cells) and leaf.is_range for leaf in self.leaves[1:])


class SymbolUse(NamedTuple):
    """A symbol in the equation with this number, and all that it is a copy or a sum of, itself included."""

    number: int
    leaf: Leaf
    copies: list[Leaf]


class ExplainedSymbol(NamedTuple):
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

    def __init__(self, calculation: Calculation, method: WorkedMethod, credit: str) -> None:
        self._calculation = calculation
        self._method = method
        # The workbook calls the credits CER under every standard.
        columns = (column for table in calculation.tables for column in table.columns)
        self._renamed = {
            column: column.symbol.replace("CER", credit)
            for column in columns
            if column.symbol.startswith("CER")
        }
        for equation in method.equations:
            self._tell_apart(equation.step)

    def _tell_apart(self, step: WorkedStep) -> None:
        cells = [
            cell for cell in step.cells if not cell.is_range and not isinstance(cell.column.home, InputSheet)
        ]
        columns = dict.fromkeys(cell.column for cell in cells if cell.column is not step.column)
        for symbol, alike in grouped(columns, self.of_column).items():
            if len(alike) > 1:
                self._renamed.update(
                    (column, _indexed(symbol, index)) for index, column in enumerate(alike, 1)
                )
            elif symbol == self.of_column(step.column):
                self._renamed[alike[0]] = _primed(symbol)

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

    def origin(self, leaf: Leaf) -> ValueOrigin:
        leaves = [leaf]
        while isinstance(leaf, Cells) and leaf.column.expr is not None:
            filled = [row for row in leaf.rows if leaf.column.values[row] is not None]
            step = step_at(leaf.column, filled[0])
            if (passed_on := step.passed_on) is None:
                printed = self._method.by_column.get(leaf.column, [])
                same = (equation for equation in printed if equation.step.form == step.form)
                fuller = (equation for equation in printed if step.symbols < equation.step.symbols)
                return ValueOrigin(leaves, next(same, None) or next(fuller, None))
            leaf = passed_on
            leaves.append(leaf)
        return ValueOrigin(leaves)

    @cached_property
    def uses(self) -> list[SymbolUse]:
        """Where each symbol is used. Rows differ in where a value comes from, so a few of each are followed."""
        uses = []
        for column, equations in self._method.by_column.items():
            rows = [row for row, value in enumerate(column.values) if value is not None and value == value]
            spread = rows[:: len(rows) // _ROWS_FOLLOWED + 1]
            steps = [step_at(column, row) for row in spread]
            for equation in equations:
                example = equation.step
                result = Cells(column, (rows[0],))
                uses.append(SymbolUse(equation.number, result, [result]))
                for step in (example, *(step for step in steps if step.form == example.form)):
                    uses += [
                        SymbolUse(equation.number, leaf, self.origin(leaf).leaves)
                        for leaf in step.leaves.values()
                    ]
        return uses

    def _meaning(self, leaf: Leaf) -> str:
        if isinstance(leaf, Default):
            return f"{leaf.description}, from {leaf.source}" if leaf.source else leaf.description
        if isinstance(leaf.column.home, InputSheet):
            return f"As given in the project's data on {leaf.column.home.name.lower()}"
        origin = self.origin(leaf)
        words = leaf.column.description
        last = origin.leaves[-1]
        if origin.equation is None or isinstance(last, Default):
            return words
        # Other rows than the example's may take another form.
        numbers = [equation.number for equation in self._method.by_column[last.column]]
        return f"{words}, {'added up from' if origin.is_sum else 'from'} {cite_equations(numbers)}"

    def terms(self, step: WorkedStep) -> Iterator[ExplainedSymbol]:
        """Yield the result and then each symbol of an equation, with its meaning and unit."""
        column = step.column
        yield ExplainedSymbol(self.of_column(column), column.description, self.unit(column, [step.row]))
        for name, symbol in self.of_leaves(step).items():
            leaf = step.leaves[name]
            if isinstance(leaf, Cells):
                yield ExplainedSymbol(symbol, self._meaning(leaf), self.unit(leaf.column, leaf.rows))
            elif not leaf.converts:
                yield ExplainedSymbol(symbol, self._meaning(leaf), unit_text(leaf.unit))
