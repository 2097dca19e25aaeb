"""TOOL03's equations on literal values; the expected ones are plain arithmetic on the printed equations."""

import pytest

from xlcalc.equations import tool03
from xlcalc.model.expressions.expr import Cited, Default


def given(value, unit):
    return Cited(Default("x", "A literal value", value, unit, "test"))


@pytest.mark.parametrize(
    ("equation", "arguments", "expected"),
    [
        (tool03.combustion_emissions, [(10, "fuel_unit"), (3.2, "tCO2/fuel_unit")], 32),
        (tool03.coefficient_by_mass, [(0.75, "tC/t")], 2.75),
        (tool03.coefficient_by_volume, [(0.75, "tC/t"), (0.8, "t/m3")], 2.2),
        (tool03.coefficient_by_energy, [(43, "GJ/fuel_unit"), (0.074, "tCO2/GJ")], 3.182),
    ],
)
def test_equation(equation, arguments, expected):
    assert equation(*(given(*argument) for argument in arguments)).value == pytest.approx(expected)
