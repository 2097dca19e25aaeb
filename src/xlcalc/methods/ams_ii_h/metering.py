"""Which readings each piece of equipment must and may have, and what they count towards."""

from collections.abc import Collection
from functools import partial
from typing import NamedTuple

from xlcalc.methods.ams_ii_h.equipment import COOLING, HEAT, POWER, RECHARGE, Equipment, EquipmentUse
from xlcalc.methods.ams_ii_h.standby import question_standby
from xlcalc.methods.ams_ii_h.template import BASELINE_YEARS, CHILLER, EXISTING, GRID, RETAINED, UNBUILT
from xlcalc.model.periods import DAY, Span, add_years
from xlcalc.schema.findings.metering import FILL_UNSURE
from xlcalc.schema.findings.methods import cogeneration as found
from xlcalc.schema.project import CONSERVATIVE
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.readings import ELECTRICITY, EXPORTED, LEAKAGE, OTHER_EMISSIONS, SOLAR, Item
from xlcalc.steps.metering.coverage import gaps_in, items_in
from xlcalc.steps.metering.missing_data import fill_all_or_refuse
from xlcalc.steps.metering.tally import Metering
from xlcalc.steps.metering.timeframes import Side, Timeframe

ITEMS = (POWER, HEAT, COOLING, ELECTRICITY, RECHARGE, EXPORTED, SOLAR, OTHER_EMISSIONS, LEAKAGE)


class PlantSite(NamedTuple):
    """The equipment, and the days for which each unit's readings count.

    `history` has each old unit's three baseline years; `project` each plant's years of the period.
    """

    metering: Metering
    units: list[Equipment]
    history: dict[Equipment, list[Timeframe]]
    project: dict[EquipmentUse, Timeframe]

    @property
    def context(self) -> Context:
        return self.metering.context

    def timeframes(self, *statuses: str) -> list[Timeframe]:
        """Those of the baseline equipment with these statuses, then the project's."""
        old = (each for unit, years in self.history.items() if unit.status in statuses for each in years)
        return [*old, *self.project.values()]

    def on_days(self, row: EquipmentUse) -> list[Timeframe]:
        """Those of all project plants on the days of `row`."""
        return [timeframe for use, timeframe in self.project.items() if use.days == row.days]

    def in_year(self, row: EquipmentUse) -> list[Timeframe]:
        """Those of all project plants in the project's year that holds `row`, which is what a test takes."""
        year = self.context.year_days(row.days.first)
        return [timeframe for use, timeframe in self.project.items() if use.days.overlap(year)]


def days_of(timeframe: Timeframe) -> Span:
    """Return the days from a timeframe's first to its last."""
    return Span(timeframe.spans[0].first, timeframe.spans[-1].last)


def _other_items(unit: Equipment) -> list[Item]:
    """What it may have readings of, besides fuels."""
    if unit.status == UNBUILT:
        return [LEAKAGE]
    outputs = [*unit.outputs, *((EXPORTED,) if POWER in unit.outputs and unit.kind != GRID else ())]
    if unit.is_project:
        return [*outputs, ELECTRICITY, SOLAR, OTHER_EMISSIONS, LEAKAGE]
    return [*outputs, *((ELECTRICITY, RECHARGE) if unit.kind == CHILLER else ()), LEAKAGE]


def _refuse_strays(metering: Metering, unit: Equipment) -> None:
    context = metering.context
    allowed = _other_items(unit)
    may_burn = unit.burns_fuel and unit.status != UNBUILT
    hints = {
        ELECTRICITY: f" What it supplied is its {POWER.name}." if POWER in allowed else "",
        EXPORTED: " Enter exports under the ID of the plant that generated them.",
    }
    for item, series in metering.readings.of(unit.name).items():
        if not (may_burn if item.fuels else item in allowed):
            names = [*(["fuels"] if may_burn else []), *(other.name for other in allowed)]
            message = f"{unit} can have readings of {', '.join(names)}, but not of {item.name}."
            message += hints.get(item, "")
            context.findings.report(found.ITEM_NOT_ALLOWED, series[0].record.place("item"), message)
        elif unit.is_project and item is not LEAKAGE:
            metered = next((reading for reading in series if reading.is_metered_use), None)
            if (start := context.project["start"]) and metered and metered.span.last < start:
                message = (
                    f"This reading of the project plant ends before the project starts on {start}. "
                    "Correct its ID or its dates."
                )
                context.findings.report(found.READING_BEFORE_START, metered.place, message)
        elif unit.has_service_end and item in unit.outputs:
            running = next((r for r in series if r.quantity and r.span.overlap(context.period)), None)
            if running:
                context.last_checks.append(partial(question_standby, metering, unit, running))


