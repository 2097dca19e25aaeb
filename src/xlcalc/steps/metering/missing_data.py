"""What `Missing data` on Project does with a gap: stop, fill it conservatively, or claim nothing there."""

from collections.abc import Collection, Sequence

from xlcalc.model.findings import Place
from xlcalc.model.groups import grouped
from xlcalc.model.periods import DAY, TWO_MONTHS, Span, add_years, merged
from xlcalc.schema.findings.metering import FILL_UNSURE, FILL_USED, GAP_FILLED, UNIT_LEFT_OUT
from xlcalc.schema.project import CONSERVATIVE
from xlcalc.steps.intake.readings import Item, Reading
from xlcalc.steps.metering.coverage import Gap, if_closed, refuse_gaps
from xlcalc.steps.metering.fills import Fill, FillWay
from xlcalc.steps.metering.tally import Metering
from xlcalc.steps.metering.timeframes import Side, is_filled_high

_ONE_MONTH, _THIRD_OF_A_YEAR = 31, 365 / 3
_TO_FILL = (
    f'If it is lost, set Missing data on Project to "{CONSERVATIVE}", which fills those days at a small cost.'
)
_TO_GO_ON = f'If it is lost, set Missing data on Project to "{CONSERVATIVE}" or "no credit".'
_NO_RATE = "There is no other daily rate to fill it from."
_NO_SHARE = (
    'A row in "% saved" needs a baseline without gaps. If the reading is lost, enter the amount that you '
    "expect."
)
_TOO_MUCH = "Over a third of twelve months is missing, which is too much to fill."


def days_lacking(gaps: Sequence[Gap]) -> dict[Gap, int]:
    """For each gap, the most days that its series lacks in any twelve months that hold some of it."""
    found: dict[Gap, int] = {}
    for own in grouped(gaps, lambda gap: (gap.owner, gap.item, gap.channel)).values():
        spans = merged(gap.span for gap in own)
        years = [Span(span.first, add_years(span.first, 1) - DAY) for span in spans]
        lacking = {
            year: sum(inside.days for span in spans if (inside := span.overlap(year))) for year in years
        }
        for gap in own:
            found[gap] = max(days for year, days in lacking.items() if year.overlap(gap.span))
    return found


def is_too_much(days: int) -> bool:
    """Whether a series that lacks so many days in twelve months is beyond a conservative fill."""
    return days > _THIRD_OF_A_YEAR


def _plan(metering: Metering, gap: Gap, is_high: bool | None) -> list[tuple[Fill, Reading]]:
    """The gap's fills, each with the reading beside it; none if it cannot be filled. None is for `no credit`."""
    rules = metering.fills.rules
    planned = []
    for series in metering.fills.series_lacking(gap):
        assert gap.neighbour
        is_own = series is metering.readings.series_with(gap.neighbour)
        beside = gap.neighbour if is_own else series.readings[-1]
        if is_high is None:
            planned.append((rules.no_credit(series, gap.span, beside.kind), beside))
        else:
            planned.append((rules.fill_gap(series, gap.span, is_high, beside.kind), beside))
    return planned if all(fill.has_rate or _may_be_zero(metering, fill) for fill, _ in planned) else []


def _may_be_zero(metering: Metering, fill: Fill) -> bool:
    """A new fuel may have no other reading. What it replaced then saves nothing, which stands in for its use."""
    rules = metering.fills.rules
    return (
        fill.way is FillWay.ZERO and not rules.is_in_baseline(fill.days) and rules.has_baseline(fill.series)
    )


def _why_unsure(metering: Metering, fill: Fill, lacking: int) -> str:
    """Why a fill needs an explanation, or nothing if it needs none."""
    rules = metering.fills.rules
    if lacking > TWO_MONTHS:
        return f"The series lacks {lacking} days in twelve months."
    is_in_baseline = rules.is_in_baseline(fill.days)
    window = metering.context.calculation.window
    has_one_year = window is not None and window.last < add_years(window.first, 1)
    if is_in_baseline and (fill.baseline is None or has_one_year):
        return "No other year of the baseline shows what those days use."
    if not is_in_baseline and not rules.has_baseline(fill.series):
        return ""
    if fill.days.days > _ONE_MONTH and rules.has_coarse_baseline(fill.series):
        return "The baseline's readings are too long to show what that season uses."
    is_idle = fill.is_high and not any(reading.quantity for reading in fill.series)
    return "No other reading shows what it uses." if is_idle else ""


def _enter(
    metering: Metering, gap: Gap, planned: list[tuple[Fill, Reading]], lacking: int, place: Place
) -> None:
    context = metering.context
    fill = planned[0][0]
    for each, beside in planned:
        metering.fills.enter(each, beside)
    message = f"{gap}.{gap.cause} The days are filled {fill.how}."
    advice = if_closed(context, metering.readings, gap) or " If you find the reading, add it."
    if why := _why_unsure(metering, fill, lacking):
        about = gap.owner, context.calendar.name_of(gap.span.first)
        context.checks.needs_explaining(FILL_UNSURE, gap.place(place), f"{message} {why}{advice}", about)
    else:
        context.findings.report(FILL_USED, gap.place(place), message + advice)


