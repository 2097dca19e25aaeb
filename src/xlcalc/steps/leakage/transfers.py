"""Leakage from equipment that is used elsewhere, and a programme's count of what was scrapped."""

from collections.abc import Callable, Iterable
from itertools import chain
from typing import NamedTuple

from xlcalc.model.expressions.cases import scaled
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import absolute, at_most
from xlcalc.model.periods import Span
from xlcalc.model.table import Subject, Table
from xlcalc.schema import conditions
from xlcalc.schema.findings.leakage import LEAKAGE_NOT_COUNTED, SCRAPPING_MISMATCH, SCRAPPING_UNCOUNTED
from xlcalc.schema.parameters import ANNEX_I_SHARE, N_DISTRIBUTED, N_SCRAPPED
from xlcalc.schema.spec import Condition
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.year_rows import YearRows
from xlcalc.steps.intake.readings import LEAKAGE
from xlcalc.steps.metering.tally import Metering, count_readings
from xlcalc.steps.metering.timeframes import Portion, Side, Timeframe


class TransferLeakage(NamedTuple):
    """The `Leakage` readings of the period, and the tonnes that each counts for."""

    table: Table[Portion]
    amount: Column
    ref: str

    def by_year(self, years: YearRows) -> Column:
        """Adds the line of this leakage to a table of years."""
        total = years.gather(self.table, lambda portion: portion.span).sum(self.amount)
        description = "Leakage from transferred equipment"
        return years.table.add("LE_eq,y", description, unit="tCO2", ref=self.ref, expr=total)


def _question_uncounted(metering: Metering, table: Table[Portion]) -> None:
    counted = {portion.reading for portion in table.rows}
    leaks = (series for series in metering.readings.by_item() if series[0].item is LEAKAGE)
    for reading in chain.from_iterable(leaks):
        if reading not in counted or reading.span.overlap(metering.context.period) != reading.span:
            metering.context.checks.needs_explaining(
                LEAKAGE_NOT_COUNTED,
                reading.place,
                "Some or all of this leakage lies outside the monitoring period, has a Scenario, or has an ID "
                "that is not in the project. It is not deducted. Check the row's dates, Scenario and ID.",
                (reading.owner, None),
            )


def count_transfers(
    metering: Metering,
    owners: Iterable[str],
    ref: str,
    weight: Callable[[str, Span], Expr | None] = lambda owner, days: None,
) -> TransferLeakage:
    """Return the `Leakage` readings of these IDs in the period, also of those that earn no credits.

    `weight` gives the number of buildings that a sampled one stands for on some days.
    """
    leaking = [owner for owner in owners if LEAKAGE in metering.readings.of(owner)]
    spans = metering.context.pieces
    years = [Timeframe(owner, span.first.year, [span], Side.PROJECT) for span in spans for owner in leaking]
    read = count_readings(
        metering, "Leakage readings", years, {LEAKAGE}.__contains__, symbol="LE", unit="tCO2"
    )
    table = read.table
    weights = table.stack("k_N", lambda portion: weight(portion.timeframe.owner, portion.span))
    amount = table.add(
        "LE_N",
        "Leakage of all buildings that it stands for",
        unit="tCO2",
        ref=ref,
        expr=scaled(read.amount, weights),
    )
    _question_uncounted(metering, table)
    return TransferLeakage(table, amount, ref)


def check_scrapping(context: Context, ref: str) -> None:
    """In a programme, check that as much old equipment was scrapped as new was handed out."""
    if not context.programme:
        return
    book = context.parameters
    records = {spec: book.find(spec, (), context.pieces[-1]) for spec in (N_DISTRIBUTED, N_SCRAPPED)}
    missing = [spec for spec, record in records.items() if record is None]
    for spec in missing:
        message = (
            f"A programme must give {spec.symbol} ({spec.description}). Enter it on Parameters; 0 if none."
        )
        context.findings.report(SCRAPPING_UNCOUNTED, book.place_for(spec), message)
    scrapped = records[N_SCRAPPED]
    if scrapped is None or records[N_DISTRIBUTED] is None:
        return
    title = "Equipment handed out against equipment scrapped."
    table = context.table("Scrapping", title, [scrapped], Subject.TESTS)
    table.label("Of", lambda row: "The project")
    new, old = (
        table.add(s.symbol, s.description, ref=ref, expr=book.value(r, s)) for s, r in records.items()
    )
    context.checks.add(
        SCRAPPING_MISMATCH,
        table,
        "As many items were scrapped as were handed out",
        passes=at_most(absolute(new - old), 0),
        ref=ref,
        place=lambda record: record.place("value"),
        message=lambda record: (
            f"{new.value:,.0f} items were handed out, but {old.value:,.0f} were scrapped. "
            "Old equipment that stays in use causes leakage. Enter its emissions on Readings, as Leakage."
        ),
        about=lambda record: (None, None),
    )


def programme_conditions(context: Context) -> list[Condition]:
    """Return the statements that the participant must confirm as part of a programme."""
    if not context.programme:
        return []
    classes = {record["upstream"] for record in context.fuels.sheet} - {None}
    applying = {
        conditions.SCRAPPING: True,
        conditions.NATIONAL_UPSTREAM: bool(classes),
        conditions.RECENT_GAS_SYSTEM: "gas USA and Canada" in classes,
        conditions.KYOTO_SHARE: bool(context.parameters.given(ANNEX_I_SHARE)),
    }
    return [condition for condition, applies in applying.items() if applies]
