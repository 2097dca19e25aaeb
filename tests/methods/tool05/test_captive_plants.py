"""TOOL05's paragraphs 23 to 27 under option 1. Each expected value is worked separately, in the test's own line.

A plant makes 100 MWh from 30 t of fuel, which is 1,200 GJ. Its 300 GJ of heat leave 700 GJ for power where the
baseline consumes more (a boiler of 60%), and otherwise 900.
"""

from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.grids import (
    captive,
    cells,
    cogenerator,
    logged_office,
    supplied,
    unpriced_office,
    with_gas_and_oil,
    with_late_meter,
)
from support.projects import BASELINE, errors, found, months, office, option_1, reductions

SAVES, USES_MORE = (100, 60), (60, 100)
GAS, OIL = 0.056, 0.074


def on_plant(sides=SAVES, **fields):
    return with_gas_and_oil(supplied(unpriced_office(*sides), "captive plant", 0)).set(**fields)


def fuel_factor(project, sides=SAVES):
    return reductions(project) / (40 * 7 if sides is SAVES else -40 * 9)


@pytest.mark.parametrize(
    ("sides", "gas", "expected"),
    [
        (SAVES, 10, GAS),
        (USES_MORE, 10, OIL),
        (SAVES, 0.9, OIL),
        (SAVES, 0.91, GAS),
        (USES_MORE, 29.1, GAS),
        (SAVES, 0, OIL),
    ],
)
def test_26_b_iii_takes_the_cleanest_or_dirtiest_but_for_start_up_fuel(sides, gas, expected):
    assert fuel_factor(cogenerator(on_plant(sides), 2021, gas, 30 - gas), sides) == pytest.approx(expected)


@pytest.mark.parametrize(("year", "expected"), [(2017, GAS), (2016, OIL), (2020, OIL)])
def test_26_b_i_looks_at_the_three_years_before_the_project(year, expected):
    assert fuel_factor(cogenerator(cogenerator(on_plant(), 2021, None, 30), year, 30, None)) == pytest.approx(
        expected
    )


@pytest.mark.parametrize(("year", "expected"), [(2020, OIL), (2019, GAS), (2022, GAS)])
def test_26_b_ii_looks_at_every_year_since_the_start(year, expected):
    project = cogenerator(cogenerator(on_plant(USES_MORE), 2021, 30, None), year, None, 30)
    assert fuel_factor(project, USES_MORE) == pytest.approx(expected)


def test_26_b_iv_takes_the_mean_if_others_decide_the_mix():
    project = cogenerator(on_plant(Captive_fuel_mix="average"), 2021, 10, 20)
    assert fuel_factor(project) == pytest.approx(0.068)
    assert project.add("Applicability", Condition="CAP-2", Answer="no").check().status == "not eligible"


@pytest.mark.parametrize(("sides", "expected"), [(SAVES, 0.062), (USES_MORE, 0.068)])
def test_26_b_v_takes_the_mean_that_claims_less(sides, expected):
    project = cogenerator(on_plant(sides, Captive_fuel_mix="cautious average"), 2021, 10, 20)
    assert errors(project.check()) == [("captive-plant-missing", "Captive plants!B2")]
    for year, gas in zip(BASELINE, (15, 20, 25), strict=True):
        cogenerator(project, year, gas, 30 - gas)
    assert fuel_factor(project, sides) == pytest.approx(expected)


def test_23_keeps_each_fuels_factor_unless_a_plant_of_the_source_gives_heat():
    project = cogenerator(on_plant(), 2021, 10, 20, "Engine", heat=0)
    assert reductions(project) == pytest.approx(40 * 1200 * 0.068 / 100)
    assert reductions(cogenerator(project, 2021, None, 30)) == pytest.approx(
        40 * (1200 * GAS + 700 * OIL) / 200
    )


def undated(last, year=None, **fields):
    project = option_1(
        (2021, 2022), "captive plant", Period_start=date(2021, 4, 1), Period_end=last, **fields
    )
    return captive(office(project).fuel("Diesel", "Gas/Diesel Oil", 43, 0.074), year=year).check()


def test_25_wants_a_row_for_each_monitored_year():
    assert cells(undated(date(2022, 4, 1)), "captive-undated") == ["Captive plants!B2"]
    assert not found(undated(date(2022, 3, 31)), "captive-undated")


@pytest.mark.parametrize("year", [None, "each year"])
def test_one_row_may_serve_a_whole_estimate(year):
    result = undated(date(2022, 12, 31), year, Purpose="ex ante")
    assert not found(result, "captive-undated")
    assert result.years[2022].reductions == pytest.approx(40 * 0.7955)


