"""Columns and sheets of the user's own that look like data, and would otherwise go uncounted and unseen."""

from typing import Any

from xlcalc.model.findings import Code, Place
from xlcalc.model.names import fold
from xlcalc.model.records import Inputs, InputSheet
from xlcalc.schema.column_names import is_figure, marks_estimates, names_a_multiplier, names_an_amount
from xlcalc.schema.findings.imports import COLUMN_OF_ESTIMATES, COLUMN_OF_MULTIPLIERS, SHEET_NOT_READ
from xlcalc.schema.findings.reading import COLUMN_OF_AMOUNTS
from xlcalc.schema.project import AS_ENTERED
from xlcalc.schema.sheets.imports import IMPORTS
from xlcalc.schema.sheets.readings import ADVANCE, DIAL
from xlcalc.schema.sheets.statements import EXPLANATIONS
from xlcalc.steps.inputs.checks import Checks


def question_other_sheets(inputs: Inputs, checks: Checks) -> None:
    """Asks for an explanation of each sheet that looks like Readings and was not read."""
    for code, place, message, title in inputs.questions:
        checks.needs_explaining(code, place, message, (title, None))
    # A result does not hold those sheets, so there the explanations would seem to match nothing.
    for record in inputs.sheets.get(EXPLANATIONS.name, ()):
        checks.explanation_of(SHEET_NOT_READ, (record["applies_to"], record["year"]))


def question_own_columns(inputs: Inputs, checks: Checks) -> None:
    """Asks for an explanation of each own column on Readings that holds amounts, multipliers or estimates."""
    sheet = inputs["Readings"]
    has_imports = bool(inputs[IMPORTS].records)
    for header, cell in sheet.own_headers.items():
        if fold(header) != fold(AS_ENTERED) and (question := _question(sheet, header, has_imports)):
            code, message = question
            checks.needs_explaining(code, Place(sheet.title, cell), message, (header, None))


def _entries(sheet: InputSheet, header: str, unless: str = "", forms: tuple[str, ...] = ()) -> set[Any]:
    """The column's entries, in rows that have nothing under `unless` and are recorded in one of `forms`."""
    return {
        record.extras.get(header)
        for record in sheet
        if record.extras and unless not in record.values and (not forms or record["recorded_as"] in forms)
    }


def _question(sheet: InputSheet, header: str, has_imports: bool) -> tuple[Code, str] | None:
    def way_to_use(column: str) -> str:
        on_imports = f" For an imported file, enter [{header}] under {column} on Imports."
        return f"change its header to {column}.{on_imports if has_imports else ''}"

    if names_a_multiplier(header):
        entries = _entries(sheet, header, "multiplier", (DIAL, ADVANCE)) - {1, "1"}
        if any(map(is_figure, entries)):
            return COLUMN_OF_MULTIPLIERS, (
                f'The column "{header}" looks like the multiplier of a dial, but it is not used. '
                f"If it is that, {way_to_use('Multiplier')}"
            )
    if names_an_amount(header) and any(map(is_figure, _entries(sheet, header))):
        on_imports = " For an imported file, give the column its own row on Imports."
        return COLUMN_OF_AMOUNTS, (
            f'The column "{header}" looks like an amount of energy or fuel, but only Quantity is counted. '
            "If it adds to Quantity, give each amount a row of its own, named under Register."
            f"{on_imports if has_imports else ''}"
        )
    if marks_estimates(header, _entries(sheet, header, "estimated")):
        return COLUMN_OF_ESTIMATES, (
            f'The column "{header}" says that some bills were estimated, but they are counted as actual. '
            f"If the supplier estimated them, {way_to_use('Estimated')}"
        )
    return None
