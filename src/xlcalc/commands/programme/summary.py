"""The programme summary workbook: each activity's status and tonnes, with live totals."""

from collections.abc import Sequence
from pathlib import Path

from xlcalc.commands.programme.activities import Activity
from xlcalc.commands.programme.overlaps import Overlap
from xlcalc.runs.outcome import Amounts
from xlcalc.version import __version__
from xlcalc.writing.result.audit.checks import STATUS_COLOURS
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.addresses import Spot
from xlcalc.writing.toolkit.book import OutputBook, new_workbook
from xlcalc.writing.toolkit.page import Page, Styled
from xlcalc.writing.toolkit.values import Formula

_MOST_OVERLAPS = 5000
# What TOOL03 and TOOL05 give on their own: each amount's heading, and the symbol in its total's name.
_EMISSIONS = {
    "project": ("Project emissions", "PE"),
    "baseline": ("Baseline emissions", "BE"),
    "leakage": ("Leakage", "LE"),
}


def claims(activities: Sequence[Activity], estimates: bool) -> list[Activity]:
    """Return the activities that have whole tonnes to claim: the estimates, or else the monitored ones."""
    return [one for one in activities if one.total.claimable is not None and one.is_estimate == estimates]


def _years(activities: Sequence[Activity]) -> list[int]:
    return sorted({year for one in activities for year in one.years})


def _write_tonnes(page: Page, title: str, activities: Sequence[Activity], key: str, name: str) -> None:
    """A row for each activity and a column for each year. `name` becomes the grand total's name."""
    if not activities:
        return
    years = _years(activities)
    sheet = page.sheet
    is_claim = key == "claimable"
    remark = (
        "Deficit is a net rise in emissions, which an activity deducts for earlier periods or carries "
        "forward to later ones."
    )
    page.heading(title, remark if is_claim else "")
    number = styles.CELL.figure("#,##0" if is_claim else "#,##0.00")
    headers = [*map(str, years), *(["Deficit"] if is_claim else []), "Total"]
    page.header(["Activity", "Status", *(Styled(header, styles.RIGHT_HEADER) for header in headers)])
    top = page.row
    table = []
    for activity in activities:
        amounts = [getattr(activity.years.get(year, Amounts()), key) for year in years]
        total = getattr(activity.total, key)
        amounts += [total - sum(filter(None, amounts))] if is_claim else []
        cells = (Spot.at(sheet.name, page.row, column).cells() for column in (2, len(amounts) + 1))
        typed = [Styled(amount, number.but(font_color=styles.TYPED.font_color)) for amount in amounts]
        added = Styled(Formula(f"SUM({':'.join(cells)})", total), number)
        page.line([activity.source.name, activity.status, *typed, added])
        table.append([*amounts, total])
    sheet.colour_words((top, 1, page.row - 1, 1), STATUS_COLOURS)
    last = len(activities) - 1
    bold = number.but(bold=True, bg_color=styles.PALE_BLUE)
    statuses, *columns = (Spot.at(sheet.name, top, n).cells(0, last) for n in range(1, len(headers) + 2))

    def totals(label: str, formula: str, rows: list[list[float | None]]) -> int:
        sums = [
            Styled(Formula(formula.format(cells=cells), sum(row[at] or 0 for row in rows)), bold)
            for at, cells in enumerate(columns)
        ]
        return page.line([label, None, *sums], style=styles.TOTAL)

    sheet.book.name(name, sheet.address(totals("Total", "SUM({cells})", table), len(headers) + 1))
    ready = [row for row, activity in zip(table, activities, strict=True) if activity.status == "ready"]
    totals("Of that, ready", f'SUMIF({statuses},"ready",{{cells}})', ready)


