"""The fixed values as this workbook has them."""

from collections.abc import Iterator

from xlcalc.model import units
from xlcalc.model.calculation import FixedValue
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import DAY, EACH_YEAR, Span, add_years, days_of
from xlcalc.model.records import Percent, Record
from xlcalc.schema import project
from xlcalc.schema.parameters import ER_DEFICIT, ER_PDD
from xlcalc.schema.sheets import earlier_periods as entries
from xlcalc.schema.sheets.parameters import FIXED, PARAMETERS
from xlcalc.steps.chain.baseline_fuels import fuel_values
from xlcalc.steps.fuels.early_loads import stocks_after_baseline
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.timeline import whole_years
from xlcalc.steps.intake.readings import LEAKAGE, SIMULATED_BASELINE, SIMULATED_PROJECT, Reading
from xlcalc.steps.metering.tally import Metering
from xlcalc.steps.metering.timeframes import Side

CALENDAR_YEARS, FINANCIAL_YEARS = "calendar years", "financial years from "
BASELINE_SIDES = (Side.BASELINE, Side.BENCHMARK)


def _settings(context: Context) -> Iterator[FixedValue]:
    fields = context.project
    window = context.calculation.window
    yield FixedValue(
        entries.METHODOLOGY, text=context.template.full_name, records=[fields], key="methodology"
    )
    month = fields[project.FINANCIAL_YEAR.key]
    years = CALENDAR_YEARS if month in (None, "January") else FINANCIAL_YEARS + month
    yield FixedValue(entries.TYPE_OF_YEAR, text=years, records=[fields], key=project.FINANCIAL_YEAR.key)
    for field in context.template.fields:
        if field.header == entries.SERVICE_MEASURE:
            choice = str(fields[field.key] or field.choices[0])
            yield FixedValue(entries.SERVICE_MEASURE, text=choice, records=[fields], key=field.key)
    if window:
        key = "baseline_start" if fields["baseline_start"] else "start"
        yield FixedValue(
            entries.BASELINE_PERIOD, first=window.first, last=window.last, records=[fields], key=key
        )


def _number_and_unit(parameter: Record) -> tuple[float | None, str]:
    value = parameter["value"]
    if isinstance(value, str):
        return None, ""
    if isinstance(value, Percent):
        return value * 100, "%"
    return value, parameter["unit"] or ""


def _parameters(context: Context) -> Iterator[FixedValue]:
    """An estimate has no use for ER_PDD, so it does not fix it."""
    specs = {spec.symbol: spec for spec in context.template.parameters}
    left_out = (ER_DEFICIT.symbol, ER_PDD.symbol) if context.ex_ante else (ER_DEFICIT.symbol,)
    for record in context.inputs[PARAMETERS]:
        spec = specs.get(record["symbol"])
        value = record["value"]
        if spec is None or value is None or spec.symbol in left_out:
            continue
        number, unit = _number_and_unit(record)
        days = None if record["year"] in (None, EACH_YEAR) else days_of(record["year"])
        yield FixedValue(
            entries.PARAMETER,
            owner=record["applies_to"] or "",
            item=spec.symbol,
            first=days.first if days else None,
            last=days.last if days else None,
            value=number,
            unit=unit,
            text=value if number is None else "",
            records=[record],
            key="value",
            is_monitored=record["kind"] != FIXED if record["kind"] else spec.monitored,
        )


def _listed(record: Record) -> Iterator[FixedValue]:
    """From a row of Buildings, Farms or Equipment."""
    name = record["id"]
    rows = [record]
    key = "type" if record["type"] else "status"
    yield FixedValue(entries.LISTED_AS, name, last=record["end"], text=record[key], records=rows, key=key)
    if record["gfa"] is not None:
        yield FixedValue(entries.FLOOR_AREA, name, value=record["gfa"], unit="m2", records=rows, key="gfa")
    if last := record["service_end"]:
        yield FixedValue(entries.SERVICE_END, name, last=last, records=rows, key="service_end")
    # Equipment that would have been built has no readings. These two cells are its baseline.
    if record["share"] is not None:
        yield FixedValue(
            entries.WOULD_BE_BUILT, name, "Share", value=record["share"], records=rows, key="share"
        )
        if record["fuel"]:
            yield FixedValue(
                entries.WOULD_BE_BUILT, name, "Fuel", text=record["fuel"], records=rows, key="fuel"
            )


def _length_in_years(days: Span) -> float:
    whole = whole_years(days)
    reached = add_years(days.first, whole)
    following = add_years(days.first, whole + 1)
    return whole + (days.last + DAY - reached) / (following - reached)


def _simulated_year(metering: Metering, owner: str) -> Span | None:
    """A new building's first twelve simulated months are fixed, once they are calibrated in monitoring."""
    context = metering.context
    readings = metering.readings
    has_simulations = SIMULATED_PROJECT in context.template.sheet("Readings").column("scenario").choices
    if context.ex_ante or not has_simulations or readings.listed[owner]["type"] != "new":
        return None
    spans = [
        reading.span
        for item, own in readings.of(owner, SIMULATED_BASELINE).items()
        for reading in own
        if item.metered
    ]
    first = min((span.first for span in spans), default=None)
    if first is None:
        return None
    year = Span(first, add_years(first, 1) - DAY)
    return None if year.without(spans) else year


