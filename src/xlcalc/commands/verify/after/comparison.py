"""A result against the one before it, from the two files and not from the participant's word."""

from xlcalc import pipeline
from xlcalc.commands.next.carrier import deficit_left
from xlcalc.commands.next.earlier_periods import claim_of, rows_handed_on
from xlcalc.commands.verify.after.openings import check_dials, check_stocks
from xlcalc.commands.verify.inputs import MATCHES, Rerun, check_inputs
from xlcalc.commands.verify.outcome import VerificationLog
from xlcalc.commands.verify.package import ResultPackage
from xlcalc.commands.verify.received import FINGERPRINT, RECORD, Received
from xlcalc.methods.registry import METHODS
from xlcalc.model import units
from xlcalc.model.calculation import Calculation
from xlcalc.model.findings import Code, Effect, Findings, Place
from xlcalc.model.fingerprint import fingerprint
from xlcalc.model.periods import DAY
from xlcalc.model.records import Inputs, InputSheet
from xlcalc.reading import Book
from xlcalc.schema import project
from xlcalc.schema.findings import chain as codes
from xlcalc.schema.parameters import ER_DEFICIT
from xlcalc.schema.sheets.earlier_periods import EARLIER_PERIODS
from xlcalc.schema.sheets.parameters import PARAMETERS
from xlcalc.steps.chain.earlier import read_earlier
from xlcalc.steps.inputs.checks import Checks

_OF_THE_CHAIN = {
    str(code): code
    for code in (
        codes.PERIOD_OVERLAP,
        codes.PERIOD_BREAK,
        codes.FIXED_VALUE_CHANGED,
        codes.UNIT_GONE,
        codes.UNIT_NEW,
    )
}
# A deficit may be typed to two decimals.
_ROUNDING = 0.005


class _UnusableError(Exception):
    """The two workbooks cannot be compared. The message says why."""


def _report(log: VerificationLog, code: Code, place: Place, message: str) -> None:
    log.report(code, place.sheet, place.cell, message)


def _earlier_calculation(book: Book) -> tuple[Calculation, set[str]]:
    """The earlier workbook calculated afresh, and the fingerprints by which a later one may list it."""
    package = ResultPackage.of(book)
    fingerprints = set()
    if package and any(name in package.names for name in RECORD):
        received = Received(book, package)
        checked = check_inputs(VerificationLog(), received)
        if checked.fingerprint != MATCHES or checked.rerun is None:
            raise _UnusableError(
                "The inputs of the earlier result do not match its fingerprint. Verify that file first."
            )
        calculation = checked.rerun.calculation
        findings = [*checked.rerun.of_reading, *calculation.findings]
        fingerprints.add(str(received.text(FINGERPRINT)))
    else:
        run = pipeline.run_book(book)
        if run.calculation is None:
            raise _UnusableError(
                "The earlier workbook names no methodology that xlcalc knows, so the two cannot be "
                "compared. After --after, name the result of the period before."
            )
        calculation = run.calculation
        findings = list(run.findings)
    if error := next((finding for finding in findings if finding.severity == "error"), None):
        raise _UnusableError(
            f"The earlier workbook gives no result, because of an error at {error.place}: {error.message}"
        )
    return calculation, fingerprints | {fingerprint(calculation.inputs)}


def _is_claim(calculation: Calculation) -> bool:
    return EARLIER_PERIODS.name in calculation.inputs.sheets


def _refuse_unlike(later: Calculation, earlier: Calculation) -> None:
    if later.period is None or earlier.period is None:
        raise _UnusableError(
            "A workbook for a grid's emission factor has no monitoring period, so there is nothing to "
            "compare. Leave out --after."
        )
    if later.is_estimate:
        raise _UnusableError(
            "This result is an estimate. Name the monitored result first, and the estimate after --after."
        )
    if _is_claim(later) != _is_claim(earlier):
        raise _UnusableError(
            "One workbook claims reductions, and the other only works out emissions. Give two workbooks of "
            "the same project."
        )


def _as_if_handed_on(rerun: Rerun, earlier: Calculation) -> Calculation:
    """The result's inputs calculated with the sheet Earlier periods that the earlier workbook really gives."""
    inputs = rerun.calculation.inputs
    sheet = InputSheet(EARLIER_PERIODS.name, EARLIER_PERIODS.name, inputs[EARLIER_PERIODS.name].headers)
    for row in rows_handed_on(earlier):
        sheet.append(sheet.next_row, {key: value for key, value in row.items() if value is not None})
    method = next(method for method in METHODS if method.template is rerun.template)
    return pipeline.calculate(method, Inputs(inputs.project, inputs.sheets | {sheet.name: sheet}), Findings())


