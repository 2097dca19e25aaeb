"""The lots that are listed on Fuels, against the fuel that Readings has."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from xlcalc.model import units
from xlcalc.model.expressions.expr import Column
from xlcalc.model.expressions.what_if import Edit
from xlcalc.model.names import fold
from xlcalc.model.periods import EACH_YEAR, Span, Year, days_of, merged
from xlcalc.model.records import Record
from xlcalc.schema.findings.fuels import LOTS_EXCEED_READINGS
from xlcalc.schema.sheets.fuels import LOT_DATE
from xlcalc.schema.sheets.readings import FUEL_STOCK
from xlcalc.steps.fuels.plant_fuel import Burn
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import GENERATOR_LOG
from xlcalc.steps.inputs.doubts import Doubt
from xlcalc.steps.inputs.fuels.book import FUEL_KINDS, Fuel, unit_kind
from xlcalc.steps.inputs.fuels.rough_energy import rough_energy
from xlcalc.steps.inputs.schedule import is_dated
from xlcalc.steps.intake.readings import MEASURED, Reading
from xlcalc.steps.metering.tally import Metering

_MOST_EXCESS = 0.1
_BURNT = (*MEASURED, GENERATOR_LOG)
_CAPTIVE_FUEL = "Captive fuel"
# The grid's plants buy their own fuel, so its lots say nothing of the readings.
_GRID_FUEL = "Plant fuel"


class _Counted(NamedTuple):
    """A cell of the calculation that holds an amount of fuel for some days."""

    column: Column
    row: int
    span: Span
    kind: str

    @property
    def amount(self) -> Any:
        return self.column.values[self.row]


def _total(fuel: Fuel, amounts: Iterable[tuple[float, str]], kind: str) -> float | None:
    """Amounts in t, m3 or GJ as one of these. None if Fuels cannot convert one."""
    parts = []
    for amount, own_kind in amounts:
        if own_kind != kind:
            ratio = (rough_energy(fuel, own_kind) / rough_energy(fuel, kind)).value
            if ratio is None:
                return None
            amount *= ratio
        parts.append(amount)
    return math.fsum(parts)


def _in_kind(amount: float, unit: str) -> tuple[float, str]:
    kind = units.kind_of(unit, FUEL_KINDS) or ""
    return amount * (units.factor(unit, kind) or 0), kind


def _days_of_lots(context: Context, fuel: Fuel, year: Year | None) -> list[Span]:
    """The days on which lots with this Year were burnt. Those with none are for all the days that have no other."""
    if year is not None and is_dated(year):
        return [days_of(year)]
    dated = [stretch.days for stretch in fuel.schedule.dated()]
    spans = (span for span in (context.calculation.window, context.period) if span)
    return [days for span in spans for days in span.without(dated)]


def _lots_on(lots: Sequence[Record], days: Sequence[Span], read: Sequence[Span]) -> list[tuple[float, str]]:
    """The lots of the days that are `read`. Without a date, a lot counts by the share of its days that are."""
    share = sum(span.days for span in read) / sum(span.days for span in days)
    amounts = []
    for lot in lots:
        day = lot[LOT_DATE.key]
        is_dated_inside = day and any(span.first <= day <= span.last for span in days)
        counts = float(any(span.first <= day <= span.last for span in read)) if is_dated_inside else share
        amounts.append(_in_kind(lot["delivered"] * counts, lot["delivered_unit"]))
    return amounts


def _rises_in_stock(context: Context, fuel: Fuel, days: Sequence[Span]) -> list[tuple[float, str]]:
    return [
        _in_kind(row["closing"] - row["opening"], row["unit"])
        for row in context.inputs.sheets.get(FUEL_STOCK.name, ())
        if row["year"] is not EACH_YEAR and context.fuels.find(row["fuel"]) is fuel
        if any(map(days_of(row["year"]).overlap, days))
    ]


def _days_inside(span: Span, days: Sequence[Span]) -> int:
    return sum(shared.days for other in days if (shared := span.overlap(other)))


def _counted(metering: Metering, fuel: Fuel) -> Iterator[_Counted]:
    """Each cell in which the calculation has an amount of this fuel."""
    for tally in metering.tallies:
        for row, portion in enumerate(tally.table.rows):
            reading = portion.reading
            if reading.item.fuels == (fuel,) and portion.timeframe.scenario in _BURNT:
                yield _Counted(tally.before_moving, row, portion.span, reading.kind)
    typed = set(_captive_fuel(metering.context, fuel))
    if not typed:
        return
    for table in metering.context.calculation.tables:
        for row, burn in enumerate(table.rows):
            if isinstance(burn, Burn) and burn.record in typed:
                amounts = next(column for column in table.columns if column.symbol == "FC")
                yield _Counted(amounts, row, days_of(burn.year), _in_kind(0, burn.record["unit"])[1])


def _raised(
    metering: Metering, fuel: Fuel, days: Sequence[Span], burnt: float, missing: float, kind: str
) -> Edit:
    """The fuel's amounts with the `missing` fuel added on these days: in proportion, or by days if all are 0."""
    cells = [
        one for one in _counted(metering, fuel) if one.amount is not None and _days_inside(one.span, days)
    ]
    all_days = sum(_days_inside(one.span, days) for one in cells)
    edit: dict[Column, dict[int, float]] = {}
    for one in cells:
        inside = _days_inside(one.span, days)
        if burnt > 0:
            added = one.amount * missing / burnt * inside / one.span.days
        else:
            added = _total(fuel, [(missing * inside / all_days, kind)], one.kind) or 0
        edit.setdefault(one.column, {})[one.row] = one.amount + added
    return edit


