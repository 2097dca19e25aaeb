"""Running each workbook of a programme in a process of its own."""

import multiprocessing
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import dataclass, field
from pathlib import Path

from xlcalc.api import run_and_write
from xlcalc.model.fingerprint import fingerprint
from xlcalc.model.names import fold
from xlcalc.model.periods import Span
from xlcalc.reading import UnreadableFileError
from xlcalc.runs.outcome import Amounts, Result
from xlcalc.runs.output_files import ERRORS, RESULT, RunFiles
from xlcalc.steps.metering.timeframes import days_claimed
from xlcalc.writing import OutputError

# Windows allows a pool no more processes.
_MOST_PROCESSES = 61


@dataclass(frozen=True)
class Activity:
    """`refusal` says why a file has no `result`."""

    source: Path
    result: Result | None = None
    refusal: str = ""
    title: str = ""
    period: Span | None = None
    is_estimate: bool = False
    fingerprint: str = ""
    claimed: dict[tuple[str, str], list[Span]] = field(default_factory=dict)

    @property
    def status(self) -> str:
        return self.result.status if self.result else "errors"

    @property
    def years(self) -> dict[int, Amounts]:
        return self.result.years if self.result else {}

    @property
    def total(self) -> Amounts:
        if self.result is None or self.result.total is None:
            return Amounts()
        return self.result.total


def run_activity(source: Path, folder: Path | None) -> Activity:
    """Run one workbook and write its output to `folder`, or beside it. A refusal is returned, not raised."""
    try:
        run, result = run_and_write(RunFiles.of(source, folder))
    except (UnreadableFileError, OutputError) as error:
        return Activity(source, refusal=str(error))
    if (calculation := run.calculation) is None:
        return Activity(source, result)
    return Activity(
        source,
        result,
        title=calculation.inputs.project["title"] or "",
        period=calculation.period,
        is_estimate=calculation.is_estimate,
        fingerprint=fingerprint(calculation.inputs) if run.has_result else "",
        claimed=days_claimed(calculation) if run.has_result else {},
    )


def find_repeats(activities: Sequence[Activity]) -> dict[Path, Path]:
    """Return each workbook that has the same inputs as another, with that other one, which alone counts."""
    originals: dict[str, Path] = {}
    repeats = {}
    # A copy's name is its original's with something added.
    for activity in sorted(activities, key=lambda activity: len(activity.source.name)):
        if activity.fingerprint:
            original = originals.setdefault(activity.fingerprint, activity.source)
            if original != activity.source:
                repeats[activity.source] = original
    return repeats


def run_all(
    sources: Sequence[Path], folder: Path | None, progress: Callable[[float], None] | None
) -> list[Activity]:
    """Run each workbook and return its activity. Results go to `folder`, or beside their workbooks."""
    done: dict[Path, Activity] = {}
    first_with_name: dict[tuple[Path, str], Path] = {}
    inputs = {(source.parent.resolve(), fold(source.name)): source for source in sources}
    for source in sources:
        place = (folder or source.parent).resolve()
        written = [(place, fold(source.stem + ending)) for ending in (RESULT, ERRORS)]
        if taken := next((inputs[name] for name in written if name in inputs), None):
            clash = f"An output of {source} would replace the workbook {taken}; rename one of them."
            done[source] = Activity(source, refusal=clash)
        elif (first := first_with_name.setdefault((place, fold(source.stem)), source)) != source:
            clash = f"{source} would overwrite the result of {first}; rename one of them."
            done[source] = Activity(source, refusal=clash)
    processes = min(max(1, len(first_with_name)), os.cpu_count() or 1, _MOST_PROCESSES)
    # The same way of starting on every system, and safe beside the progress bar's thread.
    with ProcessPoolExecutor(processes, multiprocessing.get_context("spawn")) as pool:
        running = {pool.submit(run_activity, source, folder): source for source in first_with_name.values()}
        try:
            for future in as_completed(running):
                source = running[future]
                error = future.exception()
                failure = f"xlcalc failed on {source.name} ({error!r}); run that file alone."
                done[source] = future.result() if error is None else Activity(source, refusal=failure)
                if progress:
                    progress(len(done) / len(sources))
        finally:
            pool.shutdown(cancel_futures=True)
    return [done[source] for source in sources]
