"""Which three years a blank baseline period stands for: calendar years, or the project's financial years."""

from collections.abc import Iterable
from datetime import timedelta
from itertools import pairwise
from statistics import median_low

from xlcalc.model.periods import Span, merged
from xlcalc.model.texts import rule
from xlcalc.model.years import Calendar
from xlcalc.schema.sheets.readings import DELIVERY
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.timeline import years_before
from xlcalc.steps.intake.readings import Reading


def _reach(rows: list[Reading]) -> list[Span]:
    """Roughly the days that one item's rows cover. It is asked before they are dated, which needs the answer."""
    spans = [row.span for row in rows if not row.is_typical]
    dates = sorted({span.first for span in spans if span.days == 1})
    steps = [Span(earlier, later) for earlier, later in pairwise(dates)]
    if not steps:
        return merged(spans)
    usual = 2 * median_low(step.days for step in steps)
    spans += [step for step in steps if step.days <= usual]
    # Fuel may be burnt long before or after a load comes.
    margin = timedelta(days=usual)
    spans += [
        Span(row.span.first - margin, row.span.last + margin)
        for row in rows
        if row.form == DELIVERY and not row.is_typical
    ]
    return merged(spans)


def choose_blank_baseline(context: Context, items: Iterable[list[Reading]]) -> None:
    """Makes a blank baseline period three financial years, if the readings cover those better than calendar years.

    `items` are the measured rows of each ID and item, as typed.
    """
    project = context.project
    if (
        not context.calendar.is_financial
        or not project["start"]
        or project["baseline_start"]
        or project["baseline_end"]
    ):
        return
    by_calendar = years_before(project["start"], Calendar())
    financial = years_before(project["start"], context.calendar)
    reaches = [_reach(rows) for rows in items]
    # An item that is new in the project has no say.
    reaches = [
        spans for spans in reaches if any(s.overlap(by_calendar) and s.overlap(financial) for s in spans)
    ]

    def days_lacking(years: Span) -> int:
        return sum(hole.days for spans in reaches for hole in years.without(spans))

    # The two may differ in length by a leap day.
    if days_lacking(financial) + 1 < days_lacking(by_calendar):
        context.take_financial_years_as_baseline()
        text = f"The baseline period is the three financial years from {financial}, which the readings cover."
        context.interpret("Baseline period", text, rule("periods"))
