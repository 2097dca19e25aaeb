"""TOOL07's equations on literal values; the expected ones are plain arithmetic on the printed equations."""

import pytest
from support.grids import given

from xlcalc.equations import tool07
from xlcalc.model.expressions.expr import Column
from xlcalc.model.expressions.links import all_rows
from xlcalc.model.table import Table

PER_MWH = "tCO2/MWh"


def test_equation_1():
    years = Table("Years", "", range(5))
    shares = Column(years, "s", "Share", [0.6, 0.6, 0.4, 0.4, 0.3])
    assert tool07.mean_of_shares(all_rows(years), shares).value == pytest.approx(0.46)


@pytest.mark.parametrize(
    ("number", "equation", "arguments", "expected"),
    [
        (2, tool07.share_of_totals, [(300, "MWh"), (1200, "MWh")], 0.25),
        (3, tool07.simple_margin, [(720, "tCO2"), (800, "MWh")], 0.9),
        (4, tool07.factor_from_fuel, [(55, "tCO2"), (100, "MWh")], 0.55),
        (5, tool07.factor_from_efficiency, [(0.095, "tCO2/GJ"), (0.38, "")], 0.9),
        (10, tool07.adjusted_margin, [(0.25, ""), (0.8, PER_MWH), (0.2, PER_MWH)], 0.65),
        (11, tool07.marginal_share, [(2190, "h")], 0.25),
        (15, tool07.build_margin, [(100, "tCO2"), (250, "MWh")], 0.4),
        (16, tool07.combined_margin, [(0.8, PER_MWH), (0.75, ""), (0.4, PER_MWH), (0.25, "")], 0.7),
    ],
)
def test_equation(number, equation, arguments, expected):
    assert equation(*(given(*argument) for argument in arguments)).value == pytest.approx(expected)
    assert equation.ref == f"TOOL07 07.0, equation {number}"
