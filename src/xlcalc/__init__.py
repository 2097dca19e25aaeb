"""Emission reductions under CDM methodologies, from an Excel template to an auditable workbook.

The names in `__all__` are the public API. Everything else may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from xlcalc.version import __version__

if TYPE_CHECKING:
    from xlcalc.api import calculate, check
    from xlcalc.commands.report import Report, report
    from xlcalc.commands.verify import Verification, verify
    from xlcalc.reading import UnreadableFileError
    from xlcalc.runs.outcome import Amounts, Finding, Grid, Result
    from xlcalc.writing import OutputError

__all__ = [
    "Amounts",
    "Finding",
    "Grid",
    "OutputError",
    "Report",
    "Result",
    "UnreadableFileError",
    "Verification",
    "__version__",
    "calculate",
    "check",
    "report",
    "verify",
]

# Loaded on first use, so that `xlcalc --help` does not wait for the whole program.
_HOMES = {
    "calculate": "api",
    "check": "api",
    "report": "commands.report",
    "Report": "commands.report",
    "verify": "commands.verify",
    "Verification": "commands.verify",
    "Amounts": "runs.outcome",
    "Finding": "runs.outcome",
    "Grid": "runs.outcome",
    "Result": "runs.outcome",
    "UnreadableFileError": "reading",
    "OutputError": "writing",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'xlcalc' has no attribute {name!r}")
    return getattr(import_module(f"xlcalc.{_HOMES[name]}"), name)
