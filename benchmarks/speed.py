"""Times whole runs of xlcalc beside LibreOffice and XlsxWriter, and prints the tables of docs/speed.md.

Usage: python benchmarks/speed.py [PART ...], of portfolio, samples, monthly, hours, beside and growth (all by default)
It needs Linux, for the memory figures, and LibreOffice's `soffice`.
"""

import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from typing import NamedTuple

import xlsxwriter
from portfolio import MAKERS

HERE = Path(__file__).parent
XLCALC = [sys.executable, "-m", "xlcalc"]
RUNS = 3
MONTHLY = ("option1-monthly", "gaps", "doubts", "imports")
# The formulas of the three kinds of check sum on Audit.
CHECK_SUM = re.compile(rb"<f>(?:[^<]*ROW\(A1:A2\)|COUNTA\([^!<]*!A2:|IF\(ISERROR\(SUM\()[^<]*</f>")


class Cost(NamedTuple):
    """What a command took, start-up included: seconds on the clock and of the processor, and peak memory in MB."""

    seconds: float
    processor: float
    memory: float


def measure(*command):
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return Cost(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def median_cost(*command):
    costs = [measure(*command) for _ in range(RUNS)]
    return Cost(*map(statistics.median, zip(*costs, strict=True)))


def make(folder, kind, size):
    """Returns the path of a new input workbook, and the path that its result will have."""
    source = folder / f"{kind}-{size}.xlsx"
    # In a process of its own, since a child's peak memory starts from its parent's.
    measure(sys.executable, HERE / "portfolio.py", kind, str(size), source)
    return source, source.with_suffix(".result.xlsx")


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
    return measure(*command).seconds


def without_check_sums(result):
    """Returns a copy of a result in which the check sums are plain values."""
    copy = result.with_name("no-check-sums.xlsx")
    removed = 0
    with zipfile.ZipFile(result) as package, zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED) as out:
        for name in package.namelist():
            with package.open(name) as part, out.open(name, "w") as written:
                # The long sheets are copied in pieces, so that this process stays small.
                start = part.read(1 << 22)
                if b"ROW(A1:A2)" in start:
                    start, removed = CHECK_SUM.subn(b"", start + part.read())
                written.write(start)
                shutil.copyfileobj(part, written)
    if not removed:
        sys.exit(f"found no check sums in {result}")
    return copy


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
    """Each run of xlcalc is paired with the runs of LibreOffice that follow it, as a machine's pace varies."""
    table(
        "Buildings",
        "Formulas",
        "Result",
        "xlcalc",
        "Memory",
        "LibreOffice",
        "Ratio",
        "No check sums",
        "Ratio",
    )
    for size in (100, 1000, 10_000):
        source, result = make(folder, "option1", size)
        runs = []
        for _ in range(RUNS):
            own = measure(*XLCALC, source)
            whole = libreoffice(folder, result)
            bare = libreoffice(folder, without_check_sums(result))
            runs.append((own.seconds, own.memory, whole, own.seconds / whole, bare, own.seconds / bare))
            print(
                f"{size}: {own}, {whole:.1f} s, {bare:.1f} s, load {os.getloadavg()[0]:.1f}", file=sys.stderr
            )
        medians = map(statistics.median, zip(*runs, strict=True))
        patterns = ("{:.1f} s", "{:.0f} MB", "{:.1f} s", "{:.2f}", "{:.1f} s", "{:.2f}")
        _, formulas = count_cells(result)
        row(f"{size:,}", f"{formulas:,}", size_of(result), *map(str.format, patterns, medians))


def size_of(file):
    return f"{file.stat().st_size / 1e6:.1f} MB"


def beside(folder):
    table("Buildings", "Cells", "xlcalc", "XlsxWriter alone", "`verify`")
    for size in (100, 1000, 10_000):
        source, result = make(folder, "option1", size)
        own = median_cost(*XLCALC, source).seconds
        cells, formulas = count_cells(result)
        alone = statistics.median(xlsxwriter_alone(folder, cells, formulas) for _ in range(RUNS))
        verified = median_cost(*XLCALC, "verify", result).seconds
        row(f"{size:,}", f"{cells:,}", f"{own:.1f} s", f"{alone:.1f} s", f"{verified:.1f} s")


def hours(folder):
    table("10 meters by the hour, four years", "xlcalc", "Processor", "Memory", "Result")
    for kind, order in (
        ("hourly", "Sorted by meter"),
        ("hourly-interleaved", "Sorted by time"),
        ("hourly-csv", "Sorted by meter, imported from CSV"),
    ):
        source, result = make(folder, kind, 10)
        cost = median_cost(*XLCALC, source)
        row(
            order,
            f"{cost.seconds:.1f} s",
            f"{cost.processor:.1f} s",
            f"{cost.memory:.0f} MB",
            size_of(result),
        )


def compare_sizes(folder, kinds, usual):
    """Prints what each kind of workbook takes at its usual size, and at ten times that."""
    sizes = (usual, 10 * usual)
    table("Workbook", *(f"{what} at {size:,}" for what in ("Processor", "Memory") for size in sizes))
    for kind in kinds:
        costs = [median_cost(*XLCALC, make(folder, kind, size)[0]) for size in sizes]
        row(
            kind, *(f"{cost.processor:.1f} s" for cost in costs), *(f"{cost.memory:.0f} MB" for cost in costs)
        )


def monthly(folder):
    compare_sizes(folder, MONTHLY, 100)


def growth(folder):
    compare_sizes(folder, [kind for kind in MAKERS if kind not in MONTHLY and "hourly" not in kind], 1000)


def samples(folder):
    table("Sample", "xlcalc", "Processor", "Memory")
    for sample in sorted((HERE.parent / "samples").glob("*.xlsx")):
        if not re.search(r"\.(result|errors)", sample.name):
            cost = median_cost(*XLCALC, sample, "-o", folder / "sample.xlsx")
            row(sample.stem, f"{cost.seconds:.2f} s", f"{cost.processor:.2f} s", f"{cost.memory:.0f} MB")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (portfolio, samples, monthly, hours, beside, growth)}
    # An installed program starts from compiled files, so the runs may write them.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))
