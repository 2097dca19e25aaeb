"""One run, in one direction: read, validate, calculate. Writing is up to the caller."""

from dataclasses import dataclass
from pathlib import Path

from xlcalc.methods.registry import Method, find_method
from xlcalc.model.calculation import Calculation
from xlcalc.model.digits import as_saved
from xlcalc.model.findings import Findings
from xlcalc.model.records import Inputs
from xlcalc.reading import Book, open_book, read_fields, read_inputs
from xlcalc.schema.directions import with_directions
from xlcalc.schema.project import IDENTITY
from xlcalc.schema.spec import Template
from xlcalc.system.garbage_collection import without_collection


@dataclass
class Run:
    """`template` and `calculation` are None when the workbook names no known methodology."""

    book: Book
    findings: Findings
    template: Template | None = None
    calculation: Calculation | None = None

    @property
    def has_result(self) -> bool:
        return self.findings.status in ("ready", "not ready")

    @property
    def is_estimate(self) -> bool:
        return self.calculation is not None and self.calculation.is_estimate


@without_collection()
def run(path: Path) -> Run:
    """Reads, checks and calculates the workbook at `path`. It writes nothing."""
    return run_book(open_book(path))


def method_of(book: Book, findings: Findings) -> Method | None:
    """The methodology that a workbook's Project sheet names. If it names none that is known, `findings` say why."""
    return find_method(read_fields(book, IDENTITY, findings), findings)


def calculate(method: Method, inputs: Inputs, findings: Findings) -> Calculation:
    """It may add to `inputs`, such as a row for a condition that they lack."""
    calculation = method.calculate(inputs, findings)
    findings.reword(with_directions(method.template, inputs))
    return calculation


def _keep_15_digits(inputs: Inputs) -> None:
    """A result holds no more, and a run on it must give the very same figures, down to their noise."""
    for sheet in (inputs.project.sheet, *inputs.sheets.values()):
        for values in (record.values for record in sheet):
            for key, value in values.items():
                if isinstance(value, float):
                    values[key] = as_saved(value)


def run_book(book: Book) -> Run:
    """Reads, checks and calculates a workbook that is already open."""
    first_look = Findings()
    findings = Findings()
    method = method_of(book, first_look)
    if method is None:
        return Run(book, first_look)
    inputs = read_inputs(book, method.template, findings)
    _keep_15_digits(inputs)
    calculation = calculate(method, inputs, findings)
    # A result's findings point at its own rows. The user's point at the files that those were imported from.
    located = inputs.locate(findings) if inputs.locate else findings
    return Run(book, located, method.template, calculation)
