"""AMS-II.H."""

from xlcalc.schema.findings.effects import error, explain, not_eligible, not_ready, note, warning

PLANT_MISSING = error(
    "plant-missing", "Equipment has no project plant. Add a CHP or CCHP with the Status `project`."
)
EQUIPMENT_INCOMPLETE = error(
    "equipment-incomplete",
    "A cell that this Kind and Status need is blank, or equipment that burns fuel has none. Fill it in.",
)
EQUIPMENT_CONFLICT = error(
    "equipment-conflict",
    "The project plant is not a CHP or CCHP, a chiller is displaced with no CCHP, or equipment that would "
    "be built has several fuels. Correct the cell named.",
)
EQUIPMENT_CELL_UNUSED = warning(
    "equipment-cell-unused", "A cell has no meaning for this Kind and Status. Clear it, or correct those two."
)
SERVICE_ENDED = note(
    "service-ended",
    "The service of some equipment ended before the monitoring period, so its share earns no credits.",
)
ITEM_NOT_ALLOWED = error(
    "item-not-allowed", "This equipment cannot have readings of that item. Correct the ID or the item."
)
READING_BEFORE_START = error(
    "reading-before-start",
    "A reading of the project plant ends before the project starts. Correct its ID or dates.",
)
DISPLACED_STILL_RUNNING = explain(
    "displaced-still-running",
    "Displaced equipment has output in the monitoring period. If it stays in use, make it `retained`.",
)
ZERO_WHILE_RUNNING = explain(
    "zero-while-running",
    "On the same days, the plant has output but no fuel, or old equipment has fuel but no output. Enter the true "
    "reading.",
)
GAPS_NOT_ALLOWED = note(
    "gaps-not-allowed",
    "`Missing data` is `no credit`, which has no effect here. To fill gaps, choose `conservative`.",
)
STEAM_STATE = error(
    "steam-state",
    "The pressure, its unit, a temperature or the dryness is missing, impossible or not that of steam. "
    "Correct the cell named.",
)
STEAM_BELOW_ATMOSPHERE = explain(
    "steam-below-atmosphere",
    "The steam would be under vacuum. For hot water, give only the temperature difference.",
)
DIFFERENCE_MISSING = error("difference-missing", "Water has no temperature difference. Enter it.")
DIFFERENCE_IMPLAUSIBLE = explain(
    "difference-implausible",
    "The temperature difference is outside 1 to 15 °C for chilled water, or 1 to 80 °C for hot. Enter the "
    "difference between supply and return.",
)
STATE_BETWEEN_READS = error(
    "state-between-reads",
    "A dial of steam or water has several temperatures or pressures in a day. Enter each rise as an `advance`.",
)
WATER_CELL_UNUSED = warning(
    "water-cell-unused",
    "A cell for steam or water is filled on a reading that does not use it. Check the reading's unit.",
)
SHARES_ABOVE_ONE = error(
    "shares-above-one", "The shares given for one output add up to over 100%. Lower them."
)
CANDIDATE_ZERO = error("candidate-zero", "An `ETA`, `COP` or `SFC` is 0. Enter the value, or clear it.")
CANDIDATES_TOO_FEW = not_ready(
    "candidates-too-few",
    "There is one manufacturer's value. Add a second, or set `Performance from` to `measurement` for a "
    "boiler or chiller.",
)
INPUT_ZERO = error(
    "input-zero", "Displaced equipment has output, but used no fuel or electricity. Correct its readings."
)
OUTPUTS_EXCEED_FUEL = explain(
    "outputs-exceed-fuel",
    "The plant delivers more energy than its fuel holds, in a year or between two reads. Check the readings and units.",
)
OUTPUT_EXCEEDS_CAPACITY = explain(
    "output-exceeds-capacity", "The plant delivers more heat or cooling than its capacity allows. Check both."
)
POWER_EFFICIENCY_IMPLAUSIBLE = explain(
    "power-efficiency-implausible",
    "The plant's power is over 65% of its fuel's energy. Check that all its fuel is entered.",
)
OUTPUT_UNLIKE_BASELINE = explain(
    "output-unlike-baseline",
    "An output of the project is over 125%, or under 1%, of a baseline year's. Look for a supplier left "
    "out, a wrong unit or exports that are not entered.",
)
LOAD_IMPLAUSIBLE = explain(
    "load-implausible",
    "A boiler's or chiller's baseline output is under 0.5% of what its capacity gives, or above it. Check"
    " both, and their units.",
)
CHARGE_IMPLAUSIBLE = explain(
    "charge-implausible",
    "A chiller's charge is outside 50 to 2,000 kg for each MW. Check both, and their units.",
)
OUTPUT_DISPLACES_NOTHING = warning(
    "output-displaces-nothing",
    "No equipment is listed for the plant's power or heat, so that output earns no credits. Add the "
    "equipment that supplied it before.",
)
CAPACITY_MISSING = not_ready(
    "capacity-missing", "A capacity is blank, so the 5% limit is not checked. Enter it."
)
CAPACITY_EXCEEDED = not_eligible(
    "capacity-exceeded",
    "Heat or cooling capacity grows by over 5%. Check that every boiler and chiller is listed.",
)
CAPACITY_BY_UNBUILT = explain(
    "capacity-by-unbuilt",
    "The limit of 5% is met only by counting equipment that would have been built. Explain why it was planned "
    "without the project.",
)
COOLING_NOT_COVERED = note(
    "cooling-not-covered",
    "The chiller is not driven directly by exhaust gas (H-6 on Applicability), so cooling earns no credits.",
)
EXPORTS_EXCEED_OUTPUT = error(
    "exports-exceed-output", "A plant exports more than it generates. Give its output before exports."
)
GRID_FACTOR_NEEDED = error(
    "grid-factor-needed",
    "The site has no grid, but the plant consumes electricity. Enter its source's `EF_EL`, or 0 for its own power.",
)
ONE_DENSITY_FOR_BOTH = warning(
    "one-density-for-both",
    "One `RHO_W` applies to both hot and chilled water. Give each its own row, under Applies to.",
)
NO_OLD_REFRIGERANT = note(
    "no-old-refrigerant",
    "A chiller would have been built, and no old refrigerant is named. No leakage of refrigerant is deducted.",
)
COMBINED_PLANT_DISPLACED = not_eligible(
    "combined-plant-displaced",
    "A CHP or CCHP is displaced. If it is the new plant, set its Status to `project`.",
)
NO_CHILLER_DISPLACED = not_eligible(
    "no-chiller-displaced", "A CCHP replaces no compression chiller. Add the chiller."
)
NOT_OPERATED = not_eligible(
    "not-operated",
    "Displaced equipment has no output in one of the three baseline years. Make it `retained`.",
)
REFRIGERANT_NOT_ALLOWED = not_eligible(
    "refrigerant-not-allowed", "The project's refrigerant warms the climate or depletes ozone."
)
REFRIGERANT_UNKNOWN = error(
    "refrigerant-unknown",
    "The refrigerant is not on the list. Correct its name, or give `GWP_j` for it on Parameters.",
)
REFRIGERANT_UNLISTED = note(
    "refrigerant-unlisted",
    "A gas with your own `GWP_j` counts as leakage, but avoiding its leaks earns no credits.",
)
REFRIGERANT_DEDUCTED = note(
    "refrigerant-deducted", "A refrigerant is not marked as destroyed, so its whole charge is deducted."
)
CHARGE_ZERO = error(
    "charge-zero",
    "The charge of a refrigerant that is not destroyed is 0. Enter what the chiller holds when full.",
)
NO_EARLIER_PERIOD = error(
    "no-earlier-period",
    "The refrigerant is marked as deducted earlier, but the period starts with the project. Enter `no`.",
)
