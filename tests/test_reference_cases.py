"""The reference cases. Their expected values were worked out outside xlcalc; two are published results."""

import json

import pytest
from support.spreadsheets import CASES, needs_cases

import xlcalc

EXPECTED = (
    json.loads((CASES / "expected.json").read_text(encoding="utf-8")) if CASES.is_dir() else {"none": {}}
)


@needs_cases
@pytest.mark.parametrize("name", EXPECTED)
def test_case_gives_its_expected_values(name, tmp_path):
    expected, result = EXPECTED[name], xlcalc.calculate(CASES / f"{name}.xlsx", tmp_path).as_dict()
    assert result["status"] in ("ready", "not ready")
    if "grid" in expected:
        assert result["grid"] == pytest.approx(expected["grid"], abs=1e-6)
        return
    pairs = zip([*expected["years"], expected["total"]], [*result["years"], result["total"]], strict=True)
    for wanted, given in pairs:
        assert {key: given[key] for key in wanted} == pytest.approx(wanted, abs=1e-6)
