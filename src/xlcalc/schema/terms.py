"""The abbreviations that workbooks use, and the ratios that read best as per cent."""

import re
from collections.abc import Iterable

_TERMS = {
    "AMS": "Approved methodology for small-scale CDM projects",
    "AR5": "The IPCC's fifth assessment report, one source of global warming potentials",
    "ASHRAE": "The American society of heating and cooling engineers, whose Guideline 14 tests simulations",
    "BL": "In a symbol: baseline, or what would have happened without the project",
    "CCHP": "Combined cooling, heat and power",
    "CDD": "Cooling degree days",
    "CDM": "The Clean Development Mechanism of the UN climate convention",
    "CER": "Certified emission reduction: one credit, for one tonne",
    "CHP": "Combined heat and power",
    "COP": "Coefficient of performance: the cooling given for each unit of electricity used",
    "EB": "A meeting of the CDM's Executive Board",
    "EF": "Emission factor",
    "ex ante": "Fixed or estimated beforehand, not monitored",
    "GFA": "Gross floor area",
    "GWP": "Global warming potential",
    "HDD": "Heating degree days",
    "IAPWS": "The international body whose formulation IF97 gives the properties of water and steam",
    "IPCC": "The Intergovernmental Panel on Climate Change, which publishes default values for fuels",
    "LNG": "Liquefied natural gas",
    "MP": "A meeting of the CDM's Methodologies Panel",
    "NCV": "Net calorific value",
    "PDD": "Project design document",
    "PV": "Photovoltaic: solar panels",
    "QA/QC": "Quality assurance and quality control",
    "RMS": "Root mean square",
    "tCO2e": "Tonnes of carbon dioxide equivalent",
    "TDL": "Transmission and distribution losses",
    "TOOL03": "The CDM's tool for CO2 from burning fossil fuels",
    "TOOL05": "The CDM's tool for emissions from using electricity",
    "TOOL07": "The CDM's tool for the emission factor of a grid",
    "TOOL19": "The CDM's tool for the additionality of microscale projects",
    "TOOL21": "The CDM's tool for the additionality of small-scale projects",
    "VCS": "The Verified Carbon Standard, which Verra runs",
    "VCU": "Verified carbon unit: one credit of the VCS, for one tonne",
    "xlcalc rule": "A step or test that xlcalc supplies, because the methodology does not spell it out",
}
_ANY_TERM = re.compile(f"(?<![A-Za-z])({'|'.join(_TERMS)})(?![A-Za-z])")
_PER_CENT = re.compile(r"\b(share|losses|efficiency|precision|error)\b", re.IGNORECASE)


def terms_in(texts: Iterable[str]) -> list[tuple[str, str]]:
    """Each abbreviation that the texts use, with its meaning."""
    # Many of the meanings speak of the CDM.
    used = {"CDM", *_ANY_TERM.findall("\n".join(set(texts)))}
    return [(term, meaning) for term, meaning in _TERMS.items() if term in used]


def reads_as_per_cent(description: str) -> bool:
    """Whether a number without a unit is better shown as 7.2% than as 0.072."""
    return bool(_PER_CENT.search(description))
