"""The main table of workings: one row for each unit and year."""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from xlcalc.model.expressions.cases import Nothing, first_of, less
from xlcalc.model.expressions.expr import Column, Expr, Literal
from xlcalc.model.expressions.functions import maximum, positive, when
from xlcalc.model.expressions.links import Group
from xlcalc.model.findings import Code, Place
from xlcalc.model.periods import Year
from xlcalc.model.table import Table
from xlcalc.model.texts import PLAUSIBLE, rule
from xlcalc.schema.sheets.sites import GROSS_IMPORTS
from xlcalc.schema.spec import Condition
from xlcalc.steps.electricity.supply import Demand
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.timeline import year_fraction
from xlcalc.steps.metering.tally import Metering
from xlcalc.steps.sites.consumption import Consumption
from xlcalc.steps.sites.sites import SiteYear


def demand(row: SiteYear) -> Demand:
    """Returns the electricity that a row asks a price for: that of its days, in its whole year's mix of sources."""
    return Demand(row.measured, row.site.scope, row.span, mixed_as=row.year_measured)


def _about(row: SiteYear) -> tuple[str, Year]:
    return row.site.name, row.year_name


class UnitYears(NamedTuple):
    context: Context
    metering: Metering
    consumption: Consumption
    table: Table[SiteYear]
    # The share of the year that a row covers, if not all of it.
    fraction: Column
    fuel_portions: Group
    # The number of units that each row stands for, under sampling.
    weight: Column | None

    def tonnes(self, symbol: str, description: str, ref: str, value: Expr) -> Column:
        return self.table.add(symbol, description, unit="tCO2", ref=ref, expr=value)

    def in_year(self, year: int) -> Group:
        return self.table.those(lambda row: row.year == year)

    def whole_years(self, alike: Callable[[SiteYear], Hashable] = lambda row: None) -> Group:
        """For each row, the rows of the same site in the same project year that are `alike` too."""

        def key(row: SiteYear) -> Hashable:
            return row.site, row.year_days, alike(row)

        return self.table.gather(self.table, by=key, key=key)

    def over_year(self, amount: Column, alike: Callable[[SiteYear], Hashable] = lambda row: None) -> Expr:
        """Returns the total of a column over each row's whole project year, which is what a test or cap takes."""
        if not amount.applies or not any(row.is_cut for row in self.table.rows):
            return amount
        return self.whole_years(alike).sum(amount)

    def fuel_co2(self) -> Expr:
        return self.fuel_portions.sum(self.consumption.fuel.emissions)

    def zero_if_sampled(self, amount: Expr) -> Expr:
        """A sampled unit that has none of an item enters the statistics as 0."""
        if self.weight is None or not amount.applies:
            return amount
        return first_of(amount, self.table.only(lambda row: row.site.stands_for_others, Literal(0)))

    def question(
        self,
        code: Code,
        description: str,
        *,
        passes: Expr,
        message: Callable[[SiteYear], str],
        ref: str = PLAUSIBLE,
        place: Callable[[SiteYear], Place] = lambda row: row.site.place,
    ) -> None:
        """A check whose failure is closed by an explanation that names the unit and year."""
        self.context.checks.add(
            code, self.table, description, passes=passes, ref=ref, place=place, message=message, about=_about
        )

    @property
    def conditions(self) -> list[Condition]:
        return [GROSS_IMPORTS] if self.consumption.exports.table.rows else []


def list_unit_years(
    metering: Metering,
    consumption: Consumption,
    name: str,
    rows: Sequence[SiteYear],
    weigh: Callable[[Table[SiteYear]], Column | None] = lambda table: None,
) -> UnitYears:
    """Starts the main table of workings, which has the `rows` of each building or farm, and returns it."""
    title = "The methodology's equations for each building or farm and year, from left to right."
    table = metering.context.table(name, title, rows)
    table.label("ID", lambda row: row.site.name)
    table.label("Year", lambda row: row.year)
    table.label("Group", lambda row: row.site.group or None)
    table.label("Gap filled", lambda row: "yes" if row.has_gap else None)
    fraction = year_fraction(table, lambda row: row.span, metering.context.year_shares)
    portions = consumption.fuel.tally.group(table, lambda row: row.measured)
    return UnitYears(metering.context, metering, consumption, table, fraction, portions, weigh(table))


class Withheld(NamedTuple):
    """The gains of years without a valid baseline and of those with a filled gap, and the reductions left."""

    invalid: Column
    gaps: Column
    left: Column


def _gain(units: UnitYears, amount: Column) -> Expr:
    """Each row's amount if its whole year's is a gain, and otherwise 0."""
    return when(positive(units.over_year(amount)), amount, 0)


def withhold(
    units: UnitYears, reductions: Column, is_invalid: Expr | None = None, cause: str = ""
) -> Withheld:
    """Takes off the gain of each year that `is_invalid` or has a gap. If its emissions rose, that is still deducted."""
    ref = rule("no credit")
    invalid_gain: Expr = Nothing("tCO2")
    if any(row.is_cut for row in units.table.rows):
        valid: Expr = reductions
        if is_invalid is not None:
            failing = when(is_invalid, reductions, 0)
            failing = units.tonnes("ER_invalid", f"Reductions of days {cause}", ref, failing)
            invalid_gain = _gain(units, failing)
            valid = less(reductions, failing)
        with_gap = units.table.only(lambda row: row.has_gap, valid)
        gap_gain = _gain(units, units.tonnes("ER_gap", "Reductions of years with a gap", ref, with_gap))
        invalid = units.tonnes("D_invalid", f"Reductions not credited in years {cause}", ref, invalid_gain)
    else:
        gain = maximum(0, reductions)
        if is_invalid is not None:
            invalid_gain = when(is_invalid, gain, 0)
        invalid = units.tonnes("D_invalid", f"Reductions not credited in years {cause}", ref, invalid_gain)
        gap_gain = units.table.only(lambda row: row.has_gap, less(gain, invalid))
    gaps = units.tonnes("D_gap", "Reductions not credited in years with a gap in the readings", ref, gap_gain)
    left = units.tonnes("ER_counted", "Reductions counted", ref, less(less(reductions, invalid), gaps))
    return Withheld(invalid, gaps, left)


def saved(baseline: Expr, used: Expr) -> Expr:
    """Returns `baseline` less `used`, where a row that lacks one of them counts it as 0."""
    return first_of(baseline - used, baseline, 0 - used)
