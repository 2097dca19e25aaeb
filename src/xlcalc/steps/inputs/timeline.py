"""The monitoring period and the baseline period: their rules, their lengths, and part years."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from xlcalc.model.calculation import Calculation
from xlcalc.model.expressions.cases import Nothing, first_of, plus, scaled
from xlcalc.model.expressions.expr import Column, Default, Expr, Literal
from xlcalc.model.expressions.functions import days_between, days_in_year, year_of
from xlcalc.model.expressions.links import all_rows, cell
from xlcalc.model.findings import Findings
from xlcalc.model.periods import DAY, Span, add_years
from xlcalc.model.records import Record
from xlcalc.model.table import Row, Subject, Table
from xlcalc.model.texts import rule
from xlcalc.model.years import Calendar
from xlcalc.schema.findings import project as found
from xlcalc.schema.project import FINANCIAL_YEAR, MONTHS

HOURS_IN_YEAR = Default("h_year", "Hours in a year", 8760, "h", "365 days of 24 hours")
_DEFAULT_WINDOW_YEARS = 3
# The longest crediting period that the CDM allows these projects: seven years, renewed twice.
MOST_YEARS = 21


def calendar_of(project: Record) -> Calendar:
    """The project's years: financial ones if the Project sheet names their first month."""
    month = project[FINANCIAL_YEAR.key]
    return Calendar(MONTHS.index(month) + 1) if month else Calendar()


def whole_years(span: Span) -> int:
    """Returns how many whole years some days hold, counted by anniversaries of the first."""
    years = (span.last + DAY).year - span.first.year
    return years - (add_years(span.first, years) > span.last + DAY)


def is_whole_years(span: Span) -> bool:
    """Whether some days end just before an anniversary of the first."""
    return add_years(span.first, whole_years(span)) == span.last + DAY


def read_period(project: Record, findings: Findings) -> Span | None:
    """Returns the monitoring period on Project; or None, if a date is lacking or wrong."""
    first = project["period_start"]
    last = project["period_end"]
    start = project["start"]
    if first is None or last is None:
        return None
    if last < first:
        message = f"The period ends on {last}, before it starts on {first}. Correct one of the two dates."
        findings.report(found.PERIOD_REVERSED, project.place("period_end"), message)
        return None
    if last >= add_years(first, MOST_YEARS):
        message = f"The period from {first} to {last} is longer than {MOST_YEARS} years. Check both years."
        findings.report(found.PERIOD_TOO_LONG, project.place("period_end"), message)
        return None
    if start and first < start:
        message = f"The period starts on {first}, before the project does on {start}. Start it on or after that day."
        findings.report(found.PERIOD_BEFORE_START, project.place("period_start"), message)
    return Span(first, last)


def years_before(start: date, calendar: Calendar) -> Span:
    """The three whole years before the one in which the project starts."""
    first_year = calendar.year_of(start)
    return Span(add_years(first_year.first, -_DEFAULT_WINDOW_YEARS), first_year.first - DAY)


def _allowed_length(least: int, most: int | None) -> str:
    if most is None:
        return f"at least {least}"
    return str(least) if least == most else f"{least} to {most}"


def read_window(
    project: Record, findings: Findings, if_blank: Calendar, least: int, most: int | None
) -> Span | None:
    """Returns the baseline period, which must be `least` to `most` years long; or None, after an error."""
    start = project["start"]
    first = project["baseline_start"]
    last = project["baseline_end"]
    if start is None or {"baseline_start", "baseline_end"} & set(project.unreadable):
        return None
    if first is None and last is None:
        return years_before(start, if_blank)
    if first is None or last is None:
        key = "baseline_start" if first is None else "baseline_end"
        problem = "Only one baseline date is given. Give both, or neither for the three years before."
    elif last >= start or add_years(last + DAY, 1) < start:
        key = "baseline_end"
        problem = f"The baseline ends on {last}. End it in the year before the project starts on {start}."
    elif not add_years(first, least) <= last + DAY <= add_years(first, most or MOST_YEARS):
        key = "baseline_start"
        problem = (
            f"The baseline runs from {first} to {last}, but its length in years must be {_allowed_length(least, most)}. "
            f"Start it on {add_years(last + DAY, -least)}, for example."
        )
    else:
        return Span(first, last)
    findings.report(found.BASELINE_WINDOW, project.place(key), problem)
    return None


