"""The methodologies that xlcalc has. A new one needs its module and a line here."""

import re
from pkgutil import resolve_name
from typing import NamedTuple

from xlcalc.methods.ams_ii_e import templates
from xlcalc.methods.ams_ii_f import template as ams_ii_f_template
from xlcalc.methods.ams_ii_h import template as ams_ii_h_template
from xlcalc.methods.tool03 import template as tool03_template
from xlcalc.methods.tool05 import own_template as tool05_template
from xlcalc.methods.tool05.sources import Sources
from xlcalc.methods.tool07 import template as tool07_template
from xlcalc.model.calculation import Calculation
from xlcalc.model.findings import Findings
from xlcalc.model.names import bare, did_you_mean, fold
from xlcalc.model.records import Inputs, Record
from xlcalc.schema.findings import project as codes
from xlcalc.schema.spec import TEMPLATE_FORMAT, Template
from xlcalc.steps.inputs.context import CannotGoOnError, Context, open_context
from xlcalc.steps.inputs.doubts import Rulings
from xlcalc.system.garbage_collection import free_garbage


class Method(NamedTuple):
    template: Template
    # The function that takes the context, as module:name. It is imported on use, to keep start-up short.
    equations: str

    def calculate(self, inputs: Inputs, findings: Findings) -> Calculation:
        """Goes on after an error for as long as it can, so that one run reports every problem."""
        from_reading = list(findings)
        context = self._one_pass(inputs, findings, {})
        if context.doubts.need_another_pass:
            rulings = context.doubts.rulings
            # The first pass is dropped before the second is built, to keep memory down.
            del context
            findings.keep_only(from_reading)
            free_garbage()
            context = self._one_pass(inputs, findings, rulings)
        return context.calculation

    def _one_pass(self, inputs: Inputs, findings: Findings, rulings: Rulings) -> Context:
        context = open_context(inputs, findings, self.template, Sources, rulings)
        context.calculation.repeat_with(self.calculate)
        try:
            resolve_name(f"xlcalc.methods.{self.equations}")(context)
        except CannotGoOnError:
            context.doubts.settle()
            return context
        context.deriver.close()
        context.close()
        return context


METHODS = (
    Method(templates.OPTION_1, "ams_ii_e.option1.calculate:calculate"),
    Method(templates.OPTION_2, "ams_ii_e.standardized:calculate_option_2"),
    Method(templates.OPTION_3, "ams_ii_e.standardized:calculate_option_3"),
    Method(templates.VERSION_10, "ams_ii_e.version_10:calculate"),
    Method(ams_ii_f_template.TEMPLATE, "ams_ii_f.calculate:calculate"),
    Method(ams_ii_h_template.TEMPLATE, "ams_ii_h.calculate:calculate"),
    Method(tool03_template.TEMPLATE, "tool03.calculate:calculate"),
    Method(tool03_template.VERSION_02, "tool03.calculate:calculate"),
    Method(tool05_template.TEMPLATE, "tool05.calculate:calculate"),
    Method(tool07_template.TEMPLATE, "tool07.calculate:calculate"),
)
TEMPLATES = {method.template.name: method.template for method in METHODS}


def bare_name(name: str) -> str:
    """AMS-II.E., ams ii e and AMSIIE are one name, and so are TOOL03 and Tool 3."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", bare(name))


def number_in(text: str) -> float | None:
    """The number in a version or an option: 12, 12.0, v12 and "Option 1"."""
    found = re.fullmatch(r"(?:version|ver|v|option)?[\s.]*(\d+(?:[.,]\d+)?)", fold(text))
    return float(found[1].replace(",", ".")) if found else None


def find_method(project: Record, findings: Findings) -> Method | None:
    """The method that the Project sheet names."""
    if project.unreadable or project["methodology"] is None or project["version"] is None:
        return None
    if project["format"] not in (None, TEMPLATE_FORMAT):
        message = f"This xlcalc reads template format {TEMPLATE_FORMAT}, not {project['format']:g}. Install a later xlcalc."
        findings.report(codes.FORMAT_UNKNOWN, project.place("format"), message)
        return None
    name = project["methodology"]
    version = project["version"]
    option = project["option"]
    named = [method for method in METHODS if bare_name(method.template.methodology) == bare_name(name)]
    if not named:
        known = list(dict.fromkeys(method.template.methodology for method in METHODS))
        message = f'"{name}" is not one of {", ".join(known)}.{did_you_mean(name, known)}'
        findings.report(codes.METHODOLOGY_UNKNOWN, project.place("methodology"), message)
        return None
    dated = [method for method in named if number_in(method.template.version) == number_in(version)]
    if not dated:
        versions = " and ".join(dict.fromkeys(method.template.version for method in named))
        message = f"xlcalc does not have version {version} of {named[0].template.methodology}"
        message += f", only {versions}. Other versions differ in their rules."
        findings.report(codes.VERSION_UNKNOWN, project.place("version"), message)
        return None
    for method in dated:
        if method.template.option is None or method.template.option == number_in(option or ""):
            return method
    findings.report(codes.OPTION_UNKNOWN, project.place("option"), "Option must be 1, 2 or 3, as in the PDD.")
    return None
