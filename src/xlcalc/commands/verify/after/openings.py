"""A period must open with the stocks and the dials with which the one before it closed."""

import math
from collections.abc import Iterable
from datetime import date

from xlcalc.commands.verify.outcome import VerificationLog
from xlcalc.model import units
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import DAY, Span, days_of
from xlcalc.model.records import Inputs, Record
from xlcalc.schema.findings.chain import NOT_COMPARED, OPENING_DIFFERS
from xlcalc.schema.sheets.readings import FUEL_STOCK, series_name
from xlcalc.steps.intake.forms.dating import stated_days
from xlcalc.steps.intake.typed_rows import is_dial

_READINGS = "Readings"


def _are_equal(one: Record, key: str, other: Record, other_key: str) -> bool:
    ratio = units.ratio(units.parse(one["unit"]), units.parse(other["unit"]))
    if ratio is None:
        return not one[key] and not other[other_key]
    return math.isclose(one[key] * ratio, other[other_key], rel_tol=1e-9, abs_tol=1e-9)


def _amount(record: Record, key: str) -> str:
    return f"{record[key]:,.10g} {record['unit']}"


def _stocks_on(inputs: Inputs, day: date) -> dict[tuple[str, str], Record]:
    rows = (record for record in inputs[FUEL_STOCK.name] if days_of(record["year"]).overlap(Span(day, day)))
    return {(fold(record["id"] or ""), fold(record["fuel"])): record for record in rows}


def _earning_since(inputs: Inputs, day: date) -> set[str]:
    """The folded IDs that have readings from `day` on, and have not left the project before it."""
    reading = {
        fold(record["id"])
        for record in inputs[_READINGS]
        if (days := stated_days(record)) and days.last >= day
    }
    registers = (sheet for sheet in inputs.sheets.values() if "end" in sheet.headers)
    ended = {fold(row["id"]) for sheet in registers for row in sheet if row["end"] and row["end"] < day}
    return reading - ended


def check_stocks(log: VerificationLog, earlier: Inputs, later: Inputs, first_day: date) -> None:
    """Reports each stock that does not open on `first_day` as it closed the day before."""
    opening = _stocks_on(later, first_day)
    earning = _earning_since(later, first_day) | {""}
    for (owner, fuel), closed in _stocks_on(earlier, first_day - DAY).items():
        whose = f" of {closed['id']}" if owner else ""
        found = f"The earlier period closed with {_amount(closed, 'closing')} of {closed['fuel']} in the store{whose}"
        opened = opening.get((owner, fuel))
        if opened is None:
            # A row with a blank ID is the stock of the only ID that has the fuel.
            alike = [row for key, row in opening.items() if key[1] == fuel and not (owner and key[0])]
            opened = alike[0] if len(alike) == 1 else None
        if opened and not _are_equal(closed, "closing", opened, "opening"):
            place = opened.place("opening")
            problem = f"this one opens with {_amount(opened, 'opening')}"
        # With Purchased filled, the row was only a cross-check of a meter.
        elif opened is None and closed["closing"] and closed["purchased"] is None and owner in earning:
            place = later[FUEL_STOCK.name].end()
            problem = "this one has no opening stock"
        else:
            continue
        message = (
            f"{found}, but {problem}. So the difference is either left out of both periods or counted "
            "twice. Ask which figure is right."
        )
        log.report(OPENING_DIFFERS, place.sheet, place.cell, message)


def _day_of(read: Record) -> date:
    days = stated_days(read)
    assert days
    return days.first


def _dials(inputs: Inputs) -> dict[tuple[str, ...], list[Record]]:
    reads = (record for record in inputs[_READINGS] if is_dial(record) and record["quantity"] is not None)
    return grouped(reads, lambda record: series_name(record.values))


def _around(reads: Iterable[Record], first_day: date) -> list[Record]:
    """The read on `first_day`, or else the two on either side of it. Empty if the dial does not run then."""
    by_day = grouped(reads, _day_of)
    before = max((day for day in by_day if day <= first_day), default=None)
    after = min((day for day in by_day if day >= first_day), default=None)
    if before is None or after is None:
        return []
    # Of several reads in a day, the first counts.
    return [
        min(by_day[day], key=lambda read: str(read["from"] or read["to"])) for day in sorted({before, after})
    ]


def _in_words(reads: list[Record]) -> str:
    return " and ".join(f"{_amount(read, 'quantity')} on {_day_of(read)}" for read in reads)


def check_dials(log: VerificationLog, earlier: Inputs, later: Inputs, first_day: date) -> None:
    """Reports each dial that the two workbooks read differently at the start of `first_day`."""
    dials = _dials(later)
    earning = _earning_since(later, first_day)
    for name, reads in _dials(earlier).items():
        closing = _around(reads, first_day)
        opening = _around(dials.get(name, ()), first_day)
        if not closing or fold(closing[0]["id"]) not in earning:
            continue
        meter = f" ({closing[0]['meter']})" if closing[0]["meter"] else ""
        dial = f"The {closing[0]['item']} dial of {closing[0]['id']}{meter}"
        found = f"{dial} closed the earlier period at {_in_words(closing)}"
        if not opening:
            message = (
                f"{found}, and this result has no read of that dial at its start. Ask whether the meter was "
                "replaced."
            )
            log.report(NOT_COMPARED, later[_READINGS].title, "", message)
            continue
        is_same = list(map(_day_of, closing)) == list(map(_day_of, opening)) and all(
            _are_equal(old, "quantity", new, "quantity") for old, new in zip(closing, opening, strict=True)
        )
        if not is_same:
            place = opening[0].place("quantity")
            message = (
                f"{found}, but opens this one at {_in_words(opening)}. So the difference is either left out "
                "of both periods or counted twice. Ask which figure is right."
            )
            log.report(OPENING_DIFFERS, place.sheet, place.cell, message)
