"""From the folders, files and wildcards of a call to the workbooks to run."""

import glob
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from xlcalc.reading import UnreadableFileError, imported_files, open_book
from xlcalc.runs.output_files import DIFF, ERRORS, OUTDATED, RESULT, SUMMARY
from xlcalc.runs.output_kinds import OutputKind, output_kind
from xlcalc.schema import project
from xlcalc.system.paths import exists, is_folder
from xlcalc.writing.toolkit.seal import is_sealed

_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_OUR_ENDINGS = (RESULT, ERRORS, OUTDATED, SUMMARY, DIFF)
# Excel's lock files start with ~$, LibreOffice's and macOS's with a dot.
_LOCK_FILES = ("~$", ".")


class PassedOver(NamedTuple):
    """A file that is not run although the user may expect it to be. `severity` is warning or note."""

    severity: str
    message: str


class Workbooks(NamedTuple):
    sources: list[Path]
    passed_over: list[PassedOver]


def is_pattern(path: Path) -> bool:
    """Whether the path has wildcards, which the Windows shells leave to the program."""
    return any(sign in str(path) for sign in "*?[") and not exists(path)


def find_workbooks(paths: Iterable[Path]) -> Workbooks:
    """Return each workbook to run once, and what to say of the other files.

    A file that is named but missing stays in, to be reported.
    """
    files: dict[Path, Path] = {}
    named: set[Path] = set()
    for file, is_named in _files(paths):
        first_spelling = files.setdefault(file.absolute() if not exists(file) else file.resolve(), file)
        if is_named:
            named.add(first_spelling)
    kinds = {file: output_kind(file) for file in files.values() if file in named or _is_workbook(file)}
    own_files = [file for file, kind in kinds.items() if kind is None and _is_workbook(file)]
    importers = _importers(own_files) if len(kinds) > 1 else {}
    found = Workbooks([], [])
    for file, kind in kinds.items():
        if exists(file) and (importer := importers.get(file.resolve())):
            if file in named:
                found.passed_over.append(
                    PassedOver("note", f"{file.name} was not run: {importer.name} imports it.")
                )
        elif file in named:
            reason = _why_not_run(file, kind, own_files)
            if reason:
                found.passed_over.append(PassedOver("warning", f"{file.name} was not run: {reason}."))
            else:
                found.sources.append(file)
        elif kind is None:
            if not _has_our_ending(file) or _can_be_opened(file):
                found.sources.append(file)
        elif not _has_our_ending(file):
            found.passed_over.append(_renamed_output(file, kind))
    return found


def _importers(workbooks: list[Path]) -> dict[Path, Path]:
    """For each file that one of these workbooks imports, that workbook.

    A wildcard such as *.xlsx may match other projects too. They have a sheet Project, and stay activities.
    """
    importers = {}
    for workbook in workbooks:
        with suppress(UnreadableFileError):
            for file in imported_files(open_book(workbook)):
                importers[file] = workbook
    return {file: workbook for file, workbook in importers.items() if not _is_project(file)}


def _is_project(file: Path) -> bool:
    try:
        return _is_workbook(file) and project.SHEET in open_book(file).sheet_names
    except UnreadableFileError:
        return False


def _files(paths: Iterable[Path]) -> Iterator[tuple[Path, bool]]:
    """Each file, and whether the call names that very file."""
    for path in paths:
        matches = sorted(map(Path, glob.glob(str(path)))) if is_pattern(path) else []  # noqa: PTH207
        for match in matches or [path]:
            if is_folder(match):
                yield from ((file, False) for file in sorted(match.iterdir()) if not is_folder(file))
            else:
                yield match, not matches


def _is_workbook(file: Path) -> bool:
    return file.name.lower().endswith(_SUFFIXES) and not file.name.startswith(_LOCK_FILES)


def _has_our_ending(file: Path) -> bool:
    return file.name.lower().endswith(_OUR_ENDINGS)


def _can_be_opened(file: Path) -> bool:
    try:
        open_book(file)
    except UnreadableFileError:
        return False
    return True


def _why_not_run(file: Path, kind: OutputKind | None, own_files: list[Path]) -> str:
    """A result that is named is run as an input, unless the workbook that it came from is run too."""
    if kind is None:
        is_workbook = not exists(file) or _is_workbook(file) or _can_be_opened(file)
        return "" if is_workbook else "it is not a workbook"
    if kind not in (OutputKind.RESULT, OutputKind.ERRORS):
        return f"it is {kind.value} that xlcalc wrote"
    for source in own_files:
        is_named_after = file.name.startswith((f"{source.stem}.result", f"{source.stem}.errors"))
        if is_named_after and source.parent.resolve() == file.parent.resolve():
            return f"xlcalc wrote it from {source.name}, which is run"
    return ""


def _renamed_output(file: Path, kind: OutputKind) -> PassedOver:
    message = f"{file.name} was not run: it is {kind.value} that xlcalc wrote."
    if kind in (OutputKind.RESULT, OutputKind.ERRORS):
        message += " To run it as an activity, name it on the command line."
    # Under a name of the user's own, a result that they have changed may be their only workbook.
    is_doubtful = kind is OutputKind.RESULT and ".result" not in file.name.lower() and not is_sealed(file)
    return PassedOver("warning" if is_doubtful else "note", message)
