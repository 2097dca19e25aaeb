"""xlcalc as a user gets it: installed outside the checkout, from a wheel and from git."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from support.spreadsheets import ROOT

pytestmark = pytest.mark.skipif(
    not os.environ.get("XLCALC_TEST_INSTALL"),
    reason="downloads packages; set XLCALC_TEST_INSTALL=1 to run it",
)


def call(*command, folder):
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def test_from_a_wheel_and_from_git(tmp_path):
    call(sys.executable, "-m", "build", "--outdir", tmp_path / "dist", ROOT, folder=tmp_path)
    call(sys.executable, "-m", "venv", "env", folder=tmp_path)
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    pip = shutil.which("pip", path=scripts)
    for number, source in enumerate([*(tmp_path / "dist").glob("*.whl"), f"git+{ROOT.as_uri()}"]):
        call(pip, "install", source, folder=tmp_path)
        xlcalc = shutil.which("xlcalc", path=scripts)
        call(xlcalc, "new", "AMS-II.H", f"{number}.xlsx", "--example", folder=tmp_path)
        assert json.loads(call(xlcalc, f"{number}.xlsx", "--json", folder=tmp_path))["status"] == "ready"
        call(pip, "uninstall", "--yes", "xlcalc", folder=tmp_path)
    assert number == 1
