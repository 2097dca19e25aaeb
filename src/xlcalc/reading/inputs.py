"""Finds each of a template's sheets in a workbook and reads it."""

from collections.abc import Sequence

from xlcalc.model.findings import Findings, Place
from xlcalc.model.names import nearest, skeleton
from xlcalc.model.records import Inputs, InputSheet, Record
from xlcalc.reading.book import Book
from xlcalc.reading.cells import Sheet, address, quoted
from xlcalc.reading.fields import Form
from xlcalc.reading.headers import MISSPELT, SIMILAR, find_layout, has_entries, resemblance
from xlcalc.reading.limits import UnreadableFileError
from xlcalc.reading.table import empty_table, read_table
from xlcalc.schema.project import SHEET as PROJECT
from xlcalc.schema.spec import ColumnSpec, SheetSpec, Template

# A workbook with both is a result, whose many large sheets have names like those of the inputs.
_RESULT_SHEETS = {"Summary", "Audit"}


def read_fields(book: Book, fields: Sequence[ColumnSpec], findings: Findings) -> Record:
    """These fields of the Project sheet, and no word about any others."""
    return _read_project(book, fields, findings)[1]


def read_inputs(book: Book, template: Template, findings: Findings) -> Inputs:
    form, project = _read_project(book, template.fields, findings)
    form.check_the_rest(project, findings)
    expected = {skeleton(name) for name in (PROJECT, *(spec.name for spec in template.sheets))}
    strangers = [name for name in book.sheet_names if skeleton(name) not in expected]
    return Inputs(project, {spec.name: _read(book, spec, strangers, findings) for spec in template.sheets})


def _title(book: Book, name: str, findings: Findings) -> str | None:
    titles = [title for title in book.sheet_names if skeleton(title) == skeleton(name)]
    for title in titles[1:]:
        findings.error(
            "sheet-repeated",
            Place(title, "A1"),
            f"Two sheets are both named like {name}. Put all entries on one, and rename or delete the other.",
        )
    return titles[0] if titles else None


def _read_project(book: Book, fields: Sequence[ColumnSpec], findings: Findings) -> tuple[Form, Record]:
    title = _title(book, PROJECT, findings)
    form = Form(book.sheet(title) if title else Sheet(PROJECT), fields)
    if title:
        return form, form.read(findings)
    record = form.blank_record()
    record.unreadable = tuple(field.key for field in fields if field.required)
    record.sheet.unreadable = True
    advice = "Start from a template, which xlcalc new makes."
    if alike := nearest(PROJECT, book.sheet_names):
        advice = f"If {quoted(alike)} is it, rename that sheet."
    findings.error(
        "sheet-missing",
        Place(PROJECT, "A1"),
        f"The workbook has no sheet named {PROJECT}. {advice}",
    )
    return form, record


def _read(book: Book, spec: SheetSpec, strangers: list[str], findings: Findings) -> InputSheet:
    if title := _title(book, spec.name, findings):
        table = read_table(book.sheet(title), spec, findings)
        if spec.required and not table.records and not table.unreadable:
            table.unreadable = True
            findings.error("sheet-empty", table.end(), f"{title} has no rows. Fill it in. {spec.purpose}")
        return table
    table = empty_table(spec, spec.name)
    table.unreadable = _report_misnamed(book, spec, strangers, findings)
    if spec.required and not table.unreadable:
        table.unreadable = True
        findings.error(
            "sheet-missing",
            Place(spec.name, "A1"),
            f"The workbook has no sheet named {spec.name}. Add it, or give that name to the sheet that "
            f"holds this: {spec.purpose}",
        )
    return table


def _report_misnamed(book: Book, spec: SheetSpec, strangers: list[str], findings: Findings) -> bool:
    """Whether another sheet, by its name and headers, holds the rows that belong on this one."""
    least = MISSPELT if _RESULT_SHEETS.issubset(strangers) else SIMILAR
    for title in strangers:
        if resemblance(title, spec.name) < least:
            continue
        try:
            sheet = book.sheet(title)
        except UnreadableFileError:  # a sheet of the user's own is held to no limit
            continue
        layout = find_layout(sheet, spec.columns)
        if layout is None or len(layout.found) < 2:
            continue
        needed = [column.key for column in spec.columns if column.required]
        if 3 * sum(key in layout.found for key in needed) < 2 * len(needed):
            continue
        place = Place(title, address(layout.row, min(min(layout.found.values()))))
        message = (
            f"The sheet {quoted(title)} has the headers of {spec.name}, but is not read under that name."
        )
        if any(map(has_entries, sheet.rows[layout.row + 1 :])):
            findings.error("sheet-misnamed", place, f'{message} Rename it "{spec.name}".')
            return True
        findings.warning("sheet-near-miss", place, f'{message} Rename it "{spec.name}" before you fill it.')
    return False
