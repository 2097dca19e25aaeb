"""Water and steam by IAPWS-IF97. Pressures are absolute, in MPa; temperatures in °C; enthalpies in MJ/t."""

import seuif97

from xlcalc.model.expressions.expr import Default

CRITICAL_PRESSURE, CRITICAL_TEMPERATURE = 22.064, 373.946
ATMOSPHERE = 0.101325
# The limits of the formulation's regions 1 to 4. Below the triple point there is no liquid water.
PRESSURES, TEMPERATURES = (0.000612, 100.0), (0.01, 800.0)

_SOURCE = "IAPWS-IF97, looked up with the seuif97 library"
_LIQUID, _VAPOUR = 0.0, 1.0


def boiling_point(pressure: float) -> float:
    """The temperature in °C at which water boils at an absolute pressure in MPa."""
    return float(seuif97.px2t(pressure, _VAPOUR))


def boiling_pressure(temperature: float) -> float:
    """The absolute pressure in MPa at which water boils at a temperature in °C."""
    return float(seuif97.tx2p(temperature, _VAPOUR))


def _enthalpy(symbol: str, state: str, value: float) -> Default:
    return Default(symbol, f"Enthalpy of {state}", round(value, 6), "MJ/t", _SOURCE)


def _at(pressure: float, temperature: float) -> str:
    return f"{pressure:.6g} MPa absolute and {temperature:.6g} °C"


def single_phase(pressure: float, temperature: float) -> Default:
    """Superheated steam, or liquid water where the temperature is below the boiling point."""
    return _enthalpy("h", f"steam at {_at(pressure, temperature)}", seuif97.pt2h(pressure, temperature))


def saturated_steam(pressure: float) -> Default:
    """The enthalpy in MJ/t of dry saturated steam at an absolute pressure in MPa, with its source."""
    state = f"dry saturated steam at {_at(pressure, boiling_point(pressure))}"
    return _enthalpy("h_g", state, seuif97.px2h(pressure, _VAPOUR))


def saturated_water(temperature: float) -> Default:
    """The enthalpy in MJ/t of saturated water at a temperature in °C, with its source."""
    return _enthalpy("h_f", f"saturated water at {temperature:.6g} °C", seuif97.tx2h(temperature, _LIQUID))
