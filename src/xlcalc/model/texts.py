"""The texts that xlcalc follows: how they are cited, and how their equations are declared."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, ParamSpec

from xlcalc.model.expressions.cases import Wrapper
from xlcalc.model.expressions.expr import Expr, Literal, Notation, shared_unit

Arguments = ParamSpec("Arguments")


class EquationsMet:
    """A notation that also notes which numbered equations the rows that it spells apply."""

    def __init__(self) -> None:
        self.refs: list[str] = []


class _Applied(Wrapper):
    """An expression that came from a numbered equation. The rows of one column may apply different ones."""

    def __init__(self, value: Expr, ref: str) -> None:
        super().__init__(value, value.table, value.values)
        self._ref = ref

    def _render(self, notation: Notation, rows: Sequence[int], binding: int) -> list[str]:
        if rows and isinstance(notation, EquationsMet):
            notation.refs.append(self._ref)
        return super()._render(notation, rows, binding)


@dataclass(frozen=True)
class Equation(Generic[Arguments]):
    """A numbered equation. Calling it checks that the result comes out in `unit`."""

    ref: str
    symbol: str
    unit: str
    function: Callable[Arguments, Expr]

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Expr:
        value = self.function(*args, **kwargs)
        shared_unit([Literal(1, self.unit), value])
        return _Applied(value, self.ref)


class Text(NamedTuple):
    name: str

    def equation(
        self, number: int, symbol: str, *, unit: str
    ) -> Callable[[Callable[Arguments, Expr]], Equation[Arguments]]:
        """Declares a function in `equations/` as the equation that this text prints under `number`."""
        return lambda function: Equation(f"{self.name}, equation {number}", symbol, unit, function)

    def paragraph(self, number: int | str) -> str:
        """Return the reference to a numbered paragraph of this text."""
        return f"{self.name}, paragraph {number}"

    def part(self, words: str) -> str:
        """Return the reference to another part of this text, such as "table 3"."""
        return f"{self.name}, {words}"


OWN_RULE = "xlcalc rule: "


def rule(topic: str) -> str:
    """Return the reference of a step that the texts do not print. The manual states each such rule."""
    return OWN_RULE + topic


def based_on(own_rule: str, ref: str) -> str:
    """Return the reference of a step that serves a text's requirement, in a way that the text does not print."""
    return f"{own_rule}, based on {ref}"


TOTALS, REDUCTIONS, PLAUSIBLE = rule("totals"), rule("reductions"), rule("plausible values")
