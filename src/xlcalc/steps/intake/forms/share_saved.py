"""`% saved`: an estimate's reading that is a share off the baseline of its item, in that baseline's season."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from xlcalc.model import units
from xlcalc.model.groups import grouped
from xlcalc.model.periods import DAY, EACH_YEAR, Span, add_years
from xlcalc.model.texts import rule
from xlcalc.schema.findings.chain import SHARE_SAVED_WRONG
from xlcalc.schema.sheets.readings import USE
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.timeline import is_whole_years, whole_years
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.readings import SHARE_SAVED, SIMULATED_PROJECT, Channel, Reading
from xlcalc.steps.intake.seasons import COMMON_YEAR, BaselineUse
from xlcalc.steps.intake.series import Series, in_order

REF = rule("share saved")
_RULE = (
    "An expected saving in per cent is taken off the building's or farm's own baseline of that item. In part of a "
    "year it follows the season of that baseline, where its readings show one."
)


@cache
def is_share_saved(unit: str | None) -> bool:
    """Whether a unit on Readings is `% saved`, however it is spelt."""
    return unit is not None and units.parse(unit) == units.unit("percent_saved")


class BasePart(NamedTuple):
    """Some days of one reading of a baseline, and the years by which their amount is divided."""

    reading: Reading
    days: Span
    whole_years: int = 1
    # Where the baseline period is not whole years: the days left over, and the days of the year that they begin.
    more_days: int = 0
    of_days: int = 1

    @property
    def amount(self) -> float:
        on_its_days = replace(self.reading, span=self.reading.whole).amount_on(self.days)
        return on_its_days / (self.whole_years + self.more_days / self.of_days)


def _yearly_parts(readings: Sequence[Reading], days: Span) -> list[BasePart]:
    """A year's baseline, as the baseline itself is worked out."""
    if not is_whole_years(days) and all(reading.shows_season for reading in readings):
        use = BaselineUse(Series(readings[0].owner, readings[0].item, None, readings), days)
        return [BasePart(*part) for part in use.parts_like(Span.of_year(COMMON_YEAR))]
    whole = whole_years(days)
    reached = add_years(days.first, whole)
    length = whole, (days.last + DAY - reached).days, (add_years(days.first, whole + 1) - reached).days
    return [
        BasePart(reading, inside, *length) for reading in readings if (inside := reading.span.overlap(days))
    ]


def _is_designed(context: Context, scenario: str | None) -> bool:
    """A designed baseline is given for each year. A simulated one is its first twelve months."""
    choices = context.template.sheet("Readings").column("scenario").choices
    return scenario is not None and SIMULATED_PROJECT not in choices


def _baseline_readings(
    context: Context, readings: Readings, row: Reading
) -> tuple[list[Reading], Span | None]:
    """The readings that a share is taken of, and the days that they must cover."""
    scenario, days = readings.baseline_source(row.owner)
    if _is_designed(context, scenario):
        days = row.span
    own = readings.of(row.owner, scenario).get(row.item, ())
    found = [
        r for r in own if days and r.span.overlap(days) and r.quantity is not None and r.form != SHARE_SAVED
    ]
    return [reading for reading in found if row.source in ("", reading.source)], days


class ShareBases:
    """Finds the baseline behind each share. All the years of one item have the same one, unless it is designed."""

    def __init__(self, context: Context, readings: Readings) -> None:
        self._context = context
        self._readings = readings
        self._found: dict[object, tuple[BasePart, ...]] = {}

    def is_designed(self, share: Reading) -> bool:
        return _is_designed(self._context, self._readings.baseline_source(share.owner)[0])

    def name_of(self, share: Reading) -> object:
        """The same for all shares that are taken of the same amount."""
        return (
            share.owner,
            share.item,
            share.source,
            share.kind,
            share.span if self.is_designed(share) else None,
        )

    def parts(self, share: Reading) -> tuple[BasePart, ...]:
        """Returns what adds up to the baseline of `share` for all the days that it is stated for."""
        name = self.name_of(share)
        if name not in self._found:
            own, days = _baseline_readings(self._context, self._readings, share)
            own = [reading for reading in own if (reading.source, reading.kind) == (share.source, share.kind)]
            assert days
            if not self.is_designed(share):
                parts = _yearly_parts(own, days)
            elif share.stated_for:
                parts = [BasePart(reading, reading.whole) for reading in own]
            else:
                parts = [
                    BasePart(reading, inside) for reading in own if (inside := reading.span.overlap(days))
                ]
            self._found[name] = tuple(parts)
        return self._found[name]


