"""`xlcalc report`."""

from pathlib import Path

import click

from xlcalc.cli import shared


@click.command(cls=shared.Command)
@click.argument("file", type=shared.FILE)
@shared.output_option(help="The file or folder to write to.")
@click.option("--open", "then_open", is_flag=True, help="Open the report that was written.")
def report(file: Path, output: Path | None, then_open: bool) -> None:
    """Write the calculation chapters of the PDD or monitoring report, in Word.

    FILE is a filled template or a result. NAME.report.docx goes beside it. What only you can supply is
    highlighted there, and listed here with its place in the workbook.
    """
    from xlcalc.cli.printing import STATUS_COLOURS, say, show_findings
    from xlcalc.commands import report as word_report

    outcome = word_report.report(file, output)
    show_findings(finding for finding in outcome.findings if finding.severity != "note")
    if outcome.output is None:
        say(f"Status: {outcome.status}. {file.name} has no result, so no report was written.", "bold red")
        raise SystemExit(shared.FAILED)
    if outcome.blanks:
        say(f"Blanks for you to fill, highlighted in the report: {len(outcome.blanks):,}.", "bold")
        say("Type each text in the workbook and write the report again. Every later report then has it too.")
        by_place: dict[str, list[str]] = {}
        for wanted, place in zip(outcome.blanks, outcome.places, strict=True):
            by_place.setdefault(place, []).append(wanted)
        for place, texts in by_place.items():
            say(f"  {'; '.join(texts)}")
            say(f"    on {place}", "dim")
    if outcome.kept:
        say(f"The earlier report had been edited, and is kept as {outcome.kept.name}.")
    say(f"Status: {outcome.status}.", f"bold {STATUS_COLOURS[outcome.status]}")
    say(f"Report: {outcome.output}")
    if then_open:
        shared.open_in_spreadsheet(outcome.output)
