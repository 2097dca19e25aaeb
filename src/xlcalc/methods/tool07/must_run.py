"""The share of low-cost/must-run plants, and paragraph 40's tests for the simple margin."""

from xlcalc.equations import tool07
from xlcalc.equations.tool07 import LOAD_YEARS, LONG_TERM_YEARS, SHARE_YEARS
from xlcalc.methods.tool07.grid_data import (
    GridData,
    lack_of_years,
    require_years,
    rows_by_year,
    subject_of_steps,
)
from xlcalc.methods.tool07.parameters import LOAD_MIN, LONG_TERM_SHARE
from xlcalc.methods.tool07.plants import Plants
from xlcalc.methods.tool07.template import ADJUSTED, AVERAGE, LONG_TERM, PLANTS
from xlcalc.model.expressions.cases import Nothing, first_of
from xlcalc.model.expressions.expr import Cited, Column, Expr
from xlcalc.model.expressions.functions import all_of, any_of, at_most, exceeds, share
from xlcalc.model.expressions.links import all_rows, cell
from xlcalc.model.table import Table
from xlcalc.schema.findings.methods.grid import GRID_YEARS_FEW, MARGIN_NOT_ALLOWED
from xlcalc.steps.inputs.context import Context

_NEEDS_FIVE = "The low-cost/must-run share needs five years"


def _add_shares(
    context: Context, grid: GridData, plants: Plants, must_run: Column
) -> tuple[Table[str], Column, Column]:
    """A table of one row; in it the share of the five years together, and any long-term share that is typed."""
    book = context.parameters
    typed = book.value(book.find(LONG_TERM_SHARE), LONG_TERM_SHARE)
    if typed.applies:
        context.tool_conditions.add(LONG_TERM.code)
    title = "The share of low-cost/must-run plants in the grid's generation."
    latest = str(grid.label(grid.latest))
    table = context.table("Grid must-run share", title, [latest], subject_of_steps(context))
    table.label("Years up to", str)
    five = plants.last_years(SHARE_YEARS)
    sums = five.sum(must_run), five.sum(plants.total)
    recent = table.apply("Share of five years' generation", tool07.share_of_totals, *sums)
    long_term = table.add("s_long", "Long-term share, as given", ref=LONG_TERM_SHARE.ref, expr=typed)
    return table, recent, long_term


def share_for_lambda(context: Context, grid: GridData, plants: Plants, must_run: Column) -> Expr:
    """Return the low-cost/must-run share for the table of default lambdas: as typed, or that of five years."""
    _, recent, typed = _add_shares(context, grid, plants, must_run)
    if not typed.applies:
        require_years(context, grid, SHARE_YEARS, _NEEDS_FIVE)
    return first_of(cell(typed), cell(recent))


def check_simple_margin(context: Context, grid: GridData, plants: Plants, must_run: Column) -> None:
    """Check that the simple margin is allowed. Any one of paragraph 40's tests is enough."""
    table, of_totals, typed = _add_shares(context, grid, plants, must_run)
    years = plants.years
    ref = tool07.mean_of_shares.ref
    yearly = years.add("s_LCMR,y", "Low-cost/must-run share", ref=ref, expr=share(must_run, plants.total))
    five = plants.last_years(SHARE_YEARS)
    mean = table.apply("Mean of five years' shares", tool07.mean_of_shares, five, yearly)
    every = all_rows(years)
    words = f"Share of all {len(years)} years' generation"
    is_long = len(years) >= LONG_TERM_YEARS
    of_all = share(every.sum(must_run), every.sum(plants.total)) if is_long else Nothing()
    listed = table.add("s_all", words, ref=LONG_TERM_SHARE.ref, expr=of_all)
    tests = [exceeds(Cited(tool07.MOST_MUST_RUN), value) for value in (mean, of_totals, typed, listed)]
    by_load, loads = _test_by_load(context, grid, plants, must_run, table)
    by_long_term = exceeds(Cited(tool07.MOST_MUST_RUN), typed)
    _require_five_years(context, grid, table, [test for test in (by_long_term, by_load) if test.applies])
    context.checks.add(
        MARGIN_NOT_ALLOWED,
        table,
        "Low-cost/must-run plants give under 50%, or less than the lowest load, as the simple margin needs",
        passes=any_of(*(test for test in (*tests, by_load) if test.applies)),
        ref=tool07.TOOL07.paragraph(40),
        place=lambda row: context.project.place("om_method"),
        message=lambda latest: (
            f"Low-cost/must-run plants generated {min(mean.value, of_totals.value):.1%} in the five years to "
            f'{latest}, and the simple margin needs under 50%.{loads} Set Operating margin to "{ADJUSTED}" or '
            f'"{AVERAGE}". Or pass another test: on Parameters, give {LOAD_MIN.symbol} for the latest three '
            f"years, or {LONG_TERM_SHARE.symbol}."
        ),
    )


def _require_five_years(context: Context, grid: GridData, table: Table[str], others: list[Expr]) -> None:
    """Fewer will do only while one of the `others`, the tests that need no five years, is passed."""
    if not others:
        require_years(context, grid, SHARE_YEARS, _NEEDS_FIVE)
    elif lack := lack_of_years(context, grid, SHARE_YEARS, _NEEDS_FIVE):
        place, message = lack
        context.checks.add(
            GRID_YEARS_FEW,
            table,
            "With under five years, the long-term share or the lowest load allows the simple margin",
            passes=any_of(*others),
            ref=tool07.TOOL07.paragraph(40),
            place=lambda row: place,
            message=lambda row: message,
            about=lambda row: (PLANTS.name, None),
        )


def _test_by_load(
    context: Context, grid: GridData, plants: Plants, must_run: Column, table: Table[str]
) -> tuple[Expr, str]:
    """The test, if all three years have a lowest load, and its figures in words."""
    years = plants.years
    ref = tool07.TOOL07.paragraph("40(b)")
    rows = rows_by_year(context, grid, LOAD_MIN, (y for y in grid.years if y > grid.latest - LOAD_YEARS))
    if len(rows) < LOAD_YEARS:
        return Nothing(), ""
    typed = context.parameters.means(years, LOAD_MIN, rows.get)
    yearly = years.add("LASL", "Lowest load", unit="MW", ref=ref, expr=typed)
    three = plants.last_years(LOAD_YEARS)
    hours = Cited(tool07.HOURS)

    def load(symbol: str, description: str, value: Expr) -> Column:
        return table.add(symbol, f"{description}, three years' mean", unit="MW", ref=ref, expr=value)

    supplied = load("L_LCMR", "Load of low-cost/must-run plants", three.mean(must_run) / hours)
    lowest = load("L_low", "Lowest load", three.mean(yearly))
    whole = load("L_all", "Load of the grid", three.mean(plants.total) / hours)
    words = (
        f" The lowest load, {lowest.value:,.0f} MW, would have to be over their mean load of {supplied.value:,.0f}, "
        f"and cannot be over the grid's of {whole.value:,.0f}."
    )
    return all_of(exceeds(lowest, supplied), at_most(lowest, whole)), words
