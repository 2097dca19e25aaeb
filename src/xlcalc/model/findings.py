"""What a run has to tell the user: errors, warnings and notes, each tied to a cell."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple


class Effect(Enum):
    """What a finding does to the run, worst first."""

    ERROR = "errors"
    NOT_ELIGIBLE = "not eligible"
    NOT_READY = "not ready"
    WARNING = "warning"
    NOTE = "note"


# The status is that of the worst blocking effect, here and in a result's live formula.
READY = "ready"
BLOCKING = (Effect.ERROR, Effect.NOT_ELIGIBLE, Effect.NOT_READY)

_SEVERITY = {
    Effect.ERROR: "error",
    Effect.NOT_ELIGIBLE: "error",
    Effect.NOT_READY: "warning",
    Effect.WARNING: "warning",
    Effect.NOTE: "note",
}
_RANK = {effect: rank for rank, effect in enumerate(Effect)}


class Place(NamedTuple):
    """A cell of the user's file. `record` and `key` find the same value in a result workbook."""

    sheet: str
    cell: str
    record: int | None = None
    key: str | None = None

    def __str__(self) -> str:
        return f"{self.sheet}!{self.cell}"


@dataclass(frozen=True)
class Finding:
    """One message: what is wrong or worth knowing, where, and how to mend it."""

    code: str
    effect: Effect
    place: Place
    message: str
    # Set when a live check on the Audit sheet stands behind it, so that it is not counted twice.
    live: bool = False

    @property
    def severity(self) -> str:
        return _SEVERITY[self.effect]

    @property
    def sheet(self) -> str:
        return self.place.sheet

    @property
    def cell(self) -> str:
        return self.place.cell


class Findings:
    """Collects the findings of one run, each once."""

    def __init__(self) -> None:
        self._seen: dict[Finding, None] = {}
        self._effects: set[Effect] = set()

    def add(self, finding: Finding) -> None:
        self._seen[finding] = None
        self._effects.add(finding.effect)

    def error(self, code: str, place: Place, message: str) -> None:
        self.add(Finding(code, Effect.ERROR, place, message))

    def not_eligible(self, code: str, place: Place, message: str) -> None:
        self.add(Finding(code, Effect.NOT_ELIGIBLE, place, message))

    def not_ready(self, code: str, place: Place, message: str) -> None:
        self.add(Finding(code, Effect.NOT_READY, place, message))

    def warning(self, code: str, place: Place, message: str) -> None:
        self.add(Finding(code, Effect.WARNING, place, message))

    def note(self, code: str, place: Place, message: str) -> None:
        self.add(Finding(code, Effect.NOTE, place, message))

    @property
    def has_errors(self) -> bool:
        return Effect.ERROR in self._effects

    @property
    def status(self) -> str:
        return next((effect.value for effect in BLOCKING if effect in self._effects), READY)

    def __iter__(self) -> Iterator[Finding]:
        """Worst first, and otherwise in the order found."""
        return iter(sorted(self._seen, key=lambda finding: _RANK[finding.effect]))

    def __len__(self) -> int:
        return len(self._seen)
