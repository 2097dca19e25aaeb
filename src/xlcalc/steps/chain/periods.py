"""A monitoring period against the earlier ones: no day is claimed twice, and none is left out unseen."""

from collections.abc import Sequence
from itertools import pairwise

from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.periods import DAY, Span
from xlcalc.model.texts import rule
from xlcalc.schema.findings.chain import PERIOD_BREAK, PERIOD_OVERLAP
from xlcalc.steps.chain.earlier import ClaimedPeriod
from xlcalc.steps.inputs.context import Context

REF = rule("earlier periods")
RULE = (
    "A monitoring period starts on the day after the one before it, and keeps the values that are fixed for the "
    "crediting period. The earlier periods and values are as the participant lists them."
)
_BREAK = DeviationKind("Break between periods", "not known", REF)


def _refuse_overlaps(context: Context, periods: Sequence[ClaimedPeriod]) -> None:
    for one, following in pairwise(periods):
        if shared := one.days.overlap(following.days):
            message = (
                f"The earlier periods {one.days} and {following.days} both include {shared}. Correct their "
                "dates, or delete a row that is there twice."
            )
            context.findings.report(PERIOD_OVERLAP, following.record.place("first"), message)
    period = context.period
    latest = max((each.days for each in periods), key=lambda days: days.last)
    if period.first > latest.last:
        return
    claimed = next((each.days for each in periods if each.days.overlap(period)), None)
    if claimed:
        problem = (
            f"This period includes {claimed.overlap(period)}, which the period {claimed} has already claimed."
        )
    else:
        problem = f"This period lies before the period {latest}, which is given as an earlier one."
    message = f"{problem} Start this period on {latest.last + DAY}."
    context.findings.report(PERIOD_OVERLAP, context.project.place("period_start"), message)


def _question_break(context: Context, previous: Span) -> None:
    between = Span(previous.last + DAY, context.period.first - DAY)
    if between.days < 1:
        return
    found = f"No period covers {between}."
    message = f"{found} Any rise in emissions during that break is not deducted from a claim."
    # An explanation names the year, so that it cannot excuse a later break.
    about = None, between.first.year
    place = context.project.place("period_start")
    otherwise = f"Otherwise, start this period on {between.first}."
    context.checks.needs_explaining(PERIOD_BREAK, place, message, about, otherwise=otherwise)
    if explanation := context.checks.explanation_of(PERIOD_BREAK, about):
        reason = f"{found} Explanation: {explanation}"
        context.calculation.deviations.append(Deviation(_BREAK, "", between, reason))


def check_dates(context: Context, periods: Sequence[ClaimedPeriod]) -> None:
    """Reports an overlap with the earlier `periods` as an error, and asks for the reason for a break."""
    if periods:
        context.interpret("Earlier periods", RULE, REF)
        _refuse_overlaps(context, periods)
        _question_break(context, max((each.days for each in periods), key=lambda days: days.last))
