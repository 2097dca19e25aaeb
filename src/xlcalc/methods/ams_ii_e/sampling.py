"""Groups of which only a sample is metered. Each counts as N times the mean of its sample."""

from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import V12, similar_in_size
from xlcalc.methods.ams_ii_e.buildings import Buildings
from xlcalc.methods.ams_ii_e.parameters import N
from xlcalc.methods.ams_ii_e.precision import REF
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr
from xlcalc.model.expressions.functions import any_of, at_least
from xlcalc.model.expressions.links import Group
from xlcalc.model.findings import Place
from xlcalc.model.names import fold
from xlcalc.model.periods import Span, Year, days_of
from xlcalc.model.records import Record
from xlcalc.model.table import Subject, Table
from xlcalc.model.years import Calendar, year_label
from xlcalc.schema.findings.methods.buildings import (
    FLOOR_AREA_UNLIKE,
    SAMPLE_CHANGES,
    SAMPLE_SIZE,
    SAMPLE_SMALL,
)
from xlcalc.schema.findings.project import PARAMETER_CONFLICT, PARAMETER_VALUE
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.schedule import is_dated
from xlcalc.steps.sites.sites import Site, SiteYear, by_group

_FEWEST = Default("n_min", "Fewest buildings in a sample", 30, "", REF)


class Sample(NamedTuple):
    """A group's metered buildings in one year, which is of the kind that the group's N is given for."""

    group: str
    year: Year


class Samples(NamedTuple):
    table: Table[Sample]
    population: Column
    # N/n, and each sample's cell of it.
    ratio: Column
    weights: Mapping[Sample, Expr]
    # Where each sample's N is entered.
    places: Mapping[Sample, Place]
    calendars: Mapping[str, Calendar]

    def _on(self, site: Site, day: date) -> Sample:
        return Sample(site.group, self.calendars[site.group].name_of(day))

    def of(self, row: SiteYear) -> Sample | None:
        """The sample that a row belongs to, if its building stands for others."""
        return self._on(row.site, row.span.first) if row.site.stands_for_others else None

    def weight(self, site: Site, days: Span | None = None) -> Expr | None:
        """N/n for a sampled building on some days, by default on its first."""
        if site.stands_for_others and site.period:
            return self.weights.get(self._on(site, (days or site.period).first))
        return None

    def weigh(self, table: Table[SiteYear]) -> Column | None:
        if not self.table.rows:
            return None
        weight = first_of(table.link(self.table, self.of)(self.ratio), 1)
        return table.add("k_N", "Number of buildings that this one stands for", ref=N.ref, expr=weight)


def _calendar_of(context: Context, group: str) -> Calendar:
    """A group whose N is given by calendar years is sampled by those, whatever years the project keeps."""
    rows = (row for row in context.parameters.given(N) if fold(row["applies_to"] or "") == fold(group))
    return Calendar() if any(isinstance(row["year"], int) for row in rows) else context.calendar


def _members(
    context: Context, buildings: Buildings, calendars: Mapping[str, Calendar]
) -> dict[Sample, list[Site]]:
    groups = by_group(site for site in buildings.in_project if site.stands_for_others)
    known = {fold(site.group) for site in buildings.in_project if site.group}
    for record in context.parameters.given(N):
        if fold(record["applies_to"] or "") not in known:
            message = "N must name a group of project buildings under Applies to, as in the Group column of Buildings."
            context.findings.report(PARAMETER_VALUE, record.place("applies_to"), message)
    for sites in groups.values():
        # Those who join first come first, so that each year's sample is one range.
        sites.sort(key=lambda site: site.period or ())
        buildings.require_one_category(sites)
    members = {}
    for group, sites in groups.items():
        for days in calendars[group].by_year(context.period):
            if active := [site for site in sites if site.period and site.period.overlap(days)]:
                members[Sample(group, calendars[group].name_of(days.first))] = active
    return {
        sample: members[sample] for sample in sorted(members, key=lambda row: (days_of(row.year), row.group))
    }


def _population_row(context: Context, sample: Sample, sites: list[Site]) -> Record | None:
    """The row of N for the days on which the sample is credited. They must all have the same one."""
    spans = [days for site in sites if site.period and (days := site.period.overlap(days_of(sample.year)))]
    credited = Span(min(days.first for days in spans), max(days.last for days in spans))
    first, *others = (
        context.parameters.require(N, [sample.group], days) for days in context.calendar.pieces(credited)
    )
    for other in others:
        if first and other and other is not first:
            message = (
                f"{sample.group} has two values of N in {sample.year}: here, and in row {first.row}. "
                "Give N by calendar years or by financial years, not both."
            )
            context.findings.report(PARAMETER_CONFLICT, other.place("year"), message)
    return first


