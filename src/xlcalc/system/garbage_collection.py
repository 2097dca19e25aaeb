"""Pausing Python's garbage collector for the length of a run."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_collection() -> Iterator[None]:
    """A large run makes millions of objects that live to its end, so looking for garbage only costs time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def free_garbage() -> None:
    """Free what the run has dropped so far. Its objects refer to each other, so only the collector can."""
    # While the collector is paused, all that a run makes stays in the youngest generation.
    gc.collect(0)
