"""Compares the cells of a result with those of its rebuilt twin."""

import re
from collections.abc import Collection, Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

from xlcalc.commands.verify.alignment import Alignment, Row, align, rows_in_words
from xlcalc.commands.verify.outcome import VerificationLog
from xlcalc.commands.verify.received import DEFAULTS
from xlcalc.commands.verify.spelling import after_moves, same_formula, same_value, shown, stored
from xlcalc.model.findings import Code
from xlcalc.reading.cells import Position, Sheet, address
from xlcalc.schema.findings import verify as codes

# What a move of rows, or another program's spelling, may alter in a formula.
_UNSTEADY = re.compile(r"[\d$' ]+")


class _Formula(NamedTuple):
    """Sets a formula apart from text that starts with =."""

    text: str


def _contents(sheet: Sheet, width: int | None) -> list[list[Any]]:
    """What was entered in each cell, down to the last row that has anything."""
    rows: list[list[Any]] = [row[:width] for row in sheet.rows]
    for (row, column), text in sheet.formulas.items():
        if width is None or column < width:
            rows[row][column] = _Formula(text)
    while rows and not any(cell != "" for cell in rows[-1]):
        rows.pop()
    return rows


def _same(expected: Any, found: Any) -> bool:
    if isinstance(expected, _Formula) != isinstance(found, _Formula):
        return False
    return same_formula(expected.text, found.text) if type(found) is _Formula else same_value(expected, found)


def _differing(expected: list[Any], found: list[Any]) -> Iterator[tuple[int, Any, Any]]:
    if expected != found:
        for column, (one, other) in enumerate(zip_longest(expected, found, fillvalue="")):
            if one != other and not _same(one, other):
                yield column, one, other


def _outline(row: list[Any], width: int) -> Row:
    """A row as it looks wherever it stands."""
    cells = (_UNSTEADY.sub("", c.text) if type(c) is _Formula else stored(c) for c in row)
    return (*(f"{c:.12g}" if isinstance(c, int | float) else c for c in cells), *[""] * (width - len(row)))


def _in_step(expected: list[list[Any]], found: list[list[Any]]) -> bool:
    """A quick look that spares most sheets the search for moved rows."""
    pairs = zip(expected, found, strict=False)
    return len(expected) == len(found) and not any(any(_differing(*pair)) for pair in pairs)


def _alteration(sheet: str, expected: Any, found: Any) -> tuple[Code, str]:
    was, now = (shown(x.text if isinstance(x, _Formula) else x) for x in (expected, found))
    if isinstance(expected, _Formula):
        if isinstance(found, _Formula):
            return codes.FORMULA_CHANGED, f"The formula is now {now}; xlcalc writes {was}."
        if found == "":
            return codes.FORMULA_DELETED, f"The formula {was} was deleted."
        return codes.FORMULA_TYPED_OVER, f"{now} was typed over the formula {was}."
    if expected == "":
        return codes.CELL_ADDED, f"This cell holds {now}; xlcalc leaves it empty."
    if sheet == DEFAULTS and not isinstance(expected, str):
        return codes.DEFAULT_CHANGED, f"This default is now {now}; xlcalc's is {was}."
    return codes.CELL_CHANGED, f"This cell holds {now}; xlcalc writes {was}."


class CellComparison:
    """Give it every sheet before `report`, since rows that moved on one alter formulas on the others."""

    def __init__(self, log: VerificationLog, ignored: Collection[tuple[str, Position]]) -> None:
        self._log = log
        self._ignored = ignored
        # Each sheet and cell, with what was expected there and what was found.
        self._differences: list[tuple[str, Position, Any, Any]] = []
        self._alignments: dict[str, Alignment] = {}

    def add(
        self, rebuilt: Sheet, sheet: Sheet, width: int | None = None, only_typed_over: bool = False
    ) -> None:
        """Compare `sheet` with the same sheet of the twin, or only its first `width` columns."""
        expected = _contents(rebuilt, width)
        found = _contents(sheet, width)
        if _in_step(expected, found):
            return
        widest = max(len(rows[0]) for rows in (expected, found) if rows)
        alignment = align(*([_outline(row, widest) for row in rows] for rows in (expected, found)))
        if alignment.deleted or alignment.inserted:
            self._alignments[sheet.name] = alignment
        for old, new in zip(alignment.old, alignment.new, strict=True):
            for column, one, other in _differing(expected[old], found[new]):
                typed_over = isinstance(one, _Formula) and isinstance(other, int | float)
                is_ignored = (sheet.name, (old, column)) in self._ignored and not isinstance(other, _Formula)
                if (typed_over or not only_typed_over) and not is_ignored:
                    self._differences.append((sheet.name, (new, column), one, other))
        if not only_typed_over:
            self._report_rows(sheet.name, alignment, expected, found)

    def _report_rows(
        self, name: str, alignment: Alignment, expected: list[list[Any]], found: list[list[Any]]
    ) -> None:
        for rows, place in alignment.deleted:
            labels = [shown(c) for c in expected[rows[0]] if c != "" and not isinstance(c, _Formula)][:3]
            message = f"What xlcalc writes as {rows_in_words(rows[0] + 1, rows[-1] + 1)} was deleted here"
            message += f" ({', '.join(labels)})." if labels else "."
            self._log.report(codes.ROW_DELETED, name, address(place, 0), message)
        for rows in alignment.inserted:
            if rows.stop == len(found):
                # Entries below the last row move nothing.
                for row in rows:
                    self._differences += [(name, (row, n), "", x) for n, _, x in _differing([], found[row])]
            else:
                message = f"xlcalc did not write {rows_in_words(rows[0] + 1, rows[-1] + 1)}, inserted here."
                self._log.report(codes.ROW_INSERTED, name, address(rows[0], 0), message)

    def follows_moves(self, sheet: str, expected: str, found: str) -> bool:
        """Whether a formula differs only as a result of rows that are reported already."""
        if not self._alignments:
            return False
        moved = after_moves(expected, sheet, self._alignments)
        return "#REF!" in found.upper() if moved is None else same_formula(moved, found)

    def report(self) -> None:
        """Report each difference that the sheets added so far have shown."""
        for sheet, at, expected, found in self._differences:
            are_formulas = isinstance(expected, _Formula) and isinstance(found, _Formula)
            if not (are_formulas and self.follows_moves(sheet, expected.text, found.text)):
                code, message = _alteration(sheet, expected, found)
                self._log.report(code, sheet, address(*at), message)
