"""The Meters sheet, and how far a reading moves for the days that no calibration covers."""

from dataclasses import dataclass, field
from typing import NamedTuple

from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.expressions.cases import Nothing, first_of, plus
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import absolute, convert, days_between, maximum
from xlcalc.model.groups import numbers_by
from xlcalc.model.names import did_you_mean, fold
from xlcalc.model.periods import Span
from xlcalc.model.records import Record
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import rule
from xlcalc.schema.findings import metering as codes
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.readings import MEASURED
from xlcalc.steps.metering.failed_meters import FailedMeters, has_failed
from xlcalc.steps.metering.timeframes import Portion, Side

REF = rule("late calibration")
_LATE = DeviationKind(
    "Meter calibrated late",
    "taken off the claim, or added to the emissions",
    REF,
    "The readings are moved by the meter's permissible error, in the conservative direction.",
)


class _Lapse(NamedTuple):
    portion: Portion
    span: Span
    # The calibrations on either side; at least one of them exists.
    before: Record | None
    after: Record | None


def _measured(portion: Portion) -> Span:
    """The days on which the meter ran for a portion. Fuel that counts over a year was weighed on one day."""
    reading = portion.reading
    return portion.span if reading.dated == reading.span else reading.dated


def read_calibrations(context: Context) -> "Calibrations":
    by_meter: dict[str, list[Record]] = {}
    readable = (record for record in context.inputs["Meters"] if not record.unreadable)
    for record in sorted(readable, key=lambda record: record["calibrated"]):
        if record["valid_until"] < record["calibrated"]:
            message = f"This calibration ends before it was made on {record['calibrated']}. Correct a date."
            context.findings.report(codes.CALIBRATION_DATES, record.place("valid_until"), message)
        elif max(record["permissible"], abs(record["found"] or 0)) >= 100:
            message = "A meter's error cannot be 100% or more. Enter 0.5 for half a per cent."
            key = "permissible" if record["permissible"] >= 100 else "found"
            context.findings.report(codes.CALIBRATION_ERROR, record.place(key), message)
        else:
            by_meter.setdefault(fold(record["meter"]), []).append(record)
    return Calibrations(context, by_meter, FailedMeters(context, by_meter))


