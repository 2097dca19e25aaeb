"""Results of another version: the frozen ones of 1.0.0 and 1.1.0, and those of a version that is unknown."""

import re
import shutil
from dataclasses import replace

import openpyxl
import pytest
from support.input_files import rewrite
from support.office import xlcalc_command
from support.spreadsheets import ROOT, SAMPLES, named, named_value, needs_libreoffice, saved_by_libreoffice

import xlcalc
from xlcalc import pipeline
from xlcalc.commands.verify.earlier.typed_over import typed_over
from xlcalc.commands.verify.received import receive
from xlcalc.methods.ams_ii_f.template import TEMPLATE as FARMS
from xlcalc.model.findings import Place
from xlcalc.schema.findings.effects import error, not_ready
from xlcalc.steps.claim import attestations

pytestmark = pytest.mark.slow

FROZEN = ROOT / "tests" / "fixtures" / "format-1"
LATER = ROOT / "tests" / "fixtures" / "1.1.0"
OLD = FROZEN / "AMS-II.E-option2.result.xlsx"


def errors(path):
    return [(f.code, f.sheet, f.cell) for f in xlcalc.verify(path).findings if f.severity == "error"]


def altered(source, target, sheet, cell, change):
    book = openpyxl.load_workbook(source)
    book[sheet][cell] = change(book[sheet][cell].value)
    book.save(target)
    return target


def test_the_terminal_says_what_was_not_compared():
    outcome = xlcalc_command("verify", OLD)
    assert outcome.exit_code == 0
    assert "could not be compared cell by cell" in " ".join(outcome.output.split())
    assert "Every formula and default is as xlcalc writes it" not in outcome.output


@pytest.mark.parametrize("as_formula", [False, True])
def test_cells_typed_over_with_their_own_values_are_named(as_formula, tmp_path):
    places = {("Summary", "E15"), ("Years", "E7"), ("Report", "B7"), ("Scale", "C7")}
    book, stored = (openpyxl.load_workbook(OLD, data_only=only) for only in (False, True))
    for sheet, cell in places:
        assert book[sheet][cell].data_type == "f"
        value = stored[sheet][cell].value
        book[sheet][cell] = f"={value!r}" if as_formula and not isinstance(value, str) else value
    book.save(tmp_path / "a.xlsx")
    assert set(errors(tmp_path / "a.xlsx")) == {("formula-typed-over", *place) for place in places}


@pytest.mark.parametrize(
    ("sheet", "cell", "change"),
    [
        ("Summary", "B15", lambda formula: f"{formula}+1"),
        ("Summary", "F17", lambda formula: f"{formula}+1"),
        ("Summary", "A15", lambda year: year - 1),
        ("Summary", "C16", lambda _: None),
    ],
    ids=["a year's baseline", "the claim", "a year's label", "deleted"],
)
def test_an_altered_figure_differs_from_the_fresh_one(sheet, cell, change, tmp_path):
    found = errors(altered(OLD, tmp_path / "a.xlsx", sheet, cell, change))
    assert {code for code, *_ in found} == {"figures-differ"}
    assert cell == "A15" or ("figures-differ", sheet, cell) in found


def test_a_changed_default_fails_with_both_totals_and_the_version(tmp_path):
    book = openpyxl.load_workbook(OLD)
    for (cell,) in book["Defaults"].iter_rows(min_col=3, max_col=3):
        if type(cell.value) is float:
            cell.value *= 1.01
    book.save(tmp_path / "a.xlsx")
    first = xlcalc.verify(tmp_path / "a.xlsx").findings[0]
    assert first.code == "figures-differ"
    assert "xlcalc 1.0.0 wrote" in first.message
    assert f"in this result, and {round(named_value(OLD, 'ER_total'), 6):,} now" in first.message


def test_a_changed_input_is_placed(tmp_path):
    column = next(
        c for c in openpyxl.load_workbook(OLD)["Readings"][1] if c.value == "Quantity"
    ).column_letter
    found = errors(altered(OLD, tmp_path / "a.xlsx", "Readings", f"{column}5", lambda value: value + 1))
    assert {code for code, *_ in found} == {"fingerprint-differs", "input-changed"}
    assert ("input-changed", "Readings", f"{column}5") in found


