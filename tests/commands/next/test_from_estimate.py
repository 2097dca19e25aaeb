"""`next --monitoring`, and what `next` writes on Earlier periods. The projects are those of support.life."""

import itertools
from datetime import date, datetime

import pytest
from support import life
from support.life import Period
from support.office import office, xlcalc_command
from support.projects import BASELINE, Project, errors, found, months, option_1
from support.projects import office as building_with_use

pytestmark = pytest.mark.slow
SHEET, CHANGED = "Earlier periods", "fixed-value-changed"
FIRST_YEAR = [*months(2021)[6:], *months(2022)[:6]]


def first_period(project, tmp_path, *options):
    return Period(project, tmp_path / "first", "--monitoring", *options)


def test_nothing_assumed_stays_and_all_that_is_measured_has_a_blank_row(tmp_path):
    estimate = life.school((21, "% saved"), (15, "% saved")).read("A", "Electricity", 2022, 50, "MWh")
    first = first_period(estimate, tmp_path)
    dates = ("Period start", "Period end", "Crediting period start", "Crediting period end")
    assert [str(first.fields[name])[:10] for name in dates] == [
        "2021-07-01",
        "2022-06-30",
        "2021-07-01",
        "2028-06-30",
    ]
    assert first.fields["Purpose"] == "monitoring"
    blank = first.column("Readings", "Item", "From", "Unit", Quantity=None)
    assert blank == [
        (item, month, unit) for item, unit in (("Electricity", "MWh"), ("Gas", "GJ")) for month in FIRST_YEAR
    ]
    assert len(first.column("Readings", "Quantity")) == len(blank) + 2 * 36
    assert first.column("Weather", "Year", "HDD") == [
        *((year, 2000) for year in BASELINE),
        (2021, None),
        (2022, None),
    ]
    assert first.column("Occupancy", "Year", "Operating hours (h/week)") == [(2021, None), (2022, None)]
    assert first.column("Parameters", "Value", symbol="EF_EL") == [0.5]
    expected = {year: pytest.approx(amounts.reductions) for year, amounts in estimate.check().years.items()}
    assert dict(first.column("Parameters", "Year", "Value", symbol="ER_PDD")) == expected
    assert first.column(SHEET, "Item", "Value", "Unit", Entry="Yearly baseline") == [
        ("Electricity", 60, "MWh"),
        ("Gas", 1000, "GJ"),
    ]
    assert first.column(SHEET, "From", Entry="Monitoring period") == []


def test_an_assumed_harvest_and_a_factor_for_each_year(tmp_path):
    estimate = life.farm()
    estimate.sheets["Fuels"].append(estimate.sheets["Fuels"][0] | {"Year": "each year", "NCV": 42})
    first = first_period(estimate, tmp_path, "--end", "2021-12-31")
    assert first.column("Production", "Year", "Harvest (t)")[3:] == [(2021, None)]
    assert first.column("Fuels", "Year", "NCV") == [(None, 43), *((year, 42) for year in range(2021, 2029))]


def test_a_groups_design_for_each_year_gets_its_own_ids_and_dates(tmp_path):
    estimate = Project("AMS-II.E", "10", Purpose="estimate", Period_end=date(2022, 12, 31)).parameter(
        "EF_EL", 0.5, "tCO2/MWh"
    )
    for name in "AB":
        estimate.add("Buildings", ID=name, Type="new", Category="Shop")
    estimate.read("Shop", "Electricity", "each year", 100, "MWh", Scenario="baseline")
    first = first_period(estimate.read("Shop", "Electricity", "each year", 50, "MWh"), tmp_path)
    designs = first.column("Readings", "ID", "From", "Quantity", Scenario="baseline")
    assert sorted(designs) == [(name, year, 100) for name in "AB" for year in (2021, 2022)]
    result = first.monitored(lambda item, month: 5).check()
    assert (result.status, result.total.reductions) == ("ready", pytest.approx(2 * (100 - 60) * 0.5))


