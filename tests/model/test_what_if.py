"""An edit followed through the expressions must give what a fresh calculation of the edited inputs gives."""

import random
from pathlib import Path

import pytest

from xlcalc import pipeline
from xlcalc.model.expressions.cases import first_of, plus
from xlcalc.model.expressions.expr import Column
from xlcalc.model.expressions.functions import (
    absolute,
    at_least,
    below,
    maximum,
    minimum,
    round_up,
    share,
    when,
)
from xlcalc.model.expressions.links import all_rows, cell
from xlcalc.model.expressions.what_if import WhatIf
from xlcalc.model.findings import Findings
from xlcalc.model.table import Table
from xlcalc.reading import open_book, read_inputs

SAMPLES = sorted(
    path
    for path in (Path(__file__).parents[2] / "samples").glob("*.xlsx")
    if not path.stem.endswith((".result", ".errors")) and not path.stem.lower().startswith("tool07")
)


def every_kind_of_expression(numbers):
    """Returns the column of the numbers, and a single value that is worked out from them."""
    rows, groups = Table("Rows", "", range(len(numbers))), Table("Groups", "", range(3))
    x = Column(rows, "x", "", list(numbers))
    small = below(x, cell(x, 0))
    # The inner choice is left out of the formula, but an edit can turn the outer one.
    y = rows.add("y", "", expr=when(small, x * x, when(small, x, absolute(x - cell(x, 1))) + 1))
    z = rows.add("z", "", expr=plus(first_of(rows.only(lambda row: row % 2, y), minimum(x, 1)), y))
    own = groups.gather(rows, by=lambda row: row % 3)
    sums = own.sum(z) + own.mean(y) + own.max(x) - own.min(z) + own.deviation(y) + own.sum_of_products(x, z)
    total = groups.add("t", "", expr=sums + own.sum_of_squares(x) / own.count(x))
    word = rows.add("w", "", expr=when(at_least(x, cell(x, 2)), "yes", "no"))
    rank = maximum(1, round_up(all_rows(rows).count_of(word, "yes")))
    stacked = groups.add(
        "s", "", expr=groups.stack("s", lambda group: cell(z, group) + all_rows(rows).smallest(y, rank))
    )
    back = rows.add("b", "", expr=share(y, rows.link(groups, lambda row: row % 3)(total)))
    return x, all_rows(rows).sum(back) + all_rows(groups).sum_of_products(total, stacked)


@pytest.mark.parametrize("seed", range(60))
def test_an_edit_gives_what_a_fresh_calculation_gives(seed):
    chance = random.Random(seed)
    numbers = [chance.uniform(-3, 9) for _ in range(9)]
    x, result = every_kind_of_expression(numbers)
    what_if = WhatIf(result)
    for _ in range(3):
        cells = {row: chance.uniform(-3, 9) for row in chance.sample(range(9), chance.randint(1, 3))}
        _, fresh = every_kind_of_expression([cells.get(row, old) for row, old in enumerate(numbers)])
        assert what_if.change({x: cells}) == pytest.approx(fresh.value - result.value, abs=1e-6)


def calculated(path, change=lambda inputs: None):
    book = open_book(path)
    method, findings = pipeline.method_of(book, Findings()), Findings()
    inputs = read_inputs(book, method.template, findings)
    change(inputs)
    calculation = method.calculate(inputs, findings)
    totals = {column.key: column.total for column in calculation.by_year}
    return inputs, totals["reductions" if "reductions" in totals else "project"]


@pytest.mark.slow
@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_so_does_an_edit_of_a_samples_readings(path):
    inputs, result = calculated(path)
    sheet = inputs["Readings"]
    plain = [row for row in sheet if row["quantity"] and not row["recorded_as"]]
    edited = {row.index: row["quantity"] * 1.07 for row in random.Random(1).sample(plain, len(plain) // 2)}

    def edit(inputs):
        for number, quantity in edited.items():
            inputs["Readings"].records[number].values["quantity"] = quantity

    _, fresh = calculated(path, edit)
    change = WhatIf(result).change({sheet.column("quantity"): edited})
    assert change == pytest.approx(fresh.value - result.value, abs=1e-7)
