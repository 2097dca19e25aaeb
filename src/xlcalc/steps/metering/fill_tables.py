"""The formulas of each fill, and its place in the list of deviations."""

from collections.abc import Callable, Mapping, Sequence

from xlcalc.equations.tool03 import TOOL03
from xlcalc.equations.tool05 import TOOL05
from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.expressions.cases import InUnit, Nothing, first_of, scaled
from xlcalc.model.expressions.expr import Cited, Column, Expr, Literal
from xlcalc.model.expressions.functions import absolute, maximum, minimum
from xlcalc.model.expressions.links import Group
from xlcalc.model.groups import grouped
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import rule
from xlcalc.schema.findings.metering import ROW_SET_ASIDE
from xlcalc.schema.project import CONSERVATIVE
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.as_read import UseCells
from xlcalc.steps.intake.readings import Reading
from xlcalc.steps.intake.set_aside import record_with_reason
from xlcalc.steps.intake.shares import list_amounts
from xlcalc.steps.metering.fill_book import FilledDays
from xlcalc.steps.metering.fills import MARGIN, DailyRate, Fill, FillWay, energy_ratio
from xlcalc.steps.metering.timeframes import Portion

REF = rule("gaps")
_LIMITS = f"{TOOL03.part('data/parameter table 1')}; {TOOL05.part('data/parameter table 10')}"
_GAP = DeviationKind(
    "Gap filled",
    "the emissions of the amounts filled in",
    _LIMITS,
    "Each gap is filled from its own series, at the daily rate that gives the lowest claim.",
)
_SET_ASIDE = DeviationKind(
    "Reading set aside",
    "given up",
    _LIMITS,
    "The days count for their fill or for the reading as entered, whichever gives the lower claim.",
)
_CANCELLED = DeviationKind(
    "Savings cancelled beside a fill", "given up", REF, "It only adds to the project's emissions."
)
_RULE = (
    "Days without a reading, and those of a reading that is set aside, are filled from their own series. "
    "They take the most conservative daily rate: the baseline's mean for the same calendar days, or that of "
    "the bill or week before or after, with a margin of 10%. A series without a baseline takes 0, or its "
    "highest rate plus 10%. Where a series is new or has risen, the building's other items save nothing on "
    "its filled days."
)

Filled = Mapping[Portion, FilledDays]


def _list_rates(
    cells: UseCells, name: str, fills: Sequence[Fill], unit: str
) -> tuple[Table[DailyRate], Column]:
    """The table of every daily rate that the fills choose from, and its column of rates."""
    # The fills of one series share its list of every reading, which is gone through only once.
    shared = {id(fill.every): fill.every for fill in fills}.values()
    own = (rate for fill in fills for rate in (fill.baseline, *fill.beside, fill.used) if rate)
    rates = list(dict.fromkeys(own))
    rates += [fill.shortfall.read for fill in fills if fill.shortfall]
    rates += [rate for every in shared for rate in every]
    context = cells.context
    parts = [(rate, part) for rate in rates for part in rate.parts]
    title = "The readings from which the daily rates of the fills are worked out."
    source = context.table(f"{name} behind fills", title, parts, Subject.ENERGY)
    source.label("For the rate of", lambda row: row[0].words)
    amount, _ = list_amounts(cells, source, lambda row: row[1], unit, REF)
    ratio = source.stack(
        "ratio of energy contents",
        lambda row: None if row[1].reading.kind == row[0].kind else energy_ratio(row[1].reading, row[0].kind),
    )
    amount = source.add("Q_like", "In the unit of the fill", unit=unit, ref=REF, expr=scaled(amount, ratio))

    table = context.table(
        f"{name} daily rates", "The daily rates that a fill may take.", rates, Subject.ENERGY
    )
    table.label("ID", lambda rate: rate.parts[0].reading.owner)
    table.label("Item", lambda rate: rate.parts[0].reading.item.name)
    table.label("Rate of", lambda rate: rate.words)
    days = InUnit(table.label("Days read", lambda rate: rate.days), "day")
    total = table.gather(source, by=lambda row: row[0]).sum(amount)
    return table, table.add("r", "Daily rate", unit=f"{unit}/day", ref=REF, expr=total / days)


def _list_fills(cells: UseCells, name: str, fills: Sequence[Fill], unit: str) -> tuple[Table[Fill], Column]:
    """The table of fills, and its column of the rates that they take."""
    rates, rate = _list_rates(cells, name, fills, unit)
    title = "Each run of days that is filled, and the most conservative daily rate."
    table = cells.context.table(f"{name} fills", title, fills, Subject.ENERGY)
    table.label("ID", lambda fill: fill.series.owner)
    table.label("Item", lambda fill: fill.series.item.name)
    table.label("Meter", lambda fill: fill.series.readings[-1].record["meter"])
    table.label("Filled", lambda fill: "high" if fill.is_high else "low")
    table.dates(lambda fill: fill.days)
    per_day = f"{unit}/day"

    def step(symbol: str, words: str, value: Expr) -> Column:
        return table.add(symbol, words, unit=per_day, ref=REF, expr=value)

    def group(pick: Callable[[Fill], Sequence[DailyRate]]) -> Group:
        numbers = {
            id(own): [rates.index[each] for each in own]
            for own in {id(pick(f)): pick(f) for f in fills}.values()
        }
        return Group(table, rates, [numbers[id(pick(fill))] for fill in fills])

    baseline = step("r_BL", "Baseline's rate", table.link(rates, lambda fill: fill.baseline)(rate))
    used = step("r_used", "Rate as read", table.link(rates, lambda fill: fill.used)(rate))
    sides = group(lambda fill: fill.beside)
    worse = first_of(table.only(_is_high, sides.max(rate)), sides.min(rate))
    beside = step("r_near", "Rate before or after, whichever gives the lower claim", worse)
    highest = step("r_top", "Highest rate of the series", group(lambda fill: fill.every).max(rate))
    own = table.only(lambda fill: fill.way is not FillWay.NO_CREDIT, first_of(beside, highest))
    margin = absolute(own) * Cited(MARGIN)
    moved = step("r_k", "With the margin", first_of(table.only(_is_high, own + margin), own - margin))
    both = first_of(table.only(_is_high, maximum(baseline, moved)), minimum(baseline, moved))
    chosen = first_of(maximum(0, baseline - used), both, moved, baseline, highest, Literal(0, per_day))
    by_stocks = step(
        "r_stock", "Left for each day by purchases and stocks", _left_by_stocks(table, rates, rate, unit)
    )
    return table, step("r_fill", "Rate of the fill", first_of(maximum(chosen, by_stocks), chosen))


