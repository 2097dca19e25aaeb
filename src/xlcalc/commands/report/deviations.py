"""Where the result departs from a text, and what in the data the participant has had to explain."""

import re
from collections.abc import Iterable, Iterator, Sequence

from xlcalc.commands.report.draft import ReportDraft
from xlcalc.commands.report.rows import MOST_ROWS
from xlcalc.commands.report.word import Content, Number
from xlcalc.model.blanks import Blank
from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.findings import Effect, RunFinding
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.texts import OWN_RULE
from xlcalc.schema.findings.catalogue import CODES
from xlcalc.schema.findings.claim import ABOVE_ESTIMATE, BELOW_ESTIMATE
from xlcalc.schema.findings.metering import ESTIMATE_USED
from xlcalc.schema.sheets.parameters import DEVIATION, PARAMETERS
from xlcalc.schema.standards import VCS_5
from xlcalc.writing.result.attention import explained_findings

_MOST_OF_A_KIND = 5
_TONNES = "#,##0.00"
_EXPLANATION = " Explanation: "
_ROW_TO_TYPE = re.compile(r"on Explanations \((Finding .*?\")\)")
# A full stop before a capital, unless it ends a short name such as St. or Dr.
_SENTENCE_END = re.compile(r"(?<!\b[A-Z])(?<!\b[A-Z][a-z])\.(?= [A-Z])")
_ONLY_MEASUREMENT = "It concerns only how the data are measured."
# These have their place in the table against the estimate.
_SHOWN_ELSEWHERE = (ABOVE_ESTIMATE, BELOW_ESTIMATE)


def what_was_found(message: str) -> str:
    """Return the first sentence of a message. The rest tells the user what to do, which is not for a report."""
    end = _SENTENCE_END.search(message)
    return message[: end.end()] if end else message


def few_of_each_kind(findings: Iterable[RunFinding], most: int) -> Iterator[tuple[RunFinding, str]]:
    """Yield the first findings of each code, and with the last of them a sentence on how many are left."""
    for alike in grouped(findings, lambda finding: finding.code).values():
        for number, finding in enumerate(alike[:most], 1):
            is_cut = number == most < len(alike)
            yield finding, f" The workbook lists {len(alike) - most:,} more of this kind." if is_cut else ""


def _summary(kind: DeviationKind, cases: Sequence[Deviation]) -> str:
    count = f"There are {len(cases):,} cases, listed below"
    if len(cases) == 1:
        count = f"There is one case: {cases[0].subject or 'the whole project'}"
    sizes = [case.size for case in cases if case.size is not None]
    if not sizes:
        return f"{count}."
    return f"{count}. The tonnes come to {Number(sum(sizes), _TONNES)} ({kind.tonnes_are})."


def _add_cases(draft: ReportDraft, kind: DeviationKind, cases: Sequence[Deviation]) -> None:
    largest = sorted(cases, key=lambda case: -(case.size or 0))[:MOST_ROWS]
    shown = cases if len(cases) <= MOST_ROWS else largest
    rows: list[list[Content]] = [
        [
            case.unit or "The whole project",
            draft.words(str(case.days or "")),
            draft.words(case.reason),
            None if case.size is None else Number(case.size, _TONNES),
        ]
        for case in shown
    ]
    draft.document.table(["Applies to", "Days", "Reason", "Tonnes"], rows, (18, 15, 52, 15))
    if len(cases) > MOST_ROWS:
        draft.document.note(f"These are the {MOST_ROWS} largest cases. The workbook's sheet Audit lists all.")


def _participants_words(draft: ReportDraft, kind: DeviationKind) -> str:
    """Why a deviation that can add tonnes is still conservative is for the participant to say."""
    rows = [
        row
        for row in draft.typed.rows_of(DEVIATION)
        if fold(row["applies_to"] or "") in ("", fold(kind.name))
    ]
    where = f'{PARAMETERS}, row "{DEVIATION}" with Applies to "{kind.name}", column "Description"'
    return draft.typed.text(rows, "description") or Blank(f"{kind.name}: why it is conservative", where)


def _add_block_of_version_5(
    draft: ReportDraft, number: int, kind: DeviationKind, cases: Sequence[Deviation]
) -> None:
    section = kind.ref
    if section.startswith(OWN_RULE):
        section = f"{draft.template.full_name}, its monitoring requirements; see {section}"
    reasons = list(dict.fromkeys(case.reason for case in cases))
    rows: list[list[Content]] = [
        ["Title", kind.name],
        ["Methodology or tool, with version and section", draft.words(section)],
        ["Description", draft.words(_summary(kind, cases))],
        [
            "Justification",
            draft.words(reasons[0]) if len(reasons) == 1 else "Each case has its reason below.",
        ],
        [
            "Why it is not less conservative, and concerns only monitoring or measurement",
            f"{kind.why_conservative} {_ONLY_MEASUREMENT}"
            if kind.why_conservative
            else _participants_words(draft, kind),
        ],
    ]
    draft.document.table(["Reference number", f"MD{number}"], rows, (30, 70))


def add_deviations(draft: ReportDraft) -> None:
    """Add a block for each kind of deviation in the table on Audit."""
    by_kind = grouped(draft.calculation.deviations, lambda deviation: deviation.kind)
    for number, (kind, cases) in enumerate(by_kind.items(), 1):
        if draft.standard is VCS_5:
            _add_block_of_version_5(draft, number, kind, cases)
        else:
            draft.document.heading(kind.name, 3)
            sentences = [_summary(kind, cases), f"This concerns {kind.ref}.", kind.why_conservative]
            draft.document.text(draft.words(" ".join(sentences).strip()), keep=True)
        # One case is described in full by Verra's block.
        if len(cases) > 1 or draft.standard is not VCS_5:
            _add_cases(draft, kind, cases)


def _explanation(finding: RunFinding) -> str:
    if _EXPLANATION in finding.message:
        return finding.message.partition(_EXPLANATION)[2]
    if row := _ROW_TO_TYPE.search(finding.message):
        return Blank(f"The explanation of {finding.code}", f"Explanations, in a row with {row[1]}")
    return "None is needed."


def unusual_data(draft: ReportDraft) -> list[list[Content]]:
    """Return a row for each finding that has or needs an explanation, and for each reading that is an estimate."""
    findings = explained_findings(draft.calculation)
    for finding in draft.calculation.findings:
        is_open = finding.effect is not Effect.NOTE and CODES[finding.code].explainable
        if is_open or finding.code == ESTIMATE_USED:
            findings.append(finding)
    as_deviations = {what_was_found(deviation.reason) for deviation in draft.calculation.deviations}
    shown = [
        finding
        for finding in dict.fromkeys(findings)
        if finding.code not in _SHOWN_ELSEWHERE and what_was_found(finding.message) not in as_deviations
    ]
    rows: list[list[Content]] = []
    for finding, more in few_of_each_kind(shown, _MOST_OF_A_KIND):
        stake = f" About {Number(finding.tonnes, _TONNES)} t depend on it." if finding.tonnes else ""
        rows.append([draft.words(what_was_found(finding.message)) + stake + more, _explanation(finding)])
    return rows


def add_unusual_data(draft: ReportDraft, rows: Sequence[Sequence[Content]]) -> None:
    draft.document.table(["What the data show", "The participant's explanation"], rows, (3, 2))
