"""Occupants by calendar, financial and typical year. Expected values are the arithmetic beside them."""

from datetime import date

import pytest
from support.projects import BASELINE, Project, building, errors, found, office, option_1, reductions
from support.sites import explained, severities

approx = pytest.approx


def counted(project, name, counts):
    for year, count in counts.items():
        project.add("Occupancy", ID=name, Year=year, Occupants=count)
    return project


def home(counts, project=None, name="H", **cells):
    project = building(
        project or option_1(Financial_year_starts="April"), name, category="Single-family", **cells
    )
    project.read(name, "Electricity", BASELINE, 100, "MWh").read(
        name, "Electricity", project.years, 60, "MWh"
    )
    return counted(project, name, counts)


THREE = dict.fromkeys(BASELINE, 3)


def test_a_baseline_count_never_serves_the_period():
    project = home(THREE, option_1((2020,), Project_start_date=date(2020, 1, 1)))
    assert errors(project.check()) == [("occupancy-missing", "Occupancy!A5")]
    assert reductions(counted(project, "H", {2020: 3})) == approx(20)


@pytest.mark.parametrize(("later", "earned"), [(3.6, 20), (3.7, 20 * 90 / 365)])
def test_each_financial_year_is_tested_on_its_own_count(later, earned):
    # 3.6 is 20% over the baseline's 3. The mean of 2021 would pass with 3.7 too: (90 x 3 + 275 x 3.7) / 365 = 3.53.
    assert reductions(home(THREE | {"2020-21": 3, "2021-22": later})) == approx(earned)


def test_a_calendar_row_that_fails_part_of_a_financial_year_is_named_by_its_days():
    project = option_1((2021, 2022), Financial_year_starts="April")
    result = home(THREE | {2021: 3, 2022: 5}, project).check()
    messages = [finding.message for finding in found(result, "baseline-not-valid")]
    assert sorted(text.split(" in ")[1].split(":")[0] for text in messages) == [
        "2022-01-01 to 2022-03-31",
        "FY 2022-23",
    ]
    assert result.total.reductions == approx(20)


def test_a_unit_that_joins_is_counted_for_its_own_days():
    project = home(THREE | {"2021-22": 3}, Start_date=date(2021, 4, 1))
    assert reductions(project) == approx(20 * 275 / 365)


def test_a_financial_years_count_serves_the_next_one_too():
    assert reductions(home(THREE | {"2020-21": 3})) == approx(20)


def test_calendar_and_financial_years_may_not_overlap():
    assert errors(home(THREE | {2021: 3, "2021-22": 3}).check()) == [("years-overlap", "Occupancy!B6")]


def test_a_typical_year_serves_the_period_only():
    def estimate(counts):
        return home(counts | {"each year": 3}, option_1((2021, 2022), Purpose="ex ante"))

    assert reductions(estimate(THREE)) == approx(40)
    assert {code for code, _ in errors(estimate({}).check())} == {"occupancy-missing"}


def test_benchmark_homes_by_financial_year():
    project = Project(Option=3, Baseline_start=date(2019, 1, 1), Baseline_end=date(2019, 12, 31))
    project.set(Financial_year_starts="April").parameter("EF_EL", 0.5, "tCO2/MWh").parameter("TDL", 0, "%")
    building(project, "P", "benchmark", "Single-family").read("P", "Electricity", 2019, 6, "MWh")
    building(project, "A", "retrofit", "Single-family").read("A", "Electricity", 2021, 5, "MWh")
    counted(counted(project, "P", {"2018-19": 2, "2019-20": 4}), "A", {"2020-21": 5, "2021-22": 4})
    assert reductions(project) == approx(3 / (90 * 2 + 275 * 4) * (90 * 5 + 275 * 4) - 2.5)


def test_an_invalid_baseline_names_its_cause_and_one_explanation_serves_all():
    project = office(home(THREE | {2021: 0}, option_1()), hours=12)
    project.sheets["Weather"][-1]["HDD"] = 2500
    messages = sorted(finding.message for finding in found(project.check(), "baseline-not-valid"))
    assert "12 hours a week" in messages[0] and "0 occupants" in messages[1]
    assert all("degree days" in message for message in messages)
    assert severities(explained(project, "baseline-not-valid"), "baseline-not-valid") == ["note", "note"]


def with_similar(own, similar):
    project = building(option_1(), "New", "new", "Single-family", Group="G")
    counted(project.read("New", "Electricity", 2021, 60, "MWh"), "New", {2021: own})
    for number, count in enumerate(similar):
        building(project, f"S{number}", "similar", "Single-family", Group="G")
        project.read(f"S{number}", "Electricity", BASELINE, 100, "MWh")
        counted(project, f"S{number}", dict.fromkeys(BASELINE, count))
    return project


def test_each_similar_home_is_compared_with_the_new_one():
    # All are within 20% of their mean of 4, and so is the new home.
    (finding,) = found(with_similar(3.3, [3.3, 4, 4.7]).check(), "similar-occupancy")
    assert (finding.cell, "4.7 of S2" in finding.message) == ("B5", True)
    # 4.9 is over 20% above the mean of 3.775, but the new home's 4 is within 20% of each.
    assert not severities(with_similar(4, [3.4, 3.4, 3.4, 4.9]), "similar-occupancy")


def test_a_vacant_new_home_does_not_disqualify_the_similar_ones():
    assert not severities(with_similar(0, [4, 4]), "similar-occupancy")


def test_a_new_home_needs_no_baseline_count_for_a_financial_year_that_starts_in_the_window():
    project = option_1((2020,), Project_start_date=date(2020, 1, 1), Financial_year_starts="April")
    building(project, "New", "new", "Single-family").read("New", "Electricity", 2020, 60, "MWh")
    project.read("New", "Electricity", 2020, 100, "MWh", Scenario="baseline")
    assert reductions(counted(project, "New", {"2019-20": 4, "2020-21": 4})) == approx((100 - 60) * 0.5)
