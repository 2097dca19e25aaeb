"""TOOL05's default factors and losses, each chosen by whether the baseline or the project consumes more."""

from xlcalc.equations import tool05
from xlcalc.methods.tool05.reasons import days_label
from xlcalc.methods.tool05.template import HYDRO_SHARE
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Cited, Column, Expr
from xlcalc.model.expressions.functions import at_least, says, when
from xlcalc.model.expressions.links import cell
from xlcalc.model.table import Subject, Table
from xlcalc.schema.parameters import EF_EL, TDL
from xlcalc.steps.inputs import derived
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import Request


def _asked(table: Table[Request], symbol: str, word: str, value: Expr) -> Expr:
    return table.only(lambda request: (request.record["symbol"], request.word) == (symbol, word), value)


def add_defaults(
    context: Context, name: str, requests: list[Request]
) -> tuple[dict[Request, Expr], dict[Request, float | None]]:
    """Return the default factor or loss of each request, and the share of hydro power where that decides it."""
    title = (
        "TOOL05's defaults, which depend on whether the baseline or the project consumes more electricity."
    )
    table = context.table(name, title, requests, Subject.SOURCES)
    table.label("For", lambda request: request.record["symbol"])
    table.label("Applies to", lambda request: request.source)
    table.label("Year", lambda request: days_label(context, request))
    table.label("Asked for", lambda request: request.word)
    saves = says(table.stack("larger", lambda request: request.larger), derived.BASELINE)
    factor, hydro = _add_factors(context, table, saves)
    columns = {EF_EL.symbol: factor, TDL.symbol: _add_losses(table, saves)}
    values = {request: cell(columns[request.record["symbol"]], row) for request, row in table.index.items()}
    return values, dict(zip(requests, hydro.values, strict=True))


def _add_factors(context: Context, table: Table[Request], saves: Expr) -> tuple[Column, Column]:
    book = context.parameters
    shares = {
        request: book.require(HYDRO_SHARE, (request.record["applies_to"],), request.days)
        for request in table.rows
        if (request.record["symbol"], request.word) == (EF_EL.symbol, derived.GRID_DEFAULT)
        if request.larger is not derived.PROJECT_ONLY
    }
    hydro = book.values(table, HYDRO_SHARE, shares.get)
    hydro = table.add("s_hydro,y", "Share of hydro power", ref=HYDRO_SHARE.ref, expr=hydro)
    low = when(at_least(hydro, Cited(tool05.HYDRO_GRID)), Cited(tool05.GRID_HYDRO), Cited(tool05.GRID_LOW))
    high = Cited(tool05.GRID_HIGH)
    captive = when(saves, Cited(tool05.CAPTIVE_LOW), Cited(tool05.CAPTIVE_HIGH))
    value = first_of(
        _asked(table, EF_EL.symbol, derived.GRID_DEFAULT, first_of(when(saves, low, high), high)),
        _asked(table, EF_EL.symbol, derived.CAPTIVE_DEFAULT, captive),
    )
    ref = tool05.TOOL05.part("paragraphs 20 and 28")
    return table.add("EF_default", "Default factor", unit=EF_EL.unit, ref=ref, expr=value), hydro


def _add_losses(table: Table[Request], saves: Expr) -> Column:
    of_grid = when(saves, Cited(tool05.LOSSES_LOW), Cited(tool05.LOSSES_HIGH))
    value = first_of(
        _asked(table, TDL.symbol, derived.CAPTIVE_PLANT, Cited(tool05.NO_LOSSES)),
        table.only(lambda request: request.record["symbol"] == TDL.symbol, of_grid),
    )
    return table.add("TDL_default", "Default losses", ref=tool05.LOSSES_TABLE, expr=value)
