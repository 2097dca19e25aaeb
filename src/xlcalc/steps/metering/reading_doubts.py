"""Raises a doubt for each odd run of readings, priced by what its days would count for if they were filled."""

import math
from functools import partial

from xlcalc.model.what_if import Edit
from xlcalc.schema.findings.doubts import READING_ZERO
from xlcalc.schema.findings.metering import READING_OUTLIER
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.doubts import Doubt
from xlcalc.steps.intake.readings import ELECTRICITY, Reading, Readings
from xlcalc.steps.metering.counted_cells import CountedCells
from xlcalc.steps.metering.outliers import SEASON, ZERO, OddRun, find_odd_runs

_SHORTEST_MONTH = 28


def _row_to_point_at(run: OddRun) -> Reading:
    """The highest row of a run that is too high, and otherwise its first."""
    uses = [one.use for one in run.odd]
    rows = (row for use in uses for row in use.reading.rows if row.span.overlap(use.span))
    return max(rows, key=lambda row: row.amount / row.span.days) if run.odd[0].is_high else next(rows)


def _what_was_found(run: OddRun) -> tuple[str, str]:
    """A sentence on the run, and one on what to do."""
    item = run.series.item.name + (", with the solar power used," if run.with_solar else "")
    start, ratio = f"For {run.days}, the {item} of {run.series.owner} is", run.ratio
    if not any(one.use.rate for one in run.odd):
        return f"{start} 0, which is unusual for it.", "If the readings were lost, enter no 0 for those days."
    if math.isinf(ratio):
        size = "far above the 0 of"
    else:
        size = f"{ratio:,.0f} times" if ratio > 1 else f"1/{1 / ratio:,.0f} of" if ratio > 0 else "far below"
    beside = next((one.beside for one in run.odd if one.beside != ZERO), SEASON)
    return f"{start} {size} {beside}, per day.", "Check the number and the unit."


def _is_only_zero(run: OddRun) -> bool:
    """Whether only the rule for days of 0 finds it. A month without electricity has always been an outlier."""
    if run.series.item is ELECTRICITY and run.days.days >= _SHORTEST_MONTH:
        return False
    return all(one.beside == ZERO for one in run.odd)


def _as_usual(cells: CountedCells, run: OddRun) -> Edit:
    rates = []
    for use, usual, _ in run.odd:
        own = use.reading.amount_on(use.span) / use.span.days
        rates.append((use.reading, use.span, max(0, own + usual - use.rate)))
    return cells.at_rates(rates)


def _doubt_about(run: OddRun, cells: CountedCells) -> Doubt:
    row = _row_to_point_at(run)
    code, other = (READING_ZERO, READING_OUTLIER) if _is_only_zero(run) else (READING_OUTLIER, READING_ZERO)
    # A whole season of more use may be the project's own doing, as with a heat pump.
    is_a_season = all(one.beside == SEASON for one in run.odd) and run.days.days > 2 * _SHORTEST_MONTH
    return Doubt(
        code,
        row.record.place("quantity"),
        *_what_was_found(run),
        about=(run.series.owner, run.days.first.year),
        edit=partial(_as_usual, cells, run),
        only_above=0 if is_a_season else None,
        former_codes=(other,),
    )


def doubt_readings(context: Context, readings: Readings, cells: CountedCells) -> Readings:
    """Raises the doubts about `readings`, and returns them with the days set aside that are given up."""
    for run in find_odd_runs(context, readings):
        context.doubts.add(_doubt_about(run, cells))
    return readings
