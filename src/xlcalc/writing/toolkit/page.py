"""A sheet that reads like a document: headings, paragraphs and tables, one under the other."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from xlcalc.schema.terms import terms_in
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.long_table import LongColumn
from xlcalc.writing.toolkit.paper import paper_for
from xlcalc.writing.toolkit.sheet import ROW_HEIGHT, OutputSheet
from xlcalc.writing.toolkit.styles import Style
from xlcalc.writing.toolkit.values import unit_text

_GAP, _HEADING_HEIGHT, _MOST_BREAKS, _FEWEST_UNDER_A_HEADER = 7, 20, 1000, 2


class Styled(NamedTuple):
    """A value with a style of its own, in a row of others."""

    value: Any
    style: Style


def unit_cell(unit: str) -> Styled:
    """Return the cell for a unit of measure, set off from the figure on its left."""
    return Styled(unit_text(unit), styles.UNIT)


class Page:
    """Writes downwards on a grid of columns. `row` is the next free row."""

    def __init__(self, sheet: OutputSheet, widths: Sequence[float]) -> None:
        self.sheet = sheet
        self.row = 0
        sheet.set_widths(widths)
        sheet.set_up_printing()
        self._heights: list[float] = []
        # Rows that must be printed on the same page as the row after them.
        self._tied: set[int] = set()
        self._room = paper_for(widths).height
        # The rows before `_placed` have their pages, and take up `_used` of the last one.
        self._placed = 0
        self._used = 0.0
        self._breaks: list[int] = []
        self._header: tuple[Sequence[Any], Sequence[int]] = (), ()
        self._header_row = 0

    @property
    def columns(self) -> int:
        return len(self.sheet.widths)

    def line(
        self, values: Sequence[Any], spans: Sequence[int] = (), style: Style = styles.CELL, height: float = 0
    ) -> int:
        """Write one row of cells, each as many columns wide as its span, and return the row."""
        self._heights.append(self.sheet.put_row(self.row, _cells(values, spans, style), height))
        self.row += 1
        return self.row - 1

    def height_for(self, values: Sequence[Any], spans: Sequence[int] = ()) -> float:
        """Return the height in points that `line` would give a row of these values."""
        return self.sheet.height_for(_cells(values, spans, styles.CELL))

    def make_room(self, height: float) -> None:
        """Starts a printed page, under the table's header again, if this one cannot take `height` more."""
        if self.row - self._header_row <= _FEWEST_UNDER_A_HEADER:
            self.keep_together(self._header_row)
            return
        self._place_rows()
        if self._placed == self.row and self._used + height > self._room:
            self._breaks.append(self.row)
            self._used = 0
            self.header(*self._header)

    def entry(self, values: Sequence[Any], spans: Sequence[int] = ()) -> int:
        """Write a row of a table that repeats its header on each printed page, and return the row."""
        self.make_room(self.height_for(values, spans))
        return self.line(values, spans)

    def text(self, text: Any, style: Style = styles.TEXT, height: float = 0) -> int:
        """Write a paragraph across the page, at least `height` points high, and return its row."""
        return self.line([text], [self.columns], style, height)

    def gap(self, height: float = _GAP) -> int:
        """Leave an empty row of `height` points, and return it."""
        self.sheet.raw.set_row(self.row, height)
        self._heights.append(height)
        self.row += 1
        return self.row - 1

    def keep_together(self, first: int, last: int | None = None) -> None:
        """Keeps the rows from `first` to `last`, or to the next one written, on one printed page."""
        self._tied.update(range(first, self.row if last is None else last))

    def title(self, title: str, subtitle: str = "") -> None:
        """Write the sheet's title, and any subtitle below it."""
        self.text(title, styles.TITLE, 28)
        if subtitle:
            self.text(subtitle, styles.SUBTITLE)

    def heading(self, text: str, remark: str = "") -> int:
        """Write a heading and any remark, which print on one page with what follows. Return the heading's row."""
        self.gap()
        row = self.text(text, styles.HEADING, _HEADING_HEIGHT)
        if remark:
            self.text(remark, styles.NOTE.but(valign="vcenter"), 17)
        else:
            self.gap(4)
        self.keep_together(row)
        return row

    def header(self, headers: Sequence[Any], spans: Sequence[int] = ()) -> None:
        """Write the header of a table, each cell as many columns wide as its span."""
        self._header = (headers, spans)
        self._header_row = self.row
        self.keep_together(self.line(headers, spans, styles.HEADER))

    def long_table(self, columns: Sequence[LongColumn], spans: Sequence[int]) -> None:
        """Write the rows of a table of any length, each column as wide as its span."""
        heights = [float(ROW_HEIGHT)] * len(columns[0].values)
        for row, height in self.sheet.put_long_table(self.row, columns, spans).items():
            heights[row] = height
        self._heights += heights
        self.row += len(heights)

    def abbreviations(self, texts: Iterable[str]) -> None:
        """Write a table that explains the abbreviations which stand in `texts`."""
        first = self.heading("Abbreviations")
        for term, meaning in terms_in(texts):
            self.line([Styled(term, styles.CELL.but(bold=True)), meaning], (1, self.columns - 1))
        self.keep_together(first, self.row - 1)

    def _place_rows(self) -> None:
        """Breaks the printed pages so that no heading or short table is torn from what follows."""
        for row in range(self._placed, self.row):
            if row not in self._tied:
                block = sum(self._heights[self._placed : row + 1])
                if self._used and self._used + block > self._room:
                    self._breaks.append(self._placed)
                    self._used = 0
                self._placed = row + 1
                self._used = self._used + block
                if self._used > self._room:
                    self._used %= self._room

    def finish(self) -> None:
        """Sets the page breaks of the rows so far."""
        self._place_rows()
        self.sheet.raw.set_h_pagebreaks(self._breaks[:_MOST_BREAKS])

    def print_no_further(self) -> None:
        """Finishes the printed pages. Rows that follow are for the screen alone."""
        self.finish()
        self.sheet.raw.print_area(0, 0, self.row - 1, self.columns - 1)


def _cells(values: Sequence[Any], spans: Sequence[int], style: Style) -> list[tuple[Any, Style, int]]:
    return [
        (*(value if isinstance(value, Styled) else (value, style)), span)
        for value, span in zip(values, spans or [1] * len(values), strict=True)
    ]
