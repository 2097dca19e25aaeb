"""The shapes in which exports come. Each expected row is read off the text of its test."""

from datetime import date, datetime, time

import pytest
from support.exports import BILLS, WHOSE, Imported, imported
from support.input_files import HEADERS, Outcome, write_book

TWO_BILLS = [("2021-01-01", "2021-01-31", 100, "kWh"), ("2021-02-01", "2021-02-28", 250.5, "kWh")]


@pytest.mark.parametrize(
    "content",
    [
        BILLS,
        BILLS.replace(",", "\t").encode("utf-16"),
        BILLS.replace(",", "|").encode("utf-16-le"),
        BILLS.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-8-sig"),
        BILLS.replace("\n", "\r").rstrip(),
        BILLS.replace(",", ", "),
        BILLS.replace(",", "    "),
        BILLS.replace("h\n", "h,\n"),
        "sep=;\n" + BILLS.replace(",", ";"),
        "Account,12345\nUse, by month\n\n" + BILLS + "\nTotal,,350.5,kWh\nExported on,2022-01-05\n",
        BILLS + ",,350.5,\n",
        BILLS.replace("kWh\n2021-02", "kWh\nFrom,To,Quantity,Unit\n2021-02"),
        "Start Date,End Date,Usage (kWh)\n1/1/2021,1/31/2021,100\n2/1/2021,2/28/2021,250.5\n",
        "Start Date,End Date,Usage\n,,kWh\n1/1/2021,1/31/2021,100\n2/1/2021,2/28/2021,250.5\n",
    ],
    ids=range(14),
)
def test_any_usual_separator_encoding_title_and_total(tmp_path, content):
    assert imported(tmp_path, content).rows == TWO_BILLS


@pytest.mark.parametrize(
    ("header", "encoding"),
    [("Énergie", "cp1252"), ("Zużycie", "cp1250"), ("Расход", "cp1251"), ("使用量", "cp932")],
)
def test_the_headers_on_imports_find_an_older_encoding(tmp_path, header, encoding):
    content = BILLS.replace("Quantity", header).encode(encoding)
    assert imported(tmp_path, content, Quantity=f"[{header}]").rows == TWO_BILLS


def test_what_is_passed_over_is_named_in_a_note(tmp_path):
    content = (
        "My bills\nFrom,To,Quantity,Unit,Cost\n2021-01,,100,kWh,21\n2021-02,,90,kWh,19\nTotal,,190,,40\n"
    )
    (note,) = imported(tmp_path, content).findings
    assert (note.code, str(note.place)) == ("import-passed-over", "Imports!A2")
    assert all(part in note.message for part in ('line 1, "My bills"', 'line 5, "Total 190 40"', "[Cost]"))


@pytest.mark.parametrize(
    "cell",
    [
        "Dec 15 2020 - Jan 14 2021",
        "Dec 15 - Jan 14 2021",
        "15.12.2020-14.01.2021",
        "du 15/12/2020 au 14/01/2021",
        "2020-12-15/2021-01-14",
        "12/15/20 to 1/14/21",
    ],
)
def test_one_cell_may_hold_both_days(tmp_path, cell):
    found = imported(tmp_path, f"Period,kWh\n{cell},7\n", From="[Period]", Quantity="[kWh]")
    assert found.rows == [("2020-12-15", "2021-01-14", 7, "kWh")]


def test_a_to_that_is_only_a_time_takes_the_day_of_from(tmp_path):
    content = "DATE,START TIME,END TIME,USAGE (kWh)\n2021-01-01,22:30,23:30,1\n2021-01-01,23:30,00:30,2\n"
    expected = [
        ("2021-01-01 22:30", "2021-01-01 23:30", 1, "kWh"),
        ("2021-01-01 23:30", "2021-01-02 00:30", 2, "kWh"),
    ]
    assert imported(tmp_path, content, From="[DATE] [START TIME]").rows == expected
    assert imported(tmp_path, content).rows == expected


@pytest.mark.parametrize("cells", [{"To": "[Date] [Hour]"}, {"From": "[Date]", "To": "[Hour]"}])
@pytest.mark.parametrize("midnight", ["24:00", "00:00"])
def test_hours_that_have_only_a_to_end_then(tmp_path, cells, midnight):
    content = f"Date,Hour,Usage (kWh)\n13/01/2021,23:00,1\n13/01/2021,{midnight},2\n14/01/2021,01:00,3\n"
    assert [row[:3] for row in imported(tmp_path, content, **cells).rows] == [
        (None, "2021-01-13 23:00", 1),
        (None, "2021-01-14 00:00", 2),
        (None, "2021-01-14 01:00", 3),
    ]


