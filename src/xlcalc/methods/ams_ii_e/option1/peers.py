"""Whether similar buildings may stand for new ones: their age, use, size and precision (paragraphs 33 and 34)."""

from collections.abc import Mapping
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import V12, hours_hold, occupancy_holds, similar_in_size
from xlcalc.methods.ams_ii_e.buildings import Buildings
from xlcalc.methods.ams_ii_e.occupancy import Occupancy
from xlcalc.methods.ams_ii_e.option1.choice import Choice
from xlcalc.methods.ams_ii_e.precision import TARGET, add_precision
from xlcalc.model.expressions.cases import Nothing, first_of
from xlcalc.model.expressions.expr import Cited, Column, Expr
from xlcalc.model.expressions.functions import all_of, any_of, at_least, at_most, minimum, negation
from xlcalc.model.expressions.links import RowLink
from xlcalc.model.periods import add_years
from xlcalc.model.table import Subject, Table
from xlcalc.schema.findings.methods import buildings as found
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.sites.baselines import Baselines
from xlcalc.steps.sites.consumption import AMOUNTS, FUEL, POWER, Quantity, zero_if_lacking
from xlcalc.steps.sites.plausibility import check_intensity
from xlcalc.steps.sites.sites import Site, SiteYear, by_group
from xlcalc.steps.sites.unit_years import UnitYears

_P33, _P34D, _P34E = V12.paragraph(33), V12.paragraph("34(d)"), V12.paragraph("34(e)")
_BUILT_WITHIN, _OCCUPIED_FOR = 5, 3


class Peers(NamedTuple):
    """The similar buildings and their groups. Each unit has its mean occupants and its yearly baseline."""

    table: Table[Site]
    groups: Table[str]
    occupants: Column
    yearly: Mapping[Quantity, Column]


def _range(peers: Peers, column: Column, group: RowLink) -> tuple[Expr, Expr]:
    """The least and the most of `column` among the similar buildings of each row's group."""
    members = peers.groups.gather(peers.table, by=lambda site: site.group)
    step = peers.groups.steps(column.ref)
    symbol = column.symbol
    words = column.description
    least = step(f"{symbol},min", f"{words}: the least", column.unit_name, members.min(column))
    most = step(f"{symbol},max", f"{words}: the most", column.unit_name, members.max(column))
    return group(least), group(most)


def _check_age(context: Context, table: Table[Site]) -> None:
    sheet = context.inputs["Buildings"]
    start = context.project["start"]
    for site in table.rows:
        record = site.record
        lacking = [key for key in ("completed", "occupied") if record[key] is None]
        for key in lacking:
            message = (
                f'Enter the date under "{sheet.headers[key]}" for {site.name} on Buildings. Paragraph 33 '
                "limits the age of a similar building."
            )
            context.findings.report(found.SIMILAR_DATES_MISSING, record.place(key), message)
        if record["completed"] and record["occupied"] and record["occupied"] < record["completed"]:
            message = f"{site.name} was occupied before it was completed. Correct one of the dates."
            context.findings.report(found.SIMILAR_DATES_REVERSED, record.place("occupied"), message)

    def dated(key: str, header: str, years: int) -> tuple[Expr, Expr]:
        limit = table.date(header, lambda site: add_years(start, -years) if site.record[key] else None)
        return table.take(sheet, key, lambda site: site.record, "day"), limit

    recent = at_least(*dated("completed", "Completed no earlier than", _BUILT_WITHIN))
    settled = at_most(*dated("occupied", "Occupied no later than", _OCCUPIED_FOR))
    context.checks.add(
        found.SIMILAR_AGE,
        table,
        "The similar building was finished within 5 years of the project start, and occupied for 3",
        passes=first_of(all_of(recent, settled), recent, settled),
        ref=_P33,
        place=lambda site: site.record.place(
            "completed" if table.value(recent, site) is False else "occupied"
        ),
        message=lambda site: (
            f"{site.name} cannot be used as a similar building, which must have been completed on or after "
            f"{add_years(start, -_BUILT_WITHIN)}, and occupied by {add_years(start, -_OCCUPIED_FOR)}. Take "
            "it out of the sample."
        ),
    )


def _check_hours(table: Table[Site], buildings: Buildings, occupancy: Occupancy) -> None:
    workplaces = [site for site in table.rows if buildings.is_residential(site) is False]
    years = [{site: (site, days) for site in workplaces} for days in buildings.context.window_mean.pieces]
    fewest = minimum(*(occupancy.hours(table, wanted.get) for wanted in years))
    fewest = table.add(
        "h_OP,min", "Fewest weekly hours in a baseline year", unit="h/week", ref=_P34E, expr=fewest
    )
    buildings.context.checks.add(
        found.SIMILAR_HOURS,
        table,
        "The similar building is used 30 hours a week in every baseline year",
        passes=hours_hold(fewest),
        ref=_P34E,
        place=lambda site: site.place,
        message=lambda site: (
            f"{site.name} was in use under 30 hours a week in a baseline year. Take it out of the sample."
        ),
    )


