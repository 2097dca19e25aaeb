"""Mean power, such as kW, on rows of up to an hour: each becomes the energy of its minutes."""

from datetime import datetime, time, timedelta
from itertools import pairwise
from statistics import median_low

from xlcalc.model import units
from xlcalc.model.digits import without_noise
from xlcalc.model.findings import Findings
from xlcalc.model.groups import grouped
from xlcalc.model.periods import DAY, Moment, Span
from xlcalc.model.records import InputSheet, Record
from xlcalc.schema.findings.imports import POWER_AS_ENERGY
from xlcalc.schema.sheets.readings import USE, series_name
from xlcalc.schema.spec import SheetSpec

_HOUR, _MINUTE = timedelta(hours=1), timedelta(minutes=1)
# As in the calculation, where a longer step between two times is a gap.
_LONGEST_STEP = 1.5


def power_rows(table: InputSheet) -> list[Record]:
    """The rows whose unit is one of power."""
    typed = {record.values.get("unit") for record in table}
    powers = {unit for unit in typed if unit and units.factor(unit, "kW")}
    return [record for record in table if record["unit"] in powers] if powers else []


def convert_power(spec: SheetSpec, table: InputSheet, findings: Findings) -> None:
    """Turns each row of mean power into kWh. A row of more than an hour is left as it is, to be refused later."""
    if spec.across is None:
        return
    rows = [record for record in power_rows(table) if record["recorded_as"] in (None, USE)]
    converted = []
    for series in grouped(rows, lambda row: series_name(row.values)).values():
        for record, length in _lengths(series).items():
            if timedelta() < length <= _HOUR:
                _convert(record, length)
                converted.append(record)
    if converted:
        message = (
            f"{len(converted):,} rows give mean power for up to an hour. Each was multiplied by its length, "
            "to give kWh."
        )
        findings.report(POWER_AS_ENERGY, converted[0].place("quantity"), message)


def _instant(value: Span | Moment | None) -> datetime | None:
    """A spreadsheet cannot tell a day from its midnight."""
    if isinstance(value, Moment):
        return value.without_offset - (value.offset or timedelta())
    return datetime.combine(value.first, time.min) if value and value.days == 1 else None


def _lengths(series: list[Record]) -> dict[Record, timedelta]:
    """From To less From; or else the step to the next time, or from the previous one where there is only To."""
    stamps = {record: at for record in series if (at := _instant(record["from"] or record["to"]))}
    times = sorted(set(stamps.values()))
    steps = [later - earlier for earlier, later in pairwise(times)] or [DAY]
    usual = median_low(steps)
    steps = [step if step <= _LONGEST_STEP * usual else usual for step in steps]
    after = dict(zip(times, [*steps, steps[-1]], strict=False))
    before = dict(zip(times, [steps[0], *steps], strict=False))
    lengths = {}
    for record, at in stamps.items():
        if record["from"] is None:
            lengths[record] = before[at]
        elif record["to"] is None:
            lengths[record] = after[at]
        elif end := _instant(record["to"]):
            is_day = not isinstance(record["to"], Moment)
            lengths[record] = _stated_length(end - at + (DAY if is_day and end <= at else timedelta()), usual)
    return lengths


def _stated_length(length: timedelta, usual: timedelta) -> timedelta:
    """An hour may be written as ending at 00:59, and is an hour off by the clock when the clocks change.

    The last row of a day may have its own day under To, though it ends at midnight.
    """
    for shift in (timedelta(), _HOUR, -_HOUR, DAY):
        if usual <= _HOUR and timedelta() <= usual - (length + shift) <= _MINUTE:
            return usual
    return length


def _convert(record: Record, length: timedelta) -> None:
    unit = record["unit"]
    factor = (units.factor(unit, "kW") or 0) * (length / _HOUR)
    if (power := record["quantity"]) is not None:
        typed = f"{power:.15g} {unit} for {length / _MINUTE:g} minutes"
        record.entered = (record.entered or {}) | {"quantity": typed}
        record.values["quantity"] = without_noise(power * factor)
    if record["invoiced"] is not None:
        record.values["invoiced"] = without_noise(record["invoiced"] * factor)
    record.values["unit"] = "kWh"
