"""Which readings carry the most tonnes, and what kind of evidence the project's emissions rest on.

The tonnes come from changing a reading in the workings, so they hold under every methodology.
"""

import heapq
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xlcalc.model.evidence import EvidenceReview, WeightyReading
from xlcalc.model.expressions.expr import Column
from xlcalc.model.expressions.what_if import Edit, WhatIf
from xlcalc.steps.intake.readings import Reading
from xlcalc.steps.metering.tally import Metering, Tally
from xlcalc.steps.metering.timeframes import Portion, Side

CALIBRATED, UNCALIBRATED = "Calibrated meter", "Meter without a valid calibration"
BILL, ESTIMATED, FILLED, NONE_NAMED = "Bill or log", "Supplier's estimate", "Filled", "No evidence named"
_KINDS = (CALIBRATED, UNCALIBRATED, BILL, ESTIMATED, FILLED, NONE_NAMED)
_NO_READING = "Worked out without a reading"
_LISTED = 20
# Each trial takes time, so a large project's readings are first ranked by their size.
_MOST_TRIALS, _MOST_CLASSES, _MOST_ROWS_TRIED = 150, 60, 5000
# Small enough to cross no threshold.
_NUDGE = 1e-4
_LEAST_TONNES = 0.005


class _Counted(NamedTuple):
    """A portion of a reading, and its row in the workings."""

    amounts: Column
    row: int
    portion: Portion


def kind_of_evidence(metering: Metering, portion: Portion) -> str:
    """What stands behind the amount that a portion counts for."""
    record = portion.reading.record
    if portion.is_gap or portion.reading.set_aside or record["estimated_by"]:
        return FILLED
    if record["estimated"] == "yes":
        return ESTIMATED
    if record["meter"]:
        return CALIBRATED if metering.calibrations.cover(portion) else UNCALIBRATED
    return BILL if record["evidence"] else NONE_NAMED


def _scaled(cells: Iterable[_Counted], factor: float) -> Edit:
    edit: dict[Column, dict[int, float]] = {}
    for amounts, row, _ in cells:
        if amounts.values[row]:
            edit.setdefault(amounts, {})[row] = amounts.values[row] * factor
    return edit


def _sizes(tally: Tally) -> dict[tuple[object, ...], dict[Reading, float]]:
    """Each reading's amount times the buildings that it stands for, by what decides the tonnes of one unit of it."""
    classes: dict[tuple[object, ...], dict[Reading, float]] = {}
    for portion, amount in zip(tally.table.rows, tally.amount.values, strict=True):
        timeframe = portion.timeframe
        reading = portion.reading
        if amount and not portion.is_gap and not reading.is_implied:
            stands_for = 1 if timeframe.weight is None else timeframe.weight.value or 1
            alike = timeframe.side, timeframe.scenario, reading.item, reading.kind, reading.channel.source
            sizes = classes.setdefault(alike, {})
            sizes[reading] = sizes.get(reading, 0) + abs(amount) * stands_for
    return classes


def _queues(metering: Metering) -> list[list[tuple[float, Reading]]]:
    """The largest readings of each class, largest last. In a small project each ID's are a class."""
    classes = [sizes for tally in metering.tallies for sizes in _sizes(tally).values()]
    if sum(len({reading.owner for reading in sizes}) for sizes in classes) <= _MOST_CLASSES:
        classes = [
            {reading: size for reading, size in sizes.items() if reading.owner == owner}
            for sizes in classes
            for owner in dict.fromkeys(reading.owner for reading in sizes)
        ]
    largest = (heapq.nlargest(_MOST_TRIALS, sizes, key=sizes.__getitem__) for sizes in classes)
    return [[(sizes[one], one) for one in reversed(own)] for sizes, own in zip(classes, largest, strict=True)]


