"""Check sums on Audit, by which the live status notices what the formulas of a result cannot follow.

A formula points at a fixed cell of an input sheet. After a sort, or a change of an ID, a date or a unit, it still
calculates, but with the wrong reading. So each such column has a sum that depends on every entry and on its row.
"""

import math
import re
import string
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from operator import mul
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name

from xlcalc.model.digits import without_noise
from xlcalc.schema.sheets.statements import APPLICABILITY
from xlcalc.schema.spec import NUMBER_KINDS, Kind
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.addresses import Spot
from xlcalc.writing.toolkit.input_sheets import WrittenColumn
from xlcalc.writing.toolkit.page import Page, Styled
from xlcalc.writing.toolkit.sheet import OutputSheet, quoted
from xlcalc.writing.toolkit.values import MOST_ROWS, Formula, stored

RUN_AGAIN = "run again"
STALE = "Inputs changed: do not use these figures."
TITLE = "Check sums"
REMARK = (
    f'The status says "{RUN_AGAIN}" once a row, an ID, a date or a unit is not as it was in this run, and "errors" '
    "once a cell holds an error value, or text where a number belongs. These figures have no other meaning, and "
    "are not printed."
)
# Rows that are pasted under a table begin within this many.
_ROWS_BELOW = 100
_LONGEST_NAME = 60
# The alphabet also pads short names to one length, so it must be longer than any.
_ALWAYS_KNOWN = string.digits + string.ascii_letters + " -.,_/()+#:"
_READ_DIFFERENTLY = re.compile(r"[^ -~\xa0-\ud7ff\ue000-\ufffd]|_x[0-9A-Fa-f]{4}")
# The weights of rows repeat, so that a sum of dates stays within the 15 digits of a spreadsheet.
_ROW_CYCLE = 997
# With this power the weights of positions have no simple ratios, so two changed characters do not cancel.
_POWER = 0.3
# Gnumeric and some libraries give a function such as LEN only one cell of a range. They must raise no false alarm.
_SUMS_WORK = "SUMPRODUCT(LEN(ROW(A1:A2)))=2"
# Spreadsheet programs add in different orders, which moves the last digits of a sum of fractions.
_ROUNDING, _LEAST_TOLERANCE = 1e-11, 0.001
_SPANS = (1, 2, 2, 2, 1, 1)
_THEN_COLUMN, _NOW_COLUMN, _FLAG_COLUMN = 3, 5, 7
_FIGURE, _FLAG = styles.CELL.figure("#,##0"), styles.CELL.figure("0")


class CheckSum(NamedTuple):
    """A formula, and the value that it has while nothing is changed."""

    sheet: str
    words: str
    formula: str
    value: float
    tolerance: float = 0


class Alarms(NamedTuple):
    """Two cells for the status. Each is above 0 when it applies."""

    errors: str
    changes: str


def _cell_values(column: WrittenColumn) -> Sequence[Any]:
    """The values as the file holds them: a date is a number, and a month is text."""
    if set(map(type, column.values)) <= {str, int, float, type(None)}:
        return column.values
    held = {value: stored(value, styles.PLAIN)[0] for value in set(column.values)}
    return list(map(held.__getitem__, column.values))


def _reads_alike_everywhere(text: str) -> bool:
    """Programs count characters beyond 16 bits differently, and not all of them undo the file's escapes."""
    return not _READ_DIFFERENTLY.search(text)


def _cells(column: WrittenColumn) -> str:
    return column.spot.target(0, len(column.values) - 1)


def _row_numbers(column: WrittenColumn) -> str:
    """The same rows on Audit give the same numbers, in a shorter formula."""
    return f"ROW({column.spot._replace(letter='A').cells(0, len(column.values) - 1)})"


def _as_text(value: Any) -> str:
    if value is None:
        return ""
    return value if isinstance(value, str) else str(int(value))


def _has_fractions(distinct: Iterable[Any]) -> bool:
    return any(isinstance(value, float) and not value.is_integer() for value in distinct)


