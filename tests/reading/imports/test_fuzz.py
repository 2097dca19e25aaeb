"""Seeded exports in every dress, and with damage. The truth is the list of bills that each was written from."""

import csv
import io
import random
from contextlib import suppress
from datetime import date, timedelta

import pytest
from support.exports import imported

from xlcalc.reading import UnreadableFileError
from xlcalc.reading.imports.suggesting import peek

CELLS = {"From": "[Début]", "To": "[Fin]", "Quantity": "[Énergie (kWh)]"}
DAMAGE = [
    b'"',
    b",",
    b";",
    b"\t",
    b"\n",
    b"\r",
    b"\x00",
    b"\xff",
    b"\xc3",
    b" ",
    b"-",
    b":",
    b"Total",
    b"9" * 400,
]
SEEDS = [range(8), *(pytest.param(range(start, start + 200), marks=pytest.mark.slow) for start in (8, 208))]


def draw_bills(chance):
    bills, first = [], date(2019, 1, chance.randint(13, 28))
    for _ in range(chance.randint(4, 14)):
        last = first + timedelta(days=chance.randint(25, 35))
        bills.append((first, last, chance.randint(100, 9_000_000) / 100))
        first = last + timedelta(days=1)
    return bills


def dress(bills, chance):
    """The lines of an export, its encoding, and the index of its first line of data."""
    separator, day = (
        chance.choice(",;\t|"),
        chance.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%b %d, %Y"]),
    )
    grouping, marks = chance.choice(["", ","]), chance.choice([",.", ".,", " ,", "'."])
    order = chance.sample(range(4), 4)

    def number(value):
        return f"{value:{grouping}.2f}".translate(str.maketrans(",.", marks))

    table = [["Début", "Fin", "Énergie (kWh)", "Remarque"]]
    table += [
        [f"{first:{day}}", f"{last:{day}}", number(used), chance.choice(["", "a, b; c", '5" pipe'])]
        for first, last, used in bills
    ]
    table += [["Total", "", number(sum(bill[2] for bill in bills)), ""]] * chance.randint(0, 1)
    titles = chance.sample(
        [["Relevés, 2019"], ["Compte", "0042"], [], ["", "", "", ""]], chance.randint(0, 3)
    )
    text, ending = io.StringIO(), chance.choice(["\n", "\r\n"])
    quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=ending)
    writer.writerows([*titles, *([row[at] for at in order] for row in table)])
    return (
        text.getvalue().splitlines(keepends=True),
        chance.choice(["utf-8", "utf-8-sig", "cp1252", "utf-16"]),
        len(titles) + 1,
    )


def as_rows(bills):
    return [(str(first), str(last), used, "kWh") for first, last, used in bills]


@pytest.mark.parametrize("seeds", SEEDS, ids=str)
def test_an_export_in_any_dress_gives_its_bills(tmp_path, seeds):
    for seed in seeds:
        chance = random.Random(seed)
        bills = draw_bills(chance)
        lines, encoding, _ = dress(bills, chance)
        assert imported(tmp_path, "".join(lines).encode(encoding), **CELLS).rows == as_rows(bills), seed


@pytest.mark.parametrize("seeds", SEEDS, ids=str)
def test_damage_to_one_line_is_refused_or_leaves_all_other_lines_right(tmp_path, seeds):
    for seed in seeds:
        chance = random.Random(seed)
        bills = draw_bills(chance)
        text, _, first = dress(bills, chance)
        lines, at = [line.encode() for line in text], chance.randrange(len(text))
        for _ in range(chance.randint(1, 3)):
            cut = chance.randrange(len(lines[at]))
            piece = chance.choice([b"", *DAMAGE])
            lines[at] = lines[at][:cut] + piece + lines[at][cut + chance.randint(0, 2) :] or b"\n"
        found = imported(tmp_path, b"".join(lines), **CELLS)
        assert all(finding.sheet == "Imports" for finding in found.findings), seed
        if not found.problems:
            # A line that lost its end takes the next one with it.
            spared = [row for line, row in enumerate(as_rows(bills), first) if line not in (at, at + 1)]
            assert set(spared) <= set(found.rows), seed
            assert len(found.rows) >= len(bills) or "were not read: " in found.said, seed
        with suppress(UnreadableFileError):
            assert peek(tmp_path / "a.csv", "a.csv").row["File"] == "a.csv"
