"""The user's inputs as typed values that remember their sheet and cell."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple

from xlcalc.model.expressions.expr import Column
from xlcalc.model.findings import Code, Findings, Place
from xlcalc.model.periods import Span, serial


class Percent(float):
    """A fraction that the user marked as per cent, by a % sign or a cell format: 10% is 0.1."""


@dataclass(eq=False, repr=False, slots=True)
class Record:
    """One row of an input sheet. `values` holds only the cells that are filled and were understood."""

    sheet: InputSheet
    # Its place among the sheet's records, and its number in the user's file.
    index: int
    row: int
    values: dict[str, Any]
    # Keys whose cell was required or filled but gave no value. Each already has its finding.
    unreadable: tuple[str, ...] = ()
    # Addresses that do not follow from the row and the sheet's column, as in a month-by-column layout.
    cells: dict[str, str] | None = None
    # What the user typed where the value alone does not show it, such as a formula's text.
    entered: dict[str, str] | None = None
    # The user's own columns, by header.
    extras: dict[str, Any] | None = None
    # Where its Evidence leads: a web address, or a path from the workbook's folder.
    link: str | None = None

    def __getitem__(self, key: str) -> Any:
        return self.values.get(key)

    def lacks(self, key: str) -> bool:
        """Whether the cell is blank. One that could not be read has its error already."""
        return self[key] is None and key not in self.unreadable

    def respell(self, key: str, value: str) -> None:
        """Takes the usual spelling of a name, and keeps the user's to show beside it."""
        self.entered = {**(self.entered or {}), key: self.values[key]}
        self.values[key] = value

    def widen(self, key: str, span: Span) -> None:
        """Takes a span in place of its first day, and keeps that day to show beside it."""
        self.entered = {key: span.first.isoformat()} | (self.entered or {})
        self.values[key] = span

    def holding(self, values: dict[str, Any]) -> Record:
        """Return a row with other values, which is not on the sheet but points to this one's cells."""
        return replace(self, values=values)

    def place(self, key: str) -> Place:
        """Return the cell of `key`, or the row's first cell where the sheet has no such column."""
        sheet = self.sheet
        letter = sheet.letters.get(key) or next(iter(sheet.letters.values()), "A")
        cell = (self.cells or {}).get(key) or f"{letter}{self.row}"
        return Place(sheet.title, cell, self.index, key)


@dataclass(eq=False)
class InputSheet:
    """`name` is the sheet's name in the contract, `title` as the user's file spells it."""

    name: str
    title: str
    headers: dict[str, str]
    letters: dict[str, str] = field(default_factory=dict)
    records: list[Record] = field(default_factory=list)
    # The cell of each header of the user's own.
    own_headers: dict[str, str] = field(default_factory=dict)
    # The first free row, where a finding about a missing row points.
    next_row: int = 2
    # Set when the sheet or a needed column could not be read, so that its gaps are not reported twice.
    unreadable: bool = False
    _columns: dict[tuple[str, str], InputColumn] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.records)

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    def append(self, row: int, values: dict[str, Any]) -> Record:
        """Add a record with these values as the file's row number `row`, and return it."""
        record = Record(self, len(self.records), row, values)
        self.records.append(record)
        self.next_row = max(self.next_row, row + 1)
        self._columns.clear()
        return record

    def end(self) -> Place:
        """Return the first free cell below the rows, where a finding about a missing row points."""
        return Place(self.title, f"{next(iter(self.letters.values()), 'A')}{self.next_row}")

    def column(self, key: str, unit: str = "") -> InputColumn:
        """Return the column with this key for use in formulas. `unit` is the unit of its numbers."""
        if (key, unit) not in self._columns:
            self._columns[key, unit] = InputColumn(self, key, unit)
        return self._columns[key, unit]


class InputColumn(Column):
    """A column of an input sheet, as formulas see it."""

    def __init__(self, sheet: InputSheet, key: str, unit: str) -> None:
        values = [record.values.get(key) for record in sheet.records]
        is_date = unit == "day" and any(isinstance(value, date) for value in values)
        if is_date:
            values = [None if value is None else serial(value) for value in values]
        description = f"{sheet.name}: {sheet.headers[key]}"
        super().__init__(sheet, "", description, values, unit=unit, is_date=is_date)
        self.key = key


class SheetQuestion(NamedTuple):
    """A finding about a sheet that was not read. A row on Explanations with its `title` closes it."""

    code: Code
    place: Place
    message: str
    title: str


@dataclass
class Inputs:
    """Everything read from one workbook. A sheet that the file lacks is here, empty."""

    # The Project sheet as a single record, keyed by field.
    project: Record
    sheets: dict[str, InputSheet]
    questions: list[SheetQuestion] = field(default_factory=list)
    # Where rows were imported: gives a copy of some findings, which points at the files that the rows came from.
    locate: Callable[[Findings], Findings] | None = None
    # Set on an altered copy that is calculated only to price a choice, so that it prices none in turn.
    is_trial: bool = False

    def __getitem__(self, name: str) -> InputSheet:
        return self.sheets[name]
