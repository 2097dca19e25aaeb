"""Where imported rows came from, so that a message can name the Imports cell, the file and the line."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from xlcalc.model.findings import Effect, Findings, Place, RunFinding
from xlcalc.model.records import InputSheet, Record
from xlcalc.reading.imports.instructions import cell_for
from xlcalc.reading.imports.sources import SourceName

_ROW = re.compile(r"\b([Rr])ow (\d+)\b")
# A fault in one cell of Imports can repeat in every row of a long file.
_MOST_ALIKE = 20


class Batch(NamedTuple):
    """The rows that one row of Imports took from one source: the line of each."""

    imports_row: Record
    name: SourceName
    lines: Sequence[int]


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def with_lines(message: str, line_of: Callable[[int], str | None]) -> str:
    """The message with each "row 12" replaced by what `line_of` gives for 12, if anything."""

    def replaced(found: re.Match[str]) -> str:
        line = line_of(int(found[2]))
        if line is None:
            return found[0]
        return capital(line) if found[1] == "R" else line

    return _ROW.sub(replaced, message)


def without_floods(findings: Iterable[RunFinding], sheet: str) -> list[RunFinding]:
    """Of the errors of one kind at one cell of `sheet`, only the first few. The last of them counts the rest."""
    listed = list(findings)
    totals = Counter((one.code, one.place) for one in listed if one.effect is Effect.ERROR)
    seen: Counter[tuple[str, Place]] = Counter()
    kept = []
    for finding in listed:
        kind = finding.code, finding.place
        seen[kind] += 1
        more = totals[kind] - _MOST_ALIKE
        if finding.sheet != sheet or more <= 0 or seen[kind] < _MOST_ALIKE:
            kept.append(finding)
        elif seen[kind] == _MOST_ALIKE:
            kept.append(
                replace(finding, message=f"{finding.message} Further rows with this fault: {more:,}.")
            )
    return kept


@dataclass
class ImportedRows:
    """The imported rows of one sheet. They follow its typed rows, and are numbered on from them."""

    table: InputSheet
    first_index: int
    first_row: int
    # False if the workbook has no sheet of that name, so that all its rows are imported.
    is_in_workbook: bool
    batches: list[Batch] = field(default_factory=list)
    # The index of each batch's first record.
    starts: list[int] = field(default_factory=list)

    def _source(self, index: int) -> tuple[Batch, str]:
        number = bisect_right(self.starts, index) - 1
        batch = self.batches[number]
        return batch, batch.name.line(batch.lines[index - self.starts[number]])

    def _line_of_row(self, row: int) -> str | None:
        index = self.first_index + row - self.first_row
        return self._source(index)[1] if self.first_index <= index < len(self.table) else None

    def located(self, finding: RunFinding) -> RunFinding:
        """A finding on this sheet, as it concerns the user's own files."""
        message = with_lines(finding.message, self._line_of_row)
        index = finding.place.record
        if index is not None and index >= self.first_index:
            batch, line = self._source(index)
            place = cell_for(batch.imports_row, finding.place.key)
            return replace(finding, place=place, message=f"{capital(line)}: {message}")
        if index is None and not self.is_in_workbook:
            return replace(finding, place=cell_for(self.batches[0].imports_row, None), message=message)
        return replace(finding, message=message)


def at_their_sources(imported: list[ImportedRows], findings: Findings) -> Findings:
    """A copy of the findings in which those about imported rows point at Imports, and name the file and line."""
    by_title = {rows.table.title: rows for rows in imported}
    moved = [by_title[one.sheet].located(one) if one.sheet in by_title else one for one in findings]
    located = Findings()
    for finding in without_floods(moved, imported[0].batches[0].imports_row.sheet.title):
        located.add(finding)
    return located
