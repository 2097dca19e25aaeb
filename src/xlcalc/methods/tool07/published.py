"""Margins that are typed on Parameters, and the sheets that are needed without them."""

from xlcalc.equations.tool07 import SIMPLIFIED_BUILD_MARGINS
from xlcalc.methods.tool07.parameters import EF_BM, EF_OM
from xlcalc.methods.tool07.template import AVERAGE, PLANT_FUEL, PLANTS, TEMPLATE, THIRD, UNITS
from xlcalc.model.findings import Place
from xlcalc.model.records import Record
from xlcalc.schema.findings.electricity import TOOL_SHEET_EMPTY
from xlcalc.schema.findings.methods.grid import (
    MARGIN_PUBLISHED,
    MARGIN_TWICE,
    SIMPLIFIED_MARGIN,
    THIRD_PERIOD_MARGIN,
)
from xlcalc.schema.spec import ParameterSpec
from xlcalc.steps.fuels.plant_fuel import has_flaws
from xlcalc.steps.inputs.context import Context


def published(context: Context, spec: ParameterSpec) -> Record | None:
    """Return the one row on Parameters that gives a margin, or None. Its Year, if any, is that of the data."""
    rows = context.parameters.given(spec)
    if not rows:
        return None
    for other in rows:
        if other["year"] == rows[0]["year"]:
            continue
        message = (
            f"A workbook has one combined margin, and {spec.symbol} is already in row {rows[0].row}. Give the "
            "generation-weighted mean of several years as one row, or type each year's combined margin as EF_EL."
        )
        context.findings.report(MARGIN_TWICE, other.place("value"), message)
    context.parameters.use(rows[0])
    return rows[0]


def has_data(context: Context, operating: Record | None, build: Record | None, asked_at: Place) -> bool:
    """Whether each margin is published, or else has sound rows on its sheets."""
    plants, units, fuel = (context.inputs[sheet.name] for sheet in (PLANTS, UNITS, PLANT_FUEL))
    if has_flaws(plants, units, fuel) or context.project.unreadable:
        return False
    if any(map(context.parameters.was_refused, (EF_OM, EF_BM))):
        return False
    for row, sheet in ((operating if build else None, plants), (build, units)):
        if row and sheet.records:
            message = f"{row['symbol']} on Parameters takes the place of the rows on {sheet.name}."
            context.findings.report(MARGIN_PUBLISHED, sheet.records[0].place("id"), message)
    needs = []
    if not operating and not plants.records:
        needs.append("The operating margin needs rows on Plants, or EF_OM on Parameters.")
    if not build and not units.records:
        needs.append("The build margin needs rows on Build margin, or EF_BM on Parameters.")
    elif operating and not build and not plants.records:
        needs.append(
            "The build margin needs the grid's generation in its latest year: one row on Plants will do."
        )
    if needs and context.template is not TEMPLATE:
        needs.append(f'"xlcalc new {context.template.name} --with grid" makes a template with these.')
    if needs:
        empty = units if plants.records else plants
        place = empty.end() if context.template is TEMPLATE and empty.letters else asked_at
        context.findings.report(TOOL_SHEET_EMPTY, place, " ".join(needs))
    return not needs


def check_build_margin(
    context: Context, row: Record | None, margin: float, weight: float, other_method: bool
) -> None:
    """Question a build margin that does not fit the crediting period or the operating margin's method.

    `row` is the margin's row on Parameters, if it is published. `other_method` says that the operating margin is
    worked out, and is not the average one.
    """
    project = context.project
    if row is None and project["crediting_number"] == THIRD:
        message = (
            "A third crediting period keeps the build margin of the second (TOOL07, paragraph 72), but this one "
            "is worked out afresh. Enter the second period's as EF_BM on Parameters."
        )
        context.findings.report(THIRD_PERIOD_MARGIN, project.place("crediting_number"), message)
    if row and other_method and (weight == 0 or margin in SIMPLIFIED_BUILD_MARGINS):
        message = (
            f'This looks like a simplified combined margin, which needs the "{AVERAGE}" operating margin '
            "(TOOL07, paragraph 92). Choose that on Project."
        )
        context.checks.needs_explaining(SIMPLIFIED_MARGIN, row.place("value"), message, (EF_BM.symbol, None))
