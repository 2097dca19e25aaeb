"""Which rows of Fuels apply to one use of a fuel."""

from typing import NamedTuple

from xlcalc.model.findings import Place
from xlcalc.model.periods import EACH_YEAR, FinancialYear, Span, Year, days_of
from xlcalc.model.records import Record
from xlcalc.model.texts import rule
from xlcalc.reference.fuels import Limit
from xlcalc.schema.findings.fuels import FUEL_NOT_ALLOWED, FUEL_YEAR_MISSING
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.fuels.book import Fuel
from xlcalc.steps.inputs.schedule import Weighted


class Need(NamedTuple):
    """A row of factors that a calculation needs. `years` are Year cells of Fuels; `kind` is t, m3 or GJ.

    `limit` is the IPCC figure that fills a blank; None leaves it to the balance of baseline and project.
    `fixed` names the columns whose blanks take a given limit all the same.
    """

    fuel: Fuel
    years: Weighted[Year | None]
    kind: str
    limit: Limit | None
    fixed: tuple[tuple[str, Limit], ...] = ()

    def in_year(self, year: Year | None) -> "Need":
        """The same need in just one year of Fuels."""
        return self._replace(years=Weighted.of([(year, 1)]))

    @property
    def parts(self) -> "list[Need]":
        """This need in each of its years."""
        return [self.in_year(year) for year in self.years.keys]

    @property
    def when(self) -> str:
        """Its years in words. Empty for rows with a blank Year."""
        if len(self.years.parts) == 1:
            return str(self.years.longest or "")
        return " and ".join(f"{days} days of {year or 'other years'}" for year, days in self.years.parts)

    @property
    def records(self) -> list[Record]:
        return [record for year in self.years.keys for record in self.fuel.by_year[year]]

    @property
    def by_carbon(self) -> bool:
        return self.records[0]["carbon"] is not None

    def limit_of(self, key: str) -> Limit | None:
        return dict(self.fixed).get(key, self.limit)

    @property
    def order(self) -> tuple[object, ...]:
        """No two needs tie, so that a table of them is the same in every run."""
        days = [days_of(year) if year else () for year in self.years.keys]
        limit = -1 if self.limit is None else self.limit
        return self.fuel.first.index, days, self.when, self.kind, limit, self.fixed


def find_need(
    context: Context, fuel: Fuel, days: Span, kind: str, limit: Limit | None, place: Place
) -> Need | None:
    """The factors of a fuel that is burnt on `days`. If it has none, reports an error at `place`."""
    if fuel.is_biofuel:
        message = (
            f"{fuel.name} is a biofuel, whose factor of 0 holds only for a grid's plants (TOOL07). Leave it out "
            "here, or pick the fossil fuel that it is under IPCC fuel."
        )
        context.fuels.refuse_once(FUEL_NOT_ALLOWED, fuel, place, message)
        return None
    if years := fuel.schedule.over(days):
        if len(years.parts) > 1:
            text = (
                "Fuel whose days lie in two years of Fuels takes the values of both, weighted by those days."
            )
            context.interpret("Financial years", text, rule("financial years"))
        return Need(fuel, years, kind, limit)
    lacking = next(piece for piece in context.calendar.pieces(days) if not fuel.schedule.on(piece))
    is_financial = any(isinstance(year, FinancialYear) for year in fuel.by_year)
    year = context.calendar.name_of(lacking.first) if is_financial else lacking.first.year
    message = (
        f"Fuels has no row for {fuel.name} in {year}. Add one, or a row with no Year for all other years."
    )
    if EACH_YEAR in fuel.by_year:
        message += ' A row for "each year" applies only to the monitoring period.'
    context.fuels.refuse_once(FUEL_YEAR_MISSING, fuel, place, message)
    return None
