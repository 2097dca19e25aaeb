"""Lambda: the share of a year in which low-cost/must-run plants are on the margin."""

from xlcalc.equations import tool07
from xlcalc.methods.tool07.grid_data import GridData, rows_by_year
from xlcalc.methods.tool07.must_run import share_for_lambda
from xlcalc.methods.tool07.parameters import LAMBDA, LOAD_MAX, LOAD_MIN, MARGINAL_HOURS
from xlcalc.methods.tool07.plants import Plants
from xlcalc.model.expressions.cases import Nothing, first_of
from xlcalc.model.expressions.expr import Cited, Column, Expr
from xlcalc.model.expressions.functions import all_of, at_least, at_most, positive, when
from xlcalc.model.expressions.links import all_rows, cell
from xlcalc.model.table import Subject
from xlcalc.reference.default_lambda import BANDS
from xlcalc.schema.findings.methods.grid import LAMBDA_DEFAULT_NOT_ALLOWED, LAMBDA_MISSING, LAMBDA_VALUE
from xlcalc.steps.inputs.context import Context

_REF = tool07.marginal_share.ref
_DEFAULT_REF = tool07.MOST_SWING.source


def add_lambda(context: Context, grid: GridData, plants: Plants, must_run: Column) -> Column:
    """Return the column of lambda for each year of the operating margin.

    It is as given, or else from the marginal hours, or else the tool's default.
    """
    book = context.parameters
    table = plants.years
    years = grid.margin_years
    given = rows_by_year(context, grid, LAMBDA, years)
    hours = rows_by_year(context, grid, MARGINAL_HOURS, years)
    for year in sorted(given.keys() & hours.keys()):
        message = f"{grid.label(year)} has both LAMBDA and MARGINAL_HOURS. Keep one of them."
        context.findings.report(LAMBDA_VALUE, hours[year].longest.place("value"), message)
    own = hours | given
    is_refused = any(map(book.was_refused, (LAMBDA, MARGINAL_HOURS)))
    by_default = [] if is_refused else [year for year in years if year not in own]
    value = first_of(
        book.means(table, LAMBDA, given.get),
        tool07.marginal_share(book.means(table, MARGINAL_HOURS, hours.get)),
        _default(context, grid, plants, must_run, by_default),
    )
    description = "Share of the year with low-cost/must-run on the margin"
    column = table.add("lambda_y", description, ref=_REF, expr=value)
    context.checks.add(
        LAMBDA_VALUE,
        table,
        "Lambda is at most 1",
        passes=table.only(own.__contains__, at_most(column, 1)),
        ref=_REF,
        place=lambda year: own[year].longest.place("value"),
        message=lambda year: "Lambda cannot be over 1, nor the marginal hours over 8,760. Correct the value.",
        of_inputs=True,
    )
    for year in years:
        if year not in given:
            how = "from the marginal hours" if year in hours else "TOOL07's default"
            context.applied(LAMBDA, f"{grid.label(year)}, {how}", cell(column, table.index[year]))
    return column


def _default(context: Context, grid: GridData, plants: Plants, must_run: Column, years: list[int]) -> Expr:
    book = context.parameters
    table = plants.years
    step = plants.years.steps(_DEFAULT_REF)
    lowest = rows_by_year(context, grid, LOAD_MIN, years)
    highest = rows_by_year(context, grid, LOAD_MAX, years)
    lacking = [str(grid.label(year)) for year in years if year not in lowest or year not in highest]
    if lacking and not any(map(book.was_refused, (LOAD_MIN, LOAD_MAX))):
        context.findings.report(
            LAMBDA_MISSING,
            book.place_for(LAMBDA),
            f"The simple adjusted margin needs lambda for {', '.join(lacking)}. On Parameters, enter LAMBDA or "
            "MARGINAL_HOURS; or both LOAD_MIN and LOAD_MAX, for the default.",
        )
    if lacking or not years:
        return Nothing()
    low = step("LASL", "Lowest load", "MW", book.means(table, LOAD_MIN, lowest.get))
    high = step("HASL", "Highest load", "MW", book.means(table, LOAD_MAX, highest.get))
    context.checks.add(
        LAMBDA_DEFAULT_NOT_ALLOWED,
        table,
        "The lowest load is between a third of the highest and the highest",
        passes=all_of(positive(low), at_least(low * Cited(tool07.MOST_SWING), high), at_most(low, high)),
        ref=_DEFAULT_REF,
        place=lambda year: lowest[year].longest.place("value"),
        message=lambda year: (
            f"In {grid.label(year)} the load runs from {table.value(low, year):g} to {table.value(high, year):g} MW. The "
            "default lambda needs a lowest load of at least a third of the highest. Correct the loads, or "
            "enter LAMBDA or MARGINAL_HOURS."
        ),
    )
    return table.only(
        years.__contains__, _look_up(context, share_for_lambda(context, grid, plants, must_run))
    )


def _look_up(context: Context, share: Expr) -> Expr:
    title = (
        "TOOL07's table of default lambdas. The last band that the low-cost/must-run share reaches counts."
    )
    bands = context.table("Grid default lambda", title, BANDS, Subject.GRID)
    bands.label("Band", lambda band: BANDS.index(band) + 1)
    start = bands.cite("s_from", "", lambda band: band.start)
    start = bands.add("s_band", "Share at which it begins", ref=_DEFAULT_REF, expr=start)
    value = when(at_least(share, start), bands.cite("lambda_band", "", lambda band: band.value), 0)
    reached = bands.add("lambda_reached", "Its lambda, if the share reaches it", ref=_DEFAULT_REF, expr=value)
    context.interpret(
        "Default lambda",
        "With no lambda or marginal hours given, lambda is read from TOOL07's table at the low-cost/must-run share "
        "of the five years together, or at LCMR_LONG_TERM. A share on the edge of two bands takes the higher lambda.",
        _DEFAULT_REF,
    )
    return all_rows(bands).max(reached)
