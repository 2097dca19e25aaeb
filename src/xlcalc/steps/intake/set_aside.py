"""The rows that the user has set aside, with a reason."""

from collections.abc import Iterator

from xlcalc.model.periods import Span
from xlcalc.schema.sheets.readings import DIAL
from xlcalc.steps.intake.readings import Reading, Readings


def rows_set_aside(readings: Readings) -> Iterator[tuple[Reading, Span, str]]:
    """Each reading with a row that is set aside, that row's days, and the reason.

    A dial's read closes one reading and opens the next, so it sets both aside.
    """
    if not any("set_aside" in record.values for record in readings.sheet):
        return
    typed = (reading for own in readings.by_item() for reading in own if not reading.is_implied)
    for reading in typed:
        for row in reading.rows:
            earlier = row.other["set_aside"] if row.form == DIAL and row.other else None
            if reason := row.record["set_aside"] or earlier:
                yield reading, row.span, reason
