"""Meters that a test finds beyond their permissible error. Their readings since the previous test all move one way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import NamedTuple

from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.expressions.cases import Nothing, first_of
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import absolute, convert, days_between
from xlcalc.model.expressions.what_if import Edit
from xlcalc.model.groups import numbers_by
from xlcalc.model.names import first_few
from xlcalc.model.periods import DAY, Span
from xlcalc.model.records import Record
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import rule
from xlcalc.schema.findings.doubts import METER_FAILED
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.metering.timeframes import Portion, Side

_REF = rule("failed meters")
_KIND = DeviationKind(
    "Meter beyond its permissible error",
    "taken off the claim, or added to the emissions",
    _REF,
    "The readings are moved by the whole error, in the conservative direction.",
)


def has_failed(test: Record | None) -> bool:
    """Whether a row of Meters found more than the permissible error."""
    return test is not None and round(abs(test["found"] or 0) - test["permissible"], 6) > 0


class _Affected(NamedTuple):
    portion: Portion
    # The days on which the meter ran for the portion, and those of them that came before the failed test.
    measured: Span
    days: Span
    test: Record


@dataclass
class _Moved:
    """All that one failed test has moved so far, in any table."""

    # Whether the readings of the monitoring period move as they would for a late calibration.
    follows_period: bool
    cells: dict[Column, list[int]] = field(default_factory=dict)
    rows: list[_Affected] = field(default_factory=list)

    def scaled(self, factor: int) -> Edit:
        return {
            column: {row: factor * column.values[row] for row in rows} for column, rows in self.cells.items()
        }


class FailedMeters:
    """`tests` are the rows of Meters by folded meter, in order of time."""

    def __init__(self, context: Context, tests: Mapping[str, Sequence[Record]]) -> None:
        self._context = context
        self._moved: dict[Record, _Moved] = {}
        # For each meter, its failed tests with the days since the test before.
        self._failed: dict[str, dict[Record, Span]] = {}
        for meter, rows in tests.items():
            since = date.min
            for test in rows:
                if has_failed(test):
                    self._failed.setdefault(meter, {})[test] = Span(since, test["calibrated"] - DAY)
                since = test["calibrated"]

    def _direction(self, row: _Affected) -> _Moved:
        test = row.test
        doubts = self._context.doubts
        if test not in self._moved:
            days = self._failed[row.portion.reading.measured_on][test]
            # This guess is right for most meters. If the other way claims less, a second pass takes that.
            guess = days.overlap(self._context.period) is not None
            is_turned = doubts.takes_other_way(test.place("found"), lambda: self._moved[test].scaled(-1))
            self._moved[test] = _Moved(follows_period=guess != is_turned)
            doubts.when_priced(partial(self._report, test))
        return self._moved[test]

    def _moves_as_if_late(self, row: _Affected) -> bool:
        """A late calibration moves the two sides apart. Here one side must follow the other."""
        return self._direction(row).follows_period == (row.portion.timeframe.side is Side.PROJECT)

    def error_share(self, portions: Table[Portion], measured: Mapping[Portion, Span]) -> Expr:
        """The share by which each portion moves; below 0 where that is the opposite way to a late calibration.

        `measured` has the portions that a meter's error may move, with the days on which it ran for each.
        """
        rows = [
            _Affected(portion, span, days, test)
            for portion, span in measured.items()
            for test, since in self._failed.get(portion.reading.measured_on, {}).items()
            if (days := span.overlap(since))
        ]
        if not rows:
            return Nothing()
        title = "Readings taken before a test that found their meter beyond its permissible error."
        table = self._context.table(f"{portions.name.split()[0]} failed meters", title, rows, Subject.ENERGY)
        table.label("ID", lambda row: row.portion.timeframe.owner)
        table.label("Meter", lambda row: row.test["meter"])
        whole = days_between(*table.dates(lambda row: row.measured, "Counted from", "Counted to"))
        affected = days_between(*table.dates(lambda row: row.days, "Affected from", "Affected to"))
        found = absolute(table.take(self._context.inputs["Meters"], "found", lambda row: row.test, "%"))
        found = table.add("e_found", "Error found at the next test", unit="%", ref=_REF, expr=found)
        size = convert(found, "%", "") * affected / whole
        signed = first_of(table.only(self._moves_as_if_late, size), 0 - size)
        words = "Share by which the reading moves; below 0 if that alone would raise the claim"
        share = table.add("k_test", words, ref=_REF, expr=signed)
        for test, numbers in numbers_by(rows, lambda row: row.test).items():
            self._moved[test].cells[share] = numbers
            self._moved[test].rows.extend(rows[number] for number in numbers)
        self._context.interpret(
            "Failed meters",
            "Where a test finds a meter beyond its permissible error, its readings since the previous test "
            "move by the error found. They all move the same way, up or down, whichever gives the lower "
            "claim when the result is made. They are not moved again for a late calibration.",
            _REF,
        )
        return portions.gather(table, by=lambda row: row.portion).sum(share)

    def _report(self, test: Record) -> None:
        moved = self._moved[test]
        tonnes = self._context.doubts.tonnes_lost_by(moved.scaled(0))
        days = Span(min(row.days.first for row in moved.rows), max(row.days.last for row in moved.rows))
        reason = (
            f'The test of {test["calibrated"]} found that meter "{test["meter"]}" had an error of '
            f"{abs(test['found']):g}%, where {test['permissible']:g}% is permissible. Its readings since "
            "the previous test are adjusted by that error, in the conservative direction."
        )
        message = f"{reason} That costs {abs(tonnes):,.2f} t. You need to do nothing."
        self._context.findings.report(METER_FAILED, test.place("found"), message, tonnes)
        owners = first_few(sorted({row.portion.timeframe.owner for row in moved.rows}))
        self._context.calculation.deviations.append(Deviation(_KIND, owners, days, reason, tonnes))
