"""The fixed values of the earlier periods against those of this one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from xlcalc.model import units
from xlcalc.model.calculation import Calculation, FixedValue
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import Span
from xlcalc.model.unit_names import UnitError
from xlcalc.schema.parameters import ER_PDD
from xlcalc.schema.sheets import earlier_periods as entries

_KINDS_OF_AMOUNT = ("MWh", "t", "m3", "tCO2")
# For these, no row and a row of 0 say the same.
_AMOUNTS = (entries.YEARLY_BASELINE, entries.BASELINE_AREA, entries.BASELINE_HARVEST)
# An ID that is still listed cannot lose these.
_MUST_STAY = (entries.FLOOR_AREA, entries.BASELINE_OCCUPANTS, entries.STOCK_AFTER_BASELINE)
# Far more than saving a workbook changes a number by, and far less than any edit that matters.
_SAME_WITHIN = 1e-7
_WEATHER_WITHIN = 0.01
# Twelve months, each rounded to a whole number.
_DEGREE_DAYS_OF_ROUNDING = 6


class ValueName(NamedTuple):
    """What makes two fixed values of different periods the same thing."""

    entry: str
    owner: str
    item: str
    # A parameter's year, and whether an amount is an energy, a mass or a volume.
    days: Span | None = None
    kind: str | None = None


@dataclass(frozen=True, eq=False)
class ChangedValue:
    """Either side may be empty. A fuel has all its values in one change, and a parameter all its candidates."""

    old: Sequence[FixedValue]
    new: Sequence[FixedValue]

    @property
    def example(self) -> FixedValue:
        differing = self.differing
        return (differing.new or differing.old)[0]

    @property
    def differing(self) -> "ChangedValue":
        """The same change without the values of a fuel that have stayed as they were."""
        if (self.new or self.old)[0].entry != entries.BASELINE_FUEL:
            return self
        return ChangedValue(
            [old for old in self.old if not _holds_in(self.new, old)],
            [new for new in self.new if not _holds_in(self.old, new)],
        )

    @property
    def only_adds_to_a_fuel(self) -> bool:
        """Such as a density, which a period may need for its own readings."""
        return self.example.entry == entries.BASELINE_FUEL and not self.differing.old

    @property
    def subject(self) -> str:
        """What an explanation must name: the parameter, the ID, or the setting."""
        value = self.example
        return value.item if value.entry == entries.PARAMETER else value.owner or value.entry

    @property
    def is_new_parameter(self) -> bool:
        """Such a row changes a fixed value only if it takes the place of a default, which its price shows."""
        return self.example.entry == entries.PARAMETER and not self.old

    @property
    def is_weather_rounded_anew(self) -> bool:
        """Months that are added to show the weather seldom add up to exactly the yearly figure."""
        if self.example.entry != entries.BASELINE_WEATHER or not (self.old and self.new):
            return False
        old = self.old[0].value or 0
        new = self.new[0].value or 0
        return math.isclose(old, new, rel_tol=_WEATHER_WITHIN, abs_tol=_DEGREE_DAYS_OF_ROUNDING)


class Differences(NamedTuple):
    changed: list[ChangedValue]
    # The rows "Listed as" of the IDs that only the earlier period has, and that only this one has.
    gone: list[FixedValue]
    added: list[FixedValue]


def in_unit(value: FixedValue, unit: str) -> float | None:
    """Returns a fixed number in another unit, or None if it is no number or the units do not fit."""
    if value.value is None or fold(value.unit) == fold(unit):
        return value.value
    try:
        ratio = units.ratio(units.parse(value.unit or "fraction"), units.parse(unit or "fraction"))
    except UnitError:
        return None
    return None if ratio is None else value.value * ratio


def name_of(value: FixedValue) -> ValueName:
    """Returns the name by which a value is found among those of another period."""
    if value.entry == entries.BASELINE_FUEL:
        # A fuel's values price it only together: a carbon fraction overrules an emission factor.
        return ValueName(value.entry, fold(value.owner), "")
    days = None
    kind = None
    if value.entry == entries.PARAMETER and value.first and value.last:
        days = Span(value.first, value.last)
    if value.entry == entries.YEARLY_BASELINE:
        kind = kind_of_amount(value.unit)
    return ValueName(value.entry, fold(value.owner), fold(value.item), days, kind)


def kind_of_amount(unit: str) -> str | None:
    """Returns the same name for all units of energy, another for all units of mass, and so on."""
    try:
        return units.kind_of(unit, _KINDS_OF_AMOUNT)
    except UnitError:
        return None


def _is_same(old: FixedValue, new: FixedValue) -> bool:
    if old.entry in (entries.BASELINE_PERIOD, entries.SERVICE_END):
        return (old.first, old.last) == (new.first, new.last)
    if fold(old.text) != fold(new.text):
        return False
    if new.value is None:
        return old.value is None
    number = in_unit(old, new.unit)
    return number is not None and math.isclose(number, new.value, rel_tol=_SAME_WITHIN, abs_tol=1e-12)


def _holds_in(values: Sequence[FixedValue], value: FixedValue) -> bool:
    """Whether one of `values` says the same as `value`, for all its days. One without dates is for every day."""
    if value.entry == entries.BASELINE_FUEL:
        days = ((value.first, value.last), (None, None))
        values = [
            one for one in values if fold(one.item) == fold(value.item) and (one.first, one.last) in days
        ]
    return any(_is_same(one, value) for one in values)


def _are_same(old: Sequence[FixedValue], new: Sequence[FixedValue]) -> bool:
    if not old or not new:
        return all(value.entry in _AMOUNTS and not value.value for value in (*old, *new))
    return all(_holds_in(new, before) for before in old) and all(_holds_in(old, now) for now in new)


_ByName = dict[ValueName, list[FixedValue]]


def _applying(values: _ByName, name: ValueName) -> list[FixedValue]:
    """A row of Parameters without a Year or an Applies to holds wherever no other row does."""
    for owner in (name.owner, ""):
        for days in (name.days, None):
            if found := values.get(name._replace(owner=owner, days=days)):
                return found
    return []


def _changed_parameters(
    old: _ByName, new: _ByName, spans: Sequence[Span], not_in_both: set[str]
) -> Iterator[ChangedValue]:
    """`spans` are the days that the calculation uses. A parameter of one ID may come and go with that ID."""
    seen = set()
    for name in {**old, **new}:
        if name.entry != entries.PARAMETER or (name.days and not any(map(name.days.overlap, spans))):
            continue
        before = _applying(old, name)
        now = _applying(new, name)
        if not (before and now) and name.owner in not_in_both:
            continue
        if not before and (now[0].is_monitored or now[0].item == ER_PDD.symbol or name.days):
            continue
        if (pair := (*before, *now)) not in seen and not _are_same(before, now):
            seen.add(pair)
            yield ChangedValue(before, now)


def _comparable(old: _ByName, new: _ByName) -> set[tuple[str, str]]:
    """The entries and IDs that both periods have. A building that one does not credit has no baseline in it."""
    return {(name.entry, name.owner) for name in old} & {(name.entry, name.owner) for name in new}


def _has_left(listed: FixedValue, first_day: date) -> bool:
    return listed.last is not None and listed.last < first_day


def differences(
    calculation: Calculation, earlier: Sequence[FixedValue], in_use: Sequence[FixedValue]
) -> Differences:
    """Compares the fixed values of the `earlier` periods with those that `calculation` has `in_use`."""
    assert calculation.period
    old = grouped(earlier, name_of)
    new = grouped(in_use, name_of)
    listed_before = {name.owner: own[0] for name, own in old.items() if name.entry == entries.LISTED_AS}
    listed_now = {name.owner: own[0] for name, own in new.items() if name.entry == entries.LISTED_AS}
    gone = [
        listed
        for owner, listed in listed_before.items()
        if owner not in listed_now and not _has_left(listed, calculation.period.first)
    ]
    # A sheet that the user began by hand may list no ID, and no parameter.
    added = [listed for owner, listed in listed_now.items() if listed_before and owner not in listed_before]
    spans = [span for span in (calculation.period, calculation.window) if span]
    changed = list(_changed_parameters(old, new, spans, listed_before.keys() ^ listed_now.keys()))
    if not listed_before:
        changed = [change for change in changed if change.old]
    comparable = _comparable(old, new)
    for name in {**old, **new}:
        before = old.get(name, [])
        now = new.get(name, [])
        if name.entry == entries.PARAMETER or _are_same(before, now):
            continue
        is_cleared = name.entry in _MUST_STAY and not now
        if (name.entry, name.owner) in comparable or (is_cleared and name.owner in listed_now):
            changed.append(ChangedValue(before, now))
    return Differences(changed, gone, added)
