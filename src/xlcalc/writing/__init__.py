"""Writing workbooks: templates, results and annotated copies of workbooks with errors."""

from importlib import import_module
from typing import TYPE_CHECKING

from xlcalc.writing.result.audit.sheet import Origin
from xlcalc.writing.result.workbook import write_result
from xlcalc.writing.toolkit.output import OutputError

if TYPE_CHECKING:
    from xlcalc.writing.errors.workbook import write_errors
    from xlcalc.writing.template.blueprint import Content
    from xlcalc.writing.template.workbook import write_template

__all__ = ["Content", "Origin", "OutputError", "write_errors", "write_result", "write_template"]

# Loaded on first use, since a run that ends in a result needs none of them.
_HOMES = {
    "write_errors": "errors.workbook",
    "Content": "template.blueprint",
    "write_template": "template.workbook",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'xlcalc.writing' has no attribute {name!r}")
    return getattr(import_module(f"xlcalc.writing.{_HOMES[name]}"), name)
