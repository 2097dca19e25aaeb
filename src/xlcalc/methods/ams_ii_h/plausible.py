"""Whether the outputs fit the plant's fuel, each unit's capacity, and those of the baseline years."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from xlcalc.methods.ams_ii_h.displaced import Displacement
from xlcalc.methods.ams_ii_h.equipment import (
    CAPACITIES,
    COOLING,
    HEAT,
    POWER,
    WORDS,
    Equipment,
    EquipmentUse,
    days_named,
)
from xlcalc.methods.ams_ii_h.metering import PlantSite
from xlcalc.methods.ams_ii_h.outputs import Outputs
from xlcalc.methods.ams_ii_h.plant import ProjectPlant
from xlcalc.methods.ams_ii_h.shares import SHARE_REF, Shares
from xlcalc.methods.ams_ii_h.template import BASELINE_YEARS
from xlcalc.model.expressions.cases import plus, scaled
from xlcalc.model.expressions.expr import Cited, Default, Expr, Literal
from xlcalc.model.expressions.functions import (
    any_of,
    at_least,
    at_most,
    between,
    convert,
    negation,
    positive,
    share,
)
from xlcalc.model.expressions.links import Group, all_rows
from xlcalc.model.findings import Place
from xlcalc.model.groups import grouped
from xlcalc.model.periods import Span, Year, merged
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import PLAUSIBLE
from xlcalc.schema.findings.methods import cogeneration as found
from xlcalc.steps.fuels.fuel_use import FuelUse
from xlcalc.steps.fuels.plant_fuel import HIGHEST_EFFICIENCY
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.ranges import usual_range
from xlcalc.steps.intake.readings import Item
from xlcalc.steps.metering.tally import Tally
from xlcalc.steps.metering.timeframes import Portion, Timeframe

_DAYS = Default("d_year", "Days in a common year", 365, "day", "the calendar")
_YEARS = Cited(Default("n_history", "Years in the baseline", BASELINE_YEARS, "", SHARE_REF))
_USUAL_LOAD = (0.005, 1)
_USUAL_RATIO = (0.01, 1.25)


class _PlantYear(NamedTuple):
    """A plant's days in one of the project's years, and the timeframes of its readings there."""

    plant: Equipment
    days: Span
    timeframes: tuple[Timeframe, ...]


class _Days(NamedTuple):
    year: _PlantYear
    span: Span

    @property
    def plant(self) -> Equipment:
        return self.year.plant


def _portions(year: _PlantYear, tally: Tally) -> list[Portion]:
    return [portion for timeframe in year.timeframes for portion in tally.portions(timeframe)]


def _read_for(year: _PlantYear, portion: Portion) -> Span:
    """The days of a portion's whole reading, within its year."""
    return portion.reading.span.overlap(year.days) or portion.span


def _spans(year: _PlantYear, outputs: Outputs, fuel: FuelUse) -> list[Span]:
    """The year, and each span for which metered fuel and an output are both read."""
    spans = {year.days}
    if burnt := [portion for portion in _portions(year, fuel.tally) if portion.reading.is_metered_use]:
        read = [
            [portion for energy in outputs.energies[item] for portion in _portions(year, energy.tally)]
            for item in WORDS
        ]
        for portions in filter(None, (*read, [portion for own in read for portion in own])):
            # The shortest spans that none of these readings runs across.
            spans.update(merged((_read_for(year, each) for each in (*burnt, *portions)), adjoining=False))
    return sorted(spans, key=lambda span: (span.last, span.days))


def _within(table: Table[_Days], tally: Tally) -> Group:
    """For each row, the readings that lie wholly in its days, and its year's deliveries: any day may burn those."""
    portions = tally.table.rows
    read = {}
    loads = {}
    for year in {row.year for row in table.rows}:
        numbers = tally.rows_of(year.timeframes)
        read[year] = sorted((_read_for(year, portions[number]), number) for number in numbers)
        loads[year] = {number for number in numbers if not portions[number].reading.is_metered_use}

    def inside(year: _PlantYear, days: Span) -> list[int]:
        start = bisect_left(read[year], days.first, key=lambda entry: entry[0].first)
        stop = bisect_right(read[year], days.last, key=lambda entry: entry[0].first)
        own = {number for span, number in read[year][start:stop] if span.last <= days.last}
        return sorted(own | loads[year])

    return Group(table, tally.table, [inside(row.year, row.span) for row in table.rows])


