"""Imported rows through every command. In each, A saves (120 - 96) MWh x 0.5 tCO2/MWh = 12 t a year."""

import hashlib
import shutil
from datetime import date

import openpyxl
import pytest
from support.exports import WHOSE, put_files
from support.office import xlcalc_command
from support.projects import BASELINE, Project, errors, found, months

import xlcalc
from xlcalc.commands.diff import compare
from xlcalc.commands.diff.findings import opened_and_closed
from xlcalc.commands.programme.files import find_workbooks
from xlcalc.pipeline import run


def export(*years, more=""):
    rows = (
        f"{month},{10_000 if year in BASELINE else 8000}{more}" for year in years for month in months(year)
    )
    return "\n".join(["Month,Usage (kWh)" + ",Other" * bool(more), *rows, ""])


def school(**cells):
    project = (
        Project("AMS-II.E", "10")
        .parameter("EF_EL", 0.5, "tCO2/MWh")
        .add("Buildings", ID="A", Type="retrofit")
    )
    return project.add("Imports", {"File": "exports/*.csv", **WHOSE, "From": "[Month]"}, **cells)


@pytest.fixture
def book(tmp_path):
    put_files(tmp_path, {"exports/before.csv": export(*BASELINE), "exports/2021.csv": export(2021)})
    return school().save(tmp_path / "school.xlsx")


def cells_of(path, sheet):
    return list(openpyxl.load_workbook(path, data_only=True)[sheet].iter_rows(values_only=True))


@pytest.mark.slow
def test_the_result_stands_alone(book, tmp_path):
    result = xlcalc.calculate(book)
    digest = hashlib.sha256((tmp_path / "exports" / "2021.csv").read_bytes()).hexdigest()
    listed = [[cell for cell in row if cell is not None] for row in cells_of(result.output, "Audit")]
    at = listed.index(["For Readings", "exports/2021.csv", 12, 96_000, "kWh"])
    assert listed[at + 1] == ["Its SHA-256", digest]
    assert "exports/2021.csv, line 2" in cells_of(result.output, "Readings")[1]

    # If the files were read again, this one would disagree with the result's rows.
    put_files(tmp_path, {"exports/2021.csv": export(2021).replace("8000", "1")})
    assert xlcalc.check(result.output).total == result.total
    assert result.total.reductions == 12
    shutil.rmtree(tmp_path / "exports")
    verdict = xlcalc.verify(result.output)
    assert (verdict.passed, verdict.fingerprint) == (True, "matches"), verdict.findings
    assert xlcalc.report(result.output).output.is_file()


@pytest.mark.slow
@pytest.mark.parametrize(("sheet", "cell"), [("Imported files", "C2"), ("Imports", "B2")])
def test_verify_sees_a_change_to_the_record_of_the_imports(book, sheet, cell):
    result = xlcalc.calculate(book).output
    workbook = openpyxl.load_workbook(result)
    workbook[sheet][cell] = 99
    workbook.save(result)
    assert xlcalc.verify(result).fingerprint == "differs"
    assert ("import-in-result" in dict(errors(xlcalc.check(result)))) == (sheet == "Imports")


def test_a_finding_on_an_imported_row_is_the_same_in_the_result(book, tmp_path):
    put_files(tmp_path, {"exports/2021.csv": export(2021).replace("2021-05,8000", "2021-05,80")})
    result = xlcalc.calculate(book)
    assert found(result, "reading-outlier")[0].message.startswith('Line 6 of "exports/2021.csv"')
    opened, closed = opened_and_closed(run(book), run(result.output))
    assert "reading-outlier" not in {finding.code for finding in (*opened, *closed)}


def test_diff_finds_the_reading_that_an_export_changed(book, tmp_path):
    result = xlcalc.calculate(book).output
    assert _changes(book, result) == []
    put_files(tmp_path, {"exports/2021.csv": export(2021).replace("2021-03,8000", "2021-03,9000")})
    assert ("Readings", "Quantity", "8,000 kWh", "9,000 kWh") in _changes(result, book)


