"""The four templates of AMS-II.E: three options of version 12.0, and version 10."""

from dataclasses import replace

from xlcalc.equations.ams_ii_e_10 import V10
from xlcalc.equations.ams_ii_e_12 import fuel_savings
from xlcalc.methods.ams_ii_e import conditions as attested
from xlcalc.methods.ams_ii_e import parameters as own
from xlcalc.methods.ams_ii_e import sheets
from xlcalc.methods.tool05.template import with_captive
from xlcalc.methods.tool07.template import with_grid
from xlcalc.schema import conditions, parameters, project
from xlcalc.schema.sheets.earlier_periods import CLAIM_SHEETS
from xlcalc.schema.sheets.fuels import FUELS
from xlcalc.schema.sheets.imports import with_imports
from xlcalc.schema.sheets.parameters import parameters_sheet
from xlcalc.schema.sheets.sites import GROSS_IMPORTS, GWP_SET, site_readings
from xlcalc.schema.sheets.weather import WEATHER
from xlcalc.schema.spec import Condition, Extra, ParameterSpec, SheetSpec, Template

_READINGS = site_readings("Buildings")
_FOOTNOTE_9 = project.yes_no(
    "footnote_9",
    "Footnote 9 adjustment",
    "Choose yes to adjust the baseline of a year that fails paragraph 27. It needs over 300 buildings, all metered.",
    (Extra.SIMULATION,),
)
_V12_FIELDS = (project.METHODOLOGY, project.VERSION, project.OPTION, *project.CLAIM_FIELDS, GWP_SET)
_V12_CONDITIONS = (
    *attested.ALWAYS,
    attested.FUEL_SWITCH,
    attested.RENEWABLES,
    attested.REPLACED,
    attested.SAMPLING,
    attested.PEERS,
)
_SHARED_CONDITIONS = (GROSS_IMPORTS, *conditions.GENERAL, *conditions.FUEL, *conditions.PROGRAMME)


def _version_12(
    option: int,
    title: str,
    registers: tuple[SheetSpec, ...],
    meters: SheetSpec,
    tables: tuple[ParameterSpec, ...],
    attestations: tuple[Condition, ...],
) -> Template:
    first_option = option == 1
    tables = (
        replace(parameters.EF_EL, ref=own.table(2 if first_option else 14)),
        replace(parameters.TDL, ref=own.table(3 if first_option else 15)),
        *parameters.CREDITING,
        own.N,
        *parameters.PROGRAMME,
        *tables,
        replace(parameters.EC, ref=own.table(1 if first_option else 13)),
        *parameters.FUEL_TABLES,
    )
    valued_first = tuple(sorted(tables, key=lambda table: (bool(table.held_on), bool(table.extras))))
    template = Template(
        f"AMS-II.E-option{option}",
        "AMS-II.E",
        "12.0",
        option,
        title,
        "AMS-II.E version 12.0, the final draft of 3 July 2020 (MP 82, annex 3), not the approved print",
        (*_V12_FIELDS, *([_FOOTNOTE_9] if first_option else []), project.FORMAT),
        (parameters_sheet(valued_first), FUELS, *registers, meters, *CLAIM_SHEETS),
        valued_first,
        (*_V12_CONDITIONS, *attestations, *_SHARED_CONDITIONS),
        window_years=(3 if first_option else 1, 3),
    )
    return with_captive(with_grid(with_imports(template)))


OPTION_1 = _version_12(
    1,
    "Energy efficiency in buildings, against their own metered or simulated baseline",
    (sheets.BUILDINGS, sheets.OCCUPANCY, WEATHER),
    _READINGS.showing_only_with((Extra.NEW_BUILDINGS, Extra.SIMULATION), "scenario"),
    (
        own.EUI_CODE,
        *own.ELECTRICITY_SHARES,
        *own.FUEL_SHARES,
        replace(parameters.EC_BL, ref=own.table(1)),
        replace(parameters.ECF_BL, ref=fuel_savings.ref),
        own.OCCUPANCY_BL,
        own.OCCUPANCY,
        own.HOURS,
        own.CDD,
        own.HDD,
    ),
    (attested.SOFTWARE, attested.SIMULATION_FILED, attested.BUILDING_CODE),
)

_BENCHMARKED = (
    sheets.BUILDINGS.changing(
        "type",
        choices=(sheets.RETROFIT, sheets.NEW, sheets.BENCHMARK, sheets.BENCHMARK_NEW),
        hint="retrofit or new: in the project. benchmark, benchmark new: the sample that each is compared with.",
    )
    .without("completed", "occupied")
    .changing("group", hint="One name for the buildings of a sample.", extras=(Extra.SAMPLING,))
)

OPTION_2 = _version_12(
    2,
    "Energy efficiency in buildings, against a benchmark per square metre",
    (_BENCHMARKED.changing("gfa", required=True),),
    _READINGS.without("scenario"),
    (own.SE_GFA, own.ENERGY_SAVED, own.GFA),
    (attested.TOOL31, attested.FLOOR_AREA),
)

OPTION_3 = _version_12(
    3,
    "Energy efficiency in homes, against a benchmark per occupant",
    (
        _BENCHMARKED.showing_only_with((Extra.SAMPLING,), "gfa"),
        replace(
            sheets.OCCUPANCY.without("hours")
            .changing("id", hint="An ID from Buildings.")
            .changing(
                "year",
                required=True,
                hint="Each year of the period; for benchmark homes, each baseline year.",
            )
            .changing("occupants", required=True, hint="The mean number of people living there."),
            purpose="The occupants of each home, by year.",
        ),
    ),
    _READINGS.without("scenario"),
    (
        own.SE_OCC,
        own.ENERGY_SAVED,
        replace(own.OCCUPANCY, ref=own.table(19), frequency="Yearly", purpose="Baseline emissions"),
    ),
    (attested.TOOL31,),
)

_V10_TABLES = (
    replace(parameters.EF_EL, ref=V10.paragraph(6)),
    *parameters.CREDITING,
    *parameters.PROGRAMME,
    replace(parameters.EC_BL, ref=V10.paragraph(5)),
    replace(parameters.ECF_BL, ref=V10.paragraph(5)),
    replace(parameters.EC, ref=V10.paragraph(9)),
    *parameters.FUEL_TABLES,
)

_VERSION_10 = Template(
    "AMS-II.E-v10",
    "AMS-II.E",
    "10",
    None,
    "Energy efficiency in buildings, by the 2007 version",
    "AMS-II.E version 10 (EB 35, annex 31, 2 November 2007)",
    (project.METHODOLOGY, project.VERSION, *project.CLAIM_FIELDS, GWP_SET, project.FORMAT),
    (
        parameters_sheet(_V10_TABLES),
        FUELS,
        sheets.BUILDINGS.without("group", "class", "completed", "occupied", "gfa")
        .changing(
            "type",
            choices=(sheets.RETROFIT, sheets.NEW),
            hint="retrofit, or new with a designed baseline on Readings.",
        )
        .changing("category", required=False, hint="For the record.")
        .changing("region", required=False, hint="Needed only if the electricity factor differs by region."),
        replace(WEATHER, extras=(Extra.WEATHER,)),
        _READINGS.changing(
            "scenario",
            choices=("baseline",),
            hint="Blank if measured. baseline: what a new building would have used.",
        ),
        *CLAIM_SHEETS,
    ),
    _V10_TABLES,
    (*attested.VERSION_10, GROSS_IMPORTS, *conditions.GENERAL, *conditions.PROGRAMME),
)
VERSION_10 = with_grid(with_imports(_VERSION_10))