def check_balance(site: PlantSite, outputs: Outputs, fuel: FuelUse, cooling_earns: Expr) -> None:
    """Questions each stretch in which a project plant delivers more than its fuel can give."""
    context = site.context
    uses = grouped(site.project, lambda use: (use.unit, context.year_days(use.days.first)))
    years = [
        _PlantYear(plant, days, tuple(site.project[use] for use in own))
        for (plant, days), own in uses.items()
    ]
    rows = [_Days(year, span) for year in years for span in _spans(year, outputs, fuel)]
    title = "The plant's outputs against its fuel, by year and for each span that both are read for."
    table = context.table("Plant balance", title, rows, Subject.TESTS)
    table.label("ID", lambda row: row.plant.name)
    table.dates(lambda row: row.span)
    step = table.steps(PLAUSIBLE)
    own_fuel = _within(table, fuel.tally)
    burnt = step("ECF", "Fuel energy", "GJ", own_fuel.sum(fuel.energy))

    def given(item: Item) -> Expr:
        total = plus(*(_within(table, energy.tally).sum(energy.amount) for energy in outputs.energies[item]))
        return convert(total, item.kinds[0], "GJ")

    def place(row: _Days) -> Place:
        own = (fuel.table.rows[number].reading for number in own_fuel.members[table.index[row]])
        first = next((reading.record for reading in own if reading.is_metered_use), None)
        return first.place("quantity") if first and row.span != row.year.days else row.plant.place

    power = step("E_power", "Power generated", "GJ", given(POWER))
    # A chiller that exhaust gas does not drive may run on heat that is counted already.
    total = plus(power, given(HEAT), scaled(given(COOLING), cooling_earns))
    total = step("E_out", "All outputs together", "GJ", total)
    context.checks.add(
        found.OUTPUTS_EXCEED_FUEL,
        table,
        "The outputs do not exceed the fuel's energy",
        passes=at_most(total, burnt),
        ref=PLAUSIBLE,
        place=place,
        message=lambda row: (
            f"From {row.span}, {row.plant.name} delivers {table.value(total, row):,.0f} GJ from only "
            f"{table.value(burnt, row):,.0f} GJ of fuel. Check the readings and their units."
        ),
        about=lambda row: (row.plant.name, context.calendar.name_of(row.span.first)),
    )
    context.checks.add(
        found.POWER_EFFICIENCY_IMPLAUSIBLE,
        table,
        "The project plant's fuel can give its power",
        passes=at_most(power, burnt * Cited(HIGHEST_EFFICIENCY)),
        ref=PLAUSIBLE,
        place=place,
        message=lambda row: (
            f"From {row.span}, the power of {row.plant.name} is over {HIGHEST_EFFICIENCY.value:.0%} of its fuel's "
            "energy, which no plant achieves. Check that all its fuel is entered, and the units."
        ),
        about=lambda row: (row.plant.name, context.calendar.name_of(row.span.first)),
    )


def _check_load(context: Context, plant: ProjectPlant, output: Item, key: str) -> None:
    table = plant.table
    word = WORDS[output].lower()
    delivered = plant.delivered[output]
    rated = table.take(context.inputs["Equipment"], key, lambda row: row.unit.record, "MW")
    most = rated * convert(plant.days, "day", "h")
    context.checks.add(
        found.OUTPUT_EXCEEDS_CAPACITY,
        table,
        f"The {word} is within what its capacity can give",
        passes=at_most(convert(delivered, delivered.unit_name, "MWh"), most),
        ref=PLAUSIBLE,
        place=lambda row: row.unit.record.place(key),
        message=lambda row: (
            f"In {days_named(context, row)} {row.unit.name} delivers more {word} than {row.unit.record[key]:g} MW "
            "can give in that time. Check the capacity, the readings and their units."
        ),
        about=lambda row: (row.unit.name, row.year),
    )


