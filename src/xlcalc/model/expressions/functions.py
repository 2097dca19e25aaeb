"""Spreadsheet functions and comparisons, all from Excel 2007, with Excel's arithmetic."""

import math
import operator
from datetime import date
from typing import cast

from xlcalc.model import units
from xlcalc.model.expressions.calls import ChoiceExpr, ComparisonExpr, Settled, call
from xlcalc.model.expressions.expr import (
    Cited,
    Default,
    Expr,
    Literal,
    Operand,
    as_expr,
    shared_unit,
)
from xlcalc.model.expressions.student import two_sided_t
from xlcalc.model.periods import from_serial, serial
from xlcalc.model.units import Unit

_PLAIN = units.unit("")
_DIGITS = 6


def _round_half_away(value: float, digits: int) -> float:
    if math.isinf(value):
        return math.nan  # Passed on like a division by zero, and reported when the calculation closes.
    scale = 10**digits
    return math.copysign(math.floor(abs(value) * scale + 0.5) / scale, value)


def settled(value: Expr) -> Expr:
    """Return `value` rounded to six decimals, since spreadsheet programs disagree about the last binary digit."""
    return Settled("ROUND", _round_half_away, value.unit, (value, Literal(_DIGITS)))


def round_down(value: Expr) -> Expr:
    """Return the whole number at or below `value`, so -1.2 gives -2."""
    return call("INT", math.floor, value.unit, settled(value))


def round_up(value: Expr) -> Expr:
    """Return the whole number at or above `value`, which must not be negative."""
    return call("ROUNDUP", lambda number, _: math.ceil(number), value.unit, settled(value), Literal(0))


def minimum(*operands: Operand) -> Expr:
    """Return the lowest of the operands in each row. They must have one unit."""
    parts = [as_expr(operand) for operand in operands]
    return call("MIN", min, shared_unit(parts), *parts)


def maximum(*operands: Operand) -> Expr:
    """Return the highest of the operands in each row. They must have one unit."""
    parts = [as_expr(operand) for operand in operands]
    return call("MAX", max, shared_unit(parts), *parts)


def absolute(value: Expr) -> Expr:
    """Return `value` without its sign."""
    return call("ABS", abs, value.unit, value)


def square_root(value: Expr) -> Expr:
    """Return the square root of `value`, in the root of its unit."""
    unit = cast(Unit, value.unit**0.5)
    return call("SQRT", lambda x: math.sqrt(x) if x >= 0 else math.nan, unit, value)


def power_of_ten(exponent: Expr) -> Expr:
    """Return 10 to the power of `exponent`, as a pure number."""
    return call("POWER", math.pow, _PLAIN, Literal(10), exponent)


def student_t(risk: Expr, freedom: Expr) -> Expr:
    """Return the two-sided t value that is exceeded with probability `risk`."""
    return call("TINV", lambda p, n: two_sided_t(p, int(n)) if n >= 1 else math.nan, _PLAIN, risk, freedom)


def year_of(day: Expr) -> Expr:
    """Return the calendar year of the date `day`."""
    return call("YEAR", lambda number: from_serial(number).year, _PLAIN, day)


def days_between(first: Expr, last: Expr) -> Expr:
    """Return the number of days from `first` to `last`, both included."""
    return last - first + Literal(1, "day")


def days_in_year(day: Expr) -> Expr:
    """Return the length of the calendar year in which `day` falls: 365 or 366 days."""

    def same_year(month: int, day_of_month: int) -> Expr:
        parts = year_of(day), Literal(month), Literal(day_of_month)
        return call("DATE", lambda *numbers: serial(date(*numbers)), day.unit, *parts)

    return days_between(same_year(1, 1), same_year(12, 31))


def at_most(value: Operand, limit: Operand) -> Expr:
    """Return the condition that `value` is no more than `limit`, to six decimals."""
    return ComparisonExpr(settled(as_expr(value) - limit), "<=", Literal(0), operator.le)


