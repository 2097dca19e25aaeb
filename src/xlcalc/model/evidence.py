"""What helps a verifier to test the bills: the readings that matter most, and the kinds of evidence."""

from typing import NamedTuple

from xlcalc.model.periods import Span
from xlcalc.model.records import Record


class WeightyReading(NamedTuple):
    """A reading, and its tonnes: a reading that is 1% off moves the claim by 1% of them."""

    record: Record
    owner: str
    item: str
    days: Span
    # What it counts towards, such as "baseline".
    role: str
    kind_of_evidence: str
    tonnes: float


class EvidenceReview(NamedTuple):
    """The weightiest readings first, and the project's emissions in tonnes by kind of evidence."""

    readings: list[WeightyReading]
    emissions: dict[str, float]
