"""Workbooks of template format 1, frozen as they were first written. Never regenerate the fixtures.

The expected totals are those stored in each frozen result, which LibreOffice confirmed at the time.
"""

import pytest
from support.spreadsheets import ROOT, named_value

import xlcalc
from xlcalc import pipeline
from xlcalc.model.findings import Findings
from xlcalc.model.fingerprint import fingerprint
from xlcalc.reading import open_book, read_inputs

RESULTS = sorted((ROOT / "tests" / "fixtures" / "format-1").glob("*.result.xlsx"))


def test_every_template_of_format_1_is_frozen():
    assert len({pipeline.run(path).template.name for path in RESULTS}) == 8


@pytest.mark.parametrize("frozen", RESULTS, ids=lambda path: path.name)
@pytest.mark.parametrize("suffix", [".xlsx", ".result.xlsx"])
def test_a_frozen_workbook_opens_whole(frozen, suffix, tmp_path):
    path = frozen.with_name(frozen.name.replace(".result.xlsx", suffix))
    result = xlcalc.calculate(path, tmp_path)
    assert [finding for finding in result.findings if finding.severity == "error"] == []
    name = {"TOOL03": "PE_total", "TOOL07": "EF_grid_CM"}.get(result.methodology, "ER_total")
    assert named_value(result.output, name) == pytest.approx(named_value(frozen, name), rel=1e-9)
    # The fingerprint covers every value that was read, so a lost one would change it.
    inputs = read_inputs(open_book(path), pipeline.run(path).template, Findings())
    assert fingerprint(inputs) == named_value(frozen, "input_fingerprint")
