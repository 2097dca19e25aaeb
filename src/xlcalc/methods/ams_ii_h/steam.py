"""The state of the steam on a reading, and its enthalpies. A state that is unclear is refused."""

import re
from typing import NamedTuple

from xlcalc.model import units
from xlcalc.model.expressions.expr import Default
from xlcalc.model.names import skeleton
from xlcalc.model.records import Record
from xlcalc.reference import steam
from xlcalc.reference.steam import ATMOSPHERE, CRITICAL_PRESSURE, CRITICAL_TEMPERATURE

STEAM_KEYS = ("pressure", "pressure_unit", "temperature", "feedwater", "dryness")

_PRESSURE_UNIT = re.compile(r"(bar|kpa|mpa|psi|kgf?cm2)(g|gauge|gage|a|abs|absolute)")
_NAMES = {"bar": "bar", "kpa": "kPa", "mpa": "MPa", "psi": "psi"}
# One kilogram-force on a square centimetre, in MPa.
_TECHNICAL_ATMOSPHERE = 0.0980665


class StateError(ValueError):
    """The cell at fault, and a sentence for the user."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


class State(NamedTuple):
    # Absolute, in MPa.
    pressure: float
    vapour: Default
    # The water that wet steam carries.
    liquid: Default | None
    feedwater: Default
    words: str


def _absolute_pressure(record: Record) -> float | None:
    if record["pressure"] is None:
        return None
    typed = record["pressure_unit"]
    match = _PRESSURE_UNIT.fullmatch(skeleton(typed or ""))
    if match is None:
        problem = (
            (f'"{typed}" is not a unit of pressure that says gauge or absolute')
            if typed
            else "The pressure has no unit"
        )
        raise StateError(
            "pressure_unit",
            f'{problem}. Under Pressure unit, give bar, kPa, MPa, psi or kg/cm2 with "gauge" or "absolute".',
        )
    factor = units.factor(_NAMES[match[1]], "MPa") if match[1] in _NAMES else _TECHNICAL_ATMOSPHERE
    pressure: float = record["pressure"] * factor + (ATMOSPHERE if match[2].startswith("g") else 0)
    low, high = steam.PRESSURES
    if not low <= pressure <= high:
        message = f"That is {pressure:g} MPa absolute; steam tables run from {low:g} to {high:g}."
        raise StateError("pressure", f"{message} Check the number and its unit.")
    return pressure


def _temperature(record: Record, key: str) -> float | None:
    value: float | None = record[key]
    low, high = steam.TEMPERATURES
    if value is not None and not low <= value <= high:
        message = f"{record.sheet.headers[key]} is {value:g}; steam tables run from {low:g} to {high:g} °C."
        raise StateError(key, f"{message} Check the number, and that it is in degrees Celsius.")
    return value


def _superheated(record: Record, pressure: float, temperature: float, boils: float) -> Default:
    if temperature <= boils:
        raise StateError(
            "temperature",
            f"At {record['pressure']:g} {record['pressure_unit']} water is liquid up to {boils:.1f} °C, so at "
            f"{temperature:g} °C this is not steam. For saturated steam, clear Temperature or Pressure. For hot "
            "water, give only Temperature difference.",
        )
    if record["dryness"] not in (None, 1):
        message = "Only saturated steam can be wet. Clear Dryness, or one of Temperature and Pressure."
        raise StateError("dryness", message)
    return steam.single_phase(pressure, temperature)


def _saturation(pressure: float | None, temperature: float | None) -> tuple[float, float]:
    """The pressure and temperature of saturated steam, from the one that is given."""
    if pressure is not None and pressure < CRITICAL_PRESSURE:
        return pressure, steam.boiling_point(pressure)
    if temperature is not None and temperature < CRITICAL_TEMPERATURE:
        return steam.boiling_pressure(temperature), temperature
    if pressure is None and temperature is None:
        raise StateError(
            "pressure",
            "This heat is given in tonnes, and its energy cannot be worked out from that alone. For steam, "
            "give Pressure or Temperature or both, and Feedwater temperature. For hot water, give "
            "Temperature difference.",
        )
    raise StateError(
        "temperature" if pressure is None else "pressure",
        "Steam cannot be saturated above its critical point. Check this number, or give both Pressure and "
        "Temperature.",
    )


def read_state(record: Record) -> State:
    """Return the pressure and enthalpies of the steam on a reading. Raises StateError if its cells are unclear."""
    pressure = _absolute_pressure(record)
    temperature = _temperature(record, "temperature")
    liquid = None
    if pressure is not None and temperature is not None:
        boils = steam.boiling_point(min(pressure, CRITICAL_PRESSURE))
        vapour = _superheated(record, pressure, temperature, boils)
    else:
        pressure, boils = _saturation(pressure, temperature)
        vapour = steam.saturated_steam(pressure)
        liquid = None if record["dryness"] is None else steam.saturated_water(boils)
    feedwater = _temperature(record, "feedwater")
    if feedwater is None:
        raise StateError(
            "feedwater", "Steam needs its Feedwater temperature (C), whose heat is deducted. Enter it."
        )
    if feedwater >= boils:
        message = (
            f"The feedwater, at {feedwater:g} °C, would already boil: this steam forms at {boils:.1f} °C."
        )
        raise StateError("feedwater", f"{message} Correct it, or the steam's pressure or temperature.")
    heat = "saturated" if temperature is None or record["pressure"] is None else f"{temperature:g} °C"
    words = f"{pressure:.4g} MPa absolute, {heat}; feed {feedwater:g} °C"
    return State(pressure, vapour, liquid, steam.saturated_water(feedwater), words)
