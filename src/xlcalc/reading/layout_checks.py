"""What can be wrong with a table's headers."""

from xlcalc.reading.cells import (
    Cell,
    has_entries,
    is_blank,
    letters,
    quoted,
    text_of,
)
from xlcalc.reading.draft import Draft
from xlcalc.reading.headers import meant
from xlcalc.reading.numbers import number_readings
from xlcalc.reading.values import NOT_AVAILABLE, CellReader
from xlcalc.schema.findings import reading as codes
from xlcalc.schema.project import YES_NO
from xlcalc.schema.spec import DATE_KINDS, NUMBER_KINDS, WORD_KINDS, ColumnSpec, Extra, Kind

_FEW_NAMES = 3


def choose_columns(draft: Draft) -> None:
    """Gives each key one column, and reports an error where two filled columns have the same header."""
    for key, indexes in draft.layout.found.items():
        if len(indexes) > 1:
            indexes = [index for index in indexes if has_entries(draft.cells(index))] or indexes[:1]
        draft.indexes[key] = indexes[0]
        for index in indexes[1:]:
            draft.refuse(
                codes.COLUMN_REPEATED,
                (draft.layout.row, index),
                f"Columns {letters(indexes[0])} and {letters(index)} both give {draft.spec.column(key).header}. "
                "Keep one, and rename or delete the other.",
            )


def check_headers(draft: Draft, absent: list[ColumnSpec]) -> None:
    """Report the `absent` columns that are needed or seem to be meant."""
    layout = draft.layout
    epoch = draft.sheet.epoch
    suspects: dict[str, int] = {}
    for index, text in layout.others.items():
        cells = [
            cell for cell in set(draft.cells(index)) if text_of(cell).casefold() not in ("", NOT_AVAILABLE)
        ]
        if not cells or index in layout.own:
            continue
        column = meant(text, absent) or _meant_by_contents(draft, index, cells, absent)
        if column and _counts_up(column, draft.cells(index)):
            column = None
        name = f"The column {quoted(text)}" if text else f"Column {letters(index)}, which has no header,"
        if column and column.required:
            suspects.setdefault(column.key, index)
        elif column:
            may_count = column.kind is not Kind.TEXT and any(map(CellReader(column, epoch).fits, cells))
            draft.report(
                codes.COLUMN_LEFT_OUT if may_count else codes.HEADER_NEAR_MISS,
                (layout.row, index),
                f'{name} is not used in the calculation. If it is "{column.header}", use exactly that header; '
                f'if not, add an empty column with the header "{column.header}".',
            )
        elif all(isinstance(cell, int | float) for cell in cells) and any(map(_is_figure, absent)):
            message = f"{name} holds numbers that the calculation does not use."
            draft.report(codes.COLUMN_UNUSED, (layout.row, index), message)
    for column in absent:
        if not is_needed(draft, column):
            continue
        at = min(draft.indexes.values())
        advice = f"Add it. {column.hint}"
        if column.key in suspects:
            at = suspects[column.key]
            advice = f"If column {letters(at)}, {quoted(layout.others[at])}, is that column, give it exactly that header."
        message = f'{draft.sheet.name} has no column "{column.header}". {advice}'
        draft.refuse(codes.COLUMN_MISSING, (layout.row, at), message)


def is_needed(draft: Draft, column: ColumnSpec) -> bool:
    """Whether the table must have this column. From may be absent if another column dates the rows."""
    if column.blank_checked_later and column.kind is Kind.TIME:
        return not any(draft.spec.column(key).kind in DATE_KINDS for key in draft.indexes)
    return column.required


def _meant_by_contents(
    draft: Draft, index: int, cells: list[Cell], absent: list[ColumnSpec]
) -> ColumnSpec | None:
    """A column shows what it is by standing just before its unit, or by holding a list's own words."""
    for column in absent:
        if index + 1 in draft.layout.found.get(f"{column.key}_unit", ()):
            return column
        has_own_words = column.kind is Kind.CHOICE and column.choices != YES_NO
        if has_own_words and all(map(CellReader(column, draft.sheet.epoch).fits, cells)):
            return column
    return None


def _counts_up(column: ColumnSpec, cells: list[Cell]) -> bool:
    """Figures that change from row to row, as under "Meter Read", are not the names of an optional column."""
    is_name = column.kind is Kind.NAME and not column.required
    filled = [cell for cell in cells if not is_blank(cell)]
    distinct = set(filled)
    is_varied = len(distinct) > max(len(filled) / 2, _FEW_NAMES)
    return is_name and is_varied and all(number_readings(text_of(cell)) for cell in distinct)


def _is_figure(column: ColumnSpec) -> bool:
    return column.kind in NUMBER_KINDS and Extra.UNUSED not in column.extras


def check_above(draft: Draft, columns: dict[int, ColumnSpec]) -> None:
    """Reports a row of data above the headers, as sorting can leave one. Titles and hints may stand there."""
    sheet = draft.sheet
    header_row = draft.layout.row
    required = {index for index, column in columns.items() if column.required}
    for at, row in enumerate(sheet.rows[:header_row]):
        filled = {index for index in columns if not is_blank(row[index])}
        if len(filled) < min(3, len(columns)) or not required <= filled:
            continue
        typed = [index for index in filled if columns[index].kind not in WORD_KINDS]
        fitting = sum(CellReader(columns[index], sheet.epoch).fits(row[index]) for index in typed)
        if 2 * fitting > len(typed):
            draft.report(
                codes.ROW_ABOVE_HEADER,
                (at, min(filled)),
                f"Row {at + 1} looks like data, but is above the headers in row {header_row + 1}. "
                "Move the headers to the top of the table.",
            )
            return
