"""An estimate's `each year`. A MWh is half a tonne, and a tonne of oil three. The figures are worked by hand."""

from calendar import month_abbr
from datetime import date

import pytest
from pytest import approx
from support.bills import deliveries, emitted, row, site, stock, warned
from support.projects import months, reductions

import xlcalc

# 60 of the year's 105 fall in the first quarter, which has 90 of its 365 days.
WINTER = (20, 20, 20, 5, 5, 5, 5, 5, 5, 5, 5, 5)
MARCH = date(2021, 3, 31)


def estimate(last=MARCH, baseline=WINTER, **fields):
    project = site(None, Purpose="ex ante", Period_end=last, **fields).fuel("Oil", "diesel", 40, 0.075)
    return read(project, "Electricity", "MWh", baseline)


def read(project, item, unit, baseline):
    if isinstance(baseline, tuple):
        for month, amount in zip(months(2019), baseline, strict=True):
            project.read("A", item, month, amount, unit)
        return project
    return project.read("A", item, 2019, baseline, unit)


def each_year(project, amount, item="Electricity", unit="MWh"):
    return project.read("A", item, "each year", amount, unit)


def across(project, amounts, item="Electricity", unit="MWh"):
    cells = dict(zip(month_abbr[1:], amounts, strict=True))
    return project.add("Readings", cells, ID="A", Item=item, Unit=unit, Year="each year")


def blocking(project):
    findings = project.check().findings
    return {f.code for f in findings if f.severity != "note" and f.sheet == "Readings"}


@pytest.mark.parametrize(("amount", "saved"), [(105, 0), (84, 12)])
def test_it_takes_the_season_of_its_baseline(amount, saved):
    assert reductions(each_year(estimate(), amount)) == approx(saved / 2, abs=1e-9)


def test_without_a_season_both_go_by_days_and_nothing_is_held_back():
    for project in (
        each_year(estimate(baseline=105), 84),
        across(estimate(baseline=105), [16] * 3 + [4] * 9),
    ):
        assert reductions(project) == approx(21 / 2 * 90 / 365)
        assert not blocking(project)


def test_each_fuel_takes_its_own_season():
    project = each_year(estimate(), 105).fuel("Coal", "anthracite", 20, 0.1)
    each_year(read(project, "Oil", "t", WINTER), 84, "Oil", "t")
    each_year(read(project, "Coal", "t", 100), 27, "Coal", "t")
    assert reductions(project) == approx(3 * 12 + 2 * 73 * 90 / 365)


@pytest.mark.parametrize("before", [None, 2])
def test_all_items_go_by_days_if_one_is_new_or_rises(before):
    project = each_year(each_year(estimate(), 5), 10, "Oil", "t")
    if before:
        read(project, "Oil", "t", before)
    assert reductions(project) == approx((100 / 2 - 3 * (10 - (before or 0))) * 90 / 365)
    assert not blocking(project)


def test_a_baseline_of_deliveries_shows_no_season():
    project = deliveries(each_year(estimate(), 105), [(date(2019, 1, 9), 6), (date(2019, 2, 9), 4)])
    assert reductions(each_year(project, 8, "Oil", "t")) == approx(3 * 2 * 90 / 365)
    assert not blocking(project)


@pytest.mark.parametrize(
    "typical", [lambda p: each_year(p, 12, "Oil", "t"), lambda p: across(p, [1] * 12, "Oil", "t")]
)
def test_it_never_applies_in_a_year_with_deliveries(typical):
    project = read(each_year(estimate(date(2022, 12, 31)), 105), "Oil", "t", 20)
    deliveries(typical(project), [(date(2021, 1, 9), 6), (date(2021, 10, 9), 4)])
    assert emitted(project) == approx(105 + 3 * (10 + 12))
    assert warned(project, "year-partly-read")
    assert not blocking(stock(project, 2021, 1, 1))


@pytest.mark.parametrize(
    "typical", [lambda p: each_year(p, 84), lambda p: across(p, [0.8 * m for m in WINTER])]
)
def test_a_year_that_is_read_in_part_needs_an_explanation(typical, tmp_path):
    project = row(typical(estimate(date(2021, 12, 31))), date(2021, 1, 1), date(2021, 2, 14), 30)
    assert emitted(project) == approx((30 + 8 + 16 + 9 * 4) / 2)
    assert blocking(project) == {"year-partly-read"}
    assert xlcalc.verify(xlcalc.calculate(project.save(tmp_path / "a.xlsx")).output).passed
    assert not blocking(row(project, date(2021, 2, 15), date(2021, 12, 31), 60))


def test_a_rise_is_judged_by_what_the_baseline_burnt_and_not_by_what_was_delivered():
    """8 t came and the stock fell by 2, so 9 t a year is no rise, and the electricity keeps its season."""
    project = stock(deliveries(estimate(), [(date(2019, 2, 1), 4), (date(2019, 10, 1), 4)]), 2019, 3, 1)
    each_year(each_year(project, 84), 9, "Oil", "t")
    assert reductions(project) == approx(60 * 0.2 * 0.5 + 1 * 3 * 90 / 365)


@pytest.mark.parametrize(
    ("first", "last"), [(date(2024, 1, 1), date(2024, 2, 28)), (date(2024, 2, 29), date(2024, 5, 10))]
)
def test_months_that_save_nothing_earn_nothing_where_a_leap_february_is_cut(first, last):
    assert reductions(across(estimate(last, Period_start=first), WINTER)) == approx(0, abs=1e-9)