@dataclass(frozen=True)
class Calibrations:
    _context: Context
    # By folded meter, in order of time.
    _calibrations: dict[str, list[Record]]
    _failed: FailedMeters
    _reported: set[object] = field(default_factory=set)

    def _first_time(self, subject: object) -> bool:
        new = subject not in self._reported
        self._reported.add(subject)
        return new

    def _is_in_period(self, portion: Portion) -> bool:
        timeframe = portion.timeframe
        if timeframe.side is Side.PROJECT:
            return True
        return bool(timeframe.sources and portion.span.overlap(self._context.period))

    def _is_in_claim(self, portion: Portion) -> bool:
        """Whether the portion counts in the claim, and is neither simulated nor a forecast."""
        timeframe = portion.timeframe
        # A generator's log is on neither side, but sets the factor of both.
        is_log = bool(timeframe.sources)
        has_side = timeframe.scenario in MEASURED and timeframe.side is not Side.COMPARISON
        return (is_log or has_side) and not (self._context.ex_ante and self._is_in_period(portion))

    def _may_move(self, portion: Portion) -> bool:
        """Whether the portion was measured on a meter that is on Meters, and counts in the claim."""
        record = portion.reading.record
        meter = portion.reading.measured_on
        if portion.is_gap or record["estimated_by"] or not self._is_in_claim(portion):
            return False
        if meter not in self._calibrations and self._is_in_period(portion) and self._first_time(meter):
            self._question_unknown(record)
        return meter in self._calibrations

    def _lapses(self, portion: Portion) -> list[_Lapse]:
        rows = self._calibrations[portion.reading.measured_on]
        return [
            _Lapse(
                portion,
                hole,
                next((row for row in reversed(rows) if row["calibrated"] < hole.first), None),
                next((row for row in rows if row["calibrated"] > hole.last), None),
            )
            for hole in _measured(portion).without(
                Span(row["calibrated"], row["valid_until"]) for row in rows
            )
        ]

    def cover(self, portion: Portion) -> bool:
        """Whether the portion's meter had a valid calibration on all its days."""
        return portion.reading.measured_on in self._calibrations and not self._lapses(portion)

    def _question_unknown(self, record: Record) -> None:
        name = record["meter"]
        known = [rows[0]["meter"] for rows in list(self._calibrations.values())[:200]]
        message = f'Meter "{name}" has no calibration on Meters. Add a row for each one.'
        message += did_you_mean(name, known)
        place = record.place("meter")
        self._context.checks.needs_explaining(codes.METER_NOT_CALIBRATED, place, message, (name, None))

    def error_share(self, portions: Table[Portion]) -> Expr:
        """The fraction by which each portion must move the conservative way; no value where its meter is in order."""
        metered = [
            portion for portion in portions.rows if portion.reading.measured_on and self._may_move(portion)
        ]
        lapses = [lapse for portion in metered for lapse in self._lapses(portion)]
        self._report(lapses)
        late = self._late_share(portions, [lapse for lapse in lapses if not has_failed(lapse.after)])
        # A fill takes its rate from the meter's readings, and so shares their error.
        filled = (portion for portion in portions.rows if portion.is_gap and self._is_in_claim(portion))
        measured = {portion: _measured(portion) for portion in (*metered, *filled)}
        return plus(late, self._failed.error_share(portions, measured))

    def _late_share(self, portions: Table[Portion], lapses: list[_Lapse]) -> Expr:
        if not lapses:
            return Nothing()
        title = "Readings taken while a meter was out of calibration, and the share by which each is moved."
        name = f"{portions.name.split()[0]} late calibration"
        table = self._context.table(name, title, lapses, Subject.ENERGY)
        table.label("ID", lambda row: row.portion.timeframe.owner)
        table.label("Meter", lambda row: row.portion.reading.record["meter"])
        whole = days_between(*table.dates(lambda row: _measured(row.portion), "Counted from", "Counted to"))
        uncovered = days_between(*table.dates(lambda row: row.span, "Uncovered from", "Uncovered to"))
        sheet = self._context.inputs["Meters"]
        step = table.steps(REF)
        before = table.take(sheet, "permissible", lambda row: row.before, "%")
        after = table.take(sheet, "permissible", lambda row: row.after, "%")
        permissible = step("e_max", "Permissible error", "%", first_of(maximum(before, after), before, after))
        found = absolute(table.take(sheet, "found", lambda row: row.after, "%"))
        found = step("e_found", "Error found at the next calibration", "%", found)
        error = step("e", "Error applied", "%", first_of(maximum(permissible, found), permissible))
        moved = convert(error, "%", "") * uncovered / whole
        share = step("k_cal", "Share by which the reading moves", "", moved)
        self._list_deviations(lapses, share)
        return portions.gather(table, by=lambda row: row.portion).sum(share)

    def _list_deviations(self, lapses: list[_Lapse], share: Column) -> None:
        text = (
            "Readings taken while a meter was out of calibration are moved by its permissible error, in the "
            "conservative direction. This follows CDM verification practice."
        )
        self._context.interpret("Late calibration", text, REF)
        by_lapse = numbers_by(lapses, lambda row: (row.portion.timeframe.owner, row.before, row.after))
        for (owner, _, _), numbers in by_lapse.items():
            own = [lapses[number] for number in numbers]
            days = Span(min(row.span.first for row in own), max(row.span.last for row in own))
            meter = own[0].portion.reading.record["meter"]
            reason = (
                f'No calibration covers meter "{meter}". Its readings are moved by its permissible error.'
            )
            without = {share: dict.fromkeys(numbers, 0)}
            self._context.calculation.deviations.append(
                Deviation(_LATE, owner, days, reason, without=without)
            )

    def _report(self, lapses: list[_Lapse]) -> None:
        findings = self._context.findings
        for portion, span, before, after in lapses:
            if not self._first_time((before, after)):
                continue
            record = portion.reading.record
            message = f'No calibration covers meter "{record["meter"]}" from {span.first}'
            if after and after["found"] is not None:
                message += f" until {after['calibrated']}. Its readings are adjusted for those days."
                findings.report(codes.CALIBRATION_LATE, record.place("meter"), message)
            else:
                message += (
                    ", so its readings are moved by the permissible error. The true error may be larger: "
                    "enter the next calibration on Meters, with the error that it found."
                )
                place = after.place("found") if after else record.place("meter")
                findings.report(codes.CALIBRATION_OVERDUE, place, message)
