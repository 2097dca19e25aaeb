"""What `Missing data` on Project does with a gap: stop, or go on and claim nothing there."""

from xlcalc.model.findings import Place
from xlcalc.schema.findings.metering import GAP_FILLED, UNIT_LEFT_OUT
from xlcalc.steps.intake.readings import Readings
from xlcalc.steps.metering.coverage import Gap, if_closed, refuse_gaps
from xlcalc.steps.metering.tally import Metering

_OR_NO_CREDIT = "If it is lost, set Missing data on Project to: no credit."
ALWAYS_NEEDED = "These readings stand for other units too, so no gap is allowed."


def _has_rate(readings: Readings, gap: Gap) -> bool:
    scenario = gap.neighbour.record["scenario"] if gap.neighbour else None
    return any(reading.has_rate for reading in readings.of(gap.owner, scenario).get(gap.item, ()))


def fill_or_refuse(metering: Metering, gaps: list[Gap], otherwise: Place, credits: bool = True) -> list[Gap]:
    """The gaps in the period that are to be filled; the others become errors."""
    context, readings = metering.context, metering.readings
    if not context.gaps_allowed:
        refuse_gaps(context, readings, gaps, otherwise, _OR_NO_CREDIT)
        return []
    can_fill = {gap: _has_rate(readings, gap) for gap in gaps}
    filled, unfilled = [gap for gap in gaps if can_fill[gap]], [gap for gap in gaps if not can_fill[gap]]
    refuse_gaps(context, readings, unfilled, otherwise, "There is no other daily rate to fill it from.")
    for gap in filled:
        for span in gap.span.by_year():
            year = span.first.year
            effect = f", and {gap.owner} earns nothing in {year}" if credits else ""
            message = f"{gap._replace(span=span)}.{gap.cause} It is filled at the highest daily rate{effect}."
            message += if_closed(context, readings, gap)
            context.checks.needs_explaining(GAP_FILLED, gap.place(otherwise), message, (gap.owner, year))
        context.interpret(
            "Gaps in the period",
            "Missing days are charged at the most that the unit ever used of that item per day."
            + (" In that year the unit can lose credits but not earn them." if credits else ""),
        )
    return filled


def leave_out_or_refuse(metering: Metering, gaps: list[Gap], otherwise: Place) -> bool:
    """Whether gaps in its baseline take a unit out of the claim; if not, they become errors."""
    context = metering.context
    if not gaps or not context.gaps_allowed:
        advice = f"They are part of its baseline. {_OR_NO_CREDIT}"
        refuse_gaps(context, metering.readings, gaps, otherwise, advice)
        return False
    gap, more = gaps[0], f", and has {len(gaps) - 1} more" if len(gaps) > 1 else ""
    message = f"{gap}, a gap in its baseline{more}.{gap.cause} The unit is left out."
    context.checks.needs_explaining(UNIT_LEFT_OUT, gap.place(otherwise), message, (gap.owner, None))
    text = "A unit with a gap in its baseline is left out of the calculation."
    context.interpret("Gaps in a baseline", text)
    return True
