"""What a run has to tell the user: errors, warnings and notes, each tied to a cell."""

from collections.abc import Callable, Iterable, Iterator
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


class Code(str):
    """A kind of finding, as `schema.findings` declares it: its name, its effect and how to mend it."""

    effect: Effect
    fix: str
    # Whether a row on Explanations closes it, and whether that row must name its subject.
    explainable: bool
    may_raise_claim: bool

    def __new__(
        cls, name: str, effect: Effect, fix: str, explainable: bool = False, may_raise_claim: bool = True
    ) -> "Code":
        code = super().__new__(cls, name)
        code.effect = effect
        code.fix = fix
        code.explainable = explainable
        code.may_raise_claim = may_raise_claim
        return code

    def but(self, effect: Effect) -> "Code":
        """Return this code with another effect, for the exceptional case that its `fix` describes."""
        return Code(self, effect, self.fix)


class Place(NamedTuple):
    """A cell of the user's file. `record` and `key` find the same value in a result workbook."""

    sheet: str
    cell: str
    record: int | None = None
    key: str | None = None

    def __str__(self) -> str:
        return f"{self.sheet}!{self.cell}"


@dataclass(frozen=True)
class RunFinding:
    """One message: what is wrong or worth knowing, where, and how to mend it."""

    code: str
    effect: Effect
    place: Place
    message: str
    # Set when a live check on the Audit sheet stands behind it, so that it is not counted twice.
    live: bool = False
    # The tonnes at stake: about how much less the claim would be without it. Below 0, it lowers the claim.
    tonnes: float | None = None

    @property
    def severity(self) -> str:
        return _SEVERITY[self.effect]

    @property
    def sheet(self) -> str:
        return self.place.sheet

    @property
    def cell(self) -> str:
        return self.place.cell


def _importance(finding: RunFinding) -> tuple[int, float]:
    return _RANK[finding.effect], -round(abs(finding.tonnes or 0), 6)


class Findings:
    """Collects the findings of one run, each once."""

    def __init__(self) -> None:
        self._seen: dict[RunFinding, None] = {}
        self._effects: set[Effect] = set()

    def add(self, finding: RunFinding) -> None:
        """Add a finding, unless the very same one is there already."""
        self._seen[finding] = None
        self._effects.add(finding.effect)

    def report(self, code: Code, place: Place, message: str, tonnes: float | None = None) -> None:
        """Add a finding with this code's usual effect. `tonnes` is how much of the claim it is about, if known."""
        self.add(RunFinding(str(code), code.effect, place, message, tonnes=tonnes))

    def keep_only(self, findings: Iterable[RunFinding]) -> None:
        """Forget every finding but the given ones, so that a calculation can start again."""
        self._seen = dict.fromkeys(findings)
        self._effects = {finding.effect for finding in self._seen}

    def reword(self, change: Callable[[RunFinding], RunFinding]) -> None:
        """Replace each finding by what `change` makes of it."""
        self._seen = dict.fromkeys(map(change, self._seen))

    @property
    def has_errors(self) -> bool:
        return Effect.ERROR in self._effects

    @property
    def status(self) -> str:
        return next((effect.value for effect in BLOCKING if effect in self._effects), READY)

    def __iter__(self) -> Iterator[RunFinding]:
        """Worst first, then those with the most tonnes at stake, and otherwise in the order found."""
        return iter(sorted(self._seen, key=_importance))

    def __len__(self) -> int:
        return len(self._seen)
