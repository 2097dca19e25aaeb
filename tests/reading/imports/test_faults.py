"""What is wrong with an import is said at its cell on Imports, with the file and the line."""

import pytest
from support.exports import BILLS, WHOSE, Imported, imported, put_files
from support.input_files import HEADERS, Outcome, reading, write_book

from xlcalc.reading import limits


def named(folder, file, files=None):
    return Imported(folder, files or {}, {"File": file} | WHOSE)


@pytest.mark.parametrize("file", ["exports/bill.csv", "exports/*.txt", "elsewhere/bills.csv", "exports"])
def test_a_file_that_is_not_there(tmp_path, file):
    found = named(tmp_path, file, {"exports/bills.csv": BILLS})
    assert found.only_problem == ("import-file-missing", "Imports!A2")
    assert file in found.said


@pytest.mark.parametrize("file", ["Exports\\BILLS [1].csv", "./exports/bills [1]*", '"*/b?lls*.CSV"'])
def test_paths_are_read_as_on_windows(tmp_path, file):
    files = {"exports/bills [1].csv": BILLS, "exports/~$bills.csv": "x"}
    assert named(tmp_path, file, files).column("evidence")[0] == "exports/bills [1].csv, line 2"


def test_nothing_outside_the_folder_is_read(tmp_path):
    folder = tmp_path / "project"
    put_files(tmp_path, {"private/a.csv": BILLS, "project/own.csv": BILLS})
    try:
        (folder / "link.csv").symlink_to(tmp_path / "private" / "a.csv")
        (folder / "linked").symlink_to(tmp_path / "private")
    except OSError:
        pytest.skip("this account may not make links")
    outside = ["../private/a.csv", "..\\private\\*.csv", str(tmp_path / "private" / "a.csv"), "C:a.csv"]
    for file in (*outside, "link.csv", "linked/a.csv", "l*.csv", "*/*.csv"):
        found = named(folder, file)
        assert (found.only_problem, found.column("quantity")) == (("import-outside-folder", "Imports!A2"), [])


def test_an_unknown_header_lists_those_found(tmp_path):
    found = imported(tmp_path, BILLS, Quantity="[Amount]")
    assert found.only_problem == ("import-header-unknown", "Imports!D2")
    assert "[From], [To], [Quantity], [Unit]" in found.said


@pytest.mark.parametrize(
    ("old", "new", "code", "cell"),
    [
        ("250.5", "lots", "number-unreadable", "D2"),
        ("2021-02-28", "2021-02-30", "date-impossible", "A2"),
        ("250.5", "1,250.5", "import-unreadable", "A2"),
        ("2021-02-28,250.5,kWh\n", "2021-02-2", "import-unreadable", "A2"),
    ],
)
def test_a_bad_value_names_its_file_and_line(tmp_path, old, new, code, cell):
    found = imported(tmp_path, "Title\n\n" + BILLS.replace(old, new), Quantity="[Quantity]")
    assert found.only_problem == (code, f"Imports!{cell}")
    assert 'ine 5 of "a.csv"' in found.problems[0].message


@pytest.mark.parametrize(
    "content",
    [
        "",
        "<html><table></table></html>",
        b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR",
        b"PK\x03\x04broken",
        "2021-01-01,5\n2021-02-01,6\n",
        BILLS.replace("100", '"100'),
        "2020-12-01,2020-12-31,90,kWh\n" + BILLS,
    ],
    ids=["empty", "web page", "picture", "broken zip", "no headers", "open quote", "data above the headers"],
)
def test_a_file_that_holds_no_table(tmp_path, content):
    assert imported(tmp_path, content).only_problem == ("import-unreadable", "Imports!A2")


@pytest.mark.parametrize(
    ("content", "cells", "code"),
    [
        ("From,To,Quantity,Unit\n", {}, "import-no-rows"),
        (BILLS, {"Only_rows_with": "Unit = MWh"}, "import-no-rows"),
        (BILLS, {"Only_rows_with": "Quantity > 5"}, "import-unclear"),
        (BILLS, {"Quantity": "[Quantity"}, "import-unclear"),
        (BILLS, {"Quantity": "[Quantity]+[Quantity]"}, "import-unclear"),
        (BILLS, {"Amount": "[Quantity]"}, "import-unclear"),
        ("From,Usage\n2021,5\n", {}, "import-unclear"),
        ("From,Usage (kWh) x1000\n2021,5\n", {"Quantity": "[Usage (kWh) x1000]"}, "import-unclear"),
        ("From,Usage (kWh)/day\n2021,5\n", {"Quantity": "[Usage (kWh)/day]"}, "import-unclear"),
        (BILLS, {"From": "From"}, "import-unclear"),
        ("From,Usage (ccf),Usage (therms)\n2021,5,5\n", {}, "import-unclear"),
        ("From,Usage (Wh)\n2021,5\n", {"Unit": "kWh"}, "unit-conflict"),
        ("From,Usage (kWh),Dial digit\n2021,5,6\n", {}, "column-left-out"),
    ],
)
def test_a_row_that_does_not_say_enough(tmp_path, content, cells, code):
    found = imported(tmp_path, content, **cells)
    assert [problem.code for problem in found.problems] == [code]


