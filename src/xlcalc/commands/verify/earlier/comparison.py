"""A result of an earlier version has no twin, since words and layout change. Its Summary is compared."""

from collections.abc import Sequence

from xlcalc.commands.verify.earlier.releases import earlier_releases
from xlcalc.commands.verify.earlier.summary import STATUS_LABEL, SummaryLine, compare_summary, summary_lines
from xlcalc.commands.verify.earlier.typed_over import typed_over
from xlcalc.commands.verify.inputs import APPLICABILITY, Rerun
from xlcalc.commands.verify.listed_findings import blocking_codes, listed_findings
from xlcalc.commands.verify.outcome import VerificationLog
from xlcalc.commands.verify.recalculation import Recalculation, agree
from xlcalc.commands.verify.received import AUDIT, DEFAULTS, STATUS, SUMMARY, VERSION, Received
from xlcalc.commands.verify.spelling import shown
from xlcalc.model.calculation import Calculation
from xlcalc.model.findings import BLOCKING, READY, Effect, RunFinding
from xlcalc.reading.cells import address
from xlcalc.schema import project
from xlcalc.schema.findings import verify as codes
from xlcalc.version import __version__

_NOT_READY = Effect.NOT_READY.value
# What releases 1.0.0 and 1.1.0 wrote beside each status.
_MEANINGS = {
    READY: "No check or finding stands in the way.",
    _NOT_READY: "A check or finding is open: see Audit.",
}


def compare(
    log: VerificationLog, received: Received, values: Recalculation, rerun: Rerun, version: str
) -> None:
    """Report each figure or status on Summary that the fresh run does not give."""
    if missing := [name for name in (SUMMARY, AUDIT) if name not in received.package.parts]:
        log.report(codes.SHEET_DELETED, missing[0], "", "This sheet was deleted or renamed.")
        return
    lines = summary_lines(received, values)
    compare_summary(log, lines, rerun.calculation, version, received.sheet(AUDIT))
    if not log.has_errors:
        _check_names(log, received, values, rerun.calculation)
    if status := _check_status_line(log, received, lines):
        _compare_status(log, received, rerun, version, status)


def _check_names(
    log: VerificationLog, received: Received, values: Recalculation, calculation: Calculation
) -> None:
    """Programs read the totals by their workbook names, so each must still lead to its figure."""
    totals = {column.name: column.total for column in calculation.by_year if column.name}
    figures = {figure.name: figure.expr for figure in calculation.figures if figure.name}
    cells = {name: cell for name in (*totals, *figures) if (cell := received.package.named_cell(name))}
    if cells.keys().isdisjoint(totals or figures):
        log.report(
            codes.NAME_CHANGED, SUMMARY, "", "The workbook names of the totals, such as ER_total, are gone."
        )
    for name, cell in cells.items():
        if not agree(values.at(*cell), (totals | figures)[name].value):
            log.report(codes.NAME_CHANGED, *received.place(name), f"The name {name} now points at this cell.")


def _check_status_line(log: VerificationLog, received: Received, lines: Sequence[SummaryLine]) -> str | None:
    """Return the status that Summary shows, if it is the one that follows from the findings on Audit."""
    open_codes = ", ".join(dict.fromkeys(blocking_codes(received.sheet(AUDIT))))
    status = _NOT_READY if open_codes else READY
    reason = f'the findings on Audit make it "{status}"' + (f" ({open_codes})" if open_codes else "")
    status_lines = [line for line in lines if line.label == STATUS_LABEL]
    if not status_lines:
        log.report(codes.STATUS_ALTERED, SUMMARY, "", f"Summary no longer shows the status, and {reason}.")
        return None
    for line in status_lines:
        for column, expected in ((1, status), (2, _MEANINGS[status])):
            if (found := line.entries.get(column, "")) != expected:
                message = f"The status shows as {shown(found)}, but {reason}."
                log.report(codes.STATUS_ALTERED, SUMMARY, address(line.row, column), message)
                return None
    return status


def _is_from_a_newer_check(finding: RunFinding, rerun: Rerun, version: str) -> bool:
    if finding.code not in earlier_releases()[version]:
        return True
    # A result has a row for every condition that its release knew.
    answers = rerun.calculation.inputs.sheets.get(APPLICABILITY)
    row = finding.place.record
    return answers is not None and finding.sheet == answers.title and (row or 0) >= rerun.conditions_read


def _compare_status(
    log: VerificationLog, received: Received, rerun: Rerun, version: str, status: str
) -> None:
    blocking = [one for one in (*rerun.of_reading, *rerun.calculation.findings) if one.effect in BLOCKING]
    # A doubt about how the first file was read still stands, since that file is not here to read again.
    listed = listed_findings(received.sheet(AUDIT), rerun.calculation.inputs.project)
    fresh = _NOT_READY if blocking or any(one.effect in BLOCKING for one in listed) else READY
    if fresh == status:
        return
    message = f'The result says "{status}", and would now be "{fresh}"'
    known = [finding for finding in blocking if not _is_from_a_newer_check(finding, rerun, version)]
    if causes := ", ".join(dict.fromkeys(finding.code for finding in known or blocking)):
        message += f", for {causes}"
    else:
        message += ", because this version no longer raises the findings that Audit lists as open"
    if known:
        message += (
            f". xlcalc {version} had that check too, so either it was corrected since, or the workbook was "
            "altered. Run xlcalc on this file for today's findings"
        )
    elif blocking:
        message += f". That check was added or changed after xlcalc {version}"
    log.report(
        codes.STATUS_ALTERED if known else codes.STATUS_DIFFERS, *received.place(STATUS), f"{message}."
    )


def find_typed_over(log: VerificationLog, received: Received, rerun: Rerun) -> None:
    """Report each cell, outside the inputs and defaults, that holds a value where a formula belongs."""
    typed = {project.SHEET, DEFAULTS, *(sheet.name for sheet in rerun.template.sheets)}
    for name in received.package.parts:
        if name in typed:
            continue
        for at, cell in typed_over(received, name, rerun.calculation.years):
            message = f"{shown(cell)} was typed over a formula."
            log.report(codes.FORMULA_TYPED_OVER, name, address(*at), message)


def note_limits(log: VerificationLog, received: Received, version: str) -> None:
    """Say what could not be compared, and which program can."""
    message = (
        f"The result says that xlcalc {version} wrote it, and this is {__version__}. So the text of its "
        "formulas, its defaults, wording, findings and list of sheets could not be compared cell by cell. "
        f"Only xlcalc {version} can do that."
    )
    log.report(codes.VERSION_DIFFERS, *received.place(VERSION), message)
