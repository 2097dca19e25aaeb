"""An audit's shares, the crediting period, and what an earlier period has fixed."""

from honest.by_day import shows_season, yearly_baseline
from honest.days import DAY
from honest.features import IN_FILE, ON_PAPER, feature
from honest.model import BENCHMARKED, OWN_BASELINE, PLANT

CLAIMING = (*OWN_BASELINE, *BENCHMARKED, PLANT)


@feature(ON_PAPER, 0.6, OWN_BASELINE)
def share_saved(story, chance):
    """The same yearly amount, as a share off the baseline."""
    changed = False
    for supply in (supply for unit in story.credited for supply in unit.supplies):
        entry = supply.after
        if not (entry and entry.each_year is not None and supply.has_baseline):
            continue
        # Over other than whole years, a baseline with seasons is not the plain mean that is taken here.
        is_plain_mean = story.baseline.is_whole_years or not shows_season(story, supply)
        baseline = yearly_baseline(story, supply)
        if is_plain_mean and 0 < entry.each_year <= 0.99 * baseline:
            entry.rows[0] |= {"Quantity": 100 * (1 - entry.each_year / baseline), "Unit": "% saved"}
            changed = True
    return changed


@feature(IN_FILE, 0.3, CLAIMING)
def earlier_period(story, chance):
    """The sheet Earlier periods, with each yearly baseline as the daily truth gives it."""
    if story.is_estimate or story.period.first <= story.start:
        return False
    book, sheet = story.workbook, "Earlier periods"
    book.set(Crediting_period_start=story.start, Crediting_period_end=story.period.last)
    book.add(sheet, Entry="Monitoring period", From=story.start, To=story.period.first - DAY, Claim=10)
    for unit in story.credited if story.method in OWN_BASELINE else ():
        for supply in (supply for supply in unit.supplies if supply.has_baseline):
            amount = {"Value": yearly_baseline(story, supply), "Unit": supply.measure}
            book.add(sheet, amount, Entry="Yearly baseline", ID=unit.name, Item=supply.item)
    return True
