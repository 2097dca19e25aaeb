"""A table on its way from a sheet to records."""

from dataclasses import dataclass, field
from operator import itemgetter

from xlcalc.model.findings import Code, Findings
from xlcalc.reading.cells import Cell, CellError, Position, Sheet
from xlcalc.reading.dating.years import YearRules
from xlcalc.reading.headers import HeaderLayout
from xlcalc.schema.spec import SheetSpec


@dataclass
class Draft:
    """Each of its lines becomes a record."""

    sheet: Sheet
    spec: SheetSpec
    layout: HeaderLayout
    years: YearRules
    findings: Findings
    # For each line, the row of the sheet that it came from, counted from 0, and its cells.
    origins: list[int]
    rows: list[list[Cell]]
    # The place of each key in a line.
    indexes: dict[str, int] = field(default_factory=dict)
    # For a line made of one month's cell: the keys whose cells are not in their own column.
    moved: dict[int, dict[str, Position]] = field(default_factory=dict)
    # Cells that cannot be used, whatever they hold.
    faults: dict[Position, CellError] = field(default_factory=dict)
    unreadable: bool = False

    def cells(self, index: int) -> list[Cell]:
        return list(map(itemgetter(index), self.rows))

    def position(self, line: int, key: str) -> Position:
        return self.moved.get(line, {}).get(key, (self.origins[line], self.indexes[key]))

    def add(self, origin: int, row: list[Cell]) -> None:
        self.origins.append(origin)
        self.rows.append(row)

    def drop(self, origins: set[int]) -> None:
        if not origins:
            return
        kept = [line for line, origin in enumerate(self.origins) if origin not in origins]
        self.origins = [self.origins[i] for i in kept]
        self.rows = [self.rows[i] for i in kept]
        self.moved = {new: self.moved[old] for new, old in enumerate(kept) if old in self.moved}

    def report(self, code: Code, at: Position, message: str) -> None:
        self.findings.report(code, self.sheet.place(*at), message)

    def refuse(self, code: Code, at: Position, message: str) -> None:
        """Reports an error that leaves the records incomplete."""
        self.report(code, at, message)
        self.unreadable = True
