"""Annex 1: upstream leakage, as AMS-II.E, AMS-II.F and AMS-II.H print it. The numbers are AMS-II.H's."""

from xlcalc.model.expressions.cases import plus
from xlcalc.model.expressions.expr import Column, Default, Expr
from xlcalc.model.expressions.links import Group
from xlcalc.model.texts import Text

ANNEX_1 = Text("Annex 1")


@ANNEX_1.equation(1, "LE_up,y", unit="tCO2")
def upstream_leakage(le_ch4: Expr, le_lng: Expr) -> Expr:
    """Methane that escapes before the fuel arrives, plus the CO2 of LNG where there is any."""
    return plus(le_ch4, le_lng)


@ANNEX_1.equation(2, "LE_CH4,y", unit="tCO2")
def methane_leakage(ch4_project: Expr, ch4_baseline: Expr, gwp_ch4: Expr) -> Expr:
    """The bracket holds the methane of the project's natural gas, less that of the baseline's coal and oil."""
    return (ch4_project - ch4_baseline) * gwp_ch4


@ANNEX_1.equation(2, "CH4", unit="tCH4")
def upstream_methane(ff_ncv: Expr, ef_upstream: Expr) -> Expr:
    """One term of that bracket: a fuel's energy, FF × NCV in GJ, times its factor in tCH4/GJ."""
    return ff_ncv * ef_upstream


@ANNEX_1.equation(3, "CH4_PJ", unit="tCH4")
def project_gas(processes: Group, ch4: Column) -> Expr:
    """The sum over the processes i that burn natural gas, each already turned into methane."""
    return processes.sum(ch4)


@ANNEX_1.equation(4, "CH4_BL", unit="tCH4")
def baseline_fuels(processes: Group, ch4: Column) -> Expr:
    """The same sum for each coal or oil k that would have been burnt."""
    return processes.sum(ch4)


@ANNEX_1.equation(5, "LE_LNG", unit="tCO2")
def lng_leakage(ff_project: Expr, ef_lng: Expr) -> Expr:
    """Liquefying, shipping and regasifying. The gas is in GJ, as the default factor is per unit of energy."""
    return ff_project * ef_lng


LNG_CO2 = Default(
    "EF_LNG", "CO2 from liquefying, shipping and regasifying LNG", 6, "tCO2/TJ", lng_leakage.ref
)
