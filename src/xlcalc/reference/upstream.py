"""Upstream emission factors: table 2 of the annex that AMS-II.E 10, AMS-II.F 09 and AMS-II.H 01 share."""

from typing import NamedTuple

from xlcalc.model.expressions.expr import Default

COAL, OIL, GAS = "coal", "oil", "gas"
_TABLE = "Annex 1, table 2 (from the Revised 1996 IPCC Guidelines, volume 3)"


class Upstream(NamedTuple):
    family: str
    methane: Default


def _coal(mining: str, value: float, remark: str = "") -> Upstream:
    return Upstream(COAL, Default("EF_upstream", f"Methane from {mining}", value, "tCH4/kt", _TABLE + remark))


def _fluid(family: str, what: str, production: float, downstream: float, total: float) -> Upstream:
    description = f"Methane from {what}: production {production:g}, processing and transport {downstream:g}"
    return Upstream(family, Default("EF_upstream", description, total, "tCH4/PJ", _TABLE))


UPSTREAM = {
    "underground coal": _coal("underground coal mining", 13.4),
    "surface coal": _coal(
        "surface coal mining",
        0.8,
        ", as AMS-II.H prints it; 8.0 in copies of the other texts would raise the claim",
    ),
    "oil": _fluid(OIL, "oil", 2.5, 1.6, 4.1),
    "gas USA and Canada": _fluid(GAS, "gas in the USA and Canada", 72, 88, 160),
    "gas Eastern Europe": _fluid(GAS, "gas in Eastern Europe and the former USSR", 393, 528, 921),
    "gas Western Europe": _fluid(GAS, "gas in Western Europe (total as printed)", 21, 85, 105),
    "gas rest of world": _fluid(GAS, "gas in the rest of the world", 68, 228, 296),
}
UPSTREAM_CLASSES = tuple(UPSTREAM)
