"""A sample that misses 90/10 counts at the lower bound of its units' mean reductions."""

from collections.abc import Sequence
from typing import NamedTuple

from xlcalc.methods.ams_ii_e.parameters import N
from xlcalc.methods.ams_ii_e.precision import REF, TARGET, add_precision, add_t
from xlcalc.methods.ams_ii_e.sampling import Sample, Samples
from xlcalc.model.expressions.cases import Nothing, first_of, less, scaled
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr, Literal
from xlcalc.model.expressions.functions import at_most, exceeds, square_root, when
from xlcalc.model.findings import Code
from xlcalc.model.groups import grouped
from xlcalc.model.periods import Span, days_of
from xlcalc.model.table import Subject, Table
from xlcalc.model.years import year_label
from xlcalc.schema.findings.methods.buildings import PRECISION_MISSED, PRECISION_POOR
from xlcalc.steps.sites.consumption import AMOUNTS
from xlcalc.steps.sites.sites import Site, SiteYear
from xlcalc.steps.sites.unit_years import UnitYears

_WORST = Default("p_worst", "Precision beyond which a bound is not enough", 0.15, "", REF)
# The units of what adds up over time, as floor area and occupants do not.
_OVER_TIME = {quantity.unit for quantity in AMOUNTS}


class _Drawn(NamedTuple):
    """A table with one row for each sampled building and year, and the columns that its sample is judged by."""

    table: Table[SiteYear]
    quantities: list[Column]
    counted: Column
    fraction: Column


def _draw(units: UnitYears, samples: Samples, sampled: Sequence[Column], counted: Column) -> _Drawn:
    """Where a building's year has several rows, the first of them stands for their sum in a table of its own."""
    sampled_rows = [row for row in units.table.rows if samples.of(row)]
    years = grouped(sampled_rows, lambda row: (samples.of(row), row.site))
    if len(years) == len(sampled_rows) and not units.context.calendar.is_financial:
        return _Drawn(units.table, list(sampled), counted, units.fraction)
    order: dict[Sample | None, int] = {sample: number for number, sample in enumerate(samples.table.rows)}
    firsts = [rows[0] for rows in sorted(years.values(), key=lambda rows: order[samples.of(rows[0])])]
    title = "Each sampled building's figures for its whole year."
    table = units.context.table("Sampled years", title, firsts, Subject.TESTS)
    table.label("ID", lambda row: row.site.name)
    table.label("Year", lambda row: year_label(sample.year) if (sample := samples.of(row)) else None)

    def key(row: SiteYear) -> tuple[Sample | None, Site]:
        return samples.of(row), row.site

    own = table.gather(units.table, by=key, key=key)

    def carried(column: Column, value: Expr) -> Column:
        return table.add(column.symbol, column.description, unit=column.unit_name, ref=REF, expr=value)

    quantities = [carried(x, own.sum(x) if x.unit_name in _OVER_TIME else own.mean(x)) for x in sampled]
    fraction = carried(units.fraction, own.sum(units.fraction))
    return _Drawn(table, quantities, carried(counted, own.sum(counted)), fraction)


def _for_whole_years(samples: Samples, drawn: _Drawn, amount: Column) -> Column:
    """Buildings that join or leave within a year would otherwise seem to scatter by their days alone."""
    if amount.unit_name not in _OVER_TIME:
        return amount
    spans: dict[Sample, set[Span | None]] = {}
    for row in drawn.table.rows:
        if (sample := samples.of(row)) and row.site.period:
            spans.setdefault(sample, set()).add(row.site.period.overlap(days_of(sample.year)))
    if all(len(own) == 1 for own in spans.values()):
        return amount
    rate = drawn.table.only(samples.of, first_of(amount / drawn.fraction, amount))
    description = f"{amount.description}, at the rate of a whole year"
    return drawn.table.add(f"{amount.symbol},yr", description, unit=amount.unit_name, ref=REF, expr=rate)


