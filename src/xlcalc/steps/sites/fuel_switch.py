"""Which units of a programme switch fuel, and so carry upstream leakage."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import NamedTuple

from xlcalc.equations import annex_1
from xlcalc.equations.annex_1 import ANNEX_1
from xlcalc.model.expressions.cases import Nothing, first_of
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr, Literal
from xlcalc.model.expressions.functions import all_of, any_of, exceeds, negation, positive, says, share, when
from xlcalc.model.expressions.links import Group
from xlcalc.model.periods import Span, add_years
from xlcalc.model.table import Table
from xlcalc.model.texts import rule
from xlcalc.schema.findings.leakage import SWITCH_DENIED, UPSTREAM_MISSING
from xlcalc.schema.sheets.sites import FUEL_SWITCH
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.fuels.book import Fuel
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.leakage.upstream_factors import lacking_class
from xlcalc.steps.metering.timeframes import Timeframe
from xlcalc.steps.sites.consumption import FUEL, GAS_SHARE, METHANE, Quantities, methane_in
from xlcalc.steps.sites.sites import Site, SiteYear
from xlcalc.steps.sites.unit_years import UnitYears

_REF, _KEY = rule("fuel switch"), FUEL_SWITCH.key
_MOST_RISE = Default("ds_gas", "Rise in the share of gas that is still no fuel switch", 0.05, "", _REF)
_HANDOVER = timedelta(days=62)
_CONTRADICTED = "Correct Fuel switch, if it does switch."
# Gives the readings behind a row's baseline, of which a benchmark has none.
_Behind = Callable[[SiteYear], Sequence[Timeframe]]
# The annex multiplies the fuel by its factor in one equation, and adds the fuel up in another.
_METHANE_AVOIDED = f"{annex_1.methane_leakage.ref}; {annex_1.baseline_fuels.ref}"


class _SwitchedFuel(NamedTuple):
    row: SiteYear
    fuel: Fuel


def _list_burns(units: UnitYears) -> Table[_SwitchedFuel]:
    burnt: dict[_SwitchedFuel, None] = {}
    for row in units.table.rows:
        for timeframe in row.year_measured:
            for portion in units.consumption.fuel.tally.portions(timeframe):
                burnt.update((_SwitchedFuel(row, fuel), None) for fuel in portion.reading.item.fuels)
    title = "Each fuel that a building or farm burns, and whether it is new there."
    burns = units.context.table("Fuel switch", title, burnt)
    burns.label("ID", lambda burn: burn.row.site.name)
    burns.label("Year", lambda burn: burn.row.year)
    burns.label("Fuel", lambda burn: burn.fuel.name)
    return burns


def _starts_a_fuel(units: UnitYears, burns: Table[_SwitchedFuel], behind: _Behind) -> Expr:
    use = units.consumption.fuel

    def energy(symbol: str, description: str, timeframes: _Behind) -> Column:
        group = Group(burns, use.table, [use.of_fuel(timeframes(burn.row), burn.fuel) for burn in burns.rows])
        return burns.add(symbol, description, unit="GJ", ref=_REF, expr=first_of(group.sum(use.energy), 0))

    now = energy("ECF_f,y", "Burnt in the year", lambda row: row.year_measured)
    before = energy("ECF_f,BL", "In the baseline's readings", behind)
    is_new = when(all_of(positive(now), negation(positive(before))), 1, 0)
    new = burns.add("new", "A new fuel (1 is yes)", ref=_REF, expr=is_new)
    return positive(units.table.gather(burns, by=lambda burn: burn.row).sum(new))


def _stated(table: Table[SiteYear]) -> Expr:
    if not any(row.site.record[_KEY] for row in table.rows):
        return Nothing()
    return table.take(table.rows[0].site.record.sheet, _KEY, lambda row: row.site.record)


def _by_readings(units: UnitYears, starts: Expr, gas_now: Expr, gas_before: Expr) -> Column:
    """The readings decide, unless the register says yes."""
    table = units.table
    stated = _stated(units.table)
    gas = table.add("s_gas,y", "Share of gas in its fuel", ref=_REF, expr=gas_now)
    shown = first_of(any_of(starts, exceeds(gas, first_of(gas_before, 0) + Cited(_MOST_RISE))), starts)
    switched = first_of(any_of(shown, says(stated, "yes")), shown)
    switches = table.add("switch", "Switches fuel", ref=_REF, expr=when(switched, "yes", "no"))
    units.question(
        SWITCH_DENIED,
        "The readings agree with a no under Fuel switch",
        passes=any_of(says(stated, "yes"), says(switches, "no")),
        ref=_REF,
        place=lambda row: row.site.record.place(_KEY),
        message=lambda row: (
            f"In {row.year_name}, {row.site.name} starts a fuel or raises its share of gas by over five points, so its "
            f"upstream leakage counts although Fuel switch says no. {_CONTRADICTED}"
        ),
    )
    return switches


def _fuel_taken_up(readings: Readings, site: Site) -> str | None:
    """A fuel that the unit first burns after a year of another, or as another ends."""
    burnt = {
        item.name: Span(spans[0].first, spans[-1].last)
        for item, series in readings.of(site.name).items()
        if item.fuels and (spans := [reading.span for reading in series if reading.quantity])
    }
    for name, new in burnt.items():
        handover = min(new.first + _HANDOVER, new.last - _HANDOVER)
        earlier = [old for old in burnt.values() if old.first < new.first]
        follows = any(add_years(old.first, 1) <= new.first or old.last <= handover for old in earlier)
        if follows and site.period and new.overlap(site.period):
            return name
    return None


def _unless_denied(units: UnitYears) -> Column:
    """Against a benchmark no baseline fuel is known, so a unit switches unless the register says no."""
    table = units.table
    explain = units.context.checks.needs_explaining
    for site in dict.fromkeys(row.site for row in table.rows if row.site.record[_KEY] == "no"):
        if fuel := _fuel_taken_up(units.metering.readings, site):
            message = f"{site.name} starts to burn {fuel} after another fuel, but Fuel switch says no. {_CONTRADICTED}"
            explain(SWITCH_DENIED, site.record.place(_KEY), message, (site.name, None))
    return table.add("switch", "Switches fuel", ref=_REF, expr=first_of(_stated(table), Literal("yes")))


def _require_classes(context: Context, burns: Table[_SwitchedFuel], switches: Expr) -> None:
    lacking = {fuel: problem for fuel in context.fuels if (problem := lacking_class(fuel))}
    context.checks.add(
        UPSTREAM_MISSING,
        burns,
        "A building or farm that switches has an upstream class for each fuel",
        passes=burns.only(lambda burn: burn.fuel in lacking, says(switches, "no")),
        ref=ANNEX_1.part("table 2"),
        place=lambda burn: lacking[burn.fuel][0],
        message=lambda burn: lacking[burn.fuel][1],
    )


def _shares_of_gas(units: UnitYears, gas: Column, baseline: Quantities) -> tuple[Expr, Expr]:
    """In the project and in the baseline, each over the row's whole year."""
    table = units.table
    energy = units.fuel_portions.sum(units.consumption.fuel.energy)
    if not any(row.is_cut for row in table.rows):
        return share(gas, energy), baseline[GAS_SHARE]

    def over_year(symbol: str, description: str, amount: Expr) -> Expr:
        return units.over_year(table.add(symbol, description, unit="GJ", ref=_REF, expr=amount))

    now = share(units.over_year(gas), over_year("ECF_all,y", "All its fuel", energy))
    gas_before = over_year("ECF_gas,BL", "Natural gas in the baseline", baseline[FUEL] * baseline[GAS_SHARE])
    return now, share(gas_before, over_year("ECF_all,BL", "All fuel in the baseline", baseline[FUEL]))


