"""`xlcalc FILE` and `xlcalc check FILE`."""

from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

import click

from xlcalc.cli import shared

if TYPE_CHECKING:
    from xlcalc.result import Result


def exit_status(result: "Result", strict: bool) -> int:
    failing = ("error", "warning") if strict else ("error",)
    return shared.FAILED if any(finding.severity in failing for finding in result.findings) else shared.DONE


def _finish(source: Path, result: "Result", as_json: bool, strict: bool) -> NoReturn:
    if as_json:
        shared.print_json(result.as_dict())
    else:
        from xlcalc.cli.report import show_result

        show_result(source, result)
    raise SystemExit(exit_status(result, strict))


@click.command(hidden=True)
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=shared.FILE)
@click.option(
    "-o", "--output", type=shared.FILE, help="The file or folder to write to, instead of beside FILE."
)
@shared.json_option
@shared.strict_option
@shared.open_option
def calculate(
    files: tuple[Path, ...], output: Path | None, as_json: bool, strict: bool, then_open: bool
) -> None:
    """Calculate filled workbooks, and write a result for each."""
    from xlcalc.api import run_and_write
    from xlcalc.outputs import Outputs

    (source,) = files
    with shared.refusing_bad_files(as_json):
        _, result = run_and_write(Outputs.of(source, output))
    if then_open and result.output:
        shared.open_in_spreadsheet(result.output)
    _finish(source, result, as_json, strict)


@click.command()
@click.argument("file", type=shared.FILE)
@shared.json_option
@shared.strict_option
def check(file: Path, as_json: bool, strict: bool) -> None:
    """Validate a filled workbook without writing a result.

    Errors are also marked in a copy, NAME.errors.xlsx.
    """
    from xlcalc import pipeline
    from xlcalc.outputs import Outputs
    from xlcalc.result import result_of

    with shared.refusing_bad_files(as_json):
        run = pipeline.run(file)
        result = result_of(run, Outputs.of(file).write_check(run))
    _finish(file, result, as_json, strict)
