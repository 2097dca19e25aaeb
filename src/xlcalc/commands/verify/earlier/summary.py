"""Compares every figure on the Summary of an earlier release with a fresh calculation.

Such a result cannot be built again, since words and layout change. So its Summary is read line by line, and
a figure that no line accounts for is an alteration too.
"""

import re
from collections import deque
from collections.abc import Sequence
from typing import Any, NamedTuple

from xlcalc.commands.verify.earlier.figures import ExpectedLine, column_headers, expected_lines
from xlcalc.commands.verify.listed_findings import listed_findings
from xlcalc.commands.verify.outcome import VerificationLog
from xlcalc.commands.verify.recalculation import Recalculation, agree
from xlcalc.commands.verify.received import SUMMARY, Received
from xlcalc.commands.verify.spelling import shown, stored
from xlcalc.model.calculation import Calculation
from xlcalc.model.findings import READY, Effect
from xlcalc.reading.cells import Sheet, address, is_blank, text_of
from xlcalc.schema import project
from xlcalc.schema.findings import verify as codes
from xlcalc.version import __version__

STATUS_LABEL = "Status (live)"
# Not the digits of a word such as tCO2e or Calculation!E22.
_FIGURE = re.compile(r"(?<![A-Za-z\d])\d")
_YEAR = re.compile(r"\d{4}\b")
_MORE_OF_ITS_KIND = re.compile(r" \(And [\d,]+ more of this kind\.\)$")
_EFFECTS = {effect.value for effect in Effect}
_MOST_CONTRIBUTORS = 10
_TITLE_ROWS = 2
# Lines of prose that cite a text, by how they begin.
_PROSE = ("Text followed", "Evidence, not the claim")


class SummaryLine(NamedTuple):
    """A filled row of Summary: the text in its first column, and its other entries by column."""

    row: int
    label: str
    entries: dict[int, Any]


class _Difference(NamedTuple):
    label: str
    cell: str
    in_result: Any
    fresh: Any
    is_headline: bool = False

    def __str__(self) -> str:
        return f"{self.label}: {_in_words(self.in_result)} in this result, and {_in_words(self.fresh)} now"


def _in_words(value: Any) -> str:
    if isinstance(value, int | float):
        return f"{round(value, 6) + 0.0:,.15g}"
    return shown(value) if value else "none"


def summary_lines(received: Received, values: Recalculation) -> list[SummaryLine]:
    """Return the filled rows of Summary, with each formula's value as the independent library gives it."""
    sheet = received.sheet(SUMMARY)
    recalculated = values.of_sheet(SUMMARY, sheet.rows)
    lines = []
    for row, cells in enumerate(sheet.rows):
        entries = {}
        for column, cell in enumerate(cells):
            value = recalculated[row][column] if (row, column) in sheet.formulas else cell
            if not is_blank(value):
                entries[column] = value
        if entries:
            lines.append(SummaryLine(row, text_of(entries.pop(0, "")), entries))
    return lines


