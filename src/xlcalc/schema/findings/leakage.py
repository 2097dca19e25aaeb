"""Leakage."""

from xlcalc.schema.findings.effects import error, explain, not_ready

UPSTREAM_MISSING = error("upstream-missing", "A fuel needs Upstream or LNG on Fuels. Fill it.")
UPSTREAM_SHARED = not_ready(
    "upstream-shared", "One `EF_UPSTREAM` applies to both a gas and an oil. Name its fuel under Applies to."
)
LEAKAGE_NOT_COUNTED = explain(
    "leakage-not-counted", "A Leakage row is not wholly deducted. Check its dates and ID."
)
SCRAPPING_UNCOUNTED = not_ready(
    "scrapping-uncounted", "A programme lacks `N_DISTRIBUTED` or `N_SCRAPPED`. Enter them."
)
SCRAPPING_MISMATCH = explain(
    "scrapping-mismatch",
    "`N_DISTRIBUTED` and `N_SCRAPPED` differ. Enter the emissions of equipment that is still in use as Leakage.",
)
SWITCH_DENIED = explain(
    "fuel-switch-denied", "Fuel switch says no, but the readings show one. Correct it, or say why."
)