def length_in_years(calculation: Calculation, name: str, span: Span) -> Expr:
    """Whole years by anniversaries, plus the days left over as a share of the next year."""
    title = f"The length of the {name.lower()} in years."
    table = calculation.table(f"{name} length", title, [span], Subject.ENERGY)
    table.label("Span", lambda _: name)
    first, last = table.dates(lambda row: row)
    whole = whole_years(span)
    after = last + Literal(1, "day")
    if is_whole_years(span):
        years = year_of(after) - year_of(first)
    else:
        reached = table.date("Last anniversary", lambda row: add_years(row.first, whole))
        following = table.date("Next anniversary", lambda row: add_years(row.first, whole + 1))
        years = year_of(reached) - year_of(first) + (after - reached) / (following - reached)
    symbol = "n_BL" if name == "Baseline" else "n_y"
    words = f"Length of the {name.lower()}"
    return cell(table.add(symbol, words, unit="yr", ref=rule("periods"), expr=years))


def share_of_years(calendar: Calendar, days: Span) -> Expr:
    """Returns how many years some days are, where each is a share of its own year."""
    shares = [
        Literal(part.days) / Literal(calendar.year_of(part.first).days) for part in calendar.by_year(days)
    ]
    return plus(*shares)


def year_fraction(table: Table[Row], span: Callable[[Row], Span | None], calendar: Calendar) -> Column:
    """Adds a column with the share of a year that each row's days make up. Each day is a share of its own year.

    A whole year gets no value, and so needs no scaling.
    """
    parts = {row: days for row in table.rows if (days := span(row)) and not calendar.is_year(days)}
    first, last = table.dates(parts.get)
    if not calendar.is_financial:
        fraction = days_between(first, last) / days_in_year(first)
        return table.add("f_y", "Share of the calendar year covered", ref=rule("part years"), expr=fraction)
    shares = {days: share_of_years(calendar, days) for days in set(parts.values())}
    by_row = {row: shares[days] for row, days in parts.items()}
    fraction = table.stack("days / days of the financial year", by_row.get)
    return table.add("f_y", "Share of the financial year covered", ref=rule("part years"), expr=fraction)


@dataclass(frozen=True)
class WindowMean:
    """Averages yearly figures over the baseline period, each year weighted by its days inside."""

    calculation: Calculation
    window: Span
    length: Expr

    @cached_property
    def pieces(self) -> list[Span]:
        """The baseline period, cut at each New Year and wherever a financial year starts."""
        return calendar_of(self.calculation.inputs.project).pieces(self.window)

    @cached_property
    def _weights(self) -> tuple[list[Expr], Expr]:
        """Of each piece, and their sum. Whole years need none."""
        if all(piece.is_year for piece in self.pieces):
            return [Nothing() for _ in self.pieces], self.length
        title = "The weight of each year, or part of one, in the means of the baseline period."
        table = self.calculation.table("Baseline years", title, self.pieces, Subject.BASELINE)
        table.label("Year", lambda row: row.first.year)
        calendar = calendar_of(self.calculation.inputs.project).for_shares_of(self.window)
        fraction = year_fraction(table, lambda row: row, calendar)
        weight = table.add("w_y", "Its weight", ref=rule("periods"), expr=first_of(fraction, 1))
        return list(table.cells(weight).values()), all_rows(table).sum(weight)

    def by_days(self, value: Callable[[Span], Expr]) -> Expr:
        """Returns the mean. `value` gives the yearly figure that is in force on one of the `pieces`."""
        weights, total = self._weights
        return plus(*map(scaled, map(value, self.pieces), weights)) / total
