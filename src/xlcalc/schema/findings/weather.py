"""Weather."""

from xlcalc.schema.findings.effects import error, explain, note, warning

WEATHER_MISSING = error("weather-missing", "A region lacks weather for a year, month or day. Add the rows.")
WEATHER_IMPOSSIBLE = error(
    "weather-impossible",
    "A row of Weather cannot be right. Check its scale (C or F), and its year, month or day.",
)
BASE_TEMPERATURE = error(
    "base-temperature",
    "A region's rows have different base temperatures. Use one for heating and one for cooling.",
)
WEATHER_PARTIAL = explain(
    "weather-partial", "A yearly row seems to hold only part of its year. Enter the weather by month."
)
WEATHER_TO_DATE = explain(
    "weather-to-date", "Monthly degree days keep rising, as running totals do. Enter each month's own."
)
WEATHER_CHANGED = note(
    "weather-changed",
    "A year's degree days differ from the baseline's by over 20% (paragraph 27). With an explanation, a "
    "rise is accepted, and so is a fall of under 5% of HDD and CDD together.",
)
WEATHER_NOT_FITTED = note(
    "weather-not-fitted",
    "Some energy could not be fitted to the weather, so the evidence counts it without adjustment. The claim is the same.",
)
SAVINGS_WITHIN_WEATHER = explain(
    "savings-within-weather",
    "Adjusted for the weather, the reductions are within their uncertainty. Explain what shows the project's effect.",
)
MILDER_WEATHER = warning(
    "milder-weather",
    "Heating degree days fell as much as fuel did. Enter readings and weather by month, to show what the project saved.",
)
