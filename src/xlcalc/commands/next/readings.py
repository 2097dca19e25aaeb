"""The readings that the following period needs, and blank rows for those still to come."""

from collections.abc import Container
from datetime import timedelta
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from xlcalc.commands.next.handover import NOT_METERED, Handover, has_simulations
from xlcalc.commands.next.yearly import Row, years_like
from xlcalc.model.calculation import Calculation
from xlcalc.model.names import fold
from xlcalc.model.periods import DAY, FinancialYear, Moment, Span, add_months, add_years, days_of
from xlcalc.model.records import Record
from xlcalc.schema.sheets.readings import DELIVERY, DIAL, LEAKAGE
from xlcalc.schema.spec import SheetSpec
from xlcalc.steps.intake.dating import has_one_date, stated_days

_SERIES = ("id", "item", "scenario", "source", "meter", "register")
_LABELS = (*_SERIES, "recorded_as", "multiplier", "digits")
# TOOL03 limits the estimated days within any six months.
_MONTHS_OF_ESTIMATES = 6

Series = dict[Record, Span]


class Readings(NamedTuple):
    # Those that serve the new period as they served the old, and those of the old period that must stay.
    needed: list[Record]
    history: list[Record]
    blanks: list[Row]


def hand_over(spec: SheetSpec, calculation: Calculation, handover: Handover) -> Readings:
    by_labels: dict[tuple[str, ...], Series] = {}
    for record in calculation.inputs[spec.name]:
        if days := stated_days(record):
            by_labels.setdefault(tuple(fold(record[key] or "") for key in _SERIES), {})[record] = days
    found, old = Readings([], [], []), handover.old
    for labels, rows in by_labels.items():
        series = dict(sorted(rows.items(), key=itemgetter(1)))
        first_year, linked = handover.simulated.get(labels[0]), _linked(series, old)
        for record, days in series.items():
            if not old.first <= days.last <= old.last or (first_year and days.overlap(first_year)):
                found.needed.append(record)
            elif record in linked or _sets_a_rate(record, days, calculation, handover.new):
                found.history.append(record)
        # A designed baseline is given for each period; a simulation only for a year that needs one.
        is_due = labels[1] != fold(LEAKAGE) and not (labels[2] and has_simulations(spec))
        if is_due and (due := handover.due(labels[0])):
            found.blanks.extend(_blank_rows(series, old, due))
    return found


def _is_delivery(record: Record) -> bool:
    return record["recorded_as"] == DELIVERY or record["delivered"] is not None


def _is_hour(record: Record) -> bool:
    return isinstance(record["from"] or record["to"], Moment)


def _is_chain(series: Series) -> bool:
    """Whether rows take their days or their use from their neighbours, as a dial's do."""
    bills = [record for record in series if not (_is_delivery(record) or _is_hour(record))]
    shares_days = any(
        one.first < one.last == other.first for one, other in pairwise(series[r] for r in bills)
    )
    return shares_days or any(map(has_one_date, bills))


def _linked(series: Series, old: Span) -> Container[Record]:
    """The rows without which others would be read differently: a whole chain, or the hours at each end."""
    if _is_chain(series) or any(record["recorded_as"] == DIAL for record in series):
        return series
    return {
        record for record, days in series.items() if _is_hour(record) and days.first in (old.first, old.last)
    }


def _sets_a_rate(record: Record, days: Span, calculation: Calculation, new: Span) -> bool:
    """Estimates and filled gaps take the highest earlier rate, so dropping these could raise a claim."""
    item, fields = fold(record["item"]), calculation.inputs.project
    if record["scenario"] or item in NOT_METERED or calculation.is_estimate:
        return False
    if record["estimated_by"]:
        return days.last >= add_months(new.first, -_MONTHS_OF_ESTIMATES)
    return fields["end_users"] not in (None, "other") or fields["missing_data"] == "no credit"


def _blank_rows(series: Series, old: Span, due: Span) -> list[Row]:
    """For a series that ran to the end of the old period, so that none is forgotten."""
    spans, last = list(series.values()), next(reversed(series))
    holes = due.without(spans)
    if _is_delivery(last):
        is_running = spans[-1].last >= min(old.first, add_years(due.first, -1))
        return [_labels(last) | {"recorded_as": DELIVERY}] * is_running
    if _is_chain(series) or _is_hour(last):
        # Only the user knows the next dates. A last row with only From runs on for a step.
        step = spans[-1].first - spans[-2].first if len(spans) > 1 and not last["to"] else timedelta()
        return [_labels(last)] * bool(holes and spans[-1].last + max(step, DAY) >= old.last)
    for record, days in series.items():
        if days.first <= old.last <= days.last:
            return [_labels(record) | _times(part) for hole in holes for part in _parts(hole, days)]
    return []


def _labels(record: Record) -> Row:
    return {key: value for key, value in record.values.items() if key in _LABELS or key.endswith("unit")}


def _parts(days: Span, like: Span) -> list[Span]:
    if not (like.is_month or isinstance(like, FinancialYear)):
        return days.by_year()
    return [part for whole in years_like(like, days) if (part := days_of(whole).overlap(days))]


def _times(span: Span) -> Row:
    is_whole = span.is_year or span.is_month or isinstance(span, FinancialYear)
    return {"from": span} if is_whole else {"from": span.first, "to": span.last}
