"""The range in which each property of a fuel is expected."""

from collections.abc import Iterator

from xlcalc.model import units
from xlcalc.model.expressions.expr import Cited, Expr
from xlcalc.model.expressions.links import cell
from xlcalc.model.records import Record
from xlcalc.reference.fuels import NATURAL_GAS, PURCHASED_COOLING, PURCHASED_HEAT, Limit, Triple
from xlcalc.schema.sheets.fuels import FUELS
from xlcalc.steps.inputs.fuels.book import (
    CO2_PER_ENERGY,
    CO2_PER_MASS,
    PER_MASS,
    PER_VOLUME,
    Fuel,
    FuelBook,
    is_gross,
    unit_kind,
)
from xlcalc.steps.inputs.fuels.moisture import as_in_sample
from xlcalc.steps.inputs.ranges import RangeTest, usual_range

Limits = tuple[float, float]
_LPG = "Liquefied Petroleum Gases"

# The IPCC gives nothing per volume, so these are our own generous bounds: density in t/m3 and NCV
# in GJ/m3. A second entry is the same fuel in its other phase.
_PER_VOLUME: dict[str, list[dict[str, Limits]]] = {
    NATURAL_GAS: [
        {"density": (0.0006, 0.001), "ncv": (0.028, 0.045)},
        {"density": (0.4, 0.5), "ncv": (19, 25)},
    ],
    _LPG: [{"density": (0.48, 0.6), "ncv": (22, 29)}, {"density": (0.0018, 0.0027), "ncv": (0.08, 0.125)}],
    "liquid": [{"density": (0.6, 1.25), "ncv": (26, 45)}],
    "solid": [{"density": (0.25, 1.7), "ncv": (2, 45)}],
    "gas": [{"density": (0.0004, 0.0016), "ncv": (0.0025, 0.07)}],
}
# What spans all the fuels, for one that names no IPCC fuel.
_ANY_FUEL = {"ncv": (1.2, 80), "ef": (0.0373, 0.308), "carbon": (0.07, 1)}
_ANY_FUEL_PER_VOLUME = {"density": (0.0004, 1.7), "ncv": (0.0025, 45)}
# In tCO2/GJ: from a network mostly on waste heat or clean power to one on coal, with its losses.
_PURCHASED = {PURCHASED_HEAT: (0.01, 0.17), PURCHASED_COOLING: (0.005, 0.17)}
_NET_GROSS = (0.8, 1)
_WORDS = {"ncv": "NCV", "ef": "EF_CO2", "density": "density", "carbon": "carbon fraction"}


def _ends(triple: Triple) -> tuple[Expr, Expr]:
    return Cited(triple[Limit.LOWER]), Cited(triple[Limit.UPPER])


def _per_volume(fuel: Fuel, key: str, value: float) -> Limits:
    phases = fuel.ipcc and (_PER_VOLUME.get(fuel.ipcc.name) or _PER_VOLUME.get(fuel.ipcc.state))
    ranges = [phase[key] for phase in phases or [_ANY_FUEL_PER_VOLUME]]
    return next((limits for limits in ranges if limits[0] <= value <= limits[1]), ranges[0])


def _product(first: tuple[Expr, Expr], second: tuple[Expr, Expr]) -> tuple[Expr, Expr]:
    return first[0] * second[0], first[1] * second[1]


def _limits(fuel: Fuel, key: str, unit: str, value: float = 0) -> tuple[Expr, Expr]:
    """`value` tells the phase of a fuel that comes as a gas and as a liquid."""
    ipcc = fuel.ipcc
    what = f"{fuel.ipcc.name if fuel.ipcc else 'Any fuel'}, {_WORDS[key]}"
    if key == "ef" and unit != CO2_PER_ENERGY:
        ef = _limits(fuel, "ef", CO2_PER_ENERGY)
        per_amount = PER_MASS if unit == CO2_PER_MASS else PER_VOLUME
        return _product(_limits(fuel, "ncv", per_amount, value / ef[0].value), ef)
    if key == "density" or unit == PER_VOLUME:
        return usual_range(what, _per_volume(fuel, key, value), unit)
    if ipcc and key == "ef":
        usual = _PURCHASED.get(ipcc.name, _ANY_FUEL[key])
        return _ends(ipcc.ef) if ipcc.ef else usual_range(what, usual, unit)
    if ipcc and ipcc.ncv and ipcc.carbon:
        return _ends(ipcc.ncv) if key == "ncv" else _product(_ends(ipcc.ncv), _ends(ipcc.carbon))
    return usual_range(what, _ANY_FUEL[key], unit)


def _test(fuel: Fuel, record: Record, key: str, unit: str) -> RangeTest:
    """A gross value is held against the range on gross heat."""
    typed = record[f"{key}_unit"]
    what = _WORDS[key]
    gross = is_gross(record) and record["net_gross"] and not fuel.is_purchased
    to_net = record["net_gross"] if gross and key == "ncv" else 1
    low, high = _limits(fuel, key, unit, record[key] * (units.factor(typed, unit) or 1) * to_net)
    if gross and (key == "ncv" or unit == CO2_PER_ENERGY):
        ratio = cell(record.sheet.column("net_gross"), record.index)
        what = f"{what} on gross heat"
        low, high = (low / ratio, high / ratio) if key == "ncv" else (low * ratio, high * ratio)
    if unit == PER_MASS:
        low = as_in_sample(record, key, low)
        high = as_in_sample(record, key, high)
    meant = FUELS.column(f"{key}_unit").choices
    return RangeTest(record, key, fuel.name, what, typed, unit, (low, high), meant, fuel.is_purchased)


def fuel_range_tests(fuels: FuelBook) -> Iterator[RangeTest]:
    """Yields a test of each value on Fuels against the range that is usual for its fuel."""
    for fuel in fuels:
        if fuel.is_biofuel:
            continue
        for record in fuel.records:
            for key in ("ncv", "ef", "density"):
                if (record[key] or (key == "ef" and fuel.is_purchased)) and (unit := unit_kind(record, key)):
                    yield _test(fuel, record, key, unit)
            if record["carbon"]:
                low, high = _limits(fuel, "carbon", "")
                limits = as_in_sample(record, "carbon", low), as_in_sample(record, "carbon", high)
                yield RangeTest(record, "carbon", fuel.name, _WORDS["carbon"], "fraction", "", limits)
            if record["net_gross"]:
                limits = usual_range("Net/gross ratio", _NET_GROSS, "")
                yield RangeTest(record, "net_gross", fuel.name, "net/gross ratio", "fraction", "", limits)
