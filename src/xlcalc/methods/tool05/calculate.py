"""TOOL05 on its own: project emissions, baseline emissions and leakage from electricity, by year."""

from typing import NamedTuple

from xlcalc.equations import tool05
from xlcalc.equations.tool05 import TOOL05
from xlcalc.methods.tool05.consumers import AS_READ, BY_CAPACITY, BY_FUEL, ConsumerUse, consumers, uses_of
from xlcalc.methods.tool05.own_template import ALWAYS, EC, LEAKAGE, OF_FUEL, OFF_GRID, PP_CP
from xlcalc.model.expressions.cases import Nothing, first_of, less, plus, scaled
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import share
from xlcalc.model.expressions.links import Group
from xlcalc.model.periods import Span
from xlcalc.model.table import Table
from xlcalc.model.texts import TOTALS, Equation
from xlcalc.reference.fuels import Limit
from xlcalc.steps.claim.attestations import attest
from xlcalc.steps.claim.crediting import open_years
from xlcalc.steps.claim.cross_checks import cross_check
from xlcalc.steps.claim.financial_years import add_to_pieces, show_financial_years
from xlcalc.steps.claim.reports import add_contributors, by_year_report
from xlcalc.steps.electricity.balance import Sides
from xlcalc.steps.electricity.supply import Joined, price_electricity
from xlcalc.steps.fuels.fuel_use import FuelUse, count_fuel
from xlcalc.steps.fuels.plant_fuel import PER_MWH
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import BASELINE, PROJECT
from xlcalc.steps.inputs.timeline import year_fraction
from xlcalc.steps.inputs.year_rows import PeriodCuts
from xlcalc.steps.intake.readings import ELECTRICITY, SOLAR
from xlcalc.steps.metering.tally import Tally, count_readings, read_meters
from xlcalc.steps.metering.timeframes import Portion

_FACTOR_REF = TOOL05.paragraph(17)


class _Role(NamedTuple):
    """`side` is the subscript of its electricity, and `symbol` that of its tonnes."""

    side: str
    symbol: str
    name: str
    equation: Equation[[Expr, Expr, Expr]]


_ROLES = {
    BASELINE: _Role("BL", "BE", "Baseline emissions", tool05.baseline_emissions),
    PROJECT: _Role("PJ", "PE", "Project emissions", tool05.project_emissions),
    LEAKAGE: _Role("LE", "LE", "Leakage", tool05.leakage_emissions),
}
# Columns of CO2, each with the role that it belongs to.
Tonnes = dict[Column, str]


class _AsRead(NamedTuple):
    """What the generic approach takes, and the CO2 before losses."""

    consumed: Column
    losses: Column
    before_losses: Column


def calculate(context: Context) -> None:
    """Run TOOL05 on the workbook in `context`, and add each consumer's emissions to the calculation."""
    metering = read_meters(context, None, (ELECTRICITY, SOLAR), scenarios=(BASELINE, LEAKAGE))
    timeframes = consumers(metering)
    tally = count_readings(
        metering,
        "Electricity readings",
        timeframes,
        {ELECTRICITY}.__contains__,
        symbol="EC",
        unit="MWh",
        order=_by_source,
    )
    fuel = count_fuel(metering, timeframes, Limit.UPPER, energy_ref=None)

    uses = uses_of(context, tally, fuel.tally)
    table = context.table("Consumers", "The CO2 of each consumer, by source.", uses)
    table.label("ID", lambda use: use.owner)
    table.label("Year", lambda use: use.days.first.year)
    table.label("Days", lambda use: str(use.days) if context.calendar.is_financial else None)
    table.label("Counts as", lambda use: use.role)
    table.label("Source", lambda use: use.record["source"] if use.way == AS_READ else use.way)
    terms, as_read = _as_read(context, table, tally)
    off_grid = _by_fuel(table, fuel) | _by_capacity(context, table)

    cross_check(metering, fuel)
    ways = {use.way for use in uses}
    attest(context, [*ALWAYS, *[OFF_GRID] * bool(ways - {AS_READ}), *OF_FUEL * (BY_FUEL in ways)])
    _add_up(context, table, terms, as_read | off_grid)


def _by_source(portion: Portion) -> tuple[Span, str, str, str]:
    """Keeps what one consumer takes from one source together, so that it sums as a plain range."""
    timeframe = portion.timeframe
    return timeframe.spans[0], timeframe.scenario or "", timeframe.owner, portion.reading.source


def _in_role(table: Table[ConsumerUse], role: str, value: Expr) -> Expr:
    return table.only(lambda use: use.role == role, value)


def _as_read(context: Context, table: Table[ConsumerUse], tally: Tally) -> tuple[_AsRead, Tonnes]:
    """The generic approach: the MWh taken from each source, their rates and their CO2."""
    demands = {use.demand: number for number, use in enumerate(table.rows) if use.demand}
    rows = [
        tally.rows_of([use.demand.timeframe], use.demand.takes) if use.demand else [] for use in table.rows
    ]
    ec = Group(table, tally.table, rows).sum(tally.amount)
    ec = table.add("EC_y", "Electricity consumed", unit="MWh", ref=EC.ref, expr=ec)
    roles = {use.role == BASELINE for use in table.rows}
    sides = Sides(demands, ec, ec, None, apart=True) if len(roles) > 1 else None
    supply = price_electricity(context, tally, demands, losses=True, joined=Joined.REFUSE, sides=sides)
    factor = supply.factor(table, lambda use: use.demand)
    losses = supply.losses(table, lambda use: use.demand)
    factor = table.add("EF_EL,y", "Emission factor", unit=PER_MWH, ref=_FACTOR_REF, expr=factor)
    losses = table.add("TDL_y", "Losses", ref=tool05.LOSSES_TABLE, expr=losses)
    before = table.add("E_EC", "CO2 before losses", unit="tCO2", ref=TOTALS, expr=ec * factor)
    return _AsRead(ec, losses, before), {
        table.apply(own.name, own.equation, _in_role(table, role, ec), factor, losses): role
        for role, own in _ROLES.items()
    }


