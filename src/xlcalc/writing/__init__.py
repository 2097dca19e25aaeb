"""Writing workbooks: templates, results and annotated copies of workbooks with errors."""

from xlcalc.writing.audit import Origin
from xlcalc.writing.blueprint import Content
from xlcalc.writing.errors import write_errors
from xlcalc.writing.output import OutputError
from xlcalc.writing.result import write_result
from xlcalc.writing.template import write_template

__all__ = ["Content", "Origin", "OutputError", "write_errors", "write_result", "write_template"]
