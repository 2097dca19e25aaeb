"""Units of measure: their algebra for expressions, and conversions for what users type."""

from functools import cache
from pathlib import Path
from typing import Any

import pint

from xlcalc.model.digits import without_noise
from xlcalc.model.unit_names import MULTIPLE, UnitError, canonical, is_billed_units

Unit = pint.Unit

_REGISTRY: pint.UnitRegistry[Any] = pint.UnitRegistry(str(Path(__file__).with_name("units.txt")))

# People write kg/TJ for kgCO2/TJ, and kg/kWh for kgCO2/kWh.
_GASES_WRITTEN_AS_MASS = ("tCO2", "tCH4")
# The ratio of their molar masses, as TOOL03 and the IPCC round them.
_CO2_PER_CARBON = 44 / 12


@cache
def unit(name: str) -> Unit:
    """Return the unit that the source code spells as `name`. The empty string is a pure number."""
    for multiple in MULTIPLE.finditer(name):
        if multiple[0] not in _REGISTRY:
            _REGISTRY.define(f"{multiple[0]} = {multiple[1].replace('p', '.')} * fraction")
    return _REGISTRY.Unit(name.replace("%", "percent").replace(" yr", "*yr"))


def ratio(source: Unit, target: Unit) -> float | None:
    """Return how many `target` make one `source`, or None when they measure different things."""
    if source.dimensionality != target.dimensionality:
        return None
    return without_noise(_REGISTRY.Quantity(1.0, source).to(target).magnitude)


def same(first: Unit, second: Unit) -> bool:
    """Whether two units are equal, however they are written."""
    return first == second or ratio(first, second) == 1


@cache
def parse(typed: str) -> Unit:
    """Return the unit that a user typed. Raises UnitError with a sentence for that user."""
    name = canonical(typed)
    try:
        return unit(name)
    except Exception as error:  # pint's parser raises many unrelated types
        raise UnitError(f'"{typed}" is not a unit that xlcalc knows. Pick one from the list.') from error


def is_in_carbon(typed: str) -> bool:
    """Whether a unit is a factor that counts carbon, such as tC/TJ."""
    return parse(typed).dimensionality.get("[carbon]") == 1 and len(parse(typed).dimensionality) > 1


@cache
def factor(typed: str, target: str) -> float | None:
    """Return what to multiply a number in the typed unit by to get `target`, or None if it measures something else."""
    source = parse(typed)
    wanted = unit(target)
    # Electricity, and no fuel, is reckoned in MWh. A "unit" of gas differs from meter to meter.
    if target == "MWh" and is_billed_units(typed):
        source = unit("kWh")
    readings = [source, *(source * unit(gas) / unit("t") for gas in _GASES_WRITTEN_AS_MASS if gas in target)]
    if "tCO2" in target and is_in_carbon(typed):
        per_carbon = ratio(source * unit("tCO2/tC"), wanted)
        return None if per_carbon is None else per_carbon * _CO2_PER_CARBON
    return next((found for reading in readings if (found := ratio(reading, wanted)) is not None), None)


def kind_of(typed: str, candidates: tuple[str, ...]) -> str | None:
    """Return the first of `candidates` that the typed unit converts to."""
    return next((target for target in candidates if factor(typed, target) is not None), None)
