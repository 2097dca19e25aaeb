"""The Readings sheet: each row checked against the registers, and sorted into series."""

from collections.abc import Mapping
from functools import cache

from xlcalc.model import units
from xlcalc.model.findings import Findings
from xlcalc.model.names import did_you_mean, fold, joined_names
from xlcalc.model.periods import EACH_YEAR, Span, TypicalMonth, add_years
from xlcalc.model.records import Record
from xlcalc.schema.findings.metering import FUEL_CONFLICT, ITEM_UNKNOWN, READING_DATES, SCENARIO_NOT_ALLOWED
from xlcalc.schema.findings.project import UNIT_WRONG_KIND
from xlcalc.schema.findings.reading import VALUE_MISSING
from xlcalc.schema.sheets.readings import DELIVERY, USE
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import GENERATOR_LOG, captive_names
from xlcalc.steps.inputs.fuels.book import ENERGY, FUEL_KINDS, Fuel, FuelBook
from xlcalc.steps.inputs.register import Register
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.blank_baseline import choose_blank_baseline
from xlcalc.steps.intake.forms.dating import stated_days
from xlcalc.steps.intake.forms.deliveries import counted_spans
from xlcalc.steps.intake.forms.share_saved import is_share_saved
from xlcalc.steps.intake.group_rows import with_own_ids
from xlcalc.steps.intake.readings import ELECTRICITY, SIMULATED_BASELINE, SOLAR, Channel, Item, Reading
from xlcalc.steps.intake.series import in_order

# Cells without which a row cannot be placed, if they are filled but were not understood.
_DECIDING = frozenset(("scenario", "recorded_as", "days", "multiplier", "digits", "meter", "register"))
_KINDS = {"MWh": "an energy", "GJ": "an energy", "t": "a mass", "m3": "a volume", "tCO2": "tonnes of CO2"}

# What ENERGY STAR Portfolio Manager calls an item, or the IPCC fuel of one.
_OTHER_NAMES = {
    fold(name): meant
    for meant, names in {
        ELECTRICITY.name: ("Electric - Grid", "Electric usage"),
        SOLAR.name: ("Electric - Solar", "Electric on Site Solar"),
        "Natural Gas": ("Natural Gas", "Natural gas billing"),
        "Liquefied Petroleum Gases": ("Propane",),
        "Gas/Diesel Oil": ("Diesel", "Fuel Oil (No. 2)"),
        "Other Kerosene": ("Kerosene", "Fuel Oil (No. 1)"),
        "Residual Fuel Oil": ("Fuel Oil (No. 4)", "Fuel Oil (No. 5 and No. 6)", "Fuel Oil (No. 5 & 6)"),
        "Anthracite": ("Coal (anthracite)",),
        "Other Bituminous Coal": ("Coal (bituminous)",),
        "Purchased heat": ("District Steam", "District Hot Water"),
        "Purchased cooling": ("District Chilled Water", "District Chilled Water - Electric"),
    }.items()
    for name in names
}


def sort_rows(
    context: Context,
    register: str | None,
    items: tuple[Item, ...],
    scenarios: tuple[str, ...],
    joined_fuels: bool,
) -> Readings:
    """Each row as a reading of the days and the quantity that it states, which `settle` then interprets."""
    sheet = context.inputs["Readings"]
    findings = context.findings
    generators = captive_names(context.inputs)
    listed = Register(context, register) if register else None
    owners = listed.ids if listed else {}
    fuel_items = {fuel: Item(fuel.name, FUEL_KINDS, (fuel,)) for fuel in context.fuels}
    for fuel in context.fuels:
        if any(fold(fuel.name) == fold(item.name) for item in items):
            message = f'"{fuel.name}" has its own meaning on Readings. Delete this row, or rename the fuel.'
            findings.report(FUEL_CONFLICT, fuel.first.place("fuel"), message)
    joined: dict[str, Item] | None = {} if joined_fuels else None
    find_item = cache(lambda typed: _find_item(typed, items, context.fuels, fuel_items, joined))
    find_channel = cache(lambda *names: Channel(*(fold(name or "") for name in names)))
    find_kind = cache(_kind_of)
    rows: dict[tuple[str, str | None], dict[Item, list[Reading]]] = {}
    unplaced: dict[tuple[str | None, Item | None], list[Span | None]] = {}
    for record in with_own_ids(context, listed, sheet.records):
        cell = record.values.get
        owner = _owner(record, listed, owners)
        scenario = cell("scenario")
        item = find_item(cell("item")) if cell("item") else None
        if item is None and cell("item"):
            _refuse_item(context, record, items)
        span = _span(record, findings)
        kind = find_kind(cell("unit"), item.kinds) if item and cell("unit") else None
        if item and cell("unit") and not kind:
            _refuse_unit(record, item, findings)
        if scenario is not None and scenario not in scenarios:
            message = f'This methodology and option have no "{scenario}" readings. Clear the cell or delete the row.'
            findings.report(SCENARIO_NOT_ALLOWED, record.place("scenario"), message)
        if owner and item and span and kind and _DECIDING.isdisjoint(record.unreadable):
            channel = find_channel(cell("source"), cell("meter"), cell("register"))
            form = cell("recorded_as") or (USE if cell("from") or cell("to") else DELIVERY)
            key = owner, GENERATOR_LOG if item.fuels and channel.source in generators else scenario
            is_typical = span is EACH_YEAR or isinstance(span, TypicalMonth)
            days = Span(*span) if isinstance(span, TypicalMonth) else span
            reading = Reading(
                record, owner, item, days, kind, cell("quantity"), channel, form=form, is_typical=is_typical
            )
            rows.setdefault(key, {}).setdefault(item, []).append(reading)
        else:
            unplaced.setdefault((owner, item), []).append(span or _rough_span(record))
    sources = sorted({record.values.get("source", "") for record in sheet} - {""})
    parts = (name for source in sources for name in joined_names(source))
    context.parameters.allow([*owners.values(), *sources, *parts])
    measured = (own for (_, scenario), own in rows.items() if scenario is None)
    choose_blank_baseline(context, (typed for own in measured for item, typed in own.items() if item.metered))
    # Where a baseline may be simulated, it is otherwise the ID's own readings.
    has_own_baselines = register is not None and SIMULATED_BASELINE in scenarios
    baseline = next(iter(counted_spans(context)[1:]), None) if has_own_baselines else None
    unsorted = Readings(sheet, listed.sheet if listed else None, owners, fuel_items, rows, unplaced, baseline)
    return unsorted.changing(in_order)


