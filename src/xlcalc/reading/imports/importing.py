"""Reads every source that Imports names, and adds its rows to Readings or Weather."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from math import fsum

from xlcalc.model.digits import without_noise
from xlcalc.model.findings import Findings
from xlcalc.model.groups import grouped
from xlcalc.model.names import first_few, fold, skeleton
from xlcalc.model.records import Inputs, InputSheet, Record
from xlcalc.reading.book import Book
from xlcalc.reading.cells import letters, text_of
from xlcalc.reading.dating.years import YearRules
from xlcalc.reading.headers import spellings
from xlcalc.reading.imports.choosing import choose_sheet
from xlcalc.reading.imports.exports import Export, find_export
from xlcalc.reading.imports.instructions import Instruction, Recipe, cell_for, instruction_of
from xlcalc.reading.imports.origins import Batch, ImportedRows, at_their_sources, capital, without_floods
from xlcalc.reading.imports.paths import find_files
from xlcalc.reading.imports.problems import SourceError
from xlcalc.reading.imports.records import ExportReader, Imported
from xlcalc.reading.imports.repeats import Repeats, figures_of, find_repeats
from xlcalc.reading.imports.sources import Allowance, SourceCells, SourceName, open_file, open_sheet
from xlcalc.schema import project
from xlcalc.schema.findings import imports as codes
from xlcalc.schema.sheets.imports import IMPORTED_FILES, IMPORTS, READINGS, WEATHER, spelt_out
from xlcalc.schema.sheets.readings import DIAL
from xlcalc.schema.spec import SheetSpec, Template

_MOST_REMARKS = 3


@dataclass
class _Source:
    """What one row of Imports took from one file or sheet."""

    imports_row: Record
    name: SourceName
    spec: SheetSpec
    imported: Imported


def import_rows(book: Book, template: Template, inputs: Inputs, findings: Findings) -> None:
    """Adds the imported rows to `inputs`, and lists their sources there. A result's files are not read again."""
    if inputs[IMPORTED_FILES.name].records:
        _refuse_changes(template.sheet(IMPORTS), inputs, findings)
        return
    importer = _Importer(book, template, inputs, findings)
    sources = importer.read_all()
    added = []
    for name, own in grouped(sources, lambda source: source.spec.name).items():
        added.append(_add_rows(template.sheet(name), own, inputs, template, findings))
    if added:
        inputs.locate = partial(at_their_sources, added)


def _refuse_changes(spec: SheetSpec, inputs: Inputs, findings: Findings) -> None:
    read_as = {record["read_as"] for record in inputs[IMPORTED_FILES.name]}
    for record in inputs[IMPORTS]:
        if spelt_out(spec, record) not in read_as:
            message = (
                "This row was added or changed in a result. A result holds its imported rows, and never reads "
                "files again. Make the change in your own workbook, and run xlcalc on that."
            )
            findings.report(codes.IMPORT_IN_RESULT, cell_for(record, None), message)


