"""Whether the baseline or the project burns more of a fuel, which picks its IPCC limit."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import NamedTuple

from xlcalc.model.expressions.cases import first_of, scaled
from xlcalc.model.expressions.expr import Expr
from xlcalc.model.expressions.functions import at_least, exceeds, when
from xlcalc.model.expressions.links import Group
from xlcalc.model.table import Subject
from xlcalc.model.texts import rule
from xlcalc.reference.fuels import Limit
from xlcalc.steps.fuels.fuel_properties import LOWER, UPPER, ipcc_range
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.fuels.book import (
    ENERGY,
    Fuel,
    has_coefficient,
)
from xlcalc.steps.inputs.fuels.needs import Need
from xlcalc.steps.inputs.fuels.rough_energy import rough_energy
from xlcalc.steps.metering.tally import Tally
from xlcalc.steps.metering.timeframes import Portion, Side, Timeframe

_REF = rule("IPCC limits")
_DEFAULTED = ("ncv", "ef")
DisplacedPart = Callable[[Timeframe], Expr | None]


class _Burn(NamedTuple):
    fuel: Fuel
    side: Side
    kind: str
    years: Expr
    weight: Expr | None


def _reliance(need: Need, key: str) -> object:
    """How far one year of Fuels rests on the IPCC's figure: not at all (None), or in a way that can be compared."""
    blank = {bool(ipcc_range(need.fuel, record, key)) for record in need.records}
    if True not in blank or (key == "ncv" and need.kind == ENERGY):
        return None
    return need.years if len(blank) > 1 else "all", key == "ncv" and has_coefficient(need.records[0])


def fix_uneven_limits(context: Context, uses: Collection[tuple[Need, Side]]) -> dict[tuple[Need, Side], Need]:
    """Each need of a side, with the cautious limit for a property that only some of the fuel's years leave blank.

    One limit for both sides is cautious only where it cancels out of what they burn alike.
    """
    ways: dict[tuple[Fuel, str], set[object]] = {}
    by_balance = [part for need, _ in uses if need.limit is None for part in need.parts]
    for part in by_balance:
        for key in _DEFAULTED:
            ways.setdefault((part.fuel, key), set()).add(_reliance(part, key))

    def fixed(need: Need, side: Side) -> Need:
        limit = Limit.LOWER if side is Side.BASELINE else Limit.UPPER
        uneven = [key for key in _DEFAULTED if need.limit is None and len(ways[need.fuel, key]) > 1]
        keys = [key for key in uneven if any(_reliance(part, key) for part in need.parts)]
        if keys:
            text = (
                f"Only some years of {need.fuel.name} leave a value to the IPCC. Those blanks take the lower limit "
                "in the baseline and the upper limit in the period."
            )
            context.interpret("IPCC figures", text, _REF)
        return need._replace(fixed=tuple((key, limit) for key in keys))

    return {use: fixed(*use) for use in uses}


def ipcc_figures_taken(needs: Iterable[Need], choices: Mapping[Fuel, Expr]) -> list[str]:
    """Returns which of the IPCC's figures fill the blanks of these needs, such as "lower limit"."""
    taken = set()
    yearly_needs = [part for whole in needs for part in whole.parts]
    for need in yearly_needs:
        for key in _DEFAULTED:
            if not _reliance(need, key):
                continue
            limit = need.limit_of(key)
            taken.add(f"{choices[need.fuel].value} limit" if limit is None else limit.words)
    return sorted(taken)


def _burns(
    portions: list[Portion], fuels: list[Fuel], displaced_part: DisplacedPart | None
) -> dict[_Burn, list[int]]:
    """The numbers of the portions that add up to each row of the balance."""
    rows: dict[_Burn, list[int]] = {}
    in_project = {portion.reading.item for portion in portions if portion.timeframe.side is Side.PROJECT}
    for number, portion in enumerate(portions):
        timeframe = portion.timeframe
        reading = portion.reading
        for fuel in reading.item.fuels:
            if timeframe.years is not None and fuel in fuels:
                is_contested = timeframe.side is Side.BASELINE and reading.item in in_project
                weight = displaced_part(timeframe) if displaced_part and is_contested else timeframe.weight
                burn = _Burn(fuel, timeframe.side, reading.kind, timeframe.years, weight)
                rows.setdefault(burn, []).append(number)
    return rows


def choose_limits(
    context: Context,
    tally: Tally,
    needs: Iterable[Need],
    only_in_baseline: Collection[Fuel],
    displaced_part: DisplacedPart | None = None,
) -> dict[Fuel, Expr]:
    """For each fuel that leaves a value to the IPCC, a cell that says lower or upper.

    A fuel `only_in_baseline` has no readings there, and takes the lower limit unless the project burns it.
    `displaced_part` scales a baseline timeframe, where the project takes over only some of what it burnt.
    """
    fuels = {
        need.fuel
        for need in needs
        for key in _DEFAULTED
        if need.limit_of(key) is None and any(ipcc_range(need.fuel, record, key) for record in need.records)
    }
    wanted = [fuel for fuel in context.fuels if fuel in fuels]
    if not wanted:
        return {}
    rows = _burns(tally.table.rows, wanted, displaced_part)
    title = "How much of each fuel the baseline and the project burn in a year."
    burns = context.table("Fuel balance", title, rows, Subject.FACTORS)
    mixed = {fuel for fuel in wanted if len({row.kind for row in rows if row.fuel is fuel}) > 1}
    compared_in = {row.fuel: ENERGY if row.fuel in mixed else row.kind for row in rows}
    burns.label("Fuel", lambda row: row.fuel.name)
    burns.label("Side", lambda row: row.side.value)
    burns.label("In", lambda row: compared_in[row.fuel])
    total = Group(burns, tally.table, list(rows.values())).sum(tally.amount)
    energy = burns.stack(
        "GJ per unit", lambda row: rough_energy(row.fuel, row.kind) if row.fuel in mixed else None
    )
    weight = burns.stack("part displaced" if displaced_part else "units stood for", lambda row: row.weight)
    yearly = scaled(scaled(total, energy), weight) / burns.stack("years", lambda row: row.years)
    burnt = burns.add("FC_year", "Burnt in a year", unit="fuel_unit", ref=_REF, expr=yearly)

    title = "Which end of the IPCC's range fills a fuel's blank values."
    table = context.table("IPCC limits", title, wanted, Subject.FACTORS)
    table.label("Fuel", lambda fuel: fuel.name)
    table.label("In", compared_in.get)

    def burnt_by(side: Side, symbol: str) -> Expr:
        sides = table.gather(burns, by=lambda row: row.fuel if row.side is side else None)
        description = f"Burnt in a year by the {side.value}"
        return table.add(symbol, description, unit="fuel_unit", ref=_REF, expr=first_of(sides.sum(burnt), 0))

    baseline = burnt_by(Side.BASELINE, "FC_BL")
    project = burnt_by(Side.PROJECT, "FC_PJ")
    unread = table.only(only_in_baseline.__contains__, at_least(baseline, project))
    limit = when(first_of(unread, exceeds(baseline, project)), LOWER, UPPER)
    return table.cells(
        table.add("limit", "The IPCC limit that is conservative for this fuel", ref=_REF, expr=limit)
    )
