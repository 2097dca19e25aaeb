"""The emission factor and losses of the electricity that each consumer takes."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from xlcalc.model.expressions.cases import Nothing, first_of
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import maximum, share
from xlcalc.model.expressions.links import Group
from xlcalc.model.names import fold
from xlcalc.model.records import Record
from xlcalc.model.table import Row, Subject, Table
from xlcalc.model.texts import rule
from xlcalc.schema.findings.electricity import LOSSES_ZERO
from xlcalc.schema.parameters import TDL
from xlcalc.steps.electricity.balance import Sides, larger_sides
from xlcalc.steps.electricity.demands import Demand as Demand
from xlcalc.steps.electricity.demands import Intake, find_intakes, question_shared_losses, question_sources
from xlcalc.steps.electricity.demands import Joined as Joined
from xlcalc.steps.electricity.source_factors import SourceFactors, Tariff, source_factors
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import BY_TOOL07, word_of
from xlcalc.steps.metering.tally import Tally
from xlcalc.steps.metering.timeframes import Side

_REF = rule("several sources")


class Supply(NamedTuple):
    """A demand has either a `sole` tariff, or a row of `mixed`. `means` has those rows' factor and losses."""

    sources: SourceFactors
    sole: dict[Demand | None, Tariff]
    mixed: Table[Demand]
    means: dict[Column, Column]

    def _rate(self, column: Column, table: Table[Row], demand: Callable[[Row], Demand | None]) -> Expr:
        if not column.applies:
            return Nothing(column.unit_name)
        plain = table.link(self.sources.table, lambda row: self.sole.get(demand(row)))(column)
        return (
            first_of(plain, table.link(self.mixed, demand)(self.means[column])) if self.mixed.rows else plain
        )

    def factor(self, table: Table[Row], demand: Callable[[Row], Demand | None]) -> Expr:
        """Return the emission factor for each row of `table`, given the demand that the row stands for."""
        return self._rate(self.sources.factor, table, demand)

    def losses(self, table: Table[Row], demand: Callable[[Row], Demand | None]) -> Expr:
        """Return the grid losses for each row of `table`, in the same way."""
        return self._rate(self.sources.losses, table, demand)


def price_electricity(
    context: Context,
    tally: Tally,
    demands: Iterable[Demand],
    *,
    losses: bool,
    joined: Joined,
    name: str = "Electricity",
    sides: Sides | None = None,
) -> Supply:
    """Return the emission factor, and with `losses` the grid losses, of the electricity of each demand.

    `sides` holds the baseline's and the project's electricity, where a methodology has both.
    """
    intakes = find_intakes(context, tally, demands, losses, joined)
    tariffs = (each for own in intakes.values() for intake in own for each in intake.tariffs)
    sources = source_factors(
        context, f"{name} factors", tariffs, larger_sides(context, tally, intakes, sides), tally.metering
    )
    sole: dict[Demand | None, Tariff] = {
        demand: own[0].tariffs[0] for demand, own in intakes.items() if len(own) == 1 == len(own[0].tariffs)
    }
    mixed = [intake for demand, own in intakes.items() if demand not in sole for intake in own]
    means = _weigh(context, name, tally, sources, mixed, joined)
    question_sources(context, intakes)
    if sides is not None:
        question_shared_losses(context, intakes)
    if sides is None or sides.apart:
        _question_lossless_grids(context, intakes)
    return Supply(sources, sole, *means)


def _is_grid(factor: Record) -> bool:
    """A typed factor may be a generator's, which has no losses, unless its row says otherwise."""
    is_named = fold(factor["applies_to"] or "") == "grid" or "margin" in fold(factor["source"] or "")
    return is_named or word_of(factor) == BY_TOOL07


def _question_lossless_grids(context: Context, intakes: dict[Demand, list[Intake]]) -> None:
    """For electricity that is charged to the project, and not set against a baseline's."""
    charged = (own for demand, own in intakes.items() if demand.timeframe.side is not Side.BASELINE)
    rows = dict.fromkeys(each for own in charged for intake in own for each in intake.tariffs)
    for losses in dict.fromkeys(row.losses for row in rows if row.factor and _is_grid(row.factor)):
        if losses and losses["value"] == 0:
            message = "TDL is 0 for a grid, but every grid has losses. That makes the emissions too low. Enter its losses."
            context.checks.needs_explaining(
                LOSSES_ZERO, losses.place("value"), message, (TDL.symbol, losses["year"])
            )


def _weigh(
    context: Context, name: str, tally: Tally, sources: SourceFactors, intakes: list[Intake], joined: Joined
) -> tuple[Table[Demand], dict[Column, Column]]:
    title = "Where a consumer has several sources or factors: what it took from each."
    mix = context.table(f"{name} mix", title, intakes, Subject.FACTORS)
    mix.label("ID", lambda intake: intake.demand.timeframe.owner)
    mix.label("Counts towards", lambda intake: intake.demand.timeframe.label)
    mix.label("Source", lambda intake: intake.first["source"] or "")
    mix.label("Factors of", lambda intake: intake.tariffs[0].days.first.year)
    read = Group(mix, tally.table, [intake.rows for intake in intakes]).sum(tally.amount)
    # A net bill below 0 is no weight: it would push the mean beyond every source's rate.
    taken = mix.add("EC_k", "Electricity from this source", unit="MWh", ref=_REF, expr=maximum(0, read))
    rows = [sorted({sources.table.index[tariff] for tariff in intake.tariffs}) for intake in intakes]
    among = Group(mix, sources.table, rows)
    pick = among.max if joined is Joined.HIGHEST else among.min

    title = "The factor and losses of those consumers, weighted by consumption."
    demands = dict.fromkeys(intake.demand for intake in intakes)
    means = context.table(f"{name} means", title, demands, Subject.FACTORS)
    means.label("ID", lambda demand: demand.timeframe.owner)
    means.label("Counts towards", lambda demand: demand.timeframe.label)
    own = means.gather(mix, by=lambda intake: intake.demand)
    step = means.steps(_REF)
    total = step("EC", "Electricity from all sources", "MWh", own.sum(taken))
    columns = {}
    for symbol, column in (("EF", sources.factor), ("TDL", sources.losses)):
        rate = mix.add(f"{symbol}_k", column.description, unit=column.unit_name, ref=_REF, expr=pick(column))
        mean = share(own.sum_of_products(taken, rate), total, own.min(rate))
        columns[column] = step(f"{symbol}_mean", column.description, column.unit_name, mean)
    if any(intake.first["source"] for intake in intakes):
        end = "highest" if joined is Joined.HIGHEST else "lowest"
        text = f"Where several sources share one meter, the {end} of their factors is used."
        context.interpret("Several sources", text)
    return means, columns
