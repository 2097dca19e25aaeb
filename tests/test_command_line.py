"""The command line, in a process of its own as users run it."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from support.office import xlcalc_command
from support.projects import found, months, office, option_1

import xlcalc
from xlcalc.cli.launcher import NAME, launcher_text
from xlcalc.examples import example_for
from xlcalc.methods.registry import TEMPLATES

pytestmark = pytest.mark.slow


@pytest.fixture
def run(tmp_path):
    def run(*arguments, **environment):
        command = [sys.executable, "-m", "xlcalc", *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, env=os.environ | environment)
        done.stdout, done.stderr = (stream.decode(errors="replace") for stream in (done.stdout, done.stderr))
        assert "Traceback" not in done.stderr
        return done

    return run


@pytest.fixture
def good(tmp_path):
    return office(option_1()).save(tmp_path / "p.xlsx")


def bad(path, name="B"):
    return office(option_1()).read(name, "Electricity", 2021, 1, "MWh").save(path)


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_the_terminal_shows_the_table_the_status_and_the_file(run, good):
    before, done = good.read_bytes(), run("p.xlsx")
    assert (done.returncode, done.stderr, good.read_bytes()) == (0, "", before)
    assert ["2021", "50.00", "30.00", "0.00", "20.00", "20"] in [
        line.split() for line in done.stdout.splitlines()
    ]
    assert "Status: not ready" in done.stdout and "Result: p.result.xlsx" in done.stdout


def test_json_is_one_object_with_the_contracts_keys(run, good):
    printed = json.loads(run("--json", good, "-o", "out.xlsx").stdout)
    amounts = {"baseline": 50, "project": 30, "leakage": 0, "reductions": 20, "claimable": 20}
    assert (printed["methodology"], printed["version"], printed["status"]) == (
        "AMS-II.E",
        "12.0",
        "not ready",
    )
    assert (printed["years"], printed["total"], printed["output"]) == (
        [{"year": 2021, **amounts}],
        amounts,
        "out.xlsx",
    )
    assert set(printed["findings"][0]) == {"code", "severity", "sheet", "cell", "message", "tonnes"}


def test_strict_fails_on_a_warning_and_check_writes_no_result(run, good, tmp_path):
    assert [run("check", good).returncode, run("check", good, "--strict").returncode] == [0, 1]
    assert names(tmp_path) == ["p.xlsx"]
    assert run(good, "--strict").returncode == 1


def test_errors_replace_a_result_and_a_result_replaces_errors(run, good, tmp_path):
    run(good)
    done = run(bad(good), "--json")
    assert (done.returncode, json.loads(done.stdout)["findings"][0]["cell"]) == (1, "A6")
    assert names(tmp_path) == ["p.errors.xlsx", "p.result.outdated.xlsx", "p.xlsx"]
    assert openpyxl.load_workbook(tmp_path / "p.errors.xlsx")["Readings"]["A6"].comment
    run(office(option_1()).save(good))
    assert names(tmp_path) == ["p.errors.outdated.xlsx", "p.result.outdated.xlsx", "p.result.xlsx", "p.xlsx"]


def test_the_input_is_never_overwritten(run, good, tmp_path):
    before = good.read_bytes()
    os.link(good, tmp_path / "link.xlsx")
    for output in ("p.xlsx", good, "link.xlsx"):
        done = run("p.xlsx", "-o", output)
        assert (done.returncode, "never overwritten" in done.stderr) == (2, True)
    assert good.read_bytes() == before


@pytest.mark.parametrize("content", [b"", b"plain text", b"PK\x03\x04cut off", None])
def test_an_unreadable_file_gets_one_sentence(run, tmp_path, content):
    if content is not None:
        (tmp_path / "p.xlsx").write_bytes(content)
    done = run("p.xlsx")
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)


def test_a_result_that_is_open_in_excel(good, monkeypatch):
    previous = xlcalc.calculate(good).output
    before = previous.read_bytes()

    def locked(*_):
        raise PermissionError(13, "The process cannot access the file")

    monkeypatch.setattr(Path, "replace", locked)
    for source in (good, bad(good.with_name("q.xlsx"))):
        with pytest.raises(xlcalc.OutputError, match="open in Excel"):
            xlcalc.calculate(source, previous)
    assert previous.read_bytes() == before


def test_an_errors_file_that_is_open_only_warns(good, monkeypatch):
    errors, replace = xlcalc.calculate(bad(good)).output, Path.replace

    def locked(old, new):
        if errors in (old, new):
            raise PermissionError(13, "The process cannot access the file")
        return replace(old, new)

    monkeypatch.setattr(Path, "replace", locked)
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    again = xlcalc.calculate(good)
    assert (again.status, again.output, again.findings[0].code) == ("errors", None, "id-unknown")
    mended = xlcalc.calculate(office(option_1()).save(good))
    assert (mended.total.claimable, mended.output.exists()) == (20, True)
    assert [f.severity for r in (again, mended) for f in found(r, "errors-file-open")] == ["warning"] * 2
    assert xlcalc.verify(mended.output).passed


def test_one_mistake_in_many_rows_is_one_message(tmp_path):
    project = office(option_1(), after=None).read("A", "Electricity", months(2021), 5, "kW")
    path = project.read("Z", "Electricity", 2021, 1, "MWh").save(tmp_path / "p.xlsx")
    errors = [line for line in xlcalc_command(path).stdout.splitlines() if line.startswith("error")]
    assert [line.split(": ")[1] for line in errors] == [
        "Readings!F5, F6, F7, F8, F9 ... (12 like this)",
        "Readings!A17",
    ]
    assert len(found(xlcalc.check(path), "unit-wrong-kind")) == 12
    assert openpyxl.load_workbook(tmp_path / "p.errors.xlsx")["Readings"]["F16"].comment


def test_users_text_cannot_steer_the_terminal(run, tmp_path):
    done = run(bad(tmp_path / "p.xlsx", "[red]x\x1b[2J\x9b\u202e[/]"), FORCE_COLOR="")
    assert "[red]x" in done.stdout
    assert not {"\x1b", "\x9b", "\u202e"} & set(done.stdout)


def test_a_legacy_console_and_a_non_ascii_path(run, good, tmp_path):
    shutil.copy(good, tmp_path / "项目 é.xlsx")
    assert run("项目 é.xlsx", PYTHONIOENCODING="cp437").returncode == 0
    assert (tmp_path / "项目 é.result.xlsx").exists()


def test_help_version_and_no_arguments(run):
    assert "xlcalc new AMS-II.E --example" in run().stdout
    assert run("--version").stdout.split() == ["xlcalc", xlcalc.__version__]
    shown = run("--help").stdout
    assert all(
        word in shown for word in ("--json", "--strict", "--open", "new", "check", "verify", "diff", "next")
    )
    assert run("--nonsense").returncode == 2


@pytest.mark.parametrize("template", TEMPLATES.values(), ids=list(TEMPLATES))
def test_every_template_has_an_example(template):
    assert example_for(template, frozenset()).template.startswith(template.methodology)


def test_the_example_of_tool03_version_02_says_which_text_it_cites(run, tmp_path):
    assert run("new", "TOOL03-v02", "kiln.xlsx", "--example").returncode == 0
    result = xlcalc.calculate(tmp_path / "kiln.xlsx", output=tmp_path / "result.xlsx")
    assert (result.version, result.status) == ("02", "ready")
    audit = openpyxl.load_workbook(tmp_path / "result.xlsx")["Audit"]
    assert any("cited by its number in 03.0" in str(cell) for row in audit.values for cell in row)


def test_new(run, tmp_path):
    assert run("new", "ams-ii.e", "--option", "3", "--example", "homes").returncode == 0
    assert xlcalc.check(tmp_path / "homes.xlsx").status == "ready"
    assert run("new", "AMS-II.E", "--with", "sampling").returncode == 0
    assert "Group" in next(openpyxl.load_workbook(tmp_path / "AMS-II.E-option1.xlsx")["Buildings"].values)
    for refused in (
        ["AMS-II.E", "homes.xlsx"],
        ["AMS-II.F", "--version", "10"],
        ["TOOL03", "--with", "sampling"],
    ):
        assert run("new", *refused).returncode == 2
    assert "AMS-II.H" in run("new").stdout


def test_open_hands_the_result_to_the_desktop(good, monkeypatch):
    opened = []
    monkeypatch.setattr("click.launch", lambda path: opened.append(path) or 0)
    xlcalc_command(good, "--open")
    assert opened == [str(good.with_name("p.result.xlsx").resolve())]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX terminal")
def test_progress_shows_on_a_terminal_only(run, good, tmp_path):
    assert "Calculating" not in run(tmp_path).stderr
    ours, theirs = os.openpty()
    environment = os.environ | {"TERM": "xterm"}
    subprocess.run([sys.executable, "-m", "xlcalc", tmp_path], stdout=theirs, stderr=theirs, env=environment)
    assert b"Calculating" in os.read(ours, 1 << 16)


def test_the_launcher_passes_files_on_and_waits(run, tmp_path):
    assert run("launcher").returncode == 0
    assert (tmp_path / NAME).read_bytes().decode() == launcher_text(sys.executable)
    lines = launcher_text(r"C:\100% é\python.exe").split("\r\n")
    assert lines[-4:] == [r'"C:\100%% é\python.exe" -P -m xlcalc %*', "echo.", "pause", ""]
