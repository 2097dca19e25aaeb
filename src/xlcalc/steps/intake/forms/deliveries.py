"""Fuel that is bought by the load: its use is the deliveries plus the fall in stock."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

from xlcalc.model import units
from xlcalc.model.findings import Findings
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import DAY, EACH_YEAR, TWO_MONTHS, FinancialYear, Span, add_years, days_of, merged
from xlcalc.model.records import Record
from xlcalc.model.texts import rule
from xlcalc.schema.findings.evidence import STOCK_BALANCE, STOCK_IMPOSSIBLE, STOCK_MISSING
from xlcalc.schema.sheets.readings import DELIVERY, FUEL_STOCK
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import GENERATOR_LOG
from xlcalc.steps.inputs.fuels.book import FUEL_KINDS
from xlcalc.steps.inputs.timeline import read_window
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.readings import NO_DELIVERY, STOCK_FALL, Item, Reading, in_gigajoules
from xlcalc.steps.intake.seasons import BaselineUse, baseline_use
from xlcalc.steps.intake.series import in_order

_RULE = (
    "Fuel burnt is the deliveries plus the fall in stock. In the period, what was burnt between two stock counts "
    "is spread over the days between them: by the baseline's season if it has one, else by days. Any other "
    "delivery counts on its day."
)


def counted_spans(context: Context) -> list[Span]:
    """The period and the baseline window. Whoever uses the window reports its faults."""
    period = context.calculation.period
    window = read_window(context.project, Findings(), context.blank_baseline_in, 0, None)
    return [span for span in (period, window) if period and span]


def stock_rows(context: Context, readings: Readings) -> dict[tuple[str, Item], list[Record]]:
    """The sound rows of Fuel stock, by owner and item. One without an ID is that of the fuel's only user."""
    found: dict[tuple[str, Item], list[Record]] = {}
    owners = readings.owners
    for record in context.inputs.sheets.get(FUEL_STOCK.name, ()):
        fuel = None if record.unreadable else context.fuels.find(record["fuel"])
        if fuel and record["year"] is not EACH_YEAR and units.kind_of(record["unit"], FUEL_KINDS):
            item = readings.item_of(fuel)
            named = [owners.get(fold(record["id"]), "")] if record["id"] else owners.values()
            users = [owner for owner in named if item in readings.of(owner)]
            users = users or [owner for owner in named if item in readings.of(owner, GENERATOR_LOG)]
            if len(users) == 1:
                found.setdefault((users[0], item), []).append(record)
    return found


def baseline_burnt(baseline: BaselineUse | None, stocks: Sequence[Record]) -> BaselineUse | None:
    """Returns a baseline with its falls in stock, for use before the deliveries are completed."""
    if baseline is None:
        return None
    load = next((reading for reading in baseline.readings if reading.form == DELIVERY), None)
    if load is None:
        return baseline
    counted = [(record, days_of(record["year"]).overlap(baseline.days)) for record in stocks]
    falls = [_stock_fall(load, record, days) for record, days in counted if days]
    return baseline_use(in_order([*baseline.readings, *falls]), baseline.days)


def complete_deliveries(
    context: Context, readings: Readings, stocks: Mapping[tuple[str, Item], list[Record]]
) -> Readings:
    """The readings with what deliveries imply: 0 for the days between them, and each fall in stock."""

    def completed(own: list[Reading]) -> list[Reading]:
        owner = own[0].owner
        item = own[0].item
        if not item.fuels or not any(reading.form == DELIVERY for reading in own):
            return own
        is_log = readings.of(owner, GENERATOR_LOG).get(item) is own
        stores = list(grouped(own, lambda reading: reading.source if is_log else "").values())
        # A stock that the building's own burners could draw on too, or a second generator, is not one generator's.
        is_shared = is_log and (len(stores) > 1 or item in readings.of(owner))
        counts = [] if is_shared or own[0].record["scenario"] else stocks.get((owner, item), [])
        baseline = None if is_log else readings.baseline_of(owner, item)
        season = baseline if baseline and baseline.shows_season else None
        unit = readings.listed.get(owner)
        return in_order(each for store in stores for each in _complete(context, store, counts, unit, season))

    return readings.changing(completed)


