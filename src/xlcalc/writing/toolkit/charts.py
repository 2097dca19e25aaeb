"""Native charts of columns of cells."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.page import Page
from xlcalc.writing.toolkit.sheet import OutputSheet, checked
from xlcalc.writing.toolkit.values import chart_text, printable

_COLOURS = (styles.NAVY, "#C9A227", styles.BLUE, styles.TEAL, "#A5523A", styles.GREY)
_GREYS = ("#B4BCC4", "#8A949E", styles.GREY)
_FONT = {"name": styles.FONT, "size": styles.FONT_SIZE, "color": "#333333"}
_ROWS, _ROW_HEIGHT, _MOST_MARKERS = 13, 15, 24


class ChartSeries(NamedTuple):
    """`values` are stored with the chart, so that it shows before anything is calculated."""

    name: str
    cells: str
    values: Sequence[Any]


class Drawing(NamedTuple):
    title: str
    unit: str
    categories: ChartSeries
    series: Sequence[ChartSeries]
    lines: bool = False
    # How many of the first series are what the others are compared with: grey, and dashed if lines.
    muted: int = 0


def _look(drawing: Drawing, number: int) -> dict[str, Any]:
    points = len(drawing.categories.values)
    is_muted = number < drawing.muted
    colour = _GREYS[number % len(_GREYS)] if is_muted else _COLOURS[(number - drawing.muted) % len(_COLOURS)]
    if not drawing.lines:
        return {"fill": {"color": colour}, "gap": 80 if len(drawing.series) * points > 3 else 300}
    marker = {"type": "circle", "size": 4, "fill": {"color": colour}, "border": {"color": colour}}
    line = {"color": colour, "width": 1.25 if is_muted else 2, "dash_type": "dash" if is_muted else "solid"}
    return {"line": line, "marker": marker if points <= _MOST_MARKERS else {"type": "none"}}


def chart_on_page(page: Page, drawing: Drawing, widest: float = math.inf) -> None:
    """Write a chart in rows of its own, as wide as the page or `widest` pixels."""
    top = page.row
    width = sum(7 * width + 5 for width in page.sheet.widths) - 8
    put_chart(page.sheet, (top, 0), (min(width, widest), _ROWS * _ROW_HEIGHT * 4 / 3 - 12), drawing, down=10)
    for _ in range(_ROWS):
        page.gap(_ROW_HEIGHT)
    page.keep_together(top, page.row - 1)


def put_chart(
    sheet: OutputSheet, corner: tuple[int, int], pixels: tuple[float, float], drawing: Drawing, down: int = 4
) -> None:
    """Write a chart whose top left lies `down` pixels below the cell (row, column) `corner`."""
    title, unit, categories, series = drawing[:4]
    chart = sheet.book.raw.add_chart({"type": "line" if drawing.lines else "column"})
    for number, bars in enumerate(series):
        chart.add_series(
            {
                "name": chart_text(bars.name),
                "categories": f"={categories.cells}",
                "categories_data": [printable(str(value or "")) for value in categories.values],
                "values": f"={bars.cells}",
                "values_data": ["" if value is None or value != value else value for value in bars.values],
                **_look(drawing, number),
            }
        )
    title_font = {**_FONT, "size": 11, "color": styles.NAVY}
    chart.set_title({"name": chart_text(title), "name_font": title_font} if title else {"none": True})
    chart.set_legend({"position": "bottom", "font": _FONT} if len(series) > 1 else {"none": True})
    chart.set_x_axis({"num_font": _FONT, "label_position": "low", "line": {"color": styles.GREY}})
    numbers = [value for bars in series for value in bars.values if isinstance(value, int | float)]
    chart.set_y_axis(
        {
            "name": chart_text(unit),
            "name_font": {**_FONT, "bold": False},
            "num_font": _FONT,
            "num_format": "#,##0" if max(map(abs, numbers), default=0) >= 10 else "General",
            "line": {"none": True},
            "major_gridlines": {"visible": True, "line": {"color": "#E3E7EB"}},
        }
    )
    chart.set_chartarea({"border": {"color": styles.RULE}})
    chart.set_size({"width": int(pixels[0]), "height": int(pixels[1])})
    placing = {"x_offset": 2, "y_offset": down, "description": printable(title) or "Chart"}
    checked(sheet.raw.insert_chart(*corner, chart, placing))
