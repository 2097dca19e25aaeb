"""From an estimate through three monitoring periods. The expected tonnes are added up by hand in support.life."""

import openpyxl
import pytest
from support import life
from support.life import Period

import xlcalc
from xlcalc.commands.verify import engines

PROJECTS = {
    "AMS-II.E": (life.school, life.school_reads, life.school_saves),
    "AMS-II.F": (life.farm, life.farm_reads, life.farm_saves),
    "AMS-II.H": (life.plant, life.plant_reads, life.plant_saves),
}
# The options of each `next`, and the months that they give: July to June, half a year, and a calendar year.
STEPS = (
    (["--monitoring"], [*range(7, 13), *range(1, 7)]),
    (["--end", "2022-12-31"], range(7, 13)),
    (["--end", "2023-12-31"], range(1, 13)),
)


def named(path, name):
    book = openpyxl.load_workbook(path, data_only=True)
    ((sheet, cell),) = book.defined_names[name].destinations
    return book[sheet][cell].value


@pytest.mark.slow
@pytest.mark.parametrize("methodology", PROJECTS)
def test_three_periods_are_ready_follow_on_and_add_up_to_one_run(methodology, tmp_path, monkeypatch):
    monkeypatch.setattr(engines, "MOST_FORMULAS", 0)  # the quicker of the two engines
    make, reads, saves = PROJECTS[methodology]
    estimate = xlcalc.calculate(make().save(tmp_path / "estimate.xlsx")).output
    earlier, results = estimate, []
    for number, (options, months) in enumerate(STEPS):
        result = Period(earlier, tmp_path / str(number), *options).monitored(reads).calculate()
        assert result.status == "ready", [f.message for f in result.findings if f.severity != "note"]
        assert result.total.reductions == pytest.approx(sum(map(saves, months)))
        verdict = xlcalc.verify(result.output, after=earlier)
        assert (verdict.passed, verdict.findings) == (True, ())
        earlier = result.output
        results.append(result)

    whole = (
        Period(estimate, tmp_path / "whole", "--monitoring", "--end", "2023-12-31").monitored(reads).check()
    )
    assert sum(result.total.reductions for result in results) == pytest.approx(whole.total.reductions)
    assert named(earlier, "ER_claimed_so_far") == sum(result.total.claimable for result in results)
    # The design document's figures for the three calendar years that the periods fill.
    by_year = xlcalc.check(estimate).years
    expected = sum(by_year[year].reductions for year in (2021, 2022, 2023))
    assert named(earlier, "ER_estimated_so_far") == pytest.approx(expected, abs=0.02)
