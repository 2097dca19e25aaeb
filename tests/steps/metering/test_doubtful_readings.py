"""Days of 0, runs of odd readings and meters that fail their test. A MWh is half a tonne."""

import math
import random
from datetime import date, timedelta

import pytest
from support.bills import deliveries, dial, firsts, oil_site, row, site, stock
from support.cogeneration import Site
from support.projects import Project, found, months, office, option_1

from xlcalc import pipeline

approx = pytest.approx
DAYS_OF_2021 = [date(2021, 1, 1) + timedelta(number) for number in range(365)]


def doubts(project):
    return [one for one in project.check().findings if one.code in ("reading-zero", "reading-outlier")]


def by_day(is_zero):
    project = site(120)
    for day in DAYS_OF_2021:
        row(project, day, day, 0 if is_zero(day) else 0.25)
    return project


def test_a_run_of_days_at_0_is_one_doubt():
    (finding,) = doubts(by_day(lambda day: day.month == 5 and 10 <= day.day < 15))
    assert (finding.code, finding.severity) == ("reading-zero", "warning")
    assert "2021-05-10 to 2021-05-14" in finding.message


def test_a_weekly_day_off_is_no_doubt():
    assert not doubts(by_day(lambda day: day.weekday() == 6))


def test_lost_hours_are_found_by_the_day():
    project = site(120, Period_end=date(2021, 1, 31))
    for day in DAYS_OF_2021[:31]:
        for hour in range(24):
            row(project, f"{day} {hour:02}:00", None, 0 if day.day in (7, 8) else 10, "kWh")
    (finding,) = doubts(project)
    assert "2021-01-07 to 2021-01-08" in finding.message


def by_month(before, after, **fields):
    project = site(None, **fields)
    for year, amounts in ((2019, before), (2021, after)):
        for month, amount in zip(months(year), amounts, strict=True):
            project.read("A", "Electricity", month, amount, "MWh", Meter="M")
    return project


def test_a_summer_at_0_is_a_doubt_only_where_it_does_not_recur():
    shut = [8] * 6 + [0, 0] + [8] * 4
    assert not doubts(by_month(shut, [amount * 0.75 for amount in shut]))
    (finding,) = doubts(by_month([8] * 12, [amount * 0.75 for amount in shut]))
    assert finding.severity == "warning"


def test_a_slip_does_not_make_the_same_month_of_the_other_year_a_doubt():
    (finding,) = doubts(by_month([8] * 4 + [80] + [8] * 7, [6] * 12))
    assert "2019-05-01" in finding.message


def test_heating_fuel_that_fades_to_0_in_summer_is_no_doubt():
    def boiler(amounts):
        project = Project("TOOL03", "03.0").fuel("Oil", "diesel", 40, 0.075)
        for month, amount in zip(months(2021), amounts, strict=True):
            project.read("Boiler", "Oil", month, amount, "t")
        return project

    assert not doubts(boiler([17, 15, 12, 8, 4, 0, 0, 0, 3.5, 7, 12, 15]))
    assert doubts(boiler([17, 0, 12, 8, 4, 3, 3, 3, 3.5, 7, 12, 15]))


@pytest.mark.parametrize(("power", "is_doubted"), [(0, False), (400, True)])
def test_a_plant_that_stands_still_is_no_doubt(power, is_doubted):
    plant = Site().grid().boiler().plant(months(2021), 400, 1.6, gas=8000, own_use=None)
    for item, amount in (("Gas", 0), ("Heat output", power / 250), ("Electricity output", power)):
        plant.rows("Readings", "Plant", item)[5]["Quantity"] = amount
    assert bool(doubts(plant)) == is_doubted


def with_tests(project, *tests):
    """Each test is its day and the error found. The meter's class is 0.5."""
    for day, error in tests:
        cells = {"Permissible error (%)": 0.5, "Error found (%)": error}
        project.add("Meters", cells, Meter="M", Calibrated_on=day, Valid_until=date(2030, 1, 1))
    return project


