"""Compares an engine's values with those that the file stores and those that xlcalc works out."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from xlcalc.commands.verify.engines import Recalculated
from xlcalc.commands.verify.outcome import VerificationLog
from xlcalc.commands.verify.package import Twin
from xlcalc.commands.verify.received import AUDIT, SUMMARY, Received
from xlcalc.commands.verify.spelling import same_value, shown
from xlcalc.model.findings import Effect
from xlcalc.reading.cells import UNCALCULATED, Broken, Position, Sheet, address
from xlcalc.schema.findings.verify import ENGINES_DISAGREE, FORMULA_BROKEN, VALUE_DIFFERS, VALUES_NOT_STORED
from xlcalc.writing.result.audit.check_sums import RUN_AGAIN, STALE

# Where large figures cancel, what is left is uncertain by this share of them.
_NOISE = 1e-14
# However large the figures are, the value that a file shows may be out by no more.
_MOST_NOISE_SHOWN = 1e-3


def agree(one: Any, other: Any, noise: float = 0) -> bool:
    """Whether two values are the same but for their last digits, or differ by no more than `noise`."""
    if isinstance(one, Broken) or isinstance(other, Broken):
        return False
    # Engines add in different orders, which shows most where large figures cancel.
    return bool(one == other) or same_value(one, other, relative=1e-9, absolute=max(1e-7, noise))


def _noise_of(twin: Twin) -> float:
    """The noise that the largest calculated figure of a result can leave in any other."""
    largest = 0.0
    for name in twin.parts:
        sheet = twin.sheet(name)
        values = (sheet.rows[row][column] for row, column in sheet.formulas)
        largest = max([largest, *(abs(value) for value in values if isinstance(value, float))])
    return _NOISE * largest


def _follows_check_sums(sheet: Sheet, row: int, kept: Any) -> bool:
    """Whether a cell is a check sum, or an alarm that one raised. formualizer cannot see such a sum move."""
    alarms = (RUN_AGAIN, Effect.ERROR.value)
    is_a_sum = sheet.name == AUDIT and sheet.rows[row][-1] in alarms
    return is_a_sum or (sheet.name in (AUDIT, SUMMARY) and kept in (*alarms, STALE))


class Recalculation:
    """The values that an independent library gets from a result's formulas."""

    def __init__(self, log: VerificationLog, engine: str, values: Recalculated) -> None:
        self.engine = engine
        self._log = log
        self._values = values
        self._sound_twin: Twin | None = None

    @cached_property
    def _noise(self) -> float:
        return _noise_of(self._sound_twin) if self._sound_twin else 0

    def _differ(self, one: Any, other: Any, most_noise: float = math.inf) -> bool:
        """The noise takes long to find, and is needed only where two values seem to differ."""
        return not agree(one, other) and not agree(one, other, min(self._noise, most_noise))

    def at(self, sheet: str, at: Position) -> Any:
        """Return the recalculated value of one cell."""
        return self._values(sheet, at[0] + 1, at[1] + 1)[-1][-1]

    def of_sheet(self, name: str, rows: list[list[Any]]) -> list[list[Any]]:
        """Return the recalculated values of as many rows and columns as `rows` has."""
        return self._values(name, len(rows), len(rows[0])) if rows else []

    def _agrees_with_all(self, name: str, rows: list[list[Any]]) -> bool:
        """A quick look at a sheet whose formulas have not been told from its other cells."""
        pairs = zip(rows, self.of_sheet(name, rows), strict=True)
        return all(row == fresh or all(map(agree, row, fresh)) for row, fresh in pairs)

    def _compare_sheet(self, sheet: Sheet, own: list[list[Any]] | None, is_sound: bool) -> None:
        fresh = self.of_sheet(sheet.name, sheet.rows)
        for (row, column), formula in sheet.formulas.items():
            kept = sheet.rows[row][column]
            value = fresh[row][column]
            if not is_sound and _follows_check_sums(sheet, row, kept):
                continue
            is_own = own is not None and agree(own[row][column], kept)
            is_comparable = kept != UNCALCULATED and {type(kept), type(value)} != {Broken}
            if own is not None and self._differ(own[row][column], value):
                code = ENGINES_DISAGREE
                said = f"xlcalc works out {shown(own[row][column])} here, but {self.engine}"
            elif is_comparable and not is_own and self._differ(kept, value, _MOST_NOISE_SHOWN):
                code = VALUE_DIFFERS
                said = f"The file shows {shown(kept)}, but {shown(formula)}"
            elif is_sound and isinstance(value, Broken):
                code = FORMULA_BROKEN
                said = shown(formula)
            else:
                continue
            self._log.report(code, sheet.name, address(row, column), f"{said} gives {shown(value)}.")

    def compare(self, received: Received, formulas: Mapping[str, int], twin: Twin | None) -> None:
        """Report each formula whose value is not the stored one or xlcalc's. `formulas` counts those of each sheet."""
        # Only an unaltered workbook can be expected to give xlcalc's own values, or any at all.
        is_sound = not self._log.has_errors
        self._sound_twin = twin if is_sound else None
        unstored = 0
        for name in filter(formulas.get, formulas):
            if twin and name in twin.identical:
                if self._agrees_with_all(name, twin.values(name)):
                    continue
                sheet = twin.sheet(name)
            else:
                sheet = received.sheet(name)
            self._compare_sheet(sheet, twin.values(name) if twin and is_sound else None, is_sound)
            unstored += sum(sheet.rows[row][column] == UNCALCULATED for row, column in sheet.formulas)
        if unstored:
            message = (
                f"{unstored:,} formulas have no stored value, as after saving by a program that "
                "does not calculate. Excel fills them on opening."
            )
            self._log.report(VALUES_NOT_STORED, SUMMARY, "", message)
