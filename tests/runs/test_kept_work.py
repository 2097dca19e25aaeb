"""No command loses what a user typed, and a folder counts each activity once.

The office saves 35 t: see `support.office`.
"""

import json
import shutil
import zipfile
from concurrent.futures import ThreadPoolExecutor

import docx
import openpyxl
import pytest
from support.input_files import rewrite
from support.office import office, xlcalc_command
from support.spreadsheets import ROOT

import xlcalc
from xlcalc.cli.launcher import NAME as LAUNCHER
from xlcalc.runs.output_kinds import OutputKind, output_kind

FIXTURES = ROOT / "tests" / "fixtures"


@pytest.fixture(autouse=True)
def in_one_process(monkeypatch):
    """Starting processes takes longer than these small workbooks do."""
    pool = "xlcalc.commands.programme.activities.ProcessPoolExecutor"
    monkeypatch.setattr(pool, lambda *_: ThreadPoolExecutor(1))


@pytest.fixture
def source(tmp_path):
    return office().save(tmp_path / "p.xlsx")


def spoil(path):
    return office().read("Nobody", "Electricity", 2021, 1, "MWh").save(path)


def work_in(path):
    book = openpyxl.load_workbook(path)
    book.create_sheet("Mine")["A1"] = "my work"
    book.save(path)
    return path.read_bytes()


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_an_untouched_result_is_replaced_and_each_changed_one_is_kept(source, tmp_path):
    xlcalc.calculate(source)
    result = xlcalc.calculate(source).output
    assert names(tmp_path) == ["p.result.xlsx", "p.xlsx"]
    for number in (1, 2):
        work = work_in(result)
        assert f"kept as p.result.edited-{number}.xlsx" in xlcalc_command(source).output
        assert (tmp_path / f"p.result.edited-{number}.xlsx").read_bytes() == work


def test_a_change_that_leaves_the_rest_of_the_file_alone_is_seen(source, tmp_path):
    result = xlcalc.calculate(source).output
    rewrite(result, lambda xml: xml.replace("<v>150<", "<v>151<"), r"xl/worksheets/sheet\d+\.xml")
    assert "file-kept" in {finding.code for finding in xlcalc.calculate(source).findings}


@pytest.mark.parametrize("release", ["format-1", "1.1.0"])
def test_the_result_of_an_earlier_release_is_kept(release, source, tmp_path):
    """It has no seal, so nothing shows that it is untouched."""
    old = shutil.copy(FIXTURES / release / "TOOL03.result.xlsx", tmp_path / "old.xlsx")
    before = old.read_bytes()
    xlcalc.calculate(source, old)
    assert (tmp_path / "old.edited-1.xlsx").read_bytes() == before


@pytest.mark.parametrize("has_properties", [True, False])
def test_a_mended_errors_copy_is_kept(has_properties, source, tmp_path):
    spoil(source)
    if not has_properties:
        with zipfile.ZipFile(source) as whole:
            parts = {name: whole.read(name) for name in whole.namelist() if name != "docProps/core.xml"}
        with zipfile.ZipFile(source, "w") as bare:
            for name, part in parts.items():
                bare.writestr(name, part.replace(b"/metadata/core-properties", b"/unused"))
    xlcalc_command("check", source)
    errors = xlcalc.calculate(source).output
    assert names(tmp_path) == ["p.errors.xlsx", "p.xlsx"]
    work = work_in(errors)
    assert "kept as p.errors.edited-1.xlsx" in xlcalc_command("check", source).output
    assert (tmp_path / "p.errors.edited-1.xlsx").read_bytes() == work


def test_a_changed_outdated_file_is_kept(source, tmp_path):
    work = work_in(xlcalc.calculate(source).output)
    for _ in range(2):
        xlcalc.calculate(spoil(source))
        xlcalc.calculate(office().save(source))
    assert (tmp_path / "p.result.outdated.edited-1.xlsx").read_bytes() == work
    assert sum("edited" in name for name in names(tmp_path)) == 1


def test_a_failed_write_leaves_the_changed_file_where_it_was(source, tmp_path, monkeypatch):
    work = work_in(xlcalc.calculate(source).output)

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(xlcalc.OutputError, match="no room"):
        xlcalc.calculate(source)
    assert (names(tmp_path), (tmp_path / "p.result.xlsx").read_bytes()) == (["p.result.xlsx", "p.xlsx"], work)


