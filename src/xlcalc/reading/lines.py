"""The rows under a header that are data: merges undone; blank rows, repeated headers and totals left out."""

import math
import re
from operator import itemgetter

from xlcalc.model.findings import Findings
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold, skeleton
from xlcalc.model.records import InputSheet, Record
from xlcalc.reading.cells import (
    CellError,
    Sheet,
    address,
    has_entries,
    is_blank,
    letters,
    quoted,
)
from xlcalc.reading.draft import Draft
from xlcalc.schema.findings import reading as codes
from xlcalc.schema.spec import NUMBER_KINDS, WORD_KINDS, ColumnSpec, Kind, SheetSpec

_TOTAL_WORD = r"(?:(?:grand |sub[ -]?)?totals?|sum|summe|gesamt|totale?|average|итого|合计|合計|总计)"
_TOTAL = re.compile(rf"{_TOTAL_WORD} ?:?")
_NAMED_TOTAL = re.compile(rf"{_TOTAL_WORD}\b.*|.*\b{_TOTAL_WORD} ?:?")
_FIGURES = re.compile(r"\W*\d[\d\W]*")
_SUM = re.compile(r"=(?:SUM\(|SUBTOTAL\(\d+[,;])\$?([A-Z]+)\$?(\d+):\$?\1\$?(\d+)\)")
# Bills round each figure on its own.
_ROUNDING = 0.01


def is_total_word(text: str) -> bool:
    """Whether a label is just a word such as Total."""
    return bool(_TOTAL.fullmatch(fold(text)))


def is_named_total(text: str) -> bool:
    """Whether a label starts or ends with such a word, as "Total 2021" does."""
    return bool(_NAMED_TOTAL.fullmatch(fold(text)))


def filled_rows(sheet: Sheet, header_row: int) -> list[int]:
    """Returns the rows under the headers that hold something, counted from 0."""
    _clear_covered_cells(sheet, header_row)
    rows = sheet.rows
    width = len(sheet.rows[header_row])
    # Nearly every row is told from a blank one by its first cell.
    blanks = {cell for cell in set(map(itemgetter(0), rows)) if is_blank(cell)}
    return [
        at
        for at, row in enumerate(rows)
        if at > header_row and (row[0] not in blanks or (row.count("") < width and has_entries(row)))
    ]


def _clear_covered_cells(sheet: Sheet, header_row: int) -> None:
    """LibreOffice keeps what a merge covers, though nobody can see it."""
    for (top, left), (bottom, right) in sheet.merges:
        for at in range(max(top, header_row + 1), min(bottom + 1, len(sheet.rows))):
            row = sheet.rows[at]
            first = left + (at == top)
            row[first : right + 1] = [""] * len(row[first : right + 1])


def fill_merges(draft: Draft, columns: dict[int, ColumnSpec]) -> None:
    """Copies a name or date that is merged down several rows to each. A merged number is a fault: it might be their sum."""
    sheet = draft.sheet
    in_use = set(draft.origins) if sheet.merges else set()
    for (top, left), (bottom, _) in sheet.merges:
        if top not in in_use or left >= len(sheet.rows[top]):
            continue
        cell = sheet.rows[top][left]
        column = columns.get(left)
        for at in range(top + 1, min(bottom + 1, len(sheet.rows))):
            if at in in_use and not is_blank(cell):
                sheet.rows[at][left] = cell
                if column and column.kind in NUMBER_KINDS:
                    draft.faults[at, left] = CellError(
                        codes.NUMBER_MERGED,
                        f"{column.header} is merged with {address(top, left)}, so it may be for each row "
                        "or for all together. Unmerge the cells and give each row its own number.",
                    )


def drop_repeated_headers(draft: Draft) -> None:
    """Drops the rows that repeat the headers, as pages that are pasted one under another do."""
    names = {index: skeleton(str(draft.layout.headers[index])) for index in draft.indexes.values()}
    first = next(iter(names))
    cells = draft.cells(first)
    alike = {cell for cell in set(cells) if isinstance(cell, str) and skeleton(cell) == names[first]}
    if alike and len(names) > 1:
        draft.drop(
            {
                origin
                for origin, row in zip(draft.origins, draft.rows, strict=True)
                if row[first] in alike and all(skeleton(str(row[i])) == name for i, name in names.items())
            }
        )