def _cells_of(metering: Metering, readings: Iterable[Reading]) -> dict[Reading, list[_Counted]]:
    cells: dict[Reading, list[_Counted]] = {reading: [] for reading in readings}
    for tally in metering.tallies:
        for row, portion in enumerate(tally.table.rows):
            if portion.reading in cells and not portion.is_gap:
                cells[portion.reading].append(_Counted(tally.amount, row, portion))
    return cells


def _described(metering: Metering, cells: Sequence[_Counted], tonnes: float) -> WeightyReading:
    counted = (one.portion for one in cells if one.portion.timeframe.side is not Side.COMPARISON)
    portion = next(counted, cells[0].portion)
    reading = portion.reading
    timeframe = portion.timeframe
    role = "factor" if timeframe.side is Side.COMPARISON else timeframe.side.value
    kind = kind_of_evidence(metering, portion)
    return WeightyReading(reading.record, reading.owner, reading.item.name, reading.dated, role, kind, tonnes)


def _weightiest(metering: Metering) -> list[WeightyReading]:
    """Tries the most promising reading of any class, until none can enter the list."""
    queues = _queues(metering)
    cells = _cells_of(metering, (reading for queue in queues for _, reading in queue))
    tonnes: dict[Reading, float] = {}
    rates = [0.0] * len(queues)

    def try_next(number: int) -> None:
        size, reading = queues[number].pop()
        if reading not in tonnes:
            moved = metering.context.doubts.tonnes_lost_by(_scaled(cells[reading], 1 + _NUDGE))
            tonnes[reading] = round(abs(moved) / _NUDGE, 2)
        rates[number] = max(rates[number], tonnes[reading] / size)

    for number, queue in enumerate(queues):
        try_next(number)
        # The largest may lie in a year that earns nothing, and so tell nothing of the others.
        for _ in range(_LISTED):
            if queue and not rates[number]:
                try_next(number)
    for _ in range(_MOST_TRIALS):
        promise = {number: queue[-1][0] * rates[number] for number, queue in enumerate(queues) if queue}
        found = heapq.nlargest(_LISTED, tonnes.values())
        bar = found[-1] if len(found) == _LISTED else 0
        if max(promise.values(), default=0) <= bar + _LEAST_TONNES:
            break
        try_next(max(promise, key=promise.__getitem__))
    ranked = sorted(tonnes, key=lambda reading: (-tonnes[reading], reading.record.index, reading.span))
    return [_described(metering, cells[one], tonnes[one]) for one in ranked[:_LISTED] if tonnes[one]]


def _emissions_by_kind(metering: Metering) -> dict[str, float]:
    calculation = metering.context.calculation
    total = next((column.total for column in calculation.by_year if column.key == "project"), None)
    if total is None or calculation.is_estimate:
        return {}
    cells: dict[str, list[_Counted]] = {}
    for tally in metering.tallies:
        for row, portion in enumerate(tally.table.rows):
            if portion.timeframe.side is Side.PROJECT:
                cells.setdefault(kind_of_evidence(metering, portion), []).append(
                    _Counted(tally.amount, row, portion)
                )
    rest = _NO_READING
    most = max(cells, key=lambda kind: len(cells[kind]), default=None)
    if most and len(cells[most]) > _MOST_ROWS_TRIED:
        rest = f"{most}, and anything worked out without a reading"
        del cells[most]
    what_if = WhatIf(total)
    emissions = {
        kind: round(what_if.change(_scaled(cells[kind], 1 + _NUDGE)) / _NUDGE, 2)
        for kind in _KINDS
        if kind in cells
    }
    left = round(total.value - sum(emissions.values()), 2)
    # What rounding leaves over is no kind of evidence.
    return emissions | ({rest: left} if abs(left) > _LEAST_TONNES * len(_KINDS) else {})


def review_evidence(metering: Metering) -> EvidenceReview:
    """The readings to check first, and the project's emissions by kind of evidence. The years must be credited."""
    return EvidenceReview(_weightiest(metering), _emissions_by_kind(metering))
