"""AMS-II.H 01: cogeneration and trigeneration at an industrial facility."""

from xlcalc.model.expressions.expr import Cited, Default, Expr
from xlcalc.model.texts import Text

V01 = Text("AMS-II.H 01")

C_PW = Default("C_pw", "Specific heat capacity of water", 4.2, "MJ/t/K", V01.paragraph("11(g)"))


# The text calls the next two BE_P,y and BE_p,y, which a reader can hardly tell apart.
@V01.equation(1, "BE_grid,y", unit="tCO2")
def grid_baseline(e_p: Expr, ef_g: Expr) -> Expr:
    """The MWh displaced from the grid, at its tCO2/MWh. Paragraph 9(a)."""
    return e_p * ef_g


@V01.equation(2, "BE_cp,y", unit="tCO2")
def captive_baseline(e_p: Expr, ef_cp: Expr) -> Expr:
    """The MWh displaced from a captive plant, at its tCO2/MWh. Paragraph 9(b)."""
    return e_p * ef_cp


@V01.equation(3, "EF_cp", unit="tCO2/MWh")
def captive_factor(coef: Expr, sfc_cp: Expr) -> Expr:
    """The tCO2 in a unit of fuel, times the units burnt for a MWh. Paragraph 9(d)(iii)."""
    return coef * sfc_cp


@V01.equation(4, "FC_y", unit="TJ")
def boiler_fuel(s_p: Expr, eta_cs: Expr) -> Expr:
    """The fuel that a boiler would have burnt for the TJ of heat delivered. Paragraph 10(b)."""
    return s_p / eta_cs


@V01.equation(5, "E_BC,y", unit="MWh")
def chiller_electricity(c_p: Expr, cop_c: Expr) -> Expr:
    """The electricity that a chiller would have used for the MWh of cooling. Paragraph 11(b)."""
    return c_p / cop_c


@V01.equation(6, "BE_LR,y", unit="tCO2")
def refrigerant_baseline(slr_c: Expr, gwp_j: Expr) -> Expr:
    """The tonnes of refrigerant lost in a year, at their warming potential. Paragraph 11(e)."""
    return slr_c * gwp_j


@V01.equation(7, "C_p,y", unit="MJ")
def cooling_output(m: Expr, delta_t: Expr) -> Expr:
    """From the tonnes of chilled water, and the °C between its return and supply. Paragraph 11(g)."""
    return m * Cited(C_PW) * delta_t
