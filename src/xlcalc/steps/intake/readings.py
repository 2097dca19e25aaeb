"""What is read, and one reading of it: an amount over a span of days."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import fsum
from typing import NamedTuple

from xlcalc.model import units
from xlcalc.model.findings import Place
from xlcalc.model.names import fold, may_be_same
from xlcalc.model.periods import DAY, TWO_MONTHS, Span
from xlcalc.model.records import Record
from xlcalc.schema.sheets import readings as sheets
from xlcalc.steps.inputs.fuels.book import Fuel
from xlcalc.steps.inputs.fuels.rough_energy import rough_energy
from xlcalc.steps.intake.seasons import BaselineUse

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


def in_gigajoules(reading: Reading, days: Span) -> float | None:
    """About how much energy a reading stands for on `days`; None if Fuels does not tell."""
    if reading.item.fuels:
        per_unit = rough_energy(reading.item.fuels[0], reading.kind).value
    else:
        per_unit = units.factor(reading.kind, "GJ")
    return None if per_unit is None else reading.amount_on(days) * float(per_unit)


def first_on_sheet(readings: Iterable[Reading]) -> Record:
    """The row of these readings that comes first on the sheet, for a finding about them all."""
    return min((reading.record for reading in readings), key=lambda record: record.index)
