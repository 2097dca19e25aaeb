"""What each line on the Summary of releases 1.0.0 and 1.1.0 should hold, worked out afresh.

The labels here are those that these releases printed, so they never follow a change of today's wording.
Today's figures are found by their symbols and keys.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from xlcalc.model.calculation import WEATHER_ADJUSTED, Calculation
from xlcalc.model.table import Subject

_HEADERS = {
    "baseline": ("Baseline emissions",),
    "project": ("Project emissions", "Emissions"),
    "leakage": ("Leakage",),
    "reductions": ("Emission reductions",),
    "claimable": ("Claimable", "Rounded down"),
}
_MARGINS = {"om": "Operating margin", "bm": "Build margin", "cm": "Combined margin"}
# Each is the period's sum of the columns with these symbols.
_BASELINES: dict[str, tuple[str, ...]] = {
    "Baseline: grid electricity": ("BE_P,y", "BE_grid,site,y"),
    "Baseline: captive electricity": ("BE_p,y", "BE_cp,site,y"),
    "Baseline: heat": ("BE_S,y",),
    "Baseline: cooling": ("BE_C,y",),
    "Baseline: refrigerant": ("BE_LR,y",),
}
_DEDUCTIONS = {
    "Fall in fuel CO2 beyond the savings and switching": ("D_fuel",),
    "Gains of years with a gap in the readings": ("D_gap",),
    "Gains of years": ("D_invalid",),
    "Down to the lower bound of a sample": ("D_sample",),
    "Above the size limit": ("dER_size",),
    "Rounding down to a whole tonne": ("dER_round",),
    "Deficit brought forward": ("ER_DEFICIT",),
    "Withheld for gaps or failed conditions": ("D_invalid", "D_gap", "D_sample"),
}
# These count the rows of a table that have a value in the column with this symbol.
_ADJUSTED = {
    "moved against the claim for a late calibration": "dQ_cal",
    "missing, and filled at the highest daily rate": "r_max",
}
_MICROSCALE_GWH = 20
# Release 1.1.0 left out a deduction that showed as 0.00.
_LEAST_DEDUCTION = 0.005


class ExpectedLine(NamedTuple):
    """A line whose label begins with one of `labels`, and the one figure or text that it should hold."""

    labels: tuple[str, ...]
    value: Any
    is_required: bool = True


def column_headers(key: str) -> tuple[str, ...]:
    """Return the headers that the column with this key had in the table by year."""
    return _HEADERS.get(key, ())


def expected_lines(calculation: Calculation, version: str) -> list[ExpectedLine]:
    """Return the lines of one figure. Where two labels begin alike, the longer comes first."""
    return [
        *_periods(calculation),
        *_key_figures(calculation),
        *_sums(calculation, version),
        *_adjusted_readings(calculation),
    ]


def _result_values(calculation: Calculation, *symbols: str) -> list[float]:
    return [
        value
        for table in calculation.tables
        if table.about is Subject.RESULT
        for column in table.columns
        if column.symbol in symbols
        for value in column.values
        if value is not None
    ]


def _periods(calculation: Calculation) -> Iterator[ExpectedLine]:
    if calculation.period:
        label = "Crediting period" if calculation.is_estimate else "Monitoring period"
        yield ExpectedLine((label,), str(calculation.period))
    if calculation.is_estimate:
        yield ExpectedLine(("Purpose",), "An ex-ante estimate, not a claim")
    if calculation.window:
        yield ExpectedLine(("Baseline window",), str(calculation.window), is_required=False)


def _key_figures(calculation: Calculation) -> Iterator[ExpectedLine]:
    for figure in calculation.figures:
        if figure.key in _MARGINS:
            yield ExpectedLine((_MARGINS[figure.key],), figure.expr.value)
        elif figure.key == WEATHER_ADJUSTED and figure.uncertainty is not None:
            # An earlier release may have found no fit to the weather.
            tonnes = figure.expr.value
            half_range = figure.uncertainty.value
            yield ExpectedLine(("Weather-adjusted reductions",), tonnes, is_required=False)
            if half_range is not None:
                yield ExpectedLine(("Its range: from",), tonnes - half_range, is_required=False)
                yield ExpectedLine(("Its range: to",), tonnes + half_range, is_required=False)
        elif figure.unit == "GWh":
            yield ExpectedLine(("Most energy saved in a year (the limit is 60)",), figure.expr.value)
            is_microscale = round(figure.expr.value - _MICROSCALE_GWH, 6) <= 0
            yield ExpectedLine(("Microscale (at most 20 GWh a year)",), "yes" if is_microscale else "no")
    if deficit := _result_values(calculation, "ER_left"):
        yield ExpectedLine(("Deficit to carry forward", "Net increase in emissions"), sum(deficit))


def _sums(calculation: Calculation, version: str) -> Iterator[ExpectedLine]:
    for label, symbols in _BASELINES.items():
        yield ExpectedLine((label,), sum(_result_values(calculation, *symbols)), is_required=False)
    for label, symbols in _DEDUCTIONS.items():
        values = _result_values(calculation, *symbols)
        is_listed = version == "1.1.0" and len(symbols) == 1
        is_required = is_listed and any(abs(value) >= _LEAST_DEDUCTION for value in values)
        yield ExpectedLine((label,), sum(values), is_required)


def _adjusted_readings(calculation: Calculation) -> Iterator[ExpectedLine]:
    for words, symbol in _ADJUSTED.items():
        for table in calculation.tables:
            for column in table.columns:
                if column.symbol == symbol:
                    count = sum(value is not None for value in column.values)
                    yield ExpectedLine((f"{table.name} {words}",), count, is_required=False)
