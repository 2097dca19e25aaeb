"""The sheets of workings. Each table has labels on the left, then one step to a column."""

from collections.abc import Sequence
from itertools import accumulate, takewhile

from xlsxwriter.utility import xl_range

from xlcalc.model.calculation import Chart
from xlcalc.model.expressions.expr import Column
from xlcalc.model.expressions.links import all_rows
from xlcalc.model.table import Subject
from xlcalc.writing.result.arrangement import MONTHS, TESTS, Block, WorkSheet
from xlcalc.writing.result.attention import is_adjustment
from xlcalc.writing.result.folding import ShownColumn, folded, own_widths, shown_column, whole
from xlcalc.writing.result.looks import VERDICT_COLOURS, unit_of
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.addresses import Layout, Spot
from xlcalc.writing.toolkit.charts import ChartSeries, Drawing, chart_on_page, put_chart
from xlcalc.writing.toolkit.page import Page, Styled
from xlcalc.writing.toolkit.paper import LANDSCAPE, narrowed, paper_for
from xlcalc.writing.toolkit.sheet import OutputSheet, checked
from xlcalc.writing.toolkit.values import Link

PURPOSES = {
    MONTHS: "The readings month by month, to compare with the bills. No total of the result depends on this "
    "sheet.",
    TESTS: "Every live test, with the figures that are used only for tests. Audit counts the verdicts.",
}
_STEPS = "Each column is one step, and each table leads to those below it and to Calculation."
_WIDEST_FROZEN, _TITLE_WIDTH = 56, 110
_LEAST_SHEET_WIDTH, _MOST_ROWS_ON_A_PAGE = 80, 12
_CHART_WIDTH, _LEAST_CHART_WIDTH = 76, 44
_CHART_PIXELS, _COLUMNS_OF_A_CHART = (560, 320), 10


def _write_table(page: Page, layout: Layout, shown: Sequence[ShownColumn]) -> int:
    """Returns the row of the first values."""
    sheet = page.sheet
    top = page.row
    spans = [one.span for one in shown]
    placed = list(zip(accumulate(spans, initial=0), shown, strict=False))
    for line in zip(*(one.head for one in shown), strict=True):
        if any(text for text, _ in line):
            page.line(line, spans)
    first = page.row
    for number, one in placed:
        if not one.is_repeated:
            layout.add_column(one.column, Spot.at(sheet.name, first, number))
    page.long_table([layout.long_column(one.column, one.style) for one in shown], spans)
    last = page.row - 1
    page.keep_together(top, last if last - first < _MOST_ROWS_ON_A_PAGE else first + 2)
    for number, one in placed:
        if one.column.expr is not None and one.style.text_wrap:
            sheet.colour_words((first, number, last, number), VERDICT_COLOURS)
        if is_adjustment(one.column):
            sheet.colour_rows((first, 0, last, number), number, styles.DOUBTFUL)
    return first


def _write_totals(page: Page, layout: Layout, shown: Sequence[ShownColumn]) -> None:
    page.keep_together(page.row - 1)
    totals = (layout.formula(all_rows(one.column.home).sum(one.column), page.sheet.name) for one in shown)
    looks = (one.style.but(bold=True, bg_color=styles.PALE_BLUE) for one in shown)
    page.line([Styled("Total", styles.TOTAL), *map(Styled, totals, looks)])


def drawing_of(layout: Layout, chart: Chart) -> Drawing:
    def series(column: Column) -> ChartSeries:
        cells = layout.spot(column).target(chart.rows[0], chart.rows[-1])
        return ChartSeries(column.description, cells, [column.values[row] for row in chart.rows])

    drawn = [
        column for column in chart.series if any(column.values[row] for row in chart.rows)
    ] or chart.series
    baselines = sum(column in drawn for column in chart.series[: chart.baselines])
    shown = list(map(series, drawn))
    return Drawing(chart.title, unit_of(drawn[0]), series(chart.categories), shown, chart.lines, baselines)


