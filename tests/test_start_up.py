"""A run loads none of the code that only other workbooks or other commands need."""

import subprocess
import sys

from support.spreadsheets import ROOT

_RUN_AND_LIST_MODULES = """
import sys
from xlcalc.cli import main
try:
    main()
finally:
    print(*sys.modules, file=sys.stderr)
"""
NOT_NEEDED = (
    "numpy",
    "openpyxl",
    "docx",
    "formulas",
    "xlcalc.commands.verify",
    "xlcalc.commands.report",
    "xlcalc.examples",
    "xlcalc.methods.ams_ii_e.option1",
    "xlcalc.methods.ams_ii_h.calculate",
    "xlcalc.methods.tool05.captive",
    "xlcalc.methods.tool07.calculate",
    "xlcalc.reading.imports.importing",
    "xlcalc.steps.weather",
    "xlcalc.writing.errors",
    "xlcalc.writing.template",
)


def test_a_sample_loads_no_other_calculation_and_no_other_command(tmp_path):
    sample = ROOT / "samples" / "TOOL03.xlsx"
    command = [sys.executable, "-c", _RUN_AND_LIST_MODULES, sample, "-o", tmp_path]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    assert "xlcalc.methods.tool03.calculate" in loaded
    assert [name for name in NOT_NEEDED if name in loaded] == []
