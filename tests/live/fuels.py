"""The paths of fuels and of AMS-II.H that no sample shows."""

from datetime import date

from support.cogeneration import CHARGE, DIFFERENCE, Site
from support.projects import BASELINE, Project, office, option_1

RATIO, COAL = "Net/gross ratio", "Other Bituminous Coal"
WEIGHED, SAMPLE = "Moisture as weighed (%)", "Moisture in sample (%)"
GROSS = {RATIO: 0.9, "Calorific basis": "gross"}


def kiln():
    """Gross heat, a printed coefficient, and a reading across two financial years."""
    project = Project("TOOL03", "03.0", Financial_year_starts="April")
    project.fuel("Gas", "Natural Gas", 0.04, 0.0505, "GJ/m3", row=GROSS)
    project.fuel("Oil", "diesel", row={"EF_CO2": 2.68, "EF_CO2 unit": "kgCO2/L"})
    project.fuel("Coal", COAL, 25, 0.095, Year="2020-21").fuel(
        "Coal", COAL, Carbon_fraction=0.66, Year="2021-22"
    )
    for name, unit in (("Gas", "m3"), ("Oil", "L"), ("Coal", "t")):
        project.read("Kiln", name, 2021, 1000, unit)
    return project


def moist_coal():
    """Dated lots with the moistures of a net value and of carbon, and a gross value in the baseline."""
    project = office(option_1())
    project.fuel("Coal", COAL, 27, 0.092, row={WEIGHED: 12, SAMPLE: 3, **GROSS, RATIO: 0.95})
    for month, carbon, weighed in ((2, 0.62, 15), (9, 0.64, 11)):
        lot = {WEIGHED: weighed, SAMPLE: 4, "Carbon fraction": carbon, "Delivery date": date(2021, month, 1)}
        project.fuel("Coal", COAL, 25, row=lot, Delivered=40, Delivered_unit="t")
    return project.read("A", "Coal", BASELINE, 100, "t").read("A", "Coal", 2021, 80, "t")


def heated_office():
    """Purchased heat, and a fuel whose values only the period leaves to the IPCC."""
    project = office(option_1()).fuel("Heat", "Purchased heat", ef=0.07)
    project.fuel("Coal", COAL, 25, 0.095).fuel("Coal", COAL, Year=2021)
    for name, before, after, unit in (("Heat", 100, 70, "MWh"), ("Coal", 20, 12, "t")):
        project.read("A", name, BASELINE, before, unit).read("A", name, 2021, after, unit)
    return project


def exporting_plant():
    """Exports, hot water by volume, a Service end inside a reading, and a planned boiler on gross heat."""
    site = (
        Site().grid().genset(Service_end=date(2021, 5, 20)).chiller().unbuilt("New", "boiler", Fuel="Bills")
    )
    site.plant(cooling=4000).fuel("Bills", "Natural Gas", ef=0.0505, row=GROSS).parameter("ETA", 82, "%")
    site.change("Plant", {"Quantity": 200_000, "Unit": "m3", DIFFERENCE: 20}, "Heat output")
    return site.parameter("RHO_W", 975, "kg/m3").read("Plant", "Exported electricity", 2021, 700, "MWh")


def island_plant():
    """No grid, cooling that earns nothing, and an old refrigerant beside a planned chiller."""
    site = Site().genset(8000, 2000).boiler().unbuilt("Chiller", "chiller").plant(cooling=4000, own_use=0)
    site.sheets["Parameters"] = []
    site.change("Chiller", {"Refrigerant": "CFC-12", CHARGE: 600})
    return site.parameter("COP", 5, "kW/kW").add("Applicability", Condition="H-6", Answer="no")


PROJECTS = {
    build.__name__: build for build in (kiln, moist_coal, heated_office, exporting_plant, island_plant)
}
EDITS = {RATIO: (0.98, 1), WEIGHED: (0.8, 1.2), SAMPLE: (0.5, 1.5)}
