"""What buildings and farms consume: electricity, fuel, and emissions worked out elsewhere."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from xlcalc.equations.annex_1 import baseline_fuels, methane_leakage
from xlcalc.model.expressions.cases import first_of, less
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import share
from xlcalc.model.expressions.links import Group
from xlcalc.model.periods import Span
from xlcalc.model.table import Row, Table
from xlcalc.reference.fuels import Limit
from xlcalc.steps.fuels.fuel_use import FuelUse, count_fuel, is_fuel
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.readings import ELECTRICITY, EXPORTED, OTHER_EMISSIONS, SOLAR, Item
from xlcalc.steps.leakage.upstream import UpstreamEmissions, at_the_factors_of, upstream_emissions
from xlcalc.steps.metering.tally import Metering, Tally, count_readings
from xlcalc.steps.metering.timeframes import Portion, Timeframe


class Quantity(NamedTuple):
    """One of the figures that make up a baseline."""

    symbol: str
    description: str
    unit: str

    def add_to(self, table: Table[Row], value: Expr, ref: str) -> Column:
        # What the upstream leakage needs of a baseline is in the annex, whichever paragraph gives the baseline.
        if self.symbol.startswith((GAS_SHARE.symbol, METHANE.symbol)):
            ref = methane_leakage.ref
        return table.add(self.symbol, self.description, unit=self.unit, ref=ref, expr=value)

    def variant(self, suffix: str, words: str) -> "Quantity":
        return Quantity(f"{self.symbol},{suffix}", f"{self.description}: {words}", self.unit)


POWER = Quantity("EC_BL", "Baseline electricity", "MWh")
FUEL = Quantity("ECF_BL", "Baseline fuel energy", "GJ")
OTHER = Quantity("OE_BL", "Baseline other emissions", "tCO2")
FUEL_FACTOR = Quantity("EF_CO2,BL", "Baseline fuel factor", "tCO2/GJ")
GAS_SHARE = Quantity("s_gas,BL", "Share of gas in baseline fuel", "")
METHANE = Quantity("EF_CH4,BL", "Upstream methane of baseline coal and oil", "tCH4/GJ")

# These grow with time and size; the others describe the mix of fuels.
AMOUNTS = (POWER, FUEL, OTHER)
Quantities = Mapping[Quantity, Expr]


def methane_in(context: Context, days: Span) -> Quantity:
    """The baseline's upstream methane at the factors of one piece of the monitoring period."""
    return Quantity(*at_the_factors_of(context, METHANE.symbol, days), METHANE.unit)


def quantity_of(item: Item) -> Quantity | None:
    """Returns the figure of a baseline that an item counts towards, if any."""
    if item is ELECTRICITY or item is SOLAR or item is EXPORTED:
        return POWER
    if is_fuel(item):
        return FUEL
    return OTHER if item is OTHER_EMISSIONS else None


def zero_if_lacking(amount: Expr) -> Expr:
    """Where some rows have an amount, the others count as 0."""
    return first_of(amount, 0) if amount.applies else amount


class Consumption(NamedTuple):
    """The tables of readings. `upstream` has what Annex 1 needs, in a programme."""

    electricity: Tally
    exports: Tally
    fuel: FuelUse
    other: Tally
    upstream: UpstreamEmissions | None

    def amounts(
        self, table: Table[Row], timeframe: Callable[[Row], Timeframe | None]
    ) -> dict[Quantity, Expr]:
        """The totals of each row's timeframe."""
        return {
            POWER: less(self.electricity.total(table, timeframe), self.exports.total(table, timeframe)),
            FUEL: self.fuel.tally.group(table, timeframe).sum(self.fuel.energy),
            OTHER: self.other.total(table, timeframe),
        }

    def mix_totals(self, portions: Group) -> dict[Quantity, Expr]:
        """Each property of some fuel readings, times their energy."""
        totals = {FUEL_FACTOR: portions.sum(self.fuel.emissions)}
        if self.upstream:
            totals[GAS_SHARE] = portions.sum(self.upstream.gas)
            totals[METHANE] = baseline_fuels(portions, self.upstream.subtracted)
            for days, subtracted in self.upstream.earlier.items():
                totals[methane_in(self.upstream.context, days)] = baseline_fuels(portions, subtracted)
        return totals

    def fuel_mix(self, portions: Group, energy: Expr) -> dict[Quantity, Expr]:
        """The properties of some fuel readings, weighted by their `energy`; 0 where they have none."""
        return {quantity: share(total, energy) for quantity, total in self.mix_totals(portions).items()}

    def quantities(
        self, table: Table[Row], timeframe: Callable[[Row], Timeframe | None], where: str, ref: str
    ) -> Quantities:
        """The totals of each row's timeframe and its mix of fuels. `where` says what the timeframes are."""
        amounts = self.amounts(table, timeframe)
        burnt = table.add("ECF_sum", f"Fuel energy in {where}", unit="GJ", ref=ref, expr=amounts[FUEL])
        return amounts | {FUEL: burnt} | self.fuel_mix(self.fuel.tally.group(table, timeframe), burnt)


def read_consumption(
    metering: Metering, timeframes: Sequence[Timeframe], limit: Limit | None, energy_ref: str
) -> Consumption:
    """Counts the electricity, fuel and other readings of the timeframes, and returns their tables.

    `limit` is the IPCC's figure for a blank property; with None, the balance of fuels picks it.
    """
    number = {timeframe: at for at, timeframe in enumerate(timeframes)}

    def by_source(portion: Portion) -> tuple[int, str, str]:
        return number[portion.timeframe], portion.reading.item.name, portion.reading.source

    def tally(name: str, symbol: str, unit: str, *items: Item) -> Tally:
        return count_readings(
            metering, name, timeframes, items.__contains__, symbol=symbol, unit=unit, order=by_source
        )

    electricity = tally("Electricity readings", "EC", "MWh", ELECTRICITY, SOLAR)
    exporting = [each for each in timeframes if EXPORTED in metering.readings.of(each.owner, each.scenario)]
    exports = count_readings(
        metering, "Export readings", exporting, {EXPORTED}.__contains__, symbol="EC_out", unit="MWh"
    )
    fuel = count_fuel(metering, timeframes, limit, energy_ref)
    other = tally("Other emissions readings", "OE", "tCO2", OTHER_EMISSIONS)
    upstream = upstream_emissions(metering.context, fuel) if metering.context.programme else None
    return Consumption(electricity, exports, fuel, other, upstream)
