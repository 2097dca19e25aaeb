"""AMS-II.F."""

from xlcalc.schema.findings.effects import error, explain, note, warning

PRODUCTION_MISSING = error("production-missing", "A farm lacks area and harvest for a year. Add the row.")
CROP_CHANGED = explain(
    "crop-changed",
    "A farm grows a crop that it did not grow in its baseline period. Explain why it still does as much "
    "work as before.",
)
CROP_DROPPED = warning(
    "crop-dropped",
    "A main crop of the baseline is not grown in a year, so the farm earns no credits in it. Add or correct its row.",
)
SERVICE_CUT = note(
    "service-cut", "Less land or a smaller harvest cuts a farm's baseline by over a tenth. Check Production."
)
HARVEST_FELL = explain(
    "harvest-fell",
    "The service is measured by area, and a main crop's harvest fell by over a fifth. Say why it fell.",
)
SOLAR_NOT_CREDITED = note(
    "solar-not-credited",
    "A farm's own solar power is not an energy saving, so it earns no credits here. Other methodologies "
    "credit it.",
)
CROPS_RESTING = explain(
    "crops-resting",
    "A farm in rotation grows only minor crops in a year. Explain why it still does as much work as before.",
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
