"""The one step by which a methodology ties its period to the earlier ones."""

from functools import cache, partial

from xlcalc.steps.chain.earlier import read_earlier
from xlcalc.steps.chain.in_use import values_in_use
from xlcalc.steps.chain.periods import check_dates
from xlcalc.steps.metering.tally import Metering


def follow_earlier_periods(metering: Metering) -> None:
    """Checks the period against the sheet Earlier periods, and offers its own fixed values to the next one.

    Call it once the years are credited.
    """
    context = metering.context
    context.calculation.hand_on(cache(partial(values_in_use, metering)))
    earlier = read_earlier(context.inputs, context.findings)
    if context.ex_ante:
        return
    check_dates(context, earlier.periods)
    if earlier.fixed:
        # Imported here, since a first period has no use for it.
        from xlcalc.steps.chain.fixed import check_fixed_values

        context.last_checks.append(partial(check_fixed_values, metering, earlier.fixed))
