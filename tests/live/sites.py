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


def _from_july(project):
    """The same figures half a year later, in financial years."""
    for row in (row for rows in project.sheets.values() for row in rows):
        for key in ("Year", "From"):
            if isinstance(row.get(key), int):
                row[key] = f"FY {row[key]}-{row[key] % 100 + 1}"
    dates = {"Period_start": date(2021, 7, 1), "Period_end": date(2023, 6, 30)}
    return project.set(Financial_year_starts="July", Project_start_date=date(2020, 9, 1), **dates)


def financial_years():
    """A sample that misses 90/10, a year that fails paragraph 27, and one over the size limit."""
    project = (
        option_1((2021, 2022)).parameter("N", 40, "units", Applies_to="G").parameter("ER_PDD", 4e4, "tCO2e")
    )
    for number in range(4):
        office(project, f"S{number}", after=40 + 10 * number, Group="G")
    office(project, "Large", 200_000, 120_000, area=1e6).sheets["Occupancy"][-1][
        "Operating hours (h/week)"
    ] = 10
    return _from_july(project)


def hail_and_a_solar_pump():
    project = Project("AMS-II.F", "09").fuel("Diesel", "Gas/Diesel Oil").parameter("EF_EL", 0.5, "tCO2/MWh")
    project.add("Farms", ID="F", Type="retrofit", Crop="Wheat").read("F", "Diesel", BASELINE, 10, "t")
    for year, area, harvest in (*((year, 100, 400) for year in BASELINE), (2021, 85, 160), (2022, 100, 400)):
        project.add("Production", {"ID": "F", "Year": year, "Area (ha)": area, "Harvest (t)": harvest})
    project.read("F", "Diesel", (2021, 2022), 6, "t").read("F", "Electricity", (2021, 2022), 0, "MWh")
    # That farm earns exactly 0, so another gives the total something to move by.
    project.add("Farms", ID="G", Type="retrofit", Crop="Wheat").read("G", "Diesel", BASELINE, 10, "t")
    for year in (*BASELINE, 2021, 2022):
        project.add("Production", {"ID": "G", "Year": year, "Area (ha)": 100, "Harvest (t)": 400})
    project.read("G", "Diesel", (2021, 2022), 4, "t")
    return _from_july(
        project.read("F", "Solar electricity", 2021, 4, "MWh").read("F", "Solar electricity", 2022, 60, "MWh")
    )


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
        financial_years,
        hail_and_a_solar_pump,
        heat_pump,
    )
}
