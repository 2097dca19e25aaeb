"""The findings that a result lists, which a run on its own inputs cannot all give again.

Some concern the layout of the user's file, and others cite its rows. The twin is therefore written with
the findings as listed, once each finding of the fresh calculation has been found among them.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from xlcalc.commands.verify.outcome import VerificationLog
from xlcalc.commands.verify.spelling import shown, stored
from xlcalc.commands.wording import gist
from xlcalc.model.findings import Effect, Findings, Place, RunFinding
from xlcalc.model.records import Record
from xlcalc.reading.cells import Sheet, text_of
from xlcalc.schema.findings.catalogue import READING, SUBJECTS
from xlcalc.schema.findings.imports import SHEET_NOT_READ
from xlcalc.schema.findings.verify import FINDING_REMOVED

_HEADERS = ("Code", "Finding", "Severity", "Cell")
_EFFECT = "Effect on the status"
_WITHOUT_EFFECT = {"warning": Effect.WARNING, "note": Effect.NOTE}
# The findings of reading that hold a result back.
_NOT_READY = {code for code in SUBJECTS[READING] if code.effect is Effect.NOT_READY} | {SHEET_NOT_READ}


class _AsListed(Findings):
    """Keeps the order, and keeps apart two findings whose cells have become one."""

    def __init__(self, findings: list[RunFinding]) -> None:
        super().__init__()
        self._listed = findings
        for finding in findings:
            self.add(finding)

    def __iter__(self) -> Iterator[RunFinding]:
        return iter(self._listed)

    def __len__(self) -> int:
        return len(self._listed)


def _rows(audit: Sheet, *headers: str) -> Iterator[list[str]]:
    """The texts under these headers, for each row of the table of findings."""
    rows = iter(audit.rows)
    header = next((row for row in rows if all(word in row for word in (*_HEADERS, *headers))), None)
    if header is None:
        return
    for row in rows:
        if text_of(row[header.index("Severity")]) not in _WITHOUT_EFFECT:
            return
        yield [text_of(row[header.index(word)]) for word in headers]


def listed_findings(audit: Sheet, fields: Record) -> Iterator[RunFinding]:
    """Yield the findings as the sheet Audit lists them. `fields` is the record of the sheet Project."""
    keys = {(fields.sheet.title, cell): key for key, cell in (fields.cells or {}).items()}
    for code, message, severity, link in _rows(audit, *_HEADERS):
        sheet, _, cell = link.partition("!")
        cell = cell if cell.isascii() and cell.isalnum() and cell.rstrip("0123456789").isalpha() else "A1"
        is_open = code in _NOT_READY and severity != "note"
        effect = Effect.NOT_READY if is_open else _WITHOUT_EFFECT[severity]
        yield RunFinding(code, effect, Place(sheet, cell, key=keys.get((sheet, cell))), message)


def blocking_codes(audit: Sheet) -> list[str]:
    """Return the code of each finding that, by Audit's own words, keeps the result from being ready."""
    return [code for code, effect in _rows(audit, "Code", _EFFECT) if effect != "none"]


def as_listed(
    log: VerificationLog, audit: Sheet, fields: Record, fresh: Findings, is_exact: bool
) -> Findings:
    """With `is_exact`, the inputs are unchanged, so that each fresh finding must be on the list."""
    waiting: dict[tuple[str, str], deque[RunFinding]] = {}
    for finding in fresh:
        waiting.setdefault((finding.code, gist(stored(finding.message))), deque()).append(finding)
    findings = []
    for listed in listed_findings(audit, fields):
        if twins := waiting.get((listed.code, gist(stored(listed.message)))):
            twin = twins.popleft()
            listed = replace(listed, effect=twin.effect, live=twin.live)
        findings.append(listed)
    if not is_exact:
        return _AsListed(findings)
    for finding in chain.from_iterable(waiting.values()):
        message = (
            f"{audit.name} no longer lists this finding as it was: {finding.code}, {shown(finding.message)}."
        )
        log.report(FINDING_REMOVED, finding.sheet, finding.cell, message)
    return _AsListed(findings)