def _stretched(widths: Sequence[float]) -> list[float]:
    """A narrow sheet is stretched to hold its titles."""
    return [width * max(1, _LEAST_SHEET_WIDTH / sum(widths)) for width in widths]


def _write_own(sheet: OutputSheet, layout: Layout, blocks: Sequence[Block], charts: Sequence[Chart]) -> None:
    table = blocks[0].table
    shown = [shown_column(column, block) for block in blocks for column in block.columns]
    page = Page(sheet, _stretched(own_widths(shown)))
    edges = list(accumulate(sheet.widths))
    span = [max(1, sum(edge <= _TITLE_WIDTH for edge in edges))]
    tests = " Tests stand on the right, under green headings." if len(blocks) > 1 else ""
    page.line([table.name], span, styles.TITLE.but(font_size=14))
    page.line([table.title + tests], span, styles.NOTE, 20)
    head = page.row
    first = _write_table(page, layout, shown)
    leading = len(list(takewhile(lambda one: one.column.expr is None, shown)))
    labels = sum(edge <= _WIDEST_FROZEN for edge in edges[:leading])
    sheet.raw.freeze_panes(first, labels)
    for number, chart in enumerate(charts):
        down = number * (_CHART_PIXELS[1] + 12)
        put_chart(sheet, (first, len(shown) + 1), _CHART_PIXELS, drawing_of(layout, chart), down)
    paper = LANDSCAPE if charts else paper_for(sheet.widths)
    if sheet.set_up_printing(range(head, first), labels, paper) > 1:
        # The repeated label columns would repeat a piece of the title, so it goes in the page's head.
        sheet.raw.print_area(head, 0, page.row - 1, len(shown) - 1 + (_COLUMNS_OF_A_CHART if charts else 0))
        sheet.head_pages(table.title)
    _ignore_neighbours(page)


def _write_shared(
    sheet: OutputSheet, layout: Layout, blocks: Sequence[Block], charts: Sequence[Chart]
) -> list[Link]:
    # Twelve months are as tall as a chart, which so has room beside them.
    beside = blocks[0].table.about is Subject.MONTHS
    parts, widths = whole(blocks) if beside else folded(blocks)
    if beside:
        widths = narrowed([*widths, 1, _CHART_WIDTH], [*widths, 1, _LEAST_CHART_WIDTH])
    page = Page(sheet, widths if beside else _stretched(widths))
    links = []
    page.title(sheet.name, PURPOSES.get(sheet.name, _STEPS))
    for block, columns in parts:
        row = page.heading(block.heading, "" if block.repeated else block.table.title)
        links.append(Link(block.heading, Spot.at(sheet.name, row, 0).target(0, 10)))
        top = page.row
        _write_table(page, layout, columns)
        if beside:
            _write_totals(page, layout, columns[1:])
        own_charts = [chart for chart in charts if chart.series[-1] in block.columns]
        for chart in own_charts:
            drawing = drawing_of(layout, chart)
            if beside:
                put_chart(sheet, (top, page.columns - 1), (7 * sheet.widths[-1], 260), drawing, 0)
            else:
                chart_on_page(page, drawing, _CHART_PIXELS[0] + 200)
    page.finish()
    _ignore_neighbours(page)
    return links


def _ignore_neighbours(page: Page) -> None:
    """A sum takes just its own unit's rows, which Excel would flag as leaving out the cells next to them."""
    checked(page.sheet.raw.ignore_errors({"formula_range": xl_range(0, 0, page.row, page.columns - 1)}))


def write_workings(
    sheet: OutputSheet, layout: Layout, plan: WorkSheet, charts: Sequence[Chart]
) -> str | list[Link]:
    """Draws those of the charts whose columns are here. Returns what the sheet does, or a link to each table."""
    here = [chart for chart in charts if any(chart.series[-1] in block.columns for block in plan.blocks)]
    if plan.is_own:
        _write_own(sheet, layout, plan.blocks, here)
        return plan.blocks[0].table.title
    return _write_shared(sheet, layout, plan.blocks, here)
