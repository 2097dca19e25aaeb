"""Similar units, simulations, the building code and footnote 9. Expected values are the arithmetic beside them."""

from datetime import date, timedelta
from itertools import pairwise

import pytest
from support.projects import BASELINE, building, errors, found, months, office, option_1, reductions
from support.sites import WINTERS, heated, with_gas

approx = pytest.approx


def with_similar(areas=(900, 1100), **cells):
    project = office(option_1(), "New", None, 60, kind="new", Group="G")
    for number, area in enumerate(areas):
        office(project, f"S{number}", 100 + 10 * number, None, kind="similar", Group="G", area=area, **cells)
    return project


def test_similar_units_give_highest_electricity_mean_fuel_and_lowest_factor():
    project = with_similar().fuel("Oil", "Gas/Diesel Oil", 43, 0.074).fuel("Gas", "Natural Gas", 48, 0.056)
    project.fuel("LPG", "LPG", 47, 0.063).read("S0", "Oil", BASELINE, 600, "GJ").read(
        "S1", "LPG", BASELINE, 200, "GJ"
    )
    project.read("S1", "Gas", BASELINE, 0, "GJ")  # not burnt, so its lower factor does not count
    assert reductions(project) == approx((110 - 60) * 0.5 + 400 * 0.063)
    assert "105.0" in found(project.check(), "similar-highest")[0].message


def test_a_similar_unit_over_20_per_cent_larger_is_not_eligible():
    assert with_similar((800, 1200)).check().total
    result = with_similar((800, 1201)).check()
    assert (result.status, errors(result)) == ("not eligible", [("floor-area-unlike", "Buildings!A2")])


@pytest.mark.parametrize(
    ("completed", "occupied", "eligible"),
    [
        (date(2015, 3, 1), date(2017, 3, 1), True),
        (date(2015, 2, 28), date(2017, 3, 1), False),
        (date(2016, 1, 1), date(2017, 3, 2), False),
    ],
)
def test_age_of_similar_units(completed, occupied, eligible):
    assert (
        with_similar(Completed=completed, Occupied_since=occupied).check().status != "not eligible"
    ) == eligible


def test_similar_units_of_another_category_are_not_eligible():
    assert {code for code, _ in errors(with_similar(category="Hotel").check())} == {"group-mixed"}


def test_a_new_unit_needs_some_baseline():
    assert errors(office(option_1(), "New", None, kind="new").check()) == [
        ("baseline-missing", "Buildings!D2")
    ]


def simulated(years=(2021,), **cells):
    return office(option_1(years), "New", None, kind="new", **cells).read(
        "New", "Electricity", 2021, 90, "MWh", Scenario="baseline"
    )


def test_the_first_years_simulation_stays_fixed_while_paragraph_27_holds():
    project = simulated((2021, 2022)).read("New", "Electricity", 2022, 200, "MWh", Scenario="baseline")
    assert project.check().years[2022].reductions == approx(15)
    project.sheets["Weather"][-1]["HDD"] = 3000
    assert project.check().years[2022].reductions == approx(70)


def test_a_failing_retrofit_takes_that_years_simulation():
    project = office(option_1(), hours=20).read("A", "Electricity", 2021, 70, "MWh", Scenario="baseline")
    assert reductions(project) == approx(5)
    assert found(project.check(), "calibration-missing")


def calibrated(model):
    project = office(option_1(), hours=20, after=None).read("A", "Electricity", months(2021), 5, "MWh")
    for month, quantity in zip(months(2021), model, strict=True):
        project.read("A", "Electricity", month, quantity, "MWh", Scenario="calibration")
    return project.read("A", "Electricity", 2021, 70, "MWh", Scenario="baseline").check()


@pytest.mark.parametrize(
    ("model", "earned", "figures"),
    [
        ([5.2] * 12, 5, None),  # NMBE 12 x 0.2 / (11 x 5) = 4.4%
        ([5.24] * 12, 0, "(NMBE) is -5.2%"),  # 12 x 0.24 / 55
        ([4, 6] * 6, 0, "(CV(RMSE)) is 20.9%"),  # sqrt(12 / 11) / 5
    ],
)
def test_a_simulation_that_fails_calibration_is_not_used(model, earned, figures):
    result = calibrated(model)
    assert result.total.reductions == approx(earned)
    assert not found(result, "calibration-missing")
    assert [figures in finding.message for finding in found(result, "calibration-failed")] == (
        [True] if figures else []
    )


def test_the_building_code_caps_electricity_plus_fuel():
    project = simulated().fuel("Gas", "Natural Gas", 48, 0.056).parameter("EUI_CODE", 105, "kWh/(m2 yr)")
    project.read("New", "Gas", 2021, 180, "GJ", Scenario="baseline").read("New", "Gas", 2021, 100, "GJ")
    # 90 + 180 / 3.6 = 140 MWh against 105 allowed: both shrink to three quarters.
    assert reductions(project) == approx((67.5 - 60) * 0.5 + (135 - 100) * 0.056)


