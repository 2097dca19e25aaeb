"""The errors workbook: marks, notes and the list, on a file that has much to lose."""

import re
import zipfile
from datetime import date, datetime

import openpyxl
import pytest
import xlsxwriter

from xlcalc.model.findings import Effect, Place, RunFinding
from xlcalc.writing import OutputError, write_errors

LIST, RED, AMBER, USERS_YELLOW = "xlcalc findings", "FFFFB4B9", "FFFFD489", "FFFFFF00"


def finding(cell, message="Mend this.", sheet="Fuel stock", effect=Effect.ERROR):
    return RunFinding("some-code", effect, Place(sheet, cell), message)


def no_grids():
    raise AssertionError("an ordinary .xlsx is marked in place")


def marked(source, *findings, name="errors.xlsx", grids=no_grids):
    write_errors(source.with_name(name), source, findings, grids)
    return openpyxl.load_workbook(source.with_name(name))


def notes(sheet):
    return {cell.coordinate: cell.comment.text for row in sheet.iter_rows() for cell in row if cell.comment}


@pytest.fixture
def source(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "input.xlsx") as book:
        book.add_worksheet("Project").write("A1", "Field")
        sheet = book.add_worksheet("Fuel stock")
        sheet.set_column("D:D", 12, book.add_format({"num_format": "yyyy-mm-dd"}))
        sheet.write_row("A1", ["ID", "Quantity", "Unit", "Day"])
        sheet.write("B2", "n/a", book.add_format({"bg_color": "#FFFF00", "bold": True}))
        sheet.write_formula("B3", "=6*7", None, 42)
        sheet.write("A6", "last")
        sheet.write_comment("B2", "My own note")
        sheet.write_comment("A1", "Another")
        sheet.print_area("A1:D6")
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "='Fuel stock'!$B$2:$B$3"})
        sheet.insert_chart("F2", chart)
        sheet.activate()
    return tmp_path / "input.xlsx"


def test_bad_cells_are_filled_and_explained_even_where_the_file_has_no_cell(source):
    cells = ["B2", "A3", "D3", "C4", "A9"]
    sheet = marked(source, *map(finding, cells), finding("A1", effect=Effect.WARNING))["Fuel stock"]
    assert [sheet[cell].fill.fgColor.rgb for cell in [*cells, "A1"]] == [RED] * 5 + [AMBER]
    assert notes(sheet)["C4"] == "xlcalc found:\nError: Mend this."
    assert notes(sheet)["B2"] == "My own note\n\nxlcalc found:\nError: Mend this."
    assert sheet["B2"].font.bold
    assert sheet["D3"].number_format == "yyyy-mm-dd"


def test_nothing_is_lost(source):
    book = marked(source, finding("B3"), finding("B1", sheet="Project"))
    copy = source.with_name("errors.xlsx")
    assert book["Fuel stock"]["B3"].value == "=6*7"
    assert openpyxl.load_workbook(copy, data_only=True)["Fuel stock"]["B3"].value == 42
    assert book["Fuel stock"]["A6"].value == "last"
    assert book["Fuel stock"].print_area == "'Fuel stock'!$A$1:$D$6"
    with zipfile.ZipFile(source) as before, zipfile.ZipFile(copy) as after:
        assert before.read("xl/charts/chart1.xml") == after.read("xl/charts/chart1.xml")


def test_the_list_comes_first_and_alone_is_selected(source):
    book = marked(
        source,
        finding("A2", effect=Effect.NOTE),
        finding("B2", "=SUM(1) \x07<b>"),
        finding("A1", sheet="Gone"),
    )
    assert book.sheetnames == [LIST, "Project", "Fuel stock"]
    assert [bool(sheet.sheet_view.tabSelected) for sheet in book] == [True, False, False]
    sheet = book.active
    assert sheet["A1"].value.endswith("2 errors, 1 note")
    assert sheet["B5"].hyperlink.location == "'Fuel stock'!B2"
    assert (sheet["C5"].data_type, sheet["C5"].value[:7]) == ("s", "=SUM(1)")
    assert (sheet["B6"].value, sheet["B6"].hyperlink) == ("Gone (no such sheet)", None)


def test_a_second_run_removes_the_marks_of_the_first(source):
    marked(source, finding("B2"), finding("C2"), finding("B3", "Old"), finding("A1", sheet="Project"))
    book = marked(source.with_name("errors.xlsx"), finding("B3", "New"), name="again.xlsx")
    sheet = book["Fuel stock"]
    assert book.sheetnames == [LIST, "Project", "Fuel stock"]
    assert book[LIST].max_row == 5
    assert notes(sheet) == {"A1": "Another", "B2": "My own note", "B3": "xlcalc found:\nError: New"}
    assert notes(book["Project"]) == {}
    assert (sheet["B2"].fill.fgColor.rgb, sheet["C2"].fill.patternType) == (USERS_YELLOW, None)
    assert sheet.print_area == "'Fuel stock'!$A$1:$D$6"


def test_marks_go_too_after_another_program_saved_the_copy(source):
    marked(source, finding("C2")).save(source.with_name("saved.xlsx"))
    sheet = marked(source.with_name("saved.xlsx"), finding("B3"))["Fuel stock"]
    assert set(notes(sheet)) == {"A1", "B2", "B3"}
    assert sheet["C2"].fill.patternType is None


def test_thousands_of_findings_are_all_listed_and_coloured(source):
    book = marked(source, *(finding(f"C{row}") for row in range(2, 1502)))
    assert book[LIST].max_row == 1504
    assert book["Fuel stock"]["C1501"].fill.fgColor.rgb == RED
    assert len(notes(book["Fuel stock"])) == 1002
    assert "first 1,000" in book[LIST]["A3"].value