def _check_against_capacity(context: Context, shares: Shares, key: str) -> None:
    table = shares.table
    word = WORDS[shares.output].lower()
    rated = table.take(context.inputs["Equipment"], key, lambda unit: unit.record, "MW")
    hours = convert(Cited(_DAYS) * _YEARS, "day", "h")
    load = share(convert(shares.supplied, shares.supplied.unit_name, "MWh"), rated * hours)
    load = table.add("f_load", "Its mean load, as a share of its capacity", ref=PLAUSIBLE, expr=load)
    context.checks.add(
        found.LOAD_IMPLAUSIBLE,
        table,
        "The displaced equipment's output fits its capacity",
        passes=between(load, *usual_range("Mean load of a boiler or chiller", _USUAL_LOAD, "")),
        ref=PLAUSIBLE,
        place=lambda unit: unit.record.place(key),
        message=lambda unit: (
            f"The {word} of {unit.name} in the baseline years is {table.value(load, unit):.2%} of what "
            f"{unit.record[key]:g} MW can give; {_USUAL_LOAD[0]:.1%} to {_USUAL_LOAD[1]:.0%} is usual. Check the "
            "capacity, the readings and their units."
        ),
        about=lambda unit: (unit.name, None),
    )


def _check_against_project(context: Context, shares: Shares, plant: ProjectPlant) -> None:
    """Shares are ratios, so a supplier left out, or a whole series in the wrong unit, shows nowhere else."""
    table = plant.table
    word = WORDS[shares.output].lower()
    unit = shares.supplied.unit_name
    delivered = plant.delivered[shares.output]

    def year(row: EquipmentUse) -> Year:
        return context.calendar.name_of(row.days.first)

    same_year = table.gather(table, year, year)
    days = plant.days
    if context.calendar.is_financial:
        days = table.stack(
            "days credited in the year",
            lambda row: Literal(context.year_days(row.days.first).days, "day"),
            "day",
        )
    now = convert(same_year.sum(delivered), delivered.unit_name, unit)
    yearly = all_rows(shares.table).sum(shares.supplied) / _YEARS
    description = f"All {word} of the project, as a multiple of a baseline year's"
    times = table.add(f"k_{word}", description, ref=PLAUSIBLE, expr=share(now, yearly))
    low, high = usual_range("Output against the baseline", _USUAL_RATIO, "")
    # A part year is set against a whole one from above, since the output may be seasonal.
    not_above = at_most(scaled(now, shares.left), yearly * high)
    not_below = any_of(at_least(times, days / Cited(_DAYS) * low), negation(positive(times)))
    for side, passes in (("above", not_above), ("below", not_below)):
        context.checks.add(
            found.OUTPUT_UNLIKE_BASELINE,
            table,
            f"The {word} is not far {side} that of the baseline years",
            passes=passes,
            ref=PLAUSIBLE,
            place=lambda row: row.unit.place,
            message=lambda row: (
                f"In {year(row)} the project delivers {table.value(now, row):,.0f} {unit} of {word}, against "
                f"{yearly.value:,.0f} a year from all equipment before it. Check that Equipment lists every "
                "supplier, that the units are right, and that any Exported electricity is entered."
            ),
            about=lambda row: (row.unit.name, year(row)),
        )


def check_scale(context: Context, displaced: Displacement, plant: ProjectPlant) -> None:
    """Question outputs that do not fit the equipment's capacity, or the output of the baseline years."""
    for output, key in CAPACITIES.items():
        _check_load(context, plant, output, key)
    for shares in (displaced.power.shares, displaced.heat.shares, displaced.cooling.shares):
        if shares.supplied.applies:
            _check_against_project(context, shares, plant)
            if shares.output in CAPACITIES:
                _check_against_capacity(context, shares, CAPACITIES[shares.output])
