"""From the File cell to files. A workbook may come from a stranger, so nothing outside its folder is read."""

import re
from fnmatch import fnmatchcase
from pathlib import Path, PureWindowsPath

from xlcalc.model.names import did_you_mean, fold
from xlcalc.reading.imports.problems import SourceError
from xlcalc.schema.findings.imports import IMPORT_FILE_MISSING, IMPORT_OUTSIDE_FOLDER

# Lock files, hidden files and what xlcalc writes. A wildcard never stands for these.
_NEVER_MATCHED = re.compile(r"(?i)^(?:~\$|\.)|\.(?:result|errors|outdated|diff|summary)\b.*\.xlsx$|\.docx$")
_COPY_IT = "Copy the file into that folder or one below it, and give its path from there."


def find_files(workbook: Path, typed: str) -> dict[str, Path]:
    """The files that the text of a File cell names, each by its path from the workbook's folder.

    As on Windows, letter case does not matter, and either slash will do. Raises SourceError if there is
    no such file, or if the path or a link leads out of the folder.
    """
    folder = workbook.absolute().parent.resolve()
    # "Copy as path" in Windows adds the quotes.
    path = PureWindowsPath(typed.strip('"'))
    if path.anchor or ".." in path.parts or "://" in typed:
        message = f'"{typed}" is not a path inside the folder of this workbook. {_COPY_IT}'
        raise SourceError(IMPORT_OUTSIDE_FOLDER, "file", message)
    try:
        found = _walk(folder, path.parts, typed)
    except (OSError, RuntimeError) as error:
        message = f'The folder of "{typed}" cannot be read. {_COPY_IT}'
        raise SourceError(IMPORT_FILE_MISSING, "file", message) from error
    if _has_wildcard(typed):
        found = [file for file in found if file.resolve() != workbook.resolve()]
    if not found:
        raise _missing(typed, [])
    return {file.relative_to(folder).as_posix(): file for file in found}


def _has_wildcard(text: str) -> bool:
    return "*" in text or "?" in text


def _walk(folder: Path, parts: tuple[str, ...], typed: str) -> list[Path]:
    """Goes down one part of the path at a time, and tests each link before it is followed."""
    if "**" in parts:
        message = f'"{typed}" has **, which is not supported. Use one * for each level of folders.'
        raise SourceError(IMPORT_FILE_MISSING, "file", message)
    found = [folder]
    for part in parts:
        entries = [entry for parent in found if parent.is_dir() for entry in sorted(parent.iterdir())]
        found = _matching(entries, part)
        if not found:
            raise _missing(typed, [] if _has_wildcard(part) else [entry.name for entry in entries], part)
        for entry in found:
            if not entry.resolve().is_relative_to(folder):
                message = (
                    f'"{entry.name}" is a link that leads out of the folder of this workbook. {_COPY_IT}'
                )
                raise SourceError(IMPORT_OUTSIDE_FOLDER, "file", message)
    return [entry for entry in found if not entry.is_dir()]


def _matching(entries: list[Path], part: str) -> list[Path]:
    if not _has_wildcard(part):
        exact = [entry for entry in entries if entry.name == part]
        return exact or [entry for entry in entries if fold(entry.name) == fold(part)]
    # fnmatch would take the brackets in "bills [2021]*.csv" for a pattern too.
    pattern = fold(part).replace("[", "[[]")
    return [
        entry
        for entry in entries
        if fnmatchcase(fold(entry.name), pattern) and not _NEVER_MATCHED.search(entry.name)
    ]


def _missing(typed: str, neighbours: list[str], part: str = "") -> SourceError:
    found = f'No file matches "{typed}"' if _has_wildcard(typed) else f'There is no file "{typed}"'
    advice = did_you_mean(part, neighbours) or " Put the file there, or correct this cell."
    return SourceError(IMPORT_FILE_MISSING, "file", f"{found} in the folder of this workbook.{advice}")
