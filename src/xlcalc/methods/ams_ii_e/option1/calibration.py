"""Appendix 2: whether a simulation of the project matches the measured months. We do not run one."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import V12
from xlcalc.model.calculation import FAIL
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr
from xlcalc.model.expressions.functions import (
    absolute,
    all_of,
    at_most,
    convert,
    maximum,
    negation,
    positive,
    share,
    square_root,
)
from xlcalc.model.findings import Effect
from xlcalc.model.groups import grouped
from xlcalc.model.periods import Span
from xlcalc.model.table import Row, Subject, Table
from xlcalc.schema.findings.methods.buildings import CALIBRATION_FAILED, CALIBRATION_MISSING
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.readings import ELECTRICITY, SIMULATED_BASELINE, SIMULATED_PROJECT, Item, Reading
from xlcalc.steps.metering.coverage import find_gaps, items_in
from xlcalc.steps.metering.tally import Metering
from xlcalc.steps.metering.timeframes import Side, Timeframe
from xlcalc.steps.sites.consumption import FUEL, POWER, Consumption
from xlcalc.steps.sites.seasons import is_coarse

_REF = f"ASHRAE Guideline 14, as required by {V12.part('Appendix 2, paragraph 5(b)')}"
_GUIDELINE = "ASHRAE Guideline 14, for monthly data"
_MOST_BIAS = Default("NMBE_max", "Largest normalised mean bias error", 0.05, "", _GUIDELINE)
_MOST_SCATTER = Default("CV_max", "Largest coefficient of variation of the RMS error", 0.15, "", _GUIDELINE)
_SIDES = {"Calibration, simulated": SIMULATED_PROJECT, "Calibration, measured": None}


class _Test(NamedTuple):
    owner: str
    span: Span
    item: Item


class Month(NamedTuple):
    test: _Test
    # Of the simulated project.
    reading: Reading
    # The simulated, then the measured.
    timeframes: Sequence[Timeframe]


class Calibration(NamedTuple):
    table: Table[_Test]
    check: Column

    def holds(self, table: Table[Row], simulation: Callable[[Row], Timeframe | None], which: str) -> Expr:
        """Whether a row's simulation passed; no value where there is nothing to test."""

        def key(row: Row) -> tuple[str, Span] | None:
            return (found.owner, found.spans[0]) if (found := simulation(row)) else None

        tests = table.gather(self.table, by=lambda test: (test.owner, test.span), key=key)
        words = f"Tests that the {which} simulation fails"
        return negation(positive(table.add("n_fail", words, ref=_REF, expr=tests.count_of(self.check, FAIL))))


def _months(metering: Metering, test: _Test) -> tuple[list[Month], bool]:
    """The months that have both figures, and whether any are lacking."""
    owner, span, item = test
    actual = [reading for reading in metering.readings.of(owner).get(item, ()) if reading.span.overlap(span)]
    modelled = metering.readings.of(owner, SIMULATED_PROJECT).get(item, ())
    simulated = [
        reading
        for reading in modelled
        if reading.span.overlap(span) == reading.span and not find_gaps(owner, item, actual, reading.span)
    ]

    def both_sides(days: Span) -> list[Timeframe]:
        return [
            Timeframe(owner, label, [days], Side.COMPARISON, scenario, wants={item}.__contains__)
            for label, scenario in _SIDES.items()
        ]

    by_days = {reading.span: reading for reading in simulated}
    months = [Month(test, reading, both_sides(days)) for days, reading in by_days.items()]
    known = span.overlap(Span(actual[0].span.first, actual[-1].span.last)) if actual else span
    # A month that runs over either end is left out of the test, but is not lacking.
    if known and simulated:
        simulated += [
            reading for reading in modelled if reading.span.overlap(known) not in (None, reading.span)
        ]
    unmatched = known.without(reading.span for reading in simulated) if known else []
    in_use = item is ELECTRICITY or any(reading.quantity for reading in actual)
    if not in_use:
        return months, False
    return months, bool(unmatched) or any(map(is_coarse, [*simulated, *actual]))


