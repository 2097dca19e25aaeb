"""Part years, exports, the sampling bound and the deductions, which no sample shows together."""

from datetime import date

from support.projects import BASELINE, Project, building, months, office, option_1
from support.sites import heated, school, with_gas


def part_years():
    project = school(date(2021, 4, 1), date(2022, 3, 31)).set(Missing_data="no credit")
    project.read("A", "Solar electricity", (2021, 2022), 30, "MWh")
    project.read("A", "Exported electricity", (2021, 2022), 9, "MWh")
    office(project, "Leaves", Crediting_end=date(2021, 12, 31))
    office(project, "Closed", hours=10)
    return office(project, "Gap", after=None).read("Gap", "Electricity", months(2021), 5, "MWh")


def fuel_switch_across_new_year():
    project = school(date(2021, 4, 1), date(2022, 3, 31))
    project.fuel("Oil", "Gas/Diesel Oil", 43, 0.074)
    for year in (*BASELINE, 2021, 2022):
        project.read("A", "Oil", months(year), 0.5 if year in BASELINE else 0.1, "t")
    return project


def uneven_window():
    project = Project(version="10", Baseline_start=date(2018, 7, 1), Baseline_end=date(2019, 12, 31))
    project.set(Period_end=date(2022, 8, 31)).parameter("EF_EL", 0.5, "tCO2/MWh")
    heated(building(project, "A"), "A", (2018, 2019), 1, "Electricity", "MWh")
    with_gas(project).fuel("Oil", "Gas/Diesel Oil", 43, 0.074)
    for year in (2018, 2019, 2021, 2022):
        heated(project, "A", [year]).read("A", "Oil", months(year), 1, "t")
    return heated(project, "A", (2021, 2022), 0.8, "Electricity", "MWh")


def sample_at_its_bound():
    project = with_gas(option_1()).parameter("N", 200, "units", Applies_to="G")
    for number, size in enumerate((40, 60, 90, 140)):
        office(project, f"U{number}", size, size * 0.7, Group="G")
    return project.read("U0", "Gas", BASELINE, 9, "t").read("U0", "Gas", 2021, 6, "t")


def sample_with_a_latecomer():
    return office(sample_at_its_bound(), "Late", 70, 50, Group="G", Start_date=date(2021, 7, 1))


def similar_homes_for_a_season():
    project = building(option_1(Period_start=date(2021, 7, 1)), "New", "new", "Single-family", Group="G")
    heated(project, "New", [2021], 0.05, "Electricity", "MWh").add(
        "Occupancy", ID="New", Year=2021, Occupants=4
    )
    project.parameter("EUI_CODE", 90, "kWh/(m2 yr)")
    for name, scale in (("S0", 0.1), ("S1", 0.101)):
        building(project, name, "similar", "Single-family", Group="G")
        heated(project, name, BASELINE, scale, "Electricity", "MWh")
        for year in BASELINE:
            project.add("Occupancy", ID=name, Year=year, Occupants=4)
    return project


def rotation_with_a_fallow_year():
    project = Project("AMS-II.F", "09", Financial_year_starts="April").fuel("Diesel", "Gas/Diesel Oil")
    project.add("Farms", ID="F", Type="retrofit", Crop="Wheat")
    for year, crop in zip(
        range(2016, 2022), ("Maize", "Wheat", None, "Wheat", "Maize", "Wheat"), strict=True
    ):
        sizes = {"Area (ha)": 100 * bool(crop), "Harvest (t)": 400 * bool(crop)}
        project.add("Production", sizes, ID="F", Year=f"{year}-{year - 1999}", Crop=crop)
    return project.read("F", "Diesel", BASELINE, 10, "t").read("F", "Diesel", 2021, 6, "t")


def heat_pump():
    project = office(with_gas(option_1(factor=0.1)), after=200)
    return project.read("A", "Gas", BASELINE, 1000, "GJ").read("A", "Gas", 2021, 50, "GJ")


PROJECTS = {
    build.__name__: build
    for build in (
        part_years,
        fuel_switch_across_new_year,
        uneven_window,
        sample_at_its_bound,
        sample_with_a_latecomer,
        similar_homes_for_a_season,
        rotation_with_a_fallow_year,
        heat_pump,
    )
}
