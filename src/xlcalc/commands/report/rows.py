"""The rows of a table of workings: what to call one, and their values as a table of the report."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from xlcalc.commands.report.draft import ReportDraft
from xlcalc.commands.report.word import Content, Number
from xlcalc.model.expressions.expr import Column
from xlcalc.model.expressions.notation import readable_value
from xlcalc.model.table import Table
from xlcalc.writing.result.looks import label_text

MOST_ROWS = 40
_MOST_ACROSS, _MOST_LABELS, _LONGEST_LABEL = 6, 4, 60
# Labels that need no header to be understood.
_PLAIN_LABELS = ("ID", "Year", "Fuel", "Item", "Region", "Source", "Group", "Category", "Of")


class ValuesByRow(NamedTuple):
    header: Content
    values: dict[int, Any]


def telling_labels(table: Table[Any], rows: Sequence[int]) -> list[Column]:
    """Return the first label of a table, its year and item, and as few others as tell these rows apart."""
    every = [column for column in table.columns if column.expr is None]
    chosen = every[:1]

    def distinct(labels: Sequence[Column]) -> int:
        return len({tuple(label.values[row] for label in labels) for row in rows})

    for label in every[1:]:
        tells_more = len(chosen) < _MOST_LABELS and distinct([*chosen, label]) > distinct(chosen)
        if label.description in ("Year", "Item", "Fuel") or tells_more:
            chosen.append(label)
    return chosen


def _label(draft: ReportDraft, label: Column, row: int) -> str:
    text = label_text(label, row)
    if label.description not in _PLAIN_LABELS or label.description == "Year":
        text = draft.words(text)
    return text if len(text) <= _LONGEST_LABEL else f"{text[:_LONGEST_LABEL]}…"


def name_of_row(draft: ReportDraft, labels: Sequence[Column], row: int) -> str:
    """Return words such as "Town hall, Gas, 2023, from 2023-01-01"."""
    parts = []
    for label in labels:
        text = _label(draft, label, row)
        if not text:
            continue
        if label is labels[0] or label.description in _PLAIN_LABELS:
            parts.append("all years" if (label.description, text) == ("Year", "all") else text)
        else:
            separator = " " if label.is_date else ": "
            parts.append(f"{label.description[0].lower()}{label.description[1:]}{separator}{text}")
    return ", ".join(parts)


def rows_of_year(table: Table[Any], year: int | None) -> list[int]:
    """Return the rows that are labelled with this year; all rows if none is."""
    years = next((column for column in table.columns if column.description == "Year"), None)
    if years is None:
        return list(range(len(table)))
    return [row for row, value in enumerate(years.values) if value == year] or list(range(len(table)))


def _content(value: Any) -> Content:
    """A number has the digits that it has in the equations."""
    if value is None or isinstance(value, str):
        return value
    return Number(float(readable_value(value)), "General")


def add_rows(
    draft: ReportDraft, table: Table[Any], rows: Sequence[int], columns: Sequence[ValuesByRow]
) -> None:
    """Add some rows of a table of workings, in as many parts as the page's width needs."""
    labels = telling_labels(table, rows)
    parts = math.ceil(len(columns) / _MOST_ACROSS)
    across = math.ceil(len(columns) / parts)
    for start in range(0, len(columns), across):
        shown = columns[start : start + across]
        body = [
            [name_of_row(draft, labels, row), *(_content(column.values.get(row)) for column in shown)]
            for row in rows
            if any(row in column.values for column in shown)
        ]
        header = labels[0].description if labels else ""
        draft.document.table([header, *(column.header for column in shown)], body, [7, *[4] * len(shown)])
