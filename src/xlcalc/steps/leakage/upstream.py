"""Annex 1: methane that leaks before a fuel arrives, and the CO2 of liquefying gas."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlcalc.equations import annex_1
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import maximum, positive, when
from xlcalc.model.periods import Span
from xlcalc.model.table import Row, Table
from xlcalc.model.texts import rule
from xlcalc.reference.gwp import METHANE, gwp
from xlcalc.schema.parameters import GWP_CH4
from xlcalc.steps.fuels.fuel_use import FuelUse
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.fuels.needs import Need
from xlcalc.steps.inputs.year_rows import YearRows
from xlcalc.steps.leakage.upstream_factors import (
    FuelYear,
    UpstreamFactors,
    is_gas,
    pieces_apart,
    upstream_factors,
)
from xlcalc.steps.metering.timeframes import Portion, Side


class UpstreamEmissions(NamedTuple):
    """The columns are of the fuel readings: gas energy, methane added and subtracted, CO2 of LNG.

    A baseline's fuel takes the factors of the year credited. `subtracted` applies to the days that `earlier` lacks.
    """

    context: Context
    factors: UpstreamFactors
    gas: Column
    added: Column
    subtracted: Column
    earlier: dict[Span, Column]
    lng: Column

    def subtracted_per_gj(
        self, table: Table[Row], need: Callable[[Row], Need | None], days: Callable[[Row], Span]
    ) -> Expr:
        """The methane of a baseline coal or oil that has no readings."""

        def use(row: Row) -> FuelYear | None:
            found = need(row)
            own = days(row) if days(row) in self.earlier else self.context.pieces[-1]
            return FuelYear(found, own) if found and not is_gas(found.fuel) else None

        return table.link(self.factors.table, use)(self.factors.methane)

    def by_piece(self, pieces: YearRows, added: Expr, subtracted: Expr, lng: Expr) -> Column:
        """Adds the leakage to the table of pieces, from the tonnes of methane and the CO2 of LNG in each."""
        years = pieces.table
        if not (added.applies or subtracted.applies):
            return years.add(
                "LE_LNG,y", "Upstream CO2 of LNG", unit="tCO2", ref=annex_1.lng_leakage.ref, expr=lng
            )
        context = self.context
        book = context.parameters
        ref = annex_1.methane_leakage.ref
        step = years.steps(ref)
        gas = step("CH4_PJ,y", "Upstream methane of gas", "tCH4", first_of(added, 0))
        avoided = step("CH4_BL,y", "Upstream methane avoided", "tCH4", first_of(subtracted, 0))
        typed_or_published = first_of(
            book.values(years, GWP_CH4, lambda row: book.find(GWP_CH4, (), pieces.days[row])),
            years.cite(
                "GWP", "tCO2/tCH4", lambda row: gwp(METHANE, pieces.days[row].first.year, context.gwp_set)
            ),
        )
        potential = years.add(
            "GWP_CH4",
            "Warming potential",
            unit="tCO2/tCH4",
            ref=rule("warming potentials"),
            expr=typed_or_published,
        )
        methane = years.apply("Leakage of upstream methane", annex_1.methane_leakage, gas, avoided, potential)
        of_lng = years.add(
            "LE_LNG,y", "Upstream CO2 of LNG", unit="tCO2", ref=annex_1.lng_leakage.ref, expr=lng
        )
        context.interpret(
            "Upstream leakage",
            "The annex's equation compares the upstream methane of the project's natural gas with that of "
            "the baseline's coal and oil. No other fuel is counted. If the project's is lower, the "
            "leakage is 0, and nothing is credited for it. AMS-II.E, AMS-II.F and AMS-II.H share this "
            "annex. It is cited with the numbers that it has in AMS-II.H 01.",
            ref,
        )
        return years.apply(
            "Upstream leakage", annex_1.upstream_leakage, _never_a_gain(context, pieces, methane), of_lng
        )


def _never_a_gain(context: Context, pieces: YearRows, methane: Column) -> Expr:
    """The balance is struck once for each of the project's years."""
    if not context.calendar.is_financial:
        return maximum(0, methane)

    def year(row: Span) -> Span:
        return context.year_shares.year_of(pieces.days[row].first)

    return when(positive(pieces.table.gather(pieces.table, year, year).sum(methane)), methane, 0)


def at_the_factors_of(context: Context, symbol: str, days: Span) -> tuple[str, str]:
    """The symbol and description of a figure that is worked out again for one piece of the monitoring period."""
    if not context.calendar.is_financial:
        return f"{symbol},{days.first.year}", f"The same, at the factors of {days.first.year}"
    return f"{symbol},{days.first:%Y%m}", f"The same, at the factors of {days}"


def _in_baseline(context: Context, need: Need) -> FuelYear:
    return FuelYear(need, context.pieces[-1])


def _of_gas(portion: Portion) -> bool:
    return any(map(is_gas, portion.reading.item.fuels))


def upstream_emissions(
    context: Context, fuel_use: FuelUse, more_needs: Sequence[Need] = ()
) -> UpstreamEmissions:
    """Adds each reading's upstream emissions to the fuel readings. `more_needs` are as for `count_fuel`."""
    portions = fuel_use.table
    energy = fuel_use.energy
    uses = {
        portion: FuelYear(needs[0], context.piece_at(portion.span.first))
        if portion.timeframe.side is Side.PROJECT
        else _in_baseline(context, needs[0])
        for portion, needs in zip(portions.rows, fuel_use.needs, strict=True)
        if needs and portion.timeframe.side is not Side.COMPARISON
    }
    rows = dict.fromkeys([*uses.values(), *(_in_baseline(context, need) for need in more_needs)])
    old = {p: use.need for p, use in uses.items() if p.timeframe.side is Side.BASELINE and not _of_gas(p)}
    years = pieces_apart(context)
    rows |= dict.fromkeys(FuelYear(need, year) for year in years for need in (*old.values(), *more_needs))
    factors = upstream_factors(context, fuel_use.factors, rows)
    link = portions.link(factors.table, uses.get)

    def methane(symbol: str, description: str, burnt: Expr, year: Span | None = None) -> Column:
        own = (
            portions.link(factors.table, lambda p: FuelYear(old[p], year) if p in old else None)
            if year
            else link
        )
        value = annex_1.upstream_methane(burnt, own(factors.methane))
        return portions.add(symbol, description, unit="tCH4", ref=annex_1.upstream_methane.ref, expr=value)

    gas = portions.only(_of_gas, energy)
    in_project = portions.only(lambda portion: portion.timeframe.side is Side.PROJECT, gas)
    not_gas = portions.only(
        lambda portion: portion.timeframe.side is Side.BASELINE and not _of_gas(portion), energy
    )
    return UpstreamEmissions(
        context,
        factors,
        portions.add("ECF_gas", "Of that, natural gas", unit="GJ", ref=annex_1.project_gas.ref, expr=gas),
        methane("CH4_PJ", "Upstream methane of the gas", in_project),
        methane("CH4_BL", "Upstream methane of baseline coal or oil", not_gas),
        {days: methane(*at_the_factors_of(context, "CH4_BL", days), not_gas, days) for days in years},
        portions.apply("Upstream CO2 of LNG", annex_1.lng_leakage, in_project, link(factors.lng)),
    )
