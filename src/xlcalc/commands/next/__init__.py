"""The workbook for the following period: what stays is filled in, and what is monitored afresh is blank."""

from xlcalc.commands.next.handover import NoNextPeriodError
from xlcalc.commands.next.workbook import NextWorkbook, next_workbook

__all__ = ["NextWorkbook", "NoNextPeriodError", "next_workbook"]
