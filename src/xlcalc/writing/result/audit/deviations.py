"""Audit's table of deviations, and its list of the explanations that answer for several buildings or farms."""

from collections.abc import Sequence

from xlcalc.model.calculation import Calculation, SharedExplanation
from xlcalc.model.deviations import Deviation
from xlcalc.model.expressions.expr import Expr
from xlcalc.model.expressions.functions import absolute
from xlcalc.model.groups import grouped
from xlcalc.writing.result.attention import Point
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.addresses import Layout, Spot
from xlcalc.writing.toolkit.page import Page, Styled
from xlcalc.writing.toolkit.values import Formula, Link

DEVIATIONS_REMARK = (
    "Each place where the text is not followed. Tonnes that are not formulas were worked out when this "
    "workbook was written."
)
SHARED_REMARK = "One row on Explanations covers all of these. The tonnes are those of this run."
_SPANS, _BAND_SPANS, _SHARED_SPANS = (1, 1, 6, 1), (8, 1), (1, 1, 4, 2, 1)
_TONNES_COLUMN = 8
_TONNES = styles.CELL.figure("#,##0.00")
_SUM = styles.TOTAL.figure("#,##0.00")
_IDS_TO_A_LINE = 40


def _tonnes_cell(layout: Layout, deviation: Deviation) -> Styled:
    tonnes = deviation.tonnes
    if isinstance(tonnes, Expr) and tonnes.applies:
        return Styled(layout.formula(absolute(tonnes)), _TONNES)
    # Rounded, so that the last digits of a price do not tell two runs apart.
    return Styled(None if deviation.size is None else round(deviation.size, 6), _TONNES)


def _in_order(deviations: Sequence[Deviation]) -> list[Deviation]:
    return sorted(deviations, key=lambda one: (-round(one.size or 0, 6), one.subject, one.reason))


def write_deviations(page: Page, layout: Layout, deviations: Sequence[Deviation]) -> list[Point]:
    """Writes the table, kind by kind with the largest first. Returns the sum of each kind, and then of all."""
    sheet = page.sheet
    sums = []
    cells = []
    whole = 0.0
    tonnes = Spot.at(sheet.name, 0, _TONNES_COLUMN)
    page.header(
        ["Applies to", "Days", "What was done, and why", Styled("tCO2e", styles.RIGHT_HEADER)], _SPANS
    )
    for kind, alike in grouped(deviations, lambda one: one.kind).items():
        band = f"{kind.name} ({kind.ref}). Tonnes: {kind.tonnes_are}."
        page.make_room(3 * page.height_for([band], [page.columns]))
        top = page.text(band, styles.BAND.but(bg_color=styles.PALE_GREY))
        page.keep_together(top)
        total = 0.0
        for one in _in_order(alike):
            figure = _tonnes_cell(layout, one)
            page.entry([one.unit or "The project", str(one.days or ""), one.reason, figure], _SPANS)
            total += (figure.value.value if isinstance(figure.value, Formula) else figure.value) or 0
        summed = Formula(f"SUM({tonnes.cells(top + 1, page.row - 1)})", total)
        row = page.line([f"{kind.name}: together", Styled(summed, _SUM)], _BAND_SPANS, styles.TOTAL)
        cells.append(tonnes.cells(row))
        whole += total
        words = f"{kind.name}: {len(alike):,} {'case' if len(alike) == 1 else 'cases'}. Tonnes: {kind.tonnes_are}."
        link = Link("Deviations", Spot.at(sheet.name, top, 0).target(0, 0))
        sums.append(Point(words, link, Styled(Formula(sheet.address(row, _TONNES_COLUMN), total), _TONNES)))
    if len(sums) > 1:
        words = "All deviations together, whichever way they count"
        row = page.line([words, Styled(Formula("+".join(cells), whole), _SUM)], _BAND_SPANS, styles.TOTAL)
        link = Link("Deviations", Spot.at(sheet.name, row, 0).target(0, 0))
        sums.append(Point(words, link, Styled(Formula(sheet.address(row, _TONNES_COLUMN), whole), _TONNES)))
    return sums


def write_shared_explanations(
    page: Page, calculation: Calculation, explanations: Sequence[SharedExplanation]
) -> None:
    """Lists the IDs that each explanation covers, the tonnes in doubt, and all that those IDs earn."""
    figures = [Styled(header, styles.RIGHT_HEADER) for header in ("Tonnes at stake", "Their tCO2e in all")]
    page.header(["Finding", "Applies to", "IDs covered", *figures], _SHARED_SPANS)
    for one in explanations:
        earned = sum(calculation.by_unit.get(unit, 0) for unit in one.units)
        at_stake = None if one.tonnes is None else round(one.tonnes, 6)
        for start in range(0, len(one.units), _IDS_TO_A_LINE):
            names = ", ".join(one.units[start : start + _IDS_TO_A_LINE])
            if start:
                page.entry([None, None, names, None, None], _SHARED_SPANS)
            else:
                amounts = [Styled(at_stake, _TONNES), Styled(round(earned, 6), _TONNES)]
                page.entry([one.code, one.applies_to, names, *amounts], _SHARED_SPANS)
