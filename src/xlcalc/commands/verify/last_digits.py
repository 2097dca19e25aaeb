"""Results of 1.0.0 hold their inputs with up to 17 digits, and their fingerprint rounds a 16th digit of 5 up.

A program that saves 15 digits may round it down. The rows' digests show where, so that it can be undone;
the whole fingerprint still has to match afterwards.
"""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Context, Decimal
from itertools import chain, combinations, islice

from xlcalc.model.fingerprint import Spelling, spellings_of, spelt_row
from xlcalc.model.records import Inputs, Record
from xlcalc.writing.result.digests import DIGEST_LENGTH, Digests, digests_of

_SAVED = Context(prec=15)
# A number that was typed with fewer digits was not rounded. Up to four that were may have been zeros.
_FEWEST_DIGITS = 11
# For one block of rows. Far more, and a digest would match by chance.
_MOST_TRIES = 2000

# The numbers of each row that differ, by key.
Changes = dict[Record, dict[str, float]]


def before_rounding(inputs: Inputs, recorded: Mapping[str, Digests]) -> Changes:
    """Return the numbers as they were. None differs by more than one in its 15th digit."""
    found: Changes = {}
    for sheet, spelling in spellings_of(inputs).items():
        was = recorded.get(sheet.name)
        if was is None or was.rows != len(sheet):
            continue
        now = digests_of(spelling, was.step).blocks
        for number, start in enumerate(range(0, was.rows, was.step)):
            block = slice(number * DIGEST_LENGTH, (number + 1) * DIGEST_LENGTH)
            rows = slice(start, start + was.step)
            if now[block] != was.blocks[block]:
                changes = _numbers_to_raise(sheet.records[rows], spelling.rows[rows], was.blocks[block])
                if not changes:
                    return found
                found |= changes
    return found


def _numbers_to_raise(records: Sequence[Record], texts: list[str], digest: str) -> Changes:
    doubtful = list(_raised(records))
    choices = chain.from_iterable(combinations(doubtful, count) for count in range(1, len(doubtful) + 1))
    for cells in islice(choices, _MOST_TRIES):
        changes: Changes = {}
        rows = list(texts)
        for record, key, value in cells:
            changes.setdefault(record, {})[key] = value
            rows[record.index - records[0].index] = spelt_row(record.values | changes[record])
        if digests_of(Spelling({}, rows), len(rows)).blocks == digest:
            return changes
    return {}


def _raised(records: Sequence[Record]) -> Iterator[tuple[Record, str, float]]:
    for record in records:
        for key, value in record.values.items():
            number = Decimal(repr(float(value))).normalize() if isinstance(value, float) else Decimal()
            if _FEWEST_DIGITS <= len(number.as_tuple().digits) <= _SAVED.prec:
                yield record, key, type(value)(_SAVED.next_toward(number, 2 * number))
