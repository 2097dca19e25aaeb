"""The use that the fits expect in the period's weather, and the savings against it."""

from typing import NamedTuple

from xlcalc.model.calculation import Chart
from xlcalc.model.expressions.cases import Nothing, first_of, scaled
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr
from xlcalc.model.expressions.functions import (
    convert,
    maximum,
    positive,
    says,
    share,
    square_root,
    student_t,
    when,
)
from xlcalc.model.periods import Span
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import rule
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.sites.sites import SiteYear
from xlcalc.steps.sites.unit_years import UnitYears
from xlcalc.steps.weather.degree_days import DegreeDays
from xlcalc.steps.weather.regression import Fits, series_table
from xlcalc.steps.weather.series import FittedSeries, FormOfEnergy
from xlcalc.steps.weather.use import SeriesDays, add_degree_days, add_use, in_mwh, stretches_table

ADJUSTED = rule("weather-adjusted reductions")
_G14 = "ASHRAE Guideline 14, fractional savings uncertainty"
_RISK = Default("risk_90", "Chance that the saving lies outside its range", 0.1, "", ADJUSTED)
_EMPIRICAL = Default("k_G14", "Factor for the error of a fit", 1.26, "", _G14)
_SMALL_SAMPLE = Default("n_G14", "Allowance for few baseline readings", 2, "", _G14)
# A unit's year, with the year of the series that it is part of.
_Member = tuple[SeriesDays, SiteYear]


class Savings(NamedTuple):
    """Columns of `table`, over the whole period. The last two leave out the years that are not credited.

    `shift` is what the weather adds to the reductions.
    """

    table: Table[FittedSeries]
    expected: Column
    measured: Column
    saved: Column
    saved_range: Column
    tonnes: Column
    shift: Column
    uncertainty: Column


def _add_expected(table: Table[SeriesDays], days: Column, fits: Fits, weather: DegreeDays) -> Column:
    hdd, cdd = add_degree_days(table, weather, lambda row: row.series.region.by_month_or_day(row.days))
    fit = table.link(fits.table, lambda row: row.series)
    value = fit(fits.base) * days + fit(fits.heating) * hdd + fit(fits.cooling) * cdd
    return table.add("E_fit", "Use by the fit", unit="MWh", ref=ADJUSTED, expr=value)


def _of_units(
    units: UnitYears, years: Table[SeriesDays], rows: list[_Member], withheld: Column
) -> list[Expr]:
    """For each year of a series: the claim's baseline, the use, that baseline in tonnes, and the part that earns."""
    title = "The energy of each fitted building as the claim has it, times the buildings that it stands for."
    table = units.context.table("Fitted buildings", title, rows, Subject.EVIDENCE)
    table.label("ID", lambda row: row[1].site.name)
    table.label("Energy", lambda row: row[0].series.energy.name)
    table.label("Year", lambda row: row[1].year)
    step = table.steps(ADJUSTED)
    energies = dict.fromkeys(stretch.series.energy for stretch in years.rows)
    baselines, uses, factors = zip(*(_as_claimed(table, units, energy) for energy in energies), strict=True)
    before = step("E_BL", "Baseline of the claim", "MWh", first_of(*baselines, 0))
    measured = step("E_y", "Measured use", "MWh", first_of(*uses, 0))
    factor = step("EF", "Factor of the baseline", "tCO2/MWh", first_of(*factors, 0))
    is_withheld = positive(table.link(units.table, lambda row: row[1])(withheld))
    one_or_zero = first_of(when(is_withheld, 0, 1), 1) if is_withheld.applies else Nothing()
    earns = step("k_earns", "Its reductions are credited (1 is yes)", "", one_or_zero)
    own = years.gather(table, by=lambda row: row[0])
    return [own.sum(before), own.sum(measured), *(own.sum_of_products(before, x) for x in (factor, earns))]


def _as_claimed(table: Table[_Member], units: UnitYears, energy: FormOfEnergy) -> list[Expr]:
    own = table.link(units.table, lambda row: row[1] if row[0].series.energy is energy else None)
    unit = f"tCO2/{energy.baseline.unit_name}"
    step = units.table.steps(ADJUSTED)
    factor = step(f"EF_BL,{energy.name}", f"Factor of baseline {energy.name}", unit, energy.factor)
    weight = Nothing() if units.weight is None else own(units.weight)
    amounts = [scaled(in_mwh(own(column), column), weight) for column in (energy.baseline, energy.measured)]
    return [*amounts, convert(own(factor), unit, "tCO2/MWh")]


