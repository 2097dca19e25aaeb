"""Worked instances: an expression spelt with the numbers that its cells hold."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from xlcalc.model.expressions.expr import Column, Default
from xlcalc.model.periods import from_serial

MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_MOST_VALUES_LISTED = 4
# Anything smaller is what binary arithmetic leaves of a difference between equals.
_NOISE = 1e-11


def readable_value(value: Any) -> str:
    """Return a value as text for a person to read, to seven significant digits and with no exponent."""
    if value is None:
        return '""'
    if isinstance(value, str):
        return f'"{value}"'
    if abs(value) < _NOISE:
        return "0"
    return f"{value:.0f}" if abs(value) >= 1e7 else f"{Decimal(f'{value:.7g}'):f}"


class Numbers:
    """Spells each leaf as its value."""

    is_worked = True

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
