"""The school of the manual, typed as its pages say. The tonnes are worked out here from the same figures."""

from datetime import date

import pytest
from support.life import Period
from support.projects import Project
from support.spreadsheets import ROOT

import xlcalc
from xlcalc.commands.verify import engines

pytestmark = pytest.mark.slow

# Tonnes of CO2 for a kWh, with 7% of losses, and for a m3 of gas at the IPCC's lower limit of 54.3 t/TJ.
POWER, GAS = 0.66 / (1 - 0.07) / 1000, 35.9 * 54.3 / 1e6
BASELINE = 635_000 / 3, 137_000 / 3


def says(page, words):
    return words in " ".join((ROOT / "docs" / page).read_text(encoding="utf-8").split())


def school(**fields):
    project = Project(Project_start_date=date(2022, 6, 1), Period_start=date(2023, 1, 1), **fields)
    project.parameter("EF_EL", 0.66, "tCO2/MWh").parameter("TDL", 7, "%")
    project.fuel("Gas", "Natural Gas", 35.9, ncv_unit="MJ/m3")
    project.add(
        "Buildings", {"GFA (m2)": 4200}, ID="School", Category="Education", Type="retrofit", Region="Town"
    )
    for year, used in ((2019, 215_000), (2020, 208_000), (2021, 212_000)):
        project.add("Weather", {"Base temperature (C)": 18}, Region="Town", Year=year, HDD=2600, CDD=150)
        project.read("School", "Electricity", year, used, "kWh")
    return project.read("School", "Gas", (date(2019, 1, 1), date(2021, 12, 31)), 137_000, "m3")


def test_the_first_project_goes_on_to_its_second_year(tmp_path, monkeypatch):
    monkeypatch.setattr(engines, "MOST_FORMULAS", 0)  # the quicker of the two engines
    project = school(Period_end=date(2023, 12, 31)).parameter("ER_PDD", 70, "tCO2e")
    project.add("Occupancy", {"Operating hours (h/week)": 45}, ID="School", Year=2023)
    project.add("Weather", {"Base temperature (C)": 18}, Region="Town", Year=2023, HDD=2600, CDD=150)
    project.read("School", "Electricity", 2023, 160_000, "kWh").read("School", "Gas", "2023-01", 6400, "m3")
    project.read("School", "Gas", (date(2023, 2, 1), date(2023, 12, 31)), 27_900, "m3")
    first = xlcalc.calculate(project.save(tmp_path / "school.xlsx"))
    second = Period(first.output, tmp_path / "second")
    second.fill("Readings", {"Quantity": 156_000, "Evidence": "Statement"}, Item="Electricity", From=2024)
    second.fill("Readings", {"Quantity": 33_500, "Evidence": "Bills"}, Item="Gas", From=2024)
    second.fill("Weather", {"HDD": 2600, "CDD": 150}, Year=2024)
    second.fill("Occupancy", {"Operating hours (h/week)": 45}).fill("Applicability", {"Answer": "yes"})
    result = second.calculate()
    tonnes = int((BASELINE[0] - 156_000) * POWER + (BASELINE[1] - 33_500) * GAS)
    assert (result.status, result.total.claimable) == ("ready", tonnes)
    assert says(
        "first-project.md", f"claims {tonnes} tonnes. Summary shows {first.total.claimable + tonnes} so far"
    )
    assert xlcalc.verify(result.output, after=first.output).passed


def test_the_audit_gives_the_estimate_of_the_manual(tmp_path):
    project = school(Period_end=date(2029, 12, 31), Purpose="estimate")
    project.add("Occupancy", {"Operating hours (h/week)": 45}, ID="School", Year="each year")
    project.read("School", "Electricity", "each year", 21, "% saved")
    path = project.read("School", "Gas", "each year", 15, "% saved").save(tmp_path / "estimate.xlsx")
    yearly = 0.21 * BASELINE[0] * POWER + 0.15 * BASELINE[1] * GAS
    assert xlcalc.check(path).total.reductions == pytest.approx(7 * yearly)
    assert says("estimate.md", f"{yearly:.1f} t a year, and {7 * yearly:.0f} t in seven years")
    assert xlcalc.report(path).output.exists()
