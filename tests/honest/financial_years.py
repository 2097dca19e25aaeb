"""One project twice: in calendar years, and with the very same figures in financial years."""

import calendar
import copy
from datetime import date, datetime

from honest.days import DAY, Calendar, months_later
from honest.stories import WHOLE_YEARS, draw_story
from honest.trial import finish

# Months differ in length, so whatever is shared by days between two years would not be the same figure twice.
_SHARED_BY_DAYS = {"mid_month", "shared_end", "one_date", "dial", "hours"}
_IN_WHOLE_YEARS = {
    "months_across",
    "short_baseline",
    "grid_factor_by_year",
    "heat_value_by_year",
    "fuel_factor_by_year",
    "fuel_switch",
    "heat_pump",
    "solar_roof",
    "half_empty_year",
    "land_changes",
    "old_generator",
    "rows_in_any_order",
}
_MONTHS = list(calendar.month_abbr)[1:]


def _later_day(day, months):
    """A month's last day stays a last day, and any other stays in its month."""
    if (day + DAY).day == 1:
        return months_later(day + DAY, months) - DAY
    return months_later(day.replace(day=min(day.day, 28)), months)


def _later_cell(header, value, months):
    if isinstance(value, date):
        return _later_day(value, months)
    if header in ("Year", "From") and isinstance(value, int):
        years = Calendar(1 + months)
        return years.label(years.year_of(date(value, 1 + months, 1)))
    if header == "From" and isinstance(value, str) and value != "each year":
        return f"{months_later(datetime.strptime(value, '%b %Y').date(), months):%b %Y}"
    return value


def _later_row(row, months):
    headers = {name: _MONTHS[(number + months) % 12] for number, name in enumerate(_MONTHS)}
    return {headers.get(header, header): _later_cell(header, value, months) for header, value in row.items()}


def twins(seed):
    """Two stories, of which only the workbooks differ: the second has every date some months later."""
    story = draw_story(seed, first_months=(1,), periods=WHOLE_YEARS)
    story.barred_forms |= _SHARED_BY_DAYS
    finish(story, only=_IN_WHOLE_YEARS)
    months = story.chance("twin").choice([3, 6, 9])
    twin = copy.copy(story)
    twin.workbook = book = copy.copy(story.workbook)
    book.fields = _later_row(book.fields, months) | {"Financial year starts": calendar.month_name[1 + months]}
    book.sheets = {name: [_later_row(row, months) for row in rows] for name, rows in book.sheets.items()}
    return story, twin
