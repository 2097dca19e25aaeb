"""What the commands have in common: options, exit statuses and refusals."""

import json
import unicodedata
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import click

from xlcalc.schema.findings.project import FILE_REFUSED

if TYPE_CHECKING:
    from xlcalc.runs.outcome import Result

DONE, FAILED, WRONG_CALL = 0, 1, 2

FILE = click.Path(path_type=Path, readable=False)
output_option = partial(click.option, "-o", "--output", type=FILE)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
strict_option = click.option("--strict", is_flag=True, help="Exit with 1 on a warning too.")
open_option = click.option("--open", "then_open", is_flag=True, help="Open the workbook that was written.")


def printable(text: object) -> str:
    """Return `text` with a space for each character that could steer a terminal."""
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cf", "Cs", "Zl", "Zp") else c for c in str(text))


def echo(text: str, err: bool = False) -> None:
    click.echo(printable(text), err=err)


def print_json(value: dict[str, Any]) -> None:
    click.echo(json.dumps(value, indent=2, allow_nan=False))


def exit_status(result: "Result", strict: bool) -> int:
    failing = ("error", "warning") if strict else ("error",)
    return FAILED if any(finding.severity in failing for finding in result.findings) else DONE


def cellless_finding(code: str, severity: str, message: str) -> dict[str, Any]:
    return {"code": code, "severity": severity, "sheet": None, "cell": None, "message": message}


def refusal_as_dict(message: str) -> dict[str, Any]:
    """Return the usual keys, for a file that could not be read or written."""
    unknown: dict[str, Any] = {"methodology": None, "version": None, "status": "errors", "years": []}
    finding = cellless_finding(FILE_REFUSED, "error", message)
    return unknown | {"total": None, "findings": [finding], "output": None}


def refuse(message: str) -> NoReturn:
    """Print why the command cannot go on, also as JSON if that was asked for, and exit with status 2."""
    if click.get_current_context().params.get("as_json"):
        print_json(refusal_as_dict(message))
    echo(message, err=True)
    raise SystemExit(WRONG_CALL)


class Command(click.Command):
    """A command that answers a file that cannot be read or written with one sentence."""

    def invoke(self, ctx: click.Context) -> None:
        from xlcalc.reading import UnreadableFileError
        from xlcalc.writing import OutputError

        try:
            super().invoke(ctx)
        except (UnreadableFileError, OutputError) as error:
            refuse(str(error))
        except OSError as error:
            # Without a file's name it is a closed pipe, which click deals with.
            if error.filename is None:
                raise
            refuse(f"{error.filename} cannot be used: {error.strerror}.")


def open_in_spreadsheet(path: Path) -> None:
    if click.launch(str(path.resolve())) != 0:
        echo(f"No program could open {path}. Open it yourself.", err=True)
