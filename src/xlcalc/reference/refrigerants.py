"""Refrigerants by the names that people give them, and the IPCC's leakage rate for chillers."""

import re

from xlcalc.model.expressions.expr import Default
from xlcalc.model.names import skeleton
from xlcalc.reference.gwp import KYOTO_REFRIGERANTS, OZONE_DEPLETING_REFRIGERANTS

WATER, AMMONIA = "Water", "Ammonia"
# They neither warm the climate nor deplete ozone.
HARMLESS = (WATER, AMMONIA)
REFRIGERANTS = (*HARMLESS, *KYOTO_REFRIGERANTS, *OZONE_DEPLETING_REFRIGERANTS)

CHILLER_LEAKAGE = Default(
    "x_IPCC",
    "Share of its charge that a chiller loses in a year: the low end of 2% to 15%",
    0.02,
    "",
    "2006 IPCC Guidelines, volume 3, chapter 7, table 7.9",
)

_PREFIX = re.compile(r"^(?:freon|refrigerant)?(?:hcfc|hfc|cfc|r)?")
# An absorption chiller is often named by its pair of fluids.
_WET = "water|h2o|r718|lithiumbromide|libr|aqua"
_WATER = re.compile(f"(?:(?:{_WET})(?:and|solution)?)+")
_AMMONIA = re.compile(f"(?:(?:ammonia|nh3|r717|{_WET})(?:and|solution)?)+")


def _number(name: str) -> str:
    return _PREFIX.sub("", skeleton(name))


_BY_NUMBER = {_number(gas): gas for gas in REFRIGERANTS} | {"507": "R-507A", "717": AMMONIA, "718": WATER}


def find_refrigerant(typed: str) -> str | None:
    """Its name in REFRIGERANTS: R134a, HFC-134a and "R-134a (HFC-134a)" are one gas."""
    bare = skeleton(typed)
    if _WATER.fullmatch(bare):
        return WATER
    if _AMMONIA.fullmatch(bare):
        return AMMONIA
    found = {_BY_NUMBER.get(_number(part)) for part in re.split(r"[/()]", typed) if skeleton(part)}
    return found.pop() if len(found) == 1 else None