def fill_gaps(
    metering: Metering, gaps: Sequence[Gap], place: Place, side: Side, outputs: Collection[Item] = ()
) -> list[Gap]:
    """Fills the gaps of one ID that `conservative` may fill, and returns those that lack too many days for that.

    The others become errors. `place` is the cell to point to if no reading is near. `outputs` are the items that
    earn more when they are higher.
    """
    context = metering.context
    readings = metering.readings
    too_long = []
    for gap, lacking in days_lacking(gaps).items():
        is_high = is_filled_high(side, gap.item, gap.item in outputs)
        planned = _plan(metering, gap, is_high)
        # An output that is filled with 0 earns no credit as it is.
        earns_nothing = bool(planned) and side is Side.PROJECT and gap.item in outputs and not is_high
        if is_too_much(lacking) and not earns_nothing:
            too_long.append(gap)
        elif not planned:
            refuse_gaps(context, readings, [gap], place, _NO_RATE)
        elif any(reading.rests_on_baseline for reading in readings.of(gap.owner).get(gap.item, ())):
            refuse_gaps(context, readings, [gap], place, _NO_SHARE)
        elif context.missing_data == CONSERVATIVE:
            _enter(metering, gap, planned, lacking, place)
        else:
            refuse_gaps(context, readings, [gap], place, _TO_FILL)
    return too_long


def fill_all_or_refuse(
    metering: Metering, gaps: Sequence[Gap], place: Place, side: Side, outputs: Collection[Item] = ()
) -> None:
    """Like `fill_gaps`, for readings that cannot do without credit: a plant's, or those that stand for others."""
    too_long = fill_gaps(metering, gaps, place, side, outputs)
    refuse_gaps(metering.context, metering.readings, too_long, place, _TOO_MUCH)


def fill_or_refuse(metering: Metering, gaps: list[Gap], place: Place, credits: bool = True) -> list[Gap]:
    """Deals with one ID's gaps in the monitoring period, and returns those whose year earns no credits.

    `credits` is false for a tool, which works out emissions only.
    """
    if not metering.context.gaps_allowed:
        gaps = fill_gaps(metering, gaps, place, Side.PROJECT)
    return charge_or_refuse(metering, gaps, place, credits)


def charge_or_refuse(metering: Metering, gaps: list[Gap], place: Place, credits: bool) -> list[Gap]:
    """Applies `no credit` to one ID's gaps in the period, and returns those that it fills. The rest are errors."""
    context = metering.context
    readings = metering.readings
    # A tool has no credits to withhold, so a longer gap must not be charged less than a short one.
    is_high = True if context.missing_data == CONSERVATIVE and not credits else None
    filled = []
    for gap in gaps:
        planned = _plan(metering, gap, is_high)
        if not planned:
            refuse_gaps(context, readings, [gap], place, _NO_RATE)
        elif context.missing_data is None:
            cost = f" {gap.owner} then earns no credits in that year." if credits else ""
            refuse_gaps(context, readings, [gap], place, _TO_GO_ON + cost)
        else:
            for fill, beside in planned:
                metering.fills.enter(fill, beside)
            _question_no_credit(metering, gap, planned[0][0], place, credits)
            filled.append(gap)
    return filled


def _question_no_credit(metering: Metering, gap: Gap, fill: Fill, place: Place, credits: bool) -> None:
    context = metering.context
    why = "" if context.gaps_allowed else " Over a third of twelve months is missing."
    for span in context.calendar.by_year(gap.span):
        year = context.calendar.name_of(span.first)
        message = f"{gap._replace(span=span)}.{gap.cause}{why} The days are filled {fill.how}."
        if credits:
            message += (
                f" {gap.owner} earns no credits in {year}. If its emissions rose, that is still deducted."
            )
        message += if_closed(context, metering.readings, gap)
        about = gap.owner, span.first.year
        context.checks.needs_explaining(GAP_FILLED, gap.place(place), message, about)
    if fill.way is not FillWay.HIGHEST:
        text = "Missing days are filled at the highest daily use that their own meter recorded."
        effect = (
            " That year earns no credits, but a rise in its emissions is still deducted." if credits else ""
        )
        context.interpret("Gaps in the period", text + effect)


def leave_out_or_refuse(metering: Metering, gaps: list[Gap], place: Place, is_measured: bool = True) -> bool:
    """Deals with the gaps in one ID's baseline, and returns whether they take it out of the claim.

    A baseline that is simulated, and not measured, is never filled.
    """
    context = metering.context
    is_too_long = any(map(is_too_much, days_lacking(gaps).values()))
    if is_measured and not context.gaps_allowed and not is_too_long:
        fill_gaps(metering, gaps, place, Side.BASELINE)
        return False
    if not gaps or context.missing_data is None:
        advice = f"They are part of its baseline. {_TO_GO_ON} It is then left out of the claim."
        refuse_gaps(context, metering.readings, gaps, place, advice)
        return False
    gap = max(gaps, key=lambda gap: gap.span.days) if is_too_long else gaps[0]
    more = f", and has {len(gaps) - 1} more" if len(gaps) > 1 else ""
    why = f" {_TOO_MUCH}" if is_measured and not context.gaps_allowed else ""
    message = f"{gap}, a gap in its baseline{more}.{gap.cause}{why} It is left out, and earns no credits."
    context.checks.needs_explaining(UNIT_LEFT_OUT, gap.place(place), message, (gap.owner, None))
    text = "A building or farm with a gap in its baseline that is not filled is left out of the calculation."
    context.interpret("Gaps in a baseline", text)
    return True
