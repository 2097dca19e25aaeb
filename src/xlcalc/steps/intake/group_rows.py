"""In an estimate, one row may stand for every building or farm of a group, a region or a category."""

from collections.abc import Iterable, Iterator, Sequence

from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import Span
from xlcalc.model.records import Record
from xlcalc.model.texts import rule
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.register import Register
from xlcalc.steps.intake.forms.dating import stated_days
from xlcalc.steps.intake.forms.share_saved import is_share_saved
from xlcalc.steps.intake.typed_rows import is_for_each_year

# From the narrowest to the widest, as on Parameters.
_NAMES = ("id", "group", "region", "category")
_IN_THE_PROJECT = ("retrofit", "new")
_RULE = (
    "An expected reading that is given for a group, a region or a category applies in full to each of its "
    "buildings or farms that has no row of its own. A group comes before a region, and a region before a category."
)


def _is_expected(record: Record, period: Span) -> bool:
    """Whether a row is for days of the estimate, and not a measurement from before them."""
    days = stated_days(record)
    return days is not None and (is_for_each_year(record) or days.last >= period.first)


def _gives_way(record: Record, narrower: Iterable[Record]) -> bool:
    """A row for `each year` stays beside dated ones, since it applies only to the years that they leave."""
    days = stated_days(record)
    assert days
    for other in narrower:
        if is_for_each_year(other):
            return True
        other_days = stated_days(other)
        if not is_for_each_year(record) and other_days and other_days.overlap(days):
            return True
    return False


def _subject(record: Record) -> tuple[str, str | None]:
    return fold(record["item"] or ""), record["scenario"]


def _rows_for(unit: Record, by_name: dict[str, list[Record]], listed: Register) -> Iterator[Record]:
    """The rows of its group, region and category that apply to one building or farm."""
    own = grouped(by_name.get(fold(unit["id"]), ()), _subject)
    wider = dict.fromkeys(fold(unit[key]) for key in _NAMES[1:] if unit[key])
    for name in wider:
        if name in listed.ids:
            continue
        rows = [row for row in by_name.get(name, ()) if not _gives_way(row, own.get(_subject(row), ()))]
        for row in rows:
            own.setdefault(_subject(row), []).append(row)
        yield from rows


def _is_credited(unit: Record, period: Span) -> bool:
    has_days = (unit["start"] or period.first) <= period.last and (unit["end"] or period.last) >= period.first
    return bool(unit["id"]) and unit["type"] in _IN_THE_PROJECT and has_days


def with_own_ids(context: Context, listed: Register | None, records: Sequence[Record]) -> Sequence[Record]:
    """Returns the rows of Readings, with an estimate's row for a group repeated under the ID of each member."""
    period = context.calculation.period
    if not (context.ex_ante and listed and period):
        return records
    wider = {fold(unit[key]) for unit in listed.sheet for key in _NAMES[1:] if unit[key]} - set(listed.ids)
    expected = [record for record in records if record["id"] and _is_expected(record, period)]
    shared = {record for record in expected if fold(record["id"]) in wider}
    if not shared:
        return records
    context.interpret("Rows for a group", _RULE, rule("rows for a group"))
    by_name = grouped(expected, lambda record: fold(record["id"]))
    found = [record for record in records if record not in shared]
    used_before = {(fold(record["id"] or ""), _subject(record)[0]) for record in found}
    credited = [unit for unit in listed.sheet if _is_credited(unit, period)]
    for unit in credited:
        for row in _rows_for(unit, by_name, listed):
            # A share of the group's gas says nothing about a member that has no gas.
            if not is_share_saved(row["unit"]) or (fold(unit["id"]), _subject(row)[0]) in used_before:
                found.append(row.holding(row.values | {"id": unit["id"]}))
    return found