def estate(homes):
    project = option_1(Footnote_9_adjustment="yes")
    project.sheets["Weather"][-1] |= {"HDD": 1400, "CDD": 440}
    project.parameter("SHARE_HDD_EL", 50, "%").parameter("SHARE_CDD_EL", 20, "%")
    for name in (f"H{number}" for number in range(homes)):
        building(project, name, category="Single-family")
        for year, occupants in ((2017, 4), (2019, 4), (2021, 5)):
            project.add("Occupancy", ID=name, Year=year, Occupants=occupants)
        project.read(name, "Electricity", (date(2017, 1, 1), date(2019, 12, 31)), 30, "MWh").read(
            name, "Electricity", 2021, 7, "MWh"
        )
    return project


def test_footnote_9_adjusts_for_occupancy_and_weather():
    adjusted = 10 * 5 / 4 * (1 + 0.5 * -0.3 + 0.2 * 0.1)
    assert reductions(estate(301)) == approx(301 * (adjusted - 7) * 0.5)


def test_footnote_9_needs_over_300_units_and_shares_within_one():
    assert [code for code, _ in errors(estate(300).check())] == ["footnote-9-not-allowed"]
    project = estate(301)
    project.sheets["Parameters"][-1]["Value"] = 60
    assert errors(project.check()) == [("shares-over-one", "Parameters!B4")]


def first_twelve_months(start, error=lambda month: 1):
    """It uses four fifths of a baseline of 60 MWh and 1,000 GJ of gas. Bills start on the day of `start`."""
    firsts = [
        start.replace(year=2021 + month // 12, month=month % 12 + 1)
        for month in range(start.month - 1, start.month + 12)
    ]
    project = with_gas(option_1((2021, 2022), Period_start=start, Period_end=firsts[-1] - timedelta(1)))
    office(project, "New", None, None, kind="new")
    for first, following in pairwise(firsts):
        days = first, following - timedelta(1)
        for scenario, scale in (("baseline", 1), (None, 0.8), ("calibration", 0.8 * error(first.month))):
            project.read("New", "Electricity", days, 5 * scale, "MWh", Scenario=scenario)
            project.read("New", "Gas", days, WINTERS[first.month - 1] * scale, "GJ", Scenario=scenario)
    return project


STARTS = [date(2021, 1, 1), date(2021, 4, 1), date(2021, 10, 15)]


@pytest.mark.parametrize("start", STARTS)
def test_the_first_twelve_months_are_calibrated_as_one(start):
    # NMBE is 4% x 12 / 11 over the year; three months alone would give 4% x 3 / 2.
    close = first_twelve_months(start, lambda month: 1.04).check()
    assert close.total.reductions == approx(0.2 * (60 * 0.5 + 1000 * 0.056))
    assert not found(close, "calibration-failed") + found(close, "calibration-missing")
    assert reductions(first_twelve_months(start, lambda month: 1.4 if month < 4 else 1)) == approx(
        0, abs=1e-9
    )


@pytest.mark.parametrize(("left_out", "is_missing"), [(None, False), (0, True), (5, True)])
def test_a_calibration_by_bills_may_run_over_the_ends_of_its_year(left_out, is_missing):
    project = office(option_1(), hours=20, after=None).read(
        "A", "Electricity", 2021, 70, "MWh", Scenario="baseline"
    )
    firsts = [date(2020 + month // 12, month % 12 + 1, 15) for month in range(11, 25)]
    for number, (first, following) in enumerate(pairwise(firsts)):
        for scenario in [None] if number == left_out else [None, "calibration"]:
            project.read("A", "Electricity", (first, following - timedelta(1)), 5, "MWh", Scenario=scenario)
    assert bool(found(project.check(), "calibration-missing")) == is_missing


@pytest.mark.parametrize("start", STARTS)
@pytest.mark.parametrize("limit", [350, 300])
def test_the_building_code_caps_any_twelve_months_alike(start, limit):
    """The baseline is 60 + 1,000 / 3.6 MWh, or 86 t, on 1,000 m2; its winter alone is over either limit by days."""
    project = first_twelve_months(start).parameter("EUI_CODE", limit, "kWh/(m2 yr)")
    assert reductions(project) == approx(86 * (min(1, limit / (60 + 1000 / 3.6)) - 0.8))


def test_the_building_code_caps_a_season_of_similar_units_as_their_year():
    """They use 100 MWh a year against 80 allowed, and 3 MWh from June to August."""
    project = option_1(Period_start=date(2021, 6, 1), Period_end=date(2021, 8, 31))
    office(project, "New", None, None, kind="new", Group="G").parameter("EUI_CODE", 80, "kWh/(m2 yr)")
    heated(project, "New", [2021], 0.06, "Electricity", "MWh")
    for name in ("S0", "S1"):
        heated(
            office(project, name, None, None, kind="similar", Group="G"),
            name,
            BASELINE,
            0.1,
            "Electricity",
            "MWh",
        )
    assert reductions(project) == approx((3 * 0.8 - 1.8) * 0.5)
