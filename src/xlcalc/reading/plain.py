"""Reads clean workbooks."""

import hashlib
import io
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

from xlcalc.model import units
from xlcalc.model.findings import Findings
from xlcalc.model.names import fold
from xlcalc.model.periods import Span
from xlcalc.model.records import Inputs, InputSheet, Percent, Record
from xlcalc.schema.spec import ColumnSpec, Kind, SheetSpec, Template


class UnreadableFileError(Exception):
    """A file that cannot be read at all."""


class Book:
    def __init__(self, path: Path) -> None:
        data = path.read_bytes()
        self.path, self.sha256 = path, hashlib.sha256(data).hexdigest()
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.sheet_names = self._book.sheet_names

    def grid(self, name: str) -> list[list[Any]]:
        return self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)


def open_book(path: Path) -> Book:
    try:
        return Book(path)
    except (OSError, CalamineError) as error:
        raise UnreadableFileError(f"{path.name} cannot be read as a spreadsheet.") from error


def _value(raw: Any, column: ColumnSpec) -> Any:
    text = str(int(raw) if isinstance(raw, float) and raw.is_integer() else raw).strip()
    choices = {fold(k): v for k, v in (*column.synonyms.items(), *((c, c) for c in column.choices))}
    match column.kind:
        case Kind.TEXT | Kind.NAME:
            return text
        case Kind.UNIT:
            units.parse(text)
            return text
        case Kind.CHOICE:
            return choices[fold(text)]
        case Kind.YEAR:
            return int(text)
        case Kind.DATE:
            return date.fromisoformat(text)
        case Kind.TIME if len(text) == 4:
            return Span.of_year(int(text))
        case Kind.TIME if len(text) == 7:
            return Span.of_month(int(text[:4]), int(text[5:]))
        case Kind.TIME:
            return Span(date.fromisoformat(text), date.fromisoformat(text))
    if text.endswith("%"):
        return Percent(float(text[:-1]) / 100)
    return choices.get(fold(text)) or float(text)


def _fill(record: Record, column: ColumnSpec, raw: Any, findings: Findings) -> None:
    try:
        if raw != "" or (column.required and not record[column.optional_with or ""]):
            record.values[column.key] = _value(raw, column)
    except (ValueError, KeyError):
        record.unreadable += (column.key,)
        findings.error("cell-unreadable", record.place(column.key), f'{column.header} cannot be "{raw}".')


def read_fields(book: Book, fields: Sequence[ColumnSpec], findings: Findings) -> Record:
    rows = book.grid("Project") if "Project" in book.sheet_names else []
    found = {fold(str(row[0])): (number, row[1]) for number, row in enumerate(rows, 1)}
    record = InputSheet("Project", "Project", {f.key: f.header for f in fields}).append(1, {})
    record.cells = {}
    for field in fields:
        number, raw = found.get(fold(field.header), (len(rows) + 1, ""))
        record.cells[field.key] = f"B{number}"
        _fill(record, field, raw, findings)
    return record


def _read_sheet(book: Book, spec: SheetSpec, findings: Findings) -> InputSheet:
    sheet = InputSheet(spec.name, spec.name, {c.key: c.header for c in spec.columns})
    rows = book.grid(spec.name) if spec.name in book.sheet_names else [[]]
    known = {fold(column.header): column for column in spec.columns}
    top = max(range(min(len(rows), 20)), key=lambda r: sum(fold(str(v)) in known for v in rows[r]))
    columns = {i: known[fold(str(v))] for i, v in enumerate(rows[top]) if fold(str(v)) in known}
    sheet.letters = {column.key: chr(65 + i) for i, column in columns.items()}
    for number, row in enumerate(rows[top + 1 :], top + 2):
        if any(value != "" for value in row):
            record = sheet.append(number, {})
            for i, column in sorted(columns.items(), key=lambda pair: bool(pair[1].optional_with)):
                _fill(record, column, row[i], findings)
    return sheet


def read_inputs(book: Book, template: Template, findings: Findings) -> Inputs:
    project = read_fields(book, template.fields, findings)
    return Inputs(project, {spec.name: _read_sheet(book, spec, findings) for spec in template.sheets})
