"""Raises a doubt for each odd run of readings, and sets aside the days that the user gives up."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from xlcalc.model.expressions.what_if import Edit
from xlcalc.model.periods import Span
from xlcalc.schema.findings.doubts import READING_ZERO, SET_ASIDE_UNUSED
from xlcalc.schema.findings.metering import READING_OUTLIER
from xlcalc.schema.findings.methods.cogeneration import ZERO_WHILE_RUNNING
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.doubts import Doubt
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.readings import ELECTRICITY, Reading
from xlcalc.steps.intake.set_aside import rows_set_aside
from xlcalc.steps.metering.counted_cells import CountedCells
from xlcalc.steps.metering.fills import FillRules
from xlcalc.steps.metering.outliers import SEASON, ZERO, OddRun, find_odd_runs

_SHORTEST_MONTH = 28


def _row_to_point_at(run: OddRun) -> Reading:
    """The highest row of a run that is too high, and otherwise its first."""
    uses = [one.use for one in run.odd]
    rows = (row for use in uses for row in use.reading.rows if row.span.overlap(use.span))
    return max(rows, key=lambda row: row.amount / row.span.days) if run.odd[0].is_high else next(rows)


def _size(ratio: float) -> str:
    if math.isinf(ratio):
        return "far above the 0 of"
    if ratio > 1:
        return f"{ratio:,.0f} times that of"
    return f"1/{1 / ratio:,.0f} of that of" if ratio > 0 else "far below that of"


def _what_was_found(run: OddRun) -> tuple[str, str]:
    """A sentence on the run, and one on what to do."""
    subject = f"the {run.series.item.name} of {run.series.owner}"
    if run.with_solar:
        subject += ", with the solar power used,"
    if not any(one.use.rate for one in run.odd):
        advice = "If the readings were lost, say so under Set aside in their rows."
        return f"For {run.days}, {subject} is 0, which is unusual for it.", advice
    beside = next((one.beside for one in run.odd if one.beside != ZERO), SEASON)
    found = f"For {run.days}, the daily rate of {subject} is {_size(run.ratio)} {beside}."
    return found, "Check the number and the unit."


def _is_only_zero(run: OddRun) -> bool:
    """Whether only the rule for days of 0 finds it. A month without electricity is an outlier in any case."""
    if run.series.item is ELECTRICITY and run.days.days >= _SHORTEST_MONTH:
        return False
    return all(one.beside == ZERO for one in run.odd)


def _is_a_season(run: OddRun) -> bool:
    """A whole season of more use may be the project's own doing, as with a heat pump."""
    return all(one.beside == SEASON for one in run.odd) and run.days.days > 2 * _SHORTEST_MONTH


def _parts(run: OddRun) -> list[tuple[Reading, Span]]:
    return [(one.use.reading, one.use.span) for one in run.odd]


def _without(run: OddRun, cells: CountedCells, rules: FillRules) -> Edit:
    """The run's days as filled, or else at their usual rate.

    Some cannot be filled, such as Other emissions. And a fill that lies further out still says nothing of the doubt.
    """
    edit = cells.as_filled(rules, _parts(run), run.days)
    rise = sum(new - column.values[row] for column, own in edit.items() for row, new in own.items())
    if edit and (rise > 0) != run.odd[0].is_high:
        return edit
    rates = []
    for use, usual, _ in run.odd:
        own = use.reading.amount_on(use.span) / use.span.days
        rates.append((use.reading, use.span, max(0, own + usual - use.rate)))
    return cells.at_rates(rates)


def _doubt_about(run: OddRun, cells: CountedCells, rules: FillRules) -> Doubt:
    row = _row_to_point_at(run)
    return Doubt(
        READING_ZERO if _is_only_zero(run) else READING_OUTLIER,
        row.record.place("quantity"),
        *_what_was_found(run),
        about=(run.series.owner, run.days.first.year),
        edit=partial(_without, run, cells, rules),
        other_edit=partial(cells.as_filled, rules, _parts(run), run.days, other_way=True),
        days=run.days if run.odd[0].use.reading.can_be_set_aside else None,
        only_above=0 if _is_a_season(run) else None,
        former_codes=(READING_OUTLIER, READING_ZERO, ZERO_WHILE_RUNNING),
    )


def _question_unfilled(context: Context, rows: Iterable[Reading]) -> None:
    """A row without days to fill gives up its doubt's tonnes. If it has no doubt, it would count unchanged."""
    for reading in rows:
        for row in reading.rows:
            if row.record["set_aside"] and not context.doubts.concerns(row.record):
                message = (
                    f"This row of {reading.item.name} is set aside, but it has no days that could be filled, so it "
                    "counts as typed. Correct it or delete it, and clear Set aside."
                )
                context.checks.needs_explaining(
                    SET_ASIDE_UNUSED, row.record.place("set_aside"), message, row.about
                )


def _in_doubt(runs: Iterable[OddRun]) -> list[Reading]:
    """A season that may be real is left out, since it still shows what a gap beside it used."""
    return [reading for run in runs if not _is_a_season(run) for reading, _ in _parts(run)]


def _marking_plausible(context: Context, readings: Readings, typed: Readings) -> Readings:
    """Marks the readings that are set aside, and that no test would doubt as they were `typed`."""
    owners = {reading.owner for reading in readings.doubted if reading.set_aside}
    if not owners:
        return readings
    theirs = replace(typed, by_owner={key: own for key, own in typed.by_owner.items() if key[0] in owners})
    odd = {row.record for reading in _in_doubt(find_odd_runs(context, theirs)) for row in reading.rows}
    plausible = (r for r in readings.doubted if r.set_aside and r.rows[0].record not in odd)
    return replace(readings, plausible=frozenset(plausible))


def doubt_readings(context: Context, typed: Readings, cells: CountedCells) -> Readings:
    """Raises the doubts about the readings as `typed`, and returns them with the days set aside that are given up."""
    asked = list(rows_set_aside(typed))
    readings = _marking_plausible(context, typed.setting_aside(asked), typed)
    unfilled = dict.fromkeys(each for each, _, _ in asked if not each.can_be_set_aside and not each.refused)
    context.doubts.when_priced(partial(_question_unfilled, context, unfilled))

    runs = list(find_odd_runs(context, readings))
    readings = readings.doubting(_in_doubt(runs))
    rules = FillRules(context, readings)
    given_up = []
    for run in runs:
        doubt = _doubt_about(run, cells, rules)
        context.doubts.add(doubt)
        if doubt.days and context.doubts.is_given_up(doubt):
            given_up += [(reading, days, doubt.found) for reading, days in _parts(run)]
    return _marking_plausible(context, readings.setting_aside(given_up), typed) if given_up else readings
