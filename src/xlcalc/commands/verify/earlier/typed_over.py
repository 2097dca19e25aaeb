"""Finds typed-over cells where there is no twin to compare with, by how every version lays out a result.

Labels stand on the left, and headings have a fill. What is calculated stands in the middle or on the right,
has a workbook name, or is styled like a formula next to it.
"""

import re
from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element

from xlcalc.commands.verify.received import RECORD, Received
from xlcalc.model.calculation import EXPLAINED, FAIL, PASS
from xlcalc.model.findings import READY
from xlcalc.reading.cells import Cell, Position, column_of, is_blank, plain

_CELL = re.compile(rb'<(?:\w+:)?c\b(?=[^>]*? r="([A-Z]+)(\d+)")(?=[^>]*? s="(\d+)")')
# xlcalc writes =0 and =1 where a step has nothing to take.
_BARE_NUMBER = re.compile(r"=\s*[-+]?(?![01]\s*$)[\d.]+(?:[Ee][-+]?\d+)?\s*")
_YEARS = frozenset(range(1900, 2200))
_VERDICTS = (PASS, FAIL, EXPLAINED, READY)


def _is_off_the_left(style: Element) -> bool:
    return any(part.get("horizontal") in ("center", "right") for part in style)


def typed_over(received: Received, name: str, years: Collection[int]) -> Iterator[tuple[Position, Cell]]:
    """Yield the position and content of each cell on the sheet `name` that looks calculated but is typed."""
    sheet = received.sheet(name)
    package = received.package
    looks = package.styles().findall("{*}cellXfs/{*}xf")
    named = {package.named_cell(one) for one in package.names if one not in RECORD}
    styles = {
        (int(row) - 1, column_of(letters.decode())): int(style)
        for letters, row, style in _CELL.findall(package.xml(name))
    }

    def is_calculated(row: int, column: int, cell: Cell) -> bool:
        style = styles.get((row, column), 0)
        beside = ((row - 1, column), (row + 1, column))
        if (name, (row, column)) in named or cell in _VERDICTS:
            return True
        if any(at in sheet.formulas and styles.get(at) == style for at in beside):
            return True
        if isinstance(cell, str):
            # The severity of a finding is the one label that is centred on white.
            return (
                _is_off_the_left(looks[style]) and looks[style].get("fillId", "0") == "0" and cell != "note"
            )
        is_year = cell in years or (cell in _YEARS and looks[style].get("numFmtId", "0") == "0")
        return _is_off_the_left(looks[style]) and isinstance(plain(cell), int | float) and not is_year

    for row, cells in enumerate(sheet.rows):
        for column, cell in enumerate(cells):
            if formula := sheet.formulas.get((row, column)):
                if _BARE_NUMBER.fullmatch(formula):
                    yield (row, column), formula
            elif not is_blank(cell) and is_calculated(row, column, cell):
                yield (row, column), cell
