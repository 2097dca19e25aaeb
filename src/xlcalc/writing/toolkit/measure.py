"""Number formats, column widths and row heights, chosen so that nothing is clipped."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from functools import lru_cache
from typing import Any

from xlcalc.model.records import Percent
from xlcalc.writing.toolkit.styles import FONT_SIZE, Style
from xlcalc.writing.toolkit.values import Formula, Link, as_typed

# Widths are in Excel's unit, the width of a digit in 11-point Calibri; heights are in points.
_PADDING, _INDENT, _TALLEST_ROW = 1.0, 1.3, 409
_WIDTHS = {
    **dict.fromkeys(" iIjl.,:;'|", 0.5),
    **dict.fromkeys("frt()[]{}-!J", 0.68),
    **dict.fromkeys('cszxyvk/"', 0.88),
    **dict.fromkeys("ABCDGHKNOQRUV", 1.25),
    **dict.fromkeys("mwMW%@…&", 1.7),
}
# Programs and screens differ a little in where they break a line.
_SLACK = 1.04
_WIDE, _MOST_DECIMALS = 2.1, 8
_DIGITS_AS_ZERO = str.maketrans("123456789", "0" * 9)
_VALUES_AT_A_TIME = 5000
_NUMBERS = (float, int)
_FEW_FIGURES, _MOST_FOR_SMALLEST = 20, 5


@lru_cache(maxsize=4096)
def _word_width(word: str) -> float:
    return sum(_WIDTHS.get(c) or (_WIDE if unicodedata.east_asian_width(c) in "WF" else 1.02) for c in word)


def _scale(style: Style) -> float:
    return style.font_size / 11 * _SLACK * (1.04 if style.bold else 1)


def _padding(style: Style) -> float:
    return _PADDING + _INDENT * style.indent


def text_width(text: str, style: Style) -> float:
    """Return the width of a column that holds `text` on one line."""
    return _word_width(text) * _scale(style) + _padding(style)


def _distinct(values: Sequence[Any]) -> set[Any]:
    """Each value once, and in a text each digit as 0.

    All digits are equally wide, so a long column of numbered texts is measured only a few times.
    """
    distinct: set[Any] = set()
    for start in range(0, len(values), _VALUES_AT_A_TIME):
        part = set(values[start : start + _VALUES_AT_A_TIME])
        if texts := [value for value in part if isinstance(value, str)]:
            part.difference_update(texts)
            part.update("\0".join(texts).translate(_DIGITS_AS_ZERO).split("\0"))
        distinct |= part
    return distinct


def line_counts(values: Sequence[Any], width: float, style: Style) -> dict[str, int]:
    """Return how many lines each text among the values takes, for those that take more than one."""
    shapes = (value for value in _distinct(values) if isinstance(value, str))
    tall = {shape: count for shape in shapes if (count := line_count(shape, width, style)) > 1}
    if not tall:
        return {}
    texts = (value for value in set(values) if isinstance(value, str))
    return {text: lines for text in texts if (lines := tall.get(text.translate(_DIGITS_AS_ZERO)))}


def line_count(text: str, width: float, style: Style) -> int:
    """Return how many lines `text` takes in a cell of this width and style."""
    room = max(1, width - _padding(style)) / _scale(style)
    return 1 if len(text) * _WIDE <= room and "\n" not in text else _wrapped(text, room)


@lru_cache(maxsize=256)
def _wrapped(text: str, room: float) -> int:
    lines = 0
    for paragraph in text.split("\n"):
        lines = lines + 1
        used = 0.0
        for word in paragraph.split(" "):
            needed = _word_width(word)
            if used and used + needed > room:
                lines = lines + 1
                used = 0
            broken = int(needed // room)
            lines = lines + broken
            used = used + needed - broken * room + _WIDTHS[" "]
    return lines


def height_of(lines: int, font_size: int = FONT_SIZE) -> float:
    return min(_TALLEST_ROW, lines * font_size * 1.24 + 0.6)


def shown_text(value: Any) -> str:
    """Return the text of a cell that holds some; numbers never wrap, so they give none."""
    if isinstance(value, Link):
        return value.text
    content = value.value if isinstance(value, Formula) else value
    return content if isinstance(content, str) else ""


def row_height(cells: Iterable[tuple[Any, float, Style]]) -> float:
    """Return the height for a row, from each cell's value, width and style."""
    return max(
        height_of(line_count(shown_text(value), width, style) if style.text_wrap else 1, style.font_size)
        for value, width, style in cells
    )


