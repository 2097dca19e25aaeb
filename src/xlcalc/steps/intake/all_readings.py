"""All readings of a workbook, by ID and item, and the series that they make."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from xlcalc.model.groups import grouped
from xlcalc.model.periods import DAY, Span, add_years, merged
from xlcalc.model.records import InputSheet, Record
from xlcalc.steps.inputs.derived import GENERATOR_LOG
from xlcalc.steps.inputs.fuels.book import Fuel
from xlcalc.steps.intake.readings import SIMULATED_BASELINE, Item, Reading
from xlcalc.steps.intake.seasons import BaselineUse, baseline_use
from xlcalc.steps.intake.series import Series, split_into_series


def _set_aside(reading: Reading, asked: list[tuple[Reading, Span, str]]) -> list[Reading]:
    if not reading.is_hourly:
        return [replace(reading, set_aside=asked[0][2])]
    aside = merged(filter(None, (reading.span.overlap(days) for _, days, _ in asked)))
    parts = [reading.cut_to(days) for days in reading.span.without(aside)]
    for days in aside:
        reason = next(reason for _, span, reason in asked if span.overlap(days))
        parts.append(replace(reading.cut_to(days), set_aside=reason))
    return sorted(parts, key=lambda part: part.span)


@dataclass(frozen=True)
class Readings:
    sheet: InputSheet
    # The sheet that lists the IDs, and those IDs by their folded form. Without such a sheet, any ID is one.
    register: InputSheet | None
    owners: Mapping[str, str]
    fuel_items: Mapping[Fuel, Item]
    # By owner and scenario. Each item's readings are in order of time.
    by_owner: Mapping[tuple[str, str | None], Mapping[Item, list[Reading]]]
    # What is known of the rows that have an error; None stands for anything.
    unplaced: Mapping[tuple[str | None, Item | None], Sequence[Span | None]]
    # The baseline period, if each ID is compared with its own readings in it.
    baseline_days: Span | None = None
    # The readings that are in doubt or set aside. No fill is compared with them.
    doubted: frozenset[Reading] = frozenset()
    # Those of them that no test doubts, and that are only set aside.
    plausible: frozenset[Reading] = frozenset()

    def of(self, owner: str, scenario: str | None = None) -> Mapping[Item, list[Reading]]:
        return self.by_owner.get((owner, scenario), {})

    def series_of(self, owner: str, item: Item, scenario: str | None = None) -> list[Series]:
        """An ID's series of one item: one for each of the meters and registers that run side by side."""
        if (owner, item, scenario) not in self._series:
            own = self.of(owner, scenario).get(item, [])
            self._series[owner, item, scenario] = split_into_series(own, scenario)
        return self._series[owner, item, scenario]

    @cached_property
    def _series(self) -> dict[tuple[str, Item, str | None], list[Series]]:
        return {}

    @cached_property
    def _series_by_reading(self) -> dict[Reading, Series]:
        return {}

    def series_with(self, reading: Reading) -> Series:
        """The series that holds a reading."""
        if reading not in self._series_by_reading:
            for scenario in {reading.record["scenario"], GENERATOR_LOG}:
                for series in self.series_of(reading.owner, reading.item, scenario):
                    self._series_by_reading.update(dict.fromkeys(series, series))
        return self._series_by_reading[reading]

    def doubting(self, readings: Iterable[Reading]) -> "Readings":
        """The same readings, with some more of them in doubt."""
        return replace(self, doubted=self.doubted.union(readings))

    def setting_aside(self, wanted: Iterable[tuple[Reading, Span, str]]) -> "Readings":
        """The readings with some set aside: each is given with its days and the reason.

        A sum of hours is split at those days, and any other reading is set aside as a whole. One that shows no
        daily rate, such as a delivery, cannot be filled and stays as it is.
        """
        asked = grouped((each for each in wanted if each[0].can_be_set_aside), lambda each: each[0])
        if not asked:
            return self
        parts = {reading: _set_aside(reading, own) for reading, own in asked.items()}
        changed = self.changing(
            lambda own: [part for reading in own for part in parts.get(reading, [reading])]
        )
        return changed.doubting(part for own in parts.values() for part in own if part.set_aside)

    def series(self) -> Iterator[Series]:
        """Every series of every ID."""
        for (_, scenario), by_item in self.by_owner.items():
            for readings in by_item.values():
                yield from split_into_series(readings, scenario)

    def by_item(self) -> Iterator[list[Reading]]:
        """The readings of each item of each ID and scenario, with all its meters together."""
        return (readings for by_item in self.by_owner.values() for readings in by_item.values())

    def changing(self, change: Callable[[list[Reading]], list[Reading]]) -> "Readings":
        """These readings with each series replaced, or left out if nothing remains of it."""
        series = {
            key: {item: changed for item, old in by_item.items() if (changed := change(old))}
            for key, by_item in self.by_owner.items()
        }
        return replace(self, by_owner=series)

    @cached_property
    def listed(self) -> dict[str, Record]:
        """Each owner's row in the register."""
        return {record["id"]: record for record in self.register or ()}

    @cached_property
    def _baselines(self) -> dict[tuple[str, Item], BaselineUse | None]:
        return {}

    def baseline_of(self, owner: str, item: Item) -> BaselineUse | None:
        """An item's own baseline: its readings in the baseline period, or a simulation's first twelve months."""
        if (owner, item) not in self._baselines:
            scenario, days = self.baseline_source(owner)
            self._baselines[owner, item] = baseline_use(self.of(owner, scenario).get(item, ()), days)
        return self._baselines[owner, item]

    def baseline_source(self, owner: str) -> tuple[str | None, Span | None]:
        """The scenario and the days of the readings that make an ID's own baseline. Without one, no days."""
        is_new = owner in self.listed and self.listed[owner]["type"] == "new"
        if self.baseline_days and not is_new:
            return None, self.baseline_days
        simulated = self.of(owner, SIMULATED_BASELINE)
        first = min(
            (own[0].span.first for item, own in simulated.items() if own and item.metered), default=None
        )
        if first is None:
            return None, None
        return SIMULATED_BASELINE, Span(first, add_years(first, 1) - DAY)

    def item_of(self, fuel: Fuel) -> Item:
        return self.fuel_items[fuel]

    def may_be_unplaced(self, owner: str, item: Item, span: Span) -> bool:
        """Whether a row that already has an error could be the one that is missing here."""
        keys = ((owner, item), (owner, None), (None, item), (None, None))
        return any(days is None or days.overlap(span) for key in keys for days in self.unplaced.get(key, ()))
