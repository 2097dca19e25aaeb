"""What a calculated workbook hands over: the following period, and the days whose data must last."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from xlcalc.methods.tool07.template import PLANT_FUEL, PLANTS, UNITS
from xlcalc.model.calculation import Calculation
from xlcalc.model.names import fold
from xlcalc.model.periods import DAY, EACH_YEAR, Span, Year, add_months, add_years, days_of, merged
from xlcalc.model.records import Inputs, Record
from xlcalc.schema.sheets.readings import LEAKAGE, OTHER_EMISSIONS, REFRIGERANT
from xlcalc.schema.sheets.sites import CREDITING_END
from xlcalc.schema.spec import SheetSpec, Template
from xlcalc.steps.intake.dating import stated_days
from xlcalc.steps.intake.readings import SIMULATED_BASELINE, SIMULATED_PROJECT

READINGS, GRID_SHEETS = "Readings", (PLANTS.name, UNITS.name, PLANT_FUEL.name)
NOT_METERED = {fold(item) for item in (LEAKAGE, OTHER_EMISSIONS, REFRIGERANT)}


def following_period(old: Span, end: date | None = None) -> Span:
    """It starts the day after, and lasts as many months, or failing that as many days."""
    first = old.last + DAY
    months = 12 * (first.year - old.first.year) + first.month - old.first.month
    if end is None and add_months(old.first, months) == first:
        end = add_months(first, months) - DAY
    return Span(first, end or old.last + timedelta(days=old.days))


@dataclass(frozen=True)
class Handover:
    old: Span
    new: Span
    # The days on which a baseline or a fixed factor rests.
    lasting: Sequence[Span]
    # By folded ID, the last day on which a unit earns.
    ends: Mapping[str, date]
    # By folded ID, the first twelve simulated months of a new unit, which stay its baseline.
    simulated: Mapping[str, Span]

    def keeps(self, year: Year | None) -> bool:
        """Whatever is dated outside the old period was put there to last."""
        if year is None:
            return True
        days = days_of(year)
        return not self.old.first <= days.last <= self.old.last or any(map(days.overlap, self.lasting))

    def due(self, name: str | None) -> Span | None:
        """The days of the new period for which a unit, or anything else, needs data."""
        last = min(self.ends.get(fold(name or ""), self.new.last), self.new.last)
        return Span(self.new.first, last) if last >= self.new.first else None


def has_simulations(spec: SheetSpec) -> bool:
    return any(SIMULATED_PROJECT in column.choices for column in spec.columns)


def _years_on(inputs: Inputs, *names: str) -> list[Span]:
    years = {record["year"] for name in names for record in inputs.sheets.get(name, ())}
    return [days_of(year) for year in years - {None, EACH_YEAR}]


def old_period(calculation: Calculation) -> Span | None:
    """A grid's workbook has no period, but a latest year, unless all its figures are undated."""
    years = _years_on(calculation.inputs, *GRID_SHEETS) or _years_on(calculation.inputs, "Parameters")
    return calculation.period or max(years, default=None)


def handover_of(template: Template, calculation: Calculation, end: date | None) -> Handover:
    inputs, old = calculation.inputs, old_period(calculation)
    assert old
    spec = template.sheet(READINGS) if READINGS in inputs.sheets else None
    register = spec.column("id").listed_on if spec else None
    units = inputs[register[0]].records if register else []
    simulated = _first_years(units, inputs) if spec and has_simulations(spec) else {}
    lasting = [*_years_on(inputs, *GRID_SHEETS), *filter(None, [calculation.window]), *simulated.values()]
    ends = {fold(unit["id"]): last for unit in units if (last := unit[CREDITING_END.key])}
    return Handover(old, following_period(old, end), merged(lasting), ends, simulated)


def _first_years(units: list[Record], inputs: Inputs) -> dict[str, Span]:
    new = {fold(unit["id"]) for unit in units if unit["type"] == "new"}
    starts: dict[str, date] = {}
    for record in (record for record in inputs[READINGS] if record["scenario"] == SIMULATED_BASELINE):
        owner, days = fold(record["id"]), stated_days(record)
        if owner in new and fold(record["item"]) not in NOT_METERED and days and days is not EACH_YEAR:
            starts[owner] = min(days.first, starts.get(owner, days.first))
    return {owner: Span(first, add_years(first, 1) - DAY) for owner, first in starts.items()}
