"""Slips, and data left out, that would raise a factor of electricity. Values are worked separately."""

import pytest
from support import grids
from support.grids import captive, grid, plain_grid, plant, supplied, unit, unpriced_office
from support.projects import errors, found


def cells(project, code):
    return grids.cells(project.check(), code)


def test_the_factor_that_an_old_unit_takes_from_its_efficiency_must_be_plausible():
    project = plant(grid(), "All", 1000, 900).fuel("Coal", "Other Bituminous Coal", 25, 0.095)
    unit(project, "Old", 2005, 300, 330, Efficiency=0.038, Fuel="Coal")
    assert cells(project, "plant-factor-implausible") == ["Build margin!E2"]


def test_a_list_that_stops_before_the_fifth_newest_unit_is_questioned():
    project = unit(plant(grid(), "All", 1000, 900), "Coal", 2019, 250, 250)
    assert cells(project, "units-too-few") == ["Build margin!A3"]
    for number in range(4):
        unit(project, f"Dam {number}", 2018, 50, 0)
    result = project.check()
    assert (result.status, result.grid.bm) == ("ready", pytest.approx(250 / 450))


def test_a_clean_plant_left_out_of_an_ex_post_year_is_questioned():
    project = plant(plain_grid(grid(Grid_data_vintage="ex post")), "Gas", 100, 40, years=range(2016, 2020))
    assert cells(project, "plant-year-missing") == ["Plants!A15"]


def test_totals_may_stand_for_the_plants_in_the_earlier_years():
    project = plain_grid(grid())
    for row in project.sheets["Plants"]:
        row["ID"] += " in all" if row["Year"] < 2018 else ""
    assert project.check().status == "ready"


def test_hydro_left_out_of_the_earlier_years_is_questioned():
    # With the dam in all five years, the simple margin would not be allowed.
    project = plant(plain_grid(grid()), "Big dam", 900, 0, "yes", years=(2018, 2019, 2020))
    assert len(cells(project, "grid-year-jump")) == 1


def test_lambda_may_be_a_percentage_but_not_an_ambiguous_one():
    def adjusted(value):
        return plain_grid(grid(Operating_margin="simple adjusted")).parameter("LAMBDA", value, "%").check()

    assert errors(adjusted(0.25)) == [("percent-ambiguous", "Parameters!B3")]
    assert adjusted(25).grid.om == adjusted("25%").grid.om == pytest.approx(0.75 * 0.9)


def test_the_lists_of_plants_must_be_confirmed_as_complete():
    alone = plain_grid(grid())
    del alone.sheets["Applicability"]
    within = plain_grid(supplied(unpriced_office(100, 60), "TOOL07", 10))
    for project, asked in (
        (alone, True),
        (within, True),
        (supplied(unpriced_office(100, 60), 0.7, 10), False),
    ):
        assert any("GRID-1" in f.message for f in found(project.check(), "condition-open")) is asked


def on_generator(**cells):
    project = supplied(unpriced_office(100, 60), "captive plant", 0).fuel(
        "Diesel", "Gas/Diesel Oil", 43, 0.074
    )
    return captive(project, **cells)


def test_a_captive_plant_with_too_little_fuel_is_questioned():
    # 360 GJ of power from 430 GJ of diesel.
    assert cells(on_generator(tonnes=10), "plant-factor-implausible") == ["Captive plants!C2"]


def test_a_slip_in_the_boiler_efficiency_of_a_captive_plant_is_questioned():
    def with_boiler(efficiency):
        return on_generator(row={"Heat output (GJ)": 300, "Boiler efficiency": efficiency})

    assert cells(with_boiler(0.085), "performance-implausible") == ["Captive plants!E2"]
    assert not cells(with_boiler(0.85), "performance-implausible")


def test_a_second_source_does_not_take_the_general_losses_unnoticed():
    project = supplied(unpriced_office(100, {"Grid": 45, "Genset": 15}), 0.6, 10)
    project.parameter("EF_EL", 0.8, "tCO2/MWh", Applies_to="Genset")
    assert cells(project, "losses-shared") == ["Parameters!B3"]
    assert not cells(project.parameter("TDL", 0, "%", Applies_to="Genset"), "losses-shared")


