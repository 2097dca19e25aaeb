"""Least squares of use per day on heating and cooling degree days per day, as live formulas."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xlcalc.model.expressions.cases import InUnit, first_of
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr
from xlcalc.model.expressions.functions import (
    all_of,
    any_of,
    at_least,
    at_most,
    days_between,
    exceeds,
    maximum,
    says,
    share,
    square_root,
    when,
)
from xlcalc.model.expressions.links import Group
from xlcalc.model.table import Subject, Table
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.weather.degree_days import DegreeDays
from xlcalc.steps.weather.series import FittedSeries
from xlcalc.steps.weather.use import FIT, SeriesDays, add_degree_days, add_use, stretches_table

_USE = "MWh/day"
_RATE = "degree_day/day"
_SLOPE = "MWh/degree_day"
_LEAST_SPREAD = Default("sd_least", "Least standard deviation of daily degree days that vary", 0.1, "", FIT)
# The same total in every month differs by 3% a day, only because months differ in length.
_LEAST_CHANGE = Default("cv_least", "Least such deviation, as a share of their mean", 0.04, "", FIT)
_COLLINEAR = Default("r2_most", "Squared correlation above which two terms are collinear", 0.99, "", FIT)


class Fits(NamedTuple):
    """Use per day is `base`, plus `heating` and `cooling` times their degree days per day: columns of `table`."""

    table: Table[FittedSeries]
    base: Column
    heating: Column
    cooling: Column
    # yes or no: whether the baseline's weather varies enough to fit anything to it.
    varies: Column
    collinear: Sequence[FittedSeries]
    points: Column
    # The mean days of a bill or month.
    length: Column
    freedom: Column
    r_squared: Column
    cv_rmse: Column

    def those(self, fitted: str) -> list[FittedSeries]:
        """The series for which `varies` says yes, or no."""
        return [one for one in self.table.rows if self.table.value(self.varies, one) == fitted]


class _Variable(NamedTuple):
    """A figure per day: in each interval, its mean in each series, and the one less the other."""

    rate: Column
    mean: Column
    centred: Column


def series_table(
    context: Context, name: str, title: str, series: Sequence[FittedSeries]
) -> Table[FittedSeries]:
    table = context.table(name, title, series, Subject.EVIDENCE)
    table.label("Of", lambda one: one.name)
    table.label("Energy", lambda one: one.energy.name)
    return table


def _variable(
    sums: Table[FittedSeries], points: Table[SeriesDays], symbol: str, what: str, unit: str, rate: Expr
) -> _Variable:
    own = points.add(symbol, f"{what} a day", unit=unit, ref=FIT, expr=rate)
    of_series = sums.gather(points, by=lambda row: row.series).mean(own)
    mean = sums.add(f"{symbol}_mean", f"Mean of {symbol}", unit=unit, ref=FIT, expr=of_series)
    off = InUnit(own - points.link(sums, lambda row: row.series)(mean), "")
    return _Variable(own, mean, points.add(f"d{symbol}", f"{symbol} less its mean", ref=FIT, expr=off))


def _moment(sums: Table[FittedSeries], own: Group, first: _Variable, second: _Variable) -> Column:
    a = first.rate.symbol
    b = second.rate.symbol
    value = own.sum_of_products(first.centred, second.centred)
    return sums.add(f"S_{a}{b}", f"Sum of d{a} × d{b}", ref=FIT, expr=value)


def _varies(
    table: Table[FittedSeries], sums: Table[FittedSeries], points: Table[SeriesDays], x: _Variable
) -> Column:
    mean = InUnit(table.link(sums, lambda one: one)(x.mean), "")
    spread = table.gather(points, by=lambda row: row.series).deviation(x.centred)
    varies = exceeds(spread, maximum(Cited(_LEAST_SPREAD), mean * Cited(_LEAST_CHANGE)))
    return table.add(f"v_{x.rate.symbol}", f"{x.rate.symbol} varies", ref=FIT, expr=when(varies, "yes", "no"))


def _slopes(
    table: Table[FittedSeries], moments: Iterable[Expr], h_varies: Expr, c_varies: Expr
) -> tuple[Column, Column, list[FittedSeries]]:
    """Both terms if both are positive, or else the one that explains more; and the series that are collinear."""
    (hh, cc, hc, he, ce) = moments
    step = table.steps(FIT)
    correlation = when(all_of(h_varies, c_varies), hc * hc / (hh * cc), 0)
    alike = step("r2_hc", "Squared correlation of h and c", "", correlation)
    determinant = when(all_of(h_varies, c_varies, at_most(alike, Cited(_COLLINEAR))), hh * cc - hc * hc, 0)
    divisor = step("D", "Determinant; 0 where h and c cannot be told apart", "", determinant)
    h_both = step("b_both", "Heating slope, with both terms", "", share(he * cc - ce * hc, divisor))
    c_both = step("c_both", "Cooling slope, with both terms", "", share(ce * hh - he * hc, divisor))
    h_alone = step("b_alone", "Heating slope alone, if positive", "", when(h_varies, maximum(0, he / hh), 0))
    c_alone = step("c_alone", "Cooling slope alone, if positive", "", when(c_varies, maximum(0, ce / cc), 0))
    one = when(at_least(h_alone * he, c_alone * ce), "heating", "cooling")
    best = when(all_of(exceeds(h_both, 0), exceeds(c_both, 0)), "both", one)
    terms = step("terms", "Terms that fit best", "", best)
    both = says(terms, "both")
    b = step("b_best", "Heating slope", "", when(both, h_both, when(says(terms, "heating"), h_alone, 0)))
    c = step("c_best", "Cooling slope", "", when(both, c_both, when(says(terms, "cooling"), c_alone, 0)))
    return b, c, [one for one in table.rows if table.value(alike, one) > _COLLINEAR.value]


def _points(
    context: Context, series: Sequence[FittedSeries], weather: DegreeDays
) -> tuple[Table[SeriesDays], Column, list[Expr]]:
    """The baseline's intervals, their days, and per day their heating and cooling degree days and their use."""
    covers = {SeriesDays(one, days): cover for one in series for days, cover in one.intervals.items()}
    title = "Each bill or month of the baseline: its use and its degree days, per day."
    table, days = stretches_table(context, "Baseline and weather", title, list(covers))
    use = add_use(context, table, "Baseline", lambda one: one.before)
    beyond = {row: cover.span for row, cover in covers.items() if cover.span != row.days}
    billed = days_between(*table.dates(beyond.get, "Bill from", "Bill to"))
    whole = table.add("d_bill", "Days of the whole bill", unit="day", ref=FIT, expr=first_of(billed, days))
    rates = [total / whole for total in add_degree_days(table, weather, covers.__getitem__)]
    return table, whole, [*rates, use / days]


