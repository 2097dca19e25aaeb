"""Finds each of a template's sheets in a workbook and reads it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlcalc.model.findings import Findings, Place
from xlcalc.model.names import nearest, skeleton
from xlcalc.model.records import Inputs, InputSheet, Record
from xlcalc.reading.book import Book
from xlcalc.reading.cells import Sheet, has_entries, quoted
from xlcalc.reading.dating.years import YearRules
from xlcalc.reading.fields import Form
from xlcalc.reading.headers import MISSPELT, SIMILAR, HeaderLayout, find_layout, resemblance
from xlcalc.reading.imports.imports_sheet import is_imports_sheet, read_imports_sheet
from xlcalc.reading.limits import UnreadableFileError
from xlcalc.reading.other_sheets import sheets_like
from xlcalc.reading.table import empty_table, read_table
from xlcalc.schema.findings import reading as codes
from xlcalc.schema.project import SHEET as PROJECT
from xlcalc.schema.sheets.imports import IMPORTS, READINGS, WEATHER
from xlcalc.schema.spec import ColumnSpec, SheetSpec, Template

# A workbook with both is a result, whose many large sheets have names like those of the inputs.
_RESULT_SHEETS = {"Summary", "Audit"}


def read_fields(book: Book, fields: Sequence[ColumnSpec], findings: Findings) -> Record:
    """Returns these fields of the Project sheet as a record. It reports nothing about any other field."""
    return _read_project(book, fields, findings)[1]


def read_inputs(book: Book, template: Template, findings: Findings) -> Inputs:
    """Reads every sheet of the template, and the files that Imports names, with a finding for each fault."""
    form, project = _read_project(book, template.fields, findings)
    form.check_the_rest(project, findings)
    expected = {skeleton(name) for name in (PROJECT, *(spec.name for spec in template.sheets))}
    strangers = [name for name in book.sheet_names if skeleton(name) not in expected]
    years = YearRules.of(project)
    if all(spec.name != IMPORTS for spec in template.sheets):
        return Inputs(project, {s.name: _read(book, s, strangers, years, findings) for s in template.sheets})

    imports = _read_imports(book, template.sheet(IMPORTS), strangers, findings)
    named = {skeleton(record["sheet"] or "") for record in imports if not record["file"]}
    strangers = [title for title in strangers if skeleton(title) not in named]
    inputs = Inputs(project, {})
    for spec in template.sheets:
        if spec.name == IMPORTS:
            inputs.sheets[IMPORTS] = imports
        else:
            is_required = spec.required and not (imports.records and spec.name in (READINGS, WEATHER))
            inputs.sheets[spec.name] = _read(
                book, replace(spec, required=is_required), strangers, years, findings
            )
    if imports.records:
        _import(book, template, inputs, findings)
    if not {*_RESULT_SHEETS, "Defaults"}.issubset(strangers):
        own = [title for title in book.sheet_names if title == imports.title and not imports.letters]
        unread = [title for title in (*strangers, *own) if skeleton(title) not in named]
        inputs.questions += sheets_like(template.sheet(READINGS), book, unread)
    return inputs


def _read_imports(book: Book, spec: SheetSpec, strangers: list[str], findings: Findings) -> InputSheet:
    title = _title(book, spec.name, findings)
    if title is None:
        for other in strangers:
            if _is_misnamed_imports(book, other, spec):
                place = Place(other, "A1")
                findings.report(
                    codes.SHEET_MISNAMED, place, f'{_not_read(place, spec)} Rename it "{spec.name}".'
                )
        return empty_table(spec, spec.name)
    sheet = book.sheet(title)
    if is_imports_sheet(sheet, spec):
        return read_imports_sheet(sheet, spec, findings)
    message = (
        f"{title} is treated as a sheet of your own, and is not read. If it names files to import, give it "
        "the header File or Sheet."
    )
    findings.report(codes.SHEET_UNUSED, sheet.place(0, 0), message)
    return empty_table(spec, title)


def _is_misnamed_imports(book: Book, title: str, spec: SheetSpec) -> bool:
    if resemblance(title, spec.name) < SIMILAR:
        return False
    try:
        sheet = book.sheet(title)
    except UnreadableFileError:  # a sheet of the user's own is held to no limit
        return False
    return sum(map(has_entries, sheet.rows)) > 1 and is_imports_sheet(sheet, spec)


def _import(book: Book, template: Template, inputs: Inputs, findings: Findings) -> None:
    # Imported only when needed, to keep start-up short.
    from xlcalc.reading.imports.importing import import_rows

    import_rows(book, template, inputs, findings)
    for spec in template.sheets:
        table = inputs[spec.name]
        if spec.required and not (table.records or table.unreadable or findings.has_errors):
            message = f"{spec.name} has no rows, and Imports gives it none. Fill it in. {spec.purpose}"
            findings.report(codes.SHEET_EMPTY, table.end(), message)
            table.unreadable = True


def _title(book: Book, name: str, findings: Findings) -> str | None:
    titles = [title for title in book.sheet_names if skeleton(title) == skeleton(name)]
    for title in titles[1:]:
        message = (
            f"Two sheets are both named like {name}. Put all entries on one, and rename or delete the other."
        )
        findings.report(codes.SHEET_REPEATED, Place(title, "A1"), message)
    return titles[0] if titles else None


def _read_project(book: Book, fields: Sequence[ColumnSpec], findings: Findings) -> tuple[Form, Record]:
    title = _title(book, PROJECT, findings)
    if title is None:
        advice = "Start from a template, which xlcalc new makes."
        if alike := nearest(PROJECT, book.sheet_names):
            advice = f"If {quoted(alike)} is it, rename that sheet."
        _report_missing(PROJECT, advice, findings)
        # Its fields are not reported one by one.
        findings = Findings()
    form = Form(book.sheet(title) if title else Sheet(PROJECT), fields)
    return form, form.read(findings)


def _report_missing(name: str, advice: str, findings: Findings) -> None:
    message = f"The workbook has no sheet named {name}. {advice}"
    findings.report(codes.SHEET_MISSING, Place(name, "A1"), message)


def _read(
    book: Book, spec: SheetSpec, strangers: list[str], years: YearRules, findings: Findings
) -> InputSheet:
    title = _title(book, spec.name, findings)
    if title is None:
        is_misnamed = _report_misnamed(book, spec, strangers, findings)
        if spec.required and not is_misnamed:
            advice = f"Add it, or give that name to the sheet that holds this: {spec.purpose}"
            _report_missing(spec.name, advice, findings)
        return empty_table(spec, spec.name, unreadable=is_misnamed or spec.required)
    sheet = book.sheet(title)
    if spec.extras and _is_users_own(sheet, spec, findings):
        return empty_table(spec, title)
    table = read_table(sheet, spec, years, findings)
    if spec.name != READINGS and not _RESULT_SHEETS.issubset(strangers):
        _report_copies(book, spec, strangers, findings)
    if spec.required and not table.records and not table.unreadable:
        findings.report(codes.SHEET_EMPTY, table.end(), f"{title} has no rows. Fill it in. {spec.purpose}")
        return replace(table, unreadable=True)
    return table


def _layout_like(sheet: Sheet, spec: SheetSpec) -> HeaderLayout | None:
    """The sheet's layout, if it has most of the headers that `spec` needs."""
    layout = find_layout(sheet, spec.columns)
    if layout is None or len(layout.found) < 2:
        return None
    return layout if 3 * sum(key in layout.found for key in spec.needed) >= 2 * len(spec.needed) else None


