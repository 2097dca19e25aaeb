"""Annex 1 on literal values, worked out beside each."""

import pytest

from xlcalc.equations import annex_1
from xlcalc.model.expressions.cases import Nothing, Stack
from xlcalc.model.expressions.expr import Literal
from xlcalc.model.expressions.links import all_rows
from xlcalc.model.table import Table


def test_leakage_is_methane_plus_any_lng():
    assert annex_1.upstream_leakage(Literal(40, "tCO2"), Literal(6, "tCO2")).value == 46
    assert annex_1.upstream_leakage(Literal(40, "tCO2"), Nothing("tCO2")).value == 40


def test_methane_is_that_of_the_gas_less_that_avoided():
    gas = annex_1.upstream_methane(Literal(30000, "GJ"), Literal(296e-6, "tCH4/GJ"))
    leakage = annex_1.methane_leakage(gas, Literal(2, "tCH4"), Literal(21, "tCO2/tCH4"))
    assert leakage.value == pytest.approx((8.88 - 2) * 21)


@pytest.mark.parametrize("equation", [annex_1.project_gas, annex_1.baseline_fuels])
def test_processes_add_up(equation):
    table = Table("Processes", "", ["kiln", "boiler"])
    methane = table.add(
        "CH4", "", unit="tCH4", expr=Stack(table, [Literal(2, "tCH4"), Literal(5, "tCH4")], "")
    )
    assert equation(all_rows(table), methane).value == 7


def test_lng():
    assert annex_1.lng_leakage(Literal(30000, "GJ"), Literal(0.006, "tCO2/GJ")).value == pytest.approx(180)
