"""Reads one sheet's table into records."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import repeat
from operator import is_
from typing import Any, TypeVar

from xlcalc.model.evidence_links import EVIDENCE
from xlcalc.model.findings import Findings
from xlcalc.model.names import fold
from xlcalc.model.records import InputSheet, Record
from xlcalc.reading import lines
from xlcalc.reading.across import find_across, unfold
from xlcalc.reading.cells import Cell, Sheet, address, is_blank, letters, quoted, text_of
from xlcalc.reading.columns import ReadColumn
from xlcalc.reading.dating.finer_years import join_finer_columns, take_finer_columns
from xlcalc.reading.dating.open_months import widen_first_days
from xlcalc.reading.dating.years import YearRules
from xlcalc.reading.draft import Draft
from xlcalc.reading.headers import find_layout, own_headers
from xlcalc.reading.layout_checks import check_above, check_headers, choose_columns, is_needed
from xlcalc.reading.links import take_links
from xlcalc.reading.own_columns import leave_own_columns
from xlcalc.reading.power import convert_power
from xlcalc.reading.quantity_header import take_quantity_with_unit
from xlcalc.reading.table_values import read_columns
from xlcalc.schema.findings import reading as codes
from xlcalc.schema.spec import SheetSpec

Entry = TypeVar("Entry")


def empty_table(spec: SheetSpec, title: str, unreadable: bool = False) -> InputSheet:
    """Returns a sheet with no records, for one that is absent or cannot be read."""
    headers = {column.key: column.header for column in spec.columns}
    return InputSheet(spec.name, title, headers, unreadable=unreadable)


def read_table(sheet: Sheet, spec: SheetSpec, years: YearRules, findings: Findings) -> InputSheet:
    """The records of a sheet that is laid out as `spec` says, with a finding for each cell that is at fault."""
    layout = find_layout(sheet, spec.columns)
    if layout is None:
        # A title or a remark such as "not used" is no table.
        is_table = any(sum(not is_blank(cell) for cell in row) > 1 for row in sheet.rows)
        if is_table:
            needed = ", ".join(spec.needed.values())
            message = (
                f"{sheet.name} has entries but no row of headers. Put the template's above them: {needed}."
            )
            findings.report(codes.HEADERS_MISSING, sheet.place(0, 0), message)
        return empty_table(spec, sheet.name, unreadable=is_table)
    origins = lines.filled_rows(sheet, layout.row)
    draft = Draft(sheet, spec, layout, years, findings, origins, [sheet.rows[at] for at in origins])
    finer = take_finer_columns(draft)
    leave_own_columns(draft)
    if not layout.found:
        return empty_table(spec, sheet.name)
    choose_columns(draft)
    # Columns of months get keys of their own, in a new draft, and those have no letter.
    indexes = draft.indexes
    draft = _data_lines(draft)
    lettered = {key: letters(index) for key, index in indexes.items()}
    if finer:
        join_finer_columns(draft, finer)
    own = own_headers(layout.others) if draft.rows else {}
    table = replace(
        empty_table(spec, sheet.name, draft.unreadable),
        letters=lettered,
        own_headers={header: address(layout.row, index) for index, header in own.items()},
        next_row=max(origins, default=layout.row) + 2,
    )
    if draft.rows:
        _add_records(draft, read_columns(draft), own, table)
        if EVIDENCE in indexes:
            take_links(sheet, indexes[EVIDENCE], table)
        widen_first_days(spec, table, findings)
        convert_power(spec, table, findings)
        _check_unique(spec, table, findings)
        lines.check_total_series(spec, table, findings)
    return table


def _data_lines(draft: Draft) -> Draft:
    spec = draft.spec
    columns = {index: spec.column(key) for key, index in draft.indexes.items()}
    check_above(draft, columns)
    if not draft.rows:
        return draft
    across = find_across(draft)
    if across is None:
        take_quantity_with_unit(draft)
        columns = {index: spec.column(key) for key, index in draft.indexes.items()}
    absent = [column for column in spec.columns if column.key not in draft.indexes]
    if across:
        absent = [column for column in absent if column.key not in (across.time_key, across.quantity_key)]
        columns |= dict.fromkeys(across.periods, replace(spec.column(across.quantity_key), required=False))
    lines.fill_merges(draft, columns)
    lines.drop_repeated_headers(draft)
    check_headers(draft, absent)
    lines.drop_totals(draft, columns)
    lines.drop_units_row(draft, columns)
    lines.drop_remarks(draft, list(columns))
    lines.note_hidden(draft.sheet, draft.origins, min(columns), draft.findings)
    return unfold(draft, across) if across else draft


def _add_records(draft: Draft, read: dict[str, ReadColumn], own: dict[int, str], table: InputSheet) -> None:
    absent = tuple(c.key for c in draft.spec.columns if c.key not in read and is_needed(draft, c))
    faults = _by_line({key: column.faults for key, column in read.items()})
    cells = {line: {key: address(*at) for key, at in moved.items()} for line, moved in draft.moved.items()}
    entered = _by_line({key: column.typed for key, column in read.items()})
    extras = _by_line({header: _own_entries(draft.cells(index)) for index, header in own.items()})
    # A record's index and another's row are mostly the same number, which is then kept once.
    numbers = list(range(max(len(draft.rows), max(draft.origins) + 2)))
    for line, values in zip(numbers, _values(read, len(draft.rows)), strict=False):
        row = numbers[draft.origins[line] + 1]
        unreadable = (*faults[line], *absent) if line in faults else absent
        table.records.append(
            Record(table, line, row, values, unreadable, cells.get(line), entered.get(line), extras.get(line))
        )
    for line, by_key in sorted(faults.items()):
        record = table.records[line]
        blank = [table.headers[key] for key, fault in by_key.items() if fault.code == codes.VALUE_MISSING]
        if len(record.values) == 1 and len(blank) == len(by_key) > 1:
            (key,) = record.values
            draft.findings.report(
                codes.ROW_INCOMPLETE,
                record.place(key),
                f"Row {record.row} holds only {quoted(read[key].cells[line])}. "
                f"Fill in {', '.join(blank)}; or, if it is a remark, move it above the headers.",
            )
            continue
        for key, fault in by_key.items():
            draft.findings.report(fault.code, record.place(key), fault.message)


def _values(read: dict[str, ReadColumn], count: int) -> list[dict[str, Any]]:
    """Each line's values by key. Columns without a blank go in together, which is far faster."""
    gaps = {key: sum(map(is_, column.values, repeat(None))) for key, column in read.items()}
    full = [key for key in read if not gaps[key]]
    rows = zip(*(read[key].values for key in full), strict=True) if full else repeat((), count)
    by_line: list[dict[str, Any]] = list(map(dict, map(zip, repeat(full), rows)))
    partly_filled = [key for key in read if 0 < gaps[key] < count]
    for key in partly_filled:
        for values, value in zip(by_line, read[key].values, strict=True):
            if value is not None:
                values[key] = value
    return by_line