def test_a_generators_fuel_among_the_units_own_is_questioned_unless_another_burner_is_named():
    def with_oil(**more):
        return (
            cogenerator(on_plant(), 2021, None, 30)
            .read("Office", "Oil", [*BASELINE, 2021], 30, "t", **more)
            .check()
        )

    assert cells(with_oil(), "captive-fuel-twice") == ["Readings!B6"]
    assert not found(with_oil(Source="Boiler"), "captive-fuel-twice")
    twice = with_oil(Source="CHP")
    assert (cells(twice, "captive-fuel-twice"), twice.total.project) == (
        ["Readings!H9"],
        pytest.approx(60 * 7 * OIL),
    )


def test_a_log_on_readings_is_entered_once_and_is_not_the_units_fuel():
    project = logged_office().read("Office", "Diesel", BASELINE, 30, "t", Source="Genset")
    assert reductions(project) == pytest.approx(60 * 15 * 3.182 / 60)
    assert any("CAP-1" in finding.message for finding in project.check().findings)


def test_a_typed_generation_goes_with_logged_fuel():
    project = logged_office()
    project.sheets["Captive plants"][0] |= {"Year": 2021, "Generation (MWh)": 75}
    assert reductions(project) == pytest.approx(60 * 15 * 3.182 / 75)


@pytest.mark.parametrize(
    ("item", "dropped", "expected"),
    [("Diesel", ["2021-05"], "reading-gap"), ("Diesel", months(2021), "captive-fuel-missing")],
)
def test_a_log_must_be_whole(item, dropped, expected):
    project = logged_office()
    project.sheets["Readings"] = [
        r for r in project.sheets["Readings"] if r["Item"] != item or r["From"] not in dropped
    ]
    assert [code for code, _ in errors(project.check())] == [expected]


def test_a_blank_generation_needs_readings_that_name_the_plant():
    assert errors(captive(on_plant(), generation=None, fuel="Oil").check()) == [
        ("captive-generation-missing", "Captive plants!C2")
    ]


@pytest.mark.slow
@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.lists(st.integers(1100, 1600), min_size=12, max_size=12))
def test_a_monthly_log_gives_what_its_yearly_totals_do(kilograms):
    logged, totals = logged_office(), logged_office()
    for row, amount in zip(logged.sheets["Readings"][-12:], kilograms, strict=True):
        row |= {"Quantity": amount, "Unit": "kg"}
    del totals.sheets["Readings"][-12:], totals.sheets["Captive plants"]
    assert reductions(logged) == pytest.approx(
        reductions(captive(totals, generation=60, tonnes=sum(kilograms) / 1000))
    )


@pytest.mark.parametrize(
    ("item", "baseline", "saved", "factor"),
    [
        ("Diesel", 120, 60, 0.98),
        ("Diesel", 40, -20, 1.02),
        ("Electricity", 120, 58.8, 1 / 1.02),
        ("Electricity", 40, -21.2, 1 / 0.98),
    ],
)
def test_a_late_calibration_moves_a_log_against_the_claim(item, baseline, saved, factor):
    """As read, 15 t of diesel for 60 MWh give 0.25 x 43 x 0.074 tCO2/MWh."""
    project = with_late_meter(logged_office(), item)
    for row in project.sheets["Readings"][:3]:
        row["Quantity"] = baseline
    result = project.check()
    assert result.total.reductions == pytest.approx(saved * factor * 0.25 * 43 * 0.074)
    assert len(cells(result, "calibration-overdue")) == 1


def logged_in(kept, **dates):
    """The logged office, with only those months of 2021."""
    project = logged_office()
    project.sheets["Buildings"][0] |= {name.replace("_", " "): day for name, day in dates.items()}
    rows = project.sheets["Readings"]
    rows[:] = [row for row in rows if isinstance(row["From"], int) or int(row["From"][5:]) in kept]
    return project


@pytest.mark.parametrize(
    ("kept", "dates", "days"),
    [
        (range(1, 10), {"Crediting_end": date(2021, 9, 30)}, 273),
        (range(4, 13), {"Start_date": date(2021, 4, 1)}, 275),
    ],
)
def test_a_log_may_begin_and_end_with_its_unit(kept, dates, days):
    result = logged_in(kept, **dates).check()
    # Nine months of 5 MWh against the baseline by days, at 1.25 t x 43 x 0.074 / 5 MWh.
    assert result.total.reductions == pytest.approx((120 * days / 365 - 45) * 0.7955, rel=1e-3)


def test_a_log_that_stops_with_its_unit_is_not_set_against_a_typed_year():
    project = logged_in(range(1, 10), Crediting_end=date(2021, 9, 30))
    project.sheets["Captive plants"][0]["Generation (MWh)"] = 60
    result = project.check()
    assert [code for code, _ in errors(result)] == ["reading-gap"]
    assert "Crediting end" not in found(result, "reading-gap")[0].message
