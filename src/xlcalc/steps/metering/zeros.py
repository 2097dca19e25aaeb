"""Days of 0 in a series that is otherwise never near 0, as from a logger that lost them or a dial that stuck."""

from collections.abc import Sequence
from statistics import median

from xlcalc.model.groups import grouped
from xlcalc.model.periods import DAY, TWO_MONTHS, Span
from xlcalc.steps.metering.seasons import TIMES_OFF, DailyUse, Seasons

# A series is near 0 at times if over a tenth of its other readings are under a tenth of its median.
_NEAR_ZERO = 0.1
# A weekday on which this share of the readings are 0 is a day off.
_DAY_OFF = 0.75
_WEEK = 7
_MONTHS = 12


def in_runs(uses: Sequence[DailyUse]) -> list[list[DailyUse]]:
    """Uses that are in order of time, with those together that follow one another without a break."""
    runs: list[list[DailyUse]] = []
    for use in uses:
        if runs and use.span.first <= runs[-1][-1].span.last + DAY:
            runs[-1].append(use)
        else:
            runs.append([use])
    return runs


def _days_off(uses: Sequence[DailyUse]) -> set[DailyUse]:
    single_days = (use for use in uses if use.span.days == 1)
    days_off = set()
    for alike in grouped(single_days, lambda use: use.span.first.weekday()).values():
        zeros = [use for use in alike if use.rate == 0]
        if len(alike) > _WEEK and len(zeros) >= _DAY_OFF * len(alike):
            days_off.update(zeros)
    return days_off


def _fades(uses: Sequence[DailyUse], days: Span, typical: float) -> bool:
    """Whether the series is at under half its median in the week before `days`, and in the week after."""
    weeks = Span(days.first - _WEEK * DAY, days.first - DAY), Span(days.last + DAY, days.last + _WEEK * DAY)
    beside = [[use.rate for use in uses if use.span.overlap(week)] for week in weeks]
    return all(2 * max(rates) < typical for rates in beside if rates)


def silent_at_one_end(uses: Sequence[DailyUse]) -> list[DailyUse]:
    """The 0s of a series that is mostly 0, if they look like a meter that stopped or started late.

    They are then one run at its start or end, beside over two months of use that does not fade into it.
    """
    zeros = [use for use in uses if use.rate == 0]
    used = [use for use in uses if use.rate > 0]
    if len(zeros) < len(used) or sum(use.span.days for use in used) <= TWO_MONTHS:
        return []
    if zeros not in (list(uses[: len(zeros)]), list(uses[-len(zeros) :])):
        return []
    days = Span(zeros[0].span.first, zeros[-1].span.last)
    return [] if _fades(uses, days, median(use.rate for use in used)) else zeros


def lost_as_zero(uses: Sequence[DailyUse]) -> list[DailyUse]:
    """Those of a series' days or bills whose 0 is no day off and no low season. `uses` are in order of time."""
    days_off = _days_off(uses)
    uses = [use for use in uses if use not in days_off]
    zeros = [use for use in uses if use.rate == 0]
    rates = sorted(use.rate for use in uses if use.rate > 0)
    if not zeros or len(zeros) >= len(rates):
        return []
    typical = median(rates)
    if rates[int(len(rates) * _NEAR_ZERO)] < _NEAR_ZERO * typical:
        return []
    if len({use.span.first.month for use in zeros if use.span.days <= _WEEK}) == _MONTHS:
        # Days that are lost in every month of the year belong to no season.
        return zeros
    seasons = Seasons(uses)
    lost = []
    for run in in_runs(zeros):
        days = Span(run[0].span.first, run[-1].span.last)
        # Bills are judged one by one, as a meter may stay at 0 after the low season has ended.
        parts = [run] if run[0].span.days <= _WEEK else [[use] for use in run]
        for part in parts:
            years = seasons.other_years(Span(part[0].span.first, part[-1].span.last))
            if years:
                is_season = 2 * sum(year.rate * TIMES_OFF < typical for year in years) >= len(years)
            else:
                is_season = _fades(uses, days, typical)
            if not is_season:
                lost += part
    return lost
