"""The Occupancy sheet: occupants and operating hours by unit and year."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import V12
from xlcalc.model.expr import Expr
from xlcalc.model.findings import Place
from xlcalc.model.names import fold
from xlcalc.model.periods import FinancialYear, Span, Year, days_of
from xlcalc.model.records import Record
from xlcalc.model.table import Row, Table
from xlcalc.schema.findings.buildings import HOURS_IMPOSSIBLE, OCCUPANCY_MISSING
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.schedule import Schedule
from xlcalc.steps.sites.sites import Site, yearly_rows

_HOURS_IN_WEEK = 168
# A building, and days that lie in one calendar year and one financial year.
Wanted = tuple[Site, Span] | None


def _following(year: Span) -> Year:
    if year.is_year:
        return year.first.year + 1
    return FinancialYear.starting(year.first.year + 1, year.first.month)


class Occupancy(NamedTuple):
    context: Context
    # By folded ID and Year cell.
    rows: Mapping[str, Mapping[Year | None, Record]]
    # Whether a count of occupants also applies to the next year, if that has none.
    may_carry: bool

    def _schedule(self, site: Site, key: str) -> Schedule[Record]:
        """The building's rows that have a figure under `key`."""
        rows = self.rows.get(fold(site.name), {})
        return Schedule({year: row for year, row in rows.items() if not row.lacks(key)}, self.context.period)

    def has_baseline_count(self, site: Site) -> bool:
        """A year that runs on into the project is needed for that, so shows no count of the baseline."""
        start = self.context.project["start"]
        counts = self._schedule(site, "occupants").dated()
        return any(count.days.overlap(self.context.window) and count.days.last < start for count in counts)

    def _carried(self, counts: Schedule[Record], days: Span) -> Record | None:
        """A count applies to the next year too, but one of the baseline says nothing of the monitoring period."""
        context = self.context
        in_period = days.first > context.window.last
        dated = counts.dated()
        later: dict[Year | None, Record] = {}
        for count in dated:
            following = _following(count.days)
            has_its_own = any(days_of(following).overlap(other.days) for other in dated)
            if not has_its_own and not (in_period and count.days.overlap(context.window)):
                later[following] = count.entry
        if record := Schedule(later, context.period).on(days):
            text = (
                "A year with no count of occupants takes that of the year before, as one is due every second year. "
                "A baseline year's count never applies to the monitoring period."
            )
            context.interpret("Occupancy", text, V12.part("data/parameter table 8"))
        return record

    def _find(self, site: Site, days: Span, key: str) -> Record | None:
        schedule = self._schedule(site, key)
        record = schedule.on(days)
        if record is None and self.may_carry and key == "occupants":
            return self._carried(schedule, days)
        return record

    def _require(self, site: Site, days: Span, key: str) -> Record | None:
        if record := self._find(site, days, key):
            return record
        sheet, rows = self.context.inputs["Occupancy"], self.rows.get(fold(site.name), {})
        is_financial = any(isinstance(year, FinancialYear) for year in rows)
        when = self.context.calendar.name_of(days.first) if is_financial else days.first.year
        message = f"{site.name} has no figure under {sheet.headers[key]} for {when}. Enter it on Occupancy."
        if site.period and days.first > site.period.first:
            message += " If the building has closed, enter its Crediting end on Buildings."
        blank = (row for year, row in rows.items() if year and days_of(year).overlap(days) and row.lacks(key))
        place = next((row.place(key) for row in blank), sheet.end())
        self.context.findings.report(OCCUPANCY_MISSING, place, message)
        return None

    def _take(self, table: Table[Row], key: str, unit: str, find: Callable[[Row], Wanted]) -> Expr:
        def record(row: Row) -> Record | None:
            return self._require(*wanted, key) if (wanted := find(row)) else None

        return table.take(self.context.inputs["Occupancy"], key, record, unit)

    def occupants(self, table: Table[Row], find: Callable[[Row], Wanted]) -> Expr:
        return self._take(table, "occupants", "person", find)

    def hours(self, table: Table[Row], find: Callable[[Row], Wanted]) -> Expr:
        return self._take(table, "hours", "h/week", find)

    def mean_occupants(self, table: Table[Row], site: Callable[[Row], Site | None]) -> Expr:
        """The mean over the baseline period."""
        return self.context.window_mean.by_days(
            lambda days: self.occupants(table, lambda row: (own, days) if (own := site(row)) else None)
        )

    def place(self, site: Site, days: Span, key: str) -> Place:
        record = self._find(site, days, key)
        return record.place(key) if record else site.place


def read_occupancy(context: Context, *, may_carry: bool) -> Occupancy:
    for record in context.inputs["Occupancy"]:
        if (record["hours"] or 0) > _HOURS_IN_WEEK:
            message = (
                f"A week has {_HOURS_IN_WEEK} hours. Enter the hours of one week, not of a month or year."
            )
            context.findings.report(HOURS_IMPOSSIBLE, record.place("hours"), message)
    return Occupancy(context, yearly_rows(context, "Occupancy", "Buildings"), may_carry)
