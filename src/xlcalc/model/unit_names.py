"""From units as people write them to the names in units.txt."""


class UnitError(ValueError):
    """A unit that is unknown or ambiguous. The message is written for the user."""


def canonical(typed: str) -> str:
    return "" if typed in ("units", "-") else typed
