"""Which rows of the captive plants give a factor: paragraph 25's period t, and the years around it."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from xlcalc.methods.tool05.template import CAPTIVE_FUEL, CAPTIVE_PLANTS
from xlcalc.model.names import did_you_mean, fold
from xlcalc.model.periods import Span, Year, add_years, days_of
from xlcalc.model.records import Record
from xlcalc.model.years import Calendar
from xlcalc.schema.findings import electricity as found
from xlcalc.schema.findings.project import ID_UNKNOWN
from xlcalc.steps.fuels.plant_fuel import has_flaws
from xlcalc.steps.inputs import schedule
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import BASELINE_ONLY, Request
from xlcalc.steps.inputs.schedule import Schedule, refuse_overlapping

_HISTORY_YEARS = 3


class CaptivePlant(NamedTuple):
    """A captive plant's rows by their Year, and the rows of Captive fuel for each."""

    rows: dict[Year | None, Record]
    fuel: dict[Record, list[Record]]

    @property
    def first(self) -> Record:
        return next(iter(self.rows.values()))

    def dated(self) -> list[Record]:
        return sorted(filter(is_dated, self.rows.values()), key=_days)

    def supplying(self, source: str | None) -> "CaptivePlant":
        """The plant with only its rows for that source; None is every source."""
        rows = self.rows.items()
        own = {year: row for year, row in rows if source is None or fold(source_of(row)) == fold(source)}
        return self._replace(rows=own)

    def is_all_logged(self, row: Record) -> bool:
        """Whether the row has no figure of its own, so that it only points to Readings."""
        return row["generation"] is None and not self.fuel[row] and not row["heat"]


def is_dated(row: Record) -> bool:
    return schedule.is_dated(row["year"])


def _days(row: Record) -> Span:
    return days_of(row["year"])


def year_like(written: Year, day: date) -> Year:
    """The year that holds a day: a calendar or a financial one, as `written` is."""
    if isinstance(written, int):
        return day.year
    return Calendar(written.first.month).name_of(day)


def source_of(row: Record) -> str:
    return str(row["supplies"] or row["id"])


def rows_of(plants: dict[str, CaptivePlant]) -> Iterator[Record]:
    return (row for plant in plants.values() for row in plant.rows.values())


def read_plants(context: Context) -> dict[str, CaptivePlant] | None:
    """Return the captive plants by folded ID, or None after an error on Captive plants or Captive fuel."""
    listed = context.inputs[CAPTIVE_PLANTS.name]
    burnt = context.inputs[CAPTIVE_FUEL.name]
    if has_flaws(listed, burnt):
        return None
    plants: dict[str, CaptivePlant] = {}
    problems = []
    for row in listed:
        plant = plants.setdefault(fold(row["id"]), CaptivePlant({}, {}))
        plant.rows[row["year"]] = row
        plant.fuel[row] = []
    for plant in plants.values():
        refuse_overlapping(plant.rows, context.findings)
    for record in burnt:
        if (owner := plants.get(fold(record["id"]))) and record["year"] in owner.rows:
            owner.fuel[owner.rows[record["year"]]].append(record)
        else:
            year = f"for {record['year']}" if record["year"] else "with a blank Year"
            message = f'"{record["id"]}" has no row {year} on Captive plants. Correct the ID or the year.'
            problems.append((ID_UNKNOWN, record.place("id"), message))
    for row in listed:
        if row["boiler"] == 0:
            message = "A boiler's efficiency cannot be 0. Enter it, or clear the cell for the default."
            problems.append((found.PLANT_EFFICIENCY, row.place("boiler"), message))
    for problem in problems:
        context.findings.report(*problem)
    return None if problems else plants


def _start(context: Context) -> date:
    return context.project["start"] or context.period.first


def before_project(context: Context, plant: CaptivePlant) -> list[Record]:
    """Its rows for the latest three years that end before the project starts."""
    start = _start(context)
    return [row for row in plant.dated() if add_years(start, -_HISTORY_YEARS) <= _days(row).last < start]


def since_start(context: Context, plant: CaptivePlant, last: date) -> list[Record]:
    """Its rows from the project's start up to the day `last`."""
    start = _start(context)
    return [row for row in plant.dated() if start <= _days(row).last and _days(row).first <= last]


def require_history(context: Context, plant: CaptivePlant, why: str) -> None:
    """Report a plant that lacks rows for the three years before the project. `why` opens the message."""
    if (count := len(before_project(context, plant))) < _HISTORY_YEARS:
        name = plant.first["id"]
        place = plant.first.place("year")
        message = f"{why} needs the three years before the project started, but {name} has {count}. Add a row for each."
        if count:
            context.checks.needs_explaining(found.CAPTIVE_HISTORY_SHORT, place, message, (name, None))
        else:
            context.findings.report(found.CAPTIVE_PLANT_MISSING, place, message)


def rows_for(context: Context, plants: dict[str, CaptivePlant], request: Request) -> tuple[Record, ...]:
    """The rows that give the source's factor on the days of the request. Empty after an error."""
    name = request.record["applies_to"]
    days = request.days
    own = [plant for plant in (whole.supplying(name) for whole in plants.values()) if plant.rows]
    if not own:
        advice = did_you_mean(name or "", map(source_of, rows_of(plants)))
        message = f'Captive plants has no plant whose ID or Source is "{name}".{advice}'
        context.findings.report(found.CAPTIVE_PLANT_MISSING, request.record.place("applies_to"), message)
        return ()
    rows = [Schedule(plant.rows, context.period).on(days) for plant in own]
    has_stopped = all(row is None or row["generation"] == 0 for row in rows)
    if has_stopped and request.larger is BASELINE_ONLY and days.first >= _start(context):
        for plant in own:
            require_history(context, plant, "A baseline whose captive plants have stopped")
        history = [before_project(context, plant) for plant in own]
        if not all(history):
            return ()
        rows = [row for before in history for row in before]
    elif None in rows:
        first = own[rows.index(None)].first
        when = year_like(first["year"], days.first) if is_dated(first) else request.year
        message = f"{first['id']} has no row for {when}. Add one, with 0 if it stood still."
        context.findings.report(found.CAPTIVE_PLANT_MISSING, first.place("year"), message)
        return ()
    return tuple(sorted(filter(None, rows), key=lambda row: row.index))


def question_undated(context: Context, plants: dict[str, CaptivePlant], used: Iterable[Record]) -> None:
    """Question a row with no Year that applies to over twelve months, since each monitored year needs its own
    figures.
    """
    for row in used:
        plant = plants[fold(row["id"])]
        if row["year"] is None and not context.ex_ante and not plant.is_all_logged(row):
            left = context.period.without(map(_days, plant.dated()))
            if left and add_years(left[0].first, 1) <= left[-1].last:
                message = (
                    f"This row has no Year, so it applies to {Span(left[0].first, left[-1].last)}. TOOL05 takes a plant's "
                    "fuel and generation from the monitored period itself (paragraph 25). Give each year a row."
                )
                context.checks.needs_explaining(
                    found.CAPTIVE_UNDATED, row.place("year"), message, (row["id"], None)
                )
