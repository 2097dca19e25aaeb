"""Each mistake gets an error that names its cell, and one run reports them all."""

from datetime import date

import pytest
from support.projects import errors, found, office, option_1, reductions


def changed(sheet, row, **cells):
    project = office(option_1())
    project.sheets[sheet][row] |= {name.replace("_", " "): value for name, value in cells.items()}
    return project


@pytest.mark.parametrize(
    ("sheet", "row", "cells", "code", "place", "advice"),
    [
        ("Readings", 3, {"Unit": "kW"}, "unit-wrong-kind", "Readings!F5", "Enter the energy"),
        ("Readings", 3, {"Item": "Electricty"}, "item-unknown", "Readings!B5", '"Electricity"'),
        ("Readings", 3, {"ID": "A1"}, "id-unknown", "Readings!A5", '"A"'),
        ("Readings", 3, {"From": date(2021, 1, 1)}, "reading-dates", "Readings!D5", "last day"),
        ("Readings", 3, {"To": 2020}, "reading-dates", "Readings!D5", "before it starts"),
        ("Parameters", 0, {"Value": 500}, "factor-slip", "Parameters!B2", "kgCO2/MWh"),
        ("Parameters", 0, {"Data_unit": "tCO2/t"}, "unit-wrong-kind", "Parameters!C2", "tCO2/MWh"),
        ("Parameters", 0, {"Data_unit": None}, "unit-wrong-kind", "Parameters!C2", "no unit"),
        ("Parameters", 0, {"Value": None}, "parameter-missing", "Parameters!B2", "2021"),
        ("Parameters", 1, {"Value": 0.2}, "percent-ambiguous", "Parameters!B3", "0.2% or 20%"),
        ("Parameters", 1, {"Value": 120}, "parameter-value", "Parameters!B3", "100%"),
        ("Parameters", 1, {"Value": 100}, "parameter-value", "Parameters!B3", "100%"),
        ("Occupancy", 0, {"Operating hours (h/week)": 2000}, "hours-impossible", "Occupancy!A2", "168"),
        ("Weather", 3, {"Base temperature (C)": 15}, "base-temperature", "Weather!A5", "one temperature"),
        ("Weather", 3, {"Year": 2020}, "weather-missing", "Weather!A6", "2021"),
        ("Buildings", 0, {"Region": "Citty"}, "weather-missing", "Buildings!E2", '"City"'),
    ],
)
def test_one_mistake_gives_one_error(sheet, row, cells, code, place, advice):
    result = changed(sheet, row, **cells).check()
    assert errors(result) == [(code, place)]
    assert advice in result.findings[0].message


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"Version": "11"}, "version-unknown"),
        ({"Methodology": "AMS-II.F", "Version": "10.0"}, "version-unknown"),
        ({"Methodology": "AMS-I.D"}, "methodology-unknown"),
        ({"Option": 4}, "option-unknown"),
        ({"Template_format": 2}, "format-unknown"),
        ({"Period_end": date(2020, 12, 31)}, "period-reversed"),
        (
            {
                "Project_start_date": date(2021, 1, 2),
                "Baseline_start": date(2017, 1, 1),
                "Baseline_end": date(2019, 12, 31),
            },
            "period-before-start",
        ),
        ({"Baseline_start": date(2018, 1, 1), "Baseline_end": date(2019, 12, 31)}, "baseline-window"),
        ({"Baseline_start": date(2016, 1, 1), "Baseline_end": date(2018, 12, 31)}, "baseline-window"),
        ({"Baseline_start": date(2017, 1, 1)}, "baseline-window"),
    ],
)
def test_project_mistakes(fields, code):
    (finding,) = found(office(option_1(**fields)).check(), code)
    assert (finding.severity, finding.sheet) == ("error", "Project")


def test_parameter_rows():
    project = office(option_1()).parameter("EF_EL", 0.6, "tCO2/MWh").parameter("TLD", 5, "%")
    project.parameter("EF_EL", 0.7, "tCO2/MWh", Applies_to="Citty").parameter("NCV", 43, "GJ/t")
    result = project.check()
    assert sorted(errors(result)) == [
        ("applies-to-unknown", "Parameters!E6"),
        ("parameter-conflict", "Parameters!B4"),
        ("parameter-unknown", "Parameters!A5"),
        ("parameter-value", "Parameters!B7"),
    ]
    assert '"TDL"' in found(result, "parameter-unknown")[0].message


def test_the_most_specific_row_wins_then_the_year():
    project = office(option_1()).parameter("EF_EL,k,y", 0.6, "tCO2/MWh", Year=2021)
    assert reductions(project) == pytest.approx(24)
    assert reductions(project.parameter("ef_el", 0.7, "tCO2/MWh", Applies_to="office")) == pytest.approx(28)
    assert reductions(project.parameter("EF_EL", 0.8, "tCO2/MWh", Applies_to="City")) == pytest.approx(32)
    assert reductions(project.parameter("EF_EL", 900, "gCO2/kWh", Applies_to="A")) == pytest.approx(36)


@pytest.mark.parametrize(
    ("value", "unit", "losses"),
    [(20, "%", 0.2), ("20%", "%", 0.2), (0.2, "fraction", 0.2), ("0.2%", None, 0.002)],
)
def test_ways_to_give_losses(value, unit, losses):
    assert reductions(changed("Parameters", 1, Value=value, Data_unit=unit)) == pytest.approx(
        20 / (1 - losses)
    )


def test_one_run_reports_mistakes_of_every_stage():
    project = changed("Readings", 0, Quantity="n/a").read("B", "Electricity", 2022, 1, "MWh")
    del project.sheets["Readings"][1], project.sheets["Parameters"][1], project.sheets["Occupancy"]
    places = [place for _, place in errors(project.check())]
    assert sorted(places) == ["Occupancy!A2", "Parameters!A3", "Readings!A5", "Readings!C3", "Readings!E2"]
