"""The input sheets that several methodologies share."""

from xlcalc.reference.fuels import EVERYDAY_NAMES, IPCC_FUELS
from xlcalc.reference.upstream import UPSTREAM_CLASSES
from xlcalc.schema.project import yes_no
from xlcalc.schema.spec import ColumnSpec, Extra, Kind, ParameterSpec, SheetSpec

ELECTRICITY, SOLAR = "Electricity", "Solar electricity"
POWER_OUTPUT, HEAT_OUTPUT, COOLING_OUTPUT = "Electricity output", "Heat output", "Cooling output"
REFRIGERANT, OTHER_EMISSIONS, LEAKAGE = "Refrigerant", "Other emissions", "Leakage"

ENERGY_UNITS = ("kWh", "MWh", "GWh", "MJ", "GJ", "TJ", "kBtu", "MMBtu", "therms")
FUEL_UNITS = ("L", "m3", "Nm3", "ccf", "US gallons", "imperial gallons", "kg", "t")

BY_INVOICES, BY_OUTPUT = "invoices", "output and efficiency"
BY_EARLIER_YEARS, BY_FIRST_BATCH = "highest of earlier years", "sample of first batch"
SUPPLIER, MEASUREMENT, NATIONAL, IPCC = "supplier", "measurement", "national", "IPCC"


def year_column(hint: str = "The calendar year.", required: bool = True) -> ColumnSpec:
    return ColumnSpec("year", "Year", Kind.YEAR, hint, required=required, width=8)


OPTIONAL_YEAR = year_column("Leave blank for a value that holds unless a year has its own.", required=False)


def id_column(hint: str, listed_on: str | None = None) -> ColumnSpec:
    register = (listed_on, "id") if listed_on else None
    return ColumnSpec("id", "ID", Kind.NAME, hint, required=True, listed_on=register, width=22)


def source_column(hint: str) -> ColumnSpec:
    return ColumnSpec("source", "Source of data", Kind.TEXT, hint, width=38)


def _text(key: str, header: str, hint: str, *other_headers: str, width: int = 34) -> ColumnSpec:
    return ColumnSpec(key, header, Kind.TEXT, hint, other_headers=other_headers, width=width)


def parameters_sheet(parameters: tuple[ParameterSpec, ...]) -> SheetSpec:
    valued = [parameter for parameter in parameters if not parameter.held_on]
    return SheetSpec(
        "Parameters",
        "The data/parameter tables of the PDD, one row for each value.",
        (
            ColumnSpec(
                "symbol",
                "Data / Parameter",
                Kind.NAME,
                "The symbol. For another year, source or unit, copy the row.",
                required=True,
                choices=tuple(parameter.symbol for parameter in parameters),
                other_headers=("Parameter",),
                width=18,
            ),
            ColumnSpec(
                "applies_to",
                "Applies to",
                Kind.NAME,
                "A source, ID, group, region or category. Blank means all; the most specific row wins.",
                width=16,
            ),
            OPTIONAL_YEAR,
            ColumnSpec(
                "value",
                "Value",
                Kind.VALUE,
                "The number. Leave blank a row that you do not need.",
                choices=tuple(dict.fromkeys(word for parameter in valued for word in parameter.keywords)),
            ),
            ColumnSpec(
                "unit",
                "Data unit",
                Kind.TEXT,
                "The unit of the value.",
                choices=tuple(dict.fromkeys(parameter.data_unit for parameter in valued)),
                other_headers=("Unit",),
                width=15,
            ),
            _text("description", "Description", "What the parameter is.", width=44),
            source_column("The document, meter or publication behind the value. The verifier will ask."),
            _text(
                "measurement",
                "Measurement procedures",
                "How it is measured.",
                "Measurement procedures (if any)",
            ),
            _text("frequency", "Monitoring frequency", "How often it is measured.", width=22),
            _text("quality", "QA/QC procedures", "How its quality is checked."),
            _text("purpose", "Purpose of data", "What it is used to calculate.", width=22),
            _text("comment", "Any comment", "Anything else that the verifier should know."),
        ),
    )


