"""Buildings and farms."""

from xlcalc.schema.findings.effects import error, explain, not_ready, warning

WINDOW_WITHOUT_GAPS = warning(
    "window-without-gaps",
    "The project has one building or farm, whose baseline has gaps. Another allowed baseline period has none. Enter "
    "the dates given.",
)
NOTHING_IN_PERIOD = error(
    "nothing-in-period",
    "No building, farm or reading is left to count. Check the dates, and the warnings about IDs that are left out.",
)
SAVINGS_IMPLAUSIBLE = explain(
    "savings-implausible",
    "A building or farm uses over 80% less than its baseline, and no other energy replaces it. Look for a wrong "
    "unit or missing readings.",
)
INTENSITY_UNUSUAL = explain(
    "intensity-unusual",
    "A building uses under 2 or over 2,000 kWh/m2 a year, or a home over 100 MWh for each person. Check the "
    "readings' unit and its size.",
)
OTHER_EMISSIONS_FELL = explain(
    "other-emissions-fell",
    "`Other emissions` earn credits, but their energy cannot be checked against the size limit. Enter heat "
    "or cooling as a fuel.",
)
EXPORTS_OVER_CAPACITY = error(
    "exports-over-capacity",
    "A building exports more than its PV capacity is assumed to produce. Enter its `Solar electricity`.",
)
UNIT_NOT_STARTED = explain(
    "unit-not-started",
    "A building or farm has readings in the monitoring period, but its Start date is later. Check that date.",
)
END_BEFORE_START = error(
    "end-before-start", "A Crediting end is before the Start date in its row. Correct one."
)
READINGS_AFTER_END = explain(
    "readings-after-end",
    "A building or farm has readings after its Crediting end. Check the date, and say why it left.",
)
PART_YEAR_COARSE = not_ready(
    "part-year-coarse",
    "A building or farm is credited for part of a year, and its baseline readings are too long to show the seasons. "
    "Enter readings of at most two months.",
)
SEASON_UNKNOWN = explain(
    "season-unknown",
    "A long reading is only partly in the monitoring period, and is split by days although use depends on the "
    "season. Enter readings for just the days credited.",
)
SWITCHING_OUTWEIGHS = explain(
    "switching-outweighs",
    "Switching fuel earns more than saving energy. Show that efficiency is the aim, or use AMS-III.B.",
)