def switch_leakage(units: UnitYears, baseline: Quantities, behind: _Behind) -> list[Column]:
    """Returns three columns: the methane added, the methane avoided and the CO2 of LNG. Only a programme has them."""
    upstream = units.consumption.upstream
    if upstream is None:
        return []
    context = units.context
    table = units.table
    portions = units.fuel_portions
    burns = _list_burns(units)
    if any(map(behind, table.rows)):
        burnt = table.add("ECF_gas,y", "Natural gas", unit="GJ", ref=_REF, expr=portions.sum(upstream.gas))
        gas, gas_before = _shares_of_gas(units, burnt, baseline)
        switches = _by_readings(units, _starts_a_fuel(units, burns, behind), gas, gas_before)
        text = "it starts a fuel, its share of gas rises by over five points, or Fuel switch says yes."
    else:
        switches = _unless_denied(units)
        text = "Fuel switch does not say no."

    def if_switched(symbol: str, description: str, unit: str, ref: str, value: Expr) -> Column:
        return table.add(symbol, description, unit=unit, ref=ref, expr=when(says(switches, "yes"), value, 0))

    def in_year(days: Span) -> Expr:
        factor = baseline.get(methane_in(context, days), baseline[METHANE])
        return table.only(lambda row: row.span.overlap(days), factor)

    added = annex_1.project_gas(portions, upstream.added)
    lng = portions.sum(upstream.lng)
    avoided = annex_1.upstream_methane(
        baseline[FUEL], first_of(*map(in_year, upstream.earlier), baseline[METHANE])
    )
    terms = [
        if_switched("CH4_PJ", "Upstream methane of its gas", "tCH4", annex_1.project_gas.ref, added),
        if_switched("CH4_BL", "Upstream methane avoided", "tCH4", _METHANE_AVOIDED, avoided),
        if_switched("LE_LNG", "Upstream CO2 of its LNG", "tCO2", annex_1.lng_leakage.ref, lng),
    ]
    _require_classes(context, burns, burns.link(table, lambda burn: burn.row)(switches))
    if burns.rows:
        context.interpret(
            "Fuel switch", f"Upstream leakage is counted for a building or farm if {text}", ANNEX_1.name
        )
    return terms
