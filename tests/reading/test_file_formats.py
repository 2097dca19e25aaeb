"""One awkward workbook, saved in each format. The expected values are those typed into it."""

import re
import shutil
import struct
from datetime import date
from functools import cache

import pytest
from support.binary_workbook import write_binary_book
from support.input_files import (
    BUILDINGS,
    HEADERS,
    PROJECT,
    Formula,
    Outcome,
    Shown,
    reading,
    rewrite,
    write_book,
)
from support.spreadsheets import needs_libreoffice, saved_by_libreoffice

from xlcalc.model.periods import Span
from xlcalc.model.records import Percent
from xlcalc.reading import UnreadableFileError, open_book

SHEETS = {
    "Project": PROJECT,
    "Buildings": BUILDINGS,
    "Parameters": [
        ["Data / Parameter", "Value"],
        ["TDL", Shown(0.002, "0.0%")],
        ["TDL", Shown(7, '0"%"')],
        ["TDL", Shown(7, "0\\%")],
        ["TDL", 0.2],
    ],
    "Fuels": [
        ["Fuel", "NCV", "Density"],
        ["Gas", Formula("=1/0", "#DIV/0!"), Formula('=IF(A2="Gas","",1)', "")],
        ["Öl  <&>", Formula("=NA()", "#N/A"), 0.84],
    ],
    "Readings": [
        ["Bills of 2021"],
        HEADERS,
        reading(Formula("=40+2", 42), Shown(date(2021, 3, 1), "mmm-yy")),
        reading(7.5, date(2021, 4, 1), date(2021, 4, 30), id=None),
        reading("1 234,5", 2020, id=104431),
    ],
}
PARTS = r".*\.(xml|rels)"


def _merge_and_hide(book):
    sheet = book.get_worksheet_by_name("Readings")
    sheet.merge_range("A3:A4", "A")
    sheet.set_row(3, options={"hidden": True})


def _excel(path, **options):
    write_book(path, SHEETS, _merge_and_hide, options)
    # Excel marks a formula that gives empty text; XlsxWriter does not.
    return rewrite(path, lambda xml: xml.replace('<c r="C2"><f>', '<c r="C2" t="str"><f>'))


def _strict(xml):
    old, new = "http://schemas.openxmlformats.org/", "http://purl.oclc.org/ooxml/"
    xml = xml.replace(f"{old}spreadsheetml/2006/main", f"{new}spreadsheetml/main")
    xml = xml.replace(f"{old}officeDocument/2006/relationships", f"{new}officeDocument/relationships")
    for serial, day in ((44256, "2021-03-01"), (44287, "2021-04-01T00:00:00")):
        xml = xml.replace(f"><v>{serial}</v>", f' t="d"><v>{day}</v>')
    return xml


RESPELLINGS = {
    "prefixed": lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace(" xmlns=", " xmlns:x="),
    "reordered": lambda xml: re.sub(r'<c (r="\w+") ([^>/]+)', r"<c \2 \1", xml),
    "single-quoted": lambda xml: re.sub(r' (s|t|hidden)="(\w+)"', r" \1='\2'", xml),
    "unnumbered": lambda xml: re.sub(r'<row r="\d+"|(<c) r="A\d+"', lambda m: m[1] or "<row", xml),
    "indented": lambda xml: re.sub(r"(<(?:c|row|f|v)[ >])(?<!<v>)", r"\n  \1", xml),
    "wrong dimension": lambda xml: re.sub(r'<dimension ref="[^"]*"', '<dimension ref="A1"', xml),
}
WRITTEN = ("excel", "1904", "inline text", "strict", "xlsb", *RESPELLINGS)
CONVERTED = ("xls", "ods", "xlsx", "xlsm")


