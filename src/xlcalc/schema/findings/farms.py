"""AMS-II.F."""

from xlcalc.schema.findings.effects import error, explain, warning

PRODUCTION_MISSING = error("production-missing", "A farm lacks area and harvest for a year. Add the row.")
CROP_CHANGED = explain(
    "crop-changed", "A farm grows a crop that its baseline years lack. Say why its service is equivalent."
)
CROP_DROPPED = warning(
    "crop-dropped",
    "A main crop of the baseline is not grown in a year, so the farm's baseline is 0. Add or correct its row.",
)
CROPS_RESTING = explain(
    "crops-resting", "A farm in rotation grows only minor crops in a year. Say why its service is equivalent."
)
YIELD_DOUBLED = explain(
    "yield-doubled", "A yield per hectare is twice the baseline's or more. Look for a wrong unit."
)
FARM_IDLE = explain(
    "farm-idle",
    "A farm has no area or no harvest in a year, so it earns no credits in that year. Check Production.",
    may_raise_claim=False,
)
HARVEST_NONE = explain(
    "harvest-none",
    "A retrofit has land but never a harvest, as a pasture may. Enter its harvests, or say why it has none.",
)
