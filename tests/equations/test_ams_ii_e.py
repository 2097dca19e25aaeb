"""AMS-II.E's equations on literal values. Each expected value is worked out in the comment beside it."""

import pytest

from xlcalc.equations import ams_ii_e_10 as v10
from xlcalc.equations import ams_ii_e_12 as v12
from xlcalc.model.expressions.expr import Cited, Default, UnitMismatchError


def given(*values):
    """Each is a number, or a number with its unit: "80 MWh"."""
    pairs = (str(value).partition(" ")[::2] for value in values)
    return [Cited(Default("x", "A test's value", float(number), unit, "")) for number, unit in pairs]


NUMBERED = [
    (1, v12.reductions, ("5 tCO2", "7 tCO2", "-2 tCO2"), 10),
    (2, v12.electricity_savings, ("100 MWh", "60 MWh", 0.2, "0.7 tCO2/MWh"), 35),  # 40 / 0.8 x 0.7
    (3, v12.fuel_savings, ("1000 GJ", "700 GJ", "0.056 tCO2/GJ"), 16.8),  # 300 x 0.056
    (4, v12.fuel_energy, ("12 t", "43 GJ/t"), 516),
    (5, v12.fuel_switching, ("700 GJ", "0.074 tCO2/GJ", "0.056 tCO2/GJ"), 12.6),  # 700 x 0.018
    (6, v12.benchmark_reductions, ("62 tCO2", "50 tCO2"), 12),
    (7, v12.baseline_by_area, ("0.062 tCO2/m2", "1500 m2"), 93),
    (8, v12.project_emissions, ("45 MWh", "0.6 tCO2/MWh", 0.1, "4 tCO2"), 34),  # 27 / 0.9 + 4
    (9, v12.baseline_by_occupants, ("0.8 tCO2/person", "3.5 person"), 2.8),
    (10, v12.benchmark, ("2.1 tCO2/person", 3), 0.7),
    (11, v12.specific_emissions, ("2 tCO2", "1.5 tCO2", "0.5 tCO2", "5 person"), 0.8),
]


@pytest.mark.parametrize(("number", "equation", "values", "expected"), NUMBERED)
def test_a_numbered_equation(number, equation, values, expected):
    assert equation(*given(*values)).value == pytest.approx(expected)
    assert equation.ref == f"AMS-II.E 12.0, equation {number}"


@pytest.mark.parametrize(
    ("function", "values", "expected"),
    [
        (v12.solar_output, ("10 kW", "8760 h"), 10_512),  # 12% of 87,600
        (v12.best_units, (15,), 3),
        (v12.best_units, (16,), 4),  # 3.2, rounded up
        (v10.emissions, ("60 MWh", "0.5 tCO2/MWh"), 30),
    ],
)
def test_a_rule_given_in_words(function, values, expected):
    assert function(*given(*values)).value == pytest.approx(expected)


@pytest.mark.parametrize(
    ("test", "on_the_limit", "beyond"),
    [
        (v12.occupancy_holds, ("2.4 person", "3 person"), ("2.39 person", "3 person")),
        (v12.hours_hold, ("30 h/week",), ("29.9 h/week",)),
        (v12.similar_in_size, ("120 m2", "100 m2"), ("121 m2", "100 m2")),
    ],
)
def test_a_condition_includes_its_limit(test, on_the_limit, beyond):
    assert (test(*given(*on_the_limit)).value, test(*given(*beyond)).value) == (True, False)


def test_a_wrong_unit_is_refused():
    with pytest.raises(UnitMismatchError):
        v12.baseline_by_area(*given("0.8 tCO2/person", "1500 m2"))
