"""A digest of what the inputs mean, whatever their layout and whichever program saved them."""

import hashlib
import json
from decimal import ROUND_HALF_UP, Context
from typing import Any

from xlcalc.model.records import Inputs, InputSheet, Percent

# LibreOffice saves the shortest decimal form of a number, rounded half up to 15 digits.
_AS_SAVED = Context(prec=15, rounding=ROUND_HALF_UP)


def _spelt(value: Any) -> str:
    if isinstance(value, str):
        return json.dumps(value.replace("\r\n", "\n").replace("\r", "\n"))
    if not isinstance(value, int | float):
        return str(value)
    number = float(value) + 0.0  # which turns -0 into 0
    if len(shortest := repr(number)) > 16:
        number = float(_AS_SAVED.create_decimal(shortest))
    return f"{number!r}%" if isinstance(value, Percent) else repr(number)


def _column(sheet: InputSheet, key: str) -> list[str]:
    values = [record.values.get(key) for record in sheet.records]
    # The type is part of the key because 10% and 0.1 are equal, yet may mean different things.
    typed = list(zip(map(type, values), values, strict=True))
    texts = {pair: "" if pair[1] is None else f"{key}={_spelt(pair[1])};" for pair in set(typed)}
    return [texts[pair] for pair in typed]


def fingerprint(inputs: Inputs) -> str:
    """The SHA-256 of every sheet's name, keys and values. The order of rows and columns plays no part."""
    digest = hashlib.sha256()
    sheets = {sheet.name: sheet for sheet in (*inputs.sheets.values(), inputs.project.sheet)}
    for name, sheet in sorted(sheets.items()):
        keys = sorted(set().union(*(record.values for record in sheet.records)))
        rows = sorted(filter(None, map("".join, zip(*(_column(sheet, key) for key in keys), strict=True))))
        if rows:
            digest.update("\n".join([f"[{name}]", *rows, ""]).encode())
    return digest.hexdigest()
