"""`xlcalc FOLDER`, or several files."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from xlcalc.cli import shared
from xlcalc.cli.printing import say, show_errors, show_findings, show_table, tonnes
from xlcalc.cli.progress import progress_bar
from xlcalc.commands.programme.activities import Activity, find_repeats, run_all
from xlcalc.commands.programme.files import find_workbooks
from xlcalc.commands.programme.overlaps import Overlap, find_overlaps
from xlcalc.commands.programme.summary import claims, write_summary
from xlcalc.runs.outcome import Amounts
from xlcalc.runs.output_files import SUMMARY, KeptFile, keeping_changes, replaceable_path
from xlcalc.schema.findings.claim import COUNTED_TWICE
from xlcalc.schema.findings.project import ACTIVITY_REPEATED, FILE_KEPT, FILE_PASSED_OVER
from xlcalc.system.paths import exists, is_folder

_MOST_OVERLAPS_SHOWN = 10
_SUMMARY = f"programme{SUMMARY}"
_WORST_FIRST = ("errors", "not eligible", "not ready", "ready")


class _Remark(NamedTuple):
    """A finding about the programme's files."""

    code: str
    severity: str
    message: str


class _Programme(NamedTuple):
    activities: Sequence[Activity]
    # Each workbook that does not count, with the one whose inputs it repeats.
    repeats: dict[Path, Path]
    counted: Sequence[Activity]
    overlaps: Sequence[Overlap]
    remarks: Sequence[_Remark]
    summary: Path


def _places(sources: Sequence[Path], output: Path | None) -> tuple[Path | None, Path]:
    """The folder for the results (None for beside each workbook), and the summary's file."""
    folders = {source.parent for source in sources if exists(source)}
    default = (folders.pop() if len(folders) == 1 else Path()) / _SUMMARY
    if output is None or (output.suffix.lower() == ".xlsx" and not is_folder(output)):
        return None, replaceable_path(output, default, *sources)
    try:
        output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        shared.refuse(f"The folder {output} cannot be made: {error.strerror}.")
    return output, replaceable_path(output, default, *sources)


def _total(activities: Sequence[Activity]) -> dict[str, float]:
    monitored = claims(activities, estimates=False)
    return {key: sum(getattr(one.total, key) for one in monitored) for key in asdict(Amounts())}


def _activity_as_dict(activity: Activity, original: Path | None) -> dict[str, Any]:
    return {
        "file": str(activity.source),
        "fingerprint": activity.fingerprint or None,
        "same_as": str(original) if original else None,
        **(activity.result.as_dict() if activity.result else shared.refusal_as_dict(activity.refusal)),
    }


def _as_dict(programme: _Programme) -> dict[str, Any]:
    overlaps = [_Remark(COUNTED_TWICE, "warning", overlap.message) for overlap in programme.overlaps]
    return {
        "status": min((activity.status for activity in programme.activities), key=_WORST_FIRST.index),
        "activities": [
            _activity_as_dict(one, programme.repeats.get(one.source)) for one in programme.activities
        ],
        "total": _total(programme.counted),
        "findings": [shared.cellless_finding(*remark) for remark in (*overlaps, *programme.remarks)],
        "output": str(programme.summary),
    }


def _show_findings(programme: _Programme) -> None:
    for activity in programme.activities:
        if activity.result is None:
            say(f"error: {activity.refusal}", "red")
            continue
        if not activity.fingerprint:
            say(f"{activity.source.name}: see {activity.result.output or 'below'}", "bold")
            show_errors(activity.result.findings)
        show_findings(finding for finding in activity.result.findings if finding.code == FILE_KEPT)
    for overlap in programme.overlaps[:_MOST_OVERLAPS_SHOWN]:
        say(f"warning: {overlap.message} [{COUNTED_TWICE}]", "yellow")
    if more := len(programme.overlaps[_MOST_OVERLAPS_SHOWN:]):
        say(f"warning: {more:,} more of [{COUNTED_TWICE}] in the summary.", "yellow")
    for code, severity, message in programme.remarks:
        say(f"{severity}: {message} [{code}]", "yellow" if severity == "warning" else "dim")


def _show(programme: _Programme) -> None:
    _show_findings(programme)
    rows = [
        [
            one.source.name,
            one.status + (", ex ante" if one.is_estimate else ""),
            tonnes(one.total.reductions),
            tonnes(None if one.is_estimate else one.total.claimable),
        ]
        for one in programme.counted
    ]
    total = _total(programme.counted)
    sums = ["Total of monitored claims", "", tonnes(float(total["reductions"])), tonnes(total["claimable"])]
    show_table(["Activity (tCO2e)", "Status", "Reductions", "Claimable"], rows, sums, text_columns=2)
    say(f"Summary: {programme.summary}")


def _repeat_remark(copy: Path, original: Path) -> _Remark:
    names = (copy, original) if copy.name == original.name else (copy.name, original.name)
    message = "{} holds the same inputs as {}, so the two count once. Remove the copy.".format(*names)
    return _Remark(ACTIVITY_REPEATED, "warning", message)


def _exit_status(programme: _Programme, strict: bool) -> int:
    statuses = [
        shared.exit_status(activity.result, strict) if activity.result else shared.WRONG_CALL
        for activity in programme.activities
    ]
    has_warnings = programme.overlaps or any(remark.severity == "warning" for remark in programme.remarks)
    return max(*statuses, shared.FAILED if strict and has_warnings else shared.DONE)


def run_programme(
    paths: Sequence[Path], output: Path | None, as_json: bool, strict: bool, then_open: bool
) -> NoReturn:
    """Run every workbook that `paths` lead to, write their summary, print the outcome and exit."""
    try:
        sources, passed_over = find_workbooks(paths)
    except OSError as error:
        shared.refuse(f"{error.filename} cannot be read: {error.strerror}.")
    if not sources:
        named = ", ".join(map(str, paths[:3]))
        reasons = " ".join(one.message for one in passed_over) or "Files that xlcalc wrote are not run."
        shared.refuse(f"There is no workbook to run in {named}. {reasons}")
    folder, summary = _places(sources, output)
    with progress_bar(f"Calculating {len(sources):,} workbooks") as progress:
        activities = run_all(sources, folder, progress)
    repeats = find_repeats(activities)
    counted = [activity for activity in activities if activity.source not in repeats]
    overlaps = find_overlaps(counted)
    remarks = [_repeat_remark(copy, original) for copy, original in repeats.items()]
    remarks += [_Remark(FILE_PASSED_OVER, *one) for one in passed_over]
    kept: list[KeptFile] = []
    with keeping_changes(summary, kept):
        write_summary(
            summary, counted, overlaps, [one.message for one in remarks if one.severity == "warning"]
        )
    remarks += [_Remark(FILE_KEPT, "note", str(one)) for one in kept]
    programme = _Programme(activities, repeats, counted, overlaps, remarks, summary)
    if as_json:
        shared.print_json(_as_dict(programme))
    else:
        _show(programme)
    if then_open:
        shared.open_in_spreadsheet(summary)
    raise SystemExit(_exit_status(programme, strict))
