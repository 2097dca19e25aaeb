"""Dates, yearly rows, changes of fuel and solar roofs."""

from honest import model
from honest.days import DAY, Days, months_later
from honest.features import IN_FILE, IN_LIFE, feature
from honest.model import (
    BENCHMARKED,
    ELECTRICITY,
    EXPORTED,
    FUELS,
    OWN_BASELINE,
    POWER_OUT,
    SOLAR,
    Supply,
    Unit,
)
from honest.stories import COOLING, STEADY, daily_use

BUILDINGS = (model.OPTION_1, model.VERSION_10)


@feature(IN_LIFE, 0.12)
def months_across(story, chance):
    """The layout is that of the whole sheet."""
    story.has_months_across = True
    return True


@feature(IN_LIFE, 0.3, (model.VERSION_10, model.FARMS, *BENCHMARKED))
def short_baseline(story, chance):
    story.baseline = Days(months_later(story.baseline.first, chance.choice([12, 24])), story.baseline.last)
    return True


@feature(IN_LIFE, 0.4, BUILDINGS)
def baseline_from_any_month(story, chance):
    months = chance.randint(1, 6)
    after = months_later(story.baseline.last + DAY, months)
    if after > story.start:
        return False
    story.baseline = Days(months_later(story.baseline.first, months), after - DAY)
    if story.calendar.year_of(story.baseline.last).holds(story.period.first):
        # Fuel stock has one row for a year, which cannot count for both.
        story.barred_forms.add("deliveries")
    return True


@feature(IN_LIFE, 0.4)
def grid_factor_by_year(story, chance):
    story.grid_factor = {
        year: round(usual * chance.uniform(0.9, 1.1), 3) for year, usual in story.grid_factor.items()
    }
    return True


@feature(IN_LIFE, 0.25)
def heat_value_by_year(story, chance):
    story.heat_drift = {year: round(chance.uniform(0.99, 1.01), 3) for year in story.heat_drift}
    return any(unit.fuels for unit in story.units)


@feature(IN_LIFE, 0.4, (*OWN_BASELINE, *BENCHMARKED))
def late_joiner(story, chance):
    """Until it joins, it goes on as it did a year or more before the project."""
    if len(story.credited) < 2:
        return False
    unit = story.credited[-1]
    joins = story.period.first + chance.randint(1, story.period.count - 30) * DAY
    unit.period = Days(joins, unit.period.last)
    unit.changed_on = joins
    for supply in unit.supplies:
        for day in Days(story.start, joins - DAY).each():
            supply.truth[day] = supply.truth[day - 365 * DAY]
    return True


@feature(IN_LIFE, 0.2, (*OWN_BASELINE, *BENCHMARKED))
def early_leaver(story, chance):
    if len(story.credited) < 2:
        return False
    unit = story.credited[0]
    unit.period = Days(unit.period.first, unit.period.last - chance.randint(1, unit.period.count - 30) * DAY)
    return True


def _take_from(unit, supply, share):
    """Takes a share off a supply from the day of the unit's change, and returns what was taken each day."""
    taken = {day: amount * share if day >= unit.changed_on else 0 for day, amount in supply.truth.items()}
    supply.truth = {day: amount - taken[day] for day, amount in supply.truth.items()}
    return taken


@feature(IN_LIFE, 0.25, BUILDINGS)
def fuel_switch(story, chance):
    """All of one fuel, or half of it, gives way to one that the unit never had."""
    unit = story.units[-1]
    if not unit.fuels:
        return False
    old = unit.fuels[0]
    new = chance.choice([name for name in FUELS if not unit.supply(name)])
    ratio = FUELS[old.item].heat / FUELS[new].heat
    share = chance.choice([0.5, 1])
    taken = _take_from(unit, old, share)
    if share == 1:
        # If it came by the load, rows of 0 do not show that the tank was left alone.
        story.may_ask.add("stock-missing")
    unit.supplies.append(
        Supply(new, {day: amount * ratio for day, amount in taken.items()}, has_baseline=False)
    )
    story.may_ask.add("switching-outweighs")
    return True


