"""Each test fills the blank cells as a user would. Expected tonnes are worked out in the comments."""

from datetime import date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.next_period import Next
from support.office import office, xlcalc_command
from support.projects import BASELINE, Project, months
from support.spreadsheets import ROOT, SAMPLES

import xlcalc
from xlcalc.commands.next.handover import following_period
from xlcalc.model.periods import DAY, Span, add_months

pytestmark = pytest.mark.slow


def test_the_next_year_from_a_result_with_yearly_factors_and_a_deficit(tmp_path):
    # 2021 loses (300 - 80 - 270) x 0.5 = 25 t, and 4 t were owed already.
    old = office({"B": 270}).parameter("ER_DEFICIT", 4, "tCO2e")
    old.sheets["Parameters"][0] |= {"Year": 2021, "Any comment": "Ours"}
    for year in (2021, 2022, 2023):
        old.parameter("ER_PDD", year - 1921, "tCO2e", Year=year)
    new = Next(xlcalc.calculate(old.save(tmp_path / "old.xlsx")).output, tmp_path)
    assert (new.fields["Period start"], new.fields["Period end"]) == (
        datetime(2022, 1, 1),
        datetime(2022, 12, 31),
    )
    assert new.column("Parameters", "Year", "Value", symbol="ER_PDD") == [(2022, 101), (2023, 102)]
    assert new.column("Parameters", "Value", symbol="ER_DEFICIT") == [29]
    headers = ("Year", "Value", "Source of data", "Any comment")
    assert new.column("Parameters", *headers, symbol="EF_EL") == [(2022, None, None, "Ours")]
    assert new.check().status == "errors"
    new.fill("Parameters", {"Value": 0.6}, symbol="EF_EL")
    new.fill("Readings", {"Quantity": 70}, ID="A", From=2022).fill(
        "Readings", {"Quantity": 130}, ID="B", From=2022
    )
    # (300 - 200) x 0.6 = 60 t, less the 29 owed.
    total = new.check().total
    assert (total.reductions, total.claimable) == (pytest.approx(60), 31)


def test_an_estimate_leaves_no_deficit(tmp_path):
    # 2021 is expected to lose (300 - 80 - 270) x 0.5 = 25 t, which nobody owes.
    new = Next(office({"B": 270}).set(Purpose="ex ante"), tmp_path)
    assert not any(new.column("Parameters", "Value", symbol="ER_DEFICIT"))


def test_a_deficit_that_was_made_good_is_gone(tmp_path):
    new = Next(office().parameter("ER_DEFICIT", 4, "tCO2e"), tmp_path)
    assert new.column("Parameters", "Value", symbol="ER_DEFICIT") == [None]


def test_a_shared_year_and_a_bill_that_runs_over(tmp_path):
    old = Project("TOOL03", "03.0", Period_end=date(2021, 6, 30))
    old.fuel("Coal", "Other bituminous coal", 25, 0.1, Year=2021)
    old.read("Kiln", "Coal", (date(2021, 1, 1), date(2021, 6, 20)), 500, "t")
    old.read("Kiln", "Coal", (date(2021, 6, 21), date(2021, 7, 10)), 40, "t")
    old.add("Fuel stock", Fuel="Coal", Year=2021, Opening_stock=50, Purchased=500, Closing_stock=30, Unit="t")
    new = Next(old, tmp_path)
    assert new.column("Fuel stock", "Year", "Opening stock", "Purchased") == [(2021, 30, None)]
    assert new.column("Readings", "From", "To", Quantity=None) == [
        (datetime(2021, 7, 11), datetime(2021, 12, 31))
    ]
    new.fill("Readings", {"Quantity": 380}, Quantity=None).fill(
        "Fuel stock", {"Purchased": 390, "Closing stock": 20}
    )
    result = new.check()
    # Half of the bill of 40 t, and 380 t, at 25 GJ/t x 0.1 t/GJ.
    assert result.total.project == pytest.approx(1000)
    assert "stock-balance" not in [finding.code for finding in result.findings]


def test_a_simulated_home_keeps_its_first_year_through_two_more_periods(tmp_path):
    old = Project().parameter("EF_EL", 0.5, "tCO2/MWh").parameter("TDL", 0, "%")
    old.add(
        "Buildings",
        {"ID": "H", "Category": "Single-family", "Class": "residential", "Type": "new", "Region": "N"},
    )
    old.add("Occupancy", ID="H", Year=2021, Occupants=4)
    for year in (*BASELINE, 2021):
        old.add("Weather", {"Region": "N", "Year": year, "HDD": 1000, "CDD": 100, "Base temperature (C)": 18})
    for scenario, quantity in (("baseline", 10), ("calibration", 6), (None, 6)):
        old.read("H", "Electricity", months(2021), quantity, "MWh", Scenario=scenario)
    source = old
    for year, used in ((2022, 7), (2023, 8)):
        (tmp_path / str(year)).mkdir()
        new = Next(source, tmp_path / str(year))
        new.fill("Readings", {"Quantity": used}, Quantity=None).fill(
            "Weather", {"HDD": 1000, "CDD": 100}, Year=year
        )
        assert len(new.column("Readings", "ID")) == 48
        if year == 2022:
            new.fill("Occupancy", {"Occupants": 4}, Year=year)
        result, source = new.check(), new.path
        # Twelve months of (10 - used) MWh at 0.5. In 2023 the count of 2022 serves.
        assert result.total.reductions == pytest.approx(12 * (10 - used) * 0.5)
        assert "calibration-missing" not in [finding.code for finding in result.findings]


