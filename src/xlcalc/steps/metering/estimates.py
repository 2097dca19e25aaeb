"""Which estimated readings TOOL03 and TOOL05 allow. The others count as gaps."""

from dataclasses import replace
from datetime import date

from xlcalc.equations.tool03 import TOOL03
from xlcalc.equations.tool05 import TOOL05
from xlcalc.model.findings import Effect
from xlcalc.model.periods import DAY, Span, add_years, most_days_within
from xlcalc.schema.findings.metering import ESTIMATE_BLANK, ESTIMATE_NOT_ALLOWED, ESTIMATE_USED
from xlcalc.schema.sheets.readings import BY_CAPACITY, BY_EARLIER_YEARS, BY_INVOICES, BY_OUTPUT
from xlcalc.schema.spec import Extra
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import CAPTIVE_SHEET
from xlcalc.steps.intake.readings import ELECTRICITY, MEASURED, Channel, Reading
from xlcalc.steps.metering.coverage import find_gaps

_MOST_DAYS, _WITHIN_MONTHS = 30, 6
_SMALL_USERS = ("households", "communities", "SMEs")


def source_of_rule(estimate: Reading) -> str:
    """The table of TOOL03 or TOOL05 that says whether this estimate is allowed."""
    if estimate.item is ELECTRICITY:
        return TOOL05.part("data/parameter table 10")
    return TOOL03.part("data/parameter table 1")


def channels_beside(estimate: Reading, series: list[Reading]) -> frozenset[Channel]:
    """Those that have their own readings for an estimate's days, so that it does not stand for them."""
    return frozenset(r.channel for r in series if r.span.overlap(estimate.span)) - {estimate.channel}


def earlier_spans(estimate: Reading, series: list[Reading]) -> list[Span]:
    """The same calendar days in each earlier year that was fully measured."""
    beside = channels_beside(estimate, series)
    measured = [r for r in series if r.record["estimated_by"] is None and r.channel not in beside]
    first = estimate.span.first
    after = estimate.span.last + DAY
    back = range(1, first.year - series[0].span.first.year + 1)
    spans = (Span(add_years(first, -years), add_years(after, -years) - DAY) for years in reversed(back))
    whole = (span for span in spans if span.first <= span.last)
    return [span for span in whole if not find_gaps(estimate.owner, estimate.item, measured, span)]


def _objection(context: Context, estimate: Reading, series: list[Reading], estimates: list[Reading]) -> str:
    """Why an estimate is not allowed, or nothing if it is."""
    record = estimate.record
    method = estimate.record["estimated_by"]
    if Extra.UNUSED in context.template.sheet("Readings").column("estimated_by").extras:
        return "this version of the tool has no estimates for missing data"
    if estimate.item is ELECTRICITY and CAPTIVE_SHEET in context.inputs.sheets:
        if record["scenario"] not in MEASURED or estimate.span.first < context.period.first:
            return "electricity may be estimated only as the project's use"
        if method in (BY_INVOICES, BY_OUTPUT):
            return f'"{method}" is for fuel only'
        if method == BY_CAPACITY:
            measured = (r for r in series if r.channel == estimate.channel and not r.record["estimated_by"])
            highest = max((r.amount / r.span.days for r in measured), default=0)
            if estimate.quantity is not None and estimate.amount / estimate.span.days < highest:
                return "it is below a daily rate that was measured, so it cannot be the full capacity"
            return ""
    elif not estimate.item.fuels or record["scenario"]:
        return "only measured fuel may be estimated here"
    elif method == BY_CAPACITY:
        return f'"{method}" is for electricity only'
    if context.project["end_users"] not in _SMALL_USERS:
        return "only households, communities and SMEs may estimate; if they are the users, set End users on Project"
    days = most_days_within(_WITHIN_MONTHS, [other.span for other in estimates], estimate.span)
    if days > _MOST_DAYS:
        return f"{days} days are estimated within six months, and the limit is {_MOST_DAYS}"
    if method == BY_EARLIER_YEARS:
        spans = earlier_spans(estimate, series)
        if estimate.span.first < context.period.first:
            return "the highest earlier value would inflate a baseline"
        if not spans:
            return "no earlier year has measured readings for the same days"
        beside = channels_beside(estimate, series)
        earlier = (r for r in series if r.channel not in beside and any(map(r.span.overlap, spans)))
        if any(reading.kind != estimate.kind for reading in earlier):
            return "its unit is of another kind than the earlier readings; use theirs"
    return ""


def screen_estimates(context: Context, series: list[Reading]) -> list[Reading]:
    """The series, with each estimate that is not allowed marked as refused."""
    estimates = [reading for reading in series if "estimated_by" in reading.record.values]
    refused = {
        estimate: replace(estimate, refused=f"The estimate in row {estimate.record.row} is not allowed.")
        for estimate in estimates
        if _is_refused(context, estimate, series, estimates)
    }
    return [refused.get(reading, reading) for reading in series] if refused else series


def _is_refused(context: Context, estimate: Reading, series: list[Reading], estimates: list[Reading]) -> bool:
    record = estimate.record
    findings = context.findings
    method = estimate.record["estimated_by"]
    start = context.project["start"] or date.min
    if start <= estimate.span.first <= estimate.span.last < context.period.first:
        return False  # It belongs to an earlier period, and counts only towards the 30 days.
    if not estimate.item.metered:
        message = (
            "Estimated by is for what a meter measures. Clear it, and say under Evidence how this was found."
        )
        findings.report(ESTIMATE_NOT_ALLOWED.but(Effect.ERROR), record.place("estimated_by"), message)
    elif objection := _objection(context, estimate, series, estimates):
        message = (
            f"This estimate is not allowed, so its days are a gap: {objection} ({source_of_rule(estimate)})."
        )
        findings.report(ESTIMATE_NOT_ALLOWED, record.place("estimated_by"), message)
        return True
    elif estimate.quantity is None and method != BY_EARLIER_YEARS:
        if "quantity" not in record.unreadable:
            message = f'Enter the quantity that you estimated by "{method}".'
            findings.report(ESTIMATE_BLANK, record.place("quantity"), message)
    else:
        message = f"{estimate.item.name} of {estimate.owner} for {estimate.span} is estimated: {method}."
        findings.report(ESTIMATE_USED, record.place("quantity"), message)
        context.interpret(
            "Estimated readings",
            "The limit of 30 days is read as 30 estimated days in all within any six months. An estimate "
            "by the highest of earlier years is never less than that highest value.",
            source_of_rule(estimate),
        )
    return False
