"""Finds the table in a source: its headers, and its rows without the titles above and the totals below."""

import math
import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from itertools import compress, pairwise
from operator import itemgetter

from xlcalc.model.names import did_you_mean, first_few, fold, skeleton
from xlcalc.reading.cells import Cell, Period, has_entries, is_blank, quoted, text_of
from xlcalc.reading.dating.dates import date_readings
from xlcalc.reading.imports.clocks import clock_in
from xlcalc.reading.imports.problems import SourceError
from xlcalc.reading.imports.sources import SourceCells, SourceName
from xlcalc.reading.lines import is_named_total, is_total_word
from xlcalc.reading.numbers import number_readings
from xlcalc.reading.quantity_header import unit_in
from xlcalc.schema.findings.imports import IMPORT_HEADER_UNKNOWN, IMPORT_UNREADABLE

_ROWS_SEARCHED = 200
_MONTHS = 12
_THOUSANDS, _REST_OF_NUMBER = re.compile(r"-?[1-9]\d{0,2}"), re.compile(r"\d{3}(?:\.\d+)?")
_MOST_FOOTERS = 20
_MOST_HEADERS_LISTED = 30


@dataclass
class Export:
    """A table by columns. `lines` has the line of the source for each of its rows."""

    name: SourceName
    epoch: date
    headers: list[Cell]
    columns: list[list[Cell]]
    lines: list[int]
    # What stands above and below the table, by line.
    passed_over: dict[int, str] = field(default_factory=dict)
    # The units that a second row of headers gives, by column.
    units: dict[int, str] = field(default_factory=dict)

    def header(self, index: int) -> str:
        return " ".join(text_of(self.headers[index]).split())

    @property
    def listed_headers(self) -> str:
        """For a message: each header in brackets."""
        named = [f"[{text}]" for index in range(len(self.headers)) if (text := self.header(index)[:60])]
        return first_few(named, _MOST_HEADERS_LISTED)

    def find(self, name: str, key: str) -> int:
        """The column with this header. Raises SourceError, at the Imports column `key`, unless there is just one."""
        for form in (fold, _plain_form):
            wanted = form(name)
            found = [index for index in range(len(self.headers)) if form(self.header(index)) == wanted]
            if len(found) == 1 and wanted:
                return found[0]
            if found and wanted:
                message = (
                    f"Two columns of {self.name} are headed [{name}]. Give one another header in the file."
                )
                raise SourceError(IMPORT_HEADER_UNKNOWN, key, message)
        texts = map(self.header, range(len(self.headers)))
        message = f"There is no header [{name}] in {self.name}. Its headers are {self.listed_headers}."
        raise SourceError(IMPORT_HEADER_UNKNOWN, key, message + did_you_mean(name, texts))

    def keep(self, wanted: list[bool]) -> None:
        """Keeps only these rows."""
        self.columns = [list(compress(column, wanted)) for column in self.columns]
        self.lines = list(compress(self.lines, wanted))


def _plain_form(header: str) -> str:
    """Without punctuation, and with a time of day in one spelling."""
    minutes = clock_in(header)
    return skeleton(header) if minutes is None else f"{minutes} minutes"


def is_date(cell: Cell) -> bool:
    """Whether a cell is a day or a month. A year alone could be any number."""
    if isinstance(cell, str):
        return any(not span.is_year for span in date_readings(text_of(cell)).values()) and not is_number(cell)
    return isinstance(cell, date | Period)


def is_number(cell: Cell) -> bool:
    if isinstance(cell, str):
        return bool(number_readings(text_of(cell)[:40]))
    return isinstance(cell, int | float)