def _question_zeros(metering: Metering, unit: Equipment) -> None:
    """A 0 typed for a lost reading raises the claim: as the plant's fuel, or as an old unit's output."""
    series = metering.readings.of(unit.name)
    context = metering.context
    given = [reading for item in unit.outputs for reading in series.get(item, ())]
    taken = [
        reading
        for item, readings in series.items()
        if item.fuels or (item is ELECTRICITY and unit.kind == CHILLER)
        for reading in readings
    ]
    days, own, others = (context.period, taken, given) if unit.is_project else (context.window, given, taken)
    # A delivery does not say on which days its fuel was burnt.
    active = [reading.span for reading in own if reading.quantity != 0 or not reading.is_metered_use]
    running = [reading for reading in others if reading.quantity and reading.is_metered_use]
    for idle in days.without(active):
        busy = next((reading for reading in running if reading.span.overlap(idle) == reading.span), None)
        zero = next((reading for reading in own if busy and reading.span.overlap(busy.span)), None)
        # Most such rows are priced as days of 0 already.
        if busy and zero and not zero.set_aside and not context.doubts.concerns(zero.record):
            message = (
                f"{zero.item.name} of {unit.name} is 0 for {busy.span}, though row {busy.record.row} shows that "
                "it ran. Enter the true reading."
            )
            about = unit.name, busy.span.first.year
            context.checks.needs_explaining(
                found.ZERO_WHILE_RUNNING, zero.record.place("quantity"), message, about
            )


def _cover(metering: Metering, unit: Equipment, span: Span, required: list[Item]) -> None:
    context = metering.context
    readings = metering.readings
    if unit.burns_fuel and unit.status != RETAINED:
        required = [*required, *map(readings.item_of, unit.fuels)]
        is_read = any(item.fuels for item in items_in(readings, unit.name, span))
        fuels = map(readings.item_of, context.fuels)
        may_be_read = any(readings.may_be_unplaced(unit.name, item, span) for item in fuels)
        if unit.record.lacks("fuel") and not is_read and not may_be_read:
            message = f"{unit} has no fuel readings for {span}. Name its fuel here, and add them on Readings."
            context.findings.report(found.EQUIPMENT_INCOMPLETE, unit.record.place("fuel"), message)
    allowed = _other_items(unit)
    gaps = gaps_in(readings, unit.name, span, required)
    gaps = [gap for gap in gaps if (unit.burns_fuel if gap.item.fuels else gap.item in allowed)]
    side = Side.PROJECT if unit.is_project else Side.BASELINE
    fill_all_or_refuse(metering, gaps, unit.place, side, (POWER, HEAT, COOLING, EXPORTED))


def _baseline_years(metering: Metering, unit: Equipment, is_recharged: bool) -> list[Timeframe]:
    window = metering.context.window
    required = list(unit.outputs)
    if (unit.kind, unit.status) == (CHILLER, EXISTING):
        required += [ELECTRICITY, RECHARGE] if is_recharged else [ELECTRICITY]
    _cover(metering, unit, window, required)
    starts = [add_years(window.first, number) for number in range(1, BASELINE_YEARS)]
    spans = window.cut_at(starts)
    years = metering.context.window_years
    return [
        Timeframe(unit.name, f"Baseline year {number}", [span], Side.BASELINE, years=years)
        for number, span in enumerate(spans, 1)
    ]


def _question_filled_imports(metering: Metering, old: list[Equipment]) -> None:
    """Imports are filled high, like any old unit's output. That claims more if the grid is dirtier than the rest."""
    context = metering.context
    sources = [unit for unit in old if POWER in unit.outputs]
    if len(sources) < 2 or context.missing_data != CONSERVATIVE:
        return
    for unit in sources:
        if unit.kind == GRID:
            for gap in gaps_in(metering.readings, unit.name, context.window):
                message = (
                    f"{gap}. Filling the gap raises the grid's share of the baseline. That raises the claim "
                    "if the grid emits more CO2 per MWh than the facility's own plants. Add the missing "
                    "bill."
                )
                about = unit.name, context.calendar.name_of(gap.span.first)
                context.checks.needs_explaining(FILL_UNSURE, gap.place(unit.place), message, about)


def plan_metering(metering: Metering, units: list[Equipment], recharged: Collection[Equipment]) -> PlantSite:
    """Check each piece of equipment's readings, and return the days on which they count.

    `recharged` are the chillers whose refrigerant earns a baseline, so that its records are needed.
    """
    context = metering.context
    if context.gaps_allowed:
        message = 'AMS-II.H cannot leave a year out, so "no credit" has no effect. To fill gaps, choose "conservative".'
        context.findings.report(found.GAPS_NOT_ALLOWED, context.project.place("missing_data"), message)
    for unit in units:
        _refuse_strays(metering, unit)
    plants = [unit for unit in units if unit.is_project]
    for plant in plants:
        _cover(metering, plant, context.period, [*plant.outputs, ELECTRICITY])
    years = context.period_years
    project = {}
    ends = {unit.record["service_end"] for unit in units if unit.has_service_end}
    for span in context.pieces:
        # So that no sum of hours runs across a unit's last day.
        year = span.first.year
        parts = span.cut_at(end + DAY for end in ends if end and end < span.last)
        for plant in plants:
            project[EquipmentUse(plant, span)] = Timeframe(plant.name, year, parts, Side.PROJECT, years=years)
    # A CHP that is displaced bars the project, so nothing more is asked of it.
    old = [
        unit
        for unit in units
        if unit.status == RETAINED or (unit.status == EXISTING and not unit.is_combined)
    ]
    if old:
        context.use_window()
    history = {unit: _baseline_years(metering, unit, unit in recharged) for unit in old}
    _question_filled_imports(metering, old)
    existing = [unit for unit in old if unit.status == EXISTING]
    for unit in (*plants, *existing):
        _question_zeros(metering, unit)
    return PlantSite(metering, units, history, project)
