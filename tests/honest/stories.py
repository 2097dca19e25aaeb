"""Draws what really happened: the dates, the units, and what each used on every day."""

import math
import random
from datetime import date

from honest import model
from honest.days import DAY, Calendar, Days, months_later
from honest.model import ELECTRICITY, FUELS, HEAT_OUT, POWER_OUT, Story, Supply, Unit

METHODS = (
    *[model.OPTION_1] * 5,
    *[model.VERSION_10] * 2,
    *[model.FARMS] * 2,
    *[model.PLANT] * 2,
    model.OPTION_2,
    model.OPTION_3,
    model.TOOL03,
    model.TOOL05,
)
WHOLE_YEARS = ("one year", "several years")
PERIODS = (*WHOLE_YEARS, "part of a year", "years from any day", "any days")
# How far use swings around its mean, and the day of the year on which it peaks. Over 1, it stops in summer.
STEADY, COOLING, HEATING, WINTER_ONLY = (0.08, 15), (0.35, 200), (0.8, 15), (1.3, 15)


def daily_use(story, chance, yearly, season, kept=1.0, changed_on=date.max):
    """About `yearly` in a year, a little off in each month, and times `kept` from `changed_on`."""
    swing, peak = season
    truth = {}
    for month in story.all_days.months():
        level = yearly / 365 * chance.uniform(0.96, 1.04)
        new_year = date(month.first.year, 1, 1)
        for day in month.each():
            shape = max(0.0, 1 + swing * math.cos(2 * math.pi * ((day - new_year).days - peak) / 365))
            truth[day] = level * shape * (kept if day >= changed_on else 1)
    return truth


def _draw_period(chance, kind, calendar, start):
    if kind in WHOLE_YEARS:
        first = calendar.year_of(start - DAY).last + DAY
        years = 1 if kind == "one year" else chance.randint(2, 3)
        return Days(first, months_later(first, 12 * years) - DAY)
    first = start + chance.choice([0, chance.randint(1, 400)]) * DAY
    if kind == "years from any day":
        return Days(first, months_later(first, 12 * chance.randint(1, 2)) - DAY)
    if kind == "part of a year":
        first = months_later(first - DAY, 1).replace(day=1)
        return Days(first, months_later(first, chance.randint(2, 9)) - DAY)
    return Days(first, first + chance.randint(60, 900) * DAY)


def _consumer(story, name, kind, area, fuels, *, has_baseline=True, has_period=True, level=1.0):
    """It uses about 60 kWh of electricity a square metre, and 0.3 GJ of each fuel. One in eight saves nothing."""
    chance = story.chance("unit", name)

    def supply(item, yearly, season):
        kept = chance.uniform(1, 1.1) if chance.random() < 1 / 8 else chance.uniform(0.6, 0.9)
        truth = daily_use(story, chance, yearly * level * chance.uniform(0.8, 1.2), season, kept, story.start)
        return Supply(item, truth, has_baseline, has_period)

    supplies = [supply(ELECTRICITY, 60 * area, chance.choice([STEADY, COOLING]))]
    for fuel in fuels:
        season = chance.choice([STEADY, HEATING, HEATING, WINTER_ONLY])
        supplies.append(supply(fuel, 0.3 * area / FUELS[fuel].heat, season))
    return Unit(name, kind, supplies, story.period, story.start, area)


def _as_home(story, unit):
    chance = story.chance("occupants", unit.name)
    unit.is_home = True
    unit.occupants = {year: round(unit.area / 30 * chance.uniform(0.95, 1.05)) for year in story.years}
    return unit


def _some_fuels(chance):
    return chance.sample(sorted(FUELS), chance.choice([0, 1, 1, 1, 2]))


def _retrofits(story, chance):
    units = []
    for name in "ABC"[: chance.choice([1, 1, 2, 3])]:
        unit = _consumer(story, name, "retrofit", chance.randint(800, 5000), _some_fuels(chance))
        is_home = story.method == model.OPTION_1 and chance.random() < 0.4
        units.append(_as_home(story, unit) if is_home else unit)
    return units


