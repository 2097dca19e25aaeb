"""TOOL07 07.0: the emission factor of a grid.

An argument that starts with `sum_` is a sum as printed. Equations 6 to 8 (off-grid plants) and 12 to 14
(dispatch data) are left out. Equation 9 is equation 3 with all plants as one.
"""

from xlcalc.model.expressions.expr import Cited, Column, Default, Expr
from xlcalc.model.expressions.functions import convert, share
from xlcalc.model.expressions.links import Group
from xlcalc.model.texts import Text

TOOL07 = Text("TOOL07 07.0")

BIOFUEL = Default("EF_bio", "Factor of electricity from biofuel", 0, "tCO2/MWh", TOOL07.paragraph(6))
IMPORTS = Default(
    "EF_import,0",
    "Factor of imports, by default and from Annex I",
    0,
    "tCO2/MWh",
    TOOL07.part("paragraphs 25(a) and 26"),
)
MOST_MUST_RUN = Default(
    "s_max", "Low-cost/must-run share that rules out the simple margin", 0.5, "", TOOL07.paragraph("40(a)")
)
# Paragraph 40: the years of that share, of a long-term one, and of the test by the lowest load.
SHARE_YEARS, LONG_TERM_YEARS, LOAD_YEARS = 5, 15, 3


@TOOL07.equation(1, "s_LCMR,mean", unit="")
def mean_of_shares(shares: Group, eg_lcmr_over_total: Column) -> Expr:
    """Paragraph 40(a)(i): the average of five years' low-cost/must-run shares."""
    return shares.mean(eg_lcmr_over_total)


@TOOL07.equation(2, "s_LCMR", unit="")
def share_of_totals(sum_eg_lcmr: Expr, sum_total: Expr) -> Expr:
    """Paragraph 40(a)(ii): the years' low-cost/must-run MWh over all their MWh, which is the ratio of the means."""
    return share(sum_eg_lcmr, sum_total)


# Paragraph 42(a): the years of an ex-ante operating margin.
EX_ANTE_YEARS = 3


@TOOL07.equation(3, "EF_OM,y", unit="tCO2/MWh")
def simple_margin(sum_eg_ef: Expr, sum_eg: Expr) -> Expr:
    """Paragraph 48: the tCO2 of the plants that are not low-cost/must-run, over their MWh."""
    return share(sum_eg_ef, sum_eg)


@TOOL07.equation(4, "EF_EL,m", unit="tCO2/MWh")
def factor_from_fuel(sum_fc_ncv_ef: Expr, eg: Expr) -> Expr:
    """Paragraph 49(a): the tCO2 of a unit's fuel, over its MWh."""
    return share(sum_fc_ncv_ef, eg)


@TOOL07.equation(5, "EF_eta", unit="tCO2/MWh")
def factor_from_efficiency(ef_co2: Expr, eta: Expr) -> Expr:
    """Paragraph 49(b): the fuel's tCO2/GJ over the unit's efficiency, times 3.6 GJ/MWh."""
    return convert(ef_co2 / eta, "tCO2/GJ", "tCO2/MWh")


@TOOL07.equation(10, "EF_OM,y", unit="tCO2/MWh")
def adjusted_margin(lambda_y: Expr, ef_m: Expr, ef_k: Expr) -> Expr:
    """Paragraph 56: `ef_k` is the mean factor of the low-cost/must-run plants, and `ef_m` that of the others."""
    return (1 - lambda_y) * ef_m + lambda_y * ef_k


HOURS = Default("h_year", "Hours in a year", 8760, "h", "365 days of 24 hours")


@TOOL07.equation(11, "lambda_y", unit="")
def marginal_share(hours: Expr) -> Expr:
    """Paragraph 59: from the hours in which low-cost/must-run plants are on the margin."""
    return hours / Cited(HOURS)


MOST_SWING = Default(
    "k_load", "Largest allowed ratio of the highest load to the lowest", 3, "", TOOL07.paragraph(61)
)
SAMPLE_UNITS = Default(
    "n_BM", "Number of newest units that form the other candidate sample", 5, "", TOOL07.paragraph(75)
)
SAMPLE_SHARE = Default(
    "s_BM", "Share of generation that the build-margin sample must reach", 0.2, "", TOOL07.paragraph(75)
)
# Paragraph 75(c): the age in years above which a unit is old.
OLD_YEARS = 10


@TOOL07.equation(15, "EF_grid,BM", unit="tCO2/MWh")
def build_margin(sum_eg_ef: Expr, sum_eg: Expr) -> Expr:
    """Paragraph 77: the tCO2 of the units in the sample, over their MWh."""
    return share(sum_eg_ef, sum_eg)


@TOOL07.equation(16, "EF_grid,CM", unit="tCO2/MWh")
def combined_margin(ef_om: Expr, w_om: Expr, ef_bm: Expr, w_bm: Expr) -> Expr:
    """Paragraph 85: the two margins, each with its weight."""
    return ef_om * w_om + ef_bm * w_bm


_WEIGHT = "Weight of the operating margin"
WIND_WEIGHT = Default("w_OM,wind", f"{_WEIGHT} for wind and solar power", 0.75, "", TOOL07.paragraph("86(a)"))
FIRST_WEIGHT = Default(
    "w_OM,1", f"{_WEIGHT} in the first crediting period", 0.5, "", TOOL07.paragraph("86(b)")
)
LATER_WEIGHT = Default(
    "w_OM,2", f"{_WEIGHT} in a later crediting period", 0.25, "", TOOL07.paragraph("86(b)")
)

# The build margins, in tCO2/MWh, that paragraph 91 gives a simplified combined margin besides 0.
SIMPLIFIED_BUILD_MARGINS = (0.326, 0.568)