def _is_users_own(sheet: Sheet, spec: SheetSpec, findings: Findings) -> bool:
    """Most templates do not show this sheet, so a user may have chosen its name for something else."""
    if _layout_like(sheet, spec) or not any(map(has_entries, sheet.rows)):
        return False
    # One header alone makes no table.
    headers = spec.needed.values() if len(spec.needed) > 1 else [column.header for column in spec.columns]
    findings.report(
        codes.SHEET_UNUSED,
        sheet.place(0, 0),
        f"{sheet.name} is treated as a sheet of your own, and is not read. If it is xlcalc's sheet of that "
        f"name, give it these headers: {', '.join(headers)}.",
    )
    return True


def _lookalikes(book: Book, spec: SheetSpec, strangers: list[str]) -> Iterator[tuple[Place, bool]]:
    """Where other sheets have this one's headers and nearly its name, and whether each has rows."""
    least = MISSPELT if _RESULT_SHEETS.issubset(strangers) else SIMILAR
    for title in strangers:
        if resemblance(title, spec.name) < least:
            continue
        try:
            sheet = book.sheet(title)
        except UnreadableFileError:  # a sheet of the user's own is held to no limit
            continue
        if layout := _layout_like(sheet, spec):
            place = sheet.place(layout.row, min(min(layout.found.values())))
            yield place, any(map(has_entries, sheet.rows[layout.row + 1 :]))


def _not_read(place: Place, spec: SheetSpec) -> str:
    return f"The sheet {quoted(place.sheet)} has the headers of {spec.name}, but is not read under that name."


def _report_copies(book: Book, spec: SheetSpec, strangers: list[str], findings: Findings) -> None:
    for place, has_rows in _lookalikes(book, spec, strangers):
        if has_rows:
            advice = f"If its rows should count, move them to {spec.name}."
            findings.report(codes.SHEET_COPY, place, f"{_not_read(place, spec)} {advice}")


def _report_misnamed(book: Book, spec: SheetSpec, strangers: list[str], findings: Findings) -> bool:
    """Whether another sheet, by its name and headers, holds the rows that belong on this one."""
    for place, has_rows in _lookalikes(book, spec, strangers):
        message = f'{_not_read(place, spec)} Rename it "{spec.name}"'
        if has_rows:
            findings.report(codes.SHEET_MISNAMED, place, f"{message}.")
            return True
        findings.report(codes.SHEET_NEAR_MISS, place, f"{message} before you fill it.")
    return False
