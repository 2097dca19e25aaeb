"""Where each column and default lies in a result, and so how a formula spells it."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple, Self

from xlsxwriter.utility import xl_cell_to_rowcol, xl_col_to_name

from xlcalc.model.expressions.expr import Column, Default, Expr, Rows
from xlcalc.model.expressions.links import runs
from xlcalc.model.findings import Place
from xlcalc.model.names import fold
from xlcalc.model.records import InputColumn, InputSheet
from xlcalc.schema import project
from xlcalc.writing.toolkit.long_table import LongColumn
from xlcalc.writing.toolkit.sheet import quoted
from xlcalc.writing.toolkit.styles import Style
from xlcalc.writing.toolkit.values import Formula, Link

_LONGEST_NAME, _LONGEST_OWNER = 44, 32
# What a spreadsheet would take for a number or a cell's address by its start, and for an address or truth as a whole.
_BAD_START = re.compile(r"$|\d|[RC]\d", re.IGNORECASE)
_BAD_NAME = re.compile(r"[A-Z]{1,3}\d*|TRUE|FALSE", re.IGNORECASE)


class Spot(NamedTuple):
    """The top cell of a column of values; `row` is its number as Excel shows it."""

    sheet: str
    letter: str
    row: int

    @classmethod
    def at(cls, sheet: str, row: int, column: int) -> Self:
        """Return the spot in this row and column, both counted from 0."""
        return cls(sheet, xl_col_to_name(column), row + 1)

    def cells(self, first: int = 0, last: int | None = None) -> str:
        """Return the cell or range that lies so many rows below the top."""
        start = f"{self.letter}{self.row + first}"
        return start if last is None or last == first else f"{start}:{self.letter}{self.row + last}"

    def target(self, first: int = 0, last: int | None = None) -> str:
        """Return the same cells as `cells`, with their sheet's name in front."""
        return f"{quoted(self.sheet)}!{self.cells(first, last)}"

    def link(self, first: int = 0, last: int | None = None) -> Link:
        """Return a link that names the first of these cells and selects them all."""
        return Link(f"{self.sheet}!{self.cells(first)}", self.target(first, last))


class SpotAcross(Spot):
    """The first cell of values that run to the right."""

    def cells(self, first: int = 0, last: int | None = None) -> str:
        start = xl_cell_to_rowcol(f"{self.letter}1")[1]
        ends = dict.fromkeys((first, first if last is None else last))
        return ":".join(f"{xl_col_to_name(start + end)}{self.row}" for end in ends)


def _name_for(default: Default) -> str:
    """Its symbol as a workbook name, with what it belongs to if its description starts "Diesel: ..."."""
    owner, colon, _ = default.description.partition(": ")
    words = f"{default.symbol} {owner}" if colon and len(owner) <= _LONGEST_OWNER else default.symbol
    words = words.replace("/", " per " if default.converts else " ").replace("%", "percent")
    name = "_".join(re.findall("[A-Za-z0-9]+", words))[:_LONGEST_NAME].rstrip("_")
    if _BAD_START.match(name):
        return f"k_{name}"
    return f"{name}_default" if _BAD_NAME.fullmatch(name) else name


