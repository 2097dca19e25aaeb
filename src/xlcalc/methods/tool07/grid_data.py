"""Which rows and years of the grid's sheets count, and whether they are complete."""

import itertools
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from xlcalc.equations.tool07 import EX_ANTE_YEARS, LONG_TERM_YEARS, OLD_YEARS, SHARE_YEARS
from xlcalc.methods.tool07.template import EX_POST, PLANTS, SIMPLE, TEMPLATE, UNITS
from xlcalc.model.findings import Effect, Place
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import EACH_YEAR, FinancialYear, Span, Year, add_years, days_of
from xlcalc.model.records import Record
from xlcalc.model.table import Subject
from xlcalc.schema.findings.methods import grid as found
from xlcalc.schema.findings.reading import VALUE_MISSING
from xlcalc.schema.spec import ParameterSpec
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.schedule import Weighted

_IMPORTS = re.compile(
    r"\b(imports?|importa(tions?|ci[oó]n(es)?|[cç](ão|ao|ões|oes))|importe|imported (electricity|power|energy))\b"
)
# "Coal import terminal" is a plant.
_FUELS = re.compile(r"\b(coal|gas|lng|oil|terminal)\b")


def is_imports(plant: Record) -> bool:
    if plant["imports"] is not None:
        return bool(plant["imports"] != "no")
    name = fold(plant["id"]).replace("_", " ")
    return bool(_IMPORTS.search(name)) and not _FUELS.search(name)


def is_must_run(plant: Record) -> bool:
    return plant["must_run"] == "yes" or is_imports(plant)


def year_of(row: Record) -> int:
    """A financial year goes by the year in which it starts."""
    return days_of(row["year"]).first.year


def is_cdm(unit: Record) -> bool:
    return bool(unit["cdm"] == "yes")


def generated(rows: Iterable[Record]) -> float:
    return sum(row["generation"] for row in rows)


@dataclass(frozen=True)
class GridData:
    method: str
    # By year and kind, so that each sum is one unbroken range.
    plants: list[Record]
    # The latest five that have rows, or all of a long-term series.
    years: list[int]
    # Those of the years that give the operating margin; none if it is published.
    margin_years: list[int]
    # From newest to oldest, without retrofits.
    units: list[Record]
    age_date: date

    @property
    def latest(self) -> int:
        return self.years[-1]

    @property
    def old_before(self) -> date:
        return add_years(self.age_date, -OLD_YEARS)

    def is_old(self, unit: Record) -> bool:
        """Whether the selection treats it as over ten years old; a CDM unit enters at any age."""
        return bool(unit["commissioned"] < self.old_before) and not is_cdm(unit)

    def cell(self, year: int) -> Year:
        """A year as Plants writes it."""
        written = self.plants[0]["year"]
        return year if isinstance(written, int) else FinancialYear.starting(year, written.first.month)

    def days(self, year: int) -> Span:
        return days_of(self.cell(year))

    def label(self, year: int) -> int | str:
        return year if isinstance(self.cell(year), int) else str(self.cell(year))


def rows_by_year(
    context: Context, grid: GridData, spec: ParameterSpec, years: Iterable[int]
) -> dict[int, Weighted[Record]]:
    """A parameter's row for each of the years that has one."""
    return {year: row for year in years if (row := context.parameters.over(spec, (), grid.days(year)))}


def subject_of_steps(context: Context) -> Subject:
    """The main steps are the result itself, unless the grid's factor is only worked out for a project."""
    return Subject.RESULT if context.template is TEMPLATE else Subject.GRID


def read_grid(context: Context, for_operating: bool, for_build: bool) -> GridData | None:
    """Return the plants, power units and years that count, or None after an error in the rows of Plants.

    The two flags say which margins are to be worked out, and are not published.
    """
    project = context.project
    listed = context.inputs[PLANTS.name].records
    if not _has_sound_rows(context, for_operating):
        return None
    last_row = max(listed, key=year_of)
    given = set(map(year_of, listed))
    latest = year_of(last_row)
    span = 1 if project["om_vintage"] == EX_POST else EX_ANTE_YEARS
    unbroken = next(count for count in itertools.count() if latest - count not in given)
    reach = unbroken if unbroken >= LONG_TERM_YEARS else SHARE_YEARS
    years = sorted(year for year in given if year > latest - reach)
    plants = sorted(
        (plant for plant in listed if year_of(plant) in years),
        key=lambda plant: (year_of(plant), is_must_run(plant), is_imports(plant), fold(plant["id"])),
    )
    units = sorted(
        (unit for unit in context.inputs[UNITS.name] if for_build and unit["retrofit"] != "yes"),
        key=lambda unit: (-unit["commissioned"].toordinal(), fold(unit["id"])),
    )
    margin_years = [year for year in years if for_operating and year > latest - span]
    age_date = project["age_date"] or days_of(last_row["year"]).last
    grid = GridData(project["om_method"] or SIMPLE, plants, years, margin_years, units, age_date)

    if early := next((plant for plant in listed if year_of(plant) not in years), None):
        first = grid.label(years[0])
        message = (
            f"Only the years from {first} on are needed, so this row and other rows for earlier years are "
            "not used."
        )
        context.findings.report(found.PLANT_YEAR_UNUSED, early.place("year"), message)
    if for_operating:
        require_years(context, grid, span, "An ex-ante operating margin needs three years")
        _check_continuity(context, grid)
    if for_build:
        _check_units(context, grid)
    return grid


