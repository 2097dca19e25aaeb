"""Days of 0, rows set aside, and meters that fail their test."""

from xlcalc.schema.findings.effects import explain, warning

READING_ZERO = explain(
    "reading-zero",
    "Some days are 0 in a series that is otherwise never near 0, as from a logger or a stuck dial. Check them.",
)
SET_ASIDE_UNUSED = explain(
    "set-aside-unused",
    "A row is set aside, but nothing can be put in its place, so it counts as typed. Correct it or delete "
    "it.",
)
METER_FAILED = warning(
    "meter-failed",
    "A test found a meter beyond its permissible error, and its readings are adjusted. Nothing to do.",
)
