"""From an export to records. It is laid out as a sheet with the template's headers, and read like any other."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median_low

from xlcalc.model.findings import Code, Findings, RunFinding
from xlcalc.model.groups import grouped
from xlcalc.model.names import skeleton
from xlcalc.model.periods import DAY, Moment, Span
from xlcalc.model.records import InputSheet
from xlcalc.reading.cells import Cell, Sheet, column_of, is_blank, text_of
from xlcalc.reading.dating.years import YearRules
from xlcalc.reading.headers import spellings
from xlcalc.reading.imports.choosing import Chosen, choose_columns
from xlcalc.reading.imports.exports import Export
from xlcalc.reading.imports.instructions import Instruction, cell_for
from xlcalc.reading.imports.leftovers import may_be_data, near_misses
from xlcalc.reading.imports.numbers_as_text import as_day_numbers, as_numbers
from xlcalc.reading.imports.origins import capital, with_lines, without_floods
from xlcalc.reading.imports.problems import SourceError
from xlcalc.reading.imports.sources import Allowance
from xlcalc.reading.other_sheets import names_a_period
from xlcalc.reading.power import power_rows
from xlcalc.reading.table import read_table
from xlcalc.reading.values import holds_dates
from xlcalc.schema.findings import reading as codes
from xlcalc.schema.findings.imports import IMPORT_UNCLEAR
from xlcalc.schema.findings.project import UNIT_WRONG_KIND
from xlcalc.schema.sheets.imports import IMPORTED_FROM, NO_COLUMN
from xlcalc.schema.sheets.readings import ADVANCE, USE, series_name
from xlcalc.schema.spec import NUMBER_KINDS, SheetSpec

# These advise changing a header. For an export, the same is said in terms of Imports.
_ABOUT_HEADERS = (codes.COLUMN_MISSING, codes.HEADER_NEAR_MISS, codes.COLUMN_UNUSED, codes.HEADERS_MISSING)
# A column under such a header may hold the first or the last day of each bill.
_EITHER_END = ("date", "timestamp")
_CELL = re.compile(r"([A-Z]+)(\d+)")


@dataclass
class Imported:
    """The records of one source, with the line of each. `unread` are the headers that were not used."""

    table: InputSheet
    lines: list[int]
    unread: list[str]


class ExportReader:
    """Reads one export as one row of Imports says, and reports at that row."""

    def __init__(self, instruction: Instruction, export: Export, spec: SheetSpec, findings: Findings) -> None:
        self._instruction = instruction
        self._export = export
        self._spec = spec
        self._findings = findings

    def read(self, years: YearRules, allowance: Allowance, taken_elsewhere: set[str]) -> Imported:
        """`taken_elsewhere` are the headers that other rows of Imports take from this file. Raises SourceError."""
        export = self._export
        chosen = choose_columns(self._instruction, export, self._spec)
        passed_on = self._known_by_header(chosen)
        allowance.take_rows(len(chosen.origins) * max(1, len(chosen.months)), len(export.headers[:20]))
        of_sheet = Findings()
        table = read_table(self._as_sheet(chosen, passed_on), self._strict_spec(chosen), years, of_sheet)
        self._require_columns(chosen, table, of_sheet)
        if chosen.has_time_as_end:
            _end_after_midnight(table)
        self._ask_which_end(chosen, table, passed_on)
        self._pass_on(of_sheet, chosen, passed_on)
        origins = [chosen.origins[record.row - 2] for record in table]
        lines = [export.lines[origin] for origin in origins]
        self._refuse_demand(table, lines)

        own = {export.header(index) for index in passed_on} & table.own_headers.keys()
        left = [at for at in chosen.unused() if at not in passed_on or export.header(at) in own]
        left = [index for index in left if skeleton(export.header(index)) not in taken_elsewhere]
        kept = [index for index in left if may_be_data(chosen, index)]
        self._report_near_misses(chosen, table, [at for at in left if at not in kept and at not in passed_on])
        self._complete(table, origins, kept)
        return Imported(table, lines, [export.header(index) for index in left])

    def _report(self, code: Code, key: str | None, message: str) -> None:
        self._findings.report(code, cell_for(self._instruction.record, key), message)

    def _known_by_header(self, chosen: Chosen) -> list[int]:
        """The columns that keep their own headers, for the sheet's usual rules to recognise."""
        export = self._export
        known = spellings(self._spec.columns)
        months = chosen.months
        if self._spec.across and "quantity" not in chosen.cells and not months:
            dated = [at for at, header in enumerate(export.headers) if names_a_period(header)]
            # A column among the months is most likely a month too, which the usual rules then say.
            months = list(range(min(dated), max(dated) + 1)) if dated else []
        passed_on = set(months)
        for index in chosen.unused():
            name = skeleton(export.header(index))
            if (name in known and known[name].key not in chosen.cells) or (months and name == "year"):
                passed_on.add(index)
        return sorted(passed_on - chosen.used)

    def _as_sheet(self, chosen: Chosen, passed_on: list[int]) -> Sheet:
        export = self._export
        spec = self._spec
        known = spellings(spec.columns)
        headers: list[Cell] = [spec.column(key).header for key in chosen.cells]
        headers += [export.headers[index] for index in passed_on]
        columns = [*chosen.cells.values(), *map(chosen.column, passed_on)]
        for at, header in enumerate(headers):
            column = known.get(skeleton(text_of(header)))
            if export.name.sheet:
                break
            if column is None or column.kind in NUMBER_KINDS:
                columns[at] = as_numbers(columns[at], export.columns)
            elif holds_dates(column):
                columns[at] = as_day_numbers(columns[at])
        rows = [headers, *map(list, zip(*columns, strict=True))]
        return Sheet(spec.name, rows, epoch=export.epoch)

    def _strict_spec(self, chosen: Chosen) -> SheetSpec:
        """A column that Imports names is never taken for the user's own, so a bad value in it is an error."""
        spec = self._spec
        for key in chosen.cells:
            if spec.column(key).is_ours is None or key == "register":
                spec = spec.changing(key, is_new=False)
        return spec

    def _require_columns(self, chosen: Chosen, table: InputSheet, of_sheet: Findings) -> None:
        if not any(one.code in (codes.COLUMN_MISSING, codes.HEADERS_MISSING) for one in of_sheet):
            return
        absent = [key for key in self._spec.needed if key not in table.letters]
        given = set().union(*(record.values for record in table))
        if not {"to", "delivered"}.isdisjoint(table.letters):
            given.add("from")
        keys = [key for key in absent if key not in given] or absent
        names = [self._spec.column(key).header for key in keys]
        message = (
            f"No column of {self._export.name} is known as {' or '.join(names)}. On Imports, enter a value or a "
            f"header in brackets under {' and '.join(names)}. The headers are {chosen.export.listed_headers}."
        )
        # A header that is known may stand over cells of another kind.
        unfit = (one.message.partition(", so it")[0] for one in of_sheet if one.code == codes.COLUMN_OWN)
        causes = "".join(f"{cause}, which cannot be read. " for cause in unfit)
        raise SourceError(IMPORT_UNCLEAR, keys[0], causes + message)

    def _ask_which_end(self, chosen: Chosen, table: InputSheet, passed_on: list[int]) -> None:
        """A bill's only date, under a header such as Date, may be its first day or its last."""
        if "from" in chosen.cells or "from" not in table.letters:
            return
        header = self._export.header(passed_on[column_of(table.letters["from"]) - len(chosen.cells)])
        if skeleton(header) not in _EITHER_END:
            return
        bills = [
            record
            for record in table
            if type(record["from"]) is Span and record["from"].days == 1 and record["to"] is None
            if record["recorded_as"] in (None, USE, ADVANCE)
        ]
        for series in grouped(bills, lambda row: series_name(row.values)).values():
            days = sorted({record["from"].first for record in series})
            steps = [later - earlier for earlier, later in pairwise(days)]
            has_days = any((record["days"] or 1) > 1 for record in series)
            if has_days or (steps and median_low(steps) > DAY):
                message = (
                    f"[{header}] in {self._export.name} could be the first or the last day of each bill. Enter "
                    f"[{header}] under From or under To. If the rows are deliveries or dial readings, say so "
                    "under Recorded as."
                )
                raise SourceError(IMPORT_UNCLEAR, "from", message)

    def _pass_on(self, of_sheet: Findings, chosen: Chosen, passed_on: list[int]) -> None:
        """Reports what reading the sheet found, at the Imports cell and with the line of the source."""
        export = self._export
        keys = [*chosen.cells, *[None] * len(passed_on)]

        def line_of(row: int) -> str | None:
            is_data = 2 <= row < len(chosen.origins) + 2
            return export.name.line(export.lines[chosen.origins[row - 2]]) if is_data else None

        located: list[RunFinding] = []
        for finding in of_sheet:
            cell = _CELL.fullmatch(finding.cell)
            assert cell
            at = column_of(cell[1])
            if finding.code in _ABOUT_HEADERS:
                continue
            key = finding.place.key or (keys[at] if at < len(keys) else None)
            where = line_of(int(cell[2])) or f"in {export.name}"
            message = with_lines(finding.message, line_of)
            if not message.lower().startswith(where.lower()):
                message = f"{capital(where)}: {message}"
            if finding.code in (codes.NUMBER_AMBIGUOUS, codes.DATE_AMBIGUOUS) and not export.name.sheet:
                message += " Or open the file in Excel, check this column, save it as .xlsx and import that."
            located.append(replace(finding, place=cell_for(self._instruction.record, key), message=message))
        for finding in without_floods(located, self._instruction.record.sheet.title):
            self._findings.add(finding)

    def _refuse_demand(self, table: InputSheet, lines: list[int]) -> None:
        if demand := power_rows(table):
            record = demand[0]
            message = (
                f"{capital(self._export.name.line(lines[record.index]))}: {record['unit']} on a row of more than an "
                "hour is demand, and not the energy used. Under Quantity, enter the column that is in kWh."
            )
            raise SourceError(UNIT_WRONG_KIND, "quantity", message)

    def _report_near_misses(self, chosen: Chosen, table: InputSheet, indexes: list[int]) -> None:
        absent = [column for column in self._spec.columns if column.key not in table.letters]
        for index, column in near_misses(chosen, indexes, absent):
            header = self._export.header(index)
            message = (
                f"The column [{header}] of {self._export.name} is not read, but could change the result. On Imports, "
                f'in a column "{column.header}", enter [{header}] if it is that, or else {NO_COLUMN}.'
            )
            self._report(codes.COLUMN_LEFT_OUT, column.key, message)

    def _complete(self, table: InputSheet, origins: list[int], kept: list[int]) -> None:
        """Gives each record its file and line, and of the export's other columns only those that are `kept`."""
        export = self._export
        known = spellings(self._spec.columns)
        own = {}
        for index in kept:
            header = export.header(index) or "No header"
            # Under one of the template's headers, a result would read it as that column.
            own[f"{header} (not used)" if skeleton(header) in known else header] = export.columns[index]
        table.own_headers = dict.fromkeys(own, "A1")
        source = export.name.evidence
        has_evidence = "evidence" in table.headers
        for record, origin in zip(table.records, origins, strict=True):
            evidence = f"{source}{export.lines[origin]}"
            record.cells = None
            record.extras = None
            if not has_evidence:
                record.extras = {IMPORTED_FROM: evidence}
            elif given := record.values.get("evidence"):
                record.values["evidence"] = f"{given}; {evidence}"
            else:
                record.values["evidence"] = evidence
        for header, cells in own.items():
            for record, origin in zip(table.records, origins, strict=True):
                if not is_blank(cells[origin]):
                    record.extras = (record.extras or {}) | {header: _entry(cells[origin])}


def _entry(cell: Cell) -> object:
    return text_of(cell) if isinstance(cell, tuple) else cell


def _end_after_midnight(table: InputSheet) -> None:
    """A To that took From's day lies on the next day if its row runs past midnight."""
    for record in table:
        first = record["from"]
        last = record["to"]
        if not (isinstance(first, Moment) and isinstance(last, Moment)):
            continue
        if first.clock.tzinfo:
            last = Moment(last.clock.replace(tzinfo=first.clock.tzinfo))
        if first.without_offset - last.without_offset > DAY / 2:
            last = Moment(last.clock + DAY)
        record.values["to"] = last
