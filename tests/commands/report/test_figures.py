"""Each figure in a sample's report equals its cell in the result, as far as it is printed."""

import re
import zipfile
from bisect import bisect_left
from typing import NamedTuple

import openpyxl
import pytest
from support import word
from support.printed_sums import read_sums
from support.spreadsheets import SAMPLES, named

import xlcalc

FIGURE = re.compile(r"-?\d[\d,]*(\.\d+)?%?")
QUICK = ("TOOL03", "AMS-II.E-option3")


class Written(NamedTuple):
    report: object
    book: object
    # Every row and every column of the workbook, as its texts and its numbers.
    lines: list


@pytest.fixture(
    scope="module",
    params=[pytest.param(path, marks=[] if path.stem in QUICK else pytest.mark.slow) for path in SAMPLES],
    ids=lambda path: path.stem,
)
def written(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    book = openpyxl.load_workbook(xlcalc.calculate(request.param, folder).output, data_only=True)
    lines = [
        ([x for x in line if isinstance(x, str)], [x for x in line if isinstance(x, int | float)])
        for sheet in book
        for line in (*sheet.values, *zip(*sheet.values, strict=True))
    ]
    return Written(xlcalc.report(request.param, folder).output, book, lines)


def shows(printed, value):
    scale = 100 if printed.endswith("%") else 1
    digits = printed.rstrip("%").replace(",", "")
    return abs(float(digits) - value * scale) <= 0.50001 * 10 ** -len(digits.partition(".")[2])


def is_line_of_0(row):
    """The Calculation sheet leaves it out if it is 0 in every year, but the report's equations have its symbol."""
    return len(row) == 5 and row[2] == "0.00" and row[3] in ("tCO2e", "tCO2", "MWh", "TJ")


def stand_in_order(figures, numbers):
    rest = iter(numbers)
    return all(any(shows(figure, number) for number in rest) for figure in figures)


def test_each_row_of_figures_stands_in_the_workbook_under_its_label(written):
    # Tables of rows and lists of IDs are added up for the report alone, and test_sums redoes them.
    shared = (
        "Data/Parameter",
        "Step",
        "Year",
        "Vintage",
        "Month",
        "Margin",
        "Meter",
        "Result",
        "Result for the period",
    )
    tables = [
        table for table in word.tables(written.report) if table[0][0] in shared and "\n" not in table[0][1]
    ]
    rows = [row for table in tables for row in table[1:] if not is_line_of_0(row)]
    checked = 0
    for row in rows:
        if figures := [cell for cell in row[1:] if FIGURE.fullmatch(cell)]:
            # A value applied has its label beside it; a unit may follow a label in brackets.
            label = row[1] if row[0] in ("", "Value(s) applied") else re.sub(r" \([^()]*\)$", "", row[0])
            figures = figures[figures[0] == label :]
            assert any(
                stand_in_order(figures, numbers)
                for texts, numbers in written.lines
                if any(text.startswith(label) for text in texts) or label in map(str, numbers)
            ), row
            checked += len(figures)
    assert checked >= 15


def test_the_worked_year_is_one_column_of_the_calculation_sheet(written):
    (table,) = (table for table in word.tables(written.report) if table[0][:2] == ["Step", "Symbol"])
    year = re.search(r"The whole project in (\d{4})", word.text(written.report))
    sheet = written.book["Calculation"]
    head = next(row for row in sheet.iter_rows() if row[0].value == "Step")
    column = next(cell.column for cell in head[4:] if not year or str(cell.value).startswith(year[1]))
    lines = ((row[0].value, row[column - 1].value) for row in sheet.iter_rows() if row[1].value)
    for words, _, figure, *_ in (
        row for row in table[1:] if len(row) > 1 and FIGURE.fullmatch(row[2]) and not is_line_of_0(row)
    ):
        assert shows(figure, next(value for label, value in lines if label == words)), words


def test_each_result_of_a_worked_equation_is_a_figure_of_the_workbook(written):
    numbers = sorted({abs(x) for _, line in written.lines for x in line} | {0})
    for equation in read_sums(written.report).equations.values():
        figure = abs(equation.result)
        assert numbers[bisect_left(numbers, figure * (1 - 1e-6))] <= figure * (1 + 1e-6) + 1e-11, equation


def test_the_charts_hold_the_workbooks_figures(written):
    with zipfile.ZipFile(written.report) as package:
        charts = [
            package.read(name).decode() for name in package.namelist() if re.match("word/charts/c", name)
        ]
    series = [
        re.findall("<c:v>([^<]+)", values)
        for xml in charts
        for values in re.findall("<c:val>.*?</c:val>", xml)
    ]
    # That sample has one figure in one year, and a chart of one bar is left out.
    assert bool(series) == (written.report.name != "TOOL03.report.docx")
    for values in series:
        assert any(
            stand_in_order([f"{float(x):.8f}" for x in values], numbers) for _, numbers in written.lines
        )


def test_the_footer_has_the_results_fingerprint(written):
    with zipfile.ZipFile(written.report) as package:
        assert named(written.book, "input_fingerprint").value in package.read("word/footer1.xml").decode()


def test_the_report_sheet_has_the_same_parameter_tables(written):
    rows = [[str(x) for x in row if x is not None] for row in written.book["Report"].values]
    for table in (table for table in word.tables(written.report) if table[0][0] == "Data/Parameter"):
        start = rows.index(table[0])
        for in_word, on_sheet in zip(table, rows[start:], strict=False):
            assert in_word == on_sheet if len(in_word) == 2 else in_word[1] in on_sheet


def test_no_stand_in_or_hint_is_left(written):
    text = word.text(written.report)
    assert not re.search(
        "See the sheet|Not stated|Its values are on|Meters are calibrated|fuel_unit|None,", text
    )


def test_no_equation_runs_over_the_margin(written):
    # 16.5 cm is 468 points. At 12 points a digit of DejaVu Serif takes 7.6, and a sign with its spaces twice that.
    for line in word.equation_lines(written.report):
        assert 7.6 * (len(line) + len(re.findall("[=+−×]", line))) <= 468, line
