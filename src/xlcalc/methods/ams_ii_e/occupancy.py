"""The Occupancy sheet: occupants and operating hours by building and year."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import V12
from xlcalc.model.expressions.expr import Expr
from xlcalc.model.findings import Place
from xlcalc.model.names import fold
from xlcalc.model.periods import EACH_YEAR, FinancialYear, Span, Year, days_of
from xlcalc.model.records import Record
from xlcalc.model.table import Row, Table
from xlcalc.schema.findings.methods.buildings import HOURS_IMPOSSIBLE, OCCUPANCY_MISSING
from xlcalc.schema.findings.project import ID_UNKNOWN
from xlcalc.schema.findings.reading import ROW_REPEATED, VALUE_MISSING
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.register import Register
from xlcalc.steps.inputs.schedule import Schedule, refuse_overlapping
from xlcalc.steps.sites.sites import Site

_HOURS_IN_WEEK = 168
# A building, and days that lie in one calendar year and one financial year.
Wanted = tuple[Site, Span] | None


def _following(year: Span) -> Year:
    if year.is_year:
        return year.first.year + 1
    return FinancialYear.starting(year.first.year + 1, year.first.month)


class Occupancy(NamedTuple):
    context: Context
    # By the folded name under ID, and by Year cell. A blank Year stands here as `each year`.
    rows: Mapping[str, Mapping[Year | None, Record]]
    # Whether a count of occupants also applies to the next year, if that has none.
    may_carry: bool

    def _schedule(self, name: str, key: str) -> Schedule[Record]:
        """The rows under this name that have a figure under `key`."""
        rows = self.rows.get(fold(name), {})
        return Schedule({year: row for year, row in rows.items() if not row.lacks(key)}, self.context.period)

    def has_baseline_count(self, site: Site) -> bool:
        """A year that runs on into the project is needed for that, so shows no count of the baseline."""
        start = self.context.project["start"]
        counts = self._schedule(site.name, "occupants").dated()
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
                "A year with no count of occupants takes that of the year before, because a count is "
                "required only every second year. A baseline year's count never applies to the monitoring "
                "period."
            )
            context.interpret("Occupancy", text, V12.part("data/parameter table 8"))
        return record

    def _find(self, site: Site, days: Span, key: str) -> Record | None:
        for name in self._names(site, key):
            if record := self._schedule(name, key).on(days):
                return record
        if self.may_carry and key == "occupants":
            return self._carried(self._schedule(site.name, key), days)
        return None

    def _names(self, site: Site, key: str) -> list[str]:
        """The names that have rows for it. Hours may be given for its group, region or category, in that order."""
        names = site.scope if key == "hours" else [site.name]
        return [name for name in names if name and fold(name) in self.rows]

    def _require(self, site: Site, days: Span, key: str) -> Record | None:
        if record := self._find(site, days, key):
            return record
        sheet = self.context.inputs["Occupancy"]
        rows = [pair for name in self._names(site, key) for pair in self.rows[fold(name)].items()]
        is_financial = any(isinstance(year, FinancialYear) for year, _ in rows)
        when = self.context.calendar.name_of(days.first) if is_financial else days.first.year
        message = f"{site.name} has no figure under {sheet.headers[key]} for {when}. Enter it on Occupancy."
        if site.period and days.first > site.period.first:
            message += " If the building has closed, enter its Crediting end on Buildings."
        blank = (row for year, row in rows if year and days_of(year).overlap(days) and row.lacks(key))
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


def _rows_by_name(context: Context) -> dict[str, dict[Year | None, Record]]:
    """Hours may be stated once for many buildings and years. Occupants are counted for each."""
    buildings = Register(context, "Buildings")
    wider = {fold(row[key]) for row in buildings.sheet for key in ("group", "region", "category") if row[key]}
    by_name: dict[str, dict[Year | None, Record]] = {}
    for record in context.inputs["Occupancy"]:
        if record["id"] is None or "year" in record.unreadable:
            continue
        name = fold(record["id"])
        has_count = record["occupants"] is not None
        if name not in buildings.ids and name not in wider:
            buildings.refuse(record)
        elif has_count and name not in buildings.ids:
            message = (
                f'"{record["id"]}" is not one building. Only operating hours can be given for a group, region or '
                "category. Give each home its own row of occupants."
            )
            context.findings.report(ID_UNKNOWN, record.place("id"), message)
        elif has_count and record["year"] is None:
            message = "Year is blank. Occupants are counted year by year, so enter the year of this count."
            context.findings.report(VALUE_MISSING, record.place("year"), message)
        else:
            rows = by_name.setdefault(name, {})
            year = record["year"] or EACH_YEAR
            if year in rows and {rows[year]["year"], record["year"]} == {None, EACH_YEAR}:
                message = (
                    f'Row {rows[year].row} already applies to every year of "{record["id"]}". Keep one of '
                    "the two."
                )
                context.findings.report(ROW_REPEATED, record.place("year"), message)
            rows[year] = record
    for rows in by_name.values():
        refuse_overlapping(rows, context.findings)
    return by_name


def read_occupancy(context: Context, *, may_carry: bool) -> Occupancy:
    """Checks the sheet and returns its rows. With `may_carry`, a count of occupants lasts for a second year."""
    for record in context.inputs["Occupancy"]:
        if (record["hours"] or 0) > _HOURS_IN_WEEK:
            message = (
                f"A week has {_HOURS_IN_WEEK} hours. Enter the hours of one week, not of a month or year."
            )
            context.findings.report(HOURS_IMPOSSIBLE, record.place("hours"), message)
    return Occupancy(context, _rows_by_name(context), may_carry)
