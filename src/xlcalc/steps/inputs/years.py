"""Which of a sheet's yearly rows serve given days, whether its years are calendar or financial ones."""

from collections.abc import Iterable, Mapping

from xlcalc.model.calculation import Calculation
from xlcalc.model.periods import EACH_YEAR, Span, Year, days_of
from xlcalc.model.records import Blend, Record
from xlcalc.model.texts import rule
from xlcalc.steps.inputs.schedule import refuse_overlapping as refuse_overlapping


def piece_of(calculation: Calculation, year: Year) -> Span:
    """The days that a calendar year has in the period, or else in the baseline window."""
    days = days_of(year)
    spans = (calculation.period, calculation.window) if isinstance(year, int) else ()
    return next((inside for span in spans if span and (inside := days.overlap(span))), days)


def shares(calculation: Calculation, years: Iterable[Year | None], days: Span) -> dict[Year | None, int]:
    """How many of `days` each of the Year cells serves; nothing, if some day is left unserved.

    A dated row comes first, then `each year` for days in the period, then a blank.
    """
    years = list(years)
    dated = {
        year: inside
        for year in years
        if year is not None and year is not EACH_YEAR and (inside := days_of(year).overlap(days))
    }
    served: dict[Year | None, int] = {year: dated[year].days for year in sorted(dated, key=dated.__getitem__)}
    if left := sum(hole.days for hole in days.without(dated.values())):
        if EACH_YEAR in years and calculation.period and calculation.period.overlap(days):
            served[EACH_YEAR] = left
        elif None in years:
            served[None] = left
        else:
            return {}
    if len(served) > 1:
        text = "Where a calendar piece lies in two financial years, it takes their yearly rates weighted by days."
        calculation.interpret("Financial years", text, rule("financial years"))
    return served


def serving(calculation: Calculation, rows: Mapping[Year | None, Record], days: Year) -> Record | None:
    """The row for some days, or for a calendar year's piece, among one subject's rows by their Year."""
    if isinstance(days, int) and days in rows:
        return rows[days]
    served = shares(calculation, rows, piece_of(calculation, days))
    parts = {rows[year]: count for year, count in served.items()}
    return Blend(parts) if len(parts) > 1 else next(iter(parts), None)
