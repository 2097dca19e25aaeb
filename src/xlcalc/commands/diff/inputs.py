"""The inputs that were added, removed or changed."""

import math
from collections.abc import Hashable, Iterator, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from xlcalc.commands.diff.rows import identity, naming_keys, subject
from xlcalc.model import units
from xlcalc.model.names import fold
from xlcalc.model.records import Percent, Record
from xlcalc.model.unit_names import UnitError, canonical
from xlcalc.pipeline import Run
from xlcalc.schema import project
from xlcalc.schema.spec import ColumnSpec, Kind, SheetSpec

ADDED, REMOVED, CHANGED = "added", "removed", "changed"
# Beside a Unit column, but not in that unit.
_PURE_NUMBERS = ("multiplier", "digits", "days")
_UNREADABLE = "(not understood)"


class InputChange(NamedTuple):
    """`old` and `new` are as a person would write them. A whole row that came or went has no `column`."""

    change: str
    sheet: str
    row: str
    column: str | None = None
    old: str | None = None
    new: str | None = None
    old_cell: str | None = None
    new_cell: str | None = None


class _Field(NamedTuple):
    """A column, and the key of the column that gives its unit."""

    column: ColumnSpec
    unit_key: str | None = None


def _unit_key(column: ColumnSpec, keys: set[str]) -> str | None:
    if column.kind not in (Kind.NUMBER, Kind.VALUE) or column.key in _PURE_NUMBERS:
        return None
    # A header such as "Area (ha)" fixes its own unit.
    if column.header.endswith(")"):
        return None
    return next((key for key in (f"{column.key}_unit", "unit") if key in keys), None)


def _fields(columns: Sequence[ColumnSpec], naming: tuple[str, ...]) -> list[_Field]:
    """The columns to compare: all but those that name the row, or give another column's unit."""
    keys = {column.key for column in columns}
    fields = [_Field(column, _unit_key(column, keys)) for column in columns]
    taken = {*naming, *(field.unit_key for field in fields)}
    return [field for field in fields if field.column.key not in taken]


def _amount(record: Record, field: _Field) -> tuple[Any, str | None]:
    value = record[field.column.key]
    if field.unit_key is None or not isinstance(value, float | int):
        return field.column.default if value is None else value, None
    return value, "fraction" if isinstance(value, Percent) else record[field.unit_key]


def _ratio(source: str | None, target: str | None) -> float | None:
    if source == target:
        return 1
    source = source or "fraction"
    target = target or "fraction"
    try:
        if (one := units.factor(source, "MWh")) and (other := units.factor(target, "MWh")):
            return one / other
        # kg/TJ converts to tCO2/GJ, but not the other way round.
        back = units.factor(target, canonical(source))
        return 1 / back if back else units.factor(source, canonical(target))
    except UnitError:
        return 1 if fold(source) == fold(target) else None


def _same(old: Record, new: Record, field: _Field) -> bool:
    key = field.column.key
    if (key in old.unreadable) != (key in new.unreadable):
        return False
    was, was_in = _amount(old, field)
    now, now_in = _amount(new, field)
    if isinstance(was, float | int) and isinstance(now, float | int):
        ratio = _ratio(was_in, now_in)
        return ratio is not None and math.isclose(was * ratio, now, rel_tol=1e-12)
    return fold(was) == fold(now) if isinstance(was, str) and isinstance(now, str) else bool(was == now)


def _text(record: Record, field: _Field) -> str | None:
    value = record[field.column.key]
    if value is None:
        return _UNREADABLE if field.column.key in record.unreadable else None
    if isinstance(value, Percent):
        return f"{value * 100:.15g}%"
    if not isinstance(value, float):
        return str(value)
    return f"{value:,.15g} {record[field.unit_key or ''] or ''}".strip()


def _changes(name: str, row: str, old: Record, new: Record, fields: list[_Field]) -> Iterator[InputChange]:
    for field in fields:
        if not _same(old, new, field):
            texts = _text(old, field), _text(new, field)
            cells = old.place(field.column.key).cell, new.place(field.column.key).cell
            yield InputChange(CHANGED, name, row, field.column.header, *texts, *cells)


def _whole_row(record: Record, fields: list[_Field]) -> str:
    return "; ".join(f"{field.column.header}: {text}" for field in fields if (text := _text(record, field)))


def _sheet_changes(spec: SheetSpec, old: Sequence[Record], new: Sequence[Record]) -> Iterator[InputChange]:
    name = spec.name
    keys = naming_keys(spec)
    fields = _fields(spec.columns, keys)
    rows: dict[Hashable, tuple[list[Record], list[Record]]] = {}
    for side, records in ((1, new), (0, old)):
        for record in records:
            # A statement without an answer says no more than a missing row.
            if record.values.keys() != {"condition"}:
                rows.setdefault(identity(record, keys), ([], []))[side].append(record)
    for before, after in rows.values():
        # Rows that share an identity, like deliveries, are paired with their equals first.
        for was in list(before):
            equals = (r for r in after if was.values == r.values or all(_same(was, r, f) for f in fields))
            if twin := next(equals, None):
                before.remove(was)
                after.remove(twin)
        for was, now in zip_longest(before, after):
            row = subject(now or was, keys)
            if was and now:
                yield from _changes(name, row, was, now, fields)
            elif now:
                yield InputChange(ADDED, name, row, new=_whole_row(now, fields), new_cell=now.place("").cell)
            else:
                yield InputChange(
                    REMOVED, name, row, old=_whole_row(was, fields), old_cell=was.place("").cell
                )


def input_changes(old: Run, new: Run) -> tuple[list[InputChange], list[str]]:
    """Returns the changed inputs, and the sheets that could not be compared. The templates may differ."""
    if not (old.template and old.calculation and new.template and new.calculation):
        return [], []
    before = old.calculation.inputs
    after = new.calculation.inputs
    columns = {column.key: column for column in (*old.template.fields, *new.template.fields)}
    fields = _fields(list(columns.values()), ())
    # The template says which methodology is meant, however its name and version were typed.
    if old.template is new.template:
        fields = [field for field in fields if field.column not in project.IDENTITY]
    changes = list(_changes(project.SHEET, "", before.project, after.project, fields))
    skipped = []
    specs: dict[str, SheetSpec] = {}
    for spec in (*old.template.sheets, *new.template.sheets):
        known = specs.setdefault(spec.name, spec)
        keys = {column.key for column in known.columns}
        specs[spec.name] = known.adding(*(column for column in spec.columns if column.key not in keys))
    for name, spec in specs.items():
        sides = before.sheets.get(name), after.sheets.get(name)
        if any(sheet is not None and sheet.unreadable for sheet in sides):
            skipped.append(name)
        else:
            changes += _sheet_changes(spec, *(sheet.records if sheet else [] for sheet in sides))
    return changes, skipped
