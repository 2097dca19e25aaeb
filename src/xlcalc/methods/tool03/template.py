"""The TOOL03 template."""

from dataclasses import replace

from xlcalc.schema import conditions, parameters, project
from xlcalc.schema.sheets import EVIDENCE_SHEETS
from xlcalc.schema.sheets.fuels import FUELS
from xlcalc.schema.sheets.imports import with_imports
from xlcalc.schema.sheets.parameters import parameters_sheet
from xlcalc.schema.sheets.readings import readings_sheet
from xlcalc.schema.spec import Extra, Template

_READINGS = readings_sheet(None, ()).without("scenario", "source")

_TEMPLATE = Template(
    "TOOL03",
    "TOOL03",
    "03.0",
    None,
    "CO2 from burning fossil fuels",
    "TOOL03 version 03.0 (EB 96, annex 4, 22 September 2017)",
    project.tool_fields(),
    (
        parameters_sheet(parameters.FUEL_TABLES),
        replace(FUELS.without("upstream", "lng"), required=True),
        _READINGS,
        *EVIDENCE_SHEETS,
    ),
    parameters.FUEL_TABLES,
    conditions.FUEL,
)
TEMPLATE = with_imports(_TEMPLATE)

# By 03.0's revision history, the only change was to allow estimates for missing data.
VERSION_02 = replace(
    TEMPLATE,
    name="TOOL03-v02",
    version="02",
    follows="TOOL03 version 02 (EB 41, annex 11, 2 August 2008), with the equations and numbering of 03.0",
    fields=tuple(
        replace(field, extras=(Extra.UNUSED,)) if field is project.END_USERS else field
        for field in TEMPLATE.fields
    ),
    sheets=tuple(sheet.without("estimated_by") if sheet is _READINGS else sheet for sheet in TEMPLATE.sheets),
)
