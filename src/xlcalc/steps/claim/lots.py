"""The lots that are listed on Fuels, against the fuel that Readings has."""

import math
from collections.abc import Iterable, Sequence
from functools import partial

from xlcalc.model import units
from xlcalc.model.names import fold
from xlcalc.model.periods import EACH_YEAR, Span, Year, days_of, merged
from xlcalc.model.records import Record
from xlcalc.model.what_if import Edit
from xlcalc.schema.findings.fuels import LOTS_EXCEED_READINGS
from xlcalc.schema.sheets.fuels import LOT_DATE
from xlcalc.schema.sheets.readings import FUEL_STOCK
from xlcalc.steps.fuels.fuel_use import FuelUse
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import GENERATOR_LOG
from xlcalc.steps.inputs.doubts import Doubt
from xlcalc.steps.inputs.fuel_book import FUEL_KINDS, Fuel, unit_kind
from xlcalc.steps.inputs.rough_energy import rough_energy
from xlcalc.steps.inputs.schedule import is_dated
from xlcalc.steps.intake.readings import MEASURED, Reading
from xlcalc.steps.metering.tally import Metering

_MOST_EXCESS = 0.1
# Fuel that is burnt there has no readings to hold its lots against.
_OTHER_BURNERS = ("Captive fuel", "Plant fuel")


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


def _raised(use: FuelUse, fuel: Fuel, days: Sequence[Span], factor: float) -> Edit:
    """The fuel's readings on these days, each times `factor`."""
    amounts = use.tally.before_moving
    cells = {}
    for row, portion in enumerate(use.table.rows):
        if portion.reading.item.fuels == (fuel,) and amounts.values[row]:
            inside = sum(shared.days for span in days if (shared := portion.span.overlap(span)))
            if inside:
                cells[row] = amounts.values[row] * (1 + (factor - 1) * inside / portion.span.days)
    return {amounts: cells} if cells else {}


def _check_year(
    context: Context, use: FuelUse, fuel: Fuel, year: Year | None, readings: list[Reading]
) -> None:
    lots = [row for row in fuel.by_year[year] if unit_kind(row, "delivered")]
    days = _days_of_lots(context, fuel, year)
    read = merged(shared for reading in readings for span in days if (shared := reading.span.overlap(span)))
    if not lots or not read:
        return
    kind = unit_kind(lots[0], "delivered") or ""
    bought = _total(fuel, _lots_on(lots, days, read), kind)
    burnt = _total(fuel, ((one.amount_on(span), one.kind) for one in readings for span in days), kind)
    stocked = _total(fuel, _rises_in_stock(context, fuel, days), kind)
    if bought is None or burnt is None or stocked is None or burnt <= 0:
        return
    # A fall in stock is left out: the lots that it came from may be listed for their analysis.
    stocked = max(0, stocked)
    if round(bought - (burnt + stocked) * (1 + _MOST_EXCESS), 6) <= 0:
        return
    found = (
        f"The lots of {fuel.name}{f' in {year}' if year else ''} add up to {bought:,.6g} {kind}, but Readings has "
        f"only {burnt:,.6g} {kind} for those days, and the stock rose by {stocked:,.6g} {kind}."
    )
    advice = "Add any readings that are missing, or enter the opening and closing stock on Fuel stock."
    edit = partial(_raised, use, fuel, days, (bought - stocked) / burnt)
    place = lots[0].place("delivered")
    context.doubts.add(Doubt(LOTS_EXCEED_READINGS, place, found, advice, (fuel.name, year), edit=edit))


def check_lots(metering: Metering, use: FuelUse) -> None:
    """Raises a doubt for each fuel and year whose lots exceed its readings and the rise in stock by over a tenth."""
    context = metering.context
    if context.findings.has_errors:
        return
    elsewhere = {
        fold(row["fuel"] or "") for name in _OTHER_BURNERS for row in context.inputs.sheets.get(name, ())
    }
    for fuel in context.fuels:
        if fuel.stated("delivered") is None or fold(fuel.name) in elsewhere:
            continue
        item = metering.readings.item_of(fuel)
        readings = [
            reading
            for (_, scenario), by_item in metering.readings.by_owner.items()
            if scenario in (*MEASURED, GENERATOR_LOG)
            for reading in by_item.get(item, ())
            if not (context.ex_ante and reading.span.overlap(context.period))
        ]
        for year in fuel.by_year:
            if year is not EACH_YEAR:
                _check_year(context, use, fuel, year, readings)
