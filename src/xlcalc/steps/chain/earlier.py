"""The sheet Earlier periods, read as claimed periods and as fixed values."""

from typing import NamedTuple

from xlcalc.model.calculation import FixedValue
from xlcalc.model.findings import Findings
from xlcalc.model.periods import Span
from xlcalc.model.records import Inputs, Record
from xlcalc.schema.findings.chain import EARLIER_ENTRY_WRONG
from xlcalc.schema.sheets import earlier_periods as sheet

_PER_UNIT = ("id", "value")
# The cells without which a row says nothing. Every other entry needs its Choice.
_NEEDED = {
    sheet.MONITORING_PERIOD: ("first", "last"),
    sheet.BASELINE_PERIOD: ("first", "last"),
    sheet.PARAMETER: ("item",),
    sheet.BASELINE_FUEL: ("id", "item"),
    sheet.BASELINE_WEATHER: (*_PER_UNIT, "item"),
    sheet.WOULD_BE_BUILT: ("id", "item"),
    sheet.LISTED_AS: ("id", "text"),
    sheet.YEARLY_BASELINE: (*_PER_UNIT, "item", "unit"),
    sheet.STOCK_AFTER_BASELINE: (*_PER_UNIT, "item", "unit"),
    sheet.FLOOR_AREA: _PER_UNIT,
    sheet.BASELINE_OCCUPANTS: _PER_UNIT,
    sheet.BASELINE_AREA: (*_PER_UNIT, "item"),
    sheet.BASELINE_HARVEST: (*_PER_UNIT, "item"),
    sheet.SERVICE_END: ("id", "last"),
}


class ClaimedPeriod(NamedTuple):
    days: Span
    record: Record


class EarlierPeriods(NamedTuple):
    # In order of time.
    periods: list[ClaimedPeriod]
    fixed: list[FixedValue]


def _is_complete(record: Record, findings: Findings) -> bool:
    needed = _NEEDED.get(record["entry"], ("text",))
    if record["entry"] in (sheet.PARAMETER, sheet.BASELINE_FUEL, sheet.WOULD_BE_BUILT):
        needed += () if record["text"] else ("value",)
        needed += ("first", "last") if record["first"] or record["last"] else ()
    for key in needed:
        if record[key] is None:
            header = record.sheet.headers[key]
            message = f'This row is a "{record["entry"]}", but has nothing under {header}. Fill that in.'
            findings.report(EARLIER_ENTRY_WRONG, record.place(key), message)
            return False
    if record["first"] and record["last"] and record["last"] < record["first"]:
        message = f"This row ends on {record['last']}, before it starts on {record['first']}. Correct one of the dates."
        findings.report(EARLIER_ENTRY_WRONG, record.place("last"), message)
        return False
    return True


def _fixed_value(record: Record) -> FixedValue:
    return FixedValue(
        entry=record["entry"],
        owner=record["id"] or "",
        item=record["item"] or "",
        first=record["first"],
        last=record["last"],
        value=record["value"],
        unit=record["unit"] or "",
        text=record["text"] or "",
    )


def read_earlier(inputs: Inputs, findings: Findings) -> EarlierPeriods:
    """Returns the periods and the fixed values that the sheet lists. An incomplete row is reported and left out."""
    earlier = EarlierPeriods([], [])
    for record in inputs.sheets.get(sheet.EARLIER_PERIODS.name, ()):
        if record.unreadable or not _is_complete(record, findings):
            continue
        if record["entry"] == sheet.MONITORING_PERIOD:
            earlier.periods.append(ClaimedPeriod(Span(record["first"], record["last"]), record))
        else:
            earlier.fixed.append(_fixed_value(record))
    earlier.periods.sort(key=lambda period: period.days)
    return earlier
