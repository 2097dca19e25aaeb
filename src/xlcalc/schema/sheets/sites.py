"""What the templates for buildings and for farms share."""

from dataclasses import replace

from xlcalc.model.findings import Effect
from xlcalc.model.texts import rule
from xlcalc.schema import project
from xlcalc.schema.sheets import readings
from xlcalc.schema.spec import ColumnSpec, Condition, Extra, Kind, SheetSpec

START_DATE = ColumnSpec(
    "start",
    "Start date",
    Kind.DATE,
    "Only if it joins after the period starts.",
    width=12,
    new_headers=("Crediting start",),
)
CREDITING_END = ColumnSpec(
    "end",
    "Crediting end",
    Kind.DATE,
    "Only if it closes or leaves: its last day in the project.",
    width=12,
    is_last_day=True,
    is_new=True,
)
FUEL_SWITCH = ColumnSpec(
    "fuel_switch",
    "Fuel switch",
    Kind.CHOICE,
    "Whether the project changes its fuel, which brings upstream leakage. If blank, the readings decide; "
    "against a benchmark, blank means yes.",
    choices=project.YES_NO,
    synonyms=project.YES_NO_SYNONYMS,
    extras=(Extra.PROGRAMME,),
    width=10,
    is_new=True,
)
GROSS_IMPORTS = Condition(
    "PV-1",
    "Any Exported electricity stands beside gross imports as Electricity, and the panels' whole output as solar",
    rule("solar"),
    Effect.NOT_READY,
)
GWP_SET = replace(project.GWP_SET, extras=(Extra.PROGRAMME,))
_ITEMS = (readings.ELECTRICITY, readings.SOLAR, readings.EXPORTED, readings.OTHER_EMISSIONS, readings.LEAKAGE)


def site_readings(register: str) -> SheetSpec:
    """Returns the sheet Readings for the buildings or farms that the sheet `register` lists."""
    sheet = readings.readings_sheet(register, _ITEMS, ("tCO2e", "% saved"))
    return sheet.changing(
        "unit",
        hint='As on the bill. In an estimate, "% saved" is the share of the baseline that you expect to save.',
    )
