"""`xlcalc launcher`: a file on which Windows users drop a workbook."""

import re
import sys
from contextlib import suppress
from pathlib import Path

import click

from xlcalc.cli import shared

NAME = "Drop a workbook on xlcalc.cmd"


def launcher_text(python: str) -> str:
    """It names this very Python, so it works whether or not xlcalc is on the PATH."""
    lines = (
        "@echo off",
        "rem Drop a filled workbook, several, or a folder on this file.",
        # The path below is in UTF-8, whatever the console's code page was.
        "chcp 65001 >nul",
        f'"{python.replace("%", "%%")}" -P -m xlcalc %*',
        "echo.",
        "pause",
    )
    return "".join(f"{line}\r\n" for line in lines)


def _is_untouched(path: Path) -> bool:
    """Whether the file is a launcher as xlcalc writes it, for whichever Python."""
    before, _, after = launcher_text("?").encode().partition(b"?")
    with suppress(OSError):
        return bool(re.fullmatch(re.escape(before) + b'[^"]*' + re.escape(after), path.read_bytes()))
    return False


@click.command(cls=shared.Command)
@click.argument("folder", required=False, type=click.Path(path_type=Path, exists=True, file_okay=False))
def launcher(folder: Path | None) -> None:
    """Make a Windows file to drop workbooks on.

    It goes in FOLDER, by default the current one, and may be moved to the desktop. Its window
    stays open until a key is pressed.
    """
    from xlcalc.runs.output_files import KeptFile, keeping_changes
    from xlcalc.writing.toolkit.output import replacing

    path = (folder or Path()) / NAME
    kept: list[KeptFile] = []
    with keeping_changes(path, kept, _is_untouched), replacing(path) as file:
        file.write(launcher_text(sys.executable).encode())
    for one in kept:
        shared.echo(str(one))
    shared.echo(f"Wrote {path}. On Windows, drop a filled workbook on it.")
