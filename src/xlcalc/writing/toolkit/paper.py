"""How much of a sheet fits on an A4 page, so that nothing prints under 8 points."""

import math
from collections.abc import Sequence
from typing import NamedTuple

# All text has 10 points or more, so this is the smallest scale in per cent.
SCALE = 80
# In inches.
SIDE_MARGIN, END_MARGIN, HEADER_MARGIN = 0.3, 0.5, 0.25
# What a column takes beyond its stated width.
COLUMN_EDGE = 0.7


class Paper(NamedTuple):
    """The room on a page at `SCALE`: the width in columns' units and the height in points.

    Both are a little less than LibreOffice gives, which draws columns wider than Excel does.
    """

    is_portrait: bool
    width: float
    height: float

    def holds(self, widths: Sequence[float]) -> bool:
        """Whether columns of these widths fit across one page."""
        return printed_width(widths) <= self.width

    def pages_across(self, widths: Sequence[float], labels: int = 0) -> int:
        """Return how many pages these columns need across. The first `labels` are printed again on each."""
        pages = 1
        used = 0.0
        for width in widths:
            if used + width + COLUMN_EDGE > self.width:
                pages += 1
                used = printed_width(widths[:labels])
            used += width + COLUMN_EDGE
        return pages


PORTRAIT, LANDSCAPE = Paper(True, 122.5, 950), Paper(False, 178, 642)


def printed_width(widths: Sequence[float]) -> float:
    return sum(widths) + COLUMN_EDGE * len(widths)


def paper_for(widths: Sequence[float]) -> Paper:
    """Return the upright page if columns of these widths fit across it, and otherwise the wide one."""
    return PORTRAIT if PORTRAIT.holds(widths) else LANDSCAPE


def narrowed(widths: Sequence[float], least: Sequence[float]) -> list[float]:
    """Return `widths`, cut towards `least` until they fit across one page. If no page holds them, they stay as they
    are.
    """
    paper = paper_for(least)
    if paper.holds(widths) or not paper.holds(least):
        return list(widths)
    kept = (paper.width - printed_width(least)) / (sum(widths) - sum(least))
    return [
        math.floor(10 * (low + kept * (high - low))) / 10 for high, low in zip(widths, least, strict=True)
    ]
