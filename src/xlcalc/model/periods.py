"""Spans of whole days."""

import calendar
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

DAY = timedelta(days=1)
# The most days that a reading may have and still show the seasons.
TWO_MONTHS = 62
_EXCEL_EPOCH = date(1899, 12, 30).toordinal()


def serial(day: date) -> int:
    """Return the number that a spreadsheet stores for a day (from March 1900 on)."""
    return day.toordinal() - _EXCEL_EPOCH


def from_serial(number: int) -> date:
    """Return the day that a spreadsheet stores as this number."""
    return date.fromordinal(number + _EXCEL_EPOCH)


@lru_cache(maxsize=4096)
def add_months(day: date, months: int) -> date:
    """Return the same day of a later month; the first of the next month where there is no such day."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, 1) + timedelta(
        days=min(day.day - 1, calendar.monthrange(year, month + 1)[1])
    )


def add_years(day: date, years: int) -> date:
    """Return the same day so many years later; 1 March where there is no 29 February."""
    return add_months(day, 12 * years)


class Span(NamedTuple):
    """The days from `first` to `last`, both included."""

    first: date
    last: date

    @classmethod
    @cache
    def of_year(cls, year: int) -> "Span":
        """Return the days of a calendar year."""
        return cls(date(year, 1, 1), date(year, 12, 31))

    @classmethod
    @cache
    def of_month(cls, year: int, month: int) -> "Span":
        """Return the days of a month, where January is 1."""
        return cls(date(year, month, 1), date(year, month, calendar.monthrange(year, month)[1]))

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def years(self) -> range:
        return range(self.first.year, self.last.year + 1)

    @property
    def is_year(self) -> bool:
        return self == Span.of_year(self.first.year)

    @property
    def is_month(self) -> bool:
        return self == Span.of_month(self.first.year, self.first.month)

    def overlap(self, other: "Span") -> "Span | None":
        """Return the days that both spans hold, or None."""
        if self.last < other.first or other.last < self.first:
            return None
        if other.first <= self.first and self.last <= other.last:
            return self
        return Span(max(self.first, other.first), min(self.last, other.last))

    def by_year(self) -> list["Span"]:
        """Return this span, cut at each year end."""
        if self.first.year == self.last.year:
            return [self]
        return [part for year in self.years if (part := self.overlap(Span.of_year(year)))]

    def months(self) -> list["Span"]:
        """Return the whole months that this span touches."""
        every = (Span.of_month(year, month) for year in self.years for month in range(1, 13))
        return [month for month in every if month.overlap(self)]

    def cut_at(self, starts: Iterable[date]) -> list["Span"]:
        """Return this span, cut so that a part begins on each of these days that it holds."""
        inside = sorted({day for day in starts if self.first < day <= self.last})
        return [Span(first, after - DAY) for first, after in pairwise([self.first, *inside, self.last + DAY])]

    def by_month(self) -> list["Span"]:
        """Return this span, cut at each month end."""
        months = 12 * (self.last.year - self.first.year) + self.last.month - self.first.month
        return self.cut_at(add_months(self.first.replace(day=1), later + 1) for later in range(months))

    def in_year(self, year: int) -> "Span":
        """Return the same calendar days in another year. This span must lie within one year."""
        shift = year - self.first.year
        first = add_years(self.first, shift)
        return Span(first, max(first, add_years(self.last + DAY, shift) - DAY))

    def without(self, covered: Iterable["Span"]) -> list["Span"]:
        """Return the stretches of this span that none of `covered` touches."""
        holes = []
        start = self.first
        for part in sorted(covered):
            if part.first > self.last:
                break
            if part.first > start:
                holes.append(Span(start, part.first - DAY))
            if part.last >= self.last:
                return holes
            start = max(start, part.last + DAY)
        return [*holes, Span(start, self.last)] if start <= self.last else holes

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first} to {self.last}"


class FinancialYear(Span):
    """A year that was written like 2019-20. It is equal to the plain span of its days."""

    @classmethod
    def starting(cls, year: int, month: int) -> "FinancialYear":
        """Return the twelve months that begin on the first of this month."""
        return cls(date(year, month, 1), date(year + 1, month, 1) - DAY)

    def __str__(self) -> str:
        return f"FY {self.first.year}-{(self.first.year + 1) % 100:02}"


class _EachYear(Span):
    def __str__(self) -> str:
        return "each year"


# In an estimate, a row that serves every year of the period. Test for it with `is`.
EACH_YEAR = _EachYear(date.min, date.max)


class TypicalMonth(Span):
    """A month of `each year`, as it falls in one year. It is no plain month, so it equals none."""

    SUFFIX = " (each year)"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TypicalMonth) and self.first == other.first

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = Span.__hash__


# What a Year cell holds: a calendar year, a financial one, or EACH_YEAR.
Year = int | Span


def days_of(year: Year) -> Span:
    """Return the days of what a Year cell holds."""
    return Span.of_year(year) if isinstance(year, int) else year


def is_twofold(month: Span) -> bool:
    """Whether a month written like 2011-12 could be a financial year too."""
    return month.first.month == (month.first.year + 1) % 100 and month.is_month


def written(span: Span) -> str:
    """Return a year, a month or a day as text that can be read in one way only."""
    if isinstance(span, TypicalMonth):
        return f"{span.first:%Y-%m}{span.SUFFIX}"
    if type(span) is not Span or span.days == 1:
        return str(span)
    if span.is_year:
        return str(span.first.year)
    if not span.is_month:
        raise ValueError(f"{span} is not a year, a month or a day, so it needs two cells")
    return f"{span.first:%b %Y}" if is_twofold(span) else span.first.isoformat()[:7]


class _Clock(NamedTuple):
    clock: datetime
    # One instant under two offsets is two clocks, and may be two days.
    offset: timedelta | None
    # These follow from the clock. Many meters share each moment, so they are worked out once.
    without_offset: datetime
    day: Span


class Moment(_Clock):
    """A From or To with a time of day. `clock` is as written, and has the UTC offset if one was given."""

    __slots__ = ()

    def __new__(cls, clock: datetime) -> "Moment":
        day = clock.date()
        without_offset = datetime.combine(day, clock.time())
        return tuple.__new__(cls, (clock, clock.utcoffset(), without_offset, Span(day, day)))

    @property
    def first(self) -> date:
        return self.day.first

    last = first

    def __str__(self) -> str:
        return self.clock.isoformat(" ", "seconds" if self.clock.second else "minutes")


def merged(spans: Iterable[Span], adjoining: bool = True) -> list[Span]:
    """Return the same days as few spans as possible, in order. Without `adjoining`, only those that overlap are joined."""
    joined: list[Span] = []
    for span in sorted(spans):
        if joined and (span.first - joined[-1].last).days <= (1 if adjoining else 0):
            joined[-1] = Span(joined[-1].first, max(joined[-1].last, span.last))
        else:
            joined.append(span)
    return joined


def most_days_within(months: int, spans: Sequence[Span], around: Span) -> int:
    """Return the most days that `spans` cover in any so many months that hold some of `around`."""
    windows = (Span(span.first, add_months(span.first, months) - DAY) for span in spans)
    return max(
        window.days - sum(hole.days for hole in window.without(spans))
        for window in windows
        if window.overlap(around)
    )
