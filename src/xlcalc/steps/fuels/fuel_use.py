"""Fuel readings turned into energy and CO2 by TOOL03."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import fuel_energy
from xlcalc.equations.tool03 import combustion_emissions
from xlcalc.model.expressions.cases import InUnit, Nothing, first_of
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.links import Group
from xlcalc.model.groups import numbers_by
from xlcalc.model.table import Table
from xlcalc.reference.fuels import Limit
from xlcalc.schema import parameters
from xlcalc.steps.fuels.as_given import check_as_given
from xlcalc.steps.fuels.fuel_balance import DisplacedPart, choose_limits, fix_uneven_limits
from xlcalc.steps.fuels.fuel_factors import FuelFactors, fuel_factors
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.fuels.book import Fuel
from xlcalc.steps.inputs.fuels.needs import Need, find_need
from xlcalc.steps.intake.readings import Item
from xlcalc.steps.metering.tally import Metering, Tally, count_readings
from xlcalc.steps.metering.timeframes import Portion, Side, Timeframe


def is_fuel(item: Item) -> bool:
    """Whether an item of Readings is a fuel, or several fuels that are metered together."""
    return bool(item.fuels)


class FuelUse(NamedTuple):
    """`energy` and `emissions` are columns of the fuel readings; `needs` has each reading's rows of `factors`."""

    tally: Tally
    needs: list[tuple[Need, ...]]
    factors: FuelFactors
    energy: Column
    emissions: Column
    # For each fuel whose blanks follow the balance of baseline and project, a cell that says lower or upper.
    limits: Mapping[Fuel, Expr]

    @property
    def table(self) -> Table[Portion]:
        return self.tally.table

    def of_fuel(self, timeframes: Iterable[Timeframe], fuel: Fuel) -> list[int]:
        """The rows of one fuel in some timeframes."""
        return self.tally.rows_of(timeframes, lambda portion: fuel in portion.reading.item.fuels)


def _read(metering: Metering, timeframes: Sequence[Timeframe]) -> Tally:
    alike: dict[object, int] = {}
    rank: dict[Timeframe, int] = {}
    for timeframe in timeframes:
        counts_as = timeframe.side, id(timeframe.years), id(timeframe.weight), timeframe.wants is None
        rank[timeframe] = alike.setdefault(counts_as, len(alike))

    def order(portion: Portion) -> tuple[str, int, str, int]:
        """Keeps each fuel's baseline and each of its years together, so that they sum as plain ranges."""
        year = portion.span.first.year if portion.timeframe.side is Side.PROJECT else 0
        return portion.reading.item.name, year, portion.reading.kind, rank[portion.timeframe]

    return count_readings(
        metering,
        "Fuel readings",
        timeframes,
        is_fuel,
        symbol="FC",
        unit="fuel_unit",
        order=order,
    )


def _find_needs(context: Context, portions: list[Portion], limit: Limit | None) -> list[tuple[Need, ...]]:
    """For each portion, the factors of its own days."""
    keys = [(p.reading.item, p.span, p.reading.kind, p.timeframe.side) for p in portions]
    found: dict[object, list[tuple[Need, Side]]] = {}
    for key, portion in zip(keys, portions, strict=True):
        if key not in found:
            item, days, kind, side = key
            end = Limit.LOWER if side is Side.BENCHMARK else limit
            place = portion.reading.record.place("item")
            needs = (find_need(context, fuel, days, kind, end, place) for fuel in item.fuels)
            found[key] = [(need, side) for need in needs if need]
    fixed = fix_uneven_limits(context, dict.fromkeys(use for uses in found.values() for use in uses))
    final = {key: tuple(fixed[use] for use in uses) for key, uses in found.items()}
    return [final[key] for key in keys]


def _report(context: Context, tally: Tally) -> None:
    def burn(portion: Portion) -> tuple[str, int, str] | None:
        key = portion.reading.item.name, portion.span.first.year, portion.reading.kind
        return key if portion.timeframe.side is Side.PROJECT else None

    how = "as expected" if context.ex_ante else "as metered"
    for (name, year, kind), rows in sorted(numbers_by(tally.table.rows, burn).items()):
        total = Group(None, tally.table, [rows]).sum(tally.amount)
        context.applied(parameters.FC, f"{name}, {year}, {how}", total, kind)


def count_fuel(
    metering: Metering,
    timeframes: Sequence[Timeframe],
    limit: Limit | None,
    energy_ref: str | None,
    more_needs: Sequence[Need] = (),
    displaced_part: DisplacedPart | None = None,
) -> FuelUse:
    """`limit` is the IPCC figure for blanks; None picks it by the balance of baseline and project.

    `energy_ref` cites the equation for a fuel's energy; without one, only CO2 is worked out.
    `more_needs` are factors wanted for fuel that has no readings, such as that of a plant never built.
    `displaced_part` is as for `choose_limits`.
    """
    context = metering.context
    tally = _read(metering, timeframes)
    table = tally.table
    burnt = tally.amount
    needs = _find_needs(context, tally.table.rows, limit)
    wanted = [*(need for found in set(needs) for need in found), *more_needs]
    choices = choose_limits(context, tally, wanted, {need.fuel for need in more_needs}, displaced_part)
    factors = fuel_factors(context, wanted, choices, with_energy=energy_ref is not None)
    rows = {found: sorted(factors.table.index[need] for need in found) for found in set(needs)}
    own = Group(table, factors.table, [rows[found] for found in needs])

    def factor(column: Column) -> Expr:
        return InUnit(own.min(column), column.unit_name, column.symbol)

    net = fuel_energy(burnt, factor(factors.ncv)) if energy_ref else Nothing("GJ")
    energy = table.add("ECF", "Net energy", unit="GJ", ref=energy_ref or "", expr=net)
    joined = table.only(lambda portion: len(portion.reading.item.fuels) > 1, energy * own.min(factors.ef))
    emitted = first_of(joined, combustion_emissions(burnt, factor(factors.coef)))
    emissions = table.add(
        "E_CO2", "CO2 from the fuel burnt", unit="tCO2", ref=combustion_emissions.ref, expr=emitted
    )
    if joined.applies:
        context.interpret("Fuels not metered apart", "Fuels on one reading take the lowest of their factors.")
    pairs = zip(table.rows, needs, strict=True)
    check_as_given(context, ((need, p.reading.record["unit"]) for p, found in pairs for need in found))
    _report(context, tally)
    return FuelUse(tally, needs, factors, energy, emissions, choices)
