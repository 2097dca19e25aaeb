"""What the command line does, for Python programs."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path

from xlcalc import pipeline
from xlcalc.reading import UnreadableFileError
from xlcalc.runs.outcome import Result, result_of
from xlcalc.runs.output_files import RunFiles
from xlcalc.system.garbage_collection import without_collection
from xlcalc.system.paths import exists, is_folder


@without_collection()
def run_and_write(
    outputs: RunFiles, progress: Callable[[float], None] | None = None
) -> tuple[pipeline.Run, Result]:
    """Runs the workbook that `outputs` names and writes its files. Returns the run, and its outcome as plain values."""
    try:
        run = pipeline.run(outputs.source)
    except UnreadableFileError:
        if exists(outputs.source) and not is_folder(outputs.source):
            outputs.retire_result()
        raise
    return run, result_of(run, outputs.write(run, progress))


def calculate(path: str | PathLike[str], output: str | PathLike[str] | None = None) -> Result:
    """Calculates a filled workbook and writes its result, or with errors a marked copy.

    `output` is a file or a folder; by default, NAME.result.xlsx goes beside the workbook. Mistakes
    in the workbook come back as findings. Raises UnreadableFileError or OutputError.
    """
    return run_and_write(RunFiles.of(Path(path), None if output is None else Path(output)))[1]


def check(path: str | PathLike[str]) -> Result:
    """Validates and calculates a filled workbook, and writes nothing. Raises UnreadableFileError."""
    return result_of(pipeline.run(Path(path)), None)