def _check_chain(log: VerificationLog, rerun: Rerun, earlier: Calculation) -> None:
    """What would hold a run back fails here, and what is explained is a note."""
    for finding in _as_if_handed_on(rerun, earlier).findings:
        if code := _OF_THE_CHAIN.get(finding.code):
            if finding.effect is Effect.NOTE:
                _report(log, code.but(Effect.NOTE), finding.place, finding.message)
            else:
                found = finding.message.partition(" If your entries are right,")[0]
                unexplained = " The result gives no explanation." if code.explainable else ""
                _report(log, code.but(Effect.ERROR), finding.place, found + unexplained)


def _check_tool_dates(log: VerificationLog, later: Calculation, earlier: Calculation) -> None:
    """A tool claims nothing and fixes nothing, but its days may still be counted twice or not at all."""
    assert later.period and earlier.period
    place = later.inputs.project.place(project.PERIOD_START.key)
    follows = earlier.period.last + DAY
    message = (
        f"The earlier period ends on {earlier.period.last}, and this one starts on {later.period.first}."
    )
    if later.period.first < follows:
        _report(log, codes.PERIOD_OVERLAP, place, message)
    elif later.period.first > follows:
        explanation = Checks(later).explanation_of(codes.PERIOD_BREAK, (None, follows.year))
        if explanation:
            _report(log, codes.PERIOD_BREAK.but(Effect.NOTE), place, f"{message} Explanation: {explanation}")
        else:
            _report(
                log,
                codes.PERIOD_BREAK.but(Effect.ERROR),
                place,
                f"{message} The result gives no explanation.",
            )


def _check_deficit(log: VerificationLog, later: Calculation, earlier: Calculation) -> None:
    left = deficit_left(earlier)
    sheet = later.inputs[PARAMETERS]
    rows = [record for record in sheet if record["symbol"] == ER_DEFICIT.symbol and record["value"]]
    brought = sum(row["value"] * (units.factor(row["unit"], ER_DEFICIT.unit) or 1) for row in rows)
    if brought < left - _ROUNDING:
        message = (
            f"The earlier period left a deficit of {left:,.2f} tCO2e, and this result deducts "
            f"{brought:,.2f}. The claim may be too high by the difference. Ask for a result that deducts "
            f"the whole {ER_DEFICIT.symbol}."
        )
        _report(log, codes.DEFICIT_DROPPED, rows[0].place("value") if rows else sheet.end(), message)


def _note_if_not_listed(
    log: VerificationLog, later: Calculation, earlier: Calculation, fingerprints: set[str]
) -> None:
    periods = read_earlier(later.inputs, Findings()).periods
    row = next((period.record for period in periods if period.days == earlier.period), None)
    claim = claim_of(earlier)
    if row is None:
        place = later.inputs.project.place(project.PERIOD_START.key)
        problem = (
            f"does not list the period {earlier.period}, so its total of earlier claims is {claim:,.0f} t "
            "too low"
        )
    elif row["claim"] != claim:
        place = row.place("claim")
        problem = f"does not give the {claim:,.0f} t that the earlier file claims for {earlier.period}"
    elif row["fingerprint"] and row["fingerprint"].lower() not in fingerprints:
        place = row.place("fingerprint")
        problem = (
            f"has another fingerprint for {earlier.period}, so it was made from another version of that file"
        )
    else:
        return
    message = f"This result's sheet {EARLIER_PERIODS.name} {problem}. The two files themselves were compared."
    _report(log, codes.EARLIER_NOT_LISTED, place, message)


def _compare(log: VerificationLog, rerun: Rerun | None, book: Book) -> None:
    if rerun is None or rerun.calculation.findings.status in (Effect.ERROR.value, Effect.NOT_ELIGIBLE.value):
        raise _UnusableError("This result's inputs have errors, so it was not compared with the earlier one.")
    later = rerun.calculation
    earlier, fingerprints = _earlier_calculation(book)
    _refuse_unlike(later, earlier)
    if _is_claim(later):
        _check_chain(log, rerun, earlier)
    if earlier.is_estimate:
        return
    if _is_claim(later):
        _check_deficit(log, later, earlier)
        _note_if_not_listed(log, later, earlier, fingerprints)
    else:
        _check_tool_dates(log, later, earlier)
    assert later.period and earlier.period
    if later.period.first == earlier.period.last + DAY:
        check_stocks(log, earlier.inputs, later.inputs, later.period.first)
        check_dials(log, earlier.inputs, later.inputs, later.period.first)


def check_after(log: VerificationLog, rerun: Rerun | None, earlier: Book) -> None:
    """Reports wherever the result of `rerun` does not follow on from the `earlier` workbook."""
    try:
        _compare(log, rerun, earlier)
    except _UnusableError as error:
        log.report(codes.EARLIER_UNUSABLE, project.SHEET, "", str(error))
