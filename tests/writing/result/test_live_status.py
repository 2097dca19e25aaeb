"""The status of a result after edits in a spreadsheet program, with nothing but its own formulas."""

from datetime import date

import openpyxl
import pytest
from support.office import office
from support.spreadsheets import named_value, needs_libreoffice, saved_by_libreoffice

import xlcalc


def readings(book, header, row=2):
    sheet = book["Readings"]
    return sheet.cell(row, [cell.value for cell in sheet[1]].index(header) + 1)


def put(header, value, row=2):
    return lambda book: setattr(readings(book, header, row), "value", value)


def sort_readings(book):
    sheet = book["Readings"]
    rows = sorted(sheet.iter_rows(min_row=2, values_only=True), key=lambda row: str(row[2]))
    for number, row in enumerate(rows, 2):
        for column, value in enumerate(row, 1):
            sheet.cell(number, column).value = value


def end_the_period_early(book):
    next(row for row in book["Project"].rows if row[0].value == "Period end")[1].value = date(2021, 12, 30)


def break_a_step(book):
    next(cell for row in book["Workings"].rows for cell in row if cell.data_type == "f").value = "=1/0"


EDITS = {
    "nothing": (lambda book: None, "ready"),
    "a quantity": (put("Quantity", 101), "ready"),
    "a remark beside the table": (lambda book: book["Readings"].cell(2, 20, "seen"), "ready"),
    "a sort": (sort_readings, "run again"),
    "an ID": (put("ID", "B"), "run again"),
    "an ID in another script": (put("ID", "Ж"), "run again"),
    "a unit of the same length": (put("Unit", "kWh"), "run again"),
    "a year": (put("From", 2016), "run again"),
    "a date on Project": (end_the_period_early, "run again"),
    "a row more": (
        lambda book: book["Readings"].append(["A", "Electricity", 2022, None, 5, "MWh"]),
        "run again",
    ),
    "a quantity cleared": (put("Quantity", None), "run again"),
    "text for a number": (put("Quantity", "n/a"), "errors"),
    "a number as text": (put("Quantity", "100"), "errors"),
    "an error in an input": (put("Quantity", "=NA()"), "errors"),
    "an error in the workings": (break_a_step, "errors"),
}


@pytest.fixture(scope="module")
def statuses(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edited")
    project = office()
    for code in [*(f"E10-{number}" for number in range(1, 7)), "GEN-1", "GEN-2", "GEN-3"]:
        project.add("Applicability", Condition=code, Answer="yes", Evidence="test")
    result = xlcalc.calculate(project.save(folder / "office.xlsx")).output
    for name, (edit, _) in EDITS.items():
        book = openpyxl.load_workbook(result)
        edit(book)
        book.save(folder / f"{name}.xlsx")
    saved = saved_by_libreoffice(
        [folder / f"{name}.xlsx" for name in EDITS], tmp_path_factory.mktemp("saved")
    )
    return {path.stem: named_value(path, "xlcalc_status") for path in saved}


@needs_libreoffice
@pytest.mark.parametrize("name", EDITS)
def test_the_status_after_an_edit(statuses, name):
    assert statuses[name] == EDITS[name][1]


@needs_libreoffice
def test_ids_are_watched_beside_one_with_a_joiner_or_a_part_of_an_escape(tmp_path):
    """Persian words hold the invisible U+200C, and a file's escapes begin with _x."""
    project = office()
    for name in ("\u0645\u06cc\u200c\u062e", "block_x"):
        project.add("Buildings", ID=name, Type="retrofit")
        project.read(name, "Electricity", (2017, 2018, 2019, 2021), 100, "MWh")
    book = openpyxl.load_workbook(xlcalc.calculate(project.save(tmp_path / "office.xlsx")).output)
    book.save(tmp_path / "untouched.xlsx")
    put("ID", "B")(book)
    book.save(tmp_path / "edited.xlsx")
    (tmp_path / "saved").mkdir()
    saved = saved_by_libreoffice([tmp_path / "untouched.xlsx", tmp_path / "edited.xlsx"], tmp_path / "saved")
    # Applicability is not answered.
    assert [named_value(path, "xlcalc_status") for path in saved] == ["not ready", "run again"]
