"""`xlcalc peek`: the row that it suggests must read the file."""

import csv
import re

import pytest
from support.exports import Imported, put_files
from support.office import xlcalc_command
from support.spreadsheets import CASES, needs_cases

REAL = CASES.parent / "data" / "bills"
HOURS = ",".join(f"{hour:02}:00" for hour in range(24))


def suggested(path):
    said = xlcalc_command("peek", path).output
    lines = said.split("under these headers:\n\n")[1].split("\n\n")[0].splitlines()
    row = dict(re.split(r" {2,}", line.strip()) for line in lines)
    own = {"ID": "A", "Item": "Gas", "Unit": "kWh", "Region": "City", "Base temperature (C)": 18}
    return said, {header: own[header] if cell == "?" else cell for header, cell in row.items()}


@pytest.mark.parametrize(
    ("content", "span", "amounts"),
    [
        (
            "Titre\nDébut;Fin;Énergie (kWh)\n01/01/2021;31/01/2021;1,5\nTotal;;1,5\n",
            "01-01 to 2021-01-31",
            [1.5],
        ),
        ("Billing period,Cost,Gas used\nJan 15 2021 - Feb 14 2021,9.5,7\n", "01-15 to 2021-02-14", [7]),
        ("Day,Time,kWh\n2021-01-01,01:00,1\n2021-01-01,02:00,2\n", "01-01 to 2021-01-01", [1, 2]),
        (f"Day,{HOURS}\n2021-01-02{',3' * 24}\n", "01-02 to 2021-01-02", [3] * 24),
        (
            "Month,Channel,Value\n2021-01,E1,5\n2021-01,B1,6\n2021-02,E1,7\n2021-02,B1,8\n",
            "01-01 to 2021-02-28",
            [5, 7],
        ),
    ],
    ids=["french", "both days", "hours", "times across", "channels"],
)
def test_the_suggested_row_reads_the_file(tmp_path, content, span, amounts):
    put_files(tmp_path, {"a.csv": content.encode("cp1252")})
    said, row = suggested(tmp_path / "a.csv")
    assert f"from 2021-{span}." in said
    assert [row[2] for row in Imported(tmp_path, {}, row).rows] == amounts


def test_a_file_of_weather(tmp_path):
    put_files(tmp_path, {"a.csv": "date,temp max,temp mean\n2021-01-01,4,2.5\n"})
    assert Imported(tmp_path, {}, suggested(tmp_path / "a.csv")[1]).column("mean_c", "Weather") == [2.5]


def test_a_file_without_a_table_is_refused_in_one_sentence(tmp_path):
    put_files(tmp_path, {"a.csv": "<html>"})
    for name in ("a.csv", "absent.csv"):
        outcome = xlcalc_command("peek", tmp_path / name)
        assert (outcome.exit_code, outcome.output.startswith(name)) == (2, True)


@needs_cases
@pytest.mark.parametrize(
    ("name", "amounts"),
    [
        ("portfolio-manager-meter-entries", "Usage/Quantity"),
        ("eversource-gas-reads", "Usage (Therms)"),
        ("national-grid-gas-bills", "USAGE"),
    ],
)
def test_real_exports_are_read_unedited_from_one_row(tmp_path, name, amounts):
    data = (REAL / f"{name}.csv").read_bytes()
    put_files(tmp_path, {"a.csv": data})
    found = Imported(tmp_path, {}, suggested(tmp_path / "a.csv")[1])
    expected = [float(row[amounts]) for row in csv.DictReader(data.decode().splitlines())]
    assert [row[2] for row in found.rows] == expected
    assert not found.inputs["Readings"].own_headers
