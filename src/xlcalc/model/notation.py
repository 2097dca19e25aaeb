"""The ways in which an expression's leaves are spelt: as cell addresses, or as the numbers they hold."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol

from xlcalc.model.periods import from_serial

if TYPE_CHECKING:
    from xlcalc.model.expr import Column, Default

_SIGNS = {"*": " × ", "/": " / ", "+": " + ", "-": " − ", "<=": " ≤ ", ",": ", "}
_MOST_VALUES_LISTED = 4


def readable_sign(sign: str) -> str:
    return _SIGNS.get(sign, f" {sign} ")


def readable_value(value: Any) -> str:
    """A value for a person to read, to seven significant digits."""
    if value is None:
        return '""'
    if isinstance(value, str):
        return f'"{value}"'
    return f"{value:.0f}" if 1e7 <= abs(value) < 1e15 else f"{value:.7g}"


def runs(rows: Sequence[int]) -> list[tuple[int, int]]:
    """Ascending row numbers as the first and last of each unbroken stretch."""
    if rows[-1] - rows[0] == len(rows) - 1:
        return [(rows[0], rows[-1])]
    found = [(rows[0], rows[0])]
    for row in rows[1:]:
        if row == found[-1][1] + 1:
            found[-1] = (found[-1][0], row)
        else:
            found.append((row, row))
    return found


class Notation(Protocol):
    def cells(self, column: Column, rows: Sequence[int], fixed: bool = False) -> list[str]:
        """One name for each of `rows` (counted from 0). A `fixed` one is shared by a whole column."""

    def ranges(self, column: Column, rows: Sequence[int]) -> list[str]:
        """The ascending `rows` as few function arguments as possible."""

    def default(self, default: Default) -> str: ...

    def sign(self, sign: str) -> str: ...


class Numbers:
    """Spells each leaf as its value, which turns an equation into a worked instance."""

    def cells(self, column: Column, rows: Sequence[int], fixed: bool = False) -> list[str]:
        values = [column.values[row] for row in rows]
        if column.is_date:
            return [f"[{from_serial(value)}]" for value in values]
        texts = [readable_value(value) for value in values]
        return [f"({text})" if text.startswith("-") else text for text in texts]

    def ranges(self, column: Column, rows: Sequence[int]) -> list[str]:
        filled = [column.values[row] for row in rows if column.values[row] is not None]
        shown = [readable_value(value) for value in filled[:_MOST_VALUES_LISTED]]
        more = [f"… {len(filled):,} values"] if len(filled) > len(shown) else []
        return ["{" + ", ".join(shown + more) + "}"]

    def default(self, default: Default) -> str:
        return readable_value(default.value)

    def sign(self, sign: str) -> str:
        return readable_sign(sign)
