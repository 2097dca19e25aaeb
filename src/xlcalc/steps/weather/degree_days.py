"""Heating and cooling degree days of each row of Weather, and their sums over any days."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import timedelta
from functools import cache
from statistics import mode
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import V12
from xlcalc.model.expressions.cases import InUnit, Nothing, first_of, plus
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr, Literal
from xlcalc.model.expressions.functions import all_of, at_most, maximum
from xlcalc.model.expressions.links import Group
from xlcalc.model.findings import Place
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import DAY, Span
from xlcalc.model.records import InputSheet
from xlcalc.model.table import Row, Subject, Table
from xlcalc.model.texts import rule
from xlcalc.schema.findings.weather import BASE_TEMPERATURE, WEATHER_TO_DATE
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.sites.sites import Site
from xlcalc.steps.weather.rows import (
    BASES,
    COOLING_BASES,
    MEANS,
    Cover,
    Region,
    WeatherRow,
    filled,
    read_regions,
    scale_of,
)

DEGREE_DAYS = "degree_day"
_REF = rule("degree days")
MINOR = Default(
    "k_minor",
    "Share of all degree days below which a change in them counts as minor",
    0.05,
    "",
    rule("minor degree days"),
)
_SCALES = "Definition of the scales"
_FREEZING = Default("F_at_0C", "Fahrenheit temperature of 0 Celsius", 32, "K", _SCALES)
_F_PER_C = Default("F_per_C", "Fahrenheit degrees in a Celsius degree", 1.8, "", _SCALES)
# Reaches the bills that straddle the baseline window.
_MARGIN = timedelta(days=62)
_MONTHS_OF_A_TOTAL = 11
_MONTHS_ABOVE_ZERO = 6


class DegreeDays(NamedTuple):
    """`kinds` are the columns of heating and of cooling degree days, in the scale of each region's base."""

    regions: Mapping[str, Region]
    table: Table[WeatherRow]
    kinds: tuple[Column, Column]

    def region_of(self, site: Site) -> str:
        """Return a building's folded region. If it names none, that is the only region on Weather."""
        only = next(iter(self.regions)) if len(self.regions) == 1 else ""
        return fold(site.record["region"] or only)

    def of(self, region: str) -> Region:
        return self.regions.get(region, Region())

    def sums(self, table: Table[Row], cover: Callable[[Row], Cover | None]) -> list[Expr]:
        """Each kind's total over each row's cover. A weather row that is partly outside counts by days."""
        covers = {row: found for row in table.rows if (found := cover(row))}
        cut = {row: found.cut_rows() for row, found in covers.items()}
        whole = {row: [self.table.index[r] for r in covers[row].rows if r not in cut[row]] for row in covers}
        group = Group(table, self.table, [sorted(whole.get(row, ())) for row in table.rows])
        ends = []
        for end in (0, 1):
            own = {row: rows[end] for row, rows in cut.items() if len(rows) > end}
            shares = {row: _share(own[row], covers[row]) for row in own}
            ends.append((table.link(self.table, own.get), table.stack("share by days", shares.get)))
        return [plus(group.sum(kind), *(link(kind) * part for link, part in ends)) for kind in self.kinds]


@cache
def share_by_days(days: int, of: int) -> Expr:
    """Nothing for a whole, which needs no scaling."""
    return Nothing() if days == of else Literal(days) / Literal(of)


def _share(row: WeatherRow, cover: Cover) -> Expr:
    return share_by_days(cover.days_of(row), row.span.days)


def years_cut(table: Table[Row], cover: Callable[[Row], Cover | None]) -> Expr:
    """Where a cover takes shares of yearly rows, how many rows that makes: the divisor of their mean by days."""

    def count(row: Row) -> Expr | None:
        found = cover(row)
        if not found or not (cut := [own for own in found.cut_rows() if own.is_yearly]):
            return None
        whole = len(found.rows) - len(cut)
        return plus(Literal(whole) if whole else Nothing(), *(_share(own, found) for own in cut))

    return table.stack("years covered", count)


def _in_scale_of_base(
    table: Table[WeatherRow], sheet: InputSheet, keys: Sequence[str], rows: Iterable[WeatherRow]
) -> Expr:
    """For `rows`, the temperature that one of `keys` gives, in the scale of the row's base temperature."""
    scales = {row: (scale_of(row.record, filled(row.record, keys)), scale_of(row.record)) for row in rows}
    typed = first_of(
        *(table.take(sheet, key, lambda row: row.record if row in scales else None, "K") for key in keys)
    )
    return first_of(
        table.only(lambda row: scales.get(row) == ("F", "C"), (typed - Cited(_FREEZING)) / Cited(_F_PER_C)),
        table.only(lambda row: scales.get(row) == ("C", "F"), typed * Cited(_F_PER_C) + Cited(_FREEZING)),
        typed,
    )


