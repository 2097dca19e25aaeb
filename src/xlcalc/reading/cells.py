"""A sheet as every file format yields it: values, and what their formats add to them."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from enum import IntEnum, auto
from functools import cache
from typing import Any, NamedTuple

from xlcalc.model.digits import without_noise
from xlcalc.model.findings import Code, Place

EPOCH_1900, EPOCH_1904 = date(1899, 12, 30), date(1904, 1, 1)


class FormatMeaning(IntEnum):
    """The number formats that change what a value means."""

    PERCENT = auto()  # 0.1 shown as 10%
    PERCENT_SIGN = auto()  # 10 shown as 10%, by a quoted or escaped sign
    MONTH = auto()  # a date shown without its day
    YEAR = auto()  # a date shown as its year alone
    MONTH_OR_DAY = auto()  # a built-in format that is a month in one language and a day in another


class Percentage(NamedTuple):
    """A number that is shown with a per cent sign: 10.0 for 10%."""

    points: float


class Period(NamedTuple):
    """The first day of a month or year, shown as that month or year."""

    first: date
    style: FormatMeaning


class Broken(NamedTuple):
    """An error value such as #REF!, or with no text, a formula whose value the file does not hold."""

    text: str


UNCALCULATED = Broken("")

# An empty cell is "".
Cell = str | float | bool | date | time | timedelta | Percentage | Period | Broken
# A row and a column, counted from 0.
Position = tuple[int, int]


@dataclass
class Sheet:
    """The cells of one sheet of a workbook that was read."""

    name: str
    # From A1, all of one length.
    rows: list[list[Cell]] = field(default_factory=list)
    formulas: dict[Position, str] = field(default_factory=dict)
    hidden_rows: list[range] = field(default_factory=list)
    # The first and last cell of each merged range.
    merges: list[tuple[Position, Position]] = field(default_factory=list)
    # The day that the number 0 stands for.
    epoch: date = EPOCH_1900
    # Where each link to a web page or another file leads.
    links: dict[Position, str] = field(default_factory=dict)

    def place(self, row: int, column: int) -> Place:
        return Place(self.name, address(row, column))

    def pad(self, height: int = 0, width: int = 0) -> None:
        """Make the rows a rectangle of at least this size."""
        self.rows.extend([] for _ in range(height - len(self.rows)))
        lengths = set(map(len, self.rows))
        width = max([width, *lengths])
        if lengths != {width}:
            for row in self.rows:
                row.extend([""] * (width - len(row)))


@cache
def letters(column: int) -> str:
    """Returns the letters of a column, counted from 0: A for 0, and AA for 26."""
    rest, last = divmod(column, 26)
    return (letters(rest - 1) if rest else "") + chr(ord("A") + last)


@cache
def column_of(name: str) -> int:
    """Returns the number of the column with these letters, counted from 0."""
    return (column_of(name[:-1]) + 1 if name[:-1] else 0) * 26 + ord(name[-1]) - ord("A")


def address(row: int, column: int) -> str:
    """Returns the address of a cell, such as B3, from its row and column counted from 0."""
    return f"{letters(column)}{row + 1}"


# ECMA-376 part 1, 18.8.30. From 27 to 58 they are Chinese, Japanese or Korean; from 59 on, Thai.
_BUILT_IN_STYLES = {
    **dict.fromkeys((9, 10, 67, 68), FormatMeaning.PERCENT),
    17: FormatMeaning.MONTH,
    **dict.fromkeys((27, 34, 36, 50, 52, 55, 57, 74), FormatMeaning.MONTH_OR_DAY),
}
_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')


def style_of(format_id: int, code: str | None) -> FormatMeaning | None:
    """The style of an Excel number format. Built-in formats have no code in the file."""
    if code is None:
        return _BUILT_IN_STYLES.get(format_id)
    symbols = _LITERALS.sub("", code).split(";")[0].lower()
    if "%" in symbols:
        return FormatMeaning.PERCENT
    if any("%" in literal and literal[0] in '"\\' for literal in _LITERALS.findall(code)):
        return FormatMeaning.PERCENT_SIGN
    if "d" in symbols or "h" in symbols or "s" in symbols:
        return None
    if "m" in symbols:
        return FormatMeaning.MONTH
    return FormatMeaning.YEAR if "y" in symbols else None


