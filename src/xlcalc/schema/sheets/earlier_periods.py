"""The sheet on which a project remembers its earlier claims, and the values that are fixed."""

from xlcalc.schema.sheets import EVIDENCE_SHEETS
from xlcalc.schema.spec import ColumnSpec, Extra, Kind, SheetSpec

# What a row can be. The first is a claim; all others are fixed for the crediting period.
MONITORING_PERIOD = "Monitoring period"
METHODOLOGY = "Methodology"
TYPE_OF_YEAR = "Type of year"
SERVICE_MEASURE = "Service measured by"
BASELINE_PERIOD = "Baseline period"
LISTED_AS = "Listed as"
YEARLY_BASELINE = "Yearly baseline"
FLOOR_AREA = "Floor area"
BASELINE_OCCUPANTS = "Baseline occupants"
BASELINE_AREA = "Baseline area"
BASELINE_HARVEST = "Baseline harvest"
SERVICE_END = "Service end"
STOCK_AFTER_BASELINE = "Stock after the baseline"
PARAMETER = "Parameter"
BASELINE_FUEL = "Baseline fuel"
BASELINE_WEATHER = "Baseline weather"
WOULD_BE_BUILT = "Would be built"
ENTRIES = (
    MONITORING_PERIOD,
    METHODOLOGY,
    TYPE_OF_YEAR,
    SERVICE_MEASURE,
    BASELINE_PERIOD,
    PARAMETER,
    BASELINE_FUEL,
    BASELINE_WEATHER,
    LISTED_AS,
    YEARLY_BASELINE,
    FLOOR_AREA,
    BASELINE_OCCUPANTS,
    BASELINE_AREA,
    BASELINE_HARVEST,
    SERVICE_END,
    WOULD_BE_BUILT,
    STOCK_AFTER_BASELINE,
)

# Excel reserves the name History.
EARLIER_PERIODS = SheetSpec(
    "Earlier periods",
    "The periods that were claimed before, and the values that are fixed. xlcalc next fills it in.",
    (
        ColumnSpec(
            "entry",
            "Entry",
            Kind.CHOICE,
            f"{MONITORING_PERIOD}, for a period that was claimed before. xlcalc next writes the other entries.",
            required=True,
            choices=ENTRIES,
            synonyms={"period": MONITORING_PERIOD, "earlier period": MONITORING_PERIOD},
            width=20,
        ),
        ColumnSpec("first", "From", Kind.DATE, "The first day.", other_headers=("Period start",), width=12),
        ColumnSpec(
            "last",
            "To",
            Kind.DATE,
            f"The last day. Beside {LISTED_AS}, the Crediting end.",
            other_headers=("Period end",),
            width=12,
        ),
        ColumnSpec(
            "claim",
            "Claim (tCO2e)",
            Kind.NUMBER,
            "The tonnes that were claimed for the period.",
            other_headers=("Claim",),
            width=10,
        ),
        ColumnSpec(
            "estimate",
            "Estimate (tCO2e)",
            Kind.NUMBER,
            "What the design document estimated for the same days.",
            width=10,
        ),
        ColumnSpec("id", "ID", Kind.NAME, "What a fixed value applies to.", width=14),
        ColumnSpec("item", "Item", Kind.NAME, "Its item, crop, parameter or column.", width=13),
        ColumnSpec("value", "Value", Kind.NUMBER, "A fixed number.", may_be_negative=True, width=11),
        ColumnSpec("unit", "Unit", Kind.TEXT, "The unit of that number.", width=10),
        ColumnSpec("text", "Choice", Kind.TEXT, "A fixed choice, in words.", width=18),
        ColumnSpec(
            "fingerprint",
            "Fingerprint",
            Kind.TEXT,
            "The fingerprint of the period's result, from its sheet Audit.",
            width=23,
        ),
    ),
    extras=(Extra.EARLIER_PERIODS,),
)

# After Readings in every template that claims reductions.
CLAIM_SHEETS = (*EVIDENCE_SHEETS, EARLIER_PERIODS)
