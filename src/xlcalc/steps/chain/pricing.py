"""The tonnes that a changed fixed value adds to this period's reductions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from xlcalc.model.calculation import FixedValue
from xlcalc.model.expressions.expr import Column
from xlcalc.model.findings import Findings
from xlcalc.model.names import fold
from xlcalc.model.periods import FinancialYear, Span
from xlcalc.model.records import InputColumn, Inputs, InputSheet, Record
from xlcalc.schema.sheets import earlier_periods as entries
from xlcalc.schema.sheets.parameters import PARAMETERS
from xlcalc.steps.chain.baseline_fuels import earlier_rows
from xlcalc.steps.chain.changes import ChangedValue, in_unit, kind_of_amount
from xlcalc.steps.chain.in_use import BASELINE_SIDES, FINANCIAL_YEARS
from xlcalc.steps.metering.tally import Metering

# A change that no formula follows needs the whole calculation again, which takes as long as the run itself.
_MOST_RECALCULATIONS = 10

_Cells = dict[Column, dict[int, float]]
_Values = dict[str, Any]
_Edits = Mapping[Record, _Values | None]


def _copy_of(sheet: InputSheet, edits: _Edits) -> InputSheet:
    """The sheet with other values in some rows. None leaves a row out."""
    copy = InputSheet(sheet.name, sheet.title, sheet.headers, sheet.letters)
    for record in sheet:
        edit = edits.get(record, {})
        if edit is not None:
            values = {key: value for key, value in (record.values | edit).items() if value is not None}
            copy.records.append(replace(record, sheet=copy, index=len(copy), values=values))
    return copy


def _parameter_row(old: FixedValue) -> _Values:
    year: Span | int | None = None
    if old.first and old.last:
        year = old.first.year if old.first.month == 1 else FinancialYear(old.first, old.last)
    value = old.text if old.value is None else old.value
    return {"symbol": old.item, "applies_to": old.owner, "year": year, "value": value, "unit": old.unit}


def _earlier_cells(old: FixedValue, key: str) -> _Values:
    """The cells of Project, or of an ID's row, as they were."""
    if old.entry == entries.BASELINE_PERIOD:
        return {"baseline_start": old.first, "baseline_end": old.last}
    if old.entry == entries.TYPE_OF_YEAR:
        month = old.text.partition(FINANCIAL_YEARS)[2]
        return {key: month or None}
    if old.entry == entries.SERVICE_END:
        return {key: old.last}
    return {key: old.text if old.value is None else old.value}


class ChangePricer:
    """Prices each change by itself: the reductions as they are, less those with the earlier value put back."""

    def __init__(self, metering: Metering) -> None:
        self._metering = metering
        self._context = metering.context
        self._recalculations = 0

    @property
    def can_recalculate(self) -> bool:
        return self._recalculations < _MOST_RECALCULATIONS

    def tonnes(self, change: ChangedValue) -> float | None:
        """Returns None where this workbook gives no result with the earlier value."""
        if change.example.entry == entries.METHODOLOGY:
            # Nothing of the earlier calculation remains, so the whole claim rests on the change.
            return self._context.calculation.total_reductions
        if change.example.entry == entries.BASELINE_FUEL:
            return self._of_fuel(change)
        ratio = self._ratio(change)
        if ratio is None:
            return self._by_recalculating(change)
        cells = self._cells_behind(change.new[0])
        edit = {column: {row: x * ratio for row, x in own.items()} for column, own in cells.items()}
        return self._context.doubts.tonnes_lost_by(edit)

    def _of_fuel(self, change: ChangedValue) -> float | None:
        fuel = self._context.fuels.find(change.new[0].owner)
        window = self._context.calculation.window
        assert fuel and window
        # This period's own readings may need a value that was added since, such as a density.
        for keep_conversions in (False, True):
            edits = earlier_rows(fuel, window, change.old, keep_conversions)
            if edits and (tonnes := self._gain_over(edits)) is not None:
                return tonnes
        return None

    def _ratio(self, change: ChangedValue) -> float | None:
        """Old over new, if one number has taken the place of another, or of none."""
        if len(change.new) != 1 or len(change.old) > 1 or not change.new[0].value:
            return None
        (new,) = change.new
        if not change.old:
            return None if new.entry == entries.PARAMETER else 0
        # With other gaps, the fills differ too, and the earlier ones are not known.
        if fold(change.old[0].text) != fold(new.text):
            return None
        number = in_unit(change.old[0], new.unit)
        return None if number is None else number / (new.value or 1)

    @cached_property
    def _baseline_cells(self) -> dict[tuple[str, str, str | None], _Cells]:
        found: dict[tuple[str, str, str | None], _Cells] = {}
        for tally in self._metering.tallies:
            column = tally.before_moving
            for row, portion in enumerate(tally.table.rows):
                if portion.timeframe.side in BASELINE_SIDES and column.values[row] is not None:
                    reading = portion.reading
                    key = fold(reading.owner), fold(reading.item.name), kind_of_amount(reading.kind)
                    found.setdefault(key, {}).setdefault(column, {})[row] = column.values[row]
        return found

    @cached_property
    def _input_columns(self) -> list[InputColumn]:
        steps = (column.expr for table in self._context.calculation.tables for column in table.columns)
        reads = (read for expr in steps if expr is not None for read in expr.reads())
        return [read for read in dict.fromkeys(reads) if isinstance(read, InputColumn)]

    def _cells_behind(self, value: FixedValue) -> _Cells:
        if value.worked_from:
            worked, rows = value.worked_from
            return {worked: {row: worked.values[row] for row in rows}}
        if value.entry == entries.YEARLY_BASELINE:
            key = fold(value.owner), fold(value.item), kind_of_amount(value.unit)
            return self._baseline_cells.get(key, {})
        return {
            column: {record.index: record[value.key] for record in value.records}
            for column in self._input_columns
            if column.home is value.records[0].sheet and column.key == value.key
        }

    def _by_recalculating(self, change: ChangedValue) -> float | None:
        example = change.example
        if example.entry == entries.PARAMETER:
            left_out = {record: None for value in change.new for record in value.records}
            return self._gain_over(left_out, [_parameter_row(value) for value in change.old])
        if (
            example.entry == entries.YEARLY_BASELINE
            or example.worked_from
            or not change.new
            or not change.old
        ):
            return None
        return self._gain_over(dict.fromkeys(example.records, _earlier_cells(change.old[0], example.key)))

    def _as_it_was(self, edits: _Edits, parameters: Sequence[_Values]) -> Inputs:
        """A copy of the inputs with these edits and further rows of Parameters, and with no earlier periods."""
        inputs = self._context.inputs
        all_edits = {**edits, **dict.fromkeys(inputs[entries.EARLIER_PERIODS.name])}
        sheets = {name: _copy_of(sheet, all_edits) for name, sheet in inputs.sheets.items()}
        for values in parameters:
            filled = {key: value for key, value in values.items() if value not in (None, "")}
            sheets[PARAMETERS].append(inputs[PARAMETERS].next_row, filled)
        return Inputs(_copy_of(inputs.project.sheet, all_edits).records[0], sheets)

    def _gain_over(self, edits: _Edits, parameters: Sequence[_Values] = ()) -> float | None:
        if not self.can_recalculate:
            return None
        self._recalculations += 1
        calculate = self._context.calculation.calculate_another
        assert calculate
        before = calculate(self._as_it_was(edits, parameters), Findings())
        if before.findings.has_errors:
            return None
        return self._context.calculation.total_reductions - before.total_reductions
