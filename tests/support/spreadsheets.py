"""LibreOffice as an independent spreadsheet program, and the shared reference cases."""

import io
import os
import re
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import openpyxl
import pytest

ROOT = Path(__file__).parents[2]
# Not the results that running a sample leaves beside it.
SAMPLES = sorted(
    path for path in (ROOT / "samples").glob("*.xlsx") if not re.search(r"\.(result|errors)", path.name)
)
CASES = ROOT.parent / "shared" / "cases"

needs_cases = pytest.mark.skipif(not CASES.is_dir(), reason="the reference cases are not beside the checkout")
needs = pytest.mark.needs
needs_libreoffice = needs("soffice")
needs_downloads = pytest.mark.skipif(
    not os.environ.get("XLCALC_ALL_TESTS"), reason="downloads packages; set XLCALC_ALL_TESTS=1 to run it"
)


@cache
def _profile():
    """One for each process: making it takes longer than most conversions."""
    return tempfile.TemporaryDirectory()


def saved_by_libreoffice(paths, folder, extension="xlsx", timeout=1800):
    """Copies in `folder`, opened and saved again. Stored values are kept; formulas without one are calculated."""
    command = ["soffice", f"-env:UserInstallation={Path(_profile().name).as_uri()}", "--headless"]
    command += ["--convert-to", extension, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=timeout)
    return [Path(folder, f"{Path(path).stem}.{extension}") for path in paths]


def without_stored_values(path, target, edits=None):
    """Saving through openpyxl drops every stored value. `edits` maps (sheet, cell) to a new value."""
    book = openpyxl.load_workbook(path)
    for (sheet, cell), value in (edits or {}).items():
        book[sheet][cell] = value
    book.save(target)
    return target


def _read_only(path, data_only):
    """It reads only the sheets that are asked for, and holds no file open."""
    return openpyxl.load_workbook(io.BytesIO(Path(path).read_bytes()), read_only=True, data_only=data_only)


def _filled_cells(path, data_only):
    for sheet in _read_only(path, data_only):
        # This mode would otherwise trust the size that the file states.
        sheet.reset_dimensions()
        for row in sheet.iter_rows():
            yield from (((sheet.title, cell.coordinate), cell) for cell in row if cell.value is not None)


def stored_formulas(path):
    """The stored value of each formula, by (sheet, cell)."""
    values = {place: cell.value for place, cell in _filled_cells(path, True)}
    return {place: values.get(place) for place, cell in _filled_cells(path, False) if cell.data_type == "f"}


def agree(stored, fresh):
    if not isinstance(stored, int | float):
        return stored is not None and fresh == stored
    return fresh == pytest.approx(stored, rel=1e-9, abs=1e-9)


def differences(stored, fresh):
    return {
        place: (value, fresh.get(place))
        for place, value in stored.items()
        if not agree(value, fresh.get(place))
    }


def named(book, name):
    """The cell that a defined name points at."""
    ((sheet, cell),) = book.defined_names[name].destinations
    return book[sheet][cell.replace("$", "")]


def named_value(path, name):
    return named(_read_only(path, data_only=True), name).value