def test_an_estimate_can_still_take_the_highest_earlier_year(tmp_path):
    old = Project("TOOL03", "03.0", End_users="SMEs").fuel("Coal", "Other bituminous coal", 25, 0.1)
    new = Next(old.read("Kiln", "Coal", months(2021), 20, "t"), tmp_path)
    new.fill("Readings", {"Estimated by": "highest of earlier years", "Quantity": 1}, From="2022-02")
    # Eleven months of 10 t, and February's 20 t of 2021, at 2.5 t each.
    assert new.fill("Readings", {"Quantity": 10}, Quantity=None).check().total.project == pytest.approx(325)


def test_answers_are_asked_again_and_only_lasting_explanations_stay(tmp_path):
    old = office().parameter("ER_PDD", 5, "tCO2e").fuel("Diesel", "Gas/diesel oil", 46, 0.074)
    old.add("Applicability", Condition="GEN-3", Answer="yes", Evidence="PDD, B.5")
    old.add("Explanations", Finding="out-of-range", Applies_to="Diesel", Explanation="Tested twice")
    old.add("Explanations", Finding="above-estimate", Explanation="A mild year")
    old.sheets["Buildings"][0]["Caretaker"] = "North office"
    assert "explanation-unused" not in [finding.code for finding in old.check().findings]
    new = Next(old, tmp_path)
    assert new.column("Explanations", "Finding") == ["out-of-range"]
    assert set(new.column("Applicability", "Answer")) == {None}
    assert "PDD, B.5" in new.column("Applicability", "Evidence")
    assert new.column("Buildings", "Caretaker") == ["North office", None]


def test_a_refrigerant_is_deducted_once(tmp_path):
    new = Next(ROOT / "samples" / "AMS-II.H.xlsx", tmp_path)
    assert [value for name, value in new.fields.items() if "refrigerant" in name.lower()] == ["yes"]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_only_the_new_data_are_missing(sample, tmp_path):
    result = Next(sample, tmp_path).check()
    # A typical year serves the next period too, so only the answers are missing.
    assert result.status == ("not ready" if sample.stem.endswith("-estimate") else "errors")
    assert all(f.code.endswith("-missing") for f in result.findings if f.severity == "error")
    messages = " ".join(f.message for f in result.findings if f.severity == "error")
    assert [year for year in xlcalc.check(sample).years if str(year) in messages] == []


@settings(derandomize=True)
@given(st.dates(date(2005, 1, 1), date(2040, 1, 1)).filter(lambda day: day.day <= 28), st.integers(1, 120))
def test_two_periods_make_twice_as_many_months(first, count):
    old = Span(first, add_months(first, count) - DAY)
    assert following_period(old) == Span(old.last + DAY, add_months(first, 2 * count) - DAY)


def test_an_odd_period_repeats_its_days_unless_an_end_is_given(tmp_path):
    assert following_period(Span(date(2021, 1, 1), date(2021, 1, 10))).last == date(2021, 1, 20)
    assert Next(office(), tmp_path, "--end", "2023-06-30").fields["Period end"] == datetime(2023, 6, 30)
    assert xlcalc_command("next", tmp_path / "old.xlsx", "--end", "2021-12-31").exit_code == 2


def test_no_file_is_overwritten(tmp_path):
    source = office().save(tmp_path / "shops-2021.xlsx")
    assert xlcalc_command("next", source).exit_code == 0
    (tmp_path / "shops-2022.xlsx").write_text("my work")
    assert [xlcalc_command("next", source, *more).exit_code for more in ((), ("-o", source))] == [2, 2]
    assert (tmp_path / "shops-2022.xlsx").read_text() == "my work"


def test_a_workbook_with_errors_has_no_next(tmp_path):
    outcome = xlcalc_command("next", office({"B": "lots"}).save(tmp_path / "bad.xlsx"))
    assert (outcome.exit_code, [path.name for path in tmp_path.iterdir()]) == (1, ["bad.xlsx"])
    assert "Readings!E9" in outcome.output


def with_margins(project, year):
    return project.parameter("EF_OM", 0.8, "tCO2/MWh", Year=year).parameter(
        "EF_BM", 0.4, "tCO2/MWh", Year=year
    )


def test_published_margins_stay_in_a_project_and_move_on_in_a_grids_workbook(tmp_path):
    project = with_margins(office(), 2021)
    project.sheets["Parameters"][0] |= {"Value": "TOOL07", "Data unit": None}
    assert Next(project, tmp_path).column("Parameters", "Year", "Value", symbol="EF_OM") == [(2021, 0.8)]
    for year in (2021, None):
        grid = with_margins(Project("TOOL07", "07.0"), year)
        grid.fields = {"Methodology": "TOOL07", "Version": "07.0"}
        (folder := tmp_path / str(year)).mkdir()
        if year:
            assert Next(grid, folder).column("Parameters", "Year", "Value", symbol="EF_OM") == [(2022, None)]
        else:
            assert "no figures by year" in xlcalc_command("next", grid.save(folder / "grid.xlsx")).output


def test_a_number_in_the_name_that_is_no_year_stays(tmp_path):
    xlcalc_command("next", office().save(tmp_path / "CPA-0007.xlsx"))
    assert (tmp_path / "CPA-0007-2022.xlsx").exists()
