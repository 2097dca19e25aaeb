"""Files that cannot be read at all."""

import hashlib
import random
import struct
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from support.input_files import HEADERS, Formula, Outcome, reading, rewrite, write_book

from xlcalc.reading import UnreadableFileError, limits, open_book

COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504)


@pytest.fixture
def path(tmp_path):
    return write_book(tmp_path / "a.xlsx", {})


def refusal(path):
    with pytest.raises(UnreadableFileError) as caught:
        Outcome(path)
    message = str(caught.value)
    assert message.startswith(path.name) and message.endswith(".") and ". " not in message
    return message


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"ID,Item\n", "not a spreadsheet"),
        (b"%PDF-1.7", "not a spreadsheet"),
        (b"<html><table>", "not a spreadsheet"),
        (COMPOUND_FILE + "WordDocument\0".encode("utf-16-le"), "not a spreadsheet"),
        (COMPOUND_FILE + "EncryptedPackage\0".encode("utf-16-le"), "password"),
        (COMPOUND_FILE, "cut off"),
    ],
    ids=["empty", "csv", "pdf", "html", "doc", "encrypted", "cut xls"],
)
def test_other_files(path, data, cause):
    path.write_bytes(data)
    assert cause in refusal(path)


def test_missing_file_and_folder(tmp_path):
    assert "not found" in refusal(tmp_path / "absent.xlsx")
    assert "is a folder" in refusal(tmp_path)


def test_locked_file(path, monkeypatch):
    def locked(self):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "read_bytes", locked)
    assert "is locked" in refusal(path)


def test_cut_off_file(path):
    path.write_bytes(path.read_bytes()[:2000])
    assert "cut off" in refusal(path)


def test_cut_off_sheet_does_not_pass_for_a_short_one(path):
    assert "cut off" in refusal(rewrite(path, lambda xml: xml[: xml.rindex("<row ")]))


def test_other_zip_and_protected_ods(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("word/document.xml", "<document/>")
    assert "not a spreadsheet" in refusal(path)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest><encryption-data/></manifest>")
    assert "password" in refusal(path)


@pytest.mark.parametrize("part", ["workbook", "styles", "sharedStrings", "worksheets/sheet1"])
def test_entity_definitions(path, part):
    rewrite(path, lambda xml: xml.replace("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>', 1), f"xl/{part}.xml")
    assert "XML definitions" in refusal(path)


@pytest.mark.parametrize(
    ("cell", "row", "column"),
    [("XFD1048576", 1048576, "XFD"), ("A1048576", 1048576, "B"), ("XFD5000", 5000, "XFD")],
)
def test_a_far_stray_cell_is_named(path, cell, row, column):
    write_book(path, {}, lambda book: book.get_worksheet_by_name("Project").write(cell, "x"))
    assert f'row {row} and across to column {column} on sheet "Project"' in refusal(path)


def test_formats_down_to_the_last_row_count_for_nothing(read):
    def paint(book):
        book.get_worksheet_by_name("Readings").write_blank(
            "XFD1048576", None, book.add_format({"num_format": 9})
        )

    outcome = read(adjust=paint)
    assert (outcome.found, outcome.column("quantity"), outcome.inputs["Readings"].next_row) == ([], [100], 3)


def test_other_sheets_are_not_loaded_or_limited(read):
    def add(book):
        for name in ("Summary", "Audit", "Fuel factors", "Electricity readings"):
            book.add_worksheet(name).write("XFD1048576", 1)

    assert read(adjust=add).found == []


@pytest.mark.parametrize("limit", ["MAX_FILE_BYTES", "MAX_UNPACKED_BYTES", "MAX_ROWS", "MAX_CELLS"])
def test_limits(path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 5)
    assert "over the limit" in refusal(path)


def test_the_limits_allow_half_a_million_readings_with_every_column():
    limits.check_extent("Readings", 550_000, 20)
    with pytest.raises(limits.RefusedError):
        limits.check_extent("Readings", 600_001, 1)


def test_a_part_that_understates_its_size(path):
    data = bytearray(path.read_bytes())
    # The unpacked size stands 22 bytes before the name in a zip's directory.
    struct.pack_into("<I", data, data.rindex(b"xl/sharedStrings.xml") - 22, 10)
    path.write_bytes(data)
    assert "damaged" in refusal(path)


def test_a_newer_error_value_does_not_make_the_file_unreadable(path):
    write_book(path, {"Readings": [HEADERS, reading(Formula("=G1:G3", "#REF!"))]})
    rewrite(path, lambda xml: xml.replace("#REF!", "#SPILL!"))
    assert Outcome(path).found == [("error-value", "Readings!E2")]


def test_damage_anywhere_gives_a_refusal_or_records(path):
    clean, chance, refused = path.read_bytes(), random.Random(1), 0

    def damage(xml):
        at = chance.randrange(len(xml))
        return xml[:at] + chance.choice(["", "<", '"', "9", "A", " "]) + xml[at + chance.randrange(9) :]

    for _ in range(100):
        path.write_bytes(clean)
        try:
            Outcome(rewrite(path, damage, r"xl/worksheets/sheet3\.xml"))
        except UnreadableFileError:
            refused += 1
    assert 0 < refused < 100


def test_the_fingerprint_and_cells_are_of_the_bytes_read(path):
    expected, book = hashlib.sha256(path.read_bytes()).hexdigest(), open_book(path)
    path.unlink()
    assert (book.sha256, book.grid("Readings")[0]) == (expected, HEADERS)


def test_an_ordinary_file_imports_no_other_spreadsheet_library(path):
    script = (
        "import sys, pathlib, xlcalc.reading as r; r.open_book(pathlib.Path(sys.argv[1])).grid('Project');"
        "print({'openpyxl', 'xlrd'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, path], text=True).strip() == "set()"