def _can_be_spelt(column: WrittenColumn) -> bool:
    """Whether it has text, and each of its cells is the same text in every program and language."""
    distinct = set(column.values)
    texts = [value for value in distinct if isinstance(value, str)]
    if not texts or column.kind in NUMBER_KINDS or _has_fractions(distinct):
        return False
    is_plain = all(
        isinstance(value, str | None) or (type(value) is not bool and abs(value) < 1e9) for value in distinct
    )
    return is_plain and all(map(_reads_alike_everywhere, texts))


def _sum_of_characters(column: WrittenColumn, alphabet: str, its_cell: str) -> CheckSum:
    """Each character counts by its place in the alphabet, its position in the text and its row."""
    texts = {value: _as_text(value) for value in set(column.values)}
    length = min(_LONGEST_NAME, max(map(len, texts.values()))) + 1
    weights = [position**_POWER for position in range(1, length + 1)]
    places = {character: place for place, character in enumerate(alphabet, 1)}
    worth = {
        value: sum(map(mul, map(places.__getitem__, text + alphabet[:length]), weights))
        for value, text in texts.items()
    }
    total = math.fsum(worth[value] * row**_POWER for row, value in enumerate(column.values, column.spot.row))
    positions = f"COLUMN(A1:{xl_col_to_name(length - 1)}1)"
    characters = f"FIND(MID({_cells(column)}&{its_cell},{positions},1),{its_cell})"
    formula = f"SUMPRODUCT({characters}*({positions}*{_row_numbers(column)})^{_POWER})"
    return CheckSum(column.spot.sheet, column.header, formula, total, total * _ROUNDING)


def _sum_of_lengths(column: WrittenColumn) -> CheckSum:
    """For the words in a column that cannot be spelt as a whole."""
    rows = enumerate(column.values, column.spot.row)
    total = sum(len(value) * row for row, value in rows if isinstance(value, str))
    formula = f"SUMPRODUCT(ISTEXT({_cells(column)})*LEN({_cells(column)})*{_row_numbers(column)})"
    return CheckSum(column.spot.sheet, f"{column.header}: its words", formula, total)


def _sum_of_numbers(column: WrittenColumn) -> CheckSum:
    rows = enumerate(column.values, column.spot.row)
    total = math.fsum(value * (row % _ROW_CYCLE + 1) for row, value in rows if type(value) in (int, float))
    # One library takes text such as "10" for a number, unless it is left out like this.
    weights = f"(1-ISTEXT({_cells(column)}))*(MOD({_row_numbers(column)},{_ROW_CYCLE})+1)"
    tolerance = abs(total) * _ROUNDING if _has_fractions(set(column.values)) else 0
    return CheckSum(
        column.spot.sheet, column.header, f"SUMPRODUCT({_cells(column)},{weights})", total, tolerance
    )


def _whole_table(columns: Sequence[WrittenColumn]) -> str:
    """The range of these columns, with room for rows that are added below."""
    first = columns[0].spot
    bottom = min(MOST_ROWS, first.row + len(columns[0].values) + _ROWS_BELOW)
    return f"{quoted(first.sheet)}!{first.letter}{first.row}:{columns[-1].spot.letter}{bottom}"


def _count_of_entries(columns: Sequence[WrittenColumn]) -> CheckSum:
    count = sum(len(one.values) - one.values.count(None) - one.values.count("") for one in columns)
    return CheckSum(columns[0].spot.sheet, "Filled cells", f"COUNTA({_whole_table(columns)})", count)


def _watched(columns: Sequence[WrittenColumn]) -> list[WrittenColumn]:
    """The answers on Applicability and their evidence are live, so they may be filled in a result."""
    if columns[0].spot.sheet == APPLICABILITY.name:
        return [columns[0]._replace(kind=Kind.NAME)]
    return list(columns)


def _sums_of_column(column: WrittenColumn, alphabet: str, its_cell: str) -> Iterator[CheckSum]:
    if _can_be_spelt(column):
        yield _sum_of_characters(column, alphabet, its_cell)
        return
    distinct = set(column.values) - {None}
    texts = [value for value in distinct if isinstance(value, str)]
    if texts and all(map(_reads_alike_everywhere, texts)):
        yield _sum_of_lengths(column)
    if column.kind not in NUMBER_KINDS and len(texts) < len(distinct):
        yield _sum_of_numbers(column)


