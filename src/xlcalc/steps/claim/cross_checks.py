"""The evidence behind the readings: meters or bills, invoices, and the balance of fuel stocks."""

from functools import partial

from xlcalc.schema.findings.evidence import EVIDENCE_MISSING
from xlcalc.steps.claim.balances import check_invoices, check_stocks
from xlcalc.steps.claim.evidence import review_evidence
from xlcalc.steps.claim.lots import check_lots
from xlcalc.steps.claim.months import add_months
from xlcalc.steps.fuels.changed_factors import doubt_lower_factors
from xlcalc.steps.fuels.early_loads import doubt_early_loads
from xlcalc.steps.fuels.fuel_use import FuelUse
from xlcalc.steps.intake.readings import Reading, first_on_sheet
from xlcalc.steps.metering.loose_ends import question_last_estimates, question_partial_series, report_unused
from xlcalc.steps.metering.tally import Metering
from xlcalc.steps.metering.timeframes import Side


def cross_check(metering: Metering, fuel_use: FuelUse) -> None:
    """Call last, when every tally has taken its readings."""
    context = metering.context
    used: dict[Reading, bool] = {}
    for tally in metering.tallies:
        for timeframe, _, reading, is_gap in tally.table.rows:
            if not is_gap:
                used[reading] = used.get(reading, False) or timeframe.side is Side.PROJECT
    report_unused(metering, used)
    context.calculation.offer_evidence(partial(review_evidence, metering))
    add_months(context, metering.tallies)
    question_partial_series(metering)
    question_last_estimates(metering)
    monitored = (reading for reading, is_project in used.items() if is_project and not context.ex_ante)
    if bare := [r for r in monitored if not r.record["meter"] and not r.record["evidence"]]:
        message = (
            f"Readings in the period with neither Meter nor Evidence: {len(bare):,}, starting with this one. "
            "Name the meter or the bill, so that the verifier can ask for it."
        )
        context.findings.report(EVIDENCE_MISSING, first_on_sheet(bare).place("evidence"), message)
    check_invoices(metering, used)
    check_stocks(metering, fuel_use)
    check_lots(metering)
    doubt_early_loads(metering, fuel_use)
    doubt_lower_factors(context, fuel_use)
