"""A row that two sources both have counts once. If they disagree, that is an error."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cache

from xlcalc.model import units
from xlcalc.model.groups import grouped
from xlcalc.model.periods import Span
from xlcalc.model.records import Record
from xlcalc.schema.sheets.readings import DELIVERY, USE, series_keys, series_name
from xlcalc.schema.spec import SheetSpec

_WEATHER_FIGURES = ("hdd", "cdd", "mean_c", "mean_f", "mean")
# These must be equal if both rows give them. If only one does, the row that is kept takes it.
_DETAILS = ("days", "digits", "estimated", "estimated_by", "invoiced", "base", "base_f", *_WEATHER_FIGURES)


@dataclass
class Repeats:
    """`dropped` has the rows that are not kept; `conflicts` has pairs of an earlier and a later row."""

    dropped: set[Record] = field(default_factory=set)
    conflicts: list[tuple[Record, Record]] = field(default_factory=list)


def find_repeats(spec: SheetSpec, sources: list[list[Record]]) -> Repeats:
    """Compares the rows of each source with those of the sources before it.

    Rows of one source are never compared, since the usual checks judge those: two deliveries may share a day.
    """
    repeats = Repeats()
    if sum(map(bool, sources)) < 2:
        return repeats
    keys = series_keys(spec)
    folded = cache(lambda names: series_name(dict(zip(keys, names, strict=True)), keys))
    by_series: dict[Hashable, list[list[Record]]] = {}
    for records in sources:
        series = grouped(records, lambda record: folded(tuple(map(record.values.get, keys))))
        for names, rows in series.items():
            by_series.setdefault(names, []).append(rows)
    for parts in by_series.values():
        if len(parts) > 1:
            _compare(parts, repeats)
    return repeats


def _compare(parts: list[list[Record]], repeats: Repeats) -> None:
    earlier: dict[Hashable, list[Record]] = {}
    for rows in parts:
        for time, own in grouped((row for row in rows if not row.unreadable), _time_of).items():
            known = earlier.get(time)
            earlier[time] = _merged(known, own, repeats) if known else own


def _time_of(record: Record) -> Hashable:
    """The month 2021-03 is the same as its first to its last day."""
    values = record.values
    if "year" in values:
        return values["year"]  # type: ignore[no-any-return]
    first = values.get("from") or values.get("delivered")
    last = values.get("to")
    form = DELIVERY if "delivered" in values and "from" not in values else values.get("recorded_as", USE)
    if isinstance(first, Span) and isinstance(last, Span):
        return form, Span(first.first, last.last), None
    return form, first, last


def _merged(known: list[Record], own: list[Record], repeats: Repeats) -> list[Record]:
    """The rows that stand for one time, once this source's rows for it are added."""
    if any(map(_has_figures, own)):
        # A row that still waits for its figure gives way.
        repeats.dropped.update(row for row in known if not _has_figures(row))
        known = list(filter(_has_figures, known))
    unmatched = list(known)
    new = []
    for row in own:
        twin = next((other for other in unmatched if not _has_figures(row) or _agree(other, row)), None)
        if twin is None:
            new.append(row)
            continue
        unmatched.remove(twin)
        repeats.dropped.add(row)
        for key in _DETAILS:
            if key in row.values and (key != "invoiced" or row["unit"] == twin["unit"]):
                twin.values.setdefault(key, row[key])
    conflicts = list(zip(unmatched, new, strict=False))
    repeats.conflicts += conflicts
    repeats.dropped.update(later for _, later in conflicts)
    return known + new[len(conflicts) :]


def _has_figures(record: Record) -> bool:
    return any(key in record.values for key in ("quantity", "estimated_by", *_WEATHER_FIGURES))


def _agree(one: Record, other: Record) -> bool:
    if (one["multiplier"] or 1) != (other["multiplier"] or 1):
        return False
    shared = [key for key in _DETAILS if key in one.values and key in other.values]
    if any(one[key] != other[key] for key in shared if key != "invoiced" or one["unit"] == other["unit"]):
        return False
    if one["quantity"] is None or other["quantity"] is None:
        return bool(one["quantity"] == other["quantity"])
    ratio: float | None = 1
    if one["unit"] != other["unit"]:
        ratio = units.ratio(units.parse(one["unit"]), units.parse(other["unit"]))
    return ratio is not None and math.isclose(one["quantity"] * ratio, other["quantity"], rel_tol=1e-9)


def figures_of(record: Record) -> str:
    """What a row says, for a message: 1,200 kWh, Estimated yes."""
    said = []
    if record["quantity"] is not None:
        said.append(f"{record['quantity']:,.15g} {record['unit']}")
    for key in ("multiplier", *_DETAILS):
        if (value := record[key]) is not None:
            said.append(
                f"{record.sheet.headers[key]} {f'{value:,.15g}' if isinstance(value, float) else value}"
            )
    return ", ".join(said)
