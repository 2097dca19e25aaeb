"""The relative precision of a sample's mean, at 90% confidence."""

from collections.abc import Callable, Mapping, Sequence

from xlcalc.equations.ams_ii_e_12 import V12
from xlcalc.model.expressions.cases import InUnit, Stack, first_of, scaled
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr
from xlcalc.model.expressions.functions import round_up, share, square_root, student_t
from xlcalc.model.expressions.links import Group
from xlcalc.model.table import Row, Table
from xlcalc.model.texts import rule

REF = rule("sampling")
_STANDARD = f"{REF}; the 90/10 of {V12.paragraph(38)}"
TARGET = Default("p_90/10", "Precision that a sample must reach", 0.1, "", _STANDARD)
_RISK = Default("alpha", "One minus the confidence level of 90%", 0.1, "", _STANDARD)


def add_t(table: Table[Row], size: Expr) -> Column:
    """Adds Student's t for samples of `size`, and returns the column."""
    return table.add("t", "Student's t, two-sided at 90%", ref=REF, expr=student_t(Cited(_RISK), size - 1))


def add_precision(
    table: Table[tuple[Row, Column]], members: Mapping[tuple[Row, Column], Sequence[int]], population: Expr
) -> tuple[Column, Column]:
    """For each sample and column: the precision, and the size that would reach 10%.

    `members` are the sample's rows of the column. `population` has no value where it is unknown, which
    counts as unlimited.
    """
    table.label("Quantity", lambda row: f"{row[1].description} ({row[1].unit_name})")

    def statistic(symbol: str, description: str, form: str, of: Callable[[Group, Column], Expr]) -> Column:
        values = [InUnit(of(Group(None, x.home, [rows]), x), "") for (_, x), rows in members.items()]
        return table.add(symbol, description, ref=REF, expr=Stack(table, values, form))

    size = statistic("n", "Buildings in the sample", "COUNT(x)", Group.count)
    mean = statistic("mean", "Mean", "AVERAGE(x)", Group.mean)
    spread = statistic("s", "Standard deviation", "STDEV(x)", Group.deviation)
    relative = share(add_t(table, size) * spread, mean)
    relative = table.add("v", "t times s, over the mean", ref=REF, expr=relative)
    precision = scaled(relative / square_root(size), square_root(1 - size / population))
    square = relative * relative
    target = Cited(TARGET) * Cited(TARGET)
    needed = round_up(square / first_of(target + square / population, target))
    return (
        table.add("p", "Precision achieved", ref=REF, expr=precision),
        table.add("n_needed", "Sample size that would reach 10%", ref=REF, expr=needed),
    )
