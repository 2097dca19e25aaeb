"""The input sheets that only AMS-II.E has."""

from xlcalc.reference.building_categories import CATEGORIES, COMMERCIAL, INSTITUTIONAL, RESIDENTIAL
from xlcalc.schema.sheets.columns import id_column, year_column
from xlcalc.schema.sheets.sites import CREDITING_END, FUEL_SWITCH, START_DATE
from xlcalc.schema.spec import ColumnSpec, Extra, Kind, SheetSpec

RETROFIT, NEW, SIMILAR, BENCHMARK, BENCHMARK_NEW = "retrofit", "new", "similar", "benchmark", "benchmark new"
_NEW_BUILDINGS = (Extra.NEW_BUILDINGS,)

BUILDINGS = SheetSpec(
    "Buildings",
    "One row for each building unit: a whole building with one user, or a flat or let floor.",
    (
        id_column("Your name or number for the building."),
        ColumnSpec(
            "category",
            "Category",
            Kind.NAME,
            "From the list; you may add low-rise or high-rise. For another category, fill Class too.",
            required=True,
            choices=tuple(category.name for category in CATEGORIES),
            width=24,
        ),
        ColumnSpec(
            "type",
            "Type",
            Kind.CHOICE,
            "retrofit or new. similar: a recent building that sets a new one's baseline.",
            required=True,
            choices=(RETROFIT, NEW, SIMILAR),
        ),
        ColumnSpec(
            "region",
            "Region",
            Kind.NAME,
            "The city or region whose weather and grid it shares.",
            True,
            width=16,
        ),
        ColumnSpec("gfa", "GFA (m2)", Kind.NUMBER, "Gross floor area in square metres.", width=12),
        ColumnSpec(
            "group",
            "Group",
            Kind.NAME,
            "One name for the buildings of a sample, or for new buildings and their similar ones.",
            extras=(Extra.NEW_BUILDINGS, Extra.SAMPLING),
        ),
        ColumnSpec(
            "pv",
            "PV capacity (kW)",
            Kind.NUMBER,
            "Solar panels for its own use. Counts only where there are no Solar electricity readings.",
            width=12,
        ),
        START_DATE,
        CREDITING_END,
        FUEL_SWITCH,
        ColumnSpec(
            "class",
            "Class",
            Kind.CHOICE,
            "Only for a category that is not in the list.",
            choices=(RESIDENTIAL, COMMERCIAL, INSTITUTIONAL, "non-residential"),
            synonyms={"not residential": "non-residential"},
        ),
        ColumnSpec(
            "completed",
            "Completed",
            Kind.DATE,
            "For a similar building: when it was built.",
            extras=_NEW_BUILDINGS,
        ),
        ColumnSpec(
            "occupied",
            "Occupied since",
            Kind.DATE,
            "For a similar building: when people moved in.",
            extras=_NEW_BUILDINGS,
        ),
    ),
    unique=("id",),
    required=True,
)


OCCUPANCY = SheetSpec(
    "Occupancy",
    "How much each building is used, by year: occupants for homes, hours for all others.",
    (
        id_column("An ID from Buildings. For hours, it may be a group, region or category.", "Buildings"),
        year_column(
            "For homes, each year of the baseline and the monitoring period. Hours with a blank Year apply to every "
            "year of the monitoring period.",
            required=False,
        ),
        ColumnSpec(
            "occupants", "Occupants", Kind.NUMBER, "For homes: the mean number of people living there."
        ),
        ColumnSpec(
            "hours",
            "Operating hours (h/week)",
            Kind.NUMBER,
            "For all other buildings: the mean hours in use each week.",
            width=16,
        ),
    ),
    unique=("id", "year"),
)
