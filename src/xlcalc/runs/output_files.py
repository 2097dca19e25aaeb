"""Which files a run writes, and what becomes of those that it outdates."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from xlcalc.model.findings import Place
from xlcalc.pipeline import Run
from xlcalc.schema.findings.project import ERRORS_FILE_OPEN
from xlcalc.system.held_files import patiently
from xlcalc.writing import Origin, OutputError, write_errors, write_result
from xlcalc.writing.toolkit.output import FileHeldError

RESULT, ERRORS, OUTDATED = ".result.xlsx", ".errors.xlsx", ".outdated.xlsx"
DIFF, SUMMARY = ".diff.xlsx", ".summary.xlsx"


def is_same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return False


def output_path(chosen: Path | None, default: Path) -> Path:
    """The file that the user chose, or else `default`, moved to the folder that they chose."""
    return default if chosen is None else chosen / default.name if chosen.is_dir() else chosen


def workbook_path(path: Path, *inputs: Path, suffix: str = ".xlsx") -> Path:
    """`path`, if a file of that kind may be written there."""
    if any(is_same_file(path, source) for source in inputs):
        raise OutputError(f"{path.name} is the input, which is never overwritten; choose another name.")
    if path.suffix.lower() != suffix:
        raise OutputError(
            f"{path} is no existing folder, nor a name that ends in {suffix}; give one of the two."
        )
    return path


def _retire(path: Path, source: Path) -> None:
    """Renames an earlier output rather than deleting it, since its owner may have worked in it."""
    if path.is_file() and not is_same_file(path, source):
        retired = workbook_path(path.with_name(path.stem + OUTDATED), source)
        try:
            patiently(lambda: path.replace(retired))
        except OSError as error:
            raise FileHeldError(
                f"{path.name} is out of date, but is open in Excel or read-only; close it and run again."
            ) from error


@dataclass(frozen=True)
class Outputs:
    source: Path
    result: Path
    errors: Path

    @classmethod
    def of(cls, source: Path, chosen: Path | None = None) -> "Outputs":
        """`chosen` is a file or an existing folder. The errors workbook goes where the result would."""
        result = workbook_path(output_path(chosen, source.parent / (source.stem + RESULT)), source)
        return cls(source, result, result.parent / (source.stem + ERRORS))

    def retire_result(self) -> None:
        _retire(self.result, self.source)

    def write_check(self, run: Run) -> Path | None:
        """The errors workbook, if the run has errors. People mend with it open, so that only warns."""

        def grids() -> dict[str, list[list[object]]]:
            return {name: run.book.grid(name) for name in run.book.sheet_names}

        try:
            if not run.has_result:
                write_errors(self.errors, self.source, run.findings, grids)
                return self.errors
            if not is_same_file(self.errors, self.result):
                _retire(self.errors, self.source)
        except FileHeldError:
            advice = (
                "Close it, and delete it." if run.has_result else "Close it and run again to renew its marks."
            )
            message = f"{self.errors.name} is out of date, but is open in Excel or read-only. {advice}"
            run.findings.report(ERRORS_FILE_OPEN, Place("", ""), message)
        return None

    def write(self, run: Run, progress: Callable[[float], None] | None = None) -> Path | None:
        if not (run.has_result and run.template and run.calculation):
            self.retire_result()
            return self.write_check(run)
        origin = Origin(self.source.name, run.book.sha256)
        write_result(self.result, run.template, run.calculation, origin, progress)
        self.write_check(run)
        return self.result
