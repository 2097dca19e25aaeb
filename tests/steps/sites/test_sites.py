"""Units that join, leave or export. Expected values are the arithmetic beside them."""

from datetime import date

import pytest
from support.projects import BASELINE, Project, building, errors, found, months, office, option_1, reductions
from support.sites import explained, school, severities, with_gas

approx = pytest.approx


def until(project, month):
    project.sheets["Readings"] = [row for row in project.sheets["Readings"] if row["From"] <= month]
    return project


def test_a_units_period_ends_on_its_crediting_end():
    project = until(school(Crediting_end=date(2021, 2, 28)), "2021-02")
    assert reductions(project) == approx(0.2 * 350 * 0.056)
    assert not severities(project, "readings-after-end")


def test_a_last_bill_may_run_past_the_end_but_a_later_one_needs_a_reason():
    project = school(Crediting_end=date(2021, 2, 14))
    assert reductions(project) == approx(0.2 * (190 + 80) * 0.056)
    assert severities(project, "readings-after-end") == ["warning"]
    assert not severities(until(project, "2021-02"), "readings-after-end")


def test_a_unit_that_left_earlier_needs_nothing():
    project = office(office(option_1()), "B", after=None, Crediting_end=date(2020, 11, 30))
    del project.sheets["Occupancy"][-1]
    assert reductions(project) == approx(20)
    assert not [finding for finding in project.check().findings if " B " in f" {finding.message}"]


def test_readings_that_stop_point_to_crediting_end():
    gaps = found(until(school(), "2021-09").check(), "reading-gap")
    assert ["Crediting end" in finding.message for finding in gaps] == [True, True]


def test_crediting_start_is_the_start_date():
    """40 MWh x 0.5 a year, for the 184 days from July."""
    assert reductions(office(option_1(), Crediting_start=date(2021, 7, 1))) == approx(20 * 184 / 365)


def test_a_bad_end_names_its_cell():
    project = school(Start_date=date(2021, 6, 1), Crediting_end=date(2021, 5, 1))
    assert errors(project.check()) == [("end-before-start", "Buildings!G2")]
    assert [cell for _, cell in errors(school(Crediting_end="2021-02-30").check())] == ["Buildings!F2"]


def test_a_unit_that_joins_takes_the_factors_of_its_own_days():
    project = office(option_1(factor=None, Financial_year_starts="April"), Start_date=date(2021, 10, 1))
    project.parameter("EF_EL", 0.9, "tCO2/MWh", Year="2020-21").parameter(
        "EF_EL", 0.6, "tCO2/MWh", Year="2021-22"
    )
    assert reductions(project) == approx(40 * 92 / 365 * 0.6)


def exporting(project):
    project.read("A", "Solar electricity", 2021, 30, "MWh")
    return project.read("A", "Exported electricity", 2021, 12, "MWh")


def version_10():
    project = building(Project(version="10").parameter("EF_EL", 0.5, "tCO2/MWh"), "A")
    return project.read("A", "Electricity", BASELINE, 100, "MWh").read("A", "Electricity", 2021, 60, "MWh")


@pytest.mark.parametrize("build", [lambda: office(option_1()), version_10])
def test_exports_come_off_consumption_and_are_attested(build):
    def asks(project):
        return any("PV-1" in finding.message for finding in found(project.check(), "condition-open"))

    assert reductions(exporting(build())) == approx((100 - (60 + 30 - 12)) * 0.5)
    assert (asks(exporting(build())), asks(build())) == (True, False)


def test_exports_come_off_the_baseline_of_a_part_year_too():
    project = school(last=date(2021, 3, 31))
    for year in (*BASELINE, 2021):
        project.read("A", "Solar electricity", months(year), 3, "MWh")
        project.read("A", "Exported electricity", months(year), 2 if year == 2021 else 1, "MWh")
    assert reductions(project) == approx(0.2 * 470 * 0.056 + 3 * 0.5)


@pytest.mark.parametrize(
    ("exported", "refused"), [(10.5, []), (10.6, [("exports-over-capacity", "Buildings!B2")])]
)
def test_unmetered_panels_bound_the_exports(exported, refused):
    project = office(option_1(), row={"PV capacity (kW)": 10})  # 10 x 12% x 8,760 h = 10.512 MWh
    assert errors(project.read("A", "Exported electricity", 2021, exported, "MWh").check()) == refused


