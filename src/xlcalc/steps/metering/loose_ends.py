"""What shows only once all is counted: unused inputs, series that stop, and estimates left standing."""

from collections.abc import Collection, Iterable
from functools import partial

from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import Span
from xlcalc.schema.findings import metering as found
from xlcalc.steps.inputs.doubts import Doubt
from xlcalc.steps.intake.readings import MEASURED, OTHER_EMISSIONS, Reading, first_on_sheet
from xlcalc.steps.metering.tally import Metering
from xlcalc.steps.metering.timeframes import Portion, Side, days_claimed


def report_unused(metering: Metering, used: Collection[Reading]) -> None:
    """Reports the readings that are not among those `used`, and the meters that no reading names."""
    context = metering.context
    readings = metering.readings
    if context.findings.has_errors:
        return
    counted = {reading.owner for reading in used}
    unused: list[Reading] = []
    for (owner, scenario), own in readings.by_owner.items():
        is_counted = scenario in MEASURED and (owner in counted or readings.register is None)
        for item, series in own.items():
            idle = [reading for reading in series if reading not in used and not reading.refused]
            unused += [reading for reading in idle if not reading.is_implied]
            if is_counted and item.metered and len(idle) == len(series):
                message = (
                    f"{owner} has {item.name} readings, but none that counts. Check their dates; if it "
                    "used none in the period, add a row of 0."
                )
                context.checks.needs_explaining(found.SERIES_UNUSED, series[-1].place, message, (owner, None))
    if unused:
        message = (
            f"Readings that are not used: {len(unused):,}, starting with this one. They are outside the "
            "baseline and the period, or belong to an ID that is left out or has not started."
        )
        context.findings.report(found.READINGS_UNUSED, first_on_sheet(unused).place("from"), message)
    _report_meters(metering)


def _report_meters(metering: Metering) -> None:
    context = metering.context
    calibrated = {fold(record["meter"]): record for record in context.inputs["Meters"] if record["meter"]}
    named = {fold(record["meter"] or "") for record in metering.readings.sheet} if calibrated else ()
    unnamed = [record for name, record in calibrated.items() if name not in named]
    for record in unnamed:
        message = f'No reading names the meter "{record["meter"]}", so its calibrations are not applied.'
        about = record["meter"], None
        context.checks.needs_explaining(found.METER_UNUSED, record.place("meter"), message, about)


def question_partial_series(metering: Metering) -> None:
    """Other emissions may come and go, but a year that is simply left out would raise the claim."""
    context = metering.context
    readings = metering.readings
    emitters = [owner for owner in readings.owners.values() if OTHER_EMISSIONS in readings.of(owner)]
    claimed = days_claimed(context.calculation) if emitters and not context.findings.has_errors else {}
    for owner in emitters:
        series = readings.of(owner)[OTHER_EMISSIONS]
        for days in claimed.get(("unit", owner), ()):
            for own in grouped((r for r in series if r.span.overlap(days)), lambda r: r.source).values():
                for hole in days.without(reading.span for reading in own)[:1]:
                    message = (
                        f"{owner} has these {OTHER_EMISSIONS.name} for part of the period, but none for {hole}. "
                        "Add them, or a row of 0."
                    )
                    about = owner, None
                    context.checks.needs_explaining(found.SERIES_PARTIAL, own[-1].place, message, about)


def question_last_estimates(metering: Metering) -> None:
    """The next actual read makes up for a supplier's estimate, but only if it falls on the same side."""
    if not any("estimated" in record.values for record in metering.readings.sheet):
        return
    counted: dict[object, list[Portion]] = {}
    every = (portion for tally in metering.tallies for portion in tally.table.rows)
    for portion in every:
        timeframe = portion.timeframe
        reading = portion.reading
        if (
            portion.is_gap
            or timeframe.scenario
            or not reading.is_metered_use
            or timeframe.side is Side.COMPARISON
        ):
            continue
        series = timeframe.owner, timeframe.side, reading.item, reading.channel
        counted.setdefault(series, []).append(portion)
    for portions in counted.values():
        end = max(portion.span.last for portion in portions)
        standing = None
        readings = dict.fromkeys(portion.reading for portion in portions)
        for reading in sorted(readings, key=lambda reading: reading.span):
            for row in reading.rows:
                if row.record["estimated"] == "yes" and row.span.first <= end:
                    standing = standing or row
                elif row.span.last <= end:
                    standing = None
        if standing:
            _doubt_estimate(metering, standing, Span(standing.span.first, end), readings)


def _doubt_estimate(metering: Metering, first: Reading, days: Span, readings: Iterable[Reading]) -> None:
    """`first` is the row from which `days` are estimated. `readings` are those of its series."""
    parts = [(each, own) for each in readings if (own := each.span.overlap(days)) and not each.set_aside]
    if not parts:
        return
    message = (
        f"The supplier estimated the {first.item.name} of {first.owner} from {days.first} on, and no actual "
        f"meter read corrects that by {days.last}."
    )
    edit = partial(metering.counted_cells.as_filled, metering.fills.rules, parts, days)
    place = first.record.place("estimated")
    advice = "Enter the actual figures."
    metering.context.doubts.add(Doubt(found.BILL_ESTIMATED, place, message, advice, first.about, edit=edit))
