"""TOOL07."""

from xlcalc.schema.findings.effects import error, explain, not_eligible, not_ready, note

VERRA_REVISION = note(
    "verra-tool07",
    "Verra has its own revision of TOOL07, which xlcalc does not apply. Check whether your project must use it.",
)
PLANT_EMISSIONS_MISSING = error(
    "plant-emissions-missing",
    "A plant that counts has no emissions, fuel or efficiency. Enter one; 0 if it burns no fossil fuel.",
)
PLANT_EMISSIONS_TWICE = error(
    "plant-emissions-twice", "A plant has both emissions and rows on Plant fuel. Keep one."
)
PLANT_YEAR_MISSING = explain(
    "plant-year-missing",
    "A plant drops out of the list within the operating margin's years. Add a row, with 0 if it closed, "
    "or explain.",
)
GRID_YEAR_JUMP = explain(
    "grid-year-jump",
    "The grid's generation differs by over 25% from the year before. Check that both years list every "
    "plant, in MWh.",
)
UNITS_TOO_FEW = explain(
    "units-too-few", "Build margin has under five power units outside the CDM. Add the next newest."
)
PLANT_YEAR_UNUSED = note(
    "plant-year-unused", "Plants has rows from before the latest five years. Nothing to do."
)
MUST_RUN_FOSSIL = explain(
    "must-run-fossil",
    "A low-cost/must-run plant emits CO2. Mark it no, or explain how it is shown to run at any load.",
)
GRID_YEARS_FEW = explain(
    "grid-years-few", "Plants lacks some of the three or five years that are needed. Add them, or explain."
)
GRID_YEAR_EMPTY = error(
    "grid-year-empty", "No plant generates in a year. Enter the figures, or delete the year."
)
MARGIN_NOT_ALLOWED = not_eligible(
    "margin-not-allowed",
    "Low-cost/must-run plants pass none of the tests for the simple margin. Choose simple adjusted"
    " or average.",
)
LAMBDA_MISSING = error(
    "lambda-missing",
    "The simple adjusted margin has no lambda for a year. Enter lambda, the marginal hours, or both loads.",
)
LAMBDA_VALUE = error(
    "lambda-value", "Lambda is over 1, or a year has both lambda and hours. Correct it, or keep one."
)
LAMBDA_DEFAULT_NOT_ALLOWED = not_eligible(
    "lambda-default-not-allowed",
    "The lowest load is under a third of the highest, or above it. Correct the loads, or enter lambda.",
)
UNIT_DATE = explain(
    "unit-date",
    "A power unit started after the latest year on Plants. Correct the date, or explain. It is an error "
    "beyond the next calendar year, and if ages are counted before the latest year.",
)
UNIT_DIFFERS_FROM_PLANT = explain(
    "unit-differs-from-plant",
    "A power unit takes the factor of the plant with its ID, but their generation differs. Correct one, or "
    "explain.",
)
UNITS_EXCEED_GRID = error(
    "units-exceed-grid",
    "Build margin lists more generation than Plants. Correct the figures, and list those units on Plants "
    "too.",
)
OLD_UNIT_EFFICIENCY = not_ready(
    "old-unit-efficiency",
    "A fossil power unit over ten years old is in the sample with no efficiency. Enter Efficiency and Fuel.",
)
SAMPLE_EMPTY = error("sample-empty", "The build-margin sample generates nothing. Add or mark units.")
SAMPLE_SHORT = error(
    "sample-short",
    "The sample is under 20% of generation outside the CDM. Add or mark more units. With `In sample` it "
    "is no error, but the status is `not ready`.",
)
SAMPLE_DIFFERS = explain(
    "sample-differs", "`In sample` differs from the selection by date. Clear the column, or explain."
)
SAMPLE_RETROFIT = error("sample-retrofit", "A retrofit is marked as in the sample. Mark it no.")
WEIGHT_VALUE = error("weight-value", "`W_OM` is over 1, or has a Year or Applies to. Correct the row.")
WEIGHT_NOT_DEFAULT = explain(
    "weight-not-default", "`W_OM` differs from TOOL07's default. Clear it, or explain."
)
GRID_YEAR_KIND = error(
    "grid-year-kind",
    "Plants mixes calendar and financial years, or has `each year`. Write all years one way.",
)
IMPORTS_NOT_MUST_RUN = error(
    "imports-not-must-run", "Imports are one low-cost/must-run plant. Enter yes, or no under `Imports`."
)
IMPORTS_FACTOR = error(
    "imports-factor",
    "Imports have fuel or an efficiency. Clear them, and give the exporting grid's margin or nothing.",
)
IMPORTS_ANNEX_I = note(
    "imports-annex-i", "Imports from Annex I count at 0, whatever is typed. Nothing to do."
)
MARGIN_TWICE = error(
    "margin-twice",
    "`EF_OM` or `EF_BM` has several rows. Keep one, and type other years' combined margins as `EF_EL`.",
)
MARGIN_PUBLISHED = note(
    "margin-published", "`EF_OM` or `EF_BM` replaces rows that are also filled in. Nothing to do."
)
THIRD_PERIOD_MARGIN = not_ready(
    "third-period-margin", "A third crediting period keeps the second's build margin. Enter that as `EF_BM`."
)
SIMPLIFIED_MARGIN = explain(
    "simplified-margin",
    "A simplified combined margin needs the average operating margin. Choose it, or explain.",
)
OLD_EFFICIENCY_LOW = explain(
    "old-efficiency-low",
    "An old power unit's efficiency is under 35% for a solid fuel, or 30% for others. Take TOOL09's "
    "default, or explain.",
)
CLEAN_UNITS_MISSING = explain(
    "clean-units-missing",
    "Generation without CO2 has grown, but Build margin lacks the units behind it. List new wind, solar, "
    "hydro and nuclear units too.",
)
