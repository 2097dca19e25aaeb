"""A run's outcome on the terminal."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

from rich import box
from rich.console import Console, JustifyMethod
from rich.table import Table
from rich.text import Text

from xlcalc.cli.shared import printable
from xlcalc.runs.outcome import MARGINS, Amounts, Finding, Result

# Messages that differ only in their figures are alike. So are those of a code that has many wordings.
_FIGURES = re.compile(r"\d[\d,.]*")
_MOST_WORDINGS, _MOST_CELLS = 3, 5
# A note on a doubt is printed only if it is about more than this share of the result.
_WORTH_PRINTING = 0.02
_COLOURS = {"error": "red", "warning": "yellow", "note": "dim"}
STATUS_COLOURS = {"ready": "green", "not ready": "yellow", "not eligible": "red", "errors": "red"}
_MEANINGS = {
    "ready": "It can go to the verifier.",
    "not ready": "Correct or explain the warnings before it goes to the verifier.",
    "not eligible": "The methodology does not apply, so there is no result.",
    "errors": "There is no result until the errors are corrected.",
}


def say(text: object, style: str = "") -> None:
    """Print `text` in a style of the library rich. It is never wrapped, so that a path can be copied whole."""
    Console(highlight=False).print(Text(printable(text), style), soft_wrap=True)


def show_table(
    headers: Sequence[str],
    rows: Iterable[Sequence[object]],
    total: Sequence[object] = (),
    text_columns: int = 1,
) -> None:
    """Print a table, with `total` as its last row. The first `text_columns` are set to the left."""
    table = Table(box=box.SIMPLE, show_footer=bool(total), pad_edge=False)
    for number, header in enumerate(headers):
        footer = Text(printable(total[number])) if total else ""
        side: JustifyMethod = "left" if number < text_columns else "right"
        table.add_column(Text(printable(header)), footer, justify=side, overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(value)) for value in row))
    Console(highlight=False).print(table)


def tonnes(value: float | None) -> str:
    """Return tonnes as text for a table: a whole number as it is, any other with two decimals, None as nothing."""
    if value is None:
        return ""
    return f"{value:,}" if isinstance(value, int) else f"{round(value, 2) + 0.0:,.2f}"


def _mistakes(findings: Iterable[Finding]) -> Iterator[list[Finding]]:
    """The findings, with those together that are one mistake made in several cells."""
    kinds: dict[tuple[str, str, str], dict[str, list[Finding]]] = {}
    for finding in findings:
        wordings = kinds.setdefault((finding.severity, finding.code, finding.sheet), {})
        wordings.setdefault(_FIGURES.sub("", finding.message), []).append(finding)
    for wordings in kinds.values():
        if len(wordings) > _MOST_WORDINGS:
            yield [finding for alike in wordings.values() for finding in alike]
        else:
            yield from wordings.values()


def _where(alike: Sequence[Finding]) -> str:
    sheet = alike[0].sheet
    cells = list(dict.fromkeys(finding.cell for finding in alike))
    if not sheet:
        return ""
    listed = ", ".join(cells[:_MOST_CELLS]) + (" ..." if len(cells) > _MOST_CELLS else "")
    return f"{sheet}!{listed}" + (f" ({len(alike):,} like this): " if len(alike) > 1 else ": ")


def show_findings(findings: Iterable[Finding]) -> None:
    """Print the findings, with one line for those that are the same mistake in several cells."""
    mistakes = list(_mistakes(findings))
    for alike in mistakes:
        first = alike[0]
        say(f"{first.severity}: {_where(alike)}{first.message} [{first.code}]", _COLOURS[first.severity])
    if any(len(alike) > 1 for alike in mistakes):
        say("Of messages that are alike, the first is shown. The workbook and --json list each.", "dim")


def show_errors(findings: Iterable[Finding]) -> None:
    """Print those of the findings that are errors."""
    show_findings(finding for finding in findings if finding.severity == "error")


def _show_years(years: dict[int, Amounts], total: Amounts, is_estimate: bool) -> None:
    keys = [key for key, value in asdict(total).items() if value is not None]

    def row(label: object, amounts: Amounts) -> list[object]:
        return [label, *(tonnes(getattr(amounts, key)) for key in keys)]

    headers = ["Rounded down" if is_estimate and key == "claimable" else key.capitalize() for key in keys]
    show_table(["tCO2e", *headers], [row(*item) for item in years.items()], row("Total", total))


def _show_worthwhile_findings(result: Result) -> None:
    """Notes on small doubts are only counted, so that they hide nothing that matters."""
    total = result.total or Amounts()
    amounts = (
        [total.baseline, total.project, total.leakage] if total.reductions is None else [total.reductions]
    )
    least = _WORTH_PRINTING * abs(sum(amount or 0 for amount in amounts))
    shown = [
        finding
        for finding in result.findings
        if finding.severity != "note" or finding.tonnes is None or abs(finding.tonnes) > least
    ]
    show_findings(shown)
    if hidden := len(result.findings) - len(shown):
        notes = "1 more note is" if hidden == 1 else f"{hidden:,} more notes are each"
        say(f"{notes} about 2% of the result or less. The workbook and --json list every note.", "dim")


def show_result(source: Path, result: Result, is_estimate: bool) -> None:
    """Print the findings, the tonnes, the status and the output file of one run."""
    method = f": {result.methodology} version {result.version}" if result.methodology else ""
    say(source.name + method, "bold")
    _show_worthwhile_findings(result)
    if result.grid:
        margins = [(MARGINS[key], f"{x:.4f}") for key, x in asdict(result.grid).items()]
        show_table(["Grid", "tCO2/MWh"], margins)
    if result.total:
        _show_years(result.years, result.total, is_estimate)
    say(f"Status: {result.status}. {_MEANINGS[result.status]}", f"bold {STATUS_COLOURS[result.status]}")
    if result.output:
        has_result = result.total or result.grid
        say(f"{'Result' if has_result else 'Each cell is marked in'}: {result.output}")
