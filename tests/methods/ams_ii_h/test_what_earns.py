"""Outputs by their own dates, exports, sites with no grid, and cooling that the text does not cover.

Expected values are the arithmetic beside them, on the round figures of `support.cogeneration`.
"""

import random
from datetime import date, timedelta

import pytest
from support.cogeneration import CHARGE, DIFFERENCE, HEAT_MW, Site, cogeneration, trigeneration
from support.projects import BASELINE, found, months
from support.seeds import each_seed

approx = pytest.approx
EXPORTED, PER_TJ = "Exported electricity", 77 / 0.8
SPRING, AUTUMN = (date(2021, 1, 1), date(2021, 6, 30)), (date(2021, 7, 1), date(2021, 12, 31))


def by_halves(site, item, first, second, unit):
    return (
        site.drop("Plant", item)
        .read("Plant", item, SPRING, first, unit)
        .read("Plant", item, AUTUMN, second, unit)
    )


@pytest.mark.parametrize(
    ("end", "heat"), [(date(2021, 6, 30), 2), (date(2021, 8, 15), 2 + 18 * 46 / 184), (date(2020, 6, 30), 0)]
)
def test_heat_earns_by_its_own_dates(end, heat):
    site = by_halves(cogeneration().change("Boiler", {"Service end": end}), "Heat output", 2, 18, "TJ")
    assert site.total().baseline == approx(4000 + heat * PER_TJ)


def test_a_chiller_draws_on_a_captive_plant_only_while_both_are_in_service():
    site = Site().grid().genset(Service_end=date(2021, 6, 30)).boiler().chiller("Ammonia").plant(cooling=4000)
    by_halves(by_halves(site, "Electricity output", 3000, 2000, "MWh"), "Cooling output", 400, 3600, "MWh")
    assert site.total().baseline == approx(0.8 * 0.8 * (5000 + 1000) + 0.2 * 0.7955 * (3000 + 100) + 1925)


@each_seed(3)
def test_a_steady_output_earns_the_same_however_its_readings_are_cut(seed):
    chance, first = random.Random(seed), date(2021, 1, 1)
    cut, served = chance.randrange(1, 365), chance.randrange(1, 365)
    site = cogeneration().change("Boiler", {"Service end": first + timedelta(served - 1)})
    site.drop("Plant", "Heat output")
    for start, stop in ((0, cut), (cut, 365)):
        site.read(
            "Plant",
            "Heat output",
            (first + timedelta(start), first + timedelta(stop - 1)),
            50 * (stop - start),
            "GJ",
        )
    assert site.total().baseline == approx(4000 + served * 0.05 * PER_TJ)


def test_exports_are_taken_off_the_output():
    assert cogeneration().read("Plant", EXPORTED, 2021, 1500, "MWh").total().baseline == approx(
        3500 * 0.8 + 1925
    )
    assert cogeneration().read("Plant", EXPORTED, 2021, 5001, "MWh").raised("exports-exceed-output")
    assert cogeneration().read("Plant", EXPORTED, SPRING, 100, "MWh").raised("reading-gap")
    assert cogeneration().read("Grid", EXPORTED, 2021, 100, "MWh").raised("item-not-allowed")


def test_an_old_plants_exports_lower_its_share_but_not_its_efficiency():
    site = Site().grid().genset(4000, 1000).boiler().plant().read("Genset", EXPORTED, BASELINE, 2000, "MWh")
    assert site.total().baseline == approx(4000 * 0.8 + 1000 * 0.7955 + 1925)


def test_exports_on_a_meter_out_of_calibration_go_up():
    site = cogeneration().read("Plant", EXPORTED, 2021, 1000, "MWh", Meter="X")
    row = {
        "Meter": "X",
        "Calibrated on": date(2018, 1, 1),
        "Valid until": date(2019, 1, 1),
        "Permissible error (%)": 2,
    }
    assert site.add("Meters", row).total().baseline == approx(3980 * 0.8 + 1925)


def off_grid(own_use):
    site = Site().genset(8000, 2000).boiler().plant(own_use=own_use)
    site.sheets["Parameters"] = [{"Data / Parameter": "FC", "Value": None, "Source of data": "test"}]
    return site


def test_a_site_with_no_grid_needs_no_grid_factor():
    total = off_grid(0).total()
    assert (total.baseline, total.project) == approx((5000 * 0.7955 + 1925, 5600))


def test_electricity_from_elsewhere_still_needs_its_factor():
    assert found(off_grid(100).check(), "grid-factor-needed")
    assert off_grid(100).parameter("EF_EL", 0.9, "tCO2/MWh").total().project == approx(5690)


def test_cooling_that_exhaust_gas_does_not_drive_earns_nothing():
    result = trigeneration(destroyed="no").add("Applicability", Condition="H-6", Answer="no").check()
    assert (result.total.baseline, result.total.leakage) == approx((5925, 0.6 * 1300))
    assert result.status != "not eligible"
    assert [finding.code for finding in result.findings if "H-6" in finding.message] == [
        "cooling-not-covered"
    ]


@pytest.mark.parametrize(("destroyed", "leakage"), [("no", 0.6 * 10600), ("yes", 0)])
def test_an_old_refrigerant_is_leakage_where_a_new_chiller_is_the_baseline(destroyed, leakage):
    site = (
        Site().grid().boiler().unbuilt("Chiller", "chiller").plant(cooling=4000).parameter("COP", 5, "kW/kW")
    )
    assert found(site.check(), "no-old-refrigerant")
    total = site.change(
        "Chiller", {"Refrigerant": "CFC-12", CHARGE: 600, "Refrigerant destroyed": destroyed}
    ).total()
    assert (total.baseline, total.leakage) == approx((5925 + 800 * 0.8, leakage))


