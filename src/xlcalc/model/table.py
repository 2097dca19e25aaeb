"""A table of workings: a few labels that say what each row is, then one step to a column."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from datetime import date
from enum import Enum, auto
from functools import cache, cached_property
from typing import Any, Generic, TypeVar

from xlcalc.model import units
from xlcalc.model.expressions.cases import CitedByRow, InUnit, Nothing, Stack, only, scaled
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr, Literal, shared_table, shared_unit
from xlcalc.model.expressions.functions import conversion
from xlcalc.model.expressions.links import Group, RowLink, cell
from xlcalc.model.groups import numbers_by
from xlcalc.model.periods import Span, serial
from xlcalc.model.records import InputColumn, InputSheet, Record
from xlcalc.model.texts import Arguments, Equation

Row = TypeVar("Row", bound=Hashable)
Other = TypeVar("Other", bound=Hashable)
_Day = date | None


@cache
def _conversion(typed: str, target: str) -> Default | None:
    factor = units.factor(typed, target)
    if factor is None:
        raise TypeError(f"{typed} is not a unit of {target}; validation should have refused it")
    if "tCO2" in target and units.is_in_carbon(typed):
        source = "Definition of the units, and 44/12 tonnes of CO2 from a tonne of carbon"
        return replace(conversion(typed, target, factor), source=source)
    return None if factor == 1 else conversion(typed, target, factor)


def typed_cell(record: Record, key: str, typed_unit: str, unit: str) -> Expr:
    """Return one of the user's cells as a single value, converted from `typed_unit` to `unit`."""
    value = cell(record.sheet.column(key), record.index)
    factor = _conversion(typed_unit, unit)
    return InUnit(value * Cited(factor, value.unit) if factor else value, unit)


class Subject(Enum):
    """What a table is about. From this and its length the writer decides where it goes."""

    # Readings converted, cut to the period, summed or filled; lengths of time.
    ENERGY = auto()
    # Properties of fuels, and the factors of fuels, electricity and leakage.
    FACTORS = auto()
    # A grid's margins, worked out by TOOL07.
    GRID = auto()
    # Captive plants and the choice among sources, by TOOL05.
    SOURCES = auto()
    # What would have been used: means of a window, benchmarks, similar units, shares of output.
    BASELINE = auto()
    # The tonnes of each unit, sample or plant, and leakage.
    EMISSIONS = auto()
    # The methodology's last steps, for the whole project. It has few rows, such as the years.
    RESULT = auto()
    # Conditions, ranges, precision and attestations.
    TESTS = auto()
    # Each form of energy by month and year.
    MONTHS = auto()
    # What supports the claim and never changes it, such as use against the weather.
    EVIDENCE = auto()


