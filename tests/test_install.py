"""xlcalc as a user gets it: installed outside the checkout, from a wheel and from git."""

import json
import os
import subprocess
import sys
import zipfile

import pytest
from support.spreadsheets import ROOT, needs_downloads

from xlcalc.writing.toolkit.book import TESTED_XLSXWRITER

pytestmark = [pytest.mark.slow, needs_downloads]


def call(*command, folder, **environment):
    done = subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def uv(*arguments, folder, **environment):
    return call(
        sys.executable, "-m", "uv", *arguments, "--python", sys.executable, folder=folder, **environment
    )


def runs_a_sample(xlcalc, folder):
    call(xlcalc, "new", "AMS-II.H", "plant.xlsx", "--example", folder=folder)
    assert json.loads(call(xlcalc, "plant.xlsx", "--json", folder=folder))["status"] == "ready"
    call(xlcalc, "verify", "plant.result.xlsx", folder=folder)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_one_line_puts_xlcalc_on_the_path(tmp_path, source):
    package = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        uv("build", "--out-dir", tmp_path, ROOT, folder=tmp_path)
        (package,) = tmp_path.glob("*.whl")
    places = {"UV_TOOL_DIR": str(tmp_path / "tools"), "UV_TOOL_BIN_DIR": str(tmp_path / "bin")}
    uv("tool", "install", package, folder=tmp_path, **places)
    runs_a_sample(tmp_path / "bin" / "xlcalc", tmp_path)


def test_the_lowest_versions_that_we_allow_work(tmp_path):
    uv("venv", "env", folder=tmp_path)
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    lowest = ["--resolution", "lowest-direct", "-r", ROOT / "pyproject.toml", ROOT]
    call(
        sys.executable, "-m", "uv", "pip", "install", "--python", scripts / "python", *lowest, folder=tmp_path
    )
    runs_a_sample(scripts / "xlcalc", tmp_path)
    call(scripts / "xlcalc", "report", "plant.xlsx", folder=tmp_path)
    version = "from importlib.metadata import version; print(version('pint'), version('click'))"
    assert call(scripts / "python", "-c", version, folder=tmp_path).split() == ["0.25.1", "8.4.0"]


def test_each_allowed_xlsxwriter_writes_the_same_result(tmp_path):
    """The sample has long tables, which are the part that rests on the library's private parts."""
    written = []
    for version in TESTED_XLSXWRITER:
        uv("pip", "install", "--target", version, f"XlsxWriter=={version}", folder=tmp_path)
        path = os.pathsep.join([str(tmp_path / version), str(ROOT / "src")])
        program = (
            "import sys, xlcalc, xlsxwriter; xlcalc.calculate(*sys.argv[1:]); print(xlsxwriter.__version__)"
        )
        files = ROOT / "samples" / "AMS-II.F.xlsx", f"{version}.xlsx"
        assert (
            call(sys.executable, "-c", program, *files, folder=tmp_path, PYTHONPATH=path).strip() == version
        )
        with zipfile.ZipFile(tmp_path / f"{version}.xlsx") as package:
            names = [name for name in package.namelist() if "worksheets/sheet" in name or "styles" in name]
            written.append({name: package.read(name) for name in names})
    assert all(parts == written[0] for parts in written)
