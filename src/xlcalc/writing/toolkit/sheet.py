"""One worksheet: typed writes, widths, colours by word and the set-up for printing."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.long_table import LongColumn, LongTable
from xlcalc.writing.toolkit.measure import height_of, line_counts, row_height
from xlcalc.writing.toolkit.output import OutputError
from xlcalc.writing.toolkit.paper import (
    COLUMN_EDGE,
    END_MARGIN,
    HEADER_MARGIN,
    SCALE,
    SIDE_MARGIN,
    Paper,
    paper_for,
)
from xlcalc.writing.toolkit.styles import Style
from xlcalc.writing.toolkit.values import (
    Formula,
    Link,
    LinkedText,
    check_formula,
    check_size,
    margin_text,
    printable,
    stored,
    within,
)

# Excel refuses a sheet with more than 65,530 links; beyond this they are written as plain text.
MOST_LINKS = 65_000
_A4 = 9
_PIXELS_A_CHARACTER = 7
# In points: a row of one line.
ROW_HEIGHT = height_of(1)

# From (row, column) to (row, column).
Cells = tuple[int, int, int, int]


def quoted(sheet: str) -> str:
    """Return a sheet's name as a formula spells it."""
    plain = re.fullmatch("[A-Za-z]{4,}", sheet) and sheet.upper() not in ("TRUE", "FALSE")
    return sheet if plain else "'" + sheet.replace("'", "''") + "'"


def to_sheet(name: str, text: str = "") -> Link:
    """Return a link to the top of a sheet. It shows `text`, or else the sheet's name."""
    return Link(text or name, f"{quoted(name)}!A1")


def checked(outcome: int | None) -> None:
    """Raise OutputError if XlsxWriter returned a negative number, which is its only sign of many failures."""
    if outcome is not None and outcome < 0:
        raise OutputError(f"Part of the workbook does not fit Excel's limits (XlsxWriter's code {outcome}).")


class Shared:
    """What the sheets of one workbook share. `raw` is XlsxWriter's; `title` goes into the footer of each page."""

    def __init__(self, raw: Any, title: str) -> None:
        self.raw = raw
        self.title = " ".join(printable(title).split())
        self._formats: dict[Style, Any] = {}

    def format(self, style: Style) -> Any:
        """Return XlsxWriter's format for a style."""
        if style not in self._formats:
            self._formats[style] = self.raw.add_format({k: v for k, v in vars(style).items() if v})
        return self._formats[style]

    def name(self, name: str, address: str) -> None:
        """Give the cells at `address`, such as Summary!$B$8, a workbook name."""
        checked(self.raw.define_name(name, f"={address}"))