class _SummaryReader:
    def __init__(self, calculation: Calculation, version: str, audit: Sheet) -> None:
        listed = list(listed_findings(audit, calculation.inputs.project))
        self._calculation = calculation
        self._on_audit = {stored(cell) for row in audit.rows for cell in row if isinstance(cell, str)}
        self._expected = expected_lines(calculation, version)
        self._messages = {stored(finding.message) for finding in listed}
        self._finding_count = f"Audit lists every finding and note: {len(listed):,} in all."
        self.differences: list[_Difference] = []
        # Each cell that shows a figure or a status where the release wrote none.
        self.added: list[tuple[str, Any]] = []

    def read(self, lines: Sequence[SummaryLine]) -> None:
        waiting = deque(lines)
        found: set[ExpectedLine] = set()
        years: list[SummaryLine] = []
        contributors: list[SummaryLine] = []
        while waiting:
            line = waiting.popleft()
            if line.row < _TITLE_ROWS:
                self._read_title(line)
            elif line.label == "Year" and not years:
                years = [line, *_take_rows_below(line, waiting)]
            elif line.label == "ID" and not contributors:
                contributors = [line, *_take_rows_below(line, waiting)]
            elif line.label == "Deviations from the text" and waiting:
                first = waiting.popleft()
                for deviation in (first, *_take_rows_below(first, waiting)):
                    self._read_deviation(deviation)
            elif expected := next((one for one in self._expected if line.label.startswith(one.labels)), None):
                found.add(expected)
                self._read_figure(line, expected.value)
            else:
                self._read_words(line)
        self._read_years(years)
        self._read_contributors(contributors)
        for expected in self._expected:
            if expected.is_required and expected not in found:
                self.differences.append(_Difference(expected.labels[0], "", "", expected.value))

    def _compare(self, label: str, row: int, column: int, value: Any, fresh: Any, name: str = "") -> None:
        if not agree(value, fresh):
            is_headline = name in ("ER_total", "PE_total") or label.startswith("Combined margin")
            self.differences.append(_Difference(label, address(row, column), value, fresh, is_headline))

    def _refuse_figures(self, row: int, entries: dict[int, Any]) -> None:
        for column, value in entries.items():
            text = text_of(value)
            if _FIGURE.search(text) or text.lower() == READY:
                self.added.append((address(row, column), value))

    def _read_title(self, line: SummaryLine) -> None:
        title = self._calculation.inputs.project[project.TITLE.key]
        if line.row == 0 and title:
            self._compare("The title", 0, 0, line.label, title)
        self._refuse_figures(line.row, line.entries)

    def _read_figure(self, line: SummaryLine, fresh: Any) -> None:
        others = dict(line.entries)
        column = min(others, default=0)
        self._compare(line.label, line.row, column, others.pop(column, ""), fresh)
        self._refuse_figures(line.row, others)

    def _read_deviation(self, line: SummaryLine) -> None:
        """Its words cite paragraphs. Audit has the same topic, text and reference, each in a cell."""
        parts = [(0, part) for part in line.label.split(": ", 1)] + list(line.entries.items())
        self._refuse_figures(line.row, {n: part for n, part in parts if stored(part) not in self._on_audit})

    def _read_words(self, line: SummaryLine) -> None:
        entries = dict(line.entries)
        is_finding = line.label in _EFFECTS and (
            _MORE_OF_ITS_KIND.sub("", str(stored(entries.get(1, "")))) in self._messages
        )
        if line.label == STATUS_LABEL or is_finding or line.label.startswith(_PROSE):
            entries.pop(1, None)
        elif line.label != self._finding_count:
            entries[0] = line.label
        self._refuse_figures(line.row, entries)

    def _read_years(self, table: Sequence[SummaryLine]) -> None:
        columns = self._calculation.by_year
        years = self._calculation.years
        expected = {str(year): [one.column.values[n] for one in columns] for n, year in enumerate(years)}
        if columns:
            expected["Total"] = [one.total.value for one in columns]
            expected["Annual average"] = [one.average.value for one in columns]
        for header in table[:1]:
            entries = dict(header.entries)
            for number, column in enumerate(columns, 1):
                found = text_of(entries.pop(number, "")).partition("(")[0].strip()
                if found not in column_headers(column.key):
                    self._compare("A header", header.row, number, found, column.header)
            self._refuse_figures(header.row, entries)
        for line in table[1:]:
            year = _YEAR.match(line.label)
            label = year[0] if year else line.label
            entries = dict(line.entries)
            if label not in expected:
                entries[0] = line.label
            for number, fresh in enumerate(expected.pop(label, ()), 1):
                column = columns[number - 1]
                name = column.name if label == "Total" else ""
                words = f"{column.header} in {label}" if year else f"{column.header}, {label.lower()}"
                self._compare(words, line.row, number, entries.pop(number, ""), fresh, name)
            self._refuse_figures(line.row, entries)
        for label, values in expected.items():
            self.differences.append(_Difference(f"{columns[0].header}, {label}", "", "", values[0]))

    def _read_contributors(self, table: Sequence[SummaryLine]) -> None:
        tonnes = {stored(name): value for name, value in self._calculation.by_unit.items()}
        count = min(len(tonnes), _MOST_CONTRIBUTORS)
        for header in table[:1]:
            self._refuse_figures(header.row, header.entries)
        for line in table[1:]:
            self._read_figure(line, tonnes.pop(stored(line.label), ""))
        if len(table[1:]) < count:
            largest = max(tonnes, key=lambda name: abs(tonnes[name]))
            self.differences.append(_Difference(largest, "", "", tonnes[largest]))


def _take_rows_below(first: SummaryLine, waiting: deque[SummaryLine]) -> list[SummaryLine]:
    """Remove and return the lines that follow `first` with no empty row between."""
    lines: list[SummaryLine] = []
    while waiting and waiting[0].row == first.row + len(lines) + 1:
        lines.append(waiting.popleft())
    return lines


def compare_summary(
    log: VerificationLog, lines: Sequence[SummaryLine], calculation: Calculation, version: str, audit: Sheet
) -> None:
    """Report each figure among `lines` that `calculation` does not give."""
    reader = _SummaryReader(calculation, version, audit)
    reader.read(lines)
    differences = sorted(reader.differences, key=lambda difference: not difference.is_headline)
    for number, difference in enumerate(differences):
        message = f"{difference}."
        if number == 0:
            message = (
                f"xlcalc {version} wrote this result, and {__version__} works out other figures from its "
                f"inputs. {message} Either a rule was corrected since, or the workbook was altered. Run "
                "xlcalc on this file for today's figures."
            )
        log.report(codes.FIGURES_DIFFER, SUMMARY, difference.cell, message)
    for cell, value in reader.added:
        message = f"This cell shows {shown(value)}, which a fresh calculation does not give."
        log.report(codes.FIGURES_DIFFER, SUMMARY, cell, message)
