"""The steps of a verification, in order."""

import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from os import PathLike
from pathlib import Path

from xlcalc.commands.verify import engines
from xlcalc.commands.verify.appearance import check_appearance
from xlcalc.commands.verify.earlier import comparison as earlier_version
from xlcalc.commands.verify.earlier.releases import earlier_releases
from xlcalc.commands.verify.inputs import DIFFERS, Rerun, check_inputs
from xlcalc.commands.verify.listed_findings import listed_findings
from xlcalc.commands.verify.outcome import Verification, VerificationLog
from xlcalc.commands.verify.package import Twin
from xlcalc.commands.verify.recalculation import Recalculation
from xlcalc.commands.verify.received import AUDIT, FILE, SHA256, SUMMARY, VERSION, Received, receive
from xlcalc.commands.verify.spelling import shown
from xlcalc.commands.verify.twin import compare_with_twin
from xlcalc.model.findings import Effect, Findings
from xlcalc.pipeline import Run
from xlcalc.reading import Book, open_book
from xlcalc.runs.outcome import Result, result_of
from xlcalc.schema.findings.verify import RECALCULATION_FAILED, RELEASE_UNKNOWN, SHEET_HIDDEN, VERSION_MISSING
from xlcalc.version import __version__

_Engine = Callable[[], engines.Recalculated]


def verify(path: str | PathLike[str], *, after: str | PathLike[str] | None = None) -> Verification:
    """Checks that a result is as xlcalc wrote it, and recalculates it with an independent engine.

    `after` is the result of the period before, or the estimate, which this one must then follow on from.
    Whatever was altered comes back as findings. Raises UnreadableFileError if the file is no result.
    """
    received = receive(Path(path))
    earlier = None if after is None else open_book(Path(after))
    data = received.package.data
    with (
        tempfile.TemporaryDirectory(prefix="xlcalc-", ignore_cleanup_errors=True) as folder,
        ThreadPoolExecutor(1) as pool,
    ):
        recalculate = partial(engines.by_formualizer, data)
        # formualizer lets go of the interpreter, so a large workbook is recalculated meanwhile.
        is_large = len(data) > engines.MOST_BYTES
        engine = pool.submit(recalculate).result if is_large else recalculate
        return _verify(received, earlier, Path(folder), engine)


def _verify(received: Received, earlier: Book | None, folder: Path, by_formualizer: _Engine) -> Verification:
    log = VerificationLog()
    package = received.package
    version = received.text(VERSION)
    _check_version(log, received, version)
    for name in package.hidden:
        log.report(
            SHEET_HIDDEN,
            name,
            "",
            "This sheet is hidden, but xlcalc never hides a sheet. Unhide it and verify again.",
        )
    inputs = check_inputs(log, received)
    rerun = inputs.rerun if inputs.is_comparable else None
    twin = None
    if rerun and version in (None, __version__):
        twin = compare_with_twin(log, received, rerun, inputs.fingerprint, folder)
    elif rerun and version in earlier_releases():
        earlier_version.find_typed_over(log, received, rerun)
    if inputs.rerun:
        check_appearance(log, received, twin, inputs.rerun.template)

    formulas = {name: _count_formulas(received, twin, name) for name in package.parts}
    count = sum(formulas.values())
    # `formulas` opens any file that a formula names, so it gets only formulas that xlcalc wrote.
    is_plain = twin is not None and not log.has_errors and not package.links_to_other_files
    if is_plain and len(package.data) <= engines.MOST_BYTES and count <= engines.MOST_FORMULAS:
        values = _recalculate(log, engines.FORMULAS, partial(engines.by_formulas, package.data, folder))
    else:
        values = _recalculate(log, engines.FORMUALIZER, by_formualizer)
    if values:
        values.compare(received, formulas, twin)

    if version is not None and version in earlier_releases():
        if values and rerun and inputs.fingerprint != DIFFERS:
            earlier_version.compare(log, received, values, rerun, version)
        earlier_version.note_limits(log, received, version)
    fresh = _fresh_result(received, inputs.rerun)
    if earlier:
        # Imported here, since it brings in the code of `next`.
        from xlcalc.commands.verify.after.comparison import check_after

        check_after(log, inputs.rerun, earlier)
    return Verification(
        passed=not log.has_errors,
        fingerprint=inputs.fingerprint,
        engine=values.engine if values else None,
        formulas=count if values else 0,
        written_by=version,
        input_file=received.text(FILE),
        input_sha256=received.text(SHA256),
        findings=log.findings(),
        status=fresh.status if fresh else Effect.ERROR.value,
        total=fresh.total if fresh else None,
        grid=fresh.grid if fresh else None,
    )


def _check_version(log: VerificationLog, received: Received, version: str | None) -> None:
    if version is None:
        message = (
            "The cell that names the version of xlcalc was deleted. Ask for the result as xlcalc wrote it."
        )
        log.report(VERSION_MISSING, *received.place(VERSION), message)
    elif version != __version__ and version not in earlier_releases():
        message = (
            f"The result says that xlcalc {shown(version)} wrote it. This is xlcalc {__version__}, which does "
            "not know that version, so it cannot tell whether the result was altered. Upgrade xlcalc, or run "
            "xlcalc on this file to calculate its inputs afresh."
        )
        log.report(RELEASE_UNKNOWN, *received.place(VERSION), message)


def _fresh_result(received: Received, rerun: Rerun | None) -> Result | None:
    """What the inputs give. A doubt about how the first file was read still stands, as Audit lists it."""
    if rerun is None:
        return None
    findings = Findings()
    for finding in (*rerun.of_reading, *rerun.calculation.findings):
        findings.add(finding)
    if AUDIT in received.package.parts:
        for finding in listed_findings(received.sheet(AUDIT), rerun.calculation.inputs.project):
            findings.add(finding)
    return result_of(Run(received.book, findings, rerun.template, rerun.calculation), None)


def _count_formulas(received: Received, twin: Twin | None, name: str) -> int:
    if twin and name in twin.identical:
        return sum(map(received.package.xml(name).count, (b"<f>", b"<f ")))
    return len(received.sheet(name).formulas)


def _recalculate(log: VerificationLog, engine: str, run: _Engine) -> Recalculation | None:
    try:
        return Recalculation(log, engine, run())
    except Exception as error:  # each engine has many errors of its own
        message = f"{engine} could not recalculate this workbook: {shown(str(error))}."
        log.report(RECALCULATION_FAILED, SUMMARY, "", message)
        return None
