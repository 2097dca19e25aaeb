"""Findings of single methodologies: each names its cell, and goes once that cell is mended."""

from datetime import date

import pytest
from support.cogeneration import DIFFERENCE, trigeneration
from support.findings import assert_raised_until_mended
from support.grids import grid, plain_grid, plant
from support.projects import BASELINE, Project, building, office, option_1


def retrofit(cells):
    return office(option_1(), **cells)


def new_building(similar=2):
    project = office(option_1(), "New", None, 60, kind="new", Group="G")
    dates = {"Completed": date(2016, 1, 1), "Occupied_since": date(2016, 6, 1)}
    for number in range(similar):
        office(project, f"S{number}", 100, None, kind="similar", Group="G", **dates)
    return project


def last_similar(cells):
    project = new_building(3)
    project.sheets["Buildings"][-1] |= cells
    return project


def similar_in_use(hours):
    project = new_building()
    project.sheets["Occupancy"][-1]["Operating hours (h/week)"] = hours
    return project


def similar_using(megawatt_hours):
    project = new_building()
    for reading in project.sheets["Readings"][-3:]:
        reading["Quantity"] = megawatt_hours
    return project


def simulated_in(group):
    project = new_building().read("New", "Electricity", 2021, 90, "MWh", Scenario="baseline")
    project.sheets["Buildings"][0]["Group"] = group
    return project


def by_benchmark(option, category):
    project = Project(Option=option).parameter("EF_EL", 0.5, "tCO2/MWh").parameter("TDL", 0, "%")
    building(project, "P", "benchmark", category).read("P", "Electricity", BASELINE, 6, "MWh")
    return building(project, "A", "retrofit", category).read("A", "Electricity", 2021, 5, "MWh")


def offices_with_area(area):
    project = by_benchmark(2, "Office")
    project.sheets["Buildings"][-1]["GFA (m2)"] = area
    return project


def homes(occupants=3, category="Single-family"):
    project = by_benchmark(3, "Single-family")
    project.sheets["Buildings"][-1]["Category"] = category
    for year in BASELINE:
        project.add("Occupancy", ID="P", Year=year, Occupants=occupants)
    return project.add("Occupancy", ID="A", Year=2021, Occupants=3)


def home_of(category):
    return homes(category=category)


def published_for(categories):
    project = Project(Option=2).parameter("EF_EL", 0.5, "tCO2/MWh").parameter("TDL", 0, "%")
    for name in ("Office", "Hotel"):
        building(project, f"{name} 1", category=name).read(f"{name} 1", "Electricity", 2021, 5, "MWh")
    for category in categories:
        project.parameter("SE_GFA", 4, "kgCO2/m2", Applies_to=category)
    return project


def offices_with_published(benchmark):
    project = by_benchmark(2, "Office")
    return project.parameter("SE_GFA", benchmark, "kgCO2/m2")


def densities_for(items):
    site = trigeneration()
    site.change("Plant", {"Quantity": 600_000, "Unit": "m3", DIFFERENCE: 5}, "Cooling output")
    site.change("Plant", {"Quantity": 200_000, "Unit": "m3", DIFFERENCE: 20}, "Heat output")
    for item in items:
        site.parameter("RHO_W", 990, "kg/m3", Applies_to=item)
    return site


def chiller_with(gas):
    return trigeneration(gas=gas).parameter("GWP_j", 1300, "tCO2e/t", Applies_to=gas)


def chiller_destroyed(answer):
    return trigeneration(destroyed=answer)


def old_plant(years):
    return plant(
        plant(grid().parameter("EF_BM", 0.5, "tCO2/MWh"), "Coal", 800, 720), "Old", 800, 720, years=years
    )


def first_year(generation):
    project = old_plant([])
    project.sheets["Plants"][0] |= {"Generation (MWh)": generation, "Emissions (tCO2)": generation * 0.9}
    return project


def annex_i_imports(emissions):
    return plant(plain_grid(grid()), "Link", 100, emissions, None, [2020], Imports="Annex I")


def build_margin(published):
    return plain_grid(grid()).parameter("EF_BM", published, "tCO2/MWh")


# The code, what builds the project, the faulty and the mended value, and the finding's severity and place.
CASES = [
    (
        "category-conflict",
        retrofit,
        {"Class": "residential"},
        {"Class": "commercial"},
        ("error", "Buildings", "Class", 2),
    ),
    (
        "use-changed",
        retrofit,
        {"hours": 29},
        {"hours": 30},
        ("note", "Occupancy", "Operating hours (h/week)", 2),
    ),
    ("baseline-two-ways", simulated_in, "G", None, ("warning", "Buildings", "Group", 2)),
    (
        "similar-dates-missing",
        last_similar,
        {"Completed": None},
        {},
        ("warning", "Buildings", "Completed", 5),
    ),
    (
        "similar-dates-reversed",
        last_similar,
        {"Completed": date(2016, 7, 1)},
        {},
        ("error", "Buildings", "Occupied since", 5),
    ),
    (
        "similar-age",
        last_similar,
        {"Completed": date(2015, 2, 28)},
        {"Completed": date(2015, 3, 1)},
        ("error", "Buildings", "Completed", 5),
    ),
    ("similar-hours", similar_in_use, 29, 30, ("error", "Buildings", "ID", 4)),
    ("similar-precision", new_building, 1, 2, ("warning", "Buildings", "ID", 3)),
    # Of two buildings, the precision is 6.31 x half their difference / their mean: 30% and 3%.
    ("similar-precision", similar_using, 110, 101, ("warning", "Buildings", "ID", 3)),
    ("comparison-unused", last_similar, {"Group": "H"}, {}, ("warning", "Buildings", "Group", 5)),
    ("comparison-unused", offices_with_published, 4, None, ("warning", "Buildings", "Type", 2)),
    ("benchmark-not-approved", offices_with_published, None, 4, ("note", "Buildings", "Type", 2)),
    ("floor-area-missing", offices_with_area, 0, 1000, ("error", "Buildings", "GFA (m2)", 3)),
    ("benchmark-empty", homes, 0, 3, ("error", "Buildings", "ID", 2)),
    (
        "benchmark-shared",
        published_for,
        [None],
        ["Office", "Hotel"],
        ("warning", "Parameters", "Applies to", 4),
    ),
    ("not-residential", home_of, "Office", "Single-family", ("error", "Buildings", "Category", 3)),
    (
        "one-density-for-both",
        densities_for,
        [None],
        [None, "Heat output"],
        ("warning", "Parameters", "Value", 3),
    ),
    ("refrigerant-unlisted", chiller_with, "R-502", "HFC-134a", ("note", "Equipment", "Refrigerant", 4)),
    (
        "refrigerant-deducted",
        chiller_destroyed,
        "no",
        "yes",
        ("note", "Equipment", "Refrigerant destroyed", 4),
    ),
    ("plant-year-unused", old_plant, [2010], [], ("note", "Plants", "Year", 7)),
    ("grid-year-empty", first_year, 0, 800, ("error", "Plants", "Generation (MWh)", 2)),
    ("imports-annex-i", annex_i_imports, 60, None, ("note", "Plants", "Emissions (tCO2)", 12)),
    ("margin-published", build_margin, 0.4, None, ("note", "Build margin", "ID", 2)),
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case[0])
def test_a_finding_names_its_cell_until_that_is_mended(case):
    assert_raised_until_mended(*case)
