"""Eligibility, plausibility and faulty input: each finding at its cell, with its effect."""

from datetime import date

import pytest
from support.cogeneration import COOLING_MW, HEAT_MW, Site, cogeneration, trigeneration
from support.projects import errors, found


def changed(name, cells, item=None):
    return trigeneration().change(name, cells, item)


def idle_in_2018():
    site = trigeneration()
    site.rows("Readings", "Boiler", "Heat output")[1]["Quantity"] = 0
    return site


def without_chiller():
    return Site().grid().boiler().plant(cooling=4000)


@pytest.mark.parametrize(
    ("site", "code", "header"),
    [
        (changed("Plant", {HEAT_MW: 4.21}), "capacity-exceeded", HEAT_MW),
        (changed("Plant", {COOLING_MW: 2.11}), "capacity-exceeded", COOLING_MW),
        (trigeneration().equipment("Old", "CHP"), "combined-plant-displaced", "Kind"),
        (changed("Plant", {"Refrigerant": "R134a"}), "refrigerant-not-allowed", "Refrigerant"),
        (idle_in_2018(), "not-operated", "Status"),
        (without_chiller(), "no-chiller-displaced", "Kind"),
    ],
)
def test_not_eligible(site, code, header):
    assert site.check().status == "not eligible"
    assert site.raised(code) == [("Equipment", header)]


def test_a_unit_that_never_ran_is_not_eligible():
    assert changed("Boiler", {"Quantity": 0}, "Heat output").check().status == "not eligible"
    assert changed("Chiller", {"Quantity": 0}, "Cooling output").check().status == "not eligible"


def test_a_zero_beside_a_running_unit_is_questioned():
    assert idle_in_2018().raised("reading-outlier") == [("Readings", "Quantity")]
    site = changed("Plant", {"Quantity": 0}, "Gas")
    assert site.raised("zero-while-running") == [("Readings", "Quantity")]
    assert not site.read("Plant", "Oil", 2021, 2500, "t").raised("zero-while-running")


def test_five_per_cent_more_capacity_is_allowed_and_retained_capacity_is_on_both_sides():
    assert changed("Plant", {HEAT_MW: 4.2, COOLING_MW: 2.1}).total()
    site = cogeneration().boiler("Standby", 8, None, "retained")
    assert site.change("Plant", {HEAT_MW: 4.4}).total()
    assert site.change("Plant", {HEAT_MW: 4.41}).raised("capacity-exceeded")


@pytest.mark.parametrize(
    ("site", "code", "place"),
    [
        (changed("Plant", {"Quantity": 52_000}, "Gas"), "outputs-exceed-fuel", ("Equipment", "ID")),
        (changed("Plant", {HEAT_MW: 0.6}), "output-exceeds-capacity", ("Equipment", HEAT_MW)),
        (changed("Boiler", {"Quantity": 2000}, "Oil"), "performance-implausible", ("Equipment", "ID")),
        (
            changed("Chiller", {"Quantity": 4000}, "Electricity"),
            "performance-implausible",
            ("Equipment", "ID"),
        ),
        (trigeneration().genset(diesel=1200), "performance-implausible", ("Equipment", "ID")),
        (changed("Boiler", {HEAT_MW: None}), "capacity-missing", ("Equipment", HEAT_MW)),
        (changed("Boiler", {"Share": 0.5}), "equipment-cell-unused", ("Equipment", "Share")),
        (Site().boiler().plant(), "output-displaces-nothing", ("Equipment", "ID")),
        (
            cogeneration().read("Boiler", "Heat output", 2021, 30, "TJ"),
            "displaced-still-running",
            ("Readings", "From"),
        ),
    ],
)
def test_warnings(site, code, place):
    assert [finding.severity for finding in found(site.check(), code)] == ["warning"]
    assert site.raised(code) == [place]


@pytest.mark.parametrize(
    ("site", "code", "place"),
    [
        (changed("Boiler", {"Service end": None}), "equipment-incomplete", ("Equipment", "Service end")),
        (changed("Chiller", {"Refrigerant": None}), "equipment-incomplete", ("Equipment", "Refrigerant")),
        (
            changed("Boiler", {"Fuel": None}).drop("Boiler", "Oil"),
            "equipment-incomplete",
            ("Equipment", "Fuel"),
        ),
        (
            cogeneration().unbuilt("New", "boiler", None, Fuel="Oil"),
            "equipment-incomplete",
            ("Equipment", "Share"),
        ),
        (
            cogeneration().unbuilt("New", "boiler", Fuel="Oil + Gas"),
            "equipment-conflict",
            ("Equipment", "Fuel"),
        ),
        (changed("Boiler", {"Fuel": "Oill"}), "item-unknown", ("Equipment", "Fuel")),
        (changed("Boiler", {"Fuel": "Oil + Gas"}), "reading-gap", ("Equipment", "ID")),
        (changed("Boiler", {"Status": "project"}), "equipment-conflict", ("Equipment", "Kind")),
        (cogeneration().chiller(), "equipment-conflict", ("Equipment", "Status")),
        (Site().grid(), "plant-missing", ("Equipment", "ID")),
        (changed("Boiler", {"Quantity": 0}, "Oil"), "input-zero", ("Equipment", "ID")),
        (changed("Chiller", {"Quantity": 0}, "Electricity"), "input-zero", ("Equipment", "ID")),
        (
            cogeneration().read("Plant", "Cooling output", 2021, 1, "MWh"),
            "item-not-allowed",
            ("Readings", "Item"),
        ),
        (
            cogeneration().read("Grid", "Electricity", 2018, 1, "MWh"),
            "item-not-allowed",
            ("Readings", "Item"),
        ),
        (
            cogeneration().read("Plant", "Gas", 2019, 90_000, "GJ"),
            "reading-before-start",
            ("Readings", "From"),
        ),
        (trigeneration().drop("Plant", "Electricity"), "reading-gap", ("Equipment", "ID")),
        (
            cogeneration(Baseline_start=date(2018, 1, 1), Baseline_end=date(2019, 12, 31)),
            "baseline-window",
            ("Project", "Value"),
        ),
    ],
)
def test_errors(site, code, place):
    assert [each for each, _ in errors(site.check())] == [code]
    assert site.raised(code) == [place]


def test_a_gap_is_an_error_even_with_no_credit():
    result = cogeneration(Missing_data="no credit", Period_end=date(2022, 1, 31)).check()
    assert result.status == "errors"
    assert found(result, "reading-gap") and found(result, "gaps-not-allowed")


def test_a_cchp_may_use_all_its_heat_for_cooling():
    site = Site().grid().chiller("Ammonia").plant(heat=None, cooling=4000)
    assert site.raised("reading-gap")
    assert site.change("Plant", {HEAT_MW: None}).total().baseline == pytest.approx(4800)


def test_only_the_conditions_that_apply_are_asked():
    def asked(site):
        codes = (f.message.split('"')[1].partition(":")[0] for f in found(site.check(), "condition-open"))
        return {code for code in codes if code.startswith("H-")}

    assert asked(cogeneration()) == {"H-1", "H-3", "H-4", "H-5", "H-9", "H-10"}
    assert asked(trigeneration()) - asked(cogeneration()) == {"H-2", "H-6", "H-7"}