def _kind_of(unit: str, kinds: tuple[str, ...]) -> str | None:
    """A share saved takes its real kind from its baseline, later."""
    return kinds[0] if is_share_saved(unit) else units.kind_of(unit, kinds)


def _owner(record: Record, listed: Register | None, owners: dict[str, str]) -> str | None:
    typed = record.values.get("id")
    if typed is None:
        return None
    if listed is None:
        return owners.setdefault(fold(typed), typed)
    owner = owners.get(fold(typed))
    if owner is None and not listed.sheet.unreadable:
        listed.refuse(record)
    return owner


def _find_item(
    typed: str,
    items: tuple[Item, ...],
    book: FuelBook,
    fuels: Mapping[Fuel, Item],
    joined: dict[str, Item] | None,
) -> Item | None:
    """`joined` collects the items of several fuels on one reading, where those are allowed."""
    meant = _OTHER_NAMES.get(fold(typed))
    if fixed := [item for item in items if fold(item.name) == fold(typed) or item.name == meant]:
        return fixed[0]
    if fuel := book.find(typed):
        return fuels[fuel]
    named = [book.find(name) for name in joined_names(typed)]
    if joined is not None and len(named) > 1 and all(named):
        return joined.setdefault(fold(typed), Item(typed, (ENERGY,), tuple(filter(None, named))))
    alike = [item for fuel, item in fuels.items() if fuel.ipcc and fuel.ipcc.name == meant]
    return alike[0] if len(alike) == 1 else None


def _refuse_item(context: Context, record: Record, items: tuple[Item, ...]) -> None:
    typed = record["item"]
    fixed = [item.name for item in items]
    book = context.fuels
    message = f'"{typed}" is not on Fuels' + (f", nor one of: {', '.join(fixed)}." if fixed else ".")
    advice = did_you_mean(typed, [*fixed, *(fuel.name for fuel in book)]) or " Add the fuel there."
    if len(joined_names(typed)) > 1 and all(map(book.find, joined_names(typed))):
        advice = (
            " Only option 1 of AMS-II.E 12.0, outside a programme, allows fuels on one reading. Split it."
        )
    if not book.sheet.unreadable:
        context.findings.report(ITEM_UNKNOWN, record.place("item"), message + advice)


def _refuse_unit(record: Record, item: Item, findings: Findings) -> None:
    typed = record["unit"]
    wanted = " or ".join(dict.fromkeys(_KINDS[kind] for kind in item.kinds))
    advice = ""
    if units.factor(typed, "kW") and "an energy" in wanted:
        advice = (
            f" {typed} is a power, such as a bill's peak demand, so do not just change the unit. Enter the energy "
            "that was used on these days. If this is their mean power, multiply it by their hours."
        )
    if units.factor(typed, "%") == 1:
        advice = ' For a saving that an estimate expects, write "% saved".'
    message = f"{typed} is not a unit of {item.name}, which must be {wanted}.{advice}"
    findings.report(UNIT_WRONG_KIND, record.place("unit"), message)


def _span(record: Record, findings: Findings) -> Span | None:
    if record.unreadable and not {"from", "to", "delivered"}.isdisjoint(record.unreadable):
        return None
    span = stated_days(record)
    last = record.values.get("to")
    if span is None:
        if len(record.values) > 1:
            message = "From is blank. Enter a year (2021), a month (2021-03) or the first day (2021-03-15)."
            findings.report(VALUE_MISSING, record.place("from"), message)
    elif last and span is not EACH_YEAR and (last is EACH_YEAR or record["from"] is EACH_YEAR):
        message = '"each year" stands alone under From. Put it there, and clear To.'
        findings.report(READING_DATES, record.place("to"), message)
    elif span.last < span.first:
        message = (
            f"This reading ends on {span.last}, before it starts on {span.first}. Correct one of the dates."
        )
        findings.report(READING_DATES, record.place("to"), message)
    else:
        return span
    return None


def _rough_span(record: Record) -> Span | None:
    """Where one of two dates is bad, the reading is taken to lie within a year of the other."""
    first = record["from"]
    last = record["to"]
    if EACH_YEAR in (first, last):
        return None
    if first and not last:
        return Span(first.first, add_years(first.first, 1))
    return Span(add_years(last.last, -1), last.last) if last and not first else None