class _Importer:
    def __init__(self, book: Book, template: Template, inputs: Inputs, findings: Findings) -> None:
        self._book = book
        self._inputs = inputs
        self._findings = findings
        self._targets = [spec for spec in template.sheets if spec.name in (READINGS, WEATHER)]
        self._targets.sort(key=lambda spec: spec.name != READINGS)
        self._known = {name for spec in self._targets for name in spellings(spec.columns)}
        self._own_sheets = {skeleton(name) for name in (project.SHEET, *inputs.sheets)} - {skeleton(IMPORTS)}
        self._years = YearRules.of(inputs.project)
        self._allowance = Allowance()

    def read_all(self) -> list[_Source]:
        sources: list[_Source] = []
        for record in self._inputs[IMPORTS]:
            if self._allowance.is_spent:
                break
            try:
                if not record.unreadable:
                    sources += self._read_row(instruction_of(record, self._targets))
            except SourceError as error:
                self._findings.report(error.code, cell_for(record, error.key), error.message)
                record.unreadable += (error.key,)
        # Without these rows, the calculation would only report the gaps that they leave.
        if any(record.unreadable for record in self._inputs[IMPORTS]):
            self._inputs[READINGS].unreadable = True
        return sources

    def _grids(self, instruction: Instruction) -> Iterator[SourceCells]:
        file = instruction.record["file"]
        sheet = instruction.record["sheet"]
        if not file:
            if skeleton(sheet) in self._own_sheets:
                message = f'"{sheet}" is one of the template\'s sheets, and is read anyway. Delete this row.'
                raise SourceError(codes.IMPORT_UNCLEAR, "sheet", message)
            yield open_sheet(self._book, "", sheet)
            return
        for name, path in find_files(self._book.path, file).items():
            self._allowance.take_bytes(path.stat().st_size if path.is_file() else 0)
            yield open_file(path, name, sheet, instruction.headers)

    def _read_row(self, instruction: Instruction) -> list[_Source]:
        record = instruction.record
        sources = []
        remarks: dict[str, list[SourceName]] = {}
        for grid in self._grids(instruction):
            export = find_export(grid, instruction.headers, self._known)
            grid.rows.clear()
            spec = choose_sheet(instruction, export, self._targets)
            left_out = _filter_rows(instruction, export)
            imported = Imported(InputSheet(spec.name, spec.name, {}), [], [])
            if export.lines:
                reader = ExportReader(instruction, export, spec, self._findings)
                imported = reader.read(self._years, self._allowance, self._taken_elsewhere(record))
            sources.append(_Source(record, export.name, spec, imported))
            if passed_over := _passed_over(export, imported.unread, left_out):
                remarks.setdefault(passed_over, []).append(export.name)
        said = [_in_files(names, text) for text, names in remarks.items()]
        if not any(source.imported.lines or source.imported.table.unreadable for source in sources):
            message = f"No rows were found in {sources[0].name}. {' '.join(said[:1])}".strip()
            advice = (
                "Correct the condition." if instruction.conditions else "Export it again, or delete this row."
            )
            raise SourceError(
                codes.IMPORT_NO_ROWS, "only" if record["only"] else "file", f"{message} {advice}"
            )
        if said:
            others = " Other files have such lines too." if len(said) > _MOST_REMARKS else ""
            message = " ".join(said[:_MOST_REMARKS]) + others
            self._findings.report(codes.IMPORT_PASSED_OVER, cell_for(record, None), message)
        return sources

    def _taken_elsewhere(self, record: Record) -> set[str]:
        """The headers that other rows name in the same source, such as that of a second register."""

        def source_of(row: Record) -> tuple[str, str]:
            return fold(row["file"] or ""), fold(row["sheet"] or "")

        others = [row for row in self._inputs[IMPORTS] if source_of(row) == source_of(record)]
        texts = [text for row in others if row is not record for text in row.values.values()]
        return {skeleton(header) for text in texts for header in Recipe.of(text).headers}


def _filter_rows(instruction: Instruction, export: Export) -> list[str]:
    """Keeps the rows that meet the conditions under Only rows with, and describes those that do not."""
    left_out = []
    for header, is_equal, values, as_one_value in instruction.conditions:
        cells = export.columns[export.find(header, "only")]
        entries = {cell: fold(text_of(cell)) for cell in dict.fromkeys(cells)}
        is_one_value = fold(as_one_value) in entries.values()
        wanted = {fold(as_one_value)} if is_one_value else set(map(fold, values))
        meets = {cell: (entry in wanted) == is_equal for cell, entry in entries.items()}
        kept = [meets[cell] for cell in cells]
        if others := [f'"{text_of(cell)[:40]}"' for cell, is_met in meets.items() if not is_met]:
            left_out.append(f"{kept.count(False):,} rows where {header} is {first_few(others)}")
            export.keep(kept)
    return left_out


def _in_files(names: list[SourceName], passed_over: str) -> str:
    others = f" and {len(names) - 1:,} more" if len(names) > 1 else ""
    return f"In {names[0]}{others}, these were not read: {passed_over}. Check that none of them should count."


def _passed_over(export: Export, unread: list[str], left_out: list[str]) -> str:
    word = "row" if export.name.sheet else "line"
    lines = [f'{word} {line}, "{" ".join(text.split())[:60]}"' for line, text in export.passed_over.items()]
    if len(lines) > 6:
        lines[3:-2] = [f"{len(lines) - 5} more {word}s above or below the table"]
    columns = [f"[{header[:40]}]" for header in unread]
    said = [*lines, *left_out]
    if columns:
        said.append(f"the column{'s' if len(columns) > 1 else ''} {first_few(columns, 12)}")
    return "; ".join(said)


