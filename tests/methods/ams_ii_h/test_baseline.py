"""Equations 1 to 5. Each expected value is worked separately, in the arithmetic beside it."""

from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support.cogeneration import HEAT_MW, Site, cogeneration, trigeneration
from support.projects import BASELINE, errors, found

POWER, HEAT = 5000 * 0.8, 20 / 0.8 * 77
GENSET = 0.25 * 43 * 0.074


def test_grid_and_boiler():
    total = cogeneration().total()
    assert (total.baseline, total.project, total.claimable) == approx((5925, 5680, 245))


def test_footnote_1_shares_the_heat_two_to_eight():
    # 2 TJ from 100 t of oil is 50% efficient, and 8 TJ from 250 t is 80%.
    site = Site().grid().boiler("First", 2, 100).boiler("Second", 8, 250).plant()
    assert site.total().baseline == approx(POWER + (20 * 2 / 10 / 0.5 + 20 * 8 / 10 / 0.8) * 77)


def test_footnote_2_ends_each_baseline_with_its_service():
    site = Site(
        Project_start_date=date(2014, 6, 1), Period_start=date(2015, 1, 1), Period_end=date(2021, 12, 31)
    )
    site.grid().boiler(Service_end=date(2020, 12, 31)).chiller(Service_end=date(2015, 12, 31))
    for row in site.sheets["Readings"]:
        row["From"] -= 6
    years = site.plant(range(2015, 2022), cooling=4000).check().years
    chiller = 4000 / 4 * 0.8 + 0.012 * 1430
    expected = [POWER + HEAT + chiller, *[POWER + HEAT] * 5, POWER]
    assert [amounts.baseline for amounts in years.values()] == approx(expected)
    assert [amounts.project for amounts in years.values()] == approx([5680] * 7)


def test_footnote_3_weights_grid_and_captive_power_for_the_chiller_too():
    blend = 0.8 * 0.8 + 0.2 * GENSET
    site = trigeneration(gas="Ammonia").genset()
    assert site.total().baseline == approx((5000 + 4000 / 4) * blend + HEAT)


def test_footnote_4_adds_the_fuels_of_a_captive_plant():
    site = Site().genset(diesel=200).read("Genset", "Gas", BASELINE, 300_000, "m3").boiler().plant()
    factor = (200 * 43 * 0.074 + 300_000 * 0.036 * 0.056) / 2000
    assert site.total().baseline == approx(5000 * factor + HEAT)


def test_efficiency_is_a_ratio_of_totals_not_a_mean_of_ratios():
    site = cogeneration()
    site.rows("Readings", "Boiler", "Heat output")[0]["Quantity"] = 12
    site.rows("Readings", "Boiler", "Oil")[0]["Quantity"] = 500
    assert site.total().baseline == approx(POWER + 20 / (76 / 100) * 77)


def test_service_ends_by_days_within_a_part_year():
    # The period has 184 days, of which the boiler and the chiller would have run for 62.
    days, end = (date(2021, 7, 1), date(2021, 12, 31)), date(2021, 8, 31)
    site = Site(Period_start=days[0]).grid().boiler(Service_end=end).chiller(Service_end=end)
    expected = POWER + (HEAT + 800) * 62 / 184 + 0.012 * 1300 * 62 / 365
    assert site.plant(days, cooling=4000).total().baseline == approx(expected)


def test_an_ended_share_is_not_handed_on():
    site = trigeneration(gas="Ammonia").genset(Service_end=date(2020, 12, 31))
    assert site.total().baseline == approx((5000 + 1000) * 0.8 * 0.8 + HEAT)
    assert site.raised("service-ended") == [("Equipment", "Service end")]


def test_retained_equipment_keeps_its_share_and_earns_nothing():
    site = cogeneration().boiler("Standby", 8, None, "retained")
    assert site.total().baseline == approx(POWER + HEAT * 32 / 40)


