"""`xlcalc peek`: what an export holds, and the row of Imports that would read it."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from xlcalc.cli import shared

if TYPE_CHECKING:
    from xlcalc.reading.imports.exports import Export

_ROWS_SHOWN, _COLUMNS_SHOWN, _WIDEST_CELL = 5, 8, 28


def _print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        shared.echo("  " + "  ".join(map(str.ljust, row, widths)).rstrip())


def _print_first_rows(export: "Export") -> None:
    from xlcalc.reading.cells import text_of

    columns = [
        [header, *cells[:_ROWS_SHOWN]] for header, cells in zip(export.headers, export.columns, strict=True)
    ]
    shown = [[text_of(cell)[:_WIDEST_CELL] for cell in column] for column in columns[:_COLUMNS_SHOWN]]
    _print_table(list(zip(*shown, strict=True)))
    if len(columns) > _COLUMNS_SHOWN:
        shared.echo(f"  Its {len(columns)} headers are: {export.listed_headers}")


def _name_on_imports(path: Path) -> str:
    """Its path from the current folder, where the workbook usually is."""
    inside = path.absolute().is_relative_to(Path.cwd()) and ".." not in path.parts
    return path.absolute().relative_to(Path.cwd()).as_posix() if inside else path.name


@click.command(cls=shared.Command)
@click.argument("file", type=shared.FILE)
@click.option("--sheet", metavar="NAME", help="The sheet to look at, if FILE has several.")
def peek(file: Path, sheet: str | None) -> None:
    """Show what an export holds, and suggest its row on Imports.

    FILE is a CSV file, a text file or a workbook. Nothing is written.
    """
    from xlcalc.reading.imports import suggesting

    found = suggesting.peek(file, _name_on_imports(file), sheet)
    export = found.export
    days = f", from {found.span.first} to {found.span.last}" if found.span else ""
    shared.echo(f"{file.name} has {len(export.lines):,} rows{days}.")
    if export.passed_over:
        shared.echo(f"Lines above or below the table, which are not read: {len(export.passed_over):,}.")
    click.echo()
    _print_first_rows(export)
    click.echo("\nEnter this in one row of the sheet Imports, under these headers:\n")
    _print_table(list(found.row.items()))
    click.echo()
    if suggesting.TO_FILL in found.row.values():
        click.echo(
            f"Replace each {suggesting.TO_FILL} with a value for all rows, or with a header in brackets."
        )
    for remark in ("File is the path from the folder of your workbook.", *found.remarks):
        shared.echo(remark)
