"""Findings that the methodologies share: each names its cell, and goes once that cell is mended."""

from datetime import date

import pytest
from support.bills import dial, oil_site, row, site, stock
from support.findings import assert_raised_until_mended
from support.projects import BASELINE, Project, building, months

from xlcalc.reading import values

READS = [(date(2021, 1, 1), 100), (date(2022, 1, 1), 180), (date(2022, 2, 1), 187)]


def ending(last):
    return site(100, 80, Period_end=last)


def benchmark_home_of(occupants):
    project = Project(Option=3).parameter("EF_EL", 0.5, "tCO2/MWh").parameter("TDL", 0, "%")
    for name, kind, years, count in (("P", "benchmark", BASELINE, occupants), ("A", "retrofit", [2021], 3)):
        building(project, name, kind, "Single-family").read(name, "Electricity", years, 6, "MWh")
        for year in years:
            project.add("Occupancy", ID=name, Year=year, Occupants=count)
    return project


def first_reads(count):
    return dial(site(), READS[:count])


def last_read(cells):
    project = first_reads(3)
    project.sheets["Readings"][-1] |= cells
    return project


def in_scenario(scenario):
    project = Project(Option=2).parameter("EF_EL", 0.5, "tCO2/MWh").parameter("TDL", 0, "%")
    building(project, "A").parameter("SE_GFA", 50, "kgCO2/m2")
    return project.read("A", "Electricity", 2021, 80, "MWh", Scenario=scenario)


def also_read_in(years):
    return site(100, 80).read("A", "Electricity", years, 90, "MWh")


def estimated(quantity):
    project = oil_site(End_users="households").read("A", "Oil", months(2021)[:11], 0.7, "t")
    row(project, date(2021, 12, 1), date(2021, 12, 20), 0.4, "t", "Oil")
    return row(project, date(2021, 12, 21), date(2021, 12, 31), quantity, "t", "Oil", Estimated_by="invoices")


def calibrated_until(last):
    project = site().read("A", "Electricity", 2021, 80, "MWh", Meter="M")
    error = {"Permissible error (%)": 1}
    return project.add("Meters", error, Meter="M", Calibrated_on=date(2020, 6, 1), Valid_until=last)


def burning_oil(cells):
    project = oil_site().read("A", "Oil", 2021, 8, "t")
    project.sheets["Fuels"][0] |= cells
    return project


def second_lot(cells):
    project = burning_oil({})
    lot = project.sheets["Fuels"][0] | {"Year": 2021, "Delivered": 4, "Delivered unit": "t"}
    lot["Carbon fraction"] = 0.82
    project.sheets["Fuels"] += [lot, lot | cells]
    return project


def diesel_as(ipcc):
    project = site(100, 80).fuel("Diesel", ipcc, 43, 0.074)
    return project.read("A", "Diesel", 2019, 10, "t").read("A", "Diesel", 2021, 8, "t")


def stock_of(year):
    return stock(burning_oil({}), year, 1, 1, Purchased=8)


def with_evidence(evidence):
    project = site(100, 80)
    project.sheets["Readings"][-1]["Evidence"] = evidence
    return project


def answered(cells):
    first = {"Condition": "E10-1", "Answer": "yes"}
    return burning_oil({}).add("Applicability", first).add("Applicability", first | cells)


# The code, what builds the project, the faulty and the mended value, and the finding's severity and place.
CASES = [
    ("period-too-long", ending, date(2042, 1, 1), date(2021, 12, 31), ("error", "Project", "Period end")),
    ("dial-invalid", first_reads, 1, 2, ("error", "Readings", "Quantity", 3)),
    (
        "dial-invalid",
        last_read,
        {"Dial digits": 2},
        {"Dial digits": 3},
        ("error", "Readings", "Dial digits", 5),
    ),
    ("dial-invalid", last_read, {"Dial digits": 4.5}, {}, ("error", "Readings", "Dial digits", 5)),
    ("dial-invalid", last_read, {"Unit": "kWh"}, {}, ("error", "Readings", "Unit", 5)),
    (
        "dial-invalid",
        last_read,
        {"Multiplier": 0},
        {"Multiplier": 1},
        ("error", "Readings", "Multiplier", 5),
    ),
    ("scenario-not-allowed", in_scenario, "baseline", None, ("error", "Readings", "Scenario", 2)),
    ("readings-unused", also_read_in, [2018], [], ("note", "Readings", "From", 4)),
    ("estimate-blank", estimated, None, 0.3, ("error", "Readings", "Quantity", 17)),
    (
        "calibration-dates",
        calibrated_until,
        date(2020, 5, 31),
        date(2022, 5, 31),
        ("error", "Meters", "Valid until", 2),
    ),
    ("fuel-value-zero", burning_oil, {"NCV": 0}, {}, ("error", "Fuels", "NCV", 2)),
    ("delivery-incomplete", second_lot, {"Delivered": None}, {}, ("error", "Fuels", "Delivered", 4)),
    (
        "delivery-incomplete",
        second_lot,
        {"Carbon fraction": None},
        {},
        ("error", "Fuels", "Carbon fraction", 4),
    ),
    ("ipcc-fuel-by-name", diesel_as, None, "Gas/Diesel Oil", ("note", "Fuels", "IPCC fuel", 2)),
    ("stock-unused", stock_of, 2023, 2021, ("note", "Fuel stock", "Year", 2)),
    ("evidence-missing", with_evidence, None, "bill 7", ("warning", "Readings", "Evidence", 3)),
    ("condition-conflict", answered, {"Answer": "no"}, {}, ("error", "Applicability", "Answer", 3)),
    (
        "condition-unknown",
        answered,
        {"Condition": "E10-99"},
        {},
        ("warning", "Applicability", "Condition", 3),
    ),
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case[0])
def test_a_finding_names_its_cell_until_that_is_mended(case):
    assert_raised_until_mended(*case)


def test_an_overflow_that_no_other_check_stops_gives_no_result(monkeypatch):
    """The reader refuses so small a number, and each known 0 has its own finding. This is the net below them."""
    monkeypatch.setattr(values, "SMALLEST", 0)
    place = "error", "Project", "Methodology"
    assert_raised_until_mended("not-computable", benchmark_home_of, 1e-310, 3, place)