def work_out_savings(units: UnitYears, withheld: Column, fits: Fits, weather: DegreeDays) -> Savings:
    """Return each fit's savings. `withheld` are the reductions of each building and year that are not credited."""
    rows = [
        SeriesDays(one, span) for one in fits.table.rows for span in sorted({row.span for row in one.years})
    ]
    members = [(stretch, row) for stretch in rows for row in stretch.series.years if row.span == stretch.days]
    title = "The use that each fit expects in a year's actual weather, against the use measured."
    years, days = stretches_table(units.context, "Expected use", title, rows)
    by_fit: Expr = _add_expected(years, days, fits, weather)
    if units.weight is not None:
        by_fit = scaled(by_fit, years.link(units.table, dict(members).get)(units.weight))
    baseline_sum, measured_sum, emitted, earning = _of_units(units, years, members, withheld)
    step = years.steps(ADJUSTED)
    before = step("E_BL", "Baseline of the claim", "MWh", baseline_sum)
    is_fitted = says(years.link(fits.table, lambda row: row.series)(fits.varies), "yes")
    expected = step("E_exp", "Expected use", "MWh", when(is_fitted, by_fit, before))
    measured = step("E_y", "Measured use", "MWh", measured_sum)
    factor = step("EF", "Factor of the baseline", "tCO2/MWh", share(emitted, before))
    credited_factor = scaled(factor, share(earning, before))
    counted = step("EF_earns", "That factor, times the share that is credited", "tCO2/MWh", credited_factor)

    title = "The savings of each fit over the period, with their uncertainty at 90%."
    table = series_table(units.context, "Weather-adjusted savings", title, fits.table.rows)
    own = table.gather(years, by=lambda row: row.series)
    step = table.steps(ADJUSTED)
    total = step("E_exp", "Expected use", "MWh", own.sum(expected))
    used = step("E_y", "Measured use", "MWh", own.sum(measured))
    saved = step("ES_w", "Energy saved", "MWh", total - used)
    avoided = step("BE_w", "Emissions of the expected use", "tCO2", own.sum_of_products(expected, factor))
    tonnes = step("ER_w", "Energy saved, in tonnes", "tCO2", avoided - own.sum_of_products(measured, factor))
    credited = own.sum_of_products(expected, counted)
    claimed = own.sum_of_products(before, counted)
    avoided_credited = step("BE_w,earns", "Those emissions, as far as they are credited", "tCO2", credited)
    shift = step("dBE_w", "Those, less the baseline of the claim", "tCO2", avoided_credited - claimed)

    fit = table.link(fits.table, lambda one: one)
    step = table.steps(_G14)
    bills = step("m", "Bills or months in the period", "", own.sum(days) / fit(fits.length))
    t = step("t", "Student's t at 90%", "", student_t(Cited(_RISK), fit(fits.freedom)))
    root = square_root((1 + Cited(_SMALL_SAMPLE) / fit(fits.points)) / bills)
    by_guideline = when(says(fit(fits.varies), "yes"), t * Cited(_EMPIRICAL) * fit(fits.cv_rmse) * root, 0)
    spread = step("u", "Uncertainty, as a share of the expected use", "", by_guideline)
    saved_range = step("U_E", "Uncertainty of the energy saved", "MWh", spread * maximum(0, total))
    uncertainty = step("U", "Uncertainty in tonnes", "tCO2", spread * maximum(0, avoided_credited))
    return Savings(table, total, used, saved, saved_range, tonnes, shift, uncertainty)


def chart_by_month(context: Context, fits: Fits, weather: DegreeDays) -> Chart:
    """The metered use of all fitted series in each month of the period, against the fits'."""
    series = fits.those("yes")
    rows = sorted((SeriesDays(one, month) for one in series for month in one.period.by_month()), key=_month)
    title = "Each fit in the months of the period."
    table, days = stretches_table(context, "Use and weather by month", title, rows)
    expected = _add_expected(table, days, fits, weather)
    measured = add_use(context, table, "Project", lambda one: one.after)
    title = "All fitted energy as metered, against the baseline's use in the same weather."
    months = context.table(
        "Measured against expected", title, dict.fromkeys(map(_month, rows)), Subject.EVIDENCE
    )
    label = months.label("Month", lambda month: f"{month.first:%Y-%m}")
    own = months.gather(table, by=_month)
    lines = [
        months.add("E_fit", "Expected", unit="MWh", ref=ADJUSTED, expr=own.sum(expected)),
        months.add("E", "Measured", unit="MWh", ref=ADJUSTED, expr=own.sum(measured)),
    ]
    title = "Measured use, and that expected in the same weather"
    return Chart(title, label, lines, range(len(months)), lines=True, headline=True)


def _month(stretch: SeriesDays) -> Span:
    return Span.of_month(stretch.days.first.year, stretch.days.first.month)