def _precision(
    units: UnitYears, samples: Samples, drawn: _Drawn
) -> tuple[Table[tuple[Sample, Column]], Column]:
    members = samples.table.gather(drawn.table, by=samples.of).members
    sampled = [_for_whole_years(samples, drawn, each) for each in drawn.quantities]
    rows = {
        (sample, column): own
        for sample, own in zip(samples.table.rows, members, strict=True)
        for column in sampled
        if sum(column.values[number] is not None for number in own) > 1
    }
    title = "The precision of each sampled quantity, by year."
    table = units.context.table("Sampling precision", title, rows, Subject.TESTS)
    table.label("Group", lambda row: row[0].group)
    table.label("Year", lambda row: year_label(row[0].year))
    population = table.link(samples.table, lambda row: row[0])(samples.population)
    precision, needed = add_precision(table, rows, population)

    def check(code: Code, limit: Default, advice: str) -> None:
        units.context.checks.add(
            code,
            table,
            f"The sample's precision is {limit.value:.0%} or better",
            passes=at_most(precision, Cited(limit)),
            ref=limit.source,
            place=lambda row: samples.places[row[0]],
            message=lambda row: (
                f"{row[1].description} of {row[0].group} in {row[0].year} has a precision of "
                f"{table.value(precision, row):.1%}. The required 10% needs a sample of "
                f"{table.value(needed, row):,}. {advice}"
            ),
        )

    check(
        PRECISION_MISSED,
        TARGET,
        "So only the lower 90% confidence bound of the group's reductions is credited.",
    )
    check(PRECISION_POOR, _WORST, "Beyond 15%, meter more buildings.")
    return table, precision


def _margin(units: UnitYears, samples: Samples, sampled: Sequence[Column], counted: Column) -> Expr:
    drawn = _draw(units, samples, sampled, counted)
    quantities, precision = _precision(units, samples, drawn)
    title = (
        "How far the mean of each sample's reductions is lowered, if it does not reach a precision of 10% "
        "at 90% confidence."
    )
    table = units.context.table("Sampling bound", title, dict.fromkeys(row[0] for row in quantities.rows))
    table.label("Group", lambda row: row.group)
    table.label("Year", lambda row: year_label(row.year))
    step = table.steps(REF)
    own = table.gather(drawn.table, by=samples.of)
    worst = table.gather(quantities, by=lambda row: row[0]).max(precision)
    worst = step("p_max", "Worst precision of its quantities", "", worst)
    size = step("n", "Buildings in the sample", "", own.count(drawn.counted))
    spread = step("s", "Standard deviation of their reductions", "tCO2", own.deviation(drawn.counted))
    population = table.link(samples.table, lambda row: row)(samples.population)
    width = add_t(table, size) * spread / square_root(size) * square_root(1 - size / population)
    margin = step(
        "D_sample", "Taken off each building", "tCO2", when(exceeds(worst, Cited(TARGET)), width, 0)
    )
    units.context.interpret(
        "Sampling",
        "A group of N buildings counts as N times the mean of its sampled buildings, including those "
        "that fail a test. If the sample does not reach a precision of 10% at 90% confidence, the "
        "lower 90% bound of its mean reductions is used in place of the mean.",
        N.ref,
    )
    in_year = units.table.link(table, samples.of)(margin)
    return scaled(in_year, units.table.stack("share by days", lambda row: _share_of_its_year(samples, row)))


def _share_of_its_year(samples: Samples, row: SiteYear) -> Expr | None:
    """A year's deduction is shared by days among a building's rows, if it has several."""
    sample = samples.of(row)
    credited = row.site.period.overlap(days_of(sample.year)) if sample and row.site.period else None
    if credited is None or credited == row.span:
        return None
    return Literal(row.span.days) / Literal(credited.days)


def lower_bound(
    units: UnitYears, samples: Samples, sampled: Sequence[Column], counted: Column
) -> tuple[Column, Column]:
    """The deduction where one of the `sampled` quantities misses 90/10, and the reductions that are left."""
    margin = _margin(units, samples, sampled, counted) if samples.table.rows else Nothing("tCO2")
    margin = units.tonnes("D_sample", "Down to the lower bound of a sample that misses 90/10", REF, margin)
    return margin, units.tonnes("ER_bound", "Reductions within the bound", REF, less(counted, margin))
