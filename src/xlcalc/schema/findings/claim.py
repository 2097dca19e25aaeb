"""The claim."""

from xlcalc.schema.findings.effects import error, explain, note, warning

SIZE_LIMIT = warning(
    "size-limit",
    "A year saves over 60 GWh, the small-scale limit, so its claim is capped. An estimate above the "
    "limit is not eligible.",
)
ESTIMATE_NEEDED = error(
    "estimate-needed",
    "A year above the size limit is capped at the PDD's estimate, which is missing. Enter `ER_PDD`.",
)
ESTIMATE_MISSING = note(
    "estimate-missing", "A year cannot be compared with the PDD's estimate. Enter `ER_PDD` on Parameters."
)
ABOVE_ESTIMATE = explain(
    "above-estimate",
    "A year's reductions exceed the PDD's estimate. Give the reason on Explanations, for the report.",
)
BELOW_ESTIMATE = note(
    "below-estimate",
    "Under `VCS 5.0`, a year's reductions are below the estimate. Give the reason on Explanations, for the report.",
)
COUNTED_TWICE = warning(
    "counted-twice",
    "Two workbooks of a programme have the same building, farm or meter on the same days. Remove or rename it.",
)
