"""templates/ and samples/ are generated: `python -m xlcalc.examples` writes them afresh."""

import re
import zipfile
from pathlib import Path

import pytest
from support.spreadsheets import ROOT, SAMPLES

import xlcalc
from xlcalc.examples.__main__ import write_all

IMPORTING_SAMPLE = ROOT / "samples" / "imports" / "AMS-II.E-v10-imports.xlsx"
TEMPLATES = sorted(path for path in (ROOT / "templates").glob("*.xlsx") if ".errors" not in path.name)


def contents(path):
    """The sheets and their text, without the styling that differs between versions of XlsxWriter."""
    with zipfile.ZipFile(path) as package:
        names = (
            name
            for name in package.namelist()
            if name.startswith(("xl/worksheets/sheet", "xl/sharedStrings"))
        )
        return {name: package.read(name) for name in names}


def test_they_are_not_stale(tmp_path):
    write_all(tmp_path)
    fresh = {path.relative_to(tmp_path): contents(path) for path in tmp_path.glob("*/*.xlsx")}
    shipped = {path.relative_to(ROOT): contents(path) for path in (*TEMPLATES, *SAMPLES)}
    stale = sorted(
        str(name) for name in fresh.keys() | shipped.keys() if fresh.get(name) != shipped.get(name)
    )
    assert stale == []
    for file in (path for path in (tmp_path / "samples" / "imports").rglob("*") if path.is_file()):
        read = contents if file.suffix == ".xlsx" else Path.read_text
        assert read(ROOT / file.relative_to(tmp_path)) == read(file)


@pytest.mark.parametrize("sample", [*SAMPLES, IMPORTING_SAMPLE], ids=lambda path: path.stem)
def test_each_sample_is_ready(sample):
    assert xlcalc.check(sample).status == "ready"


@pytest.mark.parametrize("template", TEMPLATES, ids=lambda path: path.stem)
def test_a_blank_template_says_what_to_fill(template):
    result = xlcalc.check(template)
    assert (result.status, result.methodology) == (
        "errors",
        re.split(r"-option|-v\d", template.stem)[0],
    )
    assert all(finding.sheet and finding.cell for finding in result.findings)
