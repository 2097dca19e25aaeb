"""A result of this version is written again from its own inputs, and compared with that twin."""

from dataclasses import replace
from pathlib import Path

from xlcalc.commands.verify.cells import CellComparison
from xlcalc.commands.verify.inputs import DIFFERS, MATCHES, Rerun
from xlcalc.commands.verify.listed_findings import as_listed
from xlcalc.commands.verify.outcome import VerificationLog
from xlcalc.commands.verify.package import Twin
from xlcalc.commands.verify.received import AUDIT, FILE, RECORD, SHA256, SUMMARY, Received
from xlcalc.commands.verify.spelling import same_formula, shown
from xlcalc.reading.cells import Sheet, address, is_blank
from xlcalc.schema import project
from xlcalc.schema.findings import verify as codes
from xlcalc.writing import Origin, write_result

# LibreOffice saves a typed TRUE or FALSE as a formula.
_TRUTH_VALUES = ("=TRUE()", "=FALSE()")
# A changed figure alters the rankings, findings and worked instances, which stand on these sheets alone.
_UNSTEADY = (SUMMARY, AUDIT, "Report")


def _rebuild(log: VerificationLog, received: Received, rerun: Rerun, is_exact: bool, path: Path) -> Twin:
    calculation = rerun.calculation
    if AUDIT in received.package.parts:
        audit = received.sheet(AUDIT)
        fields = calculation.inputs.project
        listed = as_listed(log, audit, fields, calculation.findings, is_exact)
        calculation = replace(calculation, findings=listed)
    origin = Origin(received.text(FILE) or "", received.text(SHA256) or "")
    write_result(path, rerun.template, calculation, origin)
    return Twin(path, received.package)


def _check_margin(log: VerificationLog, sheet: Sheet, width: int) -> None:
    """On an input sheet the user's own columns are theirs, but xlcalc heads each and writes no formula."""
    bare = [column for row in sheet.rows[:1] for column, header in enumerate(row) if is_blank(header)]
    added = {(n, column): row[column] for column in bare for n, row in enumerate(sheet.rows)}
    for at, content in (added | sheet.formulas).items():
        if at[1] >= width and not is_blank(content) and content not in _TRUTH_VALUES:
            message = f"This cell holds {shown(content)}, which xlcalc did not write."
            log.report(codes.CELL_ADDED, sheet.name, address(*at), message)


def _compare_names(log: VerificationLog, received: Received, twin: Twin, cells: CellComparison) -> None:
    names = received.package.names
    for name, target in twin.names.items():
        found = names.get(name)
        if found is None or not (same_formula(target, found) or cells.follows_moves("", target, found)):
            sheet, at = twin.named_cell(name) or (SUMMARY, (0, 0))
            now = "was deleted" if found is None else f"now points at {shown(found)}"
            log.report(codes.NAME_CHANGED, sheet, address(*at), f"The name {name} of this cell {now}.")
    for name in names:
        if name not in twin.names:
            log.report(
                codes.NAME_CHANGED, *received.place(name), f"xlcalc did not write the name {shown(name)}."
            )


def compare_with_twin(
    log: VerificationLog, received: Received, rerun: Rerun, fingerprint: str, folder: Path
) -> Twin:
    """Write the result again into `folder`, report each cell and name that differs, and return that twin."""
    twin = _rebuild(log, received, rerun, fingerprint == MATCHES, folder / "twin.xlsx")
    cells = CellComparison(log, [at for name in RECORD if (at := twin.named_cell(name))])
    widths = {name: max(1, len(sheet.letters)) for name, sheet in rerun.calculation.inputs.sheets.items()}
    widths[project.SHEET] = 2
    for name in twin.parts:
        if name not in received.package.parts:
            log.report(codes.SHEET_DELETED, name, "", "This sheet was deleted or renamed.")
        elif name not in twin.identical:
            sheet = received.sheet(name)
            partly = fingerprint == DIFFERS and name in _UNSTEADY
            cells.add(twin.sheet(name), sheet, widths.get(name), partly)
            if name in widths:
                _check_margin(log, sheet, widths[name])
    for name in received.package.parts:
        if name not in twin.parts:
            log.report(codes.SHEET_ADDED, name, "", "xlcalc did not write this sheet.")
    cells.report()
    _compare_names(log, received, twin, cells)
    return twin
