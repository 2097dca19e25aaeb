"""Each region's degree days in the years of the period, beside the baseline's mean."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from xlcalc.model.calculation import FixedValue
from xlcalc.model.expressions.cases import InUnit, first_of
from xlcalc.model.expressions.expr import Column, Default, Expr
from xlcalc.model.expressions.functions import at_least
from xlcalc.model.expressions.links import RowLink
from xlcalc.model.findings import Place
from xlcalc.model.names import did_you_mean, first_few
from xlcalc.model.periods import EACH_YEAR, Span, Year, days_of
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import rule
from xlcalc.model.years import year_label
from xlcalc.schema.findings.weather import WEATHER_MISSING, WEATHER_PARTIAL
from xlcalc.schema.sheets.earlier_periods import BASELINE_WEATHER
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.sites.sites import Site, SiteYear
from xlcalc.steps.weather.degree_days import DEGREE_DAYS, DegreeDays, years_cut
from xlcalc.steps.weather.rows import MEANS, Cover, Region, filled

_PARTIAL_REF = rule("partial weather")
_LEAST = Default("k_year", "Least share of the usual degree days in a yearly row", 0.65, "", _PARTIAL_REF)
_LEAST_IF_OPEN = Default(
    "k_open", "Least such share, where the year ends after the monitoring period", 0.8, "", _PARTIAL_REF
)


class RegionYear(NamedTuple):
    """One test of a region's weather. `days` are those tested; None in an estimate that expects the baseline's."""

    region: str
    year: Year
    days: Span | None

    @property
    def is_whole_year(self) -> bool:
        return self.days == days_of(self.year)

    def __str__(self) -> str:
        return str(self.year if self.is_whole_year or self.days in (None, EACH_YEAR) else self.days)


class YearlyWeather(NamedTuple):
    """`now` and `before` each have a column of heating, then one of cooling degree days."""

    table: Table[RegionYear]
    of_unit: Mapping[SiteYear, RegionYear]
    covers: Mapping[RegionYear, Cover]
    # A building of each region.
    sites: Mapping[str, Site]
    now: Sequence[Column]
    before: Sequence[Column]

    def name(self, row: RegionYear) -> str:
        return str(self.sites[row.region].record["region"])

    def place(self, row: RegionYear, key: str) -> Place:
        return self.covers[row].rows[-1].record.place(key)


def _named(days: Span) -> str:
    if days.is_year:
        return str(days.first.year)
    return f"{days.first:%Y-%m}" if days.is_month else str(days)


def _report_gaps(context: Context, site: Site, region: Region, cover: Cover) -> None:
    is_baseline = cover.span == context.window
    sheet = context.inputs["Weather"]
    name = site.record["region"]
    if any(record.unreadable and not (record["region"] and record["year"]) for record in sheet):
        return
    if region.is_empty:
        known = {record["region"] for record in sheet} - {None}
        message = (
            f'Weather has no rows for "{name}".{did_you_mean(name, known)} Add its years, months or days.'
        )
        context.findings.report(WEATHER_MISSING, site.record.place("region"), message)
        return
    lacking = first_few([_named(part) for gap in cover.gaps for part in gap.by_year()])
    advice = "Add the rows on Weather."
    if not is_baseline and not context.calendar.is_year(cover.span):
        advice = f"A part year is tested on the twelve months that end with it: enter {cover.span} by month."
    elif not is_baseline and context.calendar.is_financial:
        advice = (
            f"Add the row of {context.calendar.year_of(cover.span.first)}, or enter {cover.span} by month."
        )
    context.findings.report(WEATHER_MISSING, sheet.end(), f"{name} lacks weather for {lacking}. {advice}")


def _cover_of(context: Context, site: Site, region: Region, row: SiteYear) -> Cover | None:
    """An estimate that lacks a year's weather takes the row for each year, if there is one."""
    cover = region.year_tested(row.year_days, row.span)
    if cover.gaps and context.ex_ante:
        return Cover(EACH_YEAR, [region.typical]) if region.typical else None
    if cover.gaps:
        _report_gaps(context, site, region, cover)
    return cover


def _year_tested(row: SiteYear, cover: Cover | None) -> Year:
    """A row of Weather for a calendar year is tested as that year, whatever years the project keeps."""
    if cover and cover.rows and cover.rows[0].is_yearly and cover.span.is_year:
        return row.year
    return row.year_name


