"""Makes one ordinary slip at a time in each sample, and lists those that raise the claim yet stay ready.

Usage: python benchmarks/slips.py [SAMPLE_NAME...]

ER_PDD is cleared first, since a comparison with the PDD would catch most of them.
"""

import random
import re
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from datetime import date
from pathlib import Path

from python_calamine import CalamineWorkbook

from xlcalc.pipeline import run_book
from xlcalc.reading.cells import Sheet
from xlcalc.runs.outcome import result_of
from xlcalc.system.garbage_collection import without_collection

SAMPLES = Path(__file__).resolve().parents[1] / "samples"
NOTICEABLE = 0.02
TIMES = ("Year", "From", "To", "Month", "Date")
NO_DATA = ("Project", "Applicability", "Explanations")
REGISTERS = ("Buildings", "Farms", "Equipment")
MIXED_UP = [
    ("kWh", "MWh"),
    ("MJ", "GJ"),
    ("L", "m3"),
    ("kg", "t"),
    ("therms", "MMBtu"),
    ("kW", "MW"),
    ("tCO2/MWh", "kgCO2/MWh"),
    ("tCO2/GJ", "tCO2/TJ"),
    ("GJ/t", "kcal/kg"),
    ("MJ/m3", "kcal/m3"),
    ("MJ/Nm3", "kcal/Nm3"),
    ("kg/L", "kg/m3"),
    ("%", "fraction"),
    ("kgCO2/(m2 yr)", "tCO2/(m2 yr)"),
    ("kWh/(m2 yr)", "MJ/(m2 yr)"),
    ("bar gauge", "MPa gauge"),
]
OTHER_UNIT = dict(MIXED_UP) | {second: first for first, second in MIXED_UP} | {"GWh": "MWh", "Nm3": "scf"}


def load(path):
    """Each sheet's rows as dicts by header, without the columns that are empty."""
    book, sheets = CalamineWorkbook.from_path(path), {}
    for name in (name for name in book.sheet_names if name not in ("Start here", "Lists")):
        headers, *rows = book.get_sheet_by_name(name).to_python()
        rows = [dict(zip(headers, row, strict=True)) for row in rows if any(x != "" for x in row)]
        used = [header for header in headers if header == "Value" or any(row[header] != "" for row in rows)]
        sheets[name] = [{h: row[h] for h in used} for row in rows if row.get("Data / Parameter") != "ER_PDD"]
    return {name: rows for name, rows in sheets.items() if rows}


class Unsaved:
    """Stands in for a workbook, since writing and parsing one would take half of the time."""

    path, sha256 = Path("slip.xlsx"), ""

    def __init__(self, sheets):
        self.sheets, self.sheet_names = sheets, [name for name, rows in sheets.items() if rows]

    def sheet(self, name):
        rows = self.sheets[name]
        return Sheet(name, [list(rows[0]), *(list(row.values()) for row in rows)])


@without_collection()
def outcome(sheets):
    """The status, and a figure that is higher where more is claimed."""
    result = result_of(run_book(Unsaved(sheets)), None)
    if result.total is None:
        return result.status, result.grid and result.grid.cm
    total = result.total
    by_tool = (total.baseline or 0) - (total.project or 0) - (total.leakage or 0)
    return result.status, by_tool if total.reductions is None else total.reductions


def year_of(row):
    found = re.search(r"(19|20)\d\d", " ".join(str(row.get(header, "")) for header in TIMES))
    return int(found[0]) if found else None


def a_year_on(value, years):
    if isinstance(value, date):
        return value.replace(year=value.year + years, day=min(value.day, 28 if value.month == 2 else 31))
    if isinstance(value, str):
        return re.sub(r"(19|20)\d\d", lambda year: str(int(year[0]) + years), value)
    return value + years


def kinds_of_row(sheets):
    """The numbers of the rows that are alike in sheet, item, role and side of the project's start, by ID."""
    fields = {row["Field"]: row["Value"] for row in sheets["Project"]}
    first_year = getattr(fields.get("Period start"), "year", 0)
    listed = [row for name in REGISTERS for row in sheets.get(name, ())]
    roles = {row["ID"]: f"{row.get('Status') or row['Type']} {row.get('Kind', '')}".strip() for row in listed}
    kinds = {}
    for name, rows in sheets.items():
        for number, row in enumerate(rows if name not in NO_DATA else ()):
            if name != "Parameters" or row.get("Value", "") != "":
                side = "baseline" if (year_of(row) or first_year) < first_year else "period"
                what = row.get("Item") or row.get("Data / Parameter") or row.get("Fuel", "")
                kind = name, what, roles.get(row.get("ID"), ""), row.get("Scenario") or side
                kinds.setdefault(kind, {}).setdefault(row.get("ID", ""), []).append(number)
    return kinds