def fit(context: Context, series: Sequence[FittedSeries], weather: DegreeDays) -> Fits:
    """Fit the daily use of each series in its baseline period to the degree days, and return the fits."""
    points, days, rates = _points(context, series, weather)
    sums = series_table(context, "Least squares", "The sums of a fit of e on h and c.", series)
    own = sums.gather(points, by=lambda row: row.series)
    h = _variable(sums, points, "h", "HDD", _RATE, rates[0])
    c = _variable(sums, points, "c", "CDD", _RATE, rates[1])
    e = _variable(sums, points, "e", "Use", _USE, rates[2])
    moments = [_moment(sums, own, *pair) for pair in ((h, h), (c, c), (h, c), (h, e), (c, e))]

    title = "A term counts if it varies and its slope is positive."
    choice = series_table(context, "Terms of the fits", title, series)
    h_varies = _varies(choice, sums, points, h)
    c_varies = _varies(choice, sums, points, c)
    linked = map(choice.link(sums, lambda one: one), moments)
    h_best, c_best, collinear = _slopes(choice, linked, says(h_varies, "yes"), says(c_varies, "yes"))

    table = series_table(context, "Weather fits", "Use a day = a + b × HDD a day + c × CDD a day.", series)
    chosen = table.link(choice, lambda one: one)
    summed = table.link(sums, lambda one: one)
    own = table.gather(points, by=lambda row: row.series)
    step = table.steps(FIT)
    either_varies = any_of(says(chosen(h_varies), "yes"), says(chosen(c_varies), "yes"))
    varies = step("fitted", "The weather varies enough for a fit", "", when(either_varies, "yes", "no"))
    heating = step("b", "Use for each heating degree day", _SLOPE, InUnit(chosen(h_best), _SLOPE))
    cooling = step("c", "Use for each cooling degree day", _SLOPE, InUnit(chosen(c_best), _SLOPE))
    intercept = summed(e.mean) - heating * summed(h.mean) - cooling * summed(c.mean)
    base = step("a", "Use a day without degree days", _USE, intercept)
    fitted = points.link(table, lambda row: row.series)
    residual = e.rate - (fitted(base) + fitted(heating) * h.rate + fitted(cooling) * c.rate)
    squares = own.sum_of_squares(points.add("r", "e less its fit", unit=_USE, ref=FIT, expr=residual))
    count = step("n", "Bills or months", "", own.count(days))
    length = step("d_mean", "Their mean length", "day", own.mean(days))
    terms = when(exceeds(heating, 0), 1, 0) + when(exceeds(cooling, 0), 1, 0)
    freedom = step("df", "Degrees of freedom", "", count - 1 - terms)
    explained = when(exceeds(terms, 0), 1 - InUnit(squares, "") / own.sum_of_squares(e.centred), 0)
    r_squared = step("R²", "Share of the variance explained", "", explained)
    scatter = share(square_root(squares / freedom), summed(e.mean))
    cv_rmse = step("CV(RMSE)", "Scatter, as a share of the mean", "", scatter)
    return Fits(table, base, heating, cooling, varies, collinear, count, length, freedom, r_squared, cv_rmse)
