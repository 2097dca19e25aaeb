"""How a parameter is measured and checked: what the participant typed, or else what the data show.

Nothing is invented. What applies, and is neither typed nor shown by the data, is left as a blank.
"""

import re
from collections.abc import Sequence
from functools import cached_property

from xlcalc.model.calculation import Calculation, Figure
from xlcalc.model.records import Record
from xlcalc.schema.sheets.fuels import IPCC, MEASUREMENT, NATIONAL, SUPPLIER
from xlcalc.schema.sheets.parameters import ALL_METERED, PARAMETERS, SUGGESTED
from xlcalc.schema.spec import ParameterSpec, Template
from xlcalc.writing.result.audit.equations import is_numbered
from xlcalc.writing.result.parameter_tables.sources import (
    FUELS,
    READINGS,
    by_scope,
    named_on_readings,
    rows_holding,
    trace_all,
)
from xlcalc.writing.result.tracing import trace

YEAR = re.compile(r"\b(?:19|20)\d\d\b")
PROCEDURES = ("measurement", "frequency", "quality", "equipment")
_WHERE_VALUES_ARE = re.compile(r"\. Its values are on the .* sheet\.$")
_NOT_APPLICABLE = "Not applicable"
_METHODS = {
    READINGS: "The readings are converted to the data unit and added up by year.",
    FUELS: "The value is taken from its source, and converted to the unit of the readings.",
}


class TypedTexts:
    """The texts that the participant typed on Parameters."""

    def __init__(self, template: Template, calculation: Calculation) -> None:
        self._rows = calculation.inputs[PARAMETERS].records
        self._prefilled = _prefilled(template, self._rows)

    def rows_of(self, symbol: str) -> list[Record]:
        return [record for record in self._rows if record["symbol"] == symbol]

    def text(self, records: Sequence[Record], key: str) -> str:
        """Return what these rows say in one column, each text led by what it applies to if they differ."""
        texts = []
        for record in records:
            if record[key] and (record["symbol"], key, record[key]) not in self._prefilled:
                scope = " ".join(str(record[part]) for part in ("applies_to", "year") if record[part])
                texts.append((_WHERE_VALUES_ARE.sub("", record[key]), scope or "In general"))
        return by_scope(texts)

    def shared(self, name: str, key: str) -> str:
        """Return the text of a row that holds no parameter, such as the one for all metered items."""
        return self.text(self.rows_of(name), key)


def _prefilled(template: Template, records: Sequence[Record]) -> set[tuple[str, str, str]]:
    """The procedures that a template of 1.0.0 asserted: known by most of them still standing word for word."""
    specs = {spec.symbol: spec for spec in template.parameters}
    suggested = {
        (record["symbol"], key, text): record[key] == text
        for record in records
        for key in SUGGESTED
        if (text := getattr(specs.get(record["symbol"]), key, ""))
    }
    standing = {entry for entry, stands in suggested.items() if stands}
    return standing if len(standing) > max(2, len(suggested) / 2) else set()


def is_metered(spec: ParameterSpec) -> bool:
    return spec.held_on == READINGS


class KnownProcedures:
    """What can be said of a parameter's values without asking the participant."""

    def __init__(self, spec: ParameterSpec, figures: Sequence[Figure], typed: TypedTexts, is_estimate: bool):
        self._spec = spec
        self._figures = figures
        self._typed = typed
        self._is_estimate = is_estimate

    @cached_property
    def _own_rows(self) -> list[Record]:
        return [row for figure in self._figures for row in rows_holding(self._spec, trace(figure.expr))]

    def text(self, key: str) -> str:
        """Return the text for one row of the parameter's table, or an empty text if only the user knows."""
        if key == "method":
            return self._calculation_method()
        if key not in PROCEDURES:
            return ""
        if is_metered(self._spec):
            return self._typed.shared(ALL_METERED, key) or self._meters(key)
        if not self._own_rows:
            return self._not_typed(key)
        if self._spec.held_on == FUELS:
            return self._of_a_fuel(key)
        if self._spec.is_published:
            return self._published(key)
        return ""

    def _meters(self, key: str) -> str:
        return named_on_readings(trace_all(self._figures), "meter", "Meters") if key == "equipment" else ""

    def _not_typed(self, key: str) -> str:
        """No row holds the value, so it is a published default or is calculated from other data."""
        is_default = self._spec.held_on == FUELS or not trace_all(self._figures).records
        if key == "measurement" and is_default:
            return "The published default value is applied. Nothing is measured."
        if key == "measurement":
            return "The value is calculated from other data of the project. It is not measured."
        if key == "frequency" and not is_default:
            return self._frequency()
        return _NOT_APPLICABLE

    def _published(self, key: str) -> str:
        if key == "measurement":
            return "The value is taken from the source above."
        return self._frequency() if key == "frequency" else _NOT_APPLICABLE

    def _of_a_fuel(self, key: str) -> str:
        classes = {record["source_class"] for record in self._own_rows}
        if key == "frequency":
            return self._frequency()
        if classes <= {NATIONAL, IPCC}:
            return self._published(key)
        if key == "quality" and MEASUREMENT not in classes:
            return "Each value is compared with the IPCC's range for the fuel, or else with its usual range."
        if classes <= {SUPPLIER, NATIONAL, IPCC}:
            return self._published(key)
        return ""

    def _frequency(self) -> str:
        """A monitored period shows how often values were recorded. For an estimate, that is still a plan."""
        if self._is_estimate:
            return ""
        labels = [figure.label for figure in self._figures if not figure.label.endswith("baseline")]
        by_year = [bool(YEAR.search(label)) for label in labels]
        if not any(by_year):
            return "Once for the monitoring period"
        return "Yearly" if all(by_year) else "Yearly where a year is named, and otherwise once for the period"

    def _calculation_method(self) -> str:
        steps = trace_all(self._figures).steps
        refs = ", ".join(dict.fromkeys(step.ref for step in steps if is_numbered(step)))
        sentences = [_METHODS.get(self._spec.held_on, ""), f"It is calculated by {refs}." if refs else ""]
        return " ".join(filter(None, sentences)) or "The values are taken from the source above."