def _captive_fuel(context: Context, fuel: Fuel) -> list[Record]:
    return [
        row for row in context.inputs.sheets.get(_CAPTIVE_FUEL, ()) if context.fuels.find(row["fuel"]) is fuel
    ]


def _check_year(
    metering: Metering, fuel: Fuel, year: Year | None, readings: list[Reading], captive: list[Record]
) -> None:
    context = metering.context
    lots = [row for row in fuel.by_year[year] if unit_kind(row, "delivered")]
    days = _days_of_lots(context, fuel, year)
    spans = [*(reading.span for reading in readings), *(days_of(row["year"]) for row in captive)]
    read = merged(shared for own in spans for span in days if (shared := own.overlap(span)))
    if not lots or not read:
        return
    kind = unit_kind(lots[0], "delivered") or ""
    bought = _total(fuel, _lots_on(lots, days, read), kind)
    amounts = [(one.amount_on(span), one.kind) for one in readings for span in days]
    for row in captive:
        own = days_of(row["year"])
        amounts.append(_in_kind(row["quantity"] * _days_inside(own, days) / own.days, row["unit"]))
    burnt = _total(fuel, amounts, kind)
    stocked = _total(fuel, _rises_in_stock(context, fuel, days), kind)
    if bought is None or burnt is None or stocked is None:
        return
    # A fall in stock is left out: the lots that it came from may be listed for their analysis.
    stocked = max(0, stocked)
    if round(bought - (burnt + stocked) * (1 + _MOST_EXCESS), 6) <= 0:
        return
    sheets = f"Readings and {_CAPTIVE_FUEL} have" if captive else "Readings has"
    found = (
        f"The lots of {fuel.name}{f' in {year}' if year else ''} add up to {bought:,.6g} {kind}, but {sheets} "
        f"only {burnt:,.6g} {kind} for those days, and the stock rose by {stocked:,.6g} {kind}."
    )
    advice = "Add any readings that are missing, or enter the opening and closing stock on Fuel stock."
    edit = partial(_raised, metering, fuel, days, burnt, bought - stocked - burnt, kind)
    place = lots[0].place("delivered")
    context.doubts.add(Doubt(LOTS_EXCEED_READINGS, place, found, advice, (fuel.name, year), edit=edit))


def check_lots(metering: Metering) -> None:
    """Raises a doubt for each fuel and year whose lots exceed its readings and the rise in stock by over a tenth."""
    context = metering.context
    if context.findings.has_errors:
        return
    elsewhere = {fold(row["fuel"] or "") for row in context.inputs.sheets.get(_GRID_FUEL, ())}
    for fuel in context.fuels:
        if fuel.stated("delivered") is None or fold(fuel.name) in elsewhere:
            continue
        captive = _captive_fuel(context, fuel)
        # A row without a year is a sample of the plant's running, and not all that it burnt.
        if not all(is_dated(row["year"]) for row in captive):
            continue
        item = metering.readings.item_of(fuel)
        readings = [
            reading
            for (_, scenario), by_item in metering.readings.by_owner.items()
            if scenario in _BURNT
            for reading in by_item.get(item, ())
            if not (context.ex_ante and reading.span.overlap(context.period))
        ]
        for year in fuel.by_year:
            if year is not EACH_YEAR:
                _check_year(metering, fuel, year, readings, captive)
