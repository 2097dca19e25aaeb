"""What must not change a result, and what must not go unnoticed. The inputs are the samples."""

import copy
import random
import tempfile
from dataclasses import astuple
from datetime import timedelta
from functools import cache
from pathlib import Path

import pytest

import xlcalc
from xlcalc.examples import EXAMPLES
from xlcalc.methods.registry import METHODS
from xlcalc.model.periods import EACH_YEAR, Span
from xlcalc.writing import write_template

pytestmark = pytest.mark.slow

TEMPLATES = {method.template.name: method.template for method in METHODS}
WITH_READINGS = [example for example in EXAMPLES if "Readings" in example.content()]
# The samples take turns, so that each is met about four times.
each_seed = pytest.mark.parametrize("seed", range(56))

# From the definitions: the International Table Btu, the foot and the pound.
SAME_AMOUNT = {
    "kWh": [("MWh", 1e-3), ("GJ", 0.0036), ("kBtu", 3600 / 1055.05585262)],
    "MWh": [("kWh", 1000), ("TJ", 0.0036)],
    "m3": [("L", 1000), ("ccf", 1 / (100 * 0.3048**3))],
    "L": [("m3", 1e-3), ("US gallons", 1 / 3.785411784), ("imperial gallons", 1 / 4.54609)],
    "t": [("kg", 1000), ("lb", 1000 / 0.45359237)],
}


@pytest.fixture
def example(seed):
    return WITH_READINGS[seed % len(WITH_READINGS)]


@pytest.fixture
def chance(seed):
    return random.Random(seed)


def run(example, content):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "project.xlsx")
        write_template(path, TEMPLATES[example.template], example.extras, content)
        return xlcalc.check(path)


def is_plain(row):
    """Use on days of its own: no dial, delivery or typical year, and no bill that shares its last day."""
    return row["from"] != EACH_YEAR and not {"recorded_as", "estimated"} & set(row)


def tonnes(amounts):
    return [value for value in astuple(amounts) if value is not None]


@cache
def clean_result(name):
    example = next(one for one in WITH_READINGS if one.name == name)
    return run(example, example.content())


def assert_unchanged(example, content):
    clean, changed = clean_result(example.name), run(example, content)
    assert changed.status == clean.status == "ready"
    for year, amounts in clean.years.items():
        assert tonnes(changed.years[year]) == pytest.approx(tonnes(amounts), rel=1e-9)


@each_seed
def test_row_order_changes_nothing(example, chance):
    content = copy.deepcopy(example.content())
    for rows in content.values():
        chance.shuffle(rows)
    assert_unchanged(example, content)


@each_seed
def test_splitting_readings_in_two_changes_nothing(example, chance):
    content = copy.deepcopy(example.content())
    # A calibration compares months, so its readings are not for splitting.
    whole = [row for row in content["Readings"] if is_plain(row) and row.get("scenario") != "calibration"]
    for row in chance.sample(whole, min(10, len(whole))):
        days = Span(row["from"].first, row.get("to", row["from"]).last)
        kept = chance.randint(1, days.days - 1)
        last, share = days.first + timedelta(kept - 1), kept / days.days
        first = last + timedelta(1)
        amounts = [key for key in ("quantity", "invoiced") if key in row]
        second = {"from": Span(first, first), "to": Span(days.last, days.last)}
        content["Readings"].append(row | second | {key: row[key] * (1 - share) for key in amounts})
        row |= {"from": Span(days.first, days.first), "to": Span(last, last)} | {
            key: row[key] * share for key in amounts
        }
    assert_unchanged(example, content)


@each_seed
def test_equivalent_units_change_nothing(example, chance):
    content = copy.deepcopy(example.content())
    # A dial's digits are those of its own unit.
    for row in (row for row in content["Readings"] if row.get("recorded_as") != "dial"):
        unit, factor = chance.choice(SAME_AMOUNT.get(row["unit"], [(row["unit"], 1)]))
        row |= {"unit": unit} | {key: row[key] * factor for key in ("quantity", "invoiced") if key in row}
    for row in content["Parameters"]:
        if row.get("unit") == "tCO2/MWh" and isinstance(row.get("value"), float):
            row |= {"unit": "gCO2/kWh", "value": row["value"] * 1000}
    assert_unchanged(example, content)


@each_seed
def test_deleting_a_bill_never_leaves_the_status_ready(example, chance):
    missing_data = chance.choice(["stop", "no credit"])
    content = copy.deepcopy(example.content())
    content["Project"][0]["missing_data"] = missing_data
    # A lost delivery leaves no gap, and the next read of a dial carries the use of a lost one.
    content["Readings"].remove(
        chance.choice([row for row in content["Readings"] if "recorded_as" not in row])
    )
    assert run(example, content).status in ("not ready", "errors")