def _check_bases(context: Context, rows: Table[WeatherRow], heating: Column, cooling: Column) -> None:
    names = {row.region: row.record["region"] for row in reversed(rows.rows)}
    title = "Each region counts from one base for heating, and one for cooling."
    table = context.table("Base temperatures", title, sorted(names), Subject.TESTS)
    table.label("Region", names.get)
    own = table.gather(rows, by=lambda row: row.region)
    bases = {cooling: COOLING_BASES} | {heating: BASES}

    def odd_one(region: str) -> Place:
        for base, keys in reversed(bases.items()):
            pairs = zip(rows.rows, base.values, strict=True)
            typed = {row.record: value for row, value in pairs if row.region == region and value is not None}
            usual = mode(typed.values())
            for record, value in typed.items():
                if value != usual:
                    return record.place(filled(record, [key for key in keys if key in record.sheet.letters]))
        raise AssertionError("the check failed, so some row differs")

    context.checks.add(
        BASE_TEMPERATURE,
        table,
        "Each kind of degree days has the same base temperature in every row",
        passes=all_of(*(at_most(own.max(base), own.min(base)) for base in bases)),
        ref=V12.part("footnote 10"),
        place=odd_one,
        message=lambda region: (
            f"The base temperature of {names[region]} is not the same in every row. Count all its HDD from one "
            "temperature, and all its CDD from one, in one scale."
        ),
        of_inputs=True,
    )


def _runs_without_a_fall(months: Sequence[WeatherRow], key: str) -> Iterator[list[WeatherRow]]:
    run: list[WeatherRow] = []
    for row in months:
        if run and (row.span.first != run[-1].span.last + DAY or row.record[key] < run[-1].record[key]):
            yield run
            run = []
        run.append(row)
    yield run


def _question_running_totals(context: Context, rows: Sequence[WeatherRow], key: str) -> None:
    """`rows` are one region's. No climate has eleven months in a row without a fall, unless most of them are 0."""
    months = [row for row in rows if row.span.is_month and row.record[key] is not None]
    for run in _runs_without_a_fall(months, key):
        above_zero = [row.record[key] for row in run if row.record[key]]
        if (
            len(run) >= _MONTHS_OF_A_TOTAL
            and len(above_zero) >= _MONTHS_ABOVE_ZERO
            and len(set(above_zero)) > 1
        ):
            first = run[0]
            last = run[-1]
            message = (
                f"The {key.upper()} of {first.record['region']} never fall from {_named(first)} to {_named(last)}, "
                "as in a running total of the season. That makes the yearly totals far too high. Enter each "
                "month's own degree days: its total less that of the month before."
            )
            about = first.record["region"], None
            context.checks.needs_explaining(WEATHER_TO_DATE, last.record.place(key), message, about)
            return


def _in_reach(context: Context, region: Region) -> Iterable[WeatherRow]:
    """The rows that a test or a fit may need. A part year looks back twelve months."""
    period = context.period
    window = context.calculation.window
    spans = [period, *([window] if window else [])]
    wider = [Span(span.first - _MARGIN, span.last + _MARGIN) for span in spans]
    wider.append(Span(period.first - timedelta(days=366), period.last))
    yield from (row for row in region.fine if any(map(row.span.overlap, wider)))
    yield from (year.entry for year in region.yearly.dated() if any(map(year.days.overlap, spans)))
    yield from [region.typical] if region.typical else []


def count_degree_days(context: Context, sites: Iterable[Site]) -> DegreeDays:
    """Read Weather, and return the degree days of the regions in which `sites` lie."""
    sheet = context.inputs["Weather"]
    named = {fold(site.record["region"] or "") for site in sites}
    regions = read_regions(sheet, context.findings)
    wanted = sorted(name for name in regions if name in named or "" in named)
    rows = [row for name in wanted for row in _in_reach(context, regions[name])]
    table = context.table("Degree days", "Each row of Weather as degree days.", rows, Subject.EVIDENCE)
    table.label("Region", lambda row: row.record["region"])
    table.label("For", _named)
    table.label("Scale", lambda row: scale_of(row.record))

    def typed(key: str, unit: str) -> Expr:
        return table.take(sheet, key, lambda row: row.record, unit)

    typed_base = first_of(*(typed(key, "K") for key in BASES))
    base = table.add("T_base", "Base temperature", unit="K", ref=_REF, expr=typed_base)
    either_base = first_of(_in_scale_of_base(table, sheet, COOLING_BASES, rows), base)
    cooling_base = table.add("T_base,C", "Base temperature for cooling", unit="K", ref=_REF, expr=either_base)
    counted_here = [row for row in rows if row.record["hdd"] is None or row.record["cdd"] is None]
    typed_mean = _in_scale_of_base(table, sheet, MEANS, counted_here)
    mean = table.add("T_mean", "Mean temperature", unit="K", ref=_REF, expr=typed_mean)

    def kind(symbol: str, what: str, excess: Expr) -> Column:
        value = first_of(InUnit(maximum(0, excess), DEGREE_DAYS), typed(symbol.lower(), DEGREE_DAYS))
        return table.add(symbol, f"{what} degree days", unit=DEGREE_DAYS, ref=_REF, expr=value)

    kinds = kind("HDD", "Heating", base - mean), kind("CDD", "Cooling", mean - cooling_base)
    _check_bases(context, table, base, cooling_base)
    for own in grouped(rows, lambda row: row.region).values():
        for key in ("hdd", "cdd"):
            _question_running_totals(context, own, key)
    return DegreeDays(regions, table, kinds)


def _named(row: WeatherRow) -> str:
    return f"{row.span.first:%Y-%m}" if row.span.is_month else str(row.record["year"])
