"""The rows of a long table, as worksheet XML (ECMA-376 part 1, 18.3.1).

XlsxWriter spends several microseconds on a cell and a large result has millions, so these rows are
made a column at a time and go straight into the zip file. XlsxWriter writes all the rest.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name

from xlcalc.writing.toolkit.styles import Style
from xlcalc.writing.toolkit.values import LONGEST_TEXT, check_formula, printable, stored

# Very long workings are written tersely, to stay small enough to email: without the optional address of each
# cell, which makes up half of a packed sheet, and with a long formula that is filled down given once, as Excel
# does. Simple previewers know neither, and inputs are read back faster with their addresses.
_MOST_ROWS_IN_FULL, _LONG_FORMULA = 9_000, 14
_RELATIVE_CELL = re.compile(r"(?<![\w$])\$?[A-Z]{1,3}\d")
_SHARED = '<f t="shared"'
_ROWS_AT_A_TIME = 2000
_PLAIN_TEXT = re.compile(r"[^\W_](?:[\w .,;:/()-]{0,200}[\w.)])?")
_PLAIN_LETTERS = re.compile(r"[A-Za-z0-9_ .,;:/()|-]*")
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

StyleIndex = Callable[[Style], int]
# What makes up each of some rows, in order: one text for them all, or a list with a text for each.
Pieces = list[str | list[str]]


class LongColumn(NamedTuple):
    """`formulas`, if given, makes the formulas of the rows asked for; `values` are then their results."""

    values: Sequence[Any]
    style: Style
    formulas: Callable[[Sequence[int]], list[str]] | None = None


class LongTable(NamedTuple):
    sheet: str
    first_row: int
    columns: Sequence[LongColumn]
    heights: dict[int, float]

    @property
    def length(self) -> int:
        return len(self.columns[0].values)

    @property
    def size(self) -> int:
        return self.length * len(self.columns)

    @property
    def is_terse(self) -> bool:
        return self.length > _MOST_ROWS_IN_FULL and any(column.formulas for column in self.columns)


def _markup(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _number(value: float) -> str:
    return f"><v>{repr(value).removesuffix('.0')}</v></c>"


def constant_xml(value: Any, style: Style, index: StyleIndex) -> str:
    """Return the XML that follows a cell's address, for a cell that holds this value and no formula."""
    value, style = stored(value, style)
    start = f' s="{index(style)}"'
    if value is None or value == "":
        return f"{start}/>"
    if isinstance(value, bool):
        return f'{start} t="b"><v>{value:d}</v></c>'
    if isinstance(value, str) or not math.isfinite(value):
        text = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", _markup(str(value)))
        space = ' xml:space="preserve"' if text != text.strip() or "\n" in text else ""
        return f'{start} t="inlineStr"><is><t{space}>{text}</t></is></c>'
    return start + _number(value)


def _are_plain(texts: Sequence[Any]) -> bool:
    """Whether all can be written as they are. They are tested together, since each row may have its own."""
    distinct = set(texts)
    if None in distinct or "" in distinct or max(map(len, distinct)) > LONGEST_TEXT:
        return False
    joined = "|".join(distinct)
    has_spaces_at_ends = " |" in joined or "| " in joined or joined != joined.strip()
    has_signs_in_front = "|-" in joined or joined.startswith("-")
    return bool(_PLAIN_LETTERS.fullmatch(joined)) and not (
        has_spaces_at_ends or has_signs_in_front or "_x" in joined
    )


def _constants(column: LongColumn, rows: range, index: StyleIndex, spell: Callable[[Any], str]) -> Pieces:
    """`spell` remembers the column's earlier cells, since dates and times come round again."""
    values = column.values[rows.start : rows.stop]
    kinds = set(map(type, values)) - {type(None)}
    if kinds == {float} and all(math.isfinite(value) for value in values if value):
        start = f' s="{index(column.style)}"'
        return [[f"{start}/>" if value is None else start + _number(value) for value in values]]
    if kinds == {str}:
        start = f' s="{index(column.style)}" t="inlineStr"><is><t>'
        if _are_plain(values):
            return [start, list(values), "</t></is></c>"]
        texts = {
            text: f"{start}{text}</t></is></c>"
            if text and "_x" not in text and _PLAIN_TEXT.fullmatch(text)
            else constant_xml(text, column.style, index)
            for text in set(values)
        }
        spell = texts.__getitem__
    return [list(map(spell, values))]


@lru_cache(maxsize=256, typed=True)
def _unusual_result(value: Any) -> tuple[str, str]:
    """What stands before and after the formula of a cell whose value is no number."""
    if isinstance(value, str):
        kind = "str"
        text = _markup(printable(value))
    elif isinstance(value, bool):
        kind = "b"
        text = f"{value:d}"
    elif math.isfinite(value):
        kind = "n"
        text = f"{value:.15g}"
    else:
        kind = "e"
        text = "#DIV/0!"
    return f' t="{kind}">', f"<v>{text}</v></c>"


