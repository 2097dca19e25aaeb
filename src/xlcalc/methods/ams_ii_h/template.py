"""The AMS-II.H template."""

from dataclasses import replace

from xlcalc.methods.ams_ii_h.conditions import OWN
from xlcalc.methods.ams_ii_h.parameters import TABLES
from xlcalc.methods.tool07.template import with_grid
from xlcalc.reference.refrigerants import REFRIGERANTS
from xlcalc.schema import conditions, project
from xlcalc.schema.sheets import readings
from xlcalc.schema.sheets.columns import id_column
from xlcalc.schema.sheets.earlier_periods import CLAIM_SHEETS
from xlcalc.schema.sheets.fuels import FUELS
from xlcalc.schema.sheets.imports import with_imports
from xlcalc.schema.sheets.parameters import parameters_sheet
from xlcalc.schema.spec import ColumnSpec, Kind, SheetSpec, Template

GRID, CAPTIVE, BOILER, CHILLER, CHP, CCHP = "grid", "captive plant", "boiler", "chiller", "CHP", "CCHP"
EXISTING, UNBUILT, RETAINED, PROJECT = "existing", "would be built", "retained", "project"
MANUFACTURERS, MEASURED = "manufacturers", "measurement"

PRESSURE_UNITS = tuple(
    f"{unit} {zero}" for unit in ("bar", "kPa", "MPa", "psi", "kg/cm2") for zero in ("gauge", "absolute")
)


def _capacity(key: str, what: str, whose: str) -> ColumnSpec:
    hint = f"Rated {what.lower()} output of a {whose}. The project may add at most 5%."
    return ColumnSpec(key, f"{what} capacity (MW)", Kind.NUMBER, hint, width=11)


_EQUIPMENT = SheetSpec(
    "Equipment",
    "The project plant, and everything that supplied power, heat or cooling before it or would have.",
    (
        id_column("Your name for it."),
        ColumnSpec(
            "kind",
            "Kind",
            Kind.CHOICE,
            "CHP gives power and heat; CCHP cooling too. A chiller is an electric compression chiller.",
            required=True,
            choices=(GRID, CAPTIVE, BOILER, CHILLER, CHP, CCHP),
            synonyms={
                "captive": CAPTIVE,
                "captive power plant": CAPTIVE,
                "cogeneration": CHP,
                "trigeneration": CCHP,
            },
        ),
        ColumnSpec(
            "status",
            "Status",
            Kind.CHOICE,
            "existing or would be built: displaced by the project. retained: stays in use. project: the new plant.",
            required=True,
            choices=(EXISTING, UNBUILT, RETAINED, PROJECT),
            synonyms={"would have been built": UNBUILT},
            width=15,
        ),
        ColumnSpec(
            "fuel",
            "Fuel",
            Kind.NAME,
            "A fuel from Fuels. Join several with +, such as Diesel + Gas.",
            listed_on=("Fuels", "fuel"),
            width=16,
        ),
        ColumnSpec(
            "service_end",
            "Service end",
            Kind.DATE,
            "For displaced equipment but the grid: the last day that it would have run. It earns nothing after.",
            width=12,
        ),
        _capacity("heat_capacity", "Heat", "boiler, CHP or CCHP"),
        _capacity("cooling_capacity", "Cooling", "chiller or CCHP"),
        ColumnSpec(
            "refrigerant",
            "Refrigerant",
            Kind.NAME,
            "Of the old chiller, also if another would be built in its place; and of the CCHP. For lithium bromide, Water.",
            choices=REFRIGERANTS,
            width=13,
        ),
        ColumnSpec("charge", "Charge (kg)", Kind.NUMBER, "The refrigerant in the old chiller.", width=10),
        project.yes_no(
            "destroyed", "Refrigerant destroyed", "Unless this is yes, the whole charge is leakage.", width=13
        ),
        ColumnSpec(
            "share",
            "Share",
            Kind.FRACTION,
            "Only if it would be built: the share of the power, heat or cooling that it would supply.",
            width=9,
        ),
        ColumnSpec(
            "rated_by",
            "Performance from",
            Kind.CHOICE,
            "Only for a boiler or chiller that would be built: where its ETA or COP comes from. "
            "Blank means manufacturers.",
            choices=(MANUFACTURERS, MEASURED),
            synonyms={"manufacturer": MANUFACTURERS, "measured": MEASURED},
            width=15,
        ),
    ),
    unique=("id",),
    required=True,
)

