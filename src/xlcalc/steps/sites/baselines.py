"""Fixed baselines as yearly amounts, and as the amounts for part years."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from xlcalc.model.expressions.cases import Nothing, Stack, first_of, plus, scaled, where
from xlcalc.model.expressions.expr import Column, Expr, Literal
from xlcalc.model.expressions.functions import share
from xlcalc.model.expressions.links import Group
from xlcalc.model.periods import Span
from xlcalc.model.table import Row, Subject, Table
from xlcalc.model.texts import TOTALS, rule
from xlcalc.schema import parameters
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.timeline import year_fraction
from xlcalc.steps.sites.consumption import AMOUNTS, FUEL, POWER, Consumption, Quantities, Quantity
from xlcalc.steps.sites.seasons import FixedBaseline, SeasonDays

_PART_YEARS = rule("part years")
_Part = tuple[FixedBaseline, Span | None]


class Baselines(NamedTuple):
    whole: Table[FixedBaseline]
    yearly: Mapping[Quantity, Column]
    parts: Table[_Part]
    in_part: Mapping[Quantity, Column]

    def of(
        self,
        table: Table[Row],
        fixed: Callable[[Row], FixedBaseline | None],
        part: Callable[[Row], Span | None],
    ) -> Quantities:
        """The baseline of each row: for its part of the year, or else for a whole year."""
        whole = table.link(self.whole, fixed)
        found = {quantity: whole(column) for quantity, column in self.yearly.items()}
        if self.in_part:
            parts = table.link(self.parts, lambda row: (own, part(row)) if (own := fixed(row)) else None)
            found |= {each: first_of(parts(column), found[each]) for each, column in self.in_part.items()}
        return found


def annual_total(
    table: Table[Row], yearly: Mapping[Quantity, Column], served: Mapping[Row, Expr | None]
) -> Quantities:
    """Returns the sum of some rows' yearly baselines. `served` says how often each counts; None is once."""
    rows = Group(None, table, [sorted(map(table.index.__getitem__, served))])
    if all(count is None for count in served.values()):
        return {each: rows.sum(yearly[each]) for each in AMOUNTS}
    counts = [Literal(int(row in served)) if (own := served.get(row)) is None else own for row in table.rows]
    units = table.add(
        "N_j", "Buildings that have this baseline", ref=TOTALS, expr=Stack(table, counts, "N / n")
    )
    return {each: rows.sum_of_products(yearly[each], units) for each in AMOUNTS}


def report_annual(context: Context, *totals: Quantities) -> None:
    """Shows the fixed baseline of electricity among the values applied, before any part year or adjustment."""
    total = plus(*(each[POWER] for each in totals if each))
    context.applied(parameters.EC_BL, "All fixed baselines together, in a whole year", total)


def _per_year(
    context: Context, table: Table[Row], fixed: Callable[[Row], FixedBaseline], total: Expr
) -> Expr:
    """A simulation's first year is one year long; all other baselines share the window."""
    measured = table.only(lambda row: fixed(row).timeframe.scenario is None, total)
    return first_of(measured / context.window_years, total) if measured.applies else total


def _by_season(
    context: Context, consumption: Consumption, table: Table[Row], key: Callable[[Row], _Part], fraction: Expr
) -> Quantities:
    """The window's mean for each row's calendar days, where its readings show them.

    Several fuels each have their own season, so such a row has the `mix_totals` of those days too.
    An item that goes by days beside them adds its yearly mean times `fraction`, the row's share of a year.
    """
    seasons = {row: fixed.seasons.get(part, []) for row in table.rows for fixed, part in [key(row)]}

    fuel = consumption.fuel.tally

    def has_several_fuels(row: Row) -> bool:
        return len({portion.reading.item for portion in fuel.portions(key(row)[0].timeframe)}) > 1

    def mean(found: dict[Row, SeasonDays], header: str) -> Quantities:
        times = table.label(header, lambda row: found[row].times if row in found else None)
        totals = consumption.amounts(table, lambda row: found[row].timeframe if row in found else None)
        mixed = {row: season.timeframe for row, season in found.items() if has_several_fuels(row)}
        totals |= consumption.mix_totals(fuel.group(table, mixed.get))
        return {
            quantity: first_of(total / times, _per_year(context, table, lambda row: key(row)[0], total))
            for quantity, total in totals.items()
        }

    means = [
        mean(found, header)
        for at, header in enumerate(("Years that hold some of these days", "Years that hold the others"))
        if (found := {row: own[at] for row, own in seasons.items() if len(own) > at})
    ]
    even = {row: fixed.mixed[part] for row in table.rows for fixed, part in [key(row)] if part in fixed.mixed}
    if even:
        totals = consumption.amounts(table, even.get)
        totals |= consumption.mix_totals(
            fuel.group(table, lambda row: even.get(row) if has_several_fuels(row) else None)
        )
        yearly = {
            each: _per_year(context, table, lambda row: key(row)[0], total) for each, total in totals.items()
        }
        means.append({each: scaled(amount, fraction) for each, amount in yearly.items()})
    quantities = means[0] if means else {}
    sums = {each: plus(*(found[each] for found in means)) for each in quantities}
    return {each: Nothing(each.unit) for each in AMOUNTS} | sums


