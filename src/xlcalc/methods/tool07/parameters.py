"""TOOL07's data/parameter tables."""

from dataclasses import replace

from xlcalc.equations import tool07
from xlcalc.equations.tool07 import TOOL07
from xlcalc.schema.spec import ParameterSpec

PLANTS_SHEET, UNITS_SHEET = "Plants", "Build margin"


def _for_lambda(symbol: str, description: str, unit: str, hint: str, *others: str) -> ParameterSpec:
    return ParameterSpec(
        symbol,
        f"Simple adjusted margin only: {description}",
        unit,
        unit or "fraction",
        tool07.marginal_share.ref,
        others,
        monitored=False,
        source_hint=hint,
        purpose="The grid's operating margin",
    )


_LOADS = "The grid operator. With both loads and no lambda or hours, the default lambda is used."
LAMBDA = _for_lambda(
    "LAMBDA",
    "the share of the year in which low-cost/must-run plants are on the margin",
    "",
    "The load duration curve. Give a row for each year.",
    "lambda_y",
    "λ",
    "λ_y",
)
MARGINAL_HOURS = _for_lambda(
    "MARGINAL_HOURS",
    "those hours in a year, in place of LAMBDA",
    "h",
    "The load duration curve of each year.",
)
LOAD_MIN = replace(
    _for_lambda("LOAD_MIN", "", "MW", _LOADS, "LASL"),
    description="The year's lowest load: for the default lambda, or to allow the simple margin",
    ref=TOOL07.part("paragraphs 40(b) and 61"),
)
LOAD_MAX = _for_lambda("LOAD_MAX", "the year's highest load, for the default lambda", "MW", _LOADS, "HASL")
LONG_TERM_SHARE = ParameterSpec(
    "LCMR_LONG_TERM",
    "Share of low-cost/must-run plants, with hydro power at its average of 15 years or more",
    "",
    "%",
    TOOL07.paragraph("40(a)"),
    monitored=False,
    source_hint="Needed only where the latest five years were unusual. Name the statistics and their years.",
    purpose="The grid's operating margin",
    by_name=False,
    by_year=False,
)
EF_OM = ParameterSpec(
    "EF_OM",
    "A published operating margin, in place of the plants' emissions",
    "tCO2/MWh",
    "tCO2/MWh",
    TOOL07.paragraph(38),
    ("EF_grid,OM", "EF_grid,OM,y"),
    monitored=False,
    source_hint="The publisher and the years of its data.",
    purpose="The grid's combined margin",
    usual=(0, 1.6),
    is_published=True,
    by_name=False,
)
EF_BM = replace(
    EF_OM,
    symbol="EF_BM",
    description="A published build margin, or in a third crediting period the second's, in place of the units",
    ref=TOOL07.paragraph(72),
    other_symbols=("EF_grid,BM", "EF_grid,BM,y"),
)
EF_IMPORT = replace(
    EF_OM,
    symbol="EF_IMPORT",
    description="The exporting grid's operating margin, for imports whose Emissions are blank",
    ref=TOOL07.paragraph(25),
    other_symbols=(),
    source_hint="Blank counts imports at 0. With several, name each one's ID under Applies to.",
    purpose="The grid's operating margin",
    by_name=True,
)
ETA_M = ParameterSpec(
    "eta_m",
    "Default efficiency of each fossil unit over ten years old in the build margin's sample",
    "",
    "fraction",
    TOOL07.paragraph(79),
    ("eta_m,y", "η_m,y"),
    held_on=UNITS_SHEET,
    is_published=True,
    monitored=False,
    source_hint="Needed only for such units: TOOL09's table 2, with the version and the rows that you took.",
    purpose="The grid's build margin",
)
W_OM = ParameterSpec(
    "W_OM",
    "Weight of the operating margin; the build margin has the rest",
    "",
    "fraction",
    tool07.combined_margin.ref,
    monitored=False,
    source_hint="Blank takes the default for the crediting period.",
    purpose="The grid's combined margin",
)
EG_M = ParameterSpec(
    "EG_m",
    "Net electricity that the grid's plants supply",
    "MWh",
    "MWh",
    TOOL07.part("data/parameter table 4"),
    ("EG_m,y",),
    held_on=PLANTS_SHEET,
    is_published=True,
    monitored=False,
    source_hint="The publication behind Plants, Build margin and Plant fuel.",
    measurement="Records of the grid operator or the government",
    purpose="The grid's margins",
)

_FOR_MUST_RUN = (LAMBDA, MARGINAL_HOURS, LOAD_MIN, LOAD_MAX, LONG_TERM_SHARE)
GRID_TABLES = (EF_OM, EF_BM, W_OM, *_FOR_MUST_RUN, EF_IMPORT, EG_M, ETA_M)