def _by_line(columns: Mapping[str, Mapping[int, Entry]]) -> dict[int, dict[str, Entry]]:
    by_line: dict[int, dict[str, Entry]] = {}
    for key, entries in columns.items():
        for line, entry in entries.items():
            by_line.setdefault(line, {})[key] = entry
    return by_line


def _own_entries(cells: list[Cell]) -> dict[int, Cell]:
    blanks = {cell for cell in set(cells) if is_blank(cell)}
    filled = ((line, cell) for line, cell in enumerate(cells) if cell not in blanks)
    return {line: text_of(cell) if isinstance(cell, tuple) else cell for line, cell in filled}


def _check_unique(spec: SheetSpec, table: InputSheet, findings: Findings) -> None:
    if not spec.unique:
        return
    first_rows: dict[tuple[object, ...], int] = {}
    for record in table:
        if record.unreadable and not set(record.unreadable).isdisjoint(spec.unique):
            continue
        values = [record[key] for key in spec.unique]
        identity = tuple(fold(value) if isinstance(value, str) else value for value in values)
        if (first := first_rows.setdefault(identity, record.row)) != record.row:
            filled = [key for key in spec.unique if record[key] is not None]
            what = " and ".join(f"{table.headers[key]} {quoted(record[key])}" for key in filled)
            findings.report(
                codes.ROW_REPEATED,
                record.place(spec.unique[0]),
                f"Row {first} already has {what}. Keep one of the two rows, or correct this one.",
            )
