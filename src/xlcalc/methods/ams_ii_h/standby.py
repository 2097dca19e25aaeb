"""Displaced equipment that still ran in the monitoring period: what each way of answering for it costs."""

import math
from dataclasses import replace

from xlcalc.methods.ams_ii_h.equipment import Equipment
from xlcalc.methods.ams_ii_h.template import RETAINED
from xlcalc.model.findings import Findings
from xlcalc.model.periods import Span
from xlcalc.model.records import Inputs, InputSheet
from xlcalc.schema.findings.methods.cogeneration import DISPLACED_STILL_RUNNING
from xlcalc.steps.intake.readings import Item, Reading
from xlcalc.steps.metering.tally import Metering

# Up to this share of its daily output in the baseline, equipment is a back-up.
_SMALL_OUTPUT = 0.1


def _as_retained(inputs: Inputs, unit: Equipment) -> Inputs:
    """A copy of the inputs in which the equipment is retained, and only the equipment's own sheet is another."""
    old = unit.record.sheet
    sheet = InputSheet(old.name, old.title, old.headers, old.letters)
    for record in old:
        values = dict(record.values)
        if record is unit.record:
            values["status"] = RETAINED
            values.pop("service_end", None)
        sheet.records.append(replace(record, sheet=sheet, values=values))
    return replace(inputs, sheets=inputs.sheets | {old.name: sheet}, is_trial=True)


def _daily_output(readings: list[Reading], days: Span) -> float:
    return math.fsum(reading.amount_on(days) for reading in readings) / days.days


def _share_of_its_baseline(metering: Metering, unit: Equipment, item: Item) -> float | None:
    context = metering.context
    readings = metering.readings.of(unit.name)[item]
    window = context.calculation.window
    if window is None or len({reading.kind for reading in readings}) > 1:
        return None
    before = _daily_output(readings, window)
    return _daily_output(readings, context.period) / before if before > 0 else None


def question_standby(metering: Metering, unit: Equipment, running: Reading) -> None:
    """Asks why displaced equipment has output in the monitoring period. Call it once the years are credited."""
    context = metering.context
    calculation = metering.context.calculation
    if context.inputs.is_trial:
        return
    share = _share_of_its_baseline(metering, unit, running.item)
    message = f"{unit.name} counts as displaced, but has output in the monitoring period"
    message += "." if share is None else f": {share:.1%} of its daily output in the baseline."
    assert calculation.calculate_another
    trial = calculation.calculate_another(_as_retained(context.inputs, unit), Findings())
    now = calculation.total_reductions
    message += (
        f" With an explanation the reductions stay at {now:,.0f} t, and its own output earns no credits."
    )
    at_stake = None
    if refusal := next((one for one in trial.findings if one.severity == "error"), None):
        message += f' With its Status "{RETAINED}" there would be no result, because of {refusal.code}.'
    else:
        at_stake = now - trial.total_reductions
        message += (
            f' With its Status "{RETAINED}" they are {now - at_stake:,.0f} t, because its share of the '
            "baseline then earns no credits."
        )
    if share is not None and round(share - _SMALL_OUTPUT, 6) <= 0:
        message += " Such a small output is usual for a back-up, so leave its Status as it is."
    elif not refusal:
        message += f' If it stays in regular use, set its Status to "{RETAINED}" and clear its Service end.'
    context.checks.needs_explaining(
        DISPLACED_STILL_RUNNING, running.place, message, (unit.name, None), tonnes=at_stake
    )
