"""From the unit-years to the lines of each year: energy, baseline, deductions, project, leakage and claim."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlcalc.model.expressions.cases import Nothing, first_of, less, plus
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import absolute, at_most, convert, maximum, minimum, share
from xlcalc.model.expressions.links import Group
from xlcalc.model.table import Row, Table
from xlcalc.model.texts import REDUCTIONS, TOTALS, rule
from xlcalc.schema import parameters
from xlcalc.schema.findings.fuels import FUEL_FACTOR_FELL
from xlcalc.schema.findings.sites import SWITCHING_OUTWEIGHS
from xlcalc.schema.spec import ParameterSpec
from xlcalc.steps.chain.follow import follow_earlier_periods
from xlcalc.steps.claim.crediting import Years, open_years
from xlcalc.steps.claim.financial_years import PieceTotals
from xlcalc.steps.claim.reports import add_contributors, add_groups
from xlcalc.steps.claim.size_limit import SIZE, as_electricity
from xlcalc.steps.claim.unit_list import ListedFigure, list_units
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.year_rows import YearRows
from xlcalc.steps.leakage.transfers import TransferLeakage
from xlcalc.steps.sites.consumption import FUEL, POWER, Quantity, zero_if_lacking
from xlcalc.steps.sites.unit_years import UnitYears, saved


class ByEquation(NamedTuple):
    """Where a text prints its reductions, the claim follows from those, and both sides are only reported."""

    gains: Sequence[Column]
    # What the gains have, and baseline less project emissions have not; and the other way round.
    off_the_gains: Sequence[Column] = ()
    off_the_baseline: Sequence[Column] = ()


@dataclass(frozen=True)
class Emissions:
    """Columns of the unit-years, in tonnes. `counted` is `reductions` less whatever is withheld."""

    baseline: Sequence[Column]
    deductions: Sequence[Column]
    project: Sequence[Column]
    reductions: Column
    counted: Column
    by_equation: ByEquation | None = None


@dataclass(frozen=True, kw_only=True)
class Outcome(Emissions):
    """Where each unit has a baseline of energy. Each side's parts are then electricity, fuel and other."""

    baseline_power: Column
    baseline_fuel: Column
    power: Column
    fuel: Column
    # The CO2 of one MWh of the baseline, losses included, and of one GJ.
    power_factor: Expr
    fuel_factor: Expr
    # What the electricity is priced by.
    rates: Sequence[Column]
    # The deduction for years without a valid baseline.
    invalid: Column
    # Where a baseline is cut for less service: the same with that cut baseline, which checks and the size limit take.
    equivalent: "Outcome | None" = None


class Totals(NamedTuple):
    """Adds the unit-years up as lines of Years. `rows` are those of each year."""

    units: UnitYears
    years: Years
    rows: Group

    def sum(self, column: Column, by: YearRows | None = None) -> Expr:
        """A column's sum for each calendar year, or for each row of `by`. A row counts as often as it stands for."""
        rows = self.rows
        if by is not None and by.table is not self.years.table:
            rows = by.gather(self.units.table, lambda row: row.span)
        weight = self.units.weight
        return rows.sum(column) if weight is None else rows.sum_of_products(column, weight)

    def line(self, column: Column, symbol: str = "", description: str = "") -> Column:
        """A column's sum, by default under its own name; 0 in a year that has no unit with it."""
        symbol = symbol or column.symbol
        description = description or column.description
        value = zero_if_lacking(self.sum(column))
        return self.years.table.add(symbol, description, unit=column.unit_name, ref=column.ref, expr=value)

    def means(self, rates: Sequence[Column], by: Column) -> list[Column]:
        """The lines of rates. Among several units, each counts by the amount of `by` that it stands for."""
        rows = self.rows
        weight = self.units.weight
        how = f", weighted by {by.symbol}"
        if weight is not None:
            words = f"{by.description}, for all the buildings that it stands for"
            by = self.units.table.add(
                f"{by.symbol},N", words, unit=by.unit_name, ref=TOTALS, expr=by * weight
            )

        def line(rate: Column) -> Column:
            mean = rows.mean(rate)
            what = rate.description
            if any(len(own) > 1 for own in rows.members):
                mean = share(rows.sum_of_products(rate, by), rows.sum(by))
                what = what + how
            return self.years.table.add(rate.symbol, what, unit=rate.unit_name, ref=rate.ref, expr=mean)

        return list(map(line, rates))

    def reported(self, spec: ParameterSpec, line: Column) -> Column:
        """Shows a line as the values applied of a data/parameter table."""
        for year, value in self.years.table.cells(line).items():
            self.units.context.applied(spec, f"{year}, in all", value)
        return line


def open_totals(units: UnitYears) -> Totals:
    """Starts the table of years, and returns what adds the buildings or farms up in it."""
    years = open_years(units.context)
    return Totals(units, years, years.table.gather(units.table, by=lambda row: row.year))


