"""Part years. Expected values are sums of the months in support.sites.WINTERS, shown beside them."""

import random
from datetime import date, timedelta

import pytest
from support.projects import BASELINE, Project, building, months, office, option_1, reductions, with_weather
from support.seeds import each_seed
from support.sites import WINTERS, explained, heated, school, severities, with_gas

from xlcalc import pipeline

approx = pytest.approx


def test_a_winter_quarter_takes_the_windows_winter():
    assert reductions(school(last=date(2021, 3, 31))) == approx(0.2 * (190 + 160 + 120) * 0.056)


def test_april_to_march_earns_as_much_as_a_calendar_year():
    result = school(date(2021, 4, 1), date(2022, 3, 31)).check()
    assert [year.reductions for year in result.years.values()] == approx(
        [0.2 * 530 * 0.056, 0.2 * 470 * 0.056]
    )


def test_blank_properties_take_the_lower_limit_in_a_winter_that_saves():
    project = school(last=date(2021, 3, 31))
    project.sheets["Fuels"][0] |= {"EF_CO2": None, "EF_CO2 unit": None}
    # A winter day burns more than the baseline's mean day, but less than its winter day. IPCC table 1.4: 54.3.
    assert reductions(project) == approx(0.2 * 470 * 0.0543)


def leap_years(first, last, window_start=date(2018, 1, 1), seed=0):
    """Version 10, with scattered months of gas and electricity. The window ends with the leap year 2020."""
    chance = random.Random(seed)
    project = Project(version="10", Project_start_date=date(2021, 2, 1), Period_start=first, Period_end=last)
    project.set(Baseline_start=window_start, Baseline_end=date(2020, 12, 31)).parameter(
        "EF_EL", 0.5, "tCO2/MWh"
    )
    with_gas(building(project, "A"))
    for year in (2018, 2019, 2020, 2023, 2024, 2025):
        for month, amount in zip(months(year), WINTERS, strict=True):
            scale = chance.uniform(0.9, 1.1) * (0.8 if year > 2020 else 1)
            project.read("A", "Gas", month, amount * scale, "GJ")
            project.read("A", "Electricity", month, 5 * scale, "MWh")
    return project


@pytest.mark.parametrize("first", [date(2023, 3, 1), date(2024, 2, 29), date(2024, 3, 1), date(2023, 11, 17)])
@pytest.mark.parametrize("window_start", [date(2018, 1, 1), date(2019, 8, 10)])
def test_any_twelve_months_have_the_annual_baseline(first, window_start):
    last = date(first.year + 1, first.month, 1) + timedelta(first.day - 2)
    annual = leap_years(date(2023, 1, 1), date(2023, 12, 31), window_start).check().total.baseline
    assert leap_years(first, last, window_start).check().total.baseline == approx(annual, rel=1e-9)


def test_29_february_goes_with_the_28th():
    def baseline(first, last):
        return leap_years(first, last).check().total.baseline

    assert baseline(date(2024, 2, 29), date(2024, 2, 29)) == 0
    assert baseline(date(2024, 2, 1), date(2024, 2, 28)) == approx(
        baseline(date(2023, 2, 1), date(2023, 2, 28))
    )


def under_option_1(first, last, seed):
    project = leap_years(first, last, seed=seed).set(Version="12.0", Option=1).parameter("TDL", 7, "%")
    for year in with_weather(project, range(2020, 2026)).years:
        project.add("Occupancy", {"Operating hours (h/week)": 45}, ID="A", Year=year)
    return project


def under_option_2(first, last, seed):
    project = leap_years(first, last, seed=seed).set(Version="12.0", Option=2).parameter("TDL", 7, "%")
    return project.parameter("SE_GFA", 0.1, "tCO2/m2")


def uneven_window(first, last, seed):
    return leap_years(first, last, date(2019, 5, 20), seed)


@pytest.mark.parametrize("build", [under_option_1, under_option_2, uneven_window])
@each_seed(3, 17)
def test_cutting_a_period_on_any_day_gives_reductions_that_add_up(build, seed):
    chance = random.Random(seed)
    first = date(2023, 1, 1) + timedelta(chance.randrange(400))
    last = date(2024, 3, 1) + timedelta(chance.randrange(600))
    any_day = first + timedelta(chance.randrange((last - first).days))
    cut = {0: date(2024, 2, 28), 1: date(2024, 2, 29)}.get(seed, any_day)
    pieces = reductions(build(first, cut, seed)) + reductions(build(cut + timedelta(1), last, seed))
    assert pieces == approx(reductions(build(first, last, seed)), rel=1e-9)


def test_yearly_readings_go_by_days_and_hold_back_only_a_broken_year():
    whole = office(option_1((2021, 2022), Period_start=date(2021, 4, 1), Period_end=date(2022, 3, 31)))
    assert (reductions(whole), severities(whole, "part-year-coarse")) == (approx(20), [])
    broken = whole.set(Period_end=date(2022, 2, 28))
    assert reductions(broken) == approx(20 * (275 + 59) / 365)
    assert severities(broken, "part-year-coarse") == ["warning"]


def test_electricity_and_fuel_are_judged_apart():
    project = heated(with_gas(office(option_1(Period_end=date(2021, 3, 31)))), "A", BASELINE)
    assert reductions(heated(project, "A", [2021], 0.8)) == approx(20 * 90 / 365 + 0.2 * 470 * 0.056)


