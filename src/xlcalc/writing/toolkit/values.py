"""What a cell may hold."""

import re
from datetime import date, datetime
from typing import Any, NamedTuple, Self

from xlcalc.model.periods import Moment, Span, serial, written
from xlcalc.model.records import Percent
from xlcalc.writing.toolkit.output import OutputError
from xlcalc.writing.toolkit.styles import DATE_FORMAT, PERCENT_FORMAT, Style, linked

# Excel's limits. It counts text in UTF-16 units.
MOST_ROWS, MOST_COLUMNS, LONGEST_TEXT, LONGEST_FORMULA = 1_048_576, 16_384, 32_767, 8_192

_SPLIT = "split the project into several workbooks."
_CUT = " … [cut here: the text is longer than a cell can hold]"
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_UNITS_SHOWN = {"fuel_unit": "t, m3 or GJ", "degree_day": "degree days"}


class Formula(NamedTuple):
    """A formula without its equals sign, and the value to store with it."""

    text: str
    value: Any


class Link(NamedTuple):
    """Text that leads to `target`, an address such as 'Fuel stock'!A2."""

    text: str
    target: str


class LinkedText(str):
    """Text in a long table that leads to `target`: a web address, or a path from the workbook's folder."""

    target: str

    def __new__(cls, text: str, target: str) -> Self:
        linked_text = super().__new__(cls, text)
        linked_text.target = target
        return linked_text


def fits_a_cell(text: str) -> bool:
    return (
        len(text) <= LONGEST_TEXT // 2 or len(text.encode("utf-16-le", "surrogatepass")) <= 2 * LONGEST_TEXT
    )


def cut_to_fit(text: str) -> str:
    if fits_a_cell(text):
        return text
    kept = text.encode("utf-16-le", "surrogatepass")[: 2 * (LONGEST_TEXT - len(_CUT))]
    return kept.decode("utf-16-le", "ignore") + _CUT


def within(text: str, longest: int) -> str:
    """Return `text`, cut with an ellipsis if it has more than `longest` characters."""
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def printable(text: str) -> str:
    """Return `text` with a visible mark for each character that XML cannot hold."""
    return _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n").replace("\r", "\n"))


def chart_text(text: str) -> str:
    """Return `text` for a chart's title or legend. XlsxWriter would take Gas!A1 for a cell, so it gets a space."""
    return re.sub(r"!(?=\$?[A-Z])", "! ", printable(text))


def margin_text(text: str, longest: int) -> str:
    """Return `text` for a page's header or footer, in at most `longest` characters as Excel counts them."""
    # An & begins a code there, so it is doubled. XlsxWriter still sees a picture in &&G, unless bold is turned
    # on and off in between.
    shown = " ".join(printable(text).split())
    for length in range(longest, 0, -1):
        coded = re.sub(r"&&(?=[G\[])", "&&&B&B", within(shown, length).replace("&", "&&"))
        if len(coded.encode("utf-16-le")) <= 2 * longest:
            return coded
    return ""


def check_formula(text: str, sheet: str) -> None:
    if len(text) >= LONGEST_FORMULA:
        raise OutputError(
            f"A formula on the sheet {sheet} would be longer than Excel's {LONGEST_FORMULA:,} characters; {_SPLIT}"
        )


def check_size(rows: int, columns: int, sheet: str) -> None:
    """Raise OutputError if the sheet with this name would need more rows or columns than Excel has."""
    if rows > MOST_ROWS or columns > MOST_COLUMNS:
        size = f"{rows:,} rows" if rows > MOST_ROWS else f"{columns:,} columns"
        raise OutputError(f"The sheet {sheet} would need {size}, more than Excel allows; {_SPLIT}")


def as_typed(value: Any) -> Any:
    """Return a time as a user types it: 2021, the text 2021-03 or FY 2021-22, or a date. Other values stay."""
    if isinstance(value, Moment):
        return str(value) if value.clock.tzinfo else value.clock
    if not isinstance(value, Span):
        return value
    if value.is_year:
        return value.first.year
    return value.first if value.days == 1 else written(value)


def stored(value: Any, style: Style) -> tuple[Any, Style]:
    """Return the text, number or truth value that a file holds for `value`, and the style that shows it."""
    value = as_typed(value)
    if isinstance(value, Percent):
        return float(value), style.but(num_format=PERCENT_FORMAT)
    if isinstance(value, datetime) and (seconds := 3600 * value.hour + 60 * value.minute + value.second):
        return serial(value) + seconds / 86_400, style.but(num_format=f"{DATE_FORMAT} hh:mm")
    if isinstance(value, date):
        return serial(value), style.but(num_format=DATE_FORMAT)
    if value is None or isinstance(value, int | float):
        return value, style
    if isinstance(value, LinkedText):
        style = linked(style)
    text = cut_to_fit(str(value))
    # The prefix keeps such text from turning into a formula when its cell is edited.
    return text, style.but(quote_prefix=True) if text.startswith(("=", "+", "-", "@")) else style


def unit_text(name: str) -> str:
    """Return the name of a unit of measure in the form that a person reads."""
    if name not in _UNITS_SHOWN:
        name = name.replace("fuel_unit", "(fuel_unit)")
    for internal, shown in _UNITS_SHOWN.items():
        name = name.replace(internal, shown)
    return name
