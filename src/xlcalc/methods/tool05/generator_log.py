"""A captive plant's generation and fuel from Readings, where the rows' Source names it."""

from collections.abc import Collection, Iterable, Iterator
from datetime import date
from typing import NamedTuple

from xlcalc.methods.tool05.captive_years import CaptivePlant, is_dated, rows_of, source_of
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Expr
from xlcalc.model.expressions.functions import says, when
from xlcalc.model.expressions.links import Group
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold, joined_names
from xlcalc.model.periods import DAY, Span, add_years, days_of
from xlcalc.model.records import Record
from xlcalc.schema.findings.electricity import CAPTIVE_FUEL_TWICE
from xlcalc.schema.parameters import EF_EL
from xlcalc.steps.inputs.derived import BASELINE, GENERATOR_LOG
from xlcalc.steps.intake.readings import ELECTRICITY, MEASURED, Item, Reading
from xlcalc.steps.metering.coverage import find_gaps, refuse_gaps
from xlcalc.steps.metering.tally import Metering, Tally, count_readings
from xlcalc.steps.metering.timeframes import Side, Timeframe


class GeneratorLog(NamedTuple):
    """The readings of one plant over some days. `names` are those by which their Source may point to it."""

    names: frozenset[str]
    days: Span


class Logged(NamedTuple):
    """A log's total of one item, with late calibrations `moved` the way that lowers the plant's factor."""

    first: Reading
    amount: Expr
    moved: Expr

    def conservative(self, larger: Expr) -> Expr:
        """Return the total with late calibrations moved the way that claims less.

        A lower factor claims less where the baseline is the `larger` consumer, and a higher one elsewhere.
        """
        reversed_ = self.amount - self.moved - self.moved
        return first_of(when(says(larger, BASELINE), self.amount, reversed_), self.amount)


def _names(plants: dict[str, CaptivePlant], row: Record) -> frozenset[str]:
    """Its ID, and its Source unless another plant shares that."""
    source = fold(source_of(row))
    sharing = {fold(other["id"]) for other in rows_of(plants) if fold(source_of(other)) == source}
    return frozenset({fold(row["id"]), source} if len(sharing) == 1 else {fold(row["id"])})


def log_for(metering: Metering, plants: dict[str, CaptivePlant], row: Record, days: Span) -> GeneratorLog:
    """Return the readings to use for a row of Captive plants: those of the row's own year, or else those of `days`."""
    context = metering.context
    is_all_logged = plants[fold(row["id"])].is_all_logged(row)
    whole = context.period if context.period.overlap(days) else context.calculation.window or days
    if is_dated(row):
        days = days_of(row["year"]).overlap(whole) or days_of(row["year"])
    elif not is_all_logged:
        last = add_years(whole.first, 1) - DAY if context.ex_ante else whole.last
        days = Span(whole.first, min(last, whole.last))
    log = GeneratorLog(_names(plants, row), days)
    return _while_credited(metering, log) if is_all_logged and context.period.overlap(days) else log


def _date_of(unit: Record | None, key: str) -> date | None:
    day: date | None = unit[key] if unit else None
    return day


def _while_credited(metering: Metering, log: GeneratorLog) -> GeneratorLog:
    """A log may begin and end with its units. Fuel and generation are cut alike, which keeps their ratio."""
    series = [each for fuel in (True, False) for each in _series(metering, log, fuel)]
    if not any(find_gaps(owner, item, own, log.days) for owner, _, item, own in series):
        return log
    units = [metering.readings.listed.get(owner) for owner, *_ in series]
    first = min(_date_of(unit, "start") or date.min for unit in units)
    last = max(_date_of(unit, "end") or date.max for unit in units)
    days = log.days.overlap(Span(first, last)) if first <= last else None
    return log._replace(days=days or log.days)


