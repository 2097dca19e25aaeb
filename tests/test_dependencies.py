"""The versions of libraries that a release allows, and those that the Windows zip holds."""

import re
import tomllib

import pytest
import xlsxwriter
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from support.office import xlcalc_command
from support.spreadsheets import ROOT

from xlcalc.writing.toolkit.book import TESTED_XLSXWRITER

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
ALLOWED = {canonicalize_name(each.name): each.specifier for each in map(Requirement, PROJECT["dependencies"])}


def test_the_zip_has_every_dependency_at_an_exact_and_allowed_version():
    lines = (ROOT / "packaging" / "windows-libraries.txt").read_text(encoding="utf-8").splitlines()
    # So no line can name a host or an index.
    assert all(re.fullmatch(r"[a-z0-9-]+==[\w.]+", line) for line in lines)
    exact = dict(line.split("==") for line in lines)
    assert {name: exact.get(name, "0") in versions for name, versions in ALLOWED.items()} == dict.fromkeys(
        ALLOWED, True
    )


def test_only_tested_versions_of_xlsxwriter_can_be_installed():
    near = [f"{major}.{minor}.{patch}" for major in (3, 4) for minor in range(10) for patch in range(20)]
    assert tuple(ALLOWED["xlsxwriter"].filter(near)) == TESTED_XLSXWRITER


@pytest.mark.parametrize("version", ["3.2.9", "3.4.0"])
def test_another_version_of_xlsxwriter_writes_nothing_and_says_what_to_do(version, monkeypatch, tmp_path):
    monkeypatch.setattr(xlsxwriter, "__version__", version)
    outcome = xlcalc_command("new", "AMS-II.F", tmp_path / "farm.xlsx")
    said = " ".join(outcome.output.split())
    assert outcome.exit_code == 2
    assert f"XlsxWriter is at version {version}" in said
    assert f"pip install XlsxWriter=={TESTED_XLSXWRITER[-1]}" in said
    assert not list(tmp_path.iterdir())
