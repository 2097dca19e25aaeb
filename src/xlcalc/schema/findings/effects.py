"""How a finding is declared: by what it does to the run."""

from xlcalc.model.findings import Code, Effect


def error(name: str, fix: str) -> Code:
    """Declare a finding that stops the run. `fix` says what it means and how to mend it."""
    return Code(name, Effect.ERROR, fix)


def not_eligible(name: str, fix: str) -> Code:
    """Declare a finding which shows that the methodology does not apply to the project."""
    return Code(name, Effect.NOT_ELIGIBLE, fix)


def not_ready(name: str, fix: str) -> Code:
    """Declare a finding that allows a result, but must be mended before the result is sent."""
    return Code(name, Effect.NOT_READY, fix)


def warning(name: str, fix: str) -> Code:
    """Declare a finding that the user should read, and that leaves the status as it is."""
    return Code(name, Effect.WARNING, fix)


def note(name: str, fix: str) -> Code:
    """Declare a finding that only informs."""
    return Code(name, Effect.NOTE, fix)


def explain(name: str, fix: str, *, may_raise_claim: bool = True) -> Code:
    """Declare a finding that is not ready until Explanations gives a reason.

    If it cannot raise the claim, one reason may apply to all IDs.
    """
    return Code(name, Effect.NOT_READY, fix, True, may_raise_claim)
