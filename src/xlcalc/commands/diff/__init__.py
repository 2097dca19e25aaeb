"""What changed between two workbooks, and what that does to the findings and the tonnes."""

from xlcalc.commands.diff.outcome import WorkbookComparison, compare
from xlcalc.commands.diff.workbook import write_comparison

__all__ = ["WorkbookComparison", "compare", "write_comparison"]
