"""A bill that is lost, and filled conservatively."""

from honest.features import IN_FILE, feature
from honest.model import ELECTRICITY, FUELS, OWN_BASELINE

# More tonnes than a kWh of any grid here stands for, with its losses.
_MOST_PER_KWH = 0.002


def _most_tonnes(supply, days):
    """More than a supply can emit on so many days, or be filled with."""
    fuel = FUELS.get(supply.item)
    return 1.5 * days * max(supply.truth.values()) * (fuel.heat * fuel.factor if fuel else _MOST_PER_KWH)


@feature(IN_FILE, 0.3, OWN_BASELINE)
def bill_lost(story, chance):
    """It may cost what the building emits on those days, and must gain nothing."""
    rows = story.workbook.sheets.get("Readings", [])
    choices = []
    for unit in story.credited:
        supply = unit.supply(ELECTRICITY)
        if story.is_estimate or unit.group or not supply or supply.after.form != "monthly":
            continue
        if len(supply.after.rows) == len(supply.after.amounts):
            bills = zip(supply.after.rows, supply.after.amounts, strict=True)
            inside = [(row, days) for row, (days, _) in bills if days.within(unit.period) == days]
            choices += [(unit, row, days) for row, days in inside[1:-1] if row in rows]
    if not choices:
        return False
    unit, row, days = chance.choice(choices)
    rows.remove(row)
    story.workbook.set(Missing_data="conservative")
    story.may_be_lower += sum(_most_tonnes(supply, days.count) for supply in unit.supplies)
    return True
