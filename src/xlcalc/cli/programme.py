"""`xlcalc FOLDER`, or several files."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, NoReturn

from xlcalc.cli import shared
from xlcalc.cli.printing import say, show_errors, show_table, tonnes
from xlcalc.cli.progress import progress_bar
from xlcalc.commands.programme.activities import Activity, run_all
from xlcalc.commands.programme.files import find_workbooks
from xlcalc.commands.programme.overlaps import Overlap, find_overlaps
from xlcalc.commands.programme.summary import claims, write_summary
from xlcalc.runs.outcome import Amounts
from xlcalc.runs.output_files import SUMMARY, workbook_path
from xlcalc.schema.findings.claim import COUNTED_TWICE

_MOST_OVERLAPS_SHOWN = 10
_SUMMARY = f"programme{SUMMARY}"
_WORST_FIRST = ("errors", "not eligible", "not ready", "ready")


def _places(sources: Sequence[Path], output: Path | None) -> tuple[Path | None, Path]:
    """The folder for the results (None for beside each workbook), and the summary's file."""
    if output and output.suffix.lower() == ".xlsx" and not output.is_dir():
        return None, workbook_path(output, *sources)
    if output is None:
        folders = {source.parent for source in sources if source.exists()}
        return None, workbook_path((folders.pop() if len(folders) == 1 else Path()) / _SUMMARY, *sources)
    try:
        output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        shared.refuse(f"The folder {output} cannot be made: {error.strerror}.")
    return output, output / _SUMMARY


def _total(activities: Sequence[Activity]) -> dict[str, float]:
    monitored = claims(activities, estimates=False)
    return {key: sum(getattr(one.total, key) for one in monitored) for key in asdict(Amounts())}


def _as_dict(activities: Sequence[Activity], overlaps: Sequence[Overlap], summary: Path) -> dict[str, Any]:
    return {
        "status": min((activity.status for activity in activities), key=_WORST_FIRST.index),
        "activities": [
            {"file": str(one.source), "fingerprint": one.fingerprint or None}
            | (one.result.as_dict() if one.result else shared.refusal_as_dict(one.refusal))
            for one in activities
        ],
        "total": _total(activities),
        "findings": [shared.cellless_finding(COUNTED_TWICE, "warning", one.message) for one in overlaps],
        "output": str(summary),
    }


def _show(activities: Sequence[Activity], overlaps: Sequence[Overlap], summary: Path) -> None:
    for activity in activities:
        if activity.refusal:
            say(f"error: {activity.refusal}", "red")
        elif activity.result and not activity.fingerprint:
            say(f"{activity.source.name}: see {activity.result.output or 'below'}", "bold")
            show_errors(activity.result.findings)
    for overlap in overlaps[:_MOST_OVERLAPS_SHOWN]:
        say(f"warning: {overlap.message} [counted-twice]", "yellow")
    if more := len(overlaps[_MOST_OVERLAPS_SHOWN:]):
        say(f"warning: {more:,} more of [counted-twice] in the summary.", "yellow")
    rows = [
        [
            one.source.name,
            one.status + (", ex ante" if one.is_estimate else ""),
            tonnes(one.total.reductions),
            tonnes(None if one.is_estimate else one.total.claimable),
        ]
        for one in activities
    ]
    total = _total(activities)
    sums = ["Total of monitored claims", "", tonnes(float(total["reductions"])), tonnes(total["claimable"])]
    show_table(["Activity (tCO2e)", "Status", "Reductions", "Claimable"], rows, sums, text_columns=2)
    say(f"Summary: {summary}")


def run_programme(
    paths: Sequence[Path], output: Path | None, as_json: bool, strict: bool, then_open: bool
) -> NoReturn:
    try:
        sources = find_workbooks(paths)
    except OSError as error:
        shared.refuse(f"{error.filename} cannot be read: {error.strerror}.")
    if not sources:
        named = ", ".join(map(str, paths[:3]))
        shared.refuse(f"There is no workbook to run in {named}; results and error files are passed over.")
    folder, summary = _places(sources, output)
    with progress_bar(f"Calculating {len(sources):,} workbooks") as progress:
        activities = run_all(sources, folder, progress)
    overlaps = find_overlaps(activities)
    write_summary(summary, activities, overlaps)
    if as_json:
        shared.print_json(_as_dict(activities, overlaps, summary))
    else:
        _show(activities, overlaps, summary)
    if then_open:
        shared.open_in_spreadsheet(summary)
    statuses = (shared.exit_status(a.result, strict) if a.result else shared.WRONG_CALL for a in activities)
    raise SystemExit(max(*statuses, shared.FAILED if strict and overlaps else shared.DONE))
