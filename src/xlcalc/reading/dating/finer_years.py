"""A row's time in several columns, as weather services give it: Year, Month, and Day or Date."""

from xlcalc.model.names import skeleton
from xlcalc.model.periods import Span, written
from xlcalc.reading.cells import Cell, CellValue, has_entries, is_blank, text_of
from xlcalc.reading.dating.dates import date_readings, month_number
from xlcalc.reading.draft import Draft
from xlcalc.reading.own_columns import has_other_contents
from xlcalc.reading.values import CellReader
from xlcalc.schema.spec import ColumnSpec, Kind

_YEAR = ColumnSpec("year", "Year", Kind.YEAR, "")


def take_finer_columns(draft: Draft) -> list[int]:
    """Takes columns such as Month and Day out of the layout, and returns them from the longest to the shortest.

    If the years alone tell the rows apart, those columns are the user's own, and none is returned.
    """
    spec = draft.spec
    layout = draft.layout
    column = next((column for column in spec.columns if column.finer), None)
    if column is None or len(found := layout.found.get(column.key, [])) < 2:
        return []
    order = [skeleton(name) for name in (column.header, *column.other_headers, *column.new_headers)]
    ranks = {index: order.index(layout.name(index)) for index in found}
    first, *others = sorted(found, key=ranks.__getitem__)
    # Bare months or days cannot stand first, since they have no year.
    if ranks[first] and has_other_contents(column, draft.cells(first), draft.sheet.epoch):
        return []
    names = [layout.found[key][0] for key in spec.names if key in layout.found]
    rows = [row for row in draft.rows if has_entries(row[index] for index in found)]
    labels = {(row[first], *(row[index] for index in names)) for row in rows if not is_blank(row[first])}
    if len(labels) == len(rows) or len(set(ranks.values())) < len(found):
        return []
    layout.found[column.key] = [first]
    return others


def join_finer_columns(draft: Draft, finer: list[int]) -> None:
    """Replaces each row's year with the month or day that the `finer` columns give together with it."""
    key = draft.spec.times[0]
    first = draft.indexes[key]
    reader = CellReader(_YEAR, draft.sheet.epoch, draft.years)
    for line, row in enumerate(draft.rows):
        for index in finer:
            if is_blank(row[index]):
                continue
            year = reader.read(row[first])
            joined = _within(row[first], year.value if isinstance(year, CellValue) else None, row[index])
            if joined is not None:
                row[first] = joined
                draft.moved[line] = {key: (draft.origins[line], index)}


def _is_day(cell: Cell) -> bool:
    return any(span.days == 1 for span in date_readings(text_of(cell)).values())


def _within(coarser: Cell, year: int | Span | None, cell: Cell) -> Cell | None:
    """A bare month or day needs what stands before it; a whole date does not. None if the cell adds nothing."""
    if _is_day(coarser) and not _is_day(cell):
        return None
    text = text_of(cell)
    number = month_number(text) or (int(text) if len(text) <= 2 and text.isdecimal() else None)
    if number is None:
        return cell
    if is_blank(coarser):
        return None
    if isinstance(year, Span) and year.days <= 366:
        year = year.first.year + (number < year.first.month)
    if isinstance(year, int):
        return written(Span.of_month(year, number)) if 1 <= number <= 12 else f"{year}-{number:02}"
    before = text_of(coarser)
    return f"{number} {before}" if before[:1].isalpha() else f"{before}-{number:02}"
