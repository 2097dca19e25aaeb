"""Reads the Project sheet: a column of field names, and their values beside it."""

from collections.abc import Sequence
from itertools import islice

from xlcalc.model.findings import Code, Findings
from xlcalc.model.names import skeleton
from xlcalc.model.records import InputSheet, Record
from xlcalc.reading.cells import (
    Cell,
    CellError,
    CellValue,
    Sheet,
    address,
    is_blank,
    letters,
    quoted,
    text_of,
)
from xlcalc.reading.columns import missing, warn_of_swapped_dates
from xlcalc.reading.dating.dates import date_readings
from xlcalc.reading.headers import MISSPELT, meant, resemblance, spellings
from xlcalc.reading.lines import note_hidden
from xlcalc.reading.own_columns import expected, has_other_contents
from xlcalc.reading.values import CellReader, conventions
from xlcalc.schema.findings import reading as codes
from xlcalc.schema.project import AS_ENTERED, FIELD_HEADER, SHEET, VALUE_HEADER
from xlcalc.schema.spec import DATE_KINDS, ColumnSpec, Kind

_ROWS_SEARCHED = 1000


class Form:
    """The named rows of a Project sheet."""

    def __init__(self, sheet: Sheet, fields: Sequence[ColumnSpec]) -> None:
        self._sheet = sheet
        self._fields = fields
        self._known = spellings(fields)
        first, self._names, self._values = _locate(sheet, self._known)
        sheet.pad(width=max(self._names, self._values) + 1)
        headers = [skeleton(text_of(cell)) for cell in sheet.rows[first - 1]] if first else []
        self._entered = headers.index(skeleton(AS_ENTERED)) if skeleton(AS_ENTERED) in headers else None
        self._rows: dict[str, list[int]] = {}
        self._other_rows: list[int] = []
        self._free_row = first
        for at in range(first, len(sheet.rows)):
            field = self._known.get(skeleton(self._name(at)))
            if field and not (field.is_new and has_other_contents(field, [self._cell(at)], sheet.epoch)):
                self._rows.setdefault(field.key, []).append(at)
            elif not is_blank(self._cell(at)):
                self._other_rows.append(at)
            if self._name(at) or not is_blank(self._cell(at)):
                self._free_row = at + 1

    def _cell(self, row: int) -> Cell:
        return self._sheet.rows[row][self._values]

    def _name(self, row: int) -> str:
        return text_of(self._sheet.rows[row][self._names])

    def _dates(self) -> set[Cell]:
        dated = [field.key for field in self._fields if field.kind in DATE_KINDS]
        return {self._cell(row) for key in dated for row in self._rows.get(key, ())}

    def read(self, findings: Findings) -> Record:
        """Returns the fields as one record, and reports each that cannot be read."""
        sheet = self._sheet
        orders = conventions(self._dates(), date_readings)
        values = {}
        cells = {}
        entered = {}
        faults = {}
        for field in self._fields:
            reader = CellReader(field, sheet.epoch, shown=orders if field.kind in DATE_KINDS else ())
            row, found = self._find(field, reader)
            cells[field.key] = address(row, self._values)
            if isinstance(found, CellError):
                faults[field.key] = found
            elif found.value is not None:
                values[field.key] = found.value
                typed = sheet.formulas.get((row, self._values), found.typed)
                if typed := typed or self._entered_earlier(row, reader, found):
                    entered[field.key] = typed
        extras = {self._name(row): text_of(self._cell(row)) for row in self._other_rows if self._name(row)}
        headers = {field.key: field.header for field in self._fields}
        free = self._free_row + 1
        table = InputSheet(
            SHEET, sheet.name, headers, dict.fromkeys(headers, letters(self._values)), next_row=free
        )
        record = Record(table, 0, free, values, tuple(faults), cells, entered, extras)
        table.records.append(record)
        for key, fault in faults.items():
            findings.report(fault.code, record.place(key), fault.message)
        return record

    def _find(self, field: ColumnSpec, reader: CellReader) -> tuple[int, CellValue | CellError]:
        """A field's row, or the first free one, and what it holds."""
        rows = self._rows.get(field.key)
        if rows is None:
            return self._free_row, self._absent(field) if field.required else CellValue(None)
        row, *others = [row for row in rows if not is_blank(self._cell(row))] or rows[:1]
        found = reader.read(self._cell(row))
        if isinstance(found, CellError):
            return row, found
        for other in others:
            again = reader.read(self._cell(other))
            if isinstance(again, CellError) or again.value != found.value:
                message = f"{field.header} is given differently in row {row + 1}. Keep one of the two."
                return other, CellError(codes.FIELD_REPEATED, message)
        return row, missing(field) if found.value is None and field.required else found

    def _entered_earlier(self, row: int, reader: CellReader, found: CellValue) -> str | None:
        """What a result says was first typed here, unless the value has since been changed."""
        if self._entered is None:
            return None
        text = text_of(self._sheet.rows[row][self._entered])
        earlier = reader.read(text)
        return None if isinstance(earlier, CellValue) and earlier.value != found.value else text

    def _absent(self, field: ColumnSpec) -> CellError:
        alike = [row for row in self._other_rows if resemblance(self._name(row), field.header) >= MISSPELT]
        advice = "Add a row with that name and its value."
        if alike:
            advice = f"If {quoted(self._name(alike[0]))} in row {alike[0] + 1} is that field, give it exactly that name."
        return CellError(codes.FIELD_MISSING, f'{self._sheet.name} has no field "{field.header}". {advice}')

    def check_the_rest(self, record: Record, findings: Findings) -> None:
        """Reports the rows that are not fields. Call it only when this form has all the fields of the template."""
        sheet = self._sheet
        unset = [field for field in self._fields if field.key not in record.values]
        for row in self._other_rows:
            name = self._name(row)
            cell = self._cell(row)
            if not name:
                message = f"{quoted(cell)} has no field name beside it, and is not used."
                findings.report(codes.FIELD_UNUSED, sheet.place(row, self._values), message)
            elif own := self._known.get(skeleton(name)):
                findings.report(
                    codes.FIELD_OWN,
                    sheet.place(row, self._values),
                    f"{name} is {quoted(cell)}, so the row is treated as your own and is not used. "
                    f"If you mean xlcalc's field, {expected(own)}",
                )
            elif (field := meant(name, unset)) is None:
                message = f"{quoted(name)} is not a field of this template, and is not used."
                findings.report(codes.FIELD_UNUSED, sheet.place(row, self._names), message)
            elif code := self._mistaken_for(field, row):
                findings.report(
                    code,
                    sheet.place(row, self._names),
                    f'{quoted(name)} is not a field of this template. If it is "{field.header}", give it '
                    "exactly that name. If not, give it a name that is less similar.",
                )
        note_hidden(sheet, [row for rows in self._rows.values() for row in rows], self._values, findings)
        warn_of_swapped_dates(self._dates(), sheet.place(0, self._values), findings)

    def _mistaken_for(self, field: ColumnSpec, row: int) -> Code | None:
        """How grave it is that a row resembles this field. A required one has its error already."""
        if field.kind is Kind.TEXT:
            return codes.FIELD_NEAR_MISS
        if resemblance(self._name(row), field.header) >= MISSPELT:
            return None if field.required else codes.FIELD_MISSPELT
        fits = CellReader(field, self._sheet.epoch).fits(self._cell(row))
        return codes.FIELD_LEFT_OUT if fits else codes.FIELD_NEAR_MISS


def _locate(sheet: Sheet, known: dict[str, ColumnSpec]) -> tuple[int, int, int]:
    """The first row of fields, and the columns of names and values. The headers may be left out."""
    first_field = None
    for at, row in enumerate(islice(sheet.rows, _ROWS_SEARCHED)):
        names = {skeleton(cell): index for index, cell in enumerate(row) if cell and isinstance(cell, str)}
        name = names.get(skeleton(FIELD_HEADER))
        value = names.get(skeleton(VALUE_HEADER))
        if name is not None and value is not None:
            # Sorting can leave fields above the headers.
            if first_field and first_field[1] == name:
                row[name] = row[value] = ""
                return first_field[0], name, value
            return at + 1, name, value
        first_field = first_field or next(((at, index) for key, index in names.items() if key in known), None)
    top, left = first_field or (0, 0)
    return top, left, left + 1
