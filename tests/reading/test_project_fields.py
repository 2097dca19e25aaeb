"""The Project sheet."""

from datetime import date

import pytest
from support.input_files import PROJECT, write_book

from xlcalc.model.findings import Findings
from xlcalc.reading import open_book, read_fields
from xlcalc.schema.project import IDENTITY


def test_identity_is_read_alone(tmp_path):
    rows = [*PROJECT[:2], ["Version", 12], ["Period end", "soon"], ["Purpos", "x"]]
    findings = Findings()
    record = read_fields(open_book(write_book(tmp_path / "a.xlsx", {"Project": rows})), IDENTITY, findings)
    assert (record.values, len(findings)) == ({"methodology": "AMS-II.E", "version": "12"}, 0)
    assert (record.place("version").cell, record.place("option").cell) == ("B3", "B6")


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Title"],
            [],
            [*PROJECT[0], "Guidance"],
            *([*row, "A hint."] for row in PROJECT[1:]),
            ["A heading"],
        ],
        [[None, value, name.upper()] for name, value in PROJECT],
        PROJECT[1:],
        PROJECT[::-1],
        [*PROJECT, PROJECT[-1]],
        [*PROJECT[:3], ["Project start date", "01/03/2020"], PROJECT[4], ["Period end:", "31/12/2021"]],
    ],
    ids=["template", "moved", "no headers", "sorted", "same twice", "text dates"],
)
def test_same_as_the_clean_sheet(read, rows):
    outcome = read(Project=rows)
    assert outcome.found == []
    assert outcome.inputs.project.values == {
        "methodology": "AMS-II.E",
        "version": "12.0",
        "start": date(2020, 3, 1),
        "period_start": date(2021, 1, 1),
        "period_end": date(2021, 12, 31),
    }


@pytest.mark.parametrize(
    ("rows", "code", "cell"),
    [
        ([*PROJECT, ["Baseline strat", "2018-01-01"]], "field-misspelt", "A7"),
        ([*PROJECT, ["Baseline from", "2018-01-01"]], "field-left-out", "A7"),
        ([*PROJECT, ["Programme", "Schools 2030"]], "field-near-miss", "A7"),
        ([*PROJECT, ["Programme", "yes"]], "field-left-out", "A7"),
        ([*PROJECT, ["Prepared by", "Site office"]], "field-unused", "A7"),
        ([*PROJECT, [None, "2018-01-01"]], "field-unused", "B7"),
        ([*PROJECT, ["Period end", "2022-12-31"]], "field-repeated", "B7"),
        ([*PROJECT, ["Purpose", "monitor"]], "choice-unknown", "B7"),
        ([*PROJECT[:-1], ["Period end"]], "value-missing", "B6"),
        ([*PROJECT[:-1], ["Period ned", "2021-12-31"]], "field-missing", "B7"),
        (None, "sheet-missing", "A1"),
    ],
)
def test_faults(read, rows, code, cell):
    assert read(Project=rows).found == [(code, f"Project!{cell}")]
