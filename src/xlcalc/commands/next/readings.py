"""The readings that the following period needs, and blank rows for those still to come."""

from collections.abc import Container, Iterable
from datetime import timedelta
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from xlcalc.commands.next.handover import NOT_METERED, Handover, has_simulations
from xlcalc.commands.next.yearly import Row, years_like
from xlcalc.model.calculation import Calculation
from xlcalc.model.names import fold
from xlcalc.model.periods import DAY, FinancialYear, Span, add_months, add_years, days_of
from xlcalc.model.records import Record
from xlcalc.schema.sheets.readings import DELIVERY, LEAKAGE, SERIES_KEYS, series_name
from xlcalc.schema.spec import SheetSpec
from xlcalc.steps.intake.forms.dating import has_one_date, stated_days
from xlcalc.steps.intake.typed_rows import is_delivery, is_dial, is_hour

_LABELS = (*SERIES_KEYS, "recorded_as", "multiplier", "digits")
# TOOL03 limits the estimated days within any six months.
_MONTHS_OF_ESTIMATES = 6

# The rows that have the same names, each with the days that it states, in order of time.
DatedRows = dict[Record, Span]


class CarriedReadings(NamedTuple):
    # Those that count in the new period as they did in the old, and those of the old period that must stay.
    needed: list[Record]
    history: list[Record]
    blanks: list[Row]


def rows_by_name(records: Iterable[Record]) -> list[DatedRows]:
    """Returns the rows of each ID, item, scenario, source, meter and register."""
    by_name: dict[tuple[str, ...], DatedRows] = {}
    for record in records:
        if days := stated_days(record):
            by_name.setdefault(series_name(record.values), {})[record] = days
    return [dict(sorted(rows.items(), key=itemgetter(1))) for rows in by_name.values()]


def hand_over(spec: SheetSpec, calculation: Calculation, handover: Handover) -> CarriedReadings:
    """Sorts a calculated workbook's readings into those that stay, and makes blank rows for the new period."""
    found = CarriedReadings([], [], [])
    old = handover.old
    for series in rows_by_name(calculation.inputs[spec.name]):
        first = next(iter(series))
        lasting = [days for days in (handover.baseline, handover.simulated.get(fold(first["id"]))) if days]
        linked = _linked(series, old)
        for record, days in series.items():
            # A bill may begin in the baseline period and end in the old one.
            if not old.first <= days.last <= old.last or any(map(days.overlap, lasting)):
                found.needed.append(record)
            elif record in linked or _sets_a_rate(record, days, calculation, handover.new):
                found.history.append(record)
        # A designed baseline is given for each period; a simulation only for a year that needs one.
        is_simulated = bool(first["scenario"]) and has_simulations(spec)
        due = handover.due(first["id"])
        if due and fold(first["item"]) != fold(LEAKAGE) and not is_simulated:
            found.blanks.extend(_blank_rows(series, old, due))
    return found


def is_chain(series: DatedRows) -> bool:
    """Whether rows take their days or their use from their neighbours, as a dial's do."""
    bills = [record for record in series if not (is_delivery(record) or is_hour(record))]
    shares_days = any(
        one.first < one.last == other.first for one, other in pairwise(series[r] for r in bills)
    )
    return shares_days or any(map(has_one_date, bills))


def _linked(series: DatedRows, old: Span) -> Container[Record]:
    """The rows without which others would be read differently: a whole chain, or the hours at each end."""
    if is_chain(series) or any(map(is_dial, series)):
        return series
    return {
        record for record, days in series.items() if is_hour(record) and days.first in (old.first, old.last)
    }


def _sets_a_rate(record: Record, days: Span, calculation: Calculation, new: Span) -> bool:
    """Estimates and filled gaps take the highest earlier rate, so dropping these could raise a claim."""
    item = fold(record["item"])
    fields = calculation.inputs.project
    if record["scenario"] or item in NOT_METERED or calculation.is_estimate:
        return False
    if record["estimated_by"]:
        return days.last >= add_months(new.first, -_MONTHS_OF_ESTIMATES)
    return fields["end_users"] not in (None, "other") or fields["missing_data"] not in (None, "stop")


def _blank_rows(series: DatedRows, old: Span, due: Span) -> list[Row]:
    """For a series that ran to the end of the old period, so that none is forgotten."""
    spans = list(series.values())
    last = next(reversed(series))
    holes = due.without(spans)
    if is_delivery(last):
        is_running = spans[-1].last >= min(old.first, add_years(due.first, -1))
        return [labels_of(last) | {"recorded_as": DELIVERY}] if is_running else []
    if is_chain(series) or is_hour(last):
        # Only the user knows the next dates. A last row with only From runs on for a step.
        step = spans[-1].first - spans[-2].first if len(spans) > 1 and not last["to"] else timedelta()
        is_running = spans[-1].last + max(step, DAY) >= old.last
        return [labels_of(last)] if holes and is_running else []
    for record, days in series.items():
        if days.first <= old.last <= days.last:
            return [labels_of(record) | dates_of(part) for hole in holes for part in parts_like(days, hole)]
    return []


def labels_of(record: Record) -> Row:
    """Returns the cells of a row that name its series and its units."""
    return {key: value for key, value in record.values.items() if key in _LABELS or key.endswith("unit")}


def parts_like(like: Span, days: Span) -> list[Span]:
    """Returns `days` cut into months or financial years if `like` is one, and otherwise into calendar years."""
    if not (like.is_month or isinstance(like, FinancialYear)):
        return days.by_year()
    return [part for whole in years_like(like, days) if (part := days_of(whole).overlap(days))]


def dates_of(span: Span) -> Row:
    """Returns the cells From and To for some days. A whole year or month needs only From."""
    is_whole = span.is_year or span.is_month or isinstance(span, FinancialYear)
    return {"from": span} if is_whole else {"from": span.first, "to": span.last}
