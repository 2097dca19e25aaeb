"""What makes a result quick to read, held for every sample."""

import re
import subprocess
from collections import Counter
from itertools import pairwise

import openpyxl
import pytest
from openpyxl.formula import Tokenizer
from support.layout import lines, table, tables
from support.spreadsheets import ROOT, SAMPLES, named, needs, needs_libreoffice, saved_by_libreoffice

import xlcalc

pytestmark = pytest.mark.slow
RETROFIT = ROOT / "samples" / "AMS-II.E-option1.xlsx"
INPUT_TAB = "E3B505"
VERDICTS = {"PASS", "FAIL", "EXPLAINED"}


class Opened:
    def __init__(self, sample, folder):
        self.name = sample.stem
        self.result = xlcalc.calculate(sample, folder / "out.xlsx")
        self.book = openpyxl.load_workbook(self.result.output)
        self.values = openpyxl.load_workbook(self.result.output, data_only=True)

    def formulas(self):
        cells = (cell for sheet in self.book for row in sheet.iter_rows() for cell in row)
        return {f"{c.parent.title}!{c.coordinate}": c.value for c in cells if c.data_type == "f"}

    def texts(self, *sheets):
        rows = (row for sheet in self.values if not sheets or sheet.title in sheets for row in sheet.values)
        return [value for row in rows for value in row if isinstance(value, str)]

    def field(self, name):
        return next((row[1] for row in self.values["Project"].values if row[0] == name), None)


@pytest.fixture(scope="module", params=SAMPLES, ids=lambda path: path.stem)
def sample(request, tmp_path_factory):
    return Opened(request.param, tmp_path_factory.mktemp("sample"))


@pytest.fixture(scope="module")
def retrofit(tmp_path_factory):
    return Opened(RETROFIT, tmp_path_factory.mktemp("retrofit"))


def conditions_in(formula):
    """The first argument of each IF."""
    found = []
    calls = []
    for token in Tokenizer(formula).items:
        if token.type == "SEP" and calls and calls[-1] is not None:
            found.append("".join(calls[-1]))
            calls[-1] = None
        for call in filter(lambda call: call is not None, calls):
            call.append(token.value)
        if token.subtype == "OPEN":
            calls.append([] if token.value == "IF(" else None)
        elif token.subtype == "CLOSE":
            calls.pop()
    return found


def test_a_condition_tested_twice_would_be_seen():
    assert conditions_in("=IF(N7>0,IF(N7>0,A1,0),IF(SUM(A1,B1)>1,1,0))") == ["N7>0", "N7>0", "SUM(A1,B1)>1"]


def test_there_are_few_sheets_besides_the_inputs(sample):
    inputs = [s for s in sample.book if s.sheet_properties.tabColor.rgb.endswith(INPUT_TAB)]
    own_factors = sample.name.startswith("AMS") and {"Plants", "Captive plants"} & set(sample.book.sheetnames)
    # Defaults has the inputs' colour, but is none.
    assert len(sample.book.sheetnames) - len(inputs) + 1 <= (
        14 if own_factors or "II.H" in sample.name else 10
    )


def test_no_formula_is_over_150_characters(sample):
    assert {at: text for at, text in sample.formulas().items() if len(text) > 150} == {}


def test_no_formula_tests_a_condition_twice(sample):
    nested = {at: text for at, text in sample.formulas().items() if text.count("IF(") > 1}
    assert {
        at: text for at, text in nested.items() if max(Counter(conditions_in(text)).values(), default=0) > 1
    } == {}


def test_defaults_go_by_their_names(sample):
    formulas = " ".join(sample.formulas().values())
    listed = [row for row in sample.book["Defaults"].iter_rows() if isinstance(row[2].value, int | float)]
    assert "Defaults!" not in formulas
    for name, _, value, *_ in listed:
        assert named(sample.book, name.value) == value
        assert re.search(rf"\b{name.value}\b", formulas)


def test_no_column_only_repeats_its_neighbour(sample):
    repeating = []
    for heading, found in tables(sample.book):
        columns = found.sheet.iter_cols(min_row=found.rows[0], max_row=found.rows[-1])
        for left, right in pairwise(columns):
            pairs = [(a, b) for a, b in zip(left, right, strict=True) if b.data_type == "f"]
            if pairs and all(b.value in (f"={a.coordinate}", a.value) for a, b in pairs):
                repeating.append((heading, pairs[0][1].coordinate, pairs[0][1].value))
    assert repeating == []


def test_verdicts_sit_apart_from_the_steps(sample):
    for heading, found in tables(sample.values):
        columns = list(found.sheet.iter_cols(min_row=found.head[0], max_row=found.rows[-1]))
        green = [column[0].fill.fgColor.rgb.endswith("2A7F62") for column in columns if column[0].value]
        assert green == sorted(green), heading
        for column in columns:
            if VERDICTS & {cell.value for cell in column}:
                assert column[0].fill.fgColor.rgb.endswith("2A7F62"), heading
                assert found.sheet.title in ("Tests", heading)
    assert not VERDICTS & set(sample.texts("Calculation"))


def test_each_section_of_the_calculation_adds_up(sample):
    rows = [row for row in sample.values["Calculation"].iter_rows(min_row=3) if row[0].value]
    running = None
    totals = 0
    for words, symbol, _, _, first, *_ in rows:
        if not symbol.value or symbol.value == "Symbol":
            running = None
        elif words.font.b:
            if running is not None and "never below" not in words.value:
                assert first.value == pytest.approx(running, abs=1e-5), words.value
                totals += 1
            running = None
        elif isinstance(first.value, int | float):
            running = (running or 0) + first.value * (-1 if words.value.startswith("less: ") else 1)
    assert totals >= (2 if sample.name.startswith("AMS") else 0)