def _has_sound_rows(context: Context, needs_kinds: bool) -> bool:
    listed = context.inputs[PLANTS.name].records
    problems = []
    for plant in listed:
        if plant["year"] is EACH_YEAR or type(plant["year"]) is not type(listed[0]["year"]):
            message = "Write every year on Plants in one way: all like 2019, or all like 2019-20."
            problems.append((found.GRID_YEAR_KIND, plant.place("year"), message))
        if is_imports(plant) and plant["must_run"] == "no":
            message = (
                f'"{plant["id"]}" is imported power, which TOOL07 treats as one low-cost/must-run plant '
                "(paragraph 10(j)). Enter yes here. If it is a plant of this grid, enter no under Imports."
            )
            problems.append((found.IMPORTS_NOT_MUST_RUN, plant.place("must_run"), message))
        elif needs_kinds and plant["must_run"] is None and not is_imports(plant):
            message = "Low-cost/must-run is blank. Enter yes or no."
            problems.append((VALUE_MISSING, plant.place("must_run"), message))
    for problem in problems:
        context.findings.report(*problem)
    return not problems


def require_years(context: Context, grid: GridData, count: int, why: str) -> None:
    """Ask for an explanation if Plants lacks any of the latest `count` years. `why` opens the message."""
    if lack := lack_of_years(context, grid, count, why):
        context.checks.needs_explaining(found.GRID_YEARS_FEW, *lack, (PLANTS.name, None))


def lack_of_years(context: Context, grid: GridData, count: int, why: str) -> tuple[Place, str] | None:
    """The cell and the message, if Plants lacks any of the latest `count` years."""
    wanted = range(grid.latest - count + 1, grid.latest + 1)
    latest = grid.label(grid.latest)
    if lacking := [str(grid.label(year)) for year in wanted if year not in grid.years]:
        place = next(row for row in context.inputs[PLANTS.name] if year_of(row) == grid.latest).place("year")
        return place, f"{why} up to {latest}, but Plants has no rows for {', '.join(lacking)}. Add them."
    return None


def _check_continuity(context: Context, grid: GridData) -> None:
    """Question each plant that drops out of the list, since a clean one that is missing would raise the margin.

    Rows that were totals may be replaced by single plants under new names, which is no such case.
    """
    names = {(fold(plant["id"]), year_of(plant)) for plant in grid.plants}
    alike = grouped(grid.plants, lambda plant: (year_of(plant), is_must_run(plant)))
    for year, must_run in itertools.product(grid.margin_years, (False, True)):
        before = alike.get((year - 1, must_run), [])
        now = alike.get((year, must_run), [])
        gone = [plant for plant in before if plant["generation"] and (fold(plant["id"]), year) not in names]
        new = [plant for plant in now if (fold(plant["id"]), year - 1) not in names]
        may_be_totals = year - 1 not in grid.margin_years or 2 * generated(gone) > generated(before)
        if may_be_totals and 2 * generated(new) >= generated(gone):
            continue
        for plant in gone:
            name = plant["id"]
            about = (plant["id"], grid.cell(year))
            message = f"{name} has no row for {grid.label(year)}. Add one, with 0 if the plant stood still or closed."
            context.checks.needs_explaining(found.PLANT_YEAR_MISSING, plant.place("id"), message, about)


def _check_units(context: Context, grid: GridData) -> None:
    findings = context.findings
    latest = f"{grid.label(grid.latest)}, the latest year on Plants"
    days = grid.days(grid.latest)
    impossible = found.UNIT_DATE.but(Effect.ERROR)
    if grid.age_date < days.first:
        message = (
            f"The day on which the ages of the power units are counted cannot be before {latest}. Enter a "
            "later day."
        )
        findings.report(impossible, context.project.place("age_date"), message)
    for unit in context.inputs[UNITS.name]:
        place = unit.place("commissioned")
        message = f"{unit['id']} started after {latest}. Correct the date, or delete the row."
        if unit["commissioned"].year > grid.latest + 1:
            findings.report(impossible, place, message)
        elif unit["commissioned"] > days.last:
            # A plain year may stand for a financial one, which runs into the next calendar year.
            if days.is_year:
                message += " Write financial years like 2019-20."
            context.checks.needs_explaining(found.UNIT_DATE, place, message, (unit["id"], None))
        if unit["retrofit"] == unit["in_sample"] == "yes":
            message = f"{unit['id']} is a retrofit, which the build margin leaves out. Enter no here."
            findings.report(found.SAMPLE_RETROFIT, unit.place("in_sample"), message)
