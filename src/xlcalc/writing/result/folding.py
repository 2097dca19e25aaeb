"""How wide each column of workings is, and how wide tables are folded into parts that fit a page."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import product, zip_longest
from typing import NamedTuple

from xlcalc.model.calculation import EXPLAINED
from xlcalc.model.expressions.expr import Column
from xlcalc.writing.result.arrangement import Block, key_labels
from xlcalc.writing.result.looks import holds_words, style_of, unit_of
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.measure import text_width, values_width, width_for_lines
from xlcalc.writing.toolkit.page import Styled
from xlcalc.writing.toolkit.paper import LANDSCAPE, narrowed, paper_for
from xlcalc.writing.toolkit.sheet import ROW_HEIGHT
from xlcalc.writing.toolkit.styles import Style

_DESCRIPTION = styles.HEADER.but(align="center")
_TEST = _DESCRIPTION.but(bg_color=styles.TEAL)
_SYMBOL = styles.SUBHEADER.but(align="center", bold=True)
_UNIT = styles.SUBHEADER.but(align="center")
_REFERENCE = _UNIT.but(font_color=styles.GREY)
# The lines that a step's description, symbol, unit and reference may take; and at the most, to save a page across.
_HEAD_LINES, _MOST_HEAD_LINES = (5, 2, 2, 4), (8, 3, 3, 6)
_WIDEST_LABEL = 48
# Tables that share a sheet share its columns, so a label that is wider than one of these is merged across several.
_WIDEST_SHARED = (24, 16, 12)
_COLUMNS_IN_A_PART = range(13, 5, -1)
# In points: what stands above a table's rows.
_HEAD_HEIGHT = 165


class ShownColumn(NamedTuple):
    """A column as it appears in one block. It covers `span` columns of the sheet, each `width` wide."""

    column: Column
    style: Style
    head: list[Styled]
    width: float
    least_width: float
    span: int = 1
    is_repeated: bool = False


class Folded(NamedTuple):
    """The blocks of a shared sheet, each with its columns, and the widths of the sheet's columns."""

    parts: list[tuple[Block, list[ShownColumn]]]
    widths: list[float]


def _spare_width(column: Column) -> float:
    """What a column can give up to save a page: a number's room to grow, or the margin of other values."""
    if column.is_date:
        return 0.9
    return 0.5 if holds_words(column) else 1.6


def shown_column(column: Column, block: Block) -> ShownColumn:
    """A column's head, style and width."""
    style = style_of(column)
    is_label = column.expr is None
    look = _TEST if block.are_tests else _DESCRIPTION
    if is_label:
        look = styles.OPTIONAL_HEADER
    texts = column.description, column.symbol, unit_of(column), column.ref
    head = [Styled(*pair) for pair in zip(texts, (look, _SYMBOL, _UNIT, _REFERENCE), strict=True)]
    of_values = max(
        10.5 if column.is_date else values_width(column.values, style, _WIDEST_LABEL),
        # Room for the longest verdict, which an edit may bring.
        text_width(EXPLAINED, style) if style.align == "center" else 0,
        5,
    )

    def head_width(lines: Sequence[int]) -> float:
        heads = zip(head, lines, strict=True)
        return max(width_for_lines(text, count, look) for (text, look), count in heads)

    usual = max(of_values, head_width(_HEAD_LINES), 7 if is_label else 10)
    least = max(of_values - _spare_width(column), head_width(_MOST_HEAD_LINES))
    return ShownColumn(column, style, head, usual, least)


def own_widths(shown: Sequence[ShownColumn]) -> list[float]:
    """The widths of a table that has a sheet to itself."""
    return narrowed([one.width for one in shown], [one.least_width for one in shown])


def _parts(block: Block, spans: Mapping[Column, int], most: int) -> Iterator[Block]:
    """A block in equal parts, each of at most `most` columns of the sheet where that can be."""
    if sum(spans[column] for column in (*block.repeated, *block.columns)) <= most:
        yield block
        return
    labels = key_labels(block.table)
    own = [column for column in block.columns if column in labels]
    rest = block.columns[len(own) :]
    room = max(1, most - sum(spans[label] for label in labels))
    count = math.ceil(sum(spans[column] for column in rest) / room)
    size = math.ceil(len(rest) / max(1, count))
    starts = range(0, len(rest), max(1, size))
    if len(starts) < 2:
        yield block
        return
    for number, start in enumerate(starts, 1):
        heading = f"{block.heading} ({number} of {len(starts)})"
        part = rest[start : start + size]
        if number == 1:
            yield block._replace(heading=heading, columns=[*own, *part])
        else:
            yield block._replace(heading=heading, columns=part, repeated=labels)


def _span(shown: ShownColumn, widest: float) -> int:
    return math.ceil(shown.width / widest) if shown.column.expr is None else 1


def _measured(blocks: Sequence[Block]) -> dict[Column, ShownColumn]:
    return {
        column: shown_column(column, block)
        for block in blocks
        for column in (*block.repeated, *block.columns)
    }


def _laid_out(
    blocks: Sequence[Block], shown: Mapping[Column, ShownColumn], most: int, widest: float
) -> Folded:
    spans = {column: _span(one, widest) for column, one in shown.items()}
    parts = []
    narrow_blocks = [part for each in blocks for part in _parts(each, spans, most)]
    for block in narrow_blocks:
        columns = [
            shown[column]._replace(span=spans[column], is_repeated=column in block.repeated)
            for column in (*block.repeated, *block.columns)
        ]
        parts.append((block, columns))

    def needs(least: bool) -> list[float]:
        by_part = (
            [(one.least_width if least else one.width) / one.span for one in columns for _ in range(one.span)]
            for _, columns in parts
        )
        return [max(alike) for alike in zip_longest(*by_part, fillvalue=0)]

    return Folded(parts, narrowed(needs(least=False), needs(least=True)))


def _pages(way: Folded) -> tuple[bool, float]:
    """Whether it is too wide for any page, and about how many pages it takes."""
    height = sum(_HEAD_HEIGHT + ROW_HEIGHT * len(block.table) for block, _ in way.parts)
    return not LANDSCAPE.holds(way.widths), height / paper_for(way.widths).height


def folded(blocks: Sequence[Block]) -> Folded:
    """The blocks of one sheet, in the parts that print on the fewest pages."""
    shown = _measured(blocks)
    ways = (
        _laid_out(blocks, shown, most, widest) for most, widest in product(_COLUMNS_IN_A_PART, _WIDEST_SHARED)
    )
    return min(ways, key=_pages)


def whole(blocks: Sequence[Block]) -> Folded:
    """The blocks of one sheet, none of them folded."""
    shown = _measured(blocks)
    return _laid_out(blocks, shown, len(shown), _WIDEST_LABEL)
