"""The Equipment sheet: what each row is, what it delivers, and which of its cells must be filled."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from xlcalc.methods.ams_ii_h.template import (
    BOILER,
    CAPTIVE,
    CCHP,
    CHILLER,
    CHP,
    EXISTING,
    GRID,
    PROJECT,
    UNBUILT,
)
from xlcalc.model.findings import Place
from xlcalc.model.names import fold
from xlcalc.model.periods import Span
from xlcalc.model.records import Record
from xlcalc.model.table import Row, Table
from xlcalc.schema.findings.methods import cogeneration as found
from xlcalc.schema.sheets.readings import COOLING_OUTPUT, HEAT_OUTPUT, POWER_OUTPUT, REFRIGERANT
from xlcalc.steps.inputs.context import CannotGoOnError, Context
from xlcalc.steps.inputs.fuels.book import Fuel
from xlcalc.steps.intake.readings import Item
from xlcalc.steps.metering.coverage import items_in
from xlcalc.steps.metering.tally import Metering

POWER = Item(POWER_OUTPUT, ("MWh",))
HEAT = Item(HEAT_OUTPUT, ("GJ", "t", "m3"))
COOLING = Item(COOLING_OUTPUT, ("MWh", "t", "m3"))
RECHARGE = Item(REFRIGERANT, ("t",))

WORDS = {POWER: "Power", HEAT: "Heat", COOLING: "Cooling"}
CAPACITIES = {HEAT: "heat_capacity", COOLING: "cooling_capacity"}
_OUTPUTS = {
    GRID: (POWER,),
    CAPTIVE: (POWER,),
    BOILER: (HEAT,),
    CHILLER: (COOLING,),
    CHP: (POWER, HEAT),
    CCHP: (POWER, HEAT, COOLING),
}


@dataclass(eq=False, frozen=True)
class Equipment:
    record: Record
    name: str
    kind: str
    status: str
    outputs: tuple[Item, ...]
    # The fuels that its row names.
    fuels: tuple[Fuel, ...] = ()

    @property
    def place(self) -> Place:
        return self.record.place("id")

    @property
    def is_project(self) -> bool:
        return self.status == PROJECT

    @property
    def is_combined(self) -> bool:
        return self.kind in (CHP, CCHP)

    @property
    def is_displaced(self) -> bool:
        return self.status in (EXISTING, UNBUILT)

    @property
    def burns_fuel(self) -> bool:
        return self.kind not in (GRID, CHILLER)

    @property
    def has_service_end(self) -> bool:
        return self.is_displaced and self.kind != GRID

    def __str__(self) -> str:
        return f"{self.name} ({self.kind}, {self.status})"


class EquipmentUse(NamedTuple):
    """What a unit supplies on some days, or would have: to the site, or as power to a displaced `chiller`.

    `days` are one of the context's pieces: a calendar year of the period, or its part in one financial year.
    """

    unit: Equipment
    days: Span
    chiller: Equipment | None = None

    @property
    def year(self) -> int:
        return self.days.first.year

    @property
    def own(self) -> "EquipmentUse":
        """The same unit and days, whatever it supplies."""
        return EquipmentUse(self.unit, self.days)


def label_days(context: Context, table: Table[Row], use: Callable[[Row], EquipmentUse]) -> None:
    """Labels each row with its year and, where the project has financial years, with its days."""
    table.label("Year", lambda row: use(row).year)
    if context.calendar.is_financial:
        table.label("Days", lambda row: str(use(row).days))


def days_named(context: Context, use: EquipmentUse) -> str:
    """The year of a row in words, or its days where the project has financial years."""
    return str(use.days if context.calendar.is_financial else use.year)


def require(context: Context, unit: Equipment, key: str, why: str) -> None:
    """Report an error if the cell `key` of the equipment's row is blank. `why` says what belongs in it."""
    if unit.record.lacks(key):
        header = unit.record.sheet.headers[key]
        column = "" if key in unit.record.sheet.letters else " Add that column to Equipment."
        message = f"{unit} needs a value under {header}: {why}.{column}"
        context.findings.report(found.EQUIPMENT_INCOMPLETE, unit.record.place(key), message)


