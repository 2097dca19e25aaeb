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
from xlcalc.steps.inputs.crediting_period import crediting_period
from xlcalc.steps.inputs.timeline import MOST_YEARS
from xlcalc.steps.intake.forms.dating import stated_days
from xlcalc.steps.intake.readings import SIMULATED_BASELINE, SIMULATED_PROJECT

READINGS = "Readings"
GRID_SHEETS = (PLANTS.name, UNITS.name, PLANT_FUEL.name)
NOT_METERED = {fold(item) for item in (LEAKAGE, OTHER_EMISSIONS, REFRIGERANT)}


class NoNextPeriodError(Exception):
    """The period that was asked for cannot follow this workbook. The message is for the user."""


@dataclass(frozen=True)
class Handover:
    old: Span
    new: Span
    # The days on which a baseline or a fixed factor rests.
    lasting: Sequence[Span]
    # By folded ID, the last day on which a building or farm earns.
    ends: Mapping[str, date]
    # By folded ID, the first twelve simulated months of a new building, which stay its baseline.
    simulated: Mapping[str, Span]
    baseline: Span | None

    def keeps(self, year: Year | None) -> bool:
        """Whether a row of this year is carried over. Whatever is dated outside the old period was put there to last."""
        if year is None:
            return True
        days = days_of(year)
        return not self.old.first <= days.last <= self.old.last or any(map(days.overlap, self.lasting))

    def due(self, name: str | None) -> Span | None:
        """The days of the new period for which a building, a farm or anything else needs data."""
        last = min(self.ends.get(fold(name or ""), self.new.last), self.new.last)
        return Span(self.new.first, last) if last >= self.new.first else None


def has_simulations(spec: SheetSpec) -> bool:
    """Whether this sheet of readings takes simulations, as under option 1, and not designed baselines."""
    return any(SIMULATED_PROJECT in column.choices for column in spec.columns)


def _years_on(inputs: Inputs, *names: str) -> list[Span]:
    years = {record["year"] for name in names for record in inputs.sheets.get(name, ())}
    return [days_of(year) for year in years - {None, EACH_YEAR}]


def _old_period(calculation: Calculation, origin: str) -> Span:
    """A grid's workbook has no period, but a latest year, unless all its figures are undated."""
    if calculation.period:
        return calculation.period
    years = _years_on(calculation.inputs, *GRID_SHEETS) or _years_on(calculation.inputs, "Parameters")
    if not years:
        raise NoNextPeriodError(
            f"{origin} has no figures by year, so there is no next year to prepare. Copy the file, and type "
            "the new margins."
        )
    return max(years)


def following_period(old: Span) -> Span:
    """Returns the period that starts the day after `old`, and lasts as many months, or failing that as many days."""
    first = old.last + DAY
    months = 12 * (first.year - old.first.year) + first.month - old.first.month
    if add_months(old.first, months) == first:
        return Span(first, add_months(first, months) - DAY)
    return Span(first, old.last + timedelta(days=old.days))


def _ending(usual: Span, end: date | None, crediting: Span | None) -> Span:
    """The new period with the user's last day, or else its usual one. It stays within the crediting period."""
    if crediting and usual.first > crediting.last:
        raise NoNextPeriodError(
            f"The crediting period ends on {crediting.last}, so no period follows. If it was renewed, "
            "start a new workbook from the renewed design document."
        )
    if end is None:
        return Span(usual.first, min(usual.last, crediting.last) if crediting else usual.last)
    if end < usual.first:
        raise NoNextPeriodError(f"--end must be after {usual.first - DAY}.")
    if crediting and end > crediting.last:
        raise NoNextPeriodError(
            f"--end is {end}, but the crediting period ends on {crediting.last}. Check the year."
        )
    if end >= add_years(usual.first, MOST_YEARS):
        raise NoNextPeriodError(
            f"--end is {end}, which is over {MOST_YEARS} years after the new period starts on {usual.first}. "
            "Check the year."
        )
    return Span(usual.first, end)


def _new_period(calculation: Calculation, old: Span, end: date | None, is_first_monitored: bool) -> Span:
    if is_first_monitored:
        return _ending(Span(old.first, add_years(old.first, 1) - DAY), end, old)
    # An estimate is followed by that of a renewed crediting period.
    crediting = None if calculation.is_estimate else crediting_period(calculation.inputs.project)
    return _ending(following_period(old), end, crediting)


def _first_years(units: list[Record], inputs: Inputs, period: Span) -> dict[str, Span]:
    joins = {fold(unit["id"]): unit["start"] or period.first for unit in units if unit["type"] == "new"}
    starts: dict[str, date] = {}
    for record in inputs[READINGS]:
        if record["scenario"] != SIMULATED_BASELINE or fold(record["item"]) in NOT_METERED:
            continue
        owner = fold(record["id"])
        days = stated_days(record)
        if owner in joins and days:
            first = max(period.first, joins[owner]) if days is EACH_YEAR else days.first
            starts[owner] = min(first, starts.get(owner, first))
    return {owner: Span(first, add_years(first, 1) - DAY) for owner, first in starts.items()}


def handover_of(
    template: Template, calculation: Calculation, end: date | None, origin: str, is_first_monitored: bool
) -> Handover:
    """Works out the new period and what it inherits. Raises NoNextPeriodError if there can be none."""
    if is_first_monitored and not calculation.is_estimate:
        raise NoNextPeriodError(f"{origin} is not an estimate. Leave out --monitoring.")
    if end and calculation.period is None:
        raise NoNextPeriodError(f"{origin} has no period; leave out --end.")
    inputs = calculation.inputs
    old = _old_period(calculation, origin)
    units: list[Record] = []
    simulated: dict[str, Span] = {}
    if READINGS in inputs.sheets:
        readings = template.sheet(READINGS)
        if register := readings.column("id").listed_on:
            units = inputs[register[0]].records
        if has_simulations(readings):
            simulated = _first_years(units, inputs, old)
    lasting = [*_years_on(inputs, *GRID_SHEETS), *filter(None, [calculation.window]), *simulated.values()]
    ends = {fold(unit["id"]): last for unit in units if (last := unit[CREDITING_END.key])}
    new = _new_period(calculation, old, end, is_first_monitored)
    return Handover(old, new, merged(lasting), ends, simulated, calculation.window)
