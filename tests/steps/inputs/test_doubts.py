"""How doubts are settled, and explanations that answer for several buildings.

The site saves 40 MWh at 0.5 tCO2/MWh, so it claims 20 t, and 1% of that is 0.2 t.
"""

from datetime import date

import openpyxl
import pytest
from support.bills import site
from support.projects import Project, found

import xlcalc
from xlcalc import pipeline
from xlcalc.cli.printing import show_result
from xlcalc.model.expressions.expr import Cited, Default
from xlcalc.schema.findings.evidence import FIGURE_OUTLIER
from xlcalc.steps.inputs.doubts import Doubt, Doubts


@pytest.fixture
def doubting(monkeypatch):
    """Raises a doubt without days for each number of tonnes. They are named D0, D1 and so on."""

    def raise_these(*tonnes, **options):
        deduction = Doubts.deduction

        def with_doubts(doubts, years):
            place = doubts._calculation.inputs.project.place("period_start")
            for number, size in enumerate(tonnes):
                stake = {2021: Cited(Default(f"d{number}", "In doubt", size, "tCO2", "test"))}
                about = f"D{number}", 2021
                doubts.add(
                    Doubt(FIGURE_OUTLIER, place, f"D{number} is odd.", "Check it.", about, stake, **options)
                )
            return deduction(doubts, years)

        monkeypatch.setattr(Doubts, "deduction", with_doubts)

    return raise_these


def verdicts(result):
    return [(finding.tonnes, finding.severity) for finding in found(result, "figure-outlier")]


def test_the_smallest_doubts_are_notes_while_together_they_are_under_one_per_cent(doubting):
    # Without the 5 t in doubt the claim is 15 t, so the room is 0.15 t.
    doubting(0.09, -3, 0.08, 5, 0.06)
    result = site(100, 60).check()
    assert verdicts(result) == [
        (5, "warning"),
        (0.09, "warning"),
        (-3, "note"),
        (0.08, "note"),
        (0.06, "note"),
    ]
    assert result.total.reductions == pytest.approx(20)
    assert (
        "D3 is odd. If this figure is wrong, the claim is about 5.00 t too high. Check it."
        in result.findings[0].message
    )
    assert {finding["tonnes"] for finding in result.as_dict()["findings"]} == {5, 0.09, -3, 0.08, 0.06, None}


def test_the_terminal_prints_a_note_only_if_it_costs_over_two_per_cent(doubting, capsys, tmp_path):
    doubting(-0.41, -0.39, 0.1)
    show_result(tmp_path, site(100, 60).check(), False)
    printed = capsys.readouterr().out
    assert ["D0" in printed, "D1" in printed, "D2" in printed] == [True, False, False]
    assert "2 more notes" in printed


def test_only_what_would_need_an_explanation_and_has_none_is_given_up(doubting, tmp_path):
    doubting(5, 2, 0.1, -1)
    project = site(100, 60, Doubtful_readings="conservative")
    project.add("Explanations", Finding="figure-outlier", Applies_to="D1", Explanation="It is right.")
    result = xlcalc.calculate(project.save(tmp_path / "site.xlsx"))
    assert verdicts(result) == [(5, "note"), (2, "note"), (-1, "note"), (0.1, "note")]
    assert (result.total.baseline, result.total.reductions) == pytest.approx((45, 15))
    assert not found(result, "explanation-unused")
    book = openpyxl.load_workbook(result.output, data_only=True)
    lines = {row[0]: row for row in book["Calculation"].values}
    assert 5 in lines["less: Doubts given up"]
    assert any(row[0] == "D0" and 5 in row for row in book["Audit"].values)
    assert not [finding for finding in xlcalc.verify(result.output).findings if finding.severity == "error"]


def test_a_tool_adds_the_tonnes_given_up_to_its_emissions(doubting):
    doubting(5)
    project = Project("TOOL03", "03.0", Doubtful_readings="conservative")
    result = project.fuel("Oil", "diesel", 40, 0.065).read("Kiln", "Oil", 2021, 10, "t").check()
    assert result.total.project == pytest.approx(10 * 40 * 0.065 + 5)
    assert "the emissions are about 5.00 t too low" in found(result, "figure-outlier")[0].message


def test_a_doubt_may_matter_only_above_a_share_of_the_claim(doubting):
    doubting(5, 5.1, only_above=0.25)
    assert verdicts(site(100, 60).check()) == [(5.1, "warning")]


def estate(*rows):
    """Five buildings that each save 90%, which needs an explanation. E alone is in another region and category."""
    window = {"Baseline_start": date(2019, 1, 1), "Baseline_end": date(2019, 12, 31)}
    project = Project("AMS-II.E", "10", **window).parameter("EF_EL", 0.5, "tCO2/MWh")
    for name in "ABCDE":
        region, category = ("South", "Hotel") if name == "E" else ("North", "Office")
        project.add("Buildings", ID=name, Category=category, Region=region, Type="retrofit")
        project.read(name, "Electricity", 2019, 100, "MWh").read(name, "Electricity", 2021, 10, "MWh")
    for name in rows:
        project.add("Explanations", Finding="savings-implausible", Applies_to=name, Explanation=f"By {name}.")
    return project


def test_the_message_gives_the_one_row_that_answers_for_many():
    messages = [finding.message for finding in found(estate().check(), "savings-implausible")]
    row = 'all 4 IDs in North, one row is enough (Finding "savings-implausible", Applies to "North", Year "2021")'
    assert [row in message for message in messages] == [True] * 4 + [False]


def test_an_id_goes_before_its_region_and_that_before_its_category(tmp_path):
    result = xlcalc.calculate(estate("office", "North", "A", "Hotel").save(tmp_path / "estate.xlsx"))
    reasons = [finding.message.rpartition(" ")[2] for finding in found(result, "savings-implausible")]
    assert reasons == ["A.", "North.", "North.", "North.", "Hotel."]
    assert len(found(result, "explanation-unused")) == 1
    audit = openpyxl.load_workbook(result.output, data_only=True)["Audit"]
    rows = [[value for value in row if value is not None] for row in audit.values]
    assert ["savings-implausible", "North", "B, C, D", 3 * 45] in rows


def test_a_failed_cross_check_that_is_explained_is_a_deviation(tmp_path):
    project = site(100).read("A", "Electricity", 2021, 60, "MWh", Invoiced=64)
    assert [(one.severity, one.tonnes) for one in found(project.check(), "invoice-mismatch")] == [
        ("warning", 2)
    ]
    project.add(
        "Explanations", Finding="invoice-mismatch", Applies_to="A", Explanation="A tenant's use is billed."
    )
    (deviation,) = pipeline.run(project.save(tmp_path / "site.xlsx")).calculation.deviations
    assert (deviation.unit, deviation.size) == ("A", pytest.approx(2))
    assert deviation.reason.endswith("invoiced. Explanation: A tenant's use is billed.")
