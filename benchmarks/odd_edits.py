"""Makes one odd edit at a time in the samples, and lists each that xlcalc does not survive.

Usage: python benchmarks/odd_edits.py [FIRST_SEED [COUNT]] [--only KIND] [--save FOLDER]

By default the seeds 0 to 999. An edit may give errors, but never a traceback, a refusal to write, a malformed
file, a row higher than Excel allows, or a result that fails its own `verify`. Some results also get a report.
"""

import argparse
import random
import re
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from functools import cache
from pathlib import Path
from typing import NamedTuple
from xml.parsers import expat
from xml.sax.saxutils import escape

from python_calamine import CalamineWorkbook

import xlcalc
from xlcalc.commands.verify import engines

SAMPLES = Path(__file__).resolve().parents[1] / "samples"
NO_DATA = ("Start here", "Guide", "Lists", "Applicability")
# Columns and fields whose text is the user's own, and so can be anything.
NAMES = ("ID", "Fuel", "Meter", "Group", "Region", "Plant", "Unit name", "Source", "Name", "Product", "Crop")
REMARKS = re.compile("title|Evidence|Source of|Explanation|Comment|QA|Measurement")
TEXTS = [
    "Gas!A1",
    "=Gas!$A$1",
    "=1+1",
    "'quoted'",
    'say "so"',
    "a\x01b",
    "bell\x07\x1f",
    "\ufffe end",
    "<r>&amp;</r>",
    "]]> <b",
    "_x0041_",
    "{0} {name} %s",
    "\\1 \\g<0>",
    "*?~ >5",
    "[Red]0;@",
    "P&G &[Picture] &P",
    "&" * 200,
    "#REF!",
    "TRUE",
    "A1",
    "R1C1",
    "0101",
    "1e5",
    "two\nlines",
    "tab\tbed",
    "a_b_c^2",
    "\u202eالغاز",
    "天然气 😀",
    "é" * 300,
    "many words " * 400,
    "line\n" * 60 + "end",
]
NUMBERS = [0, -1, 1, 0.5, 5e-324, 1e-300, 1e-12, 1e9, 999_999_999.999, 123_456_789.123_456, 1e12, 1e15, 1e308]
FACTORS = [-1, 1e-6, 1e-3, 0.9, 1.1, 1e3, 1e6, 1 / 3]
TALLEST_ROW = 409.5
SHARE_WITH_A_REPORT = 0.15

CELL = re.compile(r'<c r="([A-Z]+)(\d+)"( s="\d+")?([^>/]*)>(.*?)</c>', re.DOTALL)


class Cell(NamedTuple):
    part: str
    sheet: str
    row: int
    address: str
    header: str
    # A number or date as the file holds it, or a text.
    value: float | str
    is_date: bool
    xml: str
    style: str


class Sample(NamedTuple):
    name: str
    parts: dict[str, bytes]
    cells: list[Cell]


@cache
def sample_paths():
    return sorted(path for path in SAMPLES.glob("*.xlsx") if not re.search(r"\.(result|errors)", path.name))


@cache
def load(path):
    """The sample is edited in its XML, which takes a hundredth of the time that a library would."""
    with zipfile.ZipFile(path) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    book, cells = CalamineWorkbook.from_path(path), []
    for number, sheet in enumerate(book.sheet_names, 1):
        if sheet in NO_DATA:
            continue
        part, rows = f"xl/worksheets/sheet{number}.xml", book.get_sheet_by_name(sheet).to_python(False)
        for found in CELL.finditer(parts[part].decode()):
            letters, row = found[1], int(found[2]) - 1
            column = ord(letters[-1]) - ord("A") + 26 * (len(letters) - 1)
            if row == 0 or (sheet == "Project" and column != 1) or "<f>" in found[5]:
                continue
            value = rows[row][column]
            is_date = hasattr(value, "year")
            if not isinstance(value, str):
                value = float(re.sub("<.*?>", "", found[5]))
            header = str(rows[row][0] if sheet == "Project" else rows[0][column])
            address = f"{letters}{row + 1}"
            cells.append(
                Cell(part, sheet, row + 1, address, header, value, is_date, found[0], found[3] or "")
            )
    return Sample(path.stem, parts, cells)


def holding(cell, value):
    """The cell's XML with another value."""
    start = f'<c r="{cell.address}"{cell.style}'
    if value is None:
        return f"{start}/>"
    if not isinstance(value, str):
        return f"{start}><v>{value!r}</v></c>"
    text = re.sub("[\x00-\x08\x0b-\x1f\ufffe]|_(?=x)", lambda found: f"_x{ord(found[0]):04X}_", escape(value))
    return f'{start} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def pick(dice, cells):
    """Each column is as likely as any other, however many rows it has."""
    column = dice.choice(sorted({(cell.sheet, cell.header) for cell in cells}))
    return dice.choice([cell for cell in cells if (cell.sheet, cell.header) == column])


def numbers_of(sample):
    return [cell for cell in sample.cells if isinstance(cell.value, float) and not cell.is_date]


def rename(dice, sample):
    """A name is changed wherever it stands, so that the workbook stays whole."""
    cell = pick(dice, [cell for cell in sample.cells if cell.header in NAMES and isinstance(cell.value, str)])
    text = dice.choice(TEXTS)
    return {other: text for other in sample.cells if other.value == cell.value}


