"""The month-by-year tables. Expected values are the arithmetic beside them, on the readings of live.result."""

import calendar
from datetime import date

import openpyxl
import pytest
from live.result import monthly, with_bills
from support.layout import table
from support.office import office

import xlcalc
from xlcalc.steps.claim import months

NAME = "Electricity by month"
DAYS = [calendar.monthrange(2021, month)[1] for month in range(1, 13)]


@pytest.fixture
def result(tmp_path):
    def run(project):
        output = xlcalc.calculate(project.save(tmp_path / "project.xlsx")).output
        return openpyxl.load_workbook(output, data_only=True)

    return run


def column(book, header):
    return [cell.value for cell in table(book, NAME).column(header)]


@pytest.mark.parametrize(("units", "size"), [(1, 1), (5, 15)])
def test_baseline_stands_beside_project_with_a_chart(result, units, size):
    book = result(monthly(units))
    assert column(book, "Baseline 2019") == pytest.approx([10 * size] * 12)
    assert column(book, "Project 2021") == pytest.approx(
        [8 * size + units * month / 10 for month in range(1, 13)]
    )
    assert [len(chart.series) for chart in book["Months"]._charts] == [2]


def test_bills_that_run_across_months_are_shared_by_days(result):
    book = result(with_bills(monthly()))
    assert column(book, "Baseline 2019") == pytest.approx([10 + 2 * days for days in DAYS])
    assert column(book, "Project 2021") == pytest.approx(
        [8 + n / 10 + days for n, days in enumerate(DAYS, 1)]
    )


def test_very_many_such_bills_count_whole_and_the_sheet_says_so(result, monkeypatch):
    monkeypatch.setattr(months, "_MOST_SPLIT", 3)
    book = result(with_bills(monthly()))
    assert sum(column(book, "Baseline 2019")) == pytest.approx(120 + 2 * 365)
    assert any("middle day" in str(cell.value) for cell in book["Months"]["A"])


def test_a_part_year_does_not_count_its_baseline_twice(result):
    book = result(monthly().set(Period_start=date(2021, 4, 1)))
    assert column(book, "Baseline 2019") == pytest.approx([10] * 12)
    assert column(book, "Project 2021")[2:4] == [None, pytest.approx(8.4)]


def test_a_unit_with_yearly_readings_is_left_out_and_the_header_counts_the_units(result):
    project = (
        monthly()
        .add("Buildings", ID="Coarse", Type="retrofit")
        .read("Coarse", "Electricity", 2019, 900, "MWh")
    )
    book = result(project.read("Coarse", "Electricity", [f"2021-{n:02}" for n in range(1, 13)], 50, "MWh"))
    assert column(book, "Baseline 2019 (1 ID)") == pytest.approx([10] * 12)
    assert column(book, "Project 2021 (2 IDs)")[0] == pytest.approx(58.1)


def test_a_baseline_shows_those_of_its_years_that_are_fine_enough(result):
    project = monthly().set(Baseline_start=date(2018, 1, 1)).read("U1", "Electricity", 2018, 120, "MWh")
    found = table(result(project), NAME)
    assert [cell.value for cell in found.sheet[found.head[0]][:3]] == [
        "Month",
        "Baseline 2019",
        "Project 2021",
    ]


def test_yearly_readings_give_no_sheet(result):
    assert "Months" not in result(office()).sheetnames


def test_each_source_of_electricity_has_its_own_table(result):
    project = office().parameter("EF_EL", 0.9, "tCO2/MWh", Applies_to="Generator")
    project.read("A", "Electricity", 2021, 0, "MWh", Source="Spare").parameter(
        "EF_EL", 0.9, "tCO2/MWh", Applies_to="Spare"
    )
    project.read("B", "Electricity", [f"2021-{n:02}" for n in range(1, 13)], 2, "MWh", Source="Generator")
    found = table(result(project), "Electricity from Generator by month")
    assert [cell.value for cell in found.column("Project 2021")] == [2] * 12


def test_solar_power_is_shown_beside_a_long_row_of_0(result):
    project = monthly().read("U1", "Solar electricity", (date(2021, 1, 1), date(2021, 6, 30)), 0, "MWh")
    project.read("U1", "Solar electricity", [f"2021-{n:02}" for n in range(7, 13)], 1, "MWh")
    found = table(result(project), "Solar electricity by month")
    assert [cell.value for cell in found.column("Project 2021")] == [0] * 6 + [1] * 6
