"""What `verify` says where it cannot compare or list everything."""

import openpyxl
import pytest
from support.bills import site
from support.projects import found
from support.spreadsheets import named

import xlcalc
from xlcalc.commands.verify import engines, outcome

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return xlcalc.calculate(site(100, 80).save(tmp_path_factory.mktemp("result") / "office.xlsx")).output


def verified(book, folder):
    book.save(folder / "edited.xlsx")
    return xlcalc.verify(folder / "edited.xlsx")


def places(verification, code):
    return [(finding.severity, finding.sheet, finding.cell) for finding in found(verification, code)]


def test_an_untouched_result_has_none_of_them(result):
    verification = xlcalc.verify(result)
    assert (verification.passed, verification.findings) == (True, ())


def test_a_result_without_its_version_fails(result, tmp_path):
    book = openpyxl.load_workbook(result)
    cell = named(book, "xlcalc_version")
    cell.value = None
    verification = verified(book, tmp_path)
    assert places(verification, "version-missing") == [("error", cell.parent.title, cell.coordinate)]
    assert not verification.passed


def test_a_changed_input_limits_the_comparison(result, tmp_path):
    book = openpyxl.load_workbook(result)
    next(cell for row in book["Readings"] for cell in row if cell.value == 80).value = 70
    cell = named(book, "input_fingerprint")
    assert places(verified(book, tmp_path), "comparison-limited") == [
        ("note", cell.parent.title, cell.coordinate)
    ]


def test_a_hidden_reading_is_a_note(result, tmp_path):
    book = openpyxl.load_workbook(result)
    row = next(cell.row for row in book["Readings"] for cell in row if cell.value == 80)
    book["Readings"].row_dimensions[row].hidden = True
    verification = verified(book, tmp_path)
    assert places(verification, "rows-hidden") == [("note", "Readings", f"A{row}")]
    assert verification.passed


def test_findings_beyond_the_limit_are_counted(result, tmp_path, monkeypatch):
    monkeypatch.setattr(outcome, "_MOST_ALIKE", 2)
    book = openpyxl.load_workbook(result)
    formulas = [cell for row in book["Calculation"] for cell in row if cell.data_type == "f"]
    for cell in formulas[:5]:
        cell.value = f"={cell.value[1:]}+0"
    verification = verified(book, tmp_path)
    (more,) = found(verification, "more-alike")
    assert (more.severity, more.sheet) == ("note", "Calculation")
    assert more.message.startswith("3 more of [formula-changed]")
    assert len(found(verification, "formula-changed")) == 2


def test_a_result_that_cannot_be_recalculated_does_not_pass(result, monkeypatch):
    def refuse(data):
        raise ValueError("no such sheet")

    monkeypatch.setattr(engines, "by_formualizer", refuse)
    verification = xlcalc.verify(result)
    assert places(verification, "recalculation-failed") == [("error", "Summary", "")]
    assert "no such sheet" in found(verification, "recalculation-failed")[0].message
    assert (verification.passed, verification.engine, verification.formulas) == (False, None, 0)
