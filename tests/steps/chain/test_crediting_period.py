"""The crediting period on Project. `office` saves 35 t in 2021."""

from datetime import date

import pytest
from support.office import office
from support.projects import BASELINE, Project, errors, found

FIRST, LAST = date(2021, 1, 1), date(2021, 12, 31)


@pytest.mark.parametrize(
    ("start", "end", "cell"),
    [
        (FIRST, LAST, None),
        (date(2021, 1, 2), None, "B5"),
        (None, date(2021, 12, 30), "B6"),
        (LAST, FIRST, "B8"),
    ],
)
def test_a_period_outside_the_crediting_period_is_an_error(start, end, cell):
    result = office(Crediting_period_start=start, Crediting_period_end=end).check()
    assert errors(result) == ([("outside-crediting-period", f"Project!{cell}")] if cell else [])


def last_quarter(year, crediting_start, **fields):
    """It saves 600 t, which is more than its estimate."""
    days = date(2021, 10, 1), LAST
    project = Project(
        "AMS-II.E", "10", Period_start=days[0], Crediting_period_start=crediting_start, **fields
    )
    project.set(Baseline_start=date(2017, 1, 1), Baseline_end=date(2019, 12, 31))
    project.parameter("EF_EL", 0.5, "tCO2/MWh").parameter("ER_PDD", 365, "tCO2e", Year=year)
    project.add("Buildings", ID="A", Type="retrofit").read("A", "Electricity", BASELINE, 36500, "MWh")
    return project.read("A", "Electricity", days, 8000, "MWh")


@pytest.mark.parametrize(
    ("year", "crediting_start", "days_meant"),
    [
        (2021, date(2021, 7, 1), 184),
        (2021, None, 365),
        (None, date(2021, 7, 1), 365),
        (2021, date(2020, 7, 1), 365),
        ("2021-22", date(2021, 7, 1), 274),
    ],
)
def test_an_estimate_that_names_its_year_is_for_the_credited_days(year, crediting_start, days_meant):
    """The period has 92 of the days that the estimate of 365 t is meant for."""
    fields = {"Financial_year_starts": "April"} if isinstance(year, str) else {}
    (finding,) = found(last_quarter(year, crediting_start, **fields).check(), "above-estimate")
    assert f"estimate of {365 * 92 / days_meant:,.2f} t" in finding.message


def test_estimate_is_another_word_for_ex_ante():
    project = office(Purpose="Estimate")
    project.sheets["Readings"][3]["From"] = "each year"
    assert project.check().total.reductions == pytest.approx(35)
