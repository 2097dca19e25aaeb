"""The Fuels sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlcalc.reference.fuels import EVERYDAY_NAMES, FUEL_TYPES
from xlcalc.reference.upstream import UPSTREAM_CLASSES
from xlcalc.schema.project import yes_no
from xlcalc.schema.sheets.columns import FUEL_UNITS, OPTIONAL_YEAR, source_column
from xlcalc.schema.spec import ColumnSpec, Extra, Kind, SheetSpec

SUPPLIER, MEASUREMENT, NATIONAL, IPCC = "supplier", "measurement", "national", "IPCC"
NET, GROSS = "net", "gross"
_NCV_UNITS = ("GJ/t", "MJ/kg", "TJ/kt", "kcal/kg", "GJ/m3", "MJ/m3", "MJ/L", "kcal/m3", "Btu/ft3")
_PER_ENERGY = ("tCO2/GJ", "tCO2/TJ", "kgCO2/GJ", "kgCO2/TJ", "tCO2/MWh", "kgCO2/MMBtu", "tC/TJ", "kgC/GJ")


def _unit_of(key: str, header: str, hint: str, choices: tuple[str, ...], width: int = 10) -> ColumnSpec:
    return ColumnSpec(f"{key}_unit", f"{header} unit", Kind.UNIT, hint, choices=choices, width=width)


def _dates_lots(cells: Mapping[str, Sequence[object]]) -> bool:
    """A date beside no amount is the user's own, such as that of a laboratory's report."""
    return all(size != "" for day, size in zip(cells["date"], cells["delivered"], strict=True) if day != "")


LOT_DATE = ColumnSpec(
    "date",
    "Delivery date",
    Kind.DATE,
    "The day on which this lot came. With a blank Year, it puts the lot into its own year.",
    new_headers=("Date", "Lot date", "Date delivered", "Delivered on", "Date received", "Receipt date"),
    is_new=True,
    is_ours=_dates_lots,
    extras=(Extra.LOTS,),
    width=12,
)
MOISTURE_WEIGHED = ColumnSpec(
    "moisture_weighed",
    "Moisture as weighed (%)",
    Kind.PERCENT,
    "The water in the fuel when it was weighed, such as 15. Needed if the laboratory's values are for a dried sample.",
    is_new=True,
    extras=(Extra.LOTS,),
    width=12,
)
MOISTURE_IN_SAMPLE = replace(
    MOISTURE_WEIGHED,
    key="moisture_sample",
    header="Moisture in sample (%)",
    hint="The water in the sample that the carbon fraction and the NCV are for, such as 4. Enter 0 for a dry sample.",
)

FUELS = SheetSpec(
    "Fuels",
    "Each fuel, purchased heat included, and its properties. Repeat a fuel and year to list its deliveries.",
    (
        ColumnSpec(
            "fuel", "Fuel", Kind.NAME, "Your name for it, as used on Readings.", required=True, width=18
        ),
        ColumnSpec(
            "ipcc",
            "IPCC fuel",
            Kind.CHOICE,
            "The nearest IPCC fuel, for its defaults and ranges. For district energy, Purchased heat or Purchased cooling.",
            choices=tuple(FUEL_TYPES),
            synonyms=EVERYDAY_NAMES,
            width=26,
        ),
        replace(OPTIONAL_YEAR, may_be_a_day=True),
        LOT_DATE,
        ColumnSpec(
            "delivered", "Delivered", Kind.NUMBER, "With several rows for a year: the size of this delivery."
        ),
        _unit_of("delivered", "Delivered", "The unit of the delivery.", FUEL_UNITS, width=11),
        ColumnSpec(
            "ncv",
            "NCV",
            Kind.NUMBER,
            "Net calorific value, or gross if Calorific basis says so. Blank takes the IPCC figure.",
            other_headers=("Net calorific value",),
            width=10,
        ),
        _unit_of("ncv", "NCV", "Energy per mass or per volume.", _NCV_UNITS),
        ColumnSpec(
            "ef",
            "EF_CO2",
            Kind.NUMBER,
            "CO2 emission factor. Blank takes the IPCC figure.",
            other_headers=("CO2 emission factor",),
            width=10,
        ),
        _unit_of(
            "ef",
            "EF_CO2",
            "CO2 per energy or, as some documents print it, per mass or volume.",
            (*_PER_ENERGY, "tCO2/t", "kgCO2/L", "kgCO2/m3"),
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
        _unit_of("density", "Density", "Mass per volume.", ("kg/L", "kg/m3", "t/m3")),
        ColumnSpec(
            "net_gross",
            "Net/gross ratio",
            Kind.FRACTION,
            "Needed for fuel given in energy: about 0.9 for gas billed as gross heat, 1 if already net.",
            width=10,
        ),
        ColumnSpec(
            "basis",
            "Calorific basis",
            Kind.CHOICE,
            "gross if this row's NCV and EF_CO2 are on gross heat; the ratio then converts them. Blank means net.",
            choices=(NET, GROSS),
            synonyms={
                **dict.fromkeys(("NCV", "LHV", "lower"), NET),
                **dict.fromkeys(("GCV", "HHV", "higher"), GROSS),
            },
            is_new=True,
            width=10,
        ),
        MOISTURE_WEIGHED,
        MOISTURE_IN_SAMPLE,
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
            synonyms={
                "invoice": SUPPLIER,
                "measured": MEASUREMENT,
                "national default": NATIONAL,
                "IPCC default": IPCC,
                "IPCC 2006": IPCC,
            },
        ),
        source_column("The invoice, laboratory report or publication behind the values on this row."),
    ),
)
