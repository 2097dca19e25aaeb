"""Years from April. 2021 has 90 days in FY 2020-21 and 275 in FY 2021-22; values are worked separately."""

from datetime import date

import pytest
from support.grids import captive, cells, grid, plain_grid, supplied, tool05
from support.projects import BASELINE, errors, found, office, option_1, reductions

APRIL = {"Financial_year_starts": "April"}


def in_financial_years(project):
    for row in (*project.sheets["Plants"], *project.sheets.get("Plant fuel", ())):
        row["Year"] = f"{row['Year']}-{row['Year'] % 100 + 1}"
    return project


def test_a_grid_gives_the_same_margins_in_financial_years():
    project = plain_grid(grid(Operating_margin="simple adjusted", **APRIL)).fuel(
        "Coal", "Other Bituminous Coal", 25, 0.09
    )
    project.sheets["Plants"][4]["Emissions (tCO2)"] = None
    project.add("Plant fuel", ID="Coal", Year=2020, Fuel="Coal", Quantity=320, Unit="t")
    for year, value in (("2018-19", 0), ("FY 2019/20", 0.1), ("2020-21", 0.2)):
        project.parameter("LAMBDA", value, None, Year=year)
    result = in_financial_years(project).check()
    assert (result.status, result.grid.om, result.grid.bm) == ("ready", pytest.approx(0.81), 0.5)


def test_plants_are_written_in_one_kind_of_year():
    project = plain_grid(grid(**APRIL))
    project.sheets["Plants"][3]["Year"] = "2019-20"
    assert errors(project.check()) == [("grid-year-kind", "Plants!B5")]


@pytest.mark.parametrize(
    ("last", "expected"), [(date(2022, 3, 31), []), (date(2022, 4, 1), ["Parameters!B2"])]
)
def test_an_ex_post_margin_serves_both_calendar_pieces_of_one_financial_year(last, expected):
    project = tool05(
        "TOOL07", Grid_data_vintage="ex post", Period_start=date(2021, 4, 1), Period_end=last, **APRIL
    )
    project.read("Mill", "Electricity", [2021, 2022], 365, "MWh")
    assert cells(in_financial_years(plain_grid(project)).check(), "grid-data-year") == expected


def test_each_day_takes_the_factor_and_losses_of_its_own_year():
    project = tool05(None, **APRIL).read("Mill", "Electricity", 2021, 100, "MWh")
    for year, factor, losses in (("2020-21", 0.5, 10), ("2021-22", 0.865, 17.3)):
        project.parameter("EF_EL", factor, "tCO2/MWh", Year=year).parameter("TDL", losses, "%", Year=year)
    assert project.check().total.project == pytest.approx(100 * (90 * 0.5 * 1.1 + 275 * 0.865 * 1.173) / 365)


def two_units(factor):
    """A saves 40 MWh over 2021. B joins in October, and saves 1 MWh on each of its 92 days."""
    project = office(option_1(factor=factor, **APRIL))
    office(project, "B", None, None, Start_date=date(2021, 10, 1)).read(
        "B", "Electricity", BASELINE, 730, "MWh"
    )
    return project.read("B", "Electricity", (date(2021, 10, 1), date(2021, 12, 31)), 92, "MWh")


def test_each_unit_takes_the_typed_rates_of_its_own_days():
    project = two_units(None).parameter("EF_EL", 0.5, "tCO2/MWh", Year="2020-21")
    assert reductions(project.parameter("EF_EL", 0.865, "tCO2/MWh", Year="2021-22")) == pytest.approx(
        40 * 0.775 + 92 * 0.865
    )


def test_each_unit_takes_the_captive_factors_of_its_own_days():
    project = captive(
        two_units("captive plant").fuel("Diesel", "Gas/Diesel Oil", 43, 0.074), year="2020-21", tonnes=20
    )
    assert [code for code, _ in errors(project.check())] == ["captive-plant-missing"]
    captive(project, year="2021-22", generation=200, tonnes=54.6)
    assert reductions(project) == pytest.approx((40 * 0.255 + 92 * 0.273) * 3.182)
    assert found(captive(project, year=2021).check(), "years-overlap")


def test_each_year_serves_an_estimate():
    project = supplied(tool05(None, Purpose="ex ante", Period_end=date(2022, 3, 14)), None, 10)
    project.parameter("EF_EL", 0.5, "tCO2/MWh", Year="each year").read(
        "Mill", "Electricity", "each year", 100, "MWh"
    )
    assert project.check().total.project == pytest.approx(120 * 0.55)
