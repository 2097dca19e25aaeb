"""Imports run one way."""

import ast
import graphlib
import re

import pytest
from support.spreadsheets import ROOT

SOURCE = ROOT / "src" / "xlcalc"
# From the ground up. Each part imports only from the floors below its own.
FLOORS = {
    "": [
        {"version", "system", "model"},
        {"equations", "reference"},
        {"schema"},
        {"steps"},
        {"reading", "methods", "writing"},
        {"pipeline", "examples"},
        {"runs"},
        {"api"},
        {"commands"},
        {"cli"},
    ],
    "steps": [
        {"inputs"},
        {"intake"},
        {"metering"},
        {"fuels", "electricity"},
        {"chain"},
        {"leakage", "claim"},
        {"sites"},
        {"weather"},
    ],
    "writing": [{"toolkit"}, {"result", "template", "errors"}],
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


@pytest.mark.parametrize("package", FLOORS)
def test_each_part_imports_only_what_is_below_it(package):
    prefix, below = ("xlcalc", package) if package else ("xlcalc",), set()
    for floor in FLOORS[package]:
        for part in floor:
            names = imports_of(f"{package}/{part}".lstrip("/"))
            assert {n[len(prefix)] for n in names if n[: len(prefix)] == prefix} - {part} <= below, part
        below |= floor
    assert below == {
        path.stem for path in (SOURCE / package).iterdir() if not path.name.startswith(("_", "py.", "."))
    }


@pytest.mark.parametrize("part", ["reading", "writing"])
def test_reading_and_writing_know_no_step(part):
    assert ("xlcalc", "steps") not in {name[:2] for name in imports_of(part)}


def test_no_folder_is_crowded():
    assert {f.name: n for f in SOURCE.rglob("*") if (n := len(list(f.glob("[!_]*.py")))) > 20} == {}


@pytest.mark.parametrize("part", ["model", "reference", "equations", "schema", "steps", "methods"])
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
    assert set(graphlib.TopologicalSorter(needs).static_order()) == set(packages)


def nodes_in(*parts):
    for path in (path for part in parts for path in (SOURCE / part).rglob("*.py")):
        yield from ((path, node) for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))))


def test_the_equations_import_only_the_expression_engine():
    engine = {("model", "expressions"), ("model", "texts")}
    assert {name[1:3] for name in imports_of("equations") if name[0] == "xlcalc"} <= engine


def test_only_the_equations_cite_one_by_number():
    citing = {
        path.relative_to(SOURCE).as_posix()
        for path in SOURCE.rglob("*.py")
        if re.search(r"(?i)\b(equations?|eq\.) [\d{]|\.equation\(", path.read_text(encoding="utf-8"))
    }
    # The Word report numbers its own equations.
    assert {name for name in citing if not name.startswith(("equations/", "commands/report/"))} == {
        "model/texts.py"
    }


def test_no_constructor_writes_a_table_or_a_finding():
    writing = {"table", "report", "needs_explaining", "interpret", "label", "apply"}
    constructors = [
        (path, node)
        for path, node in nodes_in("steps", "methods")
        if isinstance(node, ast.FunctionDef) and node.name in ("__init__", "__post_init__")
    ]
    assert constructors
    for path, constructor in constructors:
        calls = (node.func for node in ast.walk(constructor) if isinstance(node, ast.Call))
        assert not {call.attr for call in calls if isinstance(call, ast.Attribute)} & writing, path


def test_no_step_sets_an_attribute_of_another_object():
    assignments = [
        (path, target)
        for path, node in nodes_in("steps", "methods")
        if isinstance(node, ast.Assign | ast.AnnAssign)
        for target in ast.walk(node)
        if isinstance(target, ast.Attribute) and isinstance(target.ctx, ast.Store)
    ]
    assert assignments
    assert [f"{path.name}:{at.lineno}" for path, at in assignments if ast.unparse(at.value) != "self"] == []


# The fields of a Reading that tell its form, and the names of the forms.
FORM_FIELDS = {"summed", "is_hourly", "dated_by", "stated_for", "is_typical", "season"}
FORM_NAMES = {"USE", "DIAL", "ADVANCE", "DELIVERY", "NO_DELIVERY", "STOCK_FALL", "TypicalMonth"}


def asks_about_the_form(node):
    """Writing a form into a new row, as `xlcalc next` does, asks nothing."""
    if isinstance(node, ast.Attribute):
        is_of_a_reading = re.search(r"(^|[._])(r|reading|load)$", ast.unparse(node.value))
        return node.attr in FORM_FIELDS or bool(
            is_of_a_reading and node.attr in ("form", "other", "delivered")
        )
    if isinstance(node, ast.Subscript):
        return ast.unparse(node.slice) == "'recorded_as'"
    if isinstance(node, ast.Compare | ast.Call):
        parts = (part for part in ast.walk(node) if isinstance(part, ast.Name))
        is_test = isinstance(node, ast.Compare) or ast.unparse(node.func) == "isinstance"
        return is_test and any(part.id in FORM_NAMES for part in parts)
    return False


def test_nothing_above_intake_asks_about_the_form_of_a_reading():
    floors = FLOORS["steps"][FLOORS["steps"].index({"intake"}) + 1 :]
    above = [*(f"steps/{part}" for floor in floors for part in floor), "methods", "commands", "writing"]
    assert [
        f"{path.name}:{node.lineno}" for path, node in nodes_in(*above) if asks_about_the_form(node)
    ] == []
    assert sum(asks_about_the_form(node) for _, node in nodes_in("steps/intake")) > 20
