"""`xlcalc next`."""

import re
from datetime import datetime
from pathlib import Path

import click

from xlcalc.cli import shared
from xlcalc.model.periods import Span
from xlcalc.system.paths import has_content

# What an earlier `next`, or a run, added to a file's name.
_ADDED = re.compile(r"(-20\d\d(-\d\d-\d\d)?)?(\.result)?$")


def _default_path(source: Path, period: Span) -> Path:
    start = period.first.year if (period.first.month, period.first.day) == (1, 1) else period.first
    return source.parent / f"{_ADDED.sub('', source.stem, count=1)}-{start}.xlsx"


@click.command("next", cls=shared.Command)
@click.argument("file", type=shared.FILE)
@click.argument("path", required=False, type=shared.FILE)
@shared.output_option(help="The same as PATH: the file or folder to write to.")
@click.option(
    "--end",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="YYYY-MM-DD",
    help="The last day of the new period. By default it is as long as the old one.",
)
@click.option(
    "--monitoring",
    is_flag=True,
    help="Turn an estimate into the first monitored workbook, by default for its first twelve months.",
)
@shared.open_option
def next_period(
    file: Path,
    path: Path | None,
    output: Path | None,
    end: datetime | None,
    monitoring: bool,
    then_open: bool,
) -> None:
    """Make the workbook for the following period.

    FILE is a filled template or a result. What stays fixed is carried over, and what must be monitored
    afresh is left blank. An existing file is never overwritten.
    """
    from xlcalc import pipeline
    from xlcalc.cli.printing import say, show_errors
    from xlcalc.commands.next import NoNextPeriodError, next_workbook
    from xlcalc.runs.outcome import plain_findings
    from xlcalc.runs.output_files import output_path, workbook_path

    if path and output:
        shared.refuse("Give the new file's name once: as PATH, or after -o.")
    run = pipeline.run(file)
    if not (run.has_result and run.template and run.calculation):
        show_errors(plain_findings(run.findings))
        say(
            f"{file.name} has no result, so its deficit is unknown and nothing was written. Correct its errors first."
        )
        raise SystemExit(shared.FAILED)
    old = run.calculation.period
    try:
        last_day = end.date() if end else None
        workbook = next_workbook(run.template, run.calculation, last_day, file.name, monitoring)
    except NoNextPeriodError as error:
        shared.refuse(str(error))
    new = workbook.period
    path = output_path(path or output, _default_path(file, new))
    if has_content(path):
        shared.refuse(f"{path} already exists, and may hold your work. Give another name.")
    workbook.write(workbook_path(path, file))
    say(f"Wrote {path}, for {new if old or not new.is_year else new.first.year}.", "bold")
    for reminder in workbook.reminders:
        say(reminder)
    attest = " and answer Applicability again" if run.template.conditions else ""
    say(f'Fill the blank cells of the new rows{attest}, then run: xlcalc "{path}"')
    if then_open:
        shared.open_in_spreadsheet(path)
