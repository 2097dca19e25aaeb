"""Doubts that are given up, a row set aside, a meter that fails its test and a mild winter."""

from datetime import date

from support.bills import site
from support.projects import BASELINE, months, office, option_1


def slips_given_up():
    project = site(None, Doubtful_readings="conservative")
    for month in months(2019):
        project.read("A", "Electricity", month, 80 if month == "2019-04" else 8, "MWh", Meter="M")
    for month in months(2021):
        reason = "The meter was being replaced" if month == "2021-10" else None
        project.read(
            "A", "Electricity", month, 0 if month == "2021-02" else 5, "MWh", Meter="M", Set_aside=reason
        )
    for day, error in ((date(2018, 1, 1), 0.1), (date(2022, 1, 1), 4)):
        cells = {"Permissible error (%)": 1, "Error found (%)": error}
        project.add("Meters", cells, Meter="M", Calibrated_on=day, Valid_until=date(2030, 1, 1))
    return project


def mild_winter():
    project = office(option_1()).fuel("Oil", "diesel", 40, 0.075)
    project.read("A", "Oil", BASELINE, 10, "t").read("A", "Oil", 2021, 8, "t")
    for row in project.sheets["Weather"]:
        row |= {"HDD": 280 if row["Year"] == 2021 else 400, "CDD": 3000, "Cooling base temperature (C)": 22}
    return project.add(
        "Explanations", Finding="weather-changed", Applies_to="City", Explanation="Little heating"
    )


PROJECTS = {"slips": slips_given_up, "winter": mild_winter}
# A wider change would alter which readings are in doubt, and that needs a fresh run.
EDITS = {"Quantity": (0.9, 1.1), "HDD": (0.98, 1.02), "Error found (%)": (0.8, 1.2)}
