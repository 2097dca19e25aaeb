"""A result as other programs spell it on saving: with 15 digits, or with Excel's sharing and 17 digits."""

import re
import shutil
import zipfile
from html import unescape

import pytest
from openpyxl.formula.translate import Translator
from support.input_files import rewrite
from support.office import office
from support.spreadsheets import CASES, ROOT, needs_cases

import xlcalc

SHEETS = r"xl/worksheets/sheet\d+\.xml"
NUMBER = re.compile(r'(<c (?![^>]*t=")[^>]*>(?:<f[^>]*>[^<]*</f>|<f[^>]*/>)?<v>)([^<]+)')
FORMULA = re.compile(r'(<c r="([A-Z]+)(\d+)"[^>]*>)<f>([^<]*)</f>')
INLINE = re.compile(r' t="inlineStr"><is>(.*?)</is>', re.DOTALL)
# Its shortest form has 16 digits and ends in 5, but its exact value is just below that.
AWKWARD = 80.12345678901005


def with_digits(path, digits):
    def spelt(found):
        return f"{found[1]}{float(found[2]):.{digits}g}"

    rewrite(path, lambda xml: NUMBER.sub(spelt, xml), SHEETS)
    return path


def share_formulas(xml):
    """Each run down a column of one formula becomes the first, and references to it."""
    runs, last = [], {}
    for _, column, row, text in FORMULA.findall(xml):
        run, cell = last.get(column), f"{column}{row}"
        follows = run and run["cells"][-1] == f"{column}{int(row) - 1}"
        if (
            follows
            and Translator(run["text"], run["cells"][0]).translate_formula(cell) == f"={unescape(text)}"
        ):
            run["cells"].append(cell)
        else:
            runs.append({"text": f"={unescape(text)}", "cells": [cell]})
            last[column] = runs[-1]
    long = [run["cells"] for run in runs if len(run["cells"]) > 1]
    places = {cell: (index, cells) for index, cells in enumerate(long) for cell in cells}

    def shared(found):
        index, cells = places.get(cell := found[2] + found[3], (None, None))
        if cells is None:
            return found[0]
        if cell != cells[0]:
            return f'{found[1]}<f t="shared" si="{index}"/>'
        return f'{found[1]}<f t="shared" ref="{cell}:{cells[-1]}" si="{index}">{found[4]}</f>'

    return FORMULA.sub(shared, xml)


def as_excel_saves(path):
    with zipfile.ZipFile(path) as package:
        known = package.read("xl/sharedStrings.xml").count(b"<si>")
    strings = []

    def index(found):
        strings.append(f"<si>{found[1]}</si>")
        return f' t="s"><v>{known + len(strings) - 1}</v>'

    def add_strings(xml):
        return re.sub(r' (uniqueC|c)ount="\d+"', "", xml).replace("</sst>", f"{''.join(strings)}</sst>")

    rewrite(path, lambda xml: share_formulas(INLINE.sub(index, xml)), SHEETS)
    rewrite(path, add_strings, r"xl/sharedStrings\.xml")
    rewrite(path, lambda xml: xml.replace(' fullCalcOnLoad="1"', ""), r"xl/workbook\.xml")
    return with_digits(path, 17)


def sheets_of(path):
    with zipfile.ZipFile(path) as package:
        return "".join(
            package.read(name).decode() for name in package.namelist() if re.fullmatch(SHEETS, name)
        )


@pytest.fixture
def result(tmp_path):
    assert float(f"{AWKWARD:.15g}") < AWKWARD
    return xlcalc.calculate(office(used={"A": AWKWARD, "B": 150.1}).save(tmp_path / "office.xlsx")).output


def test_a_save_with_15_digits_passes(result):
    outcome = xlcalc.verify(with_digits(result, 15))
    assert (outcome.fingerprint, outcome.findings) == ("matches", ())


def test_a_result_of_the_first_version_that_lost_its_sixteenth_digit_matches(tmp_path, monkeypatch):
    """That version kept all digits in the cell, so that a save with 15 could round them down."""
    monkeypatch.setattr("xlcalc.writing.result.audit.sheet.__version__", "1.0.0")
    result = xlcalc.calculate(office(used={"A": AWKWARD}).save(tmp_path / "office.xlsx")).output
    rewrite(result, lambda xml: re.sub(r"<v>80\.1234\d+<", f"<v>{AWKWARD:.15g}<", xml), SHEETS)
    assert f"<v>{AWKWARD:.15g}<" in sheets_of(result)
    assert xlcalc.verify(result).fingerprint == "matches"


@pytest.mark.slow
@needs_cases
def test_the_reference_case_of_15_digits_matches_its_fingerprint():
    assert xlcalc.verify(CASES / "excel" / "saved-with-15-digits.result.xlsx").fingerprint == "matches"


def test_a_change_in_the_fourteenth_digit_is_still_a_change(result):
    rewrite(with_digits(result, 15), lambda xml: xml.replace("<v>150.1<", "<v>150.10000000001<"), SHEETS)
    assert xlcalc.verify(result).fingerprint == "differs"


def test_a_save_as_excel_spells_it_passes(result):
    xml = sheets_of(as_excel_saves(result))
    assert ('t="shared" si=' in xml, "inlineStr" in xml, "<v>150.09999999999999<" in xml) == (
        True,
        False,
        True,
    )
    assert xlcalc.verify(result).findings == ()


def test_a_frozen_result_as_excel_spells_it_passes(tmp_path):
    frozen = shutil.copy(ROOT / "tests" / "fixtures" / "format-1" / "TOOL03.result.xlsx", tmp_path / "a.xlsx")
    assert [finding.code for finding in xlcalc.verify(as_excel_saves(frozen)).findings] == ["version-differs"]


def test_an_edit_of_a_shared_formula_is_named_in_every_cell_that_shares_it(result):
    first = re.compile(r'(<f t="shared" ref="([A-Z]+\d+):([A-Z]+\d+)" si="0">[^<]*)')
    ends = {
        cell for found in first.finditer(sheets_of(as_excel_saves(result))) for cell in found.groups()[1:]
    }
    rewrite(result, lambda xml: first.sub(r"\1+0", xml), SHEETS)
    assert ends <= {
        finding.cell for finding in xlcalc.verify(result).findings if finding.code == "formula-changed"
    }
