"""What others may need to know of the rows behind the readings, without asking about their form."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

from xlcalc.model.groups import grouped
from xlcalc.model.periods import EACH_YEAR, Moment, TypicalMonth
from xlcalc.model.records import Record
from xlcalc.schema.sheets.readings import ADVANCE, DELIVERY, DIAL, series_name
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.forms.dating import stated_days
from xlcalc.steps.intake.readings import STOCK_FALL, Reading


def is_delivery(record: Record) -> bool:
    """Whether a row of Readings is fuel that came on one day."""
    return record["recorded_as"] == DELIVERY or record["delivered"] is not None


def is_dial(record: Record) -> bool:
    """Whether a row of Readings is what a meter showed."""
    return bool(record["recorded_as"] == DIAL)


def is_hour(record: Record) -> bool:
    """Whether a row of Readings has a time of day."""
    return isinstance(record["from"] or record["to"], Moment)


def is_for_each_year(record: Record) -> bool:
    """Whether a row of Readings is an estimate's typical year, or a month of it."""
    days = stated_days(record)
    return days is EACH_YEAR or isinstance(days, TypicalMonth)


def row_by_row(reading: Reading) -> list[Reading]:
    """A sum of rows as one reading for each row, for rows that cannot be added up as they are."""
    # An advance has no row among the dials, so it gets its multiplier as a sum of one hour.
    return [
        replace(row, summed=[row], is_hourly=True) if reading.is_hourly and row.form == ADVANCE else row
        for row in reading.rows
    ]


def invoiced_rows(readings: Iterable[Reading]) -> tuple[list[Reading], list[Reading]]:
    """The rows with a figure under Invoiced: those that it can be compared with, and those of less than a day."""
    comparable: dict[Record, Reading] = {}
    too_short = []
    for reading in readings:
        for row in reading.rows:
            if "invoiced" not in row.record.values:
                continue
            if reading.is_hourly:
                too_short.append(row)
            else:
                comparable.setdefault(row.record, row)
    return list(comparable.values()), too_short


def stock_rows_used(readings: Readings) -> set[Record]:
    """The rows of Fuel stock that were added to deliveries."""
    falls = (reading for own in readings.by_item() for reading in own if reading.form == STOCK_FALL)
    return {fall.other for fall in falls if fall.other}


def rows_passed_over(readings: Readings, wanted: Collection[Reading]) -> Iterator[tuple[Reading, Record]]:
    """Each of the `wanted` readings with each row whose use it includes, because a dial counts by one read a day."""
    dials = [reading for reading in wanted if reading.form == DIAL]
    if not dials:
        return
    by_day = grouped(sorted(filter(is_dial, readings.sheet), key=_clock), _dial_and_day)
    for reading in dials:
        assert reading.other
        for before, read in pairwise(by_day[_dial_and_day(reading.other)]):
            if read["quantity"] != before["quantity"]:
                yield reading, read


def _dial_and_day(record: Record) -> object:
    return series_name(record.values), stated_days(record)


def _clock(record: Record) -> datetime:
    cell = record["from"] or record["to"]
    return cell.without_offset if isinstance(cell, Moment) else datetime.min
