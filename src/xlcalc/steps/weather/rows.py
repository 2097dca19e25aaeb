"""The rows of the Weather sheet, screened, and those among them that cover given days."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from xlcalc.model.findings import Findings
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import DAY, EACH_YEAR, Span, add_years, days_of
from xlcalc.model.records import InputSheet, Record
from xlcalc.schema.findings.project import YEARS_OVERLAP
from xlcalc.schema.findings.reading import VALUE_MISSING
from xlcalc.schema.findings.weather import WEATHER_IMPOSSIBLE
from xlcalc.steps.inputs.schedule import Schedule

BASES = ("base", "base_f")
COOLING_BASES = ("cooling_base", "cooling_base_f")
MEANS = ("mean_c", "mean_f", "mean")
_LONGEST_MONTH = 31
_YEAR = 365
_MILD_DAY_F = 45
# Generous bounds in each scale, which a figure in the other scale or for a longer time exceeds.
_USUAL_BASE = {"C": (0, 35), "F": (36, 95)}
_USUAL_MEAN = {"C": (-65, 48), "F": (-85, 118)}
_MOST_DEGREES_A_DAY = 150


@dataclass(frozen=True, eq=False, slots=True)
class WeatherRow:
    record: Record
    span: Span

    @property
    def region(self) -> str:
        return fold(self.record["region"])

    @property
    def is_yearly(self) -> bool:
        return self.span.days > _LONGEST_MONTH


class Cover(NamedTuple):
    """The rows that give the weather of `span`, and the days that they leave out."""

    span: Span
    rows: Sequence[WeatherRow]
    gaps: Sequence[Span] = ()

    @classmethod
    def of(cls, span: Span, rows: Sequence[WeatherRow]) -> "Cover":
        return cls(span, rows, span.without(row.span for row in rows))

    def days_of(self, row: WeatherRow) -> int:
        return inside.days if (inside := row.span.overlap(self.span)) else 0

    def cut_rows(self) -> list[WeatherRow]:
        """Those that are partly outside: at most the first and the last."""
        return [
            row for row in self.rows if row.span.first < self.span.first or row.span.last > self.span.last
        ]


_NO_YEARS = Schedule[WeatherRow]({}, None)


class Region(NamedTuple):
    """One region's rows in order of time. Months or days may lie within a year that has a row too."""

    fine: Sequence[WeatherRow] = ()
    yearly: Schedule[WeatherRow] = _NO_YEARS
    typical: WeatherRow | None = None

    @property
    def is_empty(self) -> bool:
        return not (self.fine or self.yearly.entries or self.typical)

    def years_touching(self, span: Span) -> list[WeatherRow]:
        return [year.entry for year in self.yearly.dated() if year.days.overlap(span)]

    def by_month_or_day(self, span: Span) -> Cover:
        start = bisect_left(self.fine, span.first, key=lambda row: row.span.last)
        rows = self.fine[start : bisect_right(self.fine, span.last, key=lambda row: row.span.first)]
        return Cover.of(span, rows)

    def cover(self, span: Span) -> Cover:
        """Months and days where they fill a year's part of `span`, and otherwise that year's row."""
        fine = self.by_month_or_day(span)
        years = [row for row in self.years_touching(span) if any(map(row.span.overlap, fine.gaps))]
        rest = [row for row in fine.rows if not any(row.span.overlap(year.span) for year in years)]
        if rest:
            # A share of a year by days has no season, so it cannot stand beside months.
            years = [row for row in years if row.span.overlap(span) == row.span]
            rest = [row for row in fine.rows if not any(row.span.overlap(year.span) for year in years)]
        mixed = Cover.of(span, [*rest, *years])
        by_year = Cover.of(span, self.years_touching(span))
        return by_year if mixed.gaps and not by_year.gaps else mixed

    def year_tested(self, year_days: Span, piece: Span) -> Cover:
        """The weather that `piece` is tested on, where `year_days` are the days credited in its year.

        That is the twelve months that end with those days or, if some of them are lacking, the piece's yearly row.
        """
        months = self.by_month_or_day(Span(add_years(year_days.last + DAY, -1), year_days.last))
        if months.gaps and (row := self.yearly.on(piece)):
            return Cover(row.span, [row])
        return months


def filled(record: Record, keys: Sequence[str]) -> str:
    """The column that counts, of those that give one figure in different scales."""
    return next((key for key in keys if record[key] is not None), keys[0])


def scale_of(record: Record, key: str = "mean") -> str:
    """C or F. A mean temperature whose header names neither is in the scale of its base."""
    if key == "mean":
        key = filled(record, BASES)
    return "F" if key.endswith("_f") else "C"


