"""Short digests of the inputs' rows and columns, kept among a result's custom properties.

They prove nothing, but let `verify` show where a change lies.
"""

import json
import math
import zlib
from collections.abc import Iterable
from typing import NamedTuple

from xlcalc.model.fingerprint import Spelling, fingerprint_of, spellings_of
from xlcalc.model.records import Inputs
from xlcalc.writing.toolkit.book import OutputBook

PROPERTY = "xlcalc_digests_"
# Excel cuts a property at 255 characters.
_PIECE = 250
# A longer sheet has a digest for each block of rows, which keeps a large result small.
_MOST_BLOCKS = 1000
DIGEST_LENGTH = 5


class Digests(NamedTuple):
    """`blocks` is one digest after another, each of `step` rows; `columns` has one for each key."""

    rows: int
    step: int
    blocks: str
    columns: dict[str, str]


def _short(crc: int) -> str:
    return f"{crc:08x}"[:DIGEST_LENGTH]


def _digest(texts: Iterable[str]) -> str:
    return _short(zlib.crc32("\n".join(texts).encode()))


def digests_of(spelling: Spelling, step: int | None = None) -> Digests:
    """The digests of one sheet, with `step` rows to a block. By default there are at most 1,000 blocks."""
    columns, rows = spelling
    step = step or max(1, math.ceil(len(rows) / _MOST_BLOCKS))
    blocks = "".join(_digest(rows[start : start + step]) for start in range(0, len(rows), step))
    return Digests(len(rows), step, blocks, {key: _short(crc) for key, crc in columns.items()})


def write_digests(book: OutputBook, inputs: Inputs) -> str:
    """Returns the fingerprint, which is made of the same texts."""
    spellings = spellings_of(inputs)
    found = {sheet.name: digests_of(spelling) for sheet, spelling in spellings.items() if sheet.records}
    # No piece may end in a space, which a program might trim.
    text = json.dumps(found, separators=(",", ":")).replace(" ", "\\u0020")
    for number, start in enumerate(range(0, len(text), _PIECE)):
        book.raw.set_custom_property(f"{PROPERTY}{number:03}", text[start : start + _PIECE], "text")
    return fingerprint_of(spellings)