def _check_floor_area(peers: Peers, choice: Choice, buildings: Buildings) -> None:
    title = "Whether the similar buildings are close to each new one in size."
    table = buildings.context.table("New buildings", title, choice.takers, Subject.TESTS)
    table.label("ID", lambda site: site.name)
    theirs = buildings.add_floor_area(peers.table, "to compare new and similar buildings", _P34D)
    own = buildings.add_floor_area(table, "to compare new and similar buildings", _P34D)
    least, most = _range(peers, theirs, table.link(peers.groups, choice.takers.get))
    buildings.context.checks.add(
        found.FLOOR_AREA_UNLIKE,
        table,
        "Every similar building is within 20% of the new one's floor area",
        passes=all_of(similar_in_size(least, own), similar_in_size(most, own)),
        ref=_P34D,
        place=lambda site: site.record.place("gfa"),
        message=lambda site: (
            f"The similar buildings of {site.name} range from {table.value(least, site):,g} to "
            f"{table.value(most, site):,g} m2, which differs from its own floor area by over 20%. Choose "
            "similar buildings that are closer to it in size."
        ),
    )


def _check_precision(context: Context, choice: Choice, peers: Peers) -> None:
    rows = {}
    for group, sites in choice.similar.items():
        if len(sites) == 1:
            message = f"{group} has only one similar building, which is not enough for a sample. Add more."
            context.findings.report(found.SIMILAR_PRECISION, sites[0].place, message)
        for column in (peers.yearly[POWER], peers.yearly[FUEL]):
            if column.applies and len(sites) > 1:
                rows[group, column] = [peers.table.index[site] for site in sites]
    title = "The precision of each sample of similar buildings."
    table = context.table("Similar precision", title, rows, Subject.TESTS)
    table.label("Group", lambda row: row[0])
    precision, needed = add_precision(table, rows, Nothing())
    context.checks.add(
        found.SIMILAR_PRECISION,
        table,
        "The similar buildings give a precision of 10% or better",
        passes=at_most(precision, Cited(TARGET)),
        ref=TARGET.source,
        place=lambda row: choice.similar[row[0]][0].place,
        message=lambda row: (
            f"{row[1].description} of the similar buildings of {row[0]} has a precision of "
            f"{table.value(precision, row):.1%}. The methodology asks for 10% or better, which needs about "
            f"{table.value(needed, row):,} buildings."
        ),
    )


def check_peers(choice: Choice, buildings: Buildings, occupancy: Occupancy, baselines: Baselines) -> Peers:
    """Tests whether the similar buildings may stand for the new ones, and returns their table."""
    context = buildings.context
    sites = [site for sites in choice.similar.values() for site in sites]
    title = "Whether each similar building may stand for the new ones."
    table = context.table("Similar buildings", title, sites, Subject.BASELINE)
    table.label("Group", lambda site: site.group)
    table.label("ID", lambda site: site.name)
    title = "What each group's similar buildings have in common."
    groups = context.table("Similar groups", title, choice.similar, Subject.BASELINE)
    groups.label("Group", lambda group: group)
    for members in by_group([*choice.takers, *sites]).values():
        buildings.require_one_category(members)
    _check_age(context, table)
    _check_hours(table, buildings, occupancy)
    occupants = occupancy.mean_occupants(table, lambda site: site if buildings.is_residential(site) else None)
    occupants = table.add("Occ_BL", "Mean occupants", unit="person", ref=_P34E, expr=occupants)
    own = baselines.of(table, choice.fixed.get, lambda site: None)
    yearly = {each: each.add_to(table, zero_if_lacking(own[each]), _P33) for each in AMOUNTS}
    peers = Peers(table, groups, occupants, yearly)
    _check_floor_area(peers, choice, buildings)
    check_intensity(context, table, lambda site: (site, None), yearly[POWER], yearly[FUEL])
    _check_precision(context, choice, peers)
    return peers


def check_occupants(units: UnitYears, choice: Choice, peers: Peers, occupants: Expr, is_fixed: Expr) -> None:
    """In each year that a new home takes their baseline, it must pass paragraph 27 against every similar one."""
    table = units.table
    theirs = peers.occupants
    ends = _range(peers, theirs, table.link(peers.groups, lambda row: choice.takers.get(row.site)))
    holds = [occupancy_holds(occupants, end) for end in ends]

    def furthest(row: SiteYear) -> Site:
        end = max if table.value(holds[0], row) else min
        return end(choice.similar[row.site.group], key=lambda peer: peers.table.value(theirs, peer))

    units.context.checks.add(
        found.SIMILAR_OCCUPANCY,
        table,
        "The new home's occupants are within 20% of each similar one's",
        passes=any_of(negation(is_fixed), all_of(*holds)),
        ref=_P34E,
        place=lambda row: furthest(row).place,
        message=lambda row: (
            f"{row.site.name} had {table.value(occupants, row):.4g} occupants in {row.year_name}, over 20% "
            f"more or fewer than the {peers.table.value(theirs, furthest(row)):.4g} of "
            f"{furthest(row).name}. That home is therefore not similar. Take it out of the sample."
        ),
    )
