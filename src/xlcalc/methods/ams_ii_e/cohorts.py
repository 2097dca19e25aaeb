"""Which benchmark each unit takes under options 2 and 3: a given figure, or the sample of its cohort."""

from collections.abc import Mapping
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import V12, baseline_by_area, baseline_by_occupants
from xlcalc.methods.ams_ii_e.buildings import Buildings
from xlcalc.methods.ams_ii_e.parameters import GFA, OCCUPANCY, SE_GFA, SE_OCC
from xlcalc.methods.ams_ii_e.sampling import Samples
from xlcalc.methods.ams_ii_e.sheets import BENCHMARK, BENCHMARK_NEW, NEW
from xlcalc.model.expressions.expr import Expr
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import Span
from xlcalc.model.records import Record
from xlcalc.model.texts import Equation
from xlcalc.schema.findings.methods import buildings as found
from xlcalc.schema.spec import ParameterSpec
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.timeline import is_whole_years
from xlcalc.steps.intake.readings import ELECTRICITY
from xlcalc.steps.metering.tally import Metering
from xlcalc.steps.metering.timeframes import Side, Timeframe
from xlcalc.steps.sites.sites import Site, SiteYear, by_year, require_whole_window, site_years, unmetered_in


class Standard(NamedTuple):
    """A kind of standardized baseline: its figure, its equation, and the size that the figure is per."""

    spec: ParameterSpec
    baseline: Equation[[Expr, Expr]]
    ref: str
    size: ParameterSpec
    symbol: str
    description: str


PER_AREA = Standard(SE_GFA, baseline_by_area, V12.paragraph(36), GFA, "GFA", "Floor area")
PER_OCCUPANT = Standard(SE_OCC, baseline_by_occupants, V12.paragraph(39), OCCUPANCY, "Occ", "Occupants")


class Cohort(NamedTuple):
    category: str
    region: str
    age: str

    def __str__(self) -> str:
        return f"{self.category}, {self.region}, {self.age}"


class Cohorts(NamedTuple):
    standard: Standard
    of: Mapping[Site, Cohort]
    rows: list[SiteYear]
    # The unit-years whose benchmark is on Parameters.
    given: Mapping[SiteYear, Record]
    # The benchmark units that the others need, and their readings.
    samples: Mapping[Cohort, list[Site]]
    timeframes: Mapping[Site, Timeframe]


def _cohorts_of(buildings: Buildings) -> dict[Site, Cohort]:
    regions: dict[str, str] = {}
    return {
        site: Cohort(
            buildings.category(site),
            regions.setdefault(fold(region := site.record["region"] or ""), region),
            "new" if site.type in (NEW, BENCHMARK_NEW) else "existing",
        )
        for site in buildings.sites
    }


def _question_seasons(context: Context, site: Site, period: Span) -> None:
    """A benchmark is a year's figure, which a mild season undercuts with no saving at all."""
    if not is_whole_years(period):
        name = None
        place = context.project.place("period_end")
        if site.joins_or_leaves:
            name = site.name
            place = site.record.place("end" if period.last < context.period.last else "start")
        message = (
            f"{name or 'The project'} is credited from {period}, which is not a whole number of years. The "
            "benchmark is scaled by days, so a season of low use could be credited as a saving. Claim whole "
            "years if you can."
        )
        context.checks.needs_explaining(found.BENCHMARK_PART_YEAR, place, message, (name, None))


def _question_benchmarks(context: Context, cohorts: Cohorts, entered: Mapping[Cohort, list[Site]]) -> None:
    symbol = cohorts.standard.spec.symbol
    for cohort, sites in entered.items():
        place = sites[0].record.place("type")
        if cohort not in cohorts.samples:
            message = (
                f"The benchmark sample of {cohort} is not used: no building matches it, or {symbol} is given."
            )
            context.findings.report(found.COMPARISON_UNUSED, place, message)
        elif cohorts.standard is PER_AREA:
            message = f"{symbol} of {cohort} is computed here, and is not an approved standardized baseline."
            context.findings.report(found.BENCHMARK_NOT_APPROVED, place, message)
    if cohorts.samples and not is_whole_years(context.window):
        message = (
            f"The benchmark is measured from {context.window}, which is not a whole number of years, so a "
            "season of high use may count twice and raise it. Make the baseline period whole years if you "
            "can."
        )
        place = context.project.place("baseline_start")
        context.checks.needs_explaining(found.BENCHMARK_PART_YEAR, place, message, (symbol, None))
    served: dict[Record, set[tuple[str, str]]] = {}
    for row, record in cohorts.given.items():
        served.setdefault(record, set()).add((cohorts.of[row.site].category, cohorts.of[row.site].age))
    shared = [record for record, kinds in served.items() if len(kinds) > 1]
    for record in shared:
        context.checks.needs_explaining(
            found.BENCHMARK_SHARED,
            record.place("applies_to"),
            f"This {symbol} applies to several categories, or to both new and existing buildings. The "
            "methodology needs a separate benchmark for each. Give each a row, with Applies to such as "
            '"Office new" or "Office retrofit".',
            (symbol, None),
        )


def match_cohorts(metering: Metering, buildings: Buildings, samples: Samples, standard: Standard) -> Cohorts:
    """Finds the benchmark of each building: a figure on Parameters, or the sample of its category and region."""
    context = metering.context
    book = metering.context.parameters
    of = _cohorts_of(buildings)
    benchmarks = (site for site in buildings.sites if site.type in (BENCHMARK, BENCHMARK_NEW))
    entered = grouped(benchmarks, of.__getitem__)
    spec = standard.spec
    if entered:
        context.use_window()
    unmetered = {cohort: unmetered_in(metering, sites) for cohort, sites in entered.items()}
    rows = []
    given = dict[SiteYear, Record]()
    used = {}
    for site in buildings.in_project:
        period = site.period
        if period is None:
            continue
        figures = {days: book.find(spec, site.scope, days) for days in context.calendar.pieces(period)}
        cohort = of[site]
        required = [ELECTRICITY]
        _question_seasons(context, site, period)
        if not all(figures.values()) and cohort in entered:
            used[cohort] = entered[cohort]
            required += unmetered[cohort]
        elif not all(figures.values()) and cohort.category and not book.was_refused(spec):
            context.findings.report(
                found.BENCHMARK_MISSING,
                site.record.place("category"),
                f"{site.name} has no benchmark. Give {spec.symbol} on Parameters, or add buildings of the "
                f"Type {BENCHMARK_NEW if site.type == NEW else BENCHMARK} with the same Category and Region.",
            )
        rows += (own := site_years(metering, site, required, samples.weight(site)))
        given |= {row: record for row in own if (record := figures[row.span])}
    rows = by_year(context, "Buildings", rows)
    peers = [site for sites in used.values() for site in sites]
    require_whole_window(metering, peers)
    timeframes = {
        site: Timeframe(site.name, "Benchmark", context.window_mean.pieces, Side.BENCHMARK) for site in peers
    }
    cohorts = Cohorts(standard, of, rows, given, used, timeframes)
    _question_benchmarks(context, cohorts, entered)
    return cohorts
