"""Paragraph 27(c) and (d): each year's degree days against the baseline's."""

from collections.abc import Sequence
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import TOLERANCE, V12
from xlcalc.methods.ams_ii_e.parameters import CDD, HDD
from xlcalc.model.calculation import FAIL
from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Cited, Column, Expr
from xlcalc.model.expressions.functions import all_of, any_of, exceeds, negation, says, share, when, within
from xlcalc.model.expressions.links import RowLink, cell
from xlcalc.model.table import Table
from xlcalc.schema.findings.weather import WEATHER_CHANGED
from xlcalc.steps.inputs.checks import passed
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.sites.sites import SiteYear
from xlcalc.steps.weather.degree_days import MINOR, DegreeDays, count_degree_days
from xlcalc.steps.weather.yearly import RegionYear, YearlyWeather, yearly_weather

_KINDS, _SPECS = ("heating", "cooling"), (HDD, CDD)
_REFS = (V12.paragraph("27(d)"), V12.paragraph("27(c)"))
_LET_PASS = DeviationKind(
    "Degree days outside 20%, explained", "credited because of it", V12.paragraph("27(c) and (d)")
)
_NONE, _RISE, _MINOR_KIND, _SMALL_FALL = "no", "a rise", "minor kind", "small fall"
_GROUNDS = {
    _RISE: "A rise can only lower the claim.",
    _MINOR_KIND: "They are under 5% of all degree days.",
    _SMALL_FALL: "The fall is under 5% of the baseline's HDD and CDD together.",
}


class WeatherTests(NamedTuple):
    degree_days: DegreeDays
    years: YearlyWeather
    checks: Sequence[Column]
    excuses: Sequence[Column]

    def link(self, table: Table[SiteYear]) -> RowLink:
        return table.link(self.years.table, self.years.of_unit.get)

    def holds(self, table: Table[SiteYear]) -> list[Expr]:
        return list(map(passed, map(self.link(table), self.checks)))

    def changes(self, table: Table[SiteYear]) -> list[Expr]:
        """The relative change in heating and in cooling degree days. A rise that is explained counts as none."""
        link = self.link(table)
        changes = []
        for now, before, excuse in zip(self.years.now, self.years.before, self.excuses, strict=True):
            change = share(link(now), link(before), 1) - 1
            changes.append(first_of(when(says(link(excuse), _RISE), 0, change), change))
        return changes

    def mild_winter(self, table: Table[SiteYear]) -> Expr:
        """The share by which heating degree days fell, where only an explanation lets so small a fall pass."""
        link = self.link(table)
        fall = 1 - share(link(self.years.now[0]), link(self.years.before[0]), 1)
        return when(says(link(self.excuses[0]), _SMALL_FALL), fall, 0)

    def cause(self, row: SiteYear) -> str | None:
        """Why the unit-year fails, if its weather does."""
        own = self.years.of_unit.get(row)
        pairs = zip(_KINDS, self.checks, strict=True)
        failed = [kind for kind, check in pairs if own and self.years.table.value(check, own) == FAIL]
        return (
            (f"its {' and '.join(failed)} degree days differ from the baseline's by over 20%")
            if failed
            else None
        )


class _KindTest(NamedTuple):
    """The test of heating or of cooling degree days."""

    check: Column
    # Why an explanation lets a failure pass: one of the words above. Only explained years have a value.
    excuse: Column


def _ground_for_excuse(years: YearlyWeather, kind: int) -> Expr:
    """The ground on which an explanation would let this kind of degree days pass."""
    now = years.now[kind]
    before = years.before[kind]
    least_now, least_before = ((both[0] + both[1]) * Cited(MINOR) for both in (years.now, years.before))
    is_minor = all_of(exceeds(least_now, now), exceeds(least_before, before))
    fall = when(exceeds(least_before, before - now), when(is_minor, _MINOR_KIND, _SMALL_FALL), _NONE)
    return when(within(now, before, Cited(TOLERANCE)), _NONE, when(exceeds(now, before), _RISE, fall))


