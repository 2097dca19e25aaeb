"""A digest of what the inputs mean, whatever their layout and whichever program saved them."""

import hashlib
import json
from collections.abc import Mapping
from decimal import ROUND_HALF_UP, Context
from functools import cache
from typing import Any, NamedTuple

from xlcalc.model.records import Inputs, InputSheet, Percent

_HALF_UP = Context(prec=15, rounding=ROUND_HALF_UP)


def as_digested(number: float) -> float:
    """The 15 digits that count: the shortest decimal form, rounded half up.

    Programs that save 15 digits disagree about a 16th digit of 5. So a result holds its inputs like this.
    """
    shortest = repr(float(number))
    return type(number)(_HALF_UP.create_decimal(shortest)) if len(shortest) > 16 else number


def _spelt(value: Any) -> str:
    if isinstance(value, str):
        return json.dumps(value.replace("\r\n", "\n").replace("\r", "\n"))
    if not isinstance(value, int | float):
        return str(value)
    number = as_digested(float(value) + 0.0)  # the sum turns -0 into 0
    return f"{number!r}%" if isinstance(value, Percent) else repr(number)


def _column(sheet: InputSheet, key: str) -> list[str]:
    def spell(value: Any) -> str:
        return "" if value is None else f"{key}={_spelt(value)};"

    values = [record.values.get(key) for record in sheet.records]
    # Equal values are spelt once. But 10% equals 0.1, and may mean something else.
    return list(map(spell if Percent in set(map(type, values)) else cache(spell), values))


class Spelling(NamedTuple):
    """A sheet as the texts that are digested: each filled column by its key, and each row."""

    columns: dict[str, list[str]]
    rows: list[str]


def spelt_row(values: Mapping[str, Any]) -> str:
    """Return one row's values, given by key, as the text that is digested."""
    return "".join(f"{key}={_spelt(values[key])};" for key in sorted(values))


def _spelling(sheet: InputSheet) -> Spelling:
    keys = sorted(set().union(*(record.values for record in sheet.records)))
    columns = {key: _column(sheet, key) for key in keys}
    return Spelling(columns, list(map("".join, zip(*columns.values(), strict=True))))


def spellings_of(inputs: Inputs) -> dict[InputSheet, Spelling]:
    """Return each input sheet with the texts that are digested for it."""
    return {sheet: _spelling(sheet) for sheet in (inputs.project.sheet, *inputs.sheets.values())}


def fingerprint_of(spellings: Mapping[InputSheet, Spelling]) -> str:
    """The SHA-256 of every sheet's name, keys and values. The order of rows and columns plays no part."""
    digest = hashlib.sha256()
    for sheet in sorted(spellings, key=lambda sheet: sheet.name):
        if rows := sorted(filter(None, spellings[sheet].rows)):
            digest.update("\n".join([f"[{sheet.name}]", *rows, ""]).encode())
    return digest.hexdigest()


def fingerprint(inputs: Inputs) -> str:
    """Return the SHA-256 of the inputs' values, as 64 hexadecimal digits."""
    return fingerprint_of(spellings_of(inputs))
