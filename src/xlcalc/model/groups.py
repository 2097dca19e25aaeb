"""Sorting things into groups, which keep the order in which their members came."""

from array import array
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

Member = TypeVar("Member")
Key = TypeVar("Key", bound=Hashable)


def grouped(members: Iterable[Member], by: Callable[[Member], Key]) -> dict[Key, list[Member]]:
    """Return the members in a list for each key that `by` gives them."""
    groups: dict[Key, list[Member]] = {}
    for member in members:
        groups.setdefault(by(member), []).append(member)
    return groups


def numbers_by(members: Iterable[Member], by: Callable[[Member], Key | None]) -> dict[Key, list[int]]:
    """Return the members' positions in a list for each key that `by` gives them. A key of None is left out."""
    groups: dict[Key, list[int]] = {}
    for number, key in enumerate(map(by, members)):
        if key is not None:
            groups.setdefault(key, []).append(number)
    return groups


class RowsByTarget:
    """Which rows point at each row of a table that has `size` rows. It is made from pairs of a row and its target.

    Nearly every target has one row or none. A list for each would take twenty times the memory of one array.
    """

    _NONE = -1

    def __init__(self, size: int, pairs: Iterable[tuple[int, int | None]]) -> None:
        self._first = array("i", [self._NONE]) * size
        self._further: dict[int, list[int]] = {}
        for row, target in pairs:
            if target is None:
                continue
            if self._first[target] == self._NONE:
                self._first[target] = row
            else:
                self._further.setdefault(target, []).append(row)

    def __getitem__(self, target: int) -> list[int]:
        if target >= len(self._first) or self._first[target] == self._NONE:
            return []
        return [self._first[target], *self._further.get(target, ())]
