"""Operating hours for many buildings and years in one row. Each office saves (100 - 60) MWh x 0.5 = 20 t a year.

Paragraph 27 asks for 30 hours a week, so an office with 20 earns nothing.
"""

import openpyxl
import pytest
from support.office import xlcalc_command
from support.projects import BASELINE, building, errors, option_1, reductions

import xlcalc

YEARS = (2021, 2022)


def estate(*rows):
    project = option_1(YEARS)
    for name, group in (("A", "North"), ("B", "South")):
        building(project, name, Group=group)
        project.read(name, "Electricity", BASELINE, 100, "MWh").read(name, "Electricity", YEARS, 60, "MWh")
    for name, year, hours in rows:
        project.add("Occupancy", {"Operating hours (h/week)": hours}, ID=name, Year=year)
    return project


@pytest.mark.parametrize(
    ("rows", "tonnes"),
    [
        ([("Office", None, 45)], 80),
        ([("Office", None, 45), ("City", None, 20)], 0),
        ([("City", None, 20), ("north", None, 45)], 40),
        ([("City", None, 45), ("North", None, 45), ("A", 2022, 20)], 60),
        ([("City", None, 20), ("City", 2021, 45)], 40),
    ],
    ids=["category", "region first", "group first", "the ID first", "a year of its own first"],
)
def test_the_narrowest_row_applies(rows, tonnes):
    assert reductions(estate(*rows)) == pytest.approx(tonnes)


@pytest.mark.parametrize(
    ("cells", "error"),
    [
        ({"ID": "West", "Year": 2021, "Occupants": None}, ("id-unknown", "Occupancy!B3")),
        ({"ID": "North", "Year": 2021, "Occupants": 4}, ("id-unknown", "Occupancy!B3")),
        ({"ID": "A", "Occupants": 4}, ("value-missing", "Occupancy!C3")),
    ],
)
def test_occupants_are_still_counted_by_home_and_year(cells, error):
    assert errors(estate(("Office", None, 45)).add("Occupancy", cells).check()) == [error]


def test_next_asks_for_the_hours_again(tmp_path):
    xlcalc_command("next", estate(("Office", None, 45)).save(tmp_path / "a.xlsx"), "-o", tmp_path / "b.xlsx")
    rows = list(
        openpyxl.load_workbook(tmp_path / "b.xlsx")["Occupancy"].iter_rows(min_row=2, values_only=True)
    )
    assert rows == [("Office", None, None, None)]
    assert xlcalc.check(tmp_path / "b.xlsx").status == "errors"