def _failure(years: YearlyWeather, kind: int, row: RegionYear) -> str:
    now, before = (years.table.value(both[kind], row) for both in (years.now, years.before))
    return (
        f"{years.name(row)} had {now:,.6g} {_KINDS[kind]} degree days in {row}, which differs by over 20% "
        f"from the baseline's {before:,.6g}."
    )


def _why_they_pass(kind: int, ground: str) -> str:
    cut = (
        " The baseline's fuel is first cut in the same proportion."
        if (kind, ground) == (0, _SMALL_FALL)
        else ""
    )
    return _GROUNDS[ground] + cut


def _reason(context: Context, years: YearlyWeather, row: RegionYear) -> str | None:
    return context.checks.explanation_of(WEATHER_CHANGED, (years.name(row), row.year))


def _test(context: Context, years: YearlyWeather, kind: int) -> _KindTest:
    table = years.table
    symbol = _SPECS[kind].symbol
    holds = within(years.now[kind], years.before[kind], Cited(TOLERANCE))
    ground = _ground_for_excuse(years, kind)
    explained = table.only(lambda row: _reason(context, years, row), ground)
    excuse = table.add(
        f"excuse_{symbol}", "Why they can be accepted with an explanation", ref=MINOR.source, expr=explained
    )

    def message(row: RegionYear) -> str:
        if (own := table.value(ground, row)) in _GROUNDS:
            cells = f'Finding "{WEATHER_CHANGED}", Applies to "{years.name(row)}", Year "{row.year}"'
            advice = (
                f"They are accepted if you add a row on Explanations ({cells}). {_why_they_pass(kind, own)}"
            )
        else:
            advice = (
                "They cannot be accepted with an explanation: the fall is 5% or more of the baseline's HDD "
                "and CDD together."
            )
        return f"{_failure(years, kind, row)} {advice}"

    check = context.checks.add(
        WEATHER_CHANGED,
        table,
        f"{_KINDS[kind].capitalize()} degree days are within 20% of the baseline's",
        passes=first_of(any_of(holds, negation(says(excuse, _NONE))), holds),
        ref=_REFS[kind],
        place=lambda row: years.place(row, symbol.lower()),
        message=message,
    )
    return _KindTest(check, excuse)


def _list_deviations(context: Context, years: YearlyWeather, tests: Sequence[_KindTest]) -> None:
    """One for each region and year, so that its tonnes count once even if both kinds are explained."""
    for number, row in enumerate(years.table.rows):
        excused = {
            kind: test.excuse for kind, test in enumerate(tests) if test.excuse.values[number] in _GROUNDS
        }
        if not excused:
            continue
        sentences = [
            f"{_failure(years, kind, row)} They are accepted, since you explained them. "
            f"{_why_they_pass(kind, excuse.values[number])}"
            for kind, excuse in excused.items()
        ]
        message = f"{' '.join(sentences)} Explanation: {_reason(context, years, row)}"
        context.findings.report(
            WEATHER_CHANGED, years.place(row, _SPECS[min(excused)].symbol.lower()), message
        )
        without = {excuse: {number: _NONE} for excuse in excused.values()}
        context.calculation.deviations.append(
            Deviation(_LET_PASS, years.name(row), row.days, message, None, without)
        )


def _report(context: Context, years: YearlyWeather) -> None:
    for spec, now, before in zip(_SPECS, years.now, years.before, strict=True):
        for number, row in enumerate(years.table.rows):
            if number == 0 or years.table.rows[number - 1].region != row.region:
                context.applied(spec, f"{years.name(row)}, baseline", cell(before, number))
            context.applied(spec, f"{years.name(row)}, {row}", cell(now, number))


def check_weather(context: Context, rows: Sequence[SiteYear]) -> WeatherTests:
    """Tests the degree days of each row's year against the baseline's, and returns the verdicts."""
    degree_days = count_degree_days(context, (row.site for row in rows))
    years = yearly_weather(context, degree_days, rows, _REFS)
    _report(context, years)
    tests = [_test(context, years, kind) for kind in (0, 1)]
    _list_deviations(context, years, tests)
    return WeatherTests(degree_days, years, [test.check for test in tests], [test.excuse for test in tests])
