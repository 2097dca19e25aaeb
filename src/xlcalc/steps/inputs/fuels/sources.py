"""Which class of source may give which of a fuel's values, by TOOL03's tables 2 to 5."""

from dataclasses import dataclass
from functools import partial

from xlcalc.model import units
from xlcalc.model.calculation import Calculation
from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.expressions.what_if import Edit
from xlcalc.model.periods import days_of
from xlcalc.model.records import Record
from xlcalc.reference.fuels import Limit
from xlcalc.schema.findings.fuels import SOURCE_CLASS_MISSING, SOURCE_CLASS_NOT_ALLOWED
from xlcalc.schema.sheets.fuels import IPCC, NATIONAL
from xlcalc.steps.inputs.checks import Checks
from xlcalc.steps.inputs.doubts import Doubts
from xlcalc.steps.inputs.fuels.book import CO2_PER_ENERGY, PER_MASS, Fuel, FuelBook, is_gross, unit_kind

# TOOL03 ranks the sources of these, but not of a net/gross ratio.
_RANKED = ("ncv", "ef", "carbon", "density")
_KIND = DeviationKind(
    "Fuel value from a source that the tool does not allow",
    "gained over the IPCC's limits",
    "TOOL03 03.0, data/parameter tables 2 to 5",
)


def _problem(fuel: Fuel, record: Record) -> str | None:
    source_class = record["source_class"]
    if record["carbon"] is not None and source_class in (NATIONAL, IPCC):
        return "TOOL03 takes a carbon fraction only from the supplier or from measurement (table 2)."
    if source_class == NATIONAL and fuel.ipcc and fuel.ipcc.state != "liquid":
        return "TOOL03 allows national defaults for liquid fuels only (tables 3 to 5)."
    if source_class == IPCC:
        return (
            "TOOL03 takes the IPCC's figures only at a limit of their range, and the IPCC gives no density."
        )
    return None


def _advice(record: Record) -> str:
    typed = [record.sheet.headers[key] for key in _RANKED[:-1] if record[key] is not None]
    advice = f" Clear {' and '.join(typed)}, so that the IPCC's limits are taken." if typed else ""
    if record["density"] is not None:
        advice += " Take the density from the supplier, and set Source class to supplier."
    return advice


def _at_limit(fuel: Fuel, record: Record, limit: Limit) -> Edit:
    """The row's NCV and factor at one of the IPCC's limits, as far as their units are like the IPCC's."""
    if fuel.ipcc is None or is_gross(record):
        return {}
    return {
        record.sheet.column(key): {record.index: figures[limit].value / factor}
        for key, unit, figures in (("ncv", PER_MASS, fuel.ipcc.ncv), ("ef", CO2_PER_ENERGY, fuel.ipcc.ef))
        if figures
        and unit_kind(record, key) == unit
        and (factor := units.factor(record[f"{key}_unit"], unit))
    }


@dataclass(frozen=True)
class FuelSources:
    calculation: Calculation
    checks: Checks
    doubts: Doubts

    def check(self, fuels: FuelBook) -> None:
        """Asks for the class of each row's source, and for an explanation where TOOL03 does not allow it."""
        for fuel in fuels:
            if fuel.is_purchased or fuel.is_biofuel:
                continue
            for record in fuel.records:
                if all(record[key] is None for key in _RANKED):
                    continue
                if record.lacks("source_class"):
                    message = (
                        f"{fuel.name} has no Source class, and TOOL03 allows only some sources. Choose "
                        "under Source class where its values come from."
                    )
                    self.calculation.findings.report(
                        SOURCE_CLASS_MISSING, record.place("source_class"), message
                    )
                elif problem := _problem(fuel, record):
                    self.doubts.when_priced(partial(self._question, fuel, record, problem))

    def _question(self, fuel: Fuel, record: Record, problem: str) -> None:
        edits = [edit for limit in (Limit.LOWER, Limit.UPPER) if (edit := _at_limit(fuel, record, limit))]
        tonnes = max(0, *map(self.doubts.tonnes_lost_by, edits)) if edits else None
        found = f"The values of {fuel.name} have the source class {record['source_class']}. {problem}"
        message = (
            (
                f"{found} With the IPCC's limits in their place, the result could be about {tonnes:,.2f} t "
                "worse."
            )
            if tonnes
            else found
        )
        about = fuel.name, record["year"]
        if reason := self.checks.explanation_of(SOURCE_CLASS_NOT_ALLOWED, about):
            days = days_of(record["year"]) if record["year"] else None
            self.calculation.deviations.append(
                Deviation(_KIND, fuel.name, days, f"{found} Explanation: {reason}", tonnes)
            )
        else:
            message += f"{_advice(record)} Your design document may have fixed these values."
        self.checks.needs_explaining(
            SOURCE_CLASS_NOT_ALLOWED, record.place("source_class"), message, about, tonnes=tonnes
        )