def months_to_compare(metering: Metering, simulations: Iterable[Timeframe]) -> list[Month]:
    """Returns the months in which each of the `simulations` can be compared with the meters."""
    context = metering.context
    readings = metering.readings
    months = []
    for owner, span in dict.fromkeys((timeframe.owner, timeframe.spans[0]) for timeframe in simulations):
        items = [ELECTRICITY, *(item for item in items_in(readings, owner, span) if item.fuels)]
        found = {item.name: _months(metering, _Test(owner, span, item)) for item in items}
        months += [month for own, _ in found.values() for month in own]
        if lacking := [name for name, (_, lacks) in found.items() if lacks]:
            series = readings.of(owner, SIMULATED_BASELINE).values()
            record = next(reading for each in series for reading in each if reading.span.overlap(span)).record
            code = CALIBRATION_MISSING
            days = f" for {span}"
            due = "If you do not need the simulation, delete its rows."
            if context.ex_ante:
                # With no days named, all the years of an estimate make one note.
                code = code.but(Effect.NOTE)
                days = ""
                due = "This is needed only once there are measurements."
            message = (
                f"The simulation of {owner}{days} is not shown to be calibrated. Give {' and '.join(lacking)} "
                f"month by month, both as measured and with the Scenario calibration. {due}"
            )
            context.findings.report(code, record.place("scenario"), message)
    return months


def calibrate(context: Context, consumption: Consumption, compared: Sequence[Month]) -> Calibration:
    """Tests each simulation against the meters, month by month, and returns the verdicts."""
    title = "The simulated project, compared with the meter readings."
    months = context.table("Calibration months", title, compared, Subject.TESTS)
    months.label("ID", lambda month: month.test.owner)
    months.label("Item", lambda month: month.test.item.name)
    months.label("Days", lambda month: str(month.reading.span))

    def energy(symbol: str, description: str, side: int) -> Column:
        amounts = consumption.amounts(months, lambda month: month.timeframes[side])
        value = first_of(amounts[POWER], convert(amounts[FUEL], "GJ", "MWh"))
        return months.add(symbol, description, unit="MWh", ref=_REF, expr=value)

    measured = energy("m", "Measured", 1)
    simulated = energy("s", "Simulated", 0)
    error = months.add("e", "Measured less simulated", unit="MWh", ref=_REF, expr=measured - simulated)

    tests = grouped(compared, lambda month: month.test)
    table = context.table("Calibration", "The bias and scatter of each simulation.", tests, Subject.TESTS)
    table.label("ID", lambda test: test.owner)
    table.label("Item", lambda test: test.item.name)
    table.label("Days", lambda test: str(test.span))
    own = table.gather(months, by=lambda month: month.test)
    step = table.steps(_GUIDELINE)
    freedom = step("n-1", "Months less one", "", maximum(1, own.count(measured) - 1))
    mean = step("mean", "Mean measured", "MWh", own.mean(measured))
    bias = step("NMBE", "Normalised mean bias error", "", share(own.sum(error) / freedom, mean))
    rms_error = square_root(own.sum_of_squares(error) / freedom)
    scatter = step("CV(RMSE)", "Variation of the RMS error", "", share(rms_error, mean))
    check = context.checks.add(
        CALIBRATION_FAILED,
        table,
        "The bias is within 5% and the scatter within 15%",
        passes=all_of(at_most(absolute(bias), Cited(_MOST_BIAS)), at_most(scatter, Cited(_MOST_SCATTER))),
        ref=_REF,
        place=lambda test: tests[test][0].reading.record.place("quantity"),
        message=lambda test: (
            f"The simulated {test.item.name} of {test.owner} differs too much from the meter readings: its "
            f"bias (NMBE) is {table.value(bias, test):.1%}, and its scatter (CV(RMSE)) is "
            f"{table.value(scatter, test):.1%}. So its baseline for {test.span} is not used. Calibrate the "
            "simulation again."
        ),
    )
    return Calibration(table, check)
