"""The columns of an export that were not read. None that looks like data is passed over in silence."""

from collections.abc import Iterator
from statistics import median

from xlcalc.reading.cells import Cell, is_blank, text_of
from xlcalc.reading.headers import meant
from xlcalc.reading.imports.choosing import Chosen
from xlcalc.reading.numbers import number_readings
from xlcalc.reading.quantity_header import differs, unit_in
from xlcalc.reading.values import CellReader
from xlcalc.schema.column_names import is_figure, marks_estimates, names_a_multiplier, names_an_amount
from xlcalc.schema.spec import WORD_KINDS, ColumnSpec

# Gas in therms and in ccf differ from bill to bill by its calorific value, and by rounding.
_SAME_AMOUNT = 0.1
_ROWS_COMPARED = 500


def may_be_data(chosen: Chosen, index: int) -> bool:
    """Whether a column is of a kind that the calculation asks about. Such a column is kept beside its rows."""
    if chosen.spec.across is None:
        return False
    header = chosen.export.header(index)
    cells = set(chosen.export.columns[index])
    if names_an_amount(header) and any(map(is_figure, cells)):
        return not _is_quantity_in_other_unit(chosen, index)
    if names_a_multiplier(header) and "multiplier" not in chosen.cells:
        return any(map(is_figure, cells))
    return "estimated" not in chosen.cells and marks_estimates(header, cells)


def _number(cell: Cell) -> float:
    return min(number_readings(text_of(cell)).values(), default=0)


def _is_quantity_in_other_unit(chosen: Chosen, index: int) -> bool:
    unit = unit_in(chosen.export.header(index))
    units = chosen.cells.get("unit")
    amounts = chosen.cells.get("quantity")
    if not (unit and units and amounts and differs(unit, units[0])):
        return False
    pairs = zip(amounts[:_ROWS_COMPARED], chosen.column(index), strict=False)
    ratios = [_number(other) / _number(amount) for amount, other in pairs if _number(amount)]
    usual = median(ratios) if len(ratios) > 2 else 0
    alike = sum(abs(ratio - usual) <= _SAME_AMOUNT * usual for ratio in ratios)
    return usual > 0 and alike >= 0.9 * len(ratios)


def near_misses(
    chosen: Chosen, indexes: list[int], absent: list[ColumnSpec]
) -> Iterator[tuple[int, ColumnSpec]]:
    """The columns that resemble one of the `absent` ones which could change the result, and would fit it."""
    export = chosen.export
    counting = [column for column in absent if column.kind not in WORD_KINDS and not column.required]
    for index in indexes:
        if column := meant(export.header(index), counting):
            reader = CellReader(column, export.epoch)
            found = (reader.read(cell) for cell in set(export.columns[index]) if not is_blank(cell))
            if any(getattr(reading, "value", None) is not None for reading in found):
                yield index, column
