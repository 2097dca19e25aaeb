"""A lasting change that the project makes is no outlier, and a meter that dies still is."""

from datetime import date

import pytest
from support.bills import cell_of, deliveries, oil_site, row, site, stock, warned
from support.projects import Project, errors, found, months


def gas_site(gas, electricity, years=(2018, 2019)):
    """The baseline has 2,000 m3 of gas (72 GJ) and 8 MWh a month. The arguments are the months of 2021."""
    project = site(None, Baseline_start=date(years[0], 1, 1)).fuel(
        "Gas", "natural gas", 0.036, 0.056, "GJ/m3"
    )
    for month in (month for year in years for month in months(year)):
        project.read("A", "Gas", month, 2000, "m3").read("A", "Electricity", month, 8, "MWh")
    for month, burnt, bought in zip(months(2021), gas, electricity, strict=True):
        project.read("A", "Gas", month, burnt, "m3").read("A", "Electricity", month, bought, "MWh")
    return project


def outliers(project):
    return found(project.check(), "reading-outlier")


@pytest.mark.parametrize("electricity", [8, 13, 45])
def test_a_twentieth_of_the_gas_from_the_start(electricity):
    assert not outliers(gas_site([100] * 12, [electricity] * 12))


@pytest.mark.parametrize("left", [0, 100])
def test_gas_that_stops_in_september_must_be_taken_up_by_electricity(left):
    gas = [1800] * 8 + [left] * 4
    # 5 MWh more is 18 GJ, over a fifth of the 65 GJ lost.
    assert not outliers(gas_site(gas, [8] * 8 + [13] * 4))
    assert warned(gas_site(gas, [8] * 12), "reading-outlier")
    assert warned(gas_site(gas, [8] * 8 + [9] * 4), "reading-outlier")


def test_a_meter_that_dies_in_march_is_questioned():
    assert warned(gas_site([1800] * 2 + [10] * 10, [8] * 12), "reading-outlier")


def test_a_slip_at_the_new_level_is_still_found():
    project = gas_site([100] * 5 + [10] + [100] * 6, [13] * 12)
    assert [f"{f.sheet}!{f.cell}" for f in outliers(project)] == [cell_of(project, "Quantity", 48 + 10)]


def test_a_fuel_that_a_late_joiner_has_given_up():
    project = gas_site([2000] * 6 + [0] * 6, [8] * 12)
    project.sheets["Buildings"][0]["Start date"] = date(2021, 7, 1)
    assert not outliers(project)


def test_a_delivery_of_0_says_that_none_came():
    loads = [(date(2021, month, 5), 2) for month in (1, 3, 10, 12)] + [(date(2021, 7, 5), 0)]
    assert not outliers(stock(deliveries(oil_site(), loads), 2021, 1, 1))


@pytest.mark.parametrize(("exported", "refused"), [(31, False), (62, True)])
def test_exports_are_held_against_solar_output_only_on_days_that_count(exported, refused):
    """Seven of the bill's 31 days lie in the period, and the panels make 10 MWh on those."""
    project = site(500, 100)
    row(project, date(2021, 1, 1), date(2021, 12, 24), 100, item="Solar electricity")
    row(project, date(2021, 12, 25), date(2021, 12, 31), 10, item="Solar electricity")
    row(project, date(2021, 1, 1), date(2021, 12, 24), 50, item="Exported electricity")
    row(project, date(2021, 12, 25), date(2022, 1, 24), exported, item="Exported electricity")
    row(project, date(2022, 1, 25), date(2022, 2, 24), 20, item="Exported electricity")
    assert [code for code, _ in errors(project.check())] == ["export-exceeds-solar"] * refused


def kiln(tonnes):
    project = Project("TOOL03", "03.0").fuel("Oil", "diesel", 40, 0.075)
    for month, amount in zip(months(2021), tonnes, strict=True):
        project.read("Kiln", "Oil", month, amount, "t")
    return project


def test_a_summer_that_use_fades_into_needs_no_other_year_to_show_it():
    assert not outliers(kiln([230, 210, 160, 100, 35, 20, 0, 0.2, 35, 100, 165, 210]))
    assert outliers(kiln([230, 0.21, 160, 100, 35, 20, 0, 0.2, 35, 100, 165, 210]))


@pytest.mark.parametrize(("october", "is_odd"), [(390, False), (39, True)])
def test_the_bill_in_which_a_late_joiner_gives_up_its_fuel(october, is_odd):
    """Six days of 31 at 2,000 m3 a month are 390."""
    project = gas_site([2000] * 9 + [october, 0, 0], [8] * 9 + [12, 13, 13])
    project.sheets["Buildings"][0]["Start date"] = date(2021, 10, 7)
    assert bool(outliers(project)) is is_odd


def test_a_summer_of_0_is_still_a_season_after_a_lasting_change():
    winters = [230, 210, 160, 100, 35, 5, 0, 0, 35, 100, 165, 210]
    project = site(None, Baseline_start=date(2018, 1, 1), Period_end=date(2021, 9, 30))
    project.fuel("Gas", "natural gas", 0.036, 0.056, "GJ/m3")
    for year in (2018, 2019, 2021):
        for number, (month, burnt) in enumerate(zip(months(year), winters, strict=True), 1):
            is_changed = year == 2021 and number > 2
            project.read("A", "Gas", month, burnt * (4 if is_changed else 10), "m3")
            project.read("A", "Electricity", month, 12 if is_changed else 8, "MWh")
    assert not found(project.check(), "reading-zero")


def test_bills_of_the_whole_are_not_compared_with_one_register_before_them():
    project = site(None)
    for register, amount in (("Peak", 8), ("Off-peak", 2)):
        project.read("A", "Electricity", months(2019), amount, "MWh", Register=register)
    assert not outliers(project.read("A", "Electricity", 2021, 100, "MWh"))


def test_a_late_joiner_gives_up_its_fuel_in_an_estimate():
    project = gas_site([0] * 12, [0] * 12).set(Purpose="ex ante")
    del project.sheets["Readings"][-24:]
    project.read("A", "Gas", "each year", 0, "m3").read("A", "Electricity", "each year", 160, "MWh")
    project.sheets["Buildings"][0]["Start date"] = date(2021, 4, 7)
    assert not outliers(project)