def at_least(value: Operand, limit: Operand) -> Expr:
    """Return the condition that `value` is no less than `limit`, to six decimals."""
    return at_most(limit, value)


def exceeds(value: Operand, limit: Operand) -> Expr:
    """Return the condition that `value` is more than `limit`, to six decimals."""
    return ComparisonExpr(settled(as_expr(value) - limit), ">", Literal(0), operator.gt)


def within(value: Expr, reference: Expr, tolerance: Expr) -> Expr:
    """Whether `value` is within a fraction of `reference`; safe where that is 0."""
    return at_most(absolute(value - reference), tolerance * reference)


def between(value: Expr, low: Expr, high: Expr) -> Expr:
    """Return the condition that `value` lies from `low` to `high`, both included."""
    return all_of(at_least(value, low), at_most(value, high))


def positive(value: Expr) -> Expr:
    """Return the condition that `value` is above 0, with no rounding. Use it to guard a division, not as a threshold."""
    return ComparisonExpr(value, ">", Literal(0), operator.gt)


def below(value: Expr, other: Expr) -> Expr:
    """Return the condition that `value` is less than `other`, with no rounding. Use it only where a tie does not
    matter.
    """
    shared_unit([value, other])
    return ComparisonExpr(value, "<", other, operator.lt)


def says(text: Expr, word: str) -> Expr:
    """Whether a cell holds a word, in any letter case as a spreadsheet compares it."""
    return ComparisonExpr(text, "=", Literal(word), lambda a, b: str(a).lower() == b.lower())


def all_of(*conditions: Expr) -> Expr:
    """Return the condition that all of these hold."""
    return conditions[0] if len(conditions) == 1 else call("AND", lambda *x: all(x), _PLAIN, *conditions)


def any_of(*conditions: Expr) -> Expr:
    """Return the condition that at least one of these holds."""
    return conditions[0] if len(conditions) == 1 else call("OR", lambda *x: any(x), _PLAIN, *conditions)


def negation(condition: Expr) -> Expr:
    """Return the condition that this one does not hold."""
    return call("NOT", operator.not_, _PLAIN, condition)


def when(condition: Expr, then: Operand | str, otherwise: Operand | str) -> Expr:
    """Return `then` where `condition` holds, and `otherwise` elsewhere. The spreadsheet chooses again after an edit."""
    branches = [Literal(x) if isinstance(x, str) else as_expr(x) for x in (then, otherwise)]
    return ChoiceExpr(condition, branches[0], branches[1], shared_unit(branches))


def share(part: Expr, whole: Expr, otherwise: Operand = 0) -> Expr:
    """Return `part` / `whole`, or `otherwise` where the whole is not above 0."""
    return when(positive(whole), part / whole, otherwise)


def conversion(source: str, target: str, factor: float) -> Default:
    """Return the cited figure which says that 1 `source` is `factor` `target`."""
    is_simple = target and "/" not in source + target
    return Default(
        f"{target} per {source}" if is_simple else f"{source} to {target or 'fraction'}",
        f"1 {source} = {factor:.10g} {target}".strip(),
        factor,
        f"{target} per {source}" if target else f"per {source}",
        "Definition of the units",
        converts=True,
    )


def convert(value: Expr, source: str, target: str) -> Expr:
    """Return `value`, which is in the unit `source`, in the unit `target`. The factor gets a cell of its own."""
    old = units.unit(source)
    new = units.unit(target)
    shared_unit([value, Literal(1, source)])
    up = units.ratio(old, new)
    down = units.ratio(new, old)
    if up is None or down is None:
        raise TypeError(f"{source} cannot be converted to {target}")
    if up == 1:
        return value
    # 3.6 and 1000 are easier to recognise than their reciprocals.
    if up >= 1:
        return value * Cited(conversion(source, target, up), new / old)
    return value / Cited(conversion(target, source, down), old / new)
