"""Odd names, numbers and files give a sound result or a clear message, and never a traceback."""

import subprocess
import sys
import zipfile

import pytest
from support.office import office, xlcalc_command
from support.spreadsheets import ROOT

import xlcalc
from xlcalc.commands.verify import engines

sys.path.append(str(ROOT / "benchmarks"))
import odd_edits


@pytest.fixture(autouse=True)
def quick_engine(monkeypatch):
    monkeypatch.setattr(engines, "MOST_FORMULAS", 0)


def run_edited(name, folder, changes, with_report=False):
    """`changes` takes a cell of the sample, and gives its new value or None."""
    sample = odd_edits.load(ROOT / "samples" / f"{name}.xlsx")
    changed = {cell: value for cell in sample.cells if (value := changes(cell)) is not None}
    assert changed
    odd_edits.write_edited(sample, changed, folder / "odd.xlsx")
    return odd_edits.faults_of_run(folder / "odd.xlsx", with_report)


@pytest.mark.parametrize("text", ["Gas!A1", "P&G a\x01b \ufffe " + "&" * 150])
def test_an_odd_name_of_a_fuel_or_project_stays_text(text, tmp_path):
    def changes(cell):
        return text if cell.value == "Coal" or cell.header == "Project title" else None

    assert run_edited("TOOL03", tmp_path, changes, with_report=True) == ("ready", [])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["AMS-II.E-v10", "AMS-II.H"])
def test_readings_near_a_thousand_million_pass_their_own_verify(name, tmp_path):
    cells = odd_edits.load(ROOT / "samples" / f"{name}.xlsx").cells
    amounts = sorted(cell.value for cell in cells if (cell.sheet, cell.header) == ("Readings", "Quantity"))

    def changes(cell):
        is_amount = (cell.sheet, cell.header) == ("Readings", "Quantity")
        return cell.value * 1.0123e9 / amounts[len(amounts) // 2] if is_amount else None

    assert run_edited(name, tmp_path, changes) == ("not ready", [])


def test_a_number_too_small_for_a_spreadsheet_is_an_error(tmp_path):
    result = xlcalc.check(office(used={"A": 5e-324}).save(tmp_path / "p.xlsx"))
    assert (result.findings[0].code, result.findings[0].sheet) == ("number-unreadable", "Readings")


def test_no_row_of_the_errors_copy_is_higher_than_excel_allows(tmp_path):
    project = office().read("word " * 2000, "Electricity", 2021, 1, "MWh")
    errors = xlcalc.calculate(project.save(tmp_path / "p.xlsx")).output
    with zipfile.ZipFile(errors) as package:
        assert any(b'ht="409"' in package.read(name) for name in package.namelist())
    assert list(odd_edits.faults_of_file(errors)) == []


@pytest.mark.parametrize("command", ["calculate", "check", "verify", "report", "next", "diff", "new"])
def test_a_name_of_260_characters_gets_one_sentence(command, tmp_path):
    source, long = office().save(tmp_path / "p.xlsx"), tmp_path / ("n" * 260)
    calls = {
        "calculate": [(f"{long}.xlsx",), (source, "-o", f"{long}.xlsx"), (source, source, "-o", long)],
        "report": [(command, f"{long}.xlsx"), (command, source, "-o", f"{long}.docx")],
        "next": [(command, source, f"{long}.xlsx")],
        "diff": [(command, source, source, "-o", f"{long}.xlsx")],
        "new": [(command, "TOOL07", f"{long}.xlsx")],
    }
    for call in calls.get(command, [(command, f"{long}.xlsx")]):
        outcome = xlcalc_command(*call)
        assert (outcome.exit_code, outcome.stderr.count("\n")) == (2, 1), call


def test_a_report_that_is_open_says_so(tmp_path, monkeypatch):
    source = office().save(tmp_path / "p.xlsx")
    (tmp_path / "p.report.docx").touch()

    def locked(*_):
        raise PermissionError(13, "The process cannot access the file")

    monkeypatch.setattr("pathlib.Path.replace", locked)
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    with pytest.raises(xlcalc.OutputError, match="open in Word"):
        xlcalc.report(source)


@pytest.mark.slow
@pytest.mark.parametrize(
    "call", ["p.xlsx", "report p.xlsx", "next p.xlsx", "diff p.xlsx p.xlsx", "new TOOL07"]
)
def test_a_full_disk_gets_one_sentence(call, tmp_path):
    """A limit on the size of a file makes a write fail half-way, as a full disk does."""
    resource = pytest.importorskip("resource")
    office().save(tmp_path / "p.xlsx")
    done = subprocess.run(
        [sys.executable, "-B", "-m", "xlcalc", *call.split()],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)),
    )
    assert (done.returncode, done.stderr.count("\n"), "no room" in done.stderr) == (2, 1, True), done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["p.xlsx"]


@pytest.mark.slow
def test_a_share_of_the_seeded_edits_has_no_fault(tmp_path):
    """`python benchmarks/odd_edits.py` makes 1,000."""
    outcomes = [odd_edits.try_seed(seed, tmp_path) for seed in range(50)]
    assert [(words, faults) for words, _, faults in outcomes if faults] == []
    assert {status for _, status, _ in outcomes} >= {"errors", "ready"}