def _changes(old, new):
    return [
        (change.sheet, change.column, change.old, change.new) for change in compare(run(old), run(new)).inputs
    ]


def test_a_later_check_names_the_imports_cell_and_both_lines(book, tmp_path):
    put_files(tmp_path, {"exports/2021.csv": export(2021) + "2021-05,7000\n"})
    result = xlcalc.calculate(book)
    (error,) = (finding for finding in result.findings if finding.severity == "error")
    assert error.sheet == "Imports"
    assert all(f'ine {line} of "exports/2021.csv"' in error.message for line in (6, 14))
    marked = openpyxl.load_workbook(result.output)["Imports"][error.cell]
    assert "exports/2021.csv" in marked.comment.text


@pytest.mark.parametrize("cells", [{}, {"Register": "Day"}], ids=["plain", "one register"])
@pytest.mark.parametrize("keeps_old_files", [True, False])
def test_next_only_needs_the_new_export(book, tmp_path, keeps_old_files, cells):
    result = xlcalc.calculate(school(**cells).save(book)).output
    following = tmp_path / "second.xlsx"
    assert "Imports is kept" in xlcalc_command("next", result, "-o", following).output
    if not keeps_old_files:
        shutil.rmtree(tmp_path / "exports")
    put_files(tmp_path, {"exports/2022.csv": export(2022)})
    second = xlcalc.check(following)
    assert errors(second) == []
    assert (list(second.years), second.total.baseline, second.total.reductions) == ([2022], 60, 12)


def test_an_estimates_assumed_file_is_not_imported_as_measured(book, tmp_path):
    school().set(Purpose="ex ante").save(book)
    xlcalc_command("next", book, "--monitoring", "-o", tmp_path / "first.xlsx")
    assert "Imports" not in openpyxl.load_workbook(tmp_path / "first.xlsx").sheetnames
    assert xlcalc.check(tmp_path / "first.xlsx").total is None


def test_an_imported_workbook_is_no_activity_of_a_programme(tmp_path):
    project = school(File="*.xlsx").save(tmp_path / "school.xlsx")
    other = school().save(tmp_path / "other.xlsx")
    openpyxl.Workbook().save(tmp_path / "bills.xlsx")
    assert find_workbooks([tmp_path]) == ([other, project], [])
    (remark,) = find_workbooks([project, tmp_path / "bills.xlsx"]).passed_over
    assert "school.xlsx imports it" in remark.message


def explain(project, code, subject):
    return project.add("Explanations", Finding=code, Applies_to=subject, Explanation="Checked")


