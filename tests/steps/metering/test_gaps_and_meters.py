"""Coverage, `no credit` and late calibration. Expected values are the arithmetic beside them."""

from datetime import date
from itertools import pairwise, permutations

import pytest
from support.bills import DAY, firsts
from support.projects import BASELINE, errors, found, months, office, option_1, reductions

approx = pytest.approx


def without_march(before=100, monthly=5, **fields):
    project = office(option_1(**fields), before=before, after=None)
    return project.read(
        "A", "Electricity", [month for month in months(2021) if month != "2021-03"], monthly, "MWh"
    )


def test_a_missing_month_names_its_days():
    (finding,) = found(without_march().check(), "reading-gap")
    assert (finding.sheet, finding.cell) == ("Readings", "C7")
    assert "2021-03-01 to 2021-03-31 (31 days)" in finding.message


def test_no_credit_fills_at_the_highest_rate_and_earns_nothing():
    total = without_march(Missing_data="no credit").check().total
    assert (total.project, total.reductions) == approx(((55 + 31 * 100 / 365) * 0.5, 0))
    # Now February has the highest daily rate, and the loss counts.
    assert reductions(without_march(50, Missing_data="no credit")) == approx((50 - 55 - 31 * 5 / 28) * 0.5)


def test_an_explanation_must_name_its_subject():
    project = without_march(Missing_data="no credit").add(
        "Explanations", Finding="gap-filled", Explanation="Lost"
    )
    assert found(project.check(), "gap-filled")[0].severity == "warning"
    project.sheets["Explanations"][0]["Applies to"] = "a"
    assert found(project.check(), "gap-filled")[0].severity == "note"


def test_a_baseline_gap_leaves_the_unit_out():
    project = office(office(option_1(Missing_data="no credit")), "B", before=None, after=500)
    assert reductions(project.read("B", "Electricity", (2017, 2019), 100, "MWh")) == approx(20)
    assert found(project.check(), "unit-left-out")


def test_a_baseline_fuel_needs_a_row_in_the_period():
    project = office(option_1()).fuel("Oil", "diesel", 43, 0.074).read("A", "Oil", BASELINE, 10, "t")
    assert errors(project.check()) == [("reading-gap", "Readings!C8")]


def test_copies_and_overlaps():
    assert errors(office(option_1()).read("A", "Electricity", 2021, 60, "MWh").check()) == [
        ("reading-twice", "Readings!C6")
    ]
    project = office(option_1(), after=None).read(
        "A", "Electricity", (date(2021, 1, 1), date(2021, 7, 2)), 30, "MWh"
    )
    project.read("A", "Electricity", (date(2021, 7, 1), date(2021, 12, 31)), 30, "MWh")
    assert errors(project.check()) == [("reading-overlap", "Readings!C6")]


def test_meters_side_by_side_add_up_and_each_must_be_whole():
    project = office(option_1(), after=None).read("A", "Electricity", months(2021), 3, "MWh", Meter="M1")
    project.read("A", "Electricity", months(2021), 2, "MWh", Meter="M2")
    assert reductions(project) == approx(20)
    project.sheets["Readings"].pop()
    assert "on meter M2" in found(project.check(), "reading-gap")[0].message


def test_a_meter_of_the_baseline_cannot_vanish():
    project = office(option_1(), before=None, after=None).read(
        "A", "Electricity", (*BASELINE, 2021), 50, "MWh", Meter="M1"
    )
    project.read("A", "Electricity", BASELINE, 50, "MWh", Meter="M2")
    assert [code for code, _ in errors(project.check())] == ["reading-gap"]


def test_a_reading_far_out_of_line_is_pointed_out():
    project = without_march().read("A", "Electricity", "2021-03", 5, "GWh")
    assert [(f.severity, f.cell) for f in found(project.check(), "reading-outlier")] == [("note", "E16")]
    assert not found(without_march().read("A", "Electricity", "2021-03", 9, "MWh").check(), "reading-outlier")


def calibrated(project, on, until, permissible=1, error=None):
    row = {"Permissible error (%)": permissible, "Error found (%)": error}
    return project.add("Meters", row, Meter="M", Calibrated_on=on, Valid_until=until)


# April holds 6 of the 73 MWh. A meter that fails its test moves the 24 MWh since the test before, and only once.
@pytest.mark.parametrize(("error", "added"), [(0.4, 6 * 0.01), (-3, 24 * 0.03)])
def test_late_calibration_raises_the_projects_reading(error, added):
    project = office(option_1(), after=None).read("A", "Electricity", 2021, 73, "MWh", Meter="M")
    calibrated(project, date(2020, 4, 1), date(2021, 3, 31))
    calibrated(project, date(2021, 5, 1), date(2022, 4, 30), error=error)
    assert reductions(project) == approx((100 - 73 - added) * 0.5)


def test_late_calibration_lowers_a_baseline_reading():
    project = office(option_1(), before=None).read("A", "Electricity", BASELINE, 100, "MWh", Meter="M")
    assert reductions(calibrated(project, date(2018, 1, 1), date(2022, 1, 1), error=2)) == approx(
        (298 / 3 - 60) * 0.5
    )


def test_a_meter_never_tested_again_is_not_ready():
    project = office(option_1(), after=None).read("A", "Electricity", 2021, 60, "MWh", Meter="M")
    assert found(project.check(), "meter-not-calibrated")
    assert found(calibrated(project, date(2020, 1, 1), date(2020, 12, 31)).check(), "calibration-overdue")


@pytest.mark.parametrize("item", ["Other emissions", "Leakage"])
def test_tonnes_entered_twice_are_questioned_in_any_order(item):
    def twice(*rows):
        project = office(option_1())
        for when, source in rows:
            project.read("A", item, when, 9, "tCO2", Source=source)
        return len(found(project.check(), "reading-twice"))

    assert [twice(*((2021, name) for name in order)) for order in sorted(set(permutations("AAB")))] == [1] * 3
    assert twice((2021, "B"), ("2021-03", "A"), ("2021-03", None)) == 1
    assert twice((2021, "B"), ("2021-03", "A"), ("2021-04", "A")) == 0


@pytest.mark.parametrize(("slip", "flagged"), [(1, 0), (10, 1)])
def test_meters_that_are_read_on_different_days_are_judged_apart(slip, flagged):
    project = office(option_1(), before=None, after=None)
    for year in (*BASELINE, 2021):
        project.read("A", "Electricity", months(year), 10 if year in BASELINE else 4.5, "MWh", Meter="Main")
    for first, after in pairwise(firsts(2016, 73, day=15)):
        quantity = slip if first == date(2018, 5, 15) else 1
        project.read("A", "Electricity", (first, after - DAY), quantity, "MWh", Meter="Gate")
    assert len(found(project.check(), "reading-outlier")) == flagged
