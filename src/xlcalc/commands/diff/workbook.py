"""A comparison as a workbook to attach to an email."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from xlcalc.commands.diff.outcome import Shift, Shifts, WorkbookComparison
from xlcalc.runs.outcome import MARGINS
from xlcalc.version import __version__
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.book import OutputBook, new_workbook
from xlcalc.writing.toolkit.long_table import LongColumn
from xlcalc.writing.toolkit.measure import values_width
from xlcalc.writing.toolkit.page import Page, Styled
from xlcalc.writing.toolkit.sheet import OutputSheet
from xlcalc.writing.toolkit.values import Formula, Link

_WORDS = styles.CELL.but(align="left")
_TONNES, _WHOLE, _FACTOR = "#,##0.00", "#,##0", "0.0000"
_INPUTS, _FINDINGS, _UNITS = "Inputs", "Findings", "Units"
_FIGURE_HEADERS = [Styled(header, styles.RIGHT_HEADER) for header in ("Old", "New", "Change")]
_COLOURS = {"added": styles.GOOD, "closed": styles.GOOD, "removed": styles.BAD, "opened": styles.DOUBTFUL}


def _figure(pattern: str, signed: bool = False) -> styles.Style:
    return styles.LONG_TABLE_CELL.figure(f"+{pattern};-{pattern};{pattern}" if signed else pattern)


def _write_shift(
    page: Page, labels: Sequence[Any], shift: Shift, pattern: str, is_total: bool = False
) -> None:
    row = page.row + 1
    stress = {"bold": True, "bg_color": styles.PALE_BLUE} if is_total else {}
    change = None if shift.change is None else Formula(f"D{row}-C{row}", shift.change)
    cells = [
        *(Styled(label, _WORDS.but(**stress)) for label in labels),
        *(Styled("no result" if x is None else x, _figure(pattern).but(**stress)) for x in shift),
        Styled(change, _figure(pattern, signed=True).but(**stress)),
    ]
    page.line(cells, (3 - len(labels), *[1] * (len(cells) - 1)))


def _write_tonnes(page: Page, years: dict[int, Shifts], total: Shifts) -> None:
    remark = "The claimable total is after any deficit from earlier periods." if "claimable" in total else ""
    page.heading("Tonnes by year (tCO2e)", remark)
    page.header(["Amount", "Year", *_FIGURE_HEADERS])
    for key in reversed(total):
        first = page.row
        pattern = _WHOLE if key == "claimable" else _TONNES
        for year, shifts in years.items():
            if key in shifts:
                _write_shift(page, (key.capitalize(), year), shifts[key], pattern)
        _write_shift(page, (key.capitalize(), "Total"), total[key], pattern, is_total=True)
        page.keep_together(first, page.row - 1)


def _write_summary(sheet: OutputSheet, comparison: WorkbookComparison) -> None:
    page = Page(sheet, [24, 10, 20, 20, 20])
    rest = (1, 4)
    page.title("What changed", f"Both files were calculated from their inputs by xlcalc {__version__}.")
    page.gap()
    for label, side in (("Old", comparison.old), ("New", comparison.new)):
        method = f"{side.methodology} version {side.version}, " if side.methodology else ""
        page.line([Styled(label, styles.LABEL), f"{side.file}\n{method}status: {side.status}"], rest)
    opened = len(comparison.opened)
    closed = len(comparison.closed)
    for name, count, words in (
        (_INPUTS, len(comparison.inputs), f"Added, removed or changed: {len(comparison.inputs):,}"),
        (_FINDINGS, opened + closed, f"Opened: {opened:,}. Closed: {closed:,}"),
        (_UNITS, len(comparison.units), f"IDs whose tonnes changed: {len(comparison.units):,}"),
    ):
        if count or name != _UNITS:
            page.line([Styled(name, styles.LABEL), Link(words, f"{name}!A1") if count else "No change"], rest)
    for remark in comparison.remarks:
        page.text(remark, styles.TEXT.coloured(styles.DOUBTFUL))
    if comparison.total:
        _write_tonnes(page, comparison.years, comparison.total)
    if comparison.grid:
        page.heading("Margins of the grid (tCO2/MWh)")
        page.header(["Margin", *_FIGURE_HEADERS], (2, 1, 1, 1))
        for key, shift in comparison.grid.items():
            _write_shift(page, [MARGINS[key]], shift, _FACTOR)
    page.gap()
    page.text(
        "Old and New are copied from each calculation. Their workings are in the two results.", styles.NOTE
    )
    page.finish()


def _write_list(book: OutputBook, name: str, columns: dict[str, LongColumn]) -> None:
    sheet = book.sheet(name, styles.BLUE)
    widest = 90 if name == _FINDINGS else 34
    sheet.set_widths([max(12, values_width(c.values, c.style, widest) + 1) for c in columns.values()])
    looks = [
        styles.RIGHT_HEADER if column.style.align == "right" else styles.HEADER for column in columns.values()
    ]
    sheet.put_row(0, [(header, look, 1) for header, look in zip(columns, looks, strict=True)], 20)
    sheet.put_long_table(1, list(columns.values()))
    last = len(next(iter(columns.values())).values)
    if name != _UNITS:
        sheet.colour_words((1, 0, last, 0), _COLOURS)
        sheet.raw.autofilter(0, 0, last, len(columns) - 1)
    sheet.raw.freeze_panes(1, 0)
    sheet.set_up_printing(range(1))


def _words(headers: Sequence[str], rows: Sequence[Sequence[Any]]) -> dict[str, LongColumn]:
    return {header: LongColumn([row[n] for row in rows], _WORDS) for n, header in enumerate(headers)}


def write_comparison(path: Path, comparison: WorkbookComparison) -> None:
    """Writes a comparison to `path`: a summary, and a sheet each for the inputs, findings and IDs that differ."""
    with new_workbook(path, f"{comparison.old.file} to {comparison.new.file}") as book:
        _write_summary(book.sheet("Summary", styles.NAVY), comparison)
        if comparison.inputs:
            headers = ("Change", "Sheet", "Row", "Column", "Old", "New", "Cell in old", "Cell in new")
            _write_list(book, _INPUTS, _words(headers, comparison.inputs))
        kinds = ("opened", "new", comparison.opened), ("closed", "old", comparison.closed)
        if findings := [
            (change, f.severity, f.code, f.message, f"{f.sheet}!{f.cell} in {side}")
            for change, side, found in kinds
            for f in found
        ]:
            _write_list(book, _FINDINGS, _words(("Change", "Severity", "Code", "Finding", "Cell"), findings))
        if shifts := list(comparison.units.values()):
            change = LongColumn(
                [shift.change for shift in shifts],
                _figure(_TONNES, signed=True),
                lambda rows: [f"C{row + 2}-B{row + 2}" for row in rows],
            )
            columns = {
                "ID": LongColumn(list(comparison.units), _WORDS),
                "Old (tCO2e)": LongColumn([shift.old for shift in shifts], _figure(_TONNES)),
                "New (tCO2e)": LongColumn([shift.new for shift in shifts], _figure(_TONNES)),
                "Change (tCO2e)": change,
            }
            _write_list(book, _UNITS, columns)