def _complete(
    context: Context,
    series: list[Reading],
    stocks: list[Record],
    unit: Record | None,
    season: BaselineUse | None,
) -> list[Reading]:
    """The readings of one store. `unit` is the owner's row in the register, which limits its days in the period."""
    load = next((reading for reading in series if reading.form == DELIVERY), None)
    if load is None:
        return series
    period = context.calculation.period
    spans = counted_spans(context)
    if period and unit:
        first = max(period.first, unit["start"] or date.min)
        last = min(period.last, unit["end"] or date.max)
        period = Span(first, last) if first <= last else None
        spans = [period, *spans[1:]] if period else spans[1:]
    metered = _metered_days(series)
    falls = []
    for record in stocks:
        days = next(filter(None, (days_of(record["year"]).overlap(span) for span in spans)), None)
        if days and not any(days.overlap(span) for span in metered):
            falls.append(_stock_fall(load, record, days))
    falls.sort(key=lambda fall: fall.span)
    _check_stocks(context, series, falls)
    if period and not context.ex_ante:
        _ask_for_stocks(context, series, period.without([*metered, *(fall.span for fall in falls)]))
    context.interpret("Deliveries", _RULE, rule("deliveries"))
    zeros = [_implied(load, days, NO_DELIVERY, 0) for span in spans for days in _between(series, span)]
    readings = [*series, *zeros]
    for fall in falls:
        is_in_period = period is not None and period.overlap(fall.span) is not None
        readings = _spread(readings, fall, season) if is_in_period else [*readings, fall]
    return readings


def _metered_days(series: list[Reading]) -> list[Span]:
    """The days on which a meter read the use, so that no stock is needed.

    A row of 0 may only say that nothing was delivered. It is a meter's if such bills last under a year and adjoin
    others that show some use, as in a summer without heating.
    """
    bills = [reading for reading in series if reading.form != DELIVERY]
    used = [reading.span for reading in bills if reading.quantity]
    runs = merged(reading.span for reading in bills if reading.span.days <= TWO_MONTHS)
    lulls = []
    for run in runs:
        for lull in run.without(used):
            if lull != run and lull.last < add_years(lull.first, 1) - DAY:
                lulls.append(lull)
    return [*used, *lulls]


def _spread(readings: list[Reading], fall: Reading, season: BaselineUse | None) -> list[Reading]:
    """Adds a fall in stock, and spreads the deliveries between its two counts over the same days."""
    days = fall.span
    touched = [reading for reading in readings if reading.span.overlap(days)]
    loads = [reading for reading in touched if reading.form == DELIVERY]
    # A row for many days may run past a count. It stays shared by days, and so the others must go by days too.
    if any(load.span.overlap(days) != load.span for load in loads):
        season = None
    inside = [load for load in loads if load.span.overlap(days) == load.span]
    if not inside or any(reading.is_metered_use for reading in touched):
        return [*readings, replace(fall, season=season)]
    found = [replace(fall, season=season)]
    for reading in readings:
        if reading in inside:
            found.append(replace(reading, span=days, delivered=reading.span, season=season))
        elif reading.form == NO_DELIVERY:
            found += [replace(reading, span=rest) for rest in reading.span.without([days])]
        else:
            found.append(reading)
    return found


def _implied(load: Reading, days: Span, form: str, quantity: float, **cells: str) -> Reading:
    """A reading without a row of its own. It points to the first delivery's."""
    names = {key: load.record[key] for key in ("id", "item", "unit", "scenario", "source")}
    record = load.record.holding({**names, "evidence": form, **cells})
    return replace(load, record=record, span=days, form=form, quantity=quantity)


