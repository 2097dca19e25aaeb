"""What changed between two workbooks, and what that does to the findings and the tonnes."""

from xlcalc.comparison.outcome import Comparison, compare
from xlcalc.comparison.workbook import write_comparison

__all__ = ["Comparison", "compare", "write_comparison"]
