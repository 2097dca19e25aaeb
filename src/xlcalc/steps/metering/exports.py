"""Solar roofs: nothing goes out to the grid that the panels did not give."""

import re
from collections.abc import Iterator
from dataclasses import replace

from xlcalc.model.periods import Span, merged
from xlcalc.schema.findings.metering import EXPORT_AS_USE, EXPORT_EXCEEDS_SOLAR
from xlcalc.schema.findings.reading import NEGATIVE_VALUE
from xlcalc.schema.sheets.readings import POWER_OUTPUT
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.forms.deliveries import counted_spans
from xlcalc.steps.intake.readings import ELECTRICITY, EXPORTED, MEASURED, SOLAR, Item, Reading, added_up

# 2.8.0 is the code by which a meter shows its exports (IEC 62056-61).
_LIKE_EXPORT = re.compile(
    r"export|\bexp\b|\b2\.8\.\d\b"
    r"|feed.?in|fed.?in|to.grid|\bsold\b|surplus"  # English
    r"|inject|vendue?s?\b|revente|exc[eé]dent"  # French
    r"|ein(?:ge)?speis|r(?:ü|ue?)ck(?:ge)?(?:speis|liefer)|(?:ü|ue?)berschuss|abgabe"  # German
    r"|inje[tçc]|vendid[ao]"  # Portuguese
    r"|inyec|vertid[ao]|cedid[ao]|saliente"  # Spanish
)


def check_exports(context: Context, readings: Readings, items: tuple[Item, ...]) -> None:
    """Reports exports that exceed the solar output, or that are typed as use. `items` are what may be read."""
    # A plant's exports come from its own output, and its methodology tests them against that.
    has_plant = any(item.name == POWER_OUTPUT for item in items)
    counted = counted_spans(context)
    for (_, scenario), own in readings.by_owner.items():
        bought, exported, solar = (own.get(item, []) for item in (ELECTRICITY, EXPORTED, SOLAR))
        _question_names(context, bought)
        negative = list(_negative(bought))
        for reading in negative:
            if has_plant or any(other.quantity and other.span.overlap(reading.span) for other in exported):
                message = (
                    "Quantity cannot be negative here. Enter all that came in as Electricity, and all that went "
                    f"out as {EXPORTED.name}."
                )
                context.findings.report(NEGATIVE_VALUE, reading.record.place("quantity"), message)
        if has_plant:
            continue
        for sent in (negative, exported):
            if sent and (solar or not _has_rated_panels(readings, sent[0].owner)):
                _refuse_more_than_solar(context, readings, _on_days(sent, counted, scenario), solar, counted)


def _negative(bought: list[Reading]) -> Iterator[Reading]:
    """Of a sum of hours, the negative ones together: the others would hide them."""
    for reading in bought:
        rows = [row for row in reading.rows if row.quantity and row.quantity < 0]
        if rows == [reading]:
            yield reading
        elif rows:
            yield replace(added_up(rows), span=reading.span)


def _has_rated_panels(readings: Readings, owner: str) -> bool:
    """Their output is worked out later, and tested there."""
    return owner in readings.listed and bool(readings.listed[owner]["pv"])


def _question_names(context: Context, bought: list[Reading]) -> None:
    for channel, reading in {reading.channel: reading for reading in reversed(bought)}.items():
        # A meter that runs both ways may be named for both.
        name, key = (channel.register, "register") if channel.register else (channel.meter, "meter")
        if name and _LIKE_EXPORT.search(name) and "import" not in name:
            message = (
                f'"{reading.record[key]}" is named like an export, but its readings are added to what '
                f"{reading.owner} used. Enter exports under the item {EXPORTED.name}."
            )
            about = reading.owner, None
            context.checks.needs_explaining(EXPORT_AS_USE, reading.record.place(key), message, about)


def _on_days(sent: list[Reading], counted: list[Span], scenario: str | None) -> list[Reading]:
    """The exports on the days that count, which are all the days of a simulation."""
    if scenario not in MEASURED:
        return sent
    found = []
    for reading in sent:
        for days in filter(None, map(reading.span.overlap, merged(counted))):
            found.append(reading.cut_to(days))
    return found


def _standing(reading: Reading) -> list[Reading]:
    """Its rows that are not set aside."""
    return [row for row in reading.rows if not row.record["set_aside"]]


def _sent_out(reading: Reading) -> float:
    is_set_aside = len(_standing(reading)) < len(reading.rows)
    return abs(sum(row.amount for row in _standing(reading)) if is_set_aside else reading.amount)


def _output_not_read(solar: list[Reading], days: Span, counted: list[Span]) -> float:
    """The most that the panels may have given on those of `days` whose reading is lost or set aside."""
    output = 0.0
    for span in counted:
        sound = [r for r in solar if r.span.overlap(span) and len(_standing(r)) == len(r.rows)]
        if sound and (inside := days.overlap(span)):
            unread = sum(hole.days for hole in inside.without(reading.span for reading in sound))
            output += unread * max(reading.amount / reading.span.days for reading in sound)
    return output


def _refuse_more_than_solar(
    context: Context, readings: Readings, sent: list[Reading], solar: list[Reading], counted: list[Span]
) -> None:
    """Bills and solar readings seldom share their days, so each is held against all the output that it touches."""
    for reading in sent:
        touched = [other for other in solar if other.span.overlap(reading.span)]
        spans = [each.span for each in (reading, *touched)]
        days = Span(min(span.first for span in spans), max(span.last for span in spans))
        out = sum(_sent_out(other) for other in sent if other.span.overlap(days) == other.span)
        made = sum(other.amount for other in touched)
        is_more = reading.quantity and round(out - made, 9) > 0
        if not is_more or readings.may_be_unplaced(reading.owner, SOLAR, days):
            continue
        if round(out - made - _output_not_read(solar, days, counted), 9) > 0:
            message = (
                f"{reading.owner} sends out {out:,.6g} MWh for {days}, but has {made:,.6g} MWh of {SOLAR.name}. "
                "Check the sign and the unit, and enter the panels' whole output under that item."
            )
            code = EXPORT_EXCEEDS_SOLAR if touched or reading.item is EXPORTED else NEGATIVE_VALUE
            context.findings.report(code, reading.record.place("quantity"), message)
