"""Compares an engine's values with those that the file stores and those that xlcalc works out."""

from collections.abc import Mapping
from typing import Any

from xlcalc.commands.verify.engines import Recalculated
from xlcalc.commands.verify.outcome import Log
from xlcalc.commands.verify.package import Twin
from xlcalc.commands.verify.received import SUMMARY, Received
from xlcalc.commands.verify.spelling import same_value, shown
from xlcalc.reading.cells import UNCALCULATED, Broken, Position, Sheet, address
from xlcalc.schema.findings.verify import ENGINES_DISAGREE, FORMULA_BROKEN, VALUE_DIFFERS, VALUES_NOT_STORED


def agree(one: Any, other: Any) -> bool:
    if isinstance(one, Broken) or isinstance(other, Broken):
        return False
    # Engines add in different orders, which shows most where large figures cancel.
    return bool(one == other) or same_value(one, other, relative=1e-9, absolute=1e-7)


class Recalculation:
    def __init__(self, log: Log, engine: str, values: Recalculated) -> None:
        self._log, self.engine, self._values = log, engine, values

    def at(self, sheet: str, at: Position) -> Any:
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
            kept, value = sheet.rows[row][column], fresh[row][column]
            if own is not None and not agree(own[row][column], value):
                code = ENGINES_DISAGREE
                said = f"xlcalc works out {shown(own[row][column])} here, but {self.engine}"
            elif kept != UNCALCULATED and not agree(kept, value) and {type(kept), type(value)} != {Broken}:
                code, said = VALUE_DIFFERS, f"The file shows {shown(kept)}, but {shown(formula)}"
            elif is_sound and isinstance(value, Broken):
                code, said = FORMULA_BROKEN, shown(formula)
            else:
                continue
            self._log.report(code, sheet.name, address(row, column), f"{said} gives {shown(value)}.")

    def compare(self, received: Received, formulas: Mapping[str, int], twin: Twin | None) -> None:
        """`formulas` counts those of each sheet."""
        # Only an unaltered workbook can be expected to give xlcalc's own values, or any at all.
        is_sound, unstored = not self._log.has_errors, 0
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