@feature(IN_LIFE, 0.15, BUILDINGS)
def heat_pump(story, chance):
    """It leaves a twentieth of the fuel, with three kWh of heat for each kWh. No other electricity is saved."""
    unit = story.units[0]
    if len(unit.fuels) != 1:
        return False
    kwh_in_a_measure = FUELS[unit.fuels[0].item].heat / 0.0036
    power = unit.supply(ELECTRICITY).truth
    for day in Days(unit.changed_on, story.all_days.last).each():
        power[day] = power[day - 365 * DAY]
    for day, amount in _take_from(unit, unit.fuels[0], 0.95).items():
        power[day] += amount * kwh_in_a_measure * 0.9 / 3
    story.may_ask.add("switching-outweighs")
    return True


@feature(IN_LIFE, 0.25, (*BUILDINGS, *BENCHMARKED))
def solar_roof(story, chance):
    """It makes about a fifth of the unit's electricity. It has no meter, or one for its output and one for exports."""
    unit = chance.choice(story.credited)
    bought = unit.supply(ELECTRICITY)
    yearly = 0.2 * bought.used(unit.period) / unit.period.count * 365
    made = daily_use(story, chance, yearly, COOLING)
    exported_share = chance.choice([0, 0.3])
    for day in Days(unit.changed_on, story.all_days.last).each():
        bought.truth[day] -= min(made[day] * (1 - exported_share), bought.truth[day] / 2)
    if exported_share:
        sent = {day: amount * exported_share for day, amount in made.items()}
        unit.supplies.append(Supply(EXPORTED, sent, has_baseline=False))
    if exported_share or chance.random() < 0.5:
        unit.supplies.append(Supply(SOLAR, made, has_baseline=False))
    else:
        unit.panels = round(yearly / 1050, 1)
    return True


def _scale_year(unit, year, factor):
    for supply in unit.supplies:
        for day in year.each():
            if day in supply.truth:
                supply.truth[day] *= factor


@feature(IN_LIFE, 0.4, (model.OPTION_1,))
def half_empty_year(story, chance):
    """A third of a home's occupants are away for one year, which then fails paragraph 27."""
    homes = [unit for unit in story.units if unit.is_home]
    if not homes or story.is_estimate:
        return False
    year = chance.choice(story.calendar.years(homes[0].period))
    homes[0].occupants[year] = round(homes[0].occupants[year] * 0.65)
    _scale_year(homes[0], year, 0.8)
    story.may_ask.add("baseline-not-valid")
    return True


@feature(IN_LIFE, 0.5, (model.FARMS,))
def land_changes(story, chance):
    """Its harvest and its energy follow its land."""
    farm = story.units[0]
    for year in story.calendar.years(farm.period):
        factor = chance.choice([0.6, 0.85, 1.25])
        farm.hectares[year] *= factor
        farm.harvest[year] *= factor
        _scale_year(farm, year, factor)
    return True


@feature(IN_LIFE, 0.4, (model.PLANT,))
def old_generator(story, chance):
    """It made a fifth of the site's power, with 0.27 litres of oil for each kWh."""
    made = daily_use(story, chance, 2e6, STEADY)
    burnt = {day: amount * 0.27 for day, amount in made.items()}
    supplies = [Supply(POWER_OUT, made, has_period=False), Supply("Oil", burnt, has_period=False)]
    story.units.append(Unit("Genset", "captive plant", supplies, story.period, story.start))
    return True


@feature(IN_LIFE, 0.4, (model.PLANT,))
def service_ends(story, chance):
    old = chance.choice([unit for unit in story.units if unit.kind in ("boiler", "captive plant")])
    old.service_end = story.period.first + chance.randint(0, story.period.count - 1) * DAY
    return True


@feature(IN_FILE, 0.4, (model.OPTION_1, model.PLANT))
def blank_baseline_dates(story, chance):
    """The three years before the start are then taken, if the readings cover no other three."""
    if story.baseline.first.month != story.calendar.first_month:
        return False
    calendar_years_end = story.start.replace(month=1, day=1) - DAY
    if story.calendar.first_month != 1 and calendar_years_end > story.baseline.last:
        return False
    story.workbook.set(Baseline_start=None, Baseline_end=None)
    return True


@feature(IN_FILE, 0.2)
def rows_in_any_order(story, chance):
    chance.shuffle(story.workbook.sheets["Readings"])
    return True
