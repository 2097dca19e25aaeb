"""AMS-II.E."""

from xlcalc.schema.findings.effects import error, explain, not_eligible, not_ready, note, warning

SIZE_UNCHECKED = not_ready(
    "size-unchecked",
    "With a published benchmark, xlcalc cannot work out the energy saved for the size limit. Enter `ENERGY_SAVED`.",
)
CATEGORY_UNKNOWN = error("category-unknown", "The category is not in Appendix 1. Pick one, or fill Class.")
CATEGORY_UNLISTED = warning(
    "category-unlisted", "A category of your own is taken as the Class that you gave."
)
CATEGORY_CONFLICT = error("category-conflict", "Class contradicts the category. Clear it.")
FLOOR_AREA_MISSING = error("floor-area-missing", "This building needs a floor area. Enter it.")
FLOOR_AREA_UNLIKE = not_eligible(
    "floor-area-unlike",
    "Similar or sampled buildings differ by over 20% in floor area. Put them in separate groups.",
)
GROUP_MIXED = not_eligible("group-mixed", "A group has several categories. Split it.")
OCCUPANCY_MISSING = error(
    "occupancy-missing", "A building has no occupants or hours for a year. Add the row on Occupancy."
)
HOURS_IMPOSSIBLE = error(
    "hours-impossible", "A building is in use for over 168 hours a week. Enter the hours of one week."
)
USE_CHANGED = note(
    "use-changed",
    "A building's occupants or hours fail the test of paragraph 27, so its fixed baseline does not apply in that "
    "year.",
)
BASELINE_NOT_VALID = explain(
    "baseline-not-valid",
    "A building has no valid baseline in a year, so it earns no credits. To earn credits, add a calibrated "
    "simulation. An explanation only accepts that the year earns none.",
    may_raise_claim=False,
)
BASELINE_MISSING = error(
    "baseline-missing", "A new building has neither a simulation nor similar buildings. Add one or the other."
)
BASELINE_TWO_WAYS = explain(
    "baseline-two-ways",
    "A new building has both a simulation and similar buildings. The simulation is used. Clear its Group if that is "
    "right.",
)
FIRST_YEAR_UNUSUAL = explain(
    "first-year-unusual",
    "A new building's fixed simulation is of a year that failed paragraph 27. Explain why it suits ordinary years.",
)
CALIBRATION_MISSING = not_ready(
    "calibration-missing",
    "A simulation has no monthly readings to be tested against. Add them. In an estimate this is only a note.",
)
CALIBRATION_FAILED = warning(
    "calibration-failed",
    "A simulation differs too much from the meter readings, and is not used. Calibrate it again.",
)
FOOTNOTE_9_NOT_ALLOWED = error(
    "footnote-9-not-allowed", "The adjustment of footnote 9 needs over 300 buildings, all metered. Answer no."
)
SHARES_OVER_ONE = error("shares-over-one", "Heating and cooling shares exceed 100%. Correct one.")
SIMILAR_DATES_MISSING = not_ready(
    "similar-dates-missing", "A similar building has no Completed or Occupied since. Enter both."
)
SIMILAR_DATES_REVERSED = error(
    "similar-dates-reversed", "A similar building was occupied before it was completed. Correct a date."
)
SIMILAR_AGE = not_eligible(
    "similar-age", "A similar building is too old, or has not been occupied for long enough. Take it out."
)
SIMILAR_HOURS = not_eligible(
    "similar-hours", "A similar building was in use for under 30 hours a week. Take it out."
)
SIMILAR_OCCUPANCY = not_ready(
    "similar-occupancy", "A similar home's occupants differ from the new home's by over 20%. Take it out."
)
SIMILAR_PRECISION = not_ready(
    "similar-precision",
    "The mean of the similar buildings does not reach a precision of 10% at 90% confidence. Add more buildings.",
)
SIMILAR_HIGHEST = warning(
    "similar-highest",
    "The baseline is the highest electricity use among the similar buildings, as the methodology says. Their mean "
    "is shown too.",
)
COMPARISON_UNUSED = warning(
    "comparison-unused",
    "Similar or benchmark buildings apply to no building of the project. Check Group, Category and Region.",
)
SAMPLE_SIZE = error(
    "sample-size", "`N` is less than the number of sampled buildings, or the sample has only one. Correct it."
)
SAMPLE_CHANGES = not_ready(
    "sample-changes",
    "Buildings join or leave a sample, but one `N` applies to several years. Give `N` for each year.",
)
SAMPLE_SMALL = not_ready("sample-small", "Fewer than 30 buildings are sampled. Meter more.")
PRECISION_MISSED = warning(
    "precision-missed",
    "A sample does not reach a precision of 10% at 90% confidence, so only the lower bound of its reductions is "
    "credited.",
)
PRECISION_POOR = not_ready(
    "precision-poor", "A sample's precision is worse than 15%. Meter as many buildings as the message says."
)
BENCHMARK_MISSING = error(
    "benchmark-missing", "A building has no benchmark. Enter one, or add benchmark buildings of its kind."
)
BENCHMARK_EMPTY = error("benchmark-empty", "A benchmark home has no occupants. Take it out.")
BENCHMARK_SHARED = explain(
    "benchmark-shared",
    "One benchmark applies to several categories, or to both new and existing buildings. Give each its own row.",
)
BENCHMARK_PART_YEAR = explain(
    "benchmark-part-year",
    "The monitoring period or the benchmark's own period is not whole years, so some seasons count more than "
    "others. Use whole years.",
)
BASELINE_FAR_ABOVE_CODE = explain(
    "baseline-far-above-code",
    "A new building's baseline is over five times the limit of its code. Look for a wrong unit or floor area.",
)
BENCHMARK_BURNS_FUEL = explain(
    "benchmark-burns-fuel",
    "A building has no fuel readings, or almost none, but its benchmark buildings burn fuel. Check that all its "
    "fuel is entered.",
)
BENCHMARK_NOT_APPROVED = note(
    "benchmark-not-approved",
    "`SE_GFA` is worked out in this workbook, so it is not an approved standardized baseline.",
)
NOT_RESIDENTIAL = not_eligible("not-residential", "Option 3 is for homes only. Use option 1 or 2.")
