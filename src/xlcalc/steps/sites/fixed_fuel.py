"""The fixed baseline of each fuel, in that fuel's own unit.

Its energy is no fixed figure: a calorific value that is left to the IPCC takes one limit or the other, by
whether the baseline or the period burns more.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from xlcalc.model.expressions.cases import scaled
from xlcalc.model.expressions.expr import Expr, Literal
from xlcalc.model.expressions.links import Group, cell
from xlcalc.model.table import Subject
from xlcalc.model.texts import TOTALS
from xlcalc.schema.parameters import ECF_BL
from xlcalc.steps.fuels.fuel_balance import ipcc_figures_taken
from xlcalc.steps.fuels.fuel_use import FuelUse
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.sites.seasons import FixedBaseline


class _Burnt(NamedTuple):
    """Readings of one fuel that count alike, and so lie next to each other in their table."""

    fuel: str
    kind: str
    # The years that they cover, unless those are the baseline period's.
    years: int | None
    times: Expr | None
    weight: Expr | None


def _yearly_rows(use: FuelUse, fixed: FixedBaseline) -> Iterator[tuple[int, int | None]]:
    """The rows of the fuel readings that make up one year, each with the years that it is divided by."""
    portions = use.table.rows
    seasonal = set()
    for season in fixed.seasons.get(None, ()):
        for row in use.tally.rows_of([season.timeframe]):
            seasonal.add(portions[row].reading.item)
            yield row, season.times
    years = 1 if fixed.timeframe.scenario else None
    for row in use.tally.rows_of([fixed.timeframe]):
        if portions[row].reading.item not in seasonal:
            yield row, years


def report_fixed_fuel(context: Context, use: FuelUse, counts: Mapping[FixedBaseline, Expr | None]) -> None:
    """Shows each fuel's yearly baseline among the values applied. `counts` say how often each counts; None is once."""
    rows: dict[_Burnt, list[int]] = {}
    for fixed, count in counts.items():
        for row, years in _yearly_rows(use, fixed):
            portion = use.table.rows[row]
            burnt = _Burnt(
                portion.reading.item.name, portion.reading.kind, years, count, portion.timeframe.weight
            )
            rows.setdefault(burnt, []).append(row)
    if not rows:
        return
    title = "The fixed baseline of each fuel for a whole year, in its own unit."
    table = context.table(
        "Fixed fuel baselines", title, sorted(rows, key=lambda row: row[:2]), Subject.BASELINE
    )
    table.label("Fuel", lambda row: row.fuel)
    table.label("In", lambda row: row.kind)
    total = Group(table, use.table, [sorted(rows[row]) for row in table.rows]).sum(use.tally.amount)
    lengths = table.stack(
        "years", lambda row: context.window_years if row.years is None else Literal(row.years, "yr")
    )
    yearly = scaled(total, table.stack("times counted", lambda row: row.times)) / lengths
    column = table.add("FC_BL,fixed", "Burnt in a year", unit="fuel_unit", ref=TOTALS, expr=yearly)
    for name, kind in dict.fromkeys(row[:2] for row in table.rows):
        own = [number for number, row in enumerate(table.rows) if row[:2] == (name, kind)]
        needs = {need for number in own for row in rows[table.rows[number]] for need in use.needs[row]}
        figures = " and ".join(ipcc_figures_taken(needs, use.limits))
        priced = f"; its CO2 in this period is worked out with the IPCC's {figures}" if figures else ""
        amount = cell(column, own[0]) if len(own) == 1 else Group(None, table, [own]).sum(column)
        context.applied(ECF_BL, f"{name}, in a whole year{priced}", amount, kind)