@pytest.mark.parametrize(
    "headers",
    [
        [f"{hour:02}:00" for hour in range(24)],
        [f"{hour}:00" for hour in range(1, 25)],
        [f"{hour:02}:00-{hour + 1:02}:00" for hour in range(24)],
        [f"H{hour}" for hour in range(1, 25)],
    ],
    ids=["starts", "ends", "both", "numbered"],
)
def test_times_across(tmp_path, headers):
    content = f"Day,{','.join(headers)},Total kWh\n2021-03-01,{','.join(map(str, range(24)))},276\n"
    found = imported(tmp_path, content, From="[Day]", Quantity=f"[{headers[0]}]:[{headers[-1]}]", Unit="kWh")
    assert found.rows == [(f"2021-03-01 {hour:02}:00", None, hour, "kWh") for hour in range(24)]
    assert set(found.column("evidence")) == {"a.csv, line 2"}
    assert not found.inputs["Readings"].own_headers


@pytest.mark.parametrize("cells", [{}, {"Quantity": "[Jan]:[Mar]"}])
def test_months_across(tmp_path, cells):
    found = imported(tmp_path, "Year;Jan;Feb;Mar\n2021;1,5;2;\n2022;3;;4\n", Unit="MWh", **cells)
    assert [(row[0], row[2]) for row in found.rows] == [
        ("2021-01-01", 1.5),
        ("2021-02-01", 2),
        ("2022-01-01", 3),
        ("2022-03-01", 4),
    ]
    assert found.column("evidence") == ["a.csv, line 2"] * 2 + ["a.csv, line 3"] * 2


@pytest.mark.parametrize(
    ("content", "kwh"),
    [
        ("Timestamp,Value (W)\n2021-01-01 00:00,1000\n2021-01-01 00:30,3000\n", [0.5, 1.5]),
        ("From,To,Value (kW)\n2021-01-01 10:00,10:14,8\n2021-01-01 10:15,10:29,4\n", [2, 1]),
        ("To,Value (MW)\n2021-01-01 01:00,2\n2021-01-01 02:00,1\n2021-01-01 09:00,3\n", [2000, 1000, 3000]),
    ],
    ids=["half hours", "quarters that end a minute early", "hours with a gap"],
)
def test_mean_power_of_up_to_an_hour_is_energy(tmp_path, content, kwh):
    found = imported(tmp_path, content)
    assert [row[2:] for row in found.rows] == [(amount, "kWh") for amount in kwh]
    assert "power-as-energy" in dict(found.found)


def test_power_on_a_bill_is_demand(tmp_path):
    found = imported(tmp_path, "From,Demand (kW)\n2021-01,40\n2021-02,42\n", Quantity="[Demand (kW)]")
    assert found.only_problem == ("unit-wrong-kind", "Imports!D2")
    assert 'Line 2 of "a.csv"' in found.said and "demand" in found.said


def test_one_date_that_could_start_or_end_a_bill_is_asked_about(tmp_path):
    content = "Date,Usage (kWh)\n2021-01-15,1\n2021-02-14,2\n2021-03-16,3\n"
    assert imported(tmp_path, content).only_problem == ("import-unclear", "Imports!A2")
    assert imported(tmp_path, content, To="[Date]").rows[1] == (None, "2021-02-14", 2, "kWh")
    assert imported(tmp_path, content, From="[Date]").rows[1] == ("2021-02-14", None, 2, "kWh")
    assert len(imported(tmp_path, content, Recorded_as="delivery").rows) == 3
    assert len(imported(tmp_path, "Date,Usage (kWh)\n2021-01-15,1\n2021-01-16,2\n").rows) == 2


@pytest.mark.parametrize(
    ("condition", "amounts"),
    [
        ("Channel = e1", [1, 4]),
        ("[Channel] <> B1", [1, 3, 4]),
        ("Channel = E1 or E2; Site=N", [1, 3]),
        ("Channel = E1 and Site = S", [4]),
    ],
)
def test_only_rows_with(tmp_path, condition, amounts):
    content = "From,Site,Channel,Value (kWh)\n2021,N,E1,1\n2021,N,B1,2\n2021,N,E2,3\n2021,S,E1,4\n"
    found = imported(tmp_path, content, Only_rows_with=condition)
    assert [row[2] for row in found.rows] == amounts
    assert "rows where Channel is" in found.said


@pytest.mark.parametrize(
    ("condition", "amounts"),
    [("Use = Heat or power", [1]), ("Use <> Heat or power", [2, 3]), ("Use = Heat or light", [2, 3])],
)
def test_an_entry_that_holds_the_word_or_is_one_value(tmp_path, condition, amounts):
    content = "From,Use,Value (kWh)\n2021,Heat or power,1\n2021,Heat,2\n2021,Light,3\n"
    found = imported(tmp_path, content, Only_rows_with=condition, Quantity="[Value (kWh)]")
    assert [row[2] for row in found.rows] == amounts