def drop_totals(draft: Draft, columns: dict[int, ColumnSpec]) -> None:
    """Reports each row that is labelled as a total or has a formula that adds up its column, and drops it."""
    required = [
        index for index, column in columns.items() if column.required and not column.blank_checked_later
    ]
    totals: dict[int, tuple[int, str]] = {}
    for index, column in sorted(columns.items()):
        if column.kind is Kind.TEXT:
            continue
        cells = draft.cells(index)
        labels = {cell for cell in set(cells) if isinstance(cell, str) and _NAMED_TOTAL.fullmatch(fold(cell))}
        if not labels:
            continue
        for origin, row in zip(draft.origins, draft.rows, strict=True):
            # A supplier or building may be called Total, so a complete row needs the bare word as its name.
            if row[index] in labels and (
                any(is_blank(row[i]) for i in required)
                or (column.required and _TOTAL.fullmatch(fold(str(row[index]))))
            ):
                totals.setdefault(origin, (index, f"is labelled {quoted(row[index])}"))
    first_row = draft.origins[0] if draft.origins else 0
    for (origin, index), formula in draft.sheet.formulas.items():
        match = _SUM.fullmatch(formula)
        is_own_column = match and index in columns and match[1] == letters(index)
        if match and is_own_column and first_row < int(match[3]) and first_row <= origin:
            totals.setdefault(origin, (index, "adds up other rows"))
    for origin, (index, why) in sorted(totals.items()):
        draft.report(
            codes.TOTALS_ROW,
            (origin, index),
            f"Row {origin + 1} {why}, and would be counted as well as the rows that it adds up. "
            "Delete the row, or move it to a sheet of your own.",
        )
    draft.drop(set(totals))


def check_total_series(spec: SheetSpec, table: InputSheet, findings: Findings) -> None:
    """Reports a register, meter or source named Total beside others for the same days. Alone it is only a name."""
    if spec.across is None:
        return
    quantity = spec.across[1]
    for key in spec.names:
        if key in spec.needed or key not in table.letters:
            continue
        labels = {name for name in {row[key] for row in table} if name and is_named_total(name)}
        if labels:
            for rows in _side_by_side(spec, table, key):
                _refuse_total_among(rows, key, labels, quantity, findings)


def _refuse_total_among(
    rows: list[Record], key: str, labels: set[str], quantity: str, findings: Findings
) -> None:
    parts = [row[quantity] or 0 for row in rows if row[key] and row[key] not in labels]
    if not parts:
        return
    for row in rows:
        if row[key] not in labels:
            continue
        amount = row[quantity] or 0
        is_sum = amount != 0 and math.isclose(amount, sum(parts), rel_tol=_ROUNDING)
        if is_sum or is_total_word(row[key]):
            findings.report(
                codes.TOTALS_ROW,
                row.place(key),
                f"Row {row.row} is labelled {quoted(row[key])}, and would be counted as well as the other rows for "
                "its days. Keep the total or its parts. If it is not a total, give it another name.",
            )


def _side_by_side(spec: SheetSpec, table: InputSheet, key: str) -> list[list[Record]]:
    """The rows that share their days, their scenario and every name but this one."""
    names = [name for name in spec.names if name != key]
    others = [*spec.times, "scenario"]
    groups = grouped(
        table, lambda row: (*(fold(row[name] or "") for name in names), *(row[other] for other in others))
    )
    return list(groups.values())


def drop_units_row(draft: Draft, columns: dict[int, ColumnSpec]) -> None:
    """Reports and drops a row of units under the headers. It is an error, since they may not be the template's units."""
    if not draft.rows:
        return
    origin = draft.origins[0]
    row = draft.rows[0]
    filled = [index for index in columns if not is_blank(row[index])]
    kinds = {columns[index].kind for index in filled}
    cells = [row[index] for index in filled]
    is_wordy = all(isinstance(cell, str) and not _FIGURES.fullmatch(cell) for cell in cells)
    if is_wordy and kinds.isdisjoint(WORD_KINDS) and kinds.intersection(NUMBER_KINDS):
        draft.report(
            codes.UNITS_ROW,
            (origin, filled[0]),
            f"Row {origin + 1} looks like a row of units under the headers. Delete it, and "
            "check that each number is in the unit that its header or its row gives.",
        )
        draft.drop({origin})


def note_hidden(sheet: Sheet, origins: list[int], column: int, findings: Findings) -> None:
    """Notes that hidden rows are among these `origins`, since they are read like any other."""
    end = len(sheet.rows)
    hidden = {at for rows in sheet.hidden_rows for at in range(rows.start, min(rows.stop, end))}
    if read := sorted(hidden.intersection(origins)):
        rows_were = "row was" if len(read) == 1 else "rows were"
        findings.report(
            codes.HIDDEN_ROWS,
            sheet.place(read[0], column),
            f"{len(read):,} hidden or filtered {rows_were} read like any other, starting at row {read[0] + 1}. "
            "Delete rows that should not count.",
        )


def drop_remarks(draft: Draft, indexes: list[int]) -> None:
    """Drops the rows that fill only the user's own columns, with a note."""
    blanks = {cell for cell in set(draft.cells(indexes[0])) if is_blank(cell)}
    if not blanks:
        return
    remarks = {
        origin
        for origin, row in zip(draft.origins, draft.rows, strict=True)
        if row[indexes[0]] in blanks and not has_entries(row[index] for index in indexes)
    }
    if remarks:
        first = min(remarks)
        column = next((index for index, cell in enumerate(draft.sheet.rows[first]) if not is_blank(cell)), 0)
        draft.report(
            codes.ROWS_UNUSED,
            (first, column),
            f"Rows with entries only outside the template's columns were left out: {len(remarks):,}, "
            f"starting at row {first + 1}.",
        )
    draft.drop(remarks)
