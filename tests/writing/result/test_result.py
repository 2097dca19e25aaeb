"""The result workbook. The expected tonnes are worked out in support.small_calculation."""

from datetime import datetime

import openpyxl
import pytest
from python_calamine import CalamineWorkbook
from support.layout import lines, table
from support.small_calculation import TEMPLATE, small_calculation, small_inputs
from support.spreadsheets import ROOT, needs_libreoffice, saved_by_libreoffice, without_stored_values

from xlcalc.model.calculation import Figure
from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.expressions.expr import Default
from xlcalc.model.expressions.links import Group
from xlcalc.model.findings import Effect, Findings, Place, RunFinding
from xlcalc.model.fingerprint import fingerprint
from xlcalc.reading import open_book, read_inputs
from xlcalc.writing import Origin, OutputError, write_result
from xlcalc.writing.result.audit import verifier_guide
from xlcalc.writing.toolkit.addresses import Layout
from xlcalc.writing.toolkit.measure import number_format, percent_format

ORIGIN = Origin("shops.xlsx", "ab" * 32)


@pytest.fixture
def written(tmp_path):
    def write(calculation=None, name="result.xlsx", **options):
        write_result(tmp_path / name, TEMPLATE, calculation or small_calculation(), ORIGIN, **options)
        return tmp_path / name

    return write


def values(path):
    return openpyxl.load_workbook(path, data_only=True)


def named(book, name):
    ((title, cell),) = book.defined_names[name].destinations
    return book[title][cell].value


def row_with(sheet, text):
    row = next(row for row in sheet.iter_rows() if any(cell.value == text for cell in row))
    return [cell for cell in row if cell.value is not None]


def test_sheets_come_in_the_order_of_reading_and_open_on_summary(written):
    book = values(written())
    inputs = ["Project", "Parameters", "Readings", "Applicability"]
    assert book.sheetnames == [
        "Summary",
        "Calculation",
        "Audit",
        "Report",
        *inputs,
        "Workings",
        "Tests",
        "Defaults",
    ]
    assert book.active.title == "Summary"
    assert len(book["Summary"]._charts) == len(book["Workings"]._charts) == 1


def test_names_lead_to_stored_values(written):
    book = values(written())
    expected = {"PE_total": 184, "EC_most": 100, "xlcalc_status": "ready", "input_file": "shops.xlsx"}
    expected |= {"input_sha256": "ab" * 32, "input_fingerprint": fingerprint(small_inputs())}
    assert {name: named(book, name) for name in expected} == expected


def test_formulas_refer_to_the_inputs_and_defaults(written):
    book = openpyxl.load_workbook(written())
    use = table(book, "Energy use")
    row = use.first_row
    assert named(book, "MWh_per_kWh") == 0.001
    assert [use.column(symbol)[0].value for symbol in ("EC", "PE")] == [
        "=Readings!D2*MWh_per_kWh",
        f"=C{row}*Parameters!$B$2",
    ]
    assert lines(book)["PE_y"][0].value == f"=SUM(Workings!D{row}:D{row + 1})"


def test_a_default_gets_a_name_that_is_no_address_and_no_other_name():
    layout = Layout(["ER_total"])
    wanted = [
        ("NCV1", "NCV1_default"),
        ("R22", "k_R22"),
        ("er,total", "er_total_2"),
        ("%", "percent"),
        ("建物", "k_"),
    ]
    assert [(symbol, layout.name(Default(symbol, "", 1, "", ""))) for symbol, _ in wanted] == wanted
    fuels = [Default("NCV,lower", f"{fuel}: its heat", 1, "", "") for fuel in ("Gas/Diesel Oil", "Coal")]
    assert list(map(layout.name, fuels)) == ["NCV_lower_Gas_Diesel_Oil", "NCV_lower_Coal"]


def test_summary_shows_a_deviation_a_range_and_a_headline_chart(written):
    calculation = small_calculation()
    most = calculation.figures[0].expr
    calculation.figures.append(
        Figure("Adjusted", most + most + most, "MWh", uncertainty=most, remark="Without drift.")
    )
    weather = DeviationKind("Weather", "credited because of it", "paragraph 27")
    calculation.deviations += [
        Deviation(weather, city, None, "A mild summer passes.", t) for city, t in (("X", 2), ("Y", -3))
    ]
    calculation.charts.append(calculation.charts[0]._replace(lines=True, headline=True))
    book = values(written(calculation))
    assert [row_with(book["Summary"], f"Its range: {end}")[1].value for end in ("from", "to")] == [200, 400]
    assert len(book["Summary"]._charts) == 2
    assert row_with(book["Summary"], "Weather: 2 cases. Tonnes: credited because of it.")[1].value == 5
    first = row_with(book["Audit"], "Weather: 2 cases, with 5.00 t credited because of it. See Deviations.")
    assert first[-1].value == "paragraph 27"
    assert [cell.value for cell in row_with(book["Audit"], "Y")] == ["Y", "A mild summer passes.", 3]


