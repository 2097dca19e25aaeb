"""The AMS-II.F template."""

from dataclasses import replace

from xlcalc.equations.ams_ii_f import SERVICE, V09
from xlcalc.methods.tool07.template import with_grid
from xlcalc.model.findings import Effect
from xlcalc.schema import conditions, parameters, project
from xlcalc.schema.sheets.columns import id_column, year_column
from xlcalc.schema.sheets.earlier_periods import CLAIM_SHEETS, SERVICE_MEASURE
from xlcalc.schema.sheets.fuels import FUELS
from xlcalc.schema.sheets.imports import with_imports
from xlcalc.schema.sheets.parameters import parameters_sheet
from xlcalc.schema.sheets.sites import (
    CREDITING_END,
    FUEL_SWITCH,
    GROSS_IMPORTS,
    GWP_SET,
    START_DATE,
    site_readings,
)
from xlcalc.schema.spec import ColumnSpec, Condition, Kind, ParameterSpec, SheetSpec, Template

_FARMS = SheetSpec(
    "Farms",
    "One row for each farm or facility in the project.",
    (
        id_column("Your name or number for the farm."),
        ColumnSpec(
            "type",
            "Type",
            Kind.CHOICE,
            "retrofit, or new with a designed baseline on Readings.",
            required=True,
            choices=("retrofit", "new"),
        ),
        ColumnSpec(
            "crop",
            "Crop",
            Kind.NAME,
            "Its usual crop. Others are named on Production.",
            required=True,
            width=18,
        ),
        ColumnSpec("region", "Region", Kind.NAME, "Needed only if the electricity factor differs by region."),
        ColumnSpec(
            "pv", "PV capacity (kW)", Kind.NUMBER, "Solar panels for its own use, if they are not metered."
        ),
        START_DATE,
        CREDITING_END,
        FUEL_SWITCH,
    ),
    unique=("id",),
    required=True,
)

_PRODUCTION = SheetSpec(
    "Production",
    "Area and harvest of each farm and crop in each whole year, to show that it did not save by doing less.",
    (
        id_column("An ID from Farms.", "Farms"),
        year_column("Each year of the period; for a retrofit, each baseline year too."),
        ColumnSpec("area", "Area (ha)", Kind.NUMBER, "Hectares cultivated.", required=True),
        ColumnSpec(
            "harvest",
            "Harvest (t)",
            Kind.NUMBER,
            "Tonnes harvested. For quintals, change the header to Harvest (quintals).",
            required=True,
        ),
        ColumnSpec(
            "crop",
            "Crop",
            Kind.NAME,
            "Blank for the crop on Farms. Give each other crop its own row.",
            width=18,
        ),
    ),
    unique=("id", "year", "crop"),
    required=True,
)

AREA = ParameterSpec(
    "A",
    "Area cultivated in the year",
    "ha",
    "ha",
    SERVICE,
    held_on="Production",
    source_hint="The farm's records or a land survey.",
    frequency="Yearly",
    purpose="Shows that the service is equivalent",
)
HARVEST = replace(AREA, symbol="H", description="Crop harvested in the year", unit="t", data_unit="t")

_TABLES = (
    replace(parameters.EF_EL, ref=V09.paragraph(8)),
    *parameters.CREDITING,
    *parameters.PROGRAMME,
    replace(parameters.EC_BL, ref=V09.paragraph(4)),
    replace(parameters.ECF_BL, ref=V09.paragraph(5)),
    replace(parameters.EC, ref=V09.paragraph(10)),
    *parameters.FUEL_TABLES,
    AREA,
    HARVEST,
)

BY_AREA_AND_HARVEST, BY_AREA = "area and harvest", "area"
SERVICE_BY = ColumnSpec(
    "service_by",
    SERVICE_MEASURE,
    Kind.CHOICE,
    "As your design document fixed it. With area, a small harvest does not cut the baseline; the result lists that "
    "as a deviation from the text.",
    choices=(BY_AREA_AND_HARVEST, BY_AREA),
    default=BY_AREA_AND_HARVEST,
    is_new=True,
)

_OPEN = Effect.NOT_READY
BUNDLED = Condition("F-2", "If there are several farms, they use similar processes", V09.paragraph(3))
ALWAYS = (
    Condition("F-1", "The measures save energy or switch fuel in an agricultural activity", V09.paragraph(1)),
    Condition(
        "F-3", "Fuel use is shown against reference activities, with area and yield", V09.paragraph(6), _OPEN
    ),
    Condition("F-4", "The savings do not come from scaling down for lack of money", V09.paragraph(7)),
    Condition("F-5", "The grid's emission factor follows AMS-I.D", V09.paragraph(8), _OPEN),
    Condition(
        "F-6",
        "Replaced equipment is documented, and energy use is metered",
        V09.part("paragraphs 10 and 11"),
        _OPEN,
    ),
)

_READINGS = site_readings("Farms").changing(
    "scenario", choices=("baseline",), hint="Blank if measured. baseline: what a new farm would have used."
)

_TEMPLATE = Template(
    "AMS-II.F",
    "AMS-II.F",
    "09",
    None,
    "Energy efficiency and fuel switching in agriculture",
    "AMS-II.F version 09 (EB 33)",
    (project.METHODOLOGY, project.VERSION, *project.CLAIM_FIELDS, SERVICE_BY, GWP_SET, project.FORMAT),
    (parameters_sheet(_TABLES), FUELS, _FARMS, _PRODUCTION, _READINGS, *CLAIM_SHEETS),
    _TABLES,
    (ALWAYS[0], BUNDLED, *ALWAYS[1:], GROSS_IMPORTS, *conditions.GENERAL, *conditions.PROGRAMME),
)
TEMPLATE = with_grid(with_imports(_TEMPLATE))
