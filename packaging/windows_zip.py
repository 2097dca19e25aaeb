"""Builds the portable zip for Windows x64, on any system that has pip.

    python packaging/windows_zip.py python-3.11.9-embed-amd64.zip [-o xlcalc-windows.zip]

The first argument is Python's "Windows embeddable package (64-bit)", version 3.11 or later.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from importlib.metadata import distributions
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# Every library of the zip, at an exact version. docs/install.md says how to renew it.
LIBRARIES = ROOT / "packaging" / "windows-libraries.txt"
LICENCE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
RUN = r'"%~dp0python\python.exe" -m xlcalc %*'
TEXTS = {
    "xlcalc.cmd": f"@{RUN}\n",
    "Drop a workbook on xlcalc.cmd": f"@echo off\n{RUN}\necho.\npause\n",
    "Read me.txt": """\
xlcalc for Windows (x64). Unzip the whole folder anywhere; it needs no installation.

Before you unzip: right-click the zip, choose Properties, tick "Unblock" if it is there, and press OK.
Otherwise Windows may refuse to run these files. If it does, delete this folder, unblock the zip and unzip again.

1. Copy a workbook from the folder "templates" and fill it in Excel. "samples" has filled ones.
2. Drop it on "Drop a workbook on xlcalc.cmd". The result appears beside your workbook.

Leave both .cmd files in this folder; for the desktop, make a shortcut.
In Command Prompt, "xlcalc --help" lists the other commands. The manual is in "docs".
""",
}


def unpack_python(embeddable: Path, target: Path) -> str:
    """Returns its version, such as 3.11."""
    with zipfile.ZipFile(embeddable) as archive, tempfile.TemporaryDirectory() as folder:
        archive.extractall(folder)
        paths = next(Path(folder).rglob("python3*._pth"), None)
        if paths is None:
            sys.exit(f"{embeddable} is not Python's embeddable package: it has no python3xx._pth.")
        shutil.copytree(paths.parent, target)
    # This file is the whole search path, so no other Python on the computer can interfere.
    (target / paths.name).write_text(f"{paths.stem}.zip\n.\nlib\n", encoding="ascii")
    return f"3.{paths.stem.removeprefix('python3')}"


def install(version: str, target: Path) -> None:
    platform = ["--platform", "win_amd64", "--python-version", version, "--only-binary=:all:"]
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--no-compile", "--no-deps", *platform]
    subprocess.run([*command, "--target", target, "--requirement", LIBRARIES, ROOT], check=True)
    # Both hold paths of the computer that builds the zip.
    shutil.rmtree(target / "bin", ignore_errors=True)
    for origin in target.glob("*.dist-info/direct_url.json"):
        origin.unlink()


def gather_licences(python: Path, target: Path) -> None:
    (target / "Python").mkdir(parents=True)
    shutil.copy(python / "LICENSE.txt", target / "Python")
    for package in distributions(path=[str(python / "lib")]):
        folder = target / f"{package.name}-{package.version}"
        for file in package.files or ():
            # The metadata names the licence even where a package ships no text of it.
            if file.parts[0].endswith(".dist-info") and (
                LICENCE.search(str(file)) or file.name == "METADATA"
            ):
                copy = folder.joinpath(*file.parts[1:])
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(file.locate(), copy)


def build(embeddable: Path, output: Path) -> None:
    with tempfile.TemporaryDirectory() as work:
        top = Path(work, "xlcalc")
        install(unpack_python(embeddable, top / "python"), top / "python" / "lib")
        gather_licences(top / "python", top / "licences")
        for name in ("templates", "samples", "docs"):
            shutil.copytree(
                ROOT / name,
                top / name,
                ignore=shutil.ignore_patterns("*.report.docx", "*.result.*", "*.errors.*"),
            )
        for name, text in TEXTS.items():
            (top / name).write_text(text, encoding="ascii", newline="\r\n")
        output.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(shutil.make_archive(str(top), "zip", work, top.name), output)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("embeddable", type=Path)
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "dist" / "xlcalc-windows.zip")
    arguments = parser.parse_args()
    build(arguments.embeddable, arguments.output)
    print(f"Wrote {arguments.output}")