def test_long_tables_get_their_own_sheets_while_there_are_few(written):
    calculation = small_calculation()
    for length in (60, 70, 80, 90):
        long = calculation.table(f"Of {length}" if length < 90 else "Readings", "Many rows.", range(length))
        long.label("Row", lambda row: row)
        long.add("x", "A figure", expr=calculation.figures[0].expr, unit="MWh")
    book = values(written(calculation))
    assert book.sheetnames[8:] == ["Emissions", "Of 70", "Of 80", "Readings (2)", "Tests", "Defaults"]
    assert [cell.value for cell in table(book, "Of 60").column("x")] == [100] * 60


def test_formats_keep_the_digits_of_a_small_figure():
    assert number_format([0.0359, 34.983]) == "#,##0.0000"
    assert percent_format([0.072, None, 0.03125]) == "#,##0.00%"


def test_no_number_is_typed_outside_inputs_and_defaults_but_years(written):
    book = openpyxl.load_workbook(written())
    derived = (
        sheet for sheet in book if sheet.title not in ("Project", "Parameters", "Readings", "Defaults")
    )
    # A check sum needs its first value to compare with, and no tonne rests on it.
    rows = (row for sheet in derived for row in sheet.rows if row[-1].value not in ("errors", "run again"))
    cells = (cell for row in rows for cell in row)
    assert {cell.value for cell in cells if isinstance(cell.value, int | float)} == {2021, 2022}


def test_inputs_keep_their_form(written):
    book = values(written())
    assert [cell.value for cell in book["Readings"][1]] == ["ID", "Item", "From", "Quantity", "Unit"]
    assert [cell.value for cell in book["Readings"]["C"][1:]] == [2021, "2021-03", datetime(2022, 2, 3)]
    assert (book["Parameters"]["B3"].value, book["Parameters"]["B3"].number_format[-1]) == (0.1, "%")


def test_the_users_columns_follow_and_what_was_typed_is_merged(written):
    inputs = small_inputs()
    first, second, _ = inputs["Readings"].records
    first.extras, first.entered = {"Tariff": "night", "as entered": "Unit: KWH"}, {"quantity": "=5E4*2"}
    second.entered = {"quantity": "=25*2"}
    rows = [row[5:] for row in values(written(small_calculation(inputs)))["Readings"].values]
    assert rows[:3] == [
        ("Tariff", "As entered"),
        ("night", "Unit: KWH; Quantity: =5E4*2"),
        (None, "Quantity: =25*2"),
    ]


@pytest.mark.parametrize(
    "text",
    ["=1+1", "+1", "@A1", "007", "http://example.org", "<r>&</r>", "{=A1}", "a\x01b", "_x0041_", "建物 🏠"],
)
def test_the_users_text_stays_the_same_text(written, text):
    path = written(small_calculation(small_inputs(title=text, first_id=text)))
    book, reread = openpyxl.load_workbook(path), CalamineWorkbook.from_path(path)
    for title, row, column in (
        ("Summary", 0, 0),
        ("Project", 4, 1),
        ("Readings", 1, 0),
        ("Workings", table(book, "Energy use").first_row - 1, 0),
    ):
        cell = book[title].cell(row + 1, column + 1)
        assert (cell.data_type, cell.hyperlink) == ("s", None)
        assert reread.get_sheet_by_name(title).to_python(skip_empty_area=False)[row][column] == text


def test_overlong_text_is_refused_in_an_input_and_visibly_cut_elsewhere(written):
    with pytest.raises(OutputError, match="READINGS!C5"):
        written(small_calculation(small_inputs(first_id="x" * 40_000)))
    inputs = small_inputs()
    inputs["Readings"].records[0].extras = {"Remark": "🏠" * 20_000}
    assert "[cut here" in values(written(small_calculation(inputs)))["Readings"]["F2"].value


def test_findings_point_at_the_cell_in_the_result(written):
    calculation = small_calculation()
    inputs = calculation.inputs
    places = {
        "Readings!D3": inputs["Readings"].records[1].place("quantity"),
        "Readings!E4": Place("READINGS", "G7"),
        "Readings!A5": inputs["Readings"].end(),
        "Project!B8": inputs.project.place("period_end"),
        "Meters!A2": inputs["Meters"].end(),
    }
    for expected, place in places.items():
        calculation.findings.add(RunFinding(f"code-{expected}", Effect.WARNING, place, f"See {expected}."))
    book = values(written(calculation))
    for sheet in (book["Summary"], book["Audit"]):
        for expected in places:
            link = row_with(sheet, f"See {expected}.")[-1]
            assert link.value == link.hyperlink.location == expected


