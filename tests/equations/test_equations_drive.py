"""Each numbered equation of each text drives a result: scaled by 1.5, it moves one. None is only shown."""

import importlib
import pkgutil
from contextlib import contextmanager
from dataclasses import astuple
from functools import partial

import pytest
from support.cogeneration import DIFFERENCE, Site
from support.grids import cogenerator, grid, plain_grid, plant, supplied, tool05, unit, with_gas_and_oil
from support.projects import BASELINE, Project, building, office, option_1
from support.sites import with_gas

import xlcalc
from xlcalc import equations
from xlcalc.model.expressions.expr import Cited, Default
from xlcalc.model.texts import Equation


def declared_equations():
    """By module and function, such as tool03.combustion_emissions."""
    found = {}
    for module in pkgutil.iter_modules(equations.__path__):
        for name, value in vars(importlib.import_module(f"xlcalc.equations.{module.name}")).items():
            if isinstance(value, Equation):
                found[f"{module.name}.{name}"] = value
    return found


def retrofit():
    """It saves electricity and fuel, and moves from oil to gas."""
    project = with_gas(office(option_1(losses=10))).fuel("Oil", "Gas/Diesel Oil", 43, 0.074)
    return (
        project.read("A", "Oil", BASELINE, 30, "t")
        .read("A", "Oil", 2021, 0, "t")
        .read("A", "Gas", 2021, 20, "t")
    )


def benchmarked(option):
    project = Project(Option=option).parameter("EF_EL", 0.5, "tCO2/MWh").parameter("TDL", 10, "%")
    for name, kind, years, mwh in (("A", "retrofit", [2021], 5), ("B", "benchmark", BASELINE, 9)):
        building(project, name, kind, "Single-family", 100).read(name, "Electricity", years, mwh, "MWh")
        for year in years:
            project.add("Occupancy", ID=name, Year=year, Occupants=3)
    return project


def programme():
    """A plant that displaces the grid, a generator, a boiler and a chiller, and burns LNG."""
    site = Site(Programme_of_activities="yes").grid().genset().boiler().chiller().plant(cooling=4000)
    site.sheets["Fuels"][0]["LNG"] = "yes"
    return site.change("Plant", {"Quantity": 500_000, "Unit": "t", DIFFERENCE: 5}, "Cooling output")


def analysed_fuels():
    project = Project("TOOL03", "03.0").fuel("Gas", "Natural Gas", 48, 0.056)
    project.fuel("Coal", "Other Bituminous Coal", row={"Carbon fraction": 0.66})
    project.fuel(
        "Oil", "Gas/Diesel Oil", row={"Carbon fraction": 0.86, "Density": 0.84, "Density unit": "t/m3"}
    )
    for fuel, measure in (("Gas", "t"), ("Coal", "t"), ("Oil", "m3")):
        project.read("Kiln", fuel, 2021, 10, measure)
    return project


def consumers():
    project = cogenerator(with_gas_and_oil(supplied(tool05(None), "captive plant", 0)), 2021, 20, 10)
    project.set(Captive_fuel_mix="average")
    for scenario in (None, "baseline", "leakage"):
        project.read("Mill", "Electricity", 2021, 30, "MWh", Scenario=scenario)
    return project.parameter("PP_CP", 0.5, "MW", Applies_to="Camp").parameter("PP_CP,l", 0.1, "MW")


def fuelled_grid():
    project = with_gas_and_oil(plain_grid(grid(Operating_margin="simple adjusted")))
    project.parameter("MARGINAL_HOURS", 2190, "h")
    plant(project, "Turbine", 100, None)
    for year in range(2016, 2021):
        project.add("Plant fuel", ID="Turbine", Year=year, Fuel="Gas", Quantity=25, Unit="t")
    return unit(project, "Engine", 2020, 100, None, Fuel="Oil", Efficiency=0.4)


