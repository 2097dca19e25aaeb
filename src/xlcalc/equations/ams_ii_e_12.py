"""AMS-II.E 12.0: buildings. The final draft of 3 July 2020 (MP 82, annex 3).

Each function is for one building unit j in one year y; the sums over units are taken where it is applied.
Electricity is in MWh, fuel energy in GJ, floor area in m2. `plus` adds those terms that a unit has.
"""

from xlcalc.model.expressions.cases import plus
from xlcalc.model.expressions.expr import Cited, Default, Expr
from xlcalc.model.expressions.functions import at_least, round_up, within
from xlcalc.model.texts import Text

V12 = Text("AMS-II.E 12.0")
P27 = V12.paragraph(27)

PV_AVAILABILITY = Default(
    "k_PV", "Mean output of solar panels, as a share of their capacity", 0.12, "", V12.paragraph(22)
)
TOLERANCE = Default("tol_27", "Allowed change in occupants and in degree days", 0.2, "", P27)
LEAST_HOURS = Default("h_min", "Fewest weekly hours of a building that is not a home", 30, "h/week", P27)
AREA_TOLERANCE = Default("tol_GFA", "Allowed difference in floor area", 0.2, "", V12.paragraph("34(d)"))
TOP = Default("top", "Share of a sample that counts as the best performing", 0.2, "", V12.paragraph(40))


# Option 1: against the unit's own baseline.


@V12.equation(1, "ER", unit="tCO2")
def reductions(er_elec_savings: Expr, er_fuel_savings: Expr, er_fuel_switching: Expr) -> Expr:
    """Paragraph 19."""
    return plus(er_elec_savings, er_fuel_savings, er_fuel_switching)


@V12.equation(2, "ER_ElecSavings", unit="tCO2")
def electricity_savings(ec_bl: Expr, ec: Expr, tdl: Expr, ef_el: Expr) -> Expr:
    """Paragraph 20. TDL is the share lost in the grid, and EF_EL is in tCO2/MWh."""
    return (ec_bl - ec) / (1 - tdl) * ef_el


def solar_output(capacity: Expr, hours: Expr) -> Expr:
    """Paragraph 22: the kWh of panels that are not metered, from their kW."""
    return capacity * Cited(PV_AVAILABILITY) * hours


@V12.equation(3, "ER_FuelSavings", unit="tCO2")
def fuel_savings(ecf_bl: Expr, ecf: Expr, ef_avg: Expr) -> Expr:
    """Paragraph 23. EF_AVG is the mean factor of the project's fuels, in tCO2/GJ."""
    return (ecf_bl - ecf) * ef_avg


@V12.equation(4, "ECF", unit="GJ")
def fuel_energy(fc: Expr, ncv: Expr) -> Expr:
    """Paragraph 24: a mass or volume, times the GJ in one unit of it."""
    return fc * ncv


@V12.equation(5, "ER_FuelSwitching", unit="tCO2")
def fuel_switching(ecf: Expr, ef_bl: Expr, ef_avg: Expr) -> Expr:
    """Paragraph 25. EF_BL is the mean factor of the baseline's fuels."""
    return ecf * (ef_bl - ef_avg)


def occupancy_holds(occupancy: Expr, occupancy_bl: Expr) -> Expr:
    """Paragraph 27(a), for homes."""
    return within(occupancy, occupancy_bl, Cited(TOLERANCE))


def hours_hold(h_op: Expr) -> Expr:
    """Paragraph 27(b), for all other units."""
    return at_least(h_op, Cited(LEAST_HOURS))


def similar_in_size(gfa: Expr, gfa_project: Expr) -> Expr:
    """Paragraph 34(d)."""
    return within(gfa, gfa_project, Cited(AREA_TOLERANCE))


# Option 2: against a benchmark per square metre.


@V12.equation(6, "ER_j,y", unit="tCO2")
def benchmark_reductions(be: Expr, pe: Expr) -> Expr:
    """Paragraph 35."""
    return be - pe


@V12.equation(7, "BE_j,y", unit="tCO2")
def baseline_by_area(se_top20: Expr, gfa: Expr) -> Expr:
    """Paragraph 36. SE is in tCO2/m2 a year."""
    return se_top20 * gfa


@V12.equation(8, "PE_j,y", unit="tCO2")
def project_emissions(ec: Expr, ef_elec: Expr, tdl: Expr, pe_fuel: Expr) -> Expr:
    """Paragraph 37. PE_fuel is the sum over fuels of FC x NCV x EF_CO2, which TOOL03 gives."""
    return plus(ec * ef_elec / (1 - tdl), pe_fuel)


# Option 3: against a benchmark per occupant. Paragraph 43 takes the rest from option 2.


@V12.equation(9, "BE_j,y", unit="tCO2")
def baseline_by_occupants(se_top20: Expr, occ: Expr) -> Expr:
    """Paragraph 39. SE is in tCO2 a person and year."""
    return se_top20 * occ


def best_units(sample_size: Expr) -> Expr:
    """Paragraph 40: J, a fifth of the sample, rounded up."""
    return round_up(sample_size * Cited(TOP))


@V12.equation(10, "SE_Top20%", unit="tCO2/person")
def benchmark(sum_of_best_se: Expr, j: Expr) -> Expr:
    """Paragraph 40."""
    return sum_of_best_se / j


@V12.equation(11, "SE_j", unit="tCO2/person")
def specific_emissions(be_electricity: Expr, be_fuel: Expr, be_water: Expr, occ: Expr) -> Expr:
    """Paragraph 41, for one unit of the sample."""
    return plus(be_electricity, be_fuel, be_water) / occ
