"""What a reader of the terminal, the result and the report must, and must not, be told."""

import openpyxl
import pytest
from support import word
from support.layout import lines
from support.office import office, xlcalc_command
from support.spreadsheets import ROOT

import xlcalc


def sample(name):
    return ROOT / "samples" / f"{name}.xlsx"


def values_applied(report, symbol):
    table = word.table_headed(report, "Data/Parameter", symbol)
    return [row[1:3] for row in table if len(row) == 4]


@pytest.fixture(scope="module")
def estimate(tmp_path_factory):
    return xlcalc.report(sample("AMS-II.E-option1-estimate"), tmp_path_factory.mktemp("estimate")).output


@pytest.mark.parametrize(("purpose", "header"), [("monitoring", "Claimable"), ("ex ante", "Rounded down")])
def test_the_terminal_calls_only_monitored_tonnes_claimable(tmp_path, purpose, header):
    printed = xlcalc_command("check", office(Purpose=purpose).save(tmp_path / "office.xlsx")).output
    assert [words for words in ("Claimable", "Rounded down") if words in printed] == [header]


def test_the_years_of_an_estimate_that_share_a_row_share_a_line(estimate):
    # 235 MWh a year: 184 and 181 days of 365 at the ends.
    assert values_applied(estimate, "EC") == [
        ["2022, in all", "118.466"],
        ["2023 to 2028, in all", "235.000"],
        ["2029, in all", "116.534"],
    ]
    assert "as metered" not in word.text(estimate)


def test_equal_values_from_different_rows_keep_their_own_lines(tmp_path):
    book = openpyxl.load_workbook(sample("AMS-II.E-option1-estimate"))
    book["Occupancy"].delete_rows(2)
    for year in range(2022, 2030):
        book["Occupancy"].append(["Sports hall", year, None, 84])
    book.save(tmp_path / "typed.xlsx")
    assert len(values_applied(xlcalc.report(tmp_path / "typed.xlsx").output, "h_OP")) == 8


def test_tool05s_calculation_leads_from_energy_to_tonnes(tmp_path):
    book = openpyxl.load_workbook(xlcalc.calculate(sample("TOOL05"), tmp_path).output, data_only=True)
    found = {symbol: cells[0].value for symbol, cells in lines(book).items()}
    for side, tonnes in (("BL", "BE"), ("PJ", "PE"), ("LE", "LE")):
        energy, factor, losses = (found[f"{name}_{side},y"] for name in ("EC", "EF", "TDL"))
        assert energy * factor * (1 + losses) == pytest.approx(found[f"{tonnes}_EC,y"])
    # The baseline takes only the grid, at its typed factor and TOOL05's default of 20%.
    assert (found["EF_BL,y"], found["TDL_BL,y"]) == pytest.approx((0.612, 0.2))


@pytest.mark.slow
def test_fuels_in_different_units_give_no_list_of_units(tmp_path):
    book = openpyxl.load_workbook(xlcalc.calculate(sample("TOOL07"), tmp_path).output, data_only=True)
    texts = [x for sheet in book for row in sheet.values for x in row if isinstance(x, str)]
    assert [text for text in texts if "m3 or " in text] == []
    assert any(
        "FC: Fuel burnt (t); NCV_i,y: Net calorific value, per unit of the readings (GJ/t)" in text
        for text in texts
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    ["AMS-II.E-option1", "AMS-II.E-option1-weather", "AMS-II.E-option1-estimate", "AMS-II.F", "AMS-II.H"],
)
def test_the_main_samples_give_finished_reports(tmp_path, name):
    report = xlcalc.report(sample(name), tmp_path)
    assert not report.blanks
    worked = [line for line in word.equations(report.output) if line.count("=") == 2]
    assert [line for line in worked if "sum(" in line] == []


def test_a_year_is_a_label_in_any_column_of_a_report_table(tmp_path):
    book = openpyxl.load_workbook(xlcalc.calculate(sample("AMS-II.F"), tmp_path).output, data_only=True)
    _, year, rate, *_ = next(row for row in book["Report"].iter_rows() if row[0].value == "East block")
    assert (year.value, year.number_format) == (2023, "General")
    assert rate.number_format.startswith("#,##0.000")


def test_a_worked_equation_says_which_reading_it_takes(estimate):
    assert "Net energy (Sports hall, Gas, counts towards: 2023" in word.text(estimate)


def test_audit_explains_the_constants_of_a_numbered_equation(tmp_path):
    book = openpyxl.load_workbook(xlcalc.calculate(sample("AMS-II.H"), tmp_path).output, data_only=True)
    where = next(row[1] for row in book["Audit"].values if str(row[1]).startswith("where m: Chilled water"))
    assert where.endswith("C_pw: Specific heat capacity of water (MJ/t/K)")