@pytest.mark.parametrize(("command", "written"), [("diff", "p.diff"), ("calculate", "programme.summary")])
def test_a_changed_comparison_or_summary_is_kept(command, written, source, tmp_path):
    call = ("diff", source, source) if command == "diff" else (tmp_path,)
    xlcalc_command(*call)
    assert "kept as" not in xlcalc_command(*call).output
    work = work_in(tmp_path / f"{written}.xlsx")
    assert f"kept as {written}.edited-1.xlsx" in xlcalc_command(*call).output
    assert (tmp_path / f"{written}.edited-1.xlsx").read_bytes() == work
    assert output_kind(tmp_path / f"{written}.edited-1.xlsx") in (OutputKind.COMPARISON, OutputKind.SUMMARY)


def test_a_report_is_kept_if_only_its_footer_was_changed(source):
    xlcalc.report(source)
    report = xlcalc.report(source)
    assert report.kept is None
    rewrite(report.output, lambda xml: xml.replace("<w:t>", "<w:t>Draft ", 1), r"word/footer\d*\.xml")
    assert xlcalc.report(source, report.output).kept.name == "p.report.edited-1.docx"


def test_a_changed_launcher_is_kept(tmp_path):
    xlcalc_command("launcher", tmp_path)
    assert "kept as" not in xlcalc_command("launcher", tmp_path).output
    (tmp_path / LAUNCHER).write_bytes((tmp_path / LAUNCHER).read_bytes().replace(b"%*", b"--open %*"))
    assert "kept as" in xlcalc_command("launcher", tmp_path).output


@pytest.mark.parametrize("command", ["calculate", "errors", "diff", "programme", "next"])
def test_no_command_writes_onto_a_workbook_of_the_users_own(command, source, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    other = shutil.copy(ROOT / "samples" / "TOOL03.xlsx", tmp_path / "elsewhere" / "other.xlsx")
    if command == "errors":
        spoil(source)
    calls = {"diff": ("diff", source, source), "programme": (tmp_path,), "next": ("next", source)}
    call, before = (*calls.get(command, (source,)), "-o", other), other.read_bytes()
    refused = xlcalc_command(*call)
    assert (refused.exit_code, "may hold your work" in refused.stderr, other.read_bytes()) == (
        2,
        True,
        before,
    )
    other.write_bytes(b"")
    assert xlcalc_command(*call).exit_code == (command == "errors")
    assert (other.stat().st_size > 0) == (command != "errors")


def test_a_report_is_not_written_onto_a_document_of_the_users_own(source, tmp_path):
    docx.Document().save(tmp_path / "letter.docx")
    before = (tmp_path / "letter.docx").read_bytes()
    refused = xlcalc_command("report", source, "-o", tmp_path / "letter.docx")
    assert (refused.exit_code, (tmp_path / "letter.docx").read_bytes()) == (2, before)


def programme(*arguments):
    told = json.loads(xlcalc_command(*arguments, "--json").stdout)
    return told["total"]["claimable"], [
        (finding["code"], finding["severity"]) for finding in told["findings"]
    ]


def test_a_copy_of_a_result_is_no_second_activity(source, tmp_path):
    shutil.copy(xlcalc.calculate(source).output, tmp_path / "p.result - Copy.xlsx")
    shutil.copy(FIXTURES / "format-1" / "AMS-II.F.result.xlsx", tmp_path / "sent.xlsx")
    assert programme(tmp_path) == (35, [("file-passed-over", "note"), ("file-passed-over", "warning")])


def test_a_workbook_is_run_whatever_its_name_or_past(source, tmp_path):
    """One is named like an output, and the other was mended in its marked copy."""
    source.rename(tmp_path / "a.summary.xlsx")
    mended = xlcalc.calculate(spoil(source)).output
    book = openpyxl.load_workbook(mended)
    book["Readings"].delete_rows(book["Readings"].max_row)
    book["Project"].append(["Project title", "Another office"])
    book.save(source)
    assert programme(tmp_path)[0] == 70


def test_a_named_file_is_run_or_mentioned(source, tmp_path):
    result = xlcalc.calculate(source).output
    (tmp_path / "notes.txt").write_text("notes")
    assert programme(source, result, tmp_path / "notes.txt") == (35, [("file-passed-over", "warning")] * 2)
    other = office(used={"A": 60}).save(tmp_path / "q.xlsx")
    # The other office saves 20 MWh more, at 0.5 tCO2/MWh.
    assert programme(result, other)[0] == 35 + 45


def test_two_activities_with_one_fingerprint_count_once(source, tmp_path):
    shutil.copy(source, tmp_path / "p - Copy.xlsx")
    assert programme(tmp_path) == (35, [("activity-repeated", "warning")])
    assert "p - Copy.xlsx holds the same inputs as p.xlsx" in xlcalc_command(tmp_path).output
