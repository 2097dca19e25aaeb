"""The tonnes of each day, from the methodologies' equations and the manual's rules.

They are reductions, or under TOOL03 and TOOL05 the project's emissions.
"""

import math
from collections import Counter

from honest import model
from honest.by_day import POWER_SIGNS, baseline_by_day, baseline_years, by_days, evenly, priced, use_by_day
from honest.model import FUELS, HEAT_OUT, POWER_OUT

# Paragraph 22 of AMS-II.E 12.0: unmetered panels make 12% of their capacity.
KWH_A_YEAR_FOR_EACH_KW = 0.12 * 8760


def added(parts):
    """Several daily amounts as one. A day that none of them has is 0."""
    total = Counter()
    for daily in parts:
        total.update(daily)
    return total


def total(daily, days):
    return sum(daily[day] for day in days.each())


def grid_factor(story):
    """tCO2 for a kWh, on a day."""
    return lambda day: story.grid_factor[story.calendar.year_of(day)] / 1000


def heat_value(story, supply):
    """GJ in a measure of fuel, on a day."""
    return lambda day: FUELS[supply.item].heat * story.heat_drift[story.calendar.year_of(day)]


def co2_value(story, supply):
    """tCO2 in a measure of fuel, on a day."""
    heat = heat_value(story, supply)
    return lambda day: (
        heat(day) * FUELS[supply.item].factor * story.factor_drift.get(story.calendar.year_of(day), 1)
    )


def _power(unit, daily_of):
    signed = []
    for supply in unit.supplies:
        if supply.item in POWER_SIGNS:
            sign = POWER_SIGNS[supply.item]
            signed.append({day: sign * amount for day, amount in daily_of(supply).items()})
    return added(signed)


def power_used(story, unit):
    """kWh: bought, plus the panels' output, less exports."""
    metered = _power(unit, lambda supply: use_by_day(story, unit, supply))
    return added([metered, by_days(story, unit.panels * KWH_A_YEAR_FOR_EACH_KW, unit.period)])


def power_before(story, unit):
    return _power(unit, lambda supply: baseline_by_day(story, unit, supply))


def fuel_used(story, unit):
    """GJ and tCO2."""
    burnt = [(supply, use_by_day(story, unit, supply)) for supply in unit.fuels]
    energy = added(priced(daily, heat_value(story, supply)) for supply, daily in burnt)
    return energy, added(priced(daily, co2_value(story, supply)) for supply, daily in burnt)


def fuel_before(story, unit):
    """GJ and tCO2. The baseline keeps the values of its own days, and a lone fuel has one factor in every season."""
    fuels = [supply for supply in unit.fuels if supply.has_baseline]
    energy = added(baseline_by_day(story, unit, supply, heat_value(story, supply)) for supply in fuels)
    if len(fuels) == 1 and unit.kind != "new":
        factor = _baseline_fuel_co2(story, unit) / _in_baseline(story, fuels[0], heat_value(story, fuels[0]))
        return energy, added([priced(energy, lambda day: factor)])
    return energy, added(baseline_by_day(story, unit, supply, co2_value(story, supply)) for supply in fuels)


def _fuel_reductions(story, unit):
    """Equations 3 plus 5, or the fall in fuel CO2: the lower over each twelve months from the period's start."""
    energy_before, co2_before = fuel_before(story, unit)
    energy, co2 = fuel_used(story, unit)
    daily = {}
    for twelve_months in unit.period.steps(story.period.first, 12):
        days = twelve_months.within(unit.period)
        gj_before, gj = total(energy_before, days), total(energy, days)
        old = total(co2_before, days) / gj_before if gj_before else None
        new = total(co2, days) / gj if gj else old or 0
        old = new if old is None else old
        printed = {
            day: (energy_before[day] - energy[day]) * new + energy[day] * (old - new) for day in days.each()
        }
        fall = {day: co2_before[day] - co2[day] for day in days.each()}
        daily |= min(printed, fall, key=lambda tonnes: sum(tonnes.values()))
    return daily


def _baseline_mean(story, by_year):
    """Each year weighs by the share of it that lies in the baseline."""
    weights = {
        year: year.within(story.baseline).count / year.count for year in story.calendar.years(story.baseline)
    }
    return sum(by_year[year] * weight for year, weight in weights.items()) / sum(weights.values())


def _years_that_fail(story, unit):
    """Paragraph 27(a): occupants over 20% off the baseline's mean, each year by itself."""
    if not unit.is_home:
        return []
    usual = _baseline_mean(story, unit.occupants)
    return [year for year in story.calendar.years(unit.period) if abs(unit.occupants[year] / usual - 1) > 0.2]


def option_1(story, unit):
    before, used = power_before(story, unit), power_used(story, unit)
    saved = {day: (before[day] - used[day]) / (1 - story.losses) for day in unit.period.each()}
    daily = added([priced(saved, grid_factor(story)), _fuel_reductions(story, unit)])
    for year in _years_that_fail(story, unit):
        days = year.within(unit.period)
        if total(daily, days) > 0:
            daily.subtract({day: daily[day] for day in days.each()})
    return daily


def emissions_before(story, unit):
    """Without losses, at the grid factor of the day credited."""
    return added([priced(power_before(story, unit), grid_factor(story)), fuel_before(story, unit)[1]])


