"""Sources of electricity, and TOOL05."""

from xlcalc.schema.findings.effects import error, explain, not_eligible, not_ready

SOURCE_JOINED = error(
    "source-joined",
    "A reading names several sources, but the electricity of each is needed. Split the reading or, under TOOL05, "
    "give the joined name rows of `grid or captive`.",
)
SOURCE_WITHOUT_FACTOR = explain(
    "source-without-factor",
    "A named source of electricity has no `EF_EL` of its own, and takes the general one. Check its spelling, or "
    "give it a row.",
)
LOSSES_ZERO = explain(
    "losses-zero",
    "A grid has losses of 0, which makes the project's emissions too low. Enter its `TDL`. A source "
    "counts as a grid if its `EF_EL` is TOOL07's, applies to `Grid` or names a margin as its source.",
)
LOSSES_SHARED = explain(
    "losses-shared",
    "Sources of one building have different factors but the same losses. Give each its own `TDL`: 0 for a"
    " plant on the site.",
)
PERFORMANCE_IMPLAUSIBLE = explain(
    "performance-implausible",
    "A boiler's efficiency is outside 50% to 100%, a COP outside 2 to 8, or a captive plant's fuel use "
    "outside 6 to 24 GJ/MWh. Check the numbers and units behind it.",
)
TOOL_SHEET_EMPTY = error(
    "tool-sheet-empty",
    "`EF_EL` asks for TOOL07 or a captive plant, but its sheets have no rows. Fill them, or enter a number.",
)
TOOL_SHEET_UNUSED = not_ready(
    "tool-sheet-unused",
    "The sheets of the grid or of captive plants are filled, but no `EF_EL` uses them. Enter `TOOL07` or `captive "
    "plant` as its value, or delete the rows.",
)
SOURCES_UNCLEAR = error(
    "sources-unclear",
    "`grid or captive` does not name two sources that each have a factor. Join them with + under Applies "
    "to, and give each a row.",
)
CAPTIVE_LOSSES = error(
    "captive-losses", "Grid losses would apply to a captive plant. Give that source its own row of `TDL`."
)
CAPTIVE_PLANT_MISSING = error(
    "captive-plant-missing",
    "No captive plant has the source's name, or one lacks a row for the year. Correct the name, or add "
    "the row.",
)
CAPTIVE_FUEL_MISSING = error(
    "captive-fuel-missing",
    "A row of Captive plants has no fuel. Enter it on Captive fuel or Readings, even if it is 0.",
)
CAPTIVE_IDLE = error(
    "captive-idle",
    "A captive source generates nothing in a year that needs its factor. Enter the generation, or another"
    " `EF_EL` for that year.",
)
CAPTIVE_UNUSED = explain(
    "captive-unused", "A captive plant is used for no emission factor. Give it a row of `EF_EL`, or explain."
)
PLANT_EFFICIENCY = error(
    "plant-efficiency", "An efficiency is 0, or has no fuel beside it. Correct it, or name the fuel."
)
PLANT_FACTOR_IMPLAUSIBLE = explain(
    "plant-factor-implausible",
    "A grid plant's factor is neither 0 nor from 0.2 to 2 tCO2/MWh; or a captive plant's is over 2, its "
    "power is over 65% of its fuel's energy, or its fuel cannot give its power and heat. Correct it, or "
    "explain.",
)
GRID_DATA_YEAR = not_ready(
    "grid-data-year",
    "An ex-post margin is used for a second year, before its year, or over two years after. Enter that "
    "year's factor in a row of its own.",
)
CAPTIVE_RENEWABLE = not_eligible(
    "captive-renewable", "TOOL05 on its own does not apply where a captive plant makes renewable power."
)
CONSUMER_TWICE = explain(
    "consumer-twice",
    "A consumer's electricity may be counted twice, because it is given in two of these ways: as readings, "
    "as its plant's fuel, or as rated capacity. Keep one, or explain.",
    may_raise_claim=False,
)
BASELINE_BY_FUEL = error(
    "baseline-by-fuel", "TOOL05's option B3 is not for a baseline. Enter the electricity, with its Source."
)
CAPTIVE_GENERATION_MISSING = error(
    "captive-generation-missing",
    "A captive plant has no generation. Enter it, or name the plant under Source on Readings.",
)
CAPTIVE_FUEL_TWICE = explain(
    "captive-fuel-twice",
    "A captive plant's fuel may be on Readings as well, and so count twice. Say under Source there what burns it.",
)
CAPTIVE_UNDATED = explain(
    "captive-undated",
    "A captive plant's row without a Year applies to over twelve monitored months. Give each year a row.",
)
CAPTIVE_HISTORY_SHORT = explain(
    "captive-history-short",
    "A captive plant lacks some of the three years before the project. Add them, or explain.",
)
