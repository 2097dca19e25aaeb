"""What is read, one reading of it, and all readings as series: those of one item of one owner."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import fsum
from typing import NamedTuple

from xlcalc.model import units
from xlcalc.model.findings import Place
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold, may_be_same
from xlcalc.model.periods import DAY, TWO_MONTHS, Span, add_years, merged
from xlcalc.model.records import InputSheet, Record
from xlcalc.schema.sheets import readings as sheets
from xlcalc.steps.inputs.derived import GENERATOR_LOG
from xlcalc.steps.inputs.fuels.book import Fuel
from xlcalc.steps.inputs.fuels.rough_energy import rough_energy
from xlcalc.steps.intake.seasons import BaselineUse, baseline_use
from xlcalc.steps.intake.series import Series, split_into_series

SIMULATED_BASELINE, SIMULATED_PROJECT = "baseline", "calibration"
# TOOL05's consumers outside the project have a scenario of their own, but are measured too.
MEASURED = (None, "leakage")
# Beside the forms under Recorded as, the two that a series of deliveries implies.
NO_DELIVERY, STOCK_FALL = "no delivery", "fall in stock"
# The form of an estimate that is typed as `% saved`.
SHARE_SAVED = "share saved"


@dataclass(eq=False, frozen=True)
class Item:
    """What is read. `kinds` are the units of the equations that its readings may convert to."""

    name: str
    kinds: tuple[str, ...]
    # One fuel, or several that are not metered apart.
    fuels: tuple[Fuel, ...] = ()
    # A metered item must cover every day once. The others add up, and may come and go.
    metered: bool = True


ELECTRICITY = Item(sheets.ELECTRICITY, ("MWh",))
SOLAR = Item(sheets.SOLAR, ("MWh",))
EXPORTED = Item(sheets.EXPORTED, ("MWh",))
OTHER_EMISSIONS = Item(sheets.OTHER_EMISSIONS, ("tCO2",), metered=False)
LEAKAGE = Item(sheets.LEAKAGE, ("tCO2",), metered=False)


class Channel(NamedTuple):
    """The folded names that tell apart the rows of one item that run side by side."""

    source: str = ""
    meter: str = ""
    register: str = ""

    def overlaps(self, other: "Channel") -> bool:
        """Whether both may hold the same use."""
        return self.source == other.source and may_be_same(self[1:], other[1:])


@dataclass(eq=False, slots=True)
class Reading:
    """An amount of one item over a span of days, in whatever form it was typed.

    `quantity` is in the record's unit. `kind` is the unit of the equations that it converts to.
    """

    record: Record
    owner: str
    item: Item
    span: Span
    kind: str
    quantity: float | None
    channel: Channel = Channel()  # noqa: RUF009 (it is immutable)
    # Why its days count as a gap, if they do.
    refused: str = ""
    # Why its days are filled although it has a row, if they are.
    set_aside: str = ""

    # The fields from here on tell its form, and only this package reads them.
    form: str = sheets.USE
    # The rule that gave its days, where the row does not state them.
    dated_by: str = ""
    # The other row that its amount needs: a dial's previous read, or a row of Fuel stock.
    other: Record | None = None
    # The rows that it sums: hours, or rows that are all for the same days.
    summed: Sequence["Reading"] = ()
    is_hourly: bool = False
    # The days that `quantity` is for, where those may be more than the span.
    stated_for: Span | None = None
    # Whether it comes from a row for `each year`.
    is_typical: bool = False
    # The day of a delivery that is spread over the days between two stock counts.
    delivered: Span | None = None
    # The baseline whose seasons share the amount among its days. Without one, all days are alike.
    season: "BaselineUse | None" = None

    @property
    def source(self) -> str:
        return self.channel.source

    @property
    def meter(self) -> str:
        return self.channel.meter

    @property
    def measured_on(self) -> str:
        """The folded meter that its row names. Deliveries are one series, whatever weighed each."""
        return fold(self.record["meter"] or "") if self.form == sheets.DELIVERY else self.channel.meter

    @property
    def dated(self) -> Span:
        """The days on which it was measured. Those on which it counts are `span`."""
        return self.delivered or self.span

    @property
    def place(self) -> Place:
        """The cell of its date."""
        key = next((key for key in ("from", "to", "delivered") if self.record[key]), "from")
        return self.record.place(key)

    @property
    def about(self) -> tuple[str, int]:
        """What an explanation of it must name."""
        return self.owner, self.dated.first.year

    @property
    def label(self) -> str:
        """Its item, with a word on where the amount comes from if its row does not show that."""
        if self.is_implied:
            return f"{self.item.name} ({self.form})"
        return f"{self.item.name} (came {self.delivered})" if self.delivered else self.item.name

    @property
    def rows(self) -> Sequence["Reading"]:
        """The rows of Readings behind it, each as a reading: itself, unless it is a sum."""
        return self.summed or (self,)

    @property
    def is_implied(self) -> bool:
        """Whether it follows from other rows, and has none of its own on Readings."""
        return self.form in (NO_DELIVERY, STOCK_FALL)

    @property
    def is_metered_use(self) -> bool:
        """Whether its amount was used on its own days. Fuel that goes through a store may be burnt at any time."""
        return self.form not in (sheets.DELIVERY, NO_DELIVERY, STOCK_FALL)

    @property
    def rests_on_baseline(self) -> bool:
        """Whether its amount is worked out from the readings of its own baseline."""
        return self.form == SHARE_SAVED

    @property
    def covers_days(self) -> bool:
        """Whether it accounts for its days. A fall in stock only adds to the readings that do."""
        return self.form != STOCK_FALL

    @property
    def has_rate(self) -> bool:
        """Whether it counts, and shows what is used in a day."""
        return not self.refused and self.is_metered_use

    @property
    def can_be_set_aside(self) -> bool:
        """Whether its days could be filled instead."""
        return self.has_rate and self.item.metered

    @property
    def shows_season(self) -> bool:
        """Whether it is use of at most 62 days. A longer reading of 0 shows the seasons well enough too."""
        return self.is_metered_use and (self.whole.days <= TWO_MONTHS or self.quantity == 0)

    @property
    def is_spread_evenly(self) -> bool:
        """Whether it is an estimate for a whole year that goes by days, so that its baseline must too."""
        return self.is_typical and self.whole.days > TWO_MONTHS and self.season is None

    @property
    def whole(self) -> Span:
        """The days that `quantity` is for."""
        return self.stated_for or self.span

    @property
    def amount(self) -> float:
        """The use on the days of the span, in the unit of the equations."""
        return self.amount_on(self.span) if self.stated_for else self._whole_amount

    @property
    def _whole_amount(self) -> float:
        return (self.quantity or 0) * (units.factor(self.record.values["unit"], self.kind) or 1)

    def is_shared(self, days: Span) -> bool:
        """Whether `days` take a share of the whole amount. Hours need none: those of the days are summed."""
        return days != self.whole and not self.is_hourly

    def amount_on(self, days: Span) -> float:
        """The use on those of its days that lie in `days`, in the unit of the equations."""
        inside = self.span.overlap(days)
        if inside is None:
            return 0
        if inside == self.whole:
            return self._whole_amount
        if self.is_hourly:
            return fsum(row.amount for row in self.summed if inside.first <= row.span.first <= inside.last)
        if self.season and (usual := self.season.mean_on(self.whole)) > 0:
            return self._whole_amount * self.season.mean_on(inside) / usual
        return self._whole_amount * inside.days / self.whole.days

    def cut_to(self, days: Span) -> "Reading":
        """The part of it that lies on `days`, which must be some of its own."""
        if days == self.span:
            return self
        if not self.is_hourly:
            return replace(self, span=days, stated_for=self.whole)
        rows = [row for row in self.summed if days.first <= row.span.first <= days.last]
        return replace(added_up(rows), span=days, summed=rows, is_hourly=True, refused=self.refused)

    def nearest_days(self, count: int, at_end: bool) -> Span:
        """Its first or last `count` days, if it tells them apart. A bill gives all its days."""
        if not self.is_hourly or count >= self.span.days:
            return self.span
        first = self.span.last - (count - 1) * DAY if at_end else self.span.first
        return Span(first, first + (count - 1) * DAY)

    def standing_in(self, days: Span, amount: float) -> "Reading":
        """A plain reading of the same series for other days. `amount` is in the unit of the equations."""
        quantity = amount / (units.factor(self.record["unit"], self.kind) or 1)
        return Reading(self.record, self.owner, self.item, days, self.kind, quantity, self.channel)

    def why_not_on(self, days: Span) -> str:
        """Why its row does not count for `days`, where it might seem to. Otherwise nothing."""
        if self.refused and self.span.overlap(days):
            return self.refused
        return self.dated_by if days.last == self.span.last + DAY else ""


def added_up(readings: Sequence[Reading]) -> Reading:
    """Readings of the same days and kind of unit as one, which is in the unit of the first."""
    first = readings[0]
    if len(readings) == 1:
        return first
    factor = units.factor(first.record["unit"], first.kind) or 1
    quantity = fsum(reading._whole_amount for reading in readings) / factor
    return replace(first, quantity=quantity, summed=[row for reading in readings for row in reading.rows])


def _set_aside(reading: Reading, asked: list[tuple[Reading, Span, str]]) -> list[Reading]:
    if not reading.is_hourly:
        return [replace(reading, set_aside=asked[0][2])]
    aside = merged(filter(None, (reading.span.overlap(days) for _, days, _ in asked)))
    parts = [reading.cut_to(days) for days in reading.span.without(aside)]
    for days in aside:
        reason = next(reason for _, span, reason in asked if span.overlap(days))
        parts.append(replace(reading.cut_to(days), set_aside=reason))
    return sorted(parts, key=lambda part: part.span)


def in_gigajoules(reading: Reading, days: Span) -> float | None:
    """About how much energy a reading stands for on `days`; None if Fuels does not tell."""
    if reading.item.fuels:
        per_unit = rough_energy(reading.item.fuels[0], reading.kind).value
    else:
        per_unit = units.factor(reading.kind, "GJ")
    return None if per_unit is None else reading.amount_on(days) * float(per_unit)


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


def first_on_sheet(readings: Iterable[Reading]) -> Record:
    """The row of these readings that comes first on the sheet, for a finding about them all."""
    return min((reading.record for reading in readings), key=lambda record: record.index)