def grid_near_half(dam, coal):
    """Five years of MWh, in which must-run plants are under half by only one of the two ways to average."""
    project = grid(Operating_margin="simple").parameter("EF_BM", 0.4, "tCO2/MWh")
    for year, wet, dry in zip(range(2016, 2021), dam, coal, strict=True):
        plant(plant(project, "Dam", wet, 0, "yes", [year]), "Coal", dry, dry * 0.9, years=[year])
    return project


def by_mean_of_shares():
    return grid_near_half([40, 40, 40, 40, 210], [60, 60, 60, 60, 90])


def by_share_of_totals():
    return grid_near_half([60, 60, 60, 60, 90], [40, 40, 40, 40, 210])


# A project, a text, and those of its equations that must move that project's result.
DRIVEN = [
    (retrofit, "ams_ii_e_12", "reductions electricity_savings fuel_savings fuel_switching"),
    # A fuel's mean factor is TOOL03's CO2 over this energy, so under option 1 a scale on it cancels in equations
    # 3 and 5. It reaches the tonnes through upstream leakage and the size limit.
    (programme, "ams_ii_e_12", "fuel_energy"),
    (partial(benchmarked, 2), "ams_ii_e_12", "benchmark_reductions baseline_by_area project_emissions"),
    (partial(benchmarked, 3), "ams_ii_e_12", "baseline_by_occupants benchmark specific_emissions"),
    (programme, "ams_ii_h", "grid_baseline captive_baseline captive_factor boiler_fuel"),
    (programme, "ams_ii_h", "chiller_electricity refrigerant_baseline cooling_output"),
    (programme, "annex_1", "upstream_leakage methane_leakage upstream_methane"),
    (programme, "annex_1", "project_gas baseline_fuels lng_leakage"),
    (analysed_fuels, "tool03", "combustion_emissions coefficient_by_mass coefficient_by_volume"),
    (analysed_fuels, "tool03", "coefficient_by_energy"),
    (consumers, "tool05", "project_emissions baseline_emissions leakage_emissions captive_factor"),
    (consumers, "tool05", "cogenerated_emissions mean_fuel_factor project_by_capacity leakage_by_capacity"),
    (fuelled_grid, "tool07", "simple_margin factor_from_fuel factor_from_efficiency adjusted_margin"),
    (fuelled_grid, "tool07", "marginal_share build_margin combined_margin"),
    # These two give no tonne here. They decide whether the simple margin may be used, and so whether there is one.
    (by_mean_of_shares, "tool07", "mean_of_shares"),
    (by_share_of_totals, "tool07", "share_of_totals"),
]
PROJECT_OF = {f"{text}.{name}": build for build, text, names in DRIVEN for name in names.split()}


@contextmanager
def scaled(equation, factor):
    printed = equation.function
    planted = Cited(Default("k_test", "A planted factor", factor, "", "test"))
    # An equation is frozen, and its users hold the object itself.
    object.__setattr__(equation, "function", lambda *terms: printed(*terms) * planted)
    try:
        yield
    finally:
        object.__setattr__(equation, "function", printed)


def outcome(path):
    """The reductions; for a tool, its emissions or its combined margin. None if the run stops."""
    result = xlcalc.check(path)
    if result.total is None:
        return result.grid.cm if result.grid else None
    if result.total.reductions is None:
        return sum(tonnes for tonnes in astuple(result.total) if tonnes is not None)
    return result.total.reductions


def test_every_declared_equation_has_a_project():
    assert set(PROJECT_OF) == set(declared_equations())


@pytest.mark.parametrize("name", PROJECT_OF)
def test_scaling_an_equation_moves_the_result(name, tmp_path):
    build = PROJECT_OF[name]
    path = build().save(tmp_path / "project.xlsx")
    as_printed = outcome(path)
    assert as_printed is not None, [f.message for f in xlcalc.check(path).findings if f.severity == "error"]
    with scaled(declared_equations()[name], 1.5):
        moved = outcome(path)
    if build in (by_mean_of_shares, by_share_of_totals):
        assert moved is None
    else:
        assert moved is not None
        assert moved != pytest.approx(as_printed, rel=1e-6)