FUELS = SheetSpec(
    "Fuels",
    "Each fossil fuel and its properties. Repeat a fuel and year to list its deliveries.",
    (
        ColumnSpec(
            "fuel", "Fuel", Kind.NAME, "Your name for it, as used on Readings.", required=True, width=18
        ),
        ColumnSpec(
            "ipcc",
            "IPCC fuel",
            Kind.CHOICE,
            "The nearest IPCC fuel. It gives the defaults, and the ranges to check your values against.",
            choices=tuple(IPCC_FUELS),
            synonyms=EVERYDAY_NAMES,
            width=26,
        ),
        OPTIONAL_YEAR,
        ColumnSpec(
            "delivered", "Delivered", Kind.NUMBER, "With several rows for a year: the size of this delivery."
        ),
        ColumnSpec(
            "delivered_unit",
            "Delivered unit",
            Kind.UNIT,
            "The unit of the delivery.",
            choices=FUEL_UNITS,
            width=11,
        ),
        ColumnSpec(
            "ncv",
            "NCV",
            Kind.NUMBER,
            "Net calorific value. Blank takes the IPCC figure.",
            other_headers=("Net calorific value",),
            width=10,
        ),
        ColumnSpec(
            "ncv_unit",
            "NCV unit",
            Kind.UNIT,
            "Energy per mass or per volume.",
            choices=("GJ/t", "MJ/kg", "TJ/kt", "kcal/kg", "GJ/m3", "MJ/m3", "MJ/L", "kcal/m3", "Btu/ft3"),
            width=10,
        ),
        ColumnSpec(
            "ef",
            "EF_CO2",
            Kind.NUMBER,
            "CO2 emission factor. Blank takes the IPCC figure.",
            other_headers=("CO2 emission factor",),
            width=10,
        ),
        ColumnSpec(
            "ef_unit",
            "EF_CO2 unit",
            Kind.UNIT,
            "CO2 per unit of net energy.",
            choices=("tCO2/GJ", "tCO2/TJ", "kgCO2/GJ", "kgCO2/TJ", "tCO2/MWh"),
            width=11,
        ),
        ColumnSpec(
            "carbon",
            "Carbon fraction",
            Kind.FRACTION,
            "Tonnes of carbon in a tonne of fuel, such as 0.85. If given, TOOL03's option A is used.",
            width=10,
        ),
        ColumnSpec(
            "density",
            "Density",
            Kind.NUMBER,
            "Needed when readings are volumes and the NCV is per mass.",
            width=10,
        ),
        ColumnSpec(
            "density_unit",
            "Density unit",
            Kind.UNIT,
            "Mass per volume.",
            choices=("kg/L", "kg/m3", "t/m3"),
            width=10,
        ),
        ColumnSpec(
            "net_gross",
            "Net/gross ratio",
            Kind.FRACTION,
            "For readings in energy units: about 0.9 for gas billed as gross heat, 1 if already net.",
            width=10,
        ),
        ColumnSpec(
            "upstream",
            "Upstream",
            Kind.CHOICE,
            "Where the fuel comes from, for the methane that leaks before it reaches you.",
            choices=UPSTREAM_CLASSES,
            extras=(Extra.PROGRAMME,),
            width=20,
        ),
        yes_no(
            "lng", "LNG", "For gas: yes if it was shipped as liquefied natural gas.", (Extra.PROGRAMME,), 8
        ),
        ColumnSpec(
            "source_class",
            "Source class",
            Kind.CHOICE,
            "Where this row's values come from. National defaults are allowed for liquid fuels only.",
            choices=(SUPPLIER, MEASUREMENT, NATIONAL, IPCC),
            synonyms={"invoice": SUPPLIER, "measured": MEASUREMENT, "national default": NATIONAL},
        ),
        source_column("The invoice, laboratory report or publication behind the values on this row."),
    ),
)


def readings_sheet(
    register: str | None, items: tuple[str, ...], more_units: tuple[str, ...] = ()
) -> SheetSpec:
    """`register` is the sheet that lists the IDs; `items` are what may be read besides fuels."""
    return SheetSpec(
        "Readings",
        "Every bill or meter reading, one to a row. A blank is never zero: enter 0 where nothing was used.",
        (
            id_column(
                f"An ID from {register}." if register else "The process that burns the fuel.", register
            ),
            ColumnSpec(
                "item",
                "Item",
                Kind.NAME,
                f"A fuel from the Fuels sheet, or one of: {', '.join(items)}."
                if items
                else "A fuel from Fuels.",
                required=True,
                choices=items,
                listed_on=("Fuels", "fuel"),
                width=20,
            ),
            ColumnSpec(
                "from",
                "From",
                Kind.TIME,
                "A year (2021), a month (2021-03) or the first day (2021-03-15).",
                required=True,
                width=12,
            ),
            ColumnSpec(
                "to", "To", Kind.TIME, "The last day included. Blank for a whole year or month.", width=12
            ),
            ColumnSpec(
                "quantity",
                "Quantity",
                Kind.NUMBER,
                "The amount for those days.",
                required=True,
                optional_with="estimated_by",
            ),
            ColumnSpec(
                "unit",
                "Unit",
                Kind.UNIT,
                "As on the bill.",
                required=True,
                choices=(*ENERGY_UNITS, *FUEL_UNITS, *more_units),
                width=10,
            ),
            ColumnSpec(
                "scenario",
                "Scenario",
                Kind.CHOICE,
                "Blank if measured. baseline: simulated or designed for these days. "
                "calibration: the simulated project.",
                choices=("baseline", "calibration"),
                width=12,
            ),
            ColumnSpec(
                "source",
                "Source",
                Kind.NAME,
                "Only where a unit has several supplies: the grid or captive plant, as under Applies to.",
                width=12,
            ),
            ColumnSpec(
                "meter",
                "Meter",
                Kind.NAME,
                "The meter, as on the Meters sheet.",
                listed_on=("Meters", "meter"),
            ),
            ColumnSpec(
                "estimated_by",
                "Estimated by",
                Kind.CHOICE,
                "Only for fuel that was estimated during a meter failure of up to 30 days.",
                choices=(BY_INVOICES, BY_OUTPUT, BY_EARLIER_YEARS, BY_FIRST_BATCH),
                synonyms={"invoice": BY_INVOICES, "bills": BY_INVOICES, "highest earlier": BY_EARLIER_YEARS},
                width=16,
            ),
            ColumnSpec(
                "invoiced",
                "Invoiced",
                Kind.NUMBER,
                "The quantity invoiced for the same days, in the same unit, as a cross-check of your meter.",
                width=12,
            ),
            _text("evidence", "Evidence", "The bill number or log that the verifier can ask for.", width=28),
        ),
        required=True,
        across=("from", "quantity"),
    )


