"""TOOL05 03.0: emissions from using electricity.

A function takes the terms of one consumer or plant; an argument that starts with `sum_` is a sum as printed.
"""

from xlcalc.model.expressions.expr import Cited, Default, Expr
from xlcalc.model.expressions.functions import share
from xlcalc.model.texts import Text

TOOL05 = Text("TOOL05 03.0")


@TOOL05.equation(1, "PE_EC,j,y", unit="tCO2")
def project_emissions(ec_pj: Expr, ef_el: Expr, tdl: Expr) -> Expr:
    """Paragraph 16: the MWh of a consumer in the project, its factor in tCO2/MWh and its losses."""
    return ec_pj * ef_el * (1 + tdl)


@TOOL05.equation(2, "BE_EC,k,y", unit="tCO2")
def baseline_emissions(ec_bl: Expr, ef_el: Expr, tdl: Expr) -> Expr:
    """Paragraph 16: the same for the MWh that a consumer would take in the baseline."""
    return ec_bl * ef_el * (1 + tdl)


@TOOL05.equation(3, "LE_EC,l,y", unit="tCO2")
def leakage_emissions(ec_le: Expr, ef_el: Expr, tdl: Expr) -> Expr:
    """Paragraph 16: the same for a net rise in consumption outside the project."""
    return ec_le * ef_el * (1 + tdl)


_A2, _B2 = TOOL05.paragraph(20), TOOL05.paragraph(28)
LOSSES_TABLE, BOILER_TABLE = TOOL05.part("data/parameter table 3"), TOOL05.part("data/parameter table 7")
HEAT_TABLE = TOOL05.part("data/parameter table 6")
_IF_BASELINE, _IF_PROJECT = "where the baseline consumes more", "where the project consumes as much or more"

GRID_HIGH = Default("EF_grid,PJ", f"Grid factor {_IF_PROJECT}", 1.3, "tCO2/MWh", _A2)
GRID_LOW = Default("EF_grid,BL", f"Grid factor {_IF_BASELINE}", 0.4, "tCO2/MWh", _A2)
GRID_HYDRO = Default("EF_hydro,BL", f"Factor of a hydro grid {_IF_BASELINE}", 0.25, "tCO2/MWh", _A2)
HYDRO_GRID = Default("s_hydro", "Share of hydro power from which a grid counts as a hydro grid", 0.5, "", _A2)


@TOOL05.equation(4, "EF_EL", unit="tCO2/MWh")
def captive_factor(sum_fc_ncv_ef: Expr, sum_eg: Expr) -> Expr:
    """Paragraph 23: the tCO2 of all fuel that the captive plants burn, over the MWh that they generate."""
    return share(sum_fc_ncv_ef, sum_eg)


@TOOL05.equation(5, "E_power,n", unit="tCO2")
def cogenerated_emissions(sum_fc_ncv: Expr, hg: Expr, eta_boiler: Expr, ef_co2: Expr) -> Expr:
    """Paragraph 24: one plant's term of the numerator, from its fuel and heat in GJ.

    The sum of these takes the place of the fuel's CO2 in the equation above.
    """
    return (sum_fc_ncv - hg / eta_boiler) * ef_co2


START_UP = Default(
    "s_start", "Most of a plant's fuel energy that start-up fuel may be", 0.03, "", TOOL05.part("footnote 3")
)


@TOOL05.equation(6, "EF_mean", unit="tCO2/GJ")
def mean_fuel_factor(sum_fc_ncv_ef: Expr, sum_fc_ncv: Expr) -> Expr:
    """Paragraph 26(b)(iv): the tCO2 of a plant's fuels over their GJ."""
    return share(sum_fc_ncv_ef, sum_fc_ncv)


CAPTIVE_HIGH = Default("EF_captive,PJ", f"Captive plant's factor {_IF_PROJECT}", 1.3, "tCO2/MWh", _B2)
CAPTIVE_LOW = Default("EF_captive,BL", f"Captive plant's factor {_IF_BASELINE}", 0.4, "tCO2/MWh", _B2)

_PER_MW = Default(
    "EF_MW", "A year's CO2 for each MW of a captive plant", 11400, "tCO2/MW", TOOL05.paragraph(35)
)


@TOOL05.equation(7, "PE_CP,j", unit="tCO2")
def project_by_capacity(pp_cp: Expr) -> Expr:
    """Paragraph 35: a year's emissions from the rated MW of the plants that supply the project."""
    return Cited(_PER_MW) * pp_cp


@TOOL05.equation(8, "LE_CP,l", unit="tCO2")
def leakage_by_capacity(pp_cp: Expr) -> Expr:
    """Paragraph 35: the same for the plants that supply a source of leakage."""
    return Cited(_PER_MW) * pp_cp


NO_LOSSES = Default("TDL_captive", "Losses of a captive plant", 0, "", LOSSES_TABLE)
LOSSES_HIGH = Default("TDL_PJ", f"Grid losses {_IF_PROJECT}", 0.2, "", LOSSES_TABLE)
LOSSES_LOW = Default("TDL_BL", f"Grid losses {_IF_BASELINE}", 0.03, "", LOSSES_TABLE)
BOILER_HIGH = Default("eta_PJ", f"Boiler efficiency {_IF_PROJECT}", 1, "", BOILER_TABLE)
BOILER_LOW = Default("eta_BL", f"Boiler efficiency {_IF_BASELINE}", 0.6, "", BOILER_TABLE)
