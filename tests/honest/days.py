"""Runs of days, and the years that a project is kept in."""

from datetime import date, timedelta
from typing import NamedTuple

DAY = timedelta(days=1)


def months_later(day, months):
    """The same day of another month, or the first of the month after if there is no such day."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    try:
        return date(year, month + 1, day.day)
    except ValueError:
        return months_later(date(year, month + 1, 1), 1)


class Days(NamedTuple):
    """From `first` to `last`, both included."""

    first: date
    last: date

    @property
    def count(self):
        return (self.last - self.first).days + 1

    def each(self):
        return [date.fromordinal(day) for day in range(self.first.toordinal(), self.last.toordinal() + 1)]

    def holds(self, day):
        return self.first <= day <= self.last

    def within(self, other):
        """The days that both have, or None."""
        shared = Days(max(self.first, other.first), min(self.last, other.last))
        return shared if shared.first <= shared.last else None

    def steps(self, start, months):
        """Every run of so many months, counted from `start`, that holds some of these days."""
        found = []
        while (first := months_later(start, months * len(found))) <= self.last:
            found.append(Days(first, months_later(start, months * (len(found) + 1)) - DAY))
        return [run for run in found if run.last >= self.first]

    def months(self):
        return self.steps(self.first.replace(day=1), 1)

    @property
    def is_whole_years(self):
        return self.steps(self.first, 12)[-1].last == self.last


class Calendar(NamedTuple):
    """Years that start in `first_month`: calendar years if that is 1, and otherwise financial years."""

    first_month: int

    def year_of(self, day):
        year = day.year if day.month >= self.first_month else day.year - 1
        return Days(date(year, self.first_month, 1), date(year + 1, self.first_month, 1) - DAY)

    def years(self, days):
        """The whole years that hold some of `days`."""
        return days.steps(self.year_of(days.first).first, 12)

    def label(self, year):
        """As it is typed: 2021, or FY 2021-22."""
        if self.first_month == 1:
            return year.first.year
        return f"FY {year.first.year}-{year.last.year % 100:02}"
