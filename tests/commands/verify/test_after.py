"""`verify --after`. In `office`, A and B have baselines of 100 and 200 MWh at 0.5 tCO2/MWh."""

import json
from datetime import date

import openpyxl
import pytest
from support.life import Period
from support.office import office, xlcalc_command
from support.projects import BASELINE, Project
from support.sites import explained
from support.spreadsheets import ROOT

import xlcalc

pytestmark = pytest.mark.slow
CHANGED = "fixed-value-changed"


def later(first=date(2022, 1, 1), **fields):
    """A second year that was typed afresh, with no sheet Earlier periods."""
    project = office(Period_start=first, Period_end=date(2022, 12, 31), **fields)
    for row in project.sheets["Readings"]:
        if row["From"] == 2021:
            row |= {"From": first, "To": date(2022, 12, 31)}
    return project


@pytest.fixture
def after(tmp_path):
    def verdict(result, earlier=None):
        files = [
            xlcalc.calculate(project.save(tmp_path / f"{name}.xlsx")).output
            for name, project in (("later", result), ("earlier", earlier or office()))
        ]
        outcome = xlcalc.verify(files[0], after=files[1])
        assert outcome.passed == all(finding.severity == "note" for finding in outcome.findings)
        return {f.code: f.severity for f in outcome.findings if f.code != "earlier-not-listed"}

    return verdict


def test_a_year_that_follows_on_passes_without_the_sheet(after):
    assert after(later()) == {}


@pytest.mark.parametrize(
    ("first", "code"), [(date(2021, 12, 1), "period-overlap"), (date(2022, 2, 1), "period-break")]
)
def test_an_overlap_or_a_break_fails(after, first, code):
    assert after(later(first)) == {code: "error"}


def test_a_raised_baseline_fails_until_it_is_explained(after):
    project = later()
    project.sheets["Readings"][0]["Quantity"] = 130
    assert after(project) == {CHANGED: "error"}
    assert after(explained(project, CHANGED, "A")) == {CHANGED: "note"}


def test_an_estimate_gives_its_fixed_values_but_no_period(after):
    estimate = office(Purpose="estimate")
    assert after(office(), estimate) == {}
    estimate.add("Buildings", ID="C", Type="retrofit").read("C", "Electricity", (*BASELINE, 2021), 5, "MWh")
    assert after(office(), estimate) == {"unit-gone": "error"}


def test_a_deficit_cannot_be_dropped(after):
    lost = office({"A": 200})
    assert after(later().parameter("ER_DEFICIT", 24, "tCO2e"), lost) == {"deficit-dropped": "error"}
    assert after(later().parameter("ER_DEFICIT", (100 - 50) * 0.5, "tCO2e"), lost) == {}


def with_tank(project, year, opening, closing, unit="t"):
    project.fuel("Oil", "Gas/Diesel Oil", 40, 0.075).read("A", "Oil", BASELINE, 10, "t")
    project.read("A", "Oil", (date(year, 3, 1), None), 8, "t", Recorded_as="delivery")
    if opening is None:
        return project
    return project.add(
        "Fuel stock", ID="A", Fuel="Oil", Year=year, Opening_stock=opening, Closing_stock=closing, Unit=unit
    )


@pytest.mark.parametrize(
    ("opening", "unit", "fails"), [(3000, "kg", False), (1, "t", True), (None, "t", True)]
)
def test_the_opening_stock_is_the_closing_one(after, opening, unit, fails):
    verdict = after(with_tank(later(), 2022, opening, opening, unit), with_tank(office(), 2021, 2, 3))
    assert verdict == ({"opening-differs": "error"} if fails else {})


def with_dial(project, reads, meter="M1"):
    del project.sheets["Readings"][3]
    for day, shown in reads.items():
        project.read("A", "Electricity", (day, None), shown, "MWh", Recorded_as="dial", Meter=meter)
    return project


@pytest.mark.parametrize(
    ("opening", "meter", "verdict"),
    [(80, "M1", {}), (90, "M1", {"opening-differs": "error"}), (0, "M2", {"not-compared": "note"})],
)
def test_the_opening_dial_is_the_closing_one(after, opening, meter, verdict):
    earlier = with_dial(office(), {date(2021, 1, 1): 0, date(2022, 1, 1): 80})
    assert (
        after(with_dial(later(), {date(2022, 1, 1): opening, date(2023, 1, 1): opening + 75}, meter), earlier)
        == verdict
    )


def test_the_sheet_in_the_result_is_not_believed(tmp_path):
    earlier = xlcalc.calculate(office().save(tmp_path / "first.xlsx")).output
    second = Period(earlier, tmp_path / "second").change("Readings", {"Quantity": 70}, Quantity=None)
    second.change("Readings", {"Quantity": 110}, Quantity=100).change(
        "Earlier periods", {"Value": 110}, Value=100
    )
    result = second.change("Earlier periods", {"Claim (tCO2e)": 3}, Entry="Monitoring period").calculate()
    assert xlcalc.verify(result.output).passed
    outcome = xlcalc_command("verify", result.output, "--after", earlier, "--json")
    changed, listed = json.loads(outcome.output)["findings"]
    assert (outcome.exit_code, changed["code"], listed["code"]) == (1, CHANGED, "earlier-not-listed")
    assert (
        "It was 100 MWh, and is now 110 MWh. The change raises this period's reductions by 5.00 t"
        in changed["message"]
    )


def test_an_earlier_result_whose_inputs_were_altered_is_no_yardstick(tmp_path):
    earlier = xlcalc.calculate(office().save(tmp_path / "first.xlsx")).output
    book = openpyxl.load_workbook(earlier)
    book["Readings"]["E2"] = 130
    book.save(earlier)
    outcome = xlcalc.verify(xlcalc.calculate(later().save(tmp_path / "second.xlsx")).output, after=earlier)
    assert [(f.code, f.severity) for f in outcome.findings] == [("earlier-unusable", "error")]


@pytest.mark.parametrize("release", ["format-1", "1.1.0"])
def test_the_earlier_result_may_be_of_an_earlier_release(release, tmp_path):
    earlier = ROOT / "tests" / "fixtures" / release / "AMS-II.E-v10.result.xlsx"
    second = Period(earlier, tmp_path / "second")
    for row in second._cells("Readings", Quantity=None):
        same = second.column("Readings", "Quantity", ID=row["ID"].value, Item=row["Item"].value)
        row["Quantity"].value = same[0] or 0
    for row in second._cells("Parameters", symbol="EF_EL", Value=None):
        row["Value"].value = 0.5
    outcome = xlcalc.verify(second.calculate().output, after=earlier)
    assert (outcome.passed, outcome.findings) == (True, ())


def kiln(year):
    project = Project("TOOL03", "03.0", Period_start=date(year, 1, 1), Period_end=date(year, 12, 31))
    return project.fuel("Oil", "Gas/Diesel Oil", 40, 0.075).read("Kiln", "Oil", year, 10, "t")


@pytest.mark.parametrize(
    ("year", "verdict"), [(2022, {}), (2021, {"period-overlap": "error"}), (2023, {"period-break": "error"})]
)
def test_a_tools_periods_must_follow_on_too(after, year, verdict):
    assert after(kiln(year), kiln(2021)) == verdict


def test_workbooks_of_different_kinds_cannot_follow_each_other(after):
    assert after(kiln(2022)) == after(office(Purpose="estimate")) == {"earlier-unusable": "error"}
