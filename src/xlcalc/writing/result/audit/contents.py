"""The part of Audit that says what each sheet is for, and what the abbreviations mean."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest

from xlcalc.model.calculation import Calculation
from xlcalc.schema import project
from xlcalc.schema.sheets.statements import APPLICABILITY
from xlcalc.schema.spec import Template
from xlcalc.writing.toolkit.page import Page
from xlcalc.writing.toolkit.sheet import to_sheet
from xlcalc.writing.toolkit.values import Link

# Each sheet of workings by name: what it is for, or a link to each of its tables.
Workings = Mapping[str, str | Sequence[Link]]

OWN_SHEETS = {
    "Summary": "The result, its status, and what is still open.",
    "Calculation": "The methodology's steps for the whole project, in its own order and symbols.",
    "Audit": "This sheet: what to look at first, then every check, finding, interpretation and equation.",
    "Report": "Tables for the project design document or the monitoring report.",
    "Defaults": "Published figures and conversions of units, each with its name in formulas and its source.",
}
_LINK_SPANS = (1, 3, 4)


def write_contents(page: Page, template: Template, names: Sequence[str], workings: Workings) -> None:
    inputs = {project.SHEET: project.PURPOSE_OF_SHEET} | {s.name: s.purpose for s in template.sheets}
    # A sheet's first sentence says what it holds; the rest says how to fill it.
    held = {name: f"Input. {purpose.partition('. ')[0].rstrip('.')}." for name, purpose in inputs.items()}
    purposes = {**held, **OWN_SHEETS, **workings}
    page.header(["Sheet", "What it holds"], (1, page.columns - 1))
    for name in names:
        if name not in purposes:
            continue
        if isinstance(purpose := purposes[name], str):
            page.entry([to_sheet(name), purpose], (1, page.columns - 1))
            continue
        for number, links in enumerate(zip_longest(*[iter(purpose)] * len(_LINK_SPANS))):
            page.line([None if number else to_sheet(name), *links], (1, *_LINK_SPANS))


def texts_of(template: Template, calculation: Calculation) -> Iterator[str]:
    """Wherever an abbreviation may stand."""
    yield from (template.methodology, template.follows, *(one.unit for one in calculation.figures))
    for table in calculation.workings():
        yield table.title
        for column in table.columns:
            yield from (column.symbol, column.description, column.ref, column.unit_name)
    for default in calculation.defaults():
        yield from (default.description, default.source)
    for spec in template.sheets:
        if calculation.inputs.sheets.get(spec.name):
            yield from (spec.purpose, *(column.header for column in spec.columns if not column.extras))
    for record in calculation.inputs.sheets.get(APPLICABILITY.name, ()):
        yield record["condition"] or ""