def odd_text(dice, sample):
    return {pick(dice, sample.cells): dice.choice(TEXTS)}


def odd_remark(dice, sample):
    """Text where any text is allowed."""
    return {pick(dice, [cell for cell in sample.cells if REMARKS.search(cell.header)]): dice.choice(TEXTS)}


def odd_number(dice, sample):
    return {pick(dice, numbers_of(sample)): dice.choice(NUMBERS)}


def scaled_column(dice, sample):
    """All of a column, also to a size near 1e9."""
    cell = pick(dice, numbers_of(sample))
    factor = dice.choice([*FACTORS, 1e9 / (cell.value or 1)])
    alike = [
        other for other in numbers_of(sample) if (other.sheet, other.header) == (cell.sheet, cell.header)
    ]
    return {other: other.value * factor for other in alike}


def moved_date(dice, sample):
    dated = [cell for cell in sample.cells if cell.is_date] or numbers_of(sample)
    cell = pick(dice, dated)
    return {cell: cell.value + dice.choice([-36_500, -366, -31, -1, 0.5, 1, 15, 365, 3650])}


def blank_cell(dice, sample):
    return {pick(dice, sample.cells): None}


def blank_row(dice, sample):
    cell = pick(dice, sample.cells)
    return {other: None for other in sample.cells if (other.sheet, other.row) == (cell.sheet, cell.row)}


EDITS = {
    rename: 5,
    odd_remark: 3,
    odd_text: 1,
    odd_number: 4,
    scaled_column: 3,
    moved_date: 2,
    blank_cell: 1,
    blank_row: 1,
}


def write_edited(sample, changes, path):
    parts = dict(sample.parts)
    for part in {cell.part for cell in changes}:
        new = {cell.xml: holding(cell, value) for cell, value in changes.items() if cell.part == part}
        parts[part] = CELL.sub(
            lambda found, new=new: new.get(found[0], found[0]), parts[part].decode()
        ).encode()
    with zipfile.ZipFile(path, "w") as package:
        for name, part in parts.items():
            package.writestr(name, part)


def faults_of_file(path):
    with zipfile.ZipFile(path) as package:
        for name in package.namelist():
            if not name.endswith((".xml", ".rels", ".vml")):
                continue
            part = package.read(name)
            try:
                expat.ParserCreate().Parse(part, True)
            except expat.ExpatError as error:
                yield f"{path.name}: {name} is malformed: {error}"
            if any(float(height) > TALLEST_ROW for height in re.findall(rb'<row [^>]*ht="([\d.]+)"', part)):
                yield f"{path.name}: {name} has a row higher than Excel allows"


def faults_of_run(path, with_report):
    """Returns the status, and what went wrong."""
    result = xlcalc.calculate(path)
    faults = list(faults_of_file(result.output))
    if result.status in ("ready", "not ready"):
        errors = [finding for finding in xlcalc.verify(result.output).findings if finding.severity == "error"]
        faults += [f"verify: {f.sheet}!{f.cell}: {f.message[:300]} [{f.code}]" for f in errors[:2]]
        if with_report:
            faults += faults_of_file(xlcalc.report(path).output)
    return result.status, faults


def try_seed(seed, folder, only=None):
    """Returns the edit in words, the status that it gives, and its faults."""
    dice = random.Random(seed)
    sample = load(dice.choice(sample_paths()))
    (edit,) = dice.choices(list(EDITS), list(EDITS.values()))
    changes = next(one for one in EDITS if one.__name__ == (only or edit.__name__))(dice, sample)
    cell, value = next(iter(changes.items()))
    words = (
        f"{sample.name}, {only or edit.__name__}: {cell.sheet}!{cell.address} ({cell.header}) = {value!r:.40}"
    )
    path = Path(folder, f"{seed}.xlsx")
    write_edited(sample, changes, path)
    try:
        return words, *faults_of_run(path, dice.random() < SHARE_WITH_A_REPORT)
    except Exception:
        return words, "failed", [traceback.format_exc(limit=-3)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int, nargs="?", default=0)
    parser.add_argument("count", type=int, nargs="?", default=1000)
    parser.add_argument("--only", choices=[edit.__name__ for edit in EDITS])
    parser.add_argument("--save", type=Path, help="keep the files in this folder")
    options = parser.parse_args()
    # The slower of the two libraries would take hours.
    engines.MOST_FORMULAS = 0
    statuses, faulty = Counter(), 0
    for seed in range(options.first, options.first + options.count):
        with tempfile.TemporaryDirectory() as folder:
            words, status, faults = try_seed(seed, options.save or folder, options.only)
        statuses[status] += 1
        faulty += bool(faults)
        for fault in faults:
            print(f"{seed}: {words}\n    {fault}", flush=True)
    counts = ", ".join(f"{count} {status}" for status, count in statuses.most_common())
    print(
        f"{statuses.total()} edits ({counts}): {faulty} with a fault, in {time.process_time():.0f} s of CPU."
    )
    return bool(faulty)


if __name__ == "__main__":
    raise SystemExit(main())