def emissions(story, unit, for_losses=1):
    power = priced(power_used(story, unit), lambda day: grid_factor(story)(day) * for_losses)
    return added([power, fuel_used(story, unit)[1]])


def version_10(story, unit):
    before, now = emissions_before(story, unit), emissions(story, unit)
    return {day: before[day] - now[day] for day in unit.period.each()}


def farm(story, unit):
    """Each year's baseline is cut by the ratio of its land. A smaller harvest or own solar power makes no loss."""
    before, now = emissions_before(story, unit), emissions(story, unit)
    solar = unit.supply(model.SOLAR)
    own = priced(use_by_day(story, unit, solar), grid_factor(story)) if solar else Counter()
    daily = {}
    for year in story.calendar.years(unit.period):
        days = list(year.within(unit.period).each())
        whole, emitted, charged = (sum(amounts[day] for day in days) for amounts in (before, now, own))
        ratio = min(1, unit.hectares[year] / unit.area)
        if whole and story.workbook.fields.get("Service measured by") != "area":
            ratio = min(ratio, max(unit.harvest[year] / (5 * unit.area), emitted / whole))
        spared = min(1, max(0, emitted - ratio * whole) / charged) if charged else 0
        daily |= {day: before[day] * ratio - now[day] + spared * own[day] for day in days}
    return daily


def _in_baseline(story, supply, price=lambda day: 1):
    return sum(priced(evenly(supply.before, story.baseline), price).values())


def _baseline_fuel_co2(story, unit):
    fuels = [supply for supply in unit.fuels if supply.has_baseline]
    return sum(_in_baseline(story, supply, co2_value(story, supply)) for supply in fuels)


def _size(story, unit, day):
    return unit.occupants[story.calendar.year_of(day)] if story.method == model.OPTION_3 else unit.area


def _benchmark(story):
    """The mean of the lowest fifth, rounded up. Their electricity has its own year's factor, and no losses."""
    specific = []
    for peer in (unit for unit in story.units if unit.kind == "benchmark"):
        emitted = _in_baseline(story, peer.supply(model.ELECTRICITY), grid_factor(story))
        emitted += _baseline_fuel_co2(story, peer)
        size = _baseline_mean(story, peer.occupants) if story.method == model.OPTION_3 else peer.area
        specific.append(emitted / baseline_years(story) / size)
    best = sorted(specific)[: math.ceil(len(specific) / 5)]
    return sum(best) / len(best)


def against_benchmark(story, unit):
    allowed = priced(by_days(story, _benchmark(story), unit.period), lambda day: _size(story, unit, day))
    now = emissions(story, unit, 1 / (1 - story.losses))
    return {day: allowed[day] - now[day] for day in unit.period.each()}


def _displaced_factor(story, output):
    """The tCO2 that one unit of the plant's output displaces, on a day.

    Old equipment has its share of the three years' output, at its own past factor, until its service ends.
    """
    old = [unit for unit in story.units if unit not in story.credited and unit.supply(output)]
    made = {unit.name: _in_baseline(story, unit.supply(output)) for unit in old}
    emitted = {unit.name: _baseline_fuel_co2(story, unit) for unit in old}

    def factor(day):
        tonnes = 0
        for unit in old:
            if unit.kind == "grid":
                tonnes += made[unit.name] * grid_factor(story)(day)
            elif day <= unit.service_end:
                tonnes += emitted[unit.name]
        return tonnes / sum(made.values())

    return factor


def _cooling(story, unit):
    """The old chiller's electricity, which is priced like the site's own power."""
    chiller = next((other for other in story.units if other.kind == "chiller"), None)
    if chiller is None:
        return {}
    taken = _in_baseline(story, chiller.supply(model.ELECTRICITY))
    for_each_kwh = taken / _in_baseline(story, chiller.supply(model.COOLING_OUT))
    factor = _displaced_factor(story, POWER_OUT)
    return priced(
        use_by_day(story, unit, unit.supply(model.COOLING_OUT)), lambda day: for_each_kwh * factor(day)
    )


def plant(story, unit):
    power = priced(use_by_day(story, unit, unit.supply(POWER_OUT)), _displaced_factor(story, POWER_OUT))
    heat = priced(use_by_day(story, unit, unit.supply(HEAT_OUT)), _displaced_factor(story, HEAT_OUT))
    avoided = added([power, heat, _cooling(story, unit)])
    now = emissions(story, unit)
    return {day: avoided[day] - now[day] for day in unit.period.each()}


RULES = {
    model.OPTION_1: option_1,
    model.OPTION_2: against_benchmark,
    model.OPTION_3: against_benchmark,
    model.VERSION_10: version_10,
    model.FARMS: farm,
    model.PLANT: plant,
    model.TOOL03: emissions,
    model.TOOL05: lambda story, unit: emissions(story, unit, 1 + story.losses),
}


def tonnes_by_year(story):
    """By calendar year."""
    years = dict.fromkeys(range(story.period.first.year, story.period.last.year + 1), 0.0)
    for unit in story.credited:
        for day, tonnes in RULES[story.method](story, unit).items():
            years[day.year] += tonnes * unit.stands_for
    return years