def _stock_fall(load: Reading, stock: Record, days: Span) -> Reading:
    fall = _implied(load, days, STOCK_FALL, stock["opening"] - stock["closing"], unit=stock["unit"])
    return replace(fall, other=stock, kind=units.kind_of(stock["unit"], FUEL_KINDS) or "")


def _between(series: list[Reading], span: Span) -> Iterator[Span]:
    """The days without a delivery, other than a whole year: a calendar one, or one of the span's own."""
    twelve_months = Span(min(span.first, add_years(span.last + DAY, -1)), span.last)
    if not any(reading.form == DELIVERY and reading.span.overlap(twelve_months) for reading in series):
        return
    own = (Span(add_years(span.first, n), add_years(span.first, n + 1) - DAY) for n in range(len(span.years)))
    years = [*own, *map(Span.of_year, span.years)]
    for hole in span.without(reading.span for reading in series):
        yield from hole.without(year for year in years if year.overlap(hole) == year)


def _question_cut_year(context: Context, fall: Reading) -> None:
    """Stocks that are taken at a financial year's end do not show what was in store at New Year."""
    assert fall.other
    year = fall.other["year"]
    days = fall.span
    if not isinstance(year, FinancialYear):
        return
    cuts = {days.first, days.last + DAY} - {year.first, year.last + DAY}
    if any((day.month, day.day) == (1, 1) for day in cuts):
        message = (
            f"Of the financial year {year}, only {days} is counted, so these figures are taken as the "
            "stocks on those two days. If they are for the whole financial year, enter the stocks by "
            "calendar year instead, as they stood at New Year."
        )
        context.checks.needs_explaining(STOCK_BALANCE, fall.other.place("year"), message, (fall.owner, year))


def _is_negative(readings: list[Reading], days: Span) -> bool:
    """Whether the readings add up to less than nothing on `days`. Tonnes and litres are compared by their energy."""
    if len({reading.kind for reading in readings}) == 1:
        return round(sum(reading.amount_on(days) for reading in readings), 6) < 0
    energies = [in_gigajoules(reading, days) for reading in readings]
    return None not in energies and round(sum(filter(None, energies)), 6) < 0


def _check_stocks(context: Context, series: list[Reading], falls: list[Reading]) -> None:
    for fall in falls:
        _question_cut_year(context, fall)
        loads = [reading for reading in series if reading.span.overlap(fall.span)]
        if fall.other and _is_negative([fall, *loads], fall.span):
            message = (
                f"The stock rises by more than was delivered for {fall.span}. Correct it, or add the missing "
                "deliveries to Readings."
            )
            context.findings.report(STOCK_IMPOSSIBLE, fall.other.place("closing"), message)
    for earlier, later in pairwise(falls):
        before = earlier.other
        after = later.other
        assert before and after
        if earlier.span.last >= later.span.first:
            message = f"Row {before.row} already has this stock for some of these days. Keep one of the two."
            context.findings.report(STOCK_IMPOSSIBLE, after.place("year"), message)
        elif earlier.span.last + DAY == later.span.first and earlier.kind == later.kind:
            closing = replace(earlier, quantity=before["closing"]).amount
            if round(replace(later, quantity=after["opening"]).amount - closing, 6):
                message = (
                    f"This opening stock is not the closing stock of the year before, in row {before.row}."
                )
                about = later.owner, after["year"]
                context.checks.needs_explaining(STOCK_BALANCE, after.place("opening"), message, about)


def _ask_for_stocks(context: Context, series: list[Reading], lacking: list[Span]) -> None:
    years = [part for span in lacking for part in span.by_year()]
    for days in years:
        if row := next((reading for reading in series if reading.span.overlap(days)), None):
            message = (
                f"{row.owner} has deliveries of {row.item.name}, but no stock figures for {days}, so fuel "
                "that was burnt from the store could be credited as a saving. Enter its own opening and "
                "closing stock on the sheet Fuel stock."
            )
            about = row.owner, days.first.year
            context.checks.needs_explaining(STOCK_MISSING, row.record.place("quantity"), message, about)
