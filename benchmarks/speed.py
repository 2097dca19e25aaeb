"""Times whole runs of xlcalc beside LibreOffice and XlsxWriter, and prints the tables of docs/speed.md.

Usage: python benchmarks/speed.py [portfolio] [hours] [growth] [samples]     (all by default)
It needs Linux, for the memory figures, and LibreOffice's `soffice`.
"""

import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import xlsxwriter
from portfolio import MAKERS

HERE = Path(__file__).parent
XLCALC = [sys.executable, "-m", "xlcalc"]


def measure(*command):
    """Seconds on the clock, peak memory in MB and seconds of processor time, start-up included."""
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - started, usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime


def calculate(folder, kind, size):
    source, result = folder / f"{kind}-{size}.xlsx", folder / f"{kind}-{size}.result.xlsx"
    # In a process of its own, since a child's peak memory starts from its parent's.
    measure(sys.executable, HERE / "portfolio.py", kind, str(size), source)
    return result, *measure(*XLCALC, source)


def libreoffice(folder, result):
    """Loads, recalculates and saves. Unless told otherwise, LibreOffice would keep the stored values."""
    settings = folder / "profile" / "user" / "registrymodifications.xcu"
    command = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", folder / "saved", result]
    if not settings.exists():
        settings.parent.mkdir(parents=True)
        settings.write_text(
            '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
            '<item oor:path="/org.openoffice.Office.Calc/Formula/Load">'
            '<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item></oor:items>'
        )
        measure(*command[:3], "--terminate_after_init")
    return measure(*command)[0]


def count_cells(result):
    cells = formulas = 0
    with zipfile.ZipFile(result) as package:
        for name in package.namelist():
            if name.startswith("xl/worksheets/sheet"):
                with package.open(name) as part:
                    while chunk := part.read(1 << 20):
                        cells += chunk.count(b"</c>")
                        formulas += chunk.count(b"<f>") + chunk.count(b'<f t="shared"')
    return cells, formulas


def xlsxwriter_alone(folder, cells, formulas, columns=20):
    """As many cells and formulas, with nothing to read or calculate."""
    started = time.perf_counter()
    with xlsxwriter.Workbook(folder / "plain.xlsx", {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for number in range(cells):
            row, column = divmod(number, columns)
            if number < formulas:
                sheet.write_formula(row, column, f"=Z{row + 1}*Y{row + 1}", None, number / 7)
            else:
                sheet.write_number(row, column, number / 8)
    return time.perf_counter() - started


def table(*headers):
    print(f"\n| {' | '.join(headers)} |\n|{'---|' * len(headers)}")


def row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def portfolio(folder):
    table(
        "Buildings",
        "Cells",
        "Formulas",
        "xlcalc",
        "Memory",
        "Result",
        "LibreOffice",
        "XlsxWriter alone",
        "`verify`",
    )
    for kind, size in (("option1", 100), ("option1", 1000), ("option1", 10_000), ("option1-monthly", 1000)):
        result, seconds, memory, _ = calculate(folder, kind, size)
        cells, formulas = count_cells(result)
        others = libreoffice(folder, result), xlsxwriter_alone(folder, cells, formulas)
        row(
            f"{size:,}" + re.sub("option1-?", " ", kind).rstrip(),
            f"{cells:,}",
            f"{formulas:,}",
            f"{seconds:.1f} s",
            f"{memory:.0f} MB",
            f"{result.stat().st_size / 1e6:.1f} MB",
            *(f"{other:.1f} s" for other in (*others, measure(*XLCALC, "verify", result)[0])),
        )


def hours(folder):
    table("10 meters by the hour, four years", "xlcalc", "Of processor time", "Memory", "Result")
    for kind, order in (
        ("hourly", "Sorted by meter"),
        ("hourly-interleaved", "Sorted by time"),
        ("hourly-csv", "Sorted by meter, imported from CSV"),
    ):
        result, seconds, memory, processor = calculate(folder, kind, 10)
        row(
            order,
            f"{seconds:.1f} s",
            f"{processor:.1f} s",
            f"{memory:.0f} MB",
            f"{result.stat().st_size / 1e6:.1f} MB",
        )


def growth(folder):
    table("Workbook", "Time at 10,000", "Growth", "Memory", "Growth", "LibreOffice", "Growth")
    for kind in (kind for kind in MAKERS if "monthly" not in kind and "hourly" not in kind):
        figures = []
        for size in (1000, 10_000):
            result, seconds, memory, _ = calculate(folder, kind, size)
            figures.append((seconds, memory, libreoffice(folder, result)))
        patterns = ("{:.1f} s", "{:.0f} MB", "{:.1f} s")
        pairs = zip(patterns, *figures, strict=True)
        row(
            kind,
            *(text for form, small, large in pairs for text in (form.format(large), f"{large / small:.1f}×")),
        )


def samples(folder):
    table("Sample", "xlcalc", "`verify`")
    for sample in sorted((HERE.parent / "samples").glob("*.xlsx")):
        if not re.search(r"\.(result|errors)", sample.name):
            result = folder / "sample.xlsx"
            runs = [measure(*XLCALC, sample, "-o", result)[0] for _ in range(5)]
            row(
                sample.stem,
                f"{statistics.median(runs):.2f} s",
                f"{measure(*XLCALC, 'verify', result)[0]:.1f} s",
            )


if __name__ == "__main__":
    parts = {"portfolio": portfolio, "hours": hours, "growth": growth, "samples": samples}
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))
