"""A digest of what the inputs mean, whatever their layout and whichever program saved them."""

import hashlib
import zlib
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from json.encoder import encode_basestring_ascii
from typing import Any, NamedTuple

from xlcalc.model.digits import as_saved
from xlcalc.model.records import Inputs, InputSheet, Percent

_ROWS_AT_A_TIME = 5000
# More than the hours of seven years, which each meter has again.
_MOST_REMEMBERED = 1 << 16


def _spelt(value: Any) -> str:
    if isinstance(value, str):
        return encode_basestring_ascii(value.replace("\r\n", "\n").replace("\r", "\n"))
    if not isinstance(value, int | float):
        return str(value)
    number = as_saved(float(value) + 0.0)  # the sum turns -0 into 0
    return f"{number!r}%" if isinstance(value, Percent) else repr(number)


class Spelling(NamedTuple):
    """A sheet as it is digested: the CRC-32 of each filled column by its key, and the text of each row."""

    columns: dict[str, int]
    rows: list[str]


def spelt_row(values: Mapping[str, Any]) -> str:
    """Return one row's values, given by key, as the text that is digested."""
    return "".join(f"{key}={_spelt(values[key])};" for key in sorted(values))


def _spelt_cell(key: str, value: Any) -> str:
    return "" if value is None else f"{key}={_spelt(value)};"


def _speller(key: str) -> Callable[[Any], str]:
    """Spells equal values once. The type counts, since 10% equals 0.1 but may mean something else."""
    # Evidence that names a line or a bill differs in every row.
    remembered = 1 if key == "evidence" else _MOST_REMEMBERED
    return lru_cache(remembered, typed=True)(partial(_spelt_cell, key))


def _spelling(sheet: InputSheet) -> Spelling:
    """It goes through a long sheet in parts, so that only the texts of whole rows stay in memory."""
    keys = sorted(set().union(*(record.values for record in sheet.records)))
    spellers = {key: _speller(key) for key in keys}
    spelling = Spelling(dict.fromkeys(keys, 0), [])
    for start in range(0, len(sheet), _ROWS_AT_A_TIME):
        records = sheet.records[start : start + _ROWS_AT_A_TIME]
        columns = [list(map(spellers[key], [record.values.get(key) for record in records])) for key in keys]
        spelling.rows.extend(map("".join, zip(*columns, strict=True)))
        for key, texts in zip(keys, columns, strict=True):
            lines = ("\n" if start else "") + "\n".join(texts)
            spelling.columns[key] = zlib.crc32(lines.encode(), spelling.columns[key])
    return spelling


def spellings_of(inputs: Inputs) -> dict[InputSheet, Spelling]:
    """Return each input sheet with the texts that are digested for it."""
    return {sheet: _spelling(sheet) for sheet in (inputs.project.sheet, *inputs.sheets.values())}


def fingerprint_of(spellings: Mapping[InputSheet, Spelling]) -> str:
    """Return the SHA-256 of every sheet's name, keys and values. The order of rows and columns plays no part."""
    digest = hashlib.sha256()
    for sheet in sorted(spellings, key=lambda sheet: sheet.name):
        if rows := sorted(filter(None, spellings[sheet].rows)):
            digest.update(f"[{sheet.name}]\n".encode())
            for start in range(0, len(rows), _ROWS_AT_A_TIME):
                digest.update("\n".join([*rows[start : start + _ROWS_AT_A_TIME], ""]).encode())
    return digest.hexdigest()


def fingerprint(inputs: Inputs) -> str:
    """Return the SHA-256 of the inputs' values, as 64 hexadecimal digits."""
    return fingerprint_of(spellings_of(inputs))
