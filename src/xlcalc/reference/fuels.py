"""The IPCC's fossil fuels, with their defaults and limits, and what else may count as a fuel."""

import tomllib
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from xlcalc.model.expressions.expr import Default

_GUIDELINES = "2006 IPCC Guidelines, volume 2, chapter 1, table"
NATURAL_GAS = "Natural Gas"


class Limit(IntEnum):
    LOWER = 0
    CENTRAL = 1
    UPPER = 2

    @property
    def words(self) -> str:
        return ("lower limit", "default", "upper limit")[self]


Triple = tuple[Default, ...]


class IpccFuel(NamedTuple):
    """Each property is indexed by Limit. The IPCC gives no NCV for industrial wastes."""

    name: str
    state: str
    ncv: Triple | None
    carbon: Triple | None
    ef: Triple | None


def _triple(fuel: str, symbol: str, what: str, values: list[float], unit: str, table: str) -> Triple:
    source = f"{_GUIDELINES} {table}"
    return tuple(
        Default(f"{symbol},{limit.name.lower()}", f"{fuel}: {what}, {limit.words}", value, unit, source)
        for limit, value in zip(Limit, values, strict=True)
    )


def _per_thousand(values: list[float]) -> list[float]:
    return [float(f"{value}e-3") for value in values]


def _load() -> dict[str, IpccFuel]:
    figures = tomllib.loads(Path(__file__).with_name("fuels.toml").read_text(encoding="utf-8"))
    return {
        name: IpccFuel(
            name,
            row["state"],
            _triple(name, "NCV", "net calorific value", row["ncv"], "GJ/t", "1.2") if "ncv" in row else None,
            _triple(name, "C", "carbon content", _per_thousand(row["carbon"]), "tC/GJ", "1.3"),
            _triple(name, "EF_CO2", "emission factor", _per_thousand(row["co2"]), "tCO2/GJ", "1.4"),
        )
        for name, row in figures.items()
    }


IPCC_FUELS = _load()

PURCHASED_HEAT, PURCHASED_COOLING, BIOFUEL = "Purchased heat", "Purchased cooling", "Biofuel"
# All that the column IPCC fuel offers.
FUEL_TYPES = {
    **IPCC_FUELS,
    **{name: IpccFuel(name, "heat", None, None, None) for name in (PURCHASED_HEAT, PURCHASED_COOLING)},
    BIOFUEL: IpccFuel(BIOFUEL, "biomass", None, None, None),
}

# Only names with one meaning: "coal", "oil" and "gas" could each be several IPCC fuels.
EVERYDAY_NAMES = {
    spelling: fuel
    for fuel, spellings in {
        "Gas/Diesel Oil": (
            "diesel",
            "diesel oil",
            "diesel fuel",
            "gas oil",
            "gasoil",
            "heating oil",
            "HSD",
            "light fuel oil",
        ),
        "Residual Fuel Oil": (
            "HFO",
            "heavy fuel oil",
            "furnace oil",
            "residual oil",
            "bunker oil",
            "bunker C",
            "mazut",
        ),
        "Liquefied Petroleum Gases": ("LPG", "liquefied petroleum gas", "propane", "butane"),
        "Motor Gasoline": ("petrol", "gasoline"),
        "Other Kerosene": ("kerosene",),
        "Other Bituminous Coal": ("bituminous coal",),
        "Lignite": ("brown coal",),
        "Petroleum Coke": ("petcoke",),
        NATURAL_GAS: ("NG", "CNG", "LNG", "PNG", "mains gas"),
        PURCHASED_HEAT: (
            "district heat",
            "district heating",
            "district steam",
            "district hot water",
            "purchased steam",
        ),
        PURCHASED_COOLING: ("district cooling", "district chilled water"),
        BIOFUEL: (
            "biomass",
            "wood",
            "wood waste",
            "bagasse",
            "biogas",
            "biodiesel",
            "landfill gas",
            "charcoal",
            "rice husk",
        ),
    }.items()
    for spelling in spellings
}