def test_another_format_is_copied_by_its_values(tmp_path):
    (source := tmp_path / "input.xls").write_bytes(b"\xd0\xcf\x11\xe0")
    grids = {"Bills 20/21": [["ID", "From"], ["=A1", date(2021, 3, 1), 2.5], [None, ""]], "Empty": []}
    book = marked(
        source, finding("B2", sheet="Bills 20/21"), finding("A2", sheet="Empty"), grids=lambda: grids
    )
    sheet = book["Bills 20_21"]
    assert [cell.value for cell in sheet[2]] == ["=A1", datetime(2021, 3, 1), 2.5]
    assert (sheet["A2"].data_type, sheet["B2"].fill.fgColor.rgb) == ("s", RED)
    assert set(notes(book["Empty"])) == {"A2"}
    assert "not its formulas" in book[LIST]["A3"].value


def test_a_workbook_with_macros_becomes_a_plain_xlsx(tmp_path):
    (tmp_path / "macros.bin").write_bytes(b"illustrative")
    with xlsxwriter.Workbook(tmp_path / "input.xlsm") as book:
        book.add_worksheet("Fuel stock")
        book.add_vba_project(str(tmp_path / "macros.bin"))
    assert "macros" in marked(tmp_path / "input.xlsm", finding("A1"))[LIST]["A3"].value
    with zipfile.ZipFile(tmp_path / "errors.xlsx") as copy:
        assert b"macroEnabled" not in copy.read("[Content_Types].xml")
        assert "xl/vbaProject.bin" not in copy.namelist()


def test_the_input_is_never_overwritten(source):
    with pytest.raises(OutputError, match="never overwritten"):
        write_errors(source, source, [finding("A1")], no_grids)


def parts_of(path):
    with zipfile.ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}


def repacked(path, parts):
    with zipfile.ZipFile(path, "w") as package:
        for name, data in parts.items():
            package.writestr(name, data)
    return path


def test_the_filter_has_its_name_once(source):
    marked(source, finding("B2"), finding("B3"), finding("A1"))
    marked(source.with_name("errors.xlsx"), finding("B2"), finding("B3"), name="again.xlsx")
    book = parts_of(source.with_name("again.xlsx"))["xl/workbook.xml"].decode()
    # Four rows of headings, then the two findings.
    assert re.findall(r'<definedName name="_xlnm._FilterDatabase"(.*?)</', book) == [
        """ localSheetId="0" hidden="1">'xlcalc findings'!$A$4:$D$6"""
    ]


@pytest.mark.parametrize("in_links_too", [True, False])
def test_part_names_are_compared_without_case(source, in_links_too):
    def capital(text):
        return re.sub(rb"sheet(\d\.xml)", rb"Sheet\1", text)

    parts = parts_of(source).items()
    repacked(source, {capital(n.encode()).decode(): capital(x) if in_links_too else x for n, x in parts})
    write_errors(source.with_name("errors.xlsx"), source, [finding("B2")], no_grids)
    copy = parts_of(source.with_name("errors.xlsx"))
    assert len({name.lower() for name in copy}) == len(copy)
    assert b"Mend this." in copy["xl/comments1.xml"] and b"legacyDrawing" in copy["xl/worksheets/Sheet2.xml"]
    assert b"xlcalc wrote no result" in copy["xl/worksheets/sheet3.xml"]
    assert b"/xl/worksheets/sheet1.xml" in copy["[Content_Types].xml"].lower()


def test_an_active_chart_sheet_is_deselected(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "input.xlsx") as book:
        book.add_worksheet("Fuel stock").write_column("A1", [1, 2])
        chart, sheet = book.add_chart({"type": "line"}), book.add_chartsheet("Chart")
        chart.add_series({"values": "='Fuel stock'!$A$1:$A$2"})
        sheet.set_chart(chart)
        sheet.activate()
    marked(tmp_path / "input.xlsx", finding("A1"))
    selected = [xml for xml in parts_of(tmp_path / "errors.xlsx").values() if b'tabSelected="1"' in xml]
    assert [b"xlcalc wrote no result" in xml for xml in selected] == [True]


def test_an_excel_4_macro_sheet_is_emptied(tmp_path):
    with xlsxwriter.Workbook(source := tmp_path / "input.xlsm") as book:
        book.add_worksheet("Fuel stock")
        book.add_worksheet("Macro1").write_formula("A1", "=RETURN()")
        book.define_name("Auto_Open", "=Macro1!$A$1")
        book.define_name("Mine", "='Fuel stock'!$A$1")
    parts, links = parts_of(source), "xl/_rels/workbook.xml.rels"
    parts["xl/macrosheets/sheet1.xml"] = parts.pop("xl/worksheets/sheet2.xml")
    parts[links] = re.sub(
        rb'Type="[^"]*" Target="worksheets/sheet2.xml"',
        b'Type="http://schemas.microsoft.com/office/2006/relationships/xlMacrosheet" Target="macrosheets/sheet1.xml"',
        parts[links],
    )
    parts["[Content_Types].xml"] = re.sub(
        rb'worksheets/sheet2.xml" ContentType="[^"]*',
        b'macrosheets/sheet1.xml" ContentType="application/vnd.ms-excel.macrosheet+xml',
        parts["[Content_Types].xml"],
    )
    book = marked(repacked(source, parts), finding("A1"))
    assert "macros" in book[LIST]["A3"].value
    assert (book.sheetnames, list(book.defined_names)) == ([LIST, "Fuel stock", "Macro1"], ["Mine"])
    copy = parts_of(tmp_path / "errors.xlsx")
    assert not re.search(rb"(?i)macrosheet|RETURN", b"".join([*map(str.encode, copy), *copy.values()]))