def _add_rows(
    spec: SheetSpec, sources: list[_Source], inputs: Inputs, template: Template, findings: Findings
) -> ImportedRows:
    table = inputs[spec.name]
    _take_back_lone_register(table, sources)
    repeats = find_repeats(spec, [table.records, *(source.imported.table.records for source in sources)])
    _report_conflicts(repeats, sources, findings)
    table.records[:] = [record for record in table if record not in repeats.dropped]
    for index, record in enumerate(table):
        record.index = index
    added = ImportedRows(table, len(table), table.next_row, bool(table.letters))
    for source in sources:
        own = source.imported.table
        _list_source(source, repeats, inputs[IMPORTED_FILES.name], template.sheet(IMPORTS))
        kept = own.records
        lines = source.imported.lines
        if repeats.dropped:
            kept = [record for record in own if record not in repeats.dropped]
            lines = [lines[record.index] for record in kept]
        added.starts.append(len(table))
        added.batches.append(Batch(source.imports_row, source.name, lines))
        for record in kept:
            record.sheet = table
            record.index = len(table)
            record.row = table.next_row
            table.records.append(record)
            table.next_row += 1
        table.unreadable |= own.unreadable
        table.own_headers = own.own_headers | table.own_headers
    _report_repeats(inputs[IMPORTED_FILES.name], spec, sources[0].imports_row, findings)
    _leave_lone_register(table)
    if not table.letters:
        filled = set().union(*(record.values for record in table))
        keys = [column.key for column in spec.columns if column.key in filled]
        table.letters = {key: letters(index) for index, key in enumerate(keys)}
    return added


def _report_conflicts(repeats: Repeats, sources: list[_Source], findings: Findings) -> None:
    by_table = {source.imported.table: source for source in sources}

    def where(record: Record) -> str:
        source = by_table.get(record.sheet)
        if source is None:
            return f"row {record.row} of {record.sheet.title}"
        return source.name.line(source.imported.lines[record.index])

    conflicts = Findings()
    for earlier, later in repeats.conflicts:
        source = by_table[later.sheet]
        message = (
            f"{capital(where(later))} gives {figures_of(later)}, but {where(earlier)} gives {figures_of(earlier)} "
            "for the same days. Remove the one that is wrong."
        )
        if source.spec.across:
            message += " If they are two meters or registers, name each under Meter or Register."
        conflicts.report(codes.IMPORTS_DISAGREE, cell_for(source.imports_row, None), message)
    for finding in without_floods(conflicts, sources[0].imports_row.sheet.title):
        findings.add(finding)


def _report_repeats(listing: InputSheet, spec: SheetSpec, imports_row: Record, findings: Findings) -> None:
    count = sum(record["repeats"] or 0 for record in listing if record["into"] == spec.name)
    if count and not findings.has_errors:
        message = f"Rows of {spec.name} that two sources both have were counted once: {count:,.0f}."
        findings.report(codes.IMPORT_REPEATS, cell_for(imports_row, None), message)


def _list_source(source: _Source, repeats: Repeats, listing: InputSheet, imports: SheetSpec) -> None:
    """Adds a row to Imported files for each unit in the source. What a dial shows has no total."""

    def unit_of(record: Record) -> str | None:
        return None if record.values.get("recorded_as") == DIAL else record.values.get("unit")

    name = source.name
    for unit, records in (grouped(source.imported.table, unit_of) or {None: []}).items():
        values = {
            "file": name.file,
            "sheet": name.sheet.strip(),
            "into": source.spec.name,
            "rows": float(len(records)),
            "repeats": float(len(repeats.dropped.intersection(records))) or None,
            "total": without_noise(fsum(record.values.get("quantity", 0) for record in records))
            if unit
            else None,
            "unit": unit,
            "sha256": name.sha256,
            "read_as": spelt_out(imports, source.imports_row),
        }
        listing.append(
            listing.next_row, {key: value for key, value in values.items() if value not in (None, "")}
        )


def _take_back_lone_register(table: InputSheet, sources: list[_Source]) -> None:
    """Rows that were imported for an earlier period may have such a register. They must match their file again."""
    header = table.headers.get("register", "")
    if header not in table.own_headers:
        return
    imported = {record["register"] for source in sources for record in source.imported.table} - {None}
    if all(record.extras and record.extras.get(header) in imported for record in table):
        del table.own_headers[header]
        for record in table:
            record.values["register"] = (record.extras or {}).pop(header)


def _leave_lone_register(table: InputSheet) -> None:
    """A register that is the same in every row tells no rows apart. A result would read it as the user's own."""
    names = {record.values.get("register") for record in table}
    if len(names) == 1 and None not in names:
        for record in table:
            record.extras = (record.extras or {}) | {table.headers["register"]: record.values.pop("register")}
