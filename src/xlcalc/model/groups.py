"""Sorting things into groups, which keep the order in which their members came."""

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