def list_energy(totals: Totals, outcome: Outcome, *, all_fixed: bool) -> Expr:
    """Adds the lines of energy and factors to the years, and returns the MWh saved as the size limit counts them."""
    years = totals.years
    step = totals.years.table.steps(TOTALS)

    def baseline(spec: ParameterSpec, quantity: Quantity, column: Column) -> Column:
        line = totals.line(column, quantity.symbol, quantity.description)
        # A baseline that is fixed is reported once, for a whole year.
        return line if all_fixed else totals.reported(spec, line)

    def factor(symbol: str, side: str, co2: Column, energy: Column) -> Column:
        return step(symbol, f"Mean factor of the {side}'s fuels", "tCO2/GJ", share(totals.sum(co2), energy))

    used = totals.reported(parameters.EC, totals.line(outcome.power))
    power = baseline(parameters.EC_BL, POWER, outcome.baseline_power), used
    fuel = baseline(parameters.ECF_BL, FUEL, outcome.baseline_fuel), totals.line(outcome.fuel)
    priced = outcome.baseline_power if outcome.baseline_power.applies else outcome.power
    years.list_lines("Electricity", *power, *totals.means(outcome.rates, priced))
    before = factor("EF_CO2,BL", "baseline", outcome.baseline[1], fuel[0])
    years.list_lines("Fuel", *fuel, before, factor("EF_CO2,y", "project", outcome.project[1], fuel[1]))
    tested = years.cuts.tested
    if tested is years.cuts.calendar and outcome.equivalent is None:
        return plus(saved(*power), as_electricity(saved(*fuel)))

    def fall(symbol: str, description: str, before: Column, now: Column) -> Column:
        amounts = (zero_if_lacking(totals.sum(column, tested)) for column in (before, now))
        return tested.table.add(symbol, description, unit=now.unit_name, ref=SIZE, expr=saved(*amounts))

    compared = outcome.equivalent or outcome
    of_power = fall("ES_EC", "Electricity saved", compared.baseline_power, outcome.power)
    return plus(of_power, as_electricity(fall("ES_FC", "Fuel saved", compared.baseline_fuel, outcome.fuel)))


def _going_electric(units: UnitYears, outcome: Outcome, fuel_factor: Expr, ref: str) -> Column:
    """Fuel that comes back as electricity is switched, joule for joule. What a heat pump does without is saved."""
    fall = convert(saved(outcome.baseline_fuel, outcome.fuel), "GJ", "MWh")
    moved = maximum(0, minimum(fall, saved(outcome.power, outcome.baseline_power)))
    moved = units.table.add("EC_switch", "Electricity that replaces fuel", unit="MWh", ref=ref, expr=moved)
    gain = convert(moved, "MWh", "GJ") * fuel_factor - moved * outcome.power_factor
    return units.tonnes("ER_electric", "Reductions from switching to electricity", ref, gain)


def _as_claimed(context: Context, table: Table[Row], tonnes: Column) -> Column:
    """The tonnes of a lower factor that are given up earn nothing, so they say nothing of the project's aim."""
    left = context.doubts.without_given_up(FUEL_FACTOR_FELL, tonnes, table)
    if left is tonnes:
        return tonnes
    words = f"{tonnes.description}, less those given up"
    return table.add(f"{tonnes.symbol},net", words, unit="tCO2", ref=tonnes.ref, expr=left)


def check_aim(totals: Totals, outcome: Outcome, cleaner: Column, fuel_factor: Expr, ref: str) -> None:
    """Asks for an explanation of each year in which switching fuel earns more than saving energy.

    `cleaner` is each row's gain from switching among fuels, and `fuel_factor` what a GJ of fuel less earns.
    """
    context = totals.units.context
    tested = totals.years.cuts.tested
    table = tested.table
    electric = _going_electric(totals.units, outcome, fuel_factor, ref)
    switching = plus(*(zero_if_lacking(totals.sum(column, tested)) for column in (cleaner, electric)))
    switching = table.add(
        "ER_switching", "Reductions from all switching", unit="tCO2", ref=ref, expr=switching
    )
    savings = first_of(totals.sum(outcome.reductions, tested), 0) - switching
    savings = table.add("ER_saving", "Reductions from saving energy", unit="tCO2", ref=ref, expr=savings)
    switching = _as_claimed(context, table, switching)
    savings = _as_claimed(context, table, savings)
    context.checks.add(
        SWITCHING_OUTWEIGHS,
        table,
        "Saving energy earns at least as much as switching fuel, or the year earns nothing",
        # A year whose loss outweighs its switching earns nothing from either.
        passes=at_most(switching, absolute(savings)),
        ref=ref,
        place=lambda year: context.project.place("methodology"),
        message=lambda year: (
            f"In {year} switching fuel earns {round(table.value(switching, year)):,} t and saving energy "
            f"{round(table.value(savings, year)):,} t. A project that mainly switches fuel belongs under AMS-III.B."
        ),
        about=lambda year: (None, year),
    )