def _left_by_stocks(table: Table[Fill], rates: Table[DailyRate], rate: Column, unit: str) -> Expr:
    short = {fill: fill.shortfall for fill in table.rows if fill.shortfall}
    if not short:
        return Nothing(f"{unit}/day")
    records = {fill: own.record for fill, own in short.items()}
    sheet = next(iter(records.values())).sheet
    opening, purchased, closing = (
        table.take_converted(
            sheet, key, records.get, lambda record: record["unit"], unit, lambda fill: fill.kind
        )
        for key in ("opening", "purchased", "closing")
    )
    used = table.add(
        "FC_stock", "Used in the year, by the stocks", unit=unit, ref=REF, expr=opening + purchased - closing
    )
    days_read = table.label("Days read", lambda fill: short[fill].read.days if fill in short else None)
    lacking = table.label("Days not read", lambda fill: short[fill].days_lacking if fill in short else None)
    read = table.link(rates, lambda fill: short[fill].read if fill in short else None)(rate)
    return (used - read * InUnit(days_read, "day")) / InUnit(lacking, "day")


def _is_high(fill: Fill) -> bool:
    return fill.is_high


def fill_in(
    cells: UseCells,
    portions: Table[Portion],
    filled: Filled,
    read: Expr,
    invoiced: Expr,
    days: Expr,
    unit: str,
) -> Expr:
    """The amount of each portion that is filled, and `read` for the others.

    A fill is never better than what its row shows for its `days`: `read`, and `invoiced`.
    """
    name = portions.name.removesuffix(" readings")
    table, rate = _list_fills(cells, name, list(dict.fromkeys(each.fill for each in filled.values())), unit)
    amounts = []
    for symbol, words, is_no_credit in (
        ("r_max", "Highest daily rate, for a gap", True),
        ("r_filled", "Daily rate of the fill", False),
    ):
        own = {
            p: each.fill for p, each in filled.items() if (each.fill.way is FillWay.NO_CREDIT) == is_no_credit
        }
        taken = portions.add(
            symbol, words, unit=f"{unit}/day", ref=REF, expr=portions.link(table, own.get)(rate)
        )
        amounts.append(taken * days)
    amount = first_of(*amounts)

    def is_high(portion: Portion) -> bool:
        return portion in filled and filled[portion].fill.is_high

    for shown in (read, invoiced):
        amount = first_of(portions.only(is_high, maximum(amount, shown)), minimum(amount, shown), amount)
    return first_of(amount, read)


def list_deviations(
    context: Context, portions: Table[Portion], filled: Filled, read: Expr, amount: Column
) -> None:
    """Lists each fill as a deviation. `read` has the portions' amounts as typed, and `amount` as they count."""
    for fill, own in grouped(filled, lambda portion: filled[portion].fill).items():
        series = fill.series
        reading = own[0].reading
        what = f"{series.item.name}{_on_meter(reading)}"
        without = {portions.index[portion]: 0.0 for portion in own}
        if fill.way is FillWay.CANCELLING:
            kind = _CANCELLED
            reason = f"{what} counts as saving nothing, since a series that is new or has risen is filled on these days."
        elif own[0].is_gap:
            kind = _GAP
            reason = f"{what} has no reading. The days are filled {fill.how}."
        else:
            kind = _SET_ASIDE
            reasons = " ".join(dict.fromkeys(_as_sentence(portion.reading.set_aside) for portion in own))
            reason = f"{what} is set aside. {reasons}"
            without = {portions.index[portion]: portions.value(read, portion) or 0.0 for portion in own}
            _note_set_aside(context, fill, [portion.reading for portion in own])
        deviation = Deviation(
            kind,
            series.owner,
            fill.days,
            reason,
            without={amount: without},
            is_priced_as_emissions=fill.way is FillWay.NO_CREDIT,
        )
        context.calculation.deviations.append(deviation)
        if context.missing_data == CONSERVATIVE or not own[0].is_gap:
            context.interpret("Filled days", _RULE, REF)


def _on_meter(reading: Reading) -> str:
    return f" on meter {reading.record['meter']}" if reading.record["meter"] else ""


def _as_sentence(text: str) -> str:
    return text if text.endswith((".", "!", "?")) else f"{text}."


def _note_set_aside(context: Context, fill: Fill, readings: Sequence[Reading]) -> None:
    """A doubt that is given up has its own note."""
    if record := record_with_reason(readings):
        message = (
            f"The {fill.series.item.name} of {fill.series.owner} for {fill.days} is set aside. The days are filled "
            f"{fill.how}, unless the reading as typed gives a lower claim. If the column Set aside only holds "
            "your own remarks, give it another header."
        )
        context.findings.report(ROW_SET_ASIDE, record.place("set_aside"), message)