def test_audit_works_an_equation_through_and_counts_each_check(written):
    book = values(written())
    audit = book["Audit"]
    equation = [cell.value for cell in row_with(audit, "AMS-II.E 12.0, equation (2)")]
    assert equation[2:] == [
        "PE = EC × [Parameters: Value]",
        "Shop A · 2021-01-01:\n100 × 0.8 = 80 tCO2",
        f"Workings!D{table(book, 'Energy use').first_row}",
    ]
    # Six times 100 MWh is over the limit of 500; six times 50 and 80 are not.
    assert [cell.value for cell in row_with(audit, "A sixth of the limit")][1:5] == [3, 1, 0, "FAIL"]


def test_a_parameter_table_has_the_users_texts_and_live_values(written):
    sheet = openpyxl.load_workbook(written())["Report"]
    assert row_with(sheet, "Source of data")[1].value == "Illustrative grid study"
    assert row_with(sheet, "Description")[1].value == TEMPLATE.parameters[0].description
    assert row_with(sheet, "Value(s) applied")[2].value == "=Parameters!$B$2"
    assert "TDL" not in [cell.value for cell in sheet["B"]]


def test_a_formula_that_excel_could_not_hold_is_refused(written):
    calculation = small_calculation()
    long = calculation.table("Long", "Many rows.", range(4000))
    column = long.add("x", "A figure", expr=calculation.figures[0].expr, unit="MWh")
    scattered = calculation.table("Scattered", "Every second row.", [0])
    scattered.add("y", "Their sum", expr=Group(scattered, long, [range(0, 4000, 2)]).sum(column), unit="MWh")
    with pytest.raises(OutputError, match="Workings would be longer than Excel's 8,192"):
        written(calculation)


def test_progress_rises_to_one(written):
    shares = []
    written(progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1


@needs_libreoffice
def test_totals_and_status_are_live_in_libreoffice(written, tmp_path):
    open_point = small_calculation()
    open_point.findings.add(RunFinding("open", Effect.NOT_READY, Place("Project", "B2"), "Still open."))
    mendable = small_calculation(small_inputs(answer="no"))
    mendable.findings.add(
        RunFinding("attested", Effect.NOT_READY, Place("Project", "B2"), "Say yes.", live=True)
    )
    cases = [
        (None, {}, 184, "ready"),
        (None, {("Parameters", "B2"): 0.5}, 115, "ready"),
        (None, {("Readings", "D3"): 600}, 624, "not eligible"),
        (None, {("Applicability", "B2"): "no"}, 184, "not ready"),
        (open_point, {}, 184, "not ready"),
        (mendable, {("Applicability", "B2"): "yes"}, 184, "ready"),
    ]
    paths = [written(case[0], f"{number}.xlsx") for number, case in enumerate(cases)]
    stored = values(paths[0])
    for path, (_, edits, _, _) in zip(paths, cases, strict=True):
        without_stored_values(path, path, edits)
    fresh = [values(path) for path in saved_by_libreoffice(paths, tmp_path / "saved", timeout=120)]
    assert [(named(book, "PE_total"), named(book, "xlcalc_status")) for book in fresh] == [
        c[2:] for c in cases
    ]
    for sheet in stored:
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            assert fresh[0][sheet.title][cell.coordinate].value == cell.value, (sheet.title, cell.coordinate)


def test_the_docs_give_the_same_guide_as_audit():
    page = " ".join((ROOT / "docs" / "verifier-guide.md").read_text("utf-8").split())
    for topic, text in verifier_guide.STEPS:
        assert f"**{topic}.** {text}" in page


def test_very_long_workings_keep_every_cell_in_its_place(written):
    calculation = small_calculation()
    long = calculation.table("Long", "Many rows.", range(20_002))
    long.label("Row", lambda row: row if row % 2 else None)
    long.add("x", "A figure", expr=long.only(lambda row: row % 3, calculation.figures[0].expr), unit="MWh")
    rows = CalamineWorkbook.from_path(written(calculation)).get_sheet_by_name("Long").to_python()
    assert rows[-3:] == [[19_999, 100], ["", 100], [20_001, ""]]


def test_a_result_reads_back_to_the_same_inputs(written):
    inputs, findings = small_inputs(title="Two\nshops", first_id="007"), Findings()
    inputs["Readings"].records[0].extras = {"Tariff": "=night"}
    again = read_inputs(open_book(written(small_calculation(inputs))), TEMPLATE, findings)
    assert again.project.values == inputs.project.values
    for name, sheet in inputs.sheets.items():
        assert [(r.values, r.extras) for r in again[name]] == [(r.values, r.extras) for r in sheet]
    assert fingerprint(again) == fingerprint(inputs)