class Layout:
    """Each sheet enters its cells here before any formula refers to them. No default gets a name that is `taken`."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        # The workbook name of each default that a formula has used.
        self.defaults: dict[Default, str] = {}
        self._taken = {name.casefold() for name in taken}
        self._columns: dict[Column, Spot] = {}
        self._inputs: dict[Rows, dict[str, Spot]] = {}
        self._by_title: dict[str, InputSheet] = {}

    def add_column(self, column: Column, spot: Spot) -> None:
        """Record where a column of workings begins."""
        self._columns[column] = spot

    def add_input(self, sheet: InputSheet, spots: dict[str, Spot]) -> None:
        """Record where each column of an input sheet begins, by its key."""
        self._inputs[sheet] = spots
        self._by_title |= {fold(sheet.name): sheet, fold(sheet.title): sheet}

    def has(self, column: Column) -> bool:
        """Whether a column of workings has been given its place."""
        return column in self._columns

    def name(self, default: Default) -> str:
        """Return the workbook name of a cited figure. The first call also puts the figure on Defaults."""
        if default not in self.defaults:
            name = plain = _name_for(default)
            number = 1
            while name.casefold() in self._taken:
                number += 1
                name = f"{plain}_{number}"
            self._taken.add(name.casefold())
            self.defaults[default] = name
        return self.defaults[default]

    def spot(self, column: Column) -> Spot:
        """Return where a column begins. Raises LookupError if it is on no sheet."""
        if isinstance(column, InputColumn):
            return self._inputs[column.home][column.key]
        if column not in self._columns:
            raise LookupError(f"{column.describe()} of {column.home.name} is on no sheet of the result")
        return self._columns[column]

    def link(self, column: Column) -> Link:
        """Return a link that selects all cells of a column."""
        return self.spot(column).link(0, len(column.values) - 1)

    def moved(self, place: Place) -> Link | str:
        """Return the cell of the result that holds what `place` held in the user's file."""
        sheet = self._by_title.get(fold(place.sheet))
        if sheet is None:
            return place.sheet
        spots = self._inputs[sheet]
        first = next(iter(spots.values()))
        if place.record is not None:
            return spots.get(place.key or "", first).link(place.record)
        if sheet.name == project.SHEET:
            return spots.get(place.key or "", Spot.at(sheet.name, 0, 0)).link()
        letter = place.cell.rstrip("0123456789")
        keys = (key for key, found in sheet.letters.items() if found == letter)
        spot = spots.get(place.key or next(keys, ""), first)
        row = int(place.cell[len(letter) :] or 0)
        index = bisect_left(sheet.records, row, key=lambda record: record.row)
        if index < len(sheet) and sheet.records[index].row == row:
            return spot.link(index)
        # It is the first free row, or else no row of data, for which the header stands.
        return spot.link(len(sheet) if row > (sheet.records[-1].row if sheet.records else 1) else -1)

    def formula(self, expr: Expr, sheet: str = "") -> Formula | None:
        """Return a single value as a cell's formula, or None if it has no value.

        Name the cell's `sheet` if that has columns which the formula reads.
        """
        if expr.value is None:
            return None
        return Formula(expr.render(Addresses(self, sheet), [0])[0], expr.value)

    def long_column(self, column: Column, style: Style) -> LongColumn:
        """Return a column for a long table. Its formulas are spelt only on saving, so they may refer to any sheet."""
        if column.expr is None:
            return LongColumn(column.values, style)
        notation = Addresses(self, self.spot(column).sheet)
        return LongColumn(column.values, style, partial(column.expr.render, notation))


@lru_cache(maxsize=8)
def _as_texts(numbers: range) -> list[str]:
    """Most formulas of a long table read cells of their own row, so the same row numbers come round again."""
    return list(map(str, numbers))


class Addresses:
    """The notation of formulas that stand on the sheet `here`."""

    is_worked = False

    def __init__(self, layout: Layout, here: str) -> None:
        self._layout = layout
        self._here = here
        self._starts: dict[Column, tuple[str, Spot]] = {}
        self._names: dict[int, tuple[Default, str]] = {}

    def _start(self, column: Column) -> tuple[str, Spot]:
        if column not in self._starts:
            spot = self._layout.spot(column)
            self._starts[column] = "" if spot.sheet == self._here else f"{quoted(spot.sheet)}!", spot
        return self._starts[column]

    def cells(self, column: Column, rows: Sequence[int], fixed: bool = False) -> list[str]:
        prefix, spot = self._start(column)
        if type(spot) is SpotAcross:
            return [prefix + spot.cells(row) for row in rows]
        start = f"{prefix}${spot.letter}$" if fixed else prefix + spot.letter
        top = spot.row
        if isinstance(rows, range):
            return [
                start + number for number in _as_texts(range(top + rows.start, top + rows.stop, rows.step))
            ]
        return [f"{start}{top + row}" for row in rows]

    def ranges(self, column: Column, rows: Sequence[int]) -> list[str]:
        prefix, spot = self._start(column)
        return [prefix + spot.cells(first, last) for first, last in runs(rows)]

    def default(self, default: Default) -> str:
        # By identity, since hashing a Default for each of many rows is slow.
        if id(default) not in self._names:
            self._names[id(default)] = default, self._layout.name(default)
        return self._names[id(default)][1]
