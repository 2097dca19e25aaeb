"""In a text file every number is text. Those that can be read in one way only are made numbers at once."""

import re
from collections.abc import Iterable

from xlcalc.reading.cells import Cell
from xlcalc.reading.numbers import COMMA, POINT, number_readings
from xlcalc.reading.values import conventions

_PLAIN = {mark: re.compile(rf"-?\d{{1,15}}(?:[{mark}]\d+)?", re.ASCII) for mark in (POINT, COMMA)}
# 1.234 and 1,234 may be a thousand times larger than they seem.
_TWOFOLD = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
_THREE_DECIMALS = re.compile(r"[.,]\d{3}")
_DAY_NUMBER = re.compile(r"\d{5}(?:[.,]\d+)?", re.ASCII)
_ROWS_SAMPLED = 500


def as_numbers(cells: list[Cell], other_columns: Iterable[list[Cell]]) -> list[Cell]:
    """The column with its plain numbers converted, or unchanged where the usual rules must judge or refuse it.

    One program wrote the whole file. So where the column does not show its decimal mark, the others may.
    """
    texts = {cell for cell in set(cells) if isinstance(cell, str) and cell}
    twofold = set(filter(_TWOFOLD.fullmatch, texts))
    certain = texts - twofold
    for plain in _PLAIN.values():
        if all(map(plain.fullmatch, texts)) and (not twofold or any(map(_THREE_DECIMALS.search, certain))):
            return _converted(cells, {text: float(text.replace(COMMA, POINT)) for text in texts})
    if twofold and not conventions(certain, number_readings):
        sampled = {cell for column in other_columns for cell in column[:_ROWS_SAMPLED]}
        marks = conventions(filter(_may_show_a_mark, sampled), number_readings)
        # Whole numbers in the thousands beside 1.234 are a reason to doubt that it has decimals.
        has_large = any(len(text) > 3 and text.isdigit() for text in certain)
        if len(marks) == 1 and not has_large:
            (mark,) = marks
            return _converted(cells, {text: number_readings(text)[mark] for text in twofold})
    return cells


def as_day_numbers(cells: list[Cell]) -> list[Cell]:
    """A column of dates that lost their format, such as 44270, as numbers. Any other column is unchanged."""
    texts = {cell for cell in set(cells) if isinstance(cell, str) and cell}
    if all(map(_DAY_NUMBER.fullmatch, texts)):
        return _converted(cells, {text: float(text.replace(COMMA, POINT)) for text in texts})
    return cells


def _may_show_a_mark(cell: Cell) -> bool:
    """Not a month such as 03.2021 or 2021.03."""
    return isinstance(cell, str) and not re.fullmatch(r"\d\d?[.,](?:19|20)\d\d|(?:19|20)\d\d[.,]\d\d?", cell)


def _converted(cells: list[Cell], numbers: dict[str, float]) -> list[Cell]:
    return [numbers.get(cell, cell) if isinstance(cell, str) else cell for cell in cells]
