"""From a workbook to its report: what is read, and where it is written."""

import io
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from xlcalc import pipeline
from xlcalc.commands.report.chapters import compose
from xlcalc.commands.verify.package import ResultPackage
from xlcalc.commands.verify.received import FINGERPRINT, VERSION, Received
from xlcalc.model.findings import Effect, Place
from xlcalc.model.fingerprint import fingerprint
from xlcalc.runs.outcome import Finding, plain_findings
from xlcalc.runs.output_files import KeptFile, keeping_changes, replaceable_path
from xlcalc.schema.findings.verify import VERSION_DIFFERS
from xlcalc.system.garbage_collection import without_collection
from xlcalc.version import __version__
from xlcalc.writing.toolkit.output import replacing


@dataclass(frozen=True)
class Report:
    """`output` is None where the status is errors or not eligible. `blanks` are what the user must supply."""

    status: str
    output: Path | None
    blanks: tuple[str, ...]
    findings: tuple[Finding, ...]
    # Where an earlier report that had been edited is kept.
    kept: Path | None = None
    # For each of `blanks`, where in the workbook its text goes.
    places: tuple[str, ...] = ()


def _target(source: Path, chosen: Path | None) -> Path:
    default = source.parent / f"{source.stem.removesuffix('.result')}.report.docx"
    return replaceable_path(chosen, default, source, suffix=".docx")


def _warn_if_outdated(run: pipeline.Run, digest: str) -> None:
    """The report is worked out afresh, so it may not match a result that is old or was edited."""
    package = ResultPackage.of(run.book)
    if package is None or FINGERPRINT not in package.names:
        return
    received = Received(run.book, package)
    if (received.text(VERSION), received.text(FINGERPRINT)) != (__version__, digest):
        message = (
            "This result was edited, or written by another version, so the report may not match it. "
            "Run xlcalc on it, and send the fresh result with the report."
        )
        run.findings.report(VERSION_DIFFERS.but(Effect.WARNING), Place("", ""), message)


@without_collection()
def report(path: str | PathLike[str], output: str | PathLike[str] | None = None) -> Report:
    """Writes the Word report of a filled template or a result; with errors, nothing.

    `output` is a file or a folder; by default, NAME.report.docx goes beside the workbook. Raises
    UnreadableFileError or OutputError.
    """
    target = _target(Path(path), None if output is None else Path(output))
    run = pipeline.run(Path(path))
    if not (run.has_result and run.template and run.calculation):
        return Report(run.findings.status, None, (), tuple(plain_findings(run.findings)))
    digest = fingerprint(run.calculation.inputs)
    document = compose(run.template, run.calculation, digest)
    _warn_if_outdated(run, digest)
    content = io.BytesIO()
    document.save(content)
    # People fill the blanks in the report itself, and that work must not be lost.
    copies: list[KeptFile] = []
    with keeping_changes(target, copies), replacing(target) as file:
        file.write(content.getvalue())
    kept = copies[0].copy if copies else None
    findings = tuple(plain_findings(run.findings))
    # A text may stand in two places of the report, and is still asked for once.
    blanks = dict.fromkeys((blank.wanted, blank.where) for blank in document.blanks)
    wanted = tuple(what for what, _ in blanks)
    return Report(run.findings.status, target, wanted, findings, kept, tuple(where for _, where in blanks))