def test_none_says_that_the_file_has_no_such_column(tmp_path):
    assert not imported(tmp_path, "From,Usage (kWh),Dial digit\n2021,5,6\n", Dial_digits="none").problems


def test_the_same_fault_in_every_row_is_not_said_for_every_row(tmp_path):
    found = imported(
        tmp_path, "From,Usage (kWh)\n" + "".join(f"{year},x{year}\n" for year in range(1950, 2020))
    )
    assert len(found.problems) == 20
    assert found.problems[-1].message.endswith("Further rows with this fault: 50.")


@pytest.mark.parametrize(("limit", "value"), [("MAX_ROWS", 7), ("MAX_FILE_BYTES", 20_000)])
def test_the_limits_hold_for_all_imports_together(tmp_path, monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    files = {f"{number}.csv": BILLS + " " * 6000 for number in range(4)}
    assert not named(tmp_path, "0.csv", files).problems
    found = named(tmp_path, "*.csv", files)
    assert found.only_problem == ("import-unreadable", "Imports!A2")
    assert "together" in found.said


class TestRowsInTwoSources:
    def test_they_count_once_in_any_unit_and_spelling(self, tmp_path):
        files = {"1.csv": BILLS, "2.csv": "From,Usage (MWh)\n2021-02,0.2505\n2021-03,0.3\n"}
        typed = [HEADERS, reading(100, "2021-01", id="a")]
        found = Imported(tmp_path, files, {"File": "*.csv"} | WHOSE, Readings=typed)
        assert [row[2] for row in found.rows] == [100, 250.5, 0.3]
        assert found.column("repeats", "Imported files") == [1, 1]
        assert found.column("total", "Imported files") == [350.5, 0.5505]
        assert "import-repeats" in dict(found.found)

    def test_if_they_disagree_that_is_an_error(self, tmp_path):
        found = named(tmp_path, "*.csv", {"1.csv": BILLS, "2.csv": BILLS.replace("250.5", "205.5")})
        assert found.only_problem == ("imports-disagree", "Imports!A2")
        assert 'Line 3 of "2.csv" gives 205.5 kWh, but line 3 of "1.csv" gives 250.5 kWh' in found.said

    def test_two_deliveries_on_one_day_stay_two(self, tmp_path):
        loads = "Delivery Date,Quantity (L)\n2021-01-05,500\n2021-01-05,500\n"
        assert named(tmp_path, "*.csv", {"1.csv": loads, "2.csv": loads}).column("quantity") == [500, 500]

    def test_other_meters_are_no_repeats(self, tmp_path):
        rows = ({"File": "a.csv", "Meter": meter} | WHOSE for meter in "MN")
        assert len(Imported(tmp_path, {"a.csv": BILLS}, *rows).rows) == 4

    def test_a_row_without_its_figure_gives_way(self, tmp_path):
        found = named(tmp_path, "*.csv", {"1.csv": BILLS.replace("250.5", "NaN"), "2.csv": BILLS})
        assert found.column("evidence") == ["1.csv, line 2", "2.csv, line 3"]


@pytest.mark.parametrize(
    "rows",
    [[["Month", "Imported from the grid"], ["Jan", 5]], [["File", "Who", "When"], ["x.pdf", "AB", 2021]]],
)
def test_a_sheet_of_the_users_own_named_imports_stays_theirs(tmp_path, rows):
    found = Outcome(write_book(tmp_path / "a.xlsx", {"Imports": rows}))
    assert (found.found, found.values["Imports"]) == ([("sheet-unused", "Imports!A1")], [])


def test_imports_under_nearly_its_name_is_not_passed_over(tmp_path):
    found = Outcome(write_book(tmp_path / "a.xlsx", {"Import": [["File", "ID"], ["a.csv", "A"]]}))
    assert found.found == [("sheet-misnamed", "Import!A1")]