def test_a_retained_chp_keeps_its_share_of_power_and_of_heat():
    site = cogeneration().equipment("Old", "CHP", "retained", {HEAT_MW: 1})
    site.read("Old", "Electricity output", BASELINE, 2000, "MWh").read(
        "Old", "Heat output", BASELINE, 32, "TJ"
    )
    assert site.total().baseline == approx(POWER * 0.8 + HEAT * 0.5)


def greenfield():
    site = Site().unbuilt("Grid", "grid", 0.6).unbuilt("Genset", "captive plant", 0.4, Fuel="Diesel")
    site.unbuilt("Boiler", "boiler", Fuel="Oil").unbuilt("Chiller", "chiller", 0.9).plant(cooling=4000)
    # 9.46 GJ/MWh is 0.22 t/MWh. 0.6 kW/TR is a COP of 5.855.
    site.parameter("SFC", 240, "g/kWh").parameter("SFC", 9.46, "GJ/MWh")
    site.parameter("ETA", 88, "%").parameter("ETA", 91, "%")
    return site.parameter("COP", 5.5, None).parameter("COP", 0.6, "kW/TR")


def test_equipment_that_would_be_built_takes_its_best_candidate():
    blend = 0.6 * 0.8 + 0.4 * 0.22 * 43 * 0.074
    expected = (5000 + 0.9 * 4000 / (3.513 / 0.6)) * blend + 20 / 0.91 * 77
    assert greenfield().total().baseline == approx(expected)
    assert not found(greenfield().check(), "candidates-too-few")


@pytest.mark.parametrize(
    ("value", "unit", "cop"),
    [
        (5, "kW/kW", 5),
        (0.7, "kWh/TRh", 3.513 / 0.7),
        (0.7, "kW per RT", 3.513 / 0.7),
        (1.5, "TR/kW", 1.5 * 3.513),
    ],
)
def test_chiller_performance_in_each_unit(value, unit, cop):
    site = Site().grid().boiler().unbuilt("Chiller", "chiller").plant(cooling=4000)
    assert site.parameter("COP", value, unit).total().baseline == approx(POWER + HEAT + 4000 / cop * 0.8)


def test_a_boiler_with_no_candidate_is_perfect_and_shares_with_an_existing_one():
    site = cogeneration().unbuilt("New", "boiler", 0.25, Fuel="Gas")
    assert site.total().baseline == approx(POWER + 0.75 * HEAT + 0.25 * 20 * 56)


def test_blank_factors_of_a_fuel_never_burnt_take_the_lower_limit():
    # IPCC 2006, volume 2, table 1.4: lignite is 90.9 tCO2/TJ at its lower limit.
    site = Site().fuel("Lignite", "Lignite").grid().unbuilt("Boiler", "boiler", Fuel="Lignite").plant()
    assert site.total().baseline == approx(POWER + 20 * 90.9)


def test_one_manufacturer_is_too_few_but_one_measurement_is_enough():
    site = Site().grid().unbuilt("Boiler", "boiler", Fuel="Oil").plant().parameter("ETA", 90, "%")
    assert site.raised("candidates-too-few") == [("Parameters", "Value")]
    assert not site.change("Boiler", {"Performance from": "measurement"}).raised("candidates-too-few")


def test_faulty_shares_and_candidates():
    assert (
        greenfield().change("Grid", {"Share": 0.61}).raised("shares-above-one")
        == [("Equipment", "Share")] * 2
    )
    assert greenfield().parameter("COP", 0, "kW/TR").raised("candidate-zero") == [("Parameters", "Value")]
    assert greenfield().parameter("SFC", 1, "t").raised("unit-wrong-kind") == [("Parameters", "Data unit")]
    # kW/TR typed without its unit would otherwise lose to the worse candidates unnoticed.
    assert greenfield().parameter("COP", 0.55, None).raised("performance-implausible") == [
        ("Parameters", "Value")
    ]
    no_candidate = Site().grid().boiler().unbuilt("Chiller", "chiller").plant(cooling=4000)
    assert [code for code, _ in errors(no_candidate.check())] == ["parameter-missing"]


