"""Years, months and days typed as text."""

import re
import unicodedata
from datetime import UTC, date, time, timedelta, timezone
from functools import lru_cache
from typing import NamedTuple

from xlcalc.model.periods import Span
from xlcalc.reading.numbers import western

DAY_FIRST, MONTH_FIRST = "day first", "month first"
YEARS = range(1900, 2201)

# English, French, German, Portuguese and Spanish, without accents. Three letters or more will do.
_MONTH_NAMES = (
    "january janvier januar janeiro enero",
    "february fevrier februar fevereiro febrero",
    "march mars marz mrz marco marzo",
    "april avril abril",
    "may mai maio mayo",
    "june juin juni junho junio",
    "july juillet juli julho julio",
    "august aout agosto",
    "september septembre setembro septiembre",
    "october octobre oktober outubro octubre",
    "november novembre novembro noviembre",
    "december decembre dezember dezembro diciembre",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    # Both juin and juillet start so.
    if name[:length] != "jui"
}
_CLOCK = re.compile(
    r"(?:t|,? )(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))? ?(?P<half>[ap]m)? ?"
    r"(?P<zone>z|utc|gmt)? ?(?:(?P<sign>[+-])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?$"
)
_FILLERS = re.compile(r"^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b|\b(?:of|de)\b")
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th|er)\b")
_TOKEN = re.compile(r"[0-9]+|[a-z]+")
_ALLOWED = re.compile(r"[0-9a-z ./,'\-年月日년월일]{1,40}")
# As in Excel, where 29 is 2029 and 30 is 1930, but moved on so that a crediting period fits.
_FIRST_YEAR_OF_LAST_CENTURY = 70


class Parts(NamedTuple):
    """A year, a month or a day, which may not exist."""

    year: int
    month: int | None = None
    day: int | None = None

    def span(self) -> Span | None:
        if self.year not in YEARS:
            return None
        try:
            if self.month is None:
                return Span.of_year(self.year)
            if self.day is None:
                return Span.of_month(self.year, self.month)
            day = date(self.year, self.month, self.day)
        except ValueError:
            return None
        return Span(day, day)


def _simplified(text: str) -> str:
    if text.isascii():
        return western(text).lower()
    letters = unicodedata.normalize("NFD", western(text).casefold())
    return unicodedata.normalize("NFC", "".join(c for c in letters if not unicodedata.combining(c)))


def month_number(text: str) -> int | None:
    """The month that a bare name such as "Jan" stands for."""
    return _MONTHS.get(_simplified(text).removesuffix("."))


def full_year(digits: str) -> int:
    """Returns the year that two or four digits stand for."""
    number = int(digits)
    if len(digits) > 2:
        return number
    return number + (2000 if number < _FIRST_YEAR_OF_LAST_CENTURY else 1900)


def date_parts(text: str) -> dict[str, Parts]:
    """What `text` says when read day first and month first; nothing if it is not shaped like a date."""
    return _parts(_CLOCK.sub("", _simplified(text[:80])))


def _kind_of(token: str) -> str:
    """M for a month's name, Y for four digits, n for one or two, and ? for anything else."""
    if token in _MONTHS:
        return "M"
    if not token.isdigit():
        return "?"
    return {1: "n", 2: "n", 4: "Y"}.get(len(token), "?")


@lru_cache(maxsize=1 << 13)
def _parts(text: str) -> dict[str, Parts]:
    text = _FILLERS.sub("", _ORDINAL.sub("", text))
    if not _ALLOWED.fullmatch(text) or text.startswith("-"):
        return {}
    tokens = _TOKEN.findall(text)
    shape = "".join(map(_kind_of, tokens))
    numbers = [_MONTHS.get(token) or (int(token) if token.isdigit() else 0) for token in tokens]
    has_year_last = bool(tokens) and len(tokens[-1]) > 1
    if shape in ("nnY", "nnn") and has_year_last and not re.search("[年년]", text):
        first, second = numbers[:2]
        year = full_year(tokens[2])
        return {DAY_FIRST: Parts(year, second, first), MONTH_FIRST: Parts(year, first, second)}
    if shape in ("Y", "YM", "Ynn", "YMn") or (shape == "Yn" and not re.fullmatch(r"\d+[.,]\d", text)):
        parts = Parts(*numbers)
    elif shape in ("MY", "nY") or (shape == "Mn" and has_year_last):
        parts = Parts(full_year(tokens[1]), numbers[0])
    elif shape in ("nMY", "nMn") and has_year_last:
        parts = Parts(full_year(tokens[2]), numbers[1], numbers[0])
    elif shape in ("MnY", "Mnn") and has_year_last:
        parts = Parts(full_year(tokens[2]), numbers[0], numbers[1])
    elif digits := re.fullmatch(r"((?:19|20|21)\d\d)(\d\d)(\d\d)?", text):
        parts = Parts(*(int(group) for group in digits.groups() if group))
    else:
        return {}
    return {DAY_FIRST: parts, MONTH_FIRST: parts}


def date_readings(text: str) -> dict[str, Span]:
    """Returns the days that a text covers, under each order of day and month in which they exist."""
    return {order: span for order, parts in date_parts(text).items() if (span := parts.span())}


def clock_of(text: str) -> time | None:
    """The time of day after a date, with its UTC offset. Raises ValueError if there is no such time."""
    found = _CLOCK.search(_simplified(text[:80]))
    if not found:
        return None
    hour = int(found["hour"])
    minute = int(found["minute"])
    second = float(found["second"] or 0)
    if found["half"] and hour <= 12:
        hour = hour % 12 + 12 * (found["half"] == "pm")
    zone = UTC if found["zone"] else None
    if found["sign"]:
        offset = timedelta(hours=int(found["hours"]), minutes=int(found["minutes"] or 0))
        zone = timezone(-offset if found["sign"] == "-" else offset)
    if (hour, minute, second) == (24, 0, 0):
        return time.max.replace(tzinfo=zone)
    return time(hour, minute, int(second), int(second % 1 * 1e6), zone)
