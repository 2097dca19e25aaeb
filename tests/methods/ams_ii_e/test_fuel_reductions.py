"""The lower of equations 3 plus 5 and the fall in fuel emissions. All expected values are worked out in place."""

from datetime import date

import pytest
from support.projects import BASELINE, months, office, option_1
from support.sites import WINTERS, heated, with_gas

approx = pytest.approx
GAS, OIL = 0.056, 0.074
NET = {"Net/gross ratio": 1}


def switching(old, new, scales, first=date(2021, 4, 1), last=date(2022, 3, 31)):
    """1,000 GJ a year of one fuel, 530 of them from April on. `scales` gives each year's use of the other."""
    project = option_1(tuple(scales), Period_start=first, Period_end=last)
    office(with_gas(project).fuel("Oil", "Gas/Diesel Oil", 43, OIL, row=NET), before=None, after=None)
    for year in (*BASELINE, *scales):
        project.read("A", "Electricity", months(year), 5, "MWh")
    heated(project, "A", BASELINE, item=old)
    for year, scale in scales.items():
        heated(heated(project, "A", [year], scale, new), "A", [year], 0, old)
    return project


def by_equations(before, now, old, new):
    return (before - now) * new + now * (old - new)


def test_a_winter_that_burns_more_is_not_judged_by_itself():
    years = switching("Oil", "Gas", {2021: 0.7, 2022: 1.1}).check().years
    assert years[2021].reductions == approx(by_equations(530, 371, OIL, GAS))
    assert years[2022].reductions == approx(by_equations(470, 517, OIL, GAS))


def test_the_fall_counts_in_both_vintages_where_it_is_the_lower():
    years = switching("Gas", "Oil", {2021: 0.3, 2022: 1.05}).check().years
    assert years[2021].reductions == approx(530 * GAS - 159 * OIL)
    assert years[2022].reductions == approx(470 * GAS - 493.5 * OIL)


def test_a_remainder_is_judged_by_itself():
    project = switching("Oil", "Gas", {2021: 0.7, 2022: 1.1}, date(2021, 1, 1))
    expected = by_equations(1000, 700, OIL, GAS) + 470 * OIL - 517 * GAS
    assert project.check().total.reductions == approx(expected)


def test_the_mean_factor_is_that_of_the_twelve_months():
    """Oil until New Year and gas after it give the same as both within one calendar year."""
    project = switching("Oil", "Gas", {2021: 0, 2022: 0.8})
    for row in project.sheets["Readings"]:
        if row["Item"] == "Oil" and row["From"].startswith("2021"):
            row["Quantity"] = WINTERS[int(row["From"][5:]) - 1] * 0.8
    mean = (424 * OIL + 376 * GAS) / 800
    assert project.check().total.reductions == approx(by_equations(1000, 800, OIL, mean))


@pytest.mark.parametrize(("old", "new"), [("Oil", "Gas"), ("Gas", "Oil")])
def test_the_reported_sides_give_the_same_tonnes_as_the_equations(old, new):
    for year in switching(old, new, {2021: 0.5, 2022: 1.1}).check().years.values():
        assert year.baseline - year.project == approx(year.reductions)
