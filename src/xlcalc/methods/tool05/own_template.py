"""The TOOL05 template: emissions from electricity, as a calculation of its own."""

from dataclasses import replace

from xlcalc.equations import tool05
from xlcalc.equations.tool05 import TOOL05
from xlcalc.methods.tool05.template import with_captive
from xlcalc.methods.tool07.template import with_grid
from xlcalc.model.findings import Effect
from xlcalc.schema import conditions, parameters, project
from xlcalc.schema.sheets.fuels import FUELS
from xlcalc.schema.sheets.imports import with_imports
from xlcalc.schema.sheets.parameters import parameters_sheet
from xlcalc.schema.sheets.readings import ELECTRICITY, FUEL_STOCK, METERS, readings_sheet
from xlcalc.schema.sheets.statements import APPLICABILITY, EXPLANATIONS
from xlcalc.schema.spec import Condition, Extra, ParameterSpec, Template
from xlcalc.steps.inputs.derived import BASELINE, PROJECT

LEAKAGE = "leakage"
_CAPTIVE = (Extra.CAPTIVE,)

_READINGS = (
    readings_sheet(None, (ELECTRICITY,))
    .changing("id", hint="The consumer: a building, a machine or a site.")
    .changing("item", hint=f"{ELECTRICITY}, or a fuel from Fuels that a captive plant burns.")
    .changing(
        "scenario",
        hint="Blank counts as project emissions. baseline: what would have been consumed on these days. "
        "leakage: a net rise outside the project, and 0 for a fall.",
        choices=(BASELINE, LEAKAGE),
        as_blank=(PROJECT, "project emissions"),
    )
)

PP_CP = ParameterSpec(
    "PP_CP",
    "Option B4 only: rated capacity of the off-grid plants that supply the project, in place of readings",
    "MW",
    "MW",
    tool05.project_by_capacity.ref,
    ("PP_CP,j",),
    monitored=False,
    source_hint="The name plate. Name the site under Applies to.",
    purpose="Project emissions",
    extras=_CAPTIVE,
)
PP_CP_LE = replace(
    PP_CP,
    symbol="PP_CP_LE",
    description="Option B4 only: the same for a source of leakage",
    ref=tool05.leakage_by_capacity.ref,
    other_symbols=("PP_CP,l",),
    purpose="Leakage",
)
EC = replace(
    parameters.EC,
    description="Electricity that each consumer takes",
    ref=TOOL05.part("data/parameter tables 10 and 11"),
    other_symbols=("EC_PJ,j,y", "EC_BL,k,y", "EC_LE,l,y", "EC_PJ"),
    purpose="Emissions from electricity",
)
_TABLES = (
    replace(parameters.EF_EL, ref=TOOL05.paragraph(17), purpose=EC.purpose),
    replace(
        parameters.TDL,
        description="Technical losses between the power plant and the consumer",
        ref=tool05.LOSSES_TABLE,
        purpose=EC.purpose,
    ),
    PP_CP,
    PP_CP_LE,
    EC,
    *(replace(spec, extras=_CAPTIVE) for spec in parameters.FUEL_TABLES),
)

ALWAYS = (
    Condition("EL-1", "No captive renewable plant supplies any of these consumers", TOOL05.paragraph(7)),
    Condition(
        "EL-2",
        "The PDD or report names each consumer's scenario (A, B or C) and, under C, shows which case applies",
        TOOL05.part("paragraphs 14 and 30"),
        Effect.NOT_READY,
    ),
    Condition(
        "EL-3",
        "Any meters are fitted, serviced and calibrated to a standard, and their records are kept until two "
        "years after crediting ends",
        TOOL05.part("paragraphs 36 and 37"),
        Effect.NOT_READY,
    ),
    Condition(
        "EL-4",
        "Any losses typed are technical ones at the consumer's voltage, and at most five years old",
        tool05.LOSSES_TABLE,
        Effect.NOT_READY,
    ),
)
OFF_GRID = Condition(
    "EL-5",
    "Any plant that counts by all its fuel or by its rated capacity has no connection to the grid",
    TOOL05.paragraph(32),
    extras=_CAPTIVE,
)
OF_FUEL = tuple(replace(condition, extras=_CAPTIVE) for condition in conditions.FUEL)

_TEMPLATE = Template(
    "TOOL05",
    "TOOL05",
    "03.0",
    None,
    "CO2 from using electricity",
    "TOOL05 version 03.0 (EB 96, annex 5, 22 September 2017)",
    project.tool_fields(
        replace(
            project.MISSING_DATA,
            hint="stop: a gap in the readings is an error. conservative: fill it at the highest daily use plus 10%. "
            "no credit: up to 7 days are charged at the highest daily use.",
        )
    ),
    (
        parameters_sheet(_TABLES),
        replace(_READINGS, required=False),
        replace(FUELS.without("upstream", "lng"), extras=(Extra.CAPTIVE, Extra.GRID)),
        METERS,
        replace(FUEL_STOCK, extras=_CAPTIVE),
        APPLICABILITY,
        EXPLANATIONS,
    ),
    _TABLES,
    (*ALWAYS, OFF_GRID, *OF_FUEL),
)
TEMPLATE = with_captive(with_grid(with_imports(_TEMPLATE)))
