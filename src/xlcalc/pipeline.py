"""One run, in one direction: read, validate, calculate. Writing is up to the caller."""

from dataclasses import dataclass
from pathlib import Path

from xlcalc.methods.registry import find_method
from xlcalc.model.calculation import Calculation
from xlcalc.model.findings import Findings
from xlcalc.model.memory import without_collection
from xlcalc.reading import Book, open_book, read_fields, read_inputs
from xlcalc.schema.project import IDENTITY
from xlcalc.schema.spec import Template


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


@without_collection()
def run(path: Path) -> Run:
    book, first_look = open_book(path), Findings()
    method = find_method(read_fields(book, IDENTITY, first_look), first_look)
    if method is None:
        return Run(book, first_look)
    findings = Findings()
    inputs = read_inputs(book, method.template, findings)
    return Run(book, findings, method.template, method.calculate(inputs, findings))
