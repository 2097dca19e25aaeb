"""The data/parameter tables that several methodologies share."""

from dataclasses import replace
from functools import partial

from xlcalc.schema.spec import Extra, ParameterSpec

BOTH_SIDES = "Baseline and project emissions"

EF_EL = ParameterSpec(
    "EF_EL",
    "CO2 emitted for each unit of electricity by the grid or captive plant that supplies it",
    "tCO2/MWh",
    "tCO2/MWh",
    other_symbols=("EF_EL,k,y", "EF_elec,y", "EF_G,y", "EF_grid", "EF_grid,CM,y"),
    required=True,
    source_hint="The published combined margin of your grid, with its publisher and year.",
    measurement="Calculated as the combined margin of the grid",
    frequency="Yearly, unless the PDD fixes it for the crediting period",
    purpose=BOTH_SIDES,
    usual=(0.02, 1.6),
    is_published=True,
)
TDL = ParameterSpec(
    "TDL",
    "Share of the electricity that is lost between the power plant and the building",
    "",
    "%",
    other_symbols=("TDL_AVG-k,y", "TDL_y"),
    required=True,
    source_hint="The utility's or regulator's figure for technical losses. Enter 0 for a captive plant.",
    measurement="Technical losses only, as TOOL05 requires",
    frequency="Yearly",
    purpose=BOTH_SIDES,
    usual=(0, 0.35),
    is_published=True,
)
ER_PDD = ParameterSpec(
    "ER_PDD",
    "Reductions that the PDD estimates for a year",
    "tCO2e",
    "tCO2e",
    monitored=False,
    source_hint="The registered PDD. Give a row for each year. For a part year, enter the crediting period on Project.",
    purpose="Comparison with the result; the cap in a year above the size limit",
    by_name=False,
)
ER_DEFICIT = ParameterSpec(
    "ER_DEFICIT",
    "Negative reductions of earlier periods that are still to be made good, as a positive number",
    "tCO2e",
    "tCO2e",
    monitored=False,
    source_hint="The previous monitoring report.",
    purpose="Deducted from the claim",
    is_published=True,
    by_name=False,
    by_year=False,
)

_leakage = partial(ParameterSpec, purpose="Leakage", extras=(Extra.PROGRAMME,))
_upstream = partial(
    _leakage,
    ref="Annex 1",
    is_published=True,
    source_hint="National data, if reliable. Name the fuel under Applies to. Blank takes the default.",
)
GWP_CH4 = _upstream(
    "GWP_CH4",
    "Global warming potential of methane",
    "tCO2e/tCH4",
    "tCO2e/tCH4",
    source_hint="Blank takes the default.",
    usual=(20, 36),
    by_name=False,
    monitored=False,
)
EF_UPSTREAM = _upstream(
    "EF_UPSTREAM", "Upstream methane of a gas or oil", "tCH4/PJ", "tCH4/PJ", usual=(2, 1500)
)
EF_UPSTREAM_COAL = _upstream(
    "EF_UPSTREAM_COAL", "Upstream methane of a coal", "tCH4/kt", "tCH4/kt", usual=(0.2, 25)
)
EF_LNG = _upstream("EF_LNG", "Upstream CO2 of liquefied natural gas", "tCO2/TJ", "tCO2/TJ", usual=(2, 20))
ANNEX_I_SHARE = _upstream(
    "ANNEX_I_SHARE",
    "Share of a fuel's upstream emissions that arises in Annex I parties to the Kyoto Protocol",
    "",
    "%",
    source_hint="Trade statistics. Name the fuel under Applies to. It is left out of leakage from 2008.",
)
_count = partial(_leakage, unit="", data_unit="units", required=True)
N_DISTRIBUTED = _count(
    "N_DISTRIBUTED",
    "Number of items of project equipment that replaced old ones",
    source_hint="The register.",
    comment="Enter 0 if nothing was replaced, or if the old equipment is entered as leakage",
)
N_SCRAPPED = _count(
    "N_SCRAPPED",
    "Number of items of replaced equipment that were scrapped",
    source_hint="The verified record.",
)

CREDITING = (ER_PDD, ER_DEFICIT)
PROGRAMME = (N_DISTRIBUTED, N_SCRAPPED, GWP_CH4, EF_UPSTREAM, EF_UPSTREAM_COAL, EF_LNG, ANNEX_I_SHARE)

# These tables only describe: their values are on other sheets.
EC = ParameterSpec(
    "EC",
    "Electricity consumed under the project",
    "MWh",
    "MWh",
    other_symbols=("EC_j,y", "EC_j,i,y", "EC_y"),
    held_on="Readings",
    source_hint="The meters or bills behind the readings.",
    measurement="Electricity meters, one for each source where possible",
    frequency="Continuous, recorded at least monthly",
    quality="Meters are calibrated, and readings are compared with invoices",
    purpose="Project emissions",
)
EC_BL = ParameterSpec(
    "EC_BL",
    "Electricity that would be consumed in a year without the project",
    "MWh",
    "MWh",
    other_symbols=("EC_BL,j",),
    held_on="Readings",
    monitored=False,
    source_hint="The meters, bills or simulation behind the baseline readings.",
    measurement="The yearly mean of the baseline period",
    purpose="Baseline emissions",
)
ECF_BL = replace(
    EC_BL,
    symbol="ECF_BL",
    description="Fuel that would be burnt in a year without the project. The equations take its net energy",
    unit="GJ",
    data_unit="GJ",
    other_symbols=("ECF_BL,j", "EFC_BL,j"),
)
FC = ParameterSpec(
    "FC",
    "Quantity of each fuel burnt under the project",
    "fuel_unit",
    "mass or volume",
    "TOOL03 03.0, data/parameter table 1",
    other_symbols=("FC_i,j,y", "FC_f,j,y", "FC_k,j,i,y"),
    held_on="Readings",
    source_hint="The meters, tank logs or bills behind the readings.",
    measurement="Mass or volume meters on site, or a calibrated ruler gauge on a daily tank",
    frequency="Continuous",
    quality="Compared each year with purchases and the change in stock",
    purpose="Project emissions",
)


def _fuel_property(symbol: str, what: str, unit: str, table: int, *others: str) -> ParameterSpec:
    return ParameterSpec(
        symbol,
        f"{what} of each fuel, averaged over the year's deliveries",
        unit,
        unit,
        f"TOOL03 03.0, data/parameter table {table}",
        other_symbols=others,
        held_on="Fuels",
        source_hint="Give the source beside each value on Fuels.",
        measurement="From the supplier's invoice where possible; tests follow a fuel standard",
        frequency="Each delivery; a default is reviewed yearly",
        quality="Compared with the IPCC's range",
        purpose="The fuel's emission coefficient",
    )


CARBON = _fuel_property("w_C", "Carbon fraction", "tC/t", 2, "w_C,i,y")
DENSITY = replace(
    _fuel_property("rho", "Density", "t/m3", 3, "rho_i,y", "ρ_i,y"), quality="Compared with the usual range"
)
NCV = replace(
    _fuel_property("NCV", "Net calorific value", "GJ/t", 4, "NCV_i,y", "NCV_f,y", "NCV_f", "NCV_k"),
    data_unit="GJ per mass or volume",
)
EF_CO2 = _fuel_property(
    "EF_CO2", "Emission factor", "tCO2/GJ", 5, "EF_CO2,i,y", "EF_CO2,f,BL", "EF_CO2,AVG-f,y", "EF_CO2,k"
)
FUEL_TABLES = (FC, NCV, EF_CO2, CARBON, DENSITY)
