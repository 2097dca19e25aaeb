"""The years in which a project keeps its figures: calendar years, or financial years."""

from datetime import date
from functools import cache
from typing import NamedTuple

from xlcalc.model.periods import DAY, FinancialYear, Span, Year

_JANUARY = 1


class Calendar(NamedTuple):
    """A project's years, which start on the first day of `first_month`.

    Tests and caps go by these years, and results by calendar years. A *piece* is a span that lies in one year of
    each kind, so that it has one row on every yearly sheet and belongs to one vintage.
    """

    first_month: int = _JANUARY

    @property
    def is_financial(self) -> bool:
        return self.first_month != _JANUARY

    def year_of(self, day: date) -> Span:
        """Return all the days of the project's year that holds `day`."""
        return _year_from(day.year - (day.month < self.first_month), self.first_month)

    def name_of(self, day: date) -> Year:
        """Return the project's year that holds `day`, as a Year cell or a message gives it: 2021, or FY 2021-22."""
        return self.year_of(day) if self.is_financial else day.year

    def is_year(self, span: Span) -> bool:
        """Whether the span is exactly one year of this calendar."""
        return span == self.year_of(span.first)

    def for_shares_of(self, span: Span) -> "Calendar":
        """Return the years of which a day of `span` is a share: these, unless `span` is whole calendar years."""
        is_calendar_years = all(part.is_year for part in span.by_year())
        return Calendar() if is_calendar_years else self

    def years(self, span: Span) -> list[Span]:
        """Return the project's whole years that touch `span`, in order."""
        years = [self.year_of(span.first)]
        while years[-1].last < span.last:
            years.append(self.year_of(years[-1].last + DAY))
        return years

    def by_year(self, span: Span) -> list[Span]:
        """Return `span`, cut wherever one of the project's years starts."""
        return span.cut_at(year.first for year in self.years(span))

    def pieces(self, span: Span) -> list[Span]:
        """Return `span`, cut at each New Year and wherever a financial year starts."""
        if not self.is_financial:
            return span.by_year()
        return [piece for part in self.by_year(span) for piece in part.by_year()]

    def label(self, span: Span) -> int | str:
        """Return the label of a span in a table: a whole year's name, or else its dates."""
        if span.is_year:
            return span.first.year
        return str(self.year_of(span.first) if self.is_year(span) else Span(*span))


def year_label(year: Year) -> int | str:
    """Return a year as a table shows it: a calendar year as a number, a financial year as text."""
    return year if isinstance(year, int) else str(year)


@cache
def _year_from(year: int, month: int) -> Span:
    return Span.of_year(year) if month == _JANUARY else FinancialYear.starting(year, month)
