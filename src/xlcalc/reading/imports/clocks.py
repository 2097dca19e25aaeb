"""Days and times as exports give them: both days in one cell, a time without its day, and times across."""

import re
from datetime import date, datetime, time, timedelta
from functools import cache

from xlcalc.reading.cells import Cell, is_blank, text_of
from xlcalc.reading.dating.dates import date_parts, date_readings

MINUTES_IN_DAY = 24 * 60
_NOON = 12 * 60
_CLOCK = r"(\d\d?)[:h](\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]\.?m\.?)?"
_ONLY_CLOCK = re.compile(rf"(?i){_CLOCK}(?: ?(?:-|–|to) ?{_CLOCK})?")
_CLOCK_AFTER_DAY = re.compile(r"(?i)(?:T|,? +)\d\d?:\d\d.*")
# "To" in the five languages of the month names, a dash, or the slash of an ISO interval.
_BETWEEN_DAYS = re.compile(r"(?i) +(?:to|through|thru|until|au|bis|al?|at[eé]|hasta) +| *(?:[-–—~/]|\.\.+) *")
_BEFORE_DAYS = re.compile(r"(?i)^(?:from|du|vo[mn]|del?|desde) +")
_NUMBERED = re.compile(r"\D*(\d{1,3})\D*")
_LONGEST_RANGE = 80


def clock_in(cell: Cell) -> int | None:
    """The minutes since midnight of a cell that holds only a time. Of 00:00-00:30 it takes the start."""
    if isinstance(cell, time):
        return round(60 * cell.hour + cell.minute + cell.second / 60)
    if isinstance(cell, timedelta):
        minutes = round(cell / timedelta(minutes=1))
        return minutes if 0 <= minutes <= MINUTES_IN_DAY else None
    found = _ONLY_CLOCK.fullmatch(text_of(cell)[:40]) if isinstance(cell, str) else None
    if not found:
        return None
    hour = int(found[1])
    if found[4] and hour <= 12:
        hour = hour % 12 + (12 if found[4][0] in "pP" else 0)
    minutes = 60 * hour + int(found[2]) + round(int(found[3] or 0) / 60)
    return minutes if int(found[2]) < 60 and minutes <= MINUTES_IN_DAY else None


def holds_clocks(cells: list[Cell]) -> bool:
    """Whether a column holds times of day without their days. Its first filled cells decide."""
    first = [cell for cell in cells[:50] if not is_blank(cell)]
    return bool(first) and 2 * sum(clock_in(cell) is not None for cell in first) > len(first)


def is_day(cell: Cell) -> bool:
    """Whether a cell is one day, and not a month or a year."""
    return isinstance(cell, date) or any(span.days == 1 for span in date_readings(text_of(cell)).values())


def hours_as_clocks(cells: list[Cell]) -> list[Cell]:
    """A column that numbers the hours of a day, from 0 or to 24, as times. Any other column is unchanged."""
    texts = {cell: text_of(cell) for cell in set(cells)}
    if all(re.fullmatch(r"[01]?[0-9]|2[0-4]", text) for text in texts.values()):
        return [f"{texts[cell]}:00" for cell in cells]
    return cells


def on_day(day: Cell, minutes: int) -> Cell:
    """A cell for this time on that day. A day that is text stays text, so that its column settles its order."""
    if isinstance(day, date):
        return datetime.combine(day, time.min) + timedelta(minutes=minutes)
    if isinstance(day, float) and 10_000 < day < 100_000:
        return int(day) + minutes / MINUTES_IN_DAY
    if is_blank(day):
        return ""
    return f"{_CLOCK_AFTER_DAY.sub('', text_of(day))} {minutes // 60:02}:{minutes % 60:02}"


def with_clocks(days: list[Cell], clocks: list[Cell]) -> list[Cell]:
    """Each day with its time. A time that cannot be read is joined as text, so that its row gets an error."""
    minutes_of = cache(clock_in)
    join = cache(on_day)
    joined = []
    for day, clock in zip(days, clocks, strict=True):
        minutes = minutes_of(clock)
        if minutes is not None:
            joined.append(join(day, minutes))
        elif is_blank(clock):
            joined.append(day)
        else:
            joined.append(f"{_CLOCK_AFTER_DAY.sub('', text_of(day))} {text_of(clock)}")
    return joined


def as_ends(days: list[Cell], clocks: list[Cell]) -> list[Cell]:
    """The times at which rows end. 00:00 after the evening of the same date is the end of that day."""
    minutes = list(map(cache(clock_in), clocks))
    ends = list(clocks)
    for at in range(1, len(ends)):
        if minutes[at] == 0 and days[at] == days[at - 1] and (minutes[at - 1] or 0) > _NOON:
            ends[at] = "24:00"
    return ends


def split_days(cell: Cell) -> tuple[str, str] | None:
    """The first and last day of a cell such as "Jan 01 2017 - Jan 31 2017", or None if it is no such cell."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_RANGE:
        return None
    text = _BEFORE_DAYS.sub("", text_of(cell))
    if date_parts(text):
        return None
    for gap in _BETWEEN_DAYS.finditer(text):
        first = text[: gap.start()]
        last = text[gap.end() :]
        if clock_in(last) is not None and is_day(first) and _CLOCK_AFTER_DAY.search(first):
            return first, last
        ends = [parts for parts in date_parts(last).values() if parts.month]
        if not ends:
            continue
        starts = date_parts(first).values()
        if any(parts.month and bool(parts.day) == bool(ends[0].day) for parts in starts):
            return first, last
        if dated := _with_year_of(first, last):
            return dated, last
    return None


def _with_year_of(first: str, last: str) -> str | None:
    """The first day of "Dec 15 - Jan 14, 2021". Only a month's name shows which number is the day."""
    end = next(iter(date_readings(last).values()), None)
    if end is None or end.days > 1 or not re.search(r"[^\W\d]{3}", first):
        return None
    for year in (end.first.year, end.first.year - 1):
        dated = f"{first} {year}"
        if any(span.days == 1 and span.first <= end.first for span in date_readings(dated).values()):
            return dated
    return None


def starts_across(headers: list[Cell]) -> list[int] | None:
    """The minute at which each column starts, if the headers are times or number the parts of a day."""
    minutes = [clock for clock in map(clock_in, headers) if clock is not None]
    if len(minutes) == len(headers) > 1:
        if minutes[-1] == 0:
            minutes[-1] = MINUTES_IN_DAY
        if minutes != sorted(set(minutes)):
            return None
        # Times that run to midnight are those at which the columns end.
        if minutes[-1] == MINUTES_IN_DAY:
            return [max(0, 2 * minutes[0] - minutes[1]), *minutes[:-1]]
        return minutes
    numbers = [int(found[1]) for cell in headers if (found := _NUMBERED.fullmatch(text_of(cell)))]
    count = len(headers)
    if count in (24, 48, 96, 144, 288) and numbers in (list(range(count)), list(range(1, count + 1))):
        return [part * MINUTES_IN_DAY // count for part in range(count)]
    return None