def test_two_sources_do_not_take_one_factor_unnoticed():
    assert cells(supplied(unpriced_office(100, {"Grid": 45, "Genset": 15}), 0.6, 10), "source-without-factor")
    assert not cells(supplied(unpriced_office(100, {"Grid": 60}), 0.6, 10), "source-without-factor")


@pytest.mark.parametrize(
    ("sources", "questioned"),
    [((None, "Genset"), ["Genset"]), (("Grid + Genset",), ["Grid", "Genset"]), ((None, "Grid"), [])],
)
def test_nor_does_a_generator_beside_a_blank_source_or_on_the_same_meter(sources, questioned):
    project = supplied(unpriced_office(100, {}), 0.6, 10)
    for number, source in enumerate(sources):
        project.read("Office", "Electricity", 2021, 40 - 20 * number, "MWh", Source=source)
    assert [f.message.split('"')[1] for f in found(project.check(), "source-without-factor")] == questioned


def questioned_sources(project):
    return [f.message.split(". If")[0] for f in found(project.check(), "source-without-factor")]


def by_region(sources):
    project = unpriced_office(100, sources).parameter("TDL", 0, "%")
    return project.parameter("EF_EL", 0.6, "tCO2/MWh", Applies_to="City")


@pytest.mark.parametrize("source", [None, "Grid", "Eskom"])
def test_a_sole_source_may_take_the_factor_of_its_region(source):
    assert questioned_sources(by_region({source: 60})) == []


@pytest.mark.parametrize("grid_as", [None, "Grid"])
def test_a_generator_does_not_take_the_factor_of_its_region_unnoticed(grid_as):
    project = by_region({grid_as: 45, "Genset": 15})
    assert questioned_sources(project) == [
        'No row of EF_EL applies to the source "Genset", so it takes the factor of "City"'
    ]
    assert questioned_sources(project.parameter("EF_EL", 0.8, "tCO2/MWh", Applies_to="Genset")) == []


def test_a_generator_whose_row_is_for_another_year_is_questioned():
    def with_row(sources, name, year):
        project = supplied(unpriced_office(100, sources), 0.9, 0)
        return questioned_sources(project.parameter("EF_EL", 0.4, "tCO2/MWh", Applies_to=name, Year=year))

    assert with_row({None: 45, "Genset": 15}, "Genset", 2020) == [
        'No row of EF_EL applies to the source "Genset" in 2021, so it takes the general factor'
    ]
    assert with_row({None: 45, "Genset": 15}, "Genset", 2021) == []
    assert with_row({"Eskom": 60}, "Eskom", 2020) == []


def on_net_bills(net, of_grid, of_generator):
    """It uses 60 MWh in place of 100: 15 from a generator, the net bills, and the rest from its roof."""
    project = unpriced_office(100, {"Grid": net, "Genset": 15}).parameter("HYDRO_SHARE", 10, "%")
    supplied(supplied(project, of_grid, 0, "Grid"), of_generator, 0, "Genset")
    return project.read("Office", "Solar electricity", 2021, 45 - net, "MWh").check().total.reductions


@pytest.mark.parametrize(("net", "factor"), [(15, 0.7), (0, 0.9), (-10, 0.9), (-14, 0.9), (-20, 0.9)])
def test_net_bills_below_zero_keep_the_mean_between_the_sources(net, factor):
    # Equal shares of 0.5 and 0.9; or else the generator is the only net supplier.
    assert on_net_bills(net, 0.5, 0.9) == pytest.approx(40 * factor)


@pytest.mark.parametrize("net", [-10, -15, -20])
def test_nor_do_they_turn_the_side_that_consumes_more(net):
    # The baseline consumes more, so the generator's default is 0.4.
    assert on_net_bills(net, "grid default", "captive default") == pytest.approx(40 * 0.4)
