"""TOOL03 03.0: CO2 from burning fossil fuels. A `fuel_unit` is the unit in which the fuel is measured."""

from xlcalc.model.expressions.expr import Cited, Default, Expr
from xlcalc.model.texts import Text

TOOL03 = Text("TOOL03 03.0")

_CO2 = Default("M_CO2", "Molar mass of CO2", 44, "tCO2", TOOL03.paragraph("7(a)"))
_CARBON = Default("M_C", "Molar mass of carbon", 12, "tC", TOOL03.paragraph("7(a)"))


@TOOL03.equation(1, "PE_FC,j,y", unit="tCO2")
def combustion_emissions(fc: Expr, coef: Expr) -> Expr:
    """CO2 from one fuel, paragraph 6. A process emits the sum over its fuels."""
    return fc * coef


@TOOL03.equation(2, "COEF_i,y", unit="tCO2/t")
def coefficient_by_mass(w_c: Expr) -> Expr:
    """Option A for a fuel that is weighed, paragraph 7(a). `w_c` is in tC/t."""
    return w_c * Cited(_CO2) / Cited(_CARBON)


@TOOL03.equation(3, "COEF_i,y", unit="tCO2/m3")
def coefficient_by_volume(w_c: Expr, rho: Expr) -> Expr:
    """Option A for a fuel that is measured by volume, paragraph 7(a). `rho` is in t/m3."""
    return w_c * rho * Cited(_CO2) / Cited(_CARBON)


@TOOL03.equation(4, "COEF_i,y", unit="tCO2/fuel_unit")
def coefficient_by_energy(ncv: Expr, ef_co2: Expr) -> Expr:
    """Option B, paragraph 7(b). `ncv` is in GJ for each unit of fuel, and `ef_co2` in tCO2/GJ."""
    return ncv * ef_co2
