"""Questions about a path that never raise. Those of pathlib do, for a name that is too long."""

import os
from pathlib import Path


def exists(path: Path) -> bool:
    """Whether there is a file or folder at `path`."""
    return os.path.exists(path)  # noqa: PTH110


def is_folder(path: Path) -> bool:
    """Whether there is a folder at `path`."""
    return os.path.isdir(path)  # noqa: PTH112


def has_content(path: Path) -> bool:
    """Whether there is a file at `path` that is not empty."""
    return os.path.isfile(path) and path.stat().st_size > 0  # noqa: PTH113


def is_same_file(first: Path, second: Path) -> bool:
    """Whether both paths lead to one existing file, also through a link."""
    try:
        return first.samefile(second)
    except (OSError, ValueError):
        return False