METERS = SheetSpec(
    "Meters",
    "One row for each calibration of a meter named on Readings.",
    (
        ColumnSpec("meter", "Meter", Kind.NAME, "Its name or serial number.", required=True, width=18),
        ColumnSpec("calibrated", "Calibrated on", Kind.DATE, "The day of the calibration.", required=True),
        ColumnSpec("valid_until", "Valid until", Kind.DATE, "The last day that it covers.", required=True),
        ColumnSpec(
            "permissible",
            "Permissible error (%)",
            Kind.PERCENT,
            "The maker's maximum error: 0.5 means 0.5%.",
            required=True,
        ),
        ColumnSpec(
            "found",
            "Error found (%)",
            Kind.PERCENT,
            "The error that this calibration found. Its sign does not matter.",
            may_be_negative=True,
        ),
    ),
    unique=("meter", "calibrated"),
)

FUEL_STOCK = SheetSpec(
    "Fuel stock",
    "Purchases and stocks by year, to cross-check metered fuel.",
    (
        ColumnSpec("id", "ID", Kind.NAME, "Whose stock it is. Blank means all IDs together.", width=22),
        ColumnSpec(
            "fuel", "Fuel", Kind.NAME, "A fuel from Fuels.", True, listed_on=("Fuels", "fuel"), width=18
        ),
        year_column("The calendar year; in a part year, the days within the period."),
        ColumnSpec("opening", "Opening stock", Kind.NUMBER, "In store on the first day.", required=True),
        ColumnSpec(
            "purchased", "Purchased", Kind.NUMBER, "Delivered in that time, by the invoices.", required=True
        ),
        ColumnSpec("closing", "Closing stock", Kind.NUMBER, "In store on the last day.", required=True),
        ColumnSpec(
            "unit",
            "Unit",
            Kind.UNIT,
            "Of all three.",
            required=True,
            choices=(*FUEL_UNITS, *ENERGY_UNITS),
            width=10,
        ),
    ),
    unique=("id", "fuel", "year"),
)

APPLICABILITY = SheetSpec(
    "Applicability",
    "Statements that only the participant can confirm. Answer each one.",
    (
        ColumnSpec(
            "condition", "Condition", Kind.TEXT, "Leave as it is, the code in front included.", True, width=84
        ),
        yes_no("answer", "Answer", "yes if the statement is true of this project.", width=10),
        _text("evidence", "Evidence", "The document that shows it.", width=44),
    ),
)

EXPLANATIONS = SheetSpec(
    "Explanations",
    "The reasons for unusual data. Leave it empty until a warning asks for one.",
    (
        ColumnSpec(
            "code", "Finding", Kind.NAME, "The code of the warning, such as gap-filled.", True, width=24
        ),
        ColumnSpec(
            "applies_to", "Applies to", Kind.NAME, "The ID, fuel or symbol that the warning names.", width=22
        ),
        year_column("The year that the warning names. Blank means every year.", required=False),
        ColumnSpec(
            "explanation", "Explanation", Kind.TEXT, "What happened, for the verifier.", True, width=80
        ),
    ),
)

# After Readings in every template that has readings.
EVIDENCE_SHEETS = (METERS, FUEL_STOCK, APPLICABILITY, EXPLANATIONS)
