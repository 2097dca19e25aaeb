"""The part of Audit that decides the status: checks and findings."""

from collections.abc import Sequence

from xlcalc.model.calculation import EXPLAINED, FAIL, PASS, Check
from xlcalc.model.expressions.links import all_rows
from xlcalc.model.findings import BLOCKING, READY, Effect, RunFinding
from xlcalc.writing.result.audit.check_sums import RUN_AGAIN, Alarms
from xlcalc.writing.result.looks import VERDICT_COLOURS
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.addresses import Layout, Spot
from xlcalc.writing.toolkit.page import Page, Styled
from xlcalc.writing.toolkit.values import Formula

STATUS_COLOURS = {
    READY: styles.GOOD,
    Effect.NOT_READY.value: styles.DOUBTFUL,
    Effect.NOT_ELIGIBLE.value: styles.BAD,
    Effect.ERROR.value: styles.BAD,
    RUN_AGAIN: styles.BAD,
}

# The terms of the status formula: for each effect, counts that bring it about when above 0.
Counts = dict[Effect, list[str]]

_CENTRED = styles.CELL.but(align="center")
_COUNT = _CENTRED.but(num_format="#,##0")
_VERDICT = _CENTRED.but(bold=True)
_FAILED_COLUMN, _VERDICT_COLUMN = 4, 6
_CHECK_SPANS = (1, 2, 1, 1, 1, 1, 1, 1)
_FINDING_SPANS = (1, 5, 1, 1, 1)


def _centred(*headers: str) -> list[Styled]:
    return [Styled(header, styles.HEADER.but(align="center")) for header in headers]


def _consequence(effect: Effect) -> Styled:
    words = f'Status "{effect.value}"' if effect in BLOCKING else f"Only a {effect.value}"
    return Styled(words, styles.CELL.but(font_color=styles.GREY))


def write_checks(page: Page, layout: Layout, checks: Sequence[Check]) -> Counts:
    figures = _centred("Rows tested", "Failed", "Explained", "Result")
    by_effect = list(Effect)
    page.header(["Reference", "Check", *figures, "If it fails", "Tested on"], _CHECK_SPANS)
    rows: dict[Effect, list[int]] = {}
    first = page.row
    failures = Spot.at(page.sheet.name, 0, _FAILED_COLUMN)
    for check in sorted(checks, key=lambda check: by_effect.index(check.effect)):
        column = check.column
        link = layout.link(check.column)
        # The verdict's formula names its own row, so any header must go in first.
        page.make_room(page.height_for([column.ref, column.description, *[None] * 5, link], _CHECK_SPANS))
        failed, explained = (all_rows(column.home).count_of(column, word) for word in (FAIL, EXPLAINED))
        tested = Formula(f"COUNTA({link.target})", len(column.values) - column.values.count(None))
        counts = (tested, layout.formula(failed), layout.formula(explained))
        test = f'IF({failures.cells(page.row)}>0,"{FAIL}","{PASS}")'
        verdict = Styled(Formula(test, FAIL if failed.value else PASS), _VERDICT)
        values = [column.ref, column.description, *(Styled(count, _COUNT) for count in counts), verdict]
        row = page.line([*values, _consequence(check.effect), link], _CHECK_SPANS)
        rows.setdefault(check.effect, []).append(row)
    page.sheet.colour_words((first, _VERDICT_COLUMN, page.row - 1, _VERDICT_COLUMN), VERDICT_COLOURS)
    return {effect: [f"SUM({failures.cells(found[0], found[-1])})"] for effect, found in rows.items()}


def severity_cell(finding: RunFinding, words: str) -> Styled:
    colours = {"error": styles.BAD, "warning": styles.DOUBTFUL}.get(finding.severity)
    return Styled(words, _CENTRED.coloured(colours) if colours else _CENTRED)


def _effect(finding: RunFinding) -> str:
    if finding.effect not in BLOCKING:
        return "none"
    return "by its check" if finding.live else finding.effect.value


def write_findings(page: Page, layout: Layout, findings: Sequence[RunFinding]) -> Counts:
    """`xlcalc verify` reads this table back as one unbroken list, so its header is not repeated."""
    page.header(["Code", "Finding", *_centred("Severity"), "Effect on the status", "Cell"], _FINDING_SPANS)
    first = page.row
    for finding in findings:
        severity = severity_cell(finding, finding.severity)
        place = layout.moved(finding.place)
        page.line([finding.code, finding.message, severity, _effect(finding), place], _FINDING_SPANS)
    effects = Spot.at(page.sheet.name, 0, sum(_FINDING_SPANS[:3])).cells(first, page.row - 1)
    standing = {finding.effect for finding in findings if not finding.live}
    return {effect: [f'COUNTIF({effects},"{effect.value}")'] for effect in standing}


def status_formula(alarms: Alarms, *parts: Counts) -> str:
    """The live status. What the checks say counts only while the check sums have not moved."""
    formula = f'"{READY}"'
    for effect in reversed(BLOCKING):
        if terms := [term for counts in parts for term in counts.get(effect, ())]:
            formula = f'IF({"+".join(terms)}>0,"{effect.value}",{formula})'
    formula = f'IF({alarms.changes}>0,"{RUN_AGAIN}",{formula})'
    return f'IF({alarms.errors}>0,"{Effect.ERROR.value}",{formula})'
