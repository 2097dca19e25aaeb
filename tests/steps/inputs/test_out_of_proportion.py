"""Single slips that the rest of the data show, each beside honest figures that must pass."""

import random
from datetime import date

import pytest
from support.grids import captive
from support.projects import BASELINE, Project, building, found, office, option_1

from xlcalc.steps.inputs.out_of_line import odd_one_out


def cells(project, code):
    result = project.check()
    assert result.total, result.findings
    return [f"{finding.sheet}!{finding.cell}" for finding in found(result, code)]


def test_a_slipped_digit_stands_out_of_any_figures_that_agree():
    chance = random.Random(12)
    for _ in range(200):
        usual = chance.uniform(1, 1e6)
        first, *others = (usual * chance.uniform(1, 1.99) for _ in range(chance.randint(4, 9)))
        assert odd_one_out([first, *others], float, 3) is None
        for factor in (0, 0.1, 10):
            assert odd_one_out([first * factor, *others], float, 3) == (first * factor, factor > 1)


def school(loads=(2000, 2100, 1900, 2200), before=(2900, 3050), after=(3100, 2350)):
    project = Project("AMS-II.E", "10", Baseline_start=date(2019, 1, 1), Baseline_end=date(2019, 12, 31))
    project.fuel("Oil", "Gas/Diesel Oil").add("Buildings", ID="A", Category="Education", Type="retrofit")
    for year, sizes, (opening, closing) in ((2019, [3000] * 4, before), (2021, loads, after)):
        project.add(
            "Fuel stock",
            ID="A",
            Fuel="Oil",
            Year=year,
            Opening_stock=opening,
            Closing_stock=closing,
            Unit="kg",
        )
        for month, size in zip((1, 3, 10, 12), sizes, strict=True):
            project.read("A", "Oil", date(year, month, 9), size, "kg", Recorded_as="delivery")
    return project.parameter("EF_EL", 0.5, "tCO2/MWh").read("A", "Electricity", (2019, 2021), 50, "MWh")


@pytest.mark.parametrize(("load", "flagged"), [(200, ["Readings!E6"]), (0, []), (600, [])])
def test_a_delivery_far_below_the_others(load, flagged):
    assert cells(school(loads=(load, 2100, 1900, 2200)), "reading-outlier") == flagged


@pytest.mark.parametrize(
    ("stocks", "flagged"),
    [
        ({"before": (29000, 3050)}, ["Fuel stock!D2"]),
        ({"before": (2900, 305)}, ["Fuel stock!E2"]),
        ({"after": (0, 2350)}, ["Fuel stock!D3"]),
        # A tank that is run down counts as use, and one that is often low has no usual level.
        ({"after": (3100, 0)}, []),
        ({"before": (900, 3050), "after": (100, 2350)}, []),
    ],
)
def test_a_stock_out_of_line(stocks, flagged):
    assert cells(school(**stocks), "figure-outlier") == flagged


@pytest.mark.parametrize(
    ("area", "harvest", "flagged"),
    [(10, 400, ["Production!C2"]), (0, 400, ["Production!C2"]), (10, 40, []), (0, 0, []), (100, 30, [])],
)
def test_an_area_that_the_harvest_does_not_follow(area, harvest, flagged):
    project = Project("AMS-II.F", "09").fuel("Diesel", "Gas/Diesel Oil")
    project.add("Farms", ID="F", Type="retrofit", Crop="Wheat")
    for year, sizes in zip((*BASELINE, 2021), [(area, harvest), *[(100, 420)] * 3], strict=True):
        project.add("Production", {"ID": "F", "Year": year, "Area (ha)": sizes[0], "Harvest (t)": sizes[1]})
    project.read("F", "Diesel", BASELINE, 10, "t").read("F", "Diesel", 2021, 6, "t")
    assert cells(project, "figure-outlier") == flagged


@pytest.mark.parametrize(
    ("source", "losses", "flagged"),
    [("Combined margin, 2020", 0, 1), ("Combined margin, 2020", 8, 0), ("Our generator's log", 0, 0)],
)
def test_a_grid_without_losses(source, losses, flagged):
    project = Project(Option=2).parameter("EF_EL", 0.5, "tCO2/MWh", Source_of_data=source)
    project.parameter("TDL", losses, "%").parameter("SE_GFA", 0.06, "tCO2/(m2 yr)")
    building(project, "A").read("A", "Electricity", 2021, 70, "MWh")
    assert len(cells(project, "losses-zero")) == flagged


@pytest.mark.parametrize(("unit", "flagged"), [("kWh", []), ("MWh", ["Buildings!B2"])])
def test_a_simulation_far_above_the_building_code(unit, flagged):
    project = option_1().parameter("EUI_CODE", 100, "kWh/(m2 yr)")
    office(project, before=None, kind="new").read(
        "A", "Electricity", 2021, 130_000, unit, Scenario="baseline"
    )
    assert cells(project, "baseline-far-above-code") == flagged


@pytest.mark.parametrize(
    ("heat", "flagged"), [(0, ["Captive plants!D2"]), (30, ["Captive plants!D2"]), (200, [])]
)
def test_heat_that_falls_away_while_the_plant_runs_as_usual(heat, flagged):
    project = office(option_1((2021, 2022), "captive plant")).fuel("Diesel", "Gas/Diesel Oil", 43, 0.074)
    for year, output in ((2021, heat), (2022, 300)):
        captive(project, year=year, row={"Heat output (GJ)": output})
    assert cells(project, "figure-outlier") == flagged