def test_a_planted_stored_value_is_named(tmp_path):
    stored = re.compile(r'(<c r="B15".*?<v>)[^<]*')
    planted = shutil.copy(OLD, tmp_path / "a.xlsx")
    rewrite(planted, lambda xml: stored.sub(r"\g<1>12345", xml, count=1), r"xl/worksheets/sheet1\.xml")
    assert errors(planted) == [("value-differs", "Summary", "B15")]


def test_a_broken_reference_is_named(tmp_path):
    path = altered(OLD, tmp_path / "a.xlsx", "Report", "B7", lambda _: "=#REF!")
    assert errors(path) == [("formula-broken", "Report", "B7")]


def test_without_its_names_a_result_cannot_pass(tmp_path):
    book = openpyxl.load_workbook(OLD)
    del book.defined_names["ER_total"], book.defined_names["ER_claimable"]
    book.save(tmp_path / "a.xlsx")
    assert errors(tmp_path / "a.xlsx") == [("name-changed", "Summary", "")]


def test_an_altered_margin_differs(tmp_path):
    source = FROZEN / "TOOL07.result.xlsx"
    cell = named(openpyxl.load_workbook(source), "EF_grid_CM").coordinate
    path = altered(source, tmp_path / "a.xlsx", "Summary", cell, lambda formula: f"{formula}*1.01")
    assert ("figures-differ", "Summary", cell) in errors(path)


def with_summary(source, target, changes):
    book = openpyxl.load_workbook(source)
    for cell, value in changes.items():
        book["Summary"][cell] = value
    book.save(target)
    return target


@pytest.mark.parametrize(
    "name", ["1.1.0/AMS-II.E-option1-weather", "1.1.0/TOOL05", "format-1/AMS-II.E-option1-factors"]
)
def test_every_formula_on_an_earlier_summary_is_compared(name, tmp_path):
    source = FROZEN.parent / f"{name}.result.xlsx"
    formulas, values = (openpyxl.load_workbook(source, data_only=only)["Summary"] for only in (False, True))
    changes = {
        cell.coordinate: f'{cell.value}&"!"'
        if values[cell.coordinate].data_type == "s"
        else f"{cell.value}+1"
        for row in formulas.iter_rows()
        for cell in row
        # The words beside the status follow it, and have a case of their own below.
        if cell.data_type == "f" and "stands in the way" not in cell.value
    }
    found = errors(with_summary(source, tmp_path / "a.xlsx", changes))
    assert {cell for _, sheet, cell in found if sheet == "Summary"} == set(changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"B8": '="not ready"'},
        {"B8": '="verified"'},
        {"C8": '="Approved by the verifier."'},
        {"A8": None, "B8": None, "C8": None},
        {"B4": "2023-01-01 to 2025-12-31"},
        {"A19": "Claim: 907 t"},
        {"G17": "=F17+300"},
        {"B14": "Emission reductions", "E14": "Baseline emissions"},
        {"A41": None, "D41": None, "E41": None},
        {"A53": None, "D53": None},
        {"A51": "North school", "A52": "Town hall"},
        {"A18": "Claim", "F18": "=F17+300"},
    ],
    ids=lambda changes: "-".join(changes),
)
def test_any_other_change_of_what_an_earlier_summary_claims_fails(changes, tmp_path):
    path = with_summary(LATER / "AMS-II.E-option1.result.xlsx", tmp_path / "a.xlsx", changes)
    outcome = xlcalc.verify(path)
    assert {f.code for f in outcome.findings if f.severity == "error"} & {"figures-differ", "status-altered"}
    # The frozen result stores 607 t and "ready".
    assert (outcome.total.claimable, outcome.status) == (607, "ready")


@pytest.fixture
def newer_condition(monkeypatch):
    """As if a condition had been added to AMS-II.F since 1.1.0."""
    extra = replace(FARMS.conditions[0], code="F-99")
    monkeypatch.setitem(vars(FARMS), "conditions", (*FARMS.conditions, extra))
    answers = attestations._answers

    def with_the_newer_one(context):
        context.tool_conditions.add(extra.code)
        return answers(context)

    monkeypatch.setattr(attestations, "_answers", with_the_newer_one)


def check_that_fails(monkeypatch, code, kind=not_ready):
    def calculate(method, inputs, findings):
        findings.report(kind(code, ""), Place("Project", "A1"), "A check fails.")
        return pipeline.calculate(method, inputs, findings)

    monkeypatch.setattr("xlcalc.commands.verify.inputs.calculate", calculate)