def test_other_emissions_solar_power_and_transfers_count_against_the_project():
    site = cogeneration().read("Plant", "Other emissions", 2021, 30, "tCO2e")
    total = (
        site.read("Plant", "Solar electricity", 2021, 50, "MWh")
        .read("Boiler", "Leakage", 2021, 7, "t")
        .total()
    )
    assert (total.project, total.leakage) == approx((5680 + 30 + 50 * 0.8, 7))


def test_energy_saved_counts_grid_power_and_a_third_of_the_fuel():
    site = trigeneration(gas="Ammonia").genset().parameter("ER_PDD", 1e6, "tCO2e")
    for row in site.rows("Readings", "Plant"):
        row["Quantity"] *= 100
    grid = 600_000 * 0.8 - 10_000
    fuel = 600_000 * 0.2 * 0.25 * 43 + 2_000_000 / 0.8 - 10_000_000
    assert (grid + fuel / 3.6 / 3) / 1000 < 0
    assert not found(site.check(), "size-limit")
    site.change("Plant", {"Quantity": 7_000_000}, "Gas")
    saved, total = (grid + (fuel + 3_000_000) / 3.6 / 3) / 1000, site.total()
    assert total.claimable == int(total.reductions * 60 / saved)
    assert site.set(Purpose="ex ante").check().status == "not eligible"


def test_a_programme_has_upstream_leakage():
    # Annex 1: gas 296 and oil 4.1 tCH4/PJ, LNG 6 tCO2/TJ. Methane is 21 in 2021.
    site = trigeneration(gas="Ammonia").genset().set(Programme_of_activities="yes")
    site.sheets["Fuels"][0]["LNG"] = "yes"
    oil = 20_000 / 0.8 + 6000 * 0.2 * 0.25 * 43
    assert site.total().leakage == approx((100_000 * 296 - oil * 4.1) / 1e6 * 21 + 100 * 6)
    assert found(site.check(), "scrapping-uncounted")
    site.sheets["Fuels"][1]["Upstream"] = None
    assert site.raised("upstream-missing") == [("Fuels", "Upstream")]


def test_a_programme_subtracts_the_oil_of_equipment_that_would_be_built():
    oil = 20_000 / 0.91 + (5000 + 3600 / 5.855) * 0.4 * 9.46
    leakage = greenfield().set(Programme_of_activities="yes").total().leakage
    assert leakage == approx((100_000 * 296 - oil * 4.1) / 1e6 * 21)


def uncalibrated(site, name, item):
    dates = {"Calibrated on": date(2010, 1, 1), "Valid until": date(2010, 12, 31)}
    site.add("Meters", {"Meter": "M", "Permissible error (%)": 2, **dates})
    return site.change(name, {"Meter": "M"}, item)


@pytest.mark.parametrize("diesel", [300, 700], ids=["grid dirtier", "grid cleaner"])
@pytest.mark.parametrize(
    ("name", "item"),
    [
        ("Grid", "Electricity output"),
        ("Genset", "Electricity output"),
        ("Boiler", "Heat output"),
        ("Boiler", "Oil"),
        ("Chiller", "Cooling output"),
        ("Chiller", "Electricity"),
        ("Chiller", "Refrigerant"),
        *(
            ("Plant", item)
            for item in ("Electricity output", "Heat output", "Cooling output", "Gas", "Electricity")
        ),
    ],
)
def test_late_calibration_moves_each_reading_against_the_claim(name, item, diesel):
    def site():
        return trigeneration(recharge=5).genset(diesel=diesel)

    def moved(factor):
        changed = site()
        for row in changed.rows("Readings", name, item):
            row["Quantity"] *= factor
        return changed.total().reductions

    assert uncalibrated(site(), name, item).total().reductions == approx(min(moved(0.98), moved(1.02)))


@pytest.mark.slow
@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.floats(0.05, 0.95))
def test_splitting_a_boiler_in_two_alike_changes_nothing(part):
    site = Site().grid().boiler("A", 32 * part, 1000 * part).boiler("B", 32 * (1 - part), 1000 * (1 - part))
    assert site.plant().total().baseline == approx(POWER + HEAT)