class TestNothingIsPassedOver:
    @pytest.mark.parametrize(
        "row",
        [
            {"ID": "A", "Item": "Electricity", "Meter": "Annex", "From": 2021, "Quantity (kWh)": 12_000},
            {"ID": "A", "Item": "Electricity", "Meter": "Annex", "Unit": "kWh", "2021": 12_000},
        ],
        ids=["long", "across"],
    )
    def test_another_sheet_of_readings(self, book, row):
        (asked,) = found(xlcalc.check(school().add("Annex", row).save(book)), "sheet-not-read")
        assert (asked.severity, asked.sheet) == ("warning", "Annex")
        named = xlcalc.check(school(Meter="Main").add("Annex", row).add("Imports", Sheet="Annex").save(book))
        assert (found(named, "sheet-not-read"), named.total.reductions) == ([], 12 - 6)

    @pytest.mark.slow
    @pytest.mark.parametrize("is_explained", [True, False])
    def test_a_result_that_lacks_that_sheet_still_passes_verify(self, book, is_explained):
        project = school().add("Old", ID="A", Item="Electricity", From=2021, Quantity=5, Unit="kWh")
        result = xlcalc.calculate(
            (explain(project, "sheet-not-read", "Old") if is_explained else project).save(book)
        )
        assert found(result, "sheet-not-read")[0].severity == ("note" if is_explained else "warning")
        verdict = xlcalc.verify(result.output)
        assert verdict.passed, verdict.findings

    @pytest.mark.parametrize(
        "row",
        [
            {"ID": "A", "Jan": 5, "Feb": 6},
            {"Date": date(2021, 1, 1), "Value": 5},
            {"Item": "Lamp", "Quantity": 5},
        ],
    )
    def test_other_tables_draw_nothing(self, book, row):
        assert not found(xlcalc.check(school().add("Costs", row).save(book)), "sheet-not-read")

    @pytest.mark.parametrize(
        ("header", "entry", "code"),
        [
            ("Peak kWh", "50", "column-of-amounts"),
            ("Nature", "Estimé", "column-of-estimates"),
            ("Is estimated", "Y", "column-of-estimates"),
            ("Quality", "actual", None),
            ("Peak kWh", "Not Available", None),
            ("CT ratio", "40", None),
            ("Usage (MJ)", "28800", None),
        ],
    )
    def test_another_column_of_an_export(self, book, tmp_path, header, entry, code):
        put_files(tmp_path, {"exports/2021.csv": export(2021, more=f",{entry}").replace("Other", header)})
        result = xlcalc.check(school(Quantity="[Usage (kWh)]").save(book))
        asked = [(f.code, f.sheet) for f in result.findings if f.code.startswith("column-")]
        assert asked == ([(code, "Imports")] if code else [])

    @pytest.mark.parametrize(
        "header", ["CT ratio", "MF", "Wandlerfaktor", "Constante", "Multiplier", "Power factor"]
    )
    def test_a_multiplier_beside_a_dial(self, book, tmp_path, header):
        project = school(Meter="Main")
        for year, shown in ((2021, 0), (2022, 50)):
            cells = {"Recorded_as": "dial", "Meter": "Annex", header: 40}
            project.read("A", "Electricity", [date(year, 1, 1)], shown, "kWh", **cells)
        result = xlcalc.check(project.save(book))
        assert bool(found(result, "column-of-multipliers")) == (header not in ("Multiplier", "Power factor"))
        assert result.total.reductions == pytest.approx(12 - (1 if header == "Multiplier" else 0.025))

    @pytest.mark.parametrize(
        "name", ["Surplus", "Énergie injectée", "Rücklieferung", "Injetada", "Energía vertida"]
    )
    def test_a_register_named_like_an_export(self, book, name):
        project = school(Register="Main").read("A", "Electricity", 2021, 5, "kWh", Register=name)
        project.read("A", "Electricity", 2019, 5, "kWh", Register="Night")
        assert found(xlcalc.check(project.save(book)), "export-as-use")


@pytest.mark.parametrize(("listed", "typed"), [("0101", 101), (101, "0101")])
def test_a_lost_leading_zero_is_named(book, listed, typed):
    project = school().add("Buildings", ID=listed, Type="retrofit").read(typed, "Electricity", 2021, 5, "kWh")
    assert (
        "a leading zero was probably lost" in found(xlcalc.check(project.save(book)), "id-unknown")[0].message
    )


@pytest.mark.slow
def test_new_makes_the_sheet_and_an_example_with_its_files(tmp_path):
    assert (
        xlcalc_command(
            "new", "AMS-II.E", tmp_path / "a.xlsx", "--with", "weather", "--with", "imports"
        ).exit_code
        == 0
    )
    assert {"File", "Only rows with", "Quantity", "HDD"} <= set(cells_of(tmp_path / "a.xlsx", "Imports")[0])
    xlcalc_command("new", "AMS-II.E-v10", tmp_path / "b.xlsx", "--example", "--with", "imports")
    assert xlcalc.check(tmp_path / "b.xlsx").status == "ready"
