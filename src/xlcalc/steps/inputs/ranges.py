"""Whether typed factors are plausible. A slip of ten times or more is an error that suggests the unit."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlcalc.model import units
from xlcalc.model.calculation import PASS, Calculation
from xlcalc.model.expressions.cases import InUnit, Stack, first_of
from xlcalc.model.expressions.expr import Cited, Default, Expr
from xlcalc.model.expressions.functions import all_of, any_of, between, exceeds, negation, positive
from xlcalc.model.records import Record
from xlcalc.model.table import Subject, typed_cell
from xlcalc.model.texts import PLAUSIBLE
from xlcalc.schema.findings.project import FACTOR_SLIP, OUT_OF_RANGE
from xlcalc.steps.inputs.checks import Checks

_SLIP = Default("k_slip", "How many times off a value must be to count as a typing error", 10, "", PLAUSIBLE)
USUAL_BOILER = (0.5, 1)


def usual_range(what: str, limits: tuple[float, float], unit: str) -> tuple[Expr, Expr]:
    """Returns the two ends of a usual range, as values that the workbook lists on Defaults."""
    low, high = (
        Cited(Default(end, f"{what}: {end} end of the usual range", value, unit, PLAUSIBLE))
        for end, value in zip(("low", "high"), limits, strict=True)
    )
    return low, high


@dataclass(eq=False)
class RangeTest:
    record: Record
    key: str
    # The fuel or symbol, and which of its values this is.
    subject: str
    what: str
    typed_unit: str
    unit: str
    limits: tuple[Expr, Expr]
    # Units that the user may have meant.
    other_units: Sequence[str] = ()
    may_be_zero: bool = False

    def statement(self) -> str:
        low, high = (limit.value / (units.factor(self.typed_unit, self.unit) or 1) for limit in self.limits)
        unit = "" if self.typed_unit == "fraction" else f" {self.typed_unit}"
        return f"{self.subject}: {self.what} is {self.record[self.key]:g}{unit}; {low:.4g} to {high:.4g} is usual."

    def as_slip(self) -> str:
        low, high = (limit.value for limit in self.limits)
        factors = ((name, units.factor(name, self.unit)) for name in self.other_units)
        likely = next((name for name, k in factors if k and low <= self.record[self.key] * k <= high), None)
        advice = f"Is the unit {likely}?" if likely else "Check the number and its unit."
        return f"{self.statement()} That is off by ten times or more. {advice}"


def check_ranges(calculation: Calculation, checks: Checks, tests: Sequence[RangeTest]) -> None:
    """Adds a live check of each typed value against its usual range, and reports those outside."""
    title = "Each typed factor against the IPCC's range or the usual one."
    table = calculation.table("Range checks", title, tests, Subject.TESTS)
    table.label("Of", lambda test: test.subject)
    table.label("Value", lambda test: test.what)
    table.label("Year", lambda test: test.record["year"])
    table.label("Unit", lambda test: test.unit or "fraction")

    def stacked(symbol: str, description: str, source: str, items: list[Expr]) -> Expr:
        numbers = Stack(table, [InUnit(item, "") for item in items], source)
        return table.add(symbol, description, ref=PLAUSIBLE, expr=numbers)

    typed = [typed_cell(test.record, test.key, test.typed_unit, test.unit) for test in tests]
    value = stacked("x", "The value, in the unit on the left", "[the typed value] × conversion", typed)
    low = stacked("x_low", "Low end of its range", "[see Defaults]", [test.limits[0] for test in tests])
    high = stacked("x_high", "High end of its range", "[see Defaults]", [test.limits[1] for test in tests])
    slip = Cited(_SLIP)
    # In a narrow range, a tenth of any usual value is a slip; in a wide one, only a tenth of the lowest.
    narrow = all_of(exceeds(value * slip, high), exceeds(low * slip, value))
    wide = all_of(exceeds(value * slip, low), exceeds(high * slip, value))
    no_slip = checks.add(
        FACTOR_SLIP,
        table,
        "No typed factor is off by ten times or more",
        passes=first_of(
            table.only(lambda test: test.limits[1].value < _SLIP.value * test.limits[0].value, narrow),
            table.only(lambda test: test.may_be_zero, any_of(wide, negation(positive(value)))),
            wide,
        ),
        ref=PLAUSIBLE,
        place=lambda test: test.record.place(test.key),
        message=RangeTest.as_slip,
        of_inputs=True,
    )
    checks.add(
        OUT_OF_RANGE,
        table,
        "The typed factor is within its usual range",
        passes=table.only(lambda test: table.value(no_slip, test) == PASS, between(value, low, high)),
        ref=f"TOOL03 03.0, data/parameter tables 2 and 4; {PLAUSIBLE}",
        place=lambda test: test.record.place(test.key),
        message=RangeTest.statement,
        about=lambda test: (test.subject, test.record["year"]),
        of_inputs=True,
    )
