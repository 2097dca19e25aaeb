"""Two runs side by side."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from xlcalc.commands.diff.findings import opened_and_closed
from xlcalc.commands.diff.inputs import InputChange, input_changes
from xlcalc.model.names import fold
from xlcalc.pipeline import Run
from xlcalc.runs.outcome import Finding, Result, plain_findings, result_of


class Shift(NamedTuple):
    """A figure before and after; None on a side that has no result."""

    old: float | None
    new: float | None

    @property
    def change(self) -> float | None:
        if self.old is None or self.new is None:
            return None
        # The order of rows moves the last digits of a sum.
        return 0 if math.isclose(self.old, self.new, rel_tol=1e-12, abs_tol=1e-9) else self.new - self.old

    def as_dict(self) -> dict[str, float | None]:
        return {"old": self.old, "new": self.new, "change": self.change}


class ComparedFile(NamedTuple):
    file: str
    methodology: str | None
    version: str | None
    status: str


Shifts = dict[str, Shift]


def _plain(shifts: Shifts) -> dict[str, Any]:
    return {key: shift.as_dict() for key, shift in shifts.items()}


@dataclass(frozen=True)
class WorkbookComparison:
    old: ComparedFile
    new: ComparedFile
    inputs: list[InputChange]
    opened: list[Finding]
    closed: list[Finding]
    years: dict[int, Shifts]
    total: Shifts
    # Only the IDs whose tonnes changed, the largest change first.
    units: Shifts
    grid: Shifts
    # What could not be compared.
    remarks: list[str]

    def as_dict(self) -> dict[str, Any]:
        """Returns the object that `--json` prints."""
        return {
            "old": self.old._asdict(),
            "new": self.new._asdict(),
            "inputs": [change._asdict() for change in self.inputs],
            "findings": {"opened": list(map(asdict, self.opened)), "closed": list(map(asdict, self.closed))},
            "years": [{"year": year, **_plain(shifts)} for year, shifts in self.years.items()],
            "total": _plain(self.total) or None,
            "units": [{"id": unit, **shift.as_dict()} for unit, shift in self.units.items()],
            "grid": _plain(self.grid) or None,
            "remarks": self.remarks,
        }


def _shifts(old: dict[str, Any] | None, new: dict[str, Any] | None) -> Shifts:
    """A side that has a result, but not this year, unit or amount, counts as 0."""
    keys = dict.fromkeys(key for side in (new, old) for key, x in (side or {}).items() if x is not None)
    return {
        key: Shift(*(None if side is None else side.get(key) or 0 for side in (old, new))) for key in keys
    }


def _in_year(result: Result, year: int) -> dict[str, Any] | None:
    amounts = result.years.get(year)
    if amounts:
        return asdict(amounts)
    return {} if result.total else None


def _units(old: Run, new: Run) -> Shifts:
    if not (old.has_result and old.calculation and new.has_result and new.calculation):
        return {}
    sides = old.calculation.by_unit, new.calculation.by_unit
    names = {fold(unit): unit for side in sides for unit in side}
    shifts = _shifts(*({names[fold(unit)]: tonnes for unit, tonnes in side.items()} for side in sides))
    moved = [(unit, shift) for unit, shift in shifts.items() if shift.change]
    return dict(sorted(moved, key=lambda item: (-abs(item[1].change or 0), item[0])))


def _remarks(old: Run, new: Run, skipped: list[str]) -> Iterator[str]:
    for run in (old, new):
        name = run.book.path.name
        if run.template is None:
            yield f"{name} names no methodology that xlcalc knows, so the inputs are not compared."
        if not run.has_result:
            yield (
                f'{name} has the status "{run.findings.status}", so it has no figures, and some of its '
                "warnings will show only after its errors are corrected."
            )
    for sheet in skipped:
        yield f"The sheet {sheet} could not be read in one of the files, so it is not compared."


def compare(old: Run, new: Run) -> WorkbookComparison:
    """Returns what differs between two runs: their inputs, their findings and their tonnes."""
    before = result_of(old, None)
    after = result_of(new, None)
    results = before, after
    changes, skipped = input_changes(old, new)
    opened, closed = opened_and_closed(old, new)
    years = sorted(before.years | after.years)
    return WorkbookComparison(
        ComparedFile(old.book.path.name, before.methodology, before.version, before.status),
        ComparedFile(new.book.path.name, after.methodology, after.version, after.status),
        changes,
        plain_findings(opened),
        plain_findings(closed),
        {year: _shifts(_in_year(before, year), _in_year(after, year)) for year in years},
        _shifts(*(asdict(result.total) if result.total else None for result in results)),
        _units(old, new),
        _shifts(*(asdict(result.grid) if result.grid else None for result in results)),
        list(_remarks(old, new, skipped)),
    )
