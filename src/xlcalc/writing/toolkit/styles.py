"""The look of every workbook that xlcalc writes."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

NAVY, BLUE, TEAL, GREY = "#1F3A5F", "#5B8DB8", "#2A7F62", "#5F6B76"
PALE_BLUE, PALE_GREY, RULE = "#DFE9F3", "#EFF1F3", "#C9D1D9"
GOLD, YELLOW = "#E3B505", "#FFF5CC"
# Each pair is a text colour and its fill.
GOOD, DOUBTFUL, BAD = ("#14602E", "#D6EFDC"), ("#7A4B00", "#FFE5AD"), ("#9C1421", "#FAD2D5")

FONT, FONT_SIZE = "Calibri", 10
DATE_FORMAT, PERCENT_FORMAT = "yyyy-mm-dd", "0.0###%"


@dataclass(frozen=True)
class Style:
    """Cell properties under XlsxWriter's names. None leaves a property alone."""

    font_name: str = FONT
    font_size: int = FONT_SIZE
    font_color: str | None = None
    bold: bool = False
    underline: bool = False
    bg_color: str | None = None
    align: str | None = None
    valign: str = "top"
    indent: int = 0
    text_wrap: bool = False
    num_format: str | None = None
    quote_prefix: bool = False
    border: int | None = None
    border_color: str | None = None
    left: int | None = None
    top: int | None = None
    bottom: int | None = None
    bottom_color: str | None = None

    def but(self, **changes: Any) -> "Style":
        """Return a style that differs from this one in the given fields."""
        return _changed(self, **changes)

    def figure(self, pattern: str) -> "Style":
        """Return this style for a figure in the number format `pattern`, on the right and clear of the edge.

        LibreOffice drops a right indent in places, so the format pads instead.
        """
        padded = ";".join(f"{section}_)_)" for section in pattern.split(";"))
        return self.but(align="right", num_format=padded)

    def coloured(self, colours: tuple[str, str]) -> "Style":
        """Return this style with another pair of colours: that of the text, and that of the fill."""
        return self.but(font_color=colours[0], bg_color=colours[1])


@cache
def _changed(style: Style, **changes: Any) -> Style:
    return replace(style, **changes)


PLAIN = Style()
TEXT = Style(text_wrap=True, align="left")
NOTE = TEXT.but(font_color=GREY)
TITLE = TEXT.but(font_size=16, bold=True, font_color=NAVY, valign="vcenter")
SUBTITLE = TEXT.but(font_size=11, font_color=GREY)
HEADING = TEXT.but(font_size=12, bold=True, font_color=NAVY, valign="bottom", bottom=2, bottom_color=NAVY)

# Tables that are read.
HEADER = TEXT.but(
    bold=True, font_color="#FFFFFF", bg_color=NAVY, valign="vcenter", border=1, border_color=BLUE
)
UNIT_HEADER = HEADER.but(indent=1)
RIGHT_HEADER = HEADER.but(align="right", indent=1)
SUBHEADER = TEXT.but(font_color=NAVY, bg_color=PALE_BLUE, border=1, border_color=RULE)
CELL = Style(text_wrap=True, border=1, border_color=RULE)
LABEL = CELL.but(align="left", bg_color=PALE_GREY)
BAND = SUBHEADER.but(bold=True)
TOTAL = CELL.but(bold=True, bg_color=PALE_BLUE)
UNIT = CELL.but(align="left", indent=1)
LONG_TABLE_CELL = CELL.but(text_wrap=False)

# Cells that are typed. Blue figures mark a typed number, as is usual in financial models.
TYPED = LONG_TABLE_CELL.but(font_color="#0B3FBF")
REQUIRED = LONG_TABLE_CELL.but(bg_color=YELLOW)
OPTIONAL = LONG_TABLE_CELL
PREFILLED = CELL.but(bg_color=PALE_BLUE)
NOT_USED = CELL.but(bg_color="#D9DCDF", font_color=GREY)
OPTIONAL_HEADER = HEADER.but(bg_color="#5F7389")


def linked(style: Style) -> Style:
    """Return the style for a link that stands among cells of this style."""
    return style.but(font_color="#0B5CAD", underline=True)
