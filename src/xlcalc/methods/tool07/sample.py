"""Paragraph 75's sample. The units are sorted by date once; formulas then mark each set, 1 for in and 0 for out."""

from typing import NamedTuple

from xlcalc.equations import tool07
from xlcalc.methods.tool07.grid_data import GridData, is_cdm
from xlcalc.methods.tool07.template import UNITS
from xlcalc.model.expressions.cases import InUnit, first_of
from xlcalc.model.expressions.expr import Cited, Column, Expr
from xlcalc.model.expressions.functions import absolute, at_most, exceeds, positive, says, when
from xlcalc.model.expressions.links import RowLink, all_rows, cell
from xlcalc.model.names import first_few
from xlcalc.model.records import Record
from xlcalc.model.table import Table
from xlcalc.schema.findings.methods.grid import SAMPLE_DIFFERS
from xlcalc.steps.inputs.context import Context

REF = tool07.SAMPLE_SHARE.source


class PowerUnits(NamedTuple):
    """`table` has a row for each unit; `totals` has one row, for the sums that decide each step."""

    table: Table[Record]
    generation: Column
    emitted: Column
    # The factor from each unit's efficiency.
    by_efficiency: Column
    totals: Table[int]

    def total(self, symbol: str, description: str, value: Expr, unit: str = "MWh") -> Expr:
        return cell(self.totals.add(symbol, description, unit=unit, ref=REF, expr=first_of(value, 0)))

    def generated_by(self, members: Column, symbol: str, description: str) -> Expr:
        return self.total(symbol, description, all_rows(self.table).sum_of_products(self.generation, members))

    def mark(self, symbol: str, description: str, value: Expr) -> Column:
        return self.table.add(symbol, description, ref=REF, expr=first_of(value, 0))


class _NewerGeneration(Column):
    """A running sum, whose formula refers to its own cell in the row `above`."""

    def __init__(self, table: Table[Record], above: RowLink, generation: Column, sums: list[float]) -> None:
        description = "Generation of the newer units (CDM units apart)"
        super().__init__(table, "EG_newer", description, sums, unit="MWh", ref=REF)
        so_far = InUnit(above(self), "MWh", "[previous EG_newer]")
        self.expr = first_of(so_far + InUnit(above(generation), "MWh", "[previous EG_m]"), 0)


def _add_newer(units: PowerUnits) -> tuple[Column, Column]:
    """Each unit's rank among those of its own kind, CDM or not, and what the newer ones generate."""
    table = units.table
    previous: list[int | None] = []
    ranks: list[int] = []
    sums: list[float] = []
    last: dict[bool, int] = {}
    for number, unit in enumerate(table.rows):
        before = last.get(is_cdm(unit))
        previous.append(before)
        ranks.append(1 if before is None else ranks[before] + 1)
        sums.append(0 if before is None else sums[before] + units.generation.values[before])
        last[is_cdm(unit)] = number
    rank = table.label("Rank by date", lambda unit: None if is_cdm(unit) else ranks[table.index[unit]])
    newer = _NewerGeneration(table, RowLink(table, table, previous), units.generation, sums)
    table.columns.append(newer)
    return rank, newer


def select_by_date(grid: GridData, units: PowerUnits, target: Expr) -> Column:
    """Return the column that marks the sample by paragraph 75's steps. `target` is the MWh that it must reach."""
    table = units.table
    rank, newer = _add_newer(units)

    def while_short(so_far: Expr) -> Expr:
        """A unit is added while the set is under 20%, so the one that straddles it counts whole."""
        return when(exceeds(target, so_far), 1, 0)

    five = units.mark("in_5", "Among the five newest", when(at_most(rank, Cited(tool07.SAMPLE_UNITS)), 1, 0))
    fifth = table.only(lambda unit: not is_cdm(unit), while_short(newer))
    fifth = units.mark("in_20", "Among the newest 20%", fifth)
    of_five = units.generated_by(five, "EG_5", "Generation of the five newest")
    of_fifth = units.generated_by(fifth, "EG_20", "Generation of the newest 20%")
    first = units.mark("in_1", "In the larger set, by (c)", when(exceeds(of_five, of_fifth), five, fifth))
    if not any(map(grid.is_old, table.rows)):
        return first
    dropped = units.mark("old_1", "In that set, and over ten years old", table.only(grid.is_old, first))
    goes_on = positive(
        units.total("n_old", "Units over ten years old in that set", all_rows(table).sum(dropped), "")
    )
    kept = units.mark("in_kept", "Kept by (d)", first - dropped)
    of_kept = units.generated_by(kept, "EG_kept", "Generation of the units kept by (d)")
    cdm = table.only(is_cdm, when(goes_on, while_short(of_kept + newer), 0))
    cdm = units.mark("in_CDM", "CDM unit added by (d)", cdm)
    of_cdm = units.generated_by(cdm, "EG_added", "Generation of the CDM units added by (d)")
    # Once an old unit was reached, every recent one is kept, and is counted among the newer ones.
    again = table.only(grid.is_old, when(goes_on, while_short(of_cdm + newer), 0))
    again = units.mark("in_old", "Old unit added by (e)", again)
    return units.mark("in_date", "In the sample by date", kept + cdm + again)


def select_as_marked(context: Context, units: PowerUnits, by_date: Column) -> Column:
    """Return the column of the sample that the user marked, and question it if it differs from `by_date`."""
    table = units.table
    answer = table.take_answer(context.inputs[UNITS.name], "in_sample", lambda unit: unit)
    marked = units.mark("in_given", "Marked as in the sample", when(says(answer, "yes"), 1, 0))
    differs = units.mark("differs", "The mark differs from the selection", absolute(marked - by_date))
    count = units.total("n_differs", "Units whose mark differs", all_rows(table).sum(differs), "")
    odd = [unit for unit in table.rows if table.value(differs, unit)]
    context.checks.add(
        SAMPLE_DIFFERS,
        units.totals,
        "The marked sample is the one that the dates select",
        passes=at_most(count, 0),
        ref=REF,
        place=lambda year: odd[0].place("in_sample"),
        message=lambda year: (
            f"The sample marked here is used, but selection by date differs for "
            f"{first_few([unit['id'] for unit in odd])}. Clear the column to select by date."
        ),
        about=lambda year: (UNITS.name, None),
    )
    return marked