def test_a_cell_is_a_value_a_header_or_both(tmp_path):
    content = 'Site,No,Source,From,Read,Ref\n="0101",7,AMI,2021-01-01,50,R1\n'
    cells = {"ID": "[Site]", "Meter": "M-[No]", "Source": "none", "Evidence": "[Ref]", "Quantity": "[Read]"}
    found = imported(tmp_path, content, **cells, Unit="kWh", Recorded_as="dial", Multiplier=1.234)
    (row,) = found.inputs["Readings"]
    expected = {
        "id": "0101",
        "meter": "M-7",
        "source": None,
        "multiplier": 1.234,
        "evidence": "R1; a.csv, line 2",
    }
    assert {key: row[key] for key in expected} == expected


def test_the_decimal_mark_may_show_in_another_column_of_the_file(tmp_path):
    content = 'From,Usage (kWh),Cost\n2021-01,"11,732",{}\n2021-02,"9,500",{}\n'
    assert [row[2] for row in imported(tmp_path, content.format(12.5, 11.25)).rows] == [11732, 9500]
    assert {problem.code for problem in imported(tmp_path, content.format(12, 11)).problems} == {
        "number-ambiguous"
    }


def test_a_workbook_as_the_source(tmp_path):
    rows = [["Day", "Time", "kWh"], *([date(2021, 1, 1), time(hour), hour] for hour in (1, 2))]
    write_book(tmp_path / "log.xlsx", {"Data": [["Site A"], *rows]})
    row = {"File": "log.xlsx", **WHOSE, "From": "[Day] [Time]", "Quantity": "[kWh]"}
    assert Imported(tmp_path, {}, row).only_problem == ("import-unclear", "Imports!A2")
    found = Imported(tmp_path, {}, row | {"Sheet": "data"})
    assert [record["from"].clock for record in found.inputs["Readings"]] == [
        datetime(2021, 1, 1, h) for h in (1, 2)
    ]
    assert found.column("evidence") == ["log.xlsx, sheet Data, row 3", "log.xlsx, sheet Data, row 4"]


def test_weather_is_imported_in_the_same_way(tmp_path):
    files = {"a.csv": BILLS, "t.csv": "DATE,TAVG (°F)\n2021-01-01,-3.5\n2021-01-02,20\n"}
    files["d.csv"] = "Region,Year,HDD,CDD,Base temperature (C)\nHill,2021,2000,300,18\n"
    daily = {"File": "t.csv", "Region": "City", "Base temperature (F)": 65}
    rows = {"File": "a.csv"} | WHOSE, daily | {"Mean temperature (F)": "[TAVG (°F)]"}, {"File": "d.csv"}
    found = Imported(tmp_path, files, *rows)
    assert not found.problems
    assert found.column("mean_f", "Weather") == [-3.5, 20, None]
    assert found.column("hdd", "Weather") == [None, None, 2000]
    assert found.inputs["Weather"].records[1].extras == {"Imported from": "t.csv, line 3"}
    in_celsius = Imported(tmp_path, files, rows[0], daily | {"Mean temperature (C)": "[TAVG (°F)]"})
    assert in_celsius.only_problem[0] == "unit-conflict"


def test_readings_itself_may_have_the_unit_in_the_header_of_quantity(tmp_path):
    headers = [*HEADERS[:4], "Quantity (kWh)"]
    found = Outcome(
        write_book(tmp_path / "a.xlsx", {"Readings": [headers, ["A", "Electricity", 2021, None, 5]]})
    )
    assert (found.found, found.column("quantity"), found.column("unit")) == ([], [5], ["kWh"])
    rows = [[*headers, "Unit"], ["A", "Electricity", 2021, None, 5, "MWh"]]
    assert Outcome(write_book(tmp_path / "b.xlsx", {"Readings": rows})).found == [
        ("unit-conflict", "Readings!F2")
    ]


def test_numbered_hours_and_intervals_in_one_cell(tmp_path):
    numbered = imported(
        tmp_path, "Day;Hour;Usage (kWh)\n13/01/2021;23;1\n13/01/2021;24;2\n", To="[Day] [Hour]"
    )
    assert [row[1] for row in numbered.rows] == ["2021-01-13 23:00", "2021-01-14 00:00"]
    interval = imported(tmp_path, "When;Usage (kWh)\n13.01.2021 10:00 - 10:15;1\n", From="[When]")
    assert interval.rows == [("2021-01-13 10:00", "2021-01-13 10:15", 1, "kWh")]


def test_dates_that_lost_their_format(tmp_path):
    assert imported(tmp_path, "From,To,Usage (kWh)\n44197,44227,100\n44228,44255,250.5\n").rows == TWO_BILLS


def test_a_number_that_spills_into_a_spare_column_is_refused(tmp_path):
    bills = "From,To,Usage (kWh),Notes\n2021-01-01,2021-01-31,900\n2021-02-01,2021-02-28,{}\n"
    assert "split in two" in imported(tmp_path, bills.format("10,001.5")).said
    assert [row[2] for row in imported(tmp_path, bills.format("10,meter swapped")).rows] == [900, 10]


def test_a_last_line_with_an_amount_that_is_no_total_is_not_passed_over(tmp_path):
    found = imported(tmp_path, BILLS + "Correction Dec 2021,,5000,\n")
    assert "which is not a date" in found.said
