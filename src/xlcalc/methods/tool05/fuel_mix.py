"""Paragraph 26: the one factor at which a cogeneration plant's fuels count."""

from collections.abc import Callable
from typing import NamedTuple

from xlcalc.equations import tool05
from xlcalc.methods.tool05.captive_years import CaptivePlant, before_project, is_dated, since_start
from xlcalc.methods.tool05.template import AVERAGE, BY_SIDE, CAUTIOUS_AVERAGE, MIX_KEPT, MIX_NOT_CHOSEN
from xlcalc.model.expressions.cases import first_of, where
from xlcalc.model.expressions.expr import Cited, Column, Expr
from xlcalc.model.expressions.functions import exceeds, maximum, minimum, positive, share, when
from xlcalc.model.expressions.links import Group, all_rows
from xlcalc.model.names import fold
from xlcalc.model.periods import Year
from xlcalc.model.records import Record
from xlcalc.model.table import Table
from xlcalc.steps.fuels.plant_fuel import PlantFuel
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import Request

_REF = tool05.TOOL05.paragraph("26(b)")
_UNIT = "tCO2/GJ"
_READINGS = {
    BY_SIDE: "Where the baseline consumes more, it is the cleanest fuel of the three years before the project, or of the "
    "year itself if those have no rows. Otherwise it is the dirtiest since the project started. A fuel that gives "
    "3% of a year's energy or less is taken for start-up fuel, and is left out of this choice.",
    AVERAGE: "It is the mean of the year's fuels, as the participant attests that others decide the mix.",
    CAUTIOUS_AVERAGE: "It is the mean of the year's fuels or that of the three years before the project, whichever gives "
    "the lower claim.",
}
_ATTESTED = {AVERAGE: (MIX_NOT_CHOSEN.code, MIX_KEPT.code), CAUTIOUS_AVERAGE: (MIX_KEPT.code,)}


class FactorCase(NamedTuple):
    """One factor to work out: the rows that give it, for a row of EF_EL in a year."""

    request: Request
    rows: tuple[Record, ...]


class PlantRun(NamedTuple):
    """One row of Captive plants in one case. Outside the case's `rows`, it only shows what the plant has burnt."""

    case: FactorCase
    row: Record

    @property
    def counts(self) -> bool:
        return self.row in self.case.rows

    @property
    def year(self) -> Year:
        year: Year = self.row["year"] if is_dated(self.row) else self.case.request.year
        return year


class FuelHistory(NamedTuple):
    """For a plant on several fuels: its runs before the project, and those from its start to the year in hand."""

    before: list[PlantRun]
    since: list[PlantRun]

    @property
    def runs(self) -> list[PlantRun]:
        return self.before + self.since


def cogenerates(case: FactorCase) -> bool:
    return any(row["heat"] for row in case.rows)


def history_of(context: Context, plant: CaptivePlant, case: FactorCase) -> FuelHistory:
    """Return the plant's other years. They matter only for cogeneration, and not if it burns one fuel throughout."""
    named = {fold(record["fuel"]) for records in plant.fuel.values() for record in records}
    has_one_fuel = len(named) == 1 and all(plant.fuel.values())
    if has_one_fuel or not cogenerates(case) or context.project["fuel_mix"] == AVERAGE:
        return FuelHistory([], [])
    before = before_project(context, plant)
    since = since_start(context, plant, case.request.days.last)
    return FuelHistory([PlantRun(case, row) for row in before], [PlantRun(case, row) for row in since])


def add_fuel_factor(
    context: Context,
    table: Table[PlantRun],
    fuel: PlantFuel,
    energy: Column,
    co2: Column,
    saves: Expr,
    mixed: dict[PlantRun, FuelHistory],
) -> Column:
    """Add and return the column of the one tCO2/GJ that each plant's fuels take.

    `saves` says whether the baseline consumes more. A plant that is not among `mixed` has one fuel.
    """
    choice = context.project["fuel_mix"] or BY_SIDE
    mean = tool05.mean_fuel_factor(co2, energy)
    earlier = {run: sorted(table.index[other] for other in history.before) for run, history in mixed.items()}
    before = Group(table, table, [earlier.get(run, []) for run in table.rows])
    if not mixed or choice == AVERAGE:
        factor = mean
        ref = tool05.mean_fuel_factor.ref if mixed else tool05.TOOL05.paragraph("26(a)")
    elif choice == CAUTIOUS_AVERAGE:
        now = table.apply("Mean factor of its fuels", tool05.mean_fuel_factor, co2, energy)
        then = tool05.mean_fuel_factor(before.sum(co2), before.sum(energy))
        then = table.add("EF_before", "The same before the project", unit=_UNIT, ref=now.ref, expr=then)
        factor = first_of(when(saves, minimum(now, then), maximum(now, then)), now)
        ref = _REF
    else:
        factor = first_of(when(saves, *_cleanest_and_dirtiest(table, fuel, energy, before, mixed)), mean)
        ref = _REF
    if mixed and any(run.row["heat"] for run in table.rows):
        text = f"The fuels take one factor. {_READINGS[choice]}"
        context.interpret("Cogeneration on several fuels", text, _REF)
        context.tool_conditions.update(_ATTESTED.get(choice, ()))
    factor = table.only(lambda run: run.counts, factor)
    return table.add("EF_CO2,n", "Factor of its fuel", unit=_UNIT, ref=ref, expr=factor)


def _cleanest_and_dirtiest(
    table: Table[PlantRun], fuel: PlantFuel, energy: Column, before: Group, mixed: dict[PlantRun, FuelHistory]
) -> tuple[Column, Column]:
    burns = fuel.table
    step = fuel.table.steps(_REF)
    wanted = {other for run, history in mixed.items() for other in (run, *history.runs)}
    of_plant = burns.link(table, lambda burn: burn.plant if burn.plant in wanted else None)(energy)
    part = share(fuel.energy, of_plant)
    part = burns.add("s_i", "Its share of the plant's fuel", ref=tool05.START_UP.source, expr=part)
    own = step("EF_i", "Its factor", _UNIT, where(part, share(fuel.emissions, fuel.energy)))
    is_main = exceeds(part, Cited(tool05.START_UP))
    highest = all_rows(burns).max(own)
    low = step("EF_i,min", "For the cleanest: start-up fuel set high", _UNIT, when(is_main, own, highest))
    high = step("EF_i,max", "For the dirtiest: start-up fuel set to 0", _UNIT, when(is_main, own, 0))

    def burnt_in(runs: Callable[[PlantRun], list[PlantRun]]) -> Group:
        chosen = [runs(run) if run in mixed else [] for run in table.rows]
        rows = [[n for n, burn in enumerate(burns.rows) if burn.plant in own] for own in chosen]
        return Group(table, burns, rows)

    now = burnt_in(lambda run: [run]).min(low)
    then = burnt_in(lambda run: mixed[run].before).min(low)
    cleanest = first_of(when(positive(before.sum(energy)), then, now), now)
    dirtiest = burnt_in(lambda run: [run, *mixed[run].since]).max(high)
    return (
        table.add("EF_min", "Its cleanest fuel", unit=_UNIT, ref=f"{_REF}(i)", expr=cleanest),
        table.add("EF_max", "Its dirtiest fuel", unit=_UNIT, ref=f"{_REF}(ii)", expr=dirtiest),
    )
