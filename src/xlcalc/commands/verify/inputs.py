"""The inputs inside a result: whether they match their fingerprint, and what they give today."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from xlcalc.commands.verify.changed_inputs import locate_changes, recorded_digests
from xlcalc.commands.verify.last_digits import Changes, before_rounding
from xlcalc.commands.verify.outcome import VerificationLog
from xlcalc.commands.verify.received import FINGERPRINT, VERSION, Received
from xlcalc.model.calculation import Calculation
from xlcalc.model.findings import Findings
from xlcalc.model.fingerprint import fingerprint
from xlcalc.model.records import Inputs, InputSheet
from xlcalc.pipeline import calculate, method_of
from xlcalc.reading import read_inputs
from xlcalc.schema.findings import verify as codes
from xlcalc.schema.spec import ColumnSpec, Template
from xlcalc.version import __version__

MATCHES, DIFFERS, MISSING = "matches", "differs", "missing"
APPLICABILITY = "Applicability"
# For each earlier release, the keys of the columns and fields that had been added since the first one.
_ADDED_BY: dict[str | None, dict[str, tuple[str, ...]]] = {
    "1.0.0": {},
    "1.1.0": {
        "Project": ("financial_year", "fuel_mix", "project_type", "standard"),
        "Parameters": ("equipment", "kind", "method"),
        "Fuels": ("basis",),
        "Buildings": ("end", "fuel_switch"),
        "Farms": ("end", "fuel_switch"),
        "Plants": ("imports",),
        "Readings": ("days", "delivered", "digits", "estimated", "multiplier", "recorded_as", "register"),
        "Weather": ("base_f", "mean", "mean_c", "mean_f"),
    },
}


class Rerun(NamedTuple):
    """The findings of reading are kept apart: they concern this file's layout, and not the original's."""

    template: Template
    calculation: Calculation
    of_reading: Findings
    # How many conditions the file's Applicability has. The calculation adds rows for any newer ones.
    conditions_read: int


class CheckedInputs(NamedTuple):
    """`fingerprint` is matches, differs or missing. There is no `rerun` if no known methodology is named."""

    fingerprint: str
    rerun: Rerun | None
    # Whether the workbook can be compared with that run.
    is_comparable: bool = False


def _amended(sheet: InputSheet, changes: Changes, columns: Sequence[ColumnSpec]) -> InputSheet:
    """A copy with these numbers changed, which knows these columns too."""
    copy = replace(sheet, headers={c.key: c.header for c in columns} | sheet.headers, records=[])
    copy.records.extend(replace(row, sheet=copy, values=row.values | changes.get(row, {})) for row in sheet)
    return copy


def _as_first_read(received: Received, template: Template, findings: Findings) -> Inputs:
    """The inputs as the version that wrote them had them. A newer column was then the user's own."""
    version = received.text(VERSION)
    if version not in _ADDED_BY:
        return read_inputs(received.book, template, findings)
    read = read_inputs(received.book, template.as_released(_ADDED_BY[version]), findings)
    changes = before_rounding(read, recorded_digests(received.package) or {}) if version == "1.0.0" else {}
    sheets = {spec.name: _amended(read[spec.name], changes, spec.columns) for spec in template.sheets}
    return replace(
        read, project=_amended(read.project.sheet, changes, template.fields).records[0], sheets=sheets
    )


def _check_fingerprint(log: VerificationLog, received: Received, inputs: Inputs | None) -> str:
    place = received.place(FINGERPRINT)
    recorded = received.text(FINGERPRINT)
    if recorded is None:
        message = (
            "The fingerprint was deleted, so a change of the inputs cannot be detected. Ask for the result "
            "as xlcalc wrote it."
        )
        log.report(codes.FINGERPRINT_MISSING, *place, message)
        return MISSING
    if inputs and fingerprint(inputs) == recorded:
        return MATCHES
    log.report(
        codes.FINGERPRINT_DIFFERS,
        *place,
        "The inputs no longer match this fingerprint. They, or the fingerprint, were changed after the "
        "result was written.",
    )
    return DIFFERS


def _report_errors(log: VerificationLog, received: Received, state: str, findings: Findings) -> bool:
    why = "These inputs give no result to compare with."
    if state == MATCHES and (version := received.text(VERSION)) not in (None, __version__):
        why = (
            f"xlcalc {version} wrote this result, and {__version__} refuses its inputs. Either a rule was "
            "corrected since, or the workbook was altered."
        )
    errors = [finding for finding in findings if finding.severity == "error"]
    for finding in errors:
        log.report(codes.INPUTS_REFUSED, finding.sheet, finding.cell, f"{why} {finding.message}")
    return bool(errors)


def check_inputs(log: VerificationLog, received: Received) -> CheckedInputs:
    """Compare the inputs inside a result with their fingerprint, and calculate them afresh."""
    first_look = Findings()
    if (method := method_of(received.book, first_look)) is None:
        state = _check_fingerprint(log, received, None)
        _report_errors(log, received, state, first_look)
        return CheckedInputs(state, None)
    of_reading = Findings()
    inputs = _as_first_read(received, method.template, of_reading)
    # Before the calculation, which adds a row for each condition that is newer than the result.
    state = _check_fingerprint(log, received, inputs)
    is_comparable = True
    if state == DIFFERS and (recorded := recorded_digests(received.package)) is not None:
        is_comparable = locate_changes(log, recorded, method.template, inputs)
    conditions_read = len(inputs.sheets.get(APPLICABILITY, ()))
    rerun = Rerun(method.template, calculate(method, inputs, Findings()), of_reading, conditions_read)
    if any(_report_errors(log, received, state, found) for found in (of_reading, rerun.calculation.findings)):
        return CheckedInputs(state, rerun)
    if state == DIFFERS:
        extent = "formulas were compared only in part" if is_comparable else "formulas were not compared"
        message = f"Since the inputs changed, {extent}. Run xlcalc on this file for a fresh result."
        log.report(codes.COMPARISON_LIMITED, *received.place(FINGERPRINT), message)
    return CheckedInputs(state, rerun, is_comparable)