def _benchmarked(story, chance):
    fuels = _some_fuels(chance)[:1]
    units = []
    for name in "AB"[: chance.randint(1, 2)]:
        units.append(_consumer(story, name, "retrofit", 2000, fuels, has_baseline=False, level=0.8))
    for number in range(chance.choice([3, 6])):
        area = chance.randint(1500, 2500)
        units.append(_consumer(story, f"Peer {number}", "benchmark", area, fuels, has_period=False))
    return [_as_home(story, unit) for unit in units] if story.method == model.OPTION_3 else units


def _farms(story, chance):
    units = []
    for name in "AB"[: chance.randint(1, 2)]:
        farm = _consumer(story, name, "retrofit", chance.randint(200, 900), ["Oil"], level=4)
        if chance.random() < 0.5:
            farm.supplies.remove(farm.supply(ELECTRICITY))
        farm.hectares = dict.fromkeys(story.years, farm.area)
        farm.harvest = dict.fromkeys(story.years, farm.area * 5)
        units.append(farm)
    return units


def _plant(story, chance):
    """An engine that displaces the grid and a boiler."""
    old_fuel = chance.choice(sorted(FUELS))
    season = chance.choice([STEADY, COOLING])
    heat_before = daily_use(story, chance, 30_000, season)
    heat = daily_use(story, chance, 22_000, season)
    boiler_efficiency = chance.uniform(0.75, 0.85)

    def times(truth, factor):
        return {day: amount * factor for day, amount in truth.items()}

    def old(name, kind, truths):
        supplies = [Supply(item, truth, has_period=False) for item, truth in truths.items()]
        return Unit(name, kind, supplies, story.period, story.start)

    burnt_before = times(heat_before, 1 / boiler_efficiency / FUELS[old_fuel].heat)
    new = {
        POWER_OUT: times(heat, 220),
        HEAT_OUT: heat,
        "Gas": times(heat, 2.3 / FUELS["Gas"].heat),
        ELECTRICITY: times(heat, 5),
    }
    supplies = [Supply(item, truth, has_baseline=False) for item, truth in new.items()]
    return [
        old("Grid", "grid", {POWER_OUT: daily_use(story, chance, 8e6, season)}),
        old("Boiler", "boiler", {HEAT_OUT: heat_before, old_fuel: burnt_before}),
        Unit("Plant", "CHP", supplies, story.period, story.start),
    ]


def _processes(story, chance):
    """Under TOOL03 they only burn fuel, and under TOOL05 they only take electricity."""
    units = []
    for name in "AB"[: chance.randint(1, 2)]:
        fuels = chance.sample(sorted(FUELS), chance.randint(1, 2)) if story.method == model.TOOL03 else []
        unit = _consumer(story, name, "process", 10_000, fuels, has_baseline=False)
        unit.supplies = unit.fuels or unit.supplies
        units.append(unit)
    return units


_UNITS = {
    model.OPTION_1: _retrofits,
    model.VERSION_10: _retrofits,
    model.OPTION_2: _benchmarked,
    model.OPTION_3: _benchmarked,
    model.FARMS: _farms,
    model.PLANT: _plant,
    model.TOOL03: _processes,
    model.TOOL05: _processes,
}


def draw_story(seed, first_months=(1, 1, 1, 4, 4, 7, 10), periods=PERIODS):
    """The plain project of a seed, before any feature."""
    chance = random.Random(seed)
    calendar = Calendar(chance.choice(first_months))
    after_baseline = date(chance.randint(2018, 2021), calendar.first_month, 1)
    baseline = Days(months_later(after_baseline, -36), after_baseline - DAY)
    start = after_baseline + chance.choice([0, chance.randint(1, 300)]) * DAY
    period = _draw_period(chance, chance.choice(periods), calendar, start)
    story = Story(seed, chance.choice(METHODS), calendar, baseline, start, period, chance.random() < 0.25)
    story.grid_factor = dict.fromkeys(story.years, round(chance.uniform(0.5, 0.9), 3))
    story.heat_drift = dict.fromkeys(story.years, 1)
    story.losses = chance.choice([0, 0.05, 0.1])
    story.units = _UNITS[story.method](story, chance)
    return story