def _gaps_in_words(readings: list[Reading], days: Span) -> str:
    """Days without a reading may be filled, so their number is as fixed as the amount that was typed."""
    missing = sum(gap.days for gap in days.without(reading.span for reading in readings))
    return f"{missing} {'day' if missing == 1 else 'days'} unread" if missing else ""


def _yearly_baseline(readings: list[Reading], days: Span, gaps: str) -> FixedValue:
    """The mean of one item's readings as they were typed, so that no fill or adjustment changes it."""
    first = readings[0]
    total = sum(reading.amount_on(days) for reading in readings)
    unit = first.record["unit"]
    return FixedValue(
        entries.YEARLY_BASELINE,
        first.owner,
        first.item.name,
        value=total / (units.factor(unit, first.kind) or 1) / _length_in_years(days),
        unit=unit,
        text=gaps,
        records=[first.record],
        key="quantity",
    )


def _yearly_baselines(metering: Metering) -> Iterator[FixedValue]:
    timeframes = {
        portion.timeframe
        for tally in metering.tallies
        for portion in tally.table.rows
        if portion.timeframe.side in BASELINE_SIDES
    }
    owners = {(timeframe.owner, timeframe.scenario or "") for timeframe in timeframes}
    for owner, scenario in sorted(owners):
        days = _simulated_year(metering, owner) if scenario else metering.context.calculation.window
        if days is None:
            continue
        for item, readings in metering.readings.of(owner, scenario or None).items():
            inside = [reading for reading in readings if reading.span.overlap(days)]
            if item is not LEAKAGE:
                for alike in grouped(inside, lambda reading: reading.kind).values():
                    yield _yearly_baseline(alike, days, _gaps_in_words(inside, days))


def _baseline_fuels(metering: Metering) -> list[FixedValue]:
    """A simulated baseline is left out, since it takes the values of the monitoring period."""
    context = metering.context
    window = context.calculation.window
    if window is None:
        return []
    burnt = {
        fuel
        for tally in metering.tallies
        for portion in tally.table.rows
        if portion.timeframe.side in BASELINE_SIDES and not portion.timeframe.scenario
        for fuel in portion.reading.item.fuels
    }
    return [value for fuel in context.fuels if fuel in burnt for value in fuel_values(fuel, window)]


def _in_baseline(context: Context, sheet: str, key: str) -> dict[Record, int]:
    """The rows that give a figure for a year of the baseline period, each with its days in that period."""
    window = context.calculation.window
    rows = {}
    for record in context.inputs.sheets.get(sheet, ()):
        if window and record[key] is not None and record["year"] not in (None, EACH_YEAR):
            inside = days_of(record["year"]).overlap(window)
            if inside:
                rows[record] = inside.days
    return rows


def _baseline_occupants(context: Context) -> Iterator[FixedValue]:
    """The mean of the years that have a count."""
    days = _in_baseline(context, "Occupancy", "occupants")
    for rows in grouped(days, lambda record: fold(record["id"])).values():
        mean = sum(row["occupants"] * days[row] for row in rows) / sum(days[row] for row in rows)
        name = rows[0]["id"]
        yield FixedValue(
            entries.BASELINE_OCCUPANTS, name, value=mean, unit="persons", records=rows, key="occupants"
        )


def _baseline_production(context: Context) -> Iterator[FixedValue]:
    """A year without a row for a crop counts as 0."""
    usual = {fold(farm["id"]): farm["crop"] for farm in context.inputs.sheets.get("Farms", ())}

    def crop(record: Record) -> str:
        return str(record["crop"] or usual[fold(record["id"])])

    for entry, key, unit in (
        (entries.BASELINE_AREA, "area", "ha"),
        (entries.BASELINE_HARVEST, "harvest", "t"),
    ):
        days = _in_baseline(context, "Production", key)
        for rows in grouped(days, lambda record: (fold(record["id"]), fold(crop(record)))).values():
            mean = sum(row[key] * days[row] for row in rows) / context.window.days
            yield FixedValue(
                entry, rows[0]["id"], crop(rows[0]), value=mean, unit=unit, records=rows, key=key
            )


def values_in_use(metering: Metering) -> list[FixedValue]:
    """Returns all the fixed values of a calculation that has no errors: the project's, then each ID's."""
    context = metering.context
    of_ids = [
        *(value for record in metering.readings.listed.values() for value in _listed(record)),
        *_yearly_baselines(metering),
        *_baseline_occupants(context),
        *_baseline_production(context),
    ]
    # An estimate's opening stock is only assumed.
    if not context.ex_ante:
        of_ids += stocks_after_baseline(metering)
    of_ids.sort(key=lambda value: fold(value.owner))
    return [
        *_settings(context),
        *_parameters(context),
        *_baseline_fuels(metering),
        *context.calculation.fixed_by_steps,
        *of_ids,
    ]
