"""Short digests of the inputs' rows and columns. They prove nothing, but show where a change lies."""

import math
import zlib
from collections.abc import Iterable
from typing import NamedTuple

from xlcalc.model.fingerprint import Spelling

# A longer sheet has a digest for each block of rows, which keeps a large result small.
_MOST_BLOCKS = 1000
DIGEST_LENGTH = 5


class Digests(NamedTuple):
    """`blocks` is one digest after another, each of `step` rows; `columns` has one for each key."""

    rows: int
    step: int
    blocks: str
    columns: dict[str, str]


def _digest(texts: Iterable[str]) -> str:
    return f"{zlib.crc32(chr(10).join(texts).encode()):08x}"[:DIGEST_LENGTH]


def digests_of(spelling: Spelling, step: int | None = None) -> Digests:
    columns, rows = spelling
    step = step or max(1, math.ceil(len(rows) / _MOST_BLOCKS))
    blocks = "".join(_digest(rows[start : start + step]) for start in range(0, len(rows), step))
    return Digests(len(rows), step, blocks, {key: _digest(texts) for key, texts in columns.items()})