def test_a_status_that_differs_by_a_newer_check_is_a_note(monkeypatch):
    check_that_fails(monkeypatch, "a-check-of-tomorrow")
    outcome = xlcalc.verify(LATER / "TOOL03.result.xlsx")
    assert (outcome.passed, outcome.status) == (True, "not ready")
    (note,) = (finding for finding in outcome.findings if finding.code == "status-differs")
    assert '"ready", and would now be "not ready", for a-check-of-tomorrow' in note.message


@pytest.mark.parametrize("code", ["reading-outlier", "figure-outlier", "stock-balance"])
def test_a_status_that_differs_by_a_widened_check_is_a_note(monkeypatch, code):
    """Such as electricity that is 0 from March on, which 1.1.0 called ready under TOOL05."""
    check_that_fails(monkeypatch, code)
    outcome = xlcalc.verify(LATER / "TOOL03.result.xlsx")
    assert (outcome.passed, outcome.status) == (True, "not ready")
    (note,) = (finding for finding in outcome.findings if finding.code == "status-differs")
    assert f"for {code}. That check was added or changed after xlcalc 1.1.0." in note.message


def test_a_status_that_hides_a_check_of_its_own_day_fails(monkeypatch):
    check_that_fails(monkeypatch, "condition-open")
    assert errors(LATER / "TOOL03.result.xlsx") == [("status-altered", "Summary", "B7")]


def test_a_newer_condition_changes_only_the_status(newer_condition):
    outcome = xlcalc.verify(LATER / "AMS-II.F.result.xlsx")
    assert (outcome.passed, outcome.fingerprint) == (True, "matches")
    assert [finding.code for finding in outcome.findings] == ["status-differs", "version-differs"]


def test_a_newer_condition_neither_hides_nor_adds_to_a_change(newer_condition, tmp_path):
    path = altered(LATER / "AMS-II.F.result.xlsx", tmp_path / "a.xlsx", "Applicability", "B2", lambda _: "no")
    assert [found for found in errors(path) if found[0] == "input-changed"] == [
        ("input-changed", "Applicability", "B2")
    ]


@needs_libreoffice
def test_a_frozen_result_saved_by_libreoffice_passes(tmp_path):
    assert errors(*saved_by_libreoffice([OLD], tmp_path)) == []


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_todays_layout_lets_a_later_version_verify_it(sample, tmp_path):
    """With all its formulas taken away, every figure is seen to be typed."""
    result = xlcalc.calculate(sample, tmp_path).output
    received = receive(result)
    for name in received.package.parts:
        sheet = received.sheet(name)
        figures = {at for at in sheet.formulas if not isinstance(sheet.rows[at[0]][at[1]], str)}
        sheet.formulas.clear()
        assert figures - {at for at, _ in typed_over(received, name, ())} == set(), name


@pytest.mark.parametrize("entry", ["fixed", "fixxed"], ids=["valid today", "refused today"])
def test_a_column_that_was_the_users_own_in_the_first_version_stays_theirs(entry, tmp_path):
    """The fingerprint never covered it, whatever its name has come to mean."""
    book = openpyxl.load_workbook(OLD)
    sheet = book["Parameters"]
    column = sheet.max_column + 1
    sheet.cell(1, column, "Fixed or monitored")
    sheet.cell(2, column, entry)
    book.save(tmp_path / "a.xlsx")
    assert errors(tmp_path / "a.xlsx") == []


def test_a_field_that_was_the_users_own_in_1_1_0_stays_theirs(tmp_path):
    book = openpyxl.load_workbook(LATER / "AMS-II.F.result.xlsx")
    book["Project"].append(["Crediting period start", "2030-01-01"])
    book.save(tmp_path / "a.xlsx")
    assert xlcalc.verify(tmp_path / "a.xlsx").fingerprint == "matches"


def test_inputs_that_a_newer_rule_refuses_fail_with_the_version(monkeypatch):
    check_that_fails(monkeypatch, "a-check-of-tomorrow", error)
    outcome = xlcalc.verify(LATER / "TOOL03.result.xlsx")
    first = outcome.findings[0]
    assert (first.code, first.sheet, outcome.status, outcome.total) == (
        "inputs-refused",
        "Project",
        "errors",
        None,
    )
    assert first.message.startswith("xlcalc 1.1.0 wrote this result")
