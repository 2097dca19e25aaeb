"""What a row of inputs is about, wherever it stands and however it is spelt."""

from collections.abc import Hashable
from functools import cache
from typing import Any

from xlcalc.model.names import fold
from xlcalc.model.periods import Span
from xlcalc.model.records import Record
from xlcalc.schema.sheets.earlier_periods import EARLIER_PERIODS
from xlcalc.schema.sheets.statements import APPLICABILITY
from xlcalc.schema.spec import Kind, SheetSpec

_NAMING = (Kind.NAME, Kind.YEAR, Kind.TIME)
_FROM, _TO, _CONDITION = "from", "to", "condition"


@cache
def naming_keys(spec: SheetSpec) -> tuple[str, ...]:
    """The columns that tell one row of the sheet from another."""
    if spec.name == APPLICABILITY.name:
        return (_CONDITION,)
    if spec.name == EARLIER_PERIODS.name:
        return ("entry", "id", "item", "first")
    return spec.unique or tuple(c.key for c in spec.columns if c.kind in _NAMING or c.key == "scenario")


def _parts(record: Record, keys: tuple[str, ...]) -> list[Any]:
    values = record.values
    parts = {key: values.get(key) for key in keys}
    first = parts.get(_FROM)
    last = parts.get(_TO)
    # The year 2021 is the same days as 2021-01-01 to 2021-12-31.
    if isinstance(first, Span) and isinstance(last, Span):
        parts[_FROM] = Span(first.first, last.last)
        parts[_TO] = None
    elif last:
        parts[_FROM] = f"{first or ''} to {_in_words(last)}".strip()
        parts[_TO] = None
    if condition := parts.get(_CONDITION):
        parts[_CONDITION] = condition.partition(":")[0]
    return list(parts.values())


def identity(record: Record, keys: tuple[str, ...]) -> Hashable:
    """Returns a value that is equal for two rows about the same thing."""
    return tuple(fold(part) if isinstance(part, str) else part for part in _parts(record, keys))


def subject(record: Record, keys: tuple[str, ...]) -> str:
    """The row's identity, for a person to read."""
    return ", ".join(_in_words(part) for part in _parts(record, keys) if part is not None)


def _in_words(part: Any) -> str:
    if isinstance(part, Span) and (part.is_year or part.is_month):
        return part.first.isoformat()[: 4 if part.is_year else 7]
    return str(part)
