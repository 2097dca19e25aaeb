"""Writing workbooks: templates, results and annotated copies of workbooks with errors."""

from xlcalc.writing.audit import Origin
from xlcalc.writing.output import OutputError
from xlcalc.writing.result import write_result

__all__ = ["Origin", "OutputError", "write_result"]
