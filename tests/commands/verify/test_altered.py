"""Each way of altering a result is named at its place. Places are looked up, so the layout may change."""

import re
import shutil
from functools import cache

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from support import layout
from support.input_files import rewrite
from support.office import office, xlcalc_command
from support.projects import BASELINE, months
from support.spreadsheets import named, needs_libreoffice, saved_by_libreoffice

import xlcalc
from xlcalc.writing.result import digests

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    project = office().add("Buildings", ID="C", Type="retrofit")
    for number, time in enumerate([*BASELINE, *months(2021)]):
        project.read("C", "Electricity", time, 900 + number, "kWh")
    return xlcalc.calculate(project.save(tmp_path_factory.mktemp("result") / "offices.xlsx")).output


def first(sheet, test, row=1):
    return next(cell for cells in sheet.iter_rows(min_row=row) for cell in cells if test(cell))


def workings(book):
    """The sheet of the electricity readings, and a row amid them."""
    table = layout.table(book, "Electricity readings")
    return table.sheet, table.rows[9]


def among_workings(book, test):
    sheet, row = workings(book)
    return first(sheet, test, row)


def formula(book):
    return among_workings(book, lambda cell: cell.data_type == "f")


def quantity(book, row=5):
    return book["Readings"].cell(row, first(book["Readings"], lambda cell: cell.value == "Quantity").column)


def put(cell, value):
    cell.value = value
    return cell.parent.title, cell.coordinate


def scale(cell):
    return put(cell, cell.value * 1.01)


def move_rows(sheet, row, delete):
    (sheet.delete_rows if delete else sheet.insert_rows)(row)
    return sheet.title, f"A{row}"


def repoint_name(book):
    total = named(book, "ER_total")
    book.defined_names["ER_total"] = DefinedName("ER_total", attr_text="Summary!$A$1")
    return total.parent.title, total.coordinate


def hide_sheet(book):
    book["Defaults"].sheet_state = "veryHidden"
    return "Defaults", ""


def delete_sheet(book):
    del book["Report"]
    return "Report", ""


def period_end(book):
    return first(book["Project"], lambda cell: cell.value == "Period end").offset(0, 1)


EDITS = {
    "typed total": ("formula-typed-over", lambda book: put(named(book, "ER_claimable"), 99_999)),
    "padded formula": ("formula-changed", lambda book: put(formula(book), f"{formula(book).value}+0.001")),
    "deleted formula": ("formula-deleted", lambda book: put(formula(book), None)),
    "formula as text": ("formula-typed-over", lambda book: put(formula(book), "'" + formula(book).value)),
    "default": (
        "default-changed",
        lambda book: scale(first(book["Defaults"], lambda c: type(c.value) is float)),
    ),
    "label": (
        "cell-changed",
        lambda book: put(among_workings(book, lambda c: c.value == "C"), "Another farm"),
    ),
    "date": (
        "cell-changed",
        lambda book: put(among_workings(book, lambda c: hasattr(c.value, "year")), 40_000),
    ),
    "added cell": ("cell-added", lambda book: put(book["Calculation"]["BZ7"], 5)),
    "cell below": ("cell-added", lambda book: put(book["Calculation"]["B140"], 5)),
    "cell beside inputs": ("cell-added", lambda book: put(book["Readings"]["Z9"], 5)),
    "formula among inputs": ("cell-added", lambda book: put(book["Project"]["C3"], "=1+1")),
    "input": ("input-changed", lambda book: scale(quantity(book))),
    "field": ("input-changed", lambda book: put(period_end(book), period_end(book).value.replace(day=30))),
    "input row deleted": ("input-changed", lambda book: move_rows(book["Readings"], 7, delete=True)),
    "row deleted": ("row-deleted", lambda book: move_rows(*workings(book), delete=True)),
    "row inserted": ("row-inserted", lambda book: move_rows(*workings(book), delete=False)),
    "name": ("name-changed", repoint_name),
    "hidden sheet": ("sheet-hidden", hide_sheet),
    "deleted sheet": ("sheet-deleted", delete_sheet),
    "added sheet": ("sheet-added", lambda book: (book.create_sheet("Extra").title, "")),
    "fingerprint": ("fingerprint-missing", lambda book: put(named(book, "input_fingerprint"), None)),
}
# What rightly comes with a changed input.
CONSEQUENCES = {"fingerprint-differs", "inputs-refused"}


def edited(result, target, *edits):
    book = openpyxl.load_workbook(result)
    places = [edit(book) for edit in edits]
    book.save(target)
    return places


def errors(path):
    findings = xlcalc.verify(path).findings
    return [
        (f.code, f.sheet, f.cell) for f in findings if f.severity == "error" and f.code not in CONSEQUENCES
    ]


@pytest.fixture(scope="module")
def altered(result, tmp_path_factory):
    """Gives the file with one edit, and the finding that it should bring."""
    folder = tmp_path_factory.mktemp("altered")

    @cache
    def make(name):
        code, edit = EDITS[name]
        return folder / f"{name}.xlsx", (code, *edited(result, folder / f"{name}.xlsx", edit)[0])

    return make


@pytest.fixture(scope="module")
def through_libreoffice(altered, tmp_path_factory):
    paths = saved_by_libreoffice([altered(name)[0] for name in EDITS], tmp_path_factory.mktemp("saved"))
    return dict(zip(EDITS, paths, strict=True))


