"""Who consumes electricity in TOOL05's own template, and what may be done about their gaps."""

from typing import NamedTuple

from xlcalc.equations.tool05 import TOOL05
from xlcalc.methods.tool05.own_template import LEAKAGE, PP_CP, PP_CP_LE
from xlcalc.model.names import fold
from xlcalc.model.periods import Span, most_days_within
from xlcalc.model.records import Record
from xlcalc.schema.findings.electricity import BASELINE_BY_FUEL, CAPTIVE_RENEWABLE, CONSUMER_TWICE
from xlcalc.schema.findings.sites import NOTHING_IN_PERIOD
from xlcalc.steps.electricity.supply import Demand
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import BASELINE, PROJECT
from xlcalc.steps.intake.readings import ELECTRICITY, SOLAR
from xlcalc.steps.metering.coverage import Gap, gaps_in, items_in, refuse_gaps
from xlcalc.steps.metering.missing_data import charge_or_refuse, fill_all_or_refuse, fill_gaps
from xlcalc.steps.metering.tally import Metering, Tally
from xlcalc.steps.metering.timeframes import Side, Timeframe

AS_READ, BY_FUEL, BY_CAPACITY = "as read", "by all its plant's fuel (B3)", "by rated capacity (B4)"
_MOST_DAYS, _WITHIN_MONTHS = 7, 3
_TOO_LONG = (
    f"TOOL05 fills only {_MOST_DAYS} days in {_WITHIN_MONTHS} months at the highest daily use. For more, add a "
    'row with the rated capacity times all hours, and "rated capacity" under Estimated by.'
)


class ConsumerUse(NamedTuple):
    """One consumer's electricity from one source in one year. `role` is project, baseline or leakage.

    `way` is how it counts, and `record` its first row on Readings, or its rated capacity.
    """

    owner: str
    role: str
    days: Span
    way: str
    record: Record
    timeframe: Timeframe | None = None
    demand: Demand | None = None


def consumers(metering: Metering) -> list[Timeframe]:
    """Return a timeframe for each ID, in each role that its readings have and for each year of the period."""
    readings = metering.readings
    period = metering.context.period
    gaps = {
        (name, scenario): _gaps_to_fill(metering, name, scenario)
        for scenario in (None, BASELINE, LEAKAGE)
        for name in sorted(readings.owners.values(), key=fold)
        if items_in(readings, name, period, scenario)
    }
    for name, scenario in gaps:
        _refuse_other_items(metering, name, scenario)
    sides = {None: Side.PROJECT, BASELINE: Side.BASELINE, LEAKAGE: Side.PROJECT}
    return [
        Timeframe(name, span.first.year, [span], sides[scenario], scenario, gaps=found)
        for span in metering.context.pieces
        for (name, scenario), found in gaps.items()
    ]


def uses_of(context: Context, electricity: Tally, fuel: Tally) -> list[ConsumerUse]:
    """Return every use that counts, in order of days and role, so that each total is a plain range."""
    found: dict[tuple[Timeframe, str | None], ConsumerUse] = {}
    for way, tally in ((AS_READ, electricity), (BY_FUEL, fuel)):
        for portion in tally.table.rows:
            timeframe = portion.timeframe
            source = portion.reading.source if way == AS_READ else None
            if (timeframe, source) not in found:
                demand = None if source is None else Demand(timeframe, (timeframe.owner,), None, source)
                role = timeframe.scenario or PROJECT
                record = portion.reading.record
                found[timeframe, source] = ConsumerUse(
                    timeframe.owner, role, timeframe.spans[0], way, record, timeframe, demand
                )
    uses = [*found.values(), *_rated(context, PROJECT), *_rated(context, LEAKAGE)]
    if not uses and not context.findings.has_errors:
        message = (
            f"No reading falls in the period, {context.period}. Correct the period, or fill in Readings."
        )
        context.findings.report(NOTHING_IN_PERIOD, context.project.place("period_start"), message)
    _question_double_counting(context, uses)
    return sorted(uses, key=lambda use: (use.days, use.role, fold(use.owner)))


def _rated(context: Context, role: str) -> list[ConsumerUse]:
    book = context.parameters
    spec = PP_CP if role == PROJECT else PP_CP_LE
    names = {fold(record["applies_to"] or ""): record["applies_to"] for record in book.given(spec)}
    return [
        ConsumerUse(name or "The site", role, days, BY_CAPACITY, record)
        for name in names.values()
        for days in context.pieces
        if (record := book.require(spec, (name,), days))
    ]


def _question_double_counting(context: Context, uses: list[ConsumerUse]) -> None:
    ways: dict[tuple[str, str], str] = {}
    for use in uses:
        if (way := ways.setdefault((fold(use.owner), use.role), use.way)) != use.way:
            message = (
                f"The electricity of {use.owner} may be counted twice, because it is given both {way} and "
                f"{use.way}. Keep one of the two. For a generator's factor from its fuel, name it on "
                "Captive plants and under Source."
            )
            place = use.record.place("item" if use.timeframe else "value")
            context.checks.needs_explaining(CONSUMER_TWICE, place, message, (use.owner, None))


def _refuse_other_items(metering: Metering, name: str, scenario: str | None) -> None:
    findings = metering.context.findings
    for item, series in metering.readings.of(name, scenario).items():
        used = next((reading for reading in series if reading.quantity), None)
        if item is SOLAR and used:
            message = (
                f"{name} has solar power of its own, and {TOOL05.paragraph(7)} rules out captive renewable "
                "plants. Use a methodology that admits them, such as AMS-II.E."
            )
            findings.report(CAPTIVE_RENEWABLE, used.record.place("item"), message)
        elif item.fuels and scenario == BASELINE:
            message = (
                "A plant's whole fuel use (option B3) may be used only for project emissions and leakage. "
                "For a baseline, enter the electricity, and name the plant under Source here and on Captive "
                "plants."
            )
            findings.report(BASELINE_BY_FUEL, series[0].record.place("scenario"), message)


def _gaps_to_fill(metering: Metering, name: str, scenario: str | None) -> list[Gap]:
    context = metering.context
    readings = metering.readings
    gaps = gaps_in(readings, name, context.period, scenario=scenario)
    place = readings.sheet.end()
    if scenario == BASELINE:
        fill_all_or_refuse(metering, gaps, place, Side.BASELINE)
        return []
    if not context.gaps_allowed:
        gaps = fill_gaps(metering, gaps, place, Side.PROJECT)
    long = [gap for gap in gaps if gap.item is ELECTRICITY and _days_missing(gap, gaps) > _MOST_DAYS]
    refuse_gaps(context, readings, long, place, _TOO_LONG)
    return charge_or_refuse(metering, [gap for gap in gaps if gap not in long], place, credits=False)


def _days_missing(gap: Gap, gaps: list[Gap]) -> int:
    """The most days that its series lacks in any three months that hold some of this gap."""
    holes = [other.span for other in gaps if (other.item, other.channel) == (gap.item, gap.channel)]
    return most_days_within(_WITHIN_MONTHS, holes, gap.span)
