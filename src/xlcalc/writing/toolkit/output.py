"""Putting a file in place whole, or not at all."""

import errno
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from xlcalc.system.held_files import patiently
from xlcalc.system.paths import exists, is_folder

# Far longer than any run, so that the draft of one that is still going is safe.
_ABANDONED_AFTER_SECONDS = 24 * 60 * 60
_PROGRAMS = {".xlsx": "Excel", ".docx": "Word"}


class OutputError(Exception):
    """A file could not be written. The message is one sentence for the user."""


class FileHeldError(OutputError):
    """The file is there, and is open in another program or read-only."""


def _explained(path: Path, error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return f"There is no room on the disk for {path.name}; free some space and run again."
    if error.errno == errno.ENAMETOOLONG:
        return f"{path.name} cannot be written because its name is too long; use a shorter name."
    if is_folder(path):
        return f"{path} is a folder; give the name of a file."
    if isinstance(error, FileNotFoundError | NotADirectoryError) and not is_folder(path.parent):
        return f"{path.name} cannot be written because the folder {path.parent} does not exist."
    if isinstance(error, PermissionError):
        # Windows gives the same error for a file that is open and for one that is forbidden.
        if exists(path):
            program = _PROGRAMS.get(path.suffix.lower(), "another program")
            return f"{path.name} is open in {program} or is read-only; close it, or write to another place."
        return f"You have no permission to write in {path.parent}; write to another place."
    return f"{path.name} cannot be written: {error.strerror or error}."


def output_error(path: Path, error: OSError) -> OutputError:
    """Return the error to raise where writing `path` failed with `error`, in words for the user."""
    is_held = isinstance(error, PermissionError) and exists(path) and not is_folder(path)
    return (FileHeldError if is_held else OutputError)(_explained(path, error))


def _clear_abandoned_drafts(folder: Path) -> None:
    with suppress(OSError):
        for draft in folder.glob(f".xlcalc-{'[0-9a-f]' * 12}.tmp"):
            with suppress(OSError):
                if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                    draft.unlink()


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Give an open file that takes the place of `path` if the block ends well. Otherwise it is removed."""
    _clear_abandoned_drafts(path.parent)
    # Not tempfile, whose files only their owner may read.
    draft = path.parent / f".xlcalc-{secrets.token_hex(6)}.tmp"
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        patiently(lambda: draft.replace(path))
    except OSError as error:
        raise output_error(path, error) from error
    finally:
        with suppress(OSError):
            draft.unlink()
