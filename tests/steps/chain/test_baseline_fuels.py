"""The values on Fuels that price the baseline, from one period to the next.

The office burnt 10 t of oil in each of 2017 to 2019, and burns 8 t a year since. At 40 GJ/t and 0.075 tCO2/GJ a
tonne gives 3 t. Expected tonnes are the arithmetic beside them.
"""

import pytest
from support import projects
from support.life import Period
from support.office import office
from support.projects import BASELINE, errors, found

import xlcalc
from xlcalc import pipeline
from xlcalc.commands.next.earlier_periods import rows_handed_on
from xlcalc.commands.verify import engines
from xlcalc.schema.sheets.earlier_periods import EARLIER_PERIODS

CHANGED = "fixed-value-changed"
BY_YEAR = [{"Year": year} for year in (*BASELINE, 2021)]
DENSITY = {"Density": 0.85, "Density unit": "kg/L"}


def burning(rows, now=(8, "t")):
    project = office().read("A", "Oil", BASELINE, 10, "t").read("A", "Oil", 2021, *now)
    for row in rows:
        project.fuel("Oil", "Gas/Diesel Oil", 40, 0.075, row=row)
    return project


def at_ipcc_limits(tonnes):
    """Option 1 takes the lower limits if less is burnt than in the baseline, and otherwise the upper."""
    project = projects.office(projects.option_1()).fuel("Oil", "Gas/Diesel Oil")
    return project.read("A", "Oil", BASELINE, 10, "t").read("A", "Oil", 2021, tonnes, "t")


def lots(*ncvs):
    sizes = (1, 3)
    of_2018 = [
        {"Year": 2018, "NCV": ncv, "Delivered": size, "Delivered unit": "t"}
        for ncv, size in zip(ncvs, sizes, strict=True)
    ]
    return [{}, *of_2018]


def changes(before, now, tmp_path):
    """The findings of `now`, if the fixed values are those that `before` hands on."""
    earlier = pipeline.run(before.save(tmp_path / "before.xlsx")).calculation
    for row in rows_handed_on(earlier):
        if row["entry"] != "Monitoring period":
            now.add(EARLIER_PERIODS.name, {EARLIER_PERIODS.column(key).header: x for key, x in row.items()})
    result = now.check()
    assert result.total, errors(result)
    return found(result, CHANGED)


@pytest.mark.parametrize(
    ("before", "now"),
    [
        (burning([{}]), burning([{}])),
        (burning([{}]), burning([{}, {"Year": 2021, "NCV": 42}])),
        (burning([{}]), burning(BY_YEAR)),
        (burning(BY_YEAR), burning([{}, {"Year": 2018, "NCV": 40_000, "NCV unit": "kJ/kg"}])),
        (
            burning([{}, {"Year": 2018, "NCV": 42}]),
            burning([*BY_YEAR[::2], BY_YEAR[3], {"Year": 2018, "NCV": 42}]),
        ),
        (at_ipcc_limits(8), at_ipcc_limits(12)),
        (burning([{}]), burning([DENSITY], now=(9000, "L"))),
        (burning(lots(40, 44)), burning(lots(40, 44)[::-1])),
    ],
    ids=["carried on", "a new year", "by year", "other unit", "spelt out", "limit flips", "density", "lots"],
)
def test_an_honest_period_draws_no_finding(before, now, tmp_path):
    assert changes(before, now, tmp_path) == []


@pytest.mark.parametrize(
    ("before", "now", "cell", "words", "tonnes"),
    [
        (
            BY_YEAR,
            [{"Year": 2017, "NCV": 44}, *BY_YEAR[1:]],
            "E2",
            "had NCV 40 GJ/t, and now has NCV 44 GJ/t for 2017-01-01 to 2017-12-31.",
            10 / 3 * 4 * 0.075,
        ),
        ([{}], [{}, {"Year": 2019, "EF_CO2": 0.072}], "G3", "EF_CO2 0.072 tCO2/GJ", 10 / 3 * 40 * -0.003),
        # A row with no Year prices the project's 8 t too.
        ([{}], [{"NCV": 44}], "E2", "had NCV 40 GJ/t, and now has NCV 44 GJ/t.", (10 - 8) * 4 * 0.075),
        ([{}], [{"Carbon fraction": 0.87}], "I2", "had a blank cell", 2 * (0.87 * 44 / 12 - 3)),
        # Version 10 takes the IPCC's default, 43 GJ/t.
        ([{}], [{"NCV": None}], "A2", "had NCV 40 GJ/t, and now has a blank cell", 2 * 3 * 0.075),
        ([{"NCV": None}], [{"NCV": 44}], "E2", "now has NCV 44 GJ/t", 2 * 1 * 0.075),
        # The means are (40 + 3 x 40) / 4 and (40 + 3 x 44) / 4.
        (lots(40, 40), lots(40, 44), "E3", "now has NCV 43 GJ/t for 2018", 10 / 3 * 3 * 0.075),
    ],
)
def test_a_changed_value_gives_old_new_and_tonnes(before, now, cell, words, tonnes, tmp_path):
    (finding,) = changes(burning(before), burning(now), tmp_path)
    assert (finding.severity, finding.sheet, finding.cell) == ("warning", "Fuels", cell)
    assert words in finding.message
    assert finding.tonnes == pytest.approx(tonnes)


def test_a_density_that_the_period_needs_does_not_hide_another_change(tmp_path):
    now = burning([DENSITY | {"NCV": 44}], now=(10_000, "L"))
    (finding,) = changes(burning([{}]), now, tmp_path)
    assert finding.tonnes == pytest.approx((10 - 8.5) * 4 * 0.075)


@pytest.mark.slow
def test_it_fails_after_the_earlier_result_until_it_is_explained_and_is_then_fixed(tmp_path, monkeypatch):
    monkeypatch.setattr(engines, "MOST_FORMULAS", 0)

    def following(earlier, name):
        period = Period(earlier.output, tmp_path / name)
        return period.fill("Readings", {"Quantity": 8, "Evidence": "bill"}, Quantity=None)

    def raised(name):
        return following(first, name).change("Fuels", {"NCV": 44}, Year=2018)

    first = xlcalc.calculate(burning([{}, {"Year": 2018}]).save(tmp_path / "first.xlsx"))
    hidden = raised("hidden").delete("Earlier periods", Entry="Baseline fuel").calculate()
    verdict = xlcalc.verify(hidden.output, after=first.output)
    assert (found(hidden, CHANGED), verdict.passed) == ([], False)
    assert "raises this period's reductions by 1.00 t" in found(verdict, CHANGED)[0].message

    unexplained = raised("unexplained").calculate()
    assert found(following(unexplained, "still").check(), CHANGED)
    explained = raised("explained").explain(CHANGED, "Oil").calculate()
    assert xlcalc.verify(explained.output, after=first.output).passed
    assert found(following(explained, "third").check(), CHANGED) == []
