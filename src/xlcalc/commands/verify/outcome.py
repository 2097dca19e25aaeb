"""What `verify` reports."""

from collections import Counter
from dataclasses import asdict, dataclass
from typing import Any

from xlcalc.model.findings import Code, Effect
from xlcalc.runs.outcome import Amounts, Finding, Grid
from xlcalc.schema.findings.verify import MORE_ALIKE

# One edit can upset a million cells, and the first few say all that there is to say.
_MOST_ALIKE = 100


@dataclass(frozen=True)
class Verification:
    """It has `passed` when no finding is an error. `fingerprint` is matches, differs or missing."""

    passed: bool
    fingerprint: str
    # The library that recalculated, and how many formulas; None and 0 if it could not.
    engine: str | None
    formulas: int
    # What the result says of its own making.
    written_by: str | None
    input_file: str | None
    input_sha256: str | None
    findings: tuple[Finding, ...]
    # What this version of xlcalc gets from the inputs inside the result, as a `Result` gives it.
    status: str = "errors"
    total: Amounts | None = None
    grid: Grid | None = None

    def as_dict(self) -> dict[str, Any]:
        """Return the object that `--json` prints."""
        return {**asdict(self), "findings": [asdict(finding) for finding in self.findings]}


class VerificationLog:
    """Collects findings, and only counts those beyond the first of one code on one sheet."""

    def __init__(self) -> None:
        self._found: list[Finding] = []
        self._counts: Counter[tuple[str, str]] = Counter()

    def report(self, code: Code, sheet: str, cell: str, message: str) -> None:
        """Add a finding about `cell`, which is an address or empty, on `sheet`."""
        self._counts[code, sheet] += 1
        if self._counts[code, sheet] <= _MOST_ALIKE:
            self._found.append(_finding(code, sheet, cell, message))

    @property
    def has_errors(self) -> bool:
        return any(finding.severity == "error" for finding in self._found)

    def findings(self) -> tuple[Finding, ...]:
        """Return the findings with the errors first, and a count of those that were left out."""
        more = [
            _finding(MORE_ALIKE, sheet, "", f"{count - _MOST_ALIKE:,} more of [{code}] are not listed.")
            for (code, sheet), count in self._counts.items()
            if count > _MOST_ALIKE
        ]
        return tuple(sorted([*self._found, *more], key=lambda finding: finding.severity != "error"))


def _finding(code: Code, sheet: str, cell: str, message: str) -> Finding:
    return Finding(str(code), "error" if code.effect is Effect.ERROR else "note", sheet, cell, message)
