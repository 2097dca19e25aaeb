"""AMS-II.H's equations on literal values; the expected ones are plain arithmetic on the printed equations."""

import pytest

from xlcalc.equations import ams_ii_h
from xlcalc.model.expressions.expr import Cited, Default


@pytest.mark.parametrize(
    ("equation", "arguments", "expected"),
    [
        (ams_ii_h.grid_baseline, [(1000, "MWh"), (0.8, "tCO2/MWh")], 800),
        (ams_ii_h.captive_baseline, [(500, "MWh"), (0.7, "tCO2/MWh")], 350),
        (ams_ii_h.captive_factor, [(3.2, "tCO2/fuel_unit"), (0.25, "fuel_unit/MWh")], 0.8),
        (ams_ii_h.boiler_fuel, [(20, "TJ"), (0.8, "")], 25),
        (ams_ii_h.chiller_electricity, [(4000, "MWh"), (5, "")], 800),
        (ams_ii_h.refrigerant_baseline, [(0.012, "t/yr"), (1300, "tCO2/t")], 15.6),
        (ams_ii_h.cooling_output, [(1000, "t"), (5, "K")], 21000),
    ],
)
def test_equation(equation, arguments, expected):
    given = (Cited(Default("x", "A literal value", value, unit, "test")) for value, unit in arguments)
    assert equation(*given).value == pytest.approx(expected)
