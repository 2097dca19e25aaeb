"""Evidence that the savings are not the weather's. It never changes the claim."""

from collections.abc import Sequence

from xlcalc.model.calculation import WEATHER_ADJUSTED, Figure, ReportTable
from xlcalc.model.expressions.cases import plus
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import any_of, at_most, exceeds, square_root
from xlcalc.model.expressions.links import all_rows, cell
from xlcalc.model.findings import Place
from xlcalc.model.names import first_few
from xlcalc.model.periods import Year
from xlcalc.model.table import Subject
from xlcalc.model.texts import based_on
from xlcalc.schema.findings.weather import MILDER_WEATHER, SAVINGS_WITHIN_WEATHER, WEATHER_NOT_FITTED
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.sites.closing import Outcome
from xlcalc.steps.sites.sites import SiteYear
from xlcalc.steps.sites.unit_years import UnitYears
from xlcalc.steps.weather.degree_days import MINOR, DegreeDays
from xlcalc.steps.weather.regression import Fits, fit
from xlcalc.steps.weather.rows import Cover
from xlcalc.steps.weather.savings import ADJUSTED, Savings, chart_by_month, work_out_savings
from xlcalc.steps.weather.series import MOST_APART, FittedSeries, FormOfEnergy, Meters, find_series

WEATHER_FITS = "Use fitted to the weather"
_MOST_REPORTED = 2 * MOST_APART
_UNIT = "tCO2e"


def _place(context: Context) -> Place:
    return context.inputs["Weather"].records[0].place("year")


def _names(series: Sequence[FittedSeries]) -> list[str]:
    return [f"{one.name} ({one.energy.name})" for one in series]


def _note_unfitted(context: Context, reason: str, series: Sequence[FittedSeries]) -> None:
    if names := first_few(_names(series)):
        message = (
            f"The energy of {names} could not be fitted to the weather, because {reason}. The weather-adjusted "
            "reductions count it without adjustment. The claim is not affected."
        )
        context.findings.report(WEATHER_NOT_FITTED, _place(context), message)


def _remark(series: Sequence[FittedSeries]) -> str:
    sentences = [
        "Evidence, not the claim: these reductions compare the measured use with what the baseline would have "
        "used in the weather of the monitoring period.",
        "Reductions that are not credited are left out here too.",
    ]
    if any(one.is_summed for one in series):
        sentences.append("The buildings of each region are added up by month, and fitted as one.")
    sentences.append("Energy that cannot be fitted is counted without adjustment.")
    sentences.append("The range has a confidence of 90%. It does not include slow changes from year to year.")
    return " ".join(sentences)


def _add_total(units: UnitYears, reductions: Column, savings: Savings, ref: str) -> tuple[Column, Column]:
    """The adjusted reductions and their uncertainty, and the test that the one exceeds the other."""
    context = units.context
    weight = units.weight
    totals = {column.key: column.total for column in context.calculation.by_year}
    title = "The reductions, with the baseline adjusted to the weather of the monitoring period."
    table = context.table("Weather-adjusted reductions", title, ["Whole period"], Subject.EVIDENCE)
    table.label("Of", str)
    step = table.steps(ADJUSTED)
    every = all_rows(units.table)
    fitted = all_rows(savings.table)
    counted = every.sum(reductions) if weight is None else every.sum_of_products(reductions, weight)
    plain = step("ER_plain", "Credited reductions, less leakage", _UNIT, counted - totals["leakage"])
    shift = step("dBE_w", "Change of the fitted baselines with the weather", _UNIT, fitted.sum(savings.shift))
    adjusted = step("ER_w", "Weather-adjusted reductions", _UNIT, plain + shift)
    squares = fitted.sum_of_squares(savings.uncertainty)
    uncertainty = step("U", "Their uncertainty at 90%", _UNIT, square_root(squares))
    context.checks.add(
        SAVINGS_WITHIN_WEATHER,
        table,
        "Any reductions claimed exceed their uncertainty once they are adjusted for the weather",
        passes=any_of(at_most(totals["reductions"], 0), exceeds(adjusted, uncertainty)),
        ref=based_on(ADJUSTED, ref),
        place=lambda row: _place(context),
        message=lambda row: (
            f"The reductions are {totals['reductions'].value:,.1f} t, but adjusted for the weather they are "
            f"{round(adjusted.value, 1) + 0:,.1f} ± {uncertainty.value:,.1f} t, "
            "so the readings do not show that the project saved energy. The claim is not reduced for this."
        ),
        about=lambda row: (None, None),
    )
    return adjusted, uncertainty


def _report(fits: Fits, savings: Savings, remark: str) -> ReportTable:
    columns = {
        "Expected (MWh)": savings.expected,
        "Measured (MWh)": savings.measured,
        "Saved (MWh)": savings.saved,
        "± at 90% (MWh)": savings.saved_range,
        "Saved (tCO2e)": savings.tonnes,
        "R²": fits.r_squared,
        "CV(RMSE)": fits.cv_rmse,
    }
    names = _names(fits.table.rows)
    rows: list[list[str | int | Expr | None]] = [
        [name, *(cell(column, number) for column in columns.values())]
        for number, name in enumerate(names[:_MOST_REPORTED])
    ]
    more = f" These are the first {_MOST_REPORTED} of {len(names):,} fits." if len(rows) < len(names) else ""
    return ReportTable(WEATHER_FITS, ["Of", *columns], rows, remark=remark + more)


