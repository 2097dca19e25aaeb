"""The cells in which a reading has been counted, and what they would hold if its amount were another."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property, partial
from typing import NamedTuple, Protocol

from xlcalc.model.expressions.expr import Column
from xlcalc.model.expressions.what_if import Edit
from xlcalc.model.groups import grouped
from xlcalc.model.periods import Span
from xlcalc.model.table import Table
from xlcalc.steps.intake.readings import Reading
from xlcalc.steps.metering.fills import FillRules, fill_amount
from xlcalc.steps.metering.timeframes import Portion, Side


class Counted(Protocol):
    """A tally."""

    @property
    def table(self) -> Table[Portion]: ...

    @property
    def before_moving(self) -> Column: ...

    def is_high(self, portion: Portion) -> bool: ...


class CountedCell(NamedTuple):
    portion: Portion
    column: Column
    row: int
    # Whether a higher amount is the conservative one there.
    is_high: bool


def _series_key(reading: Reading) -> object:
    return reading.owner, reading.item, reading.channel, reading.kind, reading.record["scenario"]


class CountedCells:
    """Ask it only after the last tally has been made."""

    def __init__(self, tallies: Sequence[Counted]) -> None:
        self._tallies = tallies

    @cached_property
    def _by_series(self) -> dict[object, list[CountedCell]]:
        cells = (
            CountedCell(portion, tally.before_moving, row, tally.is_high(portion))
            for tally in self._tallies
            for row, portion in enumerate(tally.table.rows)
            if not portion.is_gap and portion.reading.has_rate
        )
        return grouped(cells, lambda cell: _series_key(cell.portion.reading))

    def of(self, reading: Reading, days: Span) -> Iterator[CountedCell]:
        """The cells that count some of a reading's `days`."""
        cells = self._by_series.get(_series_key(reading), ())
        return (
            cell
            for cell in cells
            if cell.portion.span.overlap(days) and cell.column.values[cell.row] is not None
        )

    def at_rates(self, rates: Iterable[tuple[Reading, Span, float]]) -> Edit:
        """The edit by which each reading has, on some of its days, another amount per day."""
        return _edit((cell, days, rate) for reading, days, rate in rates for cell in self.of(reading, days))

    def as_filled(
        self, rules: FillRules, parts: Sequence[tuple[Reading, Span]], days: Span, other_way: bool = False
    ) -> Edit:
        """The edit by which `days` of one series are filled. `parts` are its readings, each with its share of them.

        It is empty if they cannot be filled. With `other_way`, what is usually filled high is filled low.
        """
        first = parts[0][0]
        if not first.can_be_set_aside:
            return {}
        amount = cache(partial(fill_amount, rules, first, days))
        return _edit(
            (cell, own, filled / days.days)
            for reading, own in parts
            for cell in self.of(reading, own)
            if cell.portion.timeframe.side is not Side.COMPARISON
            and (filled := amount(cell.is_high != other_way)) is not None
        )


def _edit(rates: Iterable[tuple[CountedCell, Span, float]]) -> Edit:
    edit: dict[Column, dict[int, float]] = {}
    for (portion, column, row, _), days, rate in rates:
        inside = portion.span.overlap(days)
        assert inside
        cells = edit.setdefault(column, {})
        rise = rate * inside.days - portion.reading.amount_on(inside)
        cells[row] = cells.get(row, column.values[row]) + rise
    return edit