def find_export(grid: SourceCells, named: Collection[str], known: Collection[str]) -> Export:
    """The table under the row with the most headers that are `named` on Imports, or else `known` to xlcalc.

    Raises SourceError if there is no table, or if a row does not fit under the headers.
    """
    # Nearly every row shows at its first cell that it is filled.
    blanks = set(filter(is_blank, {row[0] for row in grid.rows if row}))
    filled = [bool(row) and (row[0] not in blanks or has_entries(row)) for row in grid.rows]
    rows = list(compress(grid.rows, filled))
    lines = list(compress(grid.lines, filled))
    top = _header_row(rows[:_ROWS_SEARCHED], named, known)
    if top is None:
        message = (
            f"No table with a row of headers was found in {grid.name}. Export it again, with its headers."
        )
        raise SourceError(IMPORT_UNREADABLE, "file", message)
    headers = rows[top]
    export = Export(grid.name, grid.epoch, list(headers), [], [])
    first = top + 1
    if first < len(rows) and (units := _units_in(rows[first])):
        export.units = units
        first += 1
    end = _end_of_data(rows, first)
    for at in (*range(top), *range(end, len(rows))):
        export.passed_over[lines[at]] = " ".join(filter(None, map(text_of, rows[at])))
    if first < end:
        _refuse_data_above(grid.name, rows[:top], lines, rows[first])
    # Pages that were joined bring their headers along, and may bring their titles.
    titles = rows[:first]
    kept = [row not in titles for row in rows[first:end]]
    data = list(compress(rows[first:end], kept))
    export.lines = list(compress(lines[first:end], kept))
    is_cut = not grid.is_finished and end == len(rows)
    _check_widths(export, data, is_cut)
    width = max([len(headers), *map(len, data)])
    export.headers += [""] * (width - len(headers))
    for row in data:
        if len(row) < width:
            row.extend([""] * (width - len(row)))
    export.columns = [list(map(itemgetter(index), data)) for index in range(width)]
    return export


def _count_filled(row: list[Cell]) -> int:
    return sum(not is_blank(cell) for cell in row)


def _header_row(rows: list[list[Cell]], named: Collection[str], known: Collection[str]) -> int | None:
    """Of rows that are alike in the headers that they have, the one that looks most like headers."""
    wanted = {_plain_form(name) for name in named}
    usual = Counter(map(_count_filled, rows)).most_common(1)[0][0] if rows else 0

    def score(row: list[Cell]) -> tuple[int, bool, int, int]:
        texts = {_plain_form(text_of(cell)[:200]) for cell in row} - {""}
        recognised = len(texts.intersection(known))
        filled = _count_filled(row)
        words = sum(not (is_blank(cell) or is_number(cell) or is_date(cell)) for cell in row)
        # Months or years across the columns are headers too, though they are no words.
        is_wordy = words == filled or recognised > 1 or (words > 0 and filled - words >= _MONTHS)
        is_like_headers = is_wordy and filled >= max(2, 0.6 * usual)
        return len(texts & wanted), is_like_headers, recognised, filled if words == filled else 0

    scores = list(map(score, rows))
    best = max(scores, default=(0, False, 0, 0))
    return scores.index(best) if best[0] or best[1] else None


def _units_in(row: list[Cell]) -> dict[int, str]:
    """The units of a second row of headers, which has no number and no date."""
    if any(is_number(cell) or is_date(cell) for cell in row):
        return {}
    units = {index: unit_in(f"({text_of(cell).strip('()[]')})") for index, cell in enumerate(row)}
    return {index: unit for index, unit in units.items() if unit}


def _end_of_data(rows: list[list[Cell]], first: int) -> int:
    end = len(rows)
    while end > first + 1 and len(rows) - end < _MOST_FOOTERS and _is_footer(rows, first, end - 1):
        end -= 1
    return end


