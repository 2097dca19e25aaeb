"""Waiting for a file that another program holds for a moment, as virus scanners and OneDrive do."""

import time
from collections.abc import Callable
from typing import TypeVar

Outcome = TypeVar("Outcome")

_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.75)


def patiently(action: Callable[[], Outcome]) -> Outcome:
    """Windows reports a held file as a PermissionError. The last attempt raises it."""
    for seconds in _PAUSES:
        try:
            return action()
        except PermissionError:
            time.sleep(seconds)
    return action()