def _problem(context: Context, row: Reading) -> tuple[str, str] | None:
    """The key of a cell that is wrong, and the message."""
    record = row.record
    period = context.calculation.period
    if not context.ex_ante:
        return "unit", (
            "An expected saving is not a measurement, so a monitoring period cannot use it. Enter the "
            'amount that was used; or, if this is an estimate, set "Purpose" on Project to estimate.'
        )
    if record["scenario"] or record["recorded_as"] not in (None, USE):
        key = "scenario" if record["scenario"] else "recorded_as"
        return (
            key,
            'A row in "% saved" always gives the project\'s expected use, so this entry does not apply to '
            "it. Clear this cell.",
        )
    if row.quantity is None or not (row.quantity == 0 or 1 <= row.quantity <= 100):
        return "quantity", (
            "A share saved must be 0, or from 1 to 100: for 21%, enter 21. For a rise, or a saving of under 1%, "
            "enter the amount that you expect."
        )
    if period and not row.is_typical and not row.span.overlap(period):
        return (
            "from",
            f'This share is for {row.span}, outside the period. Correct its dates, or write "each year".',
        )
    return None


def set_shares_apart(context: Context, rows: Readings) -> tuple[Readings, list[Reading]]:
    """Returns the rows without those in `% saved`, and those of them that are sound, with no amount as yet."""
    shares = [row for own in rows.by_item() for row in own if is_share_saved(row.record.values["unit"])]
    if not shares:
        return rows, []
    sound = []
    unplaced = dict(rows.unplaced)
    for row in shares:
        if problem := _problem(context, row):
            if problem[0] not in row.record.unreadable:
                context.findings.report(SHARE_SAVED_WRONG, row.record.place(problem[0]), problem[1])
            unplaced[row.owner, row.item] = [None]
        else:
            sound.append(replace(row, form=SHARE_SAVED, quantity=0, channel=Channel(row.source)))
    apart = set(shares)
    others = rows.changing(lambda own: [row for row in own if row not in apart])
    return replace(others, unplaced=unplaced), sound


def with_dated_shares(context: Context, readings: Readings, shares: Sequence[Reading]) -> Readings:
    """Adds the shares that have dates, each as its part of a typical year."""
    by_owner = {key: dict(own) for key, own in readings.by_owner.items()}
    for row in shares:
        days = None if row.span is EACH_YEAR else row.span.overlap(context.period)
        if days is None:
            continue
        baseline = readings.baseline_of(row.owner, row.item)
        season = baseline if baseline and baseline.shows_season else None
        years = [
            replace(
                row,
                span=part,
                stated_for=context.calendar.year_of(part.first),
                is_typical=True,
                season=season,
            )
            for part in context.calendar.by_year(days)
        ]
        own = by_owner.setdefault((row.owner, None), {})
        own[row.item] = in_order([*own.get(row.item, ()), *years])
    return replace(readings, by_owner=by_owner)


def _refuse_baseline(context: Context, row: Reading, holes: Sequence[Span]) -> None:
    lacks = f"has no {row.item.name} baseline of its own"
    if holes:
        lacks = f"has no {row.item.name} baseline for {holes[0]}"
    message = (
        f"{row.owner} {lacks}, so a share of it cannot be worked out. Add the baseline's readings, or enter "
        "the amount that you expect in place of the share."
    )
    context.findings.report(SHARE_SAVED_WRONG, row.record.place("unit"), message)


def _amounts(context: Context, readings: Readings, bases: ShareBases, share: Reading) -> Iterator[Reading]:
    """One reading for each source of the baseline, and each kind of unit in which it was read."""
    own, days = _baseline_readings(context, readings, share)
    holes = days.without(reading.span for reading in own) if days and own and share.item.metered else []
    if not own or holes:
        _refuse_baseline(context, share, holes)
        yield share
        return
    if bases.is_designed(share):
        is_yearly = all(reading.whole == share.whole for reading in own)
        share = replace(share, season=None, stated_for=share.stated_for if is_yearly else None)
    kinds = {reading.kind for reading in own}
    for (source, kind), alike in grouped(own, lambda reading: (reading.source, reading.kind)).items():
        # Amounts in different kinds of unit run side by side, as registers do.
        channel = Channel(source, "", kind if len(kinds) > 1 else "")
        cells = share.record.values | {"unit": kind, "source": alike[0].record["source"]}
        record = share.record.holding({key: value for key, value in cells.items() if value is not None})
        reading = replace(share, record=record, kind=kind, channel=channel)
        baseline = sum(part.amount for part in bases.parts(reading))
        yield replace(reading, quantity=baseline * (1 - record["quantity"] / 100))


def work_out_shares(context: Context, readings: Readings) -> Readings:
    """Gives each share its amount. The baseline's deliveries must be complete, with their falls in stock."""
    bases = ShareBases(context, readings)

    def worked_out(own: list[Reading]) -> list[Reading]:
        found: list[Reading] = []
        for reading in own:
            found += _amounts(context, readings, bases, reading) if reading.form == SHARE_SAVED else [reading]
        return found

    context.interpret("Share saved", _RULE, REF)
    return readings.changing(worked_out)
