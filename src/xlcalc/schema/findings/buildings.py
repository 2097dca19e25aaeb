"""AMS-II.E."""

from xlcalc.schema.findings.effects import error, explain, not_eligible, not_ready, note, warning

SIZE_UNCHECKED = not_ready(
    "size-unchecked", "A given benchmark does not tell the energy saved. Enter `ENERGY_SAVED`."
)
CATEGORY_UNKNOWN = error("category-unknown", "The category is not in Appendix 1. Pick one, or fill Class.")
CATEGORY_UNLISTED = warning(
    "category-unlisted", "A category of your own is taken as the Class that you gave."
)
CATEGORY_CONFLICT = error("category-conflict", "Class contradicts the category. Clear it.")
FLOOR_AREA_MISSING = error("floor-area-missing", "This unit needs a floor area. Enter it.")
FLOOR_AREA_UNLIKE = not_eligible(
    "floor-area-unlike", "Similar or sampled units differ by over 20% in size. Regroup them."
)
GROUP_MIXED = not_eligible("group-mixed", "A group has several categories. Split it.")
OCCUPANCY_MISSING = error("occupancy-missing", "A unit lacks occupants or hours for a year. Add the row.")
HOURS_IMPOSSIBLE = error("hours-impossible", "Over 168 hours a week. Enter one week's hours.")
USE_CHANGED = note("use-changed", "Occupants or hours fail paragraph 27.")
BASELINE_NOT_VALID = explain(
    "baseline-not-valid",
    "A building has no valid baseline in a year, so it earns no credits. An explanation accepts that loss. "
    "To earn, add a calibrated simulation.",
    may_raise_claim=False,
)
BASELINE_MISSING = error(
    "baseline-missing", "A new unit has neither a simulation nor similar units. Add one or the other."
)
BASELINE_TWO_WAYS = explain(
    "baseline-two-ways", "A new unit has both; the simulation is used. Clear its Group if that is right."
)
FIRST_YEAR_UNUSUAL = explain(
    "first-year-unusual",
    "A new unit's fixed simulation is of a year that failed paragraph 27. Show that it suits ordinary years.",
)
CALIBRATION_MISSING = not_ready(
    "calibration-missing",
    "A simulation lacks monthly readings to test it by. Add them. Ex ante it is a note.",
)
CALIBRATION_FAILED = warning(
    "calibration-failed", "A simulation misses the meters, and is not used. Calibrate it again."
)
FOOTNOTE_9_NOT_ALLOWED = error(
    "footnote-9-not-allowed", "The adjustment needs over 300 units, all metered. Answer no."
)
SHARES_OVER_ONE = error("shares-over-one", "Heating and cooling shares exceed 100%. Correct one.")
SIMILAR_DATES_MISSING = not_ready(
    "similar-dates-missing", "A similar unit lacks Completed or Occupied since. Enter them."
)
SIMILAR_DATES_REVERSED = error(
    "similar-dates-reversed", "It was occupied before it was completed. Correct a date."
)
SIMILAR_AGE = not_eligible("similar-age", "A similar unit is too old, or occupied too briefly. Take it out.")
SIMILAR_HOURS = not_eligible("similar-hours", "A similar unit was in use under 30 hours a week. Take it out.")
SIMILAR_OCCUPANCY = not_ready(
    "similar-occupancy", "A similar home's occupants are over 20% off the new home's. Take it out."
)
SIMILAR_PRECISION = not_ready("similar-precision", "The similar units miss 90/10. Add units.")
SIMILAR_HIGHEST = warning(
    "similar-highest", "The baseline is their highest electricity, as printed; the mean is shown too."
)
COMPARISON_UNUSED = warning(
    "comparison-unused", "Similar or benchmark units serve no project unit. Check Group, Category and Region."
)
SAMPLE_SIZE = error("sample-size", "`N` is under the sample's size, or the sample is one unit. Correct it.")
SAMPLE_CHANGES = not_ready(
    "sample-changes",
    "Units join or leave a sample, and one `N` serves several years. Give `N` for each year.",
)
SAMPLE_SMALL = not_ready("sample-small", "Fewer than 30 units are sampled. Meter more.")
PRECISION_MISSED = warning(
    "precision-missed", "A sample misses 90/10, so the lower bound of its reductions counts."
)
PRECISION_POOR = not_ready(
    "precision-poor", "Its precision is worse than 15%. Meter as many units as the message says."
)
BENCHMARK_MISSING = error(
    "benchmark-missing", "A unit has no benchmark. Give one, or add benchmark units of its kind."
)
BENCHMARK_EMPTY = error("benchmark-empty", "A benchmark home has no occupants. Take it out.")
BENCHMARK_SHARED = explain(
    "benchmark-shared", "One figure serves several categories or both cohorts. Give each a row."
)
BENCHMARK_PART_YEAR = explain(
    "benchmark-part-year",
    "A benchmark is measured over, or set against, some seasons more than others. Use whole years.",
)
BASELINE_FAR_ABOVE_CODE = explain(
    "baseline-far-above-code",
    "A new unit's baseline is over five times its code's limit. Look for a wrong unit or floor area.",
)
BENCHMARK_BURNS_FUEL = explain(
    "benchmark-burns-fuel",
    "A unit enters no fuel, or next to none, and its benchmark burns some. Check its fuel readings.",
)
BENCHMARK_NOT_APPROVED = note(
    "benchmark-not-approved", "`SE_GFA` is computed here, so is no approved standardized baseline."
)
NOT_RESIDENTIAL = not_eligible("not-residential", "Option 3 is for homes only. Use option 1 or 2.")
