"""The doubts about fuel where they meet other units, methodologies and sheets.

Expected tonnes are the arithmetic beside them. Oil gives 43 GJ/t x 0.074 = 3.182 tCO2/t, and weighs 0.84 kg/L.
"""

from datetime import date

import pytest
from support.grids import captive, supplied, tool05
from support.projects import BASELINE, Project, building, found, office, option_1
from support.sites import with_gas

OIL = 43 * 0.074
DENSITY = {"Density": 0.84, "Density unit": "kg/L"}
IN_A_TONNE = {"t": 1, "L": 1000 / 0.84}
WEIGHED, SAMPLE = "Moisture as weighed (%)", "Moisture in sample (%)"
GIVE_UP = {"Doubtful_readings": "conservative"}


def version_10(**fields):
    project = Project("AMS-II.E", "10", **fields).parameter("EF_EL", 0.5, "tCO2/MWh")
    return project.add("Buildings", ID="A", Type="retrofit").read(
        "A", "Electricity", (*BASELINE, 2021), 10, "MWh"
    )


def version_12(**fields):
    return office(option_1(**fields), before=10, after=10)


def blend(project, ncv=43, ef=0.074, burnt=99, units=("t", "t")):
    project.fuel("Oil", "Gas/Diesel Oil", 43, 0.074, row=DENSITY)
    project.fuel("Oil", "Gas/Diesel Oil", ncv, ef, row=DENSITY, Year=2021)
    before, after = units
    project.read("A", "Oil", BASELINE, 100 * IN_A_TONNE[before], before)
    return project.read("A", "Oil", 2021, burnt * IN_A_TONNE[after], after)


@pytest.mark.parametrize("units", [("L", "t"), ("t", "L")])
def test_a_lower_heat_value_is_seen_between_litres_and_tonnes(units):
    (doubt,) = found(blend(version_10(), ncv=42, units=units).check(), "fuel-factor-fell")
    assert doubt.tonnes == pytest.approx(99 * 0.074)
    assert not found(blend(version_10(), units=units).check(), "fuel-factor-fell")


@pytest.mark.parametrize("version", [version_10, version_12])
@pytest.mark.parametrize("month", [None, "April"])
def test_a_blend_that_is_given_up_is_no_switch_of_fuel(version, month):
    def check(**fields):
        project = version(Financial_year_starts=month, **fields)
        return blend(project, ef=0.073).check()

    assert found(check(), "switching-outweighs")
    given_up = check(**GIVE_UP)
    assert not found(given_up, "switching-outweighs")
    assert given_up.total.reductions == pytest.approx(1 * OIL)


def test_a_real_switch_beside_a_given_up_blend_is_still_questioned():
    """5 t of oil, or 215 GJ, give way to as much gas: 215 x (0.074 - 0.056) t, with no energy saved."""
    project = blend(with_gas(version_10(**GIVE_UP)), ncv=42, burnt=95).read("A", "Gas", 2021, 215, "GJ")
    result = project.check()
    assert result.total.reductions == pytest.approx(215 * 0.018)
    assert found(result, "switching-outweighs")


def test_an_early_load_of_a_benchmark_building_is_a_doubt():
    year = {"Period_start": date(2020, 1, 1), "Period_end": date(2020, 12, 31)}
    project = Project(Option=2, Project_start_date=date(2020, 1, 1), **year)
    project.parameter("EF_EL", 0.5, "tCO2/MWh").parameter("TDL", 0, "%").fuel("Oil", "diesel", 43, 0.074)
    building(project, "A").read("A", "Electricity", 2020, 10, "MWh").read("A", "Oil", 2020, 15, "t")
    building(project, "P", "benchmark").read("P", "Electricity", BASELINE, 10, "MWh")
    for day in (date(2017, 2, 1), date(2018, 2, 1), date(2019, 2, 1), date(2019, 12, 28)):
        project.read("P", "Oil", day, 21, "t", Recorded_as="delivery")
    project.add("Fuel stock", ID="P", Fuel="Oil", Year=2020, Opening_stock=21, Closing_stock=2, Unit="t")
    (doubt,) = found(project.check(), "baseline-stock-missing")
    assert doubt.tonnes == pytest.approx(21 / 3 * OIL)


def with_lots(project, tonnes):
    for _ in range(4):
        project.fuel(
            "Diesel", "Gas/Diesel Oil", 43, 0.074, Year=2021, Delivered=tonnes / 4, Delivered_unit="t"
        )
    return project


def logged(**fields):
    project = supplied(tool05(None, **fields), "captive plant", 0, "Genset")
    project.read("Mill", "Electricity", 2021, 100, "MWh", Source="Genset")
    project.read("Mill", "Diesel", 2021, 25, "t", Source="Genset")
    return project.add("Captive plants", {"ID": "Genset", "Generation (MWh)": None, "Heat output (GJ)": 0})


def on_captive_fuel(**fields):
    project = supplied(tool05(None, **fields), "captive plant", 0)
    return captive(project.read("Mill", "Electricity", 2021, 100, "MWh"), tonnes=25)


@pytest.mark.parametrize("generator", [logged, on_captive_fuel])
def test_lots_are_held_against_a_generators_fuel(generator):
    (doubt,) = found(with_lots(generator(), 32).check(), "lots-exceed-readings")
    assert (doubt.severity, doubt.tonnes) == ("warning", pytest.approx(7 * OIL))
    assert with_lots(generator(**GIVE_UP), 32).check().total.project == pytest.approx(32 * OIL)
    assert not found(with_lots(generator(), 27).check(), "lots-exceed-readings")


def test_lots_beside_readings_of_nothing_are_a_doubt():
    project = with_lots(Project("TOOL03", "03.0").read("Kiln", "Diesel", 2021, 0, "t"), 12)
    (doubt,) = found(project.check(), "lots-exceed-readings")
    assert doubt.tonnes == pytest.approx(12 * OIL)


def kiln(fuel, cells):
    project = Project("TOOL03", "03.0").read("Kiln", "Fuel", 2021, 100, "t")
    return project.fuel("Fuel", fuel, row={"Carbon fraction": 0.68, **cells}).check()


@pytest.mark.parametrize(("entry", "count"), [("12%", 1), ("12.5 % (ARB)", 1), ("as received", 0), (0, 0)])
def test_an_own_moisture_is_seen_as_a_laboratory_writes_it(entry, count):
    assert len(found(kiln("Other Bituminous Coal", {"Moisture": entry}), "column-of-moisture")) == count


@pytest.mark.parametrize(
    ("fuel", "weighed", "sample", "count"),
    [
        ("Other Bituminous Coal", 0.15, 0.04, 1),
        ("Other Bituminous Coal", 8, 0.5, 0),
        ("Other Bituminous Coal", 0, 0, 0),
        ("Residual Fuel Oil", 0.5, 0, 0),
    ],
)
def test_moistures_typed_as_fractions_need_an_explanation(fuel, weighed, sample, count):
    assert len(found(kiln(fuel, {WEIGHED: weighed, SAMPLE: sample}), "moisture-as-fraction")) == count
