"""Samples, new buildings and chillers."""

import copy

from honest import model
from honest.days import Days
from honest.features import IN_FILE, IN_LIFE, ON_PAPER, feature
from honest.forms import Pen, mid_month, monthly, yearly
from honest.model import COOLING_OUT, ELECTRICITY, Supply, Unit
from honest.stories import COOLING, daily_use


@feature(IN_LIFE, 0.15, (model.OPTION_1, *model.BENCHMARKED))
def sampled(story, chance):
    """Four buildings that are nearly alike stand for twenty. A real sample has thirty, which would be slow."""
    first = story.credited[0]
    if len(story.credited) > 1 or first.panels:
        return False
    for number in range(3):
        other = copy.copy(first)
        other.name = f"{first.name} {number + 2}"
        other.supplies = [copy.copy(supply) for supply in first.supplies]
        for supply in other.supplies:
            factor = chance.uniform(0.99, 1.01)
            supply.truth = {day: amount * factor for day, amount in supply.truth.items()}
        story.units.append(other)
    for unit in story.credited:
        unit.group = "Sample"
        unit.stands_for = 5
    # In a part year, whole loads and cylinders would scatter the sample. So would one that rises in an estimate.
    story.barred_forms |= {"deliveries", "packs", "each_year"}
    story.may_ask.add("sample-small")
    return True


@feature(IN_FILE, 1)
def population(story, chance):
    if "sampled" in story.features:
        story.workbook.parameter("N", 20, "units", Applies_to="Sample")
    return False


@feature(IN_LIFE, 0.4, (model.PLANT,))
def trigeneration(story, chance):
    """The plant also cools, in place of a chiller that gave four kWh for each that it took."""
    cooled_before = daily_use(story, chance, 1.2e6, COOLING)
    taken = {day: amount / 4 for day, amount in cooled_before.items()}
    supplies = [
        Supply(COOLING_OUT, cooled_before, has_period=False),
        Supply(ELECTRICITY, taken, has_period=False),
    ]
    story.units.append(Unit("Chiller", "chiller", supplies, story.period, story.start))
    (plant,) = story.credited
    plant.kind = "CCHP"
    plant.supplies.append(Supply(COOLING_OUT, daily_use(story, chance, 4e5, COOLING), has_baseline=False))
    return True


@feature(ON_PAPER, 0.2, (model.VERSION_10,))
def new_building(story, chance):
    """Its baseline is what the standard design would use on the same days: three tenths more."""
    unit = story.units[-1]
    if story.is_estimate or story.has_months_across or not all(one.has_baseline for one in unit.supplies):
        return False
    if any(supply.before is supply.after for supply in unit.supplies) or "fuel_switch" in story.features:
        return False
    unit.kind = "new"
    for supply in unit.supplies:
        design = Supply(supply.item, {day: amount * 1.3 for day, amount in supply.truth.items()})
        pen = Pen(story, unit, design, unit.period, Days(story.start, story.all_days.last), chance)
        supply.before = chance.choice([monthly, mid_month, yearly])(pen)
        for row in supply.before.rows:
            row["Scenario"] = "baseline"
    return True