def _by_fuel(table: Table[ConsumerUse], fuel: FuelUse) -> Tonnes:
    burnt = fuel.tally.group(table, lambda use: use.timeframe if use.way == BY_FUEL else None)
    co2 = burnt.sum(fuel.emissions)
    step = table.steps(TOOL05.paragraph(34))
    return {
        step(f"{own.symbol}_FC", f"{own.name}, {BY_FUEL}", "tCO2", _in_role(table, role, co2)): role
        for role, own in _ROLES.items()
    }


def _by_capacity(context: Context, table: Table[ConsumerUse]) -> Tonnes:
    records = {use: use.record for use in table.rows if use.way == BY_CAPACITY}
    rated = context.parameters.values(table, PP_CP, records.get)
    ref = TOOL05.part("data/parameter table 1")
    rated = table.add("PP_CP", "Rated capacity", unit="MW", ref=ref, expr=rated)
    fraction = year_fraction(table, lambda use: use.days if use in records else None, context.year_shares)
    in_year = scaled(rated, fraction)
    return {
        table.apply(f"{_ROLES[role].name}, {BY_CAPACITY}", equation, _in_role(table, role, in_year)): role
        for role, equation in ((PROJECT, tool05.project_by_capacity), (LEAKAGE, tool05.leakage_by_capacity))
    }


def _mean_rates(years: Table[int], members: Group, role: str, total: Column, terms: _AsRead) -> list[Column]:
    """Weighted so that the tool's equation holds for a year's totals as it does for each consumer."""
    side = _ROLES[role].side
    co2 = members.sum(terms.before_losses)
    mean = share(co2, total)
    lost = share(members.sum_of_products(terms.before_losses, terms.losses), co2)
    return [
        years.add(f"EF_{side},y", f"Mean emission factor: {role}", unit=PER_MWH, ref=_FACTOR_REF, expr=mean),
        years.add(f"TDL_{side},y", f"Mean losses: {role}", ref=tool05.LOSSES_TABLE, expr=lost),
    ]


def _by_financial_year(
    cuts: PeriodCuts, table: Table[ConsumerUse], tonnes: Tonnes, roles: list[str], given_up: Column
) -> None:
    """`given_up` are the doubts given up in each calendar year, which belong to the first of the `roles`."""
    uses = cuts.pieces.gather(table, lambda use: use.days)
    parts = {}
    for role in roles:
        total = first_of(
            plus(Nothing("tCO2"), *(uses.sum(column) for column in tonnes if tonnes[column] == role)), 0
        )
        if role == roles[0]:
            doubted = cuts.pieces.share_by_days(cuts.calendar, given_up)
            total = less(total, doubted) if role == BASELINE else plus(total, doubted)
        parts[_ROLES[role].name] = add_to_pieces(cuts, _ROLES[role].symbol, _ROLES[role].name, total)
    show_financial_years(cuts, parts, "tCO2")


def _add_up(context: Context, table: Table[ConsumerUse], terms: _AsRead, tonnes: Tonnes) -> None:
    years = open_years(context)
    roles = [role for role in _ROLES if any(use.role == role for use in table.rows)] or [PROJECT]

    def members(role: str) -> Group:
        return years.table.gather(table, by=lambda use: use.days.first.year if use.role == role else None)

    def total(role: str, column: Column, symbol: str, description: str) -> Column:
        value = members(role).sum(column)
        return years.table.add(f"{symbol},y", description, unit=column.unit_name, ref=column.ref, expr=value)

    energy = {
        role: total(role, terms.consumed, f"EC_{_ROLES[role].side}", f"Electricity consumed: {role}")
        for role in roles
    }
    for role, used in energy.items():
        means = _mean_rates(years.table, members(role), role, used, terms)
        years.list_lines(f"Electricity of the {role}", used, *means)
    given_up = context.doubts.deduction(years.table)
    for role, used in energy.items():
        _, symbol, name, _ = _ROLES[role]
        own = [column for column, whose in tonnes.items() if whose == role and column.applies]
        parts = [total(role, column, column.symbol.split(",")[0], column.description) for column in own]
        deductions: list[Column] = []
        if role == roles[0]:
            # A doubt that is given up raises emissions, or lowers a baseline.
            (deductions if role == BASELINE else parts).append(given_up)
        whole = years.add_up(f"{symbol}_y", name, parts, deductions, ref=TOTALS)
        years.summarise(role, name, whole, f"{symbol}_total")
        for year, value in years.table.cells(used).items():
            context.applied(EC, f"{year}, {role}", value)
    if years.cuts.financial:
        _by_financial_year(years.cuts, table, tonnes, roles, given_up)
    context.calculation.reports.append(by_year_report(context))
    emitted = table.add("E_j", "Its CO2, in whichever role", unit="tCO2", ref=TOTALS, expr=first_of(*tonnes))
    names = (use.owner if use.role == PROJECT else f"{use.owner} ({use.role})" for use in table.rows)
    add_contributors(context, "The consumers with the most CO2", names, emitted, is_credited=False)