def test_exports_in_the_baseline_need_the_panels_output():
    project = office(option_1(), row={"PV capacity (kW)": 10})
    project.read("A", "Exported electricity", (*BASELINE, 2021), 5, "MWh")
    assert errors(project.check()) == [("exports-over-capacity", "Readings!E6")]


def test_switching_that_outweighs_saving_needs_a_reason():
    project = office(option_1(), after=100).fuel("Oil", "Gas/Diesel Oil", 40, 0.074)
    project.fuel("Gas", "Natural Gas", 50, 0.056).read("A", "Oil", BASELINE, 25, "t").read(
        "A", "Oil", 2021, 0, "t"
    )
    (finding,) = found(project.read("A", "Gas", 2021, 19, "t").check(), "switching-outweighs")
    assert "17 t and saving energy 3 t" in finding.message  # 950 x 0.018, and 50 x 0.056
    assert severities(explained(project, "switching-outweighs", year=2021), "switching-outweighs") == ["note"]


def gone_electric(version, added, factor):
    """1,000 GJ of oil at 0.074 give way to `added` GJ of electricity."""
    project = option_1(factor=factor) if version == "12.0" else Project(version=version)
    if version == "10":
        building(project.parameter("EF_EL", factor, "tCO2/MWh"), "A").read(
            "A", "Electricity", BASELINE, 100, "MWh"
        )
    else:
        office(project, after=None)
    project.fuel("Oil", "Gas/Diesel Oil", 40, 0.074).read("A", "Electricity", 2021, 100 + added / 3.6, "MWh")
    return project.read("A", "Oil", BASELINE, 25, "t").read("A", "Oil", 2021, 0, "t")


@pytest.mark.parametrize("version", ["10", "12.0"])
def test_electricity_that_replaces_fuel_joule_for_joule_is_a_switch(version):
    (finding,) = found(gone_electric(version, 900, 0.1).check(), "switching-outweighs")
    assert "42 t and saving energy 7 t" in finding.message  # 900 x 0.074 - 250 x 0.1, and 100 x 0.074
    (finding,) = found(gone_electric(version, 1000, 0.1).check(), "switching-outweighs")
    assert "46 t and saving energy 0 t" in finding.message


@pytest.mark.parametrize("version", ["10", "12.0"])
@pytest.mark.parametrize("factor", [0.01, 0.1, 0.6])
def test_a_heat_pump_saves_energy(version, factor):
    result = gone_electric(version, 400, factor).check()
    assert result.total.reductions == approx(74 - 400 / 3.6 * factor)
    assert not found(result, "switching-outweighs")


@pytest.mark.parametrize(("used", "switches"), [(100, True), (70, False)])
def test_another_source_of_electricity_is_a_switch(used, switches):
    """At 70 MWh, saving earns 30 x 0.8 t and switching 70 x 0.3."""
    project = building(Project(version="10"), "A").parameter("EF_EL", 0.5, "tCO2/MWh")
    project.parameter("EF_EL", 0.8, "tCO2/MWh", Applies_to="Generator")
    project.read("A", "Electricity", BASELINE, 100, "MWh", Source="Generator")
    result = project.read("A", "Electricity", 2021, used, "MWh").check()
    assert result.total.reductions == approx(80 - used * 0.5)
    assert bool(found(result, "switching-outweighs")) == switches


def test_no_other_window_is_suggested_where_an_item_has_no_readings_at_all():
    project = Project(version="10", Baseline_start=date(2019, 1, 1), Baseline_end=date(2019, 12, 31))
    with_gas(building(project, "A")).read("A", "Gas", (2019, 2021), 10, "t")
    codes = {finding.code for finding in project.check().findings}
    assert "reading-gap" in codes and "window-without-gaps" not in codes


def test_a_year_that_loses_is_not_asked_about_switching():
    """Switching earns 17 t and saving fuel 3 t, but 50 MWh more cost 25 t."""
    project = office(option_1(), after=150).fuel("Oil", "Gas/Diesel Oil", 40, 0.074)
    project.fuel("Gas", "Natural Gas", 50, 0.056).read("A", "Gas", 2021, 19, "t")
    project.read("A", "Oil", BASELINE, 25, "t").read("A", "Oil", 2021, 0, "t")
    assert reductions(project) < 0
    assert not found(project.check(), "switching-outweighs")