def apply_styles(sheet: Sheet, styles: Sequence[tuple[int, int, FormatMeaning]]) -> None:
    """Changes the listed cells to what their formats show, such as a percentage or a month.

    Some formats show a month in one language and a day in another. They count as days if some date in them
    is not the first of a month.
    """
    rows = sheet.rows
    doubtful = [(row, column) for row, column, style in styles if style is FormatMeaning.MONTH_OR_DAY]
    for row, column in doubtful:
        if type(number := rows[row][column]) is float and 1 <= number < 2_900_000:
            rows[row][column] = sheet.epoch + timedelta(days=number)
    has_days = any(isinstance(day := rows[row][column], date) and day.day > 1 for row, column in doubtful)
    meant = {FormatMeaning.MONTH_OR_DAY: None if has_days else FormatMeaning.MONTH}
    for row, column, style in styles:
        rows[row][column] = styled(rows[row][column], meant.get(style, style))


def styled(cell: Cell, style: FormatMeaning | None) -> Cell:
    """`cell` with what its format says about it."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        if style is FormatMeaning.PERCENT:
            return Percentage(without_noise(cell * 100))
        if style is FormatMeaning.PERCENT_SIGN:
            return Percentage(cell)
    elif isinstance(cell, date) and cell.day == 1:
        first = date(cell.year, cell.month, 1)
        if style is FormatMeaning.MONTH or (style is FormatMeaning.YEAR and cell.month == 1):
            return Period(first, style)
    return cell


_PADDING = "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff\u00a0 "


def text_of(cell: Cell) -> str:
    """What the user sees in a cell, trimmed."""
    match cell:
        case str():
            return cell.strip().strip(_PADDING).strip()
        case bool():
            return str(cell).upper()
        case int() | float():
            return str(int(cell)) if abs(cell) < 1e18 and cell == int(cell) else f"{cell:.15g}"
        case Percentage(points):
            return f"{points:.15g}%"
        case Period(first, style):
            return first.isoformat()[: 7 if style is FormatMeaning.MONTH else 4]
        case Broken(text):
            return text
        case datetime():
            return str(cell).removesuffix(" 00:00:00")
    return str(cell)


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty or holds only spaces."""
    return isinstance(cell, str) and not text_of(cell)


def has_entries(cells: Iterable[Cell]) -> bool:
    """Whether any of these cells is filled."""
    return not all(map(is_blank, cells))


def plain(cell: Cell) -> object:
    """The value that a spreadsheet stores for `cell`."""
    match cell:
        case Percentage(points):
            return without_noise(points / 100)
        case Period(first, _):
            return first
        case Broken(text):
            return text
    return cell


def quoted(cell: Cell) -> str:
    """A cell's text for a message: short, on one line and free of control characters."""
    text = "".join(c if c.isprintable() else " " for c in text_of(cell)[:61])
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


class CellError(Exception):
    """Why a cell gives no value: a finding that still lacks its place."""

    def __init__(self, code: Code, message: str) -> None:
        self.code = code
        self.message = message


class CellValue(NamedTuple):
    """What a cell gives once it is understood."""

    # None for a blank.
    value: Any
    # What was typed, where the value does not show it.
    typed: str | None = None


def settled(ways: Mapping[str, Any], shown: Collection[str]) -> Any:
    """Returns the value of a text that can be read in these `ways`, or None if that stays unclear.

    `shown` are the ways that the other cells of its column prove, such as a decimal comma.
    """
    if len(set(ways.values())) == 1:
        return next(iter(ways.values()))
    return ways.get(next(iter(shown))) if len(shown) == 1 else None
