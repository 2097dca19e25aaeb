"""The values on Fuels that price the baseline period, which are as fixed as its readings."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from xlcalc.model import units
from xlcalc.model.calculation import FixedValue
from xlcalc.model.digits import without_noise
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import Span
from xlcalc.model.records import Record
from xlcalc.reference.fuels import FUEL_TYPES
from xlcalc.schema.sheets.earlier_periods import BASELINE_FUEL
from xlcalc.schema.sheets.fuels import FUELS, GROSS, MOISTURE_IN_SAMPLE, MOISTURE_WEIGHED
from xlcalc.steps.inputs.fuels.book import MEASURES, Fuel, is_gross, unit_kind
from xlcalc.steps.inputs.schedule import Stretch

_NUMBERS = ("ncv", "ef", "carbon", "density", "net_gross", MOISTURE_WEIGHED.key, MOISTURE_IN_SAMPLE.key)
_CONVERSIONS = ("density", "net_gross")
_IPCC = "ipcc"
_BASIS = "basis"
_KEYS = {fold(FUELS.column(key).header): key for key in (_IPCC, _BASIS, *_NUMBERS)}


def _kind(record: Record, key: str) -> str | None:
    return unit_kind(record, key) if key in MEASURES else None


def _factor(record: Record, key: str) -> float:
    """What turns a row's number into the unit of the equations."""
    kind = _kind(record, key)
    return (units.factor(record[f"{key}_unit"], kind) or 1) if kind else 1


def _converted(record: Record, key: str) -> float:
    return float(record[key] * _factor(record, key))


def _mean_of_lots(lots: list[Record], key: str) -> float:
    """In the unit of the first lot, weighted by the amounts delivered."""
    first = lots[0]
    if len(lots) == 1:
        return float(first[key])
    sizes = [_converted(lot, "delivered") for lot in lots]
    mean = sum(size * _converted(lot, key) for size, lot in zip(sizes, lots, strict=True)) / sum(sizes)
    return without_noise(mean / _factor(first, key))


def _values_of_year(fuel: Fuel, rows: list[Record], days: Span) -> Iterator[FixedValue]:
    def fixed(key: str, records: list[Record]) -> FixedValue:
        header = FUELS.column(key).header
        return FixedValue(BASELINE_FUEL, fuel.name, header, days.first, days.last, records=records, key=key)

    if fuel.ipcc:
        yield replace(fixed(_IPCC, [fuel.stated(_IPCC) or fuel.first]), text=fuel.ipcc.name)
    if gross := list(filter(is_gross, rows)):
        yield replace(fixed(_BASIS, gross), text=GROSS)
    for key in _NUMBERS:
        typed = (row for row in rows if row[key] is not None)
        for lots in grouped(typed, partial(_kind, key=key)).values():
            yield replace(fixed(key, lots), value=_mean_of_lots(lots, key), unit=lots[0][f"{key}_unit"] or "")


def _in_common_unit(value: FixedValue) -> tuple[object, ...]:
    """What two years have in common if their value is the same, whatever unit each is typed in."""
    if value.value is None:
        return value.key, value.text
    row = value.records[0]
    return value.key, _kind(row, value.key), f"{value.value * _factor(row, value.key):.9g}"


def _stretches(fuel: Fuel, window: Span) -> Iterator[Stretch[list[Record]]]:
    """The rows that apply in the baseline period, year by year. A year in which none was burnt may have no row."""
    dated = [
        replace(year, days=days) for year in fuel.schedule.dated() if (days := year.days.overlap(window))
    ]
    yield from dated
    if undated := fuel.by_year.get(None):
        for rest in window.without(year.days for year in dated):
            yield from (Stretch(days, None, undated) for days in rest.by_year())


def fuel_values(fuel: Fuel, window: Span) -> list[FixedValue]:
    """Returns what Fuels gives for a fuel in the baseline period.

    A value that is the same in all its years has no dates, whether it is typed once or for each year.
    """
    stretches = list(_stretches(fuel, window))
    yearly = [value for each in stretches for value in _values_of_year(fuel, each.entry, each.days)]
    values = []
    for alike in grouped(yearly, _in_common_unit).values():
        if len(alike) < len(stretches):
            values += alike
        else:
            records = list(dict.fromkeys(record for value in alike for record in value.records))
            values.append(replace(alike[0], first=None, last=None, records=records))
    return values


def _cells_for(days: Span, old: Iterable[FixedValue], keep_conversions: bool) -> dict[str, Any]:
    kept = _CONVERSIONS if keep_conversions else ()
    cells: dict[str, Any] = {key: None for key in (_BASIS, *_NUMBERS) if key not in kept}
    for value in old:
        key = _KEYS.get(fold(value.item))
        applies = not value.first or not value.last or days.overlap(Span(value.first, value.last))
        if key and key != _IPCC and applies:
            cells[key] = value.text if key == _BASIS else value.value
            if key in MEASURES:
                cells[f"{key}_unit"] = value.unit
    return cells


def earlier_rows(
    fuel: Fuel, window: Span, old: Sequence[FixedValue], keep_conversions: bool
) -> dict[Record, dict[str, Any]] | None:
    """Returns the cells that put a fuel's `old` values back, by row; None if one row would need two values.

    With `keep_conversions`, a density or a net/gross ratio that was blank before stays as it is now.
    """
    edits: dict[Record, dict[str, Any]] = {}
    for stretch in _stretches(fuel, window):
        cells = _cells_for(stretch.days, old, keep_conversions)
        for row in stretch.entry:
            if edits.setdefault(row, cells) != cells:
                return None
    # The IPCC fuel holds for every row of the fuel.
    named = [value.text for value in old if _KEYS.get(fold(value.item)) == _IPCC and value.text in FUEL_TYPES]
    ipcc = {_IPCC: named[0]} if named else {}
    return {row: edits.get(row, {}) | ipcc for row in fuel.records}