def test_a_years_reading_cut_to_a_winter_is_questioned():
    project = school(last=date(2021, 3, 31))
    assert not severities(project, "season-unknown")
    project.sheets["Readings"] = project.sheets["Readings"][:-12]
    project.read("A", "Gas", 2021, 1000, "GJ")
    assert severities(project, "season-unknown") == ["warning"]
    assert severities(explained(project, "season-unknown", "A"), "season-unknown") == ["note"]


def test_the_similar_unit_that_is_highest_over_a_year_serves_each_season():
    project = option_1((2021, 2022), Period_start=date(2021, 7, 1), Period_end=date(2022, 6, 30))
    office(project, "New", None, 60, kind="new", Group="G")
    for name, halves in (("S0", (12, 6)), ("S1", (5, 10))):
        office(project, name, None, None, kind="similar", Group="G")
        for year in BASELINE:
            project.read(name, "Electricity", months(year)[:6], halves[0], "MWh")
            project.read(name, "Electricity", months(year)[6:], halves[1], "MWh")
    # S0's 108 MWh. The highest of each half would give 72 + 60.
    assert reductions(project) == approx((108 - 60) * 0.5)


def test_the_fixed_baseline_is_reported_for_a_whole_year(tmp_path):
    project = school(last=date(2021, 3, 31)).parameter("N", 10, "units", Applies_to="S")
    office(office(project, "B", Group="S"), "C", 120, Group="S")
    office(office(project, "New", None, kind="new", Group="G"), "Peer", 70, None, kind="similar", Group="G")
    applied = pipeline.run(project.save(tmp_path / "project.xlsx")).calculation.applied
    assert [figure.expr.value for figure in applied["EC_BL"]] == approx([60 + 10 * 110 + 70])
    assert [figure.expr.value for figure in applied["ECF_BL"]] == approx([1000])


def with_coal(project, kept):
    """Beside its seasonal gas, it burns 50 GJ of coal in every month, of which it keeps a share."""
    project.fuel("Coal", "Anthracite", 26, 0.098, row={"Net/gross ratio": 1})
    for year in (*BASELINE, *project.years):
        project.read("A", "Coal", months(year), 50 if year in BASELINE else 50 * kept, "GJ")
    return project


@pytest.mark.parametrize(
    ("first", "last", "gas", "coal"),
    [
        (date(2021, 1, 1), date(2021, 12, 31), 1000, 600),
        (date(2021, 4, 1), date(2022, 3, 31), 1000, 600),
        (date(2021, 1, 1), date(2021, 3, 31), 190 + 160 + 120, 150),
        (date(2021, 6, 1), date(2021, 8, 31), 30, 150),
    ],
)
def test_a_part_year_takes_the_mix_of_fuels_of_its_season(first, last, gas, coal):
    """A fifth of each fuel is saved in every month, and nothing is switched."""
    project = with_coal(school(first, last), 0.8).set(Programme_of_activities="yes")
    result = project.check()
    assert result.total.reductions == approx(0.2 * (gas * 0.056 + coal * 0.098))
    assert not severities(project, "switching-outweighs")


def test_an_uneven_window_counts_each_seasons_mix_of_fuels_once():
    """The window holds October to December twice. The building changes nothing, so earns nothing."""
    project = Project(version="10", Baseline_start=date(2018, 10, 1), Baseline_end=date(2019, 12, 31))
    project.years = (2021,)
    building(with_gas(project).parameter("EF_EL", 0.5, "tCO2/MWh"), "A")
    heated(with_coal(project, 1), "A", (2018, 2019, 2021))
    project.read("A", "Electricity", months(2018) + months(2019) + months(2021), 5, "MWh")
    assert reductions(project) == approx(0, abs=1e-9)
    assert reductions(project.set(Period_start=date(2021, 8, 1))) == approx(0, abs=1e-9)


@pytest.mark.parametrize(("used", "limit"), [(8, "lower"), (12, "upper")])
def test_a_fixed_fuel_baseline_is_the_same_figure_whichever_limit_prices_it(used, limit, tmp_path):
    project = office(option_1().fuel("Oil", "Gas/Diesel Oil"))
    project.read("A", "Oil", BASELINE, 10_000, "kg").read("A", "Oil", 2021, used, "t")
    (figure,) = pipeline.run(project.save(tmp_path / "project.xlsx")).calculation.applied["ECF_BL"]
    assert (figure.expr.value, figure.unit) == (approx(10), "t")
    assert (
        figure.label
        == f"Oil, in a whole year; its CO2 in this period is worked out with the IPCC's {limit} limit"
    )


def test_the_fixed_fuel_baseline_counts_a_sample_and_the_mean_of_similar_buildings(tmp_path):
    project = option_1().fuel("Oil", "Gas/Diesel Oil", 40, 0.075).parameter("N", 10, "units", Applies_to="S")
    for name, before in (("B", 2), ("C", 4)):
        office(project, name, Group="S").read(name, "Oil", BASELINE, before, "t").read(
            name, "Oil", 2021, 1, "t"
        )
    for name, before in (("P", 6), ("Q", 8)):
        office(project, name, 70, None, kind="similar", Group="G").read(name, "Oil", BASELINE, before, "t")
    office(project, "New", None, kind="new", Group="G").read("New", "Oil", 2021, 1, "t")
    (figure,) = pipeline.run(project.save(tmp_path / "project.xlsx")).calculation.applied["ECF_BL"]
    assert (figure.label, figure.expr.value) == ("Oil, in a whole year", approx(10 * 3 + 7))
