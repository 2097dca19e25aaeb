"""Live checks, and the explanations with which a user closes a failed quality check."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlcalc.model.calculation import EXPLAINED, FAIL, PASS, Calculation, Check, SharedExplanation
from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import says, when
from xlcalc.model.findings import Code, Effect, Place, RunFinding
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import Year, days_of
from xlcalc.model.records import Inputs, Record
from xlcalc.model.table import Row, Table
from xlcalc.model.texts import rule
from xlcalc.schema.findings.departures import DEPARTURES
from xlcalc.schema.findings.project import EXPLANATION_UNUSED

# The ID, fuel or symbol and the year that an explanation must name.
About = tuple[str | None, Year | None]


# Besides its ID, what a row may call a building or farm by, in the order that Parameters uses.
_WIDER_NAMES = ("group", "region", "category")
# From this many IDs with one finding, its message offers one row for them all.
_MANY = 3
_EXPLAINED = DeviationKind(
    "Requirement not met, explained", "at stake, where known", rule("explained failures")
)
_HOW_EXPLAINED = (
    "Where a requirement of a text is not met and the participant gives a reason, the figures are used as they "
    "stand and the case is listed as a deviation."
)


class _Question(NamedTuple):
    """A finding that asks for an explanation, or has one."""

    finding: RunFinding
    subject: str
    year: Year | None


def _wider_names(inputs: Inputs) -> dict[str, list[str]]:
    """The group, region and category of each building or farm, by its folded ID."""
    registers = (sheet for sheet in inputs.sheets.values() if {"id", "group"} <= sheet.headers.keys())
    return {
        fold(record["id"]): [record[key] for key in _WIDER_NAMES if record[key]]
        for sheet in registers
        for record in sheet
        if record["id"]
    }


def _row_to_type(code: str, subject: str | None, year: Year | None) -> str:
    cells = zip(("Finding", "Applies to", "Year"), (code, subject, year), strict=True)
    return ", ".join(f'{header} "{value}"' for header, value in cells if value)


def passed(check: Expr) -> Expr:
    """Returns whether a column of verdicts says PASS."""
    return says(check, PASS)


class Checks:
    def __init__(self, calculation: Calculation) -> None:
        self._calculation = calculation
        self._findings = calculation.findings
        self._explanations = {
            (fold(record["code"]), fold(record["applies_to"] or ""), record["year"]): record
            for record in calculation.inputs.sheets.get("Explanations", ())
            if not record.unreadable
        }
        self._years = sorted({year for _, _, year in self._explanations if year}, key=days_of)
        self._used: set[Record] = set()
        self._wider = _wider_names(calculation.inputs)
        self._open: list[_Question] = []
        self._answered: dict[Record, list[_Question]] = {}

    def _explanation(self, code: Code, about: About) -> Record | None:
        """Where the claim may rise it must name its subject, so that an old remark covers no new slip."""
        if not self._explanations:
            return None
        subject = fold(about[0] or "")
        year = about[1]
        subjects = [subject, *map(fold, self._wider.get(subject, ()))]
        if not code.may_raise_claim:
            subjects.append("")
        days = None if year is None else days_of(year)
        years = (year, *(other for other in self._years if days and days_of(other).overlap(days)), None)
        keys = ((str(code), name, when) for name in subjects for when in years)
        record = next(filter(None, map(self._explanations.get, keys)), None)
        if record:
            self._used.add(record)
        return record

    def explanation_of(self, code: Code, about: About) -> str | None:
        """The participant's words for this finding, if Explanations has a row for it."""
        record = self._explanation(code, about)
        return record["explanation"] if record else None

    def needs_explaining(
        self,
        code: Code,
        place: Place,
        message: str,
        about: About,
        live: bool = False,
        *,
        tonnes: float | None = None,
        otherwise: str = "",
    ) -> None:
        """Reports a finding that is not ready until the Explanations sheet has a row for it.

        `otherwise` is a sentence on another way to close it.
        """
        if record := self._explanation(code, about):
            effect = Effect.NOTE
            ending = f"Explanation: {record['explanation']}"
            questions = self._answered.setdefault(record, [])
        else:
            effect = code.effect
            ending = (
                f"If your entries are right, say why on Explanations ({_row_to_type(code, *about)}). "
                f"{otherwise}"
            )
            questions = self._open
        finding = RunFinding(str(code), effect, place, f"{message} {ending}".rstrip(), live, tonnes)
        self._findings.add(finding)
        questions.append(_Question(finding, about[0] or "", about[1]))

    def add_column(
        self,
        code: Code,
        table: Table[Row],
        description: str,
        *,
        passes: Expr,
        ref: str,
        about: Callable[[Row], About] | None,
    ) -> Column:
        """Adds the live column of PASS, FAIL or EXPLAINED, and leaves its findings to the caller."""
        outcome = when(passes, PASS, FAIL)
        if about and self._explanations:
            excused = when(passes, PASS, EXPLAINED)
            outcome = first_of(table.only(lambda row: self._explanation(code, about(row)), excused), outcome)
        column = table.add(f"check {code}", description, expr=outcome, ref=ref)
        if column.applies:
            self._calculation.checks.append(Check(str(code), column, code.effect))
        return column

    def add(
        self,
        code: Code,
        table: Table[Row],
        description: str,
        *,
        passes: Expr,
        ref: str,
        place: Callable[[Row], Place],
        message: Callable[[Row], str],
        about: Callable[[Row], About] | None = None,
        of_inputs: bool = False,
        tonnes: Callable[[Row], float | None] = lambda row: None,
    ) -> Column:
        """A column of PASS or FAIL, and a finding for each row that fails.

        With `about`, an explanation closes the finding. After an error, results rest on partial
        data, so only a check `of_inputs` still reports.
        """
        column = self.add_column(code, table, description, passes=passes, ref=ref, about=about)
        if of_inputs or not self._findings.has_errors:
            for row, value in zip(table.rows, column.values, strict=True):
                if value not in (FAIL, EXPLAINED):
                    continue
                if about:
                    self.needs_explaining(
                        code, place(row), message(row), about(row), live=True, tonnes=tonnes(row)
                    )
                else:
                    self._findings.add(
                        RunFinding(str(code), code.effect, place(row), message(row), True, tonnes(row))
                    )
        return column

    def close(self) -> None:
        """Once every finding is in: offers shared rows, lists those in use, and notes the rows that are not."""
        for code, questions in grouped(self._open, lambda question: question.finding.code).items():
            self._offer_shared_rows(code, questions)
        self._list_shared_rows()
        self._list_departures()
        self._note_unused_explanations()

    def _offer_shared_rows(self, code: str, questions: Sequence[_Question]) -> None:
        """Each message names the group, region or category that covers most IDs; of equals, the first."""
        by_name: dict[str, list[_Question]] = {}
        for question in questions:
            for name in self._wider.get(fold(question.subject), ()):
                by_name.setdefault(fold(name), []).append(question)
        counts = {name: len({question.subject for question in own}) for name, own in by_name.items()}
        years = {name: {question.year for question in own} for name, own in by_name.items()}
        reworded = {}
        for finding, subject, year in questions:
            name = max(self._wider.get(fold(subject), ()), key=lambda name: counts[fold(name)], default="")
            count = counts.get(fold(name), 0)
            if count >= _MANY:
                row = _row_to_type(code, name, year if len(years[fold(name)]) == 1 else None)
                offer = (
                    f"If the cause is the same for all {count:,} IDs in {name}, one row is enough ({row})."
                )
                reworded[finding] = replace(finding, message=f"{finding.message} {offer}")
        if reworded:
            self._findings.reword(lambda finding: reworded.get(finding, finding))

    def _list_shared_rows(self) -> None:
        for record, questions in self._answered.items():
            name = record["applies_to"]
            units = sorted({question.subject for question in questions}, key=fold)
            if name and list(map(fold, units)) != [fold(name)]:
                findings = dict.fromkeys(question.finding for question in questions)
                priced = [finding.tonnes for finding in findings if finding.tonnes is not None]
                shared = SharedExplanation(
                    questions[0].finding.code, name, units, sum(priced) if priced else None
                )
                self._calculation.shared_explanations.append(shared)

    def _list_departures(self) -> None:
        for record, questions in self._answered.items():
            for finding, subject, year in dict.fromkeys(questions):
                if finding.code in DEPARTURES:
                    self._calculation.interpret("Explained failures", _HOW_EXPLAINED, _EXPLAINED.ref)
                    # The first sentence says what was found. The rest is advice to the user.
                    found = finding.message.partition(". ")[0]
                    reason = f"{found}. Explanation: {record['explanation']}"
                    days = None if year is None else days_of(year)
                    self._calculation.deviations.append(
                        Deviation(_EXPLAINED, subject, days, reason, finding.tonnes)
                    )

    def _note_unused_explanations(self) -> None:
        for record in self._explanations.values():
            if record not in self._used:
                message = "This explanation matches no warning. Check Finding, Applies to and Year, or delete the row."
                self._findings.report(EXPLANATION_UNUSED, record.place("code"), message)
