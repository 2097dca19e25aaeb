"""What reads what: which steps give tonnes, which only test, and the order in which a tonne flows."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from xlcalc.model.calculation import Calculation
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.table import Subject, Table

# What is left where two equal figures are taken from each other.
_NOISE = 1e-9


def _results(calculation: Calculation) -> Iterator[Expr]:
    for column in calculation.by_year:
        yield from (column.column, column.total, column.average)
    for section in calculation.sections:
        yield from (*section.lines, *section.deductions)
    for figure in calculation.figures:
        yield from (expr for expr in (figure.expr, figure.uncertainty) if expr is not None)
    for chart in calculation.charts:
        yield from chart.series


def behind_the_claim(calculation: Calculation) -> set[Column]:
    """Every column that the last figure of Summary's table rests on, and the rounding that is shown beside it."""
    found = {
        column for section in calculation.sections for column in section.deductions if _is_rounding(column)
    }
    waiting = [read for column in calculation.by_year[-1:] for read in column.total.reads()]
    while waiting:
        column = waiting.pop()
        if column not in found:
            found.add(column)
            if column.expr is not None:
                waiting += column.expr.reads()
    return found


def _is_rounding(column: Column) -> bool:
    return column.symbol == "dER_round"


def _empty_lines(calculation: Calculation) -> list[Column]:
    """The steps of the years that are 0 in every year, apart from totals and the columns of Summary."""
    if not calculation.by_year:
        return []
    years = calculation.by_year[0].column.home
    assert isinstance(years, Table)
    kept = {section.total for section in calculation.sections} | {one.column for one in calculation.by_year}
    steps = (column for column in years.columns if column.expr is not None and column not in kept)
    return [column for column in steps if all(_is_nothing(value) for value in column.values)]


def _is_nothing(value: Any) -> bool:
    return value is None or (not isinstance(value, str) and abs(value) < _NOISE)


class Flow:
    """`tables` are the workings in that order, and `results` those about the result that do more than test."""

    def __init__(self, calculation: Calculation) -> None:
        self._reads = {
            column: list(dict.fromkeys(column.expr.reads()))
            for table in calculation.tables
            for column in table.columns
            if column.expr is not None
        }
        checks = {check.column for check in calculation.checks}
        # A result may depend on a verdict, but what leads to that verdict is still a test.
        results = self._behind((read for expr in _results(calculation) for read in expr.reads()), checks)
        self._tests = self._behind(checks, set()) - results
        # An edit may give these a value, so they stay in the workings, but Calculation leaves them out.
        self.empty_lines = [column for column in _empty_lines(calculation) if not self.is_test(column)]
        workings = calculation.workings()
        self.tables = self._in_order(workings)
        self.results = [table for table in workings if table.about is Subject.RESULT and self.steps(table)]

    def _behind(self, columns: Iterable[Column], barred: set[Column]) -> set[Column]:
        found = set()
        waiting = list(columns)
        while waiting:
            if (column := waiting.pop()) not in found and column not in barred:
                found.add(column)
                waiting += self._reads.get(column, ())
        return found

    def is_test(self, column: Column) -> bool:
        """Whether a calculated column is a verdict, or serves nothing but one."""
        assert isinstance(column.home, Table)
        return column.expr is not None and (column in self._tests or column.home.about is Subject.TESTS)

    def steps(self, table: Table[Any]) -> list[Column]:
        """The calculated columns that are no tests."""
        return [column for column in table.columns if column.expr is not None and not self.is_test(column)]

    def _in_order(self, tables: Sequence[Table[Any]]) -> list[Table[Any]]:
        """By subject, and within a subject each table after those that its steps read."""
        ordered: list[Table[Any]] = []
        waiting = dict.fromkeys(sorted(tables, key=lambda table: table.about.value))

        def take(table: Table[Any]) -> None:
            del waiting[table]
            sources = {read.home for column in self.steps(table) for read in self._reads[column]}
            for other in list(waiting):
                if other in waiting and other in sources and other.about is table.about:
                    take(other)
            ordered.append(table)

        while waiting:
            take(next(iter(waiting)))
        return ordered
