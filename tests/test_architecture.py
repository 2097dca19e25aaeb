"""Imports run one way."""

import ast
import graphlib

import pytest
from support.spreadsheets import ROOT

SOURCE = ROOT / "src" / "xlcalc"
CORE = {"version", "model", "reference", "schema"}
ONE_RUN = CORE | {"reading", "methods", "writing", "pipeline", "outputs", "result", "api"}
MAY_IMPORT = {
    "model": set(),
    "reference": {"model"},
    "schema": {"model", "reference"},
    "reading": CORE,
    "methods": CORE,
    "writing": CORE,
    "pipeline": CORE | {"reading", "methods"},
    **dict.fromkeys(
        ("outputs", "result", "api", "examples", "verification", "comparison", "following", "programme"),
        ONE_RUN,
    ),
}
FILE_LIBRARIES = {"openpyxl", "xlsxwriter", "python_calamine", "xlrd", "formulas", "formualizer", "zipfile"}
NETWORK_LIBRARIES = {"socket", "ssl", "http", "urllib.request", "requests", "ftplib", "smtplib"}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def imports_of(part):
    paths = [*(SOURCE / part).rglob("*.py"), *SOURCE.glob(f"{part}.py")]
    assert paths, part
    return {tuple(name.split(".")) for path in paths for name in imports(path)}


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_each_part_imports_only_what_is_below_it(part):
    assert {name[1] for name in imports_of(part) if name[0] == "xlcalc"} - {part} <= MAY_IMPORT[part]


def test_every_part_is_listed():
    parts = {path.stem for path in SOURCE.iterdir() if not path.name.startswith(("_", "py.", "."))}
    assert parts == {*MAY_IMPORT, "cli", "version"}


@pytest.mark.parametrize("part", ["model", "reference", "schema", "methods"])
def test_the_equations_know_no_file_format(part):
    assert not {name[0] for name in imports_of(part)} & FILE_LIBRARIES


def test_nothing_imports_a_network_library():
    assert not {part for name in imports_of("") for part in (name[0], ".".join(name[:2]))} & NETWORK_LIBRARIES


def test_the_packages_of_methods_form_no_circle():
    packages = [path.name for path in (SOURCE / "methods").iterdir() if (path / "__init__.py").exists()]
    needs = {
        p: {name[2] for name in imports_of(f"methods/{p}") if name[:2] == ("xlcalc", "methods")} - {p}
        for p in packages
    }
    assert next(iter(graphlib.TopologicalSorter(needs).static_order())) == "common"