def monthly(march_gas):
    site = cogeneration().drop("Plant", "Gas").drop("Plant", "Electricity output")
    for month in months(2021):
        site.read("Plant", "Gas", month, march_gas if month == "2021-03" else 8000, "GJ")
        site.read("Plant", "Electricity output", month, 800, "MWh")
    return site


def test_each_month_that_fuel_and_power_are_both_read_for_is_tested():
    assert not found(monthly(8000).check(), "power-efficiency-implausible")
    (finding,) = found(monthly(4000).check(), "power-efficiency-implausible")  # 2,880 GJ of power is 72%
    assert (finding.sheet, "2021-03-01 to 2021-03-31" in finding.message) == ("Readings", True)


def test_readings_on_other_days_than_the_fuels_are_not_set_against_it_by_days():
    site = by_halves(cogeneration(), "Gas", 20_000, 80_000, "GJ").drop("Plant", "Heat output")
    site.read("Plant", "Heat output", (date(2021, 1, 1), date(2021, 7, 31)), 30, "TJ")
    site.read("Plant", "Heat output", (date(2021, 8, 1), date(2021, 12, 31)), 1, "TJ")
    assert not found(site.check(), "outputs-exceed-fuel")


@pytest.mark.parametrize(
    ("old", "capacity", "questioned"), [(True, 8, True), (True, 4.2, False), (False, 4, False)]
)
def test_capacity_that_passes_only_by_what_would_be_built(old, capacity, questioned):
    site = (Site().boiler() if old else Site()).grid().unbuilt("New", "boiler", 0.5, Fuel="Oil").plant()
    raised = site.change("Plant", {HEAT_MW: capacity}).raised("capacity-by-unbuilt")
    assert raised == ([("Equipment", HEAT_MW)] if questioned else [])


def test_hot_water_by_volume():
    site = cogeneration().change("Plant", {"Quantity": 200_000, "Unit": "m3"}, "Heat output")
    site.parameter("RHO_W", 975, "kg/m3", Applies_to="Heat output").parameter("RHO_W", 1000, "kg/m3")
    assert [finding.sheet for finding in found(site.check(), "difference-missing")] == ["Readings"]
    site.change("Plant", {DIFFERENCE: 20}, "Heat output")
    assert site.total().baseline == approx(4000 + 195_000 * 4.2 * 20 / 1e6 * PER_TJ)


def test_the_baseline_takes_the_density_of_its_own_days():
    """The project starts in the baseline's last calendar year, whose row for each year is not the baseline's."""
    dates = {"Baseline_start": date(2017, 7, 1), "Baseline_end": date(2020, 6, 30)}
    dates |= {"Project_start_date": date(2020, 7, 1), "Period_start": date(2020, 7, 1)}
    site = Site(Purpose="ex ante", Period_end=date(2020, 12, 31), **dates).grid()
    site.equipment("Boiler", "boiler", row={"Heat capacity (MW)": 4})
    baseline = dates["Baseline_start"], dates["Baseline_end"]
    site.drop("Grid", "Electricity output").read("Grid", "Electricity output", baseline, 24_000, "MWh")
    site.read("Boiler", "Oil", baseline, 3000, "t").read("Boiler", "Heat output", baseline, 1.2e6, "m3")
    site.change("Boiler", {DIFFERENCE: 20}, "Heat output").plant((date(2020, 7, 1), date(2020, 12, 31)))
    site.parameter("RHO_W", 1000, "kg/m3").parameter("RHO_W", 950, "kg/m3", Year="each year")
    # 1.2 million t x 4.2 x 20 are 100.8 TJ from 120 TJ of oil, so the boiler is 84% efficient.
    assert site.total().baseline == approx(4000 + 20 / 0.84 * 77)


def planned_boiler(**cells):
    site = Site().grid().unbuilt("New", "boiler", Fuel="Own").plant()
    return site.fuel("Own", **cells).parameter("ETA", 80, "%")


def test_a_candidate_boiler_on_gross_heat_gives_the_same_co2():
    row = {"Net/gross ratio": 0.9, "Calorific basis": "gross"}
    assert planned_boiler(ipcc="Natural Gas", ef=0.0505, row=row).total().baseline == approx(4000 + 25 * 50.5)
    # The IPCC's lower limit is on net heat, so only the efficiency is converted.
    assert planned_boiler(ipcc="Natural Gas", row=row).total().baseline == approx(4000 + 25 * 0.9 * 54.3)


def test_the_carbon_fraction_of_a_planned_boilers_fuel_needs_its_own_ncv():
    assert planned_boiler(ipcc="Lignite", Carbon_fraction=0.328).raised("fuel-property-missing") == [
        ("Fuels", "NCV")
    ]
    total = planned_boiler(ipcc="Lignite", ncv=12, Carbon_fraction=0.328).total()
    assert total.baseline == approx(4000 + 25_000 / 12 * 0.328 * 44 / 12)


def test_a_planned_boilers_fuel_by_financial_year():
    site = planned_boiler(ipcc="diesel", ef=0.073, Year="2020-21").set(Financial_year_starts="April")
    site.fuel("Own", "diesel", ef=0.074, Year="2021-22")
    assert site.total().baseline == approx(4000 + 25 * (73 * 90 + 74 * 275) / 365)
