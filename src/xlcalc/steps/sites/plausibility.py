"""Figures that are too good or too odd to be true, as a wrong unit or a missing series would give."""

from collections.abc import Callable

from xlcalc.model.expressions.cases import Nothing, first_of, only, plus
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr
from xlcalc.model.expressions.functions import (
    all_of,
    any_of,
    at_least,
    at_most,
    convert,
    maximum,
    minimum,
    positive,
)
from xlcalc.model.periods import Year
from xlcalc.model.table import Row, Table
from xlcalc.model.texts import PLAUSIBLE, rule
from xlcalc.schema.findings.sites import INTENSITY_UNUSUAL, OTHER_EMISSIONS_FELL, SAVINGS_IMPLAUSIBLE
from xlcalc.steps.claim.size_limit import as_electricity
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.sites.closing import Outcome
from xlcalc.steps.sites.sites import Site
from xlcalc.steps.sites.unit_years import UnitYears, saved

_LEAST = Default(
    "k_least", "Least share of its baseline that a building or farm is expected to keep", 0.2, "", PLAUSIBLE
)
_LOWEST = Default(
    "EUI_min", "Least energy that a building is expected to use in a year", 2, "kWh/m2", PLAUSIBLE
)
_HIGHEST = Default(
    "EUI_max", "Most energy that a building is expected to use in a year", 2000, "kWh/m2", PLAUSIBLE
)
_MOST_SHOWN = 2000
_WHOLE_YEARS, _NOTHING_WITHHELD = Nothing(), Nothing("tCO2")


def _keeps(used: Expr, baseline: Expr) -> Expr:
    return at_least(used, baseline * Cited(_LEAST))


def _or_else(test: Expr, *excuses: Expr) -> Expr:
    """`test`, or any of the excuses that a row has."""
    return first_of(any_of(test, *excuses), *(any_of(test, excuse) for excuse in excuses), test)


def _shown(context: Context, table: Table[Row], *tests: Expr) -> Callable[[Expr], Expr]:
    """Keeps a value to the rows whose tests are written out: all, or in a large portfolio those that fail."""
    if len(table) <= _MOST_SHOWN:
        return lambda value: value
    text = (
        f"With over {_MOST_SHOWN:,} rows, savings and energy per square metre are all tested at the run, "
        "and written out only for those that fail."
    )
    context.interpret("Plausible values", text, PLAUSIBLE)
    fails = [False in results for results in zip(*(test.over(table) for test in tests), strict=True)]
    return lambda value: only(table, fails, value)


def check_savings(units: UnitYears, what: str, used: Expr, baseline: Expr, *excuses: Expr) -> None:
    """Asks about each year that is over 80% below its baseline in `what`, unless one of the `excuses` holds."""
    units.question(
        SAVINGS_IMPLAUSIBLE,
        f"It keeps a fifth or more of its baseline {what}" + (", or replaces it" if excuses else ""),
        passes=_or_else(_keeps(used, baseline), *excuses),
        message=lambda row: (
            f"In {row.year_name}, {row.site.name} is over 80% below its baseline in {what}. Look for a wrong unit, a "
            "wrong size or missing readings; if it closed, enter its Crediting end."
        ),
    )


def _over_the_period(units: UnitYears, baseline: Column, used: Column) -> tuple[Expr, Expr]:
    """A part year may have few of its unit's deliveries, or none, so it takes the sums of all the unit's years."""
    table = units.table
    readings = units.metering.readings

    def has_deliveries(site: Site) -> bool:
        fuels = (series for item, series in readings.of(site.name).items() if item.fuels)
        return any(not reading.is_metered_use for series in fuels for reading in series)

    is_year = units.context.calendar.is_year
    lumpy = {row for row in table.rows if not is_year(row.year_days) and has_deliveries(row.site)}
    yearly = units.over_year(baseline), units.over_year(used)
    if not lumpy:
        return yearly
    years = table.gather(table, lambda row: row.site, lambda row: row.site if row in lumpy else None)
    return first_of(years.sum(baseline), yearly[0]), first_of(years.sum(used), yearly[1])