def _question_partial_rows(
    context: Context, weather: DegreeDays, link: RowLink, before: list[Column]
) -> None:
    """A year's row that was filled before the year was out. `link` leads from such rows to their tests."""
    table = weather.table
    hdd, cdd = weather.kinds
    least = table.cite(
        "k_year",
        "",
        lambda row: _LEAST_IF_OPEN if row.span.last > context.period.last and not context.ex_ante else _LEAST,
    )
    usual = link(before[0]) + link(before[1])
    context.checks.add(
        WEATHER_PARTIAL,
        table,
        "A yearly row has the degree days of a whole year",
        passes=at_least(hdd + cdd, usual * least),
        ref=_PARTIAL_REF,
        place=lambda row: row.record.place("hdd"),
        message=lambda row: (
            f"{row.record['region']} has {table.value(hdd + cdd, row):,.0f} degree days in {row.record['year']}, "
            f"against a usual {table.value(usual, row):,.0f}. If that is only part of the year, enter its months."
        ),
        about=lambda row: (row.record["region"], None if row.span is EACH_YEAR else row.record["year"]),
    )


def _fix_baseline(context: Context, weather: DegreeDays, window: Cover, means: Sequence[float]) -> None:
    """Later periods must keep a region's mean heating and cooling degree days."""
    first = window.rows[0].record
    rows = [weather.table.index[row] for row in window.rows]
    for kind, mean in zip(weather.kinds, means, strict=True):
        key = filled(first, (kind.symbol.lower(), *MEANS))
        value = FixedValue(
            BASELINE_WEATHER,
            first["region"],
            kind.symbol,
            value=mean,
            records=[first],
            key=key,
            worked_from=(kind, rows),
        )
        context.calculation.fixed_by_steps.append(value)


def yearly_weather(
    context: Context, weather: DegreeDays, rows: Sequence[SiteYear], refs: Sequence[str]
) -> YearlyWeather:
    """Return each region's degree days in each year of `rows`, beside their mean in the baseline period.

    `refs` cite the texts for heating and for cooling degree days.
    """
    regions = {row: weather.region_of(row.site) for row in rows if row.site.record["region"]}
    sites = {name: row.site for row, name in reversed(regions.items())}
    years: dict[tuple[str, Span, Span], RegionYear] = {}
    covers: dict[RegionYear, Cover] = {}
    for unit, name in regions.items():
        key = name, unit.span, unit.year_days
        if key not in years:
            cover = _cover_of(context, sites[name], weather.of(name), unit)
            years[key] = RegionYear(name, _year_tested(unit, cover), cover.span if cover else None)
            if cover:
                covers[years[key]] = cover
    windows = {name: weather.of(name).cover(context.window) for name in sites}
    for name, cover in windows.items():
        if cover.gaps:
            _report_gaps(context, sites[name], weather.of(name), windows[name])

    ordered = dict.fromkeys(years[key] for key in sorted(years))
    table = context.table("Weather tests", "Degree days against the baseline's mean.", ordered, Subject.TESTS)
    table.label("Region", lambda row: sites[row.region].record["region"])
    table.label("Year", lambda row: year_label(row.year))
    table.label("Tested on", lambda row: None if row.is_whole_year else str(row.days or "the baseline's"))

    def window(row: RegionYear) -> Cover:
        return windows[row.region]

    def add(suffix: str, which: str, values: Iterable[Expr]) -> list[Column]:
        return [
            table.steps(ref)(f"{kind.symbol}_{suffix}", kind.description + which, DEGREE_DAYS, value)
            for kind, ref, value in zip(weather.kinds, refs, values, strict=True)
        ]

    length = first_of(years_cut(table, window), InUnit(context.window_years, ""))
    before = add("BL", ": the baseline's mean", (total / length for total in weather.sums(table, window)))
    if not context.findings.has_errors:
        for name, row in {row.region: row for row in ordered}.items():
            _fix_baseline(context, weather, windows[name], [table.value(mean, row) for mean in before])
    years_covered = years_cut(table, covers.get)
    totals = (first_of(total / years_covered, total) for total in weather.sums(table, covers.get))
    expected = (table.only(lambda row: row.days is None, mean) for mean in before)
    now = add("y", "", map(first_of, totals, expected))
    tested = [*((row, window(row)) for row in ordered), *covers.items()]
    used = {own: row for row, cover in tested for own in cover.rows if own.is_yearly}
    _question_partial_rows(context, weather, weather.table.link(table, used.get), before)
    of_unit = {row: years[name, row.span, row.year_days] for row, name in regions.items()}
    return YearlyWeather(table, of_unit, covers, sites, now, before)
