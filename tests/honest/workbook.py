"""Puts a story on the sheets of a workbook."""

import calendar

from support.projects import Project

from honest import model
from honest.days import Days
from honest.model import FUELS
from xlcalc.methods.registry import METHODS

_IDENTITY = {
    model.OPTION_1: ("AMS-II.E", "12.0", 1),
    model.OPTION_2: ("AMS-II.E", "12.0", 2),
    model.OPTION_3: ("AMS-II.E", "12.0", 3),
    model.VERSION_10: ("AMS-II.E", "10", None),
    model.FARMS: ("AMS-II.F", "09", None),
    model.PLANT: ("AMS-II.H", "01", None),
    model.TOOL03: ("TOOL03", "03.0", None),
    model.TOOL05: ("TOOL05", "03.0", None),
}
_WITH_LOSSES = (model.OPTION_1, *model.BENCHMARKED, model.TOOL05)
_TOOLS = (model.TOOL03, model.TOOL05)


def _years_of(story, *runs):
    return list(dict.fromkeys(year for days in runs for year in story.calendar.years(days)))


def _by_year(story, values):
    """Each Year cell with its value: one blank for all, if they are the same."""
    if len(set(values.values())) == 1:
        return [(None, next(iter(values.values())))]
    years = _years_of(story, Days(story.baseline.first, story.period.last))
    return [(story.calendar.label(year), values[year]) for year in years]


def _open_project(story):
    methodology, version, option = _IDENTITY[story.method]
    book = Project(methodology, version, Option=option, Project_title="Illustrative")
    book.set(Project_start_date=story.start, Period_start=story.period.first, Period_end=story.period.last)
    if story.is_estimate:
        book.set(Purpose="ex ante")
    if story.calendar.first_month != 1:
        book.set(Financial_year_starts=calendar.month_name[story.calendar.first_month])
    if story.method not in _TOOLS:
        book.set(Baseline_start=story.baseline.first, Baseline_end=story.baseline.last)
    templates = [method.template for method in METHODS]
    own = [
        template
        for template in templates
        if (template.methodology, template.version) == (methodology, version)
    ]
    template = own[option - 1] if option else own[0]
    for condition in template.conditions:
        book.add("Applicability", Condition=condition.code, Answer="yes", Evidence="On file")
    return book


def _add_factors(story, book):
    if story.method != model.TOOL03:
        for year, factor in _by_year(story, story.grid_factor):
            book.parameter("EF_EL", factor, "tCO2/MWh", Year=year)
    if story.method in _WITH_LOSSES:
        book.parameter("TDL", story.losses * 100, "%")
    for name in sorted({supply.item for unit in story.units for supply in unit.fuels}):
        fuel = FUELS[name]
        values = {
            year: (fuel.heat * story.heat_drift[year], fuel.factor * story.factor_drift.get(year, 1))
            for year in story.heat_drift
        }
        for year, (heat, factor) in _by_year(story, values):
            book.fuel(name, fuel.ipcc, heat, factor, f"GJ/{fuel.measure}", Year=year)


def _register_row(story, unit):
    row = {"ID": unit.name, "Type": unit.kind}
    if unit.period.first != story.period.first:
        row["Start date"] = unit.period.first
    if unit.period.last != story.period.last:
        row["Crediting end"] = unit.period.last
    if unit.group:
        row["Group"] = unit.group
    if unit.panels:
        row["PV capacity (kW)"] = unit.panels
    return row


def _years_with_readings(story, unit):
    runs = [story.baseline] if any(supply.has_baseline for supply in unit.supplies) else []
    return _years_of(story, *runs, *([unit.period] if unit in story.credited else []))


def _add_buildings(story, book):
    for unit in story.units:
        category = "Multi-family" if unit.is_home else "Office"
        book.add(
            "Buildings",
            _register_row(story, unit) | {"GFA (m2)": unit.area},
            Category=category,
            Region="City",
        )
        if unit.is_home:
            for year in _years_with_readings(story, unit):
                book.add(
                    "Occupancy", ID=unit.name, Year=story.calendar.label(year), Occupants=unit.occupants[year]
                )
        elif story.method == model.OPTION_1:
            for year in _years_of(story, unit.period):
                book.add(
                    "Occupancy",
                    {"Operating hours (h/week)": 45},
                    ID=unit.name,
                    Year=story.calendar.label(year),
                )
    if story.method == model.OPTION_1:
        chance = story.chance("weather")
        for year in _years_of(story, story.baseline, story.period):
            degree_days = {"HDD": chance.randint(1950, 2050), "CDD": chance.randint(390, 410)}
            book.add(
                "Weather",
                degree_days | {"Base temperature (C)": 18},
                Region="City",
                Year=story.calendar.label(year),
            )


def _add_farms(story, book):
    for farm in story.units:
        book.add("Farms", _register_row(story, farm), Crop="Rice")
        for year in _years_with_readings(story, farm):
            grown = {"Area (ha)": farm.hectares[year], "Harvest (t)": farm.harvest[year]}
            book.add("Production", grown, ID=farm.name, Year=story.calendar.label(year))


def _add_equipment(story, book):
    for unit in story.units:
        row = {
            "ID": unit.name,
            "Kind": unit.kind,
            "Status": "project" if unit in story.credited else "existing",
        }
        if unit.supply(model.HEAT_OUT):
            row["Heat capacity (MW)"] = 4
        if unit.supply(model.COOLING_OUT):
            row |= {"Cooling capacity (MW)": 1, "Refrigerant": "Ammonia"}
        if unit not in story.credited and unit.kind != "grid":
            row["Service end"] = unit.service_end
        book.add("Equipment", row)


def fill_workbook(story):
    """The story as a support.projects.Project."""
    book = _open_project(story)
    _add_factors(story, book)
    if story.method == model.FARMS:
        _add_farms(story, book)
    elif story.method == model.PLANT:
        _add_equipment(story, book)
    elif story.method not in _TOOLS:
        _add_buildings(story, book)
    for entry in (entry for unit in story.units for supply in unit.supplies for entry in supply.entries):
        for row in entry.rows:
            book.add("Readings", row)
        for row in entry.stocks:
            book.add("Fuel stock", row)
    return book
