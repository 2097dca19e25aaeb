"""The combined margin, on its own or for a project."""

from typing import NamedTuple

from xlcalc.equations import tool07
from xlcalc.methods.tool07.build_margin import build_margin
from xlcalc.methods.tool07.emissions import find_emissions
from xlcalc.methods.tool07.grid_data import read_grid, subject_of_steps
from xlcalc.methods.tool07.operating_margin import operating_margin
from xlcalc.methods.tool07.parameters import EF_BM, EF_OM, EG_M, W_OM
from xlcalc.methods.tool07.plants import add_plants
from xlcalc.methods.tool07.published import check_build_margin, has_data, published
from xlcalc.methods.tool07.template import AVERAGE, COMPLETE, FIRST, OTHER, SIMPLE
from xlcalc.model.calculation import Figure, ReportTable
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Cited, Column, Expr
from xlcalc.model.expressions.functions import absolute, at_most
from xlcalc.model.expressions.links import cell
from xlcalc.model.findings import Place
from xlcalc.model.periods import EACH_YEAR, Year
from xlcalc.model.records import Record
from xlcalc.model.table import Table
from xlcalc.schema.findings.methods.grid import VERRA_REVISION, WEIGHT_NOT_DEFAULT, WEIGHT_VALUE
from xlcalc.schema.standards import STANDARD, standard_named
from xlcalc.steps.claim.attestations import attest
from xlcalc.steps.fuels.plant_fuel import PER_MWH, require_source
from xlcalc.steps.inputs.context import CannotGoOnError, Context

_REF = tool07.TOOL07.part("paragraphs 86 and 87")
_PUBLISHED = "as published"


class CombinedMargin(NamedTuple):
    combined_margin: Expr
    # The year of the operating margin's data, which a published one may leave out.
    year: Year | None


def calculate(context: Context) -> None:
    """Run TOOL07 by itself: add the grid's margins to the calculation in `context`."""
    if work_out(context, context.project.place("methodology")) is None:
        raise CannotGoOnError
    if context.tool_conditions:
        attest(context, ())


def work_out(context: Context, asked_at: Place) -> CombinedMargin | None:
    """Return the grid's combined margin, or None after an error in the grid's data.

    These are steps 3 to 6 of the tool. Each margin is taken as published, or else worked out from its sheets.
    `asked_at` is the cell that asks for the margin, which a finding names if the sheets are missing.
    """
    om_row = published(context, EF_OM)
    bm_row = published(context, EF_BM)
    if not has_data(context, om_row, bm_row, asked_at):
        return None
    operating = context.parameters.value(om_row, EF_OM)
    build = context.parameters.value(bm_row, EF_BM)
    year = om_row["year"] if om_row else None
    if not (om_row and bm_row):
        grid = read_grid(context, for_operating=not om_row, for_build=not bm_row)
        if grid is None or (emissions := find_emissions(context, grid)) is None:
            return None
        require_source(context, EG_M)
        context.tool_conditions.add(COMPLETE.code)
        plants = add_plants(context, grid, emissions)
        if not om_row:
            operating = operating_margin(context, grid, plants)
            year = grid.cell(grid.latest)
        if not bm_row:
            build = build_margin(context, grid, emissions, plants)
    method = _PUBLISHED if om_row else context.project["om_method"] or SIMPLE
    margin = _combine(context, method, operating, build, bm_row)
    _note_verras_revision(context)
    return CombinedMargin(margin, None if year is EACH_YEAR else year)


def _note_verras_revision(context: Context) -> None:
    if not standard_named(context.project[STANDARD.key]).is_verra:
        return
    text = (
        f"Verra has its own revision of TOOL07. The grid's factor is worked out by the CDM's {tool07.TOOL07.name}, "
        "and that revision is not applied."
    )
    context.interpret("Verra's revision of TOOL07", text)
    advice = "If your project must use it, work the factor out by that text, and enter the result as EF_EL."
    context.findings.report(VERRA_REVISION, context.project.place(STANDARD.key), f"{text} {advice}")


def _weight(context: Context, table: Table[str]) -> Column:
    """Return the weight of the operating margin: as typed, or else the tool's default for the project."""
    book = context.parameters
    period = context.project["crediting_number"] or FIRST
    case = f"the {period} crediting period"
    usual = tool07.FIRST_WEIGHT if period == FIRST else tool07.LATER_WEIGHT
    if context.project["project_type"] not in (None, OTHER):
        case = "wind and solar power"
        usual = tool07.WIND_WEIGHT
    default = Cited(usual)
    record = book.find(W_OM)
    for other in book.given(W_OM):
        if other["year"] or other["applies_to"]:
            key = "year" if other["year"] else "applies_to"
            message = "W_OM holds for the whole grid and all years. Clear Applies to and Year."
            context.findings.report(WEIGHT_VALUE, other.place(key), message)
    given = book.value(record, W_OM)
    weight = table.add("w_OM", "Weight of the operating margin", ref=_REF, expr=first_of(given, default))
    if record is None:
        context.applied(W_OM, f"Default for {case}", cell(weight))
        text = f"The margins take the default weights for {case}."
        context.interpret("Combined margin", text, usual.source)
        return weight
    place = record.place("value")
    context.checks.add(
        WEIGHT_VALUE,
        table,
        "The weight is at most 1",
        passes=at_most(weight, 1),
        ref=_REF,
        place=lambda row: place,
        message=lambda row: "W_OM is a fraction from 0 to 1, such as 0.5. Correct the value.",
        of_inputs=True,
    )
    context.checks.add(
        WEIGHT_NOT_DEFAULT,
        table,
        "The weight is TOOL07's default",
        passes=at_most(absolute(weight - default), 0),
        ref=_REF,
        place=lambda row: place,
        message=lambda row: f"W_OM is {given.value:g}, but TOOL07's default for {case} is {default.value:g}.",
        about=lambda row: (W_OM.symbol, None),
    )
    return weight


def _combine(context: Context, method: str, operating: Expr, build: Expr, bm_row: Record | None) -> Expr:
    title = "The operating and build margins, and their weighted mean."
    table = context.table("Grid margins", title, [method], subject_of_steps(context))
    table.label("Method of the operating margin", str)
    om_ref = EF_OM.ref if method == _PUBLISHED else tool07.TOOL07.paragraph(42)
    om = table.add("EF_grid,OM", "Operating margin", unit=PER_MWH, ref=om_ref, expr=operating)
    w_om = _weight(context, table)
    bm_ref = EF_BM.ref if bm_row else tool07.build_margin.ref
    bm = table.add("EF_grid,BM", "Build margin", unit=PER_MWH, ref=bm_ref, expr=build)
    w_bm = table.add("w_BM", "Weight of the build margin", ref=_REF, expr=1 - w_om)
    cm = table.apply("Combined margin", tool07.combined_margin, om, w_om, bm, w_bm)
    check_build_margin(context, bm_row, bm.value, w_bm.value, method not in (AVERAGE, _PUBLISHED))
    rows: list[list[str | int | Expr | None]] = []
    for key, column, weight in (("om", om, cell(w_om)), ("bm", bm, cell(w_bm)), ("cm", cm, None)):
        label = f"{column.description} of the grid" + (f" ({method})" if column is om else "")
        figure = Figure(label, cell(column), PER_MWH, f"EF_grid_{key.upper()}", key)
        context.calculation.figures.append(figure)
        rows.append([column.description, weight, cell(column)])
    headers = ["Margin", "Weight", "Factor (tCO2/MWh)"]
    context.calculation.reports.append(ReportTable("The grid's combined margin", headers, rows, totals=1))
    return cell(cm)