def _write_totals(
    book: OutputBook, activities: Sequence[Activity], overlaps: Sequence[Overlap], warnings: Sequence[str]
) -> None:
    monitored = claims(activities, False)
    estimated = claims(activities, True)
    emitters = [one for one in activities if one.total.claimable is None]
    columns = max(4, *(len(_years(some)) + 2 for some in (monitored, estimated, emitters)))
    page = Page(book.sheet("Summary", styles.NAVY), [38, 12, *[13] * columns])
    page.title(
        "Programme summary",
        f"Written by xlcalc {__version__}. Blue figures are copied from each activity's result, which shows "
        "how they are calculated; the totals are formulas.",
    )
    alert = styles.TEXT.coloured(styles.DOUBTFUL)
    if failed := sum(not one.fingerprint for one in activities):
        page.text(
            f"{failed:,} of {len(activities):,} activities have no result, and are not in the totals. See Activities.",
            alert,
        )
    for warning in warnings:
        page.text(warning, alert)
    if overlaps:
        page.text(
            f"Buildings, farms or meters that may be counted twice: {len(overlaps):,}. See Overlaps.", alert
        )
    _write_tonnes(page, "Claimable (tCO2e)", monitored, "claimable", "ER_claimable")
    _write_tonnes(page, "Emission reductions (tCO2e)", monitored, "reductions", "ER_total")
    _write_tonnes(
        page, "Ex-ante estimates, which are not claims (tCO2e)", estimated, "reductions", "ER_ex_ante"
    )
    for is_estimate, kind, name in ((False, "monitored", "total"), (True, "ex ante", "ex_ante")):
        alike = [one for one in emitters if one.is_estimate == is_estimate]
        for key, (words, symbol) in _EMISSIONS.items():
            some = [one for one in alike if getattr(one.total, key) is not None]
            _write_tonnes(page, f"{words} by a tool alone, {kind} (tCO2)", some, key, f"{symbol}_{name}")
    page.finish()


def _remark(activity: Activity) -> str:
    findings = activity.result.findings if activity.result else ()
    first = next((finding for finding in findings if finding.severity != "note"), None)
    return activity.refusal or (f"{first.sheet}!{first.cell}: {first.message}" if first else "")


def _write_activities(book: OutputBook, activities: Sequence[Activity]) -> None:
    page = Page(book.sheet("Activities", styles.BLUE), [26, 28, 14, 22, 12, 40, 30])
    page.title("Activities", "Each fingerprint is also on the Audit sheet of that activity's result.")
    headers = ["Workbook", "Project title", "Methodology", "Period", "Status"]
    page.header([*headers, "First open finding", "Fingerprint of the inputs"])
    first = page.row
    for one in activities:
        result = one.result
        period = str(one.period or "")
        method = f"{result.methodology} {result.version}" if result and result.methodology else ""
        page.entry([one.source.name, one.title, method, period, one.status, _remark(one), one.fingerprint])
    page.sheet.colour_words((first, 4, page.row - 1, 4), STATUS_COLOURS)
    page.finish()


def _write_overlaps(book: OutputBook, overlaps: Sequence[Overlap]) -> None:
    page = Page(book.sheet("Overlaps", styles.BLUE), [10, 28, 34, 34, 26])
    page.title(
        "Overlaps",
        "Each of these names is in two activities for the same days. If it is one building, farm or meter, it is "
        "counted twice: take it out of one activity. If not, give each its own name.",
    )
    page.header(["Kind", "Name", "In", "And in", "Days in both"])
    for one in overlaps[:_MOST_OVERLAPS]:
        page.entry([one.what, one.name, one.first.name, one.second.name, str(one.days)])
    if more := len(overlaps[_MOST_OVERLAPS:]):
        page.text(f"And {more:,} more, which --json lists.", styles.NOTE)
    page.finish()


def write_summary(
    path: Path, activities: Sequence[Activity], overlaps: Sequence[Overlap], warnings: Sequence[str] = ()
) -> None:
    """Write the summary of the activities that count. `warnings` are about files that were left out."""
    with new_workbook(path, "Programme summary") as book:
        _write_totals(book, activities, overlaps, warnings)
        _write_activities(book, activities)
        if overlaps:
            _write_overlaps(book, overlaps)
