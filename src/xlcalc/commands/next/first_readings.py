"""The sheet Readings of a first monitored workbook, made from that of an estimate."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xlcalc.commands.next.carrier import whole_row
from xlcalc.commands.next.handover import READINGS, Handover, has_simulations
from xlcalc.commands.next.readings import DatedRows, dates_of, is_chain, labels_of, parts_like, rows_by_name
from xlcalc.commands.next.yearly import Row
from xlcalc.model import units
from xlcalc.model.calculation import Calculation
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import DAY, EACH_YEAR, TWO_MONTHS, Span
from xlcalc.model.records import Record
from xlcalc.schema.sheets.readings import DELIVERY
from xlcalc.schema.spec import Template
from xlcalc.steps.intake.forms.dating import stated_days
from xlcalc.steps.intake.readings import SIMULATED_BASELINE, SIMULATED_PROJECT, Reading
from xlcalc.steps.intake.typed_rows import is_delivery, is_dial, is_for_each_year, is_hour
from xlcalc.steps.metering.timeframes import Portion, Side

# An ID, an item and a scenario, all folded.
_Subject = tuple[str, str, str]


class FirstReadings(NamedTuple):
    kept: list[Record]
    # Baselines with their dates written out, and blank rows.
    added: list[Row]


def _portions(calculation: Calculation) -> Iterator[Portion]:
    return (row for table in calculation.tables for row in table.rows if isinstance(row, Portion))


def _subject(owner: str, record: Record) -> _Subject:
    return fold(owner), fold(record["item"] or ""), record["scenario"] or ""


def _is_measured_before(record: Record, handover: Handover, used_by_baseline: set[Record]) -> bool:
    days = stated_days(record)
    if days is None or is_for_each_year(record):
        return False
    if record in used_by_baseline or days.last < handover.old.first:
        return True
    # A dial's read on the first day closes the time before it.
    return is_dial(record) and handover.baseline is not None and days.first == handover.baseline.last + DAY


def _blank_rows(owner: str, series: DatedRows, due: Span, kept: Sequence[Span]) -> list[Row]:
    """Rows for the new period in the form of `series`. `kept` are its days that have a reading already."""
    last, days = next(reversed(series.items()))
    labels = labels_of(last) | {"id": owner}
    if is_delivery(last):
        return [labels | {"recorded_as": DELIVERY}]
    if is_chain(series) or is_hour(last):
        return [labels]
    if days is EACH_YEAR or days.days <= TWO_MONTHS:
        days = Span.of_month(due.first.year, due.first.month)
    return [labels | dates_of(part) for hole in due.without(kept) for part in parts_like(days, hole)]


def _to_measure(expected: Sequence[Portion], kept: Sequence[Record], handover: Handover) -> Iterator[Row]:
    """Blank rows for whatever the estimate expects, on the meters of the baseline where it has any."""
    running: dict[_Subject, list[DatedRows]] = {}
    for series in rows_by_name(kept):
        last, days = next(reversed(series.items()))
        # A meter that was replaced has no reading near the end of the baseline period.
        is_recent = handover.baseline is not None and (handover.baseline.last - days.last).days <= TWO_MONTHS
        if is_recent or is_delivery(last):
            running.setdefault(_subject(last["id"], last), []).append(series)
    inside = (portion for portion in expected if portion.span.overlap(handover.new))
    for subject, portions in grouped(inside, lambda p: _subject(p.reading.owner, p.reading.record)).items():
        owner = portions[0].reading.owner
        due = Span(min(p.span.first for p in portions), max(p.span.last for p in portions)).overlap(
            handover.new
        )
        assert due
        for series in running.get(subject, ()):
            yield from _blank_rows(owner, series, due, list(series.values()))
        if subject not in running:
            assumed = dict.fromkeys(row.record for portion in portions for row in portion.reading.rows)
            for series in rows_by_name(assumed):
                yield from _blank_rows(owner, series, due, [])


def _dated_baseline(reading: Reading, days: Span) -> Row:
    """A typical year's baseline, for some days of its own."""
    record = reading.record
    quantity = reading.amount_on(days) / (units.factor(record["unit"], reading.kind) or 1)
    return whole_row(record) | {"id": reading.owner, "to": None, "quantity": quantity} | dates_of(days)


def _designed_baselines(portions: Sequence[Portion], handover: Handover, simulates: bool) -> Iterator[Row]:
    """Rows with their own ID and dates, for a baseline that was given for `each year` or for a group."""
    for reading in dict.fromkeys(portion.reading for portion in portions):
        days = reading.span
        if simulates:
            first_year = handover.simulated.get(fold(reading.owner))
            inside = days.overlap(first_year) if first_year else None
        else:
            inside = days
        if inside:
            yield _dated_baseline(reading, inside)


def _to_calibrate(portions: Sequence[Portion], handover: Handover) -> Iterator[Row]:
    """A simulation must be shown to agree with the meters, month by month."""
    for alike in grouped(portions, lambda portion: (portion.reading.owner, portion.reading.item)).values():
        reading = alike[0].reading
        first_year = handover.simulated.get(fold(reading.owner))
        if first_year and reading.item.metered and first_year.overlap(handover.new):
            labels = labels_of(reading.record) | {"id": reading.owner, "scenario": SIMULATED_PROJECT}
            yield from (labels | dates_of(month) for month in first_year.by_month())


def first_readings(template: Template, calculation: Calculation, handover: Handover) -> FirstReadings:
    """Keeps an estimate's baseline, drops all that it assumes, and adds blank rows for what must be measured."""
    simulates = has_simulations(template.sheet(READINGS))
    # A tool has no baseline of its own, so all its readings are monitored.
    has_baseline = any(column.key == "reductions" for column in calculation.by_year)
    measured: list[Portion] = []
    designed: list[Portion] = []
    expected: list[Portion] = []
    for portion in _portions(calculation):
        is_baseline = has_baseline and portion.timeframe.side in (Side.BASELINE, Side.BENCHMARK)
        if is_baseline and portion.timeframe.scenario == SIMULATED_BASELINE:
            designed.append(portion)
        elif is_baseline:
            measured.append(portion)
        elif portion.span.overlap(handover.old) and portion.timeframe.scenario != SIMULATED_PROJECT:
            expected.append(portion)
    used = {row.record for portion in measured for row in portion.reading.rows}
    with_design = {fold(portion.reading.owner) for portion in designed}

    def is_kept(record: Record) -> bool:
        if not (has_baseline and record["scenario"]):
            return _is_measured_before(record, handover, used)
        days = stated_days(record)
        if record["scenario"] != SIMULATED_BASELINE or days is None or is_for_each_year(record):
            return False
        if fold(record["id"]) not in with_design:
            return False
        first_year = handover.simulated.get(fold(record["id"]))
        return not simulates or bool(first_year and days.overlap(first_year))

    kept = list(filter(is_kept, calculation.inputs[READINGS]))
    numbers = {record.index for record in kept}
    undated = [portion for portion in designed if portion.reading.record.index not in numbers]
    added = [*_designed_baselines(undated, handover, simulates), *_to_measure(expected, kept, handover)]
    if simulates:
        added += _to_calibrate(designed, handover)
    return FirstReadings(kept, added)