def _check_energy_kept(units: UnitYears, outcome: Outcome) -> None:
    """A year whose gain is withheld overstates nothing.

    One form replaces the other if it rises by a fifth of the other's fall. The two together then keep a fifth,
    since they lose at most four fifths of that fall, so they need no test of their own.
    """
    power = units.over_year(outcome.baseline_power), units.over_year(outcome.power)
    fuel = units.over_year(outcome.baseline_fuel), units.over_year(outcome.fuel)
    burnt = _over_the_period(units, outcome.baseline_fuel, outcome.fuel)
    step = units.table.steps(PLAUSIBLE)
    shown = _shown(units.context, units.table, *(_keeps(used, baseline) for baseline, used in (power, burnt)))
    of_power = saved(*power)
    of_fuel = as_electricity(saved(*fuel))
    if of_power.applies and of_fuel.applies:
        of_power = step("ES_EC", "Fall in electricity", "MWh", shown(of_power))
        of_fuel = step("ES_FC", "Fall in fuel, counted at a third", "MWh", shown(of_fuel))
    sides = {"electricity": (power, of_power, of_fuel), "fuel": (burnt, of_fuel, of_power)}
    for what, ((baseline, used), fall, other) in sides.items():
        replaced = at_least(0, fall * Cited(_LEAST) + other)
        check_savings(
            units, what, shown(used), baseline, replaced, positive(units.over_year(outcome.invalid))
        )


def check_intensity(
    context: Context,
    table: Table[Row],
    about: Callable[[Row], tuple[Site, Year | None]],
    power: Expr,
    fuel: Expr,
    fraction: Expr = _WHOLE_YEARS,
    withheld: Expr = _NOTHING_WITHHELD,
    baseline: tuple[Expr, Expr] | None = None,
) -> None:
    """Asks about each building with a floor area that uses too little or too much energy for it.

    Its `power` and `fuel` are for a `fraction` of a year, if it has one.

    `baseline` is the electricity and fuel that it is compared with, which are tested alike.
    """
    records = {row: record for row in table.rows if (record := about(row)[0].record)["gfa"]}
    if not records:
        return
    area = table.take(next(iter(records.values())).sheet, "gfa", records.get, "m2")

    def per_area(electricity: Expr, burnt: Expr) -> Expr:
        rate = convert(plus(electricity, convert(burnt, "GJ", "MWh")), "MWh", "kWh") / area
        return first_of(rate / fraction, rate)

    def is_usual(least: Expr, most: Expr) -> Expr:
        return all_of(at_least(least, Cited(_LOWEST)), at_most(most, Cited(_HIGHEST)))

    now = per_area(power, fuel)
    before = per_area(*baseline) if baseline else Nothing("kWh/m2")
    shown = _shown(context, table, is_usual(now, now), is_usual(before, before))
    step = table.steps(PLAUSIBLE)
    now = step("EUI", "Energy used in a year", "kWh/m2", shown(now))
    before = step("EUI_BL", "The same for its baseline", "kWh/m2", shown(before))
    usual = first_of(is_usual(minimum(now, before), maximum(now, before)), is_usual(now, now))

    def message(row: Row) -> str:
        name = about(row)[0].name
        rate = table.value(now, row)
        if _LOWEST.value <= round(rate, 6) <= _HIGHEST.value:
            name = f"The baseline of {name}"
            rate = table.value(before, row)
        return (
            f"{name} uses {rate:,.{(1 if rate < 10 else 0)}f} kWh/m2 a year, but 2 to 2,000 is usual for a "
            "building. Check the Unit of its readings, and its floor area."
        )

    context.checks.add(
        INTENSITY_UNUSUAL,
        table,
        "The building uses 2 to 2,000 kWh/m2 a year",
        passes=_or_else(usual, positive(withheld)),
        ref=PLAUSIBLE,
        place=lambda row: records[row].place("gfa"),
        message=message,
        about=lambda row: (about(row)[0].name, about(row)[1]),
    )


def check_other_emissions(units: UnitYears, baseline: Expr, other: Expr) -> None:
    """Asks about each year whose `other` emissions are below those of its `baseline`."""
    table = units.table
    units.question(
        OTHER_EMISSIONS_FELL,
        "Other emissions do not fall, so all savings are checked against the size limit",
        passes=at_least(first_of(other, 0), baseline),
        ref=rule("other emissions"),
        message=lambda row: (
            f"The Other emissions of {row.site.name} are below its baseline's "
            f"{table.value(baseline, row):,.6g} t in {row.year_name}, so they earn credits. But the energy "
            "behind them is unknown, and cannot be checked against the size limit. Enter bought heat or "
            "cooling as a fuel."
        ),
    )


def check_plausible(units: UnitYears, outcome: Outcome) -> None:
    """Asks about savings and intensities that a wrong unit or a missing series would give."""
    _check_energy_kept(units, outcome)
    check_intensity(
        units.context,
        units.table,
        lambda row: (row.site, row.year_name),
        units.over_year(outcome.power),
        units.over_year(outcome.fuel),
        units.over_year(units.fraction),
        units.over_year(outcome.invalid),
        (units.over_year(outcome.baseline_power), units.over_year(outcome.baseline_fuel)),
    )
    check_other_emissions(units, units.over_year(outcome.baseline[2]), units.over_year(outcome.project[2]))