@pytest.mark.parametrize(
    ("after", "previous", "failed", "error", "megawatt_hours"),
    [
        (6, date(2020, 6, 1), date(2022, 1, 1), 0.5, 96 - 72),
        (6, date(2020, 6, 1), date(2022, 1, 1), 8, 96 - 72 * 1.08),
        (6, date(2021, 7, 1), date(2022, 1, 1), -8, 96 - 36 - 36 * 1.08),
        (6, date(2018, 1, 1), date(2020, 1, 1), 8, 96 * 0.92 - 72),
        # Both sides move together: down where there is a saving, and up where there is a loss.
        (6, date(2018, 1, 1), date(2022, 1, 1), 8, (96 - 72) * 0.92),
        (9, date(2018, 1, 1), date(2022, 1, 1), 8, (96 - 108) * 1.08),
    ],
)
def test_a_meter_that_fails_its_test(after, previous, failed, error, megawatt_hours, tmp_path):
    project = with_tests(
        by_month([8] * 12, [after] * 12), (date(2017, 1, 1), 0), (previous, 0.1), (failed, error)
    )
    calculation = pipeline.run(project.save(tmp_path / "site.xlsx")).calculation
    (total,) = (column.total.value for column in calculation.by_year if column.key == "reductions")
    assert total == approx(megawatt_hours / 2)
    cost = [approx((96 - 12 * after - megawatt_hours) / 2)] * (error != 0.5)
    assert [deviation.size for deviation in calculation.deviations] == cost
    assert len(found(calculation, "meter-failed")) == len(cost)


def set_aside(project, *numbers):
    for number in numbers:
        project.sheets["Readings"][number]["Set aside"] = "Meter fault"
    return project


SLIP_IN_JULY = [6] * 6 + [0.6] + [6] * 5


@pytest.mark.parametrize("way", ["Set aside", "Doubtful readings"])
def test_a_slip_that_is_given_up_costs_its_tonnes_at_stake(way):
    """July is filled at the baseline's 8 MWh, which is more than June's rate with a tenth on top."""
    project = by_month([8] * 12, SLIP_IN_JULY)
    (doubt,) = doubts(project)
    assert doubt.tonnes == approx((8 - 0.6) / 2)
    result = (
        set_aside(project, 18) if way == "Set aside" else project.set(Doubtful_readings="conservative")
    ).check()
    assert result.total.reductions == approx(11 * (8 - 6) / 2)
    assert {one.severity for one in result.findings if one.cell.endswith("20")} == {"note"}


def test_a_slip_that_is_explained_stays_as_typed():
    project = by_month([8] * 12, SLIP_IN_JULY, Doubtful_readings="conservative")
    project.add("Explanations", Finding="reading-outlier", Applies_to="A", Explanation="Shut for works")
    assert project.check().total.reductions == approx((96 - 66.6) / 2)


def test_no_is_no_reason_to_set_a_row_aside():
    project = by_month([8] * 12, [6] * 12)
    for cells in project.sheets["Readings"]:
        cells["Set aside"] = "No"
    assert project.check().total.reductions == approx(12)


def test_a_dials_read_that_is_set_aside_gives_up_the_month_on_either_side():
    project = by_month([8] * 12, [6] * 12)
    del project.sheets["Readings"][12:]
    dial(project, [(day, 6 * number) for number, day in enumerate(firsts(2021, 13))], Meter="M")
    assert set_aside(project, 12 + 7).check().total.reductions == approx(10 * (8 - 6) / 2)


def tank(first_load, **fields):
    """The baseline burnt 10 t of oil, at 3 tCO2. Three loads of the period are 2 t each."""
    loads = zip((date(2021, month, 5) for month in (1, 3, 10, 12)), (first_load, 2, 2, 2), strict=True)
    return stock(deliveries(oil_site(**fields), loads), 2021, 1, 1)


def test_a_delivery_that_is_given_up_has_its_tonnes_deducted():
    assert tank(0.2).check().total.reductions == approx((10 - 6.2) * 3)
    for project in (tank(0.2, Doubtful_readings="conservative"), set_aside(tank(0.2), 3)):
        result = project.check()
        assert result.total.reductions == approx((10 - 8) * 3)
        assert not found(result, "set-aside-unused")
    assert found(set_aside(tank(2), 3).check(), "set-aside-unused")


@pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 60))]
)
def test_setting_aside_a_bill_never_raises_the_claim(seed):
    chance = random.Random(seed)
    kept = chance.uniform(0.4, 1.2)
    swing = chance.uniform(0, 0.5)
    usual = [8 * (1 + swing * math.cos(month * math.pi / 6)) for month in range(12)]
    before, after = ([amount * share * chance.uniform(0.9, 1.1) for amount in usual] for share in (1, kept))
    project = by_month(before, after)
    typed = project.check().total.reductions
    assert typed == approx((sum(before) - sum(after)) / 2)
    result = set_aside(project, *chance.sample(range(24), chance.randint(1, 3))).check()
    assert found(result, "row-set-aside") and result.total.reductions <= typed + 1e-9


@pytest.mark.parametrize("choice", [None, "conservative"])
def test_a_low_baseline_that_raises_a_capped_claim_is_priced_the_other_way(choice):
    """The code allows 100 MWh of any energy, and the less of that is gas, the more is the dirtier electricity."""

    def library(february):
        project = office(option_1(factor=1, Doubtful_readings=choice), kind="new", before=None, after=40)
        project.fuel("Gas", "natural gas", 0.036, 0.056, "GJ/m3").parameter("EUI_CODE", 100, "kWh/(m2 yr)")
        for month in months(2021):
            project.read("A", "Electricity", month, 10, "MWh", Scenario="baseline")
            project.read(
                "A", "Gas", month, february if month == "2021-02" else 1000, "m3", Scenario="baseline"
            )
        return project.read("A", "Gas", 2021, 4000, "m3").check()

    honest = library(1000)
    slipped = library(0)
    (finding,) = found(slipped, "reading-zero")
    assert finding.tonnes > 0 and finding.severity == ("note" if choice else "warning")
    assert (slipped.total.reductions > honest.total.reductions) == (choice is None)


def test_a_high_reading_is_a_note_even_where_its_fill_is_higher_still():
    """Without a baseline the fill is the highest rate plus 10%, and that is January's."""
    project = Project("TOOL03", "03.0", Project_start_date=None).fuel("Oil", "diesel", 40, 0.075)
    for year in (2019, 2020, 2021):
        for month, amount in zip(months(year), (30, 25, 20, 9, 4, 3, 3, 3, 4, 9, 20, 25), strict=True):
            project.read("Boiler", "Oil", month, 20 if month == "2021-07" else amount, "t")
    (finding,) = doubts(project.set(Period_start=date(2019, 1, 1)))
    assert (finding.severity, finding.tonnes) == ("note", approx((3 - 20) * 3, rel=0.01))


def test_setting_aside_the_other_years_does_not_hide_a_doubt():
    project = by_month([8] * 12, [6] * 5 + [1.5] + [6] * 6, Baseline_start=date(2018, 1, 1))
    project.read("A", "Electricity", months(2018), 8, "MWh", Meter="M")
    (finding,) = doubts(set_aside(project, 5, 29))
    assert finding.severity == "warning"
    assert "2021-06-01" in finding.message


@pytest.mark.parametrize("typed", [32, 80, 1.5])
def test_setting_aside_a_slip_in_the_baseline_leaves_no_doubt(typed):
    assert not doubts(set_aside(by_month([8] * 5 + [typed] + [8] * 6, [6] * 12), 5))


@pytest.mark.parametrize(
    ("amounts", "tonnes"),
    [
        ([31] * 3 + [0] * 9, [275 * 31 / 28 * 1.1 / 2]),
        ([0] * 6 + [30] * 6, [181 * 1.1 / 2]),
        ([0] * 4 + [30] * 3 + [0] * 5, []),
        ([40, 40, 30, 10] + [0] * 8, []),
    ],
    ids=["stopped", "started late", "a season", "fades"],
)
def test_electricity_without_a_baseline_that_is_0_for_most_of_the_year(amounts, tonnes):
    project = Project("TOOL05", "03.0").parameter("EF_EL", 0.5, "tCO2/MWh").parameter("TDL", 0, "%")
    for month, amount in zip(months(2021), amounts, strict=True):
        project.read("A", "Electricity", month, amount, "MWh")
    assert [finding.tonnes for finding in doubts(project)] == approx(tonnes)
