"""Tables that cut the monitoring period into years, and the sums that lead from one cut to another."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from xlcalc.model.expressions.cases import Nothing, scaled
from xlcalc.model.expressions.expr import Column, Expr, Literal
from xlcalc.model.expressions.links import Group, RowLink
from xlcalc.model.periods import Span, days_of
from xlcalc.model.table import Other, Subject, Table
from xlcalc.model.years import Calendar
from xlcalc.schema.spec import ParameterSpec
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.schedule import is_dated
from xlcalc.steps.inputs.timeline import share_of_years, year_fraction


@dataclass(frozen=True)
class YearRows:
    """A table whose rows are years, or parts of them. `days` are each row's days in the monitoring period."""

    table: Table[Any]
    days: Mapping[Any, Span]
    # The share of a year that a row covers, if not all of it.
    fraction: Column

    @cached_property
    def _by_day(self) -> dict[date, Any]:
        return {}

    def row_of(self, days: Span) -> Any:
        """The row that holds the first of `days`, if there is one."""
        day = days.first
        if day not in self._by_day:
            holding = (row for row, own in self.days.items() if own.first <= day <= own.last)
            self._by_day[day] = next(holding, None)
        return self._by_day[day]

    def gather(self, target: Table[Other], days: Callable[[Other], Span | None]) -> Group:
        """Gives each row the rows of `target` whose days it holds."""
        return self.table.gather(target, by=lambda other: self.row_of(own) if (own := days(other)) else None)

    def total(self, parts: "YearRows", amount: Expr) -> Expr:
        """An amount of the finer table `parts`, added up for these rows. It is a column, unless both are one table."""
        if parts.table is self.table:
            return amount
        assert isinstance(amount, Column)
        return self.gather(parts.table, parts.days.get).sum(amount)

    def link(self, wholes: "YearRows") -> RowLink:
        """Points each row at the row of the coarser table `wholes` that holds it."""
        return self.table.link(wholes.table, lambda row: wholes.row_of(self.days[row]))

    def share_by_days(self, wholes: "YearRows", amount: Column) -> Expr:
        """An amount of the coarser table `wholes`, shared among these rows by their days."""

        def share(row: Any) -> Expr | None:
            own = self.days[row]
            whole = wholes.days[wholes.row_of(self.days[row])]
            return None if own == whole else Literal(own.days) / Literal(whole.days)

        return scaled(self.link(wholes)(amount), self.table.stack("share by days", share))


@dataclass(frozen=True)
class PeriodCuts:
    """The monitoring period by calendar years, by financial years if the project has them, and by both at once.

    Without financial years, `pieces` and `tested` are the table of calendar years itself.
    """

    context: Context
    calendar: YearRows
    financial: YearRows | None
    pieces: YearRows

    @property
    def tested(self) -> YearRows:
        """The years on which the whole project is tested and capped."""
        return self.financial if self.financial and self.context.year_shares.is_financial else self.calendar

    def yearly_amount(self, spec: ParameterSpec) -> Expr:
        """A parameter that is an amount for a whole year, as the share of it that falls on each of the `pieces`."""
        book = self.context.parameters
        table = self.pieces.table
        records = {row: book.find(spec, (), days) for row, days in self.pieces.days.items()}
        whole = book.values(table, spec, records.get)
        if self.financial is None:
            return scaled(whole, self.pieces.fraction)

        def share(row: Any) -> Expr:
            record = records[row]
            if record is None:
                return Nothing()
            own_years = self.context.year_shares
            if is_dated(record["year"]):
                own_years = Calendar(days_of(record["year"]).first.month)
            return share_of_years(own_years, self.pieces.days[row])

        return whole * table.stack("days / days of its year", share)


def _year_rows(
    context: Context,
    name: str,
    title: str,
    days: Mapping[Any, Span],
    about: Subject,
    label: Callable[[Any], str | int],
) -> YearRows:
    table = context.table(name, title, days, about)
    table.label("Year", label)
    return YearRows(table, days, year_fraction(table, days.get, context.year_shares))


def cut_period(context: Context) -> PeriodCuts:
    """Starts the table of calendar years and, where the project has financial years, the two others."""
    by_year = {span.first.year: span for span in context.period.by_year()}
    calendar = _year_rows(context, "Years", "The totals of each calendar year.", by_year, Subject.RESULT, int)
    if not context.calendar.is_financial:
        return PeriodCuts(context, calendar, None, calendar)
    title = "The totals of each calendar year's part of a financial year."
    parts = {span: span for span in context.pieces}
    pieces = _year_rows(
        context, "Parts of years", title, parts, Subject.EMISSIONS, lambda span: span.first.year
    )
    title = "The same totals by financial year."
    years = {context.calendar.year_of(span.first): span for span in context.calendar.by_year(context.period)}
    financial = _year_rows(context, "Financial years", title, years, Subject.RESULT, str)
    return PeriodCuts(context, calendar, financial, pieces)
