"""Paragraph 27(c) and (d): each year's degree days against the baseline's."""

from collections.abc import Sequence
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import TOLERANCE, V12
from xlcalc.methods.ams_ii_e.parameters import CDD, HDD
from xlcalc.model.calculation import FAIL
from xlcalc.model.cases import first_of
from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.expr import Cited, Column, Expr
from xlcalc.model.functions import all_of, any_of, exceeds, says, when, within
from xlcalc.model.links import Link, cell
from xlcalc.model.table import Table
from xlcalc.schema.findings.weather import WEATHER_CHANGED
from xlcalc.steps.inputs.checks import passed
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.sites.sites import SiteYear
from xlcalc.steps.weather.degree_days import MINOR, DegreeDays, count_degree_days
from xlcalc.steps.weather.yearly import RegionYear, YearlyWeather, yearly_weather

_KINDS, _SPECS = ("heating", "cooling"), (HDD, CDD)
_REFS = (V12.paragraph("27(d)"), V12.paragraph("27(c)"))


class WeatherTests(NamedTuple):
    degree_days: DegreeDays
    years: YearlyWeather
    checks: Sequence[Column]

    def link(self, table: Table[SiteYear]) -> Link:
        return table.link(self.years.table, self.years.of_unit.get)

    def holds(self, table: Table[SiteYear]) -> list[Expr]:
        return list(map(passed, map(self.link(table), self.checks)))

    def cause(self, row: SiteYear) -> str | None:
        """Why the unit-year fails, if its weather does."""
        own, pairs = self.years.of_unit.get(row), zip(_KINDS, self.checks, strict=True)
        failed = [kind for kind, check in pairs if own and self.years.table.value(check, own) == FAIL]
        return f"its {' and '.join(failed)} degree days are over 20% off the baseline's" if failed else None


def _test(context: Context, years: YearlyWeather, kind: int) -> Column:
    """An explanation lets a kind of degree days pass that hardly counts beside the other."""
    table, now, before, symbol = years.table, years.now[kind], years.before[kind], _SPECS[kind].symbol
    holds = within(now, before, Cited(TOLERANCE))
    is_minor = all_of(
        *(exceeds((both[0] + both[1]) * Cited(MINOR), both[kind]) for both in (years.now, years.before))
    )
    reasons = {
        row: context.checks.explanation_of(WEATHER_CHANGED, (years.name(row), row.year)) for row in table.rows
    }
    minor = table.only(reasons.get, when(is_minor, "yes", "no"))
    minor = table.add(
        f"minor_{symbol}", "Explained, and under 5% of both kinds", ref=MINOR.source, expr=minor
    )

    def message(row: RegionYear) -> str:
        if not table.value(is_minor, row):
            outcome = " No explanation lifts that, as they are 5% or more of all." if reasons[row] else ""
        elif reasons[row]:
            outcome = f" They pass, being under 5% of all degree days. Explanation: {reasons[row]}"
        else:
            cells = f'Finding "{WEATHER_CHANGED}", Applies to "{years.name(row)}", Year "{row.year}"'
            outcome = (
                f" They are under 5% of all degree days, so a row on Explanations lets them pass ({cells})."
            )
        return (
            f"{years.name(row)} had {table.value(now, row):,.6g} {_KINDS[kind]} degree days in {row}, over 20% "
            f"off the baseline's {table.value(before, row):,.6g}.{outcome}"
        )

    for row in table.rows:
        if table.value(minor, row) == "yes" and not table.value(holds, row):
            passing = DeviationKind(
                "Degree days outside 20%, explained", "credited because of it", _REFS[kind]
            )
            context.calculation.deviations.append(Deviation(passing, years.name(row), None, message(row)))
            context.findings.report(WEATHER_CHANGED, years.place(row, symbol.lower()), message(row))
    return context.checks.add(
        WEATHER_CHANGED,
        table,
        f"{_KINDS[kind].capitalize()} degree days are within 20% of the baseline's",
        passes=first_of(any_of(holds, says(minor, "yes")), holds),
        ref=_REFS[kind],
        place=lambda row: years.place(row, symbol.lower()),
        message=message,
    )


def _report(context: Context, years: YearlyWeather) -> None:
    for spec, now, before in zip(_SPECS, years.now, years.before, strict=True):
        for number, row in enumerate(years.table.rows):
            if number == 0 or years.table.rows[number - 1].region != row.region:
                context.applied(spec, f"{years.name(row)}, baseline", cell(before, number))
            context.applied(spec, f"{years.name(row)}, {row}", cell(now, number))


def check_weather(context: Context, rows: Sequence[SiteYear]) -> WeatherTests:
    degree_days = count_degree_days(context, (row.site for row in rows))
    years = yearly_weather(context, degree_days, rows, _REFS)
    _report(context, years)
    return WeatherTests(degree_days, years, [_test(context, years, kind) for kind in (0, 1)])
