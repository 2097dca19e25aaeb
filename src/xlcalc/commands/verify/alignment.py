"""Which row of a sheet is which row of another, when some were deleted or inserted."""

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from operator import eq

Row = tuple[Hashable, ...]


@dataclass
class Alignment:
    """Rows count from 0. `old` and `new` run in step: each pair is one row, before and after."""

    old: list[int] = field(default_factory=list)
    new: list[int] = field(default_factory=list)
    # Old rows that are gone, each with the new row that stands in their place.
    deleted: list[tuple[range, int]] = field(default_factory=list)
    inserted: list[range] = field(default_factory=list)

    def pair(self, old: range, new: range) -> None:
        self.old += old
        self.new += new

    def moved(self, first: int, last: int) -> tuple[int, int] | None:
        """Return where a range of old rows now lies; None if all of it is gone."""
        start = bisect_left(self.old, first)
        stop = bisect_right(self.old, last)
        return (self.new[start], self.new[stop - 1]) if start < stop else None


def _best_cut(shorter: Sequence[Row], longer: Sequence[Row]) -> int:
    """After how many rows the surplus of `longer` most likely lies."""
    surplus = len(longer) - len(shorter)
    score = 0
    best = 0
    cut = 0
    for at, row in enumerate(shorter):
        score += sum(map(eq, row, longer[at])) - sum(map(eq, row, longer[at + surplus]))
        if score >= best:
            best = score
            cut = at + 1
    return cut


def _add_block(found: Alignment, old: range, new: range, cut: int) -> None:
    tail = min(len(old), len(new)) - cut
    found.pair(old[:cut], new[:cut])
    if gone := old[cut : len(old) - tail]:
        found.deleted.append((gone, new.start + cut))
    if added := new[cut : len(new) - tail]:
        found.inserted.append(added)
    found.pair(old[len(old) - tail :], new[len(new) - tail :])


def align(old: Sequence[Row], new: Sequence[Row]) -> Alignment:
    """Return which of the `old` rows is which of the `new` ones. A row that was edited stays paired with what it was."""
    found = Alignment()
    shortest = min(len(old), len(new))
    head = next((at for at in range(shortest) if old[at] != new[at]), shortest)
    tail = next((n for n in range(shortest - head) if old[-1 - n] != new[-1 - n]), shortest - head)
    old_rest = range(head, len(old) - tail)
    new_rest = range(head, len(new) - tail)
    found.pair(range(head), range(head))
    matcher = SequenceMatcher(None, [hash(old[at]) for at in old_rest], [hash(new[at]) for at in new_rest])
    blocks = [(old_rest[a:b], new_rest[c:d]) for _, a, b, c, d in matcher.get_opcodes()]
    # Among rows that look alike the matcher can see moves where there are only edits.
    matched = sum(block.size for block in matcher.get_matching_blocks())
    if len(old) == len(new) and sum(old[at] == new[at] for at in old_rest) >= matched:
        blocks = [(old_rest, new_rest)]
    for before, after in blocks:
        sides = sorted((old[before.start : before.stop], new[after.start : after.stop]), key=len)
        _add_block(found, before, after, _best_cut(*sides) if len(before) != len(after) else 0)
    found.pair(range(old_rest.stop, len(old)), range(new_rest.stop, len(new)))
    return found


def rows_in_words(first: int, last: int) -> str:
    """Rows as Excel numbers them."""
    return f"row {first}" if first == last else f"rows {first} to {last}"
