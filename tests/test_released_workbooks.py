"""Workbooks frozen as each release wrote them. Never regenerate the fixtures.

The expected totals are those stored in each frozen result, which LibreOffice confirmed at the time, unless
`CORRECTED` names a rule that has changed them.
"""

import re

import pytest
from support.spreadsheets import ROOT, named_value

import xlcalc
from xlcalc import pipeline
from xlcalc.model.findings import Findings
from xlcalc.model.fingerprint import fingerprint
from xlcalc.reading import open_book, read_inputs

FIXTURES = ROOT / "tests" / "fixtures"
# The release that wrote each folder.
WRITTEN_BY = {"format-1": "1.0.0", "1.1.0": "1.1.0"}
RESULTS = [path for folder in WRITTEN_BY for path in sorted((FIXTURES / folder).glob("*.result.xlsx"))]
TEMPLATES = sorted((FIXTURES / "1.1.0" / "templates").glob("*.xlsx"))
# Each total that a corrected rule changes, worked out apart from the code.
CORRECTED = {
    # Output earns by its own dates. The generator, with a share of 0.1494977623 and 0.6946245722 tCO2/MWh,
    # ends on 2024-09-30: it earns on the 11,885.438411 MWh delivered by then, not on 274/366 of 15,634.466455.
    "format-1/AMS-II.H": 13725.841109633902
    + 0.1494977623 * 0.6946245722 * (11885.438411 - 15634.466455 * 274 / 366),
}

# Where a corrected rule only moves tonnes between vintages: the first year's project emissions.
MOVED = {
    # The 8,680 L of oil delivered are spread over the financial year, 275 of whose 366 days lie in 2023. Before,
    # the 4,340 L that came in 2023 counted there. A litre is 0.845 kg, at 43 GJ/t and 0.0741 tCO2/GJ.
    "1.1.0/AMS-II.E-v10-bills": 130.815434 + (8680 * 275 / 366 - 4340) * 0.845e-3 * 43 * 0.0741,
}


def stem(path):
    return path.name.removesuffix(".result.xlsx")


def label(path):
    return f"{path.parent.name}/{stem(path)}"


def template_of(path):
    return pipeline.method_of(open_book(path), Findings()).template


def total_name(path):
    return {"TOOL03": "PE_total", "TOOL05": "PE_total", "TOOL07": "EF_grid_CM"}.get(stem(path), "ER_total")


@pytest.mark.slow
@pytest.mark.parametrize(("folder", "count"), [("format-1", 8), ("1.1.0", 9)])
def test_every_methodology_of_a_release_is_frozen(folder, count):
    assert len({template_of(path).name for path in RESULTS if path.parent.name == folder}) == count


@pytest.mark.parametrize("template", TEMPLATES, ids=lambda path: path.stem)
def test_a_frozen_blank_template_is_known_and_says_what_to_fill(template):
    result = xlcalc.check(template)
    assert (result.status, result.methodology) == ("errors", re.split(r"-option|-v\d", template.stem)[0])
    assert all(finding.sheet and finding.cell for finding in result.findings)


@pytest.mark.slow
@pytest.mark.parametrize("frozen", RESULTS, ids=label)
@pytest.mark.parametrize("suffix", [".xlsx", ".result.xlsx"])
def test_a_frozen_workbook_opens_whole(frozen, suffix, tmp_path):
    path, name = frozen.with_name(stem(frozen) + suffix), total_name(frozen)
    result = xlcalc.calculate(path, tmp_path)
    assert [finding for finding in result.findings if finding.severity == "error"] == []
    expected = CORRECTED.get(label(frozen)) or named_value(frozen, name)
    assert named_value(result.output, name) == pytest.approx(expected, rel=1e-9)
    # The fingerprint covers every value that was read, so a lost one would change it.
    inputs = read_inputs(open_book(path), template_of(path), Findings())
    assert fingerprint(inputs) == named_value(frozen, "input_fingerprint")


@pytest.mark.parametrize("frozen", RESULTS, ids=label)
def test_a_frozen_result_verifies_unless_a_rule_was_corrected(frozen):
    outcome = xlcalc.verify(frozen)
    release = WRITTEN_BY[frozen.parent.name]
    errors = [finding for finding in outcome.findings if finding.severity == "error"]
    assert (outcome.fingerprint, outcome.written_by) == ("matches", release)
    assert "version-differs" in {finding.code for finding in outcome.findings}
    if label(frozen) in MOVED:
        assert (outcome.passed, {error.code for error in errors}) == (False, {"figures-differ"})
        first_year = next(iter(xlcalc.check(frozen).years.values()))
        assert first_year.project == pytest.approx(MOVED[label(frozen)], rel=1e-7)
    elif label(frozen) not in CORRECTED:
        assert (outcome.passed, errors) == (True, [])
    else:
        assert (outcome.passed, {error.code for error in errors}) == (False, {"figures-differ"})
        totals = named_value(frozen, total_name(frozen)), CORRECTED[label(frozen)]
        assert all(text in errors[0].message for text in (release, *(f"{round(x, 6):,}" for x in totals)))