def _part_years(
    context: Context, consumption: Consumption, table: Table[_Part], whole: Callable[[Quantity], Expr]
) -> dict[Quantity, Column]:
    table.label("ID", lambda row: row[0].timeframe.owner)
    table.label("Days", lambda row: str(row[1]))
    fraction = year_fraction(
        table,
        lambda row: row[1] if row[0].by_days[row[1]] or row[1] in row[0].mixed else None,
        context.year_shares,
    )
    by_season = _by_season(context, consumption, table, lambda row: row, fraction)

    def amount(quantity: Quantity) -> Column:
        by_days = table.only(lambda row: quantity in row[0].by_days[row[1]], whole(quantity) * fraction)
        value = first_of(by_days, by_season[quantity], where(whole(quantity), Literal(0)))
        return quantity.add_to(table, value, _PART_YEARS)

    context.interpret(
        "Part years",
        "Where the baseline's readings are each at most 62 days long, the baseline of part of a year "
        "is their mean for the same calendar days. 29 February goes with the 28th, so any twelve "
        "months add up to a whole year's baseline.",
    )
    amounts = {quantity: amount(quantity) for quantity in AMOUNTS}
    return amounts | {
        each: each.add_to(table, share(total, amounts[FUEL], whole(each)), _PART_YEARS)
        for each, total in by_season.items()
        if each not in AMOUNTS and total.applies
    }


def average_baselines(
    context: Context, consumption: Consumption, fixed: Sequence[FixedBaseline], ref: str
) -> Baselines:
    """Averages the readings of each fixed baseline, and returns its amounts for a whole year and for part years."""
    title = "The baseline of each building or farm for a whole year: the mean of its baseline period."
    whole = context.table("Baselines", title, fixed, Subject.BASELINE)
    whole.label("ID", lambda row: row.timeframe.owner)
    if any(row.timeframe.scenario for row in fixed):
        whole.label("From", lambda row: str(row.timeframe.label))
    totals = consumption.quantities(whole, lambda row: row.timeframe, "the baseline period", ref)
    by_season = _by_season(context, consumption, whole, lambda row: (row, None), Nothing())
    means = {
        each: first_of(by_season[each], _per_year(context, whole, lambda row: row, totals[each]))
        for each in AMOUNTS
    }
    yearly = {each: each.add_to(whole, value, ref) for each, value in means.items()}
    for each in totals:
        if each in AMOUNTS:
            continue
        mix = (
            first_of(share(by_season[each], yearly[FUEL]), totals[each])
            if each in by_season
            else totals[each]
        )
        yearly[each] = each.add_to(whole, mix, ref)

    pairs = sorted(((row, part) for row in fixed for part in row.seasons if part), key=lambda pair: pair[1])
    title = "The baseline of a part year: the baseline period's mean for the same calendar days."
    parts: Table[_Part] = context.table("Part years", title, pairs, Subject.BASELINE)
    link = parts.link(whole, lambda row: row[0])
    in_part = _part_years(context, consumption, parts, lambda each: link(yearly[each])) if pairs else {}
    return Baselines(whole, yearly, parts, in_part)
