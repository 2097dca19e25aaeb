"""The units of a project, and the years in which each is credited."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from xlcalc.model.expressions.expr import Expr
from xlcalc.model.findings import Place
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import DAY, Span, Year, add_years, days_of
from xlcalc.model.records import Record
from xlcalc.schema.findings import sites as found
from xlcalc.steps.inputs.context import CannotGoOnError, Context
from xlcalc.steps.inputs.parameter_book import Scope
from xlcalc.steps.inputs.register import Register
from xlcalc.steps.inputs.schedule import refuse_overlapping
from xlcalc.steps.intake.readings import ELECTRICITY, EXPORTED, LEAKAGE, OTHER_EMISSIONS, SOLAR, Item
from xlcalc.steps.metering.coverage import Gap, gaps_in, items_in, refuse_gaps
from xlcalc.steps.metering.missing_data import fill_all_or_refuse, fill_or_refuse, leave_out_or_refuse
from xlcalc.steps.metering.tally import Metering
from xlcalc.steps.metering.timeframes import Side, Timeframe

ITEMS = (ELECTRICITY, SOLAR, EXPORTED, OTHER_EMISSIONS, LEAKAGE)


@dataclass(eq=False, frozen=True, slots=True)
class Site:
    """A building unit or a farm."""

    record: Record
    name: str
    type: str
    # The days for which it is credited; None if it has none in the period.
    period: Span | None
    scope: Scope
    group: str = ""
    # Its period is shorter than the project's.
    joins_or_leaves: bool = False
    # Its readings stand for other units too, so it cannot be left out for a gap.
    stands_for_others: bool = False

    @property
    def place(self) -> Place:
        return self.record.place("id")


@dataclass(eq=False, slots=True)
class SiteYear:
    """A building's or farm's days in one calendar year and one of the project's years.

    With calendar years that is usually the whole of its year. A financial year has two such rows, so that no yearly
    figure is blended with the next, and each row belongs to one vintage.
    """

    site: Site
    # The calendar year.
    year: int
    span: Span
    measured: Timeframe
    # The project's year that holds the row, as messages name it: 2021, or FY 2021-22.
    year_name: Year
    # The days on which the site is credited in that year, and the readings of all its rows there.
    year_days: Span
    year_measured: tuple[Timeframe, ...]

    @property
    def has_gap(self) -> bool:
        return bool(self.measured.gaps)

    @property
    def part(self) -> Span | None:
        """Its days, if they are not a whole year."""
        return None if self.span.is_year else self.span

    @property
    def is_cut(self) -> bool:
        """Whether it shares its year with another row."""
        return len(self.year_measured) > 1


def _question_dates(metering: Metering, site: Site) -> None:
    """A date that takes days out of the claim may be a slip, or hide days of high use."""
    context = metering.context
    record = site.record
    period = metering.context.period
    start = record["start"]
    end = record["end"]
    about = (site.name, None)
    if start and end and end < start:
        message = f"{site.name} ends on {end}, before it starts on {start}. Correct one of the dates."
        context.findings.report(found.END_BEFORE_START, record.place("end"), message)
    elif start and start > period.last and items_in(metering.readings, site.name, period):
        message = f"{site.name} has readings in the period but starts on {start}, so none of them counts."
        context.checks.needs_explaining(found.UNIT_NOT_STARTED, record.place("start"), message, about)
    elif end and end < period.last and not context.ex_ante:
        after = Span(max(end + DAY, period.first), period.last)
        readings = (reading for series in metering.readings.of(site.name).values() for reading in series)
        # A last bill may run a little past the end, and days without a delivery are nobody's reading.
        if any(
            r.span.first > end and r.span.overlap(after) and (r.quantity or r.is_metered_use)
            for r in readings
        ):
            message = f"{site.name} has readings after its Crediting end, {end}, and they do not count."
            context.checks.needs_explaining(found.READINGS_AFTER_END, record.place("end"), message, about)


def read_sites(metering: Metering, register: str) -> list[Site]:
    """Returns the buildings or farms on the sheet `register`, sorted by group and name."""
    context = metering.context
    period = context.period
    sites = dict[str, Site]()
    groups: dict[str, str] = {}
    for record in context.inputs[register]:
        if record["id"] is None or record["type"] is None or {"start", "end"} & set(record.unreadable):
            continue
        first = max(period.first, record["start"] or period.first)
        last = min(period.last, record["end"] or period.last)
        group = groups.setdefault(fold(record["group"] or ""), record["group"] or "")
        scope = (record["id"], group, record["region"], record["category"])
        days = Span(first, last) if first <= last else None
        site = Site(record, record["id"], record["type"], days, scope, group, days != period)
        sites.setdefault(fold(record["id"]), site)
        context.parameters.allow(scope)
        if site.joins_or_leaves:
            _question_dates(metering, site)
    return sorted(sites.values(), key=lambda site: (fold(site.group), fold(site.name)))


def yearly_rows(context: Context, sheet: str, register: str) -> dict[str, dict[Year | None, Record]]:
    """Checks a sheet that has a row for each ID and year, and returns its rows by folded ID and Year cell."""
    known = Register(context, register)
    by_id: dict[str, dict[Year | None, Record]] = {}
    for record in context.inputs[sheet]:
        if record["id"] is None:
            continue
        if fold(record["id"]) not in known.ids:
            known.refuse(record)
        elif record["year"] is not None:
            by_id.setdefault(fold(record["id"]), {})[record["year"]] = record
    for rows in by_id.values():
        refuse_overlapping(rows, context.findings)
    return by_id


def by_group(sites: Iterable[Site]) -> dict[str, list[Site]]:
    """Returns the buildings of each group, by its name."""
    return grouped(sites, lambda site: site.group)


def require_whole_window(metering: Metering, peers: Iterable[Site]) -> None:
    """Fills or refuses the gaps of the buildings that others are compared with. They cannot be left out."""
    context = metering.context
    readings = metering.readings
    for site in peers:
        gaps = gaps_in(readings, site.name, context.window, [ELECTRICITY])
        fill_all_or_refuse(metering, gaps, site.place, Side.BASELINE)


def unmetered_in(metering: Metering, peers: Iterable[Site]) -> list[Item]:
    """Returns the items without a meter that a building must enter because the `peers` that it is compared with do."""
    read = (items_in(metering.readings, site.name, metering.context.window) for site in peers)
    return [OTHER_EMISSIONS] if any(OTHER_EMISSIONS in items for items in read) else []


def _suggest_window(metering: Metering, owner: str, gaps: list[Gap]) -> None:
    """For a lone building with gaps in its baseline period, suggests one that has none."""
    if any(metering.readings.may_be_unplaced(owner, gap.item, gap.span) for gap in gaps):
        return
    context = metering.context
    project = metering.context.project
    series = metering.readings.of(owner)
    start = project["start"]
    least = context.template.window_years[0]
    before = Span(add_years(start, -least - 1), start - DAY)
    items = [item for item in items_in(metering.readings, owner, before) if item.metered]
    # An item that the unit must have, and has no readings of, is lacking in every window.
    items += [gap.item for gap in gaps if gap.item not in series]
    holes = [gap.span for gap in gaps_in(metering.readings, owner, before, items)]
    for stretch in reversed(before.without(holes) if items else []):
        first = add_years(stretch.last + DAY, -least)
        if first >= stretch.first and not gaps_in(metering.readings, owner, Span(first, stretch.last), items):
            message = (
                f"{owner} has no gaps in another baseline period that the methodology allows. On Project, "
                f"set Baseline start {first} and Baseline end {stretch.last}."
            )
            context.findings.report(found.WINDOW_WITHOUT_GAPS, project.place("baseline_start"), message)
            return


def is_left_out(
    metering: Metering, site: Site, window: Span, always: Sequence[Item], scenario: str | None
) -> bool:
    """Whether gaps in its baseline take a building or farm out of the claim. `always` are the items that it must have."""
    context = metering.context
    readings = metering.readings
    if not always and not items_in(readings, site.name, window, scenario):
        # A unit with no baseline readings at all lacks those of whatever it reads in the period.
        always = items_in(readings, site.name, context.period)[:1] or [ELECTRICITY]
    gaps = gaps_in(readings, site.name, window, always, scenario=scenario)
    if site.stands_for_others and scenario:
        refuse_gaps(context, readings, gaps, site.place, "They are part of its simulated baseline.")
        return False
    if site.stands_for_others:
        fill_all_or_refuse(metering, gaps, site.place, Side.BASELINE)
        return False
    is_out = leave_out_or_refuse(metering, gaps, site.place, is_measured=scenario is None)
    is_unfilled = is_out or context.missing_data is None
    if gaps and is_unfilled and len(readings.owners) == 1 and site.type != "new":
        _suggest_window(metering, site.name, gaps)
    return is_out


@lru_cache(maxsize=256)
def _cut_by_year(days: Span, cuts: tuple[date, ...]) -> tuple[Span, ...]:
    """Most buildings have the same days, so they share these spans."""
    return tuple(span for part in days.by_year() for span in part.cut_at(cuts))


def site_years(
    metering: Metering,
    site: Site,
    required: Iterable[Item],
    weight: Expr | None = None,
    before: Span | None = None,
    cuts: Sequence[date] = (),
) -> list[SiteYear]:
    """Deals with the gaps of a building or farm, and returns its rows. A row also starts on each of `cuts`."""
    assert site.period
    gaps = gaps_in(metering.readings, site.name, site.period, required, before=before)
    if site.stands_for_others:
        fill_all_or_refuse(metering, gaps, site.place, Side.PROJECT)
    filled = [] if site.stands_for_others else fill_or_refuse(metering, gaps, site.place)
    calendar = metering.context.calendar
    length = metering.context.period_years
    rows = []
    for days in calendar.by_year(site.period):
        inside = tuple(gap for gap in filled if gap.span.overlap(days))
        spans = _cut_by_year(days, tuple(cuts))
        measured = tuple(
            Timeframe(site.name, span.first.year, (span,), Side.PROJECT, None, inside, length, weight)
            for span in spans
        )
        name = calendar.name_of(days.first)
        for span, timeframe in zip(spans, measured, strict=True):
            rows.append(SiteYear(site, span.first.year, span, timeframe, name, days, measured))
    return rows


def by_year(context: Context, register: str, rows: Sequence[SiteYear]) -> list[SiteYear]:
    """Returns the rows sorted so that each year, and each group in it, is one range. With none, that is an error."""
    if not rows:
        if not context.findings.has_errors:
            message = (
                f"Nothing on {register} can be credited. Each row has no day in the monitoring period, is left out, "
                "or is only there for comparison. Check their Type and their dates."
            )
            context.findings.report(found.NOTHING_IN_PERIOD, context.inputs[register].end(), message)
        raise CannotGoOnError

    def order(row: SiteYear) -> tuple[object, ...]:
        return row.year, days_of(row.year_name), fold(row.site.group), fold(row.site.name), row.span

    return sorted(rows, key=order)
