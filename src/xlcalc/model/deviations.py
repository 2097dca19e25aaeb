"""Where a result knowingly departs from a text. Audit lists each deviation, and Summary adds them up."""

from dataclasses import dataclass
from typing import NamedTuple

from xlcalc.model.expressions.expr import Expr
from xlcalc.model.expressions.what_if import Edit
from xlcalc.model.periods import Span


class DeviationKind(NamedTuple):
    """Deviations of one kind are reported together."""

    name: str
    # What the tonnes of such a deviation are, as it follows "Tonnes: ", such as "taken off the claim".
    tonnes_are: str
    # The rule that is not followed.
    ref: str
    # In a sentence, why this cannot raise the claim. If it is empty, Verra's form asks the participant.
    why_conservative: str = ""


@dataclass(frozen=True)
class Deviation:
    """One case of a kind. Its tonnes are a size: the kind or the reason says which way they count."""

    kind: DeviationKind
    # The building, farm, meter or region; empty for the whole project.
    unit: str
    days: Span | None
    # What was done and why, in whole sentences, with the participant's explanation if there is one.
    reason: str
    # A single-valued expression stays live in the workbook. A number is that of this run.
    tonnes: Expr | float | None = None
    # In place of `tonnes`: the cells as they would be without it. They are priced once the claim is known.
    without: Edit | None = None
    # Prices them by the project's emissions instead, where the claim does not follow those.
    is_priced_as_emissions: bool = False

    @property
    def size(self) -> float | None:
        """Its tonnes as a number."""
        value = self.tonnes.value if isinstance(self.tonnes, Expr) else self.tonnes
        return None if value is None else abs(value)

    @property
    def subject(self) -> str:
        """Its unit and its days, as far as it has them."""
        return ", ".join(str(part) for part in (self.unit, self.days) if part)
