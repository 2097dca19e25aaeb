"""A user's own column or field may have a name that the template gained later. It is still theirs."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import date

from xlcalc.model.names import likeness, skeleton
from xlcalc.reading.cells import Cell, CellValue, has_entries, is_blank, quoted, text_of
from xlcalc.reading.dating.times import plain_moment
from xlcalc.reading.draft import Draft
from xlcalc.reading.headers import MISSPELT
from xlcalc.reading.values import NOT_AVAILABLE, CellReader
from xlcalc.schema.findings import reading as codes
from xlcalc.schema.sheets.readings import ADVANCE, DIAL, READ_DATE
from xlcalc.schema.spec import DATE_KINDS, ColumnSpec, Kind

# Any other fault is a slip in the right kind of entry.
_OTHER_CONTENTS = (
    codes.CHOICE_UNKNOWN,
    codes.DATE_UNREADABLE,
    codes.NUMBER_UNREADABLE,
    codes.UNIT_UNKNOWN,
    codes.YEAR_UNREADABLE,
)
_STAND_INS = (codes.PLACEHOLDER, codes.ERROR_VALUE, codes.FORMULA_WITHOUT_VALUE)


def has_other_contents(column: ColumnSpec, cells: Iterable[Cell], epoch: date) -> bool:
    """Whether most entries are not of the column's kind. Dashes and error values count only if alone."""
    reader = CellReader(column, epoch)
    fitting = 0
    others = 0
    stand_ins = 0
    for cell, count in Counter(cells).items():
        found = CellValue(cell) if column.kind is Kind.TIME and plain_moment(cell) else reader.read(cell)
        if isinstance(found, CellValue):
            fitting += count * (found.value is not None)
        elif found.code in _STAND_INS:
            stand_ins += count
        elif found.code in _OTHER_CONTENTS and not _is_misspelt_choice(column, text_of(cell)):
            others += count
        else:
            fitting += count
    return others > fitting or bool(stand_ins and not fitting)


def _is_misspelt_choice(column: ColumnSpec, text: str) -> bool:
    return any(likeness(text[:60], choice) >= MISSPELT for choice in column.choices)


def leave_own_columns(draft: Draft) -> None:
    """Move the columns that are the user's from `layout.found` to `layout.others`."""
    layout = draft.layout
    for key, indexes in list(layout.found.items()):
        column = draft.spec.column(key)
        ranks = {skeleton(name): rank for rank, name in enumerate(column.new_headers, 1)}
        rank = {index: ranks.get(layout.name(index), 0) for index in indexes}
        kept: list[int] = []
        for index in sorted(indexes, key=rank.__getitem__):
            is_rival = rank[index] > 0 and any(_prevails(column, draft.cells(at)) for at in kept)
            if is_rival and column.kind is Kind.DATE:
                _report_second_date(draft, column, index)
            if is_rival or ((rank[index] or column.is_new) and _is_users_own(draft, column, index)):
                layout.leave_to_user(index)
            else:
                kept.append(index)
        layout.found[key] = kept
        if not kept:
            del layout.found[key]
    _end_on_read_dates(draft)


def _end_on_read_dates(draft: Draft) -> None:
    """A read ends its bill, so as a row's only date it is To. A dial's or a delivery's day may stand there too."""
    found = draft.layout.found

    def is_filled(key: str) -> bool:
        return any(has_entries(draft.cells(index)) for index in found.get(key, ()))

    reads = [index for index in found.get("from", ()) if draft.layout.name(index) == skeleton(READ_DATE)]
    if reads and is_filled("quantity") and not is_filled("to"):
        found.setdefault("to", []).extend(reads)
        if starts := [index for index in found.pop("from") if index not in reads]:
            found["from"] = starts


def _prevails(column: ColumnSpec, cells: list[Cell]) -> bool:
    """Whether a column with these cells makes one under a newer header the user's own.

    Dates that are passed over could raise the claim, so an empty column of them gives way.
    """
    return has_entries(cells) or not (column.required or column.is_new or column.kind in DATE_KINDS)


def _report_second_date(draft: Draft, column: ColumnSpec, index: int) -> None:
    """The date that is passed over may be the later one, so the result is held back."""
    cells = draft.cells(index)
    if has_entries(cells) and not has_other_contents(column, cells, draft.sheet.epoch):
        draft.report(
            codes.COLUMN_LEFT_OUT,
            (draft.layout.row, index),
            f"The column {quoted(draft.layout.headers[index])} is not used, since {column.header} is filled too. "
            f"Put the first day that earns credits under {column.header}, and rename or delete this column.",
        )


def _is_users_own(draft: Draft, column: ColumnSpec, index: int) -> bool:
    """By its contents, which is reported, or by the column's own test."""
    cells = draft.cells(index)
    if has_other_contents(column, cells, draft.sheet.epoch):
        if column.key == "multiplier" and _stand_beside_a_dial(draft, cells):
            return False
        line = next(line for line, cell in enumerate(cells) if not is_blank(cell))
        draft.report(
            codes.COLUMN_OWN,
            (draft.origins[line], index),
            f"The column {quoted(draft.layout.headers[index])} holds entries such as {quoted(cells[line])}, so it "
            f"is treated as your own and is not used. If you mean xlcalc's {column.header}, {expected(column)}",
        )
        return True
    if column.is_ours is None or not any(cell != "" for cell in _as_typed(cells)):
        return False
    found = {
        key: _as_typed(max(map(draft.cells, indexes), key=has_entries))
        for key, indexes in draft.layout.found.items()
    }
    if column.is_ours(defaultdict(lambda: [""] * len(cells), found | {column.key: _as_typed(cells)})):
        return False
    if column.key == "set_aside":
        draft.report(
            codes.COLUMN_OWN,
            (draft.layout.row, index),
            f"The column {quoted(draft.layout.headers[index])} holds numbers or is filled in most rows, so it is "
            "treated as your own, and every row counts as typed. To set a row aside, give the reason in words. "
            "If most readings are wrong, delete them and see Missing data on Project.",
        )
    return True


def _stand_beside_a_dial(draft: Draft, cells: list[Cell]) -> bool:
    """A dial's use is wrong without its multiplier, so there an entry that cannot be read is an error."""
    reader = CellReader(draft.spec.column("recorded_as"), draft.sheet.epoch)
    columns = map(draft.cells, draft.layout.found.get("recorded_as", ()))
    typed = {form for forms in columns for form, cell in zip(forms, cells, strict=True) if not is_blank(cell)}
    return any(
        isinstance(form, CellValue) and form.value in (DIAL, ADVANCE) for form in map(reader.read, typed)
    )


def expected(column: ColumnSpec) -> str:
    """Returns the words that tell the user what belongs in this column."""
    if column.kind is Kind.CHOICE:
        return f"enter one of {', '.join(column.choices)}."
    what = "a date such as 2021-03-15" if column.kind is Kind.DATE else "what its hint asks for"
    return f"enter {what}. Its hint says: {column.hint}"


def _as_typed(cells: list[Cell]) -> list[Cell]:
    blanks = {
        cell
        for cell in set(cells)
        if isinstance(cell, str) and text_of(cell).casefold() in ("", NOT_AVAILABLE)
    }
    return ["" if cell in blanks else cell for cell in cells] if blanks - {""} else cells