def _series(
    metering: Metering, log: GeneratorLog, fuel: bool
) -> Iterator[tuple[str, str | None, Item, list[Reading]]]:
    scenarios = (GENERATOR_LOG,) if fuel else MEASURED
    for owner in metering.readings.owners.values():
        for scenario in scenarios:
            for item, series in metering.readings.of(owner, scenario).items():
                own = [r for r in series if r.source in log.names] if fuel or item is ELECTRICITY else []
                if any(reading.span.overlap(log.days) for reading in own):
                    yield owner, scenario, item, own


def read_logs(
    metering: Metering, logs: Iterable[GeneratorLog], fuel: bool
) -> dict[GeneratorLog, list[Logged]]:
    """The totals of each log's fuels, or of its electricity. A gap would change the factor, so it is an error."""
    timeframes: dict[GeneratorLog, dict[tuple[str, str | None], Timeframe]] = {log: {} for log in logs}
    for log, own in timeframes.items():
        label = metering.context.calendar.label(log.days)
        for owner, scenario, item, series in _series(metering, log, fuel):
            own[owner, scenario] = Timeframe(
                owner, label, [log.days], Side.COMPARISON, scenario, sources=log.names
            )
            gaps = find_gaps(owner, item, series, log.days)
            why = "It is a captive plant's log."
            refuse_gaps(metering.context, metering.readings, gaps, series[0].place, why)
    if not timeframes:
        return {}
    name, symbol, unit = ("Generator fuel", "FC", "fuel_unit") if fuel else ("Generator output", "EG", "MWh")
    tally = count_readings(
        metering,
        name,
        [timeframe for own in timeframes.values() for timeframe in own.values()],
        lambda item: fuel or item is ELECTRICITY,
        symbol=symbol,
        unit=unit,
        is_output=not fuel,
    )
    return {log: list(_totals(tally, own.values())) for log, own in timeframes.items()}


def _totals(tally: Tally, timeframes: Iterable[Timeframe]) -> Iterator[Logged]:
    read = {row: tally.table.rows[row].reading for row in tally.rows_of(timeframes)}
    for rows in grouped(read, lambda row: (read[row].item, read[row].kind)).values():
        own = Group(None, tally.table, [rows])
        yield Logged(read[rows[0]], own.sum(tally.amount), own.sum(tally.moved))


def question_logged_twice(metering: Metering, row: Record, log: GeneratorLog) -> None:
    """Question fuel on Readings for a plant whose row has its fuel on Captive fuel already."""
    for *_, series in _series(metering, log, fuel=True):
        reading = next(reading for reading in series if reading.span.overlap(log.days))
        message = f"{row['id']} has fuel for these days both here and on Captive fuel. Only Captive fuel counts. Keep one."
        metering.context.checks.needs_explaining(
            CAPTIVE_FUEL_TWICE, reading.record.place("source"), message, (row["id"], None)
        )


def question_fuel_of_units(metering: Metering, row: Record, fuels: Collection[object]) -> None:
    """Question a building that also burns its generator's fuel, which would be credited as fuel and as electricity."""
    readings = metering.readings
    names = {fold(row["id"]), fold(source_of(row)), ""}
    sole = not any(record["applies_to"] for record in metering.context.parameters.given(EF_EL))
    for owner in readings.owners.values():
        own = readings.of(owner)
        typed = {reading.source for reading in own.get(ELECTRICITY, ())}
        sources = {fold(name) for text in typed for name in joined_names(text) or [""]}
        doubtful = (
            reading
            for item, series in own.items()
            if any(fuel in fuels for fuel in item.fuels) and (sole or sources & names)
            for reading in series
            if reading.quantity and not reading.record["source"]
        )
        if reading := next(doubtful, None):
            message = (
                f"{owner} burns {reading.item.name}, and so does the captive plant {row['id']}, whose fuel counts "
                f'in its electricity already. Under Source, enter "{row["id"]}" on the plant\'s rows, in the baseline '
                'too, and what burns the rest, such as "Boiler", on the others.'
            )
            metering.context.checks.needs_explaining(
                CAPTIVE_FUEL_TWICE, reading.record.place("item"), message, (row["id"], None)
            )
            return
