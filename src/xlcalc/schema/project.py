"""The fields of the Project sheet."""

from dataclasses import replace

from xlcalc.reference.gwp import BY_YEAR, REPORTS
from xlcalc.schema.spec import TEMPLATE_FORMAT, ColumnSpec, Extra, Kind
from xlcalc.schema.standards import STANDARD

SHEET, FIELD_HEADER, VALUE_HEADER = "Project", "Field", "Value"
PURPOSE_OF_SHEET = "The project's name, dates and settings."
# A result's column for what was typed, where the value does not show it.
AS_ENTERED = "As entered"

YES_NO = ("yes", "no")
YES_NO_SYNONYMS = {"y": "yes", "true": "yes", "n": "no", "false": "no"}


def yes_no(key: str, header: str, hint: str, extras: tuple[Extra, ...] = (), width: int = 14) -> ColumnSpec:
    """Declare a field or column that takes yes or no."""
    return ColumnSpec(
        key, header, Kind.CHOICE, hint, choices=YES_NO, synonyms=YES_NO_SYNONYMS, extras=extras, width=width
    )


METHODOLOGY = ColumnSpec("methodology", "Methodology", Kind.NAME, "Leave as it is.", required=True)
VERSION = ColumnSpec(
    "version", "Version", Kind.NAME, "The version of the text. Leave as it is.", required=True
)
OPTION = ColumnSpec("option", "Option", Kind.NAME, "Leave as it is: each option has a template of its own.")
FORMAT = ColumnSpec("format", "Template format", Kind.NUMBER, "Leave as it is.", default=TEMPLATE_FORMAT)

# Read first, to choose the template by which the rest is read.
IDENTITY = (METHODOLOGY, VERSION, OPTION, FORMAT)

TITLE = ColumnSpec("title", "Project title", Kind.TEXT, "As in the project design document (PDD).")
START = ColumnSpec(
    "start", "Project start date", Kind.DATE, "The start date in the PDD, such as 2020-03-01.", required=True
)
PERIOD_START = ColumnSpec(
    "period_start",
    "Period start",
    Kind.DATE,
    "First day of the monitoring period, or of the crediting period for an estimate.",
    required=True,
)
PERIOD_END = ColumnSpec("period_end", "Period end", Kind.DATE, "Last day of that period.", required=True)
CREDITING_PERIOD_START = ColumnSpec(
    "crediting_period_start",
    "Crediting period start",
    Kind.DATE,
    "Optional. First day of the crediting period in the PDD.",
    is_new=True,
)
CREDITING_PERIOD_END = ColumnSpec(
    "crediting_period_end", "Crediting period end", Kind.DATE, "Optional. Its last day.", is_new=True
)
MONTHS = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)
FINANCIAL_YEAR = ColumnSpec(
    "financial_year",
    "Financial year starts",
    Kind.CHOICE,
    "Needed only if you write years like 2019-20: the month in which they start.",
    choices=MONTHS,
    is_new=True,
    synonyms={
        spelling: month
        for number, month in enumerate(MONTHS, 1)
        for spelling in (month[:3], str(number), f"1 {month}", f"1st {month}", f"{month} 1", f"1 {month[:3]}")
    },
)
PURPOSE = ColumnSpec(
    "purpose",
    "Purpose",
    Kind.CHOICE,
    "monitoring: a claim from meter readings. ex ante (or estimate): an estimate for the PDD.",
    choices=("monitoring", "ex ante"),
    synonyms={"estimate": "ex ante", "ex ante estimate": "ex ante", "ex post": "monitoring"},
    default="monitoring",
)
BASELINE_START = ColumnSpec(
    "baseline_start",
    "Baseline start",
    Kind.DATE,
    "Blank takes the last three whole calendar years before the project started.",
)
BASELINE_END = ColumnSpec("baseline_end", "Baseline end", Kind.DATE, "Needed only with a baseline start.")
PROGRAMME = replace(
    yes_no(
        "programme",
        "Programme of activities",
        "Choose yes if this activity is part of a programme of activities (PoA).",
    ),
    other_headers=("Program of activities",),
    default="no",
)
CONSERVATIVE = "conservative"
MISSING_DATA = ColumnSpec(
    "missing_data",
    "Missing data",
    Kind.CHOICE,
    "stop: a gap in the readings is an error. conservative: fill it, at about the cost of those days' savings. "
    "no credit: claim nothing for that year.",
    choices=("stop", CONSERVATIVE, "no credit"),
    default="stop",
)
DOUBTFUL_READINGS = ColumnSpec(
    "doubtful_readings",
    "Doubtful readings",
    Kind.CHOICE,
    "explain: a doubt that could raise the claim needs an explanation. conservative: its tonnes are not "
    "claimed, and you need not explain.",
    choices=("explain", CONSERVATIVE),
    default="explain",
    is_new=True,
)
END_USERS = ColumnSpec(
    "end_users",
    "End users",
    Kind.CHOICE,
    "Needed only with estimated fuel readings. SMEs are small and medium enterprises.",
    choices=("households", "communities", "SMEs", "other"),
    synonyms={"household": "households", "community": "communities", "SME": "SMEs"},
)
GWP_SET = ColumnSpec(
    "gwp_set",
    "GWP set",
    Kind.CHOICE,
    'Global warming potentials. Blank is "by year" under the CDM, and the IPCC report AR5 under the VCS.',
    choices=(BY_YEAR, *REPORTS),
)

# The fields of every methodology that claims reductions.
CLAIM_FIELDS = (
    TITLE,
    START,
    PERIOD_START,
    PERIOD_END,
    CREDITING_PERIOD_START,
    CREDITING_PERIOD_END,
    FINANCIAL_YEAR,
    PURPOSE,
    STANDARD,
    BASELINE_START,
    BASELINE_END,
    PROGRAMME,
    MISSING_DATA,
    DOUBTFUL_READINGS,
    END_USERS,
)


def tool_fields(missing_data: ColumnSpec = MISSING_DATA) -> tuple[ColumnSpec, ...]:
    """All the fields of a tool that works out emissions from readings, and has no baseline period."""
    dates = (replace(START, required=False), PERIOD_START, PERIOD_END, FINANCIAL_YEAR)
    settings = (PURPOSE, STANDARD, missing_data, DOUBTFUL_READINGS, END_USERS)
    return (METHODOLOGY, VERSION, TITLE, *dates, *settings, FORMAT)
