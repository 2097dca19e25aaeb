"""What the entries let anyone know of each day, by the rules of docs/bills.md and docs/ams-ii-e.md.

A bill does not say on which of its days the energy was used, so this is the daily truth as the paper keeps it.
"""

from collections import defaultdict

from honest.model import ELECTRICITY, EXPORTED, SOLAR

# The longest reading that shows a season.
TWO_MONTHS = 62
POWER_SIGNS = {ELECTRICITY: 1, SOLAR: 1, EXPORTED: -1}


def evenly(entry, days):
    """Each of `days`, with its equal part of the amount that holds it."""
    daily = {}
    for run, amount in entry.amounts:
        if shared := run.within(days):
            daily |= dict.fromkeys(shared.each(), amount / run.count)
    return daily


def by_days(story, yearly, days):
    """Each day takes an equal share of its own year, be that a calendar or a financial one."""
    daily = {}
    for year in story.calendar.years(days):
        daily |= dict.fromkeys(year.within(days).each(), yearly / year.count)
    return daily


def baseline_years(story):
    return len(story.baseline.steps(story.baseline.first, 12))


def in_season(story, of_baseline, days):
    """The baseline's mean for the same calendar days. 29 February goes with the 28th."""
    totals = defaultdict(float)
    for day, amount in of_baseline.items():
        totals[day.month, min(day.day, 28) if day.month == 2 else day.day] += amount
    years = baseline_years(story)
    return {day: totals[day.month, day.day] / years for day in days.each()}


def shows_season(story, supply):
    """Only readings of use, of up to 62 days, do."""
    if not supply.has_baseline or supply.before.from_stock or supply.before.rows[0].get("Scenario"):
        return False
    inside = [(run, amount) for run, amount in supply.before.amounts if run.within(story.baseline)]
    return all(run.count <= TWO_MONTHS or amount == 0 for run, amount in inside)


def yearly_baseline(story, supply):
    if not supply.has_baseline:
        return 0
    return sum(evenly(supply.before, story.baseline).values()) / baseline_years(story)


def estimate_goes_by_days(story, unit):
    """So it does for all of a unit's items, if one that is given for `each year` is new or rises."""
    typical = [supply for supply in unit.supplies if supply.after and supply.after.each_year is not None]
    return any(supply.after.each_year > yearly_baseline(story, supply) for supply in typical)


def keeps_season(story, unit, supply):
    """Whether its baseline is taken by season. Each item is judged by itself."""
    is_typical = supply.after is not None and supply.after.each_year is not None
    return shows_season(story, supply) and not (is_typical and estimate_goes_by_days(story, unit))


def _as_delivered(supply):
    """Each load on its own day, and the fall in stock spread evenly between its two counts."""
    daily = {}
    for days, burnt in supply.before.amounts:
        loads = {day: amount for day, amount in supply.before.loads.items() if days.holds(day)}
        fall = (burnt - sum(loads.values())) / days.count
        daily |= {day: fall + loads.get(day, 0) for day in days.each()}
    return daily


def priced(daily, price):
    return {day: amount * price(day) for day, amount in daily.items()}


def baseline_by_day(story, unit, supply, price=lambda day: 1):
    """A supply's baseline on each day of the unit's period. `price` is what one of its measure was worth on a day."""
    if not supply.has_baseline:
        return dict.fromkeys(unit.period.each(), 0.0)
    if unit.kind == "new":
        return priced(evenly(supply.before, unit.period), price)
    if supply.before.from_stock and not unit.period.is_whole_years and supply.after.each_year is None:
        # Such a period needs an explanation, and takes what was delivered on the same calendar days.
        return in_season(story, priced(_as_delivered(supply), price), unit.period)
    of_baseline = priced(evenly(supply.before, story.baseline), price)
    if keeps_season(story, unit, supply):
        return in_season(story, of_baseline, unit.period)
    return by_days(story, sum(of_baseline.values()) / baseline_years(story), unit.period)


def _between_counts(story, supply):
    """Fuel burnt between two counts is spread by the baseline's season, if it has one on those days."""
    daily = {}
    for days, burnt in supply.after.amounts:
        weights = dict.fromkeys(days.each(), 1)
        if shows_season(story, supply):
            season = in_season(story, evenly(supply.before, story.baseline), days)
            weights = season if sum(season.values()) > 0 else weights
        total = sum(weights.values())
        daily |= {day: burnt * weight / total for day, weight in weights.items()}
    return daily


def use_by_day(story, unit, supply):
    """A supply's use on each day of the unit's period."""
    entry = supply.after
    if entry.from_stock:
        return _between_counts(story, supply)
    if entry.each_year is None:
        return evenly(entry, unit.period)
    before = yearly_baseline(story, supply)
    if before and keeps_season(story, unit, supply):
        return baseline_by_day(story, unit, supply, lambda day: entry.each_year / before)
    return by_days(story, entry.each_year, unit.period)
