"""What an edit of the calculation would do to the claim, in tonnes."""

from collections.abc import Mapping
from functools import cached_property, reduce

from xlcalc.model.calculation import Calculation
from xlcalc.model.expressions.cases import less
from xlcalc.model.expressions.expr import Expr, Literal
from xlcalc.model.expressions.links import cell
from xlcalc.model.expressions.what_if import Edit, WhatIf

# Less than this shows as 0.00.
_LEAST_TONNES = 0.005


def _as_a_claim(amounts: Mapping[str, Expr]) -> Expr:
    """The reductions before any cap. A tool has none, so it takes what its emissions would add to a claim."""
    if "reductions" in amounts:
        return amounts["reductions"]
    emitted = (amounts[key] for key in ("project", "leakage") if key in amounts)
    return reduce(less, emitted, amounts.get("baseline", Literal(0, "tCO2")))


class ClaimPrices:
    """It can be asked only once the years are added up."""

    def __init__(self, calculation: Calculation) -> None:
        self._calculation = calculation

    @cached_property
    def _totals(self) -> dict[str, Expr]:
        return {column.key: column.total for column in self._calculation.by_year}

    @cached_property
    def _whole(self) -> WhatIf:
        return WhatIf(_as_a_claim(self._totals))

    @cached_property
    def _years(self) -> dict[int, WhatIf]:
        columns = self._calculation.by_year
        return {
            year: WhatIf(_as_a_claim({column.key: cell(column.column, number) for column in columns}))
            for number, year in enumerate(self._calculation.years)
        }

    def size(self, in_doubt: float = 0) -> float:
        """The reductions less those `in_doubt`, without their sign; or else a tool's emissions."""
        if "reductions" in self._totals:
            return abs(float(self._totals["reductions"].value) - in_doubt)
        return abs(float(sum(total.value for total in self._totals.values())))

    def lost_by(self, edit: Edit) -> float:
        """How much less the claim would be after `edit`, or how much higher a tool's emissions."""
        return 0 - self._whole.change(edit)

    @property
    def has_project_emissions(self) -> bool:
        """Whether it is a claim with project emissions. A tool's result is its emissions as it is."""
        return "reductions" in self._totals and "project" in self._totals

    @cached_property
    def _emitted(self) -> WhatIf:
        return WhatIf(self._totals["project"])

    def emitted_by(self, edit: Edit) -> float:
        """How much higher the project's emissions would be after `edit`."""
        return self._emitted.change(edit)

    def lost_in_each_year(self, edit: Edit) -> dict[int, float]:
        """The same for each calendar year."""
        return {year: 0 - what_if.change(edit) for year, what_if in self._years.items()}

    def in_words(self, tonnes: float) -> str:
        """A sentence on what a doubt of these tonnes costs."""
        is_claim = "baseline" in self._totals
        if abs(tonnes) < _LEAST_TONNES:
            return f"It makes almost no difference to the {'claim' if is_claim else 'emissions'}."
        size = f"{abs(tonnes):,.0f} t" if abs(tonnes) >= 100 else f"{abs(tonnes):,.2f} t"
        if is_claim:
            return (
                f"If this figure is wrong, the claim is about {size} too {'high' if tonnes > 0 else 'low'}."
            )
        return (
            f"If this figure is wrong, the emissions are about {size} too {'low' if tonnes > 0 else 'high'}."
        )
