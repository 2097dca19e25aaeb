"""Every finding is tested."""

import os
from pathlib import Path

import pytest
from support.spreadsheets import ROOT

from xlcalc.schema.findings.catalogue import CODES


def test_every_code_is_named_by_some_test():
    tests = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("*.py"))
    assert [code for code in CODES if f'"{code}"' not in tests and f"[{code}]" not in tests] == []


@pytest.mark.last
def test_every_code_was_raised_by_some_test():
    """conftest.py lists the codes while the quick and the slow tests run."""
    lists = Path(os.environ["XLCALC_CODES_RAISED"]).glob("*.txt")
    raised = {code for path in lists for code in path.read_text(encoding="utf-8").split()}
    assert [code for code in CODES if code not in raised] == []