def _lines(totals: Totals, columns: Sequence[Column]) -> list[Column]:
    return [totals.line(column) for column in columns if column.applies]


def _add_up(
    totals: Totals, symbol: str, what: str, parts: Sequence[Column], deductions: Sequence[Column] = ()
) -> Column:
    """`parts` are columns of the unit-years, and `deductions` are lines of Years."""
    parts = [part for part in parts if part.applies] or parts[:1]
    # A lone part is the total, and takes its name.
    name = () if deductions or len(parts) > 1 else (symbol, what)
    lines = [totals.line(part, *name) for part in parts]
    if deductions:
        totals.units.context.interpret(
            "Reported baseline",
            "The baseline emissions are worked out from energy and factors. Tonnes that may not be "
            "credited are then taken off them, each cause on its own line. So baseline less project "
            "emissions is exactly what is credited.",
        )
    ref = rule("reported baseline") if deductions else TOTALS
    return totals.years.add_up(symbol, what, lines, deductions, ref=ref)


def _list_units(units: UnitYears, emissions: Emissions, off_the_baseline: Sequence[Column]) -> None:
    """For the report: each building or farm with its baseline and its tonnes."""
    figures = []
    if isinstance(emissions, Outcome):
        figures.append(ListedFigure("Baseline electricity (MWh)", [emissions.baseline_power]))
        figures.append(ListedFigure("Baseline fuel (GJ)", [emissions.baseline_fuel]))
    figures.append(ListedFigure("Baseline emissions (tCO2e)", emissions.baseline, off_the_baseline))
    figures.append(ListedFigure("Project emissions (tCO2e)", emissions.project))
    figures.append(ListedFigure("Reductions before leakage (tCO2e)", [emissions.counted]))
    sites = [row.site for row in units.table.rows]
    groups = [site.group or site.record["category"] or site.type for site in sites]
    title = f"The {sites[0].record.sheet.name.lower()}, over the whole period" if sites else ""
    list_units(units.context, title, [site.name for site in sites], figures, groups, units.weight)


def credit_years(
    totals: Totals,
    emissions: Emissions,
    transfers: TransferLeakage,
    switched: Sequence[Column],
    energy_saved: Expr,
    limit_ref: str,
) -> None:
    """Add the unit-years up as each year's claim. `switched` are the columns of `switch_leakage`."""
    units = totals.units
    years = totals.years
    printed = emissions.by_equation or ByEquation(())
    unearned = _lines(totals, printed.off_the_baseline)
    withheld = _lines(totals, emissions.deductions)
    baseline = _add_up(totals, "BE_y", "Baseline emissions", emissions.baseline, [*unearned, *withheld])
    project = _add_up(totals, "PE_y", "Project emissions", emissions.project)
    cuts = years.cuts
    leaks: list[Expr] = [transfers.by_year(cuts.calendar)]
    upstream: Expr = Nothing("tCO2")
    if units.consumption.upstream:
        terms = (totals.sum(column, cuts.pieces) for column in switched)
        upstream = units.consumption.upstream.by_piece(cuts.pieces, *terms)
        leaks.append(cuts.calendar.total(cuts.pieces, upstream))

    def by_piece() -> PieceTotals:
        def total(columns: Sequence[Column]) -> Expr:
            return plus(Nothing("tCO2"), *(totals.sum(column, cuts.pieces) for column in columns))

        net = less(
            first_of(total(emissions.baseline), 0), total([*printed.off_the_baseline, *emissions.deductions])
        )
        return PieceTotals(net, total(emissions.project), plus(transfers.by_year(cuts.pieces), upstream))

    parts = [years.table.add("LE_y", "Leakage", unit="tCO2", ref=TOTALS, expr=x) for x in leaks if x.applies]
    if len(parts) > 1:
        parts = [years.add_up("LE_y", "Leakage", parts, ref=TOTALS)]
    leaked = parts[0] if parts else Nothing("tCO2")
    years.credit(
        baseline=baseline,
        project=project,
        leakage=leaked,
        saved=energy_saved,
        ref=REDUCTIONS,
        limit_ref=limit_ref,
        by_piece=by_piece,
        gains=_lines(totals, printed.gains),
        deductions=[*_lines(totals, printed.off_the_gains), *withheld],
    )
    names = (row.site.name for row in units.table.rows)
    register = units.table.rows[0].site.record.sheet.name.lower()
    add_contributors(
        units.context, f"The {register} that contribute most", names, emissions.counted, units.weight
    )
    add_groups(units.context, [row.site.group for row in units.table.rows], emissions.counted, units.weight)
    _list_units(units, emissions, [*printed.off_the_baseline, *emissions.deductions])
    follow_earlier_periods(units.metering)