def width_for_lines(text: str, lines: int, style: Style, widest: float = 40) -> float:
    """Return the least width at which `text` takes at most `lines` lines, with no word broken."""
    width = math.ceil(max((text_width(word, style) for word in text.split()), default=2) + 0.1)
    while width < widest and line_count(text, width, style) > lines:
        width += 1
    return min(width, widest)


def number_format(values: Sequence[Any], grouped: bool = True, digits: int = 4) -> str:
    """Return one number format for a column: about `digits` digits of its usual value, and no needless zeros."""
    numbers = (abs(value) for value in set(_sample(values)) if isinstance(value, int | float))
    sizes = sorted(size for size in numbers if 1e-9 < size < math.inf)
    whole = "#,##0" if grouped else "0"
    if not _has_fractions(values):
        # A figure that happens to be 0 or 1 must not be rounded when an input is edited.
        if not sizes:
            return f"{whole}.00"
        return whole if sizes[-1] >= 10 else "General"
    usual = sizes[len(sizes) // 2] if sizes else 1
    decimals = min(_MOST_DECIMALS, max(2, digits - 1 - math.floor(math.log10(usual))))
    if sizes and len(sizes) <= _FEW_FIGURES:
        # Among a few factors, the 0.0359 of a gas must not become 0.04 beside the 34.98 of an oil.
        decimals = max(decimals, min(_MOST_FOR_SMALLEST, 2 - math.floor(math.log10(sizes[0]))))
    while decimals > 2 and all(abs(round(size, decimals - 1) - size) < 1e-12 for size in sizes):
        decimals -= 1
    return f"{whole}.{'0' * decimals}"


def column_format(cells: Sequence[Any], totals: int) -> str | None:
    """Return the format of the numbers in a column, if it has any. The last `totals` count only if there are no others."""
    for part in (cells[: len(cells) - totals], cells):
        if numbers := [value for value in part if isinstance(value, _NUMBERS)]:
            return number_format(numbers)
    return None


def percent_format(values: Sequence[Any], digits: int = 3) -> str:
    """Return the format that shows fractions as per cent."""
    pattern = number_format([100.0 * value for value in _sample(values) if value is not None], digits=digits)
    return f"{pattern if '.' in pattern else '0.00'}%"


def fitting(pattern: str, value: Any) -> str:
    """Return the column's format `pattern`, or a finer one if this value needs more decimals, as an average may."""
    if not isinstance(value, float) or not math.isfinite(value):
        return pattern
    lost = abs(round(value, len(pattern.partition(".")[2])) - value)
    return number_format([value]) if lost > min(0.00501, abs(value) / 100) else pattern


def _has_fractions(values: Sequence[Any]) -> bool:
    return any(abs(v - round(v)) > 1e-9 for v in set(values) if isinstance(v, float) and math.isfinite(v))


def _sample(values: Sequence[Any], most: int = 2000) -> Sequence[Any]:
    if len(values) <= most:
        return values
    filled = [value for value in values if value]
    # An odd step keeps clear of the even rhythm of rows, such as electricity and gas in turn.
    return filled[:: len(filled) // most | 1]


def _number_width(value: float, pattern: str | None) -> int:
    if not math.isfinite(value):
        return len("#DIV/0!")
    pattern = pattern or "General"
    pad = pattern.count("_") // 2
    if pattern.startswith("General"):
        return len(f"{value:.10g}") + pad
    decimals = re.search(r"\.(0+)", pattern)
    return len(f"{value:,.{len(decimals[1]) if decimals else 0}{'%' if '%' in pattern else 'f'}}") + pad


def values_width(values: Sequence[Any], style: Style, widest: float = 60) -> float:
    """Return the width for a column of values, with room for a number to grow when an input is edited."""
    distinct = _distinct(values)
    kinds = set(map(type, distinct))
    if not kinds <= {float, int, str, type(None)}:
        distinct = set(map(as_typed, distinct))
        kinds = set(map(type, distinct))
    texts = [value for value in distinct if type(value) is str] if str in kinds else []
    others = distinct if len(texts) < len(distinct) else ()
    numbers = [value for value in others if isinstance(value, _NUMBERS) and value == value]
    ends = (
        [min(numbers), max(numbers), *([] if style.num_format else sorted(numbers)[:200])] if numbers else []
    )
    needs = [_number_width(value, style.num_format) + 1 + _padding(style) for value in ends]
    needs += [width for kind, width in ((date, 11), (datetime, 16), (Percent, 10)) if kind in kinds]
    longest = sorted(sorted(texts), key=len, reverse=True)[:50]
    needs += [min(widest, text_width(text[:200], style) + 0.5) for text in longest]
    return max(needs, default=0)
