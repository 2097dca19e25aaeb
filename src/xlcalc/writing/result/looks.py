"""How a column of workings is shown: the format of its values, and its unit."""

from collections.abc import Iterable

from xlcalc.model.calculation import EXPLAINED, FAIL, PASS
from xlcalc.model.expressions.expr import Column
from xlcalc.model.periods import from_serial
from xlcalc.model.table import Table
from xlcalc.schema.terms import reads_as_per_cent
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.measure import number_format, percent_format
from xlcalc.writing.toolkit.styles import Style
from xlcalc.writing.toolkit.values import unit_text

VERDICT_COLOURS = {PASS: styles.GOOD, FAIL: styles.BAD, EXPLAINED: styles.DOUBTFUL}
_ANY_FUEL, _FUEL_UNITS = "fuel_unit", {"t", "m3", "GJ"}


def labels_of(column: Column) -> list[Column]:
    """The columns that say what each row of `column` is."""
    columns = column.home.columns if isinstance(column.home, Table) else []
    return [other for other in columns if other.expr is None]


def label_text(label: Column, row: int) -> str:
    """One cell of a column of labels, as text. A date is written as 2021-03-15."""
    value = label.values[row]
    return "" if value is None else str(from_serial(value) if label.is_date else value)


def holds_words(column: Column) -> bool:
    """Whether a column holds text, such as PASS, and not numbers."""
    return isinstance(next((value for value in column.values if value is not None), None), str)


def style_of(column: Column) -> Style:
    """The style of a column's cells, with a number format that suits its values and its unit."""
    base = styles.LONG_TABLE_CELL
    if column.is_date:
        return base.but(num_format=styles.DATE_FORMAT, align="center")
    if column.expr is None:
        return styles.CELL.but(align="left")
    if holds_words(column):
        return styles.CELL.but(align="center")
    if not column.unit_name and reads_as_per_cent(column.description):
        return base.figure(percent_format(column.values))
    # A year is a number without a unit, and takes no thousands separator.
    return base.figure(number_format(column.values, grouped=bool(column.unit_name)))


def _fuel_units(column: Column, rows: Iterable[int] | None) -> set[str]:
    """What a label of the table says that the fuel is measured in; failing that, of a table that it reads."""
    for label in labels_of(column):
        if label.values[0] in _FUEL_UNITS and _FUEL_UNITS.issuperset(filter(None, label.values)):
            return set(filter(None, label.values if rows is None else (label.values[row] for row in rows)))
    reads = () if column.expr is None else column.expr.reads()
    return {unit for read in set(reads) if _ANY_FUEL in read.unit_name for unit in _fuel_units(read, None)}


def unit_of(column: Column, rows: Iterable[int] | None = None) -> str:
    """The unit that `column` really has in these rows, or else in all."""
    name = "" if column.is_date else column.unit_name
    return _in_fuel_units(name, _fuel_units(column, rows)) if _ANY_FUEL in name else unit_text(name)


def with_unit(words: str, unit: str) -> str:
    """A description with its unit in brackets, if it has one."""
    return f"{words} ({unit})" if unit else words


def unit_where_read(term: Column, step: Column, row: int) -> str:
    """The unit that `term` has where this row of `step` reads it."""
    units = _fuel_units(step, [row]) if _ANY_FUEL in term.unit_name else set()
    return _in_fuel_units(term.unit_name, units) if len(units) == 1 else unit_of(term)


def _in_fuel_units(name: str, units: set[str]) -> str:
    """Rows that differ each name their own unit, under the label In."""
    real = "unit of the row" if len(units) > 1 else next(iter(units), "unit of fuel")
    return unit_text(name.replace(_ANY_FUEL, real))
