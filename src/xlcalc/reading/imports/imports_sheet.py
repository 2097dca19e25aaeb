"""Finds and reads the Imports sheet itself. It is needed on every run, so it imports little."""

from dataclasses import replace

from xlcalc.model.findings import Findings, Place
from xlcalc.model.records import InputSheet
from xlcalc.reading.cells import Sheet, has_entries, text_of
from xlcalc.reading.dating.years import CALENDAR_YEARS
from xlcalc.reading.headers import find_layout
from xlcalc.reading.table import read_table
from xlcalc.schema.findings import reading as codes
from xlcalc.schema.findings.imports import IMPORT_UNCLEAR
from xlcalc.schema.project import AS_ENTERED
from xlcalc.schema.spec import SheetSpec


def _names_a_header(cell: object) -> bool:
    return isinstance(cell, str) and text_of(cell).startswith("[") and text_of(cell).endswith("]")


def is_imports_sheet(sheet: Sheet, spec: SheetSpec) -> bool:
    """Whether a sheet named Imports is xlcalc's. A user may have had one for imports of energy or goods."""
    layout = find_layout(sheet, spec.columns)
    if layout is None:
        return not any(map(has_entries, sheet.rows))
    if any(_names_a_header(cell) for row in sheet.rows[layout.row + 1 :] for cell in row):
        return True
    others = [text for text in layout.others.values() if text]
    return ("file" in layout.found or "sheet" in layout.found) and len(layout.found) >= len(others)


def read_imports_sheet(sheet: Sheet, spec: SheetSpec, findings: Findings) -> InputSheet:
    """Its rows. Any of its columns may change the result, so a header that is nearly right holds that back."""
    own = Findings()
    table = read_table(sheet, spec, CALENDAR_YEARS, own)
    for finding in own:
        if finding.code == codes.HEADER_NEAR_MISS:
            finding = replace(finding, code=str(codes.COLUMN_LEFT_OUT), effect=codes.COLUMN_LEFT_OUT.effect)
        findings.add(finding)
    for header, cell in table.own_headers.items():
        if header != AS_ENTERED and any(_names_a_header((row.extras or {}).get(header)) for row in table):
            message = (
                f'The column "{header}" names a header in brackets, but Readings has no column of that name. '
                "Correct its header, or delete it."
            )
            findings.report(IMPORT_UNCLEAR, Place(table.title, cell), message)
    return table
