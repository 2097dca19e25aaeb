"""The Parameters sheet."""

from dataclasses import replace

from xlcalc.schema.sheets.columns import OPTIONAL_YEAR, source_column, text_column
from xlcalc.schema.spec import ColumnSpec, Extra, Kind, ParameterSpec, SheetSpec

PARAMETERS = "Parameters"
FIXED, MONITORED = "fixed", "monitored"
# What only the user can assert. A parameter's texts under these keys are hints, and never pre-filled.
SUGGESTED = ("measurement", "frequency", "quality", "comment")
# Rows that hold only texts for the report, and no parameter.
ALL_METERED, MONITORING_PLAN, SAMPLING_PLAN = "All metered items", "Monitoring plan", "Sampling plan"
DEVIATION = "Deviation"
TEXT_ROWS = (ALL_METERED, MONITORING_PLAN, SAMPLING_PLAN, DEVIATION)


def _for_vcs(key: str, header: str, hint: str) -> ColumnSpec:
    return replace(text_column(key, header, f"For a VCS report: {hint}"), extras=(Extra.UNUSED,), is_new=True)


def parameters_sheet(parameters: tuple[ParameterSpec, ...]) -> SheetSpec:
    """Declare the Parameters sheet of a template that has these parameters."""
    valued = [parameter for parameter in parameters if not parameter.held_on]
    return SheetSpec(
        PARAMETERS,
        "The data/parameter tables of the PDD, one row for each value.",
        (
            ColumnSpec(
                "symbol",
                "Data / Parameter",
                Kind.NAME,
                "The symbol. For another year, source or building, copy the row. "
                f'The procedures in a row "{ALL_METERED}" apply to everything on Readings.',
                required=True,
                choices=(*(parameter.symbol for parameter in parameters), *TEXT_ROWS),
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
                "The number. Leave it blank in a row that you do not need.",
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
            text_column("description", "Description", "What the parameter is.", width=44),
            source_column("The document, meter or publication behind the value. The verifier will ask."),
            text_column(
                "measurement",
                "Measurement procedures",
                "How it is measured.",
                "Measurement procedures (if any)",
            ),
            text_column("frequency", "Monitoring frequency", "How often it is measured.", width=22),
            text_column("quality", "QA/QC procedures", "How its quality is checked."),
            text_column("purpose", "Purpose of data", "What it is used to calculate.", width=22),
            text_column("comment", "Any comment", "Anything else that the verifier should know."),
            ColumnSpec(
                "kind",
                "Fixed or monitored",
                Kind.CHOICE,
                "Where the report lists it. Blank follows the methodology. It changes no figure.",
                choices=(FIXED, MONITORED),
                synonyms={"ex ante": FIXED, "fixed ex ante": FIXED, "ex post": MONITORED},
                width=12,
                is_new=True,
            ),
            _for_vcs("equipment", "Monitoring equipment", "the type and accuracy of the instruments."),
            _for_vcs("method", "Calculation method", "how you worked the value out."),
        ),
    )
