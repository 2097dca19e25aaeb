"""The sections that the outlines share. Each outline gives them its own heading."""

from xlcalc.commands.report import conditions, deviations, method, parameters
from xlcalc.commands.report.algebra.selection import FormPart, outline_of
from xlcalc.commands.report.draft import ReportDraft
from xlcalc.commands.report.word import Strong, blank
from xlcalc.schema.parameters import ER_PDD
from xlcalc.schema.sheets.parameters import PARAMETERS
from xlcalc.schema.standards import VCS_5


def add_choices(draft: ReportDraft) -> None:
    """Say which text is followed, and name the notes on the choices that it leaves open."""
    template = draft.template
    option = f", under its option {template.option}" if template.option else ""
    text = f"The calculation follows {template.follows}{option}."
    if draft.calculation.by_year:
        text += (
            " Each equation is applied to every row of its table, and a year's figure is the sum of its rows."
        )
    text += " Where the text leaves a choice or is silent, a Calculation note in the annex says what is done."
    draft.document.text(text)
    if draft.notes.choices:
        listed = ", ".join(f"{note.number} ({note.title})" for note in draft.notes.choices)
        draft.document.text(f"These Calculation notes describe the choices made for this project: {listed}.")


def add_tests(draft: ReportDraft, level: int = 2) -> None:
    """Add the tests whose outcome decides tonnes, if there are any."""
    tests = conditions.deciding_tests(draft)
    if tests:
        draft.document.heading("Conditions that are tested", level)
    for verdict in tests:
        conditions.add_test(draft, verdict)


def add_fixed_parameters(draft: ReportDraft) -> None:
    if draft.parameters.fixed or not draft.method.defaults:
        parameters.add_parameters(draft, draft.parameters.fixed)
    parameters.add_defaults(draft)


def add_worked_year(draft: ReportDraft) -> None:
    """Add the tests, every equation with its numbers, and the lines of one year."""
    add_tests(draft)
    year = draft.method.year
    draft.document.heading(f"Worked for {year}" if year else "Worked out", 2)
    draft.document.text("Each equation is worked out for one row, which is named in brackets.", keep=True)
    method.add_examples(draft, draft.method.equations)
    method.add_lines(draft, outline_of(draft.calculation, year))


def add_part(draft: ReportDraft, part: FormPart, level: int = 2) -> None:
    """Add one chapter of a VCS form: its equations, and then the same with their numbers."""
    equations = [equation for equation in draft.method.equations if equation.part is part]
    sections = draft.method.sections[part]
    # The tests are of the baseline, where there is one.
    has_baseline = any(column.key == FormPart.BASELINE.value for column in draft.calculation.by_year)
    if part is (FormPart.BASELINE if has_baseline else FormPart.REDUCTIONS):
        add_tests(draft, level)
    if not equations and not sections:
        draft.document.text("There are none in this calculation.")
        return
    if part is not FormPart.REDUCTIONS or draft.standard is not VCS_5:
        draft.document.heading("Equations", level)
    method.add_equations(draft, equations)
    year = draft.method.year
    draft.document.heading(f"Worked for {year}" if year else "Worked out", level)
    method.add_examples(draft, equations)
    method.add_lines(draft, sections)


def add_departures(draft: ReportDraft, if_none: str = "") -> None:
    """Add the deviations, and the unusual data with the participant's explanations."""
    deviations.add_deviations(draft)
    unusual = deviations.unusual_data(draft)
    if not draft.calculation.deviations and if_none:
        draft.document.text(if_none)
    if unusual:
        draft.document.heading("Unusual data", 3)
        deviations.add_unusual_data(draft, unusual)


def add_missing_estimate(draft: ReportDraft) -> None:
    """Stand in for the comparison with the estimate, where the workbook has none."""
    if any(spec.symbol == ER_PDD.symbol for spec in draft.template.parameters):
        where = f'{PARAMETERS}, row "{ER_PDD.symbol}", column "Value"'
        draft.document.text(blank("The estimate of each year, from the project description", where))
    else:
        draft.document.text(
            "This calculation gives emissions and no reductions, so there is nothing to compare."
        )


def add_notes(draft: ReportDraft) -> None:
    """Add the annex. It comes last, since a note is numbered when it is first cited."""
    draft.document.heading("Annex: Calculation notes")
    draft.document.text(
        "These notes state what is done where the methodology leaves a choice, or is silent.", keep=True
    )
    # A note's own text may cite a further one, which then joins the list.
    for note in draft.notes.cited:
        title = Strong(draft.words(f"Calculation note {note.number}. {note.title}. "))
        draft.document.text(title, draft.words(note.text))
