"""The Applicability sheet: what the user must confirm, as live checks on their answers."""

from collections.abc import Iterable

from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Expr
from xlcalc.model.expressions.functions import any_of, negation, says, when
from xlcalc.model.findings import Effect
from xlcalc.model.names import fold
from xlcalc.model.records import Record
from xlcalc.model.table import Subject
from xlcalc.schema.findings import attestations as codes
from xlcalc.schema.sheets.statements import NOT_APPLICABLE
from xlcalc.schema.spec import Condition
from xlcalc.steps.inputs.context import Context


def _answers(context: Context) -> dict[Condition, Record]:
    by_code = {fold(condition.code): condition for condition in context.template.conditions}
    found: dict[Condition, Record] = {}
    for record in context.inputs["Applicability"]:
        condition = by_code.get(fold((record["condition"] or "").partition(":")[0]))
        if condition is None:
            if record["answer"] and record["condition"]:
                message = "This row does not start with the code of one of xlcalc's conditions, so it confirms nothing."
                context.findings.report(codes.CONDITION_UNKNOWN, record.place("condition"), message)
        elif (earlier := found.get(condition)) is None or earlier["answer"] is None:
            found[condition] = record
        elif record["answer"] not in (None, earlier["answer"]):
            message = f"{condition.code} has another answer in row {earlier.row}. Delete one of the rows."
            context.findings.report(codes.CONDITION_CONFLICT, record.place("answer"), message)
    return found


def _allowed(condition: Condition) -> tuple[str, ...]:
    """The answers that close a condition."""
    others = {"no": condition.effect is Effect.NOTE, NOT_APPLICABLE: condition.statement.startswith("Any ")}
    return ("yes", *(answer for answer, closes in others.items() if closes))


def _still_open(condition: Condition, answer: str | None, is_added: bool) -> str:
    if answer == "no":
        return f'You answered no to "{condition.text}". Put that right before you submit.'
    if answer:
        return (
            f'Only a statement that begins with "Any" can be {answer}. Answer yes or no: "{condition.text}".'
        )
    words = f"yes, no or {NOT_APPLICABLE}" if NOT_APPLICABLE in _allowed(condition) else "yes or no"
    where = " The result's Applicability sheet has a row for it." if is_added else ""
    return f'Answer {words}: "{condition.text}".{where}'


def attest(context: Context, conditions: Iterable[Condition]) -> dict[Condition, Expr]:
    """Checks the conditions that apply, and returns the cell of each one's answer.

    A condition that the sheet lacks gets a row, so that the result can be answered.
    """
    sheet = context.inputs["Applicability"]
    records = _answers(context)
    wanted = set(conditions)
    rows = [c for c in context.template.conditions if c in wanted or c.code in context.tool_conditions]
    added = [condition for condition in rows if condition not in records]
    for condition in added:
        records[condition] = sheet.append(sheet.next_row, {"condition": condition.text})
    title = "What the participant confirms on Applicability."
    table = context.table("Attestations", title, rows, Subject.TESTS)
    table.label("Code", lambda condition: condition.code)
    table.label("Statement", lambda condition: condition.statement)
    table.label("Reference", lambda condition: condition.ref)
    typed = table.take_answer(sheet, "answer", records.__getitem__)
    answer = table.add("answer", "Answer", expr=when(says(typed, ""), "none", typed), ref="Applicability")

    def closed_by(words: tuple[str, ...]) -> Expr:
        return table.only(lambda row: _allowed(row) == words, any_of(*(says(answer, word) for word in words)))

    context.checks.add(
        codes.CONDITION_OPEN,
        table,
        "The participant confirms each statement that applies",
        passes=first_of(*map(closed_by, dict.fromkeys(map(_allowed, rows)))),
        ref="Applicability",
        place=lambda condition: records[condition].place("answer"),
        message=lambda condition: _still_open(condition, records[condition]["answer"], condition in added),
    )
    context.checks.add(
        codes.CONDITION_FAILED,
        table,
        "No condition of eligibility is answered no",
        passes=table.only(lambda row: row.effect is Effect.NOT_ELIGIBLE, negation(says(answer, "no"))),
        ref="Applicability",
        place=lambda condition: records[condition].place("answer"),
        message=lambda condition: f'The methodology applies only if this is true: "{condition.text}".',
        of_inputs=True,
    )
    return table.cells(answer)