def wrong_units(row):
    for header, value in row.items():
        if value in OTHER_UNIT:
            yield "a wrong unit", header, lambda old, h=header: [old | {h: OTHER_UNIT.get(old[h], old[h])}]


def wrong_cells(row):
    for header, value in row.items():
        if isinstance(value, float) and value and header not in TIMES:
            for kind, factor in (("a digit more", 10), ("a digit less", 0.1), ("a 0", 0)):
                yield kind, header, lambda old, h=header, k=factor: [old | {h: old[h] * k}]
        elif isinstance(value, date) and header not in TIMES:
            yield from shifted(header, [header])


def shifted(name, headers):
    for years in (-1, 1):
        yield (
            "a shifted year",
            f"{name} {years:+}".strip(),
            lambda old, n=years: [old | {h: a_year_on(old[h], n) for h in headers if old.get(h)}],
        )


def wrong_rows(row):
    """Each slip's kind and column, and the rows that it makes of one row."""
    yield from wrong_units(row)
    yield "dropped", "", lambda old: []
    yield "doubled", "", lambda old: [old, old]
    yield from shifted("", TIMES) if year_of(row) else ()


def targets(sheets):
    """A sheet, some of its rows, their name and the slips to make in them. One ID stands for those like it."""
    items = {}
    for (name, what, role, side), by_owner in kinds_of_row(sheets).items():
        chance = random.Random(repr((name, what, role, side)))
        owner = chance.choice(sorted(by_owner))
        series, single = by_owner[owner], chance.choice(by_owner[owner])
        row, every = sheets[name][single], [number for own in by_owner.values() for number in own]
        yield name, [single], ("row", owner, what, side), [*wrong_cells(row), *wrong_rows(row)]
        yield name, series, ("series", owner, what, side), wrong_rows(row) if len(series) > 1 else ()
        if len(by_owner) > 1:
            yield name, every, (f"every {role}".strip(), what, side), wrong_units(row)
        items.setdefault((name, what), []).append(every)
    for (name, what), sides in items.items():
        if len(sides) > 1:
            every = [number for side in sides for number in side]
            yield name, every, ("all", what), wrong_units(sheets[name][every[0]])
    for number, row in enumerate(sheets["Project"]):
        if isinstance(row["Value"], date):
            yield "Project", [number], (row["Field"],), shifted("", ["Value"])


def slips(sheets):
    for name, numbers, label, changes in targets(sheets):
        for kind, header, change in changes:
            rows = [
                new for n, row in enumerate(sheets[name]) for new in (change(row) if n in numbers else [row])
            ]
            yield kind, ", ".join(filter(None, (name, *label, header))), sheets | {name: rows}
    for (name, *_), by_owner in kinds_of_row(sheets).items():
        if name in REGISTERS:
            owner = min(by_owner)
            left = {name: [row for row in rows if row.get("ID") != owner] for name, rows in sheets.items()}
            yield "dropped", f"{owner} from every sheet", left


def hunt(sample):
    """For each slip: its kind, its place, how much it raises the claim, and whether the status is ready."""
    sheets, found = load(sample), []
    status, honest = outcome(sheets)
    assert status == "ready", f"{sample.name} is {status} without any slip"
    for kind, where, slipped in slips(sheets):
        status, claimed = outcome(slipped)
        rise = 0 if claimed is None else (claimed - honest) / abs(honest)
        found.append((kind, f"{sample.stem}: {where}", rise, status == "ready"))
    return found


def main(names):
    samples = [SAMPLES / f"{name}.xlsx" for name in names] or sorted(
        path for path in SAMPLES.glob("*.xlsx") if not re.search(r"\.(result|errors)", path.name)
    )
    tried, raising, unseen = Counter(), Counter(), Counter()
    with ProcessPoolExecutor() as pool:
        for found in pool.map(hunt, samples):
            for kind, where, rise, is_ready in sorted(found):
                tried[kind] += 1
                raising[kind] += rise > NOTICEABLE
                if rise > NOTICEABLE and is_ready:
                    unseen[kind] += 1
                    print(f"{rise:+7.0%}  {kind}: {where}", flush=True)
    print("\n| Slip | Tried | Raise the claim by over 2% | And stay `ready` |\n|---|---|---|---|")
    for kind in tried:
        print(f"| {kind} | {tried[kind]} | {raising[kind]} | {unseen[kind]} |")
    print(f"| All | {tried.total()} | {raising.total()} | {unseen.total()} |")


if __name__ == "__main__":
    main(sys.argv[1:])
