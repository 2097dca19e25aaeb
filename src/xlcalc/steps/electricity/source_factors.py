"""The emission factor and losses of each source of electricity, as typed or as worked out."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, cast

from xlcalc.equations.tool05 import LOSSES_TABLE
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import negation, positive
from xlcalc.model.periods import Span, Year
from xlcalc.model.records import Record
from xlcalc.model.table import Subject, Table
from xlcalc.schema.findings.electricity import CAPTIVE_LOSSES
from xlcalc.schema.parameters import EF_EL, TDL
from xlcalc.schema.spec import ParameterSpec
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import CAPTIVE_DEFAULT, CAPTIVE_PLANT, PROJECT_ONLY, Request, word_of
from xlcalc.steps.inputs.parameter_book import Scope
from xlcalc.steps.metering.tally import Metering


class Tariff(NamedTuple):
    """The rows of Parameters that price one source on `days`, which lie in the project's `year`."""

    year: Year
    days: Span
    factor: Record | None
    losses: Record | None


def tariff(context: Context, scope: Scope, piece: Span, losses: bool = False) -> Tariff:
    """Returns the rows of EF_EL, and if asked those of TDL, for one of the context's pieces."""
    book = context.parameters
    return Tariff(
        context.calendar.name_of(piece.first),
        piece,
        book.require(EF_EL, scope, piece),
        book.require(TDL, scope, piece) if losses else None,
    )


class SourceFactors(NamedTuple):
    table: Table[Tariff]
    factor: Column
    losses: Column


def source_factors(
    context: Context,
    name: str,
    tariffs: Iterable[Tariff],
    larger: Callable[[Record, Year], Expr] = lambda record, year: PROJECT_ONLY,
    metering: Metering | None = None,
) -> SourceFactors:
    """Add a table with the emission factor and losses of each tariff, and return it.

    `larger` says whether the baseline or the project consumes more under a row of Parameters in a year. Only
    TOOL05's defaults depend on it.
    """

    def order(row: Tariff) -> tuple[object, ...]:
        return row.days, *(record.index if record else -1 for record in (row.factor, row.losses))

    rows = sorted(dict.fromkeys(tariffs), key=order)
    requests: dict[tuple[Record | None, Tariff], Request] = {
        (record, row): Request(record, row.year, row.days, larger(record, row.year))
        for row in rows
        for record in (row.factor, row.losses)
        if record and word_of(record)
    }
    derived = context.deriver.derive(list(dict.fromkeys(requests.values())), metering) if requests else {}
    found = {key: derived[request] for key, request in requests.items() if request in derived}
    title = "The emission factor and losses of each source of electricity, by year."
    table = context.table(name, title, rows, Subject.FACTORS)
    table.label("Year", lambda row: row.days.first.year)
    table.label("Days", lambda row: str(row.days) if context.calendar.is_financial else None)
    table.label("Applies to", lambda row: (row.factor["applies_to"] if row.factor else None) or "all")
    book = context.parameters
    specs = {spec.symbol: spec for spec in context.template.parameters}

    def values(spec: ParameterSpec, record: Callable[[Tariff], Record | None]) -> Expr:
        typed = book.values(table, spec, record)
        worked_out = table.stack("[as worked out]", lambda row: found.get((record(row), row)), spec.unit)
        return first_of(typed, worked_out) if found else typed

    given_factor = values(EF_EL, lambda row: row.factor)
    factor = table.add(
        "EF_EL,k,y", "Emission factor", unit="tCO2/MWh", ref=specs["EF_EL"].ref, expr=given_factor
    )
    given_losses = values(TDL, lambda row: row.losses)
    losses = table.add("TDL_k,y", "Losses", ref=specs.get("TDL", TDL).ref, expr=given_losses)
    _check_losses(context, table, losses)
    return SourceFactors(table, factor, losses)


def _check_losses(context: Context, table: Table[Tariff], losses: Expr) -> None:
    """A captive source must not inherit the losses of the grid, which would raise the claim."""
    captive = (CAPTIVE_PLANT, CAPTIVE_DEFAULT)
    context.checks.add(
        CAPTIVE_LOSSES,
        table,
        "A captive plant has no grid losses",
        passes=table.only(lambda row: word_of(row.factor) in captive, negation(positive(losses))),
        ref=LOSSES_TABLE,
        place=lambda row: cast(Record, row.losses).place("value"),
        message=lambda row: (
            "These grid losses would apply to a captive plant, which has none. That would raise the claim. "
            f'Give "{cast(Record, row.factor)["applies_to"] or "it"}" a row of TDL with 0.'
        ),
        of_inputs=True,
    )