def test_the_calculation_gives_the_figures_of_the_json(sample):
    found = lines(sample.values)
    if sample.result.total and sample.result.total.reductions is not None:
        for symbol, key in (("BE_y", "baseline"), ("PE_y", "project"), ("ER_y", "reductions")):
            expected = [getattr(year, key) for year in sample.result.years.values()]
            assert [cell.value for cell in found[symbol][: len(expected)]] == pytest.approx(expected)
    else:
        assert len(found) >= 1


def test_audit_links_every_sheet_and_shows_each_equation_once(sample):
    rows = list(sample.book["Audit"].iter_rows())
    linked = {row[0].value for row in rows if row[0].hyperlink}
    assert linked == set(sample.book.sheetnames)
    start = next(number for number, row in enumerate(rows) if row[2].value == "Equation")
    equations = [row[2].value for row in rows[start:] if row[8].hyperlink]
    assert len(equations) == len(set(equations)) > 3
    instances = [row[5].value for row in rows[start:] if row[8].hyperlink]
    assert [text for text in instances if re.search(r"\bIF\(|\de[-+]\d", text)] == []


def test_units_are_the_real_ones(sample):
    derived = [s.title for s in sample.book if not s.sheet_properties.tabColor.rgb.endswith(INPUT_TAB)]
    assert [
        text for text in sample.texts(*derived) if re.search("t, m3 or GJ|unit of fuel\\b|fuel_unit", text)
    ] == []


def test_an_estimate_speaks_of_no_claimable_tonnes_and_option_1_of_no_equation_8(sample):
    banned = ["claimable"] * (sample.field("Purpose") == "ex ante")
    banned += ["ii.e 12.0, equation 8"] * (str(sample.field("Option")) == "1")
    assert [text for text in sample.texts() if any(word in text.lower() for word in banned)] == []


@needs_libreoffice
@needs("pdftotext")
def test_the_option_1_sample_prints_on_at_most_45_pages(retrofit, tmp_path):
    (printed,) = saved_by_libreoffice([retrofit.result.output], tmp_path, "pdf")
    text = subprocess.run(
        ["pdftotext", "-layout", printed, "-"], capture_output=True, text=True, check=True
    ).stdout
    pages = text.split("\f")[:-1]
    assert 20 < len(pages) <= 45
    assert "###" not in text
    assert sum(bool(re.search(r"Calculation +Page", page)) for page in pages) <= 2
    first_of_audit = next(page for page in pages if re.search(r"Audit +Page", page))
    assert all(word in first_of_audit for word in ("Departs from the text", "Deducted", "Explained", "Open"))


def test_the_workings_come_in_the_order_in_which_a_tonne_flows(retrofit):
    way = ["Fuel properties", "Fuel factors", "Baselines", "Buildings by year", "Range checks"]
    headings = dict.fromkeys(re.sub(r" \(.*", "", heading) for heading, _ in tables(retrofit.book))
    assert [heading for heading in headings if heading in way] == way


def test_losses_typed_as_per_cent_show_as_per_cent(retrofit):
    cells = [
        *table(retrofit.values, "Buildings by year", "TDL_y").column("TDL_y"),
        *lines(retrofit.values)["TDL_y"],
    ]
    assert all(cell.value == pytest.approx(0.072) and "%" in cell.number_format for cell in cells)


def test_each_printed_page_of_audit_opens_with_a_heading_or_a_header(retrofit):
    audit = retrofit.values["Audit"]
    tops = [audit.cell(page.id + 1, 1).value for page in audit.row_breaks.brk]
    assert 1 < len(tops) < 6
    headers = ("Reference", "Topic", "Sheet")
    assert [top for top in tops if top and top not in headers and not re.match(r"\d+\. ", top)] == []


def test_summary_and_audit_show_a_late_calibration_and_an_explained_gap(retrofit, tmp_path):
    book = openpyxl.load_workbook(RETROFIT)
    next(row for row in book["Project"].iter_rows() if row[0].value == "Missing data")[1].value = "no credit"
    bills = [
        row
        for row in book["Readings"].iter_rows()
        if [c.value for c in row[:2]] == ["Town hall", "Electricity"]
    ]
    # The last bill but one is lost, and the last falls after the end of its meter's only calibration.
    book["Readings"].delete_rows(bills[-2][0].row)
    bills[-1][[cell.value for cell in book["Readings"][1]].index("Meter")].value = "Spare"
    book["Meters"].append(["Spare", "2020-01-01", "2020-12-31", 1])
    book["Explanations"].append(["gap-filled", "Town hall", 2024, "The bill was lost."])
    book.save(tmp_path / "gap.xlsx")
    opened = Opened(tmp_path / "gap.xlsx", tmp_path)
    for name in ("Summary", "Audit"):
        rows = [[value for value in row if value is not None] for row in opened.values[name].values]
        assert {
            row[-3]: row[-2]
            for row in rows
            if len(row) > 2 and str(row[-3]).startswith(("Electricity readings m", "Electricity readings a"))
        } == {
            "Electricity readings missing, and filled at the highest daily rate": 1,
            "Electricity readings adjusted conservatively for a meter's error": 1,
        }
        assert any("The bill was lost." in text for text in opened.texts(name))
        assert "Adjusted readings" not in retrofit.texts(name)
