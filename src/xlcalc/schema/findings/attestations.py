"""Attestations."""

from xlcalc.schema.findings.effects import error, not_eligible, not_ready, warning

CONDITION_OPEN = not_ready(
    "condition-open",
    "A statement on Applicability is not answered yes. Make sure that it is true, and answer yes. One that "
    'begins with "Any" may be `not applicable`.',
)
CONDITION_FAILED = not_eligible(
    "condition-failed",
    "A condition of eligibility is answered no, so the project is not eligible. Correct the answer if it is wrong.",
)
CONDITION_CONFLICT = error("condition-conflict", "One condition has two answers. Delete a row.")
CONDITION_UNKNOWN = warning(
    "condition-unknown",
    "A row on Applicability starts with no known code, and confirms nothing. Restore the code.",
)