class OutputSheet:
    """Rows and columns count from 0. `raw` is XlsxWriter's worksheet, for whatever is not here."""

    def __init__(self, book: Shared, name: str) -> None:
        self.book = book
        self.name = name
        self.raw = book.raw.add_worksheet(name)
        self.widths: list[float] = []
        self.long_tables: list[LongTable] = []
        self._links = 0
        self._last_row = 0
        self.raw.hide_gridlines(2)

    def address(self, row: int, column: int) -> str:
        """Return a cell's fixed address with its sheet, such as Summary!$B$8."""
        return f"{quoted(self.name)}!{xl_rowcol_to_cell(row, column, True, True)}"

    def filled_cells(self) -> str:
        """Return the range from A1 to the last cell that is written so far, as another sheet refers to it."""
        ends = [table.first_row + table.length - 1 for table in self.long_tables]
        corner = xl_rowcol_to_cell(max([self._last_row, *ends]), len(self.widths) - 1)
        return f"{quoted(self.name)}!A1:{corner}"

    def set_widths(self, widths: Sequence[float], column_styles: Sequence[Style] = ()) -> None:
        """Set the width of each column from the first on, and the style of its empty cells."""
        check_size(1, len(widths), self.name)
        self.widths = [round(width, 1) for width in widths]
        for number, width in enumerate(self.widths):
            style = self.book.format(column_styles[number]) if column_styles else None
            # In whole pixels, as releases of XlsxWriter differ in how they round half a pixel.
            pixels = int(width * _PIXELS_A_CHARACTER + 0.5)
            checked(self.raw.set_column(number, number, pixels / _PIXELS_A_CHARACTER, style))

    def put(self, row: int, column: int, value: Any, style: Style = styles.PLAIN, span: int = 1) -> None:
        """Writes a value, Formula or Link across `span` columns. Text is never taken for anything else."""
        check_size(row + 1, column + span, self.name)
        self._last_row = max(self._last_row, row)
        raw = self.raw
        content = value
        if isinstance(value, Link):
            content = value.text
            self._links = self._links + 1
            if self._links <= MOST_LINKS:
                style = styles.linked(style)
                checked(raw.write_url(row, column, f"internal:{value.target}", None, printable(content)))
        if not isinstance(value, Formula):
            content, style = stored(content, style)
        look = self.book.format(style)
        if span > 1:
            checked(raw.merge_range(row, column, row, column + span - 1, "", look))
        if isinstance(value, Formula):
            check_formula(value.text, self.name)
            checked(raw.write_formula(row, column, f"={value.text}", look, _result(value.value)))
        elif content is None or content == "":
            checked(raw.write_blank(row, column, None, look))
        elif isinstance(content, bool):
            checked(raw.write_boolean(row, column, content, look))
        elif not isinstance(content, str):
            checked(raw.write_number(row, column, content, look))
        elif content.startswith("<r>") and content.endswith("</r>"):
            # XlsxWriter would copy such a string into the file as markup.
            checked(raw.write_rich_string(row, column, content[:1], look, content[1:], look))
        else:
            checked(raw.write_string(row, column, content.encode(errors="replace").decode(), look))

    def link_out(self, row: int, column: int, target: str) -> None:
        """Makes a cell lead to a web address or a relative path, and leaves its content alone."""
        self._links += 1
        if self._links <= MOST_LINKS:
            # Otherwise XlsxWriter writes the cell too, which a long table has already.
            self.raw.ignore_write_string = True
            checked(self.raw.write_url(row, column, target if "://" in target else f"external:{target}"))
            self.raw.ignore_write_string = False

    def put_row(self, row: int, cells: Sequence[tuple[Any, Style, int]], least_height: float = 0) -> float:
        """Writes (value, style, span) from the first column on, and gives the row the height it needs."""
        column = 0
        for value, style, span in cells:
            self.put(row, column, value, style, span)
            column += span
        height = max(least_height, self.height_for(cells))
        checked(self.raw.set_row(row, height))
        return height

    def height_for(self, cells: Sequence[tuple[Any, Style, int]]) -> float:
        """Return the height in points that a row of (value, style, span) needs."""
        column = 0
        measured = []
        for value, style, span in cells:
            width = sum(self.widths[column : column + span]) + COLUMN_EDGE * (span - 1)
            measured.append((value, width, style))
            column += span
        return row_height(measured)

    def put_long_table(
        self, first_row: int, columns: Sequence[LongColumn], spans: Sequence[int] = ()
    ) -> dict[int, float]:
        """Writes columns of any length, from the first on, into rows that hold nothing else.

        Returns the heights of those that need more than one line.
        """
        length = len(columns[0].values)
        check_size(first_row + length, len(columns), self.name)
        lines: dict[int, int] = {}
        cells: list[LongColumn] = []
        for column, span in zip(columns, spans or [1] * len(columns), strict=True):
            left = len(cells)
            right = len(cells) + span - 1
            width = sum(self.widths[left : right + 1])
            cells.append(column)
            if column.style.text_wrap and LinkedText in set(map(type, column.values)):
                self._link_column(first_row, left, column.values)
            if right > left:
                cells += [LongColumn([None] * length, column.style)] * (right - left)
                # merge_range would write the cells too.
                self.raw.merge += [[row, left, row, right] for row in range(first_row, first_row + length)]
            if column.style.text_wrap and width:
                tall = line_counts(column.values, width, column.style)
                for row, value in enumerate(column.values if tall else ()):
                    if value in tall:
                        lines[row] = max(lines.get(row, 1), tall[value])
        heights = {row: height_of(count) for row, count in lines.items()}
        if length:
            self.raw.set_default_row(ROW_HEIGHT)
            self.long_tables.append(LongTable(self.name, first_row, cells, heights))
        return heights

    def _link_column(self, first_row: int, column: int, values: Sequence[Any]) -> None:
        for row, value in enumerate(values, first_row):
            if isinstance(value, LinkedText):
                self.link_out(row, column, value.target)

    def put_list(
        self, headers: Sequence[tuple[str, Style]], columns: Sequence[LongColumn] = (), labels: int = 0
    ) -> None:
        """Write a header in the first row, over any long `columns`. It and `labels` columns stay in view and in
        print.
        """
        self.put_row(0, [(header, look, 1) for header, look in headers], 20)
        if columns:
            self.put_long_table(1, columns)
        self.raw.freeze_panes(1, labels)
        self.set_up_printing(range(1), labels)

    def colour_words(self, cells: Cells, colours: Mapping[str, tuple[str, str]]) -> None:
        """Colours the cells by the word that each holds at the time."""
        for word, (ink, fill) in colours.items():
            look = self.book.raw.add_format({"font_color": ink, "bg_color": fill})
            rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": look}
            checked(self.raw.conditional_format(*cells, rule))

    def colour_rows(self, cells: Cells, filled: int, colours: tuple[str, str]) -> None:
        """Colours those of the rows that have a number in the column `filled`."""
        look = self.book.raw.add_format({"font_color": colours[0], "bg_color": colours[1]})
        test = f"=ISNUMBER({xl_rowcol_to_cell(cells[0], filled, col_abs=True)})"
        checked(self.raw.conditional_format(*cells, {"type": "formula", "criteria": test, "format": look}))

    def set_up_printing(
        self, header_rows: range = range(0), label_columns: int = 0, paper: Paper | None = None
    ) -> int:
        """Prints at one readable scale, and returns the number of pages across.

        The header rows and label columns are printed on every page.
        """
        raw = self.raw
        paper = paper or paper_for(self.widths)
        raw.set_paper(_A4)
        if paper.is_portrait:
            raw.set_portrait()
        else:
            raw.set_landscape()
        raw.set_margins(SIDE_MARGIN, SIDE_MARGIN, END_MARGIN, END_MARGIN)
        raw.set_print_scale(SCALE)
        pages = paper.pages_across(self.widths, label_columns)
        if pages > 1 and label_columns:
            raw.repeat_columns(0, label_columns - 1)
        if header_rows:
            raw.repeat_rows(header_rows[0], header_rows[-1])
            if header_rows[0] == 0:
                self.head_pages()
        title = margin_text(within(self.book.title, 50), 200)
        raw.set_footer(f"&L&10 {title}&C&10&A&R&10Page &P of &N", {"margin": HEADER_MARGIN})
        return pages

    def head_pages(self, remark: str = "") -> None:
        """Prints the sheet's name on each page, for a sheet whose printed cells have no title."""
        text = f"&L&12&B&A&B&10   {margin_text(remark, 200)}"
        self.raw.set_header(text, {"margin": HEADER_MARGIN})


def _result(value: Any) -> Any:
    if isinstance(value, str):
        return printable(value)
    return value if math.isfinite(value) else "#DIV/0!"