def _energies(units: UnitYears, outcome: Outcome) -> tuple[FormOfEnergy, FormOfEnergy]:
    read = units.consumption
    power = (
        Meters("electricity", read.electricity.table, read.electricity.amount),
        Meters("exports", read.exports.table, read.exports.amount, are_exports=True),
    )
    fuel = [Meters("fuel", read.fuel.table, read.fuel.energy)]
    return (
        FormOfEnergy("electricity", power, outcome.baseline_power, outcome.power, outcome.power_factor),
        FormOfEnergy("fuel", fuel, outcome.baseline_fuel, outcome.fuel, outcome.fuel_factor),
    )


def _fit(
    context: Context, weather: DegreeDays, rows: Sequence[SiteYear], energies: Sequence[FormOfEnergy]
) -> Fits | None:
    """Whatever can be fitted, with a note on the rest."""
    if not any(region.fine for region in weather.regions.values()):
        return None
    series, left = find_series(energies, rows, context.window, weather)
    for reason, unfitted in left.items():
        _note_unfitted(context, reason, unfitted)
    if not series:
        return None
    fits = fit(context, series, weather)
    _note_unfitted(context, "the weather hardly varies in the baseline period", fits.those("no"))
    if names := first_few(_names(fits.collinear)):
        message = (
            f"For {names}, heating and cooling degree days move together, so only one kind is fitted. "
            "The claim is not affected."
        )
        context.findings.report(WEATHER_NOT_FITTED, _place(context), message)
    return fits


def _per_year(weather: DegreeDays, cover: Cover) -> list[float]:
    """Heating and cooling degree days, over a year's length."""
    years = round(cover.span.days / 365.25, 2)
    shares = {weather.table.index[row]: cover.days_of(row) / row.span.days for row in cover.rows}
    return [sum(kind.values[row] * share for row, share in shares.items()) / years for kind in weather.kinds]


def _warn_of_milder_years(
    units: UnitYears, weather: DegreeDays, fuel: FormOfEnergy, fitted: list[FittedSeries]
) -> None:
    """Where nothing can be fitted, a milder year may be all that the fuel shows.

    Compares the fuel of each region's retrofits, taken together. Like the test of single readings, it is not live.
    """
    context = units.context
    done = {row for series in fitted if series.energy is fuel for row in series.years}
    burnt: dict[tuple[str, Year], tuple[SiteYear, float, float]] = {}
    for row, before, now in zip(units.table.rows, fuel.baseline.values, fuel.measured.values, strict=True):
        if before and row.site.type == "retrofit" and row not in done:
            key = weather.region_of(row.site), row.year_name
            longest, earlier, later = burnt.get(key, (row, 0, 0))
            longest = max(longest, row, key=lambda each: (each.year_days.days, each.span.days))
            burnt[key] = longest, earlier + before, later + (now or 0)
    for (name, year), (longest, before, now) in burnt.items():
        window = weather.of(name).cover(context.window)
        tested = weather.of(name).year_tested(longest.year_days, longest.span)
        if window.gaps or tested.gaps:
            continue
        (usual, cooling) = _per_year(weather, window)
        (heating, _) = _per_year(weather, tested)
        fall = round(1 - now / before, 6)
        if usual > MINOR.value * (usual + cooling) and 0 < fall <= round(1 - heating / usual, 6):
            record = tested.rows[-1].record
            context.findings.report(
                MILDER_WEATHER,
                record.place("hdd"),
                f"In {year}, fuel in {record['region']} is {fall:.1%} below its baseline and heating degree days are "
                f"{1 - heating / usual:.1%} below theirs, so the mild weather may explain the saving. This warning "
                "deducts nothing. Enter readings and weather by month to show the project's own effect.",
            )


def adjust_for_weather(units: UnitYears, outcome: Outcome, weather: DegreeDays, ref: str) -> None:
    """Add the weather-adjusted reductions to the calculation, as evidence. Call it once the years are credited.

    `ref` is the paragraph which asks that the project's effect be told apart from other changes.
    """
    context = units.context
    calculation = units.context.calculation
    if context.ex_ante or context.findings.has_errors or not (weather.regions and calculation.window):
        return
    power, fuel = _energies(units, outcome)
    fits = _fit(context, weather, units.table.rows, (power, fuel))
    fitted = fits.those("yes") if fits else []
    _warn_of_milder_years(units, weather, fuel, fitted)
    if not (fits and fitted):
        return
    not_credited = plus(outcome.invalid, units.table.only(lambda row: row.has_gap, outcome.reductions))
    withheld = units.tonnes("D_w", "Reductions that are not credited", ADJUSTED, not_credited)
    savings = work_out_savings(units, withheld, fits, weather)
    remark = _remark(fitted)
    adjusted, uncertainty = _add_total(units, outcome.counted, savings, ref)
    label = "Weather-adjusted reductions"
    name = "ER_weather_adjusted"
    figure = Figure(label, cell(adjusted), _UNIT, name, WEATHER_ADJUSTED, cell(uncertainty), remark)
    calculation.figures.append(figure)
    calculation.charts.append(chart_by_month(context, fits, weather))
    calculation.reports.append(_report(fits, savings, remark))
    context.interpret(label, remark, ADJUSTED)
