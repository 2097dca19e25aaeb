"""`xlcalc diff`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from xlcalc.cli import shared

if TYPE_CHECKING:
    from xlcalc.commands.diff import WorkbookComparison
    from xlcalc.commands.diff.inputs import InputChange
    from xlcalc.commands.diff.outcome import Shift

_MOST_LINES, _MOST_UNITS = 20, 10


def _input_line(change: "InputChange") -> str:
    what = ", ".join(filter(None, (change.row, change.column)))
    before_and_after = f"{change.old or 'blank'} -> {change.new or 'blank'}"
    values = before_and_after if change.column else change.old or change.new
    line = f"{change.change}: {change.sheet}!{change.new_cell or change.old_cell}: {what}"
    return f"{line}: {values}" if values else line


def _show_lines(title: str, lines: Sequence[str]) -> None:
    from xlcalc.cli.printing import say

    say(f"{title}: {len(lines) or 'none'}", "bold")
    for line in lines[:_MOST_LINES]:
        say(f"  {line}")
    if len(lines) > _MOST_LINES:
        say(f"  {len(lines) - _MOST_LINES:,} more; the workbook and --json list them all.")


def _figures(shift: "Shift", decimals: int = 2) -> list[str]:
    change = ""
    if shift.change is not None:
        change = f"{shift.change:+,.{decimals}f}" if shift.change else "0"
    return [*("no result" if x is None else f"{x:,.{decimals}f}" for x in shift), change]


def _show(comparison: "WorkbookComparison") -> None:
    from xlcalc.cli.printing import say, show_table
    from xlcalc.runs.outcome import MARGINS

    for label, side in (("Old", comparison.old), ("New", comparison.new)):
        say(f"{label}: {side.file} ({side.status})", "bold")
    for remark in comparison.remarks:
        say(remark, "yellow")
    _show_lines("Changes of input", [_input_line(change) for change in comparison.inputs])
    for title, findings in (("Findings opened", comparison.opened), ("Findings closed", comparison.closed)):
        _show_lines(title, [f"{f.severity}: {f.sheet}!{f.cell}: {f.message} [{f.code}]" for f in findings])
    figures = ("Old", "New", "Change")
    if comparison.grid:
        margins = [[MARGINS[key], *_figures(x, 4)] for key, x in comparison.grid.items()]
        show_table(["tCO2/MWh", *figures], margins)
    for key in [key for key in ("reductions", "claimable") if key in comparison.total] or comparison.total:
        decimals = 0 if key == "claimable" else 2
        rows = [[year, *_figures(x[key], decimals)] for year, x in comparison.years.items() if key in x]
        total = ["Total", *_figures(comparison.total[key], decimals)]
        show_table([f"{key.capitalize()}, tCO2e", *figures], rows, total)
    if units := list(comparison.units.items()):
        title = "ID" if len(units) <= _MOST_UNITS else f"Largest of {len(units):,} IDs"
        show_table([f"{title}, tCO2e", *figures], [[unit, *_figures(x)] for unit, x in units[:_MOST_UNITS]])


@click.command(cls=shared.Command)
@click.argument("old", type=shared.FILE)
@click.argument("new", type=shared.FILE)
@shared.output_option(help="The file or folder to write to, instead of beside NEW.")
@shared.json_option
@shared.open_option
def diff(old: Path, new: Path, output: Path | None, as_json: bool, then_open: bool) -> None:
    """Show what changed between two workbooks, and its effect.

    Each may be a filled template or a result. The changes are also written to NAME.diff.xlsx.
    """
    from xlcalc import pipeline
    from xlcalc.commands.diff import compare, write_comparison
    from xlcalc.runs.output_files import DIFF, KeptFile, keeping_changes, replaceable_path

    default = new.parent / (new.stem.removesuffix(".result") + DIFF)
    output = replaceable_path(output, default, old, new)
    comparison = compare(pipeline.run(old), pipeline.run(new))
    kept: list[KeptFile] = []
    with keeping_changes(output, kept):
        write_comparison(output, comparison)
    if as_json:
        shared.print_json(
            {**comparison.as_dict(), "output": str(output), "kept": [str(one.copy) for one in kept]}
        )
    else:
        _show(comparison)
        for one in kept:
            shared.echo(str(one))
        shared.echo(f"To attach: {output}")
    if then_open:
        shared.open_in_spreadsheet(output)
