"""The project and its parameters."""

from xlcalc.schema.findings.effects import error, explain, not_ready, note, warning

FILE_REFUSED = error(
    "file-refused", "The file cannot be read or written. The message says why; the exit status is 2."
)
METHODOLOGY_UNKNOWN = error(
    "methodology-unknown",
    "xlcalc does not know the Methodology on Project. Correct it, or start from a template.",
)
VERSION_UNKNOWN = error(
    "version-unknown",
    "xlcalc does not have that version of the methodology, and never uses another in its place.",
)
OPTION_UNKNOWN = error("option-unknown", "AMS-II.E 12.0 needs Option 1, 2 or 3.")
FORMAT_UNKNOWN = error("format-unknown", "The template is from a later xlcalc. Install that.")
PERIOD_REVERSED = error("period-reversed", "The period ends before it starts. Correct a date.")
PERIOD_TOO_LONG = error("period-too-long", "The period is over 21 years. Check both years.")
PERIOD_BEFORE_START = error("period-before-start", "The period starts before the project. Start it later.")
BASELINE_WINDOW = error(
    "baseline-window",
    "The baseline period has the wrong length or end, or only one of its dates. The message suggests a start.",
)
PARAMETER_UNKNOWN = error(
    "parameter-unknown",
    "This methodology has no such symbol. The message suggests the nearest one. With no value it is only a "
    "note.",
)
PARAMETER_MISSING = error("parameter-missing", "A needed value is absent for a year or source. Add a row.")
PARAMETER_CONFLICT = error(
    "parameter-conflict",
    "Two rows give a value for the same thing. Delete one, or fill in its Applies to or Year.",
)
PARAMETER_VALUE = error(
    "parameter-value", "The value, Year or Applies to cannot be right for this symbol. Follow the message."
)
PARAMETER_UNUSED = note("parameter-unused", "A value on Parameters is not needed in this period.")
APPLIES_TO_UNKNOWN = error("applies-to-unknown", "Applies to names nothing in the workbook. Correct it.")
PERCENT_AMBIGUOUS = error(
    "percent-ambiguous", "A number under 1 has the unit %. Type it with its sign: 0.2% or 20%."
)
UNIT_WRONG_KIND = error(
    "unit-wrong-kind", "The unit is missing or measures something else, as kW does for kWh. Change it."
)
FACTOR_SLIP = error(
    "factor-slip", "A factor is off by ten times or more. The message suggests the unit that was meant."
)
OUT_OF_RANGE = explain("out-of-range", "A factor is outside the IPCC's range or the usual one. Check it.")
SOURCE_MISSING = not_ready("source-missing", "A value has no Source of data. Name the document.")
EXPLANATION_UNUSED = note(
    "explanation-unused", "An explanation matches no warning. Check its code, subject and year."
)
NOT_COMPUTABLE = error(
    "not-computable", "A step divides by zero or overflows. Look for a 0 or a huge number in its inputs."
)
FUEL_UNUSED = explain(
    "fuel-unused", "Nothing burns a fuel that is listed. Add its readings, or delete the row."
)
ID_UNKNOWN = error(
    "id-unknown", "The ID is not on Buildings, Farms or Equipment. Correct it, or add it there."
)
YEARS_OVERLAP = error(
    "years-overlap",
    "A calendar year and a financial year give the same thing for the same days. Use one kind of year.",
)
ERRORS_FILE_OPEN = warning(
    "errors-file-open",
    "The errors workbook of an earlier run is open, so it still shows the old marks. Close it.",
)
FILE_KEPT = note(
    "file-kept",
    "An earlier output was changed after xlcalc wrote it, so it is kept under a numbered name. Delete it if "
    "you do not need it.",
)
FILE_PASSED_OVER = warning(
    "file-passed-over",
    "A file in a programme was not run, and the message says why. For a copy of an output this is only a note.",
)
ACTIVITY_REPEATED = warning(
    "activity-repeated",
    "Two workbooks of a programme hold the same inputs. They count once. Remove the copy.",
)
GWP_SET_OF_CDM = warning(
    "gwp-set-of-cdm",
    "Standard is VCS, but GWP set says `by year`, as older templates do. Clear it to take AR5.",
)