def _named_fuels(context: Context, unit: Equipment) -> tuple[Fuel, ...]:
    typed = unit.record["fuel"]
    book = context.fuels
    place = unit.record.place("fuel")
    if typed is None or not unit.burns_fuel:
        return ()
    fuels = book.require_all(typed, place)
    if len(fuels) > 1 and unit.status == UNBUILT:
        message = f"{unit} can have only one fuel. Give it a row for each fuel, each with its own Share."
        context.findings.report(found.EQUIPMENT_CONFLICT, place, message)
    return tuple(filter(None, fuels))


def _outputs(metering: Metering, unit: Equipment) -> tuple[Item, ...]:
    """A CCHP plant with no heat capacity and no heat read sends all its heat to the chiller."""
    if (unit.kind, unit.status) != (CCHP, PROJECT) or unit.record["heat_capacity"]:
        return unit.outputs
    is_read = HEAT in items_in(metering.readings, unit.name, metering.context.period)
    return unit.outputs if is_read else (POWER, COOLING)


def _check_cells(context: Context, unit: Equipment) -> None:
    record = unit.record
    findings = context.findings
    if unit.has_service_end and not unit.is_combined:
        require(context, unit, "service_end", "the last day on which it would have run")
        if (end := record["service_end"]) and end < context.period.first:
            message = (
                f"{unit.name} has its Service end on {end}, so its share of the output earns no credits in "
                "this period."
            )
            findings.report(found.SERVICE_ENDED, record.place("service_end"), message)
    if unit.status == UNBUILT and not unit.is_combined:
        require(context, unit, "share", "the share of the output that it would have supplied, such as 100%")
        if unit.burns_fuel:
            require(context, unit, "fuel", "the fuel that it would have burnt")
    used = {
        "fuel": unit.burns_fuel,
        "service_end": unit.has_service_end,
        "share": unit.status == UNBUILT,
        "rated_by": unit.status == UNBUILT and unit.kind in (BOILER, CHILLER),
        **{key: output in unit.outputs for output, key in CAPACITIES.items()},
        **dict.fromkeys(("refrigerant", "charge", "destroyed"), COOLING in unit.outputs),
    }
    for key, is_used in used.items():
        if not is_used and record[key] not in (None, 0, "no"):
            message = (
                f"{record.sheet.headers[key]} is not used for {unit}. Clear it, or correct Kind or Status."
            )
            findings.report(found.EQUIPMENT_CELL_UNUSED, record.place(key), message)


def _check_whole(context: Context, units: list[Equipment]) -> None:
    plants = [unit for unit in units if unit.is_project]
    if not plants:
        message = "There is no project plant. Add a row of Kind CHP or CCHP, with the Status project."
        context.findings.report(found.PLANT_MISSING, context.inputs["Equipment"].end(), message)
    elif not any(plant.kind == CCHP for plant in plants):
        for unit in units:
            if unit.is_displaced and unit.kind == CHILLER:
                message = (
                    f"{unit.name} cannot be displaced, since no project plant cools. "
                    "Set its Status to retained, or the plant's Kind to CCHP."
                )
                context.findings.report(found.EQUIPMENT_CONFLICT, unit.record.place("status"), message)


def read_equipment(metering: Metering) -> list[Equipment]:
    """Return the sound rows of Equipment in the order of their IDs, and report what each lacks."""
    context = metering.context
    sheet = context.inputs["Equipment"]
    units: dict[str, Equipment] = {}
    for record in sheet:
        name = record["id"]
        kind = record["kind"]
        status = record["status"]
        if name is None or kind is None or status is None:
            continue
        unit = Equipment(record, name, kind, status, _OUTPUTS[kind])
        if unit.is_project and not unit.is_combined:
            message = (
                f"The project plant must be a CHP or CCHP, not a {kind}. Enter the whole installation as one "
                "row, with the readings of its boilers and chillers under that ID."
            )
            context.findings.report(found.EQUIPMENT_CONFLICT, record.place("kind"), message)
        elif fold(name) not in units:
            fuels = _named_fuels(context, unit)
            outputs = _outputs(metering, unit)
            units[fold(name)] = replace(unit, fuels=fuels, outputs=outputs)
            _check_cells(context, unit)
    listed = [units[key] for key in sorted(units)]
    if listed and len(listed) == len(sheet):
        _check_whole(context, listed)
    if not any(unit.is_project for unit in listed):
        raise CannotGoOnError
    return listed
