"""The claim."""

from xlcalc.schema.findings.effects import error, explain, note, warning

SIZE_LIMIT = warning(
    "size-limit", "A year saves over 60 GWh and is capped. An ex-ante estimate is not eligible."
)
ESTIMATE_NEEDED = error("estimate-needed", "A year over the limit needs `ER_PDD`. Enter it.")
ESTIMATE_MISSING = note("estimate-missing", "There is no `ER_PDD` to compare a year with.")
ABOVE_ESTIMATE = explain(
    "above-estimate", "A year's reductions exceed the PDD's estimate. Your remark goes into the report."
)
BELOW_ESTIMATE = note(
    "below-estimate",
    "Under `VCS 5.0`, a year's reductions are below the estimate. Give the reason on Explanations, for the report.",
)
COUNTED_TWICE = warning(
    "counted-twice",
    "Two workbooks of a programme have the same building, farm or meter on the same days. Remove or rename it.",
)