@pytest.mark.parametrize("name", EDITS)
def test_the_edit_and_nothing_else_is_named(altered, name):
    path, expected = altered(name)
    assert errors(path) == [expected]


@needs_libreoffice
@pytest.mark.parametrize("name", EDITS)
def test_the_edit_is_named_after_libreoffice_recalculated(altered, through_libreoffice, name):
    assert errors(through_libreoffice[name]) == [altered(name)[1]]


def test_a_failure_exits_with_1(altered):
    path, (_, sheet, cell) = altered("typed total")
    outcome = xlcalc_command("verify", path)
    assert outcome.exit_code == 1
    assert f"{sheet}!{cell}: 99999 was typed over" in outcome.output


def test_a_changed_figure_hides_no_other_edit(result, tmp_path):
    edits = [EDITS[name] for name in ("input", "typed total", "padded formula", "default")]
    places = edited(result, tmp_path / "all.xlsx", *(edit for _, edit in edits))
    assert set(errors(tmp_path / "all.xlsx")) == {
        (code, *at) for (code, _), at in zip(edits, places, strict=True)
    }


@pytest.mark.parametrize("breaks", [False, True])
def test_formulas_that_follow_a_deleted_row_are_not_named(result, tmp_path, breaks):
    """As Excel deletes a row: every reference below it moves up, and one to the row itself breaks."""
    book = openpyxl.load_workbook(result)
    readings = layout.table(book, "Electricity readings")
    sheet, number = readings.sheet, readings.rows[12] if breaks else readings.head[-1]
    name = sheet.title

    def moved(reference):
        if re.fullmatch(rf"[^:]*[A-Z]{number}", reference[0]):
            return re.sub(f"[A-Z]+{number}", "#REF!", reference[0])
        return re.sub(r"\d+", lambda n: str(int(n[0]) - (int(n[0]) > number)), reference[0])

    def delete(book):
        for sheet in book:
            own = "|(?<![!\\w:$])" if sheet.title == name else ""
            pattern = re.compile(rf"(?:'?{name}'?!{own})\$?[A-Z]+\$?\d+(?::[A-Z]+\d+)?")
            for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
                cell.value = pattern.sub(moved, cell.value)
        values = (value for sheet in book for row in sheet.values for value in row)
        assert any("#REF!" in str(value) for value in values) == breaks
        return move_rows(book[name], number, delete=True)

    (place,) = edited(result, tmp_path / "moved.xlsx", delete)
    assert errors(tmp_path / "moved.xlsx") == [("row-deleted", *place)]


def test_a_finding_taken_off_audit_is_named(tmp_path):
    result = xlcalc.calculate(office().save(tmp_path / "office.xlsx")).output

    def soften(book):
        return put(first(book["Audit"], lambda c: "Enter ER_PDD" in str(c.value)), "All is well.")

    edited(result, tmp_path / "soft.xlsx", soften)
    assert [code for code, *_ in errors(tmp_path / "soft.xlsx")] == ["finding-removed"]


def plant_a_stored_value(result, target):
    """Leaves the formula of ER_total alone, and changes the value that the file shows for it."""
    total = named(openpyxl.load_workbook(result), "ER_total").coordinate
    stored = re.compile(rf'(<c r="{total}".*?<v>)[^<]*')
    shutil.copy(result, target)
    rewrite(target, lambda xml: stored.sub(r"\g<1>12345", xml, count=1), r"xl/worksheets/sheet1\.xml")
    return total


@pytest.mark.parametrize(
    "engine", ["formualizer", pytest.param("formulas", id="by_formulas", marks=pytest.mark.slow)]
)
def test_a_planted_stored_value_is_named(engine, tmp_path):
    result = xlcalc.calculate(office().save(tmp_path / "office.xlsx")).output
    cell = plant_a_stored_value(result, tmp_path / "planted.xlsx")
    outcome = xlcalc.verify(tmp_path / "planted.xlsx")
    assert (outcome.engine, [(f.code, f.sheet, f.cell) for f in outcome.findings]) == (
        engine,
        [("value-differs", "Summary", cell)],
    )
    assert outcome.findings[0].message.endswith("gives 35.")


def test_a_fault_in_xlcalcs_own_arithmetic_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(
        "xlcalc.model.expressions.functions._round_half_away", lambda value, digits: value + 1
    )
    result = xlcalc.calculate(office().save(tmp_path / "office.xlsx")).output
    assert {code for code, *_ in errors(result)} == {"engines-disagree"}


def test_on_a_long_sheet_a_change_is_placed_within_a_block(tmp_path, monkeypatch):
    monkeypatch.setattr(digests, "_MOST_BLOCKS", 3)
    result = xlcalc.calculate(office().save(tmp_path / "office.xlsx")).output
    edited(result, tmp_path / "long.xlsx", lambda book: scale(quantity(book, row=6)))
    (found,) = (f for f in xlcalc.verify(tmp_path / "long.xlsx").findings if f.code == "input-changed")
    assert "Quantity was changed in rows 5 to 7" in found.message


def test_a_changed_input_fails_without_the_digests_too(result, tmp_path):
    edited(
        result, tmp_path / "bare.xlsx", EDITS["input"][1], lambda book: book.custom_doc_props.props.clear()
    )
    outcome = xlcalc.verify(tmp_path / "bare.xlsx")
    assert (outcome.passed, outcome.fingerprint) == (False, "differs")
