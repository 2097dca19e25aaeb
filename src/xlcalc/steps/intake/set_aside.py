"""The rows that the user has set aside, with a reason."""

from collections.abc import Iterable, Iterator

from xlcalc.model.periods import Span
from xlcalc.model.records import Record
from xlcalc.schema.sheets.readings import DIAL
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.readings import Reading


def rows_set_aside(readings: Readings) -> Iterator[tuple[Reading, Span, str]]:
    """Each reading with a row that is set aside, that row's days, and the reason.

    A dial's read closes one reading and opens the next, so it sets both aside.
    """
    if not any("set_aside" in record.values for record in readings.sheet):
        return
    typed = (reading for own in readings.by_item() for reading in own if not reading.is_implied)
    for reading in typed:
        for row in reading.rows:
            if record := record_with_reason([row]):
                yield reading, row.span, record["set_aside"]


def record_with_reason(readings: Iterable[Reading]) -> Record | None:
    """The first row behind these readings that has a reason under Set aside, or None."""
    for reading in readings:
        for row in reading.rows:
            if row.record["set_aside"]:
                return row.record
            if row.form == DIAL and row.other and row.other["set_aside"]:
                return row.other
    return None
