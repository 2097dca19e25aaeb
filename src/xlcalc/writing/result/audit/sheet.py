"""The Audit sheet: first what a verifier must weigh, on one page; then the record, the checks and the method."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xlcalc.model.calculation import Calculation
from xlcalc.schema.spec import Template
from xlcalc.version import __version__
from xlcalc.writing.result import attention
from xlcalc.writing.result.attention import Point
from xlcalc.writing.result.audit import check_sums, verifier_guide
from xlcalc.writing.result.audit import checks as audit_checks
from xlcalc.writing.result.audit import deviations as audit_deviations
from xlcalc.writing.result.audit import evidence as audit_evidence
from xlcalc.writing.result.audit.contents import Workings, texts_of, write_contents
from xlcalc.writing.result.audit.equations import write_equations
from xlcalc.writing.result.audit.imports import write_imported_files
from xlcalc.writing.result.flow import Flow
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.addresses import Layout, Spot
from xlcalc.writing.toolkit.input_sheets import WrittenColumn
from xlcalc.writing.toolkit.page import Page, Styled
from xlcalc.writing.toolkit.sheet import ROW_HEIGHT, OutputSheet
from xlcalc.writing.toolkit.values import Formula, Link, within

_WIDTHS = (18, 23, 9, 9, 9, 10, 10, 10, 18)
_PAIR, _WIDE_SPANS, _POINT_SPANS, _INDEX_SPANS = (1, len(_WIDTHS) - 1), (1, 7, 1), (1, 6, 1, 1), (1, 3, 4)
# Room for a link to every section, in three columns.
_INDEX_ROWS = 5
_TOPIC = styles.LABEL.but(bold=True)
# These keep the first section to a page.
_MOST_POINTS, _LONGEST_POINT = 6, 270
_WORKED = (
    "Each equation once, with one row worked out to seven digits, along the branch that this row takes. "
    '[Sheet: Column] is an input, {…} a range of cells, and "or" joins the forms that a step has in different rows. '
    "The cells also have ROUND(…, 6) inside each threshold, so that every spreadsheet program judges it alike."
)


class Origin(NamedTuple):
    """The file that a result was made from."""

    file_name: str
    sha256: str


class Facts(NamedTuple):
    """What Audit reports of the rest of the workbook."""

    origin: Origin
    fingerprint: str
    sheets: Sequence[str]
    workings: Workings
    flow: Flow
    # What the check sums watch: the columns of each input sheet, and the sheets that may hold an error value.
    inputs: Sequence[Sequence[WrittenColumn]]
    watched: Sequence[OutputSheet]


class AuditCells(NamedTuple):
    """What Summary takes from Audit."""

    status: Formula
    guide: Link
    findings: Link
    # The tonnes of each kind of deviation, and of all.
    deviations: list[Point]


def _few(points: list[Point]) -> list[Point]:
    more = Point(f"And {len(points) - _MOST_POINTS + 1} more, further down.", "")
    return points if len(points) <= _MOST_POINTS else [*points[: _MOST_POINTS - 1], more]


def _points(calculation: Calculation, layout: Layout) -> Iterator[tuple[str, list[Point]]]:
    yield "Departs from the text", _few(attention.deviations(calculation))
    if calculation.sections:
        yield "Deducted (tCO2e)", list(attention.deductions(calculation, layout))
    if adjusted := list(attention.adjusted_readings(calculation, layout)):
        yield "Adjusted readings", adjusted
    for topic, find in (("Explained", attention.explained_findings), ("Open", attention.open_findings)):
        yield topic, _few([point for _, point in attention.by_kind(find(calculation), layout)])


def _write_points(page: Page, layout: Layout, calculation: Calculation) -> None:
    for topic, points in _points(calculation, layout):
        for number, (words, where, figure) in enumerate(points or [Point("Nothing.", "")]):
            label = Styled(None if number else topic, _TOPIC)
            text = within(words, _LONGEST_POINT)
            if figure:
                page.line([label, text, figure, where], _POINT_SPANS)
            else:
                page.line([label, text, where], _WIDE_SPANS)
    if topics := dict.fromkeys(one.topic for one in calculation.interpretations):
        page.line([Styled("Interpreted", _TOPIC), f"{'; '.join(topics)}. See Interpretations."], _PAIR)


def _write_record(page: Page, template: Template, facts: Facts) -> None:
    for label, text, name in (
        ("Text followed", template.follows, ""),
        ("Version of xlcalc", __version__, "xlcalc_version"),
        ("Input file", facts.origin.file_name, "input_file"),
        ("Its SHA-256", facts.origin.sha256, "input_sha256"),
        ("Fingerprint of the inputs", facts.fingerprint, "input_fingerprint"),
    ):
        row = page.line([Styled(label, _TOPIC), text], _PAIR)
        page.keep_together(row)
        if name:
            page.sheet.book.name(name, page.sheet.address(row, 1))


def write_audit(
    sheet: OutputSheet, layout: Layout, template: Template, calculation: Calculation, facts: Facts
) -> AuditCells:
    page = Page(sheet, _WIDTHS)
    counts = []
    links: list[Link] = []

    def section(title: str, remark: str = "") -> Link:
        text = f"{len(links) + 1}. {title}"
        # The range is selected, which scrolls the start of the section into view and not just its heading.
        links.append(Link(text, Spot.at(sheet.name, page.heading(text, remark), 0).target(0, 12)))
        return links[-1]

    page.title("Audit", verifier_guide.INTRODUCTION)
    section("What to look at first")
    status_row = page.line([Styled("Status (live)", _TOPIC), None], (1, 1))
    _write_points(page, layout, calculation)
    page.gap()
    index_row = page.row
    for _ in range(_INDEX_ROWS):
        page.gap(ROW_HEIGHT)
    guide = section("How to trace a tonne")
    for topic, text in verifier_guide.STEPS:
        page.line([Styled(topic, _TOPIC), text], _PAIR)
    review = calculation.review_evidence() if calculation.review_evidence else None
    if review and review.readings:
        section(audit_evidence.TITLE, audit_evidence.REMARK)
        audit_evidence.write_evidence(page, layout, review)
    section("The sheets")
    write_contents(page, template, facts.sheets, facts.workings)
    section(
        "This run",
        "The fingerprint covers the values on the input sheets, whatever their layout. It shows a later "
        "change, but it is not a signature: anyone can run xlcalc again.",
    )
    _write_record(page, template, facts)
    write_imported_files(page, calculation.inputs)
    deviations = []
    if calculation.deviations:
        section("Deviations", audit_deviations.DEVIATIONS_REMARK)
        deviations = audit_deviations.write_deviations(page, layout, calculation.deviations)
    if checks := [check for check in calculation.checks if check.column.applies]:
        section(
            "Checks", "Counts and results are live. Explained rows failed, but the participant gave a reason."
        )
        counts.append(audit_checks.write_checks(page, layout, checks))
    listed = section("Findings", "As found in this run. Each link leads to the cell in this workbook.")
    if findings := list(calculation.findings):
        counts.append(audit_checks.write_findings(page, layout, findings))
    else:
        page.text("None.")
    if shared := calculation.shared_explanations:
        section("Shared explanations", audit_deviations.SHARED_REMARK)
        audit_deviations.write_shared_explanations(page, calculation, shared)
    if interpretations := calculation.interpretations:
        section("Interpretations", "What xlcalc did where a text is silent or misprinted.")
        page.header(["Topic", "What was done", "Reference"], _WIDE_SPANS)
        for interpretation in interpretations:
            page.entry(interpretation, _WIDE_SPANS)
    section("Equations", _WORKED)
    write_equations(page, layout, facts.flow)
    page.abbreviations(texts_of(template, calculation))
    page.print_no_further()
    section(check_sums.TITLE, check_sums.REMARK)
    alarms = check_sums.write_check_sums(page, facts.inputs, facts.watched)

    status = Formula(audit_checks.status_formula(alarms, *counts), calculation.findings.status)
    sheet.put(status_row, 1, status, styles.CELL.but(bold=True))
    sheet.colour_words((status_row, 1, status_row, 1), audit_checks.STATUS_COLOURS)
    _write_index(sheet, index_row, links[1:])
    return AuditCells(Formula(sheet.address(status_row, 1), status.value), guide, listed, deviations)


def _write_index(sheet: OutputSheet, row: int, links: Sequence[Link]) -> None:
    sheet.put(row, 0, "Further down", styles.TEXT.but(bold=True))
    for number, link in enumerate(links):
        column = 1 + sum(_INDEX_SPANS[: number // _INDEX_ROWS])
        sheet.put(row + number % _INDEX_ROWS, column, link, styles.TEXT, _INDEX_SPANS[number // _INDEX_ROWS])
