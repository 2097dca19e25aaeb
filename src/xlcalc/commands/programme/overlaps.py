"""A building, farm or meter that two activities claim for the same days."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from xlcalc.commands.programme.activities import Activity
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import Span, merged


class Overlap(NamedTuple):
    kind: str
    name: str
    first: Path
    second: Path
    days: Span

    @property
    def what(self) -> str:
        """What the name belongs to, in the user's words."""
        return "meter" if self.kind == "meter" else "ID"

    @property
    def message(self) -> str:
        return (
            f'The {self.what} "{self.name}" is in both {self.first.name} and {self.second.name} for {self.days}. '
            "If it is the same one, it is counted twice: take it out of one. If not, give each its own name."
        )


def find_overlaps(activities: Sequence[Activity]) -> list[Overlap]:
    """Return each building, farm or meter that two activities have for the same days.

    An estimate is compared only with estimates, and a tool's emissions only with those of tools.
    """
    seen: dict[tuple[str, str, bool, str | None], list[tuple[Span, Path, str]]] = {}
    for activity in activities:
        tool = activity.result.methodology if activity.result and activity.total.claimable is None else None
        for (kind, folded), alike in grouped(activity.claimed, lambda key: (key[0], fold(key[1]))).items():
            # One site may have its fuel under TOOL03 and its electricity under TOOL05, but one meter may not.
            among = "any tool" if tool and kind == "meter" else tool
            spans = merged(span for key in alike for span in activity.claimed[key])
            uses = seen.setdefault((kind, folded, activity.is_estimate, among), [])
            uses += [(span, activity.source, alike[0][1]) for span in spans]
    found = []
    for key, uses in seen.items():
        furthest, *later = sorted(uses)
        for use in later:
            if days := use[0].overlap(furthest[0]):
                found.append(Overlap(key[0], use[2], furthest[1], use[1], days))
            furthest = max(furthest, use, key=lambda one: one[0].last)
    return found
