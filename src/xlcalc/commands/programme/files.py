"""From the folders, files and wildcards of a call to the workbooks to run."""

import glob
from collections.abc import Iterable
from pathlib import Path

from xlcalc.runs.output_files import DIFF, ERRORS, OUTDATED, RESULT, SUMMARY

_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_OUR_OWN = (RESULT, ERRORS, OUTDATED, SUMMARY, DIFF)


def is_pattern(path: Path) -> bool:
    """The Windows shells leave wildcards to the program."""
    return any(sign in str(path) for sign in "*?[") and not path.exists()


def _is_input(path: Path) -> bool:
    name = path.name.lower()
    # Excel's lock files start with ~$, LibreOffice's and macOS's with a dot.
    return name.endswith(_SUFFIXES) and not name.endswith(_OUR_OWN) and not name.startswith(("~$", "."))


def find_workbooks(paths: Iterable[Path]) -> list[Path]:
    """Each workbook once. A file that is named but missing stays in, to be reported."""
    found: dict[Path, Path] = {}
    for path in paths:
        matches = sorted(map(Path, glob.glob(str(path)))) if is_pattern(path) else []  # noqa: PTH207
        for match in matches or [path]:
            for file in sorted(match.iterdir()) if match.is_dir() else [match]:
                if (_is_input(file) and not file.is_dir()) or not match.exists():
                    found.setdefault(file.resolve(), file)
    return list(found.values())
