"""Finds a table's header row, and which column of the template each header names."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from operator import itemgetter

from xlcalc.model import units
from xlcalc.model.names import likeness, skeleton
from xlcalc.model.unit_names import UnitError
from xlcalc.reading.cells import Cell, Sheet, letters, text_of
from xlcalc.schema.spec import ColumnSpec, Kind

# Counting only rows that hold something.
_ROWS_SEARCHED = 200
_WITH_UNIT = re.compile(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]\W*", re.DOTALL)
_LONGEST_HEADER = 200
# A slip of a letter or two, and a looser resemblance.
MISSPELT, SIMILAR = 0.8, 0.7


@dataclass
class HeaderLayout:
    """Where a sheet's table is. Rows and columns count from 0."""

    row: int
    headers: list[Cell]
    # Each key's columns. More than one is a fault, unless the others are empty.
    found: dict[str, list[int]] = field(default_factory=dict)
    # The unit that a header gives in place of the template's, and the factor from it, by column.
    conversions: dict[int, tuple[str, float]] = field(default_factory=dict)
    # The headers of all other columns, blank ones included.
    others: dict[int, str] = field(default_factory=dict)
    # Those among them that have one of the template's names, and are known to be the user's own.
    own: set[int] = field(default_factory=set)

    def name(self, index: int) -> str:
        """A header in the form in which it is compared."""
        return skeleton(text_of(self.headers[index]))

    def leave_to_user(self, index: int) -> None:
        self.others = dict(sorted({**self.others, index: text_of(self.headers[index])}.items()))
        self.own.add(index)


def spellings(columns: Sequence[ColumnSpec]) -> dict[str, ColumnSpec]:
    """Returns these columns by each header that they may have, in the form in which headers are compared."""
    new = {skeleton(name): column for column in columns for name in column.new_headers}
    return new | {
        skeleton(name): column for column in columns for name in (*column.other_headers, column.header)
    }


def find_layout(sheet: Sheet, columns: Sequence[ColumnSpec]) -> HeaderLayout | None:
    """Finds the row that has the most headers of these columns, and where each is. Returns None if no row has any."""
    known = spellings(columns)
    filled = (at for at, row in enumerate(sheet.rows) if row.count("") < len(row))
    best = None
    most = 0
    for at in islice(filled, _ROWS_SEARCHED):
        names = {skeleton(cell) for cell in sheet.rows[at] if isinstance(cell, str)}
        if (count := len(names & known.keys())) > most:
            best = at
            most = count
    if best is None:
        return None
    layout = HeaderLayout(best, sheet.rows[best])
    for index, cell in enumerate(layout.headers):
        text = text_of(cell)
        column = known.get(skeleton(text))
        if column is None and (converted := _in_other_unit(text, columns)):
            column, layout.conversions[index] = converted
        if column:
            layout.found.setdefault(column.key, []).append(index)
        else:
            layout.others[index] = text
    return layout


def _in_other_unit(text: str, columns: Sequence[ColumnSpec]) -> tuple[ColumnSpec, tuple[str, float]] | None:
    """The column that a header such as "GFA (ft2)" names, with its unit and the factor from that."""
    typed = _WITH_UNIT.fullmatch(text[:_LONGEST_HEADER])
    for column in columns:
        wanted = _WITH_UNIT.fullmatch(column.header)
        if typed and wanted and column.kind is Kind.NUMBER and skeleton(typed[1]) == skeleton(wanted[1]):
            try:
                factor = units.ratio(units.parse(typed[2]), units.parse(wanted[2]))
            except UnitError:
                return None
            return (column, (typed[2], factor)) if factor else None
    return None


def resemblance(text: str, name: str) -> float:
    """Returns how alike two names are, from 0 to 1. A unit or two words more, as in "Meter no.", count as similar."""
    text = text[:_LONGEST_HEADER]
    stems = [match[1] if (match := _WITH_UNIT.fullmatch(full)) else full for full in (text, name)]
    words = ({skeleton(word) for word in stem.replace("_", " ").split()} - {""} for stem in stems)
    shorter, longer = sorted(words, key=len)
    is_part = bool(shorter) and shorter <= longer and len(longer) - len(shorter) <= 2
    return max(likeness(text, name), likeness(*stems), SIMILAR if is_part else 0)


def meant(text: str, columns: Iterable[ColumnSpec]) -> ColumnSpec | None:
    """Returns the column or field that an unknown name most resembles, or None."""
    scores = [
        (resemblance(text, name), column)
        for column in columns
        for name in (column.header, *column.other_headers)
    ]
    # A user's own "Billing days" was there before the template's "Days".
    scores = [(score, column) for score, column in scores if not column.is_new or score >= MISSPELT]
    score, best = max(scores, key=itemgetter(0), default=(0, None))
    return best if score >= SIMILAR else None


def own_headers(others: dict[int, str]) -> dict[int, str]:
    """Gives each of the user's own columns a distinct name, and returns the names by column."""
    names: dict[str, int] = {}
    for index, text in others.items():
        name = text or f"Column {letters(index)}"
        names[f"{name} ({letters(index)})" if name in names else name] = index
    return {index: name for name, index in names.items()}
