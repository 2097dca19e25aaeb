"""Poor harvests, service by area, solar pumps and quintals."""

from honest import model
from honest.features import IN_FILE, IN_LIFE, feature
from honest.model import ELECTRICITY, SOLAR, Supply
from honest.stories import COOLING, daily_use

FARMS = (model.FARMS,)


@feature(IN_LIFE, 0.4, FARMS)
def hail(story, chance):
    """It takes some of one year's harvest, after all the field work is done."""
    farm = story.units[-1]
    farm.harvest[chance.choice(story.calendar.years(farm.period))] *= chance.choice([0.4, 0.7, 0.93])
    return True


@feature(IN_LIFE, 0.4, FARMS)
def solar_pump(story, chance):
    """It pumps more water than the farm had before, a little or a lot."""
    farm = story.units[0]
    if not farm.supply(ELECTRICITY):
        return False
    made = daily_use(story, chance, chance.choice([2e3, 3e6]), COOLING)
    farm.supplies.append(Supply(SOLAR, made, has_baseline=False))
    return True


@feature(IN_FILE, 0.3, FARMS)
def service_by_area(story, chance):
    story.workbook.set(Service_measured_by="area")
    if "hail" in story.features:
        story.may_ask.add("harvest-fell")
    return True


@feature(IN_FILE, 0.2, FARMS)
def quintals(story, chance):
    for row in story.workbook.sheets["Production"]:
        row["Harvest (quintals)"] = 10 * row.pop("Harvest (t)")
    return True
