"""Whether the baseline or the project takes more electricity from a source, which TOOL05 asks."""

from collections.abc import Callable, Mapping
from itertools import chain
from typing import NamedTuple

from xlcalc.model.expressions.cases import Nothing, first_of, scaled
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import exceeds, maximum, when
from xlcalc.model.expressions.links import Group, RowLink
from xlcalc.model.periods import Year
from xlcalc.model.records import Record
from xlcalc.model.table import Subject
from xlcalc.model.texts import rule
from xlcalc.model.years import year_label
from xlcalc.schema.parameters import TDL
from xlcalc.steps.electricity.demands import Demand, Intake
from xlcalc.steps.inputs import derived
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.metering.tally import Tally
from xlcalc.steps.metering.timeframes import Side

_REF = rule("larger consumption")


class Sides(NamedTuple):
    """Baseline and project electricity, as columns of one table. `rows` gives the row of each demand."""

    rows: Mapping[Demand, int]
    baseline: Column
    project: Column
    # The number of buildings that each row stands for, under sampling.
    weight: Column | None
    # Whether each demand is either baseline or project electricity, as its readings say. Otherwise it has both.
    apart: bool = False


class ConsumptionBalance(NamedTuple):
    """The sources over which the two sides are compared, for one symbol in one year."""

    symbol: str
    sources: str
    year: Year


_LABELS: dict[str, Callable[[ConsumptionBalance], str | int]] = {
    "For": lambda row: row.symbol,
    "Applies to": lambda row: row.sources,
    "Year": lambda row: year_label(row.year),
}


class _Draw(NamedTuple):
    """What one consumer takes from the sources compared, and in all, as rows of the readings' table."""

    comparison: ConsumptionBalance
    demand: Demand
    taken: tuple[int, ...]
    of_all: tuple[int, ...]


def _comparison(record: Record | None, year: Year) -> ConsumptionBalance | None:
    """None where the row's value is the same on both sides. The grid's defaults go by all who take them."""
    word = derived.word_of(record)
    if record is None or word in (None, derived.BY_TOOL07):
        return None
    is_loss = record["symbol"] == TDL.symbol
    if is_loss and word == derived.CAPTIVE_PLANT:
        return None
    on_grid = word == derived.GRID_DEFAULT or is_loss
    sources = "all on the grid's default" if on_grid else record["applies_to"] or "all"
    return ConsumptionBalance(record["symbol"], sources, year)


def larger_sides(
    context: Context, tally: Tally, intakes: dict[Demand, list[Intake]], sides: Sides | None
) -> Callable[[Record, Year], Expr]:
    """Return a function of a row of Parameters and a year, whose value says "baseline" or "project".

    That is the one which consumes more from the row's sources. Without `sides`, there is only the project.
    """
    taken: dict[ConsumptionBalance, dict[Demand, set[int]]] = {}
    for intake in chain.from_iterable(intakes.values()):
        for rows in intake.tariffs:
            for record in (rows.factor, rows.losses):
                if compared := _comparison(record, rows.year):
                    taken.setdefault(compared, {}).setdefault(intake.demand, set()).update(intake.rows)
    cells: dict[ConsumptionBalance | None, Expr] = {
        compared: derived.BASELINE_ONLY
        for compared, demands in taken.items()
        if all(d.timeframe.side is not Side.PROJECT for d in demands)
    }
    draws = [
        _Draw(
            compared,
            demand,
            tuple(sorted(rows)),
            tuple(sorted(n for intake in intakes[demand] for n in intake.rows)),
        )
        for compared in sorted(taken)
        if sides and compared not in cells
        for demand, rows in taken[compared].items()
    ]
    if sides and draws:
        cells.update(_compare(context, tally, sides, draws).items())
    return lambda record, year: cells.get(_comparison(record, year), derived.PROJECT_ONLY)


def _compare(
    context: Context, tally: Tally, sides: Sides, rows: list[_Draw]
) -> dict[ConsumptionBalance, Expr]:
    title = (
        "Each consumer's baseline and project electricity, shared among its sources as in the year credited."
    )
    units = context.table("Electricity by source", title, rows, Subject.SOURCES)
    units.label("ID", lambda draw: draw.demand.timeframe.owner)
    title = (
        "Whether the baseline or the project consumes more from each source. TOOL05's defaults depend on it."
    )
    compared = dict.fromkeys(draw.comparison for draw in rows)
    totals = context.table("Electricity balance", title, compared, Subject.SOURCES)
    for header, text in _LABELS.items():
        units.label(header, {draw: text(draw.comparison) for draw in rows}.get)
        totals.label(header, text)

    read = Group(units, tally.table, [draw.taken for draw in rows]).sum(tally.amount)
    of_all = Group(units, tally.table, [draw.of_all for draw in rows]).sum(tally.amount)
    # Net bills may be below 0.
    if_shared = units.only(lambda draw: draw.taken != draw.of_all, maximum(0, read))
    taken = units.add("EC_k", "Electricity from this source", unit="MWh", ref=_REF, expr=if_shared)
    ratio = when(exceeds(of_all, taken), taken / of_all, 1)
    part = units.add("s_k", "This source's share of its electricity", ref=_REF, expr=ratio)
    unit = RowLink(units, sides.baseline.home, [sides.rows[draw.demand] for draw in rows])
    weight = Nothing() if sides.weight is None else unit(sides.weight)
    members = totals.gather(units, by=lambda draw: draw.comparison)

    def consumed(symbol: str, side: str, column: Column) -> Column:
        description = f"{side.capitalize()} electricity"
        amount = units.only(
            lambda draw: not sides.apart or draw.demand.timeframe.side.value == side,
            scaled(scaled(unit(column), part), weight),
        )
        own = units.add(f"{symbol},j,k", description, unit="MWh", ref=_REF, expr=amount)
        total = first_of(members.sum(own), 0)
        return totals.add(f"{symbol},k", description, unit="MWh", ref=_REF, expr=total)

    baseline = consumed("EC_BL", derived.BASELINE, sides.baseline)
    project = consumed("EC_PJ", derived.PROJECT, sides.project)
    larger = when(exceeds(baseline, project), derived.BASELINE, derived.PROJECT)
    column = totals.add("larger", "Which consumes more, the baseline or the project", ref=_REF, expr=larger)
    context.interpret(
        "Larger consumption",
        "TOOL05's defaults depend on whether the baseline or the project consumes more. The two are compared in "
        "each year: for each captive plant, and together for all sources that take the grid's default. Where a "
        "consumer has several sources, its electricity is shared among them as in that year's readings.",
        _REF,
    )
    return totals.cells(column)
