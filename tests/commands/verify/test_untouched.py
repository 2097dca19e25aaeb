"""A result that nobody altered passes, whatever it was made from and whichever program saved it."""

import json
from datetime import date
from functools import cache

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from support.office import office, xlcalc_command
from support.projects import BASELINE
from support.spreadsheets import (
    CASES,
    SAMPLES,
    needs_libreoffice,
    saved_by_libreoffice,
    stored_formulas,
    without_stored_values,
)

import xlcalc

INPUTS = [*SAMPLES, *sorted(path for path in CASES.glob("*.xlsx") if len(path.suffixes) == 1)]


def messy(path):
    """Findings of reading, findings that cite rows, typed formulas, and the user's own rows and columns."""
    project = office(Project_title='=A & <b>\r\n _x0041_ "one"', Contact="Someone", Missing_data="no credit")
    for _ in range(2):
        project.read("a", "Other emissions", 2021, 1, "tCO2")
    project.add(
        "Buildings", {"ID": "=C", "Type": "retrofit", "Checked": True, "Floors": 3, "Seen": date(2021, 5, 1)}
    )
    project.add("Explanations", Finding="unit-left-out", Applies_to="=C", Explanation="Sold;\nsee row 4")
    project.add("Parameters", {"Data / Parameter": "EC_y", "Source of data": "bills"})
    book = openpyxl.load_workbook(project.save(path))
    readings = book["Readings"]
    readings["E2"] = "100.0"
    readings.insert_rows(1, 3)
    readings.insert_cols(1)
    readings["B1"] = "Our meters"
    readings.row_dimensions[6].hidden = True
    readings["L20"] = "a remark"
    book["Fuels" if "Fuels" in book else "Buildings"].title = "buildings "
    book.create_sheet("Notes")["A1"] = "mine"
    book.save(path)
    return path


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """Gives the result of an input, by its name."""
    folder = tmp_path_factory.mktemp("results")
    paths = {path.stem: path for path in (*INPUTS, messy(folder / "messy.xlsx"))}
    return cache(lambda name: xlcalc.calculate(paths[name], folder).output)


@pytest.mark.parametrize(
    "name", [*(pytest.param(path.stem, marks=pytest.mark.slow) for path in INPUTS), "messy"]
)
def test_result_passes(results, name):
    outcome = xlcalc.verify(results(name))
    assert (outcome.findings, outcome.passed, outcome.fingerprint) == ((), True, "matches")


def test_the_messy_result_lists_findings_that_its_own_inputs_do_not_give(results):
    first, again = (
        xlcalc.check(path).findings for path in (results("messy").with_name("messy.xlsx"), results("messy"))
    )
    assert {f.code for f in first} > {f.code for f in again}
    assert len({f.message for f in (*first, *again) if f.code == "reading-twice"}) == 2


def test_result_of_a_result_passes(results, tmp_path):
    assert xlcalc.verify(xlcalc.calculate(results("messy"), tmp_path).output).findings == ()


@pytest.mark.slow
@needs_libreoffice
def test_results_saved_by_libreoffice_pass(results, tmp_path):
    paths = [results(path.stem) for path in SAMPLES] + [results("messy")]
    paths.append(without_stored_values(results("messy"), results("messy").with_name("recalculated.xlsx")))
    found = {path.name: xlcalc.verify(path).findings for path in saved_by_libreoffice(paths, tmp_path)}
    assert found == dict.fromkeys(found, ())


def test_no_stored_values_is_only_a_note(results, tmp_path):
    outcome = xlcalc.verify(without_stored_values(results("messy"), tmp_path / "bare.xlsx"))
    assert outcome.passed
    assert [finding.code for finding in outcome.findings] == ["values-not-stored"]


@pytest.mark.slow
def test_a_small_result_is_recalculated_by_formulas(results):
    outcome = xlcalc_command("verify", results("messy"), "--json")
    told = json.loads(outcome.stdout)
    assert (outcome.exit_code, outcome.stderr, told["passed"], told["engine"]) == (0, "", True, "formulas")
    assert told["formulas"] == len(stored_formulas(results("messy")))
    assert told["input_file"] == "messy.xlsx"


def test_the_terminal_names_the_engine_and_the_limit_of_a_fingerprint(results):
    output = xlcalc_command("verify", results("messy")).output
    assert "formualizer" in output
    assert "not a signature" in output


@pytest.mark.parametrize("kind", ["input", "text", "absent"])
def test_a_file_that_is_no_result_is_refused_in_one_sentence(kind, tmp_path):
    path = tmp_path / "some.xlsx"
    if kind == "input":
        office().save(path)
    elif kind == "text":
        path.write_text("hello")
    outcome = xlcalc_command("verify", path)
    assert (outcome.exit_code, outcome.stdout, outcome.stderr.count("\n")) == (2, "", 1)
    assert outcome.stderr.startswith("some.xlsx ")


def test_rich_text_passes(results, tmp_path):
    book = openpyxl.load_workbook(results("messy"), rich_text=True)
    title = book["Calculation"]["A1"]
    title.value = CellRichText(title.value[:3], TextBlock(InlineFont(b=True), title.value[3:]))
    book.save(tmp_path / "rich.xlsx")
    assert xlcalc.verify(tmp_path / "rich.xlsx").passed


def test_a_finding_that_asks_for_a_column_which_the_result_has_passes(tmp_path):
    project = office().fuel("Gas", "Natural Gas", ef=0.056).read("A", "Gas", (*BASELINE, 2021), 100, "GJ")
    result = xlcalc.calculate(project.save(tmp_path / "office.xlsx"))
    assert any(finding.message.endswith("Add that column.") for finding in result.findings)
    assert xlcalc.verify(result.output).findings == ()


def test_a_result_gives_the_very_figures_of_inputs_that_had_more_digits(tmp_path):
    """Noise in the last digits would choose other worked instances for the twin."""
    result = xlcalc.calculate(office(used={"A": 200 / 3}).save(tmp_path / "office.xlsx"))
    assert xlcalc.check(result.output).total == result.total
