"""A report while it is written: the document, and all that its chapters are written from."""

import re
from datetime import date

from xlcalc.commands.report.algebra.selection import select_equations
from xlcalc.commands.report.algebra.symbols import Symbols
from xlcalc.commands.report.notes import CalculationNotes
from xlcalc.commands.report.word import Document, blank
from xlcalc.model.calculation import Calculation
from xlcalc.schema import project
from xlcalc.schema.sheets.parameters import PARAMETERS
from xlcalc.schema.spec import Template
from xlcalc.schema.standards import STANDARD, VCS, VCS_5, standard_named
from xlcalc.writing.result.parameter_tables import parameter_tables
from xlcalc.writing.result.parameter_tables.procedures import TypedTexts

_DAY = re.compile(r"(?<![\w-])\d{4}-\d\d-\d\d(?![\w-])")
_PDD = re.compile(r"(?<=[Tt]he )PDD\b")


class ReportDraft:
    def __init__(self, template: Template, calculation: Calculation, fingerprint: str) -> None:
        fields = calculation.inputs.project
        self.template = template
        self.calculation = calculation
        self.standard = standard_named(fields[STANDARD.key])
        # A grid's factor has no period to monitor: it goes into the design document.
        self.is_estimate = calculation.is_estimate or calculation.period is None
        title = fields[project.TITLE.key] or template.title
        self.document = Document(title, f"Fingerprint of the inputs: {fingerprint}")
        in_parts = self.standard is VCS_5 or (self.standard is VCS and self.is_estimate)
        self.method = select_equations(calculation, in_parts=in_parts)
        self.symbols = Symbols(calculation, self.method, self.standard.credits.removesuffix("s"))
        self.notes = CalculationNotes(calculation)
        self.parameters = parameter_tables(template, calculation)
        self.typed = TypedTexts(template, calculation)

    def words(self, text: str) -> str:
        """Return a text of the calculation as the report prints it, with notes cited and dates in the form's way."""
        text = _DAY.sub(self._day, self.notes.citing(text))
        return _PDD.sub(self.standard.document, text) if self.standard.is_verra else text

    def _day(self, found: re.Match[str]) -> str:
        try:
            return self.standard.day(date.fromisoformat(found[0]))
        except ValueError:
            return found[0]

    def plan(self, name: str, wanted: str) -> str:
        """Return the participant's text in the row `name` of Parameters, or else a blank for it."""
        where = f'{PARAMETERS}, row "{name}", column "Description"'
        return self.typed.shared(name, "description") or blank(wanted, where)
