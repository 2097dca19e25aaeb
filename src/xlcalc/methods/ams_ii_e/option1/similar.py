"""The baseline of new buildings from a sample of similar ones: paragraph 33."""

from collections import Counter
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import V12
from xlcalc.methods.ams_ii_e.buildings import Buildings
from xlcalc.methods.ams_ii_e.occupancy import Occupancy
from xlcalc.methods.ams_ii_e.option1.choice import Choice
from xlcalc.methods.ams_ii_e.option1.peers import Peers, check_peers
from xlcalc.model.expressions.cases import Nothing, first_of, scaled
from xlcalc.model.expressions.expr import Column, Expr, Literal
from xlcalc.model.expressions.functions import at_least, positive, when
from xlcalc.model.expressions.links import Group
from xlcalc.model.periods import Span
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import rule
from xlcalc.schema.findings.methods.buildings import SIMILAR_HIGHEST
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.sites.baselines import Baselines, annual_total
from xlcalc.steps.sites.consumption import AMOUNTS, FUEL, OTHER, POWER, Quantities, Quantity, zero_if_lacking
from xlcalc.steps.sites.seasons import FixedBaseline
from xlcalc.steps.sites.unit_years import UnitYears

_P33 = V12.paragraph(33)


class Similar(NamedTuple):
    """The baseline and its occupants, in the unit-years that take them from similar units."""

    baseline: Quantities
    occupants: Expr
    # The same for a whole year.
    yearly: Quantities
    # The sum over those units, for a whole year.
    annual: Quantities
    peers: Peers | None


class _Key(NamedTuple):
    group: str
    part: Span | None


def _in_part_years(
    context: Context, keys: Table[_Key], choice: Choice, peers: Peers, baselines: Baselines
) -> tuple[Quantities, Expr]:
    """For each part year the means, and the electricity of the unit that is highest over a whole year."""
    rows = [(key, peer) for key in keys.rows if key.part for peer in choice.similar[key.group]]
    title = "What each similar building used on the calendar days of a part year."
    table = context.table("Similar seasons", title, rows, Subject.BASELINE)
    table.label("ID", lambda row: row[1].name)
    table.label("Days", lambda row: str(row[0].part))
    found = baselines.of(table, lambda row: choice.fixed[row[1]], lambda row: row[0].part)
    used = {each: each.add_to(table, zero_if_lacking(found[each]), _P33) for each in AMOUNTS}
    group = table.gather(peers.table, by=lambda site: site.group, key=lambda row: row[0].group)
    unit = table.link(peers.table, lambda row: row[1])
    power = peers.yearly[POWER]
    is_top = when(at_least(unit(power), group.max(power)), 1, 0)
    is_top = table.add("highest", "Uses most electricity in a year (1 is yes)", ref=_P33, expr=is_top)
    own = keys.gather(table, by=lambda row: row[0])
    means = {each: own.mean(column) for each, column in used.items()}
    return means, own.sum_of_products(used[POWER], is_top) / own.sum(is_top)


def _takers(choice: Choice) -> dict[str, Expr]:
    """How many new buildings take the baseline of each group, with those that a sample stands for."""
    sampled = {
        row.site.group: row.measured.weight for row in reversed(choice.rows) if row.site in choice.takers
    }
    counts = Counter(choice.takers.values())
    return {
        group: scaled(Literal(counts[group]), Nothing() if weight is None else weight)
        for group, weight in sampled.items()
    }


def times_taken(choice: Choice) -> dict[FixedBaseline, Expr]:
    """Returns how often each similar building's fuel counts, since the new buildings take their group's mean."""
    counts: dict[FixedBaseline, Expr] = {}
    for group, takers in _takers(choice).items():
        peers = choice.similar[group]
        counts |= dict.fromkeys((choice.fixed[peer] for peer in peers), takers / Literal(len(peers)))
    return counts


