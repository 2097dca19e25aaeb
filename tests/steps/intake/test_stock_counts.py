"""Fuel burnt between two stock counts. A tonne of oil is three of CO2. The figures are worked by hand."""

from datetime import date

import pytest
from pytest import approx
from support.bills import cell_of, deliveries, oil_site, site, stock, warned
from support.projects import errors, months


def financial_year(baseline):
    """From April 2021, with no electricity. 30 t come after New Year and the stock rises by 20, so 10 are burnt."""
    period = {"Period_start": date(2021, 4, 1), "Period_end": date(2022, 3, 31)}
    project = site(None, Financial_year_starts="April", **period).fuel("Oil", "diesel", 40, 0.075)
    project.read("A", "Electricity", [2019, "2021-22"], 0, "MWh")
    for when, amount in baseline.items():
        project.read("A", "Oil", when, amount, "t")
    deliveries(project, [(date(2022, 1, 10), 14), (date(2022, 3, 10), 16)])
    return stock(project, "2021-22", 9, 29)


@pytest.mark.parametrize(
    ("baseline", "before_new_year"),
    [
        (dict(zip(months(2019), [4] * 3 + [0] * 6 + [1, 1, 2], strict=True)), 4 / 16),
        ({2019: 16}, 275 / 365),
        (dict.fromkeys(months(2019), 0), 275 / 365),
    ],
)
def test_it_is_spread_by_the_season_of_the_baseline_or_else_by_days(baseline, before_new_year):
    years = financial_year(baseline).check().years
    assert [year.project for year in years.values()] == approx(
        [30 * before_new_year, 30 * (1 - before_new_year)]
    )


def test_a_stock_in_tonnes_cannot_rise_by_more_than_the_litres_delivered():
    project = site(100, 100).fuel("Oil", "diesel", 40, 0.075, Density=0.8, Density_unit="kg/L")
    project.read("A", "Oil", 2019, 10, "t").read(
        "A", "Oil", date(2021, 5, 1), 5000, "L", Recorded_as="delivery"
    )
    assert [code for code, _ in errors(stock(project, 2021, 1, 5.5).check())] == ["stock-impossible"]


@pytest.mark.parametrize(("year", "is_asked"), [(2021, False), (2022, True), (2042, True)])
def test_a_delivery_long_after_every_other_reading(year, is_asked):
    loads = [(date(2021, 2, 1), 2), (date(2022, 1, 20), 2), (date(year, 9, 1), 2)]
    project = stock(deliveries(oil_site(), loads), 2021, 1, 1)
    assert warned(project, "delivery-late") == [cell_of(project, "From", -1)] * is_asked


def test_a_metered_summer_of_0_needs_no_stock_after_a_baseline_of_deliveries():
    project = site(100, 100).fuel("Oil", "diesel", 40, 0.075)
    deliveries(project, [(date(2019, 2, 1), 5), (date(2019, 10, 1), 5)])
    for number, month in enumerate(months(2021), 1):
        project.read("A", "Oil", month, 0 if number in (7, 8) else 0.8, "t")
    assert warned(project, "stock-missing") == []
    for row in project.sheets["Readings"][-12:]:
        row["Quantity"] = 0
    assert len(warned(project, "stock-missing")) == 1
