"""Readings that cover the same days twice."""

from xlcalc.model.expressions.what_if import Edit
from xlcalc.model.findings import Effect
from xlcalc.model.groups import grouped
from xlcalc.schema.findings.metering import READING_OVERLAP, READING_TWICE
from xlcalc.schema.sheets.readings import DELIVERY
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.doubts import Doubt
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.readings import LEAKAGE, Reading
from xlcalc.steps.intake.series import any_overlap

_MAYBE_TWICE = READING_TWICE.but(Effect.NOT_READY)


def _clash(earlier: Reading, later: Reading) -> bool:
    if earlier.span.last < later.span.first:
        return False
    if not (earlier.is_metered_use and later.is_metered_use):
        return earlier.is_metered_use != later.is_metered_use and bool(earlier.quantity and later.quantity)
    if earlier.source != later.source:
        return not (earlier.source and later.source) and _is_copy(earlier, later)
    return earlier.channel.overlaps(later.channel)


def _is_copy(earlier: Reading, later: Reading) -> bool:
    return earlier.span == later.span and earlier.quantity == later.quantity


def _further(earlier: Reading, later: Reading) -> Reading:
    return later if later.span.last > earlier.span.last else earlier


def refuse_overlaps(context: Context, readings: Readings) -> None:
    """Reports each reading that covers days which another of its series has already."""
    for series in readings.by_item():
        if not series[0].item.metered:
            _question_overlaps(context, series)
        elif any_overlap(series):
            _question_equal_loads(context, series)
            # The reading that reaches furthest, for each source and meter.
            running: dict[object, Reading] = {}
            for later in series:
                if clash := next((earlier for earlier in running.values() if _clash(earlier, later)), None):
                    _refuse_overlap(context, clash, later)
                channel = later.channel, later.is_metered_use
                running[channel] = _further(running.get(channel, later), later)


def _doubt_copy(context: Context, copy: Reading, found: str, advice: str) -> None:
    """It is priced as if it were not there."""
    record = copy.record
    edit: Edit = {record.sheet.column("quantity"): {record.index: 0}} if record["quantity"] else {}
    context.doubts.add(Doubt(_MAYBE_TWICE, copy.place, found, advice, copy.about, edit=lambda: edit))


def _question_equal_loads(context: Context, series: list[Reading]) -> None:
    loads = (r for r in series if r.form == DELIVERY and r.quantity and r.dated.days == 1)
    for first, *copies in grouped(loads, lambda r: (r.dated, r.quantity, r.record["evidence"])).values():
        for load in copies:
            found = f"Row {first.record.row} has the same delivery on the same day, and both count."
            _doubt_copy(
                context, load, found, "If they are two deliveries, give each its own ticket under Evidence."
            )


def _question_overlaps(context: Context, series: list[Reading]) -> None:
    """Amounts that were worked out elsewhere may share their days, but may also be the same one twice."""
    running: list[Reading] = []
    for later in series:
        running = [row for row in running if row.span.last >= later.span.first]
        suspects = (row for row in running if later.item is not LEAKAGE or _is_copy(row, later))
        if clash := next((row for row in suspects if _clash(row, later)), None):
            found = f"This row shares days with row {clash.record.row}, and both count."
            _doubt_copy(context, later, found, "If they are different things, name each under Source.")
        if not clash or clash.span.last < later.span.last:
            running.append(later)


def _refuse_overlap(context: Context, earlier: Reading, later: Reading) -> None:
    what = f"{later.item.name} reading of {later.owner}"
    row = earlier.record.row
    is_copy = _is_copy(earlier, later)
    if is_copy:
        message = f"This {what} for {later.span} is already in row {row}. Delete one of the two."
    elif not (earlier.is_metered_use and later.is_metered_use):
        message = f"This {what} and row {row} give the same fuel as a delivery and as use. Keep one of the two forms."
    else:
        message = (
            f"This {what} and the one in row {row} both cover {earlier.span.overlap(later.span)}. Correct the "
            "dates. If they are different meters, name each under Meter; if peak and off-peak, under Register."
        )
    context.findings.report(READING_TWICE if is_copy else READING_OVERLAP, later.place, message)
