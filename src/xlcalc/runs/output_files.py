"""Which files a command writes, and what becomes of those that it replaces or outdates."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import NamedTuple

from xlcalc.model.findings import Place
from xlcalc.pipeline import Run
from xlcalc.runs.output_kinds import output_kind
from xlcalc.schema.findings.project import ERRORS_FILE_OPEN, FILE_KEPT
from xlcalc.system.held_files import patiently
from xlcalc.system.paths import exists, has_content, is_folder, is_same_file
from xlcalc.writing import Origin, OutputError, write_result
from xlcalc.writing.toolkit.output import FileHeldError, output_error
from xlcalc.writing.toolkit.seal import is_sealed

RESULT, ERRORS, OUTDATED = ".result.xlsx", ".errors.xlsx", ".outdated.xlsx"
DIFF, SUMMARY = ".diff.xlsx", ".summary.xlsx"


class KeptFile(NamedTuple):
    """An earlier output that may hold the user's work: where it was, and where it is now."""

    replaced: Path
    copy: Path

    def __str__(self) -> str:
        return (
            f"{self.replaced.name} was changed after xlcalc wrote it, or comes from an earlier version. It is "
            f"kept as {self.copy.name}. Delete that file if it holds nothing that you need."
        )


def output_path(chosen: Path | None, default: Path) -> Path:
    """Return the file that the user chose, or else `default`, moved to the folder that they chose."""
    if chosen is None:
        return default
    return chosen / default.name if is_folder(chosen) else chosen


def workbook_path(path: Path, *inputs: Path, suffix: str = ".xlsx") -> Path:
    """Return `path` if it ends in `suffix` and is none of the `inputs`. Otherwise raise OutputError."""
    if any(is_same_file(path, source) for source in inputs):
        raise OutputError(f"{path.name} is the input, which is never overwritten; choose another name.")
    if path.suffix.lower() != suffix:
        raise OutputError(
            f"{path} is no existing folder, nor a name that ends in {suffix}; give one of the two."
        )
    return path


def replaceable_path(chosen: Path | None, default: Path, *inputs: Path, suffix: str = ".xlsx") -> Path:
    """Return where an output goes, given what the user chose with -o. Write it inside `keeping_changes`.

    Raises OutputError if they chose a file of their own. An empty file, or an output of xlcalc, may be chosen.
    """
    path = workbook_path(output_path(chosen, default), *inputs, suffix=suffix)
    if path == chosen and has_content(path) and not is_sealed(path) and output_kind(path) is None:
        raise OutputError(
            f"{path.name} already exists, and is not an output of xlcalc. It may hold your work, so nothing was "
            "written. Give another name, or delete that file first."
        )
    return path


@contextmanager
def keeping_changes(
    path: Path, kept: list[KeptFile], is_untouched: Callable[[Path], bool] = is_sealed
) -> Iterator[None]:
    """Wrap a block that replaces `path`. If that file was changed since xlcalc wrote it, a copy is kept.

    The copy has a numbered name, and is added to `kept`. If the block fails, the file is still there, and so the
    copy is removed.
    """
    if not has_content(path) or is_untouched(path):
        yield
        return
    names = (path.with_suffix(f".edited-{number}{path.suffix}") for number in count(1))
    copy = next(name for name in names if not exists(name))
    try:
        try:
            patiently(lambda: shutil.copyfile(path, copy))
        except OSError as error:
            raise output_error(path, error) from error
        yield
    except Exception:
        with suppress(OSError):
            copy.unlink()
        raise
    kept.append(KeptFile(path, copy))


@dataclass(frozen=True)
class RunFiles:
    """The files of one run, and the earlier ones that it has kept."""

    source: Path
    result: Path
    errors: Path
    kept: list[KeptFile] = field(default_factory=list)

    @classmethod
    def of(cls, source: Path, chosen: Path | None = None) -> "RunFiles":
        """Return the files of a run on `source`. `chosen` is a file or an existing folder, as given with -o.

        The errors workbook goes where the result would. Raises OutputError if `chosen` may not be written.
        """
        result = replaceable_path(chosen, source.parent / (source.stem + RESULT), source)
        return cls(source, result, result.parent / (source.stem + ERRORS))

    def _retire(self, path: Path) -> None:
        """Renames an earlier output rather than deleting it, since its owner may have worked in it."""
        if not has_content(path) or is_same_file(path, self.source):
            return
        retired = workbook_path(path.with_name(path.stem + OUTDATED), self.source)
        with keeping_changes(retired, self.kept):
            try:
                patiently(lambda: path.replace(retired))
            except PermissionError as error:
                raise FileHeldError(
                    f"{path.name} is out of date, but is open in Excel or read-only; close it and run again."
                ) from error
            except OSError as error:
                raise output_error(retired, error) from error

    def retire_result(self) -> None:
        """Mark the result of an earlier run as outdated, by its name."""
        self._retire(self.result)

    def write_check(self, run: Run) -> Path | None:
        """Write the errors workbook if the run has errors, and return its path. Otherwise retire an old one."""
        written = None
        try:
            if not run.has_result:
                # Imported on use, to keep start-up short.
                from xlcalc.writing import write_errors

                with keeping_changes(self.errors, self.kept):
                    write_errors(self.errors, self.source, run.findings, lambda: _grids(run))
                written = self.errors
            elif not is_same_file(self.errors, self.result):
                self._retire(self.errors)
        except FileHeldError:
            # People mend their workbook with this copy open, so that only warns.
            advice = (
                "Close it, and delete it." if run.has_result else "Close it and run again to renew its marks."
            )
            message = f"{self.errors.name} is out of date, but is open in Excel or read-only. {advice}"
            run.findings.report(ERRORS_FILE_OPEN, Place("", ""), message)
        for kept in self.kept:
            run.findings.report(FILE_KEPT, Place("", ""), str(kept))
        return written

    def write(self, run: Run, progress: Callable[[float], None] | None = None) -> Path | None:
        """Write the result, or else the errors workbook, and return its path."""
        if not (run.has_result and run.template and run.calculation):
            self.retire_result()
            return self.write_check(run)
        origin = Origin(self.source.name, run.book.sha256)
        with keeping_changes(self.result, self.kept):
            write_result(self.result, run.template, run.calculation, origin, progress)
        self.write_check(run)
        return self.result


def _grids(run: Run) -> dict[str, list[list[object]]]:
    return {name: run.book.grid(name) for name in run.book.sheet_names}
