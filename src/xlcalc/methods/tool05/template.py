"""TOOL05's inputs, as part of a project's template."""

from dataclasses import replace

from xlcalc.equations.tool05 import TOOL05
from xlcalc.methods.tool07.template import GENERATION
from xlcalc.model.findings import Effect
from xlcalc.schema.extending import extended
from xlcalc.schema.parameters import EF_EL, TDL
from xlcalc.schema.sheets.columns import id_column, year_column
from xlcalc.schema.spec import ColumnSpec, Condition, Extra, Kind, ParameterSpec, SheetSpec, Template
from xlcalc.steps.fuels.plant_fuel import fuel_sheet
from xlcalc.steps.inputs import derived

CAPTIVE_PLANTS = SheetSpec(
    derived.CAPTIVE_SHEET,
    f'Your own fossil power plants, by year. On Parameters, enter "{derived.CAPTIVE_PLANT}" as their EF_EL and TDL.',
    (
        id_column("The plant's name."),
        replace(
            year_column("A row for each year. Blank if its figures are all on Readings.", required=False),
            width=11,
        ),
        replace(
            GENERATION,
            hint="The electricity that it generated in that year. Blank adds up the Electricity on Readings whose "
            "Source names it.",
            required=False,
        ),
        ColumnSpec(
            "heat",
            "Heat output (GJ)",
            Kind.NUMBER,
            "The heat that was put to use, by cogeneration. Enter 0 for a plant that gives none.",
            required=True,
            width=16,
        ),
        ColumnSpec(
            "boiler",
            "Boiler efficiency",
            Kind.FRACTION,
            "Measured, of the boiler that would otherwise make that heat. Blank takes TOOL05's default.",
            width=16,
        ),
        ColumnSpec(
            "supplies",
            "Source",
            Kind.NAME,
            "The Applies to of its row of EF_EL, if that is not its ID. Plants with one Source are added up.",
            width=18,
        ),
    ),
    unique=("id", "year"),
)
CAPTIVE_FUEL = fuel_sheet(
    "Captive fuel",
    "Each captive plant's fuel by year. Or enter its log on Readings, with the plant as Source; not both.",
    "An ID from Captive plants.",
    CAPTIVE_PLANTS.name,
    year_column("As on the plant's row of Captive plants.", required=False),
)

HYDRO_SHARE = ParameterSpec(
    "HYDRO_SHARE",
    f'Mean share of hydro power in the grid\'s generation; needed only where EF_EL is "{derived.GRID_DEFAULT}"',
    "",
    "%",
    TOOL05.paragraph(20),
    monitored=False,
    source_hint="The mean of the five latest years or a long-term mean, never one year's share. "
    "Name the statistics and their years.",
    purpose="Choice of the grid's default factor",
    is_published=True,
)
EG_N = ParameterSpec(
    "EG_n",
    "Electricity that each captive plant generates",
    "MWh",
    "MWh",
    TOOL05.part("data/parameter table 5"),
    ("EG_n,t",),
    held_on=CAPTIVE_PLANTS.name,
    source_hint="The meters and logs behind Captive plants and Captive fuel.",
    measurement="Electricity meters at the plant",
    frequency="Continuous, added up for each year",
    quality="Compared with the energy of the fuel burnt",
    purpose="The captive plant's factor",
)

BY_SIDE, AVERAGE, CAUTIOUS_AVERAGE = "cleanest or dirtiest", "average", "cautious average"
_FUEL_MIX = ColumnSpec(
    "fuel_mix",
    "Captive fuel mix",
    Kind.CHOICE,
    "Only for cogeneration on several fuels, as the PDD chose. average: if others decide the mix. cautious "
    "average: also needs the three years before the project.",
    choices=(BY_SIDE, AVERAGE, CAUTIOUS_AVERAGE),
    synonyms={"iv": AVERAGE, "v": CAUTIOUS_AVERAGE},
    default=BY_SIDE,
    is_new=True,
)
ALL_LOGGED = Condition(
    "CAP-1",
    "Any captive plant whose Generation is blank has all that it generates on Readings",
    EG_N.ref,
    Effect.NOT_READY,
)
MIX_NOT_CHOSEN = Condition(
    "CAP-2",
    "Any cogeneration plant that takes the average of its fuels has its mix decided by others, such as a regulator",
    TOOL05.paragraph("26(b)(iv)"),
)
MIX_KEPT = Condition(
    "CAP-3",
    "Any average of a cogeneration plant's fuels is the PDD's choice for the whole crediting period",
    TOOL05.paragraph(27),
    Effect.NOT_READY,
)


def with_captive(template: Template) -> Template:
    """A methodology's template in which EF_EL and TDL may name a case of TOOL05."""
    return extended(
        template,
        Extra.CAPTIVE,
        keywords={
            EF_EL.symbol: (
                derived.CAPTIVE_PLANT,
                derived.GRID_DEFAULT,
                derived.CAPTIVE_DEFAULT,
                derived.GRID_OR_CAPTIVE,
            ),
            TDL.symbol: (derived.CAPTIVE_PLANT, derived.GRID_DEFAULT, derived.GRID_OR_CAPTIVE),
        },
        sheets=(CAPTIVE_PLANTS, CAPTIVE_FUEL),
        parameters=(HYDRO_SHARE, EG_N),
        fields=(_FUEL_MIX,),
        conditions=(ALL_LOGGED, MIX_NOT_CHOSEN, MIX_KEPT),
    )
