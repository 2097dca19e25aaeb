"""What Imports means for the following period's workbook."""

import re
from typing import Any

from xlcalc.model.periods import EACH_YEAR, Span
from xlcalc.model.records import Inputs, Record
from xlcalc.schema.sheets.imports import IMPORTED_FILES, IMPORTED_FROM, IMPORTS, READINGS, WEATHER, spelt_out
from xlcalc.schema.sheets.readings import series_name
from xlcalc.schema.spec import Template

# How the evidence of an imported row ends, after the name of its file.
_PLACE = re.compile(r", (?:line|sheet .+, row) \d+$")


def carry_imports(
    template: Template,
    inputs: Inputs,
    content: dict[str, list[dict[str, Any]]],
    new: Span,
    is_after_estimate: bool,
) -> list[str]:
    """Changes `content`, the rows of the new workbook by sheet, so that it imports the new period's files.

    Imported rows that are still needed have been carried over like typed ones. Where an estimate becomes a
    monitored workbook, a file with rows for the period holds assumptions, and is not imported again. Returns
    reminders for the user.
    """
    if IMPORTS not in inputs.sheets:
        return []
    listing = inputs[IMPORTED_FILES.name]
    content[IMPORTED_FILES.name] = []
    files = {record["file"] for record in listing if record["file"]}
    guessed = _files_with_rows_in(new, inputs, files) if is_after_estimate else set()
    dropped = {record["read_as"] for record in listing if record["file"] in guessed}
    spec = template.sheet(IMPORTS)
    # The new workbook does not have the old one's other sheets.
    kept = [record for record in inputs[IMPORTS] if record["file"] and spelt_out(spec, record) not in dropped]
    content[IMPORTS] = [
        row for row, record in zip(content[IMPORTS], inputs[IMPORTS], strict=True) if record in kept
    ]

    last_rows = {series_name(record.values): record for record in inputs[READINGS]}
    imported = {names for names, record in last_rows.items() if _file_of(record, files - guessed)}
    content[READINGS] = [
        row for row in content[READINGS] if not (_is_to_be_filled(row, new) and series_name(row) in imported)
    ]
    reminders = []
    if kept:
        named = ", ".join(dict.fromkeys(record["file"] for record in kept))
        reminders.append(
            f"Imports is kept. Put the new period's exports in the new workbook's folder, as: {named}. "
            "Rows that are already on Readings count once."
        )
    if len(kept) < len(inputs[IMPORTS]):
        reminders.append(
            "Rows of Imports that name a sheet of the old workbook, or a file of assumed figures, were left out."
        )
    return reminders


def _file_of(record: Record, files: set[str]) -> str | None:
    """The file that a row was imported from. A result knows that only from the row's evidence."""
    evidence = str(record["evidence"] or (record.extras or {}).get(IMPORTED_FROM) or "")
    start, count = _PLACE.subn("", evidence)
    names = (start, *(start[found.end() :] for found in re.finditer("; ", start)))
    return next((name for name in names if name in files), None) if count else None


def _files_with_rows_in(period: Span, inputs: Inputs, files: set[str]) -> set[str | None]:
    found = set()
    for record in (*inputs[READINGS], *inputs.sheets.get(WEATHER, ())):
        start = record["from"] or record["to"] or record["delivered"] or record["year"]
        first = Span.of_year(start).first if isinstance(start, int) else start.first
        if first >= period.first or start is EACH_YEAR:
            found.add(_file_of(record, files))
    return found - {None}


def _is_to_be_filled(row: dict[str, Any], new: Span) -> bool:
    """Whether this is one of the blank rows that were added for the new period."""
    start = row.get("from")
    first = getattr(start, "first", start)
    return row.get("quantity") is None and "evidence" not in row and (first is None or first >= new.first)
