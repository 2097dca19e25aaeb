import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from xlcalc.model.expressions import functions
from xlcalc.model.expressions.cases import first_of, plus
from xlcalc.model.expressions.expr import Cited, Column, Default, UnitMismatchError
from xlcalc.model.expressions.links import all_rows, runs
from xlcalc.model.expressions.notation import Numbers
from xlcalc.model.expressions.student import two_sided_t
from xlcalc.model.table import Table


class Names:
    """Spells a cell as its symbol and row."""

    is_worked = False

    def cells(self, column, rows, fixed=False):
        return [f"{column.symbol}{row + 1}" for row in rows]

    def ranges(self, column, rows):
        return [f"{column.symbol}{first + 1}:{column.symbol}{last + 1}" for first, last in runs(rows)]

    def default(self, default):
        return "K"


def columns(**given):
    table = Table("T", "", range(len(next(iter(given.values()))[0])))
    return [Column(table, symbol, symbol, values, unit=unit) for symbol, (values, unit) in given.items()]


def test_one_definition_gives_number_formula_readable_form_and_instance():
    before, after, losses, factor = columns(
        B=([100], "MWh"), P=([60], "MWh"), L=([0.2], ""), F=([0.5], "tCO2/MWh")
    )
    saved = before.home.add("ER", "", unit="tCO2", expr=(before - after) / (1 - losses) * factor)
    assert saved.values == [25]  # 40 / 0.8 x 0.5
    assert saved.expr.render(Names(), [0]) == ["(B1-P1)/(1-L1)*F1"]
    assert saved.expr.describe() == "(B − P) / (1 − L) × F"
    assert saved.expr.render(Numbers(), [0]) == ["(100 − 60) / (1 − 0.2) × 0.5"]


@pytest.mark.parametrize(
    "mix",
    [
        lambda a, b: a + b,
        lambda a, b: a - b,
        functions.minimum,
        functions.at_most,
        first_of,
        plus,
        lambda a, b: functions.when(functions.positive(a), a, b),
        lambda a, b: a.home.add("x", "", unit="GJ", expr=a),
        lambda a, b: a + 1,
    ],
)
def test_mwh_and_gj_do_not_mix(mix):
    with pytest.raises(UnitMismatchError):
        mix(*columns(E=([1], "MWh"), F=([1], "GJ")))


def test_a_conversion_is_a_cited_cell():
    power, fuel = columns(E=([10], "MWh"), F=([4], "GJ"))
    total = functions.convert(power, "MWh", "GJ") + fuel
    assert total.values == [40]
    assert [default.value for default in total.defaults()] == [3.6]


def test_a_number_cannot_hide_in_a_formula():
    (a,) = columns(A=([1], ""))
    with pytest.raises(TypeError, match="Default"):
        a * 3
    assert (a * Cited(Default("k", "", 3, "", "a source"))).render(Names(), [0]) == ["A1*K"]


def test_a_blank_is_not_zero_unless_asked():
    a, b = columns(A=([1, None, None], ""), B=([2, 5, None], ""))
    assert (a + b).values == [3, None, None]
    assert plus(a, b).values == [3, 5, None]
    assert (plus(a, b) * b).render(Names(), [0, 1]) == ["(A1+B1)*B1", "B2*B2"]
    assert first_of(a, b, 0).render(Names(), [0, 1, 2]) == ["A1", "B2", "0"]
    assert all_rows(a.home).mean(b).value == 3.5


def test_brackets_keep_the_order_of_working():
    a, b, c = columns(A=([8], ""), B=([4], ""), C=([2], ""))
    assert (a - (b - c)).render(Names(), [0]) == ["A1-(B1-C1)"]
    assert (a / (b * c)).render(Names(), [0]) == ["A1/(B1*C1)"]
    assert (a / plus(b * c, c)).render(Names(), [0]) == ["A1/(B1*C1+C1)"]


def test_thresholds_and_rounding_ignore_binary_noise():
    now, before, tolerance, tenth = columns(
        A=([2.4], ""), B=([3], ""), T=([0.2], ""), X=([(0.1 + 0.7) * 10], "")
    )
    assert functions.within(now, before, tolerance).values == [True]
    assert functions.round_down(tenth).values == [8]
    assert functions.round_down(0 - now).values == [-3]


def test_division_by_zero_passes_on_unless_a_condition_discards_it():
    a, zero = columns(A=([1], ""), Z=([0], ""))
    assert math.isnan(functions.minimum(a / zero, 1).value)
    assert functions.share(a, zero, 1).value == 1


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.integers(1, 3000))
def test_student_t_agrees_with_scipy(freedom):
    assert two_sided_t(0.1, freedom) == pytest.approx(stats.t.ppf(0.95, freedom), rel=1e-10)


def test_a_condition_is_tested_once():
    a, b, c = columns(A=([2, 0], ""), B=([6, 6], ""), C=([5, 5], ""))
    nested = functions.when(functions.positive(a), functions.share(b, a) * c, functions.share(b, a, c))
    assert nested.render(Names(), [0]) == ["IF(A1>0,B1/A1*C1,C1)"]
    assert nested.values == [15, 5]
    other = functions.when(functions.positive(c), functions.share(b, a), 1)
    assert other.render(Names(), [0]) == ["IF(C1>0,IF(A1>0,B1/A1,0),1)"]


def test_a_formula_has_no_idle_zero_or_choice():
    a, b = columns(A=([2, None], ""), B=([6, 6], ""))
    assert (first_of(a, 0) - b).render(Names(), [0, 1]) == ["A1-B1", "-B2"]
    assert (b * (0 - (b + b))).render(Names(), [0]) == ["B1*(-(B1+B1))"]
    assert (b * functions.when(functions.positive(b), first_of(a, b + b), b + b)).render(Names(), [1]) == [
        "B2*(B2+B2)"
    ]


def test_a_step_that_repeats_a_column_is_that_column():
    a, b = columns(A=([2, None], ""), B=([6, 6], ""))
    assert a.home.add("x", "", expr=a.home.only(lambda row: row == 0, a)) is a
    assert a.home.add("x", "", expr=a.home.only(lambda row: row == 0, b)) is not b


def test_a_worked_instance_has_the_branch_taken_and_no_noise():
    a, b = columns(A=([2, 0], ""), B=([0.000012, -4.8e-15], ""))
    assert (functions.share(b, a, b) * a).render(Numbers(), [0, 1]) == ["0.000012 / 2 × 2", "0 × 0"]
