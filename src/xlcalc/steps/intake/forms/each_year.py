"""An estimate's typical year, given as one amount or by month, laid over the years of the period."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from xlcalc.model.groups import grouped
from xlcalc.model.periods import EACH_YEAR, Span, days_of
from xlcalc.model.records import Record
from xlcalc.model.texts import rule
from xlcalc.schema.findings.metering import YEAR_PARTLY_READ
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.schedule import each_year_spans
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.forms.deliveries import baseline_burnt
from xlcalc.steps.intake.forms.packs import add_up_sizes
from xlcalc.steps.intake.readings import Item, Reading, added_up, in_gigajoules
from xlcalc.steps.intake.seasons import COMMON_YEAR, BaselineUse
from xlcalc.steps.intake.series import in_order

_MONTHS = 12
_LEAP_FEBRUARY = 29
_RULE = (
    'An "each year" row applies to every year of the period that has no readings of its own. In part of a '
    "year it follows the season of its item's baseline. If that shows no season, or if one of the "
    "building's items is new or rises, the estimate and the baseline both go by days."
)


def lay_over_period(
    context: Context,
    readings: Readings,
    typical: Mapping[Item, Sequence[Reading]],
    scenario: str | None,
    stocks: Mapping[tuple[str, Item], Sequence[Record]],
) -> dict[Item, list[Reading]]:
    """Takes one ID's rows for `each year`, and returns each of their items with all its readings.

    `readings` hold the rows that have dates. `stocks` are the rows of Fuel stock by ID and item.
    """
    owner = next(iter(typical.values()))[0].owner
    baselines = {item: None if scenario else readings.baseline_of(owner, item) for item in typical}
    is_changed = any(
        _is_new_or_rises(rows, baseline_burnt(baselines[item], stocks.get((owner, item), ())))
        for item, rows in typical.items()
        if item.metered
    )
    found = {}
    for item, rows in typical.items():
        dated = readings.of(owner, scenario).get(item, [])
        baseline = baselines[item]
        season = baseline if baseline and baseline.shows_season and not is_changed else None
        laid: list[Reading] = []
        for own in grouped(rows, lambda row: row.channel).values():
            for year, days in _days_left(context, own[0], dated, stocks.get((owner, item), ())):
                laid += _in_year(own, year, days, season, keeps_months=bool(season or not baseline))
        found[item] = in_order([*dated, *add_up_sizes(laid)])
    context.interpret("Each year", _RULE, rule("each year"))
    return found


def days_spoken_for(reading: Reading, days: Span, start: date) -> Span:
    """Returns those of a reading's `days` of which it says something, for a building that joins on `start`.

    A row for each year is laid over the whole period, but says nothing of the days before the building joins.
    """
    if reading.is_typical and days.first < start <= days.last:
        return Span(start, days.last)
    return days


def _is_new_or_rises(rows: Sequence[Reading], baseline: BaselineUse | None) -> bool:
    """Whether a yearly total exceeds its baseline. Its season is then unknown, as when a boiler changes its fuel."""
    totals = [row for row in rows if row.span is EACH_YEAR and row.quantity]
    if not totals or baseline is None:
        return bool(totals)
    parts = baseline.parts_like(Span.of_year(COMMON_YEAR))
    if len({reading.kind for reading in (*totals, *baseline.readings)}) == 1:
        after = sum(row.amount for row in totals)
        before = baseline.mean_on(Span.of_year(COMMON_YEAR))
    else:
        after = sum(in_gigajoules(row, row.span) or 0 for row in totals)
        before = sum((in_gigajoules(part.reading, part.days) or 0) / part.times for part in parts)
    return after > before * (1 + 1e-9)


def _days_left(
    context: Context, row: Reading, dated: Sequence[Reading], stocks: Sequence[Record]
) -> Iterator[tuple[Span, Span]]:
    """Each year in which a typical row applies, with its days there. Questions a year that is only partly read."""
    period = context.period
    calendar = context.calendar
    own = [r for r in dated if row.channel.overlaps(r.channel) or not (r.is_metered_use or r.source)]
    free = dict(each_year_spans(calendar, period, (reading.span for reading in own)))
    for days in calendar.by_year(period):
        year = calendar.year_of(days.first)
        if year in free:
            yield year, days
            continue
        inside = [reading for reading in own if reading.span.overlap(days)]
        covered = [reading.span for reading in inside if reading.is_metered_use]
        has_deliveries = len(covered) < len(inside)
        if has_deliveries:
            covered += [days_of(stock["year"]) for stock in stocks]
        holes = days.without(covered)
        if holes:
            _question_part(context, inside[-1], holes[0], has_deliveries)
        if not has_deliveries:
            yield from ((year, hole) for hole in holes)


def _question_part(context: Context, reading: Reading, hole: Span, has_deliveries: bool) -> None:
    year = context.calendar.name_of(hole.first)
    what = f"{reading.owner} has {reading.item.name}"
    if has_deliveries:
        message = (
            f'{what} deliveries in {year}, so its "each year" row is not used for that year. Deliveries '
            "that are still to come would be credited as savings. Enter that year's stocks on Fuel stock, "
            "or delete its deliveries."
        )
    else:
        message = (
            f'{what} readings for only part of {year}. Its "each year" row is used for the other days, such '
            f"as {hole}, whose season may differ. Give the whole year readings of its own, or none."
        )
    context.checks.needs_explaining(YEAR_PARTLY_READ, reading.place, message, (reading.owner, year))


def _part_of(month: Reading, days: Span, season: BaselineUse | None) -> Reading:
    """Some days of a typical month. A leap February is shared as the baseline is, where the 29th adds nothing."""
    part = month.cut_to(days)
    is_cut_leap_month = month.span.days == _LEAP_FEBRUARY and days != month.span
    return replace(part, season=season) if is_cut_leap_month else part


def _in_year(
    rows: Sequence[Reading], year: Span, days: Span, season: BaselineUse | None, keeps_months: bool
) -> Iterator[Reading]:
    """The typical rows of one meter as readings for some `days` of one `year`."""
    months = [row for row in rows if row.span is not EACH_YEAR and row.span.overlap(year)]
    is_whole_year = len(months) == len({(row.span, row.kind) for row in months}) == _MONTHS
    if is_whole_year and not keeps_months:
        yield replace(added_up(months), span=days, stated_for=year)
    else:
        yield from (_part_of(row, inside, season) for row in months if (inside := row.span.overlap(days)))
    for row in rows:
        if row.span is EACH_YEAR:
            yield replace(row, span=days, stated_for=year, season=season)
