"""What is read, one reading of it, and all readings as series: those of one item of one owner."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from xlcalc.model import units
from xlcalc.model.findings import Place
from xlcalc.model.names import fold, may_be_same
from xlcalc.model.periods import Span
from xlcalc.model.records import InputSheet, Record
from xlcalc.schema.sheets import readings as sheets
from xlcalc.steps.inputs.fuel_book import Fuel
from xlcalc.steps.intake.series import Series, split_into_series

SIMULATED_BASELINE, SIMULATED_PROJECT = "baseline", "calibration"
# TOOL05's consumers outside the project have a scenario of their own, but are measured too.
MEASURED = (None, "leakage")
# Beside the forms under Recorded as, the two that a series of deliveries implies.
NO_DELIVERY, STOCK_FALL = "no delivery", "fall in stock"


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
    """`quantity` is the use, in the record's unit. `kind` is the unit of the equations that it converts to."""

    record: Record
    owner: str
    item: Item
    span: Span
    kind: str
    quantity: float | None
    channel: Channel = Channel()  # noqa: RUF009 (it is immutable)
    form: str = sheets.USE
    # Why its days count as a gap, if they do.
    refused: str = ""
    # The rule that gave its days, where the row does not state them.
    dated_by: str = ""
    # The other row that its amount needs: a dial's previous read, or a row of Fuel stock.
    other: Record | None = None
    # The rows of less than a day that it sums.
    hours: Sequence["Reading"] = ()
    # The year that the quantity of an `each year` row is for, which may be more than the span.
    year: Span | None = None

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
    def place(self) -> Place:
        """The cell of its date."""
        key = next((key for key in ("from", "to", "delivered") if self.record[key]), "from")
        return self.record.place(key)

    @property
    def about(self) -> tuple[str, int]:
        """What an explanation of it must name."""
        return self.owner, self.span.first.year

    @property
    def is_delivery(self) -> bool:
        return self.form in (sheets.DELIVERY, NO_DELIVERY, STOCK_FALL)

    @property
    def has_rate(self) -> bool:
        """Whether it shows what is used in a day. A delivery does not."""
        return not self.refused and not self.is_delivery

    @property
    def whole(self) -> Span:
        """The days that `quantity` is for."""
        return self.year or self.span

    @property
    def amount(self) -> float:
        """The use on the days of the span, in the unit of the equations."""
        amount = (self.quantity or 0) * (units.factor(self.record.values["unit"], self.kind) or 1)
        return amount * self.span.days / self.year.days if self.year else amount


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

    def of(self, owner: str, scenario: str | None = None) -> Mapping[Item, list[Reading]]:
        return self.by_owner.get((owner, scenario), {})

    def series_of(self, owner: str, item: Item, scenario: str | None = None) -> list[Series]:
        """An ID's series of one item: one for each of the meters and registers that run side by side."""
        return split_into_series(self.of(owner, scenario).get(item, []), scenario)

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

    def item_of(self, fuel: Fuel) -> Item:
        return self.fuel_items[fuel]

    def may_be_unplaced(self, owner: str, item: Item, span: Span) -> bool:
        """Whether a row that already has an error could be the one that is missing here."""
        keys = ((owner, item), (owner, None), (None, item), (None, None))
        return any(days is None or days.overlap(span) for key in keys for days in self.unplaced.get(key, ()))


def first_on_sheet(readings: Iterable[Reading]) -> Record:
    return min((reading.record for reading in readings), key=lambda record: record.index)