# What turns tonnes of steam or water into energy.
WATER_COLUMNS = (
    ColumnSpec(
        "pressure",
        "Pressure",
        Kind.NUMBER,
        "For steam in tonnes: its mean pressure. For saturated steam, give either this or Temperature.",
        other_headers=("Steam pressure",),
        width=10,
    ),
    ColumnSpec(
        "pressure_unit",
        "Pressure unit",
        Kind.NAME,
        "With gauge or absolute, such as bar gauge.",
        choices=PRESSURE_UNITS,
        width=13,
    ),
    ColumnSpec(
        "temperature",
        "Temperature (C)",
        Kind.NUMBER,
        "For steam in tonnes: its mean temperature. For saturated steam, give either this or Pressure.",
        other_headers=("Steam temperature (C)",),
    ),
    ColumnSpec(
        "feedwater",
        "Feedwater temperature (C)",
        Kind.NUMBER,
        "For steam in tonnes: the mean temperature of the water fed to the boiler. Its heat is deducted.",
    ),
    ColumnSpec(
        "dryness",
        "Dryness",
        Kind.FRACTION,
        "Only for wet saturated steam: the share that is vapour, such as 0.97.",
        width=10,
    ),
    ColumnSpec(
        "difference",
        "Temperature difference (C)",
        Kind.NUMBER,
        "For chilled or hot water: the mean difference between supply and return, weighted by flow.",
        other_headers=("Temperature difference (K)",),
    ),
)

_ITEMS = (
    readings.POWER_OUTPUT,
    readings.HEAT_OUTPUT,
    readings.COOLING_OUTPUT,
    readings.ELECTRICITY,
    readings.EXPORTED,
    readings.REFRIGERANT,
    readings.SOLAR,
    readings.OTHER_EMISSIONS,
    readings.LEAKAGE,
)


def _readings() -> SheetSpec:
    plain = readings.readings_sheet("Equipment", _ITEMS, ("TRh", "tCO2e")).without("scenario", "source")
    after_unit = plain.columns.index(plain.column("unit")) + 1
    return replace(plain, columns=(*plain.columns[:after_unit], *WATER_COLUMNS, *plain.columns[after_unit:]))


def _with_own_parameter_help(template: Template) -> Template:
    plain, *others = template.sheets
    offered = (*plain.column("unit").choices, "kW/TR", "L/kWh", "m3/kWh", "GJ/MWh")
    own = plain.changing("unit", choices=offered).changing(
        "applies_to",
        hint="An ID from Equipment, a fuel, a refrigerant or, for RHO_W, an item. Blank means all.",
    )
    return replace(template, sheets=(own, *others))


DEDUCTED_EARLIER = replace(
    project.yes_no(
        "refrigerant_deducted",
        "Refrigerant deducted earlier",
        "yes if an earlier monitoring period already deducted the refrigerant that was not destroyed.",
    ),
    default="no",
)

BASELINE_YEARS = 3

_MISSING_DATA_HINT = (
    "stop: a gap in the readings is an error. conservative: the plant's output on those days counts as 0, and its "
    "fuel at the highest rate plus 10%."
)
_TEMPLATE = Template(
    "AMS-II.H",
    "AMS-II.H",
    "01",
    None,
    "Cogeneration or trigeneration at an industrial facility",
    "AMS-II.H version 01 (EB 38, annex 8, 14 March 2008)",
    (
        project.METHODOLOGY,
        project.VERSION,
        *(
            replace(field, hint=_MISSING_DATA_HINT) if field is project.MISSING_DATA else field
            for field in project.CLAIM_FIELDS
        ),
        DEDUCTED_EARLIER,
        project.GWP_SET,
        project.FORMAT,
    ),
    (parameters_sheet(TABLES), FUELS, _EQUIPMENT, _readings(), *CLAIM_SHEETS),
    TABLES,
    (*OWN, *conditions.GENERAL, *conditions.FUEL, *conditions.PROGRAMME),
    window_years=(BASELINE_YEARS, BASELINE_YEARS),
)
TEMPLATE = _with_own_parameter_help(with_grid(with_imports(_TEMPLATE)))