def _sums_of_changes(sheets: Sequence[Sequence[WrittenColumn]], its_cell: str) -> tuple[str, list[CheckSum]]:
    """The characters that the inputs use, and the sums that a change moves. Free text is only counted."""
    watched = [_watched(columns) for columns in sheets if columns]
    summed = [
        column._replace(values=_cell_values(column))
        for columns in watched
        for column in columns
        if column.kind is not Kind.TEXT
    ]
    texts = (_as_text(value) for column in summed if _can_be_spelt(column) for value in set(column.values))
    alphabet = _ALWAYS_KNOWN + "".join(sorted(set().union(*texts) - set(_ALWAYS_KNOWN)))
    sums = list(map(_count_of_entries, watched))
    for column in summed:
        sums += _sums_of_column(column, alphabet, its_cell)
    return alphabet, sums


def _sums_of_errors(
    inputs: Sequence[Sequence[WrittenColumn]], sheets: Sequence[OutputSheet]
) -> Iterator[CheckSum]:
    for column in chain.from_iterable(inputs):
        if column.kind in NUMBER_KINDS and column.values.count(None) < len(column.values):
            words = sum(isinstance(value, str) for value in column.values)
            formula = f"SUMPRODUCT(1*ISTEXT({_cells(column)}))"
            yield CheckSum(column.spot.sheet, f"Text under {column.header}", formula, words)
    # The user's own columns count for nothing, so an error there does no harm.
    ranges = {columns[0].spot.sheet: _whole_table(columns) for columns in inputs if columns}
    ranges |= {sheet.name: sheet.filled_cells() for sheet in sheets}
    for name, cells in ranges.items():
        # A sum passes text over, but not an error value.
        yield CheckSum(name, "Error values", f"IF(ISERROR(SUM({cells})),1,0)", 0)


def _write_sums(page: Page, sums: Iterable[CheckSum], only_rises: bool, effect: str) -> str:
    """Returns the cell that counts those that have moved."""
    first = page.row
    for one in sums:
        then, now = (Spot.at(page.sheet.name, page.row, at).cells() for at in (_THEN_COLUMN, _NOW_COLUMN))
        moved = (
            f"{now}>{then}" if only_rises else f"ABS({now}-{then})>{max(_LEAST_TOLERANCE, one.tolerance):.3f}"
        )
        value = without_noise(one.value)
        formula = one.formula
        if formula.startswith("SUMPRODUCT"):
            formula = f"IF({_SUMS_WORK},{formula},{then})"
        figures = [Styled(value, _FIGURE), Styled(Formula(formula, value), _FIGURE)]
        # A sum fails on a character that is not known, and after a row is put in.
        flag = Styled(Formula(f"IFERROR(IF({moved},1,0),1)", 0), _FLAG)
        page.line([one.sheet, one.words, *figures, flag, effect], _SPANS)
    flags = Spot.at(page.sheet.name, 0, _FLAG_COLUMN)
    total = Styled(Formula(f"SUM({flags.cells(first, page.row - 1)})", 0), styles.TOTAL.figure("0"))
    return flags.cells(page.line(["Moved in all", total, effect], (_FLAG_COLUMN, 1, 1), styles.TOTAL))


def write_check_sums(
    page: Page, inputs: Sequence[Sequence[WrittenColumn]], sheets: Sequence[OutputSheet]
) -> Alarms:
    """Writes the table of check sums, and returns the terms that it adds to the status.

    `inputs` are the columns of each input sheet, and `sheets` the others that are searched for error values.
    """
    alphabet, changes = _sums_of_changes(inputs, Spot.at(page.sheet.name, page.row, 1).cells())
    page.line(["Known characters", alphabet], (1, page.columns - 1))
    page.header(["Sheet", "What is summed", "In this run", "Now", "Moved (1)", "Status if it moves"], _SPANS)
    errors = _write_sums(page, _sums_of_errors(inputs, sheets), True, "errors")
    return Alarms(errors, _write_sums(page, changes, False, RUN_AGAIN))
