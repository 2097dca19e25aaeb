"""`xlcalc FILE` and `xlcalc check FILE`."""

from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

import click

from xlcalc.cli import shared
from xlcalc.cli.progress import progress_bar
from xlcalc.system.paths import is_folder

if TYPE_CHECKING:
    from xlcalc.pipeline import Run
    from xlcalc.runs.outcome import Result


# A workbook of about this many bytes takes a second or more.
_LONG_WORK = 100_000


def _progress(source: Path) -> AbstractContextManager[Callable[[float], None] | None]:
    is_long = False
    with suppress(OSError):
        is_long = source.stat().st_size > _LONG_WORK
    return progress_bar(f"Calculating {source.name}", is_long)


def _finish(source: Path, run: "Run", result: "Result", as_json: bool, strict: bool) -> NoReturn:
    if as_json:
        shared.print_json(result.as_dict())
    else:
        from xlcalc.cli.printing import show_result

        show_result(source, result, run.is_estimate)
    raise SystemExit(shared.exit_status(result, strict))


@click.command(cls=shared.Command, hidden=True)
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=shared.FILE)
@shared.output_option(help="The file or folder to write to, instead of beside FILE.")
@shared.json_option
@shared.strict_option
@shared.open_option
def calculate(
    files: tuple[Path, ...], output: Path | None, as_json: bool, strict: bool, then_open: bool
) -> None:
    """Calculate filled workbooks, and write a result for each."""
    from xlcalc.api import run_and_write
    from xlcalc.commands.programme.files import is_pattern
    from xlcalc.runs.output_files import RunFiles

    source = files[0]
    if len(files) > 1 or is_folder(source) or is_pattern(source):
        from xlcalc.cli.programme import run_programme

        run_programme(files, output, as_json, strict, then_open)
    with _progress(source) as progress:
        run, result = run_and_write(RunFiles.of(source, output), progress)
    if then_open and result.output:
        shared.open_in_spreadsheet(result.output)
    _finish(source, run, result, as_json, strict)


@click.command(cls=shared.Command)
@click.argument("file", type=shared.FILE)
@shared.json_option
@shared.strict_option
def check(file: Path, as_json: bool, strict: bool) -> None:
    """Validate a filled workbook without writing a result.

    Errors are also marked in a copy, NAME.errors.xlsx.
    """
    from xlcalc import pipeline
    from xlcalc.runs.outcome import result_of
    from xlcalc.runs.output_files import RunFiles

    with _progress(file):
        run = pipeline.run(file)
        result = result_of(run, RunFiles.of(file).write_check(run))
    _finish(file, run, result, as_json, strict)
