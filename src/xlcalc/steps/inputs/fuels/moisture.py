"""From a laboratory's figures for a dried sample to those of the fuel as it was weighed."""

import re
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from xlcalc.model.expressions.cases import first_of, scaled
from xlcalc.model.expressions.expr import Cited, Default, Expr
from xlcalc.model.expressions.functions import convert
from xlcalc.model.expressions.links import cell
from xlcalc.model.findings import Findings, Place
from xlcalc.model.names import fold
from xlcalc.model.records import Inputs, Record
from xlcalc.model.texts import rule
from xlcalc.schema.findings.fuels import (
    COLUMN_OF_MOISTURE,
    MOISTURE_AS_FRACTION,
    MOISTURE_UNUSED,
    MOISTURE_WRONG,
)
from xlcalc.schema.sheets.fuels import FUELS, MOISTURE_IN_SAMPLE, MOISTURE_WEIGHED
from xlcalc.steps.inputs.checks import Checks
from xlcalc.steps.inputs.fuels.book import CO2_PER_MASS, PER_MASS, PER_VOLUME, Fuel, is_gross, unit_kind

REF = rule("moisture")
RULE = (
    "A carbon fraction or gross calorific value of a dried sample is multiplied by the ratio of dry matter in the "
    "fuel as weighed to that in the sample. A net value also loses the heat that evaporates the extra water."
)
_EVAPORATION = Default("h_water", "Heat that evaporates water at 25 °C", 2.443, "GJ/t", REF)
_KEYS = (MOISTURE_WEIGHED.key, MOISTURE_IN_SAMPLE.key)
_NAMES_MOISTURE = re.compile(r"moist|humid|humedad|umid|feucht|water ?content|wassergehalt")


class Moisture(NamedTuple):
    """Fractions of water, in the fuel as weighed and in the laboratory's sample."""

    weighed: Expr
    sample: Expr

    @property
    def ratio(self) -> Expr:
        """The dry matter in a tonne as weighed, over that in a tonne of the sample."""
        return (1 - self.weighed) / (1 - self.sample)

    def net_value(self, of_sample: Expr, ratio: Expr) -> Expr:
        """A net calorific value in GJ/t as weighed. Rows without moisture keep theirs."""
        heat = Cited(_EVAPORATION)
        return first_of((of_sample + heat * self.sample) * ratio - heat * self.weighed, of_sample)

    def reversed(self) -> "Moisture":
        """Converts the other way, from the fuel as weighed to the sample."""
        return Moisture(self.sample, self.weighed)


def has_moisture(record: Record) -> bool:
    """Whether a row of Fuels gives both moistures, and they can be true."""
    return all(record[key] is not None and record[key] < 100 for key in _KEYS)


def moisture_of(record: Record) -> Moisture:
    """The two cells of a row that `has_moisture`."""
    weighed, sample = (convert(cell(record.sheet.column(key, "%"), record.index), "%", "") for key in _KEYS)
    return Moisture(weighed, sample)


def as_in_sample(record: Record, key: str, as_weighed: Expr) -> Expr:
    """A limit for the row's carbon fraction or NCV per mass, at the moisture of its sample."""
    if not has_moisture(record):
        return as_weighed
    back = moisture_of(record).reversed()
    if key == "ncv" and not is_gross(record):
        return back.net_value(as_weighed, back.ratio)
    return scaled(as_weighed, back.ratio)


def _is_converted(record: Record) -> bool:
    return record["carbon"] is not None or unit_kind(record, "ncv") == PER_MASS


def _check_row(fuel: Fuel, record: Record, findings: Findings) -> None:
    headers = record.sheet.headers
    for key in _KEYS:
        if record.lacks(key):
            message = f"{fuel.name} has one moisture, but no {headers[key]}. Enter both, or neither."
            fuel.refuse(MOISTURE_WRONG, record.place(key), message)
        elif (record[key] or 0) >= 100:
            message = f"{headers[key]} of {fuel.name} cannot be 100 or more. Enter 15 for 15%."
            fuel.refuse(MOISTURE_WRONG, record.place(key), message)
    is_per_tonne = unit_kind(record, "ef") == CO2_PER_MASS and record["carbon"] is None
    if not _is_converted(record) or is_per_tonne or unit_kind(record, "ncv") == PER_VOLUME:
        message = (
            f"Moisture converts only a carbon fraction and an NCV per mass, so the other values of {fuel.name} are "
            "taken as they stand. Enter those for the fuel as it is weighed."
        )
        findings.report(MOISTURE_UNUSED, record.place(_KEYS[0]), message)


def check_moisture(fuel: Fuel, findings: Findings) -> None:
    """Reports moisture that is incomplete or impossible, or given for only some of a fuel's rows."""
    stated = [record for record in fuel.records if not all(map(record.lacks, _KEYS))]
    if not stated:
        return
    for record in fuel.records:
        if not all(map(record.lacks, _KEYS)):
            _check_row(fuel, record, findings)
        elif _is_converted(record):
            message = (
                f"{fuel.name} has its moisture in row {stated[0].row} but not here, so its years would not be alike. "
                "Enter both moistures on every row. If these values are for the fuel as weighed, enter 0 twice."
            )
            fuel.refuse(MOISTURE_WRONG, record.place(_KEYS[0]), message)


def question_fractions(fuels: Iterable[Fuel], checks: Checks) -> None:
    """Asks about each solid fuel whose moistures look like fractions, as its carbon beside them is."""
    for fuel in fuels:
        if fuel.ipcc and fuel.ipcc.state != "solid":
            continue
        rows = filter(has_moisture, fuel.records)
        record = next((row for row in rows if 0 < max(row[key] for key in _KEYS) < 1), None)
        if record:
            weighed, sample = (record[key] for key in _KEYS)
            message = (
                f"{fuel.name} has only {weighed:g}% of water as weighed, and {sample:g}% in the sample. If these "
                f"are fractions, the CO2 is wrong: enter {100 * weighed:g} and {100 * sample:g}."
            )
            checks.needs_explaining(MOISTURE_AS_FRACTION, record.place(_KEYS[0]), message, (fuel.name, None))


def _holds_a_figure(entry: object) -> bool:
    """A laboratory's figure is often pasted with its sign or basis, as in 12.5 % (ARB)."""
    return entry is not None and not isinstance(entry, date) and bool(re.search("[1-9]", str(entry)))


def question_own_moisture(inputs: Inputs, checks: Checks) -> None:
    """Asks for an explanation of each column of the user's own that names moisture and holds figures."""
    for sheet in filter(None, map(inputs.sheets.get, (FUELS.name, "Readings"))):
        for header, address in sheet.own_headers.items():
            entries = (record.extras.get(header) for record in sheet if record.extras)
            if _NAMES_MOISTURE.search(fold(header)) and any(map(_holds_a_figure, entries)):
                message = (
                    f'The column "{header}" gives a moisture, but it is not used. If the carbon or the calorific '
                    "value is for a dried sample, the CO2 is too high. In that case add the columns "
                    f"{MOISTURE_WEIGHED.header} and {MOISTURE_IN_SAMPLE.header} on Fuels, and delete this one."
                )
                checks.needs_explaining(
                    COLUMN_OF_MOISTURE, Place(sheet.title, address), message, (header, None)
                )
