"""What every verdict says, and the alterations that leave each value as it is.

The office saves 35 t: see `support.office`. It leaves its conditions unanswered, so it is not ready.
"""

import json

import openpyxl
import pytest
from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.worksheet.table import Table
from support.office import office, xlcalc_command
from support.spreadsheets import ROOT, named

import xlcalc
from xlcalc.commands.verify.number_formats import shows_value

FROZEN = ROOT / "tests" / "fixtures" / "1.1.0"


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return xlcalc.calculate(office().save(tmp_path_factory.mktemp("result") / "office.xlsx")).output


def edited(source, folder, edit):
    book = openpyxl.load_workbook(source)
    edit(book)
    book.save(folder / "edited.xlsx")
    return folder / "edited.xlsx"


def found(path, severity="error"):
    return {(f.code, f.sheet) for f in xlcalc.verify(path).findings if f.severity == severity}


@pytest.mark.parametrize("version", ["1.0.1", "9.9.9"])
def test_an_unknown_version_fails_and_still_gives_the_tonnes(result, version, tmp_path):
    path = edited(result, tmp_path, lambda book: setattr(named(book, "xlcalc_version"), "value", version))
    outcome = xlcalc.verify(path)
    assert (outcome.passed, outcome.findings[0].code) == (False, "release-unknown")
    assert "Upgrade xlcalc" in outcome.findings[0].message
    assert outcome.total.claimable == 35


def test_a_verdict_gives_the_fresh_tonnes_and_what_was_not_checked(result, tmp_path):
    path = edited(result, tmp_path, lambda book: setattr(named(book, "ER_claimable"), "value", 335))
    told = json.loads(xlcalc_command("verify", path, "--json").stdout)
    assert (told["passed"], told["total"]["claimable"], told["status"]) == (False, 35, "not ready")
    printed = " ".join(xlcalc_command("verify", path).output.split())
    assert '35 whole tonnes, emission reductions of 35.00 tCO2e, and the status "not ready"' in printed
    assert "Not checked: whether the inputs agree with the bills" in printed


def test_the_verdict_on_a_grid_gives_its_margin():
    # The frozen result stores 0.6159979922898239.
    assert "margin of 0.6160" in " ".join(
        xlcalc_command("verify", FROZEN / "TOOL07.result.xlsx").output.split()
    )


@pytest.mark.parametrize(
    ("code", "value"),
    [
        ('"907"', 607),
        ("9##", 607),
        ('0"0"', 607),
        ("0\\.00", 607),
        ("#,##0,", 607_000),
        (";;;", 607),
        ("0;0", -607),
        ("-0", 607),
        ('[>600]"907";0', 607),
        ("yyyy", 607),
        ("0", 0.616),
        ('"nine"', 607),
        (';;;"ready"', "not ready"),
        ('"not "@', "ready"),
    ],
)
def test_a_format_that_shows_something_else_is_known(code, value):
    assert not shows_value(code, value)


@pytest.mark.parametrize(
    "code",
    [
        "General",
        "General_)_)",
        "@",
        "#,##0.00_)_)",
        "0.0",
        "0.00%",
        "0.00E+00",
        '#,##0.00" t"',
        "#,##0.00;[Red]\\-#,##0.00",
        "[$-409]#,##0.00\\ ;\\(#,##0.00\\)",
        '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)',
    ],
)
def test_an_ordinary_format_shows_every_value(code):
    assert all(shows_value(code, value) for value in (607.83, -607.83, 0, 1e9, "ready"))


def show_other_digits(book):
    book["Summary"][book.total].number_format = '"907"'


def show_other_digits_by_a_rule(book):
    look = DifferentialStyle(numFmt=NumberFormat(200, '"907"'))
    book["Summary"].conditional_formatting.add(book.total, Rule("expression", formula=["TRUE"], dxf=look))


def show_a_date(book):
    book["Summary"][book.total].number_format = "yyyy-mm-dd"


def hide_and_flatten(book):
    book["Summary"].row_dimensions[book["Summary"][book.total].row].hidden = True
    book["Calculation"].column_dimensions["A"].hidden = True
    book["Audit"].row_dimensions[1].height = 0.5
    book["Readings"].row_dimensions[2].hidden = True


def filter_rows(book):
    book["Defaults"].auto_filter.ref = "A1:E9"
    for row in range(2, 10):
        book["Defaults"].row_dimensions[row].hidden = True
    book["Readings"].add_table(Table(displayName="Bills", ref="A1:B5"))
    book["Readings"].row_dimensions[2].hidden = True


@pytest.mark.parametrize("version", ["today", pytest.param("1.1.0", marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (show_other_digits, {("format-misleads", "Summary")}),
        (show_other_digits_by_a_rule, {("format-misleads", "Summary")}),
        (show_a_date, {("format-misleads", "Summary")}),
        (hide_and_flatten, {("cells-hidden", name) for name in ("Summary", "Calculation", "Audit")}),
        (filter_rows, set()),
    ],
)
def test_what_hides_the_true_values_is_an_alteration(result, version, edit, expected, tmp_path):
    def edit_near_the_total(book):
        book.total = named(book, "ER_claimable").coordinate
        edit(book)

    source = result if version == "today" else FROZEN / "AMS-II.E-option2.result.xlsx"
    assert found(edited(source, tmp_path, edit_near_the_total)) == expected