def _lacks(record: Record, key: str, advice: str, findings: Findings) -> None:
    """A column that is not there at all is one mistake."""
    sheet = record.sheet
    header = record.sheet.headers[key]
    if key in sheet.letters:
        findings.report(VALUE_MISSING, record.place(key), f"{header} is blank. {advice}")
    else:
        message = f"{sheet.name} has no column {header}: add it. {advice}"
        findings.report(VALUE_MISSING, sheet.records[0].place(key), message)


def _require_figures(row: WeatherRow, findings: Findings) -> None:
    record = row.record
    letters = row.record.sheet.letters
    if all(map(record.lacks, BASES)):
        key = "base_f" if "base_f" in letters else "base"
        _lacks(record, key, "Enter the temperature from which degree days are counted.", findings)
    blank = [key for key in ("hdd", "cdd") if record.lacks(key)]
    mean = next((key for key in MEANS if not record.lacks(key)), None)
    if blank and mean and row.span.days > 1:
        message = (
            "This row has a mean temperature for more than one day. Such a mean hides the cold and hot days, so "
            "degree days cannot be counted from it. Enter HDD and CDD."
        )
        findings.report(WEATHER_IMPOSSIBLE, record.place(mean), message)
    elif blank and not mean:
        means = [key for key in MEANS if key in letters and row.span.days == 1]
        # A day that has neither kind of degree days is asked for its temperature, if the sheet has that column.
        wanted = means[:1] if means and len(blank) == 2 else blank
        for key in wanted:
            _lacks(record, key, "Enter the number. A blank is never taken as 0.", findings)


def _refuse_impossible(row: WeatherRow, findings: Findings) -> None:
    record = row.record
    headers = row.record.sheet.headers

    def refuse(key: str, problem: str) -> None:
        message = f"{headers[key]} is {record[key]:g}, {problem}"
        findings.report(WEATHER_IMPOSSIBLE, record.place(key), message)

    for key in ("hdd", "cdd"):
        if (record[key] or 0) > _MOST_DEGREES_A_DAY * row.span.days:
            refuse(key, f"more than {row.span} can have. Enter the degree days of just that time.")
    if record["hdd"] is not None and record["cdd"] is not None:
        return
    for keys, usual in (((*BASES, *COOLING_BASES), _USUAL_BASE), (MEANS, _USUAL_MEAN)):
        for key in keys:
            scale = scale_of(record, key)
            low, high = usual[scale]
            if record[key] is not None and not low <= record[key] <= high:
                other = "F" if scale == "C" else "C"
                refuse(key, f"outside {low} to {high} {scale}. Correct it, or end the header with ({other}).")


def _refuse_celsius_as_fahrenheit(rows: Sequence[WeatherRow], findings: Findings) -> None:
    """No single day shows it, but a year without a mild day does."""
    means = [
        (row.record, key)
        for row in rows
        for key in MEANS
        if row.record[key] is not None and scale_of(row.record, key) == "F"
    ]
    if len(means) >= _YEAR and all(record[key] < _MILD_DAY_F for record, key in means):
        message = f"No day of this region reaches {_MILD_DAY_F} F. If these are in Celsius, end the header with (C)."
        findings.report(WEATHER_IMPOSSIBLE, means[0][0].place(means[0][1]), message)


def _region(rows: list[WeatherRow], findings: Findings) -> Region:
    rows = sorted(rows, key=lambda row: row.span)
    fine = [row for row in rows if not row.is_yearly]
    yearly = [row for row in rows if row.is_yearly and row.span is not EACH_YEAR]
    typical = [row for row in rows if row.span is EACH_YEAR]
    for row in (*fine, *yearly, *typical):
        _require_figures(row, findings)
        _refuse_impossible(row, findings)
    _refuse_celsius_as_fahrenheit(fine, findings)
    for earlier, later in (*pairwise(fine), *pairwise(yearly)):
        if earlier.span != later.span and earlier.span.overlap(later.span):
            message = f"This row shares days with row {earlier.record.row}. Keep one of the two."
            findings.report(YEARS_OVERLAP, later.record.place("year"), message)
    by_year = Schedule[WeatherRow]({row.span: row for row in yearly}, None)
    return Region(fine, by_year, next(iter(typical), None))


def read_regions(sheet: InputSheet, findings: Findings) -> dict[str, Region]:
    """Check the rows of Weather, and return those of each region by its folded name."""
    dated = (
        WeatherRow(record, days_of(record["year"])) for record in sheet if record["region"] and record["year"]
    )
    found = grouped(dated, lambda row: row.region)
    return {name: _region(rows, findings) for name, rows in found.items()}
