"""How a methodology asks for a factor or losses that Parameters gives as a word, not as a number."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from xlcalc.model.expressions.expr import Expr, Literal
from xlcalc.model.names import fold
from xlcalc.model.periods import Span, Year
from xlcalc.model.records import Inputs, Record

BY_TOOL07 = "TOOL07"
CAPTIVE_PLANT, GRID_OR_CAPTIVE = "captive plant", "grid or captive"
GRID_DEFAULT, CAPTIVE_DEFAULT = "grid default", "captive default"

CAPTIVE_SHEET = "Captive plants"
# Fuel on Readings whose Source is a captive plant is filed under this scenario, apart from the unit's own.
GENERATOR_LOG = "generator log"

BASELINE, PROJECT = "baseline", "project"
# For electricity that counts on one side only, so that there is nothing to compare.
BASELINE_ONLY, PROJECT_ONLY = Literal(BASELINE), Literal(PROJECT)


class Request(NamedTuple):
    """A row of EF_EL or TDL on some days. `larger` says which consumes more: baseline or project."""

    record: Record
    # The project's year, and those of its days that lie in one calendar year.
    year: Year
    days: Span
    larger: Expr

    @property
    def word(self) -> str | None:
        return word_of(self.record)

    @property
    def source(self) -> str:
        return str(self.record["applies_to"] or "all sources")


class Deriver(Protocol):
    def derive(self, requests: Sequence[Request], readings: Any, /) -> dict[Request, Expr]:
        """A single value for each request that can be met; the others have their findings.

        `readings` are those that `steps.metering` has screened, which may hold a generator's log.
        """

    def close(self) -> None:
        """Reports the tools' inputs that no request used."""


def word_of(record: Record | None) -> str | None:
    """Returns the word, such as "captive plant", that a row of Parameters has in place of a number."""
    return record["value"] if record and isinstance(record["value"], str) else None


def captive_names(inputs: Inputs) -> set[str]:
    """Each name by which the Source of a reading may point to a captive plant."""
    plants = inputs.sheets.get(CAPTIVE_SHEET, ())
    return {fold(name) for plant in plants for name in (plant["id"], plant["supplies"]) if name}
