"""From one cell to a year, a month, a day or a time of day."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from xlcalc.model.periods import EACH_YEAR, Moment, Span, written
from xlcalc.reading.cells import Cell, CellError, CellValue, quoted, settled
from xlcalc.reading.dating.dates import YEARS, clock_of, date_parts, date_readings
from xlcalc.reading.dating.years import YearRules
from xlcalc.schema.findings import reading as codes
from xlcalc.schema.spec import ColumnSpec, Kind

_ISO = re.compile(r"\d{4}(?:-\d\d){0,2}")
_ISO_TIME = re.compile(r"(?:19|20|21)\d\d-\d\d-\d\d[T ](?:[01]\d|2[0-3]):\d\d(?::\d\d)?(?:Z|[+-]\d\d:\d\d)?")
# A date that lost its format is a plain number. Only these years are believed of one.
_SERIAL_YEARS = range(1990, 2061)


def plain_moment(cell: Cell) -> Moment | None:
    """Returns the time in a cell that holds one as loggers write it, or else None.

    This is a fast path: most cells of a large sheet by the hour are these, and they all differ.
    """
    clock = cell
    if isinstance(cell, str) and _ISO_TIME.fullmatch(cell):
        with suppress(ValueError):
            clock = datetime.fromisoformat(cell)
    return _moment(clock) if isinstance(clock, datetime) and clock.year in _SERIAL_YEARS else None


def _moment(clock: datetime) -> Moment | None:
    """A spreadsheet cannot tell midnight from its day, so here too it is the day."""
    return Moment(clock) if clock.tzinfo or clock.time() != time.min else None


class TimeReader:
    """Reads the cells of one column. `shown` are the orders of day and month that its other cells show."""

    def __init__(self, column: ColumnSpec, shown: Collection[str], epoch: date, years: YearRules) -> None:
        self._header = column.header
        self._is_finer = column.finer
        self._may_be_a_day = column.may_be_a_day
        self._is_last_day = column.is_last_day
        self._kind = Kind.TIME if column.finer else column.kind
        self._shown = shown
        self._epoch = epoch
        self._years = years

    def read(self, cell: Cell, text: str) -> CellValue:
        kind = self._kind
        span = self._span(cell, text)
        said = "" if span and kind is not Kind.YEAR else f"{self._header} is {quoted(text)}"
        may_be_year = span is None or (kind is Kind.YEAR and not span.is_year)
        if may_be_year and kind is not Kind.DATE and (year := self._years.read(self._header, text)):
            return CellValue(year, None if year is EACH_YEAR or text == str(year) else text)
        is_plain = _ISO.fullmatch(text) is not None and not (kind is Kind.YEAR and isinstance(cell, str))
        typed = None if is_plain or (kind is Kind.TIME and span and text == written(span)) else text
        if kind is Kind.YEAR:
            if self._may_be_a_day and span and span.days == 1:
                return CellValue(span, typed)
            if span is None or not span.is_year:
                raise CellError(
                    codes.YEAR_UNREADABLE,
                    f"{said}, which is not a year. Write it like 2021, or like 2021-22.",
                )
            return CellValue(span.first.year, typed)
        if span is None and any(parts.year in YEARS for parts in date_parts(text).values()):
            raise CellError(
                codes.DATE_IMPOSSIBLE, f"{said}, which is not in the calendar. Check the day and month."
            )
        if span is None:
            others = ", a month like 2021-03 or a year like 2021" if kind is Kind.TIME else ""
            raise CellError(
                codes.DATE_UNREADABLE, f"{said}, which is not a date. Write a day like 2021-03-15{others}."
            )
        if self._is_last_day and span.days > 1:
            return CellValue(span.last, text)
        if kind is Kind.DATE and span.days > 1:
            raise CellError(
                codes.DATE_WITHOUT_DAY,
                f"{self._header} gives only a {'year' if span.is_year else 'month'}. Enter the day, "
                f"such as {span.first} or {span.last}, in a cell whose format shows it.",
            )
        if self._is_finer:
            return CellValue(span.first.year if span.is_year else span, typed)
        if kind is Kind.DATE:
            return CellValue(span.first, typed)
        moment = self._time_on(span.first, cell, text) if span.days == 1 else None
        return CellValue(moment or span, typed)

    def _time_on(self, day: date, cell: Cell, text: str) -> Moment | None:
        if isinstance(cell, datetime):
            return _moment(cell)
        if isinstance(cell, float):
            return _moment(datetime.combine(day, time.min) + timedelta(days=cell % 1))
        try:
            clock = clock_of(text)
        except ValueError:
            message = (
                f"{self._header} is {quoted(text)}, whose time is not on the clock. Write it like 14:30."
            )
            raise CellError(codes.DATE_IMPOSSIBLE, message) from None
        return _moment(datetime.combine(day, clock)) if clock else None

    def _span(self, cell: Cell, text: str) -> Span | None:
        if isinstance(cell, date):
            day = cell.date() if isinstance(cell, datetime) else cell
            # A year typed into a cell with a date format shows as a day in 1905.
            if (number := (day - self._epoch).days) in YEARS:
                return Span.of_year(number)
            return Span(day, day) if day.year in YEARS else None
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            if 10_000 < cell < 100_000:
                day = self._epoch + timedelta(days=int(cell))
                return Span(day, day) if day.year in _SERIAL_YEARS else None
            if not text.isdigit():
                return None
        ways = date_readings(text)
        span: Span | None = settled(ways, self._shown)
        if ways and span is None and (self._kind is not Kind.YEAR or self._may_be_a_day):
            first, second = sorted(way.first for way in ways.values())
            raise CellError(
                codes.DATE_AMBIGUOUS,
                f"{self._header} is {quoted(text)}, which may mean {first.day} {first:%B} or {second.day} "
                f"{second:%B}; no other date shows which. Write {first} or {second}.",
            )
        return span