def _amounts(
    units: UnitYears, choice: Choice, peers: Peers, baselines: Baselines
) -> tuple[Quantities, Quantities, Quantities]:
    """The baseline of each unit-year, that of its whole year, and the annual total."""
    context = units.context
    whole_years = [_Key(group, None) for group in choice.similar]
    keys = {row: _Key(row.site.group, row.part) for row in choice.rows if row.site in choice.takers}
    title = "The baseline that similar buildings give a new one."
    rows = dict.fromkeys([*whole_years, *keys.values()])
    table = context.table("Similar baselines", title, rows, Subject.BASELINE)
    table.label("Group", lambda key: key.group)
    table.label("For", lambda key: str(key.part or "a whole year"))
    whole = table.gather(peers.table, by=lambda site: _Key(site.group, None))
    means, top = _in_part_years(context, table, choice, peers, baselines)

    def mean(each: Quantity, ref: str) -> Column:
        value = first_of(whole.mean(peers.yearly[each]), means[each])
        return each.variant("mean", "the mean").add_to(table, value, ref)

    top = first_of(whole.max(peers.yearly[POWER]), top)
    highest = POWER.variant("max", "the highest").add_to(table, top, _P33)
    usual = mean(POWER, "For comparison only")
    for key in whole_years:
        if not context.findings.has_errors and table.value(highest, key) is not None:
            context.findings.report(
                SIMILAR_HIGHEST,
                choice.similar[key.group][0].place,
                f"As paragraph 33 says, the baseline of {key.group} is the highest electricity use of its "
                f"similar buildings, {table.value(highest, key):,.1f} MWh. Their mean is "
                f"{table.value(usual, key):,.1f}.",
            )
    columns = {POWER: highest, **{each: mean(each, rule("similar buildings")) for each in (FUEL, OTHER)}}
    served = {_Key(group, None): count for group, count in _takers(choice).items()}
    part = units.table.link(table, keys.get)
    year = units.table.link(table, lambda row: _Key(row.site.group, None) if row in keys else None)
    amounts, yearly = ({each: link(column) for each, column in columns.items()} for link in (part, year))
    return amounts, yearly, annual_total(table, columns, served)


def _cleanest_fuel(units: UnitYears, choice: Choice, groups: Table[str]) -> dict[Quantity, Column]:
    use = units.consumption.fuel
    portions = {
        (group, fuel): rows
        for group, sites in choice.similar.items()
        for fuel in units.context.fuels
        if (rows := use.of_fuel([choice.fixed[site].timeframe for site in sites], fuel))
    }
    title = "The fuels of each group's similar buildings."
    table = units.context.table("Similar fuels", title, portions, Subject.BASELINE)
    table.label("Group", lambda row: row[0])
    table.label("Fuel", lambda row: row[1].name)
    burnt = Group(table, use.table, list(portions.values()))
    energy = table.add("ECF", "Burnt in the baseline period", unit="GJ", ref=_P33, expr=burnt.sum(use.energy))
    fuels = groups.gather(table, by=lambda row: row[0])
    link = table.link(groups, lambda row: row[0])

    def lowest(each: Quantity, value: Expr) -> Column:
        own = each.add_to(table, first_of(value, 0), _P33)
        top = each.variant("max", "the highest").add_to(groups, fuels.max(own), _P33)
        ranked = when(positive(energy), own, link(top))
        ranked = each.variant("used", "the highest if unused").add_to(table, ranked, _P33)
        return each.variant("min", "the lowest").add_to(groups, fuels.min(ranked), _P33)

    return {each: lowest(each, value) for each, value in units.consumption.fuel_mix(burnt, energy).items()}


def similar_baselines(
    units: UnitYears, choice: Choice, buildings: Buildings, occupancy: Occupancy, baselines: Baselines
) -> Similar:
    """Returns the baseline of each new building that takes it from similar ones."""
    if not choice.takers:
        return Similar({}, Nothing("person"), {}, {}, None)
    peers = check_peers(choice, buildings, occupancy, baselines)
    groups = peers.groups
    group = units.table.link(peers.groups, lambda row: choice.takers.get(row.site))
    occupants = groups.gather(peers.table, by=lambda site: site.group).mean(peers.occupants)
    occupants = groups.add("Occ_BL", "Mean occupants", unit="person", ref=_P33, expr=occupants)
    amounts, yearly, annual = _amounts(units, choice, peers, baselines)
    mix = {each: group(column) for each, column in _cleanest_fuel(units, choice, groups).items()}
    units.context.interpret(
        "Similar buildings",
        "The baseline electricity is the highest yearly use among the similar buildings, as the "
        "methodology says. Fuel energy and occupants are their means, and the fuel factor is the "
        "lowest among the fuels that they burn.",
        _P33,
    )
    return Similar({**amounts, **mix}, group(occupants), yearly, annual, peers)
