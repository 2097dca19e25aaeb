"""Fuels as suppliers and laboratories state them."""

from honest.days import DAY
from honest.features import IN_FILE, IN_LIFE, ON_PAPER, feature
from honest.model import FUELS, OWN_BASELINE

# The GJ that a tonne of water takes to evaporate.
EVAPORATION = 2.443


def _rows(story, name):
    return [row for row in story.workbook.sheets.get("Fuels", ()) if row["Fuel"] == name]


@feature(IN_LIFE, 0.25)
def fuel_factor_by_year(story, chance):
    """Ordinary drift. Beside a small saving it can still be over a quarter of the reductions."""
    if "heat_value_by_year" in story.features or not any(unit.fuels for unit in story.units):
        return False
    story.factor_drift = {year: round(chance.uniform(0.995, 1.005), 4) for year in story.years}
    return True


@feature(ON_PAPER, 0.3, OWN_BASELINE)
def baseline_without_stocks(story, chance):
    """What was delivered then counts as burnt."""
    entries = [
        one.before for unit in story.units for one in unit.fuels if one.before and one.before.from_stock
    ]
    if not entries or any(row.get("Unit") == "% saved" for row in _all_rows(story)):
        return False
    entry = chance.choice(entries)
    entry.stocks = []
    entry.amounts = [
        (days, sum(amount for day, amount in entry.loads.items() if days.holds(day)))
        for days, _ in entry.amounts
    ]
    if story.baseline.last + DAY == story.period.first:
        story.may_ask.add("baseline-stock-missing")
    return True


@feature(ON_PAPER, 1)
def summer_quarter(story, chance):
    """A long bill that is fifty times below the others is questioned, if no other year shows that season."""
    for supply in (supply for unit in story.credited for supply in unit.fuels):
        rates = [amount / days.count for days, amount in supply.after.amounts if amount]
        if supply.after.form == "quarterly" and rates and 50 * min(rates) < max(rates):
            story.may_ask.add("reading-outlier")
            return True
    return False


def _all_rows(story):
    return [
        row
        for unit in story.units
        for supply in unit.supplies
        for entry in supply.entries
        for row in entry.rows
    ]


@feature(IN_FILE, 0.5)
def dated_lots(story, chance):
    """Each load of the period has its own heat value, and each year's mean is the usual one."""
    users = [supply for unit in story.units for supply in unit.fuels if supply.item == "Coal"]
    if len(users) != 1 or not (users[0].after and users[0].after.from_stock) or len(_rows(story, "Coal")) > 1:
        return False
    (usual,) = _rows(story, "Coal")
    for days, _ in users[0].after.amounts:
        loads = {day: amount for day, amount in users[0].after.loads.items() if days.holds(day)}
        off = {day: chance.uniform(-0.02, 0.02) for day in loads}
        for day, amount in loads.items():
            mean_off = sum(off[other] * loads[other] for other in loads) / sum(loads.values())
            lot = {"Delivery date": day, "Delivered": amount, "NCV": usual["NCV"] * (1 + off[day] - mean_off)}
            story.workbook.add("Fuels", usual | lot, Delivered_unit="kg")
    return True


@feature(IN_FILE, 0.4)
def air_dried_coal(story, chance):
    """The laboratory's heat value is for a sample with 4% of water, and the coal is weighed with 12%."""
    weighed, sample = 0.12, 0.04
    for row in _rows(story, "Coal"):
        as_weighed = row["NCV"] * 1000
        in_sample = (as_weighed + EVAPORATION * weighed) * (1 - sample) / (1 - weighed) - EVAPORATION * sample
        row |= {"NCV": in_sample / 1000, "Moisture as weighed (%)": 12, "Moisture in sample (%)": 4}
    return bool(_rows(story, "Coal"))


@feature(IN_FILE, 0.2)
def factor_in_carbon(story, chance):
    rows = _rows(story, chance.choice(sorted(FUELS)))
    for row in rows:
        row |= {"EF_CO2": row["EF_CO2"] * 1000 * 12 / 44, "EF_CO2 unit": "tC/TJ"}
    return bool(rows)