class Table(Generic[Row]):
    """`name` heads the table; `title` says in a sentence what it does."""

    def __init__(
        self, name: str, title: str, rows: Iterable[Row], about: Subject = Subject.EMISSIONS
    ) -> None:
        self.name = name
        self.title = title
        self.rows = list(rows)
        self.about = about
        self.columns: list[Column] = []

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def index(self) -> dict[Row, int]:
        return {row: number for number, row in enumerate(self.rows)}

    def value(self, expr: Expr, row: Row) -> Any:
        """Return the value that an expression has in one row."""
        return expr.values[0 if expr.table is None else self.index[row]]

    def _keep(self, column: Column) -> Column:
        """A column that applies to no row is left off the sheet."""
        if column.applies:
            self.columns.append(column)
        return column

    def label(self, header: str, text: Callable[[Row], str | int | None]) -> Column:
        """Add a column of fixed text, which `text` gives for each row, and return it."""
        return self._keep(Column(self, "", header, [text(row) for row in self.rows]))

    def date(self, header: str, day: Callable[[Row], date | None]) -> Column:
        """Add a column of fixed dates, which `day` gives for each row, and return it."""
        return self._days(header, [day(row) for row in self.rows])

    def dates(
        self, span: Callable[[Row], Span | None], first: str = "From", last: str = "To"
    ) -> tuple[Column, Column]:
        """Add two columns with the first and the last day of each row's span, and return them."""
        spans = [span(row) for row in self.rows]
        starts = [None if days is None else days.first for days in spans]
        ends = [None if days is None else days.last for days in spans]
        return self._days(first, starts), self._days(last, ends)

    def _days(self, header: str, days: Sequence[_Day]) -> Column:
        # A long table has few different days, and its rows share their numbers.
        numbers = {day: serial(day) for day in set(days) if day is not None}
        serials = [None if day is None else numbers[day] for day in days]
        return self._keep(Column(self, "", header, serials, unit="day", is_date=True))

    def add(self, symbol: str, description: str, *, expr: Expr, unit: str = "", ref: str = "") -> Column:
        """Add a step of the calculation as a column, and return it.

        If the step would only repeat a column of this table, that column is returned instead.
        """
        shared_unit([Literal(1, unit), expr])
        if expr.is_plain:
            for read in expr.reads():
                if read.home is self and (read.form(), read.unit, read.values) == (
                    expr.form(),
                    expr.unit,
                    expr.values,
                ):
                    return read
        column = Column(self, symbol, description, expr.over(self), unit=unit, ref=ref, expr=expr)
        shared_table([column, expr])
        return self._keep(column)

    def steps(self, ref: str) -> Callable[[str, str, str, Expr], Column]:
        """Return a short form of `add` for steps under one reference. It takes the symbol, description, unit and
        value.
        """
        return lambda symbol, words, unit, value: self.add(symbol, words, unit=unit, ref=ref, expr=value)

    def apply(
        self,
        description: str,
        equation: Equation[Arguments],
        *args: Arguments.args,
        **kwargs: Arguments.kwargs,
    ) -> Column:
        """Add a step that is one of a text's numbered equations, under its own symbol, unit and reference. Return it."""
        value = equation(*args, **kwargs)
        return self.add(equation.symbol, description, unit=equation.unit, ref=equation.ref, expr=value)

    def only(self, test: Callable[[Row], object], value: Expr) -> Expr:
        """Return `value` in the rows that pass `test`, and no value in the others."""
        return only(self, [test(row) for row in self.rows], value)

    def stack(self, symbol: str, find: Callable[[Row], Expr | None], unit: str = "") -> Expr:
        """Return an expression whose value in each row is the single value that `find` gives. A row may have none."""
        nothing = Nothing(unit)
        return Stack(self, [nothing if (own := find(row)) is None else own for row in self.rows], symbol)

    def cells(self, column: Column) -> dict[Row, Expr]:
        """Return each row's cell, as a single value."""
        return {row: cell(column, number) for number, row in enumerate(self.rows)}

    def link(self, target: "Table[Other]", find: Callable[[Row], Other | None]) -> RowLink:
        """Points each row at the row of `target` that `find` names, if there is one."""
        index: dict[Any, int] = target.index
        return RowLink(self, target, [index.get(find(row)) for row in self.rows])

    def gather(
        self,
        target: "Table[Other]",
        by: Callable[[Other], Hashable],
        key: Callable[[Row], Hashable] = lambda row: row,
    ) -> Group:
        """Gives each row the rows of `target` whose `by` equals its own `key`."""
        members = numbers_by(target.rows, by)
        return Group(self, target, [members.get(key(row), ()) for row in self.rows])

    def those(self, test: Callable[[Row], object]) -> Group:
        """Return the rows that pass `test` as one group, whose sums and means are single values."""
        return Group(None, self, [[number for number, row in enumerate(self.rows) if test(row)]])

    def gather_input(self, sheet: InputSheet, find: Callable[[Row], Iterable[Record]]) -> Group:
        """Give each row the records of an input sheet that `find` returns for it."""
        return Group(self, sheet, [sorted(record.index for record in find(row)) for row in self.rows])

    def take(self, sheet: InputSheet, key: str, find: Callable[[Row], Record | None], unit: str = "") -> Expr:
        """Return the user's cell in column `key` of each row's record; the header fixes its unit."""
        records = [find(row) for row in self.rows]
        column = sheet.column(key, unit)
        return RowLink(self, sheet, [None if record is None else record.index for record in records])(column)

    def take_answer(self, sheet: InputSheet, key: str, find: Callable[[Row], Record]) -> Expr:
        """Like `take`, but a blank is an answer too: the formula sees the cell, for the day that it is filled."""
        cells = InputColumn(sheet, key, "")
        cells.values = [value or "" for value in cells.values]
        return RowLink(self, sheet, [find(row).index for row in self.rows])(cells)

    def take_converted(
        self,
        sheet: InputSheet,
        key: str,
        find: Callable[[Row], Record | None],
        typed_unit: Callable[[Record], str],
        unit: str,
        target: Callable[[Row], str] | None = None,
    ) -> Expr:
        """Return the user's cell, converted from the unit typed beside it to `unit`.

        Where `unit` stands for several (t, m3 or GJ), `target` says which one each row has.
        """
        records = [find(row) for row in self.rows]
        targets = [None if record is None else record.index for record in records]
        factors = [
            None
            if record is None or record[key] is None
            else _conversion(typed_unit(record), target(row) if target else unit)
            for row, record in zip(self.rows, records, strict=True)
        ]
        typed = RowLink(self, sheet, targets)(sheet.column(key))
        return InUnit(scaled(typed, CitedByRow(self, "conversion", "", factors)), unit)

    def cite(self, symbol: str, unit: str, find: Callable[[Row], Default | None]) -> Expr:
        """Return the published figure that `find` gives for each row, as one expression."""
        defaults: Sequence[Default | None] = [find(row) for row in self.rows]
        for name in {default.unit for default in defaults if default}:
            shared_unit([Literal(1, unit), Literal(1, name)])
        return CitedByRow(self, symbol, unit, defaults)
