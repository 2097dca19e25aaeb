"""The Calculation sheet: the tables about the result, turned upright, so that the years go across."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from xlcalc.model.calculation import Calculation, Section
from xlcalc.model.expressions.expr import Column
from xlcalc.model.expressions.links import all_rows
from xlcalc.model.table import Table
from xlcalc.writing.result.flow import Flow
from xlcalc.writing.result.looks import holds_words, label_text, style_of, unit_of
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.addresses import Addresses, Layout, SpotAcross
from xlcalc.writing.toolkit.measure import values_width
from xlcalc.writing.toolkit.page import Page, Styled
from xlcalc.writing.toolkit.paper import narrowed
from xlcalc.writing.toolkit.sheet import OutputSheet
from xlcalc.writing.toolkit.styles import Style
from xlcalc.writing.toolkit.values import Formula

SHEET = "Calculation"
_HEADERS = ("Step", "Symbol", "Reference", "Unit")
_WIDTHS, _LEAST_WIDTHS = (46, 16, 30, 10), (28, 13, 20, 9)
_TONNES = {"tCO2", "tCO2e"}
# The units in which a sum over the years means something.
_AMOUNTS = {*_TONNES, "MWh", "GWh", "GJ", "TJ"}
_REFERENCE = styles.CELL.but(font_color=styles.GREY)


class Line(NamedTuple):
    column: Column
    words: str
    is_total: bool = False
    is_summed: bool = False


def lines_of(section: Section) -> Iterator[Line]:
    """The lines that a section of Calculation shows: its parts, its deductions, and its total."""
    for columns, sign in ((section.lines, ""), (section.deductions, "less: ")):
        for column in columns:
            if column.applies and column is not section.total:
                yield Line(column, sign + column.description, False, column.unit_name in _AMOUNTS)
    if section.total is not None:
        yield Line(section.total, section.total.description, True, True)


def _parts(table: Table[Any], sections: Sequence[Section], flow: Flow) -> Iterator[tuple[str, list[Line]]]:
    """The outline, then whatever else the table works out on the way."""
    steps = [column for column in flow.steps(table) if column not in flow.empty_lines]

    def is_shown(line: Line) -> bool:
        return line.column.home is table and line.column not in flow.empty_lines

    listed = [(section.title, list(filter(is_shown, lines_of(section)))) for section in sections]
    shown = {line.column for _, lines in listed for line in lines}
    rest = [column for column in steps if column not in shown]
    listed.append(("Other figures" if shown else "", [Line(column, column.description) for column in rest]))
    return (part for part in listed if part[1])


def _look(line: Line) -> Style:
    column = line.column
    look = style_of(column)
    if column.unit_name in _TONNES:
        # The same decimals in every line, so that the column can be added by eye.
        look = look.figure("#,##0.00")
    look = look.but(align="right", indent=1) if holds_words(column) else look
    return look.but(bold=True, bg_color=styles.PALE_BLUE) if line.is_total else look


def _write_head(page: Page, layout: Layout, table: Table[Any], has_total: bool) -> None:
    first, *others = [column for column in table.columns if column.expr is None]
    layout.add_column(first, SpotAcross.at(SHEET, page.row, len(_HEADERS)))
    across = [label_text(first, row) if first.is_date else value for row, value in enumerate(first.values)]
    page.header([*_HEADERS, *(Styled(x, styles.RIGHT_HEADER) for x in [*across, *["Total"] * has_total])])
    for label in others:
        layout.add_column(label, SpotAcross.at(SHEET, page.row, len(_HEADERS)))
        look = style_of(label).but(align="right", indent=1)
        cells = [Styled(value, look) for value in [*label.values, *[None] * has_total]]
        page.line([label.description, None, None, None, *cells])


def _write_rows(
    page: Page, layout: Layout, table: Table[Any], parts: Sequence[tuple[str, list[Line]]], tonnes: str
) -> Iterator[tuple[int, Line]]:
    """All but the figures, which may refer to lines further down. Gives the row of each line."""
    has_total = len(table) > 1 and any(line.is_summed for _, lines in parts for line in lines)
    blanks = [None] * (len(table) + has_total)
    _write_head(page, layout, table, has_total)
    for title, lines in parts:
        top = page.row
        if title:
            page.line([title], [len(_HEADERS) + len(blanks)], styles.BAND.but(bg_color=styles.PALE_GREY))
        for line in lines:
            column = line.column
            base = styles.TOTAL if line.is_total else styles.CELL
            reference = Styled(column.ref, _REFERENCE.but(bg_color=base.bg_color))
            unit = tonnes if column.unit_name in _TONNES else unit_of(column)
            row = page.line([line.words, column.symbol, reference, unit, *blanks], style=base)
            if not layout.has(column):
                layout.add_column(column, SpotAcross.at(SHEET, row, len(_HEADERS)))
            yield row, line
        page.keep_together(top, page.row - 1)


def _put_figures(sheet: OutputSheet, layout: Layout, row: int, line: Line) -> None:
    column = line.column
    look = _look(line)
    # A line that stands higher up already is only referred to.
    expr = column.expr if column.expr is not None and layout.spot(column).row == row + 1 else column
    filled = [number for number, value in enumerate(column.values) if value is not None]
    for number, text in zip(filled, expr.render(Addresses(layout, SHEET), filled), strict=True):
        sheet.put(row, len(_HEADERS) + number, Formula(text, column.values[number]), look)
    if line.is_summed and (count := len(column.values)) > 1:
        cells = SpotAcross.at(SHEET, row, len(_HEADERS)).cells(0, count - 1)
        total = Formula(f"SUM({cells})", all_rows(column.home).sum(column).value)
        sheet.put(row, len(_HEADERS) + count, total, look.but(bold=True))


def write_outline(
    sheet: OutputSheet, layout: Layout, calculation: Calculation, flow: Flow, follows: str
) -> None:
    """The workings must have their places."""
    tables = [(table, list(_parts(table, calculation.sections, flow))) for table in flow.results]
    lines = [line for _, parts in tables for _, part in parts for line in part]
    width = max(11, *(values_width(line.column.values, _look(line), 16) for line in lines))
    figures = [width] * max(len(table) + (len(table) > 1) for table, _ in tables)
    page = Page(sheet, narrowed([*_WIDTHS, *figures], [*_LEAST_WIDTHS, *figures]))
    sheet.set_up_printing(label_columns=1)
    page.title(SHEET, f"Follows {follows}. Every figure is a formula.")
    if calculation.years:
        sheet.raw.freeze_panes(page.row + 1, 0)
    rows: list[tuple[int, Line]] = []
    tonnes = next((column.unit for column in calculation.by_year), "tCO2")
    for number, (table, parts) in enumerate(tables):
        if number or not calculation.years:
            page.heading(table.name, table.title)
        rows += _write_rows(page, layout, table, parts, tonnes)
    if flow.empty_lines:
        page.gap()
        words = "Lines that are 0 in every year are left out here. They stand in the workings, and count if they change."
        page.text(layout.link(flow.empty_lines[0])._replace(text=words), styles.NOTE)
    for row, line in rows:
        _put_figures(sheet, layout, row, line)
    page.finish()