def test_a_simulation_keeps_its_first_year_and_asks_for_its_calibration(tmp_path):
    estimate = building_with_use(
        option_1((2021, 2022), Purpose="estimate"), kind="new", before=None, after=None
    )
    estimate.read("A", "Electricity", months(2021), 10, "MWh", Scenario="baseline")
    first = first_period(estimate.read("A", "Electricity", "each year", 50, "% saved"), tmp_path)
    assert first.column("Readings", "From", "Quantity", Scenario="calibration") == [
        (month, None) for month in months(2021)
    ]
    result = first.monitored(lambda item, month: 6).check()
    assert (result.status, result.total.reductions) == ("ready", pytest.approx(12 * 4 * 0.5))


def refusal(project, tmp_path, *options):
    outcome = xlcalc_command("next", project.save(tmp_path / "old.xlsx"), *options)
    assert (outcome.exit_code, len(list(tmp_path.iterdir()))) == (2, 1)
    return " ".join(outcome.output.split())


@pytest.mark.parametrize(
    ("project", "options", "words"),
    [
        (office(), ["--monitoring"], "not an estimate"),
        (office(), ["--end", "2203-12-31"], "Check the year"),
        (office(), ["--end", "2203"], "2203"),
        (office(Purpose="estimate"), ["--monitoring", "--end", "2022-01-01"], "ends on 2021-12-31"),
        (office(Crediting_period_end=date(2021, 12, 31)), [], "no period follows"),
    ],
)
def test_a_period_that_cannot_follow_is_refused(project, options, words, tmp_path):
    assert words in refusal(project, tmp_path, *options)


def test_the_last_period_ends_with_the_crediting_period(tmp_path):
    last = Period(office(Crediting_period_end=date(2022, 6, 30)), tmp_path / "last")
    assert last.fields["Period end"] == datetime(2022, 6, 30)


def test_plain_next_on_an_estimate_mentions_the_flag(tmp_path):
    renewed = Period(office(Purpose="estimate"), tmp_path / "renewed")
    assert (renewed.fields["Purpose"], "--monitoring" in renewed.output, SHEET in renewed.book) == (
        "ex ante",
        True,
        False,
    )


def second_year(tmp_path):
    second = Period(office(), tmp_path / "second")
    return second.change("Readings", {"Quantity": 70, "Evidence": "bill"}, Quantity=None)


def test_a_changed_baseline_is_questioned_until_it_is_explained(tmp_path):
    second = second_year(tmp_path).change("Readings", {"Quantity": 110}, Quantity=100)
    assert second.column(SHEET, "Claim (tCO2e)", Entry="Monitoring period") == [35]
    assert [finding.tonnes for finding in found(second.check(), CHANGED)] == [pytest.approx(10 * 0.5)]
    assert Period(second.path, tmp_path / "hidden").column(
        SHEET, "Value", Entry="Yearly baseline", ID="A"
    ) == [100]
    second.explain(CHANGED, "A").check()
    third = Period(second.path, tmp_path / "third")
    assert third.column(SHEET, "Value", Entry="Yearly baseline", ID="A") == [110]
    assert third.column(SHEET, "Claim (tCO2e)", Entry="Monitoring period") == [35, (40 + 130) * 0.5]
    assert third.column("Explanations", "Finding") == []


def test_a_bill_that_runs_over_the_end_of_the_baseline_period_stays(tmp_path):
    """Every bill runs from the 15th to the 14th, and the period starts on the day after the baseline period."""
    project = Project("AMS-II.E", "10", Project_start_date=date(2021, 1, 1), Baseline_start=date(2020, 1, 1))
    project.set(Baseline_end=date(2020, 12, 31)).parameter("EF_EL", 0.5, "tCO2/MWh").add(
        "Buildings", ID="A", Type="retrofit"
    )
    starts = [date.fromisoformat(f"{month}-15") for year in range(2019, 2023) for month in months(year)][
        11:37
    ]
    for first, following in itertools.pairwise(starts):
        daily = 3 if first.year < 2021 else 2
        project.read(
            "A", "Electricity", (first, following.replace(day=14)), daily * (following - first).days, "MWh"
        )
    second = Period(project, tmp_path / "second")
    rest = {
        "ID": "A",
        "Item": "Electricity",
        "From": date(2022, 1, 15),
        "To": date(2022, 12, 31),
        "Unit": "MWh",
    }
    result = second.paste("Readings", [rest | {"Quantity": 2 * 351}]).check()
    assert (errors(result), found(result, CHANGED)) == ([], [])
    assert result.total.reductions == pytest.approx((3 * 366 - 2 * 365) * 0.5)
