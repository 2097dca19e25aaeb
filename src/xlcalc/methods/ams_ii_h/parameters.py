"""The data/parameter tables of AMS-II.H."""

from dataclasses import replace
from functools import partial

from xlcalc.equations.ams_ii_h import V01
from xlcalc.schema import parameters
from xlcalc.schema.spec import ParameterSpec

_BASELINE = "Baseline emissions"
_performance = partial(
    ParameterSpec,
    monitored=False,
    purpose=_BASELINE,
    comment="Values are typed only for equipment that would be built, one row for each candidate",
    candidates=True,
)

ETA = _performance(
    "ETA",
    "Efficiency of a displaced boiler, on net calorific value",
    "",
    "%",
    V01.paragraph("10(c)"),
    other_symbols=("eta_cs", "η_cs", "η"),
    source_hint="Two manufacturers' data sheets, or a test of a similar unit. Blank takes 100%.",
    measurement="Existing: heat over fuel in three years. Would be built: the highest candidate",
)
COP = _performance(
    "COP",
    "Cooling of a displaced chiller for each unit of electricity (kW/kW), or the reverse in kW/TR",
    "",
    "kW/kW",
    V01.paragraph("11(c)"),
    other_symbols=("COP_c",),
    source_hint="Two manufacturers' data sheets, or a test of a similar unit.",
    measurement="Existing: cooling over electricity in three years. Would be built: the best candidate",
    other_units=("kW/TR", "kWh/TRh"),
)
SFC = _performance(
    "SFC",
    "Fuel that a displaced captive plant burns for each unit of electricity",
    "GJ/MWh",
    "kg/kWh",
    V01.paragraph("9(d)"),
    other_symbols=("SFC_cp",),
    source_hint="Two manufacturers' data sheets. The fuel may be a mass, a volume or an energy.",
    measurement="Existing: fuel over electricity in three years. Would be built: the lowest candidate",
    other_units=("t/MWh", "m3/MWh"),
)
GWP = ParameterSpec(
    "GWP_j",
    "Global warming potential of a refrigerant",
    "tCO2e/t",
    "tCO2e/t",
    V01.part("paragraphs 11(e) and 14"),
    monitored=False,
    source_hint="An IPCC assessment report; the third for a gas outside the Kyoto Protocol.",
    purpose="Baseline emissions and leakage",
    is_published=True,
    comment="A value is typed only for a refrigerant that xlcalc does not list",
)
WATER_DENSITY = ParameterSpec(
    "RHO_W",
    "Density of the chilled or hot water",
    "t/m3",
    "kg/m3",
    V01.paragraph("11(g)"),
    monitored=False,
    source_hint="A table of water's properties, at the temperature of the flow meter. For hot water by volume too.",
    purpose=_BASELINE,
    comment="Needed only if chilled water is read as a volume",
    usual=(0.85, 1.001),
    is_published=True,
)

# These tables only describe: their values come from Readings.
POWER_DELIVERED = ParameterSpec(
    "E_P",
    "Electricity that the project plant delivers inside the boundary, net of its own use",
    "MWh",
    "MWh",
    V01.paragraph("16(b)"),
    other_symbols=("E_P,y",),
    held_on="Readings",
    source_hint="The meters behind the readings.",
    measurement="Electricity meters",
    frequency="Continuous, recorded at least monthly",
    quality="Meters are calibrated",
    purpose=_BASELINE,
)
HEAT_DELIVERED = replace(
    POWER_DELIVERED,
    symbol="S_P",
    description="Heat that the project plant delivers, net of its own use",
    unit="TJ",
    data_unit="TJ",
    other_symbols=("S_P,y",),
    measurement="Flow, temperature and pressure of the steam, less the heat of the feedwater",
)
COOLING_DELIVERED = replace(
    POWER_DELIVERED,
    symbol="C_P",
    description="Cooling that the project plant delivers, net of its own use",
    other_symbols=("C_P,y",),
    measurement="Flow of chilled water, and the difference between its return and supply temperatures",
)
LEAKAGE_RATE = ParameterSpec(
    "SLR_C",
    "Refrigerant that a displaced chiller would lose in a year",
    "t/yr",
    "t/yr",
    V01.paragraph("11(f)"),
    held_on="Readings",
    monitored=False,
    source_hint="The chiller's charging records.",
    measurement="The lower of the mean recharge in three years and the IPCC's rate",
    purpose=_BASELINE,
)

TABLES = (
    replace(parameters.EF_EL, ref=V01.part("paragraphs 9(a) and 12")),
    *parameters.CREDITING,
    ETA,
    COP,
    SFC,
    WATER_DENSITY,
    GWP,
    *parameters.PROGRAMME,
    POWER_DELIVERED,
    HEAT_DELIVERED,
    COOLING_DELIVERED,
    LEAKAGE_RATE,
    replace(parameters.EC, ref=V01.paragraph("16(c)")),
    *parameters.FUEL_TABLES,
)
