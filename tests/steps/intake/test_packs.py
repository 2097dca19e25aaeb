"""Packs of different sizes on the same days add up. A tonne of oil is three of CO2."""

from datetime import date

import pytest
from support.bills import emitted, oil_site, row, warned
from support.projects import errors, months

SMALL, LARGE = "20 kg cans", "50 kg drums"


def packs(project, times, count, unit, **cells):
    return project.read("A", "Oil", times, count, unit, **cells)


def test_two_sizes_add_up_and_a_month_may_have_only_one():
    project = packs(packs(oil_site(), months(2021), 10, SMALL), months(2021)[1:], 4, LARGE)
    assert emitted(project) == pytest.approx(50 + 3 * (12 * 0.2 + 11 * 0.2))
    # Its row may have been lost, since all the other months have one.
    assert warned(project, "pack-size-missing")
    assert not warned(packs(project, "2021-01", 0, LARGE), "pack-size-missing")


def test_a_size_that_is_bought_now_and_then_is_not_missed():
    project = packs(packs(oil_site(), months(2021), 10, SMALL), months(2021)[::2], 4, LARGE)
    assert not warned(project, "pack-size-missing")


def test_sizes_that_are_counted_on_different_days_must_each_cover_the_period():
    project = packs(packs(oil_site(), months(2021), 10, SMALL), 2021, 40, LARGE)
    assert emitted(project) == pytest.approx(50 + 3 * (2.4 + 2))
    project.sheets["Readings"].pop(-2)
    (gap,) = [finding for finding in project.check().findings if finding.severity == "error"]
    assert f"no Oil reading in {SMALL} for 2021-12-01" in gap.message


def test_a_sum_of_sizes_is_split_by_days():
    project = oil_site()
    for count, unit in ((365, SMALL), (146, LARGE)):
        row(project, date(2021, 1, 1), date(2022, 12, 31), count, unit, "Oil")
    assert emitted(project) == pytest.approx(50 + 3 * (7.3 + 7.3) / 2)


@pytest.mark.parametrize(
    ("count", "unit", "code"), [(10, "cans of 20 kg", "reading-twice"), (1, "t", "reading-overlap")]
)
def test_the_same_size_again_or_a_plain_total_is_refused(count, unit, code):
    project = packs(packs(packs(oil_site(), 2021, 10, SMALL), 2021, 4, LARGE), 2021, count, unit)
    assert {found for found, _ in errors(project.check())} == {code}


def test_each_size_is_held_against_its_own_invoice():
    project = packs(packs(oil_site(), 2021, 100, SMALL, Invoiced=100), 2021, 40, LARGE, Invoiced=44)
    assert len(warned(project, "invoice-mismatch")) == 1