def _is_filled_down(formulas: Sequence[str], numbers: Sequence[str]) -> bool:
    """Whether copying the first formula to the rows below gives the others, and Excel could share it.

    It shares none that refers to another sheet ([MS-XLSB] 2.5.98.98, SharedParsedFormula).
    """
    if "!" in formulas[0]:
        return False
    pieces = re.split(rf"(?<=[A-Z]){numbers[0]}(?!\d)", formulas[0])
    return not _RELATIVE_CELL.search("#".join(pieces)) and all(
        formula == number.join(pieces) for formula, number in zip(formulas, numbers, strict=True)
    )


class _Batch(NamedTuple):
    """The rows that are spelt at one time, and their numbers as Excel shows them."""

    rows: range
    numbers: list[str]
    # Gives each shared formula of the sheet its number.
    keys: Iterator[int]


def _formulas(table: LongTable, at: int, batch: _Batch, filled: Sequence[int]) -> list[str]:
    """The element of each formula in the column `at`."""
    spell = table.columns[at].formulas
    assert spell is not None
    formulas = spell(filled)
    check_formula(max(formulas, key=len), table.sheet)
    may_share = table.is_terse and len(filled) == len(batch.rows) > 1 and len(formulas[0]) >= _LONG_FORMULA
    if may_share and _is_filled_down(formulas, batch.numbers):
        letter = xl_col_to_name(at)
        key = next(batch.keys)
        cells = f"{letter}{batch.numbers[0]}:{letter}{batch.numbers[-1]}"
        first = f'{_SHARED} ref="{cells}" si="{key}">{_markup(formulas[0])}</f>'
        return [first, *[f'{_SHARED} si="{key}"/>'] * (len(filled) - 1)]
    return f"<f>{_markup(chr(0).join(formulas))}</f>".replace("\0", "</f>\0<f>").split("\0")


def _results(numbers: Sequence[float]) -> list[str]:
    """Each number to 15 digits. That takes time, so one that fills many cells is spelt once."""
    distinct = set(numbers)
    if 2 * len(distinct) > len(numbers):
        return ("%.15g " * len(numbers) % tuple(numbers)).split()
    # The sum turns -0 into 0, which it equals.
    texts = {number: f"{number + 0:.15g}" for number in distinct}
    return list(map(texts.__getitem__, numbers))


def _calculated(table: LongTable, at: int, batch: _Batch, index: StyleIndex) -> Pieces:
    column = table.columns[at]
    rows = batch.rows
    values = column.values[rows.start : rows.stop]
    start = f' s="{index(column.style)}"'
    if set(map(type, values)) <= {float, int} and math.isfinite(sum(values)):
        return [f"{start}>", _formulas(table, at, batch, rows), "<v>", _results(values), "</v></c>"]
    filled = [row for row, value in zip(rows, values, strict=True) if value is not None]
    formulas = iter(_formulas(table, at, batch, filled) if filled else ())
    cells = []
    for value in values:
        if value is None:
            cells.append(f"{start}/>")
        elif type(value) in (float, int) and math.isfinite(value):
            cells.append(f"{start}>{next(formulas)}<v>{value:.15g}</v></c>")
        else:
            cells.append(start + next(formulas).join(_unusual_result(value)))
    return [cells]


def _merged(pieces: Pieces) -> Pieces:
    """The same pieces, with neighbours that are alike in all rows made one."""
    merged: Pieces = []
    for piece in pieces:
        if merged and isinstance(merged[-1], str) and isinstance(piece, str):
            merged[-1] += piece
        else:
            merged.append(piece)
    return merged


def _joined(pieces: Pieces, rows: int) -> str:
    texts = [piece if isinstance(piece, str) else "" for piece in pieces] * rows
    for at, piece in enumerate(pieces):
        if not isinstance(piece, str):
            texts[at :: len(pieces)] = piece
    return "".join(texts)


def rows_xml(table: LongTable, index: StyleIndex, keys: Iterator[int]) -> Iterator[tuple[bytes, int]]:
    """Return the table in parts, each with the number of its cells. `keys` counts the sheet's shared formulas."""
    # Typed, because 1, True and 100% are equal.
    spellers = [
        lru_cache(maxsize=None, typed=True)(partial(constant_xml, style=column.style, index=index))
        for column in table.columns
    ]
    for start in range(0, table.length, _ROWS_AT_A_TIME):
        rows = range(start, min(table.length, start + _ROWS_AT_A_TIME))
        batch = _Batch(rows, [str(table.first_row + row + 1) for row in rows], keys)
        ends = [
            f'" ht="{table.heights[r]:g}" customHeight="1">' if r in table.heights else '">' for r in rows
        ]
        pieces: Pieces = ['<row r="', batch.numbers, ends]
        for at, column in enumerate(table.columns):
            cells = (
                _calculated(table, at, batch, index)
                if column.formulas
                else _constants(column, rows, index, spellers[at])
            )
            # Other programs find the cells of a shared formula by their addresses.
            has_address = not table.is_terse or any(_SHARED in piece[0] for piece in cells)
            pieces += [f'<c r="{xl_col_to_name(at)}', batch.numbers, '"'] if has_address else ["<c"]
            pieces += cells
        yield _joined(_merged([*pieces, "</row>"]), len(rows)).encode(), len(rows) * len(table.columns)
