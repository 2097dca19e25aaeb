"""The data/parameter tables that only AMS-II.E has."""

from dataclasses import replace

from xlcalc.equations.ams_ii_e_12 import V12, baseline_by_area, benchmark
from xlcalc.schema.spec import Extra, ParameterSpec


def table(number: int) -> str:
    """Returns the reference to a data/parameter table of version 12.0."""
    return V12.part(f"data/parameter table {number}")


SE_GFA = ParameterSpec(
    "SE_GFA",
    "Yearly emissions per square metre of the best 20% of buildings in a category",
    "tCO2/m2",
    "tCO2/(m2 yr)",
    baseline_by_area.ref,
    other_symbols=("SE_CO2,Top20%,i",),
    monitored=False,
    source_hint="The approved standardized baseline. A blank value is computed from benchmark buildings.",
    purpose="Baseline emissions",
    usual=(0.005, 0.5),
    is_published=True,
)
SE_OCC = replace(
    SE_GFA,
    symbol="SE_OCC",
    description="Yearly emissions per occupant of the best 20% of homes in a category",
    unit="tCO2/person",
    data_unit="tCO2/(person yr)",
    ref=benchmark.ref,
    other_symbols=("SE_CO2,Top20%,occ,i",),
    usual=(0.05, 6),
)
ENERGY_SAVED = ParameterSpec(
    "ENERGY_SAVED",
    "Energy that the whole project saves in a year: electricity plus a third of the fuel",
    "GWh",
    "GWh",
    V12.paragraph(5),
    source_hint="Your estimate and its basis. Not needed when benchmark buildings give the baseline.",
    purpose="The size limit",
    by_name=False,
)
N = ParameterSpec(
    "N",
    "Number of buildings in a group of which only a sample is metered",
    "",
    "units",
    table(1),
    source_hint="The register of buildings. Name the group under Applies to.",
    frequency="Yearly",
    purpose="Scales the sample up to the group",
    extras=(Extra.SAMPLING,),
)
EUI_CODE = ParameterSpec(
    "EUI_CODE",
    "Most electricity plus fuel that a mandatory building code allows a new building in a year",
    "MWh/m2",
    "kWh/(m2 yr)",
    V12.part("Appendix 2, paragraph 3(c)"),
    monitored=False,
    source_hint="The code and its clause. Leave the value blank if there is no such code.",
    purpose="Caps the baseline of new buildings",
    usual=(0.01, 1),
    is_published=True,
    by_year=False,
    extras=(Extra.NEW_BUILDINGS,),
)


def _share(symbol: str, energy: str, use: str) -> ParameterSpec:
    return ParameterSpec(
        symbol,
        f"Share of baseline {energy} that goes to {use}",
        "",
        "%",
        V12.part("footnote 9"),
        monitored=False,
        source_hint="An energy audit or survey. Needed only for the footnote 9 adjustment.",
        purpose="Adjusts the baseline for weather",
        extras=(Extra.SIMULATION,),
    )


# The shares that follow HDD and CDD.
ELECTRICITY_SHARES = (
    _share("SHARE_HDD_EL", "electricity", "heating"),
    _share("SHARE_CDD_EL", "electricity", "cooling"),
)
FUEL_SHARES = (_share("SHARE_HDD_FUEL", "fuel", "heating"), _share("SHARE_CDD_FUEL", "fuel", "cooling"))

OCCUPANCY = ParameterSpec(
    "Occupancy",
    "Mean number of people living in a home during the year",
    "person",
    "persons",
    table(8),
    other_symbols=("Occupancy_j,y", "Occ_j,i,y", "Occ"),
    held_on="Occupancy",
    source_hint="The owner's statement or a survey.",
    measurement="Asked of the owner, or surveyed",
    frequency="At least every second year",
    purpose="The test of paragraph 27",
)
OCCUPANCY_BL = replace(
    OCCUPANCY,
    symbol="Occupancy_BL",
    description="Mean number of people living in a home during the baseline years",
    ref=table(7),
    other_symbols=("Occupancy_j,BL",),
    monitored=False,
    frequency="",
)
HOURS = replace(
    OCCUPANCY,
    symbol="h_OP",
    description="Mean weekly hours of use of a commercial or institutional building",
    unit="h/week",
    data_unit="h/week",
    ref=table(9),
    other_symbols=("h_OP,y",),
    measurement="Asked of the owner or user",
    frequency="Yearly",
)
CDD = ParameterSpec(
    "CDD",
    "Cooling degree days of the region, in the year and as the baseline's mean",
    "degree_day",
    "degree days",
    table(10),
    other_symbols=("CDD_y", "CDD_BL"),
    held_on="Weather",
    is_published=True,
    source_hint="The weather station or service.",
    frequency="Yearly; the baseline's mean stays fixed",
    quality="One base temperature for all years",
    purpose="The test of paragraph 27",
)
HDD = replace(
    CDD,
    symbol="HDD",
    description="Heating degree days of the region, in the year and as the baseline's mean",
    ref=table(11),
    other_symbols=("HDD_y", "HDD_BL"),
)
GFA = ParameterSpec(
    "GFA",
    "Gross floor area of each building",
    "m2",
    "m2",
    table(12),
    other_symbols=("GFA_j,i,y",),
    held_on="Buildings",
    source_hint="The building plans, or a measurement on site where there are none.",
    frequency="Once, before construction starts",
    quality="Plans are confirmed on site",
    purpose="Baseline emissions",
)