@pytest.fixture(scope="module")
def libreoffice(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats")
    source = _excel(folder / "book.xlsx")
    return cache(lambda extension: saved_by_libreoffice([source], folder / "out", extension)[0])


@pytest.mark.parametrize(
    "form", [*WRITTEN, *(pytest.param(form, marks=needs_libreoffice) for form in CONVERTED)]
)
def test_every_format_gives_the_same_records_and_findings(form, tmp_path, libreoffice):
    path = tmp_path / "Données 建物.xlsx"
    if form in CONVERTED:
        path = libreoffice(form)
    elif form == "xlsb":
        path = write_binary_book(path.with_suffix(".xlsb"), SHEETS, {3}, [(2, 3, 0, 0)])
    else:
        _excel(path, date_1904=form == "1904")
        if form == "strict":
            rewrite(path, _strict, PARTS)
        elif form == "inline text":
            rewrite(
                path,
                lambda xml: re.sub(r'(r="F5" t=")s"><v>\d+</v>', r'\1inlineStr"><is><t>kWh</t></is>', xml),
            )
        elif form in RESPELLINGS:
            rewrite(path, RESPELLINGS[form])
    outcome = Outcome(path)
    assert outcome.found == [
        ("error-value", "Fuels!B2"),
        ("error-value", "Fuels!B3"),
        ("hidden-rows", "Readings!A4"),
    ]
    assert outcome.inputs.project["period_end"] == date(2021, 12, 31)
    assert outcome.column("id") == ["A", "A", "104431"]
    assert outcome.column("quantity") == [42, 7.5, 1234.5]
    april = date(2021, 4, 1)
    assert outcome.column("from") == [Span.of_month(2021, 3), Span(april, april), Span.of_year(2020)]
    values = outcome.column("value", "Parameters")
    assert values == [0.002, 0.07, 0.07, 0.2]
    assert [isinstance(value, Percent) for value in values] == [True, True, True, False]
    assert outcome.values["Fuels"] == [{"fuel": "Gas"}, {"fuel": "Öl  <&>", "density": 0.84}]
    entered = outcome.inputs["Readings"].records[0].entered["quantity"]
    assert entered.startswith("a formula") if form == "xlsb" else entered == "=40+2"
    assert open_book(path).grid("Readings")[2] == ["A", "Electricity", "2021-03", "", 42, "kWh"]


def test_a_formula_without_a_value_in_xlsx(read):
    outcome = read(Fuels=[["Fuel", "NCV"], ["Gas", Formula("=2*3", "")], ["Oil", Formula("=2*3", 6)]])
    assert outcome.found == [("formula-without-value", "Fuels!B2")]


def test_the_zeros_that_a_library_stores_are_not_values(read):
    outcome = read(Readings=[HEADERS, reading(Formula("=2*3", 0))])
    assert outcome.found == [("formula-without-value", "Readings!E2")]


def test_a_zero_that_excel_calculated_is_a_value(tmp_path):
    path = write_book(tmp_path / "a.xlsx", {"Readings": [HEADERS, reading(Formula("=3-3", 0))]})
    outcome = Outcome(rewrite(path, lambda xml: xml.replace(' fullCalcOnLoad="1"', ""), PARTS))
    assert (outcome.found, outcome.column("quantity")) == ([], [0])


@needs_libreoffice
def test_a_formula_without_a_value_in_ods(tmp_path, libreoffice):
    def forget(xml):
        return re.sub(r'(table:formula="of:=40\+2").*?</table:table-cell>', r"\1/>", xml)

    path = rewrite(shutil.copy(libreoffice("ods"), tmp_path / "a.ods"), forget, "content.xml")
    assert ("formula-without-value", "Readings!E3") in Outcome(path).found


@needs_libreoffice
def test_a_formula_without_a_value_in_xls(tmp_path, libreoffice):
    data, stored = libreoffice("xls").read_bytes(), struct.pack("<d", 42)
    assert data.count(stored) == 1
    (tmp_path / "a.xls").write_bytes(data.replace(stored, b"\x03\0\0\0\0\0\xff\xff"))
    assert ("formula-without-value", "Readings!E3") in Outcome(tmp_path / "a.xls").found


def test_a_formula_filled_down_shows_each_row_its_own_text(tmp_path):
    text = 'G2*$H$1+LOG10(G$2)+LEN("A1")'
    rows = [HEADERS, reading(Formula(f"={text}", 5)), reading(Formula("=0", 6))]

    def share(xml):
        xml = xml.replace("<f>G2", '<f t="shared" ref="E2:E3" si="0">G2')
        return xml.replace("<f>0</f>", '<f t="shared" si="0"/>')

    outcome = Outcome(rewrite(write_book(tmp_path / "a.xlsx", {"Readings": rows}), share))
    entered = [record.entered["quantity"] for record in outcome.inputs["Readings"]]
    assert entered == [f"={text}", '=G3*$H$1+LOG10(G$2)+LEN("A1")']


def test_a_sheet_longer_than_one_piece_loses_no_mark(read):
    rows = [reading(Formula("=1/0", "#DIV/0!") if at % 2 else at) for at in range(9000)]
    outcome = read(Readings=[HEADERS, *rows])
    assert outcome.found == [("error-value", f"Readings!E{at + 2}") for at in range(1, 9000, 2)]


@needs_libreoffice
def test_a_filled_row_repeated_past_the_limit_in_ods(tmp_path, libreoffice):
    def repeat(xml):
        return xml.replace("<table:table-row ", '<table:table-row table:number-rows-repeated="999999999" ', 1)

    path = rewrite(shutil.copy(libreoffice("ods"), tmp_path / "a.ods"), repeat, "content.xml")
    with pytest.raises(UnreadableFileError, match="over the limit"):
        Outcome(path)