def _is_footer(rows: list[list[Cell]], first: int, at: int) -> bool:
    """Whether a last row is a total or a remark. Any row that could be data is not."""
    row = rows[at]
    model = rows[first]
    filled = {index: cell for index, cell in enumerate(row) if not is_blank(cell)}
    dated = [index for index, cell in enumerate(model) if is_date(cell)]
    keeps_a_date = any(is_date(filled.get(index, "")) for index in dated)
    is_sparse = len(filled) < _count_filled(model)
    for index, cell in filled.items():
        if isinstance(cell, str) and is_named_total(cell):
            # A register or a building may be called Total. Then other rows are too.
            is_a_name = any(other[index : index + 1] == [cell] for other in rows[first:at])
            if not is_a_name and (is_total_word(cell) or (is_sparse and not keeps_a_date)):
                return True
    if not is_sparse:
        return False
    opening = next(iter(filled.values()))
    is_remark = isinstance(opening, str) and not text_of(opening)[0].isdigit() and not is_date(opening)
    if is_remark and (len(filled) == 1 or (0 in dated and 0 in filled)):
        # An amount that is no total, such as a correction, may have to count.
        amounts = [
            index
            for index in filled
            if is_number(filled[index]) and any(map(is_number, model[index : index + 1]))
        ]
        return not amounts or any(_is_sum(filled[index], index, rows[first:at]) for index in amounts)
    sums = (_is_sum(cell, index, rows[first:at]) for index, cell in filled.items())
    return not keeps_a_date and at > first + 1 and all(map(is_number, filled.values())) and any(sums)


def _is_sum(cell: Cell, index: int, rows: list[list[Cell]]) -> bool:
    for mark, total in number_readings(text_of(cell)).items():
        parts = (number_readings(text_of(row[index])).get(mark, 0) for row in rows if index < len(row))
        if math.isclose(total, sum(parts), rel_tol=1e-3):
            return True
    return False


def _refuse_data_above(
    name: SourceName, above: list[list[Cell]], lines: list[int], model: list[Cell]
) -> None:
    def shape(row: list[Cell]) -> dict[int, bool]:
        return {index: is_date(cell) for index, cell in enumerate(row) if is_date(cell) or is_number(cell)}

    expected = shape(model)
    for row, line in zip(above, lines, strict=False):
        if len(set(expected.values())) == 2 and shape(row) == expected:
            message = (
                f"There are data above the headers, on {name.line(line)}. Give the file one table, with its "
                "headers at the top."
            )
            raise SourceError(IMPORT_UNREADABLE, "file", message)


def _has_split_number(row: list[Cell], shortest: list[Cell]) -> bool:
    """Whether a number such as 10,001.5 fills two cells, where a shorter row has a number in just the first."""
    for index, (first, second) in enumerate(pairwise(map(text_of, row))):
        if _THOUSANDS.fullmatch(first) and _REST_OF_NUMBER.fullmatch(second):
            beside = [is_number(cell) for cell in shortest[index : index + 2]]
            if beside in ([True], [True, False]):
                return True
    return False


def _check_widths(export: Export, rows: list[list[Cell]], may_be_cut: bool) -> None:
    """In a text file, a separator too many or too few moves cells into the wrong columns."""
    widths = Counter(map(len, rows))
    if export.name.sheet or not rows:
        return
    usual = widths.most_common(1)[0][0]
    named = max(index for index, cell in enumerate(export.headers) if not is_blank(cell)) + 1
    if len(widths) == 1 and usual <= named:
        return
    shortest = min(rows, key=len)
    for row, line in zip(rows, export.lines, strict=True):
        if len(row) > len(shortest) and _has_split_number(row, shortest):
            message = (
                f"A number on {export.name.line(line)} seems to be split in two by its thousands separator. "
                "Put it in quotation marks, or export the file again."
            )
            raise SourceError(IMPORT_UNREADABLE, "file", message)
        is_long = len(row) > max(usual, len(export.headers)) or has_entries(row[len(export.headers) :])
        if is_long:
            message = (
                f"There are more cells than headers on {export.name.line(line)}, which ends with "
                f"{quoted(row[-1])}. A number or text there may hold the separator. Put it in quotation marks, "
                "or export the file again."
            )
            raise SourceError(IMPORT_UNREADABLE, "file", message)
    if may_be_cut and len(rows[-1]) < min(map(len, rows[:-1]), default=0):
        message = (
            f"The file breaks off in the middle of {export.name.line(export.lines[-1])}. Export it again."
        )
        raise SourceError(IMPORT_UNREADABLE, "file", message)