def _check_sizes(context: Context, samples: Samples, size: Column) -> None:
    table = samples.table
    population = samples.population
    lone = [row for row in table.rows if table.value(size, row) == 1]
    for row in lone:
        message = (
            f"{row.group} has only one building in {row.year}, which is not enough for a sample. Meter more "
            "buildings, or delete N."
        )
        context.findings.report(SAMPLE_SIZE, samples.places[row], message)
    context.checks.add(
        SAMPLE_SIZE,
        table,
        "The group is at least as large as its sample",
        passes=at_least(population, size),
        ref=N.ref,
        place=samples.places.__getitem__,
        message=lambda row: (
            f"N, the number of buildings in the whole group, is less than the {table.value(size, row)} "
            f"sampled buildings of {row.group}. Correct N."
        ),
        of_inputs=True,
    )
    context.checks.add(
        SAMPLE_SMALL,
        table,
        "The sample has 30 buildings, or the whole group",
        passes=any_of(at_least(size, Cited(_FEWEST)), at_least(size, population)),
        ref=REF,
        place=samples.places.__getitem__,
        message=lambda row: (
            f"{row.group} has only {table.value(size, row)} sampled buildings in {row.year}. A sample needs "
            "at least 30. Meter more buildings."
        ),
    )


def _check_changes(
    context: Context, members: Mapping[Sample, list[Site]], records: Mapping[Sample, Record | None]
) -> None:
    """When units join or leave a sample, the group that they stand for has changed too."""
    served: dict[Record, dict[tuple[Site, ...], Sample]] = {}
    for sample, record in records.items():
        if record is None:
            continue
        applies_to = [sample]
        if not is_dated(record["year"]):
            applies_to = [other for other in members if other.group == sample.group]
        for other in applies_to:
            served.setdefault(record, {}).setdefault(tuple(members[other]), other)
    for record, different in served.items():
        first, *others = different.values()
        if others:
            context.findings.report(
                SAMPLE_CHANGES,
                record.place("year"),
                f"The sample of {first.group} has other buildings in {others[0].year} than in {first.year}, so the "
                "group's size may differ too. Give N a row for each year, with its Year.",
            )


def draw_samples(context: Context, buildings: Buildings) -> Samples:
    """Lists and checks the sample of each group that has an N, and returns how many each building stands for."""
    book = context.parameters
    ref = V12.paragraph(34)
    groups = {site.group for site in buildings.in_project if site.stands_for_others}
    calendars = {group: _calendar_of(context, group) for group in groups}
    members = _members(context, buildings, calendars)
    sites = dict.fromkeys(site for own in members.values() for site in own)
    title = "The buildings of each sample, and whether they are alike in size."
    listed = context.table(
        "Sampled buildings", title, sorted(sites, key=lambda site: site.group), Subject.TESTS
    )
    listed.label("Group", lambda site: site.group)
    listed.label("ID", lambda site: site.name)
    area = buildings.add_floor_area(listed, "as it is in a sample", ref)

    table = context.table("Samples", "How many buildings each sampled building stands for.", members)
    table.label("Group", lambda row: row.group)
    table.label("Year", lambda row: year_label(row.year))
    records = {row: _population_row(context, row, own) for row, own in members.items()}
    population = table.add("N", N.description, ref=N.ref, expr=book.values(table, N, records.get))
    drawn = Group(table, listed, [sorted(map(listed.index.__getitem__, own)) for own in members.values()])
    size = table.add("n", "Buildings in the sample", ref=N.ref, expr=drawn.count(area))
    ratio = table.add(
        "k_N", "Number of buildings that each sampled one stands for", ref=N.ref, expr=population / size
    )
    mean = table.add("GFA_mean", "Mean floor area", unit="m2", ref=ref, expr=drawn.mean(area))
    places = {row: record.place("value") if record else book.place_for(N) for row, record in records.items()}
    samples = Samples(table, population, ratio, table.cells(ratio), places, calendars)

    _check_sizes(context, samples, size)
    _check_changes(context, members, records)
    latest = {row.group: row for row in members}
    context.checks.add(
        FLOOR_AREA_UNLIKE,
        listed,
        "The building's floor area is within 20% of the sample's mean",
        passes=similar_in_size(area, listed.link(table, lambda site: latest[site.group])(mean)),
        ref=f"{REF}, based on {V12.paragraph('34(d)')}",
        place=lambda site: site.record.place("gfa"),
        message=lambda site: (
            f"The floor area of {site.name} differs by over 20% from the mean of its sample. Split the "
            "group by size."
        ),
    )
    return samples
